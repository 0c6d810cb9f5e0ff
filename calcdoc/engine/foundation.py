"""What a foundation or a pile says it is, so that the runner need not guess.

It names its results by their steps. A step that is renamed therefore takes every use of it along.
"""

import math
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from msgspec import Struct, field, structs

from calcdoc.quantities.units import unit
from calcdoc.records import Record
from calcdoc.trace.figures import Point
from calcdoc.trace.record import Loads, Value
from calcdoc.wording import Text, refusal

from .fields import Field, NumberField, TableField
from .inputs import enter
from .limit_states import LimitState
from .pile_limit import PileLimit
from .sheet import Sheet
from .steps import Step

LOADS = ("N", "H_x", "H_y", "M_x", "M_y")  # the inputs that a row of reactions gives each support


class Constant(NamedTuple):
    """A result that no step works, as the number of piles. The code that defines it takes its name from here."""

    name: str


Named = Step | Field | Constant


def moved(points: Iterable[Point], x: float, y: float) -> list[Point]:
    return [(a + x, b + y) for a, b in points]


def turned(points: Iterable[Point], angle: float) -> list[Point]:
    cos, sin = math.cos(angle), math.sin(angle)
    return [(x * cos - y * sin, x * sin + y * cos) for x, y in points]


def mirrored(points: Sequence[Point], signs: Point) -> list[Point]:
    """Return the points with x and y times those signs. An outline still runs the same way round."""
    return [(x * signs[0], y * signs[1]) for x, y in points][:: round(signs[0] * signs[1])]


class Footprint(Struct, frozen=True):
    """A foundation in plan, in metres. Its supports' x and y are measured from `origin`.

    `spacing` is the least distance allowed between the piles' centres. `dug` is the outline of a cushion under it.
    """

    outline: Sequence[Point]
    origin: Point = (0, 0)
    piles: Sequence[Point] = ()
    spacing: float = 0
    pile_size: float = 0
    has_round_piles: bool = False
    dug: Sequence[Point] = ()

    def mapped(self, move: Callable[[Sequence[Point]], Sequence[Point]]) -> "Footprint":
        return structs.replace(self, outline=move(self.outline), piles=move(self.piles), dug=move(self.dug))


class Supports(Record, frozen=True):
    """What stands on a foundation: one column at the origin, or those of a `table`, whose joints load it at once.

    The results of its rows have the `prefix`. A table whose rows only reactions load has those `loads` beside it.
    """

    table: TableField | None = None
    prefix: str = ""
    loads: Sequence[NumberField] = ()

    @property
    def columns(self) -> Sequence[Field]:
        return (*self.table.columns, *self.loads) if self.table else ()

    def on(self, sheet: Sheet) -> Iterator[Sheet]:
        """Yield a view for each support, which holds its loads and, in a table, its place."""
        if self.table is None or self.table.name not in sheet.tables:
            yield sheet
            return
        rows, own = sheet.tables[self.table.name].rows, {each.name for each in self.columns}
        if self.prefix:
            sheet = sheet.under(self.prefix, {value.address.name for value in sheet.values.values()} - own)
        for number, typed in enumerate(rows, 1):
            row = sheet.row(number)
            if row.local("x") not in sheet.values:
                enter(row, self.columns, typed.cells)
            yield row

    def places(self, sheet: Sheet) -> list[Point]:
        if self.table is None or self.table.name not in sheet.tables:
            return [(0, 0)]
        has_y = any(column.name == "y" for column in self.table.columns)
        return [(row["x"].si, row["y"].si if has_y else 0.0) for row in self.on(sheet)]


ONE_COLUMN = Supports()


class BarSet(Record, frozen=True):
    """A set of bars. Each row of loads chooses its own; those of the row that governs their `check` are built.

    `chosen` are the results that describe them, and `words` lists them in the building's schedule. A check that is
    made for their `area`, in a limit state that is `judged_as_built`, counts only in the row that needs the most steel.
    `moment` opens their cracks. The note works the `stated` results beside their checks. Every row is told the `shared`
    results of the bars that are built.
    """

    check: Step
    chosen: Sequence[Named]
    words: Callable[[Mapping[str, Value]], Text] | None = None
    area: Step | None = None
    moment: Step | None = None
    judged_as_built: Collection[LimitState] = ()
    stated: Sequence[Step] = ()
    shared: Sequence[Named] = ()


class Later(Sequence[BarSet]):
    """Sets of bars that are declared when first read. Only rows of loads read them, and their steps are many."""

    def __init__(self, declare: Callable[[], Sequence[BarSet]]) -> None:
        self._declared = cache(declare)

    def __len__(self) -> int:
        return len(self._declared())

    def __getitem__(self, index: Any) -> Any:
        return self._declared()[index]

    def __iter__(self) -> Iterator[BarSet]:
        return iter(self._declared())


class Piles(Record, frozen=True):
    """A cap's piles: the `inputs` that make them another pile, and those that take their `capacities`.

    Once any row has worked a `pull`, the check of `uplift` is governed by the row with the `least_force`: a pile that
    is only nearly pulled may have a higher utilisation. Of those steps, the first that is worked counts.
    """

    inputs: Sequence[Field]
    length: NumberField
    capacities: Sequence[NumberField]
    uplift: Step
    pull: Step
    least_force: Sequence[Step]


