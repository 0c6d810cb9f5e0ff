"""The entries of several rows of loads, merged into the sections that the method has under one row."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import msgspec
from msgspec import structs

from calcdoc.engine import Foundation
from calcdoc.reading.tables.loads import LoadRow
from calcdoc.trace import record
from calcdoc.trace.graph import reachable, weights
from calcdoc.trace.record import (
    AnyEntry,
    Calculation,
    Check,
    Condition,
    Figure,
    LoadCase,
    Section,
    Table,
    Value,
    Worked,
)
from calcdoc.trace.refs import Ref
from calcdoc.wording import Amount, Text

from .references import mentioned
from .rows import in_row

SectionKey = tuple[object, ...]
Message = record.Caution | record.NotChecked
_APART = Section | Message
_FIXED = ("constant", "table")


def without_numbers(text: Text) -> tuple[object, ...]:
    return tuple(piece for piece in text if not isinstance(piece, Amount))


def messages_of(run: Calculation) -> list[Message]:
    return [entry for entry in run.entries if isinstance(entry, Message)]


def message_of(entry: Message) -> tuple[object, ...]:
    """Return what a warning or an omission says, whatever its numbers."""
    return without_numbers(entry.text if isinstance(entry, record.Caution) else (*entry.subject, *entry.reason))


@dataclass
class WorkedRow:
    """The run of one row, and the checks that it governs. Its own values have the case `number`.

    All its values are `named` as they were in the run, with no case.
    """

    run: Calculation
    named: Mapping[str, Value]
    load: LoadCase
    number: int
    checks: Collection[str]
    row: LoadRow
    foundation: Foundation

    @cached_property
    def _values(self) -> dict[str, Value]:
        return {value.ref: value for value in self.run.values}

    @cached_property
    def needed(self) -> set[str]:
        """The values that its checks come from, and what is stated of the bars that it governs."""
        values = self._values
        starts, decisive, stated = list[str](), list[str](), set[str]()
        for entry in self.run.entries:
            if isinstance(entry, Condition) and entry.outcome:
                decisive = entry.working.refs()
            elif isinstance(entry, Check) and entry.name in self.checks:
                # A check of mere constants, such as the width of no crack, rests on the decision before it.
                is_settled = all(ref in values and values[ref].origin in _FIXED for ref in entry.working.refs())
                starts += entry.working.refs() + (decisive if is_settled else [])
                stated.update(self._stated_with(entry))
        starts += [self.named[name].ref for name in stated & self.named.keys()]
        return set(reachable(starts, lambda ref: values[ref].sources() if ref in values else ()))

    @cached_property
    def _weights(self) -> dict[str, float]:
        governed = (check for check in self.run.checks if check.name in self.checks)
        return weights(governed, self._values)

    def weight_of(self, refs: Iterable[str]) -> float:
        """Return how much the checks govern that it has and that rest on those values."""
        return max((self._weights.get(ref, 0) for ref in refs), default=0)

    @property
    def weight(self) -> float:
        return self.weight_of(self._weights)

    def bends_by(self, refs: Collection[str]) -> bool:
        """Return whether those values hold the moment that some of the bars are designed for, or a term of it."""
        names = {bars.moment.name for bars in self.foundation.bars if bars.moment and bars.check.name in self.checks}
        if not (names and refs):
            return False
        return any(
            ref in refs and self._values[ref].unit == moment.unit and self._values[ref].si > 0
            for moment in self.run.values
            if moment.address.name in names
            for ref in (moment.ref, *moment.sources())
        )

    def _stated_with(self, check: Check) -> list[str]:
        beside = [results for rule, results in self.foundation.batching.stated.items() if rule.name == check.name]
        beside += [bars.stated for bars in self.foundation.bars if bars.area and bars.area.name == check.chosen_for]
        return [result.name for results in beside for result in results]

    @cached_property
    def sections(self) -> dict[SectionKey, list[AnyEntry]]:
        """Its entries under each heading, by a key that the same heading has in every row."""
        found: dict[SectionKey, list[AnyEntry]] = {(): []}
        key: SectionKey = ()
        above: SectionKey = ()
        seen = Counter[SectionKey]()
        for entry in self.run.entries:
            if isinstance(entry, Section):
                path = (*above, entry.id) if entry.level > 1 else (entry.id,)
                seen[path] += 1
                key = (*path, seen[path])
                above = above if entry.level > 1 else key
            found.setdefault(key, []).append(entry)
        return found

    @cached_property
    def checks_in(self) -> dict[SectionKey, list[int]]:
        """The places, in each section, of the checks that it governs."""
        return {
            key: [i for i, each in enumerate(entries) if isinstance(each, Check) and each.name in self.checks]
            for key, entries in self.sections.items()
        }


@dataclass
class ByCheck:
    """Writes each section once, and in it each check's lines from the row that governs the check.

    `varying` holds the addresses, in every case, of the values that differ from row to row, be it only by a branch.
    `printed` are the values that the note has shown so far.
    """

    rows: Sequence[WorkedRow]
    values: dict[str, Value]
    varying: set[str]
    printed: set[str]
    said: set[object] = field(default_factory=set)

    def entries(self) -> list[AnyEntry]:
        written: list[AnyEntry] = []
        waiting: list[Section] = []
        for key in self._keys():
            rows = sorted((row for row in self.rows if key in row.sections), key=lambda row: self._turn(row, key))
            if isinstance(heading := next(iter(rows[0].sections[key]), None), Section):
                waiting = [*(each for each in waiting if each.level < heading.level), heading]
            is_sole = not any(row.checks_in[key] for row in rows[1:])
            figures = self._figures(rows, key)
            kept = [each for row in rows for each in self._of_row(row, key, row is rows[0], is_sole, figures)]
            if not key or any(isinstance(entry, Worked | Check | Table) for entry in kept):
                written, waiting = [*written, *waiting, *kept], []
            else:
                written += [structs.replace(entry, outcome=()) for entry in kept if isinstance(entry, Condition)]
        return written

    def _keys(self) -> list[SectionKey]:
        """Return the sections of all rows. One that only some rows have follows the one that it follows there."""
        keys: list[SectionKey] = []
        for row in self.rows:
            place = 0
            for key in row.sections:
                if key not in keys:
                    keys.insert(place, key)
                place = keys.index(key) + 1
        return keys

    def _turn(self, row: WorkedRow, key: SectionKey) -> tuple[object, ...]:
        """Return a row's place in a section. The first has its lines worked, so it is the one that governs."""
        checks = (each for each in row.sections[key] if isinstance(each, Check) and each.name in row.checks)
        own = max((check.weight for check in checks), default=0)
        worked = [each.ref for each in row.sections[key] if isinstance(each, Worked) and each.ref in row.needed]
        later = row.weight_of(ref for ref in worked if self.values[ref].load)
        return -own, -later, min(row.checks_in[key], default=len(row.run.entries)), not worked

    def _figures(self, rows: Sequence[WorkedRow], key: SectionKey) -> dict[int, Figure]:
        """Return the section's figures that are shown, by their `id`s.

        Each is of the row in which its values govern most. A diagram is shown for each row that it gives bars in.
        """
        alike: dict[Text, list[tuple[WorkedRow, Figure, set[str]]]] = {}
        for row in rows:
            for figure in (each for each in row.sections[key] if isinstance(each, Figure)):
                loaded = {ref for ref in mentioned(figure) if ref in self.values and self.values[ref].load}
                alike.setdefault(figure.caption, []).append((row, figure, loaded))
        shown = {}
        for caption, drawn in alike.items():
            fit = [each for each in drawn if self._may_draw(each[0], each[2], each[0] is rows[0])]
            if not fit or caption in self.said:
                continue
            self.said.add(caption)
            differ = any(figure != drawn[0][1] for _, figure, _ in drawn)
            bent = [each for each in fit if each[0].bends_by(each[2])]
            for row, figure, loaded in bent or [max(fit, key=lambda each: each[0].weight_of(each[2]))]:
                shown[id(figure)] = (
                    structs.replace(figure, caption=caption + in_row(row.row)) if loaded or differ else figure
                )
        return shown

    def _may_draw(self, row: WorkedRow, loaded: set[str], leads: bool) -> bool:
        # The bars of a row that does not govern them are not the design.
        results = {ref for ref in loaded if self.values[ref].origin == "step"}
        of_bars = {result.name for bars in row.foundation.bars for result in bars.chosen}
        is_designed = not any(Ref.parse(ref).name in of_bars for ref in results - row.needed)
        return is_designed and (bool(results & row.needed) if results else leads or bool(loaded))

    def _of_row(
        self, row: WorkedRow, key: SectionKey, leads: bool, is_sole: bool, figures: dict[int, Figure]
    ) -> Iterator[AnyEntry]:
        governs_all = is_sole and bool(row.checks_in[key])
        for entry in row.sections[key]:
            if isinstance(entry, Condition) and not entry.outcome:
                yield from [entry] if self._is_new(entry) else ()
            elif isinstance(entry, Figure):
                yield from [figures[id(entry)]] if id(entry) in figures else ()
            elif isinstance(entry, Check):
                if entry.name in row.checks:
                    yield structs.replace(entry, joint=row.load.joint, case=row.load.case)
            elif not isinstance(entry, _APART):
                refs = {ref for ref in mentioned(entry) if ref in self.values}
                if self._is_wanted(entry, refs, row, leads, governs_all):
                    if self._is_new(entry):
                        self.printed |= refs if isinstance(entry, Worked | Table) else set()
                        yield self._with_row_named(entry, refs, row.row)
                elif isinstance(entry, Condition) and self._is_new(silent := structs.replace(entry, outcome=())):
                    yield silent  # it still decided the row's path, which the workbook must follow

    def _is_new(self, entry: AnyEntry) -> bool:
        identity = msgspec.json.encode(entry)
        is_new = identity not in self.said
        self.said.add(identity)
        return is_new

    def _is_wanted(self, entry: AnyEntry, refs: set[str], row: WorkedRow, leads: bool, governs_all: bool) -> bool:
        of_loads = {ref for ref in refs if self.values[ref].load}
        varying = refs & self.varying
        if not varying:
            return leads or (bool(refs) and refs <= row.needed and not isinstance(entry, Table))
        if isinstance(entry, Table):
            return any(self.values[ref].origin in ("step", "given") for ref in varying & row.needed - self.printed)
        if isinstance(entry, record.Paragraph) and of_loads:
            return of_loads <= row.needed
        return bool((of_loads or varying) & row.needed) or (governs_all and not of_loads)

    def _with_row_named(self, entry: AnyEntry, refs: set[str], row: LoadRow) -> AnyEntry:
        if isinstance(entry, Table) and any(self.values[ref].load for ref in refs):
            return structs.replace(entry, caption=entry.caption + in_row(row))
        return entry
