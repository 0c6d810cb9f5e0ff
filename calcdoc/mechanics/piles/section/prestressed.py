"""A spun pile's section under N, M and Q. It stays uncracked; `prepare`, `check` and `draw` are as for a solid one."""

from dataclasses import replace
from functools import partial

from calcdoc.engine import GEOMETRY, PRACTICE, STATICS, Role, Sheet
from calcdoc.engine.kinds import Area, Expr, Force, Length, Moment, Pressure, Ratio, SecondMoment, Volume
from calcdoc.formula.functions import Abs, largest, least, pi, sin, sqrt
from calcdoc.mechanics import states
from calcdoc.mechanics.piles import spun as pile
from calcdoc.mechanics.piles.spun import fully_prestressed, spun
from calcdoc.mechanics.sketches import ring_section
from calcdoc.mechanics.standards import DERIVED
from calcdoc.trace.figures import Axis, Chart, Curve, CurveStyle
from calcdoc.trace.record import Value
from calcdoc.wording import Symbol

from . import axial as solid
from .fields import AXIAL, BENDING, BUCKLING, SHEAR, pile_section

CRACKS = spun.limit_state("section_cracks")  # a cap has cracks of its own
STATES = (AXIAL, BUCKLING, CRACKS, BENDING, SHEAR, states.SPLICES, pile.CUT_HEAD, states.DRIVING)
_STEPS = 24


@spun.step("r_m", "m", GEOMETRY, fixed=True)
def r_m(size: Length, wall: Length) -> Expr:
    return (size - wall) / 2


@spun.step("C_r", "kN", DERIVED)
def C(sigma_cu: Pressure, A_0: Area) -> Expr:
    return sigma_cu * A_0 / 2


def _plastic(C: Expr, r_m: Expr, compression: Expr) -> Expr:
    return C * r_m * sin(pi * compression / C) / pi


@spun.step("M_u,0", "kNm", DERIVED)
def M_u_0(C: Force, r_m: Length, sigma_ce: Pressure, A_0: Area) -> Expr:
    return _plastic(C, r_m, 1.2 * sigma_ce * A_0)


@spun.step("k_u", "", PRACTICE)
def k_u(M_br: Moment, M_u_0: Moment) -> Expr:
    return least(1, M_br / (1.2 * M_u_0))


@spun.step("N_ce", "kN", DERIVED)
def N_prestress(sigma_ce: Pressure, A_0: Area) -> Expr:
    return sigma_ce * A_0


@spun.rule(PRACTICE, Role(AXIAL, since=1))
def axial(N: Force, R_long: Force) -> Expr:
    return N <= R_long


@spun.rule(PRACTICE, Role(AXIAL, since=1), name="axial")
def axial_tension(N: Force, N_prestress: Force) -> Expr:
    return Abs(N) <= N_prestress


@spun.step("M_cr,N", "kNm", DERIVED, valid=[fully_prestressed])
def M_crc(M_cr: Moment, N: Force, W: Volume, A_0: Area) -> Expr:
    return M_cr + N * W / A_0


@spun.rule(PRACTICE, Role(CRACKS, since=1))
def cracking(M_d: Moment, M_crc: Moment) -> Expr:
    return M_d <= M_crc


@spun.step("M_u", "kNm", DERIVED, valid=[fully_prestressed])
def M_u(k_u: Ratio, C: Force, r_m: Length, N: Force, sigma_ce: Pressure, A_0: Area) -> Expr:
    """A thin ring with a uniform stress over its compressed arc, which balances N and the yielded tendons."""
    return k_u * _plastic(C, r_m, N + 1.2 * sigma_ce * A_0)


@spun.rule(PRACTICE, Role(BENDING, since=1))
def bending(M_d: Moment, M_u: Moment) -> Expr:
    return M_d <= M_u


@spun.step("Q_u,~v", "kN", DERIVED, valid=[fully_prestressed])
def Q_u(
    wall: Length, inertia: SecondMoment, size: Length, bore: Length, R_bt: Pressure, sigma_ce: Pressure, N: Force,
    A_0: Area,
) -> Expr:  # fmt: skip
    """The shear at which the principal tension on the neutral axis is R_bt."""
    return 24 * wall * inertia / (size**3 - bore**3) * sqrt(R_bt * (R_bt + sigma_ce + least(N, 0) / A_0))


@spun.rule(PRACTICE, Role(SHEAR, since=1))
def shear(Q: Force, Q_u: Force) -> Expr:
    return Abs(Q) <= Q_u


