"""Whether a row of columns stands where the model has its joints."""

import math
from collections.abc import Mapping

from calcdoc.engine.method import Footprint
from calcdoc.reading.yaml_tree import fault
from calcdoc.trace.figures import Point
from calcdoc.trace.record import Caution
from calcdoc.wording import Amount, Place, say

_ROUNDING, _WITHIN_A_COLUMN = 0.02, 0.25  # m


def compare_with_joints(
    joints: Mapping[str, Place], plan: Footprint, angle: float, coordinates: Mapping[str, Point]
) -> list[Caution]:
    """Warn of a joint that is a little off its column, and refuse one that is elsewhere."""
    placed = [(joint, x) for joint, (x, _) in zip(joints, plan.columns, strict=True) if joint in coordinates]
    warnings = []
    for joint, x in placed[1:]:
        first, expected = placed[0][0], x - placed[0][1]
        dx, dy = (coordinates[joint][axis] - coordinates[first][axis] for axis in (0, 1))
        ((along, across),) = Footprint([(dx, dy)]).turned(-angle).outline
        if (gap := math.hypot(along - expected, across)) > _WITHIN_A_COLUMN:
            lengths = {"along": along, "across": across, "expected": expected}
            sign = math.copysign(1, expected)
            raise fault(
                joints[joint],
                "reactions.strip.misplaced",
                joint=joint,
                first=first,
                angle=f"{math.degrees(math.atan2(sign * dy, sign * dx)) % 360:.0f}°",
                **{name: Amount(round(length, 3), "m") for name, length in lengths.items()},
            )
        if gap > _ROUNDING:
            text = say("reactions.strip.offset", joint=joint, gap=Amount(round(gap, 3), "m"))
            warnings.append(Caution(text, joints[joint]))
    return warnings
