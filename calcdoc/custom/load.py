"""Read a user's calculation, from the project or a template file, into a method and its inputs."""

import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from typing import Any

from msgspec import structs

from calcdoc.engine.fields import ChoiceField, Derived, Field, Given, InputRow, NumberField, Reading, Rows, Word
from calcdoc.engine.foundation import LOADS, ONE_COLUMN, Batching, Foundation
from calcdoc.engine.ledger import Context
from calcdoc.engine.method import Method
from calcdoc.engine.sheet import MismatchError, Sheet
from calcdoc.formula.text import parse
from calcdoc.formula.tree import variables
from calcdoc.methods import BUILT_IN, CUSTOM, find_method
from calcdoc.quantities.units import unit
from calcdoc.reading.references import in_order, mentioned_by
from calcdoc.reading.translations import as_words
from calcdoc.reading.values import Reader, as_scalar, convention_of, formula
from calcdoc.reading.yaml_edit import as_data, at
from calcdoc.reading.yaml_tree import Node, fault, from_data
from calcdoc.trace.record import Calculation
from calcdoc.wording import CalcdocError, Place, Text, locate_errors, marked_up, say

from .doubts import review, warn_of_twins
from .inputs import Inputs, as_weight, declare, give
from .instructions import Script
from .library import Library, Template
from .names import Effort
from .script import ScriptRun
from .steps import Uses, limit_states, read_script

# A formula with a bare g takes the masses as masses, and would count gravity twice.
_GRAVITY = re.compile(r"(?<![\w.])9\.8\d*(?![\d\[])")


class OwnMethod(Method, frozen=True):
    def __post_init__(self) -> None:
        """Leave the declaration unchecked: a sheet gets the loads that it lacks once it is given reactions."""

    def run(self, context: Context, given: Mapping[str, Given], title: Text = ()) -> Calculation:
        return structs.replace(self._run(context, given, title), from_library=self.name != CUSTOM)

    def _run(self, context: Context, given: Mapping[str, Given], title: Text) -> Calculation:
        """Run it, and if its dimensions clash, try again with masses such as 1,8 t/m³ taken as weights."""
        try:
            return super().run(context, given, title)
        except MismatchError as mismatch:
            weights = {name: _weighed(entry) for name, entry in given.items()}
            if changed := [name for name in given if weights[name] != given[name]]:
                second = self.open(context)
                second.warn(say("custom.under_gravity", names=", ".join(changed)), context.place)
                with suppress(CalcdocError):
                    weighed = self.work(second, weights).close(self.name, title or self.title())
                    if not any(each.working and _GRAVITY.search(each.working.formula) for each in weighed.values):
                        return weighed
            raise mismatch from None


def _weighed(given: Given) -> Given:
    if isinstance(given, Rows):
        rows = [
            InputRow({name: as_weight(c) if isinstance(c, Reading) else c for name, c in row.cells.items()}, row.place)
            for row in given.rows
        ]
        return replace(given, rows=tuple(rows))
    return as_weight(given) if isinstance(given, Reading) else given


def read_custom(
    reader: Reader, entries: dict[str, Node], place: Place, library: Library, varied: Collection[str] = ()
) -> tuple[Method, dict[str, Given], dict[str, Place]]:
    """Read a calculation of the method `custom`, or of a library's template. Sizing supplies the `varied` inputs."""
    name, template = as_scalar(entries["method"]).text, None
    if name == CUSTOM and ("steps" in entries) == ("template" in entries):
        raise fault(place, "custom.steps_or_template")
    own = reader.keys(entries.get("inputs"))
    if name == CUSTOM and "steps" in entries:
        inputs = declare(reader, own)
    else:
        named = entries["template" if name == CUSTOM else "method"]
        with locate_errors(named.place):
            template = library.open(reader, as_scalar(named).text, reader.folder, named.place.file)
        for key in entries.keys() & {"steps", "functions", "limit_states"}:
            reader.complain(entries[key].place, "custom.beside_template", name=key)
        inputs = template.inputs(reader)
        give(reader, inputs, own, place)
    if "reactions" in entries:
        _take_reactions(reader, inputs, own if template else inputs.given, entries["reactions"].place)
    for key, declared in inputs.fields.items():
        if key not in (*inputs.given, *varied) and not declared.optional:
            reader.complain(place, "input.missing_input", name=key, title=declared.title() or key)
    if template:
        script = template.read(reader, lambda each: read_script(each, template.top, inputs, Uses(library, (template,))))
    else:
        script = read_script(reader, entries, inputs, Uses(library))
    needs = script.needs | mentioned_by(inputs.given.values())
    return _method(name, template, script), _in_order_of_need(inputs.given), needs


