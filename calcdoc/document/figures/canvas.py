"""A picture in points, with y down, which grows to hold what is drawn on it. SVG and DXF are both made from it."""

import math
import textwrap
from collections.abc import Iterable, Sequence
from functools import cache
from html import escape
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

from msgspec import Struct, field
from msgspec.structs import replace

from calcdoc.document.typeset.boxes import Box, lay_out
from calcdoc.document.typeset.display import of_text
from calcdoc.document.typeset.svg import elements, short
from calcdoc.quantities.notation import Notation
from calcdoc.trace.figures import Point, Side, Stratum
from calcdoc.wording import Amount, Text, plain

from .clutter import Area, Index, bounds, broken, corners, grown, overlap, shifted, within

LETTERING = 9.5
INK = "#000"
_GAP, _FARTHEST, _NEAR = 3.5, 48, 12
_WAYS = {"e": (1, 0), "w": (-1, 0), "s": (0, 1), "n": (0, -1)}
_OPPOSITE = dict(zip("ewsn", "wens", strict=True))
# On a site drawing, lines of these pens are broken off around the lettering that could not leave them.
_GIVING_WAY = ("axis", "grid", "mesh", "hidden", "boundary", "leader", "water", "stratum")
# How far, in points, lettering will go to leave each thing.
_OFF_A_LABEL, _OFF_A_HATCH, _OFF_A_LINE = 1000, 30, 18
_OFF_PENS = {"rebar": 30, "axis": 22, "grid": 22, "hidden": 6, "mesh": 0, "tick": 0}
_Segment = tuple[Area, Point, Point, float]  # its bounds, its ends, and the cost of lettering over it


class Style(NamedTuple):
    width: float
    dashes: str = ""
    fill: str = "none"
    colour: str = INK

    def __str__(self) -> str:
        if not self.width:
            return f'fill="{self.fill}"'
        dashed = f' stroke-dasharray="{self.dashes}"' if self.dashes else ""
        return f'fill="{self.fill}" stroke="{self.colour}" stroke-width="{self.width}"{dashed}'


SOLID = Style(0, fill=INK)


class Path(Struct, frozen=True):
    points: Sequence[Point]
    style: Style
    closed: bool
    pen: str


class Circle(Struct, frozen=True):
    centre: Point
    radius: float
    style: Style
    pen: str


class Hatch(Struct, frozen=True):
    """A stratum's pattern. It leaves `holes` for lettering."""

    area: Area
    stratum: Stratum
    lines: Sequence[Sequence[Point]]
    style: Style
    holes: Sequence[Area] = ()


class Span(Struct, frozen=True):
    """What a dimension measures, and a point of its line."""

    start: Point
    end: Point
    base: Point


class Lettering(Struct, frozen=True):
    """A line of text, whose box starts at `corner` in a frame that is turned about `at` by `angle` degrees."""

    text: Text
    box: Box
    at: Point
    side: Side
    corner: Point
    angle: float
    size: float
    pen: str
    backed: bool = False
    span: Span | None = None

    @property
    def width(self) -> float:
        return self.box.width * self.size

    def point(self, along: float, down: float) -> Point:
        """Return where a point of its box is. The baseline is 0.85 of its size down."""
        x, y, turn = self.corner[0] + along, self.corner[1] + down, math.radians(self.angle)
        cos, sin = math.cos(turn), math.sin(turn)
        return self.at[0] + x * cos - y * sin, self.at[1] + x * sin + y * cos

    @property
    def area(self) -> Area:
        return bounds(self.point(x, y) for x in (-1, self.width + 1) for y in (0, 1.1 * self.size + 1))

    def svg(self) -> str:
        left, top = self.corner
        behind = corners((left - 1, top + 0.5, left + self.width + 1, top + 1.1 * self.size - 0.5))
        backing = f'<path d="{path_data(behind, True)}" fill="#fff"/>' if self.backed else ""
        turned = f" rotate({short(self.angle)})" if self.angle else ""
        letters = elements(self.box, left, top + 0.85 * self.size, self.size)
        refs = (each.ref for each in self.text if isinstance(each, Amount) and each.ref)
        of = next((f' data-ref="{escape(ref)}"' for ref in refs), "")
        return f'<g{of} transform="translate({short(self.at[0])} {short(self.at[1])}){turned}">{backing}{letters}</g>'


class _Waiting(NamedTuple):
    lettering: Lettering
    shifts: Sequence[tuple[float, Point]]
    may_drop: bool


@cache
def _shifts(ways: tuple[tuple[int, int], ...], farthest: int) -> list[tuple[float, Point]]:
    return [(math.hypot(x, y) * far, (x * far, y * far)) for far in range(2, farthest, 2) for x, y in ways]


