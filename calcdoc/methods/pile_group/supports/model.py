"""The cap with its piles and supports, as the trace holds them and as the searches take them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from calcdoc.engine import STATICS, CellLike, Sheet, Step
from calcdoc.engine.kinds import Expr, Force, Ratio
from calcdoc.engine.search import Sought
from calcdoc.formula.arrays import Array, with_series
from calcdoc.formula.functions import total
from calcdoc.mechanics.concrete.open_contours import COLUMN_SIDE
from calcdoc.mechanics.plan import Spot
from calcdoc.mechanics.polygons import Box
from calcdoc.records import Record
from calcdoc.trace.figures import Point
from calcdoc.trace.record import Value
from calcdoc.wording import Text
from calcdoc.wording.lists import ranges
from calcdoc.wording.symbols import subscripted

from . import supports

OTHER = {"x": "y", "y": "x"}


class Support(Record, frozen=True):
    """A column or a wall. Its `row` holds its rectangle and, once they are carried down, its loads."""

    row: Sheet
    name: str

    @property
    def called(self) -> Text:
        """Its name in a message, where a bare number would say nothing."""
        return supports.say("unnamed", number=self.name) if self.name == self.row.key else (self.name,)

    def side(self, axis: str) -> Value:
        return self.row[COLUMN_SIDE[axis]]

    def moment(self, axis: str) -> Value:
        """Return the moment that presses the positive side of that axis, at the cap's base."""
        return self.row[f"M_{OTHER[axis]}_base"]


class Plan(NamedTuple):
    """The geometry, which no load changes. What is found from it alone can be kept."""

    piles: tuple[Point, ...]
    supports: tuple[Box, ...]
    outline: Box
    size: float

    def pile_places(self, axis: str) -> Array:
        return np.array(self.piles)[:, "xy".index(axis)]

    def centres(self, axis: str) -> Array:
        return np.array(self.supports)[:, "xy".index(axis)]

    def sides(self, axis: str) -> Array:
        return np.array(self.supports)[:, 2 + "xy".index(axis)]

    def edges(self, axis: str) -> Array:
        return np.array([box.ends(axis) for box in self.supports]).ravel()

    def split(self, loads: Array) -> tuple[Array, Array, dict[str, Array]]:
        """Return the lines of `Cap.loads` apart: the piles' forces, and the supports' forces and moments by axis."""
        forces, along_x, along_y = np.split(loads[len(self.piles) :], 3)
        return loads[: len(self.piles)], forces, {"x": along_x, "y": along_y}


class Cap(Record, frozen=True, dict=True):
    sheet: Sheet
    piles: Sequence[Spot]
    corners: Sequence[Spot]
    supports: Sequence[Support]

    @cached_property
    def plan(self) -> Plan:
        boxes = (Box(*(each.row[name].si for name in ("x", "y", "l_c", "b_c"))) for each in self.supports)
        outline = Box.around([each.point for each in self.corners])
        return Plan(tuple(each.point for each in self.piles), tuple(boxes), outline, self.sheet["size"].si)

    @cached_property
    def forces(self) -> list[Value]:
        return [pile.row["N_pile"] for pile in self.piles]

    @cached_property
    def loads(self) -> list[Value]:
        """All that acts on the cap, as its searches take it."""
        moments = (each.moment(axis) for axis in "xy" for each in self.supports)
        return [*self.forces, *(each.row["N"] for each in self.supports), *moments]

    def places(self, axis: str) -> list[Value]:
        return [pile.along(axis) for pile in self.piles]

    def length(self, axis: str) -> Value:
        return self.sheet["cap_l" if axis == "x" else "cap_b"]

    def flags(self, row: Sheet, name: str = "counts") -> list[Sought]:
        """Return what a search says of each pile: 1 if a section takes it, and else 0."""
        title = supports.say("counts")
        return [Sought(row.row(pile.row.key), name, "delta_~k,#", title) for pile in self.piles]

    def listed(self, flags: Sequence[Value]) -> str:
        return ranges(number for number, flag in enumerate(flags, 1) if flag.si) or "–"

    def rows_of(self, row: Sheet, shown: int) -> list[Sheet]:
        """Return a row of a section for each support. The note works one of them, and tabulates the rest."""
        return [
            row.row(f"v{each.row.key}", shown=index == shown, label=each.row.key)
            for index, each in enumerate(self.supports)
        ]

    def tabulate(self, row: Sheet, caption: Text, lines: Sequence[Sequence[Value]]) -> None:
        """Tabulate the supports that have a part in a section. Each line ends in that part."""
        rows: list[list[CellLike]] = [
            [support.row.key, support.name if support.name != support.row.key else None, *line]
            for support, line in zip(self.supports, lines, strict=True)
            if line[-1].si
        ]
        if rows:
            row.table(caption, [supports.say("number"), supports.say("name"), *[None] * len(lines[0])], rows)


@supports.step("P", "kN", STATICS)
def of_piles(counts: Ratio, N_pile: Force) -> Expr:
    return total(counts * N_pile)


@supports.step("V", "kN", STATICS)
def of_supports(part: Force) -> Expr:
    return total(part)


def at(step: Step, subscript: str) -> Step:
    """Return a step with the symbol of one section."""
    return replace(step, spelling=subscripted(step.spelling, subscript))


def on_arrays(step: Step, **operands: Any) -> Array:
    return with_series(step.formula, operands)


def worst(scores: Array) -> Array:
    """Return the line with the highest score in each column: the first, of those that differ only by rounding."""
    scale = np.abs(scores).max(axis=0) + 1e-6
    return np.asarray(np.round(scores / scale, 9).argmax(axis=0))


def pick(table: Array, influence: Array, loads: Array) -> Array:
    """Return the line of the table whose section the loads use most, by their `influence` on each."""
    return np.asarray(table[worst(influence @ loads)].T)
