"""Footings on stakes that stand so close that their blocks share ground."""

import math
from collections.abc import Mapping
from itertools import combinations

from calcdoc.engine.foundation import moved, turned
from calcdoc.mechanics.polygons import clear_distance
from calcdoc.trace.figures import Point

from .model import Pressing


def sharing_ground(blocks: Mapping[str, Pressing], plan: Mapping[str, Point]) -> dict[str, tuple[str, str]]:
    """Return, for each foundation whose block runs into another, the joints of one such pair."""
    standing = [
        (id_, joint, moved(turned(each.at(joint).outline, each.angle), *plan[joint]), reach)
        for id_, each in blocks.items()
        for reach in [max(math.hypot(*corner) for corner in each.area.outline)]
        for joint in each.pressures
        if joint in plan
    ]
    found: dict[str, tuple[str, str]] = {}
    for (id_, one, outline, reach), (other_id, other, beside, other_reach) in combinations(standing, 2):
        is_near = one != other and math.dist(plan[one], plan[other]) < reach + other_reach
        if is_near and clear_distance(outline, beside) is None:
            found = {id_: (one, other), other_id: (other, one)} | found
    return found
