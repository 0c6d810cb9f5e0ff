"""The files that `build` can write."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING

from calcdoc.document.compose import Document, compose, without_links
from calcdoc.trace.bundle import Bundle, Look
from calcdoc.trace.record import Trace
from calcdoc.trace.storage import dump_trace
from calcdoc.wording import nearest, refusal, use_language

from .background import Start, background

if TYPE_CHECKING:
    from .bitmaps import Bitmaps

FORMATS = ("html", "pdf", "docx", "xlsx", "dxf", "drawings")
DEFAULT_FORMATS = ("html", "pdf")
# Typst's pages take the most memory, so only the drawings are written beside them. Word waits for its bitmaps.
_TURNS = {"dxf": 1, "pdf": 2, "xlsx": 3, "html": 4, "drawings": 5, "docx": 6}


def printed(note: Document, format_: str, look: Look | None = None) -> bytes:
    """Return a document as `html`, `pdf` or `docx`."""
    look = look or Look()
    if format_ == "docx":
        return _as_word(note, look)
    if format_ == "pdf":
        from .pdf import to_pdf

        return to_pdf([note], look.templates)
    from .html.page import render_note

    return render_note(note, templates=look.templates).html.encode()


def _as_word(note: Document, look: Look, bitmaps: "Bitmaps | None" = None) -> bytes:
    from .docx import word_document

    return word_document(note, look.word, bitmaps)


def web_page(trace: Trace, look: Look) -> str:
    from .html.page import render_note

    with use_language(trace.language):
        return render_note(compose(trace, linked=True), templates=look.templates).html


def rendered(trace: Trace, format_: str, look: Look | None = None) -> bytes:
    with use_language(trace.language):
        if format_ not in FORMATS:
            raise refusal("cli.no_format", name=format_, hint=nearest(format_, FORMATS))
        if format_ == "xlsx":
            from .xlsx.workbook import workbook

            return workbook(trace)
        if format_ == "dxf":
            from .dxf import drawings

            return drawings(trace)
        if format_ == "drawings":
            from .pdf.sheets import drawing_sheets

            return drawing_sheets(trace)
        return printed(compose(trace, linked=format_ == "html"), format_, look)


def file_name(stem: str, format_: str) -> str:
    return f"{stem}.drawings.pdf" if format_ == "drawings" else f"{stem}.{format_}"


@contextmanager
def _makers(trace: Trace, formats: tuple[str, ...], look: Look) -> Iterator[dict[str, Callable[[], bytes]]]:
    """Give what makes or finishes each format. The note is composed once, and Typst works beside Python."""
    makers: dict[str, Callable[[], bytes]] = {name: partial(rendered, trace, name, look) for name in formats}
    if len(formats) < 2 or not {"pdf", "docx"} & set(formats):
        yield makers
        return
    note = compose(trace, linked="html" in formats)
    paper = without_links(note)
    with background() as start:
        makers |= {name: _begun(paper, name, look, start) for name in ("pdf", "docx") if name in formats}
        if "html" in formats:
            makers["html"] = partial(printed, note, "html", look)
        yield dict(sorted(makers.items(), key=lambda maker: _TURNS.get(maker[0], 0)))


def _begun(note: Document, format_: str, look: Look, start: Start) -> Callable[[], bytes]:
    """Start Typst's share of a `pdf` or a `docx`, and return what finishes the file."""
    if format_ == "docx":
        from .bitmaps import Bitmaps

        return partial(_as_word, note, look, Bitmaps(note, start))
    from .pdf import engine_for

    if engine_for(note.pdf_engine) != "typst":
        return partial(printed, note, format_, look)
    from .pdf.by_typst import forget, prepared

    finish = start(prepared([note]))
    start(forget)  # so that the other formats can have the memory that the pages took
    return finish


def _tables(bundle: Bundle, stem: str, with_xlsx: bool) -> dict[str, bytes]:
    if not bundle.all_rows:
        return {}
    rows = bundle.all_rows()
    from .data.tables import as_csv, as_xlsx

    files = {f"{stem}.results.csv": as_csv(rows, bundle.trace.display.notation)}
    return files | {f"{stem}.results.xlsx": as_xlsx(rows)} if with_xlsx else files


def built(bundle: Bundle, stem: str, formats: tuple[str, ...]) -> dict[str, bytes]:
    """Return the files by name: the note, its trace and, from reactions, the results of every row."""
    trace = bundle.trace
    with use_language(trace.language), _makers(trace, formats, bundle.look) as makers:
        made = {}
        for name, make in makers.items():
            made[name] = make()
            if name in ("dxf", "xlsx"):  # their libraries' objects hold one another, and the next needs the memory
                gc.collect()
        tables = _tables(bundle, stem, "xlsx" in formats)
    files = {file_name(stem, name): made[name] for name in formats}
    return files | tables | {f"{stem}.trace.json": dump_trace(trace)}
