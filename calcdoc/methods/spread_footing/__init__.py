"""A rectangular footing under one column: the ground's pressures and settlement, then the concrete."""

from dataclasses import replace

from calcdoc.engine import Footprint, Method, Sheet
from calcdoc.engine.fields import POSITIVE, Field, Range
from calcdoc.mechanics import loads, states
from calcdoc.mechanics.concrete import slab
from calcdoc.mechanics.construction import fields as construction
from calcdoc.mechanics.construction import pad
from calcdoc.mechanics.ground import stresses
from calcdoc.mechanics.ground.profile import Profile
from calcdoc.mechanics.polygons import box
from calcdoc.mechanics.soil import bearing, cushion, kernels, settlement, stability, tilt
from calcdoc.mechanics.soil.weak_layer import check_lower_layers
from calcdoc.trace.record import Value

from . import contact, figures, slices, steps, strength
from .steps import footing

FIELDS: tuple[Field, ...] = (
    footing.number("b", "b", "m", valid=POSITIVE, usual=Range(0.4, 12), example="1,8 m"),
    footing.number("l", "l", "m", valid=POSITIVE, usual=Range(0.4, 15), example="2,2 m"),
    loads.D_F,
    slab.HEIGHT,
    *slices.LOADS,
    loads.GAMMA_TB,
    *bearing.FIELDS,
    *cushion.FIELDS,
    contact.LEAST,
    *stability.FIELDS,
    *settlement.FIELDS,
    tilt.LIMIT,
    *slab.FIELDS,
    *construction.FIELDS,
)


def calculate(sheet: Sheet) -> None:
    profile = Profile(sheet)
    for column, side in (("l_c", "l"), ("b_c", "b")):
        if column in sheet:
            sheet.require(
                f"{column} <= {side}", footing.say("column_too_wide", side=sheet[side].equation), sheet[column]
            )
    slices.warn_of_slice(sheet)
    sheet.text(footing.say("intro"))
    sheet.figure(footing.say("figure.plan"), figures.plan(sheet))
    profile = cushion.lay(sheet, profile, sheet["l"])
    sheet.section(footing.say("section.R"))
    short, long = (
        (sheet["b"], sheet["l"]) if sheet.branch("b <= l", (), footing.say("turned")) else (sheet["l"], sheet["b"])
    )
    step = replace(stresses.overburden, name="sigma_zg_base", title=lambda: footing.say("sigma_zg"))
    base = settlement.Base(sheet["D_f"], short, long, stresses.effective_stress(sheet, profile, sheet["D_f"], step))
    bearing.design_pressure(sheet, profile, short, base.depth, base.sigma_zg)

    sheet.section(footing.say("section.pressures"))
    moments = _moments_at_base(sheet)
    _pressures(sheet, profile, *moments)
    sheet.section(footing.say("section.stability"))
    sheet.run(steps.G_least)
    sheet.run(steps.N_least)
    sheet.check(steps.uplift, against=sheet["G_least"])
    sheet.check(steps.resultant, M_y=moments[0], M_x=moments[1])
    own, N, H_x, H_y = (sheet[name] for name in ("q_0", "N", "H_x", "H_y"))
    stability.check(
        sheet, profile, stability.Footing(sheet["l"], sheet["b"], base.depth, base.sigma_zg, own, N, H_x, H_y, *moments)
    )

    sheet.section(footing.say("section.settlement"))
    sheet.run(settlement.p_gl, sigma_zg=base.sigma_zg)
    zone = settlement.settle(sheet, profile, base, lambda: kernels.under_rectangle(sheet, short, long))
    if "settlement" in sheet:
        sheet.check(settlement.within_limit)
    tilt.check(sheet, base, zone, *moments)
    cushion.check(sheet, profile, base, zone, lambda: sheet.run(steps.N_base))
    check_lower_layers(sheet, profile, base, zone, lambda: sheet.get("N_base") or sheet.run(steps.N_base))
    if slab.is_designed(sheet):
        strength.design(sheet)


def _moments_at_base(sheet: Sheet) -> tuple[Value, Value]:
    if "h" in sheet:
        return sheet.run(steps.M_y_base), sheet.run(steps.M_x_base)
    sheet.require("abs(H_x) + abs(H_y) <= 0", footing.say("needs_height"))
    return sheet["M_y"], sheet["M_x"]


def _pressures(sheet: Sheet, profile: Profile, M_y: Value, M_x: Value) -> None:
    if is_pressed := sheet.branch("N > 0", (), footing.say("pulled")):
        sheet.run(steps.e_l, M=M_y)
        sheet.run(steps.e_b, M=M_x)
    sheet.run(steps.N_tc)
    loads.self_weight(sheet, profile)
    sheet.run(steps.p_mean)
    for side, width, moment in () if is_pressed else (("l", "b", M_y), ("b", "l", M_x)):
        step = replace(steps.p_moment, name=f"p_moment_{side}", spelling=f"Δp_{side}")
        sheet.run(step, M=moment, width=sheet[width], side=sheet[side])
    pulled = (steps.p_max_pulled, steps.p_min_pulled, steps.p_edge_pulled)
    highest, lowest, at_edge = (steps.p_max, steps.p_min, steps.p_edge) if is_pressed else pulled
    sheet.run(lowest)
    if sheet.branch("p_min < 0") and sheet.branch("p_mean > 0"):
        contact.lifted_pressures(sheet, M_y, M_x)
    else:
        sheet.run(highest)
        sheet.run(at_edge)
        if is_pressed:
            sheet.figure(footing.say("figure.section"), figures.section(sheet, profile))
    may_lift = "contact" in sheet and "contact_min" in sheet and sheet.branch("contact_min < 1")
    bearing.check_pressures(sheet, may_lift)
    if may_lift:
        sheet.check(contact.enough_contact)


def footprint(sheet: Sheet) -> Footprint:
    return Footprint(box(sheet["l"].si, sheet["b"].si))


def volume(sheet: Sheet) -> Value:
    return sheet.run(steps.volume if "h" in sheet else steps.plan_area)


METHOD = Method(
    "spread-footing",
    lambda: footing.say("title"),
    FIELDS,
    calculate,
    uses_ground=True,
    volume=volume,
    limit_states=states.OF_A_FOOTING,
    subject="footing",
    footprint=footprint,
    construct=pad.of_footing,
)
