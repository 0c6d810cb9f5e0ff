"""The files that `build` can write."""

from collections.abc import Callable, Mapping

from calcdoc.engine.storage import dump_trace
from calcdoc.engine.trace import Trace
from calcdoc.project.opening import Opened
from calcdoc.project.presentation import Look
from calcdoc.wording import nearest, refusal, speaking

from .all_rows import every_row
from .data_files import as_csv, as_xlsx
from .note import Note, compose


def printed(note: Note, format_: str, templates: Mapping[str, str] | None = None) -> bytes:
    """A document as `html` or `pdf`."""
    from .html import render_note
    from .pdf import counting_pages, to_pdf

    page = render_note(note, format_ == "pdf", templates)
    if format_ != "pdf":
        return page.html.encode()
    with counting_pages():
        return to_pdf(page)


def web_page(trace: Trace, look: Look) -> str:
    from .html import render_note

    with speaking(trace.language):
        return render_note(compose(trace, linked=True), templates=look.templates).html


def _html(trace: Trace, look: Look) -> bytes:
    return web_page(trace, look).encode()


def _pdf(trace: Trace, look: Look) -> bytes:
    return printed(compose(trace), "pdf", look.templates)


def _docx(trace: Trace, look: Look) -> bytes:
    from .word import word_document

    return word_document(compose(trace), look.word)


def _xlsx(trace: Trace, _: Look) -> bytes:
    from .workbook import workbook

    return workbook(trace)


FORMATS: dict[str, Callable[[Trace, Look], bytes]] = {
    "html": _html,
    "pdf": _pdf,
    "docx": _docx,
    "xlsx": _xlsx,
}
DEFAULT_FORMATS = ("html", "pdf")


def rendered(trace: Trace, format_: str, look: Look | None = None) -> bytes:
    with speaking(trace.language):
        if format_ not in FORMATS:
            raise refusal("cli.no_format", name=format_, hint=nearest(format_, FORMATS))
        return FORMATS[format_](trace, look or Look())


def built(opened: Opened, stem: str, formats: tuple[str, ...]) -> dict[str, bytes]:
    """Each file by its name: the note, its trace and, from reactions, the results of every row."""
    trace = opened.trace
    files = {f"{stem}.{name}": rendered(trace, name, opened.look) for name in formats}
    if opened.batches:
        with speaking(trace.language):
            rows = every_row(opened.batches, trace.display.notation)
            files[f"{stem}.results.csv"] = as_csv(rows, trace.display.notation)
        if "xlsx" in formats:
            files[f"{stem}.results.xlsx"] = as_xlsx(rows)
    return files | {f"{stem}.trace.json": dump_trace(trace)}
