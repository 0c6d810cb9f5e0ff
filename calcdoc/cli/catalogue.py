"""`serve`, `new`, `methods`, `schema` and `templates`: what a user starts from."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING

import click

from calcdoc.resources import bundled
from calcdoc.wording import CalcdocError, current_language, plain, refusal, say_plain

from .terminal import PATH, Command, print_json, report_error, tell, write

if TYPE_CHECKING:
    from calcdoc.custom.library import Library

library_option = click.option("--library", "folders", type=PATH, multiple=True, metavar="DIR", help="library")


def _library(folders: tuple[Path, ...], root: Path = Path()) -> Library:
    """Return what a project in `root` can name, if it lists those folders."""
    from calcdoc.custom.library import Library
    from calcdoc.reading.files import Folder

    if missing := next((each for each in folders if not each.is_dir()), None):
        raise refusal("custom.no_library", path=str(missing))
    named = [
        each if each.absolute().anchor != root.absolute().anchor else os.path.relpath(each, root) for each in folders
    ]
    return Library(Folder(root, folders), [Path(each).as_posix() for each in named])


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


@click.command(cls=Command)
@click.argument("method")
@click.option("-o", "--output", "file", type=PATH, metavar="FILE", help="new_file")
@library_option
def new(method: str, file: Path | None, folders: tuple[Path, ...]) -> None:

    from calcdoc.project.starter import skeleton

    text = skeleton(method, _library(folders, file.parent if file else Path()))
    if file is None:
        click.echo(text, nl=False)
    else:
        write(file.parent, {file.name: text.encode()}, replacing=False)


@click.command(cls=Command)
@click.option("--steps", "of_steps", is_flag=True, help="steps")
@library_option
def methods(of_steps: bool, folders: tuple[Path, ...]) -> None:
    from calcdoc.methods import CUSTOM, method_names, registered_steps
    from calcdoc.project.starter import method_named

    titles, library = {}, _library(folders)
    for name in (*method_names(), *library.names()):
        try:
            titles[name] = plain(method_named(name, library).title())
        except CalcdocError as error:
            report_error(error)
    titles[CUSTOM] = say_plain("cli.custom")
    if of_steps:
        titles = {id_: f"{plain(step.title())}: {step.formula}" for id_, step in sorted(registered_steps().items())}
    width = max(map(len, titles))
    click.echo("\n".join(f"{name:<{width}}  {title}" for name, title in titles.items()))


@click.command(cls=Command)
@library_option
@click.option("--template", "of_template", is_flag=True, help="template_schema")
def schema(folders: tuple[Path, ...], of_template: bool) -> None:
    from calcdoc.project.schema import project_schema, template_schema

    print_json(template_schema() if of_template else project_schema(_library(folders)))


@click.command(cls=Command)
@click.argument("folder", metavar="DIR", type=PATH)
def templates(folder: Path) -> None:

    files = {path.name: path.read_bytes() for path in sorted(bundled("report_templates").iterdir()) if path.is_file()}
    write(folder, files, replacing=False)
