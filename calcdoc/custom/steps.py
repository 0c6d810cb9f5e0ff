"""Read the `steps:` of a user's calculation into instructions, checking every name before anything runs."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import count

from calcdoc import limits
from calcdoc.engine.fields import ChoiceField, NumberField, Rows, TableField
from calcdoc.engine.limit_states import LimitState, Role
from calcdoc.engine.sources import Citation
from calcdoc.engine.steps import Step
from calcdoc.formula.text import unparse
from calcdoc.formula.tree import Comparison
from calcdoc.methods import find_step
from calcdoc.reading.pictures import read_picture
from calcdoc.reading.references import mentioned_by
from calcdoc.reading.values import Reader, as_items, as_scalar, as_text, one_of
from calcdoc.reading.yaml_tree import Items, Keys, Node, Scalar, fault
from calcdoc.trace.record import Caution, Empirical, Seeks
from calcdoc.wording import CalcdocError, Place, marked_up, nearest, say
from calcdoc.wording.symbols import spelling_of_name
from calcdoc.wording.text import placeholders

from . import instructions as made
from .doubts import relabelling
from .formulas import BLANK, Formula
from .inputs import RANGE_KEYS, Inputs, as_name, as_unit, is_yes, listed, read_columns
from .instructions import Instruction, Script, Test, Work
from .library import SUFFIXES, Library, Template
from .names import columns_of
from .vocabulary import Vocabulary

_RESULT = ("name", "title", "symbol", "source")
_EMPIRICAL = ("empirical", "formula_unit")
_INTERVAL = ("over", "between", "from", "to")
KINDS = {
    "formula": (*_RESULT, "unit", *_EMPIRICAL),
    "check": ("name", "title", "source", "state", "loads"),
    "cases": (*_RESULT, "unit"),
    "if": ("then", "else"),
    "solve": (*_RESULT, "unit", "between"),
    "select": (*_RESULT, "where", "least", "greatest", "row", "state"),
    "least": (*_RESULT, "unit", *_INTERVAL),
    "greatest": (*_RESULT, "unit", *_INTERVAL),
    "lookup": (*_RESULT, "x", "y", "at", "ends"),
    "for_each": ("steps", "caption", "closed"),
    "table": ("rows", "columns", "caption"),
    "plot": (*_INTERVAL, "caption", "title", "symbol", "unit", "down"),
    "use": (*_RESULT, "with"),
    "heading": (),
    "text": (),
    "warning": (),
    "refuse": (),
    "not_checked": ("reason", "state"),
    "picture": ("caption", "width"),
}
REQUIRED = {
    **dict.fromkeys(("formula", "check", "cases", "select"), ("name",)),
    **dict.fromkeys(("least", "greatest"), ("name", "over")),
    "solve": ("name", "between"),
    "lookup": ("name", "x", "y", "at"),
    "if": ("then",),
    "for_each": ("steps",),
    "plot": ("over",),
    "not_checked": ("reason",),
}
CASE_KEYS = ("if", "formula", "source", *_EMPIRICAL)
STATE_KEYS = ("title", "reason")
_NOT_IN_ROWS = ("for_each", "picture", "heading", "select", "table", "plot")
Entries = dict[str, Node]


def kinds_in(keys: Mapping[str, object]) -> list[str]:
    """Beside `select`, `least` and `greatest` give its order."""
    return [kind for kind in KINDS if kind in keys and not ("select" in keys and kind in KINDS["select"])]


@dataclass(frozen=True)
class Uses:
    """The templates that are being read, outermost first, and the `scope` of the last one's names."""

    library: Library
    within: tuple[Template, ...] = ()
    scope: str = ""
    counter: Iterator[int] = field(default_factory=lambda: count(1))


def limit_states(reader: Reader, top: Mapping[str, Node], scope: str = "") -> dict[str, LimitState]:
    """Return the states that a sheet declares. One that no check belongs to is listed as not checked."""
    states = {}
    for name, node in (reader.keys(top["limit_states"]) if "limit_states" in top else {}).items():
        own = reader.keys(node, STATE_KEYS) if isinstance(node, Keys) else {"title": node}
        title, reason = as_text(own.get("title")) or name, marked_up(as_text(own.get("reason")))
        states[scope + name] = LimitState(
            scope + name, partial(marked_up, title), partial(tuple, reason or say("custom.no_check"))
        )
    return states


