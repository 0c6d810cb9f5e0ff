"""The command `serve`."""

from pathlib import Path

import click

from calcdoc.wording import current_language

from .terminal import PATH, Command, tell


@click.command(cls=Command)
@click.argument("place", type=PATH, default=Path(), metavar="[FILE|FOLDER]")
@click.option("--port", type=click.IntRange(0, 65535), default=0, metavar="N", help="port")
@click.option("--no-browser", is_flag=True, help="no_browser")
def serve(place: Path, port: int, no_browser: bool) -> None:
    from calcdoc.app.server import Server

    server = Server(place, port, current_language())
    click.echo(server.address)
    tell("serving")
    server.run(opens_browser=not no_browser)


COMMANDS = (serve,)
