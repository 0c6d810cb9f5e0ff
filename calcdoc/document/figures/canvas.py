"""An SVG picture in points, which grows to hold what is drawn on it."""

import math
import textwrap
from collections.abc import Sequence
from html import escape

from calcdoc.document.typeset.boxes import Box, lay_out
from calcdoc.document.typeset.display import of_text
from calcdoc.document.typeset.svg import elements, short
from calcdoc.quantities.notation import Notation
from calcdoc.trace.figures import Point, Side
from calcdoc.wording import Amount, Text, plain

LETTERING = 9.5
INK = "#000"
_GAP, _FARTHEST, _TOUCH = 3.5, 48, 1.5
_WAYS = {"e": (1, 0), "w": (-1, 0), "s": (0, 1), "n": (0, -1)}
_OPPOSITE = dict(zip("ewsn", "wens", strict=True))
Area = tuple[float, float, float, float]  # left, top, right, bottom


def overlap(one: Area, other: Area) -> bool:
    return all(min(one[axis + 2], other[axis + 2]) - max(one[axis], other[axis]) > _TOUCH for axis in (0, 1))


def stroke(width: float, dashes: str = "", fill: str = "none", colour: str = INK) -> str:
    dashed = f' stroke-dasharray="{dashes}"' if dashes else ""
    return f'fill="{fill}" stroke="{colour}" stroke-width="{width}"{dashed}'


def path_data(points: Sequence[Point], closed: bool = False) -> str:
    return "M" + "L".join(f"{short(x)} {short(y)}" for x, y in points) + ("Z" if closed else "")


def wrapped(line: Text) -> list[Text]:
    """Return a label in lines: a layer's name can be a whole sentence from the site report."""
    if all(isinstance(piece, str) for piece in line):
        return [(part,) for part in textwrap.wrap(plain(line), 36, max_lines=3, placeholder="…")]
    return [line]


class Canvas:
    """A picture being drawn. Lettering goes last, so that no line crosses it."""

    def __init__(self, notation: Notation) -> None:
        self.notation = notation
        self._shapes: list[str] = []
        self._lettering: list[str] = []
        self._covered: list[Point] = []
        self.labelled: list[Area] = []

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
        wings = (back[0] - dy * wing, back[1] + dx * wing), (back[0] + dy * wing, back[1] - dx * wing)
        self.path([tip, *wings], f'fill="{INK}"', True)

    def box(self, text: Text) -> Box:
        return lay_out(of_text(text, self.notation))

    def width_of(self, text: Text) -> float:
        return self.box(text).width * LETTERING

    def label(
        self,
        text: Text,
        at: Point,
        side: Side = "centre",
        angle: float = 0,
        backed: bool = False,
        may_drop: bool = False,
    ) -> None:
        """Write text on one side of a point, turned by an angle in degrees. With `may_drop`, only if it is free."""
        box = self.box(text)
        width, height = box.width * LETTERING, 1.1 * LETTERING
        compass = "" if side == "centre" else side
        left = _GAP if "e" in compass else -width - _GAP if "w" in compass else -width / 2
        top = -height - 1 if "n" in compass else 2 if "s" in compass else -height / 2
        cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
        corners = [(x, y) for x in (left - 1, left + width + 1) for y in (top, top + height + 1)]
        xs, ys = zip(*((at[0] + x * cos - y * sin, at[1] + x * sin + y * cos) for x, y in corners), strict=True)
        area = min(xs), min(ys), max(xs), max(ys)
        if may_drop and any(overlap(area, other) for other in self.labelled):
            return
        dx, dy = self._room_for(area, compass, angle)
        at = at[0] + dx, at[1] + dy
        self._covered += [(x + dx, y + dy) for x, y in zip(xs, ys, strict=True)]
        behind = [(x, y - (1.5 if y > top else -0.5)) for x, y in (corners[i] for i in (0, 1, 3, 2))]
        backing = f'<path d="{path_data(behind, True)}" fill="#fff"/>' if backed else ""
        turned = f" rotate({short(angle)})" if angle else ""
        letters = elements(box, left, top + 0.85 * LETTERING, LETTERING)
        of = next((f' data-ref="{escape(each.ref)}"' for each in text if isinstance(each, Amount) and each.ref), "")
        self._lettering.append(
            f'<g{of} transform="translate({short(at[0])} {short(at[1])}){turned}">{backing}{letters}</g>'
        )

    def _room_for(self, area: Area, compass: str, angle: float) -> Point:
        """Return the least shift that clears the labels before it: outwards or sideways, never back over its point."""
        if angle % 90:
            return 0, 0  # a slanting label fills too little of its upright frame to tell
        ways = [way for side, way in _WAYS.items() if angle or _OPPOSITE[side] not in compass]
        shifts = [(0, 0), *((x * far, y * far) for far in range(2, _FARTHEST, 2) for x, y in ways)]
        moved = ((area[0] + x, area[1] + y, area[2] + x, area[3] + y) for x, y in shifts)
        found = next((each for each in moved if not any(overlap(each, other) for other in self.labelled)), area)
        self.labelled.append(found)
        return found[0] - area[0], found[1] - area[1]

    def frame(self) -> tuple[float, float, float, float]:
        """Return the left, top, width and height that hold all that is drawn."""
        xs, ys = zip(*self._covered, strict=True)
        return min(xs) - 2, min(ys) - 2, max(xs) - min(xs) + 4, max(ys) - min(ys) + 4

    def svg(self) -> str:
        left, top, width, height = self.frame()
        return (
            f'<svg viewBox="0 0 {short(width)} {short(height)}" '
            f'width="{short(width)}pt" height="{short(height)}pt" font-family="Calcdoc Serif">'
            f'<g transform="translate({short(-left)} {short(-top)})">'
            f"{''.join(self._shapes + self._lettering)}</g></svg>"
        )
