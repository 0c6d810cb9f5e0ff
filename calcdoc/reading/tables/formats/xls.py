"""Workbooks of Excel 97 to 2003, through xlrd."""

import io
from collections.abc import Iterator
from functools import partial
from typing import Any

import xlrd
from xlrd import compdoc

from calcdoc.reading.tables.page import Merge, Page, RawCell

from .workbook import SheetRow, shown, workbook_page


def xls_pages(data: bytes, file: str) -> list[Page]:
    _refuse_loops(data)
    book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    return [
        workbook_page(file, sheet.name, partial(_rows, sheet), partial(_merges, sheet), sheet.visibility != 0)
        for sheet in book.sheets()
    ]


def _refuse_loops(data: bytes) -> None:
    """Refuse a loop in a chain of sectors, which in a small file xlrd would follow for ever."""
    if not data.startswith(compdoc.SIGNATURE):
        return
    document = compdoc.CompDoc(data, logfile=io.StringIO())
    small = [each for each in document.dirlist if each.etype == 2 and each.tot_size < document.min_size_std_stream]
    for stream in small:
        sector, seen = stream.first_SID, set()
        while 0 <= sector < len(document.SSAT):
            if sector in seen:
                raise ValueError(sector)
            seen.add(sector)
            sector = document.SSAT[sector]


def _merges(sheet: Any) -> list[Merge]:
    return [Merge(top + 1, bottom, left) for top, bottom, left, _ in sheet.merged_cells]


def _rows(sheet: Any) -> Iterator[SheetRow]:
    for index in range(sheet.nrows):
        values = enumerate(sheet.row_values(index))
        if cells := {column: _cell(sheet.cell(index, column), sheet.book) for column, value in values if value != ""}:
            yield index + 1, cells, index in sheet.rowinfo_map and bool(sheet.rowinfo_map[index].hidden)


def _cell(cell: Any, book: Any) -> RawCell:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    if cell.ctype == xlrd.XL_CELL_DATE:
        return shown(cell.value, "d")
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        known = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return shown(float(cell.value), (known and known.format_str) or "")
    return str(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)
