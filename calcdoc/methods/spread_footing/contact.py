"""The pressures under a rigid base of which a part lifts, on ground that takes no tension.

Eccentricities and lengths are shares of the base's sides; side 1 is that along which the load is more eccentric.
"""

from dataclasses import replace

from calcdoc.engine import GEOMETRY, PRACTICE, STATICS, Role, Sheet, Topic
from calcdoc.engine.fields import Range
from calcdoc.engine.kinds import Expr, Force, Length, Moment, Pressure, Ratio
from calcdoc.engine.lookup import named
from calcdoc.formula.functions import Abs, least, sqrt
from calcdoc.mechanics import states
from calcdoc.trace.figures import AnyMark, Dimension, Drawing, Label, Point, Shape, rectangle
from calcdoc.trace.record import Value

from .steps import N_base

lifting = Topic("contact")
LEAST = lifting.number("contact_min", "k_tx,min", "", optional=True, valid=Range(0.75, 1))


@lifting.step("epsilon", "", STATICS)
def eccentricity(M: Moment, n: Ratio, N_base: Force, side: Length) -> Expr:
    return least(Abs(M) / (n * N_base * side), 0.499)


@lifting.step("p_max", "kPa", STATICS, name="p_max")
def one_way(p_mean: Pressure, e: Ratio) -> Expr:
    return 2 * p_mean / (3 * (0.5 - e))


@lifting.step("p_mép", "kPa", STATICS, name="p_edge")
def linear(p_mean: Pressure, e: Ratio) -> Expr:
    return p_mean * (1 + 6 * e)


@lifting.step("lambda", "", STATICS)
def leg(e: Ratio) -> Expr:
    return 4 * (0.5 - e)


@lifting.step("p_max", "kPa", STATICS, name="p_max")
def on_a_triangle(p_mean: Pressure, leg_1: Ratio, leg_2: Ratio) -> Expr:
    return 6 * p_mean / (leg_1 * leg_2)


@lifting.step("k_tx", "", GEOMETRY, name="contact")
def of_a_triangle(leg_1: Ratio, leg_2: Ratio) -> Expr:
    return leg_1 * leg_2 / 2


@lifting.step("t", "", STATICS)
def taper(e: Ratio) -> Expr:
    return (sqrt(1 - 12 * e**2) - 2 * e) / (1 + 4 * e)


@lifting.step("lambda", "", STATICS)
def long_edge(e: Ratio, taper: Ratio) -> Expr:
    return 4 * (0.5 - e) * (1 + taper + taper**2) / ((1 + taper) * (1 + taper**2))


@lifting.step("p_max", "kPa", STATICS, name="p_max")
def on_a_trapezoid(p_mean: Pressure, long_edge: Ratio, taper: Ratio) -> Expr:
    return 6 * p_mean / (long_edge * (1 + taper + taper**2))


@lifting.step("k_tx", "", GEOMETRY, name="contact")
def of_a_trapezoid(long_edge: Ratio, taper: Ratio) -> Expr:
    return long_edge * (1 + taper) / 2


@lifting.step("u", "", STATICS)
def u_sum(e_1: Ratio, e_2: Ratio) -> Expr:
    return 6 * (e_1 + e_2)


@lifting.step("v", "", STATICS)
def v_difference(e_1: Ratio, e_2: Ratio) -> Expr:
    return 6 * (e_1 - e_2)


@lifting.step("w_max", "", STATICS, fixed=True)
def w_most(u_sum: Ratio) -> Expr:
    return least(sqrt(2 * (u_sum - 1)), 1)


def _g(w: Expr) -> Expr:
    return (1 - w / 6) * (1 + w**2 / 2) - w


@lifting.step("w", "", STATICS, fixed=True)
def w(w: Ratio, u_sum: Ratio, v_difference: Ratio) -> Expr:
    across = v_difference * _g(w) / (1 - w**2 / 2)
    return w * ((u_sum - w * (1 + u_sum / 6)) ** 2 - across**2) <= (u_sum - 1 - w**2 / 2) ** 2


@lifting.step("D", "", STATICS, fixed=True)
def D_lifted(w: Ratio, u_sum: Ratio) -> Expr:
    return w * _g(w) / (u_sum - 1 - w**2 / 2)


