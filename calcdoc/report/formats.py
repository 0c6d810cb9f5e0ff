"""The files that `build` can write."""

from collections.abc import Callable

from calcdoc.engine.storage import dump_trace
from calcdoc.engine.trace import Trace
from calcdoc.wording import nearest, refusal, speaking


def _html(trace: Trace) -> bytes:
    from .html import render_note

    return render_note(trace).html.encode()


def _pdf(trace: Trace) -> bytes:
    from .html import render_note
    from .pdf import to_pdf

    return to_pdf(render_note(trace, paged=True))


FORMATS: dict[str, Callable[[Trace], bytes]] = {"html": _html, "pdf": _pdf}
DEFAULT_FORMATS = ("html", "pdf")


def rendered(trace: Trace, format_: str) -> bytes:
    with speaking(trace.language):
        if format_ not in FORMATS:
            raise refusal("cli.no_format", name=format_, hint=nearest(format_, FORMATS))
        return FORMATS[format_](trace)


def built(trace: Trace, stem: str, formats: tuple[str, ...]) -> dict[str, bytes]:
    """Each file by its name, the trace among them."""
    return {f"{stem}.{name}": rendered(trace, name) for name in formats} | {f"{stem}.trace.json": dump_trace(trace)}
