"""Read a table input, in any of its forms, into rows of inputs."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from calcdoc import limits
from calcdoc.engine.fields import ChoiceField, Derived, InputRow, NumberField, Reading, Rows, TableField, Word
from calcdoc.quantities.reading import typed_number, unit_for
from calcdoc.quantities.units import unit
from calcdoc.reading.values import Reader, as_items, as_text
from calcdoc.reading.yaml_tree import Items, Node, Scalar, fault
from calcdoc.trace.record import Caution
from calcdoc.wording import CalcdocError, Place, Problem, Text, locate_errors, say

from .columns import ColumnHead, Dialect, InputColumn, measures
from .dialects.declared import Declared
from .dialects.own import Own
from .dialects.soil import Soil
from .dialects.sounding import Sounding
from .page import BLANKS, TableLine
from .samples import samples_of
from .source import read_source
from .table import FoundTable, find_table, once_each

_TOTAL = re.compile(
    r"(?:(?:giá trị |gia tri )?(?:trung bình|trung binh)|tổng cộng|tong cong|tổng số|(?:sub|grand )?total)\b.*"
    r"|tổng|tong|cộng|tb|average|mean|sum|∑|(?-i:Σ)",
    re.IGNORECASE,
)
_ONE_VALUE = re.compile(r"[0-9][0-9.,]* ?[^\W\d]+")
_ENDLESS = ("∞", "inf", ".inf", "vô hạn", "vô cùng")

Cells = Sequence[tuple[InputColumn, Node]]


def dialect_for(declared: TableField | None, has_namings: bool = False) -> Dialect:
    """Return the dialect for the `declared` columns, or the user's own if there are none."""
    if declared is None:
        return Own(has_namings)
    return {"": Declared, "sounding": Sounding}.get(declared.subject, Soil)(declared)


def read_table(reader: Reader, node: Node, declared: TableField | None, title: Text = ()) -> Rows:
    if declared and len(declared.columns) == 1 and isinstance(node, Scalar) and _ONE_VALUE.fullmatch(node.text):
        node = Items([node], node.place)
    if isinstance(node, Items):
        if len(node.items) > limits.TABLE_ROWS:
            raise fault(node.place, "table.too_long", limit=limits.TABLE_ROWS)
        return Rows(tuple(_from_mappings(reader, as_items(node), declared)), node.place)
    source = read_source(reader, node)
    table = find_table(source, dialect_for(declared, bool(source.columns)))
    rows = rows_of(reader, table, declared)
    return Rows(tuple(rows), node.place, table.account.basis(title or (declared.title() if declared else ())))


def rows_of(reader: Reader, table: FoundTable, declared: TableField | None) -> list[InputRow]:
    """Read a table's lines. The faults of its cells go to the reader."""
    table.require_sound_header()
    _require_columns(table, declared)
    is_of_samples = declared is not None and declared.subject == "samples"
    lines = samples_of(table) if is_of_samples else [(_no_total(table, line), {}) for line in table.lines()]
    _require_units(table, declared, [line for line, _ in lines])
    reader.warnings += table.warnings()

    def read(own: Reader) -> list[InputRow]:
        faults = len(own.problems)
        rows = [row for line, labels in lines for row in _from_line(own, table, declared, line, labels)]
        own.problems[faults:] = once_each(own.problems[faults:])
        return rows

    decimal = table.source.decimal
    return read(reader) if table.page.offset is not None and not decimal else reader.whole_file(read, decimal)


def _require_columns(table: FoundTable, declared: TableField | None) -> None:
    present = {column.name for column in table.columns}
    if declared and declared.spread and any(column.at for column in table.numbers):
        present.add(declared.spread[0])
    if missing := [
        each.name for each in (declared.columns if declared else ()) if each.required and each.name not in present
    ]:
        raise fault(table.place, "table.missing_columns", names=", ".join(missing), name=missing[0])
    for column in (each for each in table.numbers if each.is_minutes):
        before = table.columns[column.index - 1]
        if before.name != column.name or not measures(before.unit, "°"):
            raise fault(table.place, "table.lone_minutes", letter=column.heading.letter)


