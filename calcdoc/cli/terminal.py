"""Help, errors, progress and data on the terminal, in the catalogue's words. An option's help is its key."""

import itertools
import json
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from itertools import pairwise
from pathlib import Path
from typing import Any

import click

from calcdoc.wording import LANGUAGES, CalcdocError, nearest, plain, refusal, say_plain, use_language
from calcdoc.wording.progress import Advance

ALL_WELL, FINDING, BAD_INPUT = 0, 1, 2
_MOST_ERRORS = 60
PATH = click.Path(path_type=Path)
allow_option = click.option("--allow", "allowed", type=PATH, multiple=True, metavar="DIR", help="allow")
json_option = click.option("--json", "as_json", is_flag=True, help="json")
format_option = click.option("-f", "--format", "formats", multiple=True, metavar="LIST", help="format")
PATIENCE = 1.0  # seconds before a bar appears, so that quick work shows none
_REDRAW = 0.1


class Command(click.Command):
    def __init__(self, *arguments: Any, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        # Only checked here: `language_in` has acted on it before any message could be needed.
        self.params.append(click.Option(["--lang"], type=click.Choice(LANGUAGES), expose_value=False, help="lang"))

    def format_help(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        pieces = " ".join(self.collect_usage_pieces(ctx)).replace("[OPTIONS]", say_plain("cli.options_mark"))
        pieces = pieces.replace("COMMAND [ARGS]...", say_plain("cli.command_mark"))
        formatter.write_usage(ctx.command_path, pieces, prefix=say_plain("cli.usage") + " ")
        formatter.write_paragraph()
        formatter.write_text(say_plain(f"cli.command.{self.name}"))
        options = [
            (record[0], say_plain(f"cli.option.{'help' if '--help' in each.opts else each.help}"))
            for each in self.get_params(ctx)
            if isinstance(each, click.Option) and (record := each.get_help_record(ctx))
        ]
        with formatter.section(say_plain("cli.options")):
            formatter.write_dl(options)
        if isinstance(self, click.Group):
            with formatter.section(say_plain("cli.commands")):
                formatter.write_dl([(name, say_plain(f"cli.command.{name}")) for name in self.list_commands(ctx)])


class WordedUsageError(click.UsageError):
    pass


def language_in(arguments: Sequence[str]) -> str:
    words = [part for word in arguments for part in (word.split("=", 1) if word.startswith("--lang=") else [word])]
    return next((value for option, value in pairwise(words) if option == "--lang" and value in LANGUAGES), "")


def usage_message(error: click.UsageError) -> str:
    if isinstance(error, click.exceptions.NoArgsIsHelpError) and error.ctx:
        return error.ctx.get_help()
    if isinstance(error, WordedUsageError):
        text = error.message
    elif isinstance(error, click.NoSuchOption):
        text = say_plain(
            "cli.no_option", name=error.option_name, hint=plain(nearest(error.option_name, error.possibilities or ()))
        )
    elif isinstance(error, click.BadParameter) and error.param:
        name = error.param.opts[-1] if isinstance(error.param, click.Option) else error.param.human_readable_name
        text = say_plain("cli.missing" if isinstance(error, click.MissingParameter) else "cli.bad_value", name=name)
    else:
        text = say_plain("cli.bad_usage", detail=error.message)
    hint = say_plain("cli.see_help", command=error.ctx.command_path if error.ctx else "calcdoc")
    return f"{say_plain('cli.error')}: {text} {hint}"


def tell(key: str, /, **fillings: Any) -> None:
    click.echo(say_plain(f"cli.{key}", **fillings), err=True)


def write(folder: Path, files: Mapping[str, bytes], replacing: bool = True) -> None:
    """Write the files and name them. Unless `replacing`, refuse if one of them is there already."""
    from calcdoc.outputs.saving import write_all

    if not replacing and (taken := next((folder / name for name in files if (folder / name).exists()), None)):
        raise refusal("cli.exists", path=str(taken))
    tell("written", files=", ".join(map(str, write_all(folder, files))))


def report_error(error: CalcdocError) -> None:
    with use_language(error.language):
        for problem in error.problems[:_MOST_ERRORS]:
            click.echo(f"{click.style(say_plain('cli.error'), fg='red', bold=True)}: {problem}", err=True)
        if len(error.problems) > _MOST_ERRORS:
            tell("more_errors", count=len(error.problems) - _MOST_ERRORS)


def report_warnings(lines: list[str]) -> None:
    for line in lines:
        click.echo(f"{click.style(say_plain('note.warning'), fg='yellow', bold=True)}: {line}", err=True)


def print_json(data: Any) -> None:
    # In ASCII, which no Windows console or pipe can garble.
    click.echo(json.dumps(data, indent=1, allow_nan=False))


@contextmanager
def progress_bar(label: str, total: int | None) -> Iterator[Advance]:
    steps = itertools.count() if total is None else range(total)
    drawn = click.progressbar(steps, label=label, show_pos=True, file=sys.stderr)
    due, waiting = time.monotonic() + PATIENCE, 0
    with ExitStack() as stack:

        def advance(count: int) -> None:
            nonlocal due, waiting
            waiting += count
            if time.monotonic() >= due:
                if not drawn.entered:
                    stack.enter_context(drawn)
                drawn.update(waiting)
                due, waiting = time.monotonic() + _REDRAW, 0

        yield advance
        if drawn.entered:
            drawn.update(waiting)
