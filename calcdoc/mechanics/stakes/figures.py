"""The stakes in the ground, and on the construction drawings. They stand in rows 1/√density apart."""

import math

from calcdoc.engine import Sheet
from calcdoc.mechanics.ground.drawing import strata
from calcdoc.mechanics.ground.profile import Profile
from calcdoc.trace.figures import AnyMark, Callout, Dimension, Drawing, Shape, line, rectangle

from .fields import are_given, given, kind, stakes

_MOST_DRAWN = 200


def _rows(sheet: Sheet, left: float, right: float) -> list[float]:
    (density,) = given(sheet, "density").values()
    count = min(max(round((right - left) * math.sqrt(density.si)), 1), _MOST_DRAWN)
    return [left + (right - left) * (index + 0.5) / count for index in range(count)]


def in_the_ground(sheet: Sheet, profile: Profile) -> Drawing:
    length, lowest = given(sheet, "length", "lowest_water").values()
    x, wide, top, tip = sheet["b"].si / 2, sheet["b_block"].si / 2, -sheet["D_f"].si, -sheet["z_tip"].si
    edge, depth = wide + 0.3 * length.si, 0.2 * length.si - tip
    slab = top + (sheet["h"].si if "h" in sheet else x / 3)
    stem = next((sheet[name].si / 2 for name in ("b_c", "b_w") if name in sheet), x / 6)
    head, level = max(slab, 0) + 0.3, -min(lowest.si, depth)
    return Drawing(
        (
            *strata(profile, -edge, edge, depth, ("phi", "c", "I_L")),
            line((-edge, level), (edge, level), "dashed"),
            Callout((edge, level), (stakes.say("lowest_mark", level=lowest.equation),)),
            *(line((at, top), (at, tip), "outline") for at in _rows(sheet, -x, x)),
            Shape(((-x, top), (-wide, tip), (wide, tip), (x, top)), "dashed", closed=False),
            rectangle(-stem, slab, stem, head, "concrete"),
            rectangle(-x, top, x, slab, "concrete"),
            Dimension((-edge, top), (-edge, 0), sheet["D_f"].equation, tier=2),
            Dimension((-edge, tip), (-edge, top), length.equation, tier=2),
            Dimension((-x, slab), (x, slab), sheet["b"].equation, clear_of=(0, head)),
            Dimension((wide, tip), (-wide, tip), sheet["b_block"].equation, clear_of=(0, -depth)),
        ),
        "tall",
    )


def under_section(sheet: Sheet, left: float, right: float) -> tuple[list[AnyMark], float]:
    """Draw the heads under a section of the base, broken off. Return them, and the lowest level that is drawn."""
    lowest = -sheet["lean"].si
    if not are_given(sheet):
        return [], lowest
    length, diameter, density = given(sheet, "length", "diameter", "density").values()
    half, rows, lowest = diameter.si / 2, _rows(sheet, left, right), lowest - 0.3
    heads = (((at - half, lowest), (at - half, 0), (at + half, 0), (at + half, lowest)) for at in rows)
    sizes = {"diameter": str(round(diameter.si * 1000)), "length": str(round(length.si * 1000))}
    words = stakes.say("callout", kind=stakes.say(f"mark.{sheet.choice('stakes.kind')}"), density=density, **sizes)
    marks: list[AnyMark] = [Shape(points, "cut_pile", closed=False) for points in heads]
    return [*marks, Callout((rows[-1], 0.8 * lowest), (words,))], lowest


def add_quantity(sheet: Sheet) -> None:
    if are_given(sheet):
        sizes = given(sheet, "length", "diameter")
        sheet.text(stakes.say("quantity", kind=kind(sheet), count=sheet["stake_count"].equation, **sizes))
