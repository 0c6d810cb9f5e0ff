"""A footing or a cap as a slab: its mat of bars, and its strength in shear and against punching."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from calcdoc.engine import GEOMETRY, PRACTICE, STATICS, LimitState, Role, Sheet, Step, Topic, variant
from calcdoc.engine.kinds import Area, Expr, Force, Length, Moment, Pressure, Ratio
from calcdoc.formula.functions import Abs, ceiling, floor, largest, least, pi, quantity
from calcdoc.mechanics import states, ties
from calcdoc.mechanics.standards import TCVN_5574
from calcdoc.trace.record import Value

from . import anchorage, bars, built, cracks, light_steel, local_compression, sections
from .bars import Bars

slab = Topic("slab")
PUNCHING, BY_FORCE, _WITH_MOMENTS, SHEAR = map(TCVN_5574.clause, ("8.1.6.1", "8.1.6.2.1", "8.1.6.3", "8.1.3.3.1"))
Checker = Callable[[Sheet], None]

_OF_DETAILING = ("leg", "lapped", "long_share")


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


@slab.rule(PRACTICE, replace(sections.OF_BARS, since=1))
def bars_spread(width: Length, count: Ratio, spacing: Length, a: Length) -> Expr:
    return (width - (count - 1) * spacing) / 2 <= a + quantity(200, "mm")


@slab.step("n_sát", "", GEOMETRY, fixed=True)
def touching_bars(width: Length, a: Length, bar: Length) -> Expr:
    return floor((width - 2 * a) / bar) + 1


@slab.rule(GEOMETRY, replace(sections.OF_BARS, since=1))
def bars_fit(count: Ratio, touching_bars: Ratio) -> Expr:
    return count <= touching_bars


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


@slab.rule(TCVN_5574.clause("10.3.1.2"), Role(states.COVER, rated=False, since=1))
def cover_of_bar(a: Length, bar: Length) -> Expr:
    return a - bar / 2 >= bar


@slab.step("Ø_max", "mm", GEOMETRY, fixed=True)
def thickest_bar(bar_I: Length, bar_II: Length) -> Expr:
    return largest(bar_I, bar_II)


def check_cover(sheet: Sheet, sets: Sequence[Bars]) -> None:
    """Check the cover of the thicker bottom bar, and of the thicker top one if there are any."""
    if not sets and "bar" not in sheet:
        return
    sheet.section(slab.say("section.cover"))
    rule = replace(cover, citation=PRACTICE) if sheet["cover"].origin == "given" else cover
    bottom = [each.bar for each in sets if each.mark in ("I", "II")] or [sheet.get("bar") or sets[0].bar]
    first, second = bottom[0], bottom[-1]
    thickest = first if first is second else sheet.run(thickest_bar, bar_I=first, bar_II=second)
    sheet.check(rule, bar=thickest)
    hold_cover_to_bar(sheet, cover_of_bar, sheet["a"], thickest)
    for each in sets:
        if each.mark not in ("I", "II"):
            sheet.check(each.marked(rule), bar=each.bar)


def hold_cover_to_bar(sheet: Sheet, rule: Step, a: Value, bar: Value) -> None:
    """Check that the cover is no thinner than the bar, where the least cover would allow that."""
    if sheet.branch("cover < bar", source=cover_of_bar.citation, bar=bar):
        sheet.check(rule, a=a, bar=bar)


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


def reinforce(sheet: Sheet, moment: Value, width: Value, mark: str) -> Bars | None:
    """Check the bars across a width, given or chosen, for the moment at one face of the column.

    Return nothing if they cannot be laid, which fails a check.
    """
    sheet.require("2*a < width", slab.say("cover_too_wide", width=width), sheet["a"], width=width)
    marked, h, h_0 = partial(variant, mark=mark), sheet["h"], sheet["h_0"]
    area = sections.area_for(sheet, moment, width, h_0, marked)
    raised = light_steel.raised_in_slab(sheet, area, moment, width, h, h_0, marked)
    required = sheet.run(marked(sections.A_required), A_s=raised, width=width)
    if given := bars.typed(sheet, mark):
        bar, count, spacing = given
    else:
        bar = sections.bar_for(sheet, required, sheet.hidden().run(marked(most_bars), width=width), mark)
        count = spacing = None
    inner = built.inner_layer(sheet, mark)
    at_depth = sections.exact_area(inner.hidden(), moment, width, marked) if inner else None
    if at_depth and sheet.branch("A > B", slab.say("inner_governs"), source=STATICS, A=at_depth, B=required):
        area = required = at_depth

    is_spread_by_user = count and spacing
    if count and spacing:
        fits = slab.say("bars_do_not_fit", width=width)
        sheet.require("(n - 1)*s <= width - 2*cover", fits, count, n=count, s=spacing, width=width)
    elif spacing:
        count = sheet.run(marked(count_at_spacing), width=width, spacing=spacing)
    elif not _has_room(sheet, marked, required, bar, width, count):
        return None
    count = count or sheet.run(marked(bar_count), A_required=required, bar=bar, width=width)
    spacing = spacing or sheet.run(marked(bar_spacing), width=width, count=count)
    said = slab.say("given" if given else "chosen", bars=sections.bars_text(count, bar), spacing=spacing)
    sheet.text(said, is_result=True)

    provided = sections.check_bars(sheet, raised, count, bar, width, mark, is_given=bool(given))
    sheet.check(marked(bar_gap), spacing=spacing, bar=bar)
    if given:
        sheet.check(marked(widest_spacing), spacing=spacing)
    if is_spread_by_user:
        sheet.check(marked(bars_spread), width=width, count=count, spacing=spacing)
    return Bars(mark, marked, moment, area, provided, bar, width, h, h_0, inner, at_depth, bool(given))


def _has_room(
    sheet: Sheet, marked: sections.Marker, required: Value, bar: Value, width: Value, count: Value | None
) -> bool:
    """Return whether the bars, needed or counted, can lie side by side. If not, fail the check of their area."""
    most = sheet.hidden().run(marked(touching_bars), width=width, bar=bar)
    if count:
        if not (fits := sheet.branch(bars_fit, count=count, touching_bars=most)):
            sheet.show(most)
            sheet.check(marked(bars_fit), count=count, touching_bars=most)
        return fits
    if sheet.branch("4*A <= n*pi*bar^2", (), slab.say("no_room"), source=GEOMETRY, A=required, n=most, bar=bar):
        return True
    sheet.show(most)
    provided = sheet.run(marked(sections.A_provided), count=most, bar=bar)
    sheet.check(marked(sections.steel), A_s=required, A_provided=provided)
    return False


def check_as_built(sheet: Sheet, sets: Sequence[Bars], punch: Checker, cut: Checker) -> None:
    """Check again at the bars' real depths: `punch` at the mean of the bottom mats, and `cut` along the inner one."""
    inner = {each.mark: (each, each.inner) for each in sets if each.inner}
    if not inner:
        return
    sheet.section(built.placing.say("section"), is_aside=True)
    sheet.text(built.placing.say("intro"))
    for own, view in inner.values():
        _check_inner_steel(view, own)
    if "II" in inner and "R_bt" in sheet:
        sheet.section(built.placing.say("punching"), level=2, is_aside=True)
        punch(built.mean_view(sheet))
        sheet.section(built.placing.say("shear"), level=2, is_aside=True)
        cut(inner["II"][1])


