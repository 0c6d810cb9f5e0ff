"""The ground under the strip, which takes it as one rigid base `l` by `b` under the resultant of the columns."""

from dataclasses import replace

from calcdoc.engine import Sheet
from calcdoc.mechanics import loads, states
from calcdoc.mechanics.ground import stresses
from calcdoc.mechanics.ground.profile import Profile
from calcdoc.mechanics.soil import bearing, kernels, settlement, stability, tilt
from calcdoc.mechanics.soil.weak_layer import check_lower_layers
from calcdoc.methods.spread_footing import contact
from calcdoc.methods.spread_footing import steps as spread
from calcdoc.methods.spread_footing.steps import footing

from .columns import Column, H_total, series, strip


def check(sheet: Sheet, profile: Profile, columns: list[Column]) -> list[settlement.Sublayer]:
    """Check the pressures, the stability and the settlement. Return the compressed zone."""
    b, l = sheet["b"], sheet["l"]
    sheet.section(footing.say("section.R"))
    step = replace(stresses.overburden, name="sigma_zg_base", title=lambda: footing.say("sigma_zg"))
    base = settlement.Base(sheet["D_f"], b, l, stresses.effective_stress(sheet, profile, sheet["D_f"], step))
    bearing.design_pressure(sheet, profile, b, base.depth, base.sigma_zg)
    _pressures(sheet, profile)
    _stability(sheet, profile, base, columns)
    sheet.section(footing.say("section.settlement"))
    sheet.run(settlement.p_gl, sigma_zg=base.sigma_zg)
    zone = settlement.settle(sheet, profile, base, lambda: kernels.under_rectangle(sheet, b, l))
    if "settlement" in sheet:
        sheet.check(settlement.within_limit)
    if tilt.LIMIT.name in sheet:
        tilt.check(sheet, base, zone, sheet["M_y_base"], sheet["M_x_base"])
    sheet.leave(strip.say("differential"), states.DIFFERENTIAL)
    check_lower_layers(sheet, profile, base, zone, lambda: sheet.get("N_base") or sheet.run(spread.N_base))
    return zone


def _pressures(sheet: Sheet, profile: Profile) -> None:
    sheet.section(footing.say("section.pressures"))
    sheet.run(spread.N_tc, N=sheet["N_total"])
    loads.self_weight(sheet, profile)
    sheet.run(spread.p_mean)
    for side, width, moment in (("l", "b", "M_y_base"), ("b", "l", "M_x_base")):
        step = replace(spread.p_moment, name=f"p_moment_{side}", spelling=f"Δp_{side}")
        sheet.run(step, M=sheet[moment], width=sheet[width], side=sheet[side])
    sheet.run(spread.p_min_pulled)
    if sheet.branch("p_min < 0") and sheet.branch("p_mean > 0"):
        contact.lifted_pressures(sheet, sheet["M_y_base"], sheet["M_x_base"])
    else:
        sheet.run(spread.p_max_pulled)
        sheet.run(spread.p_edge_pulled)
    may_lift = "contact" in sheet and "contact_min" in sheet and sheet.branch("contact_min < 1")
    bearing.check_pressures(sheet, may_lift)
    if may_lift:
        sheet.check(contact.enough_contact)


def _stability(sheet: Sheet, profile: Profile, base: settlement.Base, columns: list[Column]) -> None:
    N, M_y, M_x, own = (sheet[name] for name in ("N_total", "M_y_base", "M_x_base", "q_0"))
    sheet.section(footing.say("section.stability"))
    sheet.run(spread.G_least)
    sheet.run(spread.N_least, N=N)
    sheet.check(spread.uplift, against=sheet["G_least"])
    sheet.check(spread.resultant, M_y=M_y, M_x=M_x)
    H_x, H_y = (
        sheet.run(replace(H_total, name=f"{name}_total", spelling=name), H=forces)
        for name, forces in series(columns, "H_x", "H_y").items()
    )
    loaded = stability.Footing(base.l, base.b, base.depth, base.sigma_zg, own, N, H_x, H_y, M_y, M_x)
    stability.check(sheet, profile, loaded)
