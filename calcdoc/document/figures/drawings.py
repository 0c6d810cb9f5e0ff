"""A drawing's marks, to scale, with the pens and hatches of an engineering sketch."""

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate, count

from msgspec import field, structs

from calcdoc.quantities.notation import Notation
from calcdoc.records import MutableRecord
from calcdoc.trace import figures
from calcdoc.trace.figures import AnyMark, Callout, Dimension, Drawing, Point, Stratum
from calcdoc.wording import Text

from .canvas import INK, LETTERING, SOLID, Canvas, Hatch, Path, Span, Style, wrapped
from .symbols import spelt_out

_ROOM = {
    "small": (250, 200), "wide": (330, 150), "tall": (270, 330),
    "sheet": (400, 220), "section": (290, 150), "page": (420, 560), "cell": (70, 20),
}  # fmt: skip
_STEEL = "#9c1c1c"
_PENS = {
    "outline": Style(0.9),
    "envelope": Style(0.9),
    "thin": Style(0.45),
    "dashed": Style(0.9, "5 2.5"),
    "axis": Style(0.4, "9 2 1.5 2"),
    "concrete": Style(0.8, fill="#d9d9d9"),
    "void": Style(0.8, fill="#ffffff"),
    "hidden": Style(0.45, "2 1.5"),
    "diagram": Style(0.7, fill="#e6edf5"),
    "bar": Style(1.1, fill=INK),
    "body": Style(1.0),
    "lean": Style(0.4, fill="#f0f0f0"),
    "pile": Style(0.6, "3 1.5"),
    "cut_pile": Style(0.8, fill="#d9d9d9"),
    "grid": Style(0.3, "9 2 1.5 2", colour="#8a8a8a"),
    "mesh": Style(0.3, colour="#8a8a8a"),
    "rebar": Style(1.3, colour=_STEEL),
    "sign": Style(0.5),
    "solid_sign": Style(0.9),
    "boundary": Style(1.1, "10 2 1.5 2 1.5 2"),
    "beam": Style(0.6),
}
_TINTS = {
    "sand": "#fbf6e4",
    "loam": "#f4efe6",
    "clay": "#eeebe8",
    "peat": "#e6ddd0",
    "rock": "#e9ebee",
    "unknown": "#f5f5f2",
}
_PEN_OF_KIND: dict[type, str] = {Stratum: "stratum", figures.Water: "water", Dimension: "dimension"}
_WATER = "#1a5f9e"
_TIER, _ARROW, _LEADING = 15, 30, 1.2 * LETTERING


def draw(drawing: Drawing, notation: Notation, scale: float) -> Canvas:
    """Draw a figure of the note, at a share of the size that fills its room."""
    canvas = Canvas(notation, drawing.is_for_site)
    _Draughtsman(drawing, canvas, scale * filling(drawing)).draw_all()
    return canvas


def draw_whole(drawing: Drawing, canvas: Canvas, points_per_metre: float, origin: Point = (0, 0)) -> None:
    """Draw for a sheet, where no label is left out for want of room."""
    _Draughtsman(drawing, canvas, points_per_metre, origin, may_drop=False).draw_all()


def filling(drawing: Drawing) -> float:
    """Return the points to a metre at which a drawing fills its room in the note."""
    (xs, ys), (width, height) = extent(drawing), _ROOM[drawing.size]
    return min(width / max(max(xs) - min(xs), 1e-9), height / max(max(ys) - min(ys), 1e-9))


def extent(drawing: Drawing) -> tuple[list[float], list[float]]:
    """Return the x and the y of the points that bound a drawing's shapes."""
    points: list[Point] = []
    for mark in drawing.marks:
        match mark:
            case figures.Shape():
                points += mark.points
            case figures.Disc((x, y), radius):
                points += (x - radius, y - radius), (x + radius, y + radius)
            case Stratum(corner, opposite):
                points += corner, opposite
    return [x for x, _ in points], [y for _, y in points]


def callouts_of(drawing: Drawing) -> list[Callout]:
    """Return a drawing's callouts, with one for each water level, from the top down."""
    callouts = [mark for mark in drawing.marks if isinstance(mark, Callout)]
    callouts += [Callout(mark.end, (mark.text,)) for mark in drawing.marks if isinstance(mark, figures.Water)]
    return sorted(callouts, key=lambda each: -each.at[1])