def path_data(points: Sequence[Point], closed: bool = False) -> str:
    return "M" + "L".join(f"{short(x)} {short(y)}" for x, y in points) + ("Z" if closed else "")


def wrapped(line: Text) -> list[Text]:
    """Return a label in lines: a layer's name can be a whole sentence from the site report."""
    if all(isinstance(piece, str) for piece in line):
        return [(part,) for part in textwrap.wrap(plain(line), 36, max_lines=3, placeholder="…")]
    return [line]


class Canvas(Struct):
    """A picture being drawn, each thing with the `pen` then in hand. Lettering goes last, so that no line crosses it.

    On one that `is_for_site`, labels wait for `settle`, which finds them room among the lines too.
    """

    notation: Notation
    is_for_site: bool = False
    pen: str = "text"
    shapes: list[Path | Circle | Hatch] = field(default_factory=list)
    lettering: list[Lettering] = field(default_factory=list)
    labelled: list[Area] = field(default_factory=list)
    _covered: list[Point] = field(default_factory=list)
    _labels: Index[Area] = field(default_factory=Index)
    _waiting: list[_Waiting] = field(default_factory=list)

    def path(self, points: Sequence[Point], style: Style, closed: bool = False) -> None:
        self.shapes.append(Path(points, style, closed, self.pen))
        self._covered += points

    def disc(self, centre: Point, radius: float, style: Style) -> None:
        self.shapes.append(Circle(centre, radius, style, self.pen))
        self._covered += corners(grown((*centre, *centre), radius))

    def arrowhead(self, tip: Point, direction: Point, length: float = 6) -> None:
        (x, y), (dx, dy) = tip, direction
        back, wing = (x - dx * length, y - dy * length), 0.32 * length
        wings = (back[0] - dy * wing, back[1] + dx * wing), (back[0] + dy * wing, back[1] - dx * wing)
        self.path([tip, *wings], SOLID, True)

    def box(self, text: Text) -> Box:
        return lay_out(of_text(text, self.notation))

    def width_of(self, text: Text, size: float = LETTERING) -> float:
        return self.box(text).width * size

    def set(self, text: Text, at: Point, side: Side, angle: float = 0, size: float = LETTERING) -> Lettering:
        """Return text as it would stand on one side of a point."""
        box, compass = self.box(text), "" if side == "centre" else side
        width, height = box.width * size, 1.1 * size
        left = _GAP if "e" in compass else -width - _GAP if "w" in compass else -width / 2
        top = -height - 1 if "n" in compass else 2 if "s" in compass else -height / 2
        return Lettering(text, box, at, side, (left, top), angle, size, self.pen)

    def write(self, text: Text, at: Point, side: Side = "centre", size: float = LETTERING) -> None:
        """Write text just where it is told."""
        self._keep(self.set(text, at, side, size=size))

    def label(
        self,
        text: Text,
        at: Point,
        side: Side = "centre",
        angle: float = 0,
        backed: bool = False,
        may_drop: bool = False,
    ) -> None:
        """Write text on one side of a point, or as near as is free: outwards or sideways, never back over its point.

        With `may_drop` it is left out where it has no room.
        """
        lettering, compass = self.set(text, at, side, angle), "" if side == "centre" else side
        ways = [way for name, way in _WAYS.items() if angle or _OPPOSITE[name] not in compass]
        if self.is_for_site:
            ways += [(x, y) for x in (1, -1) for y in (1, -1) if (x, 0) in ways and (0, y) in ways]
        farthest = _FARTHEST if not may_drop else _NEAR if self.is_for_site else 0
        shifts = _shifts(tuple(ways), farthest)
        self.place(replace(lettering, backed=backed and not self.is_for_site), shifts, may_drop)

    def place(self, lettering: Lettering, shifts: Iterable[tuple[float, Point]], may_drop: bool = False) -> None:
        """Write lettering where it is, or after one of the shifts, each of which comes with its cost."""
        waiting = _Waiting(lettering, [(0, (0, 0)), *sorted(shifts, key=itemgetter(0))], may_drop)
        if self.is_for_site:
            self._waiting.append(waiting)
        elif lettering.angle % 90:  # a slanting label fills too little of its upright frame to tell
            if not (may_drop and any(overlap(lettering.area, other) for other in self.labelled)):
                self.lettering.append(lettering)
                self._covered += corners(lettering.area)
        else:
            self._find_room(waiting, Index(), [])

    def settle(self) -> None:
        """Place the labels that wait. Those that name the very point where they stand go first."""
        lines, hatches = Index[_Segment](), []
        for shape in self.shapes:
            if isinstance(shape, Hatch):
                hatches.append(shape.area)
            elif cost := _OFF_PENS.get(shape.pen, _OFF_A_LINE):
                for start, end in pairwise(_traced(shape)):
                    lines.add(area := bounds((start, end)), (area, start, end, cost))
        for each in sorted(self._waiting, key=lambda each: each.may_drop or each.lettering.side != "centre"):
            self._find_room(each, lines, hatches)
        self._waiting = []

    def _find_room(self, waiting: _Waiting, lines: Index[_Segment], hatches: list[Area]) -> None:
        lettering, shifts, may_drop = waiting
        area, least, best = lettering.area, math.inf, shifts[0][1]
        will = 0.35 if lettering.side == "centre" else 1  # one that names the point where it stands hardly leaves it
        for far, shift in shifts:
            if far >= least:
                break
            moved = shifted(area, shift)
            spaced = grown(moved, 1.5) if lettering.span else moved  # two figures that touch would read as one
            cost = far + _OFF_A_LABEL * any(overlap(spaced, other) for other in self._labels.near(spaced))
            if cost < least:
                ink = grown(moved, -1.2) if lettering.span else (moved[0], moved[1] + 1.2, moved[2], moved[3] - 1.2)
                cost += will * (_tolls(lines, ink) + _OFF_A_HATCH * any(overlap(moved, hatch) for hatch in hatches))
            if cost < least:
                least, best = cost, shift
        if not (may_drop and least >= _OFF_A_LABEL):
            self._keep(replace(lettering, at=(lettering.at[0] + best[0], lettering.at[1] + best[1])))

    def _keep(self, lettering: Lettering) -> None:
        area = lettering.area
        self.lettering.append(lettering)
        self.labelled.append(area)
        self._labels.add(area, area)
        self._covered += corners(area)

    def make_way(self) -> None:
        """Break the hatches, the axes and the other faint lines where lettering stands on them."""
        shapes: list[Path | Circle | Hatch] = []
        for shape in self.shapes:
            if isinstance(shape, Hatch):
                holes, index = [grown(each, 0.8) for each in self._labels.near(shape.area)], Index[Area]()
                holes = [each for each in holes if overlap(grown(each, 1.5), shape.area)]
                for each in holes:
                    index.add(each, each)
                lines = [piece for line in shape.lines for piece in broken(line, index)] if holes else shape.lines
                shapes.append(replace(shape, lines=lines, holes=holes))
            elif isinstance(shape, Path) and shape.pen in _GIVING_WAY and shape.style.fill == "none":
                pieces = list(broken(whole := _traced(shape), self._labels))
                shapes += (
                    [shape] if pieces == [whole] else [Path(each, shape.style, False, shape.pen) for each in pieces]
                )
            else:
                shapes.append(shape)
        self.shapes = shapes

    def frame(self) -> tuple[float, float, float, float]:
        """Return the left, top, width and height that hold all that is drawn."""
        left, top, right, bottom = bounds(self._covered)
        return left - 2, top - 2, right - left + 4, bottom - top + 4

    def elements(self) -> str:
        return "".join([*map(_element, self.shapes), *(each.svg() for each in self.lettering)])

    def svg(self) -> str:
        left, top, width, height = self.frame()
        return (
            f'<svg viewBox="0 0 {short(width)} {short(height)}" '
            f'width="{short(width)}pt" height="{short(height)}pt" font-family="Calcdoc Serif">'
            f'<g transform="translate({short(-left)} {short(-top)})">{self.elements()}</g></svg>'
        )


