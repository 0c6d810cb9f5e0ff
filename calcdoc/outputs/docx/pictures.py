"""A bitmap in a line of text."""

import io
from typing import Any

from calcdoc.outputs.bitmaps import Bitmap

from .elements import escaped

_EMU = 12700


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
