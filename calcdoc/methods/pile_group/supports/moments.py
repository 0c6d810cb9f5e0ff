"""The moments across the whole width of the cap, positive with its bottom in tension, and its twist."""

from functools import partial

import numpy as np

from calcdoc.engine import DEFINITION, GEOMETRY, STATICS, Step, variant
from calcdoc.engine.kinds import Expr, Force, Length, Moment, Ratio, Stiffness
from calcdoc.engine.search import Sought, search
from calcdoc.formula.arrays import Array
from calcdoc.formula.functions import Abs, largest, least, total
from calcdoc.mechanics.concrete.cap.fields import MARKS
from calcdoc.mechanics.standards import DERIVED
from calcdoc.trace.figures import Point
from calcdoc.trace.record import Value

from . import supports
from .model import Cap, Plan, at, on_arrays, worst

_DRAWN = 120  # points of a diagram


@supports.step("r_~v,#", "", GEOMETRY)
def share(centre: Length, side: Length, cut: Length) -> Expr:
    return least(largest((centre + side / 2 - cut) / side, 0), 1)


@supports.step("V_#", "kN", STATICS)
def load_beyond(N: Force, M: Moment, side: Length, share: Ratio) -> Expr:
    return N * share + 6 * M * share * (1 - share) / side


@supports.step("ΔM_#", "kNm", STATICS)
def moment_beyond(N: Force, M: Moment, centre: Length, side: Length, cut: Length, share: Ratio) -> Expr:
    return N * (side * share**2 / 2 + largest(centre - side / 2 - cut, 0)) + M * share**2 * (3 - 2 * share)


@supports.step("M_P", "kNm", STATICS)
def M_of_piles(N_pile: Force, x: Length, cut: Length) -> Expr:
    return total(N_pile * largest(x - cut, 0))


@supports.step("M_V", "kNm", STATICS)
def M_of_supports(moment_beyond: Moment) -> Expr:
    return total(moment_beyond)


@supports.step("M^+", "kNm", DEFINITION)
def M_sag(M_of_piles: Moment, M_of_supports: Moment) -> Expr:
    return largest(M_of_piles - M_of_supports, 0)


@supports.step("M^−", "kNm", DEFINITION)
def M_hog(M_of_piles: Moment, M_of_supports: Moment) -> Expr:
    return largest(M_of_supports - M_of_piles, 0)


@supports.step("T_V", "kN.m2", STATICS)
def twist_of_supports(N: Force, x: Length, y: Length, M_y: Moment, M_x: Moment) -> Expr:
    return total(N * x * y + M_y * y + M_x * x)


@supports.step("T_P", "kN.m2", STATICS)
def twist_of_piles(N_pile: Force, x: Length, y: Length) -> Expr:
    return total(N_pile * x * y)


@supports.step("m_xy", "kN.m/m", DERIVED)
def m_xy(twist_of_supports: Stiffness, twist_of_piles: Stiffness, cap_l: Length, cap_b: Length) -> Expr:
    return Abs(twist_of_supports - twist_of_piles) / (cap_l * cap_b)


def _of_supports(step: Step, plan: Plan, axis: str, loads: Array, cuts: Array) -> Array:
    """Return the supports' force or moment beyond the cuts, which have a column for each row of loads."""
    _, forces, moments = plan.split(loads)
    sizes = {"centre": plan.centres(axis)[:, None, None], "side": plan.sides(axis)[:, None, None], "cut": cuts}
    acting = {"N": forces[:, None], "M": moments[axis][:, None], "share": on_arrays(share, **sizes)}
    return np.asarray(on_arrays(step, **sizes, **acting).sum(axis=0))


def _moments(plan: Plan, axis: str, loads: Array, cuts: Array) -> Array:
    forces, places = plan.split(loads)[0][:, None], plan.pile_places(axis)[:, None, None]
    of_piles = on_arrays(M_of_piles, N_pile=[forces], x=[places], cut=cuts).sum(axis=0)
    return np.asarray(of_piles - _of_supports(moment_beyond, plan, axis, loads, cuts))


def _stations(plan: Plan, axis: str) -> Array:
    return np.unique(np.concatenate([plan.pile_places(axis), plan.edges(axis)]).round(9))


