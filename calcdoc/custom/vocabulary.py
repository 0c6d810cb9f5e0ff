"""The names that a sheet has defined so far, and the reading of formulas and conditions against them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from calcdoc.engine.fields import ChoiceField, Field
from calcdoc.engine.sources import Citation
from calcdoc.formula import tree
from calcdoc.formula.conditions import Joined, split
from calcdoc.formula.text import NAME, built_in, parse, unparse
from calcdoc.formula.tree import Call, Comparison, Variable
from calcdoc.quantities.units import unit
from calcdoc.reading.values import Reader, as_items, as_scalar, as_text
from calcdoc.reading.words import chosen_option
from calcdoc.reading.yaml_tree import Node, Scalar, fault
from calcdoc.trace.record import Definition
from calcdoc.wording import CalcdocError, Place, Problem, RefusalError, locate_errors, marked_up, nearest, refusal, say
from calcdoc.wording.symbols import spelling_of_name

from .formulas import NEIGHBOURS, Formula, Function, written_out
from .inputs import as_name, listed
from .instructions import Chosen, Test, Tests

FUNCTION_KEYS = ("name", "of", "formula", "title", "source")
_CHOSEN = re.compile(rf"({NAME.pattern}(?:\.{NAME.pattern})*)\s*(==?|!=|≠)\s*[\"']?(.+?)[\"']?")
_GIVEN = re.compile(rf"(not\s+)?given\(\s*({NAME.pattern})\s*\)")
_QUANTITY = re.compile(r"[-−+]?\d[\d.,]*(?: \d{3})*\s*(?:[^\W\d][\w./·]*)?")


@dataclass
class Vocabulary:
    """`defined` holds the names that exist on this path through the branches, and `table` is the one at hand.

    `words` are the inputs that are choices. `computed` gives the table of each result over rows.
    `owners` start dotted names of this sheet, and `selected` are the columns that catalogues have given so far.
    """

    reader: Reader
    fields: Mapping[str, Field]
    tables: dict[str, list[str]]
    defined: set[str]
    words: dict[str, ChoiceField]
    needs: dict[str, Place] = field(default_factory=dict)
    functions: dict[str, Function] = field(default_factory=dict)
    computed: dict[str, str] = field(default_factory=dict)
    owners: set[str] = field(default_factory=set)
    selected: set[str] = field(default_factory=set)
    table: str = ""

    def define(self, name: str, place: Place, is_check: bool = False) -> None:
        own = f"check {name}" if is_check else name
        if own in self.defined or (
            not is_check and name in (*self.tables, *self.words, *self.tables.get(self.table, ()))
        ):
            self.reader.complain(place, "engine.name_twice", name=name)
        self.defined.add(own)
        if self.table and not is_check:
            self.computed[name] = self.table

    def require(self, names: Iterable[str], place: Place, own: Iterable[str] = ()) -> None:
        unknown = [base for name in names if (base := name.partition("[")[0]) not in self.defined and base not in own]
        columns = (
            [full for table, each in self.tables.items() for name in each for full in (name, f"{table}.{name}")]
            if unknown
            else []
        )
        for name in unknown:
            owner = name.partition(".")[0]
            if name in columns:
                continue
            if name in self.words:
                self.reader.complain(place, "custom.word_in_formula", name=name)
            elif "." in name and owner not in self.tables and owner not in self.owners:
                self.needs.setdefault(owner, place)
            elif f"unread {owner}" not in self.defined:
                known = [*(each for each in sorted(self.defined) if each and " " not in each), *columns]
                self.reader.problems.append(
                    Problem(place, say("formula.unknown_name", name=name, hint=nearest(name, known)))
                )

    def formula(self, node: Node, own: Iterable[str] = (), compares: bool = False) -> Formula:
        """`own` are the names that only this formula knows."""
        with locate_errors(node.place):
            read = Formula(" ".join(as_scalar(node).text.split()), self.functions)
            names = read.names
        if isinstance(read.node, Comparison) != compares:
            raise fault(node.place, "formula.not_a_comparison" if compares else "formula.not_a_value")
        if read.neighbours and not self.table:
            raise fault(node.place, "custom.neighbour_outside")
        self.require(names, node.place, own)
        return read

    def amount(self, node: Node) -> Formula:
        """Read a formula, or a quantity as an input is typed."""
        scalar = as_scalar(node)
        if _QUANTITY.fullmatch(scalar.text) and not re.fullmatch(r"-?\d+(\.(\d{1,2}|\d{4,}))?", scalar.text):
            reading = self.reader.quantity(scalar)
            number = f"{reading.si / unit(reading.unit).factor:.15g}"
            return Formula(f"{number}[{reading.unit}]" if reading.unit else number, {})
        return self.formula(replace(scalar, text=scalar.text.removeprefix("=")))

    def test(self, node: Node, takes_words: bool = True) -> Test:
        with locate_errors(node.place):
            whole = split(" ".join(as_scalar(node).text.split()))
            return self._test(whole, node.place, takes_words, isinstance(whole, Joined) and not takes_words)

    def _test(self, part: Joined | str, place: Place, takes_words: bool, by_links: bool) -> Test:
        if isinstance(part, Joined):
            return Tests(part.needs_all, [self._test(each, place, takes_words, by_links) for each in part.parts])
        if chosen := self._chosen(part):
            if not takes_words:
                raise refusal("custom.word_in_check", name=chosen.name)
            return chosen
        if not part:
            raise refusal("formula.ends_early")
        read = self.formula(Scalar(part, place), compares=True)
        node = read.node
        if not (by_links and isinstance(node, Comparison) and len(node.relations) > 1):
            return read
        links = (Comparison(node.sides[at : at + 2], (sign,)) for at, sign in enumerate(node.relations))
        return Tests(True, [Formula(unparse(link), self.functions) for link in links])

    def _chosen(self, text: str) -> Chosen | None:
        if found := _GIVEN.fullmatch(text):
            if found[2] not in self.fields:
                raise refusal("formula.unknown_name", name=found[2], hint=nearest(found[2], self.fields))
            return Chosen(found[2], wanted=not found[1])
        if (found := _CHOSEN.fullmatch(text)) and found[1] in self.words:
            return Chosen(found[1], chosen_option(found[3], self.words[found[1]]), found[2][0] == "=")
        return None

    def read_functions(self, node: Node) -> list[Definition]:
        """A function may call those after it too. One that comes back to itself is refused."""
        read: dict[str, dict[str, Node]] = {}
        for item in as_items(node):
            with self.reader.gathering(item.place):
                if "cases" in self.reader.keys(item):
                    raise fault(item.place, "custom.function_with_cases")
                entries = self.reader.keys(item, FUNCTION_KEYS, FUNCTION_KEYS[:3])
                if entries.keys() >= set(FUNCTION_KEYS[:3]):
                    read[self._declare(entries)] = entries
        definitions = []
        for name, entries in read.items():
            function = self.functions[name]
            call = Call(name, tuple(map(Variable, function.parameters)))
            try:
                parse(unparse(written_out(call, self.functions)))
            except RefusalError as error:
                raise CalcdocError(
                    Problem(entries["formula"].place, say("engine.step_failed", name=name, fault=error.text))
                ) from None
            spellings = dict.fromkeys(tree.variables(function.body), "") | {
                each: spelling_of_name(each) for each in function.parameters
            }
            title, source = marked_up(as_text(entries.get("title"))), as_text(entries.get("source"))
            cited = Citation(source).source if source else None
            definitions.append(
                Definition(title or say("custom.function"), unparse(call), unparse(function.body), spellings, cited)
            )
        return definitions

    def _declare(self, entries: Mapping[str, Node]) -> str:
        name, place = as_name(as_text(entries["name"]), entries["name"].place), entries["formula"].place
        if built_in(name) or name in (*self.functions, *NEIGHBOURS, "given"):
            raise fault(entries["name"].place, "engine.name_twice", name=name)
        parameters = tuple(as_name(as_text(each), each.place) for each in listed(entries["of"]))
        with locate_errors(place):
            body = parse(as_text(entries["formula"]), True)
        if isinstance(body, Comparison):
            raise fault(place, "formula.not_a_value")
        self.functions[name] = Function(parameters, body)
        for at, each in enumerate(parameters):
            if each in parameters[:at] or each not in tree.variables(body):
                self.reader.complain(place, "custom.idle_parameter", name=name, parameter=each)
        return name
