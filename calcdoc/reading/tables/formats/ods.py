"""OpenDocument spreadsheets. All their sheets are in one XML file, so it is read once and its filled rows are kept."""

import re
import zipfile
from xml.etree.ElementTree import Element, iterparse

from calcdoc import limits
from calcdoc.reading.tables.page import UNCOMPUTED, Merge, Page, RawCell
from calcdoc.wording import refusal

from .workbook import SheetRow, shown, workbook_page

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)
_SPACES = ("s", "tab", "line-break")
_ERROR = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


def ods_pages(archive: zipfile.ZipFile, file: str) -> list[Page]:
    pages, hidden_styles, number = [], set(), 1
    rows: list[SheetRow] = []
    merges: list[Merge] = []
    with archive.open("content.xml") as content:
        for _, element in iterparse(content):
            if element.tag == f"{_TABLE}table-row":
                repeats, cells = _count(element, "rows-repeated"), _cells(element, number, merges)
                if cells and len(rows) + repeats > limits.REACTION_ROWS + limits.HEADER_LINES:
                    raise refusal("table.too_long", limit=limits.REACTION_ROWS)
                hidden = element.get(f"{_TABLE}visibility", "visible") != "visible"
                rows += [(number + each, cells, hidden) for each in range(repeats if cells else 0)]
                number += repeats
                element.clear()
            elif element.tag == f"{_TABLE}table":
                name, hidden = element.get(f"{_TABLE}name", ""), element.get(f"{_TABLE}style-name") in hidden_styles
                pages.append(workbook_page(file, name, rows.__iter__, merges.copy, hidden))
                rows, merges, number = [], [], 1
            elif element.tag == f"{_STYLE}style" and any(each.get(f"{_TABLE}display") == "false" for each in element):
                hidden_styles.add(element.get(f"{_STYLE}name"))
    return pages


def _count(element: Element, what: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{what}", "1")), 1)


def _cells(row: Element, number: int, merges: list[Merge]) -> dict[int, RawCell]:
    cells, index = dict[int, RawCell](), 0
    for element in row:
        repeats = _count(element, "columns-repeated")
        if element.tag == f"{_TABLE}table-cell" and (cell := _cell(element)) != "":
            cells |= dict.fromkeys(range(index, index + min(repeats, limits.TABLE_COLUMNS + 1)), cell)
            merges.append(Merge(number, number + _count(element, "rows-spanned") - 1, index))
        index += repeats
    return cells


def _cell(element: Element) -> RawCell:
    paragraphs = element.findall(f"{_TEXT}p")
    for space in (each for paragraph in paragraphs for each in paragraph.iter() if each.tag[len(_TEXT) :] in _SPACES):
        space.text = " "
    text, kind = "\n".join("".join(each.itertext()) for each in paragraphs), element.get(f"{_OFFICE}value-type")
    if kind in ("float", "percentage", "currency") and element.get(_ERROR) != "error":
        decimals = re.fullmatch("-?[0-9]+[.,]([0-9]+)", text)
        number_format = "%" if kind == "percentage" else f"0.{'0' * len(decimals[1])}" if decimals else ""
        return shown(float(element.attrib[f"{_OFFICE}value"]), number_format)
    if kind in ("date", "time"):
        return element.get(f"{_OFFICE}{kind}-value", text)
    return UNCOMPUTED if not kind and not paragraphs and element.get(f"{_TABLE}formula") else text
