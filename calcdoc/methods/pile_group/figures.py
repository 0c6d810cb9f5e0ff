"""A pile group in plan and in section."""

from collections.abc import Sequence
from itertools import pairwise

from calcdoc.engine import Sheet
from calcdoc.mechanics.ground.profile import Profile
from calcdoc.mechanics.plan import Spot
from calcdoc.mechanics.sketches import axes, block_section, pile_in_plan
from calcdoc.trace.figures import AnyMark, Dimension, Drawing, Label, Shape
from calcdoc.wording import Amount

_MOST_LABELLED = 12


def forces(sheet: Sheet, piles: Sequence[Spot], cap: Sequence[Spot]) -> Drawing:
    outline, half = tuple(corner.point for corner in cap), sheet["size"].si / 2
    left, bottom = min(x for x, _ in outline), min(y for _, y in outline)
    marks: list[AnyMark] = [Shape(outline, "outline"), *axes(outline, 0.08)]
    for pile in piles:
        marks += [pile_in_plan(sheet, pile.point), Label(pile.point, (pile.row.key,))]
        if len(piles) <= _MOST_LABELLED:
            marks.append(Label((pile.x.si, pile.y.si - half), (pile.row["N_pile"].amount,), "s"))
    for low, high in pairwise(sorted({round(pile.x.si, 4) for pile in piles})):
        marks.append(Dimension((high, bottom), (low, bottom), (Amount(high - low, "m"),), only_if_it_fits=True))
    for low, high in pairwise(sorted({round(pile.y.si, 4) for pile in piles})):
        marks.append(Dimension((left, low), (left, high), (Amount(high - low, "m"),), only_if_it_fits=True))
    return Drawing(tuple(marks))


def section(sheet: Sheet, profile: Profile, piles: Sequence[Spot]) -> Drawing:
    xs = [pile.x.si for pile in piles]
    head, foot = ((min(xs) - reach, max(xs) + reach) for reach in (sheet["size"].si / 2, sheet["offset"].si))
    return block_section(sheet, profile, xs, head, foot)


def base(sheet: Sheet, piles: Sequence[Spot], corners: Sequence[Spot]) -> Drawing:
    outline = tuple(corner.point for corner in corners)
    marks: list[AnyMark] = [
        Shape(outline, "diagram"),
        *(pile_in_plan(sheet, pile.point, "hidden") for pile in piles),
        *axes(outline),
    ]
    for corner in corners:
        is_right, is_up = corner.x.si > sheet["X_centre"].si, corner.y.si > sheet["Y_centre"].si
        marks.append(
            Label(
                corner.point, (corner.row.key,), ("ne" if is_right else "nw") if is_up else ("se" if is_right else "sw")
            )
        )
    return Drawing(tuple(marks))
