"""Change one thing in a YAML text, and leave every other character as it was: comments, order and spelling."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any, Literal

import yaml

from calcdoc.wording import CalcdocError, refusal

from .files import tidy
from .yaml_tree import LOADER, Items, Keys, Node, is_split_at_comma, parse_yaml

Data = Any  # a text, or a list or dict of data
KeyPath = Sequence[str | int]
# Each stands in for one character, so that no position moves.
_SPACES = str.maketrans("\u00a0\u202f\u2009\u2007\u2028\u2029\x85", " " * 7)
_NEEDS_QUOTES = re.compile(r"""^$|^[\s!&*?:|>'"%@`#,\[\]{}]|^-(?: |$)|: | #|[:\s]$|[\t\n]|^(?:~|null|<<)$""")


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


def as_data(node: Node) -> Data:
    if isinstance(node, Keys):
        return {key: as_data(each) for key, each in node.entries.items()}
    return [as_data(each) for each in node.items] if isinstance(node, Items) else node.text


def data_of(text: str) -> Data:
    return as_data(parse_yaml(tidy(text), "")[0])


def at(data: Data, path: KeyPath) -> Data:
    """Return what stands at a path, or None."""
    for key in path:
        is_there = (isinstance(data, dict) and key in data) or (isinstance(data, list) and key in range(len(data)))
        if not is_there:
            return None
        data = data[key]
    return data


def with_value(text: str, path: KeyPath, value: Data) -> str:
    """Set the value at a path, making the keys that lead to it. An index past a list's end appends."""
    parts = _along(text, path)
    span, rest = parts[-1].value, path[len(parts) - 1 :]
    if rest and span.kind == "alias":  # others share what it names, so this place gets its own copy
        own = at(data_of(text), path[: len(parts) - 1])
        return with_value(_replaced(text, parts[-1], own), path, value)
    is_added = bool(rest) and span.kind == ("items" if isinstance(rest[0], int) else "keys")
    if rest and not is_added and span.start < span.end:
        raise refusal("input.yaml.cannot_edit")
    nested = value
    for key in reversed(rest[1:] if is_added else rest):
        nested = [nested] if isinstance(key, int) else {key: nested}
    edited = _added(text, span, rest[0], nested) if is_added else _replaced(text, parts[-1], nested)
    return _checked(text, edited, path, lambda found: _tidied(found) == _tidied(value))


def without(text: str, path: KeyPath, keep: int = 1) -> str:
    """Remove what stands at a path, and the mappings that this empties, but for the first `keep` keys of the path."""
    if at(data_of(text), path) is None:
        return text
    parts = _typed_along(text, path)
    holder, part = parts[-2].value, parts[-1]
    if len(holder.parts) == 1:
        if len(path) - 1 > keep and holder.kind == "keys" and isinstance(path[-2], str):
            return without(text, path[:-1], keep)
        return _replaced(text, parts[-2], {} if holder.kind == "keys" else [])
    index = holder.parts.index(part)
    if holder.style or (holder.kind == "keys" and text[_line_start(text, part.start) : part.start].strip()):
        if part is holder.parts[-1]:
            start, end = holder.parts[index - 1].value.end, part.value.end
        else:
            start, end = part.start, holder.parts[index + 1].start
        return _checked(text, text[:start] + text[end:], path[:-1], lambda found: len(found) >= len(holder.parts) - 1)
    start, end = _line_start(text, part.start), _line_end(text, part.value.end)
    comment = text[part.value.end : end].strip() if holder.kind == "keys" else ""
    kept = f"{text[start : part.start]}{comment}\n" if comment else ""
    return _checked(text, text[:start] + kept + text[end + 1 :], path[:-1], lambda found: found is not None)


def with_copy(text: str, path: KeyPath) -> str:
    """Put a copy of a list's item after it."""
    *_, parent, part = _typed_along(text, path)
    holder = parent.value
    start, end = _region(text, holder, part)
    copy = re.sub(r"(?<=[:-] )&\w+ ?", "", text[start:end])
    return _checked(text, text[:end] + (", " if holder.style else "\n") + copy + text[end:], path[:-1], bool)


def with_swap(text: str, path: KeyPath, other: int) -> str:
    """Exchange a list's item with another."""
    holder = _along(text, path[:-1])[-1].value
    first, second = sorted(_region(text, holder, _typed_along(text, each)[-1]) for each in (path, [*path[:-1], other]))
    between = text[first[1] : second[0]]
    edited = text[: first[0]] + text[slice(*second)] + between + text[slice(*first)] + text[second[1] :]
    return _checked(text, edited, path[:-1], bool)


def with_each_scalar(text: str, change: Callable[[KeyPath, str], str]) -> str:
    """Rewrite the typed text of every key and value, each given with its path."""
    places: list[tuple[int, int, KeyPath]] = []

    def visit(span: Span, path: KeyPath) -> None:
        if span.kind == "scalar":
            places.append((span.start, span.end, path))
        for part in span.parts:
            if span.kind == "keys":
                places.append((part.start, part.opening, (*path, "")))
            visit(part.value, (*path, part.key))

    visit(_spans(text), ())
    for start, end, path in reversed(places):
        text = text[:start] + change(path, text[start:end]) + text[end:]
    return text


def _along(text: str, path: KeyPath) -> list[Part]:
    """Return the root, and the parts that the path goes through for as long as they exist."""
    parts = [Part("", 0, 0, _spans(text))]
    for key in path:
        if (part := parts[-1].value.part(key)) is None:
            break
        parts.append(part)
    return parts


def _typed_along(text: str, path: KeyPath) -> list[Part]:
    """Return the root and every part of the path. Refuse a path that is not typed out, but comes from an anchor."""
    if len(parts := _along(text, path)) <= len(path):
        raise refusal("input.yaml.cannot_edit")
    return parts


def _line_start(text: str, position: int) -> int:
    return text.rfind("\n", 0, position) + 1


def _line_end(text: str, position: int) -> int:
    return (text + "\n").index("\n", position)


def _column(text: str, position: int) -> int:
    return position - _line_start(text, position)


def _after_comments(text: str, line_end: int, least_indent: int) -> int:
    comments = re.compile(rf"(?:\n {{{least_indent},}}#.*)*").match(text, line_end)
    return comments.end() if comments else line_end


def _region(text: str, holder: Span, part: Part) -> tuple[int, int]:
    """Return the start and end of an item, with the comments that head it and those indented under it."""
    if holder.style:
        return part.start, part.value.end
    start, end, indent = _line_start(text, part.start), _line_end(text, part.value.end), _column(text, part.start)
    heading = re.search(rf"(?:^ {{{indent}}}#.*\n)*\Z", text[:start], re.MULTILINE)
    return heading.start() if heading else start, _after_comments(text, end, indent + 1)


def _scalar(value: str, in_flow: bool, style: str = "") -> str:
    if style == "'" and "\n" not in value:
        return "'" + value.replace("'", "''") + "'"
    is_quoted = style == '"' or _NEEDS_QUOTES.search(value) or (in_flow and re.search(r"[,\[\]{}?:]", value))
    return json.dumps(value, ensure_ascii=False) if is_quoted else value


def _flow(value: Data) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_scalar(key, True)}: {_flow(each)}" for key, each in value.items()) + "}"
    return "[" + ", ".join(map(_flow, value)) + "]" if isinstance(value, list) else _scalar(value, True)


