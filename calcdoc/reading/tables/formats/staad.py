"""The support reactions in STAAD's output file, among its echo of the input and its other tables."""

import re

from calcdoc.reading.tables.page import Exact, Page, RawCell, TableLine, exact

TITLE = re.compile(r"^[ \t]*SUPPORT REACTIONS *-UNIT +(\w+) +(\w+)", re.MULTILINE)
_HEADER = re.compile(r"\s*JOINT\s+LOAD\s+FORCE-X\b")
_Z_UP = re.compile(r"^\s*(?:[0-9]+\.\s+)?SET\s+Z\s+UP", re.MULTILINE | re.IGNORECASE)
# A number that fills its column touches the one before, and one that overflows is stars.
_CELL = re.compile(r"-?[0-9]*\.?[0-9]+(?:E[+-]?[0-9]+)?|\*+|\S+")
_ROW = re.compile(r"\s*[0-9]+\s")
_ECHOED_LOAD = re.compile(r"^ *[0-9]+\. +(?:LOAD\w* +(COMB\w* +(?:SRSS +|ABS +)?)?([0-9]+)|REP\w* +LOAD)", re.I | re.M)
_UNITS = {
    "KN": "kN", "KNS": "kN", "MN": "MN", "MNS": "MN", "DNS": "daN", "NEWT": "N", "MTON": "T", "KG": "kG", "KGS": "kG",
    "KIP": "kip", "KIPS": "kip", "POUN": "lbf", "METE": "m", "CM": "cm", "MMS": "mm", "FEET": "ft", "INCH": "in",
}  # fmt: skip
_NAMES = ("FORCE-X", "FORCE-Y", "FORCE-Z", "MOM-X", "MOM-Y", "MOM-Z")


def staad_pages(text: str, file: str, offset: int | None) -> list[Page]:
    """Return the reactions as one page. Their title may come again on each sheet of paper, and in other units."""
    kinds, up = _kinds_of_load(text), "Z" if _Z_UP.search(text) else "Y"
    rows, units, first_units, is_open = list[TableLine](), list[str](), list[str](), False
    for number, line in enumerate(text.split("\n"), (offset or 0) + 1):
        if title := TITLE.match(line):
            force, length = (_UNITS.get(each, each) for each in title.groups())
            units, is_open = [force] * 3 + [f"{force}.{length}"] * 3, False
        elif units and _HEADER.match(line):
            rows, first_units, is_open = rows or [_header(number, units, up)], first_units or units, True
        elif is_open and _ROW.match(line) and not re.search("[A-Z]{3}", line):
            cells = _CELL.findall(line)
            joint, load, *typed = ["", *cells] if len(cells) < 8 else cells
            forces = [
                exact(each) if units == first_units else Exact(f"{each} {units[min(index, 5)]}")
                for index, each in enumerate(typed)
            ]
            rows.append(TableLine(number, [joint, load, kinds.get(load, ""), *forces]))
        elif re.search("[A-Z]{3}", line) and "PAGE NO" not in line:
            units, is_open = [], False
    return [Page(file, "", rows.__iter__, delimiter="\t", offset=offset)] if rows else []


def _kinds_of_load(text: str) -> dict[str, str]:
    """Return the type of each load that the input's echo defines. One made by REPEAT LOAD is a combination."""
    kinds, load = {}, ""
    for is_combined, number in _ECHOED_LOAD.findall(text):
        load = number or load
        kinds[load] = "Combination" if is_combined or not number else "Primary"
    return kinds


def _header(number: int, units: list[str], up: str) -> TableLine:
    heads = (f"{name} ({unit})" for name, unit in zip(_NAMES, units, strict=True))
    marked: list[RawCell] = [f"Vertical {each}" if each.startswith(f"FORCE-{up}") else each for each in heads]
    return TableLine(number, ["JOINT", "LOAD", "CaseType", *marked])
