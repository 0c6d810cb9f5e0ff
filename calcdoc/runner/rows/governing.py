"""One calculation that shows each check in its worst row of loads, and a table of all joints.

The first row that is worked keeps the plain names. What differs in the second is named `name@2`, and so on.
"""

import math
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import msgspec
from msgspec import structs

from calcdoc.engine.limit_states import merged
from calcdoc.mechanics import result_names
from calcdoc.reading.tables.account import some
from calcdoc.reading.tables.loads import LoadRow
from calcdoc.trace import record
from calcdoc.trace.graph import dependents, reachable
from calcdoc.trace.record import AnyEntry, Calculation, Check, Choice, Column, Section, Table, Value, Worked
from calcdoc.wording import Amount, CalcdocError, Problem, Text, joined, say
from calcdoc.wording.text import unlinked

from .batch import Batch, RowResult, RunWithLoads, run_row


def mentioned(data: Any) -> Iterator[str]:
    """Yield the references of the values that a part of the trace mentions."""
    waiting = [msgspec.to_builtins(data)]
    while waiting:
        if isinstance(item := waiting.pop(), dict):
            yield from (each for key, each in item.items() if key == "ref" and isinstance(each, str))
            waiting += item.values()
        elif isinstance(item, list | tuple):
            waiting += item


def _renamed(calculation: Calculation, names: Mapping[str, str]) -> Calculation:
    def visit(item: Any) -> Any:
        if isinstance(item, dict):
            return {key: names.get(each, each) if key == "ref" else visit(each) for key, each in item.items()}
        return [visit(each) for each in item] if isinstance(item, list | tuple) else item

    return msgspec.convert(visit(msgspec.to_builtins(calculation)), Calculation)


def _sections(entries: Sequence[AnyEntry]) -> list[list[AnyEntry]]:
    sections: list[list[AnyEntry]] = [[]]
    for entry in entries:
        if isinstance(entry, Section) and entry.level == 1:
            sections.append([])
        sections[-1].append(entry)
    return sections


def _words(text: Text) -> tuple[object, ...]:
    """A message without its numbers."""
    return tuple(piece for piece in text if not isinstance(piece, Amount))


def _message(entry: AnyEntry) -> tuple[object, ...] | None:
    if isinstance(entry, record.Caution):
        return _words(entry.text)
    return _words((*entry.subject, *entry.reason)) if isinstance(entry, record.NotChecked) else None


def _rows_to_work(batch: Batch) -> list[tuple[RowResult, list[str]]]:
    """Each with the checks that it governs: service rows first, and no row for a check that another ties in."""
    governed = Counter(id(result) for result in batch.governing.values())
    rows: dict[int, tuple[RowResult, list[str]]] = {}
    for name, worst in sorted(batch.governing.items(), key=lambda each: -governed[id(each[1])]):
        severity = worst.severity(dict(worst.checks)[name])
        tied = (
            result
            for result, _ in rows.values()
            if name in dict(result.checks) and result.severity(dict(result.checks)[name]) == severity
        )
        chosen = worst if batch.checks[name].chosen_for else next(tied, worst)
        rows.setdefault(id(chosen), (chosen, []))[1].append(name)
    return sorted(
        rows.values(), key=lambda each: (not each[0].is_service, min(dict(each[0].checks)[n] for n in each[1]))
    )


