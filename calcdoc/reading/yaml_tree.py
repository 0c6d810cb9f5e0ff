"""YAML as a tree of texts with their lines. Nothing is converted: `010`, `no` and `1.10` stay as they were typed."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

import yaml
from msgspec import Struct, field

from calcdoc import limits
from calcdoc.records import Record
from calcdoc.wording import CalcdocError, Place, Problem, say
from calcdoc.wording.text import CONTROL, Filling

from .files import tidy


class Scalar(Record, frozen=True):
    """A text as typed. `exact` marks a number that a program wrote, whose point is surely a decimal point.

    `table` is the place of the table that it is a cell of: one doubt about the decimal mark speaks for all its cells.
    """

    text: str
    place: Place
    exact: bool = False
    table: Place | None = None


class Items(Record, frozen=True):
    items: list[Node]
    place: Place


class Keys(Record, frozen=True):
    entries: dict[str, Node]
    place: Place


Node = Scalar | Items | Keys
LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


def fault(place: Place, key: str, /, **fillings: Filling) -> CalcdocError:
    return CalcdocError(Problem(place, say(key, **fillings)))


def one_or_more(node: Node) -> list[Node]:
    return node.items if isinstance(node, Items) else [node]


def refuse_controls(text: str, place: Place, counts_lines: bool = False) -> None:
    """Refuse a text with a control character. With `counts_lines`, `place` is only that of its first line."""
    if control := CONTROL.search(text):
        line = place.line + text.count("\n", 0, control.start()) if counts_lines else place.line
        raise fault(Place(place.file, line, place.key), "input.control_character", code=f"U+{ord(control[0]):04X}")


def parse_yaml(text: str, file: str) -> tuple[Node, list[Problem]]:
    """Return the tree, and the faults that did not stop it from being built."""
    refuse_controls(text, Place(file, 1), counts_lines=True)
    builder = _Builder(yaml.parse(text, LOADER), file)
    try:
        return builder.document(), builder.problems
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, text, file) from None


def from_data(data: Any, key: str = "", depth: int = 0) -> Node:
    """Return the tree of a project that is given as Python data."""
    place = Place(key=key)
    if depth > limits.NESTING:
        raise fault(place, "input.yaml.too_deep", limit=limits.NESTING)
    if isinstance(data, Mapping):
        return Keys({tidy(str(name)): from_data(each, str(name), depth + 1) for name, each in data.items()}, place)
    if isinstance(data, list | tuple):
        return Items([from_data(each, key, depth + 1) for each in data], place)
    if isinstance(data, float):
        return Scalar(f"{Decimal(repr(float(data))):f}", place, exact=True)
    text = tidy("" if data is None else str(data))
    refuse_controls(text, place)
    return Scalar(text.strip(" "), place)


def _syntax_error(error: yaml.MarkedYAMLError, text: str, file: str) -> CalcdocError:
    lines = text.split("\n")
    marks = [min(mark.line, len(lines) - 1) for mark in (error.problem_mark, error.context_mark) if mark] or [0]
    if "nesting depth" in (error.problem or ""):  # libyaml looks ahead, and meets its own limit before ours
        return fault(Place(file, marks[0] + 1), "input.yaml.too_deep", limit=limits.NESTING)
    for number in dict.fromkeys([*marks, max(marks[0] - 1, 0)]):
        line = lines[number]
        for pattern, cure in (
            (r"^ *\t", "tab"),
            (r"^\s*(- )?\w+:[^\s:][^:]*$", "space"),
            (r"^\s*(- )?\w+: [^'\"{#].*(: |:$)|^\s*(- )?\w+: (?:[*&%@`!{,]|-\s*$)", "quote"),
        ):
            if re.search(pattern, line):
                return fault(Place(file, number + 1), f"input.yaml.{cure}", line=line.strip()[:80])
    return fault(Place(file, marks[0] + 1), "input.yaml.other", line=lines[marks[0]].strip()[:80])


class _Builder(Struct):
    events: Iterator[Any]
    file: str
    problems: list[Problem] = field(default_factory=list)
    anchors: dict[str, tuple[Node, int, int]] = field(default_factory=dict)
    size: int = 0
    deepest: int = 0

    def document(self) -> Node:
        documents = [self.node(event, self.place(event), 0) for event in self.events if hasattr(event, "anchor")]
        filled = [node for node in documents if not isinstance(node, Scalar) or node.text]
        if not filled:
            raise fault(Place(self.file), "input.yaml.empty")
        if len(filled) > 1:
            raise fault(filled[1].place, "input.yaml.documents")
        return filled[0]

    def place(self, event: Any, key: str = "") -> Place:
        return Place(self.file, event.start_mark.line + 1, key)

    def node(self, event: Any, place: Place, depth: int) -> Node:
        before, node = self.size, None
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise fault(place, "input.yaml.quote", line=f"*{event.anchor}")
            node, size, height = self.anchors[str(event.anchor)]
            self.grow(size, depth + height, place)
            return node
        if event.tag not in (None, "tag:yaml.org,2002:str"):
            raise fault(place, "input.yaml.tag", tag=event.tag)
        outside, self.deepest = self.deepest, depth
        self.grow(1 + len(getattr(event, "value", "")) // limits.CHARACTERS_PER_NODE, depth, place)
        if isinstance(event, yaml.ScalarEvent):
            node = self.scalar(event, place)
        else:
            node = (self.items if isinstance(event, yaml.SequenceStartEvent) else self.keys)(place, depth + 1)
        if event.anchor:
            self.anchors[event.anchor] = node, self.size - before, self.deepest - depth
        self.deepest = max(self.deepest, outside)
        return node

    def grow(self, size: int, depth: int, place: Place) -> None:
        self.size, self.deepest = self.size + size, max(self.deepest, depth)
        if depth > limits.NESTING:
            raise fault(place, "input.yaml.too_deep", limit=limits.NESTING)
        if self.size > limits.NODES:
            raise fault(place, "input.yaml.too_many", limit=limits.NODES)

    def scalar(self, event: Any, place: Place) -> Scalar:
        refuse_controls(event.value, place)
        is_null = not event.style and event.value in ("~", "null")
        text = "" if is_null else tidy(event.value)
        return Scalar(text if event.style == "|" else text.strip(), place)

    def until_end(self) -> Iterator[Any]:
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            yield event

    def items(self, place: Place, depth: int) -> Items:
        items, previous = [], None
        for event in self.until_end():
            own = self.place(event, place.key)
            if previous and is_split_at_comma(previous, event):
                found = f"{previous.value},{event.value}"
                self.problems.append(Problem(own, say("input.yaml.comma_in_list", found=found)))
            items.append(self.node(event, own, depth))
            previous = event
        return Items(items, place)

    def keys(self, place: Place, depth: int) -> Keys:
        entries: dict[str, Node] = {}
        inherited: dict[str, Node] = {}
        last_key, last_value = "", None
        for key_event in self.until_end():
            if not isinstance(key_event, yaml.ScalarEvent):
                raise fault(self.place(key_event), "input.yaml.quote", line="{…}")
            key = self.scalar(key_event, place).text
            value_event, own = next(self.events), self.place(key_event, key)
            value, earlier = self.node(value_event, own, depth), entries.get(last_key)
            if is_split_at_comma(last_value, key_event) and isinstance(earlier, Scalar) and value == Scalar("", own):
                entries[last_key], last_value = Scalar(f"{earlier.text},{key}", earlier.place), key_event
                continue
            if key == "<<":
                for parent in one_or_more(value):
                    if not isinstance(parent, Keys):
                        raise fault(own, "input.expected.keys")
                    inherited = parent.entries | inherited
            elif key in entries:
                self.problems.append(Problem(own, say("input.key_twice", name=key, first=entries[key].place.line)))
            else:
                entries[key] = value
            last_key, last_value = key, value_event
        return Keys(inherited | entries, place)


def is_split_at_comma(before: Any, after: Any) -> bool:
    """Whether two scalars are the halves of one number, as YAML cuts 1,5 in two inside { } or [ ]."""
    if not all(isinstance(event, yaml.ScalarEvent) and not event.style for event in (before, after)):
        return False
    touching = (before.end_mark.line, before.end_mark.column + 1) == (after.start_mark.line, after.start_mark.column)
    return bool(touching and before.value.removesuffix("°")[-1:].isdigit() and after.value[:1].isdigit())
