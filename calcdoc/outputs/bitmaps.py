"""Figures and logos as bitmaps, which every version of Word shows alike."""

import io
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, partial

from calcdoc.document.blocks import FigureBlock, TableBlock
from calcdoc.document.compose import Document
from calcdoc.trace.figures import Chart, Drawing, Picture

from .background import Start
from .pdf.by_typst import to_png
from .pdf.typst_data import Data, placed

Content = Drawing | Chart | Picture
_DOTS_PER_POINT = 300 / 72
_MM, _POINTS_PER_PIXEL = 72 / 25.4, 0.75
_FEWEST_DOTS = 900


@dataclass(frozen=True)
class Bitmap:
    """An image, with the size to show it at, in points."""

    data: bytes
    width: float
    height: float


class Bitmaps:
    """A note's pictures, each made once: from now on if there is a `start`, or else when it is needed."""

    def __init__(self, note: Document, start: Start | None = None) -> None:
        self._note, self._start = note, start or cache
        self._coming: dict[Content, Callable[[], Bitmap]] = {}
        for content in _pictures(note) if start else ():
            self._begun(content)

    def __getitem__(self, content: Content) -> Bitmap:
        return self._begun(content)()

    def _begun(self, content: Content) -> Callable[[], Bitmap]:
        if content not in self._coming:
            if isinstance(content, Picture) and "svg" not in content.media_type:
                work = partial(_raster, content)
            else:
                work = partial(_rendered, placed(content, self._note.notation, self._note.is_compact))
            self._coming[content] = self._start(work)
        return self._coming[content]


def _pictures(note: Document) -> Iterator[Content]:
    if note.front and note.front.logo:
        yield note.front.logo
    for block in note.blocks:
        if isinstance(block, FigureBlock):
            yield block.content
        elif isinstance(block, TableBlock):
            yield from (cell.sketch for row in block.rows for cell in row if cell.sketch)


def _rendered(picture: Data) -> Bitmap:
    from PIL import Image

    dots = _DOTS_PER_POINT
    image = Image.open(io.BytesIO(png := to_png(picture, dots)))  # which reads only the header
    if max(image.size) < _FEWEST_DOTS:  # a small logo is given as many dots as a large drawing
        dots *= _FEWEST_DOTS / max(image.size)
        image = Image.open(io.BytesIO(png := to_png(picture, dots)))
    return Bitmap(png, image.width / dots, image.height / dots)


def _raster(picture: Picture) -> Bitmap:
    """Written anew, because Word ignores the turn that a camera records."""
    from PIL import Image, ImageOps

    image, file = ImageOps.exif_transpose(Image.open(io.BytesIO(picture.data))), io.BytesIO()
    colours, kind = ("RGB", "JPEG") if picture.media_type == "image/jpeg" else ("RGBA", "PNG")
    image.convert(colours).save(file, kind, quality=95)
    width = picture.width * 1000 * _MM if picture.width else image.width * _POINTS_PER_PIXEL
    return Bitmap(file.getvalue(), width, width * image.height / image.width)
