"""A rectangular footing under one column: the ground's pressures and settlement, then the concrete."""

from dataclasses import replace

from calcdoc.engine.fields import POSITIVE, Range
from calcdoc.engine.method import Method
from calcdoc.engine.sheet import Sheet
from calcdoc.engine.trace import Value
from calcdoc.ground import stresses
from calcdoc.ground.profile import Profile
from calcdoc.methods.common import bearing, kernels, loads, settlement, slab
from calcdoc.methods.common.weak_layer import check_lower_layers

from . import figures, steps, strength
from .steps import footing

FIELDS = (
    footing.number("b", "b", "m", valid=POSITIVE, usual=Range(0.4, 12), example="1,8 m"),
    footing.number("l", "l", "m", valid=POSITIVE, usual=Range(0.4, 15), example="2,2 m"),
    loads.D_F,
    slab.HEIGHT,
    *loads.LOADS,
    loads.GAMMA_TB,
    *bearing.FIELDS,
    *settlement.FIELDS,
    *slab.FIELDS,
)


def calculate(sheet: Sheet) -> None:
    profile = Profile(sheet)
    for column, side in (("l_c", "l"), ("b_c", "b")):
        if column in sheet:
            sheet.require(
                f"{column} <= {side}", footing.say("column_too_wide", side=sheet[side].equation), sheet[column]
            )
    sheet.text(footing.say("intro"))
    sheet.figure(footing.say("figure.plan"), figures.plan(sheet))
    sheet.section(footing.say("section.R"))
    short, long = (
        (sheet["b"], sheet["l"]) if sheet.branch("b <= l", (), footing.say("turned")) else (sheet["l"], sheet["b"])
    )
    step = replace(stresses.overburden, name="sigma_zg_base", title=lambda: footing.say("sigma_zg"))
    base = settlement.Base(sheet["D_f"], short, long, stresses.effective_stress(sheet, profile, sheet["D_f"], step))
    bearing.design_pressure(sheet, profile, short, base.depth, base.sigma_zg)

    sheet.section(footing.say("section.pressures"))
    if not sheet.branch("N > 0"):
        sheet.check(steps.uplift)
        sheet.not_checked(footing.say("everything"), footing.say("pulled"))
        return
    _pressures(sheet, profile)

    sheet.section(footing.say("section.settlement"))
    sheet.run(settlement.p_gl, sigma_zg=base.sigma_zg)
    zone = settlement.settle(sheet, profile, base, lambda: kernels.under_rectangle(sheet, short, long))
    if "settlement" in sheet:
        sheet.check(settlement.within_limit)
    check_lower_layers(sheet, profile, base, zone, lambda: sheet.run(steps.N_base))
    if slab.is_designed(sheet):
        strength.design(sheet)
    if sheet.branch("abs(H_x) + abs(H_y) > 0"):
        sheet.not_checked(footing.say("sliding"), footing.say("sliding_reason"))


def _pressures(sheet: Sheet, profile: Profile) -> None:
    if "h" in sheet:
        sheet.run(steps.M_y_base)
        sheet.run(steps.M_x_base)
        moments = sheet["M_y_base"], sheet["M_x_base"]
    else:
        sheet.require("abs(H_x) + abs(H_y) <= 0", footing.say("needs_height"))
        moments = sheet["M_y"], sheet["M_x"]
    sheet.run(steps.e_l, M=moments[0])
    sheet.run(steps.e_b, M=moments[1])
    sheet.run(steps.N_tc)
    loads.self_weight(sheet, profile)
    for step in (steps.p_mean, steps.p_max, steps.p_min, steps.p_edge):
        sheet.run(step)
    sheet.figure(footing.say("figure.section"), figures.section(sheet, profile))
    bearing.check_pressures(sheet)


def volume(sheet: Sheet) -> Value:
    return sheet.run(steps.volume if "h" in sheet else steps.plan_area)


METHOD = Method("spread-footing", lambda: footing.say("title"), FIELDS, calculate, uses_ground=True, volume=volume)
