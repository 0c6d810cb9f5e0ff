"""Documents to PDF, and figures to PNG, by Typst. Its source is one fixed template; a note reaches it only as JSON."""

import ctypes
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from typing import Any

import msgspec
import typst

from calcdoc.document.compose import Document
from calcdoc.document.typeset.boxes import is_in_typeface
from calcdoc.resources import bundled
from calcdoc.wording import refusal

from .typst_data import Data, as_data


@cache
def _fonts(with_system: bool) -> typst.Fonts:
    return typst.Fonts(with_system, with_system, [bundled("report_templates") / "fonts"])


def _compiler(template: str, data: Data | list[Data]) -> typst.Compiler:
    text, folder = msgspec.json.encode(data).decode(), Path(__file__).parent / "typst"
    # Looking through the machine's fonts is slow, and only a letter that ours lack needs them.
    return typst.Compiler(folder / template, folder, _fonts(not is_in_typeface(text)), sys_inputs={"data": text})


def _compiled(compiler: typst.Compiler, **options: Any) -> bytes:
    try:
        made = compiler.compile(**options)
    except typst.TypstError as error:
        if "SVG" not in error.message and "image" not in error.message:
            raise
        raise refusal("output.bad_picture", detail=error.message) from None
    assert isinstance(made, bytes)
    return made


def to_pdf(notes: Sequence[Document]) -> bytes:
    return prepared(notes)()


def prepared(notes: Sequence[Document]) -> Callable[[], bytes]:
    """Do Python's share of a PDF, and return Typst's."""
    compiler = _compiler("note.typ", [as_data(note, number) for number, note in enumerate(notes)])
    return partial(_compiled, compiler, pdf_tags=False)


def _age_cache(compilations: int) -> None:
    """Typst has no call to empty its cache, but drops what ten compilations in a row have not used."""
    compiler = _compiler("parts.typ", {})  # only definitions, so one blank page
    for _ in range(compilations):
        compiler.compile(format="svg")


def forget() -> None:
    """Empty Typst's cache."""
    _age_cache(11)
    if sys.platform == "linux":  # glibc keeps what is freed, where Python's own objects cannot use it
        with suppress(AttributeError):
            ctypes.CDLL(None).malloc_trim(0)


def to_sheets(sheets: Data) -> bytes:
    return _compiled(_compiler("sheets.typ", sheets), pdf_tags=False)


def to_png(picture: Data, dots_per_point: float) -> bytes:
    png = _compiled(_compiler("figure.typ", picture), format="png", ppi=72 * dots_per_point)
    _age_cache(3)  # or it would keep the dots of the last ten figures, some 80 MB
    return png
