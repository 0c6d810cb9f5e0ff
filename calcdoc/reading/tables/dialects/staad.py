"""STAAD. Y is up unless the model says otherwise, which the row Horizontal, Vertical, Horizontal shows."""

from collections.abc import Sequence

from calcdoc.reading.tables.columns import InputColumn
from calcdoc.reading.words import folded

from .program import Program

_IN_ITS_TABLES = {f"{kind[0]}{axis}": (f"{kind}{axis}".lower(),) for kind in ("Force", "Moment") for axis in "XYZ"}
STAAD = Program(
    "STAAD", headers={"joint": ("node",), "case": ("lc",)} | _IN_ITS_TABLES, signs=(frozenset({"lc"}),), up="y"
)


def stated_vertical(columns: Sequence[InputColumn]) -> str:
    """Return the axis of the force that the header calls vertical."""
    words = {"vertical", "thangdung"}
    marked = [each.name for each in columns if words & set(map(folded, each.heading.own)) and each.name[:1] == "F"]
    return marked[0][1].lower() if len(marked) == 1 else ""
