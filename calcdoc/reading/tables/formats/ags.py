"""An AGS4 file. Each group is a page, under its own headings and units."""

import io
import logging
import re
from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

from python_ags4.AGS4 import AGS4_to_dict, AGS4Error

from calcdoc.reading.tables.page import Page, TableLine, exact
from calcdoc.reading.yaml_tree import fault
from calcdoc.wording import Place

from .workbook import refusing_damage

_KINDS = {"GEOL": ("layers",), "ISPT": ("spt",), "SCPT": ("cpt",)}
_NUMERIC_TYPE = re.compile("[0-9]+(?:DP|SF|SCI)|U")
logging.getLogger("python_ags4").addHandler(logging.NullHandler())  # its faults are told in our own words


def ags_pages(text: str, file: str) -> list[Page]:
    with refusing_damage("table.bad_ags"):
        try:
            groups, _, starts = AGS4_to_dict(
                io.StringIO("\n".join(map(str.strip, text.split("\n")))), get_line_numbers=True
            )
        except AGS4Error as error:
            line = re.search("Line ([0-9]+)", str(error))
            raise fault(Place(file, int(line[1]) if line else 0), "table.bad_ags") from None
    return [
        Page(file, name, partial(_lines, own, starts[name]["HEADING"]), kinds=_KINDS.get(name, ()))
        for name, own in groups.items()
        if own
    ]


def _lines(group: Mapping[str, list[Any]], start: int) -> Iterator[TableLine]:
    names = [name for name in group if name not in ("HEADING", "line_number")]
    is_numeric = [False] * len(names)
    yield TableLine(start, list(names))
    for kind, number, *cells in zip(
        group["HEADING"], group["line_number"], *(group[name] for name in names), strict=True
    ):
        if kind == "TYPE":
            is_numeric = [bool(_NUMERIC_TYPE.fullmatch(each)) for each in cells]
        else:
            typed = zip(map(str.strip, cells), is_numeric, strict=True)
            yield TableLine(number, [exact(text) if is_number else text for text, is_number in typed])
