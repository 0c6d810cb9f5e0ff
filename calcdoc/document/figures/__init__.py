"""A trace's drawings and charts as SVG."""

from functools import lru_cache

from calcdoc.quantities.notation import Notation
from calcdoc.trace.figures import Chart, Drawing

from .canvas import Canvas
from .charts import plot
from .drawings import draw

# In points. A figure and its caption take less than a third of a page, so that none leaves more than that empty.
WIDTH, _HEIGHT, _SMALL = 465, 180, 165
_OWN_HEIGHTS = {"tall": 228, "sheet": 228, "page": 600}
_SMALLEST_SCALE = 0.42


@lru_cache(maxsize=64)
def drawn(content: Drawing | Chart, notation: Notation, is_small: bool = False) -> Canvas:
    """Draw a figure as large as its room allows. It is redrawn, not shrunk, so its lettering keeps its size."""
    size = content.size if isinstance(content, Drawing) else ""
    tallest, scale = _OWN_HEIGHTS.get(size, _SMALL if is_small else _HEIGHT), 1.0
    larger: Canvas | None = None
    while True:
        canvas = draw(content, notation, scale) if isinstance(content, Drawing) else plot(content, notation, scale)
        _, _, width, height = canvas.frame()
        if larger and height > larger.frame()[3] - 1:  # a column of callouts is as tall at any scale
            return larger
        larger = canvas if canvas.is_for_site and width <= WIDTH and height <= _OWN_HEIGHTS["sheet"] else None
        if (width <= WIDTH and height <= tallest) or scale == _SMALLEST_SCALE:
            return canvas
        # The lettering does not shrink, so the rest must shrink by a little more than the whole has to.
        scale = max(scale * min(WIDTH / width, tallest / height, 0.98) ** 1.3, _SMALLEST_SCALE)


@lru_cache(maxsize=128)
def as_svg(content: Drawing | Chart, notation: Notation, is_small: bool = False) -> str:
    return drawn(content, notation, is_small).svg()
