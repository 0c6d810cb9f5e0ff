"""The beam's pressure, moment and shear at every section where one of them can be extreme."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from calcdoc.engine import GEOMETRY, STATICS, CellLike, Sheet
from calcdoc.engine.kinds import Expr, Force, Length, Moment, Pressure
from calcdoc.formula.functions import Abs, largest, least
from calcdoc.trace.figures import Point
from calcdoc.trace.record import Value
from calcdoc.wording import Symbol, Text

from .columns import Column, strip
from .model import Beam, Cut, Effect

_NAMES: dict[Effect, str] = {"p": "p_net", "M": "M_at", "Q": "Q_at"}
_NEGLIGIBLE = 1e-7  # of a diagram's peak; below it a sign is rounding, as at a free end


@strip.step("x_~s,#", "m", GEOMETRY, name="x", fixed=True)
def left_face(axis: Length, l_c: Length) -> Expr:
    return axis - l_c / 2


@strip.step("x_~s,#", "m", GEOMETRY, name="x", fixed=True)
def right_face(axis: Length, l_c: Length) -> Expr:
    return axis + l_c / 2


@strip.step("M_min,#", "kNm", STATICS)
def M_span(M: Moment) -> Expr:
    return least(M)


@strip.step("M_max", "kNm", STATICS)
def M_max(M: Moment) -> Expr:
    return largest(M)


@strip.step("M_min", "kNm", STATICS)
def M_min(M: Moment) -> Expr:
    return least(M)


@strip.step("Q_max", "kN", STATICS)
def Q_max(Q: Force) -> Expr:
    return largest(Abs(Q))


@strip.step("p_0,max", "kPa", STATICS)
def p_net_max(p: Pressure) -> Expr:
    return largest(p)


@strip.step("p_0,min", "kPa", STATICS)
def p_net_min(p: Pressure) -> Expr:
    return least(p)


@dataclass(frozen=True)
class Found:
    effect: Effect
    cut: Cut
    value: Value


@dataclass(frozen=True)
class _Bracket:
    """Two samples of opposite sign. `is_whole` if no other change of sign lies in the stretch."""

    stretch: int
    low: float
    high: float
    is_whole: bool


class Forces:
    """`found` holds the candidates for the extremes."""

    def __init__(self, sheet: Sheet, beam: Beam, columns: list[Column]) -> None:
        self.sheet, self.beam, self.columns = sheet, beam, columns
        self.stops = [sheet["x_A"], *(column.x for column in columns), sheet["l"]]
        self.found: list[Found] = []
        self._others: list[tuple[Cut, Text]] = []
        self._curves: dict[Effect, list[list[Point]]] = {}

    def curves(self, effect: Effect) -> list[list[Point]]:
        """Return a diagram's points by stretch."""
        if effect not in self._curves:
            self._curves[effect] = [self._sampled(effect, k) for k in range(len(self.columns) + 1)]
        return self._curves[effect]

    def work(self) -> None:
        for end, x, stretch in (("A", self.stops[0], 0), ("B", self.stops[-1], len(self.columns))):
            self._other(Cut(self.sheet.row(end), x, stretch), strip.say(f"where.{end}"), "p", "M", "Q")
        for count, column in enumerate(self.columns, 1):
            self._at_column(column, count)
        for bracket in self._brackets("Q"):
            self._other(self._solved("Q", bracket), strip.say("where.no_shear"), "M")
        self._pressure_peaks()
        self._shear_peaks()
        for count, column in enumerate(self.columns[:-1], 1):
            column.row.run(M_span, M=[each.value for each in self.of("M") if each.cut.stretch == count])
        self._tabulate()
        self._extremes()

    def of(self, effect: Effect) -> list[Found]:
        return [each for each in self.found if each.effect == effect]

    def inner_faces(self) -> list[tuple[str, Value, Cut]]:
        """Return each end's name and place, with the cut at the inner face of the column nearest to it."""
        first, last = self._face(self.columns[0], "b"), self._face(self.columns[-1], "a")
        return [
            ("A", self.stops[0], Cut(first, first["x"], 1)),
            ("B", self.stops[-1], Cut(last, last["x"], len(self.columns) - 1)),
        ]

    def _sampled(self, effect: Effect, stretch: int) -> list[Point]:
        start, end = self.stops[stretch].si, self.stops[stretch + 1].si
        count = max(24, math.ceil(12 * self.beam.waviness * (end - start)))
        places = (start + (end - start) * step / count for step in range(count + 1))
        return self.beam.sample(effect, places, stretch)

    def _brackets(self, effect: Effect) -> Iterator[_Bracket]:
        curves = self.curves(effect)
        floor = _NEGLIGIBLE * max(abs(y) for curve in curves for _, y in curve)
        for stretch, curve in enumerate(curves):
            signed = [(x, y > 0) for x, y in curve if abs(y) > floor]
            changes = [(low[0], high[0]) for low, high in pairwise(signed) if low[1] != high[1]]
            is_whole = len(changes) == 1 and min(abs(curve[0][1]), abs(curve[-1][1])) > floor
            yield from (_Bracket(stretch, low, high, is_whole) for low, high in changes)

    def _solved(self, effect: Effect, bracket: _Bracket) -> Cut:
        row = self.sheet.row(f"k{len(self._others) - 1}")
        low, high = self.stops[bracket.stretch : bracket.stretch + 2]
        if not bracket.is_whole:
            low = row.constant("x_low", "x'_#", strip.say("bound"), bracket.low, "m")
            high = row.constant("x_high", "x''_#", strip.say("bound"), bracket.high, "m")
        return Cut(row, self.beam.zero(effect, row, bracket.stretch, low, high), bracket.stretch)

    def _keep(self, effect: Effect, cut: Cut, name: str = "", spelling: str = "") -> None:
        value = self.beam.work(
            effect, cut, name or _NAMES[effect], spelling or ("p_~0,#" if effect == "p" else f"{effect}_#")
        )
        self.found.append(Found(effect, cut, value))

    def _other(self, cut: Cut, where: Text, *effects: Effect) -> None:
        self._others.append((cut, where))
        for effect in effects:
            self._keep(effect, cut)

    def _at_column(self, column: Column, count: int) -> None:
        self._keep("p", Cut(column.row, column.x, count))
        sides = (("left", "L", "a", left_face, count - 1), ("right", "R", "b", right_face, count))
        for side, script, letter, face, stretch in sides:
            axis = Cut(column.row, column.x, stretch)
            self._keep("M", axis, f"M_{side}", f"M_#^{script}")
            self.beam.work("Q", axis, f"Q_{side}", f"Q_#^{script}")
            row = self._face(column, letter)
            self._keep("Q", Cut(row, row.run(face, axis=column.x, l_c=column.row["l_c"]), stretch))

    def _face(self, column: Column, letter: str) -> Sheet:
        return self.sheet.row(f"{column.row.key}{letter}")

    def _pressure_peaks(self) -> None:
        """Solve for the turns of the pressure that come near its extremes."""
        pressures = [y for curve in self.curves("p") for _, y in curve]
        margin = 0.02 * (max(pressures) - min(pressures))
        for bracket in self._brackets("slope"):
            near = [y for _, y in self.beam.sample("p", (bracket.low, bracket.high), bracket.stretch)]
            if max(near) >= max(pressures) - margin or min(near) <= min(pressures) + margin:
                self._other(self._solved("slope", bracket), strip.say("where.peak"), "p")

    def _shear_peaks(self) -> None:
        """Solve for the turns of Q, where the net pressure changes sign. One within a column does not count."""
        faces = [self._face(column, letter)["x"] for column in self.columns for letter in "ab"]
        clear = [self.stops[0], *faces, self.stops[-1]]
        for bracket in self._brackets("p"):
            cut, (start, end) = self._solved("p", bracket), clear[2 * bracket.stretch : 2 * bracket.stretch + 2]
            effects: list[Effect] = (
                ["Q"] if cut.row.branch("start <= x <= end", source=GEOMETRY, start=start, end=end) else []
            )
            self._other(cut, strip.say("where.no_pressure"), *effects)

    def _tabulate(self) -> None:
        self.sheet.section(strip.say("section.cuts"), level=2)
        names = ("x", "p_net", "M_left", "M_right", "Q_left", "Q_right")
        rows: list[list[CellLike]] = [
            [each.row.key, *map(each.row.get, names), *(self._face(each, letter)["Q_at"] for letter in "ab")]
            for each in self.columns
        ]
        headings = [strip.say("heading.column"), *[None] * len(names), (Symbol("Q_ia"),), (Symbol("Q_ib"),)]
        self.sheet.table(strip.say("caption.columns"), headings, rows)
        rows = [
            [cut.row.key, where, cut.x, *map(cut.row.get, _NAMES.values())]
            for cut, where in sorted(self._others, key=lambda each: each[0].x.si)
        ]
        headings = [strip.say("heading.cut"), strip.say("heading.where"), (Symbol("x_s,i"),), None, None, None]
        self.sheet.table(strip.say("caption.cuts"), headings, rows)

    def _extremes(self) -> None:
        sheet = self.sheet
        sheet.section(strip.say("section.extremes"), level=2)
        wanted: tuple[Effect, ...] = ("M", "M", "Q", "p", "p")
        for step, effect in zip((M_max, M_min, Q_max, p_net_max, p_net_min), wanted, strict=True):
            extreme = sheet.hidden().run(step, **{effect: [each.value for each in self.of(effect)]})
            size = abs if step is Q_max else float
            worst = min(self.of(effect), key=lambda each: abs(size(each.value.si) - extreme.si))
            if step is not p_net_min and extreme.si:
                self.beam.explain(worst.value, worst.cut)
            sheet.show(extreme)
