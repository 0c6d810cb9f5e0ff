"""ETABS, from version 9 on. A joint has a Label, which repeats on each storey, and a Unique Name, which does not."""

from .program import Program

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
