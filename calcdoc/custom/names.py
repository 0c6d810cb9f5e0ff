"""What each name of a running sheet stands for: a value, a cell or a column."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product

from calcdoc import limits
from calcdoc.engine.fields import NumberField, Rows, TableField, Word
from calcdoc.engine.inputs import enter_number
from calcdoc.engine.sheet import Bound, Sheet
from calcdoc.engine.steps import Step
from calcdoc.engine.tables import CellLike
from calcdoc.formula.dimensions import described, is_zero
from calcdoc.formula.evaluation import NOISE, evaluate
from calcdoc.formula.text import parse, unparse
from calcdoc.formula.tree import Call, Variable, variables, variables_in_aggregates, variables_outside_aggregates, walk
from calcdoc.quantities.registry import without_angle
from calcdoc.quantities.units import unit
from calcdoc.trace.record import Value
from calcdoc.wording import Amount, Symbol, Text, joined, locate_errors, notation, say
from calcdoc.wording.symbols import indexed, spelling_of_name, subscripted

from .formulas import BLANK, Formula
from .instructions import Index, Script


def columns_of(rows: Rows) -> list[str]:
    return list(
        dict.fromkeys(name for row in rows.rows for name, cell in row.cells.items() if not isinstance(cell, Word))
    )


def keys_of(rows: Rows) -> list[str]:
    labels = [next((cell.text for cell in row.cells.values() if isinstance(cell, Word)), "") for row in rows.rows]
    return [label or str(number) for number, label in enumerate(labels, 1)]


@dataclass
class Effort:
    """The terms that a calculation has summed and searched so far."""

    summed: int = 0
    searched: int = 0


class Names:
    """A table's cells are named `table.column[key]`, and results over it `name[key]`. `table` is the one at hand."""

    def __init__(self, sheet: Sheet, script: Script, tables: Mapping[str, Rows], effort: Effort) -> None:
        self.sheet, self.script, self.tables, self.effort = sheet, script, tables, effort
        self.columns = {name: columns_of(rows) for name, rows in tables.items()}
        self.columns |= {name: [index.name for index in each.indices] for name, each in script.ranges.items()}
        self.columns |= {
            name: [each.name for each in own.columns]
            for name, own in script.fields.items()
            if isinstance(own, TableField) and name not in tables
        }
        self.computed: dict[str, str] = {}
        self.table, self.is_closed = "", False
        self._rows: dict[str, dict[str, int]] = {}
        self._keys: dict[str, list[str]] = {}
        self._counting: set[str] = set()

    def option(self, name: str) -> str:
        return self.sheet.choice(self.sheet.scope + name)

    def own(self, name: str) -> Value | None:
        return self.sheet.values.get(self.sheet.scope + name)

    def as_words(self, formula: Formula) -> Text:
        """Return a formula as running text, in the symbols of its names."""
        pieces = re.split(r"(?<![\w.\[])([^\W\d][\w.]*)(?![\w.(])", unparse(formula.node).replace("*", "·"))
        pieces = [re.sub(r"\^([23])(?![\d.])", lambda power: "²³"[int(power[1]) - 2], each) for each in pieces]
        pieces = [
            re.sub(r"\[(.*?)\]", r" \1", each).replace(".", notation().decimal_mark) if at % 2 == 0 else each
            for at, each in enumerate(pieces)
        ]
        return tuple(Symbol(self.spelling(each)) if at % 2 else each for at, each in enumerate(pieces) if each)

    def spelling(self, name: str) -> str:
        table = self.computed.get(name)
        found = self.own(f"{name}[{self._keys[table][0]}]" if table else name)
        return (
            found.spelling.replace(",#", "").replace("_#", "") if found else spelling_of_name(name.rpartition(".")[2])
        )

    def require_room(self, count: int, view: Sheet) -> None:
        if len(self.sheet.values) + count > limits.COMPUTED_CELLS:
            raise view.error(say("custom.too_many_cells", limit=limits.COMPUTED_CELLS))

    def in_row(self, step: Step, view: Sheet) -> Step:
        if not view.key:
            return step
        self.computed[step.name] = self.table
        return replace(step, spelling=indexed(step.spelling))

    def bind(
        self, formula: Formula, step: Step, view: Sheet, own: Mapping[str, Value] | None = None
    ) -> tuple[Step, dict[str, Bound]]:
        """Return the step with that formula, and its operands. `own` are the names that only this formula knows."""
        if not formula.neighbours:
            step = formula.step(step)
            return step, self.operands(step, {}, view, own)
        keys, at, lacking = self.keys(self.table), self._rows[self.table][view.key], self.lacking(view.key)
        step, aliases = formula.step(step, lacking), {}
        for name in (each for each in step.variables if each in formula.neighbours):
            column, side = formula.neighbours[name]
            if side in lacking:
                raise view.error(
                    say("custom.no_neighbour", name=step.name or formula.text, key=view.key, column=column)
                )
            aliases[name] = f"{column}[{keys[(at + side) % len(keys)]}]"
        return step, self.operands(step, aliases, view, own)

    def lacking(self, key: str) -> tuple[int, ...]:
        """Return the sides on which a row of the table at hand has no neighbour."""
        rows = self._rows[self.table]
        return tuple(side for side in (-1, 1) if not (self.is_closed or 0 <= rows[key] + side < len(rows)))

    def fullest(self, table: str) -> str:
        """Return the first row with the fewest zeros, whose working shows the most."""

        def filled(key: str) -> int:
            return sum(
                bool((cell := self.own(f"{table}.{column}[{key}]")) and cell.si) for column in self.columns[table]
            )

        return max(self.keys(table), key=filled)

    def value(self, formula: Formula, step: Step, view: Sheet) -> Value:
        """Return a bound or an argument: the value that it names, a constant, or else a step of that name."""
        if isinstance(formula.node, Variable):
            return self.single(formula.node.name, view)
        step, operands = self.bind(formula, step, view)
        step = replace(step, spelling=indexed(step.spelling)) if view.key else step
        if operands:
            return view.run_bound(step, operands)
        with locate_errors(view.place):
            (si,), label = evaluate(step.formula, {}), step.result_unit(())
        label = (step.unit is None and getattr(formula.node, "unit", "")) or label
        return view.constant(step.name, step.spelling, step.title(), si / unit(label).factor, label)

    def alike(self, formulas: Sequence[Formula], steps: Sequence[Step], view: Sheet) -> list[Value]:
        """Return values of one dimension. A bare 0 takes the unit of the others."""
        pairs = list(enumerate(zip(formulas, steps, strict=True)))
        found = {at: self.value(formula, step, view) for at, (formula, step) in pairs if formula.text != "0"}
        label = next((each.unit for each in reversed(found.values())), steps[0].unit or "")
        found |= {
            at: self.value(each, replace(step, unit=label), view) for at, (each, step) in pairs if at not in found
        }
        for each in found.values():
            if unit(each.unit).dimension != unit(label).dimension:
                one, other = (described(unit(own).dimension) for own in (each.unit, label))
                raise view.error(
                    say("custom.unlike_bounds", name=steps[0].name.partition(".")[0], one=one, other=other)
                )
        return [found[at] for at, _ in pairs]

    def make_alike(self, column: str, table: str, view: Sheet) -> None:
        """Give a column's bare zeros the unit of its other cells, which must be of one dimension."""
        cells = [cell for key in self.keys(table) if (cell := self.own(f"{column}[{key}]"))]
        zeros = {each.name for each in cells if not each.unit and each.working and is_zero(parse(each.working.formula))}
        sized = [each for each in cells if each.name not in zeros]
        for cell in cells if sized else ():
            if cell.name in zeros:
                self.sheet.give_unit(cell, sized[0].unit)
            elif without_angle(unit(cell.unit).dimension) != without_angle(unit(sized[0].unit).dimension):
                raise view.error(say("custom.unlike_rows", name=column, one=sized[0].equation, other=cell.equation))

    def operands(
        self, step: Step, aliases: Mapping[str, str], view: Sheet, own: Mapping[str, Value] | None = None
    ) -> dict[str, Bound]:
        node, own = parse(step.formula), own or {}
        alone, in_aggregate = variables_outside_aggregates(node), variables_in_aggregates(node) - own.keys()
        if in_aggregate:
            cells, in_aggregate = self._in_sums(step, aliases, view, own)
            alone |= cells
        bound: dict[str, Bound] = {}
        for parameter in step.variables:
            name = aliases.get(parameter, parameter)
            column = self.column(name, view) if parameter in in_aggregate else None
            if column and parameter in alone:
                raise view.error(say("custom.cell_and_column", name=name))
            bound[parameter] = own.get(parameter) or (
                self.series(*column, view) if column else self._single_or_series(name, view)
            )
        self.effort.summed += terms_of(step, bound) if in_aggregate else 0
        if self.effort.summed > limits.SUMMED_TERMS:
            raise view.error(say("custom.too_many_terms", name=step.name or step.formula, limit=limits.SUMMED_TERMS))
        return bound

    def _in_sums(
        self, step: Step, aliases: Mapping[str, str], view: Sheet, own: Mapping[str, Value]
    ) -> tuple[set[str], set[str]]:
        """Return the names within sums that are cells of the row at hand, and the others.

        A sum pairs its columns row by row, so their rows must be the same, and each name must mean one thing.
        """
        cells, others = set[str](), set[str]()
        for call in walk(parse(step.formula)):
            if not (isinstance(call, Call) and call.is_aggregate):
                continue
            found = {name: self.column(aliases.get(name, name), view) for name in variables(call) if name not in own}
            tables = list(dict.fromkeys(column[1] for column in found.values() if column))
            if self.table in tables and len(tables) > 1 and not self._is_paired(tables, view):
                tables.remove(self.table)
                cells |= (of_row := {name for name, column in found.items() if column and column[1] == self.table})
                found = {name: column for name, column in found.items() if name not in of_row}
            others |= found.keys()
            if any(self.keys(table) != self.keys(tables[0]) for table in tables[1:]):
                raise view.error(say("custom.other_rows", names=", ".join(tables)))
            if len(tables) > 1 and self.script.ranges.keys() >= set(tables):
                raise view.error(say("custom.two_ranges", names=", ".join(tables)))
            for table, name in product(tables, found):
                if not found[name] and name in self.columns[table]:
                    raise view.error(say("custom.column_taken", name=name, table=table))
        return cells, others

    def _is_paired(self, tables: Sequence[str], view: Sheet) -> bool:
        """In a row, a sum over another table takes this row's cells, unless both are inputs with the same rows."""
        keys = self.keys(self.table)
        is_paired = all(table in self.tables and self.keys(table) == keys for table in tables)
        if is_paired and view.shown and keys[0] == "1":
            view.warn(say("custom.paired", names=", ".join(tables)), view.place)
        return is_paired

    def column(self, name: str, view: Sheet) -> tuple[str, str] | None:
        """The full name of a column, and its table. In a row, the row's own table comes first."""
        if name in self.computed:
            return name, self.computed[name]
        owners = [table for table, columns in self.columns.items() if name.removeprefix(f"{table}.") in columns]
        if self.table in owners:
            owners = [self.table]
        elif self.own(name):
            return None
        if len(owners) > 1:
            raise view.error(
                say("custom.which_table", name=name, cure=" / ".join(f"{table}.{name}" for table in owners))
            )
        if not owners:
            return None
        self.show(owners[0])
        return f"{owners[0]}.{name.removeprefix(f'{owners[0]}.')}", owners[0]

    def series(self, name: str, table: str, view: Sheet) -> list[Value]:
        return [self._cell(name, key, view) for key in self.keys(table)]

    def _cell(self, name: str, key: str, view: Sheet) -> Value:
        if found := self.own(f"{name}[{key}]"):
            return found
        raise view.error(say("custom.empty_cell", name=name, key=key))

    def _single_or_series(self, name: str, view: Sheet) -> Bound:
        borrowed = (
            self.sheet.series(name) if "." in name and name not in self.sheet and not self.column(name, view) else []
        )
        return borrowed or self.single(name, view)

    def single(self, name: str, view: Sheet) -> Value:
        base, _, key = name.removesuffix("]").partition("[")
        if column := self.column(base, view):
            if not key and column[1] != self.table:
                raise view.error(say("formula.series_alone", name=name))
            return self._cell(column[0], key or view.key, view)
        if name in self.script.fields and not self.own(name):
            raise view.error(say("custom.not_given", name=name))
        with locate_errors(view.place):
            return self.sheet[name]

    def keys(self, table: str) -> list[str]:
        """Return the keys of a table's rows. The first call puts its cells into the trace."""
        if table in self.script.ranges and table not in self._keys:
            self._count(table)
        elif table not in self._keys:
            if table not in self.tables:
                raise self.sheet.error(say("custom.not_given", name=table))
            self.add_table(table, keys_of(self.tables[table]), self.columns[table])
            self._enter(table)
        return self._keys[table]

    def has_table(self, table: str) -> bool:
        return table in self.tables or table in self._keys

    def add_table(self, table: str, keys: list[str], columns: list[str]) -> None:
        self._keys[table], self.columns[table] = keys, columns
        self._rows[table] = {key: at for at, key in enumerate(keys)}

    def title(self, table: str) -> Text:
        return (self.script.fields[table].title() if table in self.script.fields else ()) or (table,)

    def show(self, table: str, caption: Text = ()) -> None:
        """Print a table where it is first used."""
        if table not in self._keys and self.keys(table) and table in self.tables:
            self.tabulate(caption, table)

    def tabulate(self, caption: Text, table: str, more: Sequence[str] = ()) -> None:
        names = [*(f"{table}.{column}" for column in self.columns[table]), *more]
        cells: list[list[CellLike]] = [
            [key, *(self.own(f"{name}[{key}]") for name in names)] for key in self.keys(table)
        ]
        self.sheet.table(caption or self.title(table), [say("custom.row"), *[None] * len(names)], cells)

    def declared(self, table: str, column: str) -> NumberField:
        own = self.script.fields.get(table)
        found = (
            next((each for each in own.columns if each.name == column), None) if isinstance(own, TableField) else None
        )
        if not isinstance(found, NumberField):
            found = NumberField(name=column, title=tuple, spelling=spelling_of_name(column), unit=None)
        return replace(found, title=partial(tuple, found.title() or say("custom.column", name=column, table=table)))

    def _enter(self, table: str) -> None:
        """Each column is in its declared unit, or in that of its first cell."""
        for column in self.columns[table]:
            own = self.declared(table, column)
            own = replace(own, name=f"{table}.{column}", spelling=indexed(own.spelling))
            for key, row in zip(self._keys[table], self.tables[table].rows, strict=True):
                cell = row.cells.get(column)
                if cell and not isinstance(cell, Word) and (value := enter_number(self.sheet.row(key), own, cell)):
                    own = own if own.unit is not None else replace(own, unit=value.unit)

    def _count(self, table: str) -> None:
        counted, outer = self.script.ranges[table], self.table
        view, self.table = self.sheet.at(counted.place), ""
        if table in self._counting:
            raise view.error(say("custom.recursion", cycle=f"{table} → {table}"))
        self._counting.add(table)
        spans = [self._span(table, index, view) for index in counted.indices]
        self.table = outer
        if (rows := math.prod(count for _, _, count in spans)) > limits.TABLE_ROWS:
            raise view.error(say("custom.bad_range", name=table, limit=limits.TABLE_ROWS))
        self.require_room(rows * len(spans), view)
        self.add_table(table, [str(number) for number in range(1, rows + 1)], self.columns[table])
        said = []
        for at, (index, (first, step, count)) in enumerate(zip(counted.indices, spans, strict=True)):
            name, spelling = f"{table}.{index.name}", spelling_of_name(index.name)
            title = say("custom.running")
            for number, counts in enumerate(product(*(range(each[2]) for each in spans)), 1):
                row, si = view.row(number), first.si + counts[at] * step.si
                if first.origin == step.origin == "constant":
                    row.constant(name, indexed(spelling), title, round(si / unit(first.unit).factor, 12), first.unit)
                else:
                    cell = Step(name, f"a + {counts[at]}*d", partial(tuple, title), indexed(spelling), first.unit)
                    row.run_bound(cell, {"a": first, "d": step}, "constant")
            last = Amount(first.si + (count - 1) * step.si, first.unit)
            said.append(say("custom.index", symbol=Symbol(spelling), first=first, last=last, step=step))
        view.text(say("custom.range", indices=joined(said, "; "), count=rows))

    def _span(self, table: str, index: Index, view: Sheet) -> tuple[Value, Value, int]:
        spelling = spelling_of_name(index.name)
        steps = [
            replace(
                BLANK,
                name=f"{table}.{index.name}_{end}",
                spelling=mark,
                title=partial(say, f"custom.end.{end}", symbol=Symbol(spelling)),
            )
            for end, mark in (
                ("from", subscripted(spelling, "min")),
                ("to", subscripted(spelling, "max")),
                ("step", f"Δ{spelling}"),
            )
        ]
        first, last, step = self.alike((index.first, index.last, index.step), steps, view)
        if step.si <= 0 or not -NOISE <= (last.si - first.si) / step.si < limits.TABLE_ROWS:
            raise view.error(say("custom.bad_range", name=table, limit=limits.TABLE_ROWS))
        count = math.floor((last.si - first.si) / step.si * (1 + NOISE) + NOISE) + 1
        view.branch(f"floor((b - a)/d) == {count - 1}", a=first, b=last, d=step)
        return first, step, count


def terms_of(step: Step, operands: Mapping[str, Bound]) -> int:
    """Return about how many terms it takes to work a step once."""
    rows = max((len(each) for each in operands.values() if not isinstance(each, Value)), default=1)
    return rows * len(list(walk(parse(step.formula))))
