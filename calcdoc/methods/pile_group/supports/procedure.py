"""A cap under several supports, in the order of its note. All its rules beyond statics are calcdoc's own."""

from collections.abc import Callable, Sequence
from functools import partial

from calcdoc.engine import GEOMETRY, PRACTICE, Role, Sheet, variant
from calcdoc.engine.kinds import Expr, Force, Length, LineLoad, Moment, Pressure, Stiffness
from calcdoc.formula.functions import Abs, largest, least, sqrt
from calcdoc.mechanics import parts, states
from calcdoc.mechanics.concrete import anchorage, built, sections, slab
from calcdoc.mechanics.concrete.bars import Bars
from calcdoc.mechanics.concrete.cap import cage, head, punching
from calcdoc.mechanics.concrete.cap.faces import column_size
from calcdoc.mechanics.concrete.cap.fields import MARKS
from calcdoc.mechanics.piles import flex
from calcdoc.mechanics.plan import Spot
from calcdoc.mechanics.standards import DERIVED

from . import corner_piles, figures, moments, reading, shear, spans, supports
from . import punching as contours
from .model import OTHER, Cap

Stage = Callable[[], None]
_OF_BARS = (states.BENDING, states.COMPRESSED_ZONE, states.COVER, states.ANCHORAGE, states.CRACKS)
_LEFT = tuple(map(supports.limit_state, ("plate", "walls", "plan_torsion")))


@supports.step("f", "kN.m2", DERIVED)
def bent(M_sag: Moment, M_hog: Moment, L: Length, h: Length, B: Length) -> Expr:
    return largest(M_sag / 2, M_hog) * (L**2 + 6 * h**2) / B


@supports.step("ΔN_u", "kN", DERIVED, name=flex.SHIFT.name)
def N_flex(
    k_z: LineLoad,
    bent_I: Stiffness,
    bent_II: Stiffness,
    m_xy: Force,
    cap_l: Length,
    cap_b: Length,
    E_b: Pressure,
    h: Length,
) -> Expr:
    return k_z * (bent_I + bent_II + 2 * m_xy * cap_l * cap_b) / (E_b * h**3)


@supports.step("|N|_max", "kN", PRACTICE)
def N_greatest(N_pile: Force) -> Expr:
    return largest(Abs(N_pile))


@supports.rule(PRACTICE, Role(None, since=1))
def rigid(N_flex: Force, N_greatest: Force) -> Expr:
    return N_flex <= 0.25 * N_greatest


@supports.step("d_v,#", "m", GEOMETRY, fixed=True)
def to_a_support(x: Length, y: Length, x_c: Length, y_c: Length, l_c: Length, b_c: Length) -> Expr:
    return least(sqrt(largest(Abs(x - x_c) - l_c / 2, 0) ** 2 + largest(Abs(y - y_c) - b_c / 2, 0) ** 2))


@supports.step("d_v,max", "m", GEOMETRY, name="reach", fixed=True)
def farthest(to_a_support: Length) -> Expr:
    return largest(to_a_support)


@supports.rule(PRACTICE, Role(None, rated=False, since=1))
def reach(reach: Length, h: Length) -> Expr:
    return reach <= 2 * h


@supports.step("t_v", "m", GEOMETRY, fixed=True)
def thickest(l_c: Length, b_c: Length) -> Expr:
    return largest(least(l_c, b_c))


@supports.step("M", "kNm", PRACTICE)
def M(M_sag: Moment, m_xy: Force, B: Length) -> Expr:
    return 1.25 * M_sag + m_xy * B


@supports.step("M", "kNm", PRACTICE, name="M")
def M_top(M_hog: Moment, M_span: Moment, B: Length, S_min: Length, m_xy: Force) -> Expr:
    return largest(1.25 * M_hog, M_span * B / S_min) + m_xy * B


def stages(sheet: Sheet, piles: Sequence[Spot], corners: Sequence[Spot]) -> tuple[Stage, Stage]:
    """Take the loads. Return what follows the piles' forces, and the design of the concrete."""
    cap = reading.read(sheet, piles, corners)
    sheet.declare(*_LEFT)
    sheet.section(supports.say("section.loads"))
    reading.take_loads(cap)
    sheet.figure(supports.say("figure.plan"), partial(figures.plan, cap))
    return partial(_bend, cap), partial(_design, cap)


