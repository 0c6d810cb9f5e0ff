"""A rectangular footing under one column: the ground's pressures and settlement, then the concrete."""

from dataclasses import replace

from calcdoc.engine import Footprint, Method, Sheet
from calcdoc.engine.fields import POSITIVE, Field, Range
from calcdoc.engine.lookup import named, same_as
from calcdoc.mechanics import loads, parts, states
from calcdoc.mechanics.base import contact, steps
from calcdoc.mechanics.base import procedure as base
from calcdoc.mechanics.base.steps import footing
from calcdoc.mechanics.concrete import slab
from calcdoc.mechanics.construction import fields as construction
from calcdoc.mechanics.construction import pad
from calcdoc.mechanics.ground.profile import Profile
from calcdoc.mechanics.polygons import box
from calcdoc.mechanics.soil import bearing, cushion, kernels, settlement, stability, tilt
from calcdoc.mechanics.soil.weak_layer import check_lower_layers
from calcdoc.trace.record import Value

from . import figures, slices, strength

FIELDS: tuple[Field, ...] = (
    footing.number("b", "b", "m", valid=POSITIVE, usual=Range(0.4, 12), example="1,8 m"),
    footing.number("l", "l", "m", valid=POSITIVE, usual=Range(0.4, 15), example="2,2 m"),
    loads.D_F,
    slab.HEIGHT,
    *slices.LOADS,
    parts.GIVEN_PRESSURE,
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
    profile, is_loaded = parts.profile_for(sheet, parts.UNDER_A_FOOTING, "D_f"), parts.is_loaded(sheet)
    for column, side in (("l_c", "l"), ("b_c", "b")):
        if column in sheet:
            sheet.require(
                f"{column} <= {side}", footing.say("column_too_wide", side=sheet[side].equation), sheet[column]
            )
    slices.warn_of_slice(sheet)
    parts.introduce(sheet, footing.say("intro"), footing.say("which_loads"), is_loaded)
    sheet.figure(footing.say("figure.plan"), figures.plan(sheet))
    footed = None
    if profile and sheet.has_part(*parts.UNDER_A_FOOTING):
        profile = cushion.lay(sheet, profile, sheet["l"])
        base.open_section(sheet)
        sides = "bl" if sheet.branch("b <= l", (), footing.say("turned")) else "lb"
        footed = base.found(sheet, profile, sheet[sides[0]], sheet[sides[1]])
    moments = sheet["M_y"], sheet["M_x"]
    if is_loaded:
        sheet.section(footing.say("section.pressures" if "D_f" in sheet else "section.loads"))
        moments = _moments_at_base(sheet)
        _pressures(sheet, profile, *moments)
    elif sheet.has_part(parts.SETTLEMENT) and any(sheet[name].origin != "default" for name in ("H_x", "H_y")):
        sheet.section(footing.say("section.loads"))
        moments = _moments_at_base(sheet)
    if profile and footed:
        if sheet.has_part(parts.STABILITY):
            _stability(sheet, profile, footed, *moments)
        _settlement(sheet, profile, footed, *moments)
    if sheet.has_part(parts.CONCRETE) and slab.is_designed(sheet):
        if not sheet.has_part(parts.STABILITY):
            _balance(sheet, *moments)
        strength.design(sheet)


def _stability(sheet: Sheet, profile: Profile, footed: settlement.Base, M_y: Value, M_x: Value) -> None:
    sheet.section(footing.say("section.stability"))
    sheet.run(steps.G_least)
    sheet.run(steps.N_least)
    sheet.check(steps.uplift, against=sheet["G_least"])
    sheet.check(steps.resultant, M_y=M_y, M_x=M_x)
    own, N, H_x, H_y = (sheet[name] for name in ("q_0", "N", "H_x", "H_y"))
    loaded = stability.Footing(sheet["l"], sheet["b"], footed.depth, footed.sigma_zg, own, N, H_x, H_y, M_y, M_x)
    stability.check(sheet, profile, loaded)


def _settlement(sheet: Sheet, profile: Profile, footed: settlement.Base, M_y: Value, M_x: Value) -> None:
    zone = []
    if sheet.has_part(parts.SETTLEMENT):
        zone = base.settle(sheet, profile, footed, lambda: kernels.under_rectangle(sheet, footed.b, footed.l))
        tilt.check(sheet, footed, zone, M_y, M_x)
    if parts.reaches_lower_layers(sheet):
        cushion.check(sheet, profile, footed, zone, lambda: sheet.run(steps.N_base))
        check_lower_layers(sheet, profile, footed, zone, lambda: sheet.get("N_base") or sheet.run(steps.N_base))


def _balance(sheet: Sheet, M_y: Value, M_x: Value) -> None:
    """Give the concrete its least load where stability is not checked. Only a base that lifts needs its weight."""
    if sheet.branch("N > 0") and sheet.branch("6*abs(M_y)/l + 6*abs(M_x)/b <= N", M_y=M_y, M_x=M_x):
        sheet.hidden().run(named(same_as, "N_least", steps.N_least.spelling, steps.N_least.title()), x=sheet["N"])
        return
    parts.require(sheet, "weight", "D_f")
    sheet.run(steps.G_least)
    sheet.run(steps.N_least)
    sheet.check(steps.resultant, M_y=M_y, M_x=M_x)


def _moments_at_base(sheet: Sheet) -> tuple[Value, Value]:
    if "h" in sheet:
        return sheet.run(steps.M_y_base), sheet.run(steps.M_x_base)
    sheet.require("abs(H_x) + abs(H_y) <= 0", footing.say("needs_height"))
    return sheet["M_y"], sheet["M_x"]


def _pressures(sheet: Sheet, profile: Profile | None, M_y: Value, M_x: Value) -> None:
    if is_pressed := sheet.branch("N > 0", (), footing.say("pulled")):
        sheet.run(steps.e_l, M=M_y)
        sheet.run(steps.e_b, M=M_x)
    if "D_f" not in sheet:
        return
    sheet.run(steps.N_tc)
    loads.self_weight(sheet, profile)
    sheet.run(steps.p_mean)
    if not sheet.has_part(parts.PRESSURES, parts.DESIGN_PRESSURE):
        return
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
    base.check_pressures(sheet)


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
    parts=parts.of_a_footing("N"),
)
