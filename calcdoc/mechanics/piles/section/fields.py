"""The inputs that describe a pile's reinforced section, and the ways in which it can fail."""

from calcdoc.engine import Topic
from calcdoc.engine.fields import POSITIVE, Range
from calcdoc.mechanics import states
from calcdoc.mechanics.concrete import sections
from calcdoc.mechanics.piles import material

pile_section = Topic("pile_section")

FIELDS = (
    material.BARS,
    material.BAR,
    pile_section.number("a", "a", "m", valid=POSITIVE, usual=Range(0.025, 0.2), example="0,045 m"),
    sections.CLASS,
    material.R_B,
    sections.R_BT,
    pile_section.number("E_b", "E_b", "MPa", optional=True, valid=POSITIVE, usual=Range(20_000, 45_000)),
    *sections.STEEL_FIELDS,
    material.R_SC,
    material.LONG_TERM,
    pile_section.number("L_0", "L_0", "m", optional=True, valid=POSITIVE, usual=Range(0.5, 40)),
    pile_section.number("phi_L", "phi_L", "", default=2, valid=Range(1, 2)),
    pile_section.number("link", "Ø_w", "mm", optional=True, valid=Range(4, 25), shapes=("round",)),
    pile_section.number("s_w", "s_w", "mm", optional=True, valid=POSITIVE, usual=Range(50, 500)),
    pile_section.choice("link_steel", sections.STIRRUP_GRADES, optional=True),
    pile_section.number("R_sw", "R_sw", "MPa", optional=True, valid=POSITIVE, usual=Range(170, 300)),
)

# Named apart from the bending and shear of a slab, since a cap has both.
AXIAL, BUCKLING, BENDING, SHEAR, COVER = (
    pile_section.limit_state(f"section_{name}") for name in ("axial", "buckling", "bending", "shear", "cover")
)
STATES = (AXIAL, BUCKLING, BENDING, SHEAR, COVER, states.PILE_STEEL)
