"""The schedule of a foundation's bars, and its quantities. Nothing is deducted for bends, and no waste is added."""

import math
from collections.abc import Sequence

from calcdoc.engine import GEOMETRY, PRACTICE, CellLike, Sheet, Step
from calcdoc.engine.kinds import Area, Expr, Length, Mass, Ratio, Volume
from calcdoc.engine.lookup import named, same_as
from calcdoc.formula.functions import ceiling, floor, pi, quantity, total
from calcdoc.mechanics.concrete import sections
from calcdoc.mechanics.concrete.built import Built
from calcdoc.mechanics.stakes import figures as stakes
from calcdoc.records import Record
from calcdoc.trace.figures import AnyMark, Drawing, Label, Point, Shape, rectangle
from calcdoc.trace.record import Value
from calcdoc.wording import Text

from . import pit
from .fields import building, steel_total


class Run(Record, frozen=True):
    """The bars of one mark. Their `row` holds `bar_size`, `bar_number` and `bar_length`.

    A drawing shows one of the members that they are `shared_by`.
    """

    row: Sheet
    title: Text
    sketch: Drawing
    bars: Built
    is_hooked: bool = False
    shared_by: int = 1

    @property
    def leg(self) -> float:
        return self.bars.leg.si if self.bars.leg else 0.0

    @property
    def size(self) -> float:
        return self.row["bar_size"].si

    @property
    def number(self) -> int:
        return round(self.row["bar_number"].si / self.shared_by)

    @property
    def tag(self) -> str:
        return self.row.key

    def words(self, is_counted: bool = True) -> Text:
        spaced = f"a{millimetres(self.bars.spacing.si)}" if self.bars.spacing else ""
        return (f"{self.number if is_counted else ''}Ø{millimetres(self.size)}{spaced}",)


def millimetres(length: float) -> str:
    return f"{round(length * 1000)}"


def rounded_up(length: Value) -> int:
    """Return a length for the site: in millimetres, to the next ten."""
    return 10 * math.ceil(length.si * 100 - 1e-6)


def _rounded(length: Expr) -> Expr:
    return ceiling(length / quantity(10, "mm")) * quantity(10, "mm")


@building.step("L_t,#", "mm", GEOMETRY, fixed=True)
def bar_straight(side: Length, cover: Length) -> Expr:
    return side - 2 * cover


@building.step("L_~s,#", "mm", PRACTICE, fixed=True)
def bar_length(bar_straight: Length, leg: Length, bar_laps: Ratio, lap: Length) -> Expr:
    return _rounded(bar_straight + 2 * leg + bar_laps * lap)


@building.step("L_m,#", "mm", PRACTICE, fixed=True)
def hook(bar_size: Length) -> Expr:
    return 6.25 * bar_size


@building.step("L_đ,#", "mm", GEOMETRY, fixed=True)
def hooked_end(leg: Length, hook: Length) -> Expr:
    return leg + hook


@building.step("L_n,#", "mm", GEOMETRY, fixed=True)
def hooked_lap(lap: Length, hook: Length) -> Expr:
    return lap + 2 * hook


@building.step("n_n,#", "", PRACTICE, fixed=True)
def bar_laps(bar_straight: Length, leg: Length, stock: Length, lap: Length) -> Expr:
    return ceiling((bar_straight + 2 * leg - stock) / (stock - lap))


@building.step("L_~s,#", "mm", PRACTICE, name="bar_length", fixed=True)
def hoop_length(width: Length, h: Length, cover: Length, bar_size: Length) -> Expr:
    return _rounded(2 * (width + h - 2 * cover) + 20 * bar_size)


@building.step("n_~s,#", "", GEOMETRY, name="bar_number", fixed=True)
def at_spacing(side: Length, edge: Length, spacing: Length) -> Expr:
    return floor((side - 2 * edge) / spacing) + 1


@building.step("m_~s,#", "kg", PRACTICE, fixed=True)
def bar_mass(bar_number: Ratio, bar_length: Length, bar_size: Length) -> Expr:
    return quantity(7850, "kg/m3") * bar_number * bar_length * pi * bar_size**2 / 4


@building.step("m_Ø#", "kg", GEOMETRY, fixed=True)
def steel_mass(masses: Mass) -> Expr:
    return total(masses)


@building.step("q_s", "kg/m3", GEOMETRY, fixed=True)
def steel_ratio(steel_total: Mass, V_concrete: Volume) -> Expr:
    return steel_total / V_concrete


@building.step("V_bt", "m3", GEOMETRY, fixed=True)
def V_concrete(area: Area, length: Length) -> Expr:
    return area * length


@building.step("V_lót", "m3", PRACTICE, fixed=True)
def V_lean(l: Length, b: Length, lean_margin: Length, lean: Length) -> Expr:
    return (l + 2 * lean_margin) * (b + 2 * lean_margin) * lean


@building.step("A_vk", "m2", PRACTICE, fixed=True)
def A_formwork(perimeter: Length, h: Length) -> Expr:
    return perimeter * h


