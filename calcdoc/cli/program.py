"""The program `calcdoc`: its commands, and the exit code of each fault."""

import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Any

import click

from calcdoc.version import __version__
from calcdoc.wording import CalcdocError, force_language, nearest, say_plain
from calcdoc.wording.progress import metered

from .terminal import BAD_INPUT, Command, WordedUsageError, language_in, progress_bar, report_error, usage_message

# Each command's module and function, in the order of the help. Only the one that is called is imported.
COMMANDS = {
    "serve": "catalogue.serve",
    "build": "notes.build",
    "run": "notes.run",
    "inspect": "tables.inspect",
    "explain": "review.explain",
    "audit": "review.audit",
    "recheck": "recheck.recheck",
    "import": "importing.import_",
    "diff": "review.diff",
    "handout": "teaching.handout",
    "grade": "teaching.grade",
    "new": "catalogue.new",
    "methods": "catalogue.methods",
    "schema": "catalogue.schema",
    "templates": "catalogue.templates",
}


class Group(Command, click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> Any:
        if cmd_name not in COMMANDS:
            return None
        module, function = COMMANDS[cmd_name].split(".")
        return getattr(import_module(f".{module}", __package__), function)

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        if args[0] not in COMMANDS and not args[0].startswith("-"):
            raise WordedUsageError(say_plain("cli.no_command", name=args[0], hint=nearest(args[0], COMMANDS)), ctx)
        return super().resolve_command(ctx, args)


@click.group(cls=Group, name="calcdoc")
@click.version_option(__version__, prog_name="calcdoc", message="%(prog)s %(version)s", help="version")
def calcdoc() -> None:
    pass


def run(arguments: Sequence[str]) -> int:
    with force_language(language_in(arguments)), metered(progress_bar if sys.stderr.isatty() else None):
        return _exit_code(arguments)


def _exit_code(arguments: Sequence[str]) -> int:
    try:
        code = calcdoc.main(list(arguments), prog_name="calcdoc", standalone_mode=False, windows_expand_args=False)
        return int(code or 0)
    except CalcdocError as error:
        report_error(error)
    except click.UsageError as error:
        click.echo(usage_message(error), err=True)
    except click.Abort:
        return 130
    except Exception as error:  # a fault of calcdoc or of a plug-in must not pass for a failed check, exit code 1
        click.echo(say_plain("cli.internal", detail=repr(error)), err=True)
    return BAD_INPUT
