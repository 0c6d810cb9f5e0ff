"""The command line: arguments, terminal output and exit codes."""

import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence

import click

from calcdoc import limits
from calcdoc.version import __version__
from calcdoc.wording import CalcdocError, force_language, say_plain
from calcdoc.wording.progress import metered

from . import catalogue, importing, notes, recheck, review, tables, teaching
from .terminal import BAD_INPUT, Group, language_in, progress_bar, report_error, usage_message

_COMMANDS = [
    catalogue.serve, notes.build, notes.run, tables.inspect, review.explain, review.audit, recheck.recheck,
    importing.import_, review.diff, teaching.handout, teaching.grade, catalogue.new, catalogue.methods,
    catalogue.schema, catalogue.templates,
]  # fmt: skip


@click.group(cls=Group, name="calcdoc", commands=_COMMANDS)
@click.version_option(__version__, prog_name="calcdoc", message="%(prog)s %(version)s", help="version")
def calcdoc() -> None:
    pass


def invoke(arguments: Sequence[str]) -> int:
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


def main() -> None:
    # On Windows a redirected stream would otherwise be in a code page that lacks Vietnamese.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    gc.set_threshold(*limits.COLLECTIONS)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # nothing here uses them, and they slow numpy's import
    codes: list[int] = []
    atexit.register(_leave_at_once, codes)  # before all other exit handlers, so that it runs after them
    codes.append(invoke(sys.argv[1:]))
    sys.exit(codes[0])


def _leave_at_once(codes: list[int]) -> None:
    """End the process if its command has ended. Python would first free every object, one at a time."""
    for code in codes:
        for stream in filter(None, (sys.stdout, sys.stderr)):
            stream.flush()
        os._exit(code)
