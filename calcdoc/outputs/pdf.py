"""HTML to PDF by WeasyPrint, which is given no way to reach a file or the network."""

import atexit
import contextlib
import gc
import io
import logging
import threading
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from calcdoc.wording import refusal
from calcdoc.wording.progress import is_metered, progress

from .html.page import Rendered

_ONE_AT_A_TIME = threading.Lock()


def _weasyprint() -> Any:
    try:
        # When Pango is missing it prints its own advice, in English and on standard output, before it raises.
        with contextlib.redirect_stdout(io.StringIO()):
            import weasyprint
    except (OSError, ImportError):
        raise refusal("output.no_pango") from None
    return weasyprint


@cache
def _printer() -> tuple[Any, Any, dict[str, tuple[str, bytes]]]:
    """A fetcher, the fonts, which are loaded once for all documents, and the parts that the fetcher serves."""
    _weasyprint()
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    parts: dict[str, tuple[str, bytes]] = {}

    class OwnParts(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url not in parts:
                return super().fetch(url, headers)
            return URLFetcherResponse(url, parts[url][1], {"Content-Type": parts[url][0]})

    fonts = FontConfiguration()
    # Its finaliser removes a temporary folder, and would run too late or, once the collector is frozen, never.
    atexit.register(_remove_fonts, fonts)
    return OwnParts(allowed_protocols={"data"}), fonts, parts


def _remove_fonts(fonts: Any) -> None:
    fonts.__del__()
    fonts._folder = None


def require_pdf() -> None:
    _weasyprint()


@contextlib.contextmanager
def _without_collection() -> Iterator[None]:
    """Nearly every box lives until the last page is drawn, so the cycle collector would only walk them in vain."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@contextlib.contextmanager
def counting_pages() -> Iterator[None]:
    """Show progress by the pages that WeasyPrint reports in its log."""
    if not is_metered():
        yield
        return
    log = logging.getLogger("weasyprint.progress")
    with progress("pdf") as advance:

        def count(record: logging.LogRecord) -> bool:
            if str(record.msg).endswith("Page %d"):
                advance()
            return False

        level = log.level
        log.setLevel(logging.INFO)
        log.addFilter(count)
        try:
            yield
        finally:
            log.removeFilter(count)
            log.setLevel(level)


def to_pdf(*documents: Rendered) -> bytes:
    """Return one PDF of the documents in turn, each with its own page numbers."""
    with _ONE_AT_A_TIME, _without_collection():
        fetcher, fonts, parts = _printer()
        parts.clear()
        for document in documents:
            parts |= document.parts
        html = _weasyprint().HTML
        laid_out = [html(string=each.html, url_fetcher=fetcher).render(font_config=fonts) for each in documents]
        pdf: bytes = laid_out[0].copy([page for each in laid_out for page in each.pages]).write_pdf()
    return pdf


def joined_pdfs(files: Sequence[bytes]) -> bytes:
    from pypdf import PdfWriter

    writer, joined = PdfWriter(), io.BytesIO()
    for file in files:
        writer.append(io.BytesIO(file), import_outline=False)
    writer.write(joined)
    return joined.getvalue()
