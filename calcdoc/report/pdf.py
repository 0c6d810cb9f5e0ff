"""HTML to PDF by WeasyPrint, which is given no way to reach a file or the network."""

import contextlib
import io
from typing import Any

from calcdoc.wording import refusal

from .html import Rendered


def _weasyprint() -> Any:
    try:
        # When Pango is missing it prints its own advice, in English and on standard output, before it raises.
        with contextlib.redirect_stdout(io.StringIO()):
            import weasyprint
    except (OSError, ImportError):
        raise refusal("output.no_pango") from None
    return weasyprint


def to_pdf(rendered: Rendered) -> bytes:
    weasyprint = _weasyprint()
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class OwnParts(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url not in rendered.parts:
                return super().fetch(url, headers)
            media_type, data = rendered.parts[url]
            return URLFetcherResponse(url, data, {"Content-Type": media_type})

    page = weasyprint.HTML(string=rendered.html, url_fetcher=OwnParts(allowed_protocols={"data"}))
    pdf: bytes = page.write_pdf(font_config=FontConfiguration())
    return pdf
