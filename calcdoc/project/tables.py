"""A table input, in any of its forms, to rows of inputs."""

import difflib
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import PurePosixPath

from calcdoc.engine.fields import ChoiceField, Derived, NumberField, Reading, Row, Rows, TableField, Word
from calcdoc.engine.trace import Caution
from calcdoc.wording import Place, Problem, nearest, say, say_plain, worded

from . import limits
from .files import decode
from .grids import UNCOMPUTED, Grid, text_grids, workbook_grids
from .headers import Header, as_unit, spellings, understood
from .nodes import Items, Keys, Node, Scalar, fault
from .reader import BLANKS, Reader, as_items, as_text, folded

_FILE = re.compile(r"(.+\.(?:csv|tsv|txt|xlsx|xlsm|xls|ods))(?:#(.+))?", re.IGNORECASE)
_SERIAL_NUMBERS = ("stt", "tt", "sott", "sothutu", "no", "ghichu", "note", "notes")
_TOTALS = ("tong", "tongcong", "trungbinh", "giatritrungbinh", "tb", "average", "mean", "total", "sum")
_ENDLESS = ("∞", "inf", ".inf", "vô hạn", "vô cùng")
_HEADER_WITHIN = 25

Understand = Callable[[Sequence[str], Sequence[Sequence[Scalar]]], list[Header]]


@dataclass(frozen=True)
class Layout:
    """How to read a kind of table: `understand` takes a header row and the rows under it."""

    understand: Understand
    declared: TableField | None = None
    most_rows: int = limits.TABLE_ROWS


def declared_layout(table: TableField) -> Layout:
    return Layout(lambda texts, _: [understood(text, table) for text in texts], table)


def is_table(node: Node) -> bool:
    if isinstance(node, Scalar):
        return "\n" in node.text.strip() or _FILE.fullmatch(node.text) is not None
    return isinstance(node, Items) or "file" in node.entries


def read_table(reader: Reader, node: Node, layout: Layout) -> Rows:
    with worded(node.place):
        if isinstance(node, Items):
            rows = _from_mappings(reader, as_items(node), layout)
        elif isinstance(node, Scalar) and "\n" in node.text.strip():
            rows = _from_grids(reader, text_grids(node.text, node.place, layout.most_rows), layout, node.place)
        else:
            rows = _from_file(reader, node, layout)
    if len(rows) > layout.most_rows:
        raise fault(node.place, "input.table.too_long", limit=layout.most_rows)
    return Rows(tuple(rows), node.place)


def _from_file(reader: Reader, node: Scalar | Keys, layout: Layout) -> list[Row]:
    entries = reader.keys(node, ("file", "sheet")) if isinstance(node, Keys) else {"file": node}
    named = _FILE.fullmatch(as_text(entries.get("file")))
    if named is None:
        raise fault(node.place, "input.expected.table")
    file, data = reader.folder.load(named[1], limits.TABLE_BYTES, node.place.file)
    if data.startswith(b"PK") or PurePosixPath(file).suffix.lower() not in (".csv", ".tsv", ".txt"):
        grids = workbook_grids(data, file, as_text(entries.get("sheet")) or named[2] or "", layout.most_rows)
    else:
        grids = text_grids(decode(data), Place(file), layout.most_rows)
    return reader.whole_file(lambda own: _from_grids(own, grids, layout, node.place))


def _from_mappings(reader: Reader, items: list[Node], layout: Layout) -> list[Row]:
    mappings = []
    for item in items:
        with reader.gathering():
            mappings.append((item.place, reader.keys(item)))
    keys = list(dict.fromkeys(key for _, entries in mappings for key in entries))
    blank = Scalar("", Place())
    body = [
        [cell if isinstance(cell := entries.get(key), Scalar) else blank for key in keys] for _, entries in mappings
    ]
    headers, rows = dict(zip(keys, layout.understand(keys, body), strict=True)), []
    for place, entries in mappings:
        for key, entry in entries.items():
            if headers[key].column is None:
                known = [column.name for column in layout.declared.columns] if layout.declared else []
                reader.problems.append(
                    Problem(entry.place, say("input.unknown_key", name=key, hint=nearest(key, known)))
                )
        _refuse_repeats(reader, [headers[key] for key in entries], place)
        rows += _rows(reader, [(headers[key], entry) for key, entry in entries.items()], layout, place)
    return rows


def _from_grids(reader: Reader, grids: list[Grid], layout: Layout, place: Place) -> list[Row]:
    grid, top, headers = _find_header(grids, layout, place)
    header_place = grid.rows[top][0].place
    body = [(index, row) for index, row in enumerate(grid.rows) if index > top and any(cell.text for cell in row)]
    if body and (units := _unit_row(headers, body[0][1])) is not None:
        headers, body = units, body[1:]
    if not body:
        raise fault(header_place, "input.table.empty")
    _refuse_repeats(reader, headers, header_place)
    _note_unknown_columns(reader, headers, layout, header_place)
    rows = []
    for index, cells in body:
        with reader.gathering():
            _require_ordinary_row(grid, index, headers)
            pairs = [
                (header, replace(cell, place=Place(cell.place.file, cell.place.line, _column_name(header))))
                for header, cell in zip(headers, cells, strict=False)
            ]
            rows += _rows(reader, pairs, layout, cells[0].place)
    return rows


def _column_name(header: Header) -> str:
    return say_plain("input.table.column", name=header.text if header.at else header.name)