def _bend(cap: Cap) -> None:
    """Work the cap's moments under the piles' forces, and check that it may be taken as rigid."""
    sheet = cap.sheet
    sheet.section(supports.say("section.moments"))
    sheet.text(supports.say("moments"))
    for axis in "xy":
        sheet.section(supports.say("section.along", axis=axis), level=2)
        extremes = moments.work(cap, axis)
        sheet.figure(
            supports.say("figure.moments", axis=axis), figures.moments(axis, moments.diagram(cap, axis), extremes)
        )
    sheet.section(supports.say("section.twist"), level=2)
    moments.work_twist(cap)

    sheet.section(supports.say("section.rigid"))
    sheet.text(supports.say("rigid"), is_result=True)
    for axis, mark in MARKS.items():
        own = {name: sheet[f"{name}_{mark}"] for name in ("M_sag", "M_hog")}
        sheet.run(variant(bent, mark=mark), L=cap.length(axis), B=cap.length(OTHER[axis]), **own)
    sections.strength(sheet, "E_b")
    sheet.run(N_flex)
    sheet.run(N_greatest, N_pile=cap.forces)
    x, y, l_c, b_c = ([each.row[name] for each in cap.supports] for name in ("x", "y", "l_c", "b_c"))
    distances = [pile.row.run(to_a_support, x=pile.x, y=pile.y, x_c=x, y_c=y, l_c=l_c, b_c=b_c) for pile in cap.piles]
    sheet.check(rigid)
    sheet.show(max(distances, key=lambda each: each.si))
    sheet.run(farthest, to_a_support=distances)
    sheet.check(reach)
    sheet.check(column_size, side=sheet.run(thickest, l_c=l_c, b_c=b_c))


def _design(cap: Cap) -> None:
    sheet = cap.sheet
    if not sheet.has_part(parts.CONCRETE):
        return
    sheet.section(supports.say("section.cap"))
    sheet.text(supports.say("design"))
    sheet.run(sections.h_0)
    has_steel = slab.has_steel(sheet)
    slab.has_concrete(sheet)
    sets = [bars for is_top in (False, True) for axis in "xy" for bars in _mat(cap, axis, is_top, has_steel)]
    sheet.excuse(cage.cage.say("in_bending"), states.TOP_STEEL)
    if flex.is_pulled(sheet):
        sheet.not_checked(cage.cage.say("pull_out"), cage.cage.say("pull_out_reason"), "pull_out")
    if not sheet.context.setting.skips_bars:
        slab.check_cover(sheet, sets)
        head.check_depth(sheet)
    corners = [pile for pile, _, _ in corner_piles(sheet, cap.piles)]

    def punch(view: Sheet) -> None:
        contours.by_supports(cap, view)
        punching.by_corner_piles(view, corners)
        contours.by_other_piles(cap, view, corners)

    def cut(view: Sheet, axes: str) -> None:
        shear.check(cap, view, axes)
        spans.check_shear(cap, view, axes)

    punch(sheet)
    cut(sheet, "xy")
    if sheet.context.setting.skips_bars:
        sheet.excuse(supports.say("in_other_rows"), *_OF_BARS)
        if inner := built.inner_layer(sheet, "II"):
            punch(built.mean_view(sheet))
            cut(inner, "y")
        return
    slab.check_as_built(sheet, sets, punch, lambda inner: cut(inner, "y"))
    slab.detail(sheet, sets, lambda _: sheet.get("past_the_piles") or sheet.run(anchorage.past_the_piles))
    cage.detail(sheet)


def _mat(cap: Cap, axis: str, is_top: bool, has_steel: bool) -> Sequence[Bars]:
    sheet, mark, width = cap.sheet, MARKS[axis], cap.length(OTHER[axis])
    sheet.section(supports.say("section.top" if is_top else "section.bottom", axis=axis))
    if is_top:
        sheet.text(supports.say("strips"))
        moments = {"M_hog": sheet[f"M_hog_{mark}"], "M_span": spans.bend(cap, axis)}
        moment = sheet.run(variant(M_top, mark=(mark := f"top_{mark}")), B=width, **moments)
    else:
        moment = sheet.run(variant(M, mark=mark), M_sag=sheet[f"M_sag_{mark}"], B=width)
    if has_steel and sheet.context.setting.skips_bars:
        sheet.run(variant(sections.A_s, mark=mark), M=moment)
        return []
    bars = slab.reinforce(sheet, moment, width, mark) if has_steel else None
    return [bars] if bars else []