@dataclass
class GoverningCases:
    """Builds that calculation. `suffixes` gives, for each check, the ending of the names in its worst row."""

    batch: Batch
    run: RunWithLoads
    values: dict[str, Value] = field(default_factory=dict)
    choices: dict[str, Choice] = field(default_factory=dict)
    references: dict[str, str] = field(default_factory=dict)
    entries: list[AnyEntry] = field(default_factory=list)
    said: set[object] = field(default_factory=set)
    printed: set[str] = field(default_factory=set)
    changing: set[str] = field(default_factory=set)
    suffixes: dict[str, str] = field(default_factory=dict)

    def calculation(self) -> Calculation:
        batch, reactions = self.batch, self.batch.reactions
        ordered = _rows_to_work(batch)
        counts = {"rows": len(batch.results), "joints": len(batch.by_joint)}
        self.entries.append(record.Paragraph(say("reactions.intro", **counts)))
        self.entries += [record.Paragraph(say("reactions.split"))] if reactions.service else []
        runs = [self._work(number, r.row, r.is_service, names) for number, (r, names) in enumerate(ordered, 1)]
        self._add_bar_plan({name: run for run, (_, names) in zip(runs, ordered, strict=True) for name in names})
        for number, row in enumerate(reactions.shown, len(runs) + 1):
            self._work(number, row, any(row is each for each in reactions.service), None)
        self._add_joints()
        inputs = [
            name
            for name in runs[0].inputs
            if name not in (*reactions.names, *result_names.LOADS)
            and (name != "n" or not reactions.service or reactions.half_checked)
        ]
        return structs.replace(
            runs[0],
            values=tuple(self.values.values()),
            entries=tuple(self.entries),
            inputs=tuple(inputs),
            choices=tuple(self.choices.values()),
            references=self.references,
            declared_states=self._states(),
            basis=(*runs[0].basis, *reactions.basis()),
        )

    def _work(self, number: int, row: LoadRow, is_service: bool, checks: list[str] | None) -> Calculation:
        """With no `checks` the row is shown whole, and decides nothing."""
        reactions, suffix = self.batch.reactions, f"@{number}" * (number > 1)
        own = run_row(reactions, self.run, row, is_service)
        of_loads = dependents(own, (f"{own.id}.{name}" for name in reactions.names))
        for value in own.values:
            if value.computed is not None and value.working and not of_loads.isdisjoint(value.working.refs()):
                raise CalcdocError(Problem(value.place or reactions.place, say("reactions.adopted", name=value.name)))
        differing = [
            v.ref
            for v in own.values
            if (was := self.values.get(v.ref)) is None or (was.si, was.working) != (v.si, v.working)
        ]
        names = {ref: ref + suffix for ref in dependents(own, [*of_loads, *differing])}
        own, of_loads = _renamed(own, names), {names[ref] for ref in of_loads}
        self.values |= {value.ref: value for value in own.values if value.ref not in self.values}
        self.choices |= {choice.name: choice for choice in own.choices}
        self.references |= own.references
        self.changing |= of_loads
        self.suffixes |= dict.fromkeys(checks or (), suffix)
        self._add_loads(own, row, suffix, checks)
        needed = _upstream(own, checks or ())
        elsewhere = _upstream(own, [check.name for check in own.checks]) - needed
        for section in _sections(own.entries):
            kept = [each for entry in section if (each := self._kept(entry, row, checks, needed, elsewhere))]
            if any(isinstance(entry, Worked | Check | Table) for entry in kept) or not isinstance(section[0], Section):
                kept = _without_empty_headings(kept)
                self.said.update(map(_identity, kept))
                self.printed.update(mentioned([entry for entry in kept if isinstance(entry, Worked | Table)]))
            else:
                kept = _decisions(kept)
            self.entries += kept
        return own

    def _add_loads(self, own: Calculation, row: LoadRow, suffix: str, checks: list[str] | None) -> None:
        titles = [check.title for check in own.checks if check.name in (checks or ())]
        numbers = [self.values[f"{own.id}.{name}{suffix}"] for name in self.batch.reactions.names]
        where = {"joint": row.joint, "case": row.full_case}
        self.entries += [
            Section(say("reactions.row", **where), 0),
            record.Paragraph(
                say("reactions.governs", checks=joined(titles, "; ")) if checks else say("reactions.on_request")
            ),
            Table(
                say("reactions.row_caption", **where),
                tuple(Column((v.symbol,), v.unit) for v in numbers),
                (tuple(v.amount for v in numbers),),
            ),
            Section(say("reactions.loads")),
            *(Worked(f"{own.id}.{name}{suffix}") for name in result_names.LOADS),
        ]

    def _kept(
        self, entry: AnyEntry, row: LoadRow, checks: list[str] | None, needed: set[str], elsewhere: set[str]
    ) -> AnyEntry | None:
        """`needed` is what the row's checks come from, and `elsewhere` what only the other checks do."""
        if isinstance(entry, Check):
            if checks is None:
                return record.Condition(
                    entry.working,
                    entry.passed,
                    (*entry.title, ": ", *say("note.pass" if entry.passed else "note.fail")),
                )
            return structs.replace(entry, joint=row.joint, case=row.full_case) if entry.name in checks else None
        if _message(entry):
            return None
        if checks is None or isinstance(entry, Section) or (isinstance(entry, record.Condition) and not entry.outcome):
            return entry
        refs = set(mentioned(entry)) & self.values.keys()
        of_loads = refs & self.changing
        if isinstance(entry, record.Figure):
            # The bars of a row that does not govern them are not the design.
            results = {ref for ref in of_loads if self.values[ref].origin == "step"}
            is_wanted = (not results or bool(results & needed)) and not any(".bar_" in ref for ref in results - needed)
        elif isinstance(entry, record.Paragraph):
            is_wanted = of_loads <= needed
        elif isinstance(entry, Table):
            is_wanted = any(self.values[ref].origin == "step" for ref in refs & needed - self.printed)
        elif isinstance(entry, record.Condition) and not of_loads:
            awaited = (ref for ref in refs & elsewhere - self.printed if self.values[ref].origin == "step")
            is_wanted = bool(refs & needed) and not any(awaited)
        else:
            is_wanted = bool((of_loads or refs) & needed)
        if is_wanted and _identity(entry) not in self.said:
            return entry
        return structs.replace(entry, outcome=()) if isinstance(entry, record.Condition) else None

    def _add_bar_plan(self, governing: Mapping[str, Calculation]) -> None:
        """Where one row governs both directions, the plan already stands among its lines."""
        from calcdoc.mechanics.concrete.cap.figure import bars_of_both  # loads SymPy, which own formulas do without

        along_x, along_y = (governing.get(f"steel_{mark}") for mark in result_names.BAR_MARKS)
        if along_x and along_y and along_x is not along_y and (plan := bars_of_both(along_x, along_y)):
            self.entries += [Section(say("reactions.bars"), 0), plan]

    def _add_joints(self) -> None:
        batch, rows = self.batch, []
        for joint, (result, index) in batch.by_joint.items():
            used, settlement = result.outcome.utilisations[index], batch.settlements.get(joint)
            rows.append(
                (
                    (joint,),
                    (result.row.full_case,),
                    result.outcome.like.checks[index].title,
                    () if used is None else Amount(math.ceil(used * 1000 - 1e-6) / 1000),
                    *([() if settlement is None else Amount(round(settlement, 4), "cm")] if batch.settlements else []),
                    say("note.pass" if result.outcome.passed[index] else "note.fail"),
                )
            )
        keys = ("joint", "case", "check", "utilisation", *["settlement"] * bool(batch.settlements), "verdict")
        columns = tuple(Column(say(f"reactions.heading.{key}"), "cm" * (key == "settlement")) for key in keys)
        self.entries += [
            Section(say("reactions.all_joints"), 0),
            Table(say("reactions.joints_caption", id=batch.id), columns, tuple(rows)),
        ]
        self.entries += [record.Paragraph(say("reactions.unrated"))] if batch.unrated else []
        self.entries += self._messages()
        if lacking := [each.row.joint for each in batch.results if each.is_service and each.serves == "any"]:
            self.entries.append(
                record.NotChecked(say("reactions.other_half", names=some(lacking)), say("reactions.no_such_cases"))
            )

    def _states(self) -> tuple[record.StateOutcome, ...]:
        by_course = (course.declared_states for course in self.batch.courses)
        return tuple(merged(outcomes, self.entries) for outcomes in zip(*by_course, strict=True))

    def _messages(self) -> list[AnyEntry]:
        """Each warning and omission once, whichever course of the calculation gave it."""
        found: dict[object, AnyEntry] = {}
        firsts = {id(each.outcome.like): each for each in reversed(self.batch.results)}
        runs = [(each.outcome.like, each.row) for each in firsts.values()]
        # Someone will design the tie beams for the moment that is quoted, so it must be the largest.
        worst = max(self.batch.results, key=lambda each: each.watched(result_names.HANDED_ON) or 0.0)
        if worst.watched(result_names.HANDED_ON):
            runs.append((run_row(self.batch.reactions, self.run, worst.row, worst.is_service), worst.row))
        for calculation, row in runs:
            for entry in calculation.entries:
                if message := _message(entry):
                    found[message] = _unlinked(entry, row)
        return list(found.values())