class _Draughtsman(MutableRecord, dict=True):
    drawing: Drawing
    canvas: Canvas
    scale: float
    origin: Point = (0.0, 0.0)  # added to each point, so that none is −0
    may_drop: bool = True
    rings: list[figures.Disc] = field(default_factory=list)

    @cached_property
    def dimensions(self) -> list[Dimension]:
        return [mark for mark in self.drawing.marks if isinstance(mark, Dimension)]

    def on_paper(self, point: Point) -> Point:
        return self.origin[0] + point[0] * self.scale, self.origin[1] - point[1] * self.scale

    def draw_all(self) -> None:
        canvas = self.canvas
        for mark in self.drawing.marks:
            self.draw(mark)
        if not canvas.is_for_site:
            self.write_callouts(None)
            return
        # The labels keep clear of where the leaders will run, and the callouts then stand clear of the labels.
        drawn, right, canvas.pen = len(canvas.shapes), self.on_paper((max(extent(self.drawing)[0]), 0))[0], "leader"
        for x, y in (self.on_paper(each.at) for each in callouts_of(self.drawing)):
            canvas.shapes.append(Path([(x, y), (right + 2 * _ARROW, y)], SOLID, False, canvas.pen))
        canvas.settle()
        del canvas.shapes[drawn:]
        left, _, width, _ = canvas.frame()
        self.write_callouts(left + width - 4)
        canvas.make_way()

    def draw(self, mark: AnyMark) -> None:
        canvas = self.canvas
        canvas.pen = (
            mark.pen if isinstance(mark, figures.Shape | figures.Disc) else _PEN_OF_KIND.get(type(mark), "text")
        )
        match mark:
            case figures.Shape(points, pen, closed):
                style = Style(0.4, fill=INK) if closed and pen == "solid_sign" else _PENS[pen]
                canvas.path([self.on_paper(point) for point in points], style, closed)
            case figures.Disc(centre, radius, pen):
                style = Style(0, fill=_STEEL) if pen == "rebar" else _PENS[pen]
                canvas.disc(self.on_paper(centre), radius * self.scale, style)
            case figures.Label(at, text, side, may_drop):
                canvas.label(
                    text, self.on_paper(at), side, backed=side != "centre", may_drop=may_drop and self.may_drop
                )
            case Stratum():
                self._stratum(mark)
            case figures.Bubble():
                self._bubble(mark)
            case figures.LevelMark() | figures.SectionMark() | figures.Borehole():
                for part in spelt_out(mark, LETTERING / self.scale):
                    self.draw(part)
            case figures.Water(start, end):
                x, y = self.on_paper(end)
                canvas.path([self.on_paper(start), (x, y)], Style(0.7, "6 2", colour=_WATER))
                canvas.pen = "water_sign"
                canvas.path(
                    [(x - 10, y), (x - 14, y - 6), (x - 6, y - 6)], Style(0.7, fill="#fff", colour=_WATER), True
                )
            case Dimension():
                self._dimension(mark)
            case figures.Force(at, (dx, dy), text):
                x, y = self.on_paper(at)
                tail = x - dx * _ARROW, y + dy * _ARROW
                canvas.path([tail, (x - 4 * dx, y + 4 * dy)], Style(1.1))
                canvas.arrowhead((x, y), (dx, -dy), 7)
                canvas.label(text, tail, "n" if dy < 0 else "s" if dy else "nw" if dx > 0 else "ne")
            case figures.Moment(at, clockwise, text):
                self._moment(self.on_paper(at), 1 if clockwise else -1, text)

    def _bubble(self, mark: figures.Bubble) -> None:
        """Draw a grid line's name, further out if a close line's is in the way."""
        for tiers in count(mark.tiers):
            *stem, ring, name = spelt_out(structs.replace(mark, tiers=tiers), LETTERING / self.scale)
            assert isinstance(ring, figures.Disc) and isinstance(name, figures.Label)
            if all(math.dist(ring.centre, each.centre) >= ring.radius + each.radius for each in self.rings):
                self.rings.append(ring)
                for part in (*stem, ring):
                    self.draw(part)
                self.canvas.write(name.text, self.on_paper(name.at))
                return

    def _moment(self, at: Point, sense: int, text: Text) -> None:
        turns = [math.radians(sense * degrees) for degrees in range(-55, 56, 10)]
        arc = [(at[0] + 17 * math.sin(turn), at[1] - 17 * math.cos(turn)) for turn in turns]
        heading = math.radians(sense * 62)
        direction = sense * math.cos(heading), sense * math.sin(heading)
        self.canvas.path(arc, Style(1.0))
        self.canvas.arrowhead((arc[-1][0] + 5 * direction[0], arc[-1][1] + 5 * direction[1]), direction)
        self.canvas.label(text, (at[0] + 16, at[1] - 15), "e")

    def _stratum(self, stratum: Stratum) -> None:
        (left, top), (right, bottom) = self.on_paper(stratum.corner), self.on_paper(stratum.opposite)
        self.canvas.path(
            [(left, top), (right, top), (right, bottom), (left, bottom)], Style(0, fill=_TINTS[stratum.soil]), True
        )
        if lines := list(_hatch(stratum, left, top, right, bottom)):
            style = Style(0.8 if stratum.soil == "sand" else 0.35, colour="#8d867a")
            self.canvas.shapes.append(Hatch((left, top, right, bottom), stratum, lines, style))
        self.canvas.path([(left, top), (right, top)], Style(1.1 if stratum.number == 1 else 0.6))

    def _dimension(self, mark: Dimension) -> None:
        start, end = self.on_paper(mark.start), self.on_paper(mark.end)
        length = math.dist(start, end)
        if length < 0.5:
            return
        along = (end[0] - start[0]) / length, (end[1] - start[1]) / length
        out = along[1], -along[0]
        clear = self.on_paper(mark.clear_of or mark.start)
        offset = max((clear[0] - start[0]) * out[0] + (clear[1] - start[1]) * out[1], 0) + _TIER * mark.tier
        offset -= 0 if self.canvas.is_for_site else 4

        def point(forward: float, outward: float) -> Point:
            return start[0] + along[0] * forward + out[0] * outward, start[1] + along[1] * forward + out[1] * outward

        self.canvas.path([point(-2, offset), point(length + 2, offset)], Style(0.4))
        for forward in (0, length):
            self.canvas.path([point(forward, 5 if mark.clear_of else 2), point(forward, offset + 2.5)], Style(0.3))
            self.canvas.pen = "tick"
            self.canvas.path([point(forward - 2, offset - 2), point(forward + 2, offset + 2)], Style(0.9))
            self.canvas.pen = "dimension"
        width = self.canvas.width_of(mark.text)
        fits = width + 3 <= length
        if self.canvas.is_for_site:
            self._figure(mark, Span(start, end, point(0, offset)), point(length / 2, offset), along, fits)
            return
        is_outermost = not any(each.tier > mark.tier for each in self.dimensions)
        if not fits and not mark.only_if_it_fits and abs(along[0]) < 0.01 and is_outermost:
            self.canvas.label(mark.text, point(length / 2, offset), "e" if out[0] > 0 else "w", backed=True)
        elif fits or not mark.only_if_it_fits:
            angle = math.degrees(math.atan2(along[1], along[0]))
            is_upright = -90.5 < angle < 89.5
            at = point(length / 2 if fits else length + width / 2 + 5, offset)
            side: figures.Side = "n" if is_upright else "s"
            self.canvas.label(mark.text, at, side, angle if is_upright else angle - 180, True, mark.only_if_it_fits)

    def _figure(self, mark: Dimension, span: Span, middle: Point, along: Point, fits: bool) -> None:
        """Write a dimension's figure over its line, or else under it, along it or a row further out."""
        angle = math.degrees(math.atan2(along[1], along[0]))
        if not -90.5 < angle < 89.5:
            angle, along = angle - 180, (-along[0], -along[1])
        lettering = structs.replace(self.canvas.set(mark.text, middle, "n", angle), span=span)
        length, row = math.dist(span.start, span.end), _LEADING + 2
        reach = round((length - lettering.width) / 2 if length > 2 * lettering.width else lettering.width + length / 2)
        may_drop = mark.only_if_it_fits and self.may_drop and not fits
        rows = {0: 0, 1: 8} if may_drop else {0: 0, 1: 8, -1: 24, 2: 32, -2: 48, 3: 56}
        # Over the next link of its chain, a figure would be read as that link's.
        links = [each for each in self.dimensions if each.tier == mark.tier and each is not mark]
        joints = {mark.start, mark.end} & {
            end for each in links if _are_parallel(each, mark) for end in (each.start, each.end)
        }
        taken = {(x - middle[0]) * along[0] + (y - middle[1]) * along[1] > 0 for x, y in map(self.on_paper, joints)}

        def toll(far: float) -> float:
            return abs(far) / 2 + 30 * (abs(far) > length / 2 and (far > 0) in taken)

        shifts = (
            (cost + toll(far), (along[0] * far - along[1] * down * row, along[1] * far + along[0] * down * row))
            for down, cost in rows.items()
            for far in range(-min(reach, 60) // 3 * 3, min(reach, 60) + 4, 3)
        )
        self.canvas.place(lettering, shifts, may_drop)

    def write_callouts(self, margin: float | None) -> None:
        """Write the callouts from the top down, each pushed below the one before: at a `margin`, or by its point."""
        placed, floor = [], -math.inf
        for callout in callouts_of(self.drawing):
            at, lines = self.on_paper(callout.at), [part for line in callout.lines for part in wrapped(line)]
            top = max(at[1] - _LEADING * len(lines) / 2, floor)
            floor = top + _LEADING * len(lines) + 3
            placed.append((at, top, lines, callout.tag))
        middles = [top + _LEADING * len(lines) / 2 for _, top, lines, _ in placed]
        bend = 8.0
        if margin is not None and placed:
            middles = _balanced([at[1] for at, *_ in placed], [_LEADING * len(each[2]) + 3 for each in placed])
            bend = min(
                max(bend, *(abs(middle - each[0][1]) / 2.5 for middle, each in zip(middles, placed, strict=True))), 20
            )
        for ((start, y), _, lines, tag), middle in zip(placed, middles, strict=True):
            top = middle - _LEADING * len(lines) / 2
            x, self.canvas.pen = start if margin is None else max(margin, start), "leader"
            write = self.canvas.label if margin is None else self.canvas.write
            self.canvas.path([(start, y), (x + 4, y), (x + 4 + bend, middle), (x + 7 + bend, middle)], Style(0.35))
            self.canvas.pen = "text"
            if start < x:
                self.canvas.disc((start, y), 1, SOLID)
            x += bend - 8
            if tag:
                self.canvas.disc((x + 21, middle), 6, Style(0.5))
                write((tag,), (x + 21, middle))
                x += 13
            if margin is not None and len(lines) > 1 and not tag:  # the leader is of them all
                self.canvas.path([(x + 15, top + 2), (x + 15, top + _LEADING * len(lines) - 1)], Style(0.35))
            for index, line in enumerate(lines):
                write(line, (x + 14, top + _LEADING * (index + 0.5)), "e")


def _are_parallel(one: Dimension, other: Dimension) -> bool:
    (ax, ay), (bx, by) = ((each.end[0] - each.start[0], each.end[1] - each.start[1]) for each in (one, other))
    return abs(ax * by - ay * bx) < 1e-9


def _balanced(wanted: list[float], heights: list[float]) -> list[float]:
    """Return the middles of boxes in a column, in order. Those that crowd each other spread both ways."""
    offsets = [below - height / 2 for below, height in zip(accumulate(heights), heights, strict=True)]
    runs: list[list[float]] = []
    for middle, offset in zip(wanted, offsets, strict=True):
        runs.append([middle - offset])
        while len(runs) > 1 and _mean(runs[-2]) > _mean(runs[-1]):
            runs[-2:] = [runs[-2] + runs[-1]]
    return [start + offset for start, offset in zip((_mean(run) for run in runs for _ in run), offsets, strict=True)]


def _mean(numbers: list[float]) -> float:
    return math.fsum(numbers) / len(numbers)


def _hatch(stratum: Stratum, left: float, top: float, right: float, bottom: float) -> Iterator[list[Point]]:
    """Dots for sand, close slanting lines for clay, broken ones for loam; the slant turns from layer to layer.

    Peat has pairs of level dashes, and rock is hatched both ways.
    """
    if stratum.soil == "peat":
        for line in range(max(1, int((bottom - top) / 7))):
            for place in range(int((right - left - 6) / 12)):
                x, y = left + 2 + 12 * place + 5 * (line % 2), top + min(2.5, (bottom - top) / 4) + 7 * line
                yield from ([(x, y + down), (x + 6, y + down)] for down in (0, 1.5) if y + down < bottom)
        return
    if stratum.soil == "sand":
        for line in range(int((bottom - top) / 5)):
            for place in range(int((right - left - 3) / 8)):
                x, y = left + 2 + 8 * place + 4 * (line % 2), top + 2.5 + 5 * line
                yield [(x, y), (x + 0.8, y)]
        return
    gap, height, width = (5 if stratum.soil == "clay" else 9), bottom - top, right - left
    for index in range(1, int((width + height) / gap) + 1):
        reach = index * gap
        first, last = max(0.0, reach - width), min(height, reach)
        cuts = [(first, last)]
        if stratum.soil == "loam" and index % 2:
            cuts = [(first + 6 * n, min(first + 6 * n + 2.5, last)) for n in range(math.ceil((last - first) / 6))]
        for cut in cuts:
            for rises in (0, 1) if stratum.soil == "rock" else (stratum.number % 2,):
                yield [(left + reach - down if rises else right - reach + down, top + down) for down in cut]
