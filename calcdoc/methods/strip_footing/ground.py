"""The ground under the strip, which takes it as one rigid base `l` by `b` under the resultant of the columns."""

from dataclasses import replace

from calcdoc.engine import Sheet
from calcdoc.mechanics import loads, parts, states
from calcdoc.mechanics.base import contact
from calcdoc.mechanics.base import procedure as on_ground
from calcdoc.mechanics.base import steps as spread
from calcdoc.mechanics.base.steps import footing
from calcdoc.mechanics.ground.profile import Profile
from calcdoc.mechanics.soil import kernels, settlement, stability, tilt
from calcdoc.mechanics.soil.weak_layer import check_lower_layers

from .columns import Column, H_total, series, strip


def check(sheet: Sheet, profile: Profile | None, columns: list[Column]) -> list[settlement.Sublayer]:
    """Check the pressures, the stability and the settlement. Return the compressed zone."""
    footed, zone = None, []
    if profile and sheet.has_part(*parts.UNDER_A_FOOTING):
        on_ground.open_section(sheet)
        footed = on_ground.found(sheet, profile, sheet["b"], sheet["l"])
    if columns:
        _pressures(sheet, profile)
    if not (profile and footed):
        return []
    if sheet.has_part(parts.STABILITY):
        _stability(sheet, profile, footed, columns)
    if sheet.has_part(parts.SETTLEMENT):
        zone = on_ground.settle(sheet, profile, footed, lambda: kernels.under_rectangle(sheet, sheet["b"], sheet["l"]))
        if tilt.LIMIT.name in sheet:
            parts.require(sheet, "beam", *["columns"] * (not columns))
            tilt.check(sheet, footed, zone, sheet["M_y_base"], sheet["M_x_base"])
        sheet.leave(strip.say("differential"), states.DIFFERENTIAL)
    if parts.reaches_lower_layers(sheet):
        check_lower_layers(sheet, profile, footed, zone, lambda: sheet.get("N_base") or sheet.run(spread.N_base))
    return zone


def _pressures(sheet: Sheet, profile: Profile | None) -> None:
    sheet.section(footing.say("section.pressures"))
    sheet.run(spread.N_tc, N=sheet["N_total"])
    loads.self_weight(sheet, profile)
    sheet.run(spread.p_mean)
    if not sheet.has_part(parts.PRESSURES, parts.DESIGN_PRESSURE):
        return
    for side, width, moment in (("l", "b", "M_y_base"), ("b", "l", "M_x_base")):
        step = replace(spread.p_moment, name=f"p_moment_{side}", spelling=f"Δp_{side}")
        sheet.run(step, M=sheet[moment], width=sheet[width], side=sheet[side])
    sheet.run(spread.p_min_pulled)
    if sheet.branch("p_min < 0") and sheet.branch("p_mean > 0"):
        contact.lifted_pressures(sheet, sheet["M_y_base"], sheet["M_x_base"])
    else:
        sheet.run(spread.p_max_pulled)
        sheet.run(spread.p_edge_pulled)
    on_ground.check_pressures(sheet)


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
