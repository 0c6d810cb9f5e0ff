"""A footing or a cap as a slab: its mat of bars, and its strength in shear and against punching."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from calcdoc.engine import GEOMETRY, PRACTICE, LimitState, Role, Sheet, Topic, variant
from calcdoc.engine.fields import POSITIVE, Field, Range
from calcdoc.engine.kinds import Area, Expr, Force, Length, Moment, Pressure, Ratio
from calcdoc.formula.functions import Abs, ceiling, floor, largest, least, pi, quantity
from calcdoc.mechanics import parts, states
from calcdoc.mechanics.standards import TCVN_5574
from calcdoc.trace.record import Value

from . import anchorage, bars, cracks, light_steel, local_compression, sections
from .bars import Bars

slab = Topic("slab")
PUNCHING, BY_FORCE, _WITH_MOMENTS, SHEAR = map(TCVN_5574.clause, ("8.1.6.1", "8.1.6.2.1", "8.1.6.3", "8.1.3.3.1"))

HEIGHT = slab.number("h", "h", "m", optional=True, valid=POSITIVE, usual=Range(0.2, 4), example="0,6 m")
FIELDS: tuple[Field, ...] = (
    slab.number("l_c", "l_c", "m", optional=True, valid=POSITIVE, shapes=("square",), example="0,3 m"),
    slab.number("b_c", "b_c", "m", optional=True, valid=POSITIVE, shapes=("square",), example="0,3 m"),
    sections.COVER,
    sections.CLASS,
    sections.R_BT,
    *sections.STEEL_FIELDS,
    sections.BAR,
    *bars.fields("I", "II"),
    slab.number("cover", "c_bv", "mm", default=40, valid=POSITIVE, usual=Range(35, 100)),
    slab.number("gamma_b1", "gamma_b1", "", optional=True, valid=Range(0, 1, low_excluded=True), usual=Range(0.85, 1)),
    slab.choice("punching_moments", {"contour": ("đường bao",), "most": ("lớn nhất",)}, default="contour"),
    slab.number("k_shear", "phi_b", "", default=1.5, valid=Range(0, 1.5, low_excluded=True)),
    *anchorage.STARTER_FIELDS,
    *anchorage.FIELDS,
    *cracks.FIELDS,
)
_OF_DETAILING = ("leg", "lapped", "long_share")
GEOMETRY_INPUTS = ("h", "a", "l_c", "b_c")


@slab.step("n_max", "", PRACTICE, fixed=True)
def most_bars(width: Length, a: Length) -> Expr:
    return largest(floor((width - 2 * a) / quantity(100, "mm")) + 1, 2)


@slab.step("n_t", "", TCVN_5574.clause("10.3.3.3"), fixed=True)
def bar_count(A_required: Area, bar: Length, width: Length, a: Length, h: Length) -> Expr:
    return largest(
        ceiling(4 * A_required / (pi * bar**2)), ceiling((width - 2 * a) / least(quantity(200, "mm"), 1.5 * h)) + 1
    )


@slab.step("s_t", "mm", GEOMETRY, fixed=True)
def bar_spacing(width: Length, a: Length, count: Ratio) -> Expr:
    return floor((width - 2 * a) / ((count - 1) * quantity(5, "mm"))) * quantity(5, "mm")


@slab.step("n_t", "", GEOMETRY, name="bar_count", fixed=True)
def count_at_spacing(width: Length, a: Length, spacing: Length) -> Expr:
    return floor((width - 2 * a) / spacing) + 1


@slab.rule(TCVN_5574.clause("10.3.3.3"), sections.OF_BARS)
def widest_spacing(spacing: Length, h: Length) -> Expr:
    return spacing <= largest(quantity(200, "mm"), least(1.5 * h, quantity(400, "mm")))


@slab.rule(PRACTICE, sections.OF_BARS)
def bar_gap(spacing: Length, bar: Length) -> Expr:
    return spacing - bar >= quantity(50, "mm")


@slab.step("F_b,u", "kN", BY_FORCE)
def F_punch_u(R_bt: Pressure, b_c: Length, l_c: Length, h_0: Length) -> Expr:
    return R_bt * 2 * (b_c + l_c + 2 * h_0) * h_0


@slab.step("M_b,u", "kNm", _WITH_MOMENTS)
def M_punch_u(R_bt: Pressure, along: Length, across: Length, h_0: Length) -> Expr:
    return R_bt * (along + h_0) * ((along + h_0) / 3 + across + h_0) * h_0


@slab.step("k_ct", "", _WITH_MOMENTS)
def punching_ratio(F_punch: Force, F_punch_u: Force, M_y: Moment, M_y_u: Moment, M_x: Moment, M_x_u: Moment) -> Expr:
    return F_punch / F_punch_u + least(Abs(M_y) / (2 * M_y_u) + Abs(M_x) / (2 * M_x_u), 0.5 * (F_punch / F_punch_u))


@slab.step("k_ct", "", PRACTICE, name="punching_ratio")
def punching_ratio_at_most(F_punch: Force, F_punch_u: Force) -> Expr:
    return 1.5 * F_punch / F_punch_u


@slab.rule(BY_FORCE, Role(states.PUNCHING))
def punching(F_punch: Force, F_punch_u: Force) -> Expr:
    return F_punch <= F_punch_u


@slab.rule(_WITH_MOMENTS, Role(states.PUNCHING), name="punching")
def punching_with_moments(punching_ratio: Ratio) -> Expr:
    return punching_ratio <= 1


@slab.step("Q_b", "kN", SHEAR)
def Q_b(k_shear: Ratio, R_bt: Pressure, width: Length, h_0: Length, C: Length) -> Expr:
    return k_shear * R_bt * width * h_0**2 / C


@slab.step("C", "m", SHEAR)
def C(span: Length, h_0: Length) -> Expr:
    return least(largest(span, 0.6 * h_0), 3 * h_0)


@slab.rule(SHEAR, Role(states.SHEAR))
def shear(Q: Force, Q_b: Force) -> Expr:
    return Q <= Q_b


@slab.step("Q_b,max", "kN", SHEAR)
def Q_b_max(R_bt: Pressure, width: Length, h_0: Length) -> Expr:
    return 2.5 * R_bt * width * h_0


@slab.rule(SHEAR, Role(states.SHEAR))
def face_shear(Q_face: Force, Q_b_max: Force) -> Expr:
    return Q_face <= Q_b_max


@slab.rule(TCVN_5574.table(19), Role(states.COVER, rated=False))
def cover(a: Length, bar: Length, cover: Length) -> Expr:
    return a - bar / 2 >= cover


@slab.step("Ø_max", "mm", GEOMETRY, fixed=True)
def thickest_bar(bar_I: Length, bar_II: Length) -> Expr:
    return largest(bar_I, bar_II)


def check_cover(sheet: Sheet, sets: Sequence[Bars]) -> None:
    """Check the cover of the thicker bottom bar, and of the thicker top one if there are any."""
    if not sets and "bar" not in sheet:
        return
    sheet.section(slab.say("section.cover"))
    rule = replace(cover, citation=PRACTICE) if sheet["cover"].origin == "given" else cover
    first, second = (each.bar for each in sets[:2]) if sets else (sheet["bar"], sheet["bar"])
    sheet.check(rule, bar=first if first is second else sheet.run(thickest_bar, bar_I=first, bar_II=second))
    for each in sets[2:]:
        sheet.check(each.marked(rule), bar=each.bar)


def has_steel(sheet: Sheet) -> bool:
    if sections.strength(sheet, "R_s"):
        return True
    sheet.leave(sections.concrete.say("no_steel"), states.BENDING, states.COMPRESSED_ZONE)
    if "bar" not in sheet:
        sheet.leave(sections.concrete.say("no_steel"), states.COVER)
    return False


def has_concrete(sheet: Sheet, *needing: LimitState) -> bool:
    """Work the concrete's tensile strength, or say that the limit states `needing` it are not checked."""
    if "R_bt" not in sheet and not sheet.choice("concrete"):
        sheet.leave(slab.say("no_concrete"), *needing)
        return False
    tensile(sheet)
    if "gamma_b1" not in sheet:
        sheet.text(slab.say("no_gamma_b1"))
    return True


