"""The flange of a continuous footing: one metre of a cantilever from the face of the rib or the wall."""

from dataclasses import replace
from functools import lru_cache

from msgspec import Struct

from calcdoc.engine import GEOMETRY, PRACTICE, STATICS, Role, Sheet, Step, Topic, variant
from calcdoc.engine.fields import POSITIVE, Field, Range
from calcdoc.engine.kinds import Area, Expr, Force, Length, Pressure
from calcdoc.engine.lookup import named, same_as
from calcdoc.formula.functions import floor, largest, least, pi, quantity, sqrt
from calcdoc.mechanics import states
from calcdoc.mechanics.standards import TCVN_5574
from calcdoc.trace.record import Value

from . import anchorage, light_steel, sections, slab
from .bars import Bars, fields, of_bars, typed
from .fields import OF_A_SLAB, OF_ANCHORAGE, OF_CRACKS

flange = Topic("flange")
MARK = "f"
TOP_STEEL = flange.limit_state(states.TOP_STEEL.name)
# A continuous footing has no punching, and a rib's top bars belong to its bending.
STATES = tuple(
    TOP_STEEL if state is states.TOP_STEEL else state for state in states.OF_A_FOOTING if state is not states.PUNCHING
)

EDGE = flange.number("h_e", "h_e", "m", optional=True, valid=POSITIVE, usual=Range(0.15, 2), example="0,2 m")
MATERIALS: tuple[Field, ...] = (
    sections.CLASS,
    sections.R_BT,
    *sections.STEEL_FIELDS,
    *(field for field in OF_A_SLAB if field.name in ("cover", "gamma_b1")),
    *fields(MARK),
    *OF_ANCHORAGE,
    *OF_CRACKS,
)


class Flange(Struct, frozen=True):
    """The thickness at the root, the distance to the bars' centroid, and their diameter if it is given."""

    root: Value
    a: Value
    bar: Value | None


@flange.step("h_m", "m", GEOMETRY)
def h_m(root: Length, h_e: Length) -> Expr:
    return (root + h_e) / 2


@flange.step("c_f", "m", GEOMETRY)
def overhang(b: Length, b_w: Length) -> Expr:
    return (b - b_w) / 2


@flange.step("A_b,~m", "m2", GEOMETRY)
def A_section(b_w: Length, h: Length, overhang: Length, h_m: Length) -> Expr:
    return b_w * h + 2 * overhang * h_m


@flange.step("V", "m3", GEOMETRY)
def volume(A_section: Area, l: Length) -> Expr:
    return A_section * l


@flange.step("p_m", "kPa", STATICS)
def p_net_edge(p: Pressure, delta_p: Pressure) -> Expr:
    return p + delta_p


@flange.step("p_c", "kPa", STATICS)
def p_net_face(p: Pressure, delta_p: Pressure, b_w: Length, b: Length) -> Expr:
    return p + delta_p * b_w / b


@flange.step("M_f", "kNm", STATICS)
def M_f(p_net_edge: Pressure, p_net_face: Pressure, overhang: Length, metre: Length) -> Expr:
    return (2 * p_net_edge + p_net_face) * overhang**2 * metre / 6


@flange.step("s_f", "mm", TCVN_5574.clause("10.3.3.3"), fixed=True)
def bar_spacing_f(bar: Length, metre: Length, A_required: Area, h_m: Length) -> Expr:
    widest = least(pi * bar**2 * metre / (4 * A_required), quantity(200, "mm"), 1.5 * h_m)
    return largest(floor(widest / quantity(10, "mm")), 1) * quantity(10, "mm")


@flange.step("A_s,ch,f", "cm2", GEOMETRY, fixed=True)
def A_provided_f(bar: Length, metre: Length, bar_spacing_f: Length) -> Expr:
    return pi * bar**2 * metre / (4 * bar_spacing_f)


@flange.step("Q_f,~c", "kN", STATICS)
def Q_f(p_net_edge: Pressure, p_net_face: Pressure, overhang: Length, metre: Length) -> Expr:
    return largest(p_net_edge + p_net_face, 0) * overhang * metre / 2


@flange.step("h_0,m", "m", GEOMETRY)
def h_0_mean(h_m: Length, a: Length) -> Expr:
    return h_m - a


@flange.step("C_f", "m", slab.SHEAR)
def C_f(h_0_mean: Length, R_bt: Pressure, p_net_face: Pressure, overhang: Length) -> Expr:
    return largest(least(h_0_mean * sqrt(1.5 * R_bt / p_net_face), 3 * h_0_mean, overhang), 0.6 * h_0_mean)


@flange.step("C_f", "m", slab.SHEAR, name="C_f")
def C_f_unloaded(h_0_mean: Length, overhang: Length) -> Expr:
    return largest(least(3 * h_0_mean, overhang), 0.6 * h_0_mean)


@flange.step("Q_f,u", "kN", slab.SHEAR)
def Q_f_u(R_bt: Pressure, h_0_mean: Length, C_f: Length, p_net_face: Pressure, h_0_f: Length, metre: Length) -> Expr:
    return least(1.5 * R_bt * h_0_mean**2 / C_f + p_net_face * C_f, 2.5 * R_bt * h_0_f) * metre


@flange.rule(slab.SHEAR, Role(states.SHEAR))
def flange_shear(Q_f: Force, Q_f_u: Force) -> Expr:
    return Q_f <= Q_f_u


@lru_cache(maxsize=256)
def _marked(step: Step) -> Step:
    return replace(variant(step, mark=MARK), title=flange.around("of", step.title))


