"""A method: declared inputs, and a function that calls steps in the order of the note."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from msgspec import Struct

from calcdoc.trace.figures import Point
from calcdoc.trace.record import Calculation, Value
from calcdoc.wording import CalcdocError, Text, locate_errors, say

from .fields import Field, Given
from .inputs import enter
from .ledger import Context
from .limit_states import LimitState
from .sheet import Sheet
from .steps import Wording


class Footprint(Struct, frozen=True):
    """A foundation in plan, about its column. `spacing` is the least distance allowed between the piles' centres.

    One that carries several `columns` lies about the first of them.
    """

    outline: Sequence[Point]
    piles: Sequence[Point] = ()
    spacing: float = 0
    columns: Sequence[Point] = ()

    def turned(self, angle: float) -> "Footprint":
        cos, sin = math.cos(angle), math.sin(angle)
        outline, piles, columns = (
            [(x * cos - y * sin, x * sin + y * cos) for x, y in each]
            for each in (self.outline, self.piles, self.columns)
        )
        return Footprint(outline, piles, self.spacing, columns)


class Part(Struct, frozen=True):
    """A part of a method that can run alone: the limit states that it checks, and the inputs that it spares."""

    name: str
    title: Wording
    states: frozenset[str]
    spares: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Method:
    """A method of calculation. `limit_states` are all those of its subject, even ones that it cannot check.

    From the inputs alone, `volume` works the concrete that sizing makes least, and `footprint` gives the plan.
    From the results, `construct` draws what is built and takes its quantities.
    An `objective` is a formula that sizing makes least instead. Of its `parts` it runs the `chosen`, or else all.
    """

    name: str
    title: Wording
    fields: Sequence[Field]
    calculate: Callable[[Sheet], None]
    uses_ground: bool = False
    volume: Callable[[Sheet], Value] | None = None
    limit_states: Sequence[LimitState] = ()
    subject: Literal["", "footing", "strip", "wall", "cap", "pile"] = ""
    footprint: Callable[[Sheet], Footprint] | None = None
    construct: Callable[[Sheet], None] | None = None
    objective: str = ""
    parts: Sequence[Part] = ()
    chosen: frozenset[str] = frozenset()

    @property
    def takes_reactions(self) -> bool:
        return self.subject in ("footing", "strip", "cap")

    @property
    def has_columns(self) -> bool:
        """Whether it carries a table of columns, whose joints all load it at once."""
        return self.subject == "strip"

    def only(self, names: Collection[str]) -> "Method":
        """Return the method with just those parts. What is built is drawn only if all of it was checked."""
        chosen = [part for part in self.parts if part.name in names]
        fields = [
            replace(field, optional=True) if all(field.name in part.spares for part in chosen) else field
            for field in self.fields
        ]
        construct = self.construct if len(chosen) == len(self.parts) else None
        return replace(self, fields=fields, chosen=frozenset(names), construct=construct)

    def run(self, context: Context, given: Mapping[str, Given], title: Text = ()) -> Calculation:
        return self.work(self.open(context), given).close(self.name, title or self.title())

    def open(self, context: Context) -> Sheet:
        sheet = Sheet.open(replace(context, parts=self.chosen))
        sheet.declare(*self.limit_states)
        return sheet

    def work(self, sheet: Sheet, given: Mapping[str, Given]) -> Sheet:
        try:
            with locate_errors(sheet.context.place):
                enter(sheet, self.fields, given)
                self.calculate(sheet)
        except CalcdocError:
            # A run that went on past a missing property, to find the rest, may fail for that reason alone.
            if not sheet.has_complaints:
                raise
        for state in self.limit_states if self.chosen else ():
            owners = [part for part in self.parts if state.name in part.states]
            if owners and self.chosen.isdisjoint(part.name for part in owners):
                sheet.excuse(say("engine.other_part", part=owners[0].title()), state, status="not_checked")
        return sheet
