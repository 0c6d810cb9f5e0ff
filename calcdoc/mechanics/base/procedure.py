"""What every kind of footing does with the ground under its base: R, the pressures' checks and the settlement."""

from collections.abc import Callable
from dataclasses import replace

from calcdoc.engine import Sheet
from calcdoc.mechanics import parts
from calcdoc.mechanics.ground import stresses
from calcdoc.mechanics.ground.profile import Profile
from calcdoc.mechanics.soil import bearing, settlement
from calcdoc.mechanics.soil.kernels import Kernel
from calcdoc.trace.record import Value

from . import contact
from .steps import footing


def open_section(sheet: Sheet) -> None:
    sheet.section(footing.say("section.R" if sheet.has_part(parts.DESIGN_PRESSURE) else "section.overburden"))


def found(sheet: Sheet, profile: Profile, short: Value, long: Value) -> settlement.Base:
    """Work the soil's own stress at the base, and R."""
    step = replace(stresses.overburden, name="sigma_zg_base", title=lambda: footing.say("sigma_zg"))
    base = settlement.Base(sheet["D_f"], short, long, stresses.effective_stress(sheet, profile, sheet["D_f"], step))
    if sheet.has_part(parts.DESIGN_PRESSURE):
        bearing.design_pressure(sheet, profile, short, base.depth, base.sigma_zg)
    return base


def check_pressures(sheet: Sheet) -> None:
    if sheet.has_part(parts.DESIGN_PRESSURE):
        bearing.check_against_R(sheet)
    check_contact(sheet)


def check_contact(sheet: Sheet) -> None:
    if not sheet.has_part(parts.PRESSURES, parts.DESIGN_PRESSURE):
        return
    if "contact" in sheet and "contact_min" in sheet and sheet.branch("contact_min < 1"):
        sheet.check(contact.enough_contact)
    else:
        sheet.check(bearing.no_tension, against=sheet["p_mean"])


def settle(
    sheet: Sheet, profile: Profile, base: settlement.Base, kernel: Callable[[], Kernel]
) -> list[settlement.Sublayer]:
    """Check the settlement, and return the compressed zone."""
    sheet.section(footing.say("section.settlement"))
    sheet.run(settlement.p_gl, sigma_zg=base.sigma_zg)
    zone = settlement.settle(sheet, profile, base, kernel)
    if "settlement" in sheet:
        sheet.check(settlement.within_limit)
    return zone
