"""Read YAML nodes as inputs, gathering every fault of a file instead of stopping at the first."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any, TypeVar

from msgspec import Struct, field

from calcdoc.engine.fields import ChoiceField, Derived, NumberField, Reading, Word
from calcdoc.engine.inputs import invalid
from calcdoc.formula import tree
from calcdoc.formula.text import parse
from calcdoc.quantities.reading import Convention, TypedNumber, typed_number, unit_for
from calcdoc.quantities.units import unit
from calcdoc.trace.record import Caution
from calcdoc.wording import CalcdocError, Place, Problem, Text, closest, locate_errors, nearest, notation, say
from calcdoc.wording.text import Filling

from .files import Folder, decode
from .words import choose_from, chosen_option, folded, section_size
from .yaml_tree import Items, Keys, Node, Scalar, fault, parse_yaml

FORMAT_VERSION = 1
Result = TypeVar("Result")


class Reader(Struct):
    """Reads one file. `declared` is its `decimal:`; `inferred` is what its other numbers showed on a first pass."""

    folder: Folder
    declared: Convention | None = None
    inferred: Convention | None = None
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Caution] = field(default_factory=list)
    evidence: dict[Convention, Scalar] = field(default_factory=dict)
    doubtful: list[tuple[Scalar, TypedNumber]] = field(default_factory=list)
    tables: dict[object, Any] = field(default_factory=dict)  # those whose headers have been found

    def whole_file(self, read: Callable[[Reader], Result], declared: Convention | None = None) -> Result:
        """Run `read` with a reader for another file, twice if numbers such as 1,128 wait for the others' evidence."""
        reader = Reader(self.folder, declared or self.declared)
        try:
            result = read(reader)
            if reader.doubtful and not reader.declared and len(reader.evidence) == 1:
                reader = Reader(self.folder, inferred=next(iter(reader.evidence)))
                result = read(reader)
        finally:
            reader.settle_doubts()
            self.problems += reader.problems
            self.warnings += reader.warnings
        return result

    def settle_doubts(self) -> None:
        convention = self.declared or self.inferred
        contrary = next((scalar for shown, scalar in self.evidence.items() if shown != convention), None)
        doubts: dict[Place, tuple[Scalar, TypedNumber]] = {}
        for scalar, number in sorted(self.doubtful, key=lambda each: not each[1].digits.endswith("0")):
            doubts.setdefault(scalar.table or scalar.place, (scalar, number))
        for scalar, number in doubts.values():
            readings = {name: notation().number(value, 9) for name, value in number.readings.items()}
            if convention is None:
                self.complain(scalar.place, "input.two_readings", found=scalar.text, **readings)
            elif self.declared and contrary:
                reading = readings[convention]
                self.warn(scalar.place, "input.read_against", found=scalar.text, reading=reading, other=contrary.text)
            elif self.inferred and number.digits.endswith("0"):
                self.warn(scalar.place, "input.read_as", found=scalar.text, reading=readings[convention])

    @contextmanager
    def gathering(self, place: Place | None = None) -> Iterator[None]:
        """Note a fault of the block, and go on after it."""
        try:
            with locate_errors(place):
                yield
        except CalcdocError as error:
            self.problems += error.problems

    def complain(self, place: Place, key: str, /, **fillings: Filling) -> None:
        self.problems += fault(place, key, **fillings).problems

    def warn(self, place: Place, key: str, /, **fillings: Filling) -> None:
        self.warnings.append(Caution(say(key, **fillings), place))

    def keys(
        self, node: Node | None, known: Collection[str] | None = None, required: Collection[str] = ()
    ) -> dict[str, Node]:
        """Return a mapping's known entries. Faults are noted and not raised, so test `required` ones with `in`."""
        if node is None:
            return {}
        if isinstance(node, Scalar) and not node.text:
            node = Keys({}, node.place)
        if not isinstance(node, Keys):
            raise fault(node.place, "input.expected.keys")
        absent, suggested = [name for name in known or () if name not in node.entries], []
        for name, entry in node.entries.items():
            if known is not None and name not in known:
                suggested.append(closest(name, absent))
                hint = nearest(name, absent if suggested[-1] else known)
                self.complain(entry.place, "input.unknown_key", name=name, hint=hint)
        for name in required:
            if name not in node.entries and name not in suggested:
                self.complain(node.place, "input.missing_key", name=name)
        return {name: entry for name, entry in node.entries.items() if known is None or name in known}

    def number(self, scalar: Scalar) -> tuple[float, float, str]:
        """Return the number that a text starts with, one unit of its last place, and the rest of the text."""
        with locate_errors(scalar.place):
            number = typed_number(scalar.text)
        if not scalar.exact:
            if number.is_ambiguous:
                self.doubtful.append((scalar, number))
            elif number.evidence:
                self.evidence.setdefault(number.evidence, scalar)
        # Until its reading is settled, the smaller one stands in: it raises no false alarm about ranges.
        convention = number.convention("point" if scalar.exact else self.declared or self.inferred)
        return number.readings[convention], number.last_place[convention], number.rest

    def quantity(self, scalar: Scalar, expected: str | None = None, column_unit: str = "") -> Reading:
        number, _, rest = self.number(scalar)
        with locate_errors(scalar.place):
            label = rest or column_unit
            typed = unit(label) if expected is None else unit_for(label, expected, scalar.text)
        return Reading(number * typed.factor, typed.label, scalar.place)

    def input(self, declared: NumberField | ChoiceField, node: Node, column_unit: str = "") -> Reading | Derived | Word:
        scalar = as_scalar(node)
        if isinstance(declared, ChoiceField):
            with locate_errors(scalar.place):
                text = " ".join(scalar.text.split())
                return Word(chosen_option(text, declared) if declared.options else text, scalar.place)
        if scalar.text.startswith("="):
            return Derived(formula(Scalar(scalar.text[1:].strip(), scalar.place), compares=False), scalar.place)
        if declared.words and scalar.text[0].isalpha():
            with _advised(say("input.or_a_number", unit=unit(declared.unit or "").label)):
                return self.input(declared.words, scalar)
        doubts, shapes = len(self.doubtful), ("round",) if declared.unit is None else declared.shapes
        with locate_errors(scalar.place):
            text, shape = section_size(scalar.text, shapes, column_unit) if shapes else (scalar.text, "")
        with _advised(_advice_on_unit(declared, text)):
            reading = replace(self.quantity(replace(scalar, text=text), declared.unit, column_unit), shape=shape)
        is_settled = self.declared or self.inferred or len(self.doubtful) == doubts
        if is_settled and (complaint := invalid(declared, reading.si)):
            raise CalcdocError(Problem(scalar.place, complaint))
        return reading


