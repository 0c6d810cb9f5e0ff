"""The pile beside its sounding, with the window that is averaged for the tip."""

import math
from bisect import bisect_right

from calcdoc.engine import Sheet
from calcdoc.mechanics.ground.drawing import strata
from calcdoc.mechanics.ground.profile import Profile
from calcdoc.trace.figures import AnyMark, Callout, Dimension, Drawing, Label, Point, Shape, line, rectangle
from calcdoc.wording import Amount, Symbol

from .sounding import Log

_BANDS = 200


def pile_and_sounding(sheet: Sheet, profile: Profile, log: Log | None) -> Drawing:
    size, head, tip, upper, lower = (sheet[n].si for n in ("size", "D_f", "z_tip", "window_top", "window_bottom"))
    depth = 1.06 * lower
    runs = [_thinned(log, depth)] if log else _by_layer(profile, depth)
    peak = max(1e5, sheet["q_cp"].si, *(q_c for run in runs for q_c, _ in run))
    decade = 10.0 ** math.floor(math.log10(peak / 3))
    step = next(decade * times for times in (1, 2, 5, 10) if peak <= 3 * decade * times)
    ticks = math.ceil(peak / step)
    half, width = max(0.07 * depth, 1.2 * size), 0.6 * depth
    left, scale = half + 0.06 * depth, width / (ticks * step)
    right = left + width + 0.05 * depth
    marks = strata(profile, -half, half, depth, noted=(), notes_at=right)
    for run in runs:
        edge = [(left + scale * q_c, -z) for q_c, z in run]
        marks.append(Shape(((left, edge[0][1]), *edge, (left, edge[-1][1])), "diagram"))
    for tick in range(ticks + 1):
        x = left + scale * step * tick
        marks.append(line((x, 0), (x, -depth), "hidden" if tick else "thin"))
        marks.append(Label((x, 0), (Amount(step * tick, "MPa"),) if tick else (Symbol("q_c"),), "n"))
    mean = left + scale * sheet["q_cp"].si
    pile: list[AnyMark] = [
        line((left, 0), (left + width, 0), "thin"),
        rectangle(-size / 2, -tip, size / 2, -head, "concrete"),
        rectangle(-half, -lower, mean, -upper, "dashed"),
        line((mean, -lower), (mean, -upper), "envelope"),
        line((mean, -tip), (right, -tip), "thin"),
        Callout((right, -tip), (sheet["q_cp"].equation,)),
        Dimension((-half, -tip), (-half, -head), sheet["L_c"].equation, tier=2),
        Dimension((-half, -head), (-half, 0), sheet["D_f"].equation, tier=2),
    ]
    return Drawing((*marks, *pile), "tall")


def _thinned(log: Log, depth: float) -> list[Point]:
    """Return the readings down to a depth. Of many, each band keeps its least and its largest, so no seam is lost."""
    count = bisect_right(log.depths, depth)
    band, kept = max(1, math.ceil(count / _BANDS)), set[int]()
    for start in range(0, count, band):
        own = range(start, min(start + band, count))
        kept |= {extreme(own, key=log.values.__getitem__) for extreme in (min, max)}
    points = [(log.values[index], log.depths[index]) for index in sorted(kept)]
    if 0 < count < len(log.depths):
        (z_a, z_b), (at_a, at_b) = log.depths[count - 1 : count + 1], log.values[count - 1 : count + 1]
        points.append((at_a + (at_b - at_a) * (depth - z_a) / (z_b - z_a), depth))
    return points or [(log.values[0], depth)]


def _by_layer(profile: Profile, depth: float) -> list[list[Point]]:
    return [
        [(q_c.si, layer.top.si), (q_c.si, min(layer.bottom.si, depth) if layer.bottom else depth)]
        for layer in profile.layers
        if layer.top.si < depth and (q_c := layer.get("q_c"))
    ]