def tensile(sheet: Sheet) -> Value:
    return sections.working_strength(sheet, "R_bt")


def is_designed(sheet: Sheet, *more: LimitState) -> bool:
    """Return whether the column, the depth and the cover are known."""
    if sheet.context.parts == {parts.CONCRETE}:
        parts.require(sheet, "concrete", *GEOMETRY_INPUTS)
    sheet.excuse(sections.concrete.say("nothing_to_compare"), states.STRENGTHS)
    if missing := [name for name in GEOMETRY_INPUTS if name not in sheet]:
        needing = (states.BENDING, states.COMPRESSED_ZONE, states.COVER, states.PUNCHING, states.SHEAR, *more)
        needing += (states.ANCHORAGE, states.CRACKS)
        sheet.leave(slab.say("missing", names=", ".join(missing)), *needing)
        return False
    sheet.require("a < h", slab.say("cover_too_deep", h=sheet["h"]), sheet["a"])
    return True


def reinforce(sheet: Sheet, moment: Value, width: Value, mark: str) -> Bars:
    """Check the bars across a width, given or chosen, for the moment at one face of the column."""
    sheet.require("2*a < width", slab.say("cover_too_wide", width=width), sheet["a"], width=width)
    marked, h, h_0 = partial(variant, mark=mark), sheet["h"], sheet["h_0"]
    area = sections.area_for(sheet, moment, width, h_0, marked)
    raised = light_steel.raised_in_slab(sheet, area, moment, width, h, h_0, marked)
    required = sheet.run(marked(sections.A_required), A_s=raised, width=width)
    if given := bars.typed(sheet, mark):
        bar, count, spacing = given
        if count and spacing:
            fits = slab.say("bars_do_not_fit", width=width)
            sheet.require("(n - 1)*s <= width - 2*cover", fits, count, n=count, s=spacing, width=width)
        count = count or sheet.run(marked(count_at_spacing), width=width, spacing=spacing or bar)
    else:
        bar = sections.bar_for(sheet, required, sheet.hidden().run(marked(most_bars), width=width), mark)
        count, spacing = sheet.run(marked(bar_count), A_required=required, bar=bar, width=width), None
    spacing = spacing or sheet.run(marked(bar_spacing), width=width, count=count)
    said = slab.say("given" if given else "chosen", bars=sections.bars_text(count, bar), spacing=spacing)
    sheet.text(said, is_result=True)
    provided = sections.check_bars(sheet, raised if given else area, count, bar, width, mark, is_given=bool(given))
    sheet.check(marked(bar_gap), spacing=spacing, bar=bar)
    if given:
        sheet.check(marked(widest_spacing), spacing=spacing)
    return Bars(marked, moment, area, provided, bar, width, h, h_0)