def _find_header(grids: list[Grid], layout: Layout, place: Place) -> tuple[Grid, int, list[Header]]:
    """The row, under any delimiter and on any sheet, that names the most columns."""
    found = []
    for grid in grids:
        filled = [index for index, row in enumerate(grid.rows) if any(cell.text for cell in row)][:_HEADER_WITHIN]
        candidates = [(i, layout.understand([cell.text for cell in grid.rows[i]], grid.rows[i + 1 :])) for i in filled]
        if scored := [(_score(headers), grid, index, headers) for index, headers in candidates if _score(headers)]:
            found.append(max(scored, key=lambda each: each[0]))
    if not found:
        names = ", ".join(column.name for column in layout.declared.columns) if layout.declared else "q (kN/m), L (m)"
        raise fault(place, "input.table.no_header", names=names)
    best = max(found, key=lambda each: each[0])
    if len(sheets := [grid.name for score, grid, *_ in found if grid.name and score >= min(best[0], 3)]) > 1:
        raise fault(place, "input.table.which_sheet", names=", ".join(sheets))
    return best[1:]


def _score(headers: Sequence[Header]) -> int:
    return len({(header.column.name, header.at) for header in headers if header.column})


def _unit_row(headers: list[Header], cells: list[Scalar]) -> list[Header] | None:
    texts = [("" if cell.text == header.text else cell.text) for header, cell in zip(headers, cells, strict=False)]
    numeric = {i: as_unit(text) for i, text in enumerate(texts) if isinstance(headers[i].column, NumberField)}
    if None in numeric.values() or not any(numeric.values()):
        return None
    for index, label in numeric.items():
        own = headers[index].unit
        if label and own and folded(own) != folded(label):
            raise fault(cells[index].place, "input.table.two_units", name=headers[index].name, one=own, other=label)
    return [replace(header, unit=numeric.get(index) or header.unit) for index, header in enumerate(headers)]


def _refuse_repeats(reader: Reader, headers: Sequence[Header], place: Place) -> None:
    seen: dict[tuple[str, str], str] = {}
    for header in headers:
        if header.column and (key := (header.column.name, header.at)) in seen:
            reader.complain(place, "input.table.column_twice", first=seen[key], second=header.text)
        elif header.column:
            seen[key] = header.text


def _note_unknown_columns(reader: Reader, headers: Sequence[Header], layout: Layout, place: Place) -> None:
    """A laboratory's table has more columns than a method wants. One that looks like a misspelling is refused."""
    present = [header.column for header in headers]
    absent = [column for column in (layout.declared.columns if layout.declared else ()) if column not in present]
    known = {spelling: column.name for column in absent for spelling in spellings(column)}
    for header in headers:
        if header.column or not header.text or folded(header.name) in _SERIAL_NUMBERS:
            continue
        if close := difflib.get_close_matches(folded(header.name), known, n=1, cutoff=0.8):
            reader.complain(place, "input.table.misspelt", found=header.text, name=known[close[0]])
        elif layout.declared is None:
            reader.complain(place, "input.bad_name", found=header.name)
        else:
            reader.warnings.append(Caution(say("input.table.ignored", found=header.text), place))


def _require_ordinary_row(grid: Grid, index: int, headers: list[Header]) -> None:
    cells = grid.rows[index]
    width = max(number for number, header in enumerate(headers, 1) if header.text)
    if grid.aligned_by_spaces and len(cells) != width:
        raise fault(cells[0].place, "input.table.misaligned", found=len(cells), expected=width)
    if any(cell.text for cell in cells[width:]) or (
        len(cells) > len(headers) and not grid.name and _splits_number(cells)
    ):
        raise fault(cells[0].place, "input.table.too_wide", expected=width)
    for number, (header, cell) in enumerate(zip(headers, cells, strict=False)):
        if isinstance(header.column, NumberField) and (index, number) in grid.merged:
            raise fault(cell.place, "input.table.merged_number", name=header.name)
        if (
            not isinstance(header.column, NumberField)
            and folded(cell.text) in _TOTALS
            and folded(header.name) not in ("ghichu", "note")
        ):
            raise fault(cell.place, "input.table.total_row", found=cell.text)


def _splits_number(cells: Sequence[Scalar]) -> bool:
    """A decimal comma between commas adds a cell, which an empty last column would hide."""
    return any(left.text[-1:].isdigit() and right.text.isdigit() for left, right in pairwise(cells))


def _rows(reader: Reader, pairs: Sequence[tuple[Header, Node]], layout: Layout, place: Place) -> list[Row]:
    """One row, or one for each filled column of those that are spread."""
    cells: dict[str, Reading | Derived | Word] = {}
    spread, typed = [], set()
    for header, node in pairs:
        column = header.column
        if column is None or (isinstance(node, Scalar) and _is_gap(node, column)):
            continue
        typed.add(column.name)
        with reader.gathering(node.place):
            if isinstance(node, Scalar) and node.text == UNCOMPUTED:
                raise fault(node.place, "input.table.uncomputed")
            if header.at and layout.declared and layout.declared.spread:
                argument = next(each for each in layout.declared.columns if each.name == layout.declared.spread[0])
                typed.add(argument.name)
                at = reader.input(argument, Scalar(header.at, node.place), header.at_unit or header.unit)
                spread.append(
                    {argument.name: at, column.name: reader.input(column, node, header.unit or header.at_unit)}
                )
            else:
                cells[column.name] = reader.input(column, node, header.unit)
    for column in layout.declared.columns if layout.declared else ():
        if column.required and column.name not in typed:
            reader.complain(place, "input.table.missing_cell", name=column.name)
    return [Row(cells | more, place) for more in spread or [{}]]


def _is_gap(cell: Scalar, column: NumberField | ChoiceField) -> bool:
    is_endless = column.name == "thickness" and column.optional and cell.text.lower().removesuffix(" m") in _ENDLESS
    return cell.text.strip() in BLANKS or is_endless
