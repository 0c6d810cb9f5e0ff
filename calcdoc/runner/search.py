"""The search for the smallest design, from ranges of its inputs, that passes every check."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from heapq import heapify, heappop, heappush
from itertools import product
from typing import TYPE_CHECKING

from calcdoc.engine.fields import ChoiceField, NumberField, Reading
from calcdoc.engine.method import Method
from calcdoc.formula.evaluation import same
from calcdoc.project.sizing import Sizing
from calcdoc.quantities.units import unit
from calcdoc.reading.yaml_tree import fault
from calcdoc.records import Record
from calcdoc.trace.record import AnyEntry, Caution, Column, Paragraph, Section, Table, Value
from calcdoc.wording import Amount, CalcdocError, Symbol, Text, joined, say
from calcdoc.wording.progress import counted, progress
from calcdoc.wording.text import unlinked

from .obstacles import Failure, Obstacle
from .task import Design

if TYPE_CHECKING:
    from .bounds import Bounds


Judge = Callable[[Design, int | None], Failure | None]
_FEW = 12  # designs, which run in full sooner than NumPy is imported


class _MisjudgedError(Exception):
    """A design did better in its own run than another's trace had foretold."""


class _Walk:
    """The designs from the smallest up, each known by its place. With `bounds`, those that must fail are not run.

    `rows` has the row of reactions that each is tried in first: the last that stopped a smaller one.
    """

    def __init__(self, designs: Sequence[Design], judge: Judge, bounds: Bounds | None) -> None:
        self.designs, self.judge, self.bounds = designs, judge, bounds
        self.rows: list[int | None] = []
        self.obstacles: dict[int, Obstacle] = {}
        self.last_refusal: tuple[int, CalcdocError] | None = None

    def first_to_pass(self) -> int | None:
        row = None
        with progress("sizing", len(self.designs)) as advance:
            for index in counted(range(len(self.designs)), advance):
                self.rows.append(row)
                if self._least_excess(index):
                    continue
                if (obstacle := self.obstacle(index)) is None:
                    return index
                row = row if obstacle.row is None else obstacle.row
        return None

    def nearest(self) -> int | None:
        """Return the first of the designs that fail by least, unless all are refused. Run only those that may be it."""
        best = min(((each.excess, index) for index, each in self.obstacles.items()), default=(math.inf, 0))
        waiting = [(self._least_excess(index), index) for index in range(len(self.rows)) if index not in self.obstacles]
        heapify(waiting)
        with progress("sizing") as advance:
            while waiting and waiting[0] < best:
                known, index = heappop(waiting)
                if (least := self._least_excess(index)) > known:
                    heappush(waiting, (least, index))
                elif obstacle := self.obstacle(index):
                    best = min(best, (obstacle.excess, index))
                    advance(1)
        return None if best[0] == math.inf else best[1]

    def obstacle(self, index: int) -> Obstacle | None:
        """Run a design in full, once, and learn from its trace."""
        if index in self.obstacles:
            return self.obstacles[index]
        row, least = self.rows[index], self._least_excess(index)
        try:
            failure = self.judge(self.designs[index], row)
        except CalcdocError as error:
            if self.last_refusal is None or self.last_refusal[0] < index:
                self.last_refusal = index, error
            return self.obstacles.setdefault(index, Obstacle(unlinked(error.problems[0].text)))
        if least and (failure is None or failure.obstacle.excess < least or failure.obstacle.row != row):
            raise _MisjudgedError
        if failure is None:
            return None
        if self.bounds:
            self.bounds.learn(index, failure)
        return self.obstacles.setdefault(index, failure.obstacle)

    def _least_excess(self, index: int) -> float:
        return self.bounds.least_excess(index, self.rows[index]) if self.bounds else 0