def detail(sheet: Sheet, sets: Sequence[Bars], straight: Callable[[int], Value], spread: Callable[[], object]) -> None:
    """Check anchorage, local compression and cracks. `straight` works a set's length, and `spread` works `A_b_max`."""
    if not sections.has_classes(sheet):
        return
    is_asked = any(each.origin == "given" for each in filter(None, map(sheet.get, _OF_DETAILING)))
    sheet.section(slab.say("section.detailing"), is_aside=not (is_asked or sheet.choice("watertight") == "yes"))
    sheet.section(anchorage.anchoring.say("section"), level=2)
    for index, each in enumerate(sets):
        anchorage.check(sheet, each, straight(index), each.h_0)
    anchorage.check_starters(sheet, sheet["h_0"])
    sheet.section(local_compression.local.say("section"), level=2, is_aside=True)
    spread()
    local_compression.check(sheet, sheet["N"], [sheet["M_x"], sheet["M_y"]])
    sheet.section(cracks.cracking.say("section"), level=2, is_aside=sheet.choice("watertight") != "yes")
    cracks.check(sheet, sets)


def check_punching(sheet: Sheet, M_x: Value, M_y: Value) -> None:
    """Check `F_punch`, together with the column's moments at the slab."""
    sheet.run(F_punch_u, R_bt=tensile(sheet))
    if not sheet.branch("abs(M_x) + abs(M_y) > 0", source=PUNCHING, M_x=M_x, M_y=M_y):
        sheet.check(punching)
        return
    if sheet.choice("punching_moments") == "most":
        sheet.run(punching_ratio_at_most)
    else:
        column = sheet["l_c"], sheet["b_c"]
        M_y_u = sheet.run(variant(M_punch_u, mark="y"), R_bt=tensile(sheet), along=column[0], across=column[1])
        M_x_u = sheet.run(variant(M_punch_u, mark="x"), R_bt=tensile(sheet), along=column[1], across=column[0])
        sheet.run(punching_ratio, M_x=M_x, M_y=M_y, M_x_u=M_x_u, M_y_u=M_y_u)
    sheet.check(punching_with_moments)
