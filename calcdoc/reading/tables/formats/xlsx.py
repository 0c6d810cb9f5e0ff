"""XLSX workbooks, streamed from their XML."""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import accumulate
from xml.etree.ElementTree import Element, XMLPullParser, fromstring, iterparse

from calcdoc.reading.tables.page import UNCOMPUTED, Merge, Page, RawCell, index_of

from .workbook import SheetRow, shown, workbook_page

_CHUNK = 1 << 16
_ROW_START = re.compile(rb"<(?:\w+:)?row[ >]")
_FILLED_ROW = re.compile(rb"</(?:v|is)></c></row>")
_EMPTY_CELL = re.compile(rb'<c r="[^>]*/>')
_MERGE = re.compile(rb"mergeCell\s+ref=[\"']([A-Z]{1,3})([0-9]{1,7}):[A-Z]{1,3}([0-9]{1,7})")
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_BUILT_IN_FORMATS = {"2": "0.00", "9": "0%", "10": "0.00%"} | {str(n): "d" for n in (*range(14, 23), 45, 46, 47)}
_TRUE = ("1", "true")


def xlsx_pages(archive: zipfile.ZipFile, file: str) -> list[Page]:
    main = next(path for kind, path in _links(archive, "").values() if kind == "officeDocument")
    links = _links(archive, main)
    book, pages = _Book(archive, dict(links.values())), []
    for sheet in fromstring(archive.read(main)).iterfind("{*}sheets/{*}sheet"):
        kind, path = links[next(value for key, value in sheet.items() if key.endswith("}id"))]
        if kind == "worksheet":
            rows, merges = partial(book.rows, path), partial(book.merges, path)
            hidden = sheet.get("state", "visible") != "visible"
            page = workbook_page(file, sheet.attrib["name"], rows, merges, hidden)
            pages.append(replace(page, has_more_rows=partial(book.has_more_rows, path)))
    return pages


def _links(archive: zipfile.ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """Return the kind and the path of each part that this one refers to, by its id."""
    folder, name = posixpath.split(part)
    return {
        link.attrib["Id"]: (
            link.attrib["Type"].rpartition("/")[2],
            posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/"),
        )
        for link in fromstring(archive.read(posixpath.join(folder, "_rels", f"{name}.rels")))
    }


@dataclass
class _Book:
    archive: zipfile.ZipFile
    parts: dict[str, str]

    @cached_property
    def strings(self) -> list[str]:
        strings = []
        with self.archive.open(self.parts["sharedStrings"]) as file:
            for _, element in iterparse(file):
                if element.tag.endswith("}si"):
                    strings.append(_text(element))
                    element.clear()
        return strings

    @cached_property
    def formats(self) -> dict[str, str]:
        """The number format of each style."""
        if "styles" not in self.parts:
            return {}
        styles = fromstring(self.archive.read(self.parts["styles"]))
        own = {each.get("numFmtId"): each.get("formatCode", "") for each in styles.iterfind("{*}numFmts/*")}
        used = (each.get("numFmtId", "0") for each in styles.iterfind("{*}cellXfs/*"))
        return {str(index): own.get(id_) or _BUILT_IN_FORMATS.get(id_, "") for index, id_ in enumerate(used)}

    def has_more_rows(self, path: str, limit: int) -> bool:
        if self.archive.getinfo(path).file_size < limit * len("<row><c><v>0</v></c></row>"):
            return False
        counts = accumulate(len(_FILLED_ROW.findall(piece)) for piece in self._filled_pieces(path))
        return any(count > limit for count in counts)

    def rows(self, path: str) -> Iterator[SheetRow]:
        parser: XMLPullParser[Element] = XMLPullParser(("end",))
        number = 0
        for piece in self._filled_pieces(path):
            parser.feed(piece)
            for *_, row in parser.read_events():
                if isinstance(row, Element) and row.tag.endswith("}row"):
                    number = int(row.get("r") or number + 1)
                    if cells := self._cells(row):
                        yield number, cells, row.get("hidden") in _TRUE
                    row.clear()
        parser.close()

    def _filled_pieces(self, path: str) -> Iterator[bytes]:
        """Yield the XML less its runs of empty rows, which a search of the bytes finds far sooner than a parser."""
        rest, row_start = bytearray(), b""
        with self.archive.open(path) as file:
            while chunk := file.read(_CHUNK):
                searched = max(len(rest) - 20, 0)
                rest += chunk
                row_start = row_start or (bytes(found[0]) if (found := _ROW_START.search(rest, searched)) else b"")
                if row_start and (end := rest.rfind(row_start, searched)) > 0:
                    piece, rest = bytes(rest[:end]), rest[end:]
                    has_content = any(mark in piece for mark in (b"v>", b"t>", b"f>", b"<f "))
                    if has_content or not piece.startswith(row_start + b'r="'):
                        yield _EMPTY_CELL.sub(b"", piece)
        yield bytes(rest)

    def _cells(self, row: Element) -> dict[int, RawCell]:
        cells, index, space = {}, -1, row.tag[:-3]
        for element in row:
            address = element.get("r")
            index = index_of(address.rstrip("0123456789")) if address else index + 1
            if (cell := self._cell(element, space)) != "":
                cells[index] = cell
        return cells

    def _cell(self, element: Element, space: str) -> RawCell:
        kind, value = element.get("t", "n"), element.findtext(f"{space}v")
        if kind == "inlineStr":
            return "".join(map(_text, element.iterfind(f"{space}is")))
        if not value:
            return UNCOMPUTED if kind != "str" and element.find(f"{space}f") is not None else ""
        if kind == "n":
            return shown(float(value), self.formats.get(element.get("s", "0"), ""))
        if kind == "s":
            return self.strings[int(value)]
        return str(value in _TRUE) if kind == "b" else value

    def merges(self, path: str) -> list[Merge]:
        found, rest = set(), b""
        with self.archive.open(path) as file:
            while chunk := file.read(16 * _CHUNK):
                piece, _, rest = (rest + chunk).rpartition(b"<")
                rest = rest[:100]
                found.update(_MERGE.findall(piece))
        return [Merge(int(top), int(bottom), index_of(left.decode())) for left, top, bottom in found]


def _text(string: Element) -> str:
    runs = (*string.iterfind("{*}t"), *string.iterfind("{*}r/{*}t"))
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), "".join(run.text or "" for run in runs))
