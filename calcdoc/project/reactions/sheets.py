"""The lines of a long table as plain texts and numbers, from pasted text, CSV or XLSX."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from typing import Any

from calcdoc.project.grids import UNCOMPUTED
from calcdoc.reading import limits
from calcdoc.reading.files import tidy
from calcdoc.wording import CalcdocError, nearest, refusal

Cell = str | float
Line = tuple[int, Sequence[Cell]]
_NO_RESULT = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")


class Spaced(list[Cell]):
    """Cells that only spaces set apart, so that an empty one leaves no trace."""


def text_of(cell: Cell) -> str:
    return cell.strip() if isinstance(cell, str) else f"{cell:.15g}"


def text_sheets(text: str, first_line: int) -> Iterator[tuple[str, Iterator[Line]]]:
    for delimiter in [each for each in "\t;," if each in text[:20_000]] or ";":
        cutter = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        yield "", ((first_line + cutter.line_num, cells) for cells in cutter)
    lines = enumerate(text.split("\n"), first_line + 1)
    yield "", ((number, Spaced(re.split(r" {2,}", line.strip()))) for number, line in lines)


def workbook_sheets(data: bytes, chosen: str) -> Iterator[tuple[str, Iterator[Line]]]:
    book, formulas = _opened(data)
    pages = [page for page in book.worksheets if not chosen or tidy(page.title).casefold() == chosen.casefold()]
    if not pages:
        raise refusal("input.table.no_sheet", name=chosen, hint=nearest(chosen, book.sheetnames))
    for page in [page for page in pages if page.sheet_state == "visible"] or pages:
        page.reset_dimensions()
        rows = _marking_uncomputed(page, formulas[page.title]) if formulas else page.iter_rows(values_only=True)
        yield page.title, ((number, [_workbook_cell(cell) for cell in row]) for number, row in enumerate(rows, 1))


def _opened(data: bytes) -> tuple[Any, Any]:
    """The values; and the formulas, which take as long again to read, only if one may lack its value."""
    import openpyxl

    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(each.file_size for each in archive.infolist()) > limits.UNPACKED_WORKBOOK_BYTES:
            raise refusal("input.file_too_large", path="XLSX", limit=limits.UNPACKED_WORKBOOK_BYTES // 1_000_000)
        lacks = any(_NO_RESULT.search(archive.read(name)) for name in archive.namelist() if "worksheets/" in name)
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            return book, openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False) if lacks else None
    except CalcdocError:
        raise
    except Exception:  # a damaged workbook raises whatever its XML parser happens to
        raise refusal("input.table.not_a_workbook") from None


def _marking_uncomputed(page: Any, formulas: Any) -> Iterator[list[object]]:
    formulas.reset_dimensions()
    for cells, typed in zip(page.iter_rows(), formulas.iter_rows(values_only=True), strict=True):
        yield [
            UNCOMPUTED if formula and cell.value is None and cell.data_type != "str" else cell.value
            for cell, formula in zip(cells, typed, strict=True)
        ]


def _workbook_cell(cell: object) -> Cell:
    return float(cell) if isinstance(cell, int | float) and not isinstance(cell, bool) else tidy(str(cell or ""))
