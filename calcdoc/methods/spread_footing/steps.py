"""The pressures under a rectangular footing. x runs along l."""

from sympy import Abs

from calcdoc.engine.kinds import Expr, Force, Length, Moment, Pressure, Ratio
from calcdoc.engine.sources import GEOMETRY, STATICS
from calcdoc.engine.topic import Topic
from calcdoc.formula.from_sympy import largest

footing = Topic("footing")


@footing.step("M_y,đ", "kNm", STATICS)
def M_y_base(M_y: Moment, H_x: Force, h: Length) -> Expr:
    return M_y + H_x * h


@footing.step("M_x,đ", "kNm", STATICS)
def M_x_base(M_x: Moment, H_y: Force, h: Length) -> Expr:
    return M_x + H_y * h


@footing.step("e_l", "m", STATICS)
def e_l(M: Moment, N: Force) -> Expr:
    return M / N


@footing.step("e_b", "m", STATICS)
def e_b(M: Moment, N: Force) -> Expr:
    return M / N


@footing.step("N^tc", "kN", STATICS)
def N_tc(N: Force, n: Ratio) -> Expr:
    return N / n


def share(e: Expr, side: Expr) -> Expr:
    """What an eccentricity adds to the pressure at the edge, as a part of the mean."""
    return 6 * Abs(e) / side


@footing.step("p_tb", "kPa", STATICS)
def p_mean(N_tc: Force, b: Length, l: Length, q_0: Pressure) -> Expr:
    return N_tc / (b * l) + q_0


@footing.step("p_max", "kPa", STATICS)
def p_max(N_tc: Force, b: Length, l: Length, e_l: Length, e_b: Length, q_0: Pressure) -> Expr:
    return N_tc / (b * l) * (1 + share(e_l, l) + share(e_b, b)) + q_0


@footing.step("p_min", "kPa", STATICS)
def p_min(N_tc: Force, b: Length, l: Length, e_l: Length, e_b: Length, q_0: Pressure) -> Expr:
    return N_tc / (b * l) * (1 - share(e_l, l) - share(e_b, b)) + q_0


@footing.step("p_mép", "kPa", STATICS)
def p_edge(N_tc: Force, b: Length, l: Length, e_l: Length, e_b: Length, q_0: Pressure) -> Expr:
    return N_tc / (b * l) * (1 + largest(share(e_l, l), share(e_b, b))) + q_0


@footing.step("P", "kN", STATICS)
def N_base(p_mean: Pressure, b: Length, l: Length) -> Expr:
    return p_mean * b * l


@footing.rule(STATICS)
def uplift(N: Force) -> Expr:
    return N > 0


@footing.step("V", "m3", GEOMETRY)
def volume(b: Length, l: Length, h: Length) -> Expr:
    return b * l * h


@footing.step("A_đ", "m2", GEOMETRY)
def plan_area(b: Length, l: Length) -> Expr:
    return b * l
