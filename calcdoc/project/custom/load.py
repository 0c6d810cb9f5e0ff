"""Read a user's calculation, from the project or a template file, into a method and its inputs."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from calcdoc import limits
from calcdoc.engine.fields import Derived, Field, Given, InputRow, NumberField, Reading, Rows, TableField, Word
from calcdoc.engine.ledger import Ledger
from calcdoc.engine.limit_states import LimitState
from calcdoc.engine.method import Method
from calcdoc.engine.sheet import MismatchError, Sheet
from calcdoc.formula.evaluation import same
from calcdoc.formula.text import parse
from calcdoc.formula.tree import variables
from calcdoc.methods import CUSTOM
from calcdoc.project.references import in_order, mentioned_by
from calcdoc.project.versions import convention_of, open_document
from calcdoc.quantities.reading import fitting
from calcdoc.quantities.units import as_meant, under_gravity, unit
from calcdoc.reading.files import Folder
from calcdoc.reading.tables.records import read_table
from calcdoc.reading.tables.source import is_table
from calcdoc.reading.values import Reader, as_scalar, as_text
from calcdoc.reading.yaml_edit import as_data
from calcdoc.reading.yaml_tree import Keys, Node, fault, from_data
from calcdoc.trace.record import Calculation, Caution
from calcdoc.wording import CalcdocError, Place, Text, locate_errors, marked_up, say
from calcdoc.wording.symbols import spelling_of_name

from . import steps
from .doubts import review, warn_of_twins
from .script import Instruction, ScriptRun, columns_of, keys_of

TEMPLATE_KEYS = ("calcdoc", "decimal", "title", "inputs", "steps")
INPUT_KEYS = ("value", "title", "symbol", "unit")
# A formula with a bare g takes the masses as masses, and would count gravity twice.
_GRAVITY = re.compile(r"(?<![\w.])9\.8\d*(?![\d\[])")


@dataclass(frozen=True)
class OwnMethod(Method):
    def run(self, ledger: Ledger, given: Mapping[str, Given], title: Text = ()) -> Calculation:
        """Run it, and if its dimensions clash, try again with masses such as 1,8 t/m³ taken as weights."""
        second = Ledger(ledger.id, ledger.place, ledger.borrowable, ledger.ground, ledger.adoptions)
        try:
            return super().run(ledger, given, title)
        except MismatchError as mismatch:
            weights = {name: _weighed(entry) for name, entry in given.items()}
            if changed := [name for name in given if weights[name] != given[name]]:
                second.entries.append(Caution(say("custom.under_gravity", names=", ".join(changed)), ledger.place))
                with suppress(CalcdocError):
                    weighed = super().run(second, weights, title)
                    if not any(each.working and _GRAVITY.search(each.working.formula) for each in weighed.values):
                        return weighed
            raise mismatch from None


def _weighed(given: Given) -> Given:
    if isinstance(given, Rows):
        rows = [
            InputRow({name: _weight(c) if isinstance(c, Reading) else c for name, c in row.cells.items()}, row.place)
            for row in given.rows
        ]
        return replace(given, rows=tuple(rows))
    return _weight(given) if isinstance(given, Reading) else given


def _weight(reading: Reading) -> Reading:
    mass = unit(reading.unit)
    weight = under_gravity(mass)
    return Reading(reading.si / mass.factor * weight.factor, weight.label, reading.place) if weight else reading


def read_custom(
    reader: Reader, entries: dict[str, Node], place: Place
) -> tuple[Method, dict[str, Given], dict[str, Place]]:
    if ("steps" in entries) == ("template" in entries):
        raise fault(place, "custom.steps_or_template")
    own = reader.keys(entries["inputs"]) if "inputs" in entries else {}
    if "steps" in entries:
        fields, given = _inputs(reader, own)
        title, script = "", _script(reader, entries["steps"], fields, given)
    else:
        title, fields, given, script = _from_template(reader, entries["template"], own)
    for name, declared in fields.items():
        if name not in given and not declared.optional:
            reader.problems += fault(place, "input.missing_input", name=name, title=declared.title() or name).problems
    instructions, needs, states = script
    heading = partial(marked_up, title) if title else partial(say, "custom.title")
    method = OwnMethod(CUSTOM, heading, list(fields.values()), partial(_calculate, instructions), limit_states=states)
    return method, _in_order_of_need(given), needs | mentioned_by(given.values())


def declared_inputs(folder: Folder, entries: Mapping[str, Any]) -> tuple[list[Field], dict[str, str]]:
    """Return the inputs of a calculation that is given as data, and its template's defaults, whatever faults it has."""
    own, defaults = entries.get("inputs"), {}
    declarations = own if isinstance(own, dict) else {}
    if isinstance(template := entries.get("template"), str):
        found = as_data(open_document(Reader(folder), folder.load(template, limits.PROJECT_BYTES)[1], template))
        declarations = found["inputs"] if isinstance(found.get("inputs"), dict) else {}
        values = {name: each.get("value") if isinstance(each, dict) else each for name, each in declarations.items()}
        defaults = {name: value for name, value in values.items() if isinstance(value, str) and value}
    fields = _inputs(Reader(folder), {name: from_data(each) for name, each in declarations.items()})[0]
    return [replace(each, optional=each.name in defaults) for each in fields.values()], defaults


def _in_order_of_need(given: dict[str, Given]) -> dict[str, Given]:
    """An input's formula may name an input further down."""
    derived = {name: entry for name, entry in given.items() if isinstance(entry, Derived)}
    needs = {name: dict.fromkeys(variables(parse(entry.formula)), entry.place) for name, entry in derived.items()}
    plain = {name: entry for name, entry in given.items() if name not in derived}
    return plain | {name: derived[name] for name in in_order(needs)}


