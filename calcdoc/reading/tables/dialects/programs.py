"""What sets each structural program's tables apart. Headers and titles are given without case and spaces."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from calcdoc.reading.tables.columns import InputColumn
from calcdoc.reading.tables.page import Page
from calcdoc.reading.words import folded


@dataclass(frozen=True)
class Program:
    """One program's habits: each column's `headers`, the best first, and the `signs` that only it writes.

    `reactions` and `coordinates` are the titles of its tables, the best first. The rows from one that starts with
    any of `endings` on are sums.
    """

    name: str
    headers: Mapping[str, tuple[str, ...]]
    signs: tuple[frozenset[str], ...] = ()
    reactions: tuple[str, ...] = ()
    coordinates: tuple[str, ...] = ()
    other_tables: tuple[str, ...] = ()
    unneeded: tuple[str, ...] = ()
    endings: tuple[str, ...] = ()
    up: str = "z"


# ETABS, from version 9 on. A joint has a Label, which repeats on each storey, and a Unique Name, which does not.
ETABS = Program(
    "ETABS",
    headers={
        "joint": ("label", "jointlabel", "objectlabel", "pointbay", "point"),
        "unique_name": ("uniquename", "objectname"),
        "story": ("story",),
        "case": ("outputcase", "loadcasecombo", "loadcase", "load"),
        "object_type": ("objecttype",),
        "step_number": ("stepnumber",),
    },
    signs=(frozenset({"story"}), frozenset({"uniquename"}), frozenset({"label", "dzbelow"})),
    reactions=("jointreactions", "supportreactions", "jointdesignreactions", "designreactions"),
    coordinates=(
        "objectsandelementsjoints",
        "pointobjectconnectivity",
        "pointbays",
        "pointcoordinates",
        "jointcoordinatesdata",
    ),
    other_tables=("elementjointforces", "basereactions", "jointloads", "storyforces", "jointassign", "springforces"),
    unneeded=("elementname", "isautopoint", "isspecial", "guid", "dzbelow", "steplabel"),
)

# Midas Gen and Civil. Totals follow the reactions, under a title and a header of their own.
MIDAS = Program(
    "Midas",
    headers={"joint": ("node",), "case": ("load",)},
    signs=(frozenset({"node", "load"}),),
    endings=("summationofreactionforces",),
)

SAFE = Program(
    "SAFE",
    headers={"joint": ("point", "node")},
    reactions=("nodalreactions",),
    coordinates=("objgeompointcoordinates", "objectgeometrypointcoordinates"),
    other_tables=("sumofreactions",),
    unneeded=("specialpt",),
)

# SAP2000's workbooks and prints. Its axes are numbered, and `Program Control` holds the model's units.
SAP2000 = Program(
    "SAP2000",
    headers={
        "joint": ("joint",),
        "case": ("outputcase",),
        "case_type": ("casetype",),
        "step": ("steptype",),
        "step_number": ("stepnum",),
        **{f"F{axis}": (f"f{number}", f"u{number}") for number, axis in enumerate("XYZ", 1)},
        **{f"M{axis}": (f"m{number}", f"r{number}") for number, axis in enumerate("XYZ", 1)},
        **{axis: (f"global{axis}",) for axis in "xyz"},
    },
    signs=(frozenset({"f1", "f3"}), frozenset({"u1", "u3"}), frozenset({"coordsys"})),
    reactions=("jointreactions",),
    coordinates=("jointcoordinates",),
    other_tables=("jointdisplacements",),
    unneeded=("coordsys", "coordtype", "xorr", "specialjt"),
)

# STAAD. Y is up unless the model says otherwise, which the row Horizontal, Vertical, Horizontal shows.
_IN_ITS_TABLES = {
    **{f"F{axis.upper()}": (f"force{axis}", f"verticalforce{axis}") for axis in "xyz"},
    **{f"M{axis.upper()}": (f"moment{axis}", f"mom{axis}") for axis in "xyz"},
}
STAAD = Program(
    "STAAD",
    headers={"joint": ("node",), "case": ("lc",)} | _IN_ITS_TABLES,
    signs=(frozenset({"lc"}), frozenset({"forcex", "momx"})),
    up="y",
)

# Robot, in English and French. One column holds the node and the case, and sums follow the reactions.
_NODE_AND_CASE = ("nodecase", "noeudcas", "nœudcas", "nodecasemode", "noeudcasmode", "nœudcasmode", "nodecasecomponent")
ROBOT = Program(
    "Robot",
    headers={"joint_and_case": _NODE_AND_CASE},
    signs=tuple(frozenset({each}) for each in _NODE_AND_CASE),
)

PROGRAMS = (SAP2000, STAAD, MIDAS, ETABS, SAFE, ROBOT)


def current_units(pages: Iterable[Page]) -> str:
    """Return the model's units, such as `KN, m, C`, if the file states them."""
    for page in (each for each in pages if folded(each.name) == "programcontrol" and not each.delimiter):
        lines = list(islice(page.lines(), 4))
        for header in lines[:-1]:
            if "CurrUnits" in header.cells:
                return lines[-1].text(header.cells.index("CurrUnits"))
    return ""


def stated_vertical(columns: Sequence[InputColumn]) -> str:
    """Return the axis of the force that the header calls vertical."""
    words = ("vertical", "thangdung")
    forces = (each for each in columns if each.name[:1] == "F")
    marked = [each.name for each in forces if any(folded(part).startswith(words) for part in each.heading.own)]
    return marked[0][1].lower() if len(marked) == 1 else ""
