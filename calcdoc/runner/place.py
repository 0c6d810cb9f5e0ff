"""The third stage: stand a foundation at its joints in the building."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from calcdoc.engine import Context, Footprint, Sheet
from calcdoc.engine.foundation import mirrored, moved, turned
from calcdoc.engine.setting import LoadedArea
from calcdoc.mechanics.soil.cushion import with_pit
from calcdoc.methods.building.boundary import check_boundary
from calcdoc.methods.building.checks import check_neighbours
from calcdoc.methods.building.model import ID, Building, Placed, Pressing
from calcdoc.project.reactions import ROTATION
from calcdoc.reading.yaml_tree import fault
from calcdoc.trace.figures import Point
from calcdoc.trace.record import Calculation, Caution
from calcdoc.wording import Amount, locate_errors, say

from .rows.batch import Batch
from .task import Design, Task

_ROUNDING, _WITHIN_A_COLUMN = 0.02, 0.25  # m


@dataclass(frozen=True)
class _Plan:
    """A foundation in its own axes, and the `angle` that turns those to the model's."""

    footprint: Footprint
    places: Sequence[Point]
    angle: float

    def in_the_model(self, signs: Point = (1, 1)) -> Footprint:
        """Return the footprint about its first support, mirrored by those signs and along the model's axes."""
        return self.footprint.mapped(lambda own: turned(mirrored(self.about_first_support(own), signs), self.angle))

    def about_first_support(self, points: Sequence[Point]) -> list[Point]:
        (x, y), (u, v) = self.footprint.origin, self.places[0]
        return moved(moved(points, -x, -y), -u, -v)

    @property
    def supports(self) -> list[Point]:
        return moved(self.places, -self.places[0][0], -self.places[0][1])


def _plan(task: Task, design: Design) -> _Plan | None:
    foundation, reactions = task.method.foundation, task.job.reactions
    if not (reactions and reactions.at_joint and foundation and foundation.footprint and foundation.supports):
        return None
    turning = reactions.given.get(ROTATION.name)
    sheet = task.inputs(design, **{ROTATION.name: turning} if turning else {})
    with locate_errors(task.job.place):
        footprint = with_pit(sheet, foundation.footprint(sheet))
        return _Plan(footprint, foundation.supports.places(sheet), sheet[ROTATION.name].si if turning else 0)


def place(task: Task, design: Design, batch: Batch, building: Building | None) -> Placed | None:
    if not (building and (plan := _plan(task, design))):
        return None
    return replace(_placed(plan, batch), pressing=_pressing(task, design, plan, batch))


def check_beside(
    task: Task, design: Design, batch: Batch, building: Building | None, neighbours: Sequence[Placed]
) -> Calculation | None:
    """Return the building's checks of one design against its neighbours."""
    if not (building and (plan := _plan(task, design))):
        return None
    own, sheet = _placed(plan, batch), Sheet.open(Context(ID))
    check_neighbours(sheet, building, [own, *neighbours], own.joints)
    if building.boundary:
        check_boundary(sheet, building, [own])
    return sheet.close(ID, ())


def _placed(plan: _Plan, batch: Batch) -> Placed:
    joints = dict.fromkeys(row.joint for row in batch.reactions.taken)
    standing = dict.fromkeys(map(batch.reactions.standing, joints))
    mirrors = batch.reactions.mirrors
    shapes = {signs: plan.in_the_model(signs) for signs in {(1.0, 1.0), *mirrors.values()}}
    footprints = {joint: shapes[mirrors.get(joint, (1, 1))] for joint in standing}
    return Placed(joints, footprints, batch.settlement_ranges, turned(plan.supports, plan.angle))


def _pressing(task: Task, design: Design, plan: _Plan, batch: Batch) -> Pressing | None:
    """Return what its neighbours feel. Unless a run says where the ground is loaded, that is under the footprint."""
    if not ((depth := batch.foundation.depth) and batch.pressures):
        return None
    area = batch.areas[0] if batch.areas else LoadedArea(plan.footprint.outline, task.inputs(design)[depth.name].si)
    area = LoadedArea(plan.about_first_support(area.outline), area.depth)
    return Pressing(area, plan.angle, batch.pressures, bool(batch.areas), batch.reactions.mirrors)


def warn_of_offsets(task: Task, design: Design, building: Building | None) -> list[Caution]:
    """Warn of a joint that is a little off its support, and refuse one that is elsewhere."""
    reactions = task.job.reactions
    if not (building and reactions and reactions.columns and (plan := _plan(task, design))):
        return []
    known = [
        (joint, at) for joint, at in zip(reactions.columns, plan.supports, strict=True) if joint in building.coordinates
    ]
    warnings = []
    for joint, (x, y) in known[1:]:
        (first, (u, v)), typed = known[0], reactions.columns[joint]
        dx, dy = (building.coordinates[joint][axis] - building.coordinates[first][axis] for axis in (0, 1))
        ((along, across),) = turned([(dx, dy)], -plan.angle)
        lengths = {"along": along, "across": across, "x": x - u, "y": y - v}
        if (gap := math.dist((along, across), (x - u, y - v))) > _WITHIN_A_COLUMN:
            angle = f"{round(math.degrees(math.atan2(dy, dx) - math.atan2(y - v, x - u))) % 360}°"
            only_turned = abs(math.hypot(dx, dy) - math.hypot(x - u, y - v)) <= _WITHIN_A_COLUMN
            cure = say("reactions.strip.turn", angle=angle) if only_turned else say("reactions.strip.move")
            amounts = {name: Amount(round(length, 3), "m") for name, length in lengths.items()}
            raise fault(typed, "reactions.strip.misplaced", joint=joint, first=first, cure=cure, **amounts)
        if gap > _ROUNDING:
            warnings.append(Caution(say("reactions.strip.offset", joint=joint, gap=Amount(round(gap, 3), "m")), typed))
    return warnings
