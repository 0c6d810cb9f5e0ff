"""The piles in plan, and in section with the two zones whose moduli are averaged."""

from collections.abc import Sequence

from calcdoc.engine import Sheet
from calcdoc.mechanics.ground.drawing import strata
from calcdoc.mechanics.ground.profile import Profile
from calcdoc.mechanics.plan import Spot
from calcdoc.mechanics.sketches import pile_in_plan
from calcdoc.trace.figures import AnyMark, Dimension, Drawing, Label, line, rectangle


def in_plan(sheet: Sheet, spots: Sequence[Spot]) -> Drawing:
    half = sheet["size"].si / 2
    xs, ys = zip(*(spot.point for spot in spots), strict=True)
    left, bottom, right, top = min(xs) - half, min(ys) - half, max(xs) + half, max(ys) + half
    marks: list[AnyMark] = []
    for spot in spots:
        marks += [pile_in_plan(sheet, spot.point), Label(spot.point, (spot.row.key,))]
        if own := spot.row.get("s"):
            marks.append(Label((spot.x.si, spot.y.si - half), (own.amount,), "s"))
    if len(spots) > 1 and "S" in sheet and abs(max(xs[:2]) - min(xs[:2]) - sheet["S"].si) < 1e-9:
        marks.append(Dimension((min(xs[:2]), top), (max(xs[:2]), top), sheet["S"].equation))
    if width := sheet.get("B_g"):
        end = (left, top) if top - bottom <= right - left else (right, bottom)
        ends = ((left, bottom), end) if end[0] == left else (end, (left, bottom))
        marks += [rectangle(left, bottom, right, top, "dashed"), Dimension(*ends, width.equation)]
    return Drawing(tuple(marks))


def in_section(sheet: Sheet, profile: Profile, spots: Sequence[Spot]) -> Drawing:
    half, head, tip, end = sheet["size"].si / 2, *(-sheet[name].si for name in ("D_f", "z_tip", "z_below"))
    xs = sorted({round(spot.x.si, 6) for spot in spots})
    left, right = xs[0] - half + 0.15 * end, xs[-1] + half - 0.15 * end
    marks = [
        *strata(profile, left, right, -end, noted=("E",)),
        *(rectangle(x - half, tip, x + half, head, "concrete") for x in xs),
        line((left, tip), (right, tip), "dashed"),
        Dimension((left, tip), (left, head), sheet["G_1"].equation, tier=2),
        Dimension((left, end), (left, tip), sheet["G_2"].equation, tier=2),
    ]
    return Drawing(tuple(marks), "tall")