def read_script(reader: Reader, top: Mapping[str, Node], inputs: Inputs, uses: Uses) -> Script:
    fields, given = inputs.fields, inputs.given
    script = Script(fields=fields, states=limit_states(reader, top, uses.scope))
    tables = {name: [each.name for each in own.columns] for name, own in fields.items() if isinstance(own, TableField)}
    if any(not (columns or name in given) for name, columns in tables.items()):
        return script
    tables |= {name: columns_of(rows) for name, rows in given.items() if isinstance(rows, Rows)}
    tables |= {name: [as_text(each) for each in listed(node.entries["range"])] for name, node in inputs.ranges.items()}
    words = {name: each for name, each in fields.items() if isinstance(each, ChoiceField)}
    names = Vocabulary(reader, fields, tables, fields.keys() - tables.keys() - words.keys(), words, script.needs)
    script.definitions = names.read_functions(top["functions"]) if "functions" in top else []
    script.instructions = StepReader(names, script, uses).script(top["steps"])
    ranges = {}
    for name, node in inputs.ranges.items():
        with reader.gathering(node.place):
            ranges[name] = _range(names, node)
    script.ranges, script.results = ranges, {name for name in names.defined if " " not in name}
    return script


def _range(names: Vocabulary, node: Keys) -> made.Counted:
    """With two indices, each end is one for both, or a list of two."""
    entries = {"step": Scalar("1", node.place)} | names.reader.keys(node, RANGE_KEYS)
    indices = [as_name(as_text(each), each.place) for each in listed(entries["range"])]
    if missing := [key for key in RANGE_KEYS if key not in entries]:
        raise fault(node.place, "input.missing_key", name=missing[0])
    ends = [listed(entries[key]) for key in RANGE_KEYS[1:]]
    if len(set(indices)) < len(indices) or len(indices) > 2 or any(len(each) not in (1, len(indices)) for each in ends):
        raise fault(node.place, "custom.range_indices")
    read = [[names.amount(end) for end in each] * len(indices) for each in ends]
    return made.Counted(node.place, [made.Index(name, *(each[at] for each in read)) for at, name in enumerate(indices)])


