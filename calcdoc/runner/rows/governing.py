"""One calculation that shows each check in its worst row of loads, and a table of all joints.

The first row that is worked keeps the plain names. What differs in the second is named `name@2`, and so on.
"""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import msgspec
from msgspec import structs

from calcdoc.engine.limit_states import merged
from calcdoc.engine.setting import Setting
from calcdoc.engine.tables import verdict_cell
from calcdoc.mechanics import result_names, states
from calcdoc.reading.tables.loads import LoadRow
from calcdoc.trace import record
from calcdoc.trace.graph import dependents
from calcdoc.trace.record import AnyEntry, Calculation, Check, Choice, Column, LoadCase, Section, Table, Value, Worked
from calcdoc.wording import Amount, CalcdocError, Problem, Symbol, Text, say
from calcdoc.wording.lists import short_list
from calcdoc.wording.text import unlinked

from .batch import Batch, RunWithLoads, run_row
from .by_check import ByCheck, WorkedRow, message_of, without_numbers

if TYPE_CHECKING:
    from .combined import CombinedLoads

_FEEL_NEIGHBOURS = (states.SETTLEMENT.name, states.LOWER_LAYERS.name)


def _renamed(calculation: Calculation, names: Mapping[str, str]) -> Calculation:
    def visit(item: Any) -> Any:
        if isinstance(item, dict):
            return {key: names.get(each, each) if key == "ref" else visit(each) for key, each in item.items()}
        return [visit(each) for each in item] if isinstance(item, list | tuple) else item

    return msgspec.convert(visit(msgspec.to_builtins(calculation)), Calculation)


def _rows_to_work(batch: Batch) -> list[tuple[int, list[str]]]:
    """Each with the checks that it governs: service rows first, and no row for a check that another ties in."""
    governed, order = Counter(batch.governing.values()), list(batch.checks)
    rows: dict[int, list[str]] = {}
    for name, worst in sorted(batch.governing.items(), key=lambda each: -governed[each[1]]):
        own = batch.results[name]
        tied = (row for row in rows if own.served[row] and own.severity(row) == own.severity(worst))
        keeps_row = batch.checks[name].chosen_for or batch.is_of_pulled_piles(name)
        rows.setdefault(worst if keeps_row else next(tied, worst), []).append(name)
    return sorted(rows.items(), key=lambda each: (not batch.rows.is_service[each[0]], min(map(order.index, each[1]))))


