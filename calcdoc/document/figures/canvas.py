"""An SVG picture in points, which grows to hold what is drawn on it."""

import math
from collections.abc import Sequence

from calcdoc.document.typeset.boxes import Box, lay_out
from calcdoc.document.typeset.display import of_text
from calcdoc.document.typeset.svg import elements, short
from calcdoc.quantities.notation import Notation
from calcdoc.trace.figures import Point, Side
from calcdoc.wording import Text

LETTERING = 9.5
INK = "#000"
_GAP = 3.5


def stroke(width: float, dashes: str = "", fill: str = "none", colour: str = INK) -> str:
    dashed = f' stroke-dasharray="{dashes}"' if dashes else ""
    return f'fill="{fill}" stroke="{colour}" stroke-width="{width}"{dashed}'


def path_data(points: Sequence[Point], closed: bool = False) -> str:
    return "M" + "L".join(f"{short(x)} {short(y)}" for x, y in points) + "Z" * closed


class Canvas:
    """A picture being drawn. Lettering goes last, so that no line crosses it."""

    def __init__(self, notation: Notation) -> None:
        self.notation = notation
        self._shapes: list[str] = []
        self._lettering: list[str] = []
        self._covered: list[Point] = []

    def path(self, points: Sequence[Point], style: str, closed: bool = False) -> None:
        self.raw(f'<path d="{path_data(points, closed)}" {style}/>', points)

    def disc(self, centre: Point, radius: float, style: str) -> None:
        x, y = centre
        corners = ((x - radius, y - radius), (x + radius, y + radius))
        self.raw(f'<circle cx="{short(x)}" cy="{short(y)}" r="{short(radius)}" {style}/>', corners)

    def raw(self, element: str, covering: Sequence[Point] = ()) -> None:
        self._shapes.append(element)
        self._covered += covering

    def arrowhead(self, tip: Point, direction: Point, length: float = 6) -> None:
        (x, y), (dx, dy) = tip, direction
        back, wing = (x - dx * length, y - dy * length), 0.32 * length
        self.path(
            [tip, (back[0] - dy * wing, back[1] + dx * wing), (back[0] + dy * wing, back[1] - dx * wing)],
            f'fill="{INK}"',
            True,
        )

    def box(self, text: Text) -> Box:
        return lay_out(of_text(text, self.notation))

    def width_of(self, text: Text) -> float:
        return self.box(text).width * LETTERING

    def label(self, text: Text, at: Point, side: Side = "centre", angle: float = 0, backed: bool = False) -> None:
        """Write text on one side of a point, turned about it by an angle in degrees."""
        box = self.box(text)
        width, height = box.width * LETTERING, 1.1 * LETTERING
        compass = "" if side == "centre" else side
        left = _GAP if "e" in compass else -width - _GAP if "w" in compass else -width / 2
        top = -height - 1 if "n" in compass else 2 if "s" in compass else -height / 2
        cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
        corners = [(x, y) for x in (left - 1, left + width + 1) for y in (top, top + height + 1)]
        self._covered += [(at[0] + x * cos - y * sin, at[1] + x * sin + y * cos) for x, y in corners]
        behind = [(x, y - (1.5 if y > top else -0.5)) for x, y in (corners[i] for i in (0, 1, 3, 2))]
        backing = f'<path d="{path_data(behind, True)}" fill="#fff"/>' if backed else ""
        turned = f" rotate({short(angle)})" if angle else ""
        letters = elements(box, left, top + 0.85 * LETTERING, LETTERING)
        self._lettering.append(
            f'<g transform="translate({short(at[0])} {short(at[1])}){turned}">{backing}{letters}</g>'
        )

    def svg(self) -> str:
        xs, ys = zip(*self._covered, strict=True)
        left, top, width, height = min(xs) - 2, min(ys) - 2, max(xs) - min(xs) + 4, max(ys) - min(ys) + 4
        return (
            f'<svg viewBox="0 0 {short(width)} {short(height)}" '
            f'width="{short(width)}pt" height="{short(height)}pt" font-family="Calcdoc Serif">'
            f'<g transform="translate({short(-left)} {short(-top)})">'
            f"{''.join(self._shapes + self._lettering)}</g></svg>"
        )