def _tolls(lines: Index[_Segment], ink: Area) -> float:
    """Return the cost of the lines that cross an area, counting each cost once."""
    (left, top, right, bottom), tolls = ink, set()
    for area, start, end, toll in lines.near(ink):
        is_beside = area[2] < left or area[0] > right or area[3] < top or area[1] > bottom
        if not (is_beside or toll in tolls) and within(start, end, ink):
            tolls.add(toll)
    return sum(tolls)


def _traced(shape: Path | Circle) -> list[Point]:
    if isinstance(shape, Path):
        return [*shape.points, *shape.points[: shape.closed]]
    (x, y), turns = shape.centre, (math.pi * each / 4 for each in range(9))
    return [(x + shape.radius * math.cos(turn), y + shape.radius * math.sin(turn)) for turn in turns]


def _element(shape: Path | Circle | Hatch) -> str:
    if isinstance(shape, Circle):
        (x, y), radius = shape.centre, max(shape.radius, 1.1 * (shape.pen == "rebar"))  # a cut bar shows at any scale
        return f'<circle cx="{short(x)}" cy="{short(y)}" r="{short(radius)}" {shape.style}/>'
    data = path_data(shape.points, shape.closed) if isinstance(shape, Path) else "".join(map(path_data, shape.lines))
    return f'<path d="{data}" {shape.style}/>' if data else ""