@dataclass
class GoverningCases:
    """Builds that calculation. `built` ends up holding, by their plain names, the values of what is built."""

    batch: Batch
    run: RunWithLoads
    values: dict[str, Value] = field(default_factory=dict)
    choices: dict[str, Choice] = field(default_factory=dict)
    references: dict[str, str] = field(default_factory=dict)
    entries: list[AnyEntry] = field(default_factory=list)
    varying: set[str] = field(default_factory=set)
    changing: set[str] = field(default_factory=set)
    built: dict[str, Value] = field(default_factory=dict)

    @cached_property
    def _combined(self) -> "CombinedLoads | None":
        reactions = self.batch.reactions
        if not reactions.combined:
            return None
        from .combined import CombinedLoads

        return CombinedLoads(self.batch.id, reactions, reactions.combined)

    @property
    def _topic(self) -> str:
        return "reactions.strip" if self.batch.reactions.columns else "reactions"

    def calculation(self) -> Calculation:
        batch, reactions = self.batch, self.batch.reactions
        governing = _rows_to_work(batch)
        rows = [
            self._work(number, batch.rows.all[row], bool(batch.rows.is_service[row]), names)
            for number, (row, names) in enumerate(governing, 1)
        ]
        self._add_loads(rows)
        self.entries += ByCheck(rows, self.values, self.varying).entries()
        self._find_built(rows)
        for number, row in enumerate(reactions.shown, len(rows) + 1):
            self._add_whole(self._work(number, row, any(row is each for each in reactions.service), []))
        self._add_joints()
        if self._combined:
            self.entries += self._combined.omissions()
            self.values = {value.ref: value for value in self._combined.values} | self.values
            self.references |= self._combined.references
        first = rows[0].run
        inputs = [
            name
            for name in first.inputs
            if name not in (*reactions.names, *result_names.LOADS)
            and (name != "n" or not reactions.service or reactions.half_checked)
        ]
        return structs.replace(
            first,
            values=tuple(self.values.values()),
            entries=tuple(self.entries),
            inputs=tuple(inputs),
            choices=tuple(self.choices.values()),
            references=self.references,
            declared_states=self._states(),
            basis=(*first.basis, *reactions.basis()),
        )

    def _work(self, number: int, row: LoadRow, is_service: bool, checks: list[str]) -> WorkedRow:
        reactions, suffix = self.batch.reactions, f"@{number}" * (number > 1)
        setting = self.batch.setting_at(row.joint)
        if self.batch.stress and any(self.batch.checks[name].state in _FEEL_NEIGHBOURS for name in checks):
            setting = self.batch.setting_at(row.joint, self._run(row, is_service, setting))
        own = self._run(row, is_service, setting)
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
        load = LoadCase(row.joint, row.full_case)
        self.values |= {
            value.ref: structs.replace(value, load=load) if value.ref in of_loads else value
            for value in own.values
            if value.ref not in self.values
        }
        self.choices |= {choice.name: choice for choice in own.choices}
        self.references |= own.references
        self.changing |= of_loads
        self.varying |= {ref.partition("@")[0] for ref in (names if number > 1 else of_loads)}
        return WorkedRow(own, load, suffix, checks, row)

    def _run(self, row: LoadRow, is_service: bool, setting: Setting) -> Calculation:
        """Run a row in full. The numbers of one that calcdoc combined are formulas over its cases."""
        if not self._combined:
            return run_row(self.batch.reactions, self.run, row, is_service, setting)
        sums = {value.ref: value for value in self._combined.sums(row)}
        row = replace(row, numbers=tuple(value.si for value in sums.values()))
        own = run_row(self.batch.reactions, self.run, row, is_service, setting)
        return structs.replace(own, values=tuple(sums.get(value.ref, value) for value in own.values))

    def _add_loads(self, rows: Sequence[WorkedRow]) -> None:
        batch = self.batch
        counts = {"rows": len(batch.rows.all), "joints": len(batch.joints)}
        topic = "reactions.own" if rows and rows[0].run.is_users_own else self._topic
        intro = [
            say(f"{self._topic}.intro", **counts),
            say(f"{topic}.by_check"),
            *[say(f"{topic}.split")] * bool(batch.reactions.service and not self._combined),
        ]
        opening = self._combined.opening() if self._combined else []
        self.entries += [Section(say("reactions.loads"), 0), *opening, *map(record.Paragraph, intro)]
        self.entries += self._loads_of(rows, say("reactions.loads_caption", id=batch.id))

    def _loads_of(self, rows: Sequence[WorkedRow], caption: Text) -> list[AnyEntry]:
        """Return a table of the rows as given and as the foundation takes them, and the lines that lead there."""
        reactions = self.batch.reactions
        names = (*(each.name for each in reactions.at_joint), *result_names.LOADS)
        loads = [
            [self.values[f"{self.batch.id}.{name}{key}{row.suffix}"] for name in names]
            for row in rows
            for key in reactions.keys
        ]
        at_joints = reactions.split(*(row.row for row in rows))
        symbols = [Symbol(each.spelling) for each in reactions.at_joint]
        symbols += [
            record.series_symbol([value]) if value.label else value.symbol for value in loads[0][len(symbols) :]
        ]
        columns = [Column(say(f"reactions.heading.{key}")) for key in ("joint", "case")]
        columns += [Column((symbol,), value.unit) for symbol, value in zip(symbols, loads[0], strict=True)]
        cells: tuple[tuple[record.Cell, ...], ...] = tuple(
            ((row.joint,), (row.full_case,), *(value.amount for value in own))
            for row, own in zip(at_joints, loads, strict=True)
        )
        lines = [Worked(value.ref) for own in loads for value in own[-len(result_names.LOADS) :]]
        if not self._combined:
            return [Table(caption, tuple(columns), cells), *lines]
        sums = (value for own in loads for value in own[: -len(result_names.LOADS)])
        lines[:0] = [Worked(value.ref) for value in sums if value.si]
        return [*self._combined.tables(at_joints), Table(caption, tuple(columns), cells), *lines]

    def _add_whole(self, row: WorkedRow) -> None:
        """A row that the user asked to see. It decides nothing, so its checks are only stated."""
        where = {"joint": row.load.joint, "case": row.load.case}
        self.entries += [
            Section(say("reactions.row", **where), 0, in_full=True),
            record.Paragraph(say("reactions.on_request")),
            *self._loads_of([row], say("reactions.row_caption", **where)),
        ]
        for entry in row.run.entries:
            if isinstance(entry, Check):
                outcome = (*entry.title, ": ", *say("note.pass" if entry.passed else "note.fail"))
                self.entries.append(record.Condition(entry.working, entry.passed, outcome))
            elif not message_of(entry):
                self.entries.append(entry)

    def _find_built(self, rows: Sequence[WorkedRow]) -> None:
        """Take each set of bars from the row that governs it, and all else from the first row that has it."""
        for row in rows:
            for value in row.run.values:
                name = value.name.partition("@")[0]
                check = result_names.BUILT_FOR.get(name)
                if check is None or check in row.checks or value.origin == "given":
                    self.built.setdefault(name, self.values[value.ref])

    def _add_joints(self) -> None:
        batch, rows = self.batch, []
        for row, name, settlement in batch.listed():
            used = batch.results[name].utilisation(row)
            rows.append(
                (
                    (batch.rows.all[row].joint,),
                    (batch.rows.all[row].full_case,),
                    batch.checks[name].title,
                    () if used is None else Amount(math.ceil(used * 1000 - 1e-6) / 1000),
                    *([() if settlement is None else Amount(round(settlement, 4), "cm")] if batch.settlements else []),
                    verdict_cell(not batch.results[name].failed[row]),
                )
            )
        keys = ("joint", "case", "check", "utilisation", *["settlement"] * bool(batch.settlements), "verdict")
        columns = tuple(Column(say(f"reactions.heading.{key}"), "cm" * (key == "settlement")) for key in keys)
        self.entries += [
            Section(say(f"{self._topic}.all_joints"), 0),
            Table(say(f"{self._topic}.joints_caption", id=batch.id), columns, tuple(rows)),
        ]
        self.entries += [record.Paragraph(say(f"{self._topic}.unrated"))] if batch.unrated else []
        self.entries += self._messages()
        designed = {row.joint for row in batch.reactions.design}
        if lacking := [row.joint for row in batch.reactions.service if row.joint not in designed]:
            self.entries.append(
                record.NotChecked(
                    say("reactions.other_half", names=short_list(lacking)), say("reactions.no_such_cases")
                )
            )

    def _states(self) -> tuple[record.StateOutcome, ...]:
        by_course = (course.declared_states for course, _ in self.batch.courses)
        return tuple(merged(outcomes, self.entries) for outcomes in zip(*by_course, strict=True))

    def _messages(self) -> list[AnyEntry]:
        """Each warning and omission once, whichever course of the calculation gave it."""
        found: dict[object, AnyEntry] = {}
        rows = self.batch.rows
        runs = [(course, rows.all[first]) for course, first in reversed(self.batch.courses)]
        runs += [(self.batch.run(self.run, index), rows.all[index]) for index in self.batch.quoted_rows()]
        for calculation, row in runs:
            for entry in calculation.entries:
                if message := message_of(entry):
                    found[message] = _unlinked(entry, row)
        return list(found.values())


def _unlinked(entry: AnyEntry, row: LoadRow) -> AnyEntry:
    """Its numbers are those of a row that may not be in the note, so it names the row."""
    name = "text" if isinstance(entry, record.Caution) else "reason"
    text = unlinked(getattr(entry, name))
    has_numbers = len(without_numbers(text)) < len(text)
    return structs.replace(
        entry, **{name: text + say("reactions.in_row", joint=row.joint, case=row.full_case) * has_numbers}
    )