@contextmanager
def _advised(advice: Text) -> Iterator[None]:
    try:
        yield
    except CalcdocError as error:
        raise CalcdocError(*(Problem(each.place, each.text + advice) for each in error.problems)) from None


def _advice_on_unit(declared: NumberField, text: str) -> Text:
    if declared.mistaken:
        with suppress(CalcdocError), locate_errors():
            unit_for(typed_number(text).rest, declared.mistaken[0], text)
            return declared.mistaken[1]()
    return ()


def as_scalar(node: Node, may_be_blank: bool = False) -> Scalar:
    if not isinstance(node, Scalar):
        raise fault(node.place, "input.expected.value")
    if not node.text.strip() and not may_be_blank:
        raise fault(node.place, "input.blank")
    return replace(node, text=node.text.strip())


def as_text(node: Node | None) -> str:
    return "" if node is None else " ".join(as_scalar(node, may_be_blank=True).text.split())


def as_items(node: Node) -> list[Node]:
    if not isinstance(node, Items) or not node.items:
        raise fault(node.place, "input.expected.items")
    return node.items


def listed(node: Node) -> list[Node]:
    return as_items(node) if isinstance(node, Items) else [node]


def required(entries: Mapping[str, Node], key: str, place: Place) -> Node:
    if key not in entries:
        raise fault(place, "input.missing_key", name=key)
    return entries[key]


def one_of(node: Node, options: Collection[str]) -> str:
    text = as_scalar(node).text
    for option in options:
        if folded(option) == folded(text):
            return option
    raise fault(node.place, "input.unknown_option", found=text, hint=choose_from(options))


def convention_of(node: Node) -> Convention | None:
    """Return the decimal mark that a file or a table declares."""
    if not isinstance(node, Keys) or "decimal" not in node.entries:
        return None
    return "comma" if one_of(node.entries["decimal"], ("comma", "point")) == "comma" else "point"


def whole_number(node: Node, low: int, high: int) -> int:
    text = as_scalar(node).text
    if not (re.fullmatch("[0-9]{1,18}", text) and low <= int(text) <= high):
        raise fault(node.place, "input.whole_number", found=text, low=low, high=high)
    return int(text)


def formula(node: Node, compares: bool) -> str:
    text = " ".join(as_scalar(node).text.split())
    with locate_errors(node.place):
        is_comparison = isinstance(parse(text), tree.Comparison)
    if is_comparison != compares:
        raise fault(node.place, "formula.not_a_comparison" if compares else "formula.not_a_value")
    return text


def open_document(reader: Reader, data: bytes, file: str, versioned: bool = True) -> Node:
    """Parse one of calcdoc's YAML files, and check the format version that it starts with."""
    root, problems = parse_yaml(decode(data), file)
    if not isinstance(root, Keys):
        raise fault(root.place, "input.not_a_project")
    if "calcdoc" in root.entries:
        version = whole_number(root.entries["calcdoc"], 1, 10**9)
        if version > FORMAT_VERSION:
            raise fault(root.entries["calcdoc"].place, "input.newer_format", found=version, known=FORMAT_VERSION)
    elif versioned:
        reader.complain(root.place, "input.no_version", version=FORMAT_VERSION)
    reader.problems += problems
    return root
