"""Figures and logos as bitmaps, which every version of Word shows alike."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from PIL import Image, ImageOps

from calcdoc.outputs.html.markup import Filters
from calcdoc.outputs.html.page import Rendered, font_faces
from calcdoc.outputs.pdf import require_pdf, to_pdf
from calcdoc.quantities.notation import Notation
from calcdoc.trace.figures import Chart, Drawing, Picture
from calcdoc.wording import RefusalError, refusal

from .elements import MM, escaped

Content = Drawing | Chart | Picture
_DOTS_PER_POINT = 300 / 72
_POINTS_PER_PIXEL = 0.75
_EMU = 12700
_SHEET = (
    "@page{size:250mm 250mm;margin:2mm}body{margin:0}div{height:245mm;break-inside:avoid}"
    "img{display:block;max-width:245mm;max-height:245mm}"
)


@dataclass(frozen=True)
class Bitmap:
    """An image, with the size to show it at, in points."""

    data: bytes
    width: float
    height: float


def bitmaps(contents: Sequence[Content], notation: Notation) -> dict[int, Bitmap]:
    """Render each figure; return the bitmaps by `id(figure)`."""
    rasters = {
        id(each): _raster(each) for each in contents if isinstance(each, Picture) and "svg" not in each.media_type
    }
    vectors = [each for each in contents if id(each) not in rasters]
    return rasters | dict(zip(map(id, vectors), _drawn(vectors, notation) if vectors else [], strict=True))


def _encoded(image: Image.Image, kind: str = "PNG") -> bytes:
    file = io.BytesIO()
    image.save(file, kind, quality=95)
    return file.getvalue()


def _raster(picture: Picture) -> Bitmap:
    """Written anew, because Word ignores the turn that a camera records."""
    image = ImageOps.exif_transpose(Image.open(io.BytesIO(picture.data)))
    is_photo = picture.media_type == "image/jpeg"
    data = _encoded(image.convert("RGB"), "JPEG") if is_photo else _encoded(image.convert("RGBA"))
    width = picture.width * 1000 * MM if picture.width else image.width * _POINTS_PER_PIXEL
    return Bitmap(data, width, width * image.height / image.width)


def _drawn(vectors: Sequence[Content], notation: Notation) -> list[Bitmap]:
    import pypdfium2

    try:
        require_pdf()
    except RefusalError:
        raise refusal("word.no_pango") from None
    faces, fonts = font_faces(paged=True)
    filters = Filters(notation, paged=True, parts=dict(fonts))
    pages = "".join(f"<div>{filters.figure(each)}</div>" for each in vectors)
    with pypdfium2.PdfDocument(to_pdf(Rendered(f"<style>{faces}{_SHEET}</style>{pages}", filters.parts))) as pdf:
        return [_cropped(page) for page in pdf]


def _cropped(page: Any) -> Bitmap:
    """A rough pass finds the ink, so that a small logo can be given as many dots as a large drawing."""
    clear = (255, 255, 255, 0)
    rough = page.render(fill_color=clear).to_pil()
    left, top, right, bottom = rough.getbbox() or (2, 2, 3, 3)
    margins = (left, rough.height - bottom, rough.width - right, top)
    scale = max(_DOTS_PER_POINT, 900 / max(right - left, bottom - top))
    image = page.render(scale, crop=[max(each - 1, 0) for each in margins], fill_color=clear).to_pil()
    return Bitmap(_encoded(image), image.width / scale, image.height / scale)


def drawing(part: Any, bitmap: Bitmap, widest: float, tallest: float, id_: int, description: str) -> str:
    """Return a run with the picture, made smaller if it has to be."""
    relation, _ = part.get_or_add_image(io.BytesIO(bitmap.data))
    scale = _EMU * min(1, widest / bitmap.width, tallest / bitmap.height)
    extent = f'cx="{round(bitmap.width * scale)}" cy="{round(bitmap.height * scale)}"'
    return (
        f'<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0"><wp:extent {extent}/>'
        f'<wp:docPr id="{id_}" name="Picture {id_}" descr="{escaped(description)}"/>'
        '<wp:cNvGraphicFramePr><a:graphicFrameLocks noChangeAspect="1"/></wp:cNvGraphicFramePr>'
        '<a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture"><pic:pic>'
        f'<pic:nvPicPr><pic:cNvPr id="{id_}" name="Picture {id_}"/><pic:cNvPicPr/></pic:nvPicPr>'
        f'<pic:blipFill><a:blip r:embed="{relation}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>'
        f'<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {extent}/></a:xfrm><a:prstGeom prst="rect"/></pic:spPr>'
        "</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
    )
