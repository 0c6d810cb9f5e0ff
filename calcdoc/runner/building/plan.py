"""The plan of a building's foundations, each at its joint."""

import math
from collections.abc import Mapping, Sequence

from calcdoc.mechanics.construction.draughting import chain
from calcdoc.runner.rows.governing import GoverningCases
from calcdoc.trace.figures import AnyMark, Disc, Drawing, Label, Point, Shape, line, rectangle
from calcdoc.wording import Text, notation, say

from .neighbours import Placed

_ON_A_SHEET = 48  # joints; more take a whole page
_MOST_AXES = 40


def foundation_plan(
    accounts: Sequence[GoverningCases], placed: Mapping[str, Placed], plan: Mapping[str, Point]
) -> Drawing | None:
    shapes, labels = list[AnyMark](), list[tuple[float, Label]]()
    for account in accounts:
        batch, own = account.batch, placed[account.batch.id]
        worst = (
            dict(zip(own.standing, batch.by_joint.values(), strict=False)) if own.footprint.columns else batch.by_joint
        )
        for joint in (each for each in own.standing if each in plan):
            shapes += _foundation(account, own, plan[joint])
            (x, y), (row, name) = plan[joint], worst[joint]
            fails, used = bool(batch.results[name].failed[row]), batch.results[name].utilisation(row)
            xs, ys = zip(*own.footprint.outline, strict=True)
            middle, rank = x + (min(xs) + max(xs)) / 2, math.inf if fails else used or 0
            share: Text = () if used is None else (notation().fixed(max(used, 1.01) if fails else used, 2),)
            mark = batch.id if own.footprint.columns or len(plan) > _ON_A_SHEET else f"{batch.id} ({joint})"
            labels.append((rank, Label((middle, y + max(ys)), (mark,), "n", not fails)))
            if said := share + say("building.fails") * fails:
                labels.append((rank, Label((middle, y + min(ys)), said, "s", not fails)))
    if not shapes:
        return None
    joints = [plan[joint] for own in placed.values() for joint in own.joints if joint in plan]
    # Where not every label has room, the failures and the most used have it first.
    ordered = [label for _, label in sorted(labels, key=lambda each: -each[0])]
    pads = (own.footprint.outline for own in placed.values() if not own.footprint.columns)
    reach = max((math.hypot(*corner) for outline in pads for corner in outline), default=2)
    return Drawing((*_axes(joints, 2 * reach), *shapes, *ordered), "sheet" if len(joints) <= _ON_A_SHEET else "page")


def _axes(joints: Sequence[Point], beyond: float) -> list[AnyMark]:
    xs, ys = (sorted({round(joint[axis], 2) for joint in joints}) for axis in (0, 1))
    left, bottom, right, top = xs[0] - beyond, ys[0] - beyond, xs[-1] + beyond / 2, ys[-1] + beyond / 2
    xs, ys = (each if len(each) <= _MOST_AXES else [each[0], each[-1]] for each in (xs, ys))
    marks: list[AnyMark] = [line((x, bottom), (x, top), "grid") for x in xs]
    marks += [line((left, y), (right, y), "grid") for y in ys]
    return marks + (chain(xs, bottom) if len(xs) > 1 else []) + (chain(ys, left, True) if len(ys) > 1 else [])


def _foundation(account: GoverningCases, own: Placed, at: Point) -> list[AnyMark]:
    def moved(points: Sequence[Point]) -> tuple[Point, ...]:
        return tuple((at[0] + x, at[1] + y) for x, y in points)

    marks: list[AnyMark] = [Shape(moved(own.footprint.outline), "body")]
    if own.footprint.piles:
        half, is_round = account.built["size"].si / 2, account.choices["pile"].option == "round"
        for x, y in moved(own.footprint.piles):
            marks.append(
                Disc((x, y), half, "cut_pile")
                if is_round
                else rectangle(x - half, y - half, x + half, y + half, "cut_pile")
            )
    return marks + [Disc(column, 0.1, "bar") for column in moved(own.footprint.columns or [(0, 0)])]
