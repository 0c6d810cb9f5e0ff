"""Strips that span between supports, as the floor of a core does, and carry the piles that stand there."""

from dataclasses import replace
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from calcdoc.engine import DEFINITION, PRACTICE, STATICS, Role, Sheet, variant
from calcdoc.engine.kinds import Expr, Force, Length, Ratio
from calcdoc.engine.search import Sought, search
from calcdoc.formula.arrays import Array
from calcdoc.formula.functions import largest, least, total
from calcdoc.mechanics import states
from calcdoc.mechanics.concrete import slab
from calcdoc.mechanics.concrete.cap import shear
from calcdoc.mechanics.concrete.cap.fields import MARKS
from calcdoc.mechanics.polygons import Box
from calcdoc.trace.figures import Point
from calcdoc.trace.record import Value

from . import NEAR, supports
from .model import OTHER, Cap, Plan, at, on_arrays, pick
from .shear import span_between, strength_of


class Strips(NamedTuple):
    """A line for each pile that lies in a strip: its `place`, the strip's ends, and which piles are its `members`."""

    place: Array
    start: Array
    end: Array
    members: Array


@supports.step("M_d", "kNm", STATICS)
def M_span(counts: Ratio, N_pile: Force, x: Length, cut: Length, start: Length, end: Length) -> Expr:
    return total(counts * largest(N_pile, 0) * (least(x, cut) - start) * (end - largest(x, cut)) / (end - start))


@supports.step("R_d", "kN", STATICS)
def span_reaction(counts: Ratio, N_pile: Force, x: Length, near: Length, far: Length) -> Expr:
    return total(counts * largest(N_pile, 0) * (far - x) / (far - near))


@supports.step("P_d", "kN", STATICS)
def span_passed(counts: Ratio, N_pile: Force) -> Expr:
    return total(counts * largest(N_pile, 0))


@supports.step("Q_d", "kN", DEFINITION)
def span_Q(span_reaction: Force, span_passed: Force) -> Expr:
    return largest(span_reaction - span_passed, 0)


@supports.rule(PRACTICE, Role(states.SHEAR, since=1))
def span_shear(shear_ratio: Ratio) -> Expr:
    return largest(shear_ratio) <= 1


def _faces(plan: Plan, pile: Point, axis: str) -> tuple[float, float] | None:
    """Return the nearest faces of supports on either side of a pile, if it has both."""
    along, across = pile if axis == "x" else pile[::-1]
    met = [
        box.ends(axis)
        for box in plan.supports
        if box.ends(OTHER[axis])[0] - NEAR <= across <= box.ends(OTHER[axis])[1] + NEAR
    ]
    behind, ahead = [high for _, high in met if high < along], [low for low, _ in met if low > along]
    return (max(behind), min(ahead)) if behind and ahead else None


@lru_cache(maxsize=16)
def _strips(plan: Plan, axis: str) -> Strips | None:
    found = {}
    for index, pile in enumerate(plan.piles):
        if all(box.overlap(Box(*pile, 0, 0)) < -1e-9 for box in plan.supports):
            spans = {each: faces for each in "xy" if (faces := _faces(plan, pile, each))}
            if min(spans, key=lambda each: round(spans[each][1] - spans[each][0], 6), default="") == axis:
                found[index] = spans[axis]
    if not found:
        return None
    indices, (start, end) = list(found), np.array(list(found.values())).T
    across, members = plan.pile_places(OTHER[axis])[indices], np.zeros((len(found), len(plan.piles)))
    # Piles that stand nearly in line load one strip, although its width is the least spacing.
    in_line = abs(across - across[:, None]) < plan.size
    places = plan.pile_places(axis)[indices]
    members[:, indices] = in_line & (start[:, None] < places) & (places < end[:, None])
    return Strips(places[:, None], start[:, None], end[:, None], members)


def _sought(row: Sheet, axis: str, **subscripts: str) -> list[Sought]:
    return [
        Sought(row, name, f"{axis}_{subscript}", supports.say(f"strip.{name}"), "m")
        for name, subscript in subscripts.items()
    ]