def _block(value: Data, indent: int) -> str:
    """Write what follows a colon whose key stands at `indent`."""
    margin = "\n" + " " * (indent + 2)
    if isinstance(value, str) and "\n" in value:
        return " |" + "".join(margin + line for line in value.strip().split("\n"))
    if isinstance(value, str):
        return f" {_scalar(value, False)}"
    if isinstance(value, dict) and value:
        return "".join(f"{margin}{_scalar(key, False)}:{_block(each, indent + 2)}" for key, each in value.items())
    if isinstance(value, list) and any(isinstance(each, dict) and each for each in value):
        return "".join(f"{margin}-{_after_dash(each, indent + 2)}" for each in value)
    return f" {_flow(value)}"


def _after_dash(value: Data, indent: int) -> str:
    return " " + _block(value, indent).lstrip()


def _replaced(text: str, part: Part, value: Data) -> str:
    span, indent = part.value, _column(text, part.start)
    is_word = isinstance(value, str) and ("\n" not in value or span.in_flow)
    before = text[: span.start] + (" " if span.start == span.end else "")
    if is_word and span.kind in ("scalar", "alias") and span.style not in ("|", ">"):
        return before + _scalar(value, span.in_flow, span.style) + text[span.end :]
    if span.in_flow or (span.style in ("{", "[") and span.parts and not isinstance(value, str)):
        return before + _flow(value) + text[span.end :]
    body = re.compile(r"\|.*\n+( +)").match(text, span.start, span.end)
    if body and isinstance(value, str) and not is_word:
        lines = "\n".join(body[1] + line if line else "" for line in value.strip().split("\n"))
        return text[: body.start(1)] + lines + text[span.end :]
    written = _after_dash(value, indent) if isinstance(part.key, int) else _block(value, indent)
    first, newline, rest = written.partition("\n")
    end = _line_end(text, span.end)
    comments = text[span.end : end]
    on_key_line = re.compile(r"[ |>+-]*?( +#.*)").match(text, part.opening)
    if on_key_line and end > _line_end(text, part.opening):
        comments = on_key_line[1] + comments
    return text[: part.opening] + first + comments + newline + rest + text[end:]