@spun.step("T_spl", "kN", DERIVED)
def T_splice(M_d: Moment, r_m: Length, N: Force) -> Expr:
    """The tension that would stress the whole ring as much as its most pulled point is."""
    return largest(2 * M_d / r_m - N, 0)


@spun.rule(PRACTICE, Role(states.SPLICES, since=1))
def splice(T_splice: Force, N_splice: Force) -> Expr:
    return T_splice <= N_splice


def prepare(sheet: Sheet, with_shear: bool = True, level: int = 1) -> None:
    sheet.section(pile_section.say("section.geometry"), level)
    sheet.text(spun.say("of_section", pile=pile.designation(sheet)))
    ring = pile.area(sheet)
    pile.section_modulus(sheet)
    sheet.run(r_m)
    sheet.section(spun.say("section.resistances"), level)
    pile.in_compression(sheet)
    pile.cracking_moment(sheet)
    if with_shear:
        pile.tensile_strength(sheet)
    sheet.run(C, A_0=ring)
    if pile.breaking_moment(sheet):
        sheet.run(M_u_0, A_0=ring)
        sheet.run(k_u)
    else:
        sheet.show(sheet.constant(k_u.name, k_u.spelling, spun.say("no_M_br"), 1, ""))


def check(sheet: Sheet, N: Value, M: Value, Q: Value | None, level: int = 1) -> None:
    ring, cracks = pile.area(sheet), CRACKS if sheet.prefix else states.CRACKS
    _heading(sheet, "axial", level)
    rule = axial
    if sheet.branch("N < 0", pile_section.say("pulled"), source=STATICS, N=N):
        sheet.run(N_prestress, A_0=ring)
        rule = axial_tension
    sheet.excuse(spun.say("held_by_soil"), BUCKLING)
    if not solid.holds(sheet, rule, N):
        sheet.leave(pile_section.say("fails_axially"), cracks, BENDING, SHEAR, states.SPLICES)
        return
    solid.design_moment(sheet, N, M)
    _heading(sheet, "bending", level)
    sheet.run(M_crc, N=N, A_0=ring)
    sheet.check(replace(cracking, role=Role(cracks, since=1)))
    sheet.run(M_u, N=N, A_0=ring)
    sheet.check(bending)
    if Q:
        _heading(sheet, "shear", level)
        sheet.run(Q_u, inertia=pile.inertia(sheet), N=N, A_0=ring)
        sheet.check(shear, Q=Q)
    if level:
        sheet.section(spun.say("section.splice"), level)
    sheet.run(T_splice, N=N)
    if pile.N_SPLICE.name in sheet:
        sheet.check(splice)
    elif not sheet.key:
        sheet.leave(spun.say("no_splice"), states.SPLICES)


def _heading(sheet: Sheet, name: str, level: int) -> None:
    if level:
        sheet.section(pile_section.say(f"section.{name}"), level)


def draw(sheet: Sheet, N: Value, M: Value) -> None:
    if sheet.shown:
        sheet.figure(spun.say("figure", pile=pile.designation(sheet)), partial(ring_section, sheet))
        sheet.figure(pile_section.say("figure.curve"), partial(_chart, sheet, N, sheet.get("M_d") or M))


def _chart(sheet: Sheet, N: Value, M: Value) -> Chart:
    """Plot both moments over the range of N that `axial` allows, by the checks' own steps."""
    scratch, ring = sheet.scratch(sheet.values), pile.area(sheet)
    low, high = -scratch.row("end").run(N_prestress, A_0=ring).si, sheet["R_long"].si
    rows = [scratch.row(f"curve{step}") for step in range(_STEPS + 1)]
    forces = [row.constant("N", "N", (), low + (high - low) * at / _STEPS, "N") for at, row in enumerate(rows)]
    curves = []
    styles: tuple[CurveStyle, ...] = ("solid", "dashed")
    for step, style in zip((M_u, M_crc), styles, strict=True):
        points = [(row.run(step, A_0=ring).si, force.si) for row, force in zip(rows, forces, strict=True)]
        curves.append(Curve((Symbol(step.spelling),), ((0, low), *points, (0, high)), style))
    load = Curve(pile_section.say("load"), ((abs(M.si), N.si),), "crosses")
    return Chart(Axis((Symbol("M"),), "kNm"), Axis((Symbol("N"),), "kN"), (*curves, load))