@lifting.step("p_max", "kPa", STATICS, name="p_max")
def on_a_pentagon(p_mean: Pressure, w: Ratio, D_lifted: Ratio) -> Expr:
    return p_mean * (2 + w * (1 - w / 3) / D_lifted)


@lifting.step("k_tx", "", GEOMETRY, name="contact")
def of_a_pentagon(w: Ratio) -> Expr:
    return 1 - w / 2


@lifting.rule(PRACTICE, Role(states.CONTACT, "service"), name="contact")
def enough_contact(contact: Ratio, contact_min: Ratio) -> Expr:
    return contact >= contact_min


def lifted_pressures(sheet: Sheet, M_y: Value, M_x: Value) -> None:
    """Work `p_max`, `p_edge` and `contact` for a base that presses on the ground as a whole."""
    sheet.text(lifting.say("intro"))
    sheet.run(N_base)
    along = {
        name: sheet.run(
            named(eccentricity, f"offset_{name}", f"epsilon_{name}", lifting.say("offset", side=sheet[name].symbol)),
            M=M,
            side=sheet[name],
        )
        for name, M in (("l", M_y), ("b", M_x))
    }
    is_along_l = sheet.branch("offset_l >= offset_b")
    e_1, e_2 = (along["l"], along["b"]) if is_along_l else (along["b"], along["l"])
    sheet.branch("e < 0.499", (), lifting.say("outside"), e=e_1)
    slopes = _two_ways(sheet, e_1, e_2)
    edge = replace(one_way, name="p_edge", spelling=linear.spelling, title=linear.title)
    sheet.run(edge if sheet.branch("6*e > 1", e=e_1) else linear, e=e_1)
    signs = [-1 if moment.si < 0 else 1 for moment in (M_y, M_x)]
    sheet.figure(lifting.say("figure"), _plan(sheet, slopes if is_along_l else slopes[::-1], signs))


def _two_ways(sheet: Sheet, e_1: Value, e_2: Value) -> tuple[float, float]:
    """Return, for the figure, the share of `p_max` that the pressure loses along each side."""
    if sheet.branch("e >= 0.25", lifting.say("triangle"), e=e_2):
        legs = [sheet.run(replace(leg, name=f"leg_{n}", spelling=f"lambda_{n}"), e=e) for n, e in ((1, e_1), (2, e_2))]
        sheet.run(on_a_triangle)
        sheet.run(of_a_triangle)
        return 1 / legs[0].si, 1 / legs[1].si
    narrowing, length = sheet.run(taper, e=e_2), sheet.run(long_edge, e=e_1)
    if sheet.branch("long_edge <= 1", lifting.say("trapezoid"), lifting.say("pentagon")):
        sheet.run(on_a_trapezoid)
        sheet.run(of_a_trapezoid)
        return 1 / length.si, 1 - narrowing.si
    sheet.run(u_sum, e_1=e_1, e_2=e_2)
    difference = sheet.run(v_difference, e_1=e_1, e_2=e_2).si
    area = sheet.solve(w, sheet.constant("w_least", "w_0", (), 0, ""), sheet.hidden().run(w_most)).si
    load = sheet.run(D_lifted).si
    sheet.run(on_a_pentagon)
    sheet.run(of_a_pentagon)
    mean, half = load + area - area**2 / 6, difference * load / (1 - area**2 / 2)
    return (mean + half) / (2 * mean - area), (mean - half) / (2 * mean - area)


def _plan(sheet: Sheet, slopes: tuple[float, ...], signs: list[int]) -> Drawing:
    x, y = sheet["l"].si / 2, sheet["b"].si / 2
    corners, bearing = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)], list[Point]()
    for start, end in zip(corners, [*corners[1:], corners[0]], strict=True):
        here, there = (1 - slopes[0] * u - slopes[1] * v for u, v in (start, end))
        bearing += [start] * (here >= 0)
        if here * there < 0:
            share = here / (here - there)
            bearing.append((start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])))
    points = tuple((signs[0] * x * (1 - 2 * u), signs[1] * y * (1 - 2 * v)) for u, v in bearing)
    marks: list[AnyMark] = [Shape(points, "diagram"), rectangle(-x, -y, x, y, "outline")]
    marks += [Dimension((x, -y), (-x, -y), sheet["l"].equation, 2), Dimension((-x, -y), (-x, y), sheet["b"].equation)]
    return Drawing((*marks, Label(points[0], sheet["p_max"].equation, "n" if signs[1] > 0 else "s")))
