"""The support reactions in STAAD's output file, among its echo of the input and its other tables."""

import re

from calcdoc.reading.tables.page import Page, RawCell, TableLine, exact

TITLE = re.compile(r"^[ \t]*SUPPORT REACTIONS *-UNIT +(\w+) +(\w+)", re.MULTILINE)
_HEADER = re.compile(r"\s*JOINT\s+LOAD\s+FORCE-X\b")
_Z_UP = re.compile(r"^\s*(?:[0-9]+\.\s+)?SET\s+Z\s+UP", re.MULTILINE | re.IGNORECASE)
# A number that fills its column touches the one before, and one that overflows is stars.
_CELL = re.compile(r"-?[0-9]*\.?[0-9]+(?:E[+-]?[0-9]+)?|\*+|\S+")
_ROW = re.compile(r"\s*[0-9]+\s")
_UNITS = {
    "KN": "kN", "KNS": "kN", "MN": "MN", "MNS": "MN", "DNS": "daN", "NEWT": "N", "MTON": "T", "KG": "kG", "KGS": "kG",
    "KIP": "kip", "KIPS": "kip", "POUN": "lbf", "METE": "m", "CM": "cm", "MMS": "mm", "FEET": "ft", "INCH": "in",
}  # fmt: skip
_NAMES = ("FORCE-X", "FORCE-Y", "FORCE-Z", "MOM-X", "MOM-Y", "MOM-Z")


def staad_pages(text: str, file: str, offset: int | None) -> list[Page]:
    """Return a page for each system of units. The table's title comes again on each sheet of paper."""
    tables: dict[tuple[str, str], list[TableLine]] = {}
    units, rows = None, None
    for number, line in enumerate(text.split("\n"), (offset or 0) + 1):
        if title := TITLE.match(line):
            units, rows = (_UNITS.get(title[1], title[1]), _UNITS.get(title[2], title[2])), None
        elif units and _HEADER.match(line):
            rows = tables.setdefault(units, [_header(number, *units, "Z" if _Z_UP.search(text) else "Y")])
        elif rows is not None and _ROW.match(line) and not re.search("[A-Z]{3}", line):
            cells = _CELL.findall(line)
            labels: list[RawCell] = ["", cells[0]] if len(cells) < 8 else [*cells[:2]]
            rows.append(TableLine(number, [*labels, *map(exact, cells[1 if len(cells) < 8 else 2 :])]))
        elif re.search("[A-Z]{3}", line):
            units, rows = None, None
    name = "SUPPORT REACTIONS {}-{}" if len(tables) > 1 else ""
    return [
        Page(file, name.format(*each), lines.__iter__, delimiter="\t", offset=offset) for each, lines in tables.items()
    ]


def _header(number: int, force: str, length: str, up: str) -> TableLine:
    heads = [f"{name} ({force if name.startswith('FORCE') else f'{force}.{length}'})" for name in _NAMES]
    return TableLine(
        number, ["JOINT", "LOAD", *(f"Vertical {each}" if each.startswith(f"FORCE-{up}") else each for each in heads)]
    )