@dataclass
class StepReader:
    names: Vocabulary
    whole: Script
    uses: Uses

    @property
    def reader(self) -> Reader:
        return self.names.reader

    def script(self, node: Node) -> list[Instruction]:
        script = []
        for item in as_items(node):
            with self.reader.gathering(item.place):
                script += self._instruction(item)
        return script

    def _instruction(self, node: Node) -> list[Instruction]:
        typed, names = self.reader.keys(node), self.names
        kinds, name = kinds_in(typed), as_text(typed.get("name"))
        if len(kinds) != 1:
            names.defined.add(name)
            self.reader.keys(node, {*KINDS, *(key for keys in KINDS.values() for key in keys)})
            raise fault(node.place, "custom.which_kind", names=", ".join(kinds or KINDS))
        kind = kinds[0]
        entries = self.reader.keys(node, (kind, *KINDS[kind]), REQUIRED.get(kind, ()))
        if not entries.keys() >= set(REQUIRED.get(kind, ())):
            names.defined.add(name)
            return []
        if names.table and kind in _NOT_IN_ROWS:
            raise fault(node.place, "custom.not_in_rows", name=kind)
        read: Callable[[Entries, Place], Instruction] = getattr(self, f"_{kind}", partial(self._words, kind))
        try:
            return [read(entries, entries[kind].place)]
        except CalcdocError:
            names.owners.add(name)
            names.defined.add(f"unread {name}")
            raise
        finally:
            if "name" in entries and kind != "use":
                names.define(name, entries["name"].place, is_check=kind in ("check", "select"))

    def _described(self, step: Step, entries: Entries) -> Step:
        name = as_name(as_text(entries["name"]), entries["name"].place) if "name" in entries else step.name
        spelling = as_text(entries.get("symbol")) or (spelling_of_name(name) if name != step.name else step.spelling)
        title, source = as_text(entries.get("title")), as_text(entries.get("source"))
        return replace(
            step,
            name=name,
            spelling=spelling,
            title=partial(marked_up, title) if title else step.title,
            citation=Citation(source) if source else step.citation,
            unit=as_unit(entries["unit"]) if "unit" in entries else step.unit,
        )

    def _state(self, entries: Entries) -> str:
        """Return the declared limit state that a step names, if it names one."""
        scope, name = self.uses.scope, as_text(entries.get("state"))
        if name and scope + name not in self.whole.states:
            known = [each.removeprefix(scope) for each in self.whole.states]
            raise fault(entries["state"].place, "custom.unknown_state", name=name, hint=nearest(name, known))
        return name and scope + name

    def _rule(self, step: Step, entries: Entries) -> Step:
        """A check that belongs to no declared limit state is one by itself."""
        rule = self._described(step, entries)
        name, states = self._state(entries) or self.uses.scope + rule.name, self.whole.states
        if not rule.title():
            rule = replace(rule, title=states[name].title if name in states else partial(marked_up, rule.name))
        if name not in states:
            states[name] = LimitState(name, rule.title)
            self.whole.excusable.append(states[name])
        is_service = "loads" in entries and one_of(entries["loads"], ("design", "service")) == "service"
        return replace(rule, role=Role(states[name], "service" if is_service else "design"))

    def _formula(self, entries: Entries, place: Place) -> Work:
        step = self._described(BLANK, entries)
        formula = self.names.formula(entries["formula"], [step.name] * bool(self.names.table))
        if step.name in formula.step(step).variables and self.names.table:
            self.names.require([step.name], place)  # it may take itself only in another row
        if "empirical" in entries:
            gives = as_unit(entries["formula_unit"]) if "formula_unit" in entries else step.unit
            if gives is None:
                raise fault(entries["empirical"].place, "custom.empirical_needs_unit")
            typed = self.reader.keys(entries["empirical"], formula.step(step).variables)
            step = replace(
                step, empirical=(empirical := Empirical({name: as_unit(each) for name, each in typed.items()}, gives))
            )
            if "formula_unit" not in entries and (doubt := relabelling(empirical)):
                self.reader.warnings.append(Caution(doubt, entries["unit"].place))
        elif "formula_unit" in entries:
            raise fault(entries["formula_unit"].place, "custom.formula_unit_alone")
        return Work(place, step, formula)

    def _check(self, entries: Entries, place: Place) -> made.Verify:
        return made.Verify(place, self._rule(BLANK, entries), self.names.test(entries["check"], takes_words=False))

    def _cases(self, entries: Entries, place: Place) -> made.Cases:
        cases: list[tuple[Test | None, Work]] = []
        for item in as_items(entries["cases"]):
            own = self.reader.keys(item, CASE_KEYS)
            if "formula" not in own:
                raise fault(item.place, "input.missing_key", name="formula")
            if cases and cases[-1][0] is None:
                raise fault(item.place, "custom.case_unreached")
            test = self.names.test(own["if"]) if "if" in own else None
            cases.append((test, self._formula(entries | own, own["formula"].place)))
        return made.Cases(place, as_text(entries["name"]), cases)

    def _bounds(self, entries: Entries, place: Place) -> list[Formula]:
        ends = listed(entries["between"]) if "between" in entries else []
        ends += [entries[key] for key in ("from", "to") if key in entries]
        if len(ends) != 2 or ("between" in entries and len(listed(entries["between"])) != 2):
            raise fault(entries["between"].place if "between" in entries else place, "custom.two_bounds")
        return [self.names.amount(each) for each in ends]

    def _solve(self, entries: Entries, place: Place) -> made.Search:
        step = self._described(BLANK, entries)
        complaint = fault(place, "custom.not_an_equation", name=step.name)
        if "=" not in as_text(entries["solve"]):
            raise complaint
        typed = self.names.formula(entries["solve"], [step.name], compares=True)
        assert isinstance(typed.node, Comparison)
        if typed.node.relations != ("==",) or step.name not in typed.step(step).variables:
            raise complaint
        equation = Formula(unparse(Comparison(typed.node.sides, ("<=",))), self.names.functions)
        return made.Search(place, step, equation, step.name, self._bounds(entries, place))

    def _extreme(self, seeks: Seeks, entries: Entries, place: Place) -> made.Search:
        step, over = self._described(BLANK, entries), as_name(as_text(entries["over"]), entries["over"].place)
        formula, bounds = self.names.formula(entries[seeks], [over]), self._bounds(entries, place)
        if over not in formula.step(step).variables:
            raise fault(place, "custom.idle_parameter", name=step.name, parameter=over)
        self.names.define(f"{step.name}.{over}", place)
        return made.Search(place, step, formula, over, bounds, seeks)

    def _least(self, entries: Entries, place: Place) -> made.Search:
        return self._extreme("least", entries, place)

    def _greatest(self, entries: Entries, place: Place) -> made.Search:
        return self._extreme("greatest", entries, place)

    def _select(self, entries: Entries, place: Place) -> made.Select:
        names, table, name = self.names, self._table_name(entries["select"]), as_text(entries["name"])
        ways = [key for key in ("row", "least", "greatest") if key in entries]
        if len(ways) > 1 or not (ways or "where" in entries):
            raise fault(place, "custom.select_how")
        rows, order = replace(names, table=table), entries.get("least") or entries.get("greatest")
        where = rows.test(entries["where"], takes_words=False) if "where" in entries else None
        size = rows.formula(order) if order else None
        columns = [*names.tables[table], *(each for each, own in names.computed.items() if own == table)]
        for each in (each for each in (*_names_in(where), *_names_in(size)) if each in names.tables[table]):
            if each in names.defined:
                raise fault(place, "custom.column_taken", name=each, table=table)
        clashes = (each in names.selected or (each in names.defined and each not in names.computed) for each in columns)
        marked = "symbol" in entries or any(clashes)
        names.selected.update(columns)
        if name in names.defined or name in names.tables or name in names.words:
            raise fault(entries["name"].place, "engine.name_twice", name=name)
        names.owners.add(name)
        names.defined.update(f"{name}.{column}" for column in columns)
        rule = self._rule(BLANK, entries) if where else self._described(BLANK, entries)
        rule = rule if rule.title() else replace(rule, title=partial(marked_up, name))
        row = as_scalar(entries["row"]).text if "row" in entries else ""
        if row not in names.words and row in names.defined:
            raise fault(entries["row"].place, "custom.row_is_a_number", name=row)
        return made.Select(place, rule, table, row, where, size, "greatest" in entries, marked)

    def _lookup(self, entries: Entries, place: Place) -> made.Consult:
        names, table, across = self.names, self._table_name(entries["lookup"]), entries["y"]
        heads = [names.amount(each) for each in across.entries.values()] if isinstance(across, Keys) else []
        x = [as_scalar(each).text for each in listed(entries["x"])]
        y = list(across.entries) if isinstance(across, Keys) else [as_scalar(across).text]
        at = [names.amount(each) for each in listed(entries["at"])]
        if not y or len(at) != len(x) + bool(heads) or len(at) > 2:
            raise fault(place, "custom.lookup_shape")
        for key, own in (("x", x), ("y", y)):
            columns = [each for each in own if each not in names.words and names.computed.get(each) != table]
            names.require([f"{table}.{each}" for each in columns], entries[key].place)
        holds = "ends" in entries and one_of(entries["ends"], ("hold", "refuse")) == "hold"
        return made.Consult(place, self._described(BLANK, entries), table, x, y, heads, at, holds)

    def _if(self, entries: Entries, place: Place) -> made.Fork:
        test = self.names.test(entries["if"])
        other = replace(self, names=replace(self.names, defined=set(self.names.defined)))
        fork = made.Fork(
            place, test, self.script(entries["then"]), other.script(entries["else"]) if "else" in entries else []
        )
        self.names.defined |= other.names.defined
        return fork

    def _for_each(self, entries: Entries, place: Place) -> made.EachRow:
        table = self._table_name(entries["for_each"])
        for name in self.names.tables[table]:
            if name in self.names.defined:
                self.reader.complain(place, "custom.column_taken", name=name, table=table)
        body = replace(self, names=replace(self.names, table=table)).script(entries["steps"])
        return made.EachRow(place, table, as_text(entries.get("caption")), body, is_yes(entries.get("closed")))

    def _table(self, entries: Entries, place: Place) -> made.Gather | made.Summary:
        names, caption = self.names, as_text(entries.get("caption"))
        if isinstance(entries["table"], Items):
            shown = [as_scalar(each).text for each in as_items(entries["table"])]
            names.require(shown, place)
            return made.Summary(place, caption, shown)
        table, declared = as_name(as_text(entries["table"]), place), read_columns(self.reader, entries.get("columns"))
        if table in names.defined or table in names.tables or table in names.words:
            raise fault(place, "engine.name_twice", name=table)
        if "rows" not in entries:
            raise fault(place, "input.missing_key", name="rows")
        rows: dict[str, dict[str, tuple[Place, Formula]]] = {}
        for number, item in enumerate(as_items(entries["rows"]), 1):
            cells = self.reader.keys(item)
            key = as_text(cells.pop("name", None)) or str(number)
            if key in rows or "[" in key or "]" in key:
                raise fault(item.place, "custom.bad_label", found=key)
            rows[key] = {}
            for name, cell in cells.items():
                rows[key][as_name(name, cell.place)] = cell.place, Formula("0", {})
                with self.reader.gathering():
                    rows[key][name] = cell.place, names.amount(cell)
        columns = {}
        for name in (name for cells in rows.values() for name in cells):
            own = declared.get(name) or _column(name)
            title = own.title() or say("custom.column", name=name, table=table)
            columns[name] = Step(name, "0", partial(tuple, title), own.spelling, own.unit)
        names.tables[table] = list(columns)
        return made.Gather(place, table, caption, columns, rows)

    def _plot(self, entries: Entries, place: Place) -> made.Plot:
        over, typed = as_scalar(entries["over"]).text, listed(entries["plot"])
        bounds = self._bounds(entries, place) if entries.keys() & set(_INTERVAL[1:]) else []
        if len(typed) > limits.CURVES:
            raise fault(place, "custom.too_many_curves", limit=limits.CURVES)
        self.names.require([over] * (not bounds), entries["over"].place)
        curves = [self.names.formula(each, [over]) for each in typed]
        caption = as_text(entries.get("caption"))
        return made.Plot(
            place, curves, over, bounds, self._described(BLANK, entries), caption, is_yes(entries.get("down"))
        )

    def _use(self, entries: Entries, place: Place) -> Work | made.Include:
        typed = as_scalar(entries["use"]).text
        if typed.endswith(SUFFIXES) or "." not in typed:
            return self._include(typed, entries, place)
        step = find_step(typed)
        step = self._rule(step, entries) if step.compares else replace(self._described(step, entries), role=None)
        passed = self.reader.keys(entries["with"], step.variables) if "with" in entries else {}
        aliases = {parameter: as_scalar(node).text for parameter, node in passed.items()}
        self.names.require((aliases.get(name, name) for name in step.variables), place)
        self.names.define(step.name, place, step.compares)
        spelling = step.spelling if self.names.table else step.spelling.replace(",#", "").replace("_#", "")
        return Work(place, replace(step, spelling=spelling), None, aliases)

    def _include(self, typed: str, entries: Entries, place: Place) -> made.Include:
        names, uses = self.names, self.uses
        if names.table:
            raise fault(place, "custom.not_in_rows", name=typed)
        template = uses.library.open(self.reader, typed, self.reader.folder, place.file)
        if "name" not in entries:
            raise fault(place, "input.missing_key", name="name")
        name = as_name(as_text(entries["name"]), entries["name"].place)
        if template.path in (each.path for each in uses.within):
            raise fault(place, "custom.recursion", cycle=" → ".join(each.file for each in (*uses.within, template)))
        if len(uses.within) >= limits.TEMPLATE_NESTING or next(uses.counter) > limits.TEMPLATES_USED:
            raise fault(
                place,
                "custom.too_many_templates",
                name=name,
                limit=limits.TEMPLATES_USED,
                depth=limits.TEMPLATE_NESTING,
            )
        names.define(name, entries["name"].place, is_check=True)
        inputs = template.inputs(self.reader)
        passed = self._pass(
            inputs, self.reader.keys(entries["with"], inputs.fields) if "with" in entries else {}, place
        )
        inner = replace(uses, within=(*uses.within, template), scope=f"{uses.scope}{name}.")
        script = template.read(self.reader, lambda own: read_script(own, template.top, inputs, inner))
        names.owners.add(name)
        names.defined.update(f"{name}.{each}" for each in script.results)
        self.whole.needs.update(script.needs | mentioned_by(inputs.given.values()))
        self.whole.states |= script.states
        self.whole.excusable += script.excusable
        title = as_text(entries.get("title")) or as_text(template.top.get("title")) or name
        return made.Include(place, name, marked_up(title), script, inputs.given, passed)

    def _pass(self, inputs: Inputs, typed: Entries, place: Place) -> dict[str, Formula | str]:
        """An input that `with` leaves out takes the name that it has here, or else its default."""
        names, passed = self.names, dict[str, Formula | str]()
        for key, declared in inputs.fields.items():
            is_here = key in names.defined or key in names.words or key in names.tables
            if key not in typed and is_here and key in inputs.given:
                self.reader.complain(place, "custom.pass_or_default", name=key)
            if key not in typed and not is_here:
                if key not in inputs.given and not declared.optional:
                    self.reader.complain(place, "custom.not_passed", name=key, title=declared.title() or key)
                continue
            node = as_scalar(typed.get(key, Scalar(key, place)))
            if isinstance(declared, TableField):
                passed[key] = table = self._table_name(node)
                own = {each.name: each for each in declared.columns}
                columns = [
                    *names.tables[table],
                    *(each for each, of in names.computed.items() if of == table and each in own),
                ]
                if missing := [each for each in own if each not in columns]:
                    raise fault(node.place, "table.missing_columns", names=", ".join(missing), name=missing[0])
                inputs.fields[key] = replace(
                    declared, columns=tuple(own.get(each) or _column(each) for each in columns)
                )
                inputs.given.pop(key, None)
            elif isinstance(declared, NumberField):
                passed[key] = names.amount(node)
            elif node.text in names.words:
                passed[key] = node.text
            else:
                inputs.given[key] = self.reader.input(declared, node)
        return passed

    def _picture(self, entries: Entries, place: Place) -> made.Illustration:
        width = self.reader.quantity(as_scalar(entries["width"]), "m").si if "width" in entries else None
        if width is not None and not 0.005 <= width <= 0.16:
            raise fault(entries["width"].place, "custom.picture_width")
        return made.Illustration(
            place, as_text(entries.get("caption")), read_picture(self.reader, entries["picture"], width)
        )

    def _not_checked(self, entries: Entries, place: Place) -> made.Omission:
        subject, reason = (marked_up(as_scalar(entries[key]).text) for key in ("not_checked", "reason"))
        return made.Omission(place, subject, reason, self._state(entries))

    def _words(self, kind: str, entries: Entries, place: Place) -> made.Words:
        template = " ".join(as_scalar(entries[kind]).text.split())
        self.names.require(placeholders(template), place, (*self.names.words, *self.names.owners))
        return made.Words(place, kind, template)

    def _table_name(self, node: Node) -> str:
        name = as_scalar(node).text
        if name not in self.names.tables:
            raise fault(node.place, "custom.unknown_table", name=name, hint=nearest(name, self.names.tables))
        return name


def _column(name: str) -> NumberField:
    return NumberField(name=name, title=tuple, spelling=spelling_of_name(name), unit=None)


def _names_in(test: Test | None) -> list[str]:
    if isinstance(test, made.Tests):
        return [name for part in test.parts for name in _names_in(part)]
    return test.names if isinstance(test, Formula) else []
