"""The plan of a cap's bottom reinforcement."""

from collections.abc import Iterator, Sequence

from calcdoc.engine import Sheet
from calcdoc.mechanics.plan import Spot, sides
from calcdoc.mechanics.sketches import pile_in_plan
from calcdoc.trace.figures import AnyMark, Callout, Dimension, Drawing, Point, Shape, line, rectangle
from calcdoc.trace.record import Calculation, Figure
from calcdoc.wording import Amount

from .bending import MARKS
from .faces import cap

_END_COVER = 0.05


def _bars(corners: Sequence[Spot], axis: str, spacing: float) -> Iterator[tuple[Point, Point]]:
    """Along an axis, at that spacing over the whole plan, each cut to the outline."""
    across = [corner.across(axis).si for corner in corners]
    count = int((max(across) - min(across) - 2 * _END_COVER) / spacing)
    for index in range(count + 1):
        at = (min(across) + max(across)) / 2 + (index - count / 2) * spacing
        cuts = [
            a.along(axis).si
            + (b.along(axis).si - a.along(axis).si) * (at - a.across(axis).si) / (b.across(axis).si - a.across(axis).si)
            for a, b in sides(corners)
            if (a.across(axis).si <= at) != (b.across(axis).si <= at)
        ]
        if cuts and max(cuts) - min(cuts) > 4 * _END_COVER:
            start, end = min(cuts) + _END_COVER, max(cuts) - _END_COVER
            yield ((start, at), (end, at)) if axis == "x" else ((at, start), (at, end))


def reinforcement(sheet: Sheet, piles: Sequence[Spot], corners: Sequence[Spot]) -> Drawing:
    xs, ys = zip(*(corner.point for corner in corners), strict=True)
    half_l, half_b = sheet["l_c"].si / 2, sheet["b_c"].si / 2
    marks: list[AnyMark] = [Shape(tuple(corner.point for corner in corners), "envelope")]
    for axis, mark in MARKS.items():
        spacing = sheet[f"bar_spacing_{mark}"]
        bars = list(_bars(corners, axis, max(spacing.si, 0.02)))
        marks += [line(start, end, "thin") for start, end in bars]
        if bars:
            start, end = bars[len(bars) * 2 // 3] if axis == "x" else bars[-1]
            # No count: the note's is at the narrower face, and a tapering cap holds more.
            label = f"Ø{(sheet.get(f'bar_{mark}') or sheet['bar']).si * 1000:g}"
            at = end if axis == "x" else (start[0], 0.8 * start[1] + 0.2 * end[1])
            marks += [line(start, end, "bar"), Callout(at, (cap.say(f"bars_{axis}", bars=label, spacing=spacing),))]
    marks += [
        *(pile_in_plan(sheet, pile.point, "dashed") for pile in piles),
        rectangle(-half_l, -half_b, half_l, half_b, "concrete"),
    ]
    marks += [
        Dimension((max(xs), min(ys)), (min(xs), min(ys)), (Amount(max(xs) - min(xs), "m"),)),
        Dimension((min(xs), min(ys)), (min(xs), max(ys)), (Amount(max(ys) - min(ys), "m"),)),
    ]
    return Drawing(tuple(marks))


def bars_of_both(along_x: Calculation, along_y: Calculation) -> Figure | None:
    """Return the plan with one run's bars along x and another's along y."""
    caption = cap.say("figure")
    plans = [
        entry.content.marks
        for run in (along_x, along_y)
        for entry in run.entries
        if isinstance(entry, Figure) and entry.caption == caption and isinstance(entry.content, Drawing)
    ]
    if not plans:
        return None
    # The first callout ends the bars along x.
    first, second = (next(i for i, mark in enumerate(marks) if isinstance(mark, Callout)) + 1 for marks in plans)
    return Figure(caption, Drawing((*plans[0][:first], *plans[1][second:])))
