"""A method: declared inputs, and a function that calls steps in the order of the note."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace

from msgspec import Struct

from calcdoc.records import Record
from calcdoc.trace.record import Calculation
from calcdoc.wording import CalcdocError, Text, locate_errors, say

from .fields import Field, Given, TableField
from .foundation import Foundation, Named, Piles, SinglePile
from .inputs import enter
from .ledger import Context
from .limit_states import LimitState
from .pile_limit import PileLimit
from .sheet import Sheet
from .steps import Wording


class Part(Struct, frozen=True):
    """A part of a method that can run alone: the limit states that it checks, and the inputs that it spares."""

    name: str
    title: Wording
    states: frozenset[str]
    spares: frozenset[str] = frozenset()


class Method(Record, frozen=True):
    """A method of calculation. `limit_states` are all those of its subject, even ones that it cannot check.

    It may be of a `foundation` or of a single `pile`, whose main `sizes` the note's summary gives. An `objective` is a
    formula for sizing to make least. Of its `parts` it runs the `chosen`, or else all.
    """

    name: str
    title: Wording
    fields: Sequence[Field]
    calculate: Callable[[Sheet], None]
    uses_ground: bool = False
    limit_states: Sequence[LimitState] = ()
    foundation: Foundation | None = None
    pile: SinglePile | None = None
    sizes: Sequence[Named] = ()
    objective: str = ""
    parts: Sequence[Part] = ()
    chosen: frozenset[str] = frozenset()

    def __post_init__(self) -> None:
        if self.foundation:
            self.foundation.verify(self.fields)

    @property
    def takes_reactions(self) -> bool:
        return bool(self.foundation and self.foundation.supports)

    @property
    def support_table(self) -> TableField | None:
        return self.foundation.table if self.foundation else None

    @property
    def cap_piles(self) -> Piles | None:
        return self.foundation.piles if self.foundation else None

    @property
    def gives_capacity(self) -> bool:
        return bool(self.pile and self.pile.capacity)

    @property
    def tests_pile(self) -> bool:
        return bool(self.pile and self.pile.is_tested)

    @property
    def pile_limit(self) -> PileLimit | None:
        return self.pile.limit if self.pile else None

    def only(self, names: Collection[str]) -> "Method":
        """Return the method with just those parts. What is built is drawn only if all of it was checked."""
        chosen = [part for part in self.parts if part.name in names]
        fields = [
            replace(field, optional=True) if all(field.name in part.spares for part in chosen) else field
            for field in self.fields
        ]
        foundation = self.foundation
        if foundation and len(chosen) < len(self.parts):
            foundation = replace(foundation, construct=None)
        return replace(self, fields=fields, chosen=frozenset(names), foundation=foundation)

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
        for state in self.limit_states:
            owners = [part for part in self.parts if state.name in part.states]
            if owners and not sheet.has_part(*(part.name for part in owners)):
                sheet.excuse(say("engine.other_part", part=owners[0].title()), state, status="not_checked")
        return sheet