class Schedule:
    """Numbers the marks as they are added. The table gives the results, and only a full note their lines."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.runs = sheet, list[Run]()
        self._before = len(sheet.values)
        self._none = sheet.constant("no_length", "L_u", building.say("none"), 0, "mm")

    def next_row(self, bar: Value) -> Sheet:
        row = self.sheet.row(len(self.runs) + 1)
        row.run(named(same_as, "bar_size", "Ø_#", building.say("size")), x=bar)
        return row

    def count(self, row: Sheet, number: Value | Step, **operands: Value) -> None:
        if isinstance(number, Value):
            row.run(named(same_as, "bar_number", at_spacing.spelling, at_spacing.title()), x=number)
        else:
            row.run(number, **operands)

    def add_straight(
        self, row: Sheet, title: Text, side: Value, bars: Built, is_endless: bool = False, is_top: bool = False
    ) -> Run:
        """Add bars along a side, once they are counted. With no lap they are never lapped. Plain ones get hooks."""
        straight = row.run(bar_straight, side=side, cover=self._none if is_endless else row["cover"])
        ends = bars.leg or self._none
        if is_hooked := not is_endless and sections.is_plain(row):
            title += building.say("hooks", hook=millimetres(row.run(hook).si))
            ends = row.run(hooked_end, leg=ends)
        if bars.lap and row.branch("bar_straight + 2*leg > stock", source=GEOMETRY, leg=ends):
            lap = row.run(hooked_lap, lap=bars.lap) if is_hooked else bars.lap
            row.require("lap < stock", building.say("short_stock", lap=lap), row["stock"], lap=lap)
            laps = row.run(bar_laps, leg=ends, lap=lap)
            title += building.say("laps", count=round(laps.si), lap=rounded_up(bars.lap))
        else:
            row.constant(bar_laps.name, bar_laps.spelling, bar_laps.title(), 0, "")
            lap = self._none
        row.run(bar_length, leg=ends, lap=lap)
        sketch = _bent(straight.si, bars.leg.si if bars.leg else 0, is_hooked, -1 if is_top else 1)
        return self.add(Run(row, title, sketch, bars, is_hooked))

    def add_hoops(self, row: Sheet, title: Text, width: Value, bars: Built) -> Run:
        row.run(hoop_length, width=width)
        return self.add(Run(row, title, _hoop(width.si, row["h"].si - 2 * row["cover"].si), bars))

    def add(self, run: Run) -> Run:
        run.row.run(bar_mass)
        self.runs.append(run)
        return run

    def close(self, of: str = "") -> None:
        """Tabulate the bars and the quantities, once `V_concrete`, `V_lean` and `A_formwork` are worked.

        `of` ends the keys of the words, where they are not those of one foundation.
        """
        sheet, sizes = self.sheet, sorted({millimetres(run.size) for run in self.runs}, key=int)
        masses = [
            sheet.row(size).run(steel_mass, masses=[each.row["bar_mass"] for each in self._of_size(size)])
            for size in sizes
        ]
        whole = sheet.hidden().run(steel_total, masses=masses)
        names = ("bar_size", "bar_length", "bar_number", "bar_mass")
        rows: list[list[CellLike]] = [[run.tag, run.title, *(run.row[name] for name in names)] for run in self.runs]
        headings = [building.say(f"heading.{key}") for key in ("mark", "place", *names)]
        footer = [None, building.say("heading.total"), None, None, None, whole]
        sketches = [run.sketch for run in self.runs]
        sheet.table(building.say(f"schedule{of}", id=sheet.context.id), headings, rows, footer, sketches)
        sheet.hidden().run(steel_ratio)
        amounts = ("V_concrete", "V_lean", "A_formwork", "steel_total", "steel_ratio")
        sheet.text(building.say(f"quantities{of}", **{name: sheet[name].equation for name in amounts}))
        stakes.add_quantity(sheet)
        pit.add_quantity(sheet)
        sheet.section(building.say("working"), level=2, is_aside=True)
        for value in list(sheet.values.values())[self._before :]:
            if value.working:
                sheet.show(value)

    def _of_size(self, size: str) -> Sequence[Run]:
        return [run for run in self.runs if millimetres(run.size) == size]


def bar_shape(left: float, right: float, level: float, leg: float, hook: float) -> Shape:
    """Draw a bar whose ends turn up by `leg`, and then back in hooks of that size. Negative ones turn down."""

    def end(x: float, inward: int) -> list[Point]:
        points, size = [(x, level), (x, level + leg)], inward * abs(hook)
        if hook and leg:
            points += [(x + size, level + leg), (x + size, level + leg - hook)]
        elif hook:
            points += [(x, level + hook), (x + size, level + hook)]
        return list(dict.fromkeys(points))

    return Shape((*reversed(end(left, 1)), *end(right, -1)), "rebar", False)


def _bent(straight: float, leg: float, is_hooked: bool, turn: int) -> Drawing:
    """Draw a bar's shape, not to scale. Its ends `turn` up, or down if that is negative."""
    rise = turn * 0.14 if leg else 0.0
    marks: list[AnyMark] = [bar_shape(0, 1, 0, rise, turn * 0.07 if is_hooked else 0)]
    marks.append(Label((0.5, 0.02), (millimetres(straight),), "n"))
    if leg:
        marks += [Label((0, rise / 2), (millimetres(leg),), "w"), Label((1, rise / 2), (millimetres(leg),), "e")]
    return Drawing(tuple(marks), "cell")


def _hoop(width: float, height: float) -> Drawing:
    marks: list[AnyMark] = [rectangle(0, 0, 0.7, 1, "rebar"), Shape(((0, 1), (0.25, 0.7)), "rebar", False)]
    marks += [Label((0.35, 0), (millimetres(width),), "s"), Label((0.7, 0.5), (millimetres(height),), "e")]
    return Drawing(tuple(marks), "cell")
