"""The files that `build` can write."""

from collections.abc import Callable
from functools import partial

from calcdoc.engine.storage import dump_trace
from calcdoc.engine.trace import Trace
from calcdoc.wording import nearest, refusal, speaking

from .note import Note, compose


def printed(note: Note, format_: str) -> bytes:
    """A document as `html` or `pdf`."""
    from .html import render_note
    from .pdf import to_pdf

    return to_pdf(render_note(note, paged=True)) if format_ == "pdf" else render_note(note).html.encode()


def _page(format_: str, trace: Trace) -> bytes:
    return printed(compose(trace, linked=format_ == "html"), format_)


def _xlsx(trace: Trace) -> bytes:
    from .workbook import workbook

    return workbook(trace)


FORMATS: dict[str, Callable[[Trace], bytes]] = {
    "html": partial(_page, "html"),
    "pdf": partial(_page, "pdf"),
    "xlsx": _xlsx,
}
DEFAULT_FORMATS = ("html", "pdf")


def rendered(trace: Trace, format_: str) -> bytes:
    with speaking(trace.language):
        if format_ not in FORMATS:
            raise refusal("cli.no_format", name=format_, hint=nearest(format_, FORMATS))
        return FORMATS[format_](trace)


def built(trace: Trace, stem: str, formats: tuple[str, ...]) -> dict[str, bytes]:
    """Each file by its name, the trace among them."""
    return {f"{stem}.{name}": rendered(trace, name) for name in formats} | {f"{stem}.trace.json": dump_trace(trace)}
