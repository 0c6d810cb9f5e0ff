"""Robot's column `Node/Case`, whose cells read `7/ 4 (C)` for a combination and `7/ 1` for a load case."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from calcdoc.reading.words import folded
from calcdoc.reading.yaml_tree import fault

if TYPE_CHECKING:
    from calcdoc.reading.tables.table import FoundTable

_CELL = re.compile(r"([0-9]+)\s*/\s*([^()]+?)([+-]?)\s*(\(.*)?")
_SUMS = ("case", "cas", "sum", "somme", "check", "verif", "precision")


def is_sum(cell: str) -> bool:
    """Whether the row is of the sums and the balance that follow each case."""
    return folded(cell).startswith(_SUMS)


def parted(table: FoundTable, lines: Sequence[int], cells: Sequence[str]) -> dict[str, list[str]]:
    """Return the columns that other programs have. Code combinations have names, and envelopes a sign: `ULS+`."""
    columns: dict[str, list[str]] = {"joint": [], "case": [], "case_type": [], "step": []}
    for line, cell in zip(lines, cells, strict=True):
        if not (found := _CELL.fullmatch(cell)):
            raise fault(table.page.place(line), "table.no_node_and_case", found=cell)
        joint, case, sign, marks = found.groups("")
        kind = "Combination" if "(C)" in marks or not case[0].isdigit() else "LinStatic"
        own = (joint, "".join(case.split()), kind, {"+": "Max", "-": "Min", "": ""}[sign])
        for column, text in zip(columns.values(), own, strict=True):
            column.append(text)
    return columns