class Seat(Record, frozen=True):
    """How a foundation takes tie beams: the `inputs` of its footprint, and the `column`'s sides along x and y.

    From the inputs, `fixing` gives the lever at which fixed pile heads turn a horizontal force into a moment, or 0.
    A foundation takes no beams where the input that it is `lost_with` is given.
    """

    inputs: Sequence[Field]
    column: Sequence[Field]
    fixing: Callable[[Sheet], float] | None = None
    lost_with: Field | None = None


class Fixed(NamedTuple):
    """A result that all design rows must share: that of the row with the `most` of another, or else the least."""

    result: Named
    most: Named | None = None


class Batching(Record, frozen=True):
    """How a foundation runs under many rows of loads.

    One that `is_replayed` takes every decision through `branch`, so a few full runs can stand for all the rows.
    `tabulated` results go into the table of all rows, each for the rows that it has a meaning in. Messages quote the
    row with the most of each `quoted` result. The note works the `stated` results beside a check that does not take
    them. Every row is told the results `of_heaviest` service row. Each round of `fixed` fixes what is built, and runs
    the rows that chose otherwise again.
    """

    is_replayed: bool = False
    tabulated: Mapping[Step, Loads] = field(default_factory=dict)
    quoted: Mapping[Step, Loads] = field(default_factory=dict)
    stated: Mapping[Step, Sequence[Named]] = field(default_factory=dict)
    of_heaviest: Sequence[Step] = ()
    fixed: Sequence[Sequence[Fixed]] = ()


class Foundation(Record, frozen=True, kw_only=True):
    """A foundation. One with no `supports` carries a wall, and takes no reactions.

    From the inputs alone, `footprint` gives its plan and `volume` works what sizing makes least. From the results,
    `construct` draws what is built and takes its quantities. Its neighbours feel its `pressure`, at its `depth`. Of
    several steps there or in `settlement`, the first that is worked counts; `settlement_at` is worked in the row of
    each support. Tie beams may end on one with a `seat`. A tie beam itself lists its `ends`.

    One `is_wholly_traced` if no check rests on a number or a decision that was worked from an input in plain Python.
    Sizing can then tell from one design's trace that others fail.
    """

    supports: Supports | None
    footprint: Callable[[Sheet], Footprint] | None = None
    volume: Callable[[Sheet], Value] | None = None
    construct: Callable[[Sheet], None] | None = None
    depth: NumberField | None = None
    height: NumberField | None = None
    pressure: Step | Sequence[Step] | None = None
    settlement: Sequence[Step] = ()
    settlement_at: Step | None = None
    bars: Sequence[BarSet] = ()
    piles: Piles | None = None
    seat: Seat | None = None
    ends: TableField | None = None
    batching: Batching = field(default_factory=Batching)
    is_wholly_traced: bool = False
    mark: str = "M"  # what the app starts a new one's id with

    @property
    def table(self) -> TableField | None:
        """The table of its supports, if it has several."""
        return self.supports.table if self.supports else None

    @property
    def pressures(self) -> Sequence[Step]:
        return self.pressure if isinstance(self.pressure, Sequence) else [self.pressure] if self.pressure else []

    @property
    def fixed(self) -> list[Sequence[Fixed]]:
        """The rounds in which what is built is fixed. The last one fixes the bars too."""
        *earlier, last = self.batching.fixed or [()]
        return [*earlier, [*last, *(Fixed(each, bars.area) for bars in self.bars for each in bars.shared)]]

    def verify(self, fields: Sequence[Field]) -> None:
        """Refuse a declaration that does not agree with the method's inputs, or hands over the wrong kind of result."""
        inputs: list[Field | None] = [self.depth, self.height, self.table, self.ends]
        if self.piles:
            inputs += [*self.piles.inputs, self.piles.length, *self.piles.capacities]
        _require([each.name for each in inputs if each], fields)
        if self.supports and self.table:
            _require(("joint", "x", *LOADS), self.supports.columns)
        elif self.supports:
            _require(LOADS, fields)
        lengths = [self.depth, self.height, self.settlement_at, *self.settlement]
        for each, label in (*((each, "kPa") for each in self.pressures), *((each, "m") for each in lengths)):
            if each is None:
                continue
            if not isinstance(each, Step | NumberField) or unit(each.unit or "").dimension != unit(label).dimension:
                raise refusal("engine.foundation.wrong_kind", name=getattr(each, "name", str(each)), unit=label)
        if self.pressure and not (self.depth and self.footprint):
            raise refusal("engine.foundation.unplaced")


def _require(names: Iterable[str], fields: Iterable[Field]) -> None:
    declared = {each.name for each in fields}
    if missing := [name for name in names if name not in declared]:
        raise refusal("engine.foundation.no_input", names=", ".join(missing))


class SinglePile(Record, frozen=True, kw_only=True):
    """A method of one pile, whose inputs a pile type may give.

    One that works a `capacity` runs before the caps, and the borehole's log draws it by its `depth` and `length`.
    One that sets a `limit` runs between those and the caps.
    It `settles` some limit states for other calculations of the same pile. It may hold only for a pile that `is_solid`,
    or else spun, if it takes that input.
    One whose capacity `is_tested` runs as one that sets a limit does, and sizing cannot give it another pile.
    """

    capacity: Named | None = None
    limit: PileLimit | None = None
    depth: NumberField | None = None
    length: NumberField | None = None
    settles: Sequence[LimitState] = ()
    is_solid: bool = False
    is_tested: bool = False
