"""Read a table input into rows of inputs: from a list of mappings here, and from text or a file by `records`."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from calcdoc import limits
from calcdoc.engine.fields import ChoiceField, Derived, InputRow, NumberField, Reading, Rows, TableField, Word
from calcdoc.reading.values import Reader, as_items, as_text
from calcdoc.reading.yaml_tree import Items, Node, Scalar, fault
from calcdoc.trace.record import Caution
from calcdoc.wording import Place, Text, say

from .columns import ColumnHead, InputColumn
from .page import BLANKS, TableLine

_ONE_VALUE = re.compile(r"[0-9][0-9.,]* ?[^\W\d]+")
_ENDLESS = ("∞", "inf", ".inf", "vô hạn", "vô cùng")

Cells = Sequence[tuple[InputColumn, Node]]


def read_table(reader: Reader, node: Node, declared: TableField | None, title: Text = ()) -> Rows:
    if declared and len(declared.columns) == 1 and isinstance(node, Scalar) and _ONE_VALUE.fullmatch(node.text):
        node = Items([node], node.place)
    if isinstance(node, Items):
        if len(node.items) > limits.TABLE_ROWS:
            raise fault(node.place, "table.too_long", limit=limits.TABLE_ROWS)
        return Rows(tuple(_from_mappings(reader, as_items(node), declared)), node.place)
    from .records import read_sheet

    return read_sheet(reader, node, declared, title)


def _from_mappings(reader: Reader, items: list[Node], declared: TableField | None) -> list[InputRow]:
    mappings, nested = [], {each.name: each for each in (declared.nested if declared else ())}
    inner: list[dict[str, Rows]] = []
    for item in items:
        with reader.gathering():
            is_listed = declared and len(declared.columns) == 1 and isinstance(item, Scalar)
            own = {declared.columns[0].name: item} if declared and is_listed else reader.keys(item)
            tables = {key: read_table(reader, own[key], table) for key, table in nested.items() if key in own}
            mappings.append((item.place, {key: entry for key, entry in own.items() if key not in nested}))
            inner.append(tables)
    keys = list(dict.fromkeys(key for _, entries in mappings for key in entries))
    columns, rows = _columns(reader, keys, mappings, declared), []
    for (place, entries), tables in zip(mappings, inner, strict=True):
        seen: dict[tuple[str, str], str] = {}
        for key in (each for each in entries if columns[each].name):
            if (first := seen.setdefault((columns[key].name, columns[key].at), key)) != key:
                reader.complain(place, "table.column_twice", first=first, second=key)
        cells = [(columns[key], node) for key, node in entries.items() if columns[key].name]
        rows += [replace(row, tables=tables) for row in input_rows(reader, cells, declared, place)]
    return rows


def _columns(
    reader: Reader, keys: list[str], mappings: Sequence[tuple[Place, Mapping[str, Node]]], declared: TableField | None
) -> dict[str, InputColumn]:
    """Return what each key means. Keys that are all the declared names need no dialect, which is slow to load."""
    if declared and declared.subject in ("", "layers") and {each.name for each in declared.columns}.issuperset(keys):
        return {key: InputColumn(ColumnHead(index, (key,), (), ()), name=key) for index, key in enumerate(keys)}
    from .dialects.declared import Declared
    from .records import dialect_for

    body = [
        TableLine(0, [as_text(cell) if isinstance(cell := entries.get(key), Scalar) else "" for key in keys])
        for _, entries in mappings
    ]
    dialect = dialect_for(declared)
    columns = dict(
        zip(keys, dialect.columns([ColumnHead(i, (key,), (), body) for i, key in enumerate(keys)], ()), strict=True)
    )
    for key, column in columns.items():
        place = next(entries[key].place for _, entries in mappings if key in entries)
        if not column.name:
            hint = say("input.choose_from", names=", ".join(dialect.names)) if dialect.names else ()
            if isinstance(dialect, Declared) and (meant := dialect.misspelt(key)):
                hint = say("input.did_you_mean", name=meant)
            reader.complain(place, "input.unknown_key", name=key, hint=hint)
        elif column.doubt:
            reader.warnings.append(Caution(column.doubt, place))
    return columns


def input_rows(reader: Reader, pairs: Cells, declared: TableField | None, place: Place) -> list[InputRow]:
    """Return one row, or one for each filled column of those that are spread."""
    fields = {each.name: each for each in declared.columns} if declared else {}
    cells: dict[str, Reading | Derived | Word] = {}
    spread, typed = [], set()
    for column, node in pairs:
        field = fields.get(column.name) or _own_field(column)
        if isinstance(node, Scalar) and _is_gap(node, field):
            continue
        typed.add(field.name)
        with reader.gathering(node.place):
            if column.at and declared and declared.spread:
                argument = fields[declared.spread[0]]
                typed.add(argument.name)
                at = Scalar(column.at, node.place, table=node.table if isinstance(node, Scalar) else None)
                spread.append(
                    {
                        argument.name: reader.input(argument, at, column.at_unit),
                        field.name: reader.input(field, node, column.unit),
                    }
                )
            else:
                cells[field.name] = reader.input(field, node, column.unit)
    for field in fields.values():
        if field.required and field.name not in typed:
            reader.complain(place, "table.missing_cell", name=field.name)
    return [InputRow(cells | more, place) for more in spread or [{}]]


def _own_field(column: InputColumn) -> NumberField | ChoiceField:
    if column.is_number:
        return NumberField(name=column.name, title=tuple, spelling=column.name, unit=None)
    return ChoiceField(name=column.name, title=tuple)


def _is_gap(cell: Scalar, field: NumberField | ChoiceField) -> bool:
    is_endless = field.name == "thickness" and field.optional and cell.text.lower().removesuffix(" m") in _ENDLESS
    return cell.text.strip() in BLANKS or is_endless
