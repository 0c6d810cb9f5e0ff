"""Read a table input into rows of inputs: from a list of mappings here, and from text or a file by `records`."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from calcdoc import limits
from calcdoc.engine.fields import InputRow, Rows, TableField
from calcdoc.reading.values import Reader, as_items, as_text
from calcdoc.reading.words import choose_from
from calcdoc.reading.yaml_tree import Items, Node, Scalar, fault
from calcdoc.trace.record import Caution
from calcdoc.wording import Place, Text, say

from .cells import input_rows
from .columns import ColumnHead, InputColumn
from .page import TableLine

_ONE_VALUE = re.compile(r"[0-9][0-9.,]* ?[^\W\d]+")


def read_table(reader: Reader, node: Node, declared: TableField | None, title: Text = ()) -> Rows:
    if declared and len(declared.columns) == 1 and isinstance(node, Scalar) and _ONE_VALUE.fullmatch(node.text):
        node = Items([node], node.place)
    if isinstance(node, Items):
        if len(node.items) > limits.TABLE_ROWS:
            raise fault(node.place, "table.too_long", limit=limits.TABLE_ROWS)
        return Rows(tuple(_from_mappings(reader, as_items(node), declared)), node.place)
    from .records import find_sheet, read_every_sheet, read_sheet
    from .source import read_source

    source = read_source(reader, node)
    if declared and declared.subject == "tests":
        return read_every_sheet(reader, source, declared, title)
    return read_sheet(reader, find_sheet(source, declared), declared, title)


def _from_mappings(reader: Reader, items: list[Node], declared: TableField | None) -> list[InputRow]:
    nested = {each.name: each for each in declared.nested} if declared else {}
    mappings, inner = [], []
    for item in items:
        with reader.gathering():
            is_listed = declared and len(declared.columns) == 1 and isinstance(item, Scalar)
            own = {declared.columns[0].name: item} if declared and is_listed else reader.keys(item)
            tables = {key: read_table(reader, own[key], table) for key, table in nested.items() if key in own}
            mappings.append((item.place, {key: entry for key, entry in own.items() if key not in nested}))
            inner.append(tables)
    keys = list(dict.fromkeys(key for _, entries in mappings for key in entries))
    columns, rows = _columns(reader, keys, mappings, declared), []
    if declared and declared.subject == "tests":
        _fill_names([entries for _, entries in mappings], [key for key in keys if columns[key].name == "name"])
    for (place, entries), tables in zip(mappings, inner, strict=True):
        seen: dict[tuple[str, str], str] = {}
        for key in (each for each in entries if columns[each].name):
            if (first := seen.setdefault((columns[key].name, columns[key].at), key)) != key:
                reader.complain(place, "table.column_twice", first=first, second=key)
        cells = [(columns[key], node) for key, node in entries.items() if columns[key].name]
        rows += [replace(row, tables=tables) for row in input_rows(reader, cells, declared, place)]
    return rows


def _fill_names(rows: Sequence[dict[str, Node]], keys: Sequence[str]) -> None:
    """Give each reading its pile's name, where that is typed only in the first of them."""
    from .labels import filled_down

    for key in keys[:1]:
        typed = [as_text(cell) if isinstance(cell := row.get(key), Scalar) else "" for row in rows]
        for row, own, name in zip(rows, typed, filled_down(typed), strict=True):
            if row and name != own:
                row[key] = Scalar(name, next(iter(row.values())).place)


def _columns(
    reader: Reader, keys: list[str], mappings: Sequence[tuple[Place, Mapping[str, Node]]], declared: TableField | None
) -> dict[str, InputColumn]:
    """Return what each key means. Keys that are all the declared names need no dialect, which is slow to load."""
    if (
        declared
        and declared.subject in ("", "layers", "counts", "tests")
        and {each.name for each in declared.columns} >= set(keys)
    ):
        return {key: InputColumn(ColumnHead(index, (key,), (), ()), name=key) for index, key in enumerate(keys)}
    from .dialects.declared import Declared
    from .records import dialect_for

    body = [
        TableLine(0, [as_text(cell) if isinstance(cell := entries.get(key), Scalar) else "" for key in keys])
        for _, entries in mappings
    ]
    dialect = dialect_for(declared)
    headings = [ColumnHead(index, (key,), (), body) for index, key in enumerate(keys)]
    columns = dict(zip(keys, dialect.columns(headings, ()), strict=True))
    for key, column in columns.items():
        place = next(entries[key].place for _, entries in mappings if key in entries)
        if not column.name:
            hint = choose_from(dialect.names) if dialect.names else ()
            if isinstance(dialect, Declared) and (meant := dialect.misspelt(key)):
                hint = say("input.did_you_mean", name=meant)
            reader.complain(place, "input.unknown_key", name=key, hint=hint)
        elif column.doubt:
            reader.warnings.append(Caution(column.doubt, place))
    return columns
