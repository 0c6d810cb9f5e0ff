"""The file of a workbook: pages of rows, which XlsxWriter saves."""

import datetime
import io
import re
from collections.abc import Mapping, Sequence
from typing import Any

import xlsxwriter
from msgspec import Struct


class Live(Struct, frozen=True, gc=False):
    """A formula, with its result for viewers that do not recalculate."""

    formula: str
    result: float | str
    style: str = ""


class Styled(Struct, frozen=True, gc=False):
    content: float | str
    style: str


Content = Live | Styled | float | str  # text is never read as a formula, even if a user begins it with = or @


class Page:
    """A worksheet's rows by their numbers, from 1. Columns, panes and printing are set on XlsxWriter's `layout`."""

    def __init__(self, layout: Any) -> None:
        self.layout = layout
        self.rows: dict[int, Sequence[Content]] = {}


class Book:
    def __init__(self, title: str, styles: Mapping[str, Mapping[str, Any]]) -> None:
        self._file = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._file, {"in_memory": True})
        self._book.set_properties({"title": title, "created": datetime.datetime(2000, 1, 1)})
        self._pages: list[Page] = []
        self.styles = {name: self._book.add_format(style) for name, style in styles.items()}

    def add_page(self, wanted: str) -> Page:
        """Add a page, under the nearest name that Excel allows."""
        name = re.sub(r"[\[\]:*?/\\']", "_", wanted)[:27]
        taken = {"history", *(page.layout.name.lower() for page in self._pages)}
        self._pages.append(Page(self._book.add_worksheet(f"{name} {len(taken)}" if name.lower() in taken else name)))
        return self._pages[-1]

    def saved(self) -> bytes:
        for page in self._pages:
            for number in sorted(page.rows):
                for column, content in enumerate(page.rows.pop(number)):
                    self._write(page.layout, number - 1, column, content)
        self._book.close()
        return self._file.getvalue()

    def _write(self, sheet: Any, row: int, column: int, content: Content, style: Any = None) -> None:
        if isinstance(content, str):
            sheet.write_string(row, column, content, style)
        elif isinstance(content, Live):
            sheet.write_formula(row, column, content.formula, self.styles.get(content.style), content.result)
        elif isinstance(content, Styled):
            self._write(sheet, row, column, content.content, self.styles[content.style])
        else:
            sheet.write_number(row, column, content, style)
