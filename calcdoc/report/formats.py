"""The files that `build` can write."""

from collections.abc import Callable, Mapping
from functools import partial

from calcdoc.engine.storage import dump_trace
from calcdoc.engine.trace import Trace
from calcdoc.project.presentation import Look
from calcdoc.wording import nearest, refusal, speaking

from .note import Note, compose


def printed(note: Note, format_: str, templates: Mapping[str, str] | None = None) -> bytes:
    """A document as `html` or `pdf`."""
    from .html import render_note
    from .pdf import to_pdf

    page = render_note(note, format_ == "pdf", templates)
    return to_pdf(page) if format_ == "pdf" else page.html.encode()


def _page(format_: str, trace: Trace, look: Look) -> bytes:
    return printed(compose(trace, linked=format_ == "html"), format_, look.templates)


def _docx(trace: Trace, look: Look) -> bytes:
    from .word import word_document

    return word_document(compose(trace), look.word)


def _xlsx(trace: Trace, _: Look) -> bytes:
    from .workbook import workbook

    return workbook(trace)


FORMATS: dict[str, Callable[[Trace, Look], bytes]] = {
    "html": partial(_page, "html"),
    "pdf": partial(_page, "pdf"),
    "docx": _docx,
    "xlsx": _xlsx,
}
DEFAULT_FORMATS = ("html", "pdf")


def rendered(trace: Trace, format_: str, look: Look | None = None) -> bytes:
    with speaking(trace.language):
        if format_ not in FORMATS:
            raise refusal("cli.no_format", name=format_, hint=nearest(format_, FORMATS))
        return FORMATS[format_](trace, look or Look())


def built(trace: Trace, stem: str, formats: tuple[str, ...], look: Look | None = None) -> dict[str, bytes]:
    """Each file by its name, the trace among them."""
    files = {f"{stem}.{name}": rendered(trace, name, look) for name in formats}
    return files | {f"{stem}.trace.json": dump_trace(trace)}