def _take_reactions(reader: Reader, inputs: Inputs, typed: Collection[str], place: Place) -> None:
    """Let each row give all five loads, in the place of any defaults."""
    if "n" in inputs.fields:  # service rows would set it to 1, as they do a foundation's load factor
        reader.complain(place, "custom.n_with_reactions")
    for name in LOADS:
        title, label = partial(say, f"custom.load.{name}"), "kN.m" if name[0] == "M" else "kN"
        own = NumberField(name=name, title=title, spelling=name, unit=label)
        inputs.fields[name] = replace(inputs.fields.get(name, own), optional=True)
        if name not in typed:
            inputs.given.pop(name, None)


def _method(name: str, template: Template | None, script: Script) -> Method:
    top = template.top if template else {}
    title = as_words(top.get("title"))
    return OwnMethod(
        name,
        partial(marked_up, title or name) if title or name != CUSTOM else partial(say, "custom.title"),
        list(script.fields.values()),
        partial(_calculate, script),
        limit_states=list(script.states.values()),
        foundation=_foundation() if script.fields.keys() & LOADS else None,
        objective=formula(top["minimise"], compares=False) if "minimise" in top else "",
    )


@cache
def _foundation() -> Foundation:
    """Return what a user's sheet is under reactions. A result named as a built-in foundation's means the same."""
    built_in = [each.foundation for each in map(find_method, BUILT_IN) if each.foundation]
    built_in.sort(key=lambda each: -len(each.settlement))
    tabulated = {step: loads for each in built_in for step, loads in each.batching.tabulated.items()}
    return Foundation(supports=ONE_COLUMN, settlement=built_in[0].settlement, batching=Batching(True, tabulated))


def described(library: Library, name: str) -> Method:
    """Return a template as the catalogue shows it, whatever faults its steps have. It is not for running."""
    reader = Reader(library.folder)
    template = library.open(reader, name, library.folder)
    inputs, typed = template.inputs(reader), as_data(template.root)
    has_points = convention_of(template.root) != "comma"
    fields: dict[str, Field] = {}
    for key, each in inputs.fields.items():
        default, value = inputs.given.get(key), at(typed, ("inputs", key, "value")) or at(typed, ("inputs", key))
        if isinstance(each, NumberField) and isinstance(default, Reading):
            label = default.unit if each.unit is None else each.unit
            each = replace(each, unit=label, default=default.si / unit(label).factor)
        elif isinstance(each, ChoiceField) and isinstance(default, Word):
            each = replace(each, default=default.text)
        # A table's default is offered for editing, unless it is a file of the library.
        is_pasted = isinstance(default, Rows) and isinstance(value, str) and "\n" in value
        example = each.example or (value if is_pasted else "")
        if has_points and (";" in example or "\n" not in example):
            example = re.sub(r"(?<=\d)\.(?=\d)", ",", example)
        fields[key] = replace(each, example=example)
    return _method(name, template, Script(fields=fields, states=limit_states(reader, template.top)))


def declared_inputs(library: Library, entries: Mapping[str, Any]) -> tuple[Method, dict[str, str]]:
    """Return the method of a calculation that is given as data, and its template's defaults, whatever its faults."""
    name = entries.get("template") if entries.get("method") == CUSTOM else entries.get("method")
    if isinstance(name, str):
        typed = at(as_data(library.open(Reader(library.folder), name, library.folder).root), ["inputs"])
        values = {
            key: each.get("value") if isinstance(each, dict) else each
            for key, each in (typed.items() if isinstance(typed, dict) else ())
        }
        return described(library, name), {key: each for key, each in values.items() if isinstance(each, str) and each}
    own = entries.get("inputs")
    nodes = {key: from_data(each) for key, each in own.items()} if isinstance(own, dict) else {}
    fields = {key: replace(each, optional=False) for key, each in declare(Reader(library.folder), nodes).fields.items()}
    return _method(CUSTOM, None, Script(fields=fields)), {}


def _in_order_of_need(given: dict[str, Given]) -> dict[str, Given]:
    """Return the inputs so ordered that each formula follows those that it names."""
    derived = {name: entry for name, entry in given.items() if isinstance(entry, Derived)}
    needs = {name: dict.fromkeys(variables(parse(entry.formula)), entry.place) for name, entry in derived.items()}
    plain = {name: entry for name, entry in given.items() if name not in derived}
    return plain | {name: derived[name] for name in in_order(needs)}


def _calculate(script: Script, sheet: Sheet) -> None:
    sheet.excuse(say("custom.other_branch"), *script.excusable)
    for value in list(sheet.values.values()):
        review(sheet.at(value.place or sheet.context.place), value)
    ScriptRun(sheet, script, sheet.tables, Effort()).run()
    warn_of_twins(sheet)
