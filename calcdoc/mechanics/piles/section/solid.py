"""A solid reinforced pile's section under N, M and Q, by TCVN 5574:2018.

`prepare` works what does not depend on the loads, once. `check` takes one set of loads, and may be run on any number of
row views of that sheet.
"""

from calcdoc.engine import STATICS, Sheet
from calcdoc.mechanics.piles import each_pile
from calcdoc.trace.record import Value

from . import axial, bending, properties, shear
from .fields import BENDING, BUCKLING, SHEAR, pile_section


def prepare(sheet: Sheet, with_shear: bool = True, level: int = 1) -> None:
    """Work the geometry and the strengths from `FIELDS`, `pile`, `size` and `install`. Level 0 gives no headings."""
    _heading(sheet, "geometry", level)
    each_pile.section_area(sheet)
    properties.geometry(sheet)
    if "L_0" in sheet:
        axial.slenderness(sheet)
    if with_shear:
        shear.web(sheet)
    properties.check_detailing(sheet)
    _heading(sheet, "strengths", level)
    properties.strengths(sheet)
    if with_shear:
        shear.strengths(sheet)


def check(sheet: Sheet, N: Value, M: Value, Q: Value | None, level: int = 1) -> None:
    """Check one set of loads. N is positive in compression; the signs of M and Q do not matter."""
    _heading(sheet, "axial", level)
    is_pulled = sheet.branch("N < 0", pile_section.say("pulled"), source=STATICS, N=N)
    if not axial.check_force(sheet, N, is_pulled):
        if "L_0" in sheet and not is_pulled:
            sheet.leave(pile_section.say("fails_axially"), BUCKLING)
        sheet.leave(pile_section.say("fails_axially"), BENDING, SHEAR)
        return
    if not axial.design_moment(sheet, N, M):
        sheet.leave(pile_section.say("buckles"), BENDING, SHEAR)
        return
    _heading(sheet, "bending", level)
    bending.check(sheet, N, is_pulled)
    if Q:
        _heading(sheet, "shear", level)
        shear.check(sheet, N, Q, is_pulled)


def _heading(sheet: Sheet, name: str, level: int) -> None:
    if level:
        sheet.section(pile_section.say(f"section.{name}"), level)
