"""Read the `steps:` of a user's calculation into instructions, checking every name before anything runs."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import partial

from calcdoc.engine.limit_states import LimitState, Role
from calcdoc.engine.sources import Citation
from calcdoc.engine.steps import Step
from calcdoc.formula.text import NAME
from calcdoc.methods import find_step
from calcdoc.project.pictures import read_picture
from calcdoc.quantities.units import as_meant, unit
from calcdoc.reading.tables.page import BLANKS
from calcdoc.reading.values import Reader, as_items, as_scalar, as_text, formula
from calcdoc.reading.yaml_tree import Node, fault
from calcdoc.trace.record import Caution, Empirical
from calcdoc.wording import Place, Problem, locate_errors, marked_up, nearest, say
from calcdoc.wording.symbols import spelling_of_name
from calcdoc.wording.text import placeholders

from .doubts import relabelling
from .script import Consult, EachRow, Fork, Illustration, Instruction, Words, Work

_RESULT = ("name", "title", "symbol", "source")
KINDS = {
    "formula": (*_RESULT, "unit", "empirical", "formula_unit"),
    "check": ("name", "title", "source"),
    "use": (*_RESULT, "with"),
    "lookup": (*_RESULT, "x", "y", "at"),
    "if": ("then", "else"),
    "for_each": ("steps", "caption"),
    "heading": (),
    "text": (),
    "warning": (),
    "picture": ("caption", "width"),
}
REQUIRED = {
    "formula": ("name",),
    "check": ("name",),
    "lookup": ("name", "x", "y", "at"),
    "if": ("then",),
    "for_each": ("steps",),
}
Entries = dict[str, Node]


def as_name(text: str, place: Place) -> str:
    if not NAME.fullmatch(text) or text in ("pi", "π"):
        raise fault(place, "input.bad_name", found=text)
    return text


def as_unit(node: Node) -> str:
    with locate_errors(node.place):
        return "" if as_text(node) in (*BLANKS, "1") else as_meant(unit(as_text(node))).label


@dataclass
class StepReader:
    """Reads steps in order. `defined` holds the names that exist so far on this path through the branches."""

    reader: Reader
    tables: dict[str, list[str]]
    defined: set[str]
    needs: dict[str, Place] = field(default_factory=dict)
    states: dict[str, LimitState] = field(default_factory=dict)
    table: str = ""

    def script(self, node: Node) -> list[Instruction]:
        script = []
        for item in as_items(node):
            with self.reader.gathering(item.place):
                script += self._instruction(item)
        return script

    def _instruction(self, node: Node) -> list[Instruction]:
        typed = self.reader.keys(node)
        kinds = [kind for kind in KINDS if kind in typed]
        if len(kinds) != 1:
            self.defined.add(as_text(typed.get("name")))
            self.reader.keys(node, {*KINDS, *(key for keys in KINDS.values() for key in keys)})
            raise fault(node.place, "custom.which_kind", names=", ".join(kinds or KINDS))
        kind = kinds[0]
        entries = self.reader.keys(node, (kind, *KINDS[kind]), REQUIRED.get(kind, ()))
        if not entries.keys() >= set(REQUIRED.get(kind, ())):
            self.defined.add(as_text(entries.get("name")))
            return []
        if self.table and kind in ("for_each", "picture", "heading"):
            raise fault(node.place, "custom.not_in_rows", name=kind)
        read: Callable[[Entries, Place], Instruction] = getattr(self, f"_{kind}", partial(self._words, kind))
        try:
            return [read(entries, entries[kind].place)]
        finally:
            if "name" in entries and kind != "use":
                self._define(as_text(entries["name"]), entries["name"].place, is_check=kind == "check")

    def _define(self, name: str, place: Place, is_check: bool) -> None:
        own = f"check {name}" if is_check else name
        if own in self.defined or (not is_check and name in (*self.tables, *self.tables.get(self.table, ()))):
            self.reader.complain(place, "engine.name_twice", name=name)
        self.defined.add(own)

    def _require(self, names: Iterable[str], place: Place) -> None:
        columns = [full for table, own in self.tables.items() for name in own for full in (name, f"{table}.{name}")]
        known = [*(name for name in sorted(self.defined) if name and " " not in name), *columns]
        for name in (each.partition("[")[0] for each in names):
            owner = name.partition(".")[0]
            if "." in name and owner not in self.tables:
                self.needs.setdefault(owner, place)
            elif name not in known:
                self.reader.problems.append(
                    Problem(place, say("formula.unknown_name", name=name, hint=nearest(name, known)))
                )

    def _described(self, step: Step, entries: Entries) -> Step:
        name = as_name(as_text(entries["name"]), entries["name"].place) if "name" in entries else step.name
        spelling = as_text(entries.get("symbol")) or (spelling_of_name(name) if name != step.name else step.spelling)
        title, source = as_text(entries.get("title")), as_text(entries.get("source"))
        if step.compares and not step.id:
            title = title or name
        heading = partial(marked_up, title) if title else step.title
        return replace(
            step,
            role=Role(self.states.setdefault(name, LimitState(name, heading))) if step.compares else None,
            name=name,
            spelling=spelling,
            title=heading,
            citation=Citation(source) if source else step.citation,
        )

    def _formula(self, entries: Entries, place: Place) -> Work:
        label = as_unit(entries["unit"]) if "unit" in entries else None
        step = Step("", formula(entries["formula"], compares=False), tuple, unit=label)
        self._require(step.variables, place)
        if "empirical" in entries:
            gives = as_unit(entries["formula_unit"]) if "formula_unit" in entries else label
            if gives is None:
                raise fault(entries["empirical"].place, "custom.empirical_needs_unit")
            units = {
                name: as_unit(node) for name, node in self.reader.keys(entries["empirical"], step.variables).items()
            }
            step = replace(step, empirical=(empirical := Empirical(units, gives)))
            if "formula_unit" not in entries and (doubt := relabelling(empirical)):
                self.reader.warnings.append(Caution(doubt, entries["unit"].place))
        elif "formula_unit" in entries:
            raise fault(entries["formula_unit"].place, "custom.formula_unit_alone")
        return Work(place, self._described(step, entries))

    def _check(self, entries: Entries, place: Place) -> Work:
        step = Step("", formula(entries["check"], compares=True), tuple)
        self._require(step.variables, place)
        return Work(place, self._described(step, entries))

    def _use(self, entries: Entries, place: Place) -> Work:
        step = self._described(find_step(as_scalar(entries["use"]).text), entries)
        typed = self.reader.keys(entries["with"], step.variables) if "with" in entries else {}
        aliases = {parameter: as_scalar(node).text for parameter, node in typed.items()}
        self._require((aliases.get(name, name) for name in step.variables), place)
        self._define(step.name, place, step.compares)
        spelling = step.spelling if self.table else step.spelling.replace(",#", "").replace("_#", "")
        return Work(place, replace(step, spelling=spelling), aliases)

    def _lookup(self, entries: Entries, place: Place) -> Consult:
        table, (x, y, at) = self._table(entries["lookup"]), (as_scalar(entries[key]).text for key in ("x", "y", "at"))
        for key, column in (("x", x), ("y", y)):
            self._require([f"{table}.{column}"], entries[key].place)
        self._require([at], entries["at"].place)
        return Consult(place, self._described(Step("", "0", tuple), entries), table, x, y, at)

    def _if(self, entries: Entries, place: Place) -> Fork:
        condition = Step("", formula(entries["if"], compares=True), tuple)
        self._require(condition.variables, place)
        other = replace(self, defined=set(self.defined))
        fork = Fork(
            place, condition, self.script(entries["then"]), other.script(entries["else"]) if "else" in entries else []
        )
        self.defined |= other.defined
        return fork

    def _for_each(self, entries: Entries, place: Place) -> EachRow:
        rows = replace(self, table=self._table(entries["for_each"]))
        for name in self.tables[rows.table]:
            if name in self.defined:
                self.reader.complain(place, "custom.column_taken", name=name, table=rows.table)
        return EachRow(place, rows.table, as_text(entries.get("caption")), rows.script(entries["steps"]))

    def _picture(self, entries: Entries, place: Place) -> Illustration:
        width = self.reader.quantity(as_scalar(entries["width"]), "m").si if "width" in entries else None
        if width is not None and not 0.005 <= width <= 0.16:
            raise fault(entries["width"].place, "custom.picture_width")
        return Illustration(
            place, as_text(entries.get("caption")), read_picture(self.reader, entries["picture"], width)
        )

    def _words(self, kind: str, entries: Entries, place: Place) -> Words:
        template = " ".join(as_scalar(entries[kind]).text.split())
        self._require(placeholders(template), place)
        return Words(place, kind, template)

    def _table(self, node: Node) -> str:
        name = as_scalar(node).text
        if name not in self.tables:
            raise fault(node.place, "custom.unknown_table", name=name, hint=nearest(name, self.tables))
        return name