def _calculate(script: Sequence[Instruction], sheet: Sheet) -> None:
    sheet.excuse(say("custom.other_branch"), *sheet.ledger.states)
    for value in [each for each in sheet.ledger.values.values() if each.working]:
        assert value.working
        review(sheet.at(value.place or sheet.ledger.place), value.working, value)
    ScriptRun(sheet).follow(script, [sheet])
    warn_of_twins(sheet)


Script = tuple[list[Instruction], dict[str, Place], list[LimitState]]


def _script(reader: Reader, node: Node, fields: Mapping[str, Field], given: Mapping[str, Given]) -> Script:
    tables = {name: columns_of(rows) for name, rows in given.items() if isinstance(rows, Rows)}
    if any(isinstance(declared, TableField) and name not in tables for name, declared in fields.items()):
        return [], {}, []
    step_reader = steps.StepReader(reader, tables, {name for name in fields if name not in tables})
    return step_reader.script(node), step_reader.needs, list(step_reader.states.values())


def _from_template(
    reader: Reader, node: Node, own: dict[str, Node]
) -> tuple[str, dict[str, Field], dict[str, Given], Script]:
    with locate_errors(node.place):
        file, data = reader.folder.load(as_scalar(node).text, limits.PROJECT_BYTES, node.place.file)
        root = open_document(reader, data, file)
    top = reader.keys(root, TEMPLATE_KEYS)
    if "steps" not in top:
        raise fault(root.place, "input.missing_key", name="steps")
    # A template is a file of its own: the project's `decimal:` says nothing of how its author wrote numbers.
    of_template = Reader(reader.folder, problems=reader.problems, warnings=reader.warnings)
    declarations = reader.keys(top["inputs"]) if "inputs" in top else {}
    fields, given = of_template.whole_file(lambda each: _inputs(each, declarations), convention_of(root))
    for name, entry in reader.keys(Keys(own, node.place), fields).items():
        declared, default = fields[name], given.get(name)
        fields[name] = replace(declared, optional=True)
        with reader.gathering():
            if isinstance(declared, TableField) or (
                isinstance(declared, NumberField) and declared.unit is None and not default and is_table(entry)
            ):
                fields[name] = TableField(name=name, title=declared.title, columns=(), optional=True)
                given[name] = _table(reader, name, entry)
            elif isinstance(declared, NumberField):
                label = default.unit if declared.unit is None and isinstance(default, Reading) else declared.unit
                given[name] = _as_meant(reader.input(replace(declared, unit=label), entry))
    script = of_template.whole_file(lambda each: _script(each, top["steps"], fields, given), convention_of(root))
    return as_text(top.get("title")), fields, given, script


def _inputs(reader: Reader, entries: Mapping[str, Node]) -> tuple[dict[str, Field], dict[str, Given]]:
    fields: dict[str, Field] = {}
    given: dict[str, Given] = {}
    for name, node in entries.items():
        with reader.gathering():
            details = (
                reader.keys(node, INPUT_KEYS) if isinstance(node, Keys) and not is_table(node) else {"value": node}
            )
            title, value = partial(marked_up, as_text(details.get("title"))), details.get("value")
            steps.as_name(name, node.place)
            if value and is_table(value):
                fields[name] = TableField(name=name, title=title, columns=(), optional=True)
                given[name] = _table(reader, name, value)
                continue
            spelling = as_text(details.get("symbol")) or spelling_of_name(name)
            fields[name] = declared = NumberField(
                name=name, title=title, spelling=spelling, unit=None, optional=bool(value)
            )
            if "unit" in details:
                fields[name] = declared = replace(declared, unit=steps.as_unit(details["unit"]))
            if value:
                given[name] = _as_meant(reader.input(declared, value, declared.unit or ""))
    return fields, given


def _as_meant(given: Given) -> Given:
    return _weight(given) if isinstance(given, Reading) and as_meant(unit(given.unit)) != unit(given.unit) else given


def _table(reader: Reader, title: str, node: Node) -> Rows:
    table = read_table(reader, node, None, (title,))
    keys = keys_of(table)
    counts = Counter(keys)
    labelled = [any(isinstance(cell, Word) for cell in row.cells.values()) for row in table.rows]
    if any(labelled) and not all(labelled):
        # Most often a row of totals, which a sum would count a second time.
        raise fault(table.rows[labelled.index(False)].place, "custom.no_label")
    for key, row in zip(keys, table.rows, strict=True):
        if counts[key] > 1 or "[" in key or "]" in key:
            raise fault(row.place, "custom.bad_label", found=key)
    first: dict[str, str] = {}
    rows = []
    for row in table.rows:
        cells = dict(row.cells)
        for name, cell in row.cells.items():
            if isinstance(cell, Reading):
                with reader.gathering(cell.place):
                    typed = unit(cell.unit)
                    found = f"{cell.si / typed.factor:g} {typed.label}".strip()
                    fit = fitting(typed, unit(first.setdefault(name, as_meant(typed).label)), found)
                    cells[name] = Reading(cell.si / typed.factor * fit.factor, fit.label, cell.place)
        rows.append(InputRow(cells, row.place))
    if _ends_in_totals(rows):
        raise fault(rows[-1].place, "custom.totals")
    return replace(table, rows=tuple(rows))


def _ends_in_totals(rows: Sequence[InputRow]) -> bool:
    """A last row with its first cell empty, and in each other cell the sum of the column above."""
    *above, last = [{name: c.si for name, c in row.cells.items() if isinstance(c, Reading)} for row in rows] or [{}]
    starts_empty = len(above) > 1 and bool(last) and next(iter(rows[0].cells), "") not in rows[-1].cells
    return starts_empty and all(si and same(si, sum(row.get(name, 0) for row in above)) for name, si in last.items())
