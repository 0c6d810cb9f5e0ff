"""The inputs of a foundation's concrete. They stand apart from its steps, which load only if it is designed."""

from dataclasses import replace

from calcdoc.engine import YES_NO, LimitState, Sheet, Topic
from calcdoc.engine.fields import NOT_NEGATIVE, POSITIVE, Field, Range
from calcdoc.mechanics import parts, states

from . import bars, sections

_slab = Topic("slab")
_anchoring = Topic("anchorage")
_cracking = Topic("cracks")

OF_ANCHORAGE = (
    _anchoring.number("leg", "L_u", "mm", optional=True, valid=NOT_NEGATIVE, usual=Range(0, 1500)),
    _anchoring.number("lapped", "r_n", "%", default=50, valid=Range(0, 100, low_excluded=True), usual=Range(10, 100)),
)
OF_STARTERS = (
    _anchoring.number(
        "column_bar", "Ø_c~chờ", "mm", optional=True, valid=Range(6, 50), shapes=("round",), example="18 mm"
    ),
    _anchoring.number("column_steel_used", "u_~s,c", "", default=1, valid=replace(POSITIVE, high=1)),
)
OF_CRACKS = (
    _cracking.number("long_share", "k_dh", "", default=1, valid=Range(0, 1), usual=Range(0.5, 1)),
    _cracking.choice("watertight", YES_NO, default="no"),
)
HEIGHT = _slab.number("h", "h", "m", optional=True, valid=POSITIVE, usual=Range(0.2, 4), example="0,6 m")
COLUMN = tuple(
    _slab.number(name, name, "m", optional=True, valid=POSITIVE, shapes=("square",), example="0,3 m")
    for name in ("l_c", "b_c")
)
OF_A_SLAB: tuple[Field, ...] = (
    *COLUMN,
    sections.COVER,
    sections.CLASS,
    sections.R_BT,
    *sections.STEEL_FIELDS,
    sections.BAR,
    *bars.fields("I", "II"),
    _slab.number("cover", "c_bv", "mm", default=40, valid=POSITIVE, usual=Range(35, 100)),
    _slab.number("gamma_b1", "gamma_b1", "", optional=True, valid=Range(0, 1, low_excluded=True), usual=Range(0.85, 1)),
    _slab.choice("punching_moments", {"contour": ("đường bao",), "most": ("lớn nhất",)}, default="contour"),
    _slab.number("k_shear", "phi_b", "", default=1.5, valid=Range(0, 1.5, low_excluded=True)),
    *OF_STARTERS,
    *OF_ANCHORAGE,
    *OF_CRACKS,
)
GEOMETRY_INPUTS = ("h", "a", "l_c", "b_c")


def is_designed(sheet: Sheet, *more: LimitState) -> bool:
    """Return whether the column, the depth and the cover are known."""
    if sheet.context.parts == {parts.CONCRETE}:
        parts.require(sheet, "concrete", *GEOMETRY_INPUTS)
    sheet.excuse(sections.concrete.say("nothing_to_compare"), states.STRENGTHS)
    if missing := [name for name in GEOMETRY_INPUTS if name not in sheet]:
        needing = (states.BENDING, states.COMPRESSED_ZONE, states.COVER, states.PUNCHING, states.SHEAR, *more)
        needing += (states.ANCHORAGE, states.CRACKS)
        sheet.leave(_slab.say("missing", names=", ".join(missing)), *needing)
        return False
    sheet.require("a < h", _slab.say("cover_too_deep", h=sheet["h"]), sheet["a"])
    return True
