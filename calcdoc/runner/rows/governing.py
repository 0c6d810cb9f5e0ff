"""The second stage: one calculation that shows each check in its worst row of loads, and a table of all joints.

The first row that is worked keeps the plain names. What differs in the second is named `name@2`, and so on.
"""

import math
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

from msgspec import structs

from calcdoc.engine.foundation import LOADS
from calcdoc.engine.limit_states import merged
from calcdoc.engine.setting import Surroundings
from calcdoc.engine.tables import verdict_cell
from calcdoc.mechanics import states
from calcdoc.mechanics.loads import FACTOR
from calcdoc.reading.tables.loads import LoadRow
from calcdoc.reading.yaml_tree import fault
from calcdoc.trace import record
from calcdoc.trace.graph import dependents
from calcdoc.trace.record import (
    AnyEntry,
    Calculation,
    Check,
    Choice,
    Column,
    LoadCase,
    Section,
    Table,
    Value,
    Worked,
    WorkedCase,
)
from calcdoc.trace.refs import Ref, in_case
from calcdoc.wording import Amount, CalcdocError, Problem, Symbol, Text, say
from calcdoc.wording.lists import short_list
from calcdoc.wording.text import unlinked

from .batch import Batch
from .by_check import ByCheck, Message, WorkedRow, message_of, messages_of
from .references import mentioned, renamed
from .rows import in_row

if TYPE_CHECKING:
    from .combined import CombinedLoads

_FEEL_NEIGHBOURS = (states.SETTLEMENT.name, states.LOWER_LAYERS.name)


def _rows_to_work(batch: Batch) -> list[tuple[int, list[str]]]:
    """Return the rows in the order of their numbers, each with the checks that it governs.

    The checks of each release take their rows in turn, so a later check never changes an earlier row's number. Within
    a release, service rows come first. No row is worked for a check in which another ties with it.
    """
    # Under typed loads the first row is that of the greater vertical load, whose results are the foundation's.
    rows: dict[int, list[str]] = {0: []} if batch.rows.all[0].bound and not batch.reactions.at_joint else {}
    order = list(batch.checks)
    for since in sorted({batch.checks[name].since for name in batch.governing}):
        governing = {name: row for name, row in batch.governing.items() if batch.checks[name].since == since}
        governed, earlier = Counter(governing.values()), list(rows)
        for name, worst in sorted(governing.items(), key=lambda each: -governed[each[1]]):
            own = batch.results[name]
            tied = (row for row in rows if own.served[row] and own.severity(row) == own.severity(worst))
            keeps_row = batch.checks[name].chosen_for or batch.is_of_pulled_piles(name, batch.watched)
            rows.setdefault(worst if keeps_row else next(tied, worst), []).append(name)
        added = [row for row in rows if row not in earlier]
        added.sort(key=lambda row: (not batch.rows.is_service[row], min(map(order.index, rows[row]))))
        rows = {row: rows[row] for row in (*earlier, *added)}
    return list(rows.items())


@dataclass(frozen=True)
class Governing:
    """A foundation under its reactions. `built` holds, by their plain names, the values of what is built.

    `of_one_row` are the values that follow from one row's loads, and so are no result of the whole foundation.
    """

    calculation: Calculation
    batch: Batch
    built: Mapping[str, Value]
    of_one_row: frozenset[str]


def write_cases(batch: Batch) -> Governing:
    if not batch.results:
        raise fault(batch.reactions.place, "custom.reactions_need_a_check")
    return _Writer(batch).write()


