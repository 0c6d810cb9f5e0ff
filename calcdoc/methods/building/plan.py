"""The plan of a building's foundations, each at its joint."""

import math
from collections.abc import Mapping, Sequence

from calcdoc.engine.foundation import Footprint, moved, turned
from calcdoc.engine.setting import Beam
from calcdoc.mechanics.construction.draughting import chain
from calcdoc.mechanics.polygons import box, centroid
from calcdoc.trace.figures import AnyMark, Disc, Drawing, Label, Point, Shape, line, rectangle
from calcdoc.wording import Text, notation

from .model import Building, Scheduled, words

_ON_A_SHEET = 48  # joints; more take a whole page
_MOST_AXES = 40


def foundation_plan(foundations: Sequence[Scheduled], building: Building, beams: Sequence[Beam]) -> Drawing | None:
    shapes, labels, plan = list[AnyMark](), list[tuple[float, Label]](), building.coordinates
    placed = [(each, each.placed) for each in foundations if each.placed]
    for foundation, own in placed:
        for joint in (each for each in own.standing if each in plan):
            id_, (xs, ys) = foundation.part.id, zip(*own.standing[joint].outline, strict=True)
            shapes += _foundation(own.standing[joint], own.supports, plan[joint])
            fails, used = (
                foundation.worst[joint] if foundation.has_one_support else next(iter(foundation.worst.values()))
            )
            (x, y), rank = plan[joint], math.inf if fails else used or 0
            middle = x + (min(xs) + max(xs)) / 2
            mark = f"{id_} ({joint})" if foundation.has_one_support and len(plan) <= _ON_A_SHEET else id_
            labels.append((rank, Label((middle, y + max(ys)), (mark,), "n", not fails)))
            said: Text = () if used is None else (notation().fixed(max(used, 1.01) if fails else used, 2),)
            if said := said + words.say("fails") if fails else said:
                labels.append((rank, Label((middle, y + min(ys)), said, "s", not fails)))
    if not shapes:
        return None
    shapes += [line(side.start, side.end, "dashed") for side in building.boundary]
    for beam in beams:
        shapes.append(Shape(tuple(outline := outline_of(beam, plan)), "thin"))
        labels.append((-1, Label(centroid(outline), (beam.id,), only_if_it_fits=True)))
    joints = [plan[joint] for _, own in placed for joint in own.joints if joint in plan]
    # Where not every label has room, the failures and the most used have it first.
    ordered = [label for _, label in sorted(labels, key=lambda each: -each[0])]
    pads = (shape.outline for each, own in placed if each.has_one_support for shape in own.standing.values())
    reach = max((math.hypot(*corner) for outline in pads for corner in outline), default=2)
    wide, deep = (max(own) - min(own) for own in zip(*joints, strict=True))
    is_small = len(joints) <= _ON_A_SHEET and not (building.boundary and deep > 2 * wide)
    return Drawing((*_axes(joints, 2 * reach), *shapes, *ordered), "sheet" if is_small else "page")


def _axes(joints: Sequence[Point], beyond: float) -> list[AnyMark]:
    xs, ys = (sorted({round(joint[axis], 2) for joint in joints}) for axis in (0, 1))
    left, bottom, right, top = xs[0] - beyond, ys[0] - beyond, xs[-1] + beyond / 2, ys[-1] + beyond / 2
    xs, ys = (each if len(each) <= _MOST_AXES else [each[0], each[-1]] for each in (xs, ys))
    marks: list[AnyMark] = [line((x, bottom), (x, top), "grid") for x in xs]
    marks += [line((left, y), (right, y), "grid") for y in ys]
    return marks + (chain(xs, bottom) if len(xs) > 1 else []) + (chain(ys, left, True) if len(ys) > 1 else [])


def _foundation(own: Footprint, supports: Sequence[Point], at: Point) -> list[AnyMark]:
    marks: list[AnyMark] = [Shape(tuple(moved(own.outline, *at)), "body")]
    half = own.pile_size / 2
    for x, y in moved(own.piles, *at):
        square = rectangle(x - half, y - half, x + half, y + half, "cut_pile")
        marks.append(Disc((x, y), half, "cut_pile") if own.has_round_piles else square)
    return marks + [Disc(support, 0.1, "bar") for support in moved(supports, *at)]


def outline_of(beam: Beam, plan: Mapping[str, Point]) -> list[Point]:
    start, end = (plan[joint] for joint in beam.joints)
    middle, angle = ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2), math.atan2(end[1] - start[1], end[0] - start[0])
    return moved(turned(box(beam.span, beam.b_w), angle), *middle)