def _check_inner_steel(view: Sheet, own: Bars) -> None:
    assert own.inner_area
    view.show(built.read(view, own.mark).level)
    view.show(view["h_0"])
    if ratio := view.get(own.marked(sections.alpha_m).name):
        view.show(ratio)
        view.check(own.marked(sections.depth), alpha_m=ratio)
    view.show(own.inner_area)
    view.check(own.marked(sections.steel_rule(own.is_given)), A_s=own.inner_area, A_provided=own.provided)


def detail(
    sheet: Sheet, sets: Sequence[Bars], straight: Callable[[Bars], Value], spread: Callable[[], object] | None = None
) -> None:
    """Check anchorage and cracks; `straight` works a set's length.

    Under a single column, `spread` works `A_b_max`, and its starters and local compression are checked too.
    """
    if not sections.has_classes(sheet):
        return
    if not built.exists(sheet, "I", "II"):
        sheet.leave(slab.say("not_laid"), states.ANCHORAGE, states.CRACKS)
        return
    is_asked = any(each.origin == "given" for each in filter(None, map(sheet.get, _OF_DETAILING)))
    sheet.section(slab.say("section.detailing"), is_aside=not (is_asked or sheet.choice("watertight") == "yes"))
    sheet.section(anchorage.anchoring.say("section"), level=2)
    for each in sets:
        anchorage.check(sheet, each, straight(each), each.h_0)
    if spread:
        anchorage.check_starters(sheet, [sheet], built.read(sheet, "II"))
        sheet.section(local_compression.local.say("section"), level=2, is_aside=True)
        spread()
        local_compression.check(sheet, ties.column_force(sheet), [sheet["M_x"], sheet["M_y"]])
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