def _upstream(own: Calculation, checks: Collection[str]) -> set[str]:
    values = {value.ref: value for value in own.values}
    starts = (ref for check in own.checks if check.name in checks for ref in check.working.refs())
    return set(reachable(starts, lambda ref: values[ref].sources() if ref in values else ()))


def _identity(entry: AnyEntry) -> object:
    return entry.caption if isinstance(entry, record.Figure) else msgspec.json.encode(entry)


def _without_empty_headings(entries: list[AnyEntry]) -> list[AnyEntry]:
    """A lower heading goes, with its words, if none of its lines is kept."""
    groups: list[list[AnyEntry]] = [[]]
    for entry in entries:
        if isinstance(entry, Section) and entry.level > 1:
            groups.append([])
        groups[-1].append(entry)
    kept = groups[0]
    for group in groups[1:]:
        kept += group if any(isinstance(entry, Worked | Check) for entry in group) else _decisions(group)
    return kept


def _decisions(entries: list[AnyEntry]) -> list[AnyEntry]:
    """What is not printed still decided the row's course."""
    return [structs.replace(entry, outcome=()) for entry in entries if isinstance(entry, record.Condition)]


def _unlinked(entry: AnyEntry, row: LoadRow) -> AnyEntry:
    """Its numbers are those of a row that may not be in the note, so it names the row."""
    name = "text" if isinstance(entry, record.Caution) else "reason"
    text = unlinked(getattr(entry, name))
    has_numbers = len(_words(text)) < len(text)
    return structs.replace(
        entry, **{name: text + say("reactions.in_row", joint=row.joint, case=row.full_case) * has_numbers}
    )
