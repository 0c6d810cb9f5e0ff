"""Convex polygons as plain points, for searches and drawings."""

import math
from collections.abc import Iterator, Sequence

from calcdoc.trace.figures import Point


def sides(outline: Sequence[Point]) -> Iterator[tuple[Point, Point]]:
    return zip(outline, [*outline[1:], outline[0]], strict=True)


def box(length: float, width: float) -> list[Point]:
    x, y = length / 2, width / 2
    return [(x, y), (-x, y), (-x, -y), (x, -y)]


def centroid(outline: Sequence[Point]) -> Point:
    parts = [(x * v - u * y, x + u, y + v) for (x, y), (u, v) in sides(outline)]
    thrice = 3 * sum(area for area, _, _ in parts)
    return sum(area * x for area, x, _ in parts) / thrice, sum(area * y for area, _, y in parts) / thrice


def partings(offset: Point, first: Sequence[Point], second: Sequence[Point]) -> Iterator[tuple[float, float, float]]:
    """Across each side of either outline, yield their origins' distance, and each one's reach toward the other."""
    for (x, y), (x_next, y_next) in (*sides(first), *sides(second)):
        length = math.hypot(x_next - x, y_next - y)
        normal = (y_next - y) / length, (x - x_next) / length
        sign = math.copysign(1, _along(offset, normal))
        ahead, behind = (
            max(side * sign * _along(each, normal) for each in own) for side, own in ((1, first), (-1, second))
        )
        yield round(sign * _along(offset, normal), 9), round(ahead, 9), round(behind, 9)


def overlap(first: Sequence[Point], second: Sequence[Point]) -> bool:
    """Two convex outlines are apart if they are so across a side of either."""
    (x, y), (u, v) = centroid(first), centroid(second)
    centred = [(a - x, b - y) for a, b in first], [(a - u, b - v) for a, b in second]
    return all(ahead + behind > apart + 1e-8 for apart, ahead, behind in partings((u - x, v - y), *centred))


def _along(point: Point, direction: Point) -> float:
    return point[0] * direction[0] + point[1] * direction[1]
