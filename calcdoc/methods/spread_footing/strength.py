"""The footing's concrete: bending at the column's faces, punching and one-way shear, under the net pressure."""

from calcdoc.engine.kinds import Expr, Force, Length, Pressure
from calcdoc.engine.sheet import Sheet
from calcdoc.engine.sources import GEOMETRY, STATICS
from calcdoc.formula.from_sympy import largest
from calcdoc.methods.common import concrete, slab
from calcdoc.methods.common.concrete import marked

from .steps import footing, share

# At each face of the column: the side that bends, the column's side, the width, the eccentricity.
_SECTIONS = {"I": ("l", "l_c", "b", "e_l"), "II": ("b", "b_c", "l", "e_b")}


@footing.step("p_0", "kPa", STATICS)
def p_net(N: Force, b: Length, l: Length) -> Expr:
    return N / (b * l)


@footing.step("p_0,max", "kPa", STATICS)
def p_net_max(p_net: Pressure, b: Length, l: Length, e_l: Length, e_b: Length) -> Expr:
    return p_net * (1 + share(e_l, l) + share(e_b, b))


@footing.step("p_0,min", "kPa", STATICS)
def p_net_min(p_net: Pressure, b: Length, l: Length, e_l: Length, e_b: Length) -> Expr:
    return p_net * (1 - share(e_l, l) - share(e_b, b))


@footing.step("p_m", "kPa", STATICS)
def p_net_edge(p_net: Pressure, e: Length, side: Length) -> Expr:
    return p_net * (1 + share(e, side))


@footing.step("p_c", "kPa", STATICS)
def p_net_face(p_net: Pressure, e: Length, side: Length, column: Length) -> Expr:
    return p_net * (1 + share(e, side) * column / side)


@footing.step("M", "kNm", STATICS)
def M(p_edge: Pressure, p_face: Pressure, side: Length, column: Length, width: Length) -> Expr:
    return (2 * p_edge + p_face) * (side - column) ** 2 * width / 24


@footing.step("F", "kN", slab.PUNCHING)
def F_punch(N: Force, p_net: Pressure, b_c: Length, l_c: Length, h_0: Length) -> Expr:
    return N - p_net * (b_c + 2 * h_0) * (l_c + 2 * h_0)


@footing.step("C_0", "m", GEOMETRY)
def half_overhang(side: Length, column: Length) -> Expr:
    return (side - column) / 4


@footing.step("Q", "kN", STATICS)
def Q(p_edge: Pressure, width: Length, side: Length, column: Length, C: Length) -> Expr:
    return p_edge * width * largest((side - column) / 2 - C, 0)


@footing.step("Q_c", "kN", STATICS)
def Q_face(p_edge: Pressure, width: Length, side: Length, column: Length) -> Expr:
    return p_edge * width * (side - column) / 2


def design(sheet: Sheet) -> None:
    sheet.section(footing.say("section.net"))
    sheet.text(footing.say("net"))
    for step in (concrete.h_0, p_net, p_net_max, p_net_min):
        sheet.run(step)
    if sheet.branch("p_net_min < 0"):
        sheet.not_checked(footing.say("top_steel"), footing.say("top_steel_reason"))
    has_steel = concrete.strength(sheet, "R_s")
    for mark in _SECTIONS:
        sheet.section(footing.say(f"section.bending_{mark}"))
        side, column, width, e = (sheet[name] for name in _SECTIONS[mark])
        at_edge = sheet.run(marked(p_net_edge, mark), e=e, side=side)
        at_face = sheet.run(marked(p_net_face, mark), e=e, side=side, column=column)
        moment = sheet.run(marked(M, mark), p_edge=at_edge, p_face=at_face, side=side, column=column, width=width)
        if has_steel:
            slab.reinforce(sheet, moment, width, mark)
    if not has_steel:
        sheet.not_checked(slab.slab.say("steel"), concrete.concrete.say("no_steel"))
    if "R_bt" in sheet or sheet.choice("concrete"):
        _punching(sheet)
        _shear(sheet)
    else:
        sheet.not_checked(slab.slab.say("punching"), slab.slab.say("no_concrete"))


def _punching(sheet: Sheet) -> None:
    sheet.section(footing.say("section.punching"))
    concrete.strength(sheet, "R_bt")
    leaves = footing.say("pyramid_leaves")
    if sheet.branch("b_c + 2*h_0 <= b", (), leaves) and sheet.branch("l_c + 2*h_0 <= l", (), leaves):
        sheet.run(F_punch)
        slab.check_punching(sheet, sheet["M_x_base"], sheet["M_y_base"])


def _shear(sheet: Sheet) -> None:
    """Checked under any pyramid: a long footing can fail in shear while the pyramid just fits its width."""
    sheet.section(footing.say("section.shear"))
    sheet.text(footing.say("shear"))
    for mark in _SECTIONS:
        side, column, width, _ = (sheet[name] for name in _SECTIONS[mark])
        cantilever = {"p_edge": sheet[f"p_net_edge_{mark}"], "width": width, "side": side, "column": column}
        half = sheet.run(marked(half_overhang, mark), side=side, column=column)
        span = sheet.run(marked(slab.C, mark), span=half)
        force = sheet.run(marked(Q, mark), C=span, **cantilever)
        sheet.check(marked(slab.shear, mark), Q=force, Q_b=sheet.run(marked(slab.Q_b, mark), width=width, C=span))
        # Q_b has a ceiling, so on an overhang under 2.4·h₀ the steepest section is the most used.
        if sheet.branch("half < 1.2*h_0", footing.say("short_overhang"), half=half):
            force = sheet.run(marked(Q_face, mark), **cantilever)
            limit = sheet.run(marked(slab.Q_b_max, mark), width=width)
            sheet.check(marked(slab.face_shear, mark), Q_face=force, Q_b_max=limit)
