"""A table input, in any of its forms, to rows of inputs."""

import difflib
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import PurePosixPath

from calcdoc.engine.fields import ChoiceField, Derived, NumberField, Reading, Row, Rows, TableField, Word
from calcdoc.engine.trace import Caution
from calcdoc.formula.text import NAME
from calcdoc.quantities.units import unit
from calcdoc.reading import limits
from calcdoc.reading.files import decode
from calcdoc.reading.nodes import Items, Keys, Node, Scalar, fault
from calcdoc.reading.reader import BLANKS, Reader, as_items, as_text, folded
from calcdoc.wording import Place, Problem, nearest, say, say_plain, worded

from .grids import UNCOMPUTED, Grid, text_grids, workbook_grids
from .headers import Header, as_unit, spellings, understood_together

_FILE = re.compile(r"(.+\.(?:csv|tsv|txt|xlsx|xlsm|xls|ods))(?:#(.+))?", re.IGNORECASE)
SERIAL_NUMBERS = ("stt", "tt", "sott", "sothutu", "no")
REMARKS = ("ghichu", "note", "notes")
_TOTAL = re.compile(
    r"(?:(?:giá trị |gia tri )?(?:trung bình|trung binh)|tổng cộng|tong cong|tổng số|(?:sub|grand )?total)\b.*"
    r"|tổng|tong|cộng|tb|average|mean|sum|∑|(?-i:Σ)",
    re.IGNORECASE,
)
_RULE = re.compile(r":?[-=_]{3,}:?")
_FOOTNOTE = re.compile(r"(?:ghi chú|chú thích|nguồn|người lập|notes?|source)\s*:", re.IGNORECASE)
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
    return Layout(lambda texts, _: understood_together(texts, table), table)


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
    body = [(index, row) for index, row in enumerate(grid.rows) if index > top and not _is_empty(row)]
    if layout.declared:
        headers = _with_labels_above(headers, grid.rows[top - 1] if top else [], layout)
        if body and (symbols := _symbol_row(headers, body[0][1], layout)) is not None:
            headers, body = symbols, body[1:]
    if body and (units := _unit_row(headers, body[0][1])) is not None:
        headers, body = units, body[1:]
    if body and _numbers_the_columns(body[0][1], layout):
        body = body[1:]
    if not body:
        raise fault(header_place, "input.table.empty")
    _refuse_repeats(reader, headers, header_place)
    _note_unknown_columns(reader, headers, layout, header_place)
    if hidden := [cells[0].place for index, cells in body if index in grid.hidden]:
        lines = ", ".join(str(each.line) for each in hidden[:20]) + "…" * (len(hidden) > 20)
        reader.warnings.append(Caution(say("input.table.hidden_rows", lines=lines), hidden[0]))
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


def _is_empty(cells: Sequence[Scalar]) -> bool:
    """Of data: a ruled line and a footnote hold none."""
    texts = [cell.text for cell in cells if cell.text not in BLANKS and not _RULE.fullmatch(cell.text)]
    return not texts or (len(texts) == 1 and _FOOTNOTE.match(texts[0]) is not None)


def _numbers_the_columns(cells: Sequence[Scalar], layout: Layout) -> bool:
    """Reports put (1) (2) (3) under a header. Without the brackets such a row could be data, so it is refused."""
    texts = [cell.text for cell in cells if cell.text]
    counted = [str(number) for number in range(1, len(texts) + 1)]
    if texts in (counted, [f"-{each}" for each in counted]) and len(texts) >= (3 if layout.declared else 4):
        raise fault(cells[0].place, "input.table.column_numbers")
    return texts in ([f"({each})" for each in counted], [f"[{each}]" for each in counted])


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
    # The sheets of samples and of shear tests share two columns; a user's own table could be any sheet.
    enough = min(best[0], 3 if layout.declared else 2)
    if len(sheets := [grid.name for score, grid, *_ in found if grid.name and score >= enough]) > 1:
        raise fault(place, "input.table.which_sheet", names=", ".join(sheets))
    for _, grid, top, headers in found:
        if len(best[3]) == 2 and len(headers) == 1 and headers[0].unit == best[3][1].text and as_unit(headers[0].unit):
            raise fault(grid.rows[top][0].place, "input.table.one_or_two", name=headers[0].name, unit=headers[0].unit)
    return best[1:]


def _score(headers: Sequence[Header]) -> int:
    """A row of numbers alone is data, although each could head a spread column."""
    named = {(header.column.name, header.at) for header in headers if header.column}
    return 0 if all(at for _, at in named) else len(named)


def _with_labels_above(headers: list[Header], cells: Sequence[Scalar], layout: Layout) -> list[Header]:
    """In a header of two rows, Lớp and Mẫu stand in the upper one only."""
    above = dict(enumerate(layout.understand([cell.text for cell in cells], [])))
    return [
        above[i] if not header.text and i in above and isinstance(above[i].column, ChoiceField) else header
        for i, header in enumerate(headers)
    ]


def _symbol_row(headers: list[Header], cells: Sequence[Scalar], layout: Layout) -> list[Header] | None:
    """The headers, if this row names their columns again: γ under Dung trọng."""
    below = dict(enumerate(layout.understand([cell.text for cell in cells], [])))
    again = {i: below[i] for i, each in enumerate(headers) if each.column and i in below and below[i].text}
    differs = any(each.at or each.column != headers[i].column for i, each in again.items())
    if differs or not any(isinstance(each.column, NumberField) for each in again.values()):
        return None
    for i, each in again.items():
        _require_one_unit(headers[i], each.unit, cells[i].place)
    return [below[i] if i in below and below[i].column and not each.unit else each for i, each in enumerate(headers)]


def _require_one_unit(header: Header, label: str, place: Place) -> None:
    one, other = as_unit(header.unit), as_unit(label)
    if label and header.unit and (one is None or other is None or unit(one).label != unit(other).label):
        raise fault(place, "input.table.two_units", name=header.name, one=header.unit, other=label)


def _unit_row(headers: list[Header], cells: list[Scalar]) -> list[Header] | None:
    texts = [("" if cell.text == header.text else cell.text) for header, cell in zip(headers, cells, strict=False)]
    numeric = {i: as_unit(text) for i, text in enumerate(texts) if isinstance(headers[i].column, NumberField)}
    if None in numeric.values() or not any(numeric.values()):
        return None
    for index, label in numeric.items():
        _require_one_unit(headers[index], label or "", cells[index].place)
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
        if header.column or not header.text or folded(header.name) in (*SERIAL_NUMBERS, *REMARKS):
            continue
        if close := difflib.get_close_matches(folded(header.name), known, n=1, cutoff=0.8):
            reader.complain(place, "input.table.misspelt", found=header.text, name=known[close[0]])
        elif layout.declared is None:
            key = (
                "input.table.empty_column"
                if NAME.fullmatch(header.name) and header.name not in ("pi", "π")
                else "input.bad_name"
            )
            reader.complain(place, key, found=header.name)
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
    first = next(cell for cell in cells if cell.text)
    for number, (header, cell) in enumerate(zip(headers, cells, strict=False)):
        if cell.text not in BLANKS and not header.text and number and re.match(r"[-−]?[0-9]", cell.text):
            raise fault(cell.place, "input.table.no_heading", found=cell.text)
        if isinstance(header.column, NumberField) and (index, number) in grid.merged:
            raise fault(cell.place, "input.table.merged_number", name=header.name)
        is_label = isinstance(header.column, ChoiceField) and not header.column.options
        if (is_label or cell is first) and _TOTAL.fullmatch(cell.text.rstrip(":. ")):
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
