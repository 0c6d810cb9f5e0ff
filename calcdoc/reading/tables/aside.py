"""Refuse a column that would be set aside, although it could part the rows or stand for an input that is missing."""

import re
from collections.abc import Sequence

from calcdoc.engine.fields import NumberField, TableField
from calcdoc.reading.words import folded
from calcdoc.reading.yaml_tree import fault

from .columns import InputColumn, as_unit, measures, name_and_unit
from .page import BLANKS, TableLine, is_numeric
from .table import FoundTable

# Without accents and spaces.
_A_GROUP = re.compile(
    "(?:ten|so|kyhieu|sohieu)?(?:mong|dai|daicoc|truc|tohop|truonghop|phuongan|tang|khu|nhom)"
    "|(?:load)?(?:case|combo|combination)|cap|footing|foundation|grid|option|story|storey|group|zone"
)
_A_BOREHOLE = re.compile("(?:hk|lk|bh|cpt|cptu|hx|xt)[0-9]+[a-z]?")
_A_KIND_OF_TEST = re.compile("uu|cu|cd|tunhien|baohoa|chebi|natural|saturated|soaked|peak|residual|remou?lded")
_LOOSE = re.compile("(?:rat|very)?(?:xop|roi|roirac|loose)")


def refuse_what_matters(table: FoundTable, declared: TableField, lines: Sequence[TableLine]) -> None:
    for column in table.columns:
        cells = [text for line in lines if (text := line.text(column.index)) not in BLANKS]
        is_open = not column.name and column.reason == "unknown"
        if is_open and cells and (key := _why(table, declared, column, cells)):
            raise fault(table.place, key, found=column.title, letter=column.heading.letter)


def _why(table: FoundTable, declared: TableField, column: InputColumn, cells: Sequence[str]) -> str:
    """Return the key of the refusal, if the column needs one."""
    words = set(map(folded, cells))
    if declared.subject == "samples":
        return "table.aside.kinds_of_test" if len(words) > 1 and all(map(_A_KIND_OF_TEST.fullmatch, words)) else ""
    if declared.subject:
        if len(words) > 1 and all(map(_A_BOREHOLE.fullmatch, words)) and not table.column("borehole"):
            return "table.aside.boreholes"
        is_loose = declared.subject == "layers" and any(map(_LOOSE.fullmatch, words))
        return "table.aside.loose" if is_loose and not table.column("density") else ""
    name, label = name_and_unit(column.heading.own[0] if column.heading.own else "")
    if len(words) > 1 and _A_GROUP.fullmatch(folded(name)) and _names_rows_again(table, cells):
        return "table.aside.groups"
    if not all(map(is_numeric, cells)) or not any(re.search("[1-9]", each) for each in cells):
        return ""
    label = label or next(filter(None, map(as_unit, column.heading.own[1:])), "") or cells[0].lstrip("-−+0123456789., ")
    absent = [each.unit for each in declared.columns if isinstance(each, NumberField) and not table.column(each.name)]
    # No table has a column for a turn or a rake, and either would change what the others mean.
    return "table.aside.numbers" if any(measures(label, each or "") for each in (*absent, "°")) else ""


def _names_rows_again(table: FoundTable, cells: Sequence[str]) -> bool:
    """Whether a label serves several rows, typed in each or only in the first. Else it is only each row's name."""
    return len(set(cells)) < len(table.account.read)
