"""The user's pictures, checked and read whole."""

import io
import re
import warnings

from calcdoc import limits
from calcdoc.trace.figures import Picture
from calcdoc.wording import locate_errors, refusal

from .values import Reader, as_scalar
from .yaml_tree import Node

# An SVG is shown as an image, where browsers run nothing; these would still make the note depend on other files.
_NOT_SELF_CONTAINED = re.compile(
    rb"<script|<!ENTITY|<foreignObject|@import|(?:href\s*=\s*|url\(\s*)[\"']?+(?!#|data:image/(?:png|jpeg))", re.I
)


def read_picture(reader: Reader, node: Node, width: float | None = None) -> Picture:
    with locate_errors(node.place):
        name, data = reader.folder.load(as_scalar(node).text, limits.PICTURE_BYTES, node.place.file)
        return _vector(name, data, width) if name.lower().endswith(".svg") else _raster(name, data, width)


def _vector(name: str, data: bytes, width: float | None) -> Picture:
    from xml.etree import ElementTree

    if b"\0" in data or _NOT_SELF_CONTAINED.search(data):
        raise refusal("input.svg_not_plain", path=name)
    try:
        root = ElementTree.fromstring(data)
    except ElementTree.ParseError:
        root = None
    if root is None or root.tag != "{http://www.w3.org/2000/svg}svg":
        raise refusal("input.not_a_picture", path=name)
    return Picture("image/svg+xml", data, width)


def _raster(name: str, data: bytes, width: float | None) -> Picture:
    from PIL import Image

    try:
        with (
            warnings.catch_warnings(action="ignore"),
            Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "GIF")) as image,
        ):
            if image.width * image.height > limits.PICTURE_PIXELS:
                raise Image.DecompressionBombError
            kind = image.format if image.load() else None
    except Image.DecompressionBombError:
        raise refusal("input.too_many_pixels", path=name, limit=limits.PICTURE_PIXELS // 1_000_000) from None
    except (OSError, ValueError, SyntaxError):
        kind = None
    if kind is None:
        raise refusal("input.not_a_picture", path=name)
    return Picture("image/png" if kind == "PNG" else "image/gif" if kind == "GIF" else "image/jpeg", data, width)
