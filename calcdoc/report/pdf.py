"""HTML to PDF by WeasyPrint, which is given no way to reach a file or the network."""

import contextlib
import io
from typing import Any

from calcdoc.engine.trace import Trace
from calcdoc.wording import refusal, speaking

from .html import note_html


def _weasyprint() -> Any:
    try:
        # When Pango is missing it prints its own advice, in English and on standard output, before it raises.
        with contextlib.redirect_stdout(io.StringIO()):
            import weasyprint
    except (OSError, ImportError):
        raise refusal("output.no_pango") from None
    return weasyprint


def to_pdf(html: str) -> bytes:
    weasyprint = _weasyprint()
    from weasyprint.text.fonts import FontConfiguration

    fetcher = weasyprint.urls.URLFetcher(allowed_protocols={"data"})
    pdf: bytes = weasyprint.HTML(string=html, url_fetcher=fetcher).write_pdf(font_config=FontConfiguration())
    return pdf


def note_pdf(trace: Trace) -> bytes:
    with speaking(trace.language):
        return to_pdf(note_html(trace, paged=True))
