"""`new`, `methods`, `schema` and `templates`: what a user starts from."""

from pathlib import Path

import click

from calcdoc.resources import bundled
from calcdoc.wording import CalcdocError, plain, refusal, say_plain

from .terminal import PATH, Command, print_json, report_error, tell


@click.command(cls=Command)
@click.argument("method")
@click.option("-o", "--output", "file", type=PATH, metavar="FILE", help="new_file")
def new(method: str, file: Path | None) -> None:
    from calcdoc.outputs.saving import write_all
    from calcdoc.project.starter import skeleton

    text = skeleton(method)
    if file is None:
        click.echo(text, nl=False)
    elif file.exists():
        raise refusal("cli.exists", path=str(file))
    else:
        tell("written", files=str(*write_all(file.parent, {file.name: text.encode()})))


@click.command(cls=Command)
@click.option("--steps", "of_steps", is_flag=True, help="steps")
def methods(of_steps: bool) -> None:
    from calcdoc.methods import CUSTOM, find_method, method_names, registered_steps

    titles = {}
    for name in method_names():
        try:
            titles[name] = plain(find_method(name).title())
        except CalcdocError as error:
            report_error(error)
    titles[CUSTOM] = say_plain("cli.custom")
    if of_steps:
        titles = {id_: f"{plain(step.title())}: {step.formula}" for id_, step in sorted(registered_steps().items())}
    width = max(map(len, titles))
    click.echo("\n".join(f"{name:<{width}}  {title}" for name, title in titles.items()))


@click.command(cls=Command)
def schema() -> None:
    from calcdoc.project.schema import project_schema

    print_json(project_schema())


@click.command(cls=Command)
@click.argument("folder", metavar="DIR", type=PATH)
def templates(folder: Path) -> None:
    from calcdoc.outputs.saving import write_all

    files = {path.name: path.read_bytes() for path in sorted(bundled("report_templates").iterdir()) if path.is_file()}
    if taken := next((folder / name for name in files if (folder / name).exists()), None):
        raise refusal("cli.exists", path=str(taken))
    tell("written", files=", ".join(map(str, write_all(folder, files))))


COMMANDS = (new, methods, schema, templates)