def _zeros_of_shear(plan: Plan, axis: str, loads: Array) -> Array:
    """Return two places between each pair of stations. The shear is a parabola there, and its zeros are among them."""
    stations = _stations(plan, axis)[:, None]
    middle, half = (stations[1:] + stations[:-1]) / 2, (stations[1:] - stations[:-1]) / 2
    of_piles = (plan.pile_places(axis) > middle) @ plan.split(loads)[0]
    cuts = np.concatenate([middle - half, middle, middle + half])
    low, c, high = of_piles - np.array(np.split(_of_supports(load_beyond, plan, axis, loads, cuts), 3))
    a, b = (low + high) / 2 - c, (high - low) / 2
    with np.errstate(all="ignore"):
        q = -(b + np.copysign(np.sqrt(b**2 - 4 * a * c), b)) / 2
        roots = np.nan_to_num(np.array([c / q, q / a]), nan=1).clip(-1, 1)
    return np.concatenate(middle + half * roots)


def _extremes(plan: Plan, axis: str, loads: Array) -> Array:
    """Return where the moment is greatest and least. Of equal places the last is taken, which has the fewest terms."""
    stations = np.repeat(_stations(plan, axis)[::-1, None], loads.shape[1], axis=1)
    cuts = np.concatenate([stations, _zeros_of_shear(plan, axis, loads)])
    moments = _moments(plan, axis, loads, cuts)
    return np.take_along_axis(cuts, np.array([worst(moments), worst(-moments)]), axis=0)


def _at(cap: Cap, axis: str, cuts: Array) -> Array:
    return _moments(cap.plan, axis, np.array([[each.si] for each in cap.loads]), cuts[:, None])[:, 0].round(2)


def diagram(cap: Cap, axis: str) -> list[Point]:
    evenly = np.linspace(*cap.plan.outline.ends(axis), _DRAWN)
    cuts = np.unique(np.concatenate([evenly, _stations(cap.plan, axis)]))
    return list(zip(cuts.tolist(), _at(cap, axis, cuts).tolist(), strict=True))


def work(cap: Cap, axis: str) -> list[tuple[Value, Value]]:
    """Work the greatest sagging and hogging moments along an axis. Return each with its place."""
    sheet, mark = cap.sheet, MARKS[axis]
    sought = [
        Sought(sheet.row(f"{kind}_{mark}", True, ""), "cut", f"{axis}_m^{sign}", supports.say(f"cut.{kind}"), "m")
        for kind, sign in (("sag", "+"), ("hog", "−"))
    ]
    found = []
    cuts = search(sheet, partial(_extremes, cap.plan, axis), cap.loads, sought)
    for step, sign, (row, *_), cut in zip((M_sag, M_hog), (1, -1), sought, cuts, strict=True):
        if sign * _at(cap, axis, np.array([cut.si]))[0] <= 0:  # there is no such moment to show the working of
            row = row.hidden()
        row.show(cut)
        subscript = mark + step.spelling[-1]
        of_piles = row.run(at(M_of_piles, subscript), N_pile=cap.forces, x=cap.places(axis), cut=cut)
        lines = []
        cut_through = (abs(cap.plan.centres(axis) - cut.si) / cap.plan.sides(axis)).argmin()
        for support, own in zip(cap.supports, cap.rows_of(row, int(cut_through)), strict=True):
            sizes = {"centre": support.row[axis], "side": support.side(axis), "cut": cut}
            part = own.run(share, **sizes)
            lines.append(
                [part, own.run(moment_beyond, N=support.row["N"], M=support.moment(axis), share=part, **sizes)]
            )
        cap.tabulate(row, supports.say("moment_caption", cut=cut.equation), lines)
        beyond = row.run(at(M_of_supports, subscript), moment_beyond=[line[-1] for line in lines])
        moment = sheet.run(variant(step, mark=mark), M_of_piles=of_piles, M_of_supports=beyond)
        found.append((moment, sheet.tie(cut, of_piles)))
    return found


def work_twist(cap: Cap) -> None:
    sheet, own = cap.sheet, {name: [each.row[name] for each in cap.supports] for name in ("N", "x", "y")}
    M_y, M_x = ([each.moment(axis) for each in cap.supports] for axis in "xy")
    sheet.run(twist_of_supports, M_y=M_y, M_x=M_x, **own)
    sheet.run(twist_of_piles, N_pile=cap.forces, x=cap.places("x"), y=cap.places("y"))
    sheet.run(m_xy)