def _require_units(table: FoundTable, declared: TableField | None, lines: Sequence[TableLine]) -> None:
    """A unit that is wrong or missing in a header is one fault, however many cells lack their own."""
    expected = {
        each.name: each.unit for each in (declared.columns if declared else ()) if isinstance(each, NumberField)
    }
    problems: dict[str, Problem] = {}
    for column in (each for each in table.numbers if not each.is_minutes):
        bare = next((line for line in lines if re.fullmatch(r"[-−+]?[0-9][0-9., ]*", line.text(column.index))), None)
        try:
            with locate_errors(table.place_of(bare.number, column) if bare else table.place):
                if bare and (label := expected.get(column.name)) is not None:
                    unit_for(column.unit, label, f"{bare.text(column.index)} {column.unit}".strip())
                elif bare:
                    unit(column.unit)
        except CalcdocError as error:
            cure = say("table.give_unit", name=column.name, letter=column.heading.letter)
            problems.setdefault(column.name, Problem(error.problems[0].place, error.problems[0].text + cure))
    if problems:
        raise CalcdocError(*problems.values())


def _no_total(table: FoundTable, line: TableLine) -> TableLine:
    filled = line.filled()
    labels = [column.index for column in table.columns if column.is_label and column.topic not in ("soil", "density")]
    for text in (filled.get(index, "") for index in (min(filled), *labels)):
        if _TOTAL.fullmatch(text.rstrip(":. ")):
            raise fault(table.page.place(line.number), "table.total_row", found=text)
    return line


def _from_line(
    reader: Reader, table: FoundTable, declared: TableField | None, line: TableLine, labels: Mapping[str, str]
) -> list[InputRow]:
    place, cells, faults = table.page.place(line.number), dict[InputColumn, Node](), len(reader.problems)
    for column in (each for each in table.columns if each.name and each.name not in labels):
        with reader.gathering():
            scalar = table.scalar(line, column)
            if column.is_minutes:
                degrees = table.columns[column.index - 1]
                cells[degrees] = _with_minutes(table.scalar(line, degrees), scalar)
            else:
                cells[column] = scalar
    if len(reader.problems) > faults:
        return []
    if declared and declared.spread and all(line.cell(each.index) in BLANKS for each in table.numbers):
        table.account.set_aside(line.number, "untested")
        return []
    words = {name: Word(" ".join(text.split()), place) for name, text in labels.items() if text}
    return [InputRow(words | dict(row.cells), place) for row in _rows(reader, list(cells.items()), declared, place)]


def _with_minutes(degrees: Scalar, minutes: Scalar) -> Scalar:
    if minutes.text in BLANKS:
        return degrees
    with locate_errors(degrees.place):
        whole = [re.sub(r"[.,]0+$|[°'′]$", "", each.text) for each in (degrees, minutes)]
        typed_number(text := f"{whole[0]}°{whole[1]}'")
    return replace(degrees, text=text)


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
    body = [
        TableLine(0, [as_text(cell) if isinstance(cell := entries.get(key), Scalar) else "" for key in keys])
        for _, entries in mappings
    ]
    dialect, rows = dialect_for(declared), []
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
    for (place, entries), tables in zip(mappings, inner, strict=True):
        seen: dict[tuple[str, str], str] = {}
        for key in (each for each in entries if columns[each].name):
            if (first := seen.setdefault((columns[key].name, columns[key].at), key)) != key:
                reader.complain(place, "table.column_twice", first=first, second=key)
        cells = [(columns[key], node) for key, node in entries.items() if columns[key].name]
        rows += [replace(row, tables=tables) for row in _rows(reader, cells, declared, place)]
    return rows


def _rows(reader: Reader, pairs: Cells, declared: TableField | None, place: Place) -> list[InputRow]:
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
