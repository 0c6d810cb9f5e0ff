"""The entries of several rows of loads, merged into the sections that the method has under one row."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import msgspec
from msgspec import structs

from calcdoc.engine import Foundation
from calcdoc.reading.tables.loads import LoadRow
from calcdoc.trace import record
from calcdoc.trace.graph import reachable
from calcdoc.trace.record import AnyEntry, Calculation, Check, Condition, LoadCase, Section, Table, Value, Worked
from calcdoc.trace.refs import Ref
from calcdoc.wording import Amount, Text

from .rows import in_row

SectionKey = tuple[object, ...]
_FIXED = ("constant", "table")


def mentioned(data: Any) -> Iterator[str]:
    """Yield the references of the values that a part of the trace mentions."""
    waiting = [msgspec.to_builtins(data)]
    while waiting:
        if isinstance(item := waiting.pop(), dict):
            yield from (each for key, each in item.items() if key == "ref" and isinstance(each, str))
            waiting += item.values()
        elif isinstance(item, list | tuple):
            waiting += item


def without_numbers(text: Text) -> tuple[object, ...]:
    return tuple(piece for piece in text if not isinstance(piece, Amount))


def message_of(entry: AnyEntry) -> tuple[object, ...] | None:
    if isinstance(entry, record.Caution):
        return without_numbers(entry.text)
    return without_numbers((*entry.subject, *entry.reason)) if isinstance(entry, record.NotChecked) else None


@dataclass
class WorkedRow:
    """The run of one row, and the checks that it governs. Its own values have the case `number`."""

    run: Calculation
    load: LoadCase
    number: int
    checks: Collection[str]
    row: LoadRow
    foundation: Foundation

    @cached_property
    def needed(self) -> set[str]:
        """The values that its checks come from, and what is stated of the bars that it governs."""
        values = {value.ref: value for value in self.run.values}
        starts, decisive, stated = list[str](), list[str](), set[str]()
        for entry in self.run.entries:
            if isinstance(entry, Condition) and entry.outcome:
                decisive = entry.working.refs()
            elif isinstance(entry, Check) and entry.name in self.checks:
                # A check of mere constants, such as the width of no crack, rests on the decision before it.
                is_settled = all(ref in values and values[ref].origin in _FIXED for ref in entry.working.refs())
                starts += entry.working.refs() + (decisive if is_settled else [])
                stated.update(self._stated_with(entry))
        starts += [value.ref for value in self.run.values if value.address.in_case(1).local in stated]
        return set(reachable(starts, lambda ref: values[ref].sources() if ref in values else ()))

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

    def checks_in(self, key: SectionKey) -> list[int]:
        return [i for i, each in enumerate(self.sections[key]) if isinstance(each, Check) and each.name in self.checks]


@dataclass
class ByCheck:
    """Writes each section once, and in it each check's lines from the row that governs the check.

    `varying` holds the plain addresses of the values that differ from row to row, be it only by a branch.
    """

    rows: Sequence[WorkedRow]
    values: dict[str, Value]
    varying: set[Ref]
    said: set[object] = field(default_factory=set)
    printed: set[str] = field(default_factory=set)

    def entries(self) -> list[AnyEntry]:
        written: list[AnyEntry] = []
        waiting: list[Section] = []
        for key in self._keys():
            rows = sorted(
                (row for row in self.rows if key in row.sections),
                key=lambda row: (min(row.checks_in(key), default=len(row.run.entries)), not self._has_work(row, key)),
            )
            if isinstance(heading := next(iter(rows[0].sections[key]), None), Section):
                waiting = [*(each for each in waiting if each.level < heading.level), heading]
            is_sole = not any(row.checks_in(key) for row in rows[1:])
            kept = [each for row in rows for each in self._of_row(row, key, row is rows[0], is_sole)]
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

    def _has_work(self, row: WorkedRow, key: SectionKey) -> bool:
        return any(isinstance(each, Worked) and each.ref in row.needed for each in row.sections[key])

    def _of_row(self, row: WorkedRow, key: SectionKey, leads: bool, is_sole: bool) -> Iterator[AnyEntry]:
        for entry in row.sections[key]:
            if isinstance(entry, Section | record.Caution | record.NotChecked):
                continue
            if isinstance(entry, Check):
                if entry.name in row.checks:
                    yield structs.replace(entry, joint=row.load.joint, case=row.load.case)
                continue
            is_silent = isinstance(entry, Condition) and not entry.outcome
            refs = set() if is_silent else set(mentioned(entry)) & self.values.keys()
            if not is_silent and self._is_wanted(entry, refs, row, leads, is_sole and bool(row.checks_in(key))):
                if self._is_new(entry):
                    self.printed |= refs if isinstance(entry, Worked | Table) else set()
                    yield self._with_row_named(entry, refs, row.row)
            elif isinstance(entry, Condition) and self._is_new(silent := structs.replace(entry, outcome=())):
                yield silent  # it still decided the row's path, which the workbook must follow

    def _is_new(self, entry: AnyEntry) -> bool:
        identity = entry.caption if isinstance(entry, record.Figure) else msgspec.json.encode(entry)
        is_new = identity not in self.said
        self.said.add(identity)
        return is_new

    def _is_wanted(self, entry: AnyEntry, refs: set[str], row: WorkedRow, leads: bool, governs_all: bool) -> bool:
        of_loads = {ref for ref in refs if self.values[ref].load}
        varying = {ref for ref in refs if Ref.parse(ref).in_case(1) in self.varying}
        if not varying:
            return leads or (bool(refs) and refs <= row.needed and not isinstance(entry, Table | record.Figure))
        if isinstance(entry, record.Figure):
            # The bars of a row that does not govern them are not the design.
            results = {ref for ref in of_loads if self.values[ref].origin == "step"}
            of_bars = {result.name for bars in row.foundation.bars for result in bars.chosen}
            is_designed = not any(Ref.parse(ref).name in of_bars for ref in results - row.needed)
            return is_designed and (bool(results & row.needed) if results else leads)
        if isinstance(entry, Table):
            return any(self.values[ref].origin == "step" for ref in varying & row.needed - self.printed)
        if isinstance(entry, record.Paragraph) and of_loads:
            return of_loads <= row.needed
        return bool((of_loads or varying) & row.needed) or (governs_all and not of_loads)

    def _with_row_named(self, entry: AnyEntry, refs: set[str], row: LoadRow) -> AnyEntry:
        if isinstance(entry, Table | record.Figure) and any(self.values[ref].load for ref in refs):
            return structs.replace(entry, caption=entry.caption + in_row(row))
        return entry
