"""Where a table is, and what the user says of its layout."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from calcdoc import limits
from calcdoc.quantities.reading import Convention
from calcdoc.reading.values import Reader, as_items, as_scalar, as_text, convention_of, listed
from calcdoc.reading.yaml_tree import Items, Keys, Node, Scalar, fault, one_or_more
from calcdoc.wording import Place, locate_errors, refusal

from .formats import staad
from .formats.text import file_text, text_pages
from .formats.workbook import refusing_damage, unzipped
from .page import Page, TableLine

LAYOUT_KEYS = ("sheet", "header_row", "columns", "decimal")
SOURCE_KEYS = ("file", "table", "borehole", *LAYOUT_KEYS)
_FILE = re.compile(r"(.+\.(?:csv|tsv|txt|prn|out|anl|md|gef|ags|xlsx|xlsm|xls|ods))(?:#(.+))?", re.IGNORECASE)
_OLD_WORKBOOK = (b"\xd0\xcf\x11\xe0", b"\x09\x00\x04\x00", b"\x09\x02\x06\x00", b"\x09\x04\x06\x00")
_UNREAD = {
    "PDF": rb"%PDF",
    "AGS3": rb'\W{0,5}"\*\*[A-Z?]{4}',
    "BRO XML": rb"\W{0,8}<.*broservices",
    "DIGGS XML": rb"\W{0,8}<.*diggsml",
    "gINT, Access": rb".{4}Standard (?:Jet|ACE) DB",
    "DWG": rb"AC10[0-9]{2}\x00",
    "JPEG, PNG": rb"\xff\xd8\xff|\x89PNG",
}


@dataclass(frozen=True)
class Naming:
    """An entry of `columns:`. Each of `targets` is a letter, a range of letters or a header; with none, no column.

    `at` gives the pressure of each column of τ.
    """

    targets: tuple[str, ...]
    place: Place
    unit: str = ""
    by: str = ""
    at: tuple[str, ...] = ()


@dataclass(frozen=True)
class TableSource:
    """A table's pages and stated layout. `header_rows` is one row, or the first and last; (0,) means none.

    Of a table that holds several boreholes or soundings, only the rows of one `borehole` are read.
    """

    pages: list[Page]
    place: Place
    sheet: str = ""
    header_rows: tuple[int, ...] = ()
    columns: Mapping[str, Naming] = field(default_factory=dict)
    decimal: Convention | None = None
    borehole: str = ""


def is_table(node: Node) -> bool:
    if isinstance(node, Scalar):
        return "\n" in node.text.strip() or _FILE.fullmatch(node.text) is not None
    return isinstance(node, Items) or "file" in node.entries or "table" in node.entries


def read_source(reader: Reader, node: Node, beside: Mapping[str, Node] | None = None) -> TableSource:
    """Open a table input. Its layout keys stand within it, or `beside` it."""
    entries = {key: entry for key, entry in (beside or {}).items() if key in LAYOUT_KEYS}
    entries |= reader.keys(node, SOURCE_KEYS) if isinstance(node, Keys) else {"table": node}
    if ("file" in entries) == ("table" in entries):
        raise fault(node.place, "input.expected.table")
    content, sheet = entries.get("file") or entries["table"], as_text(entries.get("sheet"))
    with locate_errors(node.place):
        if isinstance(content, Items):
            pages = [_listed(reader, content)]
        elif "\n" in as_scalar(content).text:
            assert isinstance(content, Scalar)
            pages = _pages_of_text(content.text, content.place.file, content.place.line)
        else:
            path, named = split_sheet(as_scalar(content).text)
            pages, sheet = file_pages(*reader.folder.load(path, limits.WORKBOOK_BYTES, node.place.file)), sheet or named
    namings = {name: _naming(reader, entry) for name, entry in reader.keys(entries.get("columns")).items()}
    header_rows = _header_rows(entries.get("header_row"))
    decimal, borehole = convention_of(Keys(entries, node.place)), as_text(entries.get("borehole"))
    return TableSource(pages, node.place, sheet, header_rows, namings, decimal, borehole)


def split_sheet(typed: str) -> tuple[str, str]:
    """Split `lab.xlsx#Mẫu` into the file and the sheet."""
    named = _FILE.fullmatch(typed)
    return (named[1], named[2] or "") if named else (typed, "")


def file_pages(file: str, data: bytes) -> list[Page]:
    """Return a file's pages. Its content decides the format, as programs save text under a workbook's name."""
    if name := next((name for name, sign in _UNREAD.items() if re.match(sign, data[:2000], re.DOTALL)), None):
        raise refusal("table.unread_format", name=name)
    if data.startswith(b"PK\x03\x04"):
        from .formats.ods import ods_pages
        from .formats.xlsx import xlsx_pages

        with refusing_damage():
            archive = unzipped(data, file)
            if "word/document.xml" in archive.namelist():
                raise refusal("table.unread_format", name="Word")
            return (ods_pages if "content.xml" in archive.namelist() else xlsx_pages)(archive, file)
    if data.startswith(_OLD_WORKBOOK):
        from .formats.xls import xls_pages

        with refusing_damage():
            return xls_pages(data, file)
    if len(data) > limits.TABLE_BYTES:
        raise refusal("input.file_too_large", path=file, limit=limits.TABLE_BYTES // 1_000_000)
    if re.match(rb"\W{0,8}<(?:\?xml|html|!doctype|table)", data, re.IGNORECASE):
        raise refusal("table.not_a_workbook")
    return _pages_of_text(file_text(data), file)


def _pages_of_text(text: str, file: str, offset: int | None = None) -> list[Page]:
    if re.match(r"\s*#GEFID", text):
        from .formats.gef import gef_pages

        return gef_pages(text.lstrip(" "), file)
    if re.match(r'\s*"?GROUP"?,.*\s+"?HEADING"?,', text):
        from .formats.ags import ags_pages

        return ags_pages(text, file)
    return (staad.TITLE.search(text) and staad.staad_pages(text, file, offset)) or list(text_pages(text, file, offset))


def _listed(reader: Reader, node: Items) -> Page:
    rows = [(item.place.line, reader.keys(item)) for item in as_items(node)]
    keys = list(dict.fromkeys(key for _, entries in rows for key in entries))
    lines = [TableLine(max(node.place.line - 1, 0), [*keys])]
    lines += [
        TableLine(line or number, [_typed(entries.get(key)) for key in keys])
        for number, (line, entries) in enumerate(rows, 1)
    ]
    return Page(node.place.file, "", lines.__iter__, delimiter="\t", offset=lines[0].number)


def _typed(node: Node | None) -> str | float:
    return float(node.text) if isinstance(node, Scalar) and node.exact else as_text(node)


def _header_rows(node: Node | None) -> tuple[int, ...]:
    if node is None:
        return ()
    text = "-".join(map(as_text, one_or_more(node)))
    rows = [int(each) for each in re.findall("[0-9]{1,7}", text)]
    if not re.fullmatch(r"[0-9]{1,7}(?:\s*[-–:]\s*[0-9]{1,7})*", text) or rows != sorted(rows):
        raise fault(node.place, "table.bad_header_row", found=text)
    return (rows[0], rows[-1]) if len(rows) > 1 else (rows[0],)


def _naming(reader: Reader, node: Node) -> Naming:
    details = reader.keys(node, ("column", "header", "unit", "at")) if isinstance(node, Keys) else {"": node}
    by = next((key for key in ("column", "header", "") if key in details), None)
    if by is None:
        raise fault(node.place, "input.missing_key", name="column")
    targets = tuple(as_text(as_scalar(each)) for each in listed(details[by]))
    at = tuple(map(as_text, as_items(details["at"]))) if "at" in details else ()
    return Naming(() if targets == ("none",) else targets, node.place, as_text(details.get("unit")), by, at)
