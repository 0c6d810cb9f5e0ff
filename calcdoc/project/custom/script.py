"""The instructions of a user's calculation, and their running on a sheet."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import pairwise, product

from calcdoc import limits
from calcdoc.engine.fields import NumberField, Rows, Word
from calcdoc.engine.inputs import enter_number
from calcdoc.engine.lookup import Series, look_up
from calcdoc.engine.sheet import Bound, Sheet
from calcdoc.engine.sources import Citation
from calcdoc.engine.steps import Step
from calcdoc.engine.tables import CellLike
from calcdoc.formula.evaluation import same
from calcdoc.formula.text import parse
from calcdoc.formula.tree import Call, variables, variables_in_aggregates, variables_outside_aggregates, walk
from calcdoc.quantities.units import unit
from calcdoc.trace.figures import Picture
from calcdoc.trace.record import Check, Condition, Value
from calcdoc.wording import Place, Text, locate_errors, marked_up, plain, say
from calcdoc.wording.symbols import indexed, spelling_of_name
from calcdoc.wording.text import placeholders

from .doubts import review


@dataclass(frozen=True)
class Words:
    """An instruction to print text: a heading, a paragraph or a warning."""

    place: Place
    kind: str
    template: str


@dataclass(frozen=True)
class Illustration:
    place: Place
    caption: str
    picture: Picture


@dataclass(frozen=True)
class Work:
    """A step or a check. `aliases` maps the formula's names to the user's, where they differ."""

    place: Place
    step: Step
    aliases: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Fork:
    place: Place
    condition: Step
    then: Sequence[Instruction]
    otherwise: Sequence[Instruction]


@dataclass(frozen=True)
class Consult:
    place: Place
    result: Step
    table: str
    x: str
    y: str
    at: str


@dataclass(frozen=True)
class EachRow:
    place: Place
    table: str
    caption: str
    body: Sequence[Instruction]


Instruction = Words | Illustration | Work | Fork | Consult | EachRow


def _review_last(view: Sheet) -> None:
    """After a check or a decision."""
    entry = view.ledger.entries[-1]
    assert isinstance(entry, Check | Condition)
    review(view, entry.working)


def columns_of(rows: Rows) -> list[str]:
    return list(
        dict.fromkeys(name for row in rows.rows for name, cell in row.cells.items() if not isinstance(cell, Word))
    )


def keys_of(rows: Rows) -> list[str]:
    labels = [next((cell.text for cell in row.cells.values() if isinstance(cell, Word)), "") for row in rows.rows]
    return [label or str(number) for number, label in enumerate(labels, 1)]


class ScriptRun:
    """Runs the instructions. A table's cells are named `table.column[key]`, and results over it `name[key]`."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.keys = {name: keys_of(rows) for name, rows in sheet.ledger.tables.items()}
        self.columns = {name: columns_of(rows) for name, rows in sheet.ledger.tables.items()}
        self.computed: dict[str, str] = {}
        self.table = ""
        self.entered: set[str] = set()

    def follow(self, script: Sequence[Instruction], views: Sequence[Sheet]) -> None:
        """Run instructions. Over a table, each runs on all rows before the next, so that a sum is always whole."""
        for instruction in script:
            if len(self.sheet.ledger.values) > limits.COMPUTED_CELLS:
                raise self.sheet.error(say("custom.too_many_cells", limit=limits.COMPUTED_CELLS), instruction.place)
            placed = [replace(view, place=instruction.place, shown=index == 0) for index, view in enumerate(views)]
            match instruction:
                case Fork():
                    self._fork(instruction, placed)
                case EachRow():
                    self._each_row(instruction)
                case _:
                    for view in placed:
                        self._do(instruction, view)

    def _do(self, instruction: Words | Illustration | Work | Consult, view: Sheet) -> None:
        match instruction:
            case Words(place, kind, template):
                text = marked_up(template, {name: self._single(name, view) for name in placeholders(template)})
                if kind == "warning":
                    view.warn(say("custom.in_row", key=view.key, text=text) if view.key else text, place)
                else:
                    (view.section if kind == "heading" else view.text)(text)
            case Illustration(_, caption, picture):
                view.figure(marked_up(caption), picture)
            case Work(_, step, aliases) if step.compares:
                titled = replace(step, title=lambda: say("custom.in_row", key=view.key, text=step.title()))
                view.check_bound(titled if view.key else step, self._operands(step, aliases, view))
                _review_last(view)
            case Work(_, step, aliases):
                value = view.run_bound(self._in_row(step, view), self._operands(step, aliases, view))
                assert value.working
                review(view, value.working, value, has_unit=step.unit is not None)
            case Consult():
                self._consult(instruction, view)

    def _in_row(self, step: Step, view: Sheet) -> Step:
        if not view.key:
            return step
        self.computed[step.name] = self.table
        return replace(step, spelling=indexed(step.spelling))

    def _fork(self, fork: Fork, views: Sequence[Sheet]) -> None:
        sides: dict[bool, list[Sheet]] = {True: [], False: []}
        operands = [self._operands(fork.condition, {}, view) for view in views]
        for view, bound in zip(views, operands, strict=True):
            sides[view.hidden().branch_bound(fork.condition, bound)].append(view)
        for outcome, script in ((True, fork.then), (False, fork.otherwise)):
            if taken := sides[outcome]:
                words = say("custom.holds" if outcome else "custom.fails")
                first = replace(taken[0], shown=True)
                first.branch_bound(fork.condition, operands[views.index(taken[0])], words, words)
                _review_last(first)
                self.follow(script, taken)

    def _each_row(self, loop: EachRow) -> None:
        given = self._enter(loop.table)
        self.table, known = loop.table, set(self.computed)
        rows = [self.sheet.row(key) for key in self.keys[loop.table]]
        if len(self.sheet.ledger.values) + len(rows) * len(loop.body) > limits.COMPUTED_CELLS:
            raise self.sheet.error(say("custom.too_many_cells", limit=limits.COMPUTED_CELLS), loop.place)
        self.sheet.text(say("custom.first_row", key=rows[0].key))
        self.follow(loop.body, rows)
        self.table = ""
        self._tabulate(
            marked_up(loop.caption), loop.table, [*given, *(name for name in self.computed if name not in known)]
        )

    def _tabulate(self, caption: Text, table: str, names: Sequence[str]) -> None:
        values = self.sheet.ledger.values
        cells: list[list[CellLike]] = [
            [key, *(values.get(f"{name}[{key}]") for name in names)] for key in self.keys[table]
        ]
        self.sheet.table(caption or (table,), [say("custom.row"), *[None] * len(names)], cells)

    def _enter(self, table: str) -> list[str]:
        """Puts a table's cells into the trace, in the unit of each column's first cell, and returns their names."""
        rows = self.sheet.ledger.tables[table]
        names = [f"{table}.{column}" for column in columns_of(rows)]
        if table not in self.entered:
            self.entered.add(table)
            for column, name in zip(columns_of(rows), names, strict=True):
                title, label = say("custom.column", name=column, table=table), None
                for key, row in zip(self.keys[table], rows.rows, strict=True):
                    cell = row.cells.get(column)
                    declared = NumberField(
                        name=name, title=partial(tuple, title), spelling=indexed(spelling_of_name(column)), unit=label
                    )
                    if (
                        cell
                        and not isinstance(cell, Word)
                        and (value := enter_number(self.sheet.row(key), declared, cell))
                    ):
                        label = value.unit
        return names

    def _consult(self, consult: Consult, view: Sheet) -> None:
        if consult.table not in self.entered:
            self._tabulate(say("custom.lookup_caption", table=consult.table), consult.table, self._enter(consult.table))
        xs, ys = (self._series(f"{consult.table}.{name}", consult.table, view) for name in (consult.x, consult.y))
        at, step = self._single(consult.at, view), self._in_row(consult.result, view)
        if unit(at.unit).dimension != unit(xs[0].unit).dimension:
            raise view.error(say("custom.lookup_dimension", at=at.equation, column=xs[0].equation))
        rising = all(low.si < high.si for low, high in pairwise(xs))
        if any(same(a.si, b.si) for a, b in pairwise(xs)) or not (rising or all(a.si > b.si for a, b in pairwise(xs))):
            raise view.error(say("custom.unsorted", name=consult.x, table=consult.table))
        cells = list(zip(xs, ys, strict=True))[:: 1 if rising else -1]
        points = [(x.si / unit(x.unit).factor, y.si / unit(y.unit).factor) for x, y in cells]
        source = step.citation or Citation(plain(say("custom.lookup_caption", table=consult.table)))
        look_up(
            view,
            Series(source, points, xs[0].unit, ys[0].unit, cells=cells),
            at,
            step.name,
            step.spelling,
            step.title(),
        )

    def _operands(self, step: Step, aliases: Mapping[str, str], view: Sheet) -> dict[str, Bound]:
        alone = variables_outside_aggregates(parse(step.formula))
        in_aggregate = variables_in_aggregates(parse(step.formula))
        self._require_one_table(step, aliases, view)
        bound: dict[str, Bound] = {}
        for parameter in step.variables:
            name = aliases.get(parameter, parameter)
            column = self._column(name, view) if parameter in in_aggregate else None
            if column and parameter in alone:
                raise view.error(say("custom.cell_and_column", name=name))
            bound[parameter] = self._series(*column, view) if column else self._single_or_series(name, view)
        return bound

    def _require_one_table(self, step: Step, aliases: Mapping[str, str], view: Sheet) -> None:
        """A sum pairs its columns row by row, so their rows must be the same, and each name must mean one thing."""
        for call in walk(parse(step.formula)):
            if not (isinstance(call, Call) and call.is_aggregate):
                continue
            found = {name: self._column(name, view) for name in (aliases.get(each, each) for each in variables(call))}
            tables = list(dict.fromkeys(column[1] for column in found.values() if column))
            if any(self.keys[table] != self.keys[tables[0]] for table in tables[1:]):
                raise view.error(say("custom.other_rows", names=", ".join(tables)))
            for table, name in product(tables, found):
                if not found[name] and name in self.columns[table]:
                    raise view.error(say("custom.column_taken", name=name, table=table))

    def _column(self, name: str, view: Sheet) -> tuple[str, str] | None:
        """The full name of a column, and its table. In a row, the row's own table comes first."""
        if name in self.computed:
            return name, self.computed[name]
        owners = [table for table, columns in self.columns.items() if name.removeprefix(f"{table}.") in columns]
        if self.table in owners:
            owners = [self.table]
        elif name in self.sheet.ledger.values:
            return None
        if len(owners) > 1:
            raise view.error(
                say("custom.which_table", name=name, cure=" / ".join(f"{table}.{name}" for table in owners))
            )
        if not owners:
            return None
        if owners[0] not in self.entered:
            self._tabulate((), owners[0], self._enter(owners[0]))
        return f"{owners[0]}.{name.removeprefix(f'{owners[0]}.')}", owners[0]

    def _series(self, name: str, table: str, view: Sheet) -> list[Value]:
        return [self._cell(name, key, view) for key in self.keys[table]]

    def _cell(self, name: str, key: str, view: Sheet) -> Value:
        if found := self.sheet.ledger.values.get(f"{name}[{key}]"):
            return found
        raise view.error(say("custom.empty_cell", name=name, key=key))

    def _single_or_series(self, name: str, view: Sheet) -> Bound:
        borrowed = (
            self.sheet.series(name) if "." in name and name not in self.sheet and not self._column(name, view) else []
        )
        return borrowed or self._single(name, view)

    def _single(self, name: str, view: Sheet) -> Value:
        base, _, key = name.removesuffix("]").partition("[")
        if column := self._column(base, view):
            if not key and column[1] != self.table:
                raise view.error(say("formula.series_alone", name=name))
            return self._cell(column[0], key or view.key, view)
        with locate_errors(view.place):
            return self.sheet[name]