class Search(Record, frozen=True):
    """One sizing. `measure` gives a design's objective, and `judge` says how it fails; either may refuse the design.

    `judge` stops if the row that it is told to try first fails, and `worst` looks at all of them.
    Where the method `is_replayed`, the trace of a design that fails rules out others.
    """

    sizing: Sizing
    method: Method
    measure: Callable[[Design], Value]
    judge: Judge
    worst: Callable[[Design], Obstacle | None]
    is_replayed: bool

    def best(self) -> tuple[Design, list[AnyEntry]]:
        """Return the least design that passes, tried from the smallest up, and the note's entries on it."""
        ranked, refusal = self._ranked()
        sizes, designs = [size for size, _ in ranked], [design for _, design in ranked]
        if self.is_replayed and len(designs) > _FEW:
            from .bounds import Bounds

            with suppress(_MisjudgedError):  # then no bound is trusted
                return self._chosen(sizes, _Walk(designs, self.judge, Bounds(designs)), refusal)
        return self._chosen(sizes, _Walk(designs, self.judge, None), refusal)

    def _chosen(
        self, sizes: Sequence[Value], walk: _Walk, refusal: CalcdocError | None
    ) -> tuple[Design, list[AnyEntry]]:
        designs = walk.designs
        if (chosen := walk.first_to_pass()) is not None:
            smaller = [index for index in range(chosen) if not same(sizes[index].si, sizes[chosen].si)]
            stopped = [(sizes[index], designs[index], self._worst(walk, index)) for index in smaller[-1:]]
            return designs[chosen], self._entries(len(designs), (sizes[chosen], designs[chosen]), stopped)
        if (nearest := walk.nearest()) is None:
            raise walk.last_refusal[1] if walk.last_refusal else refusal or fault(self.sizing.place, "sizing.no_checks")
        design, worst = designs[nearest], self._worst(walk, nearest)
        warning = say("sizing.none_passes", count=len(designs), design=self._described(design), obstacle=worst.text)
        return design, [Section(say("sizing.section"), 0, id="sizing"), Caution(warning, self.sizing.place)]

    def _ranked(self) -> tuple[list[tuple[Value, Design]], CalcdocError | None]:
        ranked, refusal = list[tuple[Value, Design]](), None
        with progress("ranking", math.prod(map(len, self.sizing.options.values()))) as advance:
            for options in counted(product(*self.sizing.options.values()), advance):
                design = dict(zip(self.sizing.options, options, strict=True))
                try:
                    ranked.append((self.measure(design), design))
                except CalcdocError as error:
                    refusal = error
        return sorted(ranked, key=lambda each: float(f"{each[0].si:.10g}")), refusal

    def _worst(self, walk: _Walk, index: int) -> Obstacle:
        first = walk.obstacle(index)
        assert first
        try:
            return self.worst(walk.designs[index]) or first
        except CalcdocError:
            return first

    def _shown(self, design: Design) -> Iterator[Text]:
        fields = {each.name: each for each in self.method.fields}
        for name, option in design.items():
            field = fields[name]
            if isinstance(field, NumberField) and field.words and not isinstance(option, Reading):
                field = field.words
            if isinstance(field, NumberField) and isinstance(option, Reading):
                yield (
                    Symbol(field.spelling),
                    "\u00a0=\u00a0",
                    Amount(option.si, unit(field.unit or option.unit).label),
                )
            elif isinstance(field, ChoiceField) and not isinstance(option, Reading):
                yield (*field.title(), ": ", *field.words_for(option.text))

    def _described(self, design: Design) -> Text:
        return joined(self._shown(design), "; ")

    def _entries(
        self, count: int, chosen: tuple[Value, Design], smaller: Sequence[tuple[Value, Design, Obstacle]]
    ) -> list[AnyEntry]:
        size, design = chosen
        objective = (self.sizing.objective.formula,) if self.sizing.objective else size.title
        rows = [(say("sizing.chosen"), self._described(design), Amount(size.si, size.unit), say("sizing.passes"))]
        rows += [
            (say("sizing.smaller"), self._described(each), Amount(own.si, own.unit), why.text)
            for own, each, why in smaller
        ]
        columns = (
            Column(()),
            Column(say("sizing.design")),
            Column(objective, size.unit),
            Column(say("note.heading.verdict")),
        )
        entries: list[AnyEntry] = [
            Section(say("sizing.section"), 0, id="sizing"),
            Paragraph(say("sizing.intro", count=count)),
        ]
        entries.append(Table(say("sizing.section"), columns, tuple(rows)))
        return entries if smaller else [*entries, Paragraph(say("sizing.smallest"))]
