"""`build` and `run`. Each imports what it needs when it runs, so that help and errors come at once."""

import gc
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from calcdoc.wording import CalcdocError, nearest, plain, refusal, say_plain, use_language

from .classes import open_for, student_options
from .terminal import (
    ALL_WELL,
    FINDING,
    PATH,
    Command,
    allow_option,
    format_option,
    json_option,
    print_json,
    report_error,
    report_warnings,
    tell,
)

if TYPE_CHECKING:
    from calcdoc.reading.files import Opened
    from calcdoc.trace.bundle import Bundle

_POLL_SECONDS = 0.25
detail_option = click.option("--detail", type=click.Choice(["brief", "standard", "full"]), help="detail")
engine_option = click.option("--pdf-engine", type=click.Choice(["auto", "weasyprint", "typst"]), help="pdf_engine")


def chosen_formats(typed: tuple[str, ...], known: tuple[str, ...], default: tuple[str, ...]) -> tuple[str, ...]:
    names = [name for each in typed for name in each.lower().replace(",", " ").split()]
    for name in names:
        if name not in known:
            raise refusal("cli.no_format", name=name, hint=nearest(name, known))
    return tuple(dict.fromkeys(names)) or default


def _opened(
    file: Path, allowed: tuple[Path, ...], opened: "Opened", **of_student: Any
) -> tuple["Bundle", list[str], str]:
    """Return a file's results, the faults of its `teaching:` section if it has one, and its outputs' stem."""
    bundle, project, stem = open_for(file, allowed, opened, **of_student)
    if project is None or project.teaching is None:
        return bundle, [], stem
    from calcdoc.teaching.assignment import teaching_warnings

    with use_language(bundle.trace.language):
        return bundle, teaching_warnings(project, file.name, bundle.trace), stem


@click.command(cls=Command)
@click.argument("file", type=PATH)
@click.option("-o", "--output", "folder", type=PATH, default=Path("out"), metavar="DIR", help="output")
@format_option
@detail_option
@engine_option
@click.option("--watch", is_flag=True, help="watch")
@click.option("--style", type=click.Choice(["article", "submittal"]), help="style")
@click.option("--draft", is_flag=True, help="draft")
@click.option("--symbols", is_flag=True, help="symbols")
@click.option("--templates", type=PATH, metavar="DIR", help="templates")
@click.option("--word-template", "word", type=PATH, metavar="FILE", help="word_template")
@student_options
@allow_option
def build(
    file: Path, folder: Path, formats: tuple[str, ...], watch: bool, style: str | None, draft: bool, symbols: bool,
    detail: str | None, pdf_engine: str | None, templates: Path | None, word: Path | None, allowed: tuple[Path, ...],
    **of_student: Any,
) -> int:  # fmt: skip
    from msgspec.structs import replace

    from calcdoc.document.verdicts import verdict_text
    from calcdoc.outputs.data.results import warning_lines
    from calcdoc.outputs.formats import DEFAULT_FORMATS, FORMATS, built
    from calcdoc.outputs.saving import write_all
    from calcdoc.project.presentation import own_look
    from calcdoc.trace.bundle import Bundle

    wanted = chosen_formats(formats, FORMATS, DEFAULT_FORMATS)

    def once(opened: "Opened", keeping: AbstractContextManager[None]) -> int:
        with keeping:
            project, faults, stem = _opened(file, allowed, opened, **of_student)
        trace, look = project.trace, project.look
        with use_language(trace.language):
            watermark = trace.display.draft or (say_plain("submittal.draft") if draft else "")
            display = trace.display.overruled(
                style=style, draft=watermark, detail=detail, pdf_engine=pdf_engine, symbols=symbols
            )
            trace, look = replace(trace, display=display), own_look(look, templates, word, opened)
            written = write_all(folder, built(Bundle(trace, look, project.all_rows), stem, wanted))
            report_warnings([*warning_lines(trace), *faults])
            if "pdf" in wanted:
                from calcdoc.outputs.pdf import template_warnings

                report_warnings(template_warnings(display.pdf_engine, look.templates))
            tell("written", files=", ".join(map(str, written)))
            if failed := [f"{p.id}.{check.name}" for p in trace.calculations for check in p.checks if not check.passed]:
                tell("failed", names=", ".join(failed))
            elif any(part.checks for part in trace.calculations):
                click.echo(plain(verdict_text(trace.calculations), trace.display.notation), err=True)
        return ALL_WELL if trace.passed else FINDING

    return _watch(file, once) if watch else once({}, _run_once())


@contextmanager
def _run_once() -> Iterator[None]:
    """After a run, free what only another would use, and spare the collector the walk through the trace."""
    from calcdoc.engine.working import forget

    yield
    forget()
    gc.freeze()


def _watch(file: Path, once: Callable[["Opened", AbstractContextManager[None]], int]) -> int:
    from calcdoc.outputs.kept import KeptNote
    from calcdoc.reading.files import have_changed, stamp
    from calcdoc.runner.kept import Kept

    kept, note = Kept(), KeptNote()
    try:
        while True:
            opened = {file: stamp(file)}
            try:
                with note.in_use():
                    once(opened, kept.in_use())
            except CalcdocError as error:
                report_error(error)
            tell("watching")
            while not have_changed(opened):
                time.sleep(_POLL_SECONDS)
            time.sleep(_POLL_SECONDS / 2)  # an editor may still be writing
    except KeyboardInterrupt:
        return ALL_WELL


@click.command(cls=Command)
@click.argument("file", type=PATH)
@json_option
@student_options
@allow_option
def run(file: Path, as_json: bool, allowed: tuple[Path, ...], **of_student: Any) -> int:
    from calcdoc.outputs.data import results

    bundle, faults, _ = _opened(file, allowed, {}, **of_student)
    trace = bundle.trace
    with use_language(trace.language):
        if as_json:
            data = results.as_data(trace)
            print_json(data | {"warnings": [*data["warnings"], *faults]})
        else:
            click.echo("\n".join(results.as_lines(trace)))
        report_warnings([*results.warning_lines(trace), *faults])
    return ALL_WELL if trace.passed else FINDING
