"""What the three workbook formats share: cells as their formats show them, old fonts, and damage."""

import io
import re
import zipfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date, timedelta
from decimal import Decimal
from functools import lru_cache, partial
from itertools import chain, islice

from calcdoc import limits
from calcdoc.reading.files import tidy
from calcdoc.reading.old_fonts import converted, old_font_of
from calcdoc.reading.tables.page import Exact, Merge, Page, RawCell, TableLine
from calcdoc.wording import CalcdocError, refusal
from calcdoc.wording.text import CONTROL

SheetRow = tuple[int, Mapping[int, RawCell], bool]  # its number, its filled cells by column, and whether it is hidden
_LITERAL = re.compile(r'"[^"]*"|\\.|\[[^]]*\]|[_*].|General|E[+-]', re.IGNORECASE)
_FIRST_DAY = date(1899, 12, 30)


@contextmanager
def refusing_damage(key: str = "table.not_a_workbook") -> Iterator[None]:
    try:
        yield
    except CalcdocError:
        raise
    except Exception:  # a damaged workbook raises whatever its parser happens to
        raise refusal(key) from None


def unzipped(data: bytes, file: str) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(io.BytesIO(data))
    if not limits.unpacks_within(archive, limits.UNPACKED_WORKBOOK_BYTES):
        raise refusal("input.file_too_large", path=file, limit=limits.UNPACKED_WORKBOOK_BYTES // 1_000_000)
    return archive


def workbook_page(
    file: str, name: str, rows: Callable[[], Iterator[SheetRow]], merges: Callable[[], list[Merge]], hidden: bool
) -> Page:
    return Page(file, _plain(name), partial(_lines, rows), refusing_damage()(merges), hidden)


def _lines(read: Callable[[], Iterator[SheetRow]]) -> Iterator[TableLine]:
    with refusing_damage():
        rows = read()
        first = list(islice(rows, 50))
        font = old_font_of([cell for _, cells, _ in first for cell in cells.values() if isinstance(cell, str)])
        legible = lru_cache(maxsize=4096)(lambda text: _plain(converted(text, font) if font else text))
        for number, filled, hidden in chain(first, rows):
            texts = {index: legible(cell) if type(cell) is str else cell for index, cell in filled.items()}
            width = max((index + 1 for index, cell in texts.items() if cell != ""), default=0)
            if width > limits.TABLE_COLUMNS:
                raise refusal("table.many_columns", limit=limits.TABLE_COLUMNS)
            if width:
                yield TableLine(number, [texts.get(index, "") for index in range(width)], hidden)


def _plain(text: str) -> str:
    return CONTROL.sub(" ", tidy(text)).strip()


def shown(value: float, number_format: str) -> RawCell:
    """Return the number, or its text where the format changes what it says."""
    if not abs(value) < limits.LARGEST_NUMBER:
        return "#NUM!"
    kind = _kind(number_format)
    if not kind:
        return value
    if kind == "date":
        return f"{_FIRST_DAY + timedelta(min(max(value, 0), 2_000_000)):%d/%m/%Y}"
    number = Decimal(f"{value:.15g}")
    if kind == "%":
        return Exact(f"{number.scaleb(2):f} %")
    # A label such as 1.10 is a number to the workbook, and only its format keeps the zero.
    padded = f"{number:.{len(kind)}f}"
    return Exact(padded) if padded.endswith("0") and Decimal(padded) == number else value


@lru_cache(maxsize=256)
def _kind(number_format: str) -> str:
    """Return `%`, `date`, the zeros of a format with fixed decimals, or nothing."""
    code = _LITERAL.sub("", number_format)
    if "%" in code:
        return "%"
    if re.search("[dmyhs]", code, re.IGNORECASE):
        return "date"
    return number_format[2:] if re.fullmatch(r"0\.0{1,15}", number_format) else ""