def _added(text: str, span: Span, key: str | int, value: Data) -> str:
    if span.style:
        entry = _flow(value) if isinstance(key, int) else _flow({key: value})[1:-1]
        end, comma = (span.parts[-1].value.end, ", ") if span.parts else (span.end - 1, "")
        return text[:end] + comma + entry + text[end:]
    indent, end = _column(text, span.parts[0].start), _line_end(text, span.end)
    if isinstance(key, int):
        end, entry = _region(text, span, span.parts[-1])[1], "-" + _after_dash(value, indent)
    else:
        # A starter file offers its optional keys as comments, and such a key goes under its own.
        hint = re.compile(rf"^ {{{indent}}}# {re.escape(key)}:.*", re.MULTILINE)
        offered = hint.search(text, span.start, _after_comments(text, end, indent))
        end = offered.end() if offered else _after_comments(text, end, indent + 1)
        entry = f"{_scalar(key, False)}:{_block(value, indent)}"
    return text[:end] + "\n" + " " * indent + entry + text[end:]


def _tidied(data: Data) -> Data:
    if isinstance(data, dict):
        return {key: _tidied(each) for key, each in data.items()}
    if isinstance(data, list):
        return list(map(_tidied, data))
    return None if data is None else " ".join(tidy(data).split())


def _blanked(data: Data, path: KeyPath) -> Data:
    """Return the data without what stands at a path, or the mappings that only lead there."""
    if not path or not data:
        return None
    entries = dict(enumerate(data)) if isinstance(data, list) else dict(data) if isinstance(data, dict) else {}
    entries[path[0]] = _blanked(entries.get(path[0]), path[1:])
    return {key: each for key, each in entries.items() if each is not None} or None


def _checked(before: str, after: str, path: KeyPath, is_right: Callable[[Data], bool]) -> str:
    """Refuse an edit that did not come out as meant, or that changed anything else than what an anchor shares."""
    try:
        old, new = data_of(before), data_of(after)
    except CalcdocError:
        raise refusal("input.yaml.cannot_edit") from None
    if not is_right(at(new, path)) or (_blanked(old, path) != _blanked(new, path) and not re.search(r" \*\w", before)):
        raise refusal("input.yaml.cannot_edit")
    return after


def _spans(text: str) -> Span:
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
