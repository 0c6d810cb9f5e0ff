"""Where each part of a YAML text starts and ends."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any, Literal

import yaml

from .files import tidy
from .yaml_tree import LOADER, is_split_at_comma

KeyPath = Sequence[str | int]
# Each stands in for one character, so that no position moves.
_SPACES = str.maketrans("\u00a0\u202f\u2009\u2007\u2028\u2029\x85", " " * 7)


@dataclass
class Span:
    """A node's place in the text. It is `in_flow` inside brackets; `style` is its quote, `|`, `{` or `[`."""

    kind: Literal["scalar", "keys", "items", "alias"]
    start: int
    end: int
    style: str = ""
    in_flow: bool = False
    parts: list[Part] = field(default_factory=list)

    def part(self, key: str | int) -> Part | None:
        return next((each for each in self.parts if each.key == key), None)


@dataclass
class Part:
    """An entry of a mapping or an item of a list. It starts at its key or dash, and `opening` is just after that."""

    key: str | int
    start: int
    opening: int
    value: Span


def spans(text: str) -> Span:
    """Return the spans of a text that `parse_yaml` has read."""
    plain = text.translate(_SPACES)
    builder = _Builder(plain, [0, *accumulate(len(line) + 1 for line in plain.split("\n"))], yaml.parse(plain, LOADER))
    return builder.span(next(event for event in builder.events if hasattr(event, "anchor")), False)


@dataclass
class _Builder:
    text: str
    lines: list[int]
    events: Iterator[Any]

    def _at(self, mark: Any) -> int:
        return min(self.lines[mark.line] + int(mark.column), len(self.text))

    def span(self, event: Any, in_flow: bool) -> Span:
        start, end = self._at(event.start_mark), self._at(event.end_mark)
        if isinstance(event, yaml.AliasEvent):
            return Span("alias", start, end, "", in_flow)
        if properties := re.compile(r"(?:[&!]\S+\s*)+").match(self.text, start, end):
            start = properties.end()
        if isinstance(event, yaml.ScalarEvent):
            return Span("scalar", start, start + len(self.text[start:end].rstrip()), event.style or "", in_flow)
        is_list = isinstance(event, yaml.SequenceStartEvent)
        bracket = "[" if is_list else "{"
        span = Span("items" if is_list else "keys", start, end, bracket if event.flow_style else "", in_flow)
        before = None
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            if is_list:
                self._add_item(span, event)
            else:
                before = self._add_entry(span, event, before)
        span.end = self._at(event.end_mark) if span.style else span.parts[-1].value.end
        return span

    def _add_item(self, span: Span, event: Any) -> None:
        value, start = self.span(event, bool(span.style)), self._at(event.start_mark)
        after = span.parts[-1].value.end if span.parts else span.start
        dash = None if span.style else re.compile(r"(?:\s|#.*)*(-)").match(self.text, after)
        span.parts.append(Part(len(span.parts), dash.start(1) if dash else start, dash.end() if dash else start, value))

    def _add_entry(self, span: Span, key: Any, before: Any) -> Any:
        event, after_key = next(self.events), self._at(key.end_mark)
        value, colon = self.span(event, bool(span.style)), re.compile(r" *:").match(self.text, after_key)
        if not colon and is_split_at_comma(before, key):
            span.parts[-1].value.end = after_key
            return key
        opening = colon.end() if colon else after_key
        if value.start == value.end:
            value.start = value.end = opening
        span.parts.append(Part(tidy(key.value).strip(), self._at(key.start_mark), opening, value))
        return event
