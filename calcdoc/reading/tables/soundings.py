"""Readings that a rig did not take: void marks, empty cells, and the drift of its zero. They are only counted."""

import re
from collections.abc import Sequence

from calcdoc.engine.fields import InputRow, NumberField, Reading, TableField
from calcdoc.engine.inputs import invalid
from calcdoc.reading.values import Reader
from calcdoc.wording import Problem

from .page import BLANKS, TableLine
from .table import FoundTable

READINGS = {"q_c": 500e3, "f_s": 50e3}  # in Pa: how far below zero each may drift
_VOID = re.compile(r"(?:[-−](?:9{3,}|9{1,3}(?:[., ]999)+|32768)|9{6,})(?:[.,](?:9+|0+))?|nan|n/?a|null", re.IGNORECASE)
# Nines with no minus are voids too, but 999 kPa is an ordinary reading of a cone.
_NINES = {
    "q_c": re.compile(r"9{4,}(?:[.,](?:9+|0+))?|9{2,3}[.,]9{2,}|999[.,]9"),
    "f_s": re.compile(r"9{3,}(?:[.,](?:9+|0+))?"),
}


def without_voids(table: FoundTable, line: TableLine) -> TableLine | None:
    """Return the line with its void marks empty, or nothing if it has no depth or no count."""
    cells = [line.cell(index) for index in range(max(len(line.cells), table.width))]
    for column in table.numbers:
        text = line.text(column.index)
        if _VOID.fullmatch(text) or _NINES.get(column.name, _VOID).fullmatch(text):
            cells[column.index] = ""
    lacks = {column.name for column in table.numbers if cells[column.index] in BLANKS}
    depth = table.column("depth")
    # An empty depth beside readings is a slip, which is refused later. GEF empties it on purpose.
    is_unplaced = "depth" in lacks and depth and (line.cell(depth.index) not in BLANKS or "GEF_" in depth.heading.text)
    if is_unplaced or "N_spt" in lacks or lacks >= {"depth", "q_c"}:
        table.account.set_aside(line.number, "void")
        return None
    return line._replace(cells=cells)


def without_drift(reader: Reader, table: FoundTable, declared: TableField, rows: Sequence[InputRow]) -> list[InputRow]:
    """Drop the slightly negative readings, and refuse others that cannot be. A row that loses one keeps its depth."""
    fields = {each.name: each for each in declared.columns if isinstance(each, NumberField) and each.name in READINGS}
    kept, voids = [], {name: list[int]() for name in fields if table.column(name)}
    for row in rows:
        cells = dict(row.cells)
        for name, lines in voids.items():
            cell = cells.get(name)
            if isinstance(cell, Reading) and -READINGS[name] <= cell.si < 0:
                del cells[name]
            elif isinstance(cell, Reading) and (complaint := invalid(fields[name], cell.si)):
                reader.problems.append(Problem(cell.place, complaint))
            if name not in cells:
                lines.append(row.place.line)
        kept.append(InputRow(cells, row.place))
    table.account.voids = {name: lines for name, lines in voids.items() if lines}
    return kept
