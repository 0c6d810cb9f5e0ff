"""SAP2000's workbooks and prints. Its axes are numbered, and `Program Control` holds the model's units."""

from collections.abc import Iterable
from itertools import islice

from calcdoc.reading.tables.page import Page
from calcdoc.reading.words import folded

from .program import Program

SAP2000 = Program(
    "SAP2000",
    headers={
        "joint": ("joint",),
        "case": ("outputcase",),
        "case_type": ("casetype",),
        "step": ("steptype",),
        "step_number": ("stepnum",),
        **{f"F{axis}": (f"f{number}",) for number, axis in enumerate("XYZ", 1)},
        **{f"M{axis}": (f"m{number}",) for number, axis in enumerate("XYZ", 1)},
        **{axis: (f"global{axis}",) for axis in "xyz"},
    },
    signs=(frozenset({"f1", "f3"}), frozenset({"coordsys"})),
    reactions=("jointreactions",),
    coordinates=("jointcoordinates",),
    unneeded=("coordsys", "coordtype", "xorr", "specialjt"),
)


def current_units(pages: Iterable[Page]) -> str:
    """Return the model's units, such as `KN, m, C`, if the file states them."""
    for page in (each for each in pages if folded(each.name) == "programcontrol" and not each.delimiter):
        lines = list(islice(page.lines(), 4))
        for header in lines[:-1]:
            if "CurrUnits" in header.cells:
                return lines[-1].text(header.cells.index("CurrUnits"))
    return ""
