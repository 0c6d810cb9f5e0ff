"""The file of a workbook. XlsxWriter makes all of it but the cells, which are put in as XML.

A building has a hundred thousand cells, and to hand them to XlsxWriter one by one takes five times as long.
"""

import datetime
import io
import math
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from html import escape
from typing import Any

import xlsxwriter
from msgspec import Struct
from xlsxwriter.utility import xl_col_to_name

_LONGEST_TEXT = 32767  # UTF-16 units
# A letter that XML cannot hold is spelt _x001F_, so text that already looks like that has its first letter spelt so.
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_TEXTS = "xl/sharedStrings.xml"
_NAMESPACE = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"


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
        # A sample of each style has XlsxWriter declare it, and shows the number that it gets.
        for column, style in enumerate(self.styles.values()):
            self._pages[0].layout.write_string(0, column, "", style)
        self._book.close()
        with zipfile.ZipFile(self._file) as empty:
            parts = {name: empty.read(name).decode() for name in empty.namelist()}
        pages = {f"xl/worksheets/sheet{number}.xml": page for number, page in enumerate(self._pages, 1)}
        numbers = re.findall(r'<c [^>]*\bs="(\d+)"', parts["xl/worksheets/sheet1.xml"])
        cells = _Cells(dict(zip(self.styles, numbers, strict=True)))
        del parts[_TEXTS]
        with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=4) as archive:
            for name, xml in parts.items():
                _add(archive, name, cells.filled(xml, pages[name]) if name in pages else [xml])
            _add(archive, _TEXTS, cells.shared_texts())
        return file.getvalue()


def _add(archive: zipfile.ZipFile, name: str, xml: Iterable[str]) -> None:
    """Add a part piece by piece. `open` gives it no date, so the same trace gives the same file."""
    with io.TextIOWrapper(archive.open(name, "w"), "utf-8", newline="") as part:
        part.writelines(xml)


class _Cells:
    """Writes cells, and numbers their texts, each of which a workbook holds once."""

    def __init__(self, style_numbers: Mapping[str, str]) -> None:
        self._styles = {"": ""} | {name: f' s="{number}"' for name, number in style_numbers.items()}
        self._texts: dict[str, int] = {}

    def filled(self, sheet: str, page: Page) -> Iterator[str]:
        """Yield a worksheet's XML with the page's rows in it."""
        before, after = re.split("<sheetData/>|<sheetData>.*</sheetData>", sheet)
        columns = [xl_col_to_name(index) for index in range(max(map(len, page.rows.values()), default=1))]
        corner = f"{columns[-1]}{max(page.rows, default=1)}"
        yield re.sub("<dimension [^>]*>", f'<dimension ref="A1:{corner}"/>', before) + "<sheetData>"
        for number, row in sorted(page.rows.items()):
            cells = [self._cell(f"{column}{number}", each) for column, each in zip(columns, row, strict=False)]
            yield f'<row r="{number}">{"".join(cells)}</row>'
        yield "</sheetData>" + after

    def _cell(self, address: str, content: Content, style: str = "") -> str:
        if isinstance(content, str):
            return f'<c r="{address}"{style} t="s"><v>{self._texts.setdefault(content, len(self._texts))}</v></c>'
        if isinstance(content, Live):
            kind, result = _result(content.result)
            formula = escape(content.formula, False)
            return f'<c r="{address}"{self._styles[content.style]}{kind}><f>{formula}</f><v>{result}</v></c>'
        if isinstance(content, Styled):
            return self._cell(address, content.content, self._styles[content.style])
        return f'<c r="{address}"{style}><v>{content:.16G}</v></c>'

    def shared_texts(self) -> Iterator[str]:
        yield f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<sst xmlns="{_NAMESPACE}">'
        yield from (f'<si><t xml:space="preserve">{_escaped(text)}</t></si>' for text in self._texts)
        yield "</sst>"


def _result(result: float | str) -> tuple[str, str]:
    """Return the attribute that tells the kind of a formula's result, and the result's text."""
    if isinstance(result, str):
        return ' t="str"' if result else "", _escaped(result)
    if math.isfinite(result):
        return "", str(result)
    return ' t="e"', "#NUM!" if math.isnan(result) else "#DIV/0!"


def _escaped(text: str) -> str:
    if len(text) > _LONGEST_TEXT // 2:
        text = text.encode("utf-16-le")[: 2 * _LONGEST_TEXT].decode("utf-16-le", "ignore")
    return _UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", escape(text, False))
