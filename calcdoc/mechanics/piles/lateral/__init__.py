"""One vertical pile under horizontal load, as a beam on springs that stiffen with depth (TCVN 10304, Annex A)."""

from collections.abc import Sequence
from functools import partial

from calcdoc.engine import Sheet
from calcdoc.mechanics.ground.profile import Profile
from calcdoc.mechanics.plan import Spot

from . import checks, figure, forces, head, springs
from .fields import SOLUTION, lateral


def check(sheet: Sheet, profile: Profile, install: str, spots: Sequence[Spot], is_one_row: bool = False) -> None:
    """Check a pile of the group at those `spots` under the sheet's `H`, and `M` if it has one.

    Under a prefix it is a part of a cap's note.
    """
    level = 2 if sheet.prefix else 1
    sheet.section(lateral.say("section.springs"), level)
    sheet.text(lateral.say("intro"))
    head.rigidity(sheet)
    springs.design_value(sheet, profile, spots, install)
    sheet.section(lateral.say("section.flexibility"), level)
    is_on_rock = head.flexibility(sheet)

    sheet.section(lateral.say("section.head"), level)
    head.at_the_ground(sheet)
    unit = head.unit_load(sheet)
    head.movement(sheet, unit)
    checks.check_head(sheet)

    sheet.section(lateral.say("section.forces"), level)
    forces.peaks(sheet, unit or sheet.row("load"), is_on_rock)
    if not sheet.prefix:
        forces.tabulate(sheet)

    sheet.section(lateral.say("section.soil"), level)
    checks.check_soil(sheet, profile, install, is_one_row)
    sheet.figure(lateral.say("figure"), partial(figure.diagrams, sheet))
    if sheet.branch("l_e > 4", source=SOLUTION):
        sheet.text(lateral.say("cut_off"), is_result=True)
