"""One vertical pile under horizontal load, as a beam on springs that stiffen with depth (TCVN 10304, Annex A)."""

from calcdoc.engine import GEOMETRY, Sheet
from calcdoc.mechanics.ground.profile import Profile

from . import checks, figure, forces, head, springs
from .fields import SOLUTION, lateral


def check(sheet: Sheet, profile: Profile, install: str, is_one_row: bool = False) -> None:
    """Check the pile under the sheet's `H`, and `M` if it has one. Under a prefix it is a part of a cap's note."""
    level = 2 if sheet.prefix else 1
    sheet.section(lateral.say("section.springs"), level)
    sheet.text(lateral.say("intro"))
    head.rigidity(sheet)
    springs.design_value(sheet, profile)
    sheet.section(lateral.say("section.flexibility"), level)
    is_on_rock = head.flexibility(sheet)
    if is_on_rock:
        _doubt_rock(sheet, profile)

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
    sheet.figure(lateral.say("figure"), figure.diagrams(sheet))
    if sheet.branch("l_e > 4", source=SOLUTION):
        sheet.text(lateral.say("cut_off"), is_result=True)


def _doubt_rock(sheet: Sheet, profile: Profile) -> None:
    """Warn if the tip stands in soil. Rock is a layer that names no soil, or lies under the profile's end."""
    for layer in profile.layers:
        if layer.bottom is None or sheet.branch("bottom > D_f + l_soil", source=GEOMETRY, bottom=layer.bottom):
            if layer.word("soil"):
                sheet.warn(lateral.say("no_rock", layer=layer.title), sheet.choices["tip"].place)
            return
