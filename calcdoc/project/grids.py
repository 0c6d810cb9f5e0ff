"""A table's cells as texts, from pasted text, CSV or XLSX. What they mean is decided elsewhere."""

import csv
import io
import re
import warnings
import zipfile
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any

from calcdoc.reading import limits
from calcdoc.reading.files import CONTROL, tidy
from calcdoc.reading.nodes import Scalar, fault
from calcdoc.wording import Place, nearest, refusal, say_plain

UNCOMPUTED = "#FORMULA"
_FILLED_LINE = re.compile(r"^[ \t;,]*+[^\n].*", re.MULTILINE)


@dataclass(frozen=True)
class Grid:
    """One reading of a table. `merged` holds the cells, as (row, column), that repeat a merged cell above them."""

    rows: list[list[Scalar]]
    name: str = ""
    merged: set[tuple[int, int]] = field(default_factory=set)
    aligned_by_spaces: bool = False
    hidden: frozenset[int] = frozenset()


def text_grids(text: str, start: Place, most_rows: int) -> list[Grid]:
    """The text cut at each delimiter that it might have. `start` is the place of the line before its first."""
    if control := CONTROL.search(text):
        place = Place(start.file, start.line + text.count("\n", 0, control.start()) + 1)
        raise fault(place, "input.control_character", code=f"U+{ord(control[0]):04X}")
    # Blank lines are only counted, so that a file of them costs nothing.
    lines, number, position = [], start.line + 1, 0
    for found in _FILLED_LINE.finditer(text):
        number, position = number + text.count("\n", position, found.start()), found.start()
        lines.append((found[0], Place(start.file, number)))
        if len(lines) > most_rows + 25:
            raise refusal("input.table.too_long", limit=most_rows)
        if len(found[0]) > limits.TABLE_LINE:
            raise fault(lines[-1][1], "input.table.long_line", limit=limits.TABLE_LINE)
    # The semicolon is always tried, and before the comma: 1,5 in a table of one column is one number.
    cuts = [_cut(lines, delimiter) for delimiter in "\t;,|" if delimiter in text or delimiter == ";"]
    spaced = [[Scalar(cell, place) for cell in re.split(r" {2,}", line.strip())] for line, place in lines]
    return [*(Grid(rows) for rows in cuts if rows), Grid(spaced, aligned_by_spaces=True)]


def _cut(lines: list[tuple[str, Place]], delimiter: str) -> list[list[Scalar]]:
    """No rows, if the quotation marks do not fit this delimiter."""
    cutter = csv.reader((f"{line}\n" for line, _ in lines), delimiter=delimiter, skipinitialspace=True, strict=True)
    rows, first = [], 0
    try:
        for cells in cutter:
            if any(cells[limits.TABLE_COLUMNS :]):
                raise fault(lines[first][1], "input.table.many_columns", limit=limits.TABLE_COLUMNS)
            rows.append([Scalar(cell.strip(), lines[first][1]) for cell in cells[: limits.TABLE_COLUMNS]])
            first = cutter.line_num
    except csv.Error:
        return []
    return rows


def workbook_grids(data: bytes, file: str, sheet: str, most_rows: int) -> list[Grid]:
    values, formulas = _workbook(data, computed=True), _workbook(data, computed=False)
    titles = {tidy(page.title).strip(): page.title for page in values.worksheets}
    chosen = [title for name, title in titles.items() if not sheet or name.casefold() == sheet.casefold()]
    if not sheet:
        chosen = [title for title in chosen if values[title].sheet_state == "visible"] or chosen
    if not chosen:
        raise refusal("input.table.no_sheet", name=sheet, hint=nearest(sheet, titles))
    return [_grid(values[title], formulas[title], file, most_rows) for title in chosen]


def _workbook(data: bytes, computed: bool) -> Any:
    import openpyxl

    try:
        unpacked = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist())
        if unpacked <= limits.UNPACKED_WORKBOOK_BYTES:
            with warnings.catch_warnings(action="ignore"):
                return openpyxl.load_workbook(io.BytesIO(data), data_only=computed, keep_links=False)
    except Exception:  # a damaged workbook raises whatever its XML parser happens to
        raise refusal("input.table.not_a_workbook") from None
    raise refusal("input.file_too_large", path="XLSX", limit=limits.UNPACKED_WORKBOOK_BYTES // 1_000_000)


def _grid(page: Any, formulas: Any, file: str, most_rows: int) -> Grid:
    # By the cells that exist: a formatted but empty range can claim a million rows.
    filled = {at: page.cell(*at) for at, cell in formulas._cells.items() if cell.value is not None}
    numbers, width = sorted({row for row, _ in filled}), max((column for _, column in filled), default=0)
    if len(numbers) > most_rows + 25 or width > limits.TABLE_COLUMNS:
        raise refusal("input.table.too_long", limit=most_rows)
    index_of, merged = {number: index for index, number in enumerate(numbers)}, set()
    for span in page.merged_cells.ranges:
        below = [number for number in numbers if span.min_row < number <= span.max_row]
        if first := filled.get((span.min_row, span.min_col)):
            filled |= {(number, span.min_col): first for number in below}
            merged |= {(index_of[number], span.min_col - 1) for number in below}
    where = say_plain("input.table.sheet", file=file, name=tidy(page.title))
    rows = [
        [_scalar(filled.get((number, column)), Place(where, number)) for column in range(1, width + 1)]
        for number in numbers
    ]
    hidden = frozenset(index for number, index in index_of.items() if page.row_dimensions[number].hidden)
    return Grid(rows, tidy(page.title), merged, hidden=hidden)


def _scalar(cell: Any, place: Place) -> Scalar:
    if cell is None:
        return Scalar("", place)
    value = cell.value
    if value is None:
        return Scalar("" if cell.data_type == "str" else UNCOMPUTED, place)
    if isinstance(value, date):
        return Scalar(f"{value:%d/%m/%Y}", place)
    if isinstance(value, bool) or not isinstance(value, int | float):
        return Scalar(CONTROL.sub(" ", tidy(str(value))).strip(), place)
    number = Decimal(f"{value:.15g}")
    if "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format):
        return Scalar(f"{number.scaleb(2):f} %", place, exact=True)
    # A label such as 1.10 is a number to the workbook, and only its format keeps the zero.
    places = re.fullmatch(r"0\.(0+)", cell.number_format)
    padded = f"{number:.{len(places[1])}f}" if places else ""
    return Scalar(padded if padded and Decimal(padded) == number else f"{number:f}", place, exact=True)
