"""The lines of a borehole's log: which are layers, and what the others say of groundwater."""

import re
from collections.abc import Iterator, Sequence

from calcdoc.reading.values import Reader
from calcdoc.reading.yaml_tree import fault
from calcdoc.wording import Place

from .dialects.logs import WATER
from .page import BLANKS, TableLine
from .table import FoundTable

PLACES = ("thickness", "depth_from", "depth_to", "depth", "level_from", "level_to")
_NOT_MET = "kh[oô]ng (?:g[aặ]p|xuất hiện)|chưa gặp|vắng mặt|absent|not (?:encountered|found|met|present)"
_ABSENT = re.compile(rf"(?:{_NOT_MET})(?: lớp.*| (?:ở|tại|trong|in) .*)?\.?", re.IGNORECASE)
_DRY = re.compile(rf"\b(?:{_NOT_MET}|không có|không thấy|khô|dry|none|nil|n/[ae]|no (?:ground)?water)\b", re.IGNORECASE)
_LABELS = ("layer", "name")


def layers_of(reader: Reader, table: FoundTable, lines: Sequence[TableLine]) -> Iterator[TableLine]:
    """Yield the lines that are layers of this borehole. One that it did not meet must not become an endless layer."""
    above = None
    for line in lines:
        if above and _is_a_test(table, line, above):
            raise fault(table.page.place(line.number), "table.test_in_log")
        first, *others = line.filled().values()
        if WATER.match(first.casefold()) and len(others) < 3:
            table.account.set_aside(line.number, "remark")
        elif _is_absent(table, line):
            table.account.set_aside(line.number, "absent")
        else:
            above = line
            yield _plainly(table, line)
    if above is None:
        raise fault(table.place, "table.empty")
    # A table typed into the project is its author's own, while a report's dash may mean a layer that was not met.
    if table.page.offset is None and any(_texts(table, above, ("thickness",))) and not _filled(table, above, PLACES):
        reader.warn(table.page.place(above.number), "table.endless")


def water_mentioned(table: FoundTable) -> Place | None:
    """Return where the file speaks of groundwater, other than in a column that is read."""
    if strikes := next((page for page in table.source.pages if page.name in ("WSTG", "WSTD")), None):
        return strikes.place()
    read = {part for each in table.numbers for part in (*each.heading.groups, *each.heading.own)}
    for line in table.page.lines():
        text = " ".join(each for each in line.filled().values() if each not in read).casefold()
        if WATER.search(text) and not _DRY.search(text):
            return table.page.place(line.number)
    return None


def label_of(table: FoundTable, line: TableLine) -> str:
    return next(iter(_filled(table, line, _LABELS)), "")


def _texts(table: FoundTable, line: TableLine, names: Sequence[str]) -> list[str]:
    return [line.text(column.index) for name in names if (column := table.column(name))]


def _filled(table: FoundTable, line: TableLine, names: Sequence[str]) -> list[str]:
    return [text for text in _texts(table, line, names) if text not in BLANKS]


def _is_absent(table: FoundTable, line: TableLine) -> bool:
    """Whether a layer with no place was not met: it says so, lacks a top, or has dashes in a log by depth."""
    if not all(map(_ABSENT.fullmatch, _filled(table, line, PLACES))) or not (places := _texts(table, line, PLACES)):
        return False
    remarks = [
        line.text(each.index) for each in table.columns if not each.name and not WATER.search(each.title.casefold())
    ]
    if any(map(_ABSENT.fullmatch, places + remarks)):
        return True
    is_dashed = any(places) and " " not in table.page.delimiter
    has_tops = any(each.heading.samples() for each in table.numbers if each.name in ("depth_from", "level_from"))
    return has_tops or (is_dashed and any(map(table.column, (*PLACES[1:], "borehole"))))


def _is_a_test(table: FoundTable, line: TableLine, above: TableLine) -> bool:
    """Whether the line only adds a test or a sample to the layer above it."""
    places = _filled(table, line, PLACES)
    if label_of(table, line) not in ("", label_of(table, above)) or places not in ([], _filled(table, above, PLACES)):
        return False
    is_tested = any(each.topic == "test_depth" and line.cell(each.index) not in BLANKS for each in table.columns)
    properties = [each.name for each in table.columns if each.name not in ("", "borehole", *_LABELS, *PLACES)]
    has_only_N = [name for name in properties if _filled(table, line, [name])] == ["N_spt"] != properties
    return (is_tested and bool(label_of(table, above))) or (has_only_N and not places)


def _plainly(table: FoundTable, line: TableLine) -> TableLine:
    """Empty the cell of water that was not met, and take a thickness out of the brackets that British logs give it."""
    for column in table.numbers:
        text = line.text(column.index)
        if column.name.startswith("water_") and _DRY.match(text):
            line = line.with_cell(column.index, "")
        elif column.name == "thickness" and re.fullmatch(r"\([0-9.,]+\)", text):
            line = line.with_cell(column.index, text[1:-1])
    return line
