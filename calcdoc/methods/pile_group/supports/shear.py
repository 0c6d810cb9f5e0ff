"""One-way shear across the whole width, on the worst inclined section that rises from a line of piles."""

from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from calcdoc.engine import DEFINITION, GEOMETRY, STATICS, Sheet
from calcdoc.engine.kinds import Expr, Force, Length, Moment, Ratio
from calcdoc.engine.search import Sought, search
from calcdoc.formula.arrays import Array
from calcdoc.formula.functions import Abs, largest, least
from calcdoc.mechanics.concrete import slab
from calcdoc.mechanics.concrete.cap import shear
from calcdoc.mechanics.concrete.cap.fields import MARKS
from calcdoc.trace.record import Value

from . import NEAR, supports
from .model import OTHER, Cap, Plan, at, of_piles, of_supports, on_arrays, pick


@supports.step("r_~v,#", "", GEOMETRY)
def share_behind(way: Ratio, centre: Length, side: Length, top: Length) -> Expr:
    return least(largest((way * (centre - top) + side / 2) / side, 0), 1)


@supports.step("V_#", "kN", STATICS)
def load_behind(N: Force, M: Moment, way: Ratio, side: Length, share: Ratio) -> Expr:
    return N * share + 6 * way * M * share * (1 - share) / side


@supports.step("Q", "kN", DEFINITION)
def Q(of_piles: Force, of_supports: Force) -> Expr:
    return largest(of_piles - of_supports, 0)


@supports.step("C_0,~Q", "m", GEOMETRY)
def span_between(line: Length, top: Length, size: Length) -> Expr:
    return Abs(line - top) - size / 2


def strength_of(plan: Plan, h_0: float, line: Array, top: Array) -> Array:
    """Return the resistance of each section, but for a factor that they all share."""
    length = on_arrays(slab.C, span=on_arrays(span_between, line=line, top=top, size=plan.size), h_0=h_0)
    return on_arrays(slab.Q_b, k_shear=1.0, R_bt=1.0, width=1.0, h_0=h_0, C=length)


@lru_cache(maxsize=32)
def _sections(plan: Plan, axis: str, h_0: float) -> tuple[Array, Array]:
    """Return every section, and the shear over its strength that each of the cap's loads gives it, for a unit.

    A section is its line of piles, its top end, the way (±1) to the piles that it takes, and a flag for each pile.
    """
    places, edges = plan.pile_places(axis), np.unique(plan.edges(axis).round(9))
    beyond_faces = plan.size / 2 + h_0 * np.arange(1, 4)
    sections = [
        (line, top, way)
        for line in np.unique(places.round(9))
        for way in (1, -1)
        for top in (*edges[way * (line - edges) >= 0], *(line - way * beyond_faces))
    ]
    line, top, way = np.array(sections).T[..., None]
    counts, side = way * (places - line) >= -NEAR, plan.sides(axis)
    shares = on_arrays(share_behind, way=way, centre=plan.centres(axis), side=side, top=top)
    of_force, of_moment = (on_arrays(load_behind, N=N, M=1 - N, way=way, side=side, share=shares) for N in (1.0, 0.0))
    by_axis = (-of_moment * (each == axis) for each in "xy")
    influence = np.hstack([counts, -of_force, *by_axis]) / strength_of(plan, h_0, line, top)
    return np.hstack([line, top, way, counts]), influence


def check(cap: Cap, view: Sheet, axes: str) -> None:
    view.section(supports.say("section.shear"))
    view.text(supports.say("shear"))
    view.check(shear.shear, shear_ratio=[_cut(cap, view, axis) for axis in axes])


def _cut(cap: Cap, view: Sheet, axis: str) -> Value:
    mark = MARKS[axis]
    row = view.row(f"cut_{mark}", True, "")
    sought = [
        Sought(row, "line", f"{axis}_P", supports.say("cut.line"), "m"),
        Sought(row, "top", f"{axis}_V", supports.say("cut.top"), "m"),
        Sought(row, "way", f"s_{mark}", supports.say("cut.way")),
        *cap.flags(row),
    ]
    line, top, way, *flags = search(view, partial(pick, *_sections(cap.plan, axis, view["h_0"].si)), cap.loads, sought)
    words = {"line": line.equation, "top": top.equation, "way": way.equation}
    row.text(supports.say("cut.sheared", axis=axis, piles=cap.listed(flags), **words), is_result=True)
    pushing = row.run(at(of_piles, mark), counts=flags, N_pile=cap.forces)
    lines, nearest = [], (abs(cap.plan.centres(axis) - top.si) / cap.plan.sides(axis)).argmin()
    for support, own in zip(cap.supports, cap.rows_of(row, int(nearest)), strict=True):
        sizes = {"way": way, "side": support.side(axis)}
        part = own.run(share_behind, centre=support.row[axis], top=top, **sizes)
        lines.append([part, own.run(load_behind, N=support.row["N"], M=support.moment(axis), share=part, **sizes)])
    cap.tabulate(row, supports.say("shear_caption", cut=top.equation), lines)
    pressing = row.run(at(of_supports, mark), part=[each[-1] for each in lines])
    force = row.run(at(Q, mark), of_piles=pushing, of_supports=pressing)
    view.tie(line, force)
    length = row.run(at(slab.C, mark), span=row.run(at(span_between, mark), line=line, top=top))
    resistance = row.run(at(slab.Q_b, mark), R_bt=slab.tensile(view), width=cap.length(OTHER[axis]), C=length)
    return row.run(at(replace(shear.shear_ratio, spelling="k_Q"), mark), Q=force, Q_b=resistance)
