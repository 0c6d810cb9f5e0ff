"""Foundations side by side: the pair that settles most unevenly, and the pair that stands closest."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import combinations, product

from calcdoc.engine.foundation import moved
from calcdoc.mechanics.polygons import clear_distance, partings
from calcdoc.records import Record
from calcdoc.trace.figures import Point

from .model import Placed, Settlements


class Uneven(Record, frozen=True):
    """Two joints' settlements: `low` the lesser, `high` the greater. With no `case`, their combinations differ."""

    slope: float
    case: str
    low: tuple[str, float]
    high: tuple[str, float]


class Close(Record, frozen=True):
    """Two joints' distance and their foundations' reaches, in the direction that best parts them."""

    joints: tuple[str, str]
    distance: float
    reaches: tuple[float, float]

    @property
    def ratio(self) -> float:
        return sum(self.reaches) / self.distance if self.distance > 0 else math.inf


def most_uneven(
    foundations: Sequence[Placed], plan: Mapping[str, Point], of: Collection[str] | None = None
) -> Uneven | None:
    """Compare joints within one combination. Only pairs with a joint among `of` count, if that is given."""
    by_case: Settlements = {}
    overall: dict[str, tuple[float, float]] = {}
    cases: dict[str, set[str]] = {}
    for case, joints in (item for each in foundations for item in each.settlements.items()):
        for joint, (least, most) in ((joint, ends) for joint, ends in joints.items() if joint in plan):
            cases.setdefault(joint, set()).add(case)
            for ranges in (by_case.setdefault(case, {}), overall):
                before = ranges.get(joint, (least, most))
                ranges[joint] = min(least, before[0]), max(most, before[1])

    def counts(one: str, other: str) -> bool:
        return of is None or one in of or other in of

    best = None
    for case, ranges in by_case.items():
        best = _steeper(best, case, ranges, plan, counts)
    if len({frozenset(each) for each in cases.values()}) > 1:
        best = _steeper(best, "", overall, plan, lambda one, other: counts(one, other) and cases[one] != cases[other])
    return best


def _steeper(
    best: Uneven | None,
    case: str,
    ranges: Mapping[str, tuple[float, float]],
    plan: Mapping[str, Point],
    counts: Callable[[str, str], bool],
) -> Uneven | None:
    """Return a steeper pair than `best`, or else that. Joints too far along x to beat it are not tried."""
    joints = sorted((plan[joint], joint, *ends) for joint, ends in ranges.items())
    lowest, highest = min((each[2] for each in joints), default=0), max((each[3] for each in joints), default=0)
    slope = best.slope if best else -1.0
    for index, (here, one, least, most) in enumerate(joints):
        spread = max(most - lowest, highest - least)
        for position in range(index + 1, len(joints)):
            there, other, other_least, other_most = joints[position]
            if slope * (there[0] - here[0]) > spread:
                break
            distance, difference = math.dist(here, there), max(most - other_least, other_most - least)
            if (own := difference / distance if distance else math.inf) > slope and counts(one, other):
                ends = (
                    ((other, other_least), (one, most))
                    if difference == most - other_least
                    else ((one, least), (other, other_most))
                )
                slope, best = own, Uneven(own, case, *ends)
    return best


def closest(
    foundations: Sequence[Placed], plan: Mapping[str, Point], of: Collection[str] | None = None
) -> tuple[Close | None, list[tuple[str, str, float]]]:
    """Return the pair that stands closest for its size, and those that no straight line parts, with their gaps."""
    nested = []
    shapes = [(joint, own.outline) for each in foundations for joint, own in each.standing.items() if joint in plan]
    standing = sorted((plan[joint], joint, index) for index, (joint, _) in enumerate(shapes))
    radii = [max(math.hypot(*corner) for corner in outline) for _, outline in shapes]
    widest = max(radii, default=0)
    best: Close | None = None
    for position, (here, one, first) in enumerate(standing):
        for later in range(position + 1, len(standing)):
            there, other, second = standing[later]
            if best and best.ratio * (there[0] - here[0]) > radii[first] + widest:
                break
            may_beat = best is None or best.ratio * math.dist(here, there) <= radii[first] + radii[second]
            if may_beat and one != other and (of is None or one in of or other in of):
                offset = there[0] - here[0], there[1] - here[1]
                own, theirs = shapes[first][1], shapes[second][1]
                ways = partings(offset, own, theirs)
                found = min((Close((one, other), way[0], way[1:]) for way in ways), key=lambda each: each.ratio)
                if found.ratio > 1 + 1e-9 and (gap := clear_distance(own, moved(theirs, *offset))) is not None:
                    nested.append((one, other, gap))
                elif best is None or found.ratio > best.ratio:
                    best = found
    return best, nested


def closest_piles(
    foundations: Sequence[Placed], plan: Mapping[str, Point], of: Collection[str] | None = None
) -> Close | None:
    """Return the most crowded piles of two caps, if any caps stand near. Each pile claims half its least spacing."""
    caps = [(joint, own) for each in foundations for joint, own in each.standing.items() if own.piles]
    radii = {id(each): max(math.hypot(*pile) for pile in each.piles) + each.spacing / 2 for _, each in caps}
    found = []
    for (one, first), (other, second) in combinations((each for each in caps if each[0] in plan), 2):
        counts = one != other and (of is None or one in of or other in of)
        if counts and math.dist(plan[one], plan[other]) < radii[id(first)] + radii[id(second)]:
            dx, dy = (plan[other][axis] - plan[one][axis] for axis in (0, 1))
            gap = min(math.dist(own, (x + dx, y + dy)) for own, (x, y) in product(first.piles, second.piles))
            found.append(Close((one, other), round(gap, 9), (first.spacing / 2, second.spacing / 2)))
    return max(found, key=lambda each: each.ratio, default=None)
