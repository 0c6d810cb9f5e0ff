"""The files that `build` can write."""

from collections.abc import Callable, Mapping

from calcdoc.document.compose import Document, compose
from calcdoc.trace.bundle import Bundle, Look
from calcdoc.trace.record import Trace
from calcdoc.trace.storage import dump_trace
from calcdoc.wording import nearest, refusal, use_language

from .data.tables import as_csv, as_xlsx


def printed(note: Document, format_: str, templates: Mapping[str, str] | None = None) -> bytes:
    """Return a document as `html`, `pdf` or `docx`."""
    if format_ == "docx":
        from .docx import word_document

        return word_document(note)
    if format_ == "pdf":
        from .pdf import to_pdf

        return to_pdf([note], templates)
    from .html.page import render_note

    return render_note(note, False, templates).html.encode()


def web_page(trace: Trace, look: Look) -> str:
    from .html.page import render_note

    with use_language(trace.language):
        return render_note(compose(trace, linked=True), templates=look.templates).html


def _html(trace: Trace, look: Look) -> bytes:
    return web_page(trace, look).encode()


def _pdf(trace: Trace, look: Look) -> bytes:
    return printed(compose(trace), "pdf", look.templates)


def _docx(trace: Trace, look: Look) -> bytes:
    from .docx import word_document

    return word_document(compose(trace), look.word)


def _xlsx(trace: Trace, _: Look) -> bytes:
    from .xlsx.workbook import workbook

    return workbook(trace)


def _dxf(trace: Trace, _: Look) -> bytes:
    from .dxf import drawings

    return drawings(trace)


FORMATS: dict[str, Callable[[Trace, Look], bytes]] = {
    "html": _html,
    "pdf": _pdf,
    "docx": _docx,
    "xlsx": _xlsx,
    "dxf": _dxf,
}
DEFAULT_FORMATS = ("html", "pdf")


def rendered(trace: Trace, format_: str, look: Look | None = None) -> bytes:
    with use_language(trace.language):
        if format_ not in FORMATS:
            raise refusal("cli.no_format", name=format_, hint=nearest(format_, FORMATS))
        return FORMATS[format_](trace, look or Look())


def built(bundle: Bundle, stem: str, formats: tuple[str, ...]) -> dict[str, bytes]:
    """Return the files by name: the note, its trace and, from reactions, the results of every row."""
    trace = bundle.trace
    files = {f"{stem}.{name}": rendered(trace, name, bundle.look) for name in formats}
    if bundle.all_rows:
        with use_language(trace.language):
            rows = bundle.all_rows()
            files[f"{stem}.results.csv"] = as_csv(rows, trace.display.notation)
        if "xlsx" in formats:
            files[f"{stem}.results.xlsx"] = as_xlsx(rows)
    return files | {f"{stem}.trace.json": dump_trace(trace)}