@dataclass
class _Writer:
    batch: Batch
    values: dict[str, Value] = field(default_factory=dict)
    choices: dict[str, Choice] = field(default_factory=dict)
    references: dict[str, str] = field(default_factory=dict)
    entries: list[AnyEntry] = field(default_factory=list)
    varying: set[str] = field(default_factory=set)
    changing: set[str] = field(default_factory=set)
    cases: list[WorkedCase] = field(default_factory=list)
    _first: Sequence[str] = ()

    @cached_property
    def _combined(self) -> "CombinedLoads | None":
        reactions = self.batch.reactions
        if not reactions.combined:
            return None
        from .combined import CombinedLoads

        return CombinedLoads(self.batch.id, reactions, reactions.combined)

    @property
    def _topic(self) -> str:
        if self.batch.foundation.ends:
            return "reactions.beams"
        return "reactions.strip" if self.batch.reactions.columns else "reactions"

    def write(self) -> Governing:
        batch, reactions, governing = self.batch, self.batch.reactions, _rows_to_work(self.batch)
        # The rows on request keep their numbers too, so rows that only later checks bring come after them.
        oldest = sum(any(not batch.checks[name].since for name in names) for _, names in governing) or 1
        numbers = [n if n <= oldest else n + len(reactions.shown) for n in range(1, len(governing) + 1)]
        rows = [
            self._work(number, batch.rows.all[row], bool(batch.rows.is_service[row]), names)
            for number, (row, names) in zip(numbers, governing, strict=True)
        ]
        if reactions.at_joint:
            self._add_loads(rows)
        self.entries += ByCheck(rows, self.values, self.varying, set(mentioned(self.entries))).entries()
        for number, row in enumerate(reactions.shown, oldest + 1):
            self._add_whole(self._work(number, row, any(row is each for each in reactions.service), []))
        built = self._built(rows)
        if len(batch.joints) > 1 or batch.rows.all[0].case:
            self._add_joints()
        self._add_messages()
        if self._combined:
            self.entries += self._combined.omissions()
            self.values = {value.ref: value for value in self._combined.values} | self.values
            self.references |= self._combined.references
        first = rows[0].run
        inputs = [
            name
            for name in first.inputs
            if name not in (*reactions.names, *(reactions.loads if reactions.at_joint else ()))
            and (name != FACTOR.name or not reactions.service or reactions.half_checked)
        ]
        calculation = structs.replace(
            first,
            values=tuple(self.values.values()),
            entries=tuple(self.entries),
            inputs=tuple(inputs),
            choices=tuple(self.choices.values()),
            references=self.references,
            declared_states=self._states(),
            basis=(*first.basis, *reactions.basis()),
            cases=tuple(self.cases),
        )
        return Governing(calculation, batch, built, frozenset(self.changing))

    def _work(self, number: int, row: LoadRow, is_service: bool, checks: list[str]) -> WorkedRow:
        batch, reactions = self.batch, self.batch.reactions
        own = self._run(row, is_service)
        if (stress := batch.task.stress) and any(batch.checks[name].state in _FEEL_NEIGHBOURS for name in checks):
            around = stress.around(reactions.standing(row.joint), own)
            own = self._run(row, is_service, surroundings=around) if around.near else own
        has = own.by_name()
        self._first = self._first or list(has)
        lacks = tuple(name for name in self._first if name not in has)
        self.cases.append(WorkedCase(number, row.joint, batch.rows.case_name(row, is_service), lacks))
        of_loads = dependents(own, (f"{own.id}.{name}" for name in reactions.names))
        for value in own.values:
            if value.computed is not None and value.working and not of_loads.isdisjoint(value.working.refs()):
                raise CalcdocError(Problem(value.place or reactions.place, say("reactions.adopted", name=value.name)))
        differing = [
            v.ref
            for v in own.values
            if (was := self.values.get(v.ref)) is None or (was.si, was.working) != (v.si, v.working)
        ]
        names = {ref: in_case(ref, number) for ref in dependents(own, [*of_loads, *differing])}
        self.varying |= {*names, *names.values()} if number > 1 else of_loads
        own, of_loads = renamed(own, names), {names[ref] for ref in of_loads}
        load = LoadCase(row.joint, row.full_case)
        self.values |= {
            value.ref: structs.replace(value, load=load) if value.ref in of_loads else value
            for value in own.values
            if value.ref not in self.values
        }
        self.choices |= {choice.name: choice for choice in own.choices}
        self.references |= own.references
        self.changing |= of_loads
        return WorkedRow(own, dict(zip(has, own.values, strict=True)), load, number, checks, row, batch.foundation)

    def _run(self, row: LoadRow, is_service: bool, **told: Surroundings) -> Calculation:
        """Run a row in full. The numbers of one that calcdoc combined are formulas over its cases."""
        if not self._combined:
            return self.batch.run_row(row, is_service, **told)
        sums = {value.ref: value for value in self._combined.sums(row)}
        own = self.batch.run_row(replace(row, numbers=tuple(value.si for value in sums.values())), is_service, **told)
        return structs.replace(own, values=tuple(sums.get(value.ref, value) for value in own.values))

    def _add_loads(self, rows: Sequence[WorkedRow]) -> None:
        batch = self.batch
        counts = {"rows": len(batch.rows.all), "joints": len(batch.joints)}
        topic = self._topic if batch.foundation.bars else "reactions.own"
        intro = [say(f"{self._topic}.intro", **counts), say(f"{topic}.by_check")]
        if batch.reactions.service and not self._combined:
            intro.append(say(f"{topic}.split"))
        opening = self._combined.opening() if self._combined else []
        self.entries += [
            Section(say("reactions.loads"), 0, id="reactions.loads"),
            *opening,
            *map(record.Paragraph, intro),
        ]
        self.entries += self._loads_of(rows, say("reactions.loads_caption", id=batch.id))

    def _loads_of(self, rows: Sequence[WorkedRow], caption: Text) -> list[AnyEntry]:
        """Return a table of the rows as given and as the foundation takes them, and the lines that lead there."""
        reactions = self.batch.reactions
        names = (*(each.name for each in reactions.at_joint), *reactions.loads)
        loads = [
            [self.values[str(Ref.within(self.batch.id, name + key).in_case(row.number))] for name in names]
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
        # The first lines are the ones worked.
        weight = {row.number: row.weight for row in rows}
        loads.sort(key=lambda own: -weight[own[0].address.case])
        lines = [Worked(value.ref) for own in loads for value in own[-len(LOADS) :]]
        if not self._combined:
            return [Table(caption, tuple(columns), cells), *lines]
        sums = (value for own in loads for value in own[: -len(LOADS)])
        lines[:0] = [Worked(value.ref) for value in sums if value.si]
        setting = self.batch.setting
        opening_cracks = [
            each.case for told in (setting.service, setting.long_term) for each in told.values() if each.si > 0
        ]
        return [
            *self._combined.tables(at_joints, sorted(opening_cracks)),
            Table(caption, tuple(columns), cells),
            *lines,
        ]

    def _add_whole(self, row: WorkedRow) -> None:
        """Add a row that the user asked to see. It decides nothing, so its checks are only stated."""
        where = {"joint": row.load.joint, "case": row.load.case}
        self.entries += [
            Section(say("reactions.row", **where), 0, in_full=True, id=f"reactions.row[{row.number}]"),
            record.Paragraph(say("reactions.on_request")),
            *self._loads_of([row], say("reactions.row_caption", **where)),
        ]
        for entry in row.run.entries:
            if isinstance(entry, Check):
                outcome = (*entry.title, ": ", *say("note.pass" if entry.passed else "note.fail"))
                self.entries.append(record.Condition(entry.working, entry.passed, outcome))
            elif not isinstance(entry, Message):
                self.entries.append(entry)

    def _built(self, rows: Sequence[WorkedRow]) -> dict[str, Value]:
        """Take each set of bars from the row that governs it, and all else from the first row that has it."""
        checks = {result.name: bars.check.name for bars in self.batch.foundation.bars for result in bars.chosen}
        built: dict[str, Value] = {}
        for row in rows:
            for name, value in row.named.items():
                if name not in checks or checks[name] in row.checks or value.origin == "given":
                    built.setdefault(name, self.values[value.ref])
        return built

    def _add_joints(self) -> None:
        batch, rows = self.batch, list[dict[str, record.Cell]]()
        for row, name, settlement in batch.listed():
            rows.append(
                {
                    "joint": (batch.rows.all[row].joint,),
                    "case": (batch.rows.all[row].full_case,),
                    "check": batch.checks[name].title,
                    "utilisation": _rounded_up(batch.results[name].utilisation(row)),
                    "settlement": () if settlement is None else Amount(round(settlement, 4), "cm"),
                    "verdict": verdict_cell(not batch.results[name].failed[row]),
                }
            )
        keys = ["joint", "case", "check", "utilisation", *(["settlement"] if batch.settlements else []), "verdict"]
        columns = [Column(say(f"reactions.heading.{key}"), "cm" if key == "settlement" else "") for key in keys]
        cells, remarks = [[row[key] for key in keys] for row in rows], list[Text]()
        if bound := batch.bound_of_the_bars():
            title = batch.checks[bound[0]].title
            columns.insert(4, Column(say("reactions.heading.at_most", check=title)))
            cells = [[*row[:4], _rounded_up(bound[1]), *row[4:]] for row in cells]
            remarks.append(say("reactions.shared_bars", id=batch.id))
        if batch.unrated:
            remarks.append(say(f"{self._topic}.unrated"))
        self.entries += [
            Section(say(f"{self._topic}.all_joints"), 0, id="reactions.all_joints"),
            Table(say(f"{self._topic}.joints_caption", id=batch.id), tuple(columns), tuple(map(tuple, cells))),
            *(record.Paragraph(each, is_result=True) for each in remarks),
        ]

    def _add_messages(self) -> None:
        batch = self.batch
        self.entries += self._messages()
        designed = {row.joint for row in batch.reactions.design}
        if lacking := [row.joint for row in batch.reactions.service if row.joint not in designed]:
            subject = say("reactions.other_half", names=short_list(lacking))
            self.entries.append(record.NotChecked(subject, say("reactions.no_such_cases")))

    def _states(self) -> tuple[record.StateOutcome, ...]:
        by_run = (run.declared_states for run, _ in self.batch.runs)
        return tuple(merged(outcomes, self.entries) for outcomes in zip(*by_run, strict=True))

    def _messages(self) -> list[AnyEntry]:
        """Return each warning and omission once, whichever row gave it."""
        found: dict[object, AnyEntry] = {}
        rows = self.batch.rows
        runs = [(run, rows.all[first]) for run, first in reversed(self.batch.runs)]
        if any(_amounts_in(entry) for run, _ in runs for entry in messages_of(run)):
            runs += [(self.batch.run(index), rows.all[index]) for index in self.batch.quoted_rows()]
        for calculation, row in runs:
            said = messages_of(calculation)
            fixed = self._fixed_in(calculation) if any(map(_amounts_in, said)) else set()
            found |= {message_of(entry): _unlinked(entry, row, fixed) for entry in said}
        return list(found.values())

    def _fixed_in(self, run: Calculation) -> set[str]:
        of_loads = dependents(run, (f"{run.id}.{name}" for name in self.batch.reactions.names))
        return {value.ref for value in run.values if value.working or value.origin == "given"} - of_loads


def _rounded_up(utilisation: float | None) -> record.Cell:
    return () if utilisation is None else Amount(math.ceil(utilisation * 1000 - 1e-6) / 1000)


def _amounts_in(message: Message) -> list[Amount]:
    text = message.text if isinstance(message, record.Caution) else message.reason
    return [each for each in text if isinstance(each, Amount)]


def _unlinked(entry: Message, row: LoadRow, fixed: Collection[str]) -> AnyEntry:
    """Return a message that names its row, which may not be in the note, unless all its numbers are `fixed`."""
    name = "text" if isinstance(entry, record.Caution) else "reason"
    text = unlinked(getattr(entry, name))
    has_numbers = any(each.ref not in fixed for each in _amounts_in(entry))
    return structs.replace(entry, **{name: text + in_row(row) if has_numbers else text})