def _pick(table: Array, influence: Array, forces: Array) -> Array:
    return pick(table, influence, np.maximum(forces, 0))


def bend(cap: Cap, axis: str) -> Value:
    """Work the greatest moment of any strip along an axis."""
    sheet, step = cap.sheet, variant(M_span, mark=MARKS[axis])
    if not (strips := _strips(cap.plan, axis)):
        sheet.show(none := sheet.constant(step.name, step.spelling, supports.say("no_strip", axis=axis), 0, "kNm"))
        return none
    place, start, end, members = strips
    unit = {"counts": [members], "N_pile": [1.0], "x": [cap.plan.pile_places(axis)]}
    influence = on_arrays(M_span, cut=place, start=start, end=end, **unit)
    row = sheet.row(f"span_{MARKS[axis]}", True, "")
    sought = [*_sought(row, axis, cut="d", start="d,A", end="d,B"), *cap.flags(row)]
    cut, low, high, *flags = search(sheet, partial(_pick, np.hstack(strips), influence), cap.forces, sought)
    ends = {"start": low.equation, "end": high.equation, "cut": cut.equation}
    row.text(supports.say("strip.bent", axis=axis, piles=cap.listed(flags), **ends), is_result=True)
    moment = sheet.run(step, counts=flags, N_pile=cap.forces, x=cap.places(axis), cut=cut, start=low, end=high)
    sheet.tie(cut, moment)
    return moment


def check_shear(cap: Cap, view: Sheet, axes: str) -> None:
    """Check the worst section, from a pile to an end of its strip, along each of those axes."""
    found = {axis: strips for axis in axes if (strips := _strips(cap.plan, axis))}
    if found:
        view.section(supports.say("section.span_shear"), level=2)
        view.check(span_shear, shear_ratio=[_cut(cap, view, axis, strips) for axis, strips in found.items()])


def _cut(cap: Cap, view: Sheet, axis: str, strips: Strips) -> Value:
    x, mark = cap.plan.pile_places(axis), f"d,{MARKS[axis]}"
    place, members = (np.concatenate([each, each]) for each in (strips.place, strips.members))
    near, far = np.concatenate([strips.start, strips.end]), np.concatenate([strips.end, strips.start])
    passed = members * (abs(x - near) < abs(place - near) - NEAR)
    shears = on_arrays(span_reaction, counts=[members], N_pile=[1.0], x=[x], near=near, far=far) - passed
    influence = shears / strength_of(cap.plan, view["h_0"].si, place, near)

    row = view.row(f"span_cut_{MARKS[axis]}", True, "")
    sought = [*_sought(row, axis, line="d,P", near="d,1", far="d,2"), *cap.flags(row), *cap.flags(row, "is_passed")]
    table = np.hstack([place, near, far, members, passed])
    line, first, last, *flags = search(view, partial(_pick, table, influence), cap.forces, sought)
    own, between = flags[: len(x)], flags[len(x) :]
    ends = {"line": line.equation, "near": first.equation, "far": last.equation}
    row.text(supports.say("strip.sheared", axis=axis, piles=cap.listed(own), **ends), is_result=True)
    force = row.run(
        at(span_Q, MARKS[axis]),
        span_reaction=row.run(
            at(span_reaction, MARKS[axis]), counts=own, N_pile=cap.forces, x=cap.places(axis), near=first, far=last
        ),
        span_passed=row.run(at(span_passed, MARKS[axis]), counts=between, N_pile=cap.forces),
    )
    view.tie(line, force)
    length = row.run(at(slab.C, mark), span=row.run(at(span_between, mark), line=line, top=first))
    resistance = row.run(at(slab.Q_b, mark), R_bt=slab.tensile(view), width=view["S_min"], C=length)
    return row.run(at(replace(shear.shear_ratio, spelling="k_Q"), mark), Q=force, Q_b=resistance)