def metre(sheet: Sheet) -> Value:
    return sheet.get("metre") or sheet.constant("metre", "l_1~m", flange.say("metre"), 1, "m")


def measure(sheet: Sheet, shape: Flange) -> None:
    """Refuse a section that cannot be built, and work its overhang and mean thickness."""
    if "h_e" not in sheet:
        sheet.hidden().run(named(same_as, "h_e", "h_e", EDGE.title()), x=shape.root)
    edge = sheet["h_e"]
    sheet.require("b_w <= b", flange.say("too_wide", b_w=sheet["b_w"].equation, b=sheet["b"].equation), sheet["b_w"])
    for condition, key, lesser, greater in (("x <= y", "thick", edge, shape.root), ("x < y", "deep", shape.a, edge)):
        complaint = flange.say(f"too_{key}", lesser=lesser.equation, greater=greater.equation)
        sheet.require(condition, complaint, lesser if lesser.place else greater, x=lesser, y=greater)
    sheet.run(overhang)
    sheet.run(h_m, root=shape.root)


def linear_pressures(sheet: Sheet, mean: Value) -> None:
    """Work the net pressures on the more loaded overhang, from that on the axis and `delta_p`."""
    sheet.run(p_net_edge, p=mean)
    sheet.run(p_net_face, p=mean)


def design(sheet: Sheet, shape: Flange, least_pressure: Value) -> Bars | None:
    """Reinforce and check the overhang under `p_net_edge` and `p_net_face`. `least_pressure` is on the axis."""
    metre(sheet)
    sheet.excuse(sections.concrete.say("nothing_to_compare"), states.STRENGTHS)
    if sheet.branch("p >= delta_p", source=STATICS, p=least_pressure):
        sheet.excuse(flange.say("no_top_steel"), TOP_STEEL)
    else:
        sheet.leave(flange.say("top_steel"), TOP_STEEL)
    if not sheet.branch("2*p_net_edge + p_net_face >= 0", source=STATICS):
        sheet.leave(
            flange.say("hangs"), states.BENDING, states.COMPRESSED_ZONE, states.COVER, states.SHEAR, is_outside=True
        )
        return None
    depth = sheet.run(_marked(sections.h_0), h=shape.root, a=shape.a)
    moment = sheet.run(M_f)
    bars = _reinforce(sheet, shape, moment, depth) if sections.strength(sheet, "R_s") else None
    if not bars:
        sheet.leave(sections.concrete.say("no_steel"), states.BENDING, states.COMPRESSED_ZONE, states.COVER)
    if slab.has_concrete(sheet, states.SHEAR):
        _shear(sheet, shape)
    return bars


def anchor(sheet: Sheet, shape: Flange, bars: Bars) -> None:
    """Check the anchorage. The bars' ends turn up at the edge, where the flange is thinnest."""
    if not sheet.branch("overhang > 0", source=GEOMETRY):
        return
    straight = sheet.run(_marked(anchorage.past_the_column), side=sheet["b"], column=sheet["b_w"])
    room = sheet.hidden().run(
        named(sections.h_0, "h_0_edge", "h_0,e", flange.say("at_edge")), h=sheet["h_e"], a=shape.a
    )
    anchorage.check(sheet, bars, straight, room)


def _reinforce(sheet: Sheet, shape: Flange, moment: Value, depth: Value) -> Bars:
    width = metre(sheet)
    area = sections.area_for(sheet, moment, width, depth, _marked)
    raised = light_steel.raised_in_slab(sheet, area, moment, width, shape.root, depth, _marked)
    required = sheet.run(_marked(sections.A_required), A_s=raised, width=width, h_0=depth)
    bar, _, spacing = typed(sheet, MARK, "spacing") or (shape.bar, None, None)
    bar = bar or sections.least_bar(
        sheet, required, sheet.constant("most_bars_f", "n_max", flange.say("most_bars"), 10, ""), MARK
    )
    steel = sections.steel_rule(is_given=bool(spacing))
    if spacing:
        sheet.check(_marked(slab.widest_spacing), spacing=spacing, h=sheet["h_m"])
    spacing = spacing or sheet.run(bar_spacing_f, bar=bar, A_required=required)
    sheet.text(flange.say("chosen", bar=f"Ø{bar.si * 1000:g}", spacing=spacing), is_result=True)
    sheet.check(_marked(steel), A_s=required, A_provided=sheet.run(A_provided_f, bar=bar))
    sheet.check(_marked(slab.bar_gap), spacing=spacing, bar=bar)
    rule = replace(slab.cover, citation=PRACTICE) if sheet["cover"].origin == "given" else slab.cover
    sheet.check(of_bars(_marked(rule), _marked(sections.A_s)), a=shape.a, bar=bar)
    slab.hold_cover_to_bar(sheet, _marked(slab.cover_of_bar), shape.a, bar)
    return Bars(MARK, _marked, moment, area, sheet["A_provided_f"], bar, width, shape.root, depth)


def _shear(sheet: Sheet, shape: Flange) -> None:
    tensile = slab.tensile(sheet)
    sheet.run(Q_f)
    sheet.run(h_0_mean, a=shape.a)
    if sheet.branch("p_net_face > 0", source=STATICS):
        sheet.run(C_f, R_bt=tensile)
    else:
        sheet.run(C_f_unloaded)
    sheet.run(Q_f_u, R_bt=tensile)
    sheet.check(flange_shear)
