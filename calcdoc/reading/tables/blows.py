"""The blows of an SPT, as logs write them."""

import re

from calcdoc.reading.yaml_tree import fault

from .page import BLANKS, TableLine
from .table import FoundTable

_STOPPED = re.compile(r"[>≥]=?\s*([0-9]+)|([0-9]+)\s*(?:\+|/\s*[0-9]+\s*(?:[cm]m)?)|N\s*=\s*([0-9]+)(?:\s*\(.*)?")
_SANK = re.compile("wo[hr]|tự (?:lún|tụt|rơi)", re.IGNORECASE)
_WHOLE = re.compile("([0-9]+)(?:[.,]00?)?")
_is_count = re.compile("[0-9]{1,4}").fullmatch
_REFUSAL = 50  # beyond it, a report may cap N or extrapolate it


def with_blows(table: FoundTable, line: TableLine) -> TableLine:
    """Return the line with its N as a number. An empty one comes from the increments, and they must agree with it."""
    column = table.column("N_spt")
    if column is None or column.index in line.merged:
        return line
    typed = line.text(column.index)
    count = "" if column.topic == "blows" or typed in BLANKS else _struck(typed)
    parts = [_struck(line.text(each.index)) for each in table.columns if each.topic == "blows"]
    filled = [each for each in parts if each not in BLANKS]
    unread = next((each for each in filled if not _is_count(each)), "")
    added = unread or (str(sum(map(int, filled))) if filled else "")
    is_comparable = _is_count(count) and _is_count(added) and filled == parts
    if is_comparable and int(count) != int(added) and min(int(count), int(added)) < _REFUSAL:
        raise fault(table.place_of(line.number, column), "table.blows_disagree", count=typed, added=added)
    reported = next((_struck(line.text(each.index)) for each in table.columns if each.topic == "reported"), "")
    found = count or added or reported
    return line if found == typed or (count and _WHOLE.fullmatch(typed)) else line.with_cell(column.index, found)


def _struck(text: str) -> str:
    """Return the blows that were struck: 50 for `>50` or `50/10 cm`, and none if the rods sank by their weight."""
    if found := _WHOLE.fullmatch(text) or _STOPPED.fullmatch(text):
        return next(filter(None, found.groups()))
    return "0" if _SANK.fullmatch(text) else text
