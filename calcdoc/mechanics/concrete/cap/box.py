"""A cap that is a rectangle with an overhang of its own on each side, as it must be at a boundary."""

from collections.abc import Sequence

from calcdoc.engine import GEOMETRY, Sheet, Step, Topic
from calcdoc.engine.fields import NOT_NEGATIVE, Range
from calcdoc.engine.kinds import Expr, Length
from calcdoc.engine.lookup import named
from calcdoc.formula.functions import least
from calcdoc.mechanics import plan, states, ties
from calcdoc.mechanics.plan import Spot
from calcdoc.trace.record import Value

boxed = Topic("box")
_SIDES = {"left": ("x", -1), "right": ("x", 1), "front": ("y", -1), "back": ("y", 1)}
FIELDS = boxed.group(
    "overhangs",
    *(
        boxed.number(name, f"t_{'−+'[sign > 0]}{axis}", "m", optional=True, valid=NOT_NEGATIVE, usual=Range(0.1, 1.5))
        for name, (axis, sign) in _SIDES.items()
    ),
)


@boxed.step("t_min", "m", GEOMETRY)
def overhang_least(overhang: Length) -> Expr:
    return least(overhang)


def is_asked(sheet: Sheet) -> bool:
    return any(each.name in sheet for each in FIELDS) or ties.has_any_strap(sheet)


def outline(sheet: Sheet, piles: Sequence[Spot], edge: Step) -> list[Spot]:
    """Return the corners. `edge` works the distance from a pile's centre to the cap's side, from an `overhang`."""
    hidden, overhangs = sheet.hidden(), {name: sheet.get(f"overhangs.{name}") or sheet["overhang"] for name in _SIDES}
    hidden.run(edge, overhang=hidden.run(overhang_least, overhang=list(overhangs.values())))
    offsets = {
        side: hidden.run(named(edge, f"{edge.name}_{name}", edge.spelling, edge.title()), overhang=overhangs[name])
        for name, side in _SIDES.items()
    }
    (left, right), (front, back) = (
        [pick((pile.along(axis) for pile in piles), key=lambda each: each.si) for pick in (min, max)] for axis in "xy"
    )
    corners: list[plan.Corner] = [
        (Spot(sheet, right if x > 0 else left, back if y > 0 else front), x, y)
        for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))
    ]
    found = plan.outline(sheet, corners, offsets, "cap_", sheet.get("round_to"))
    for axis, name in (("x", "l_c"), ("y", "b_c")):
        (low, high), column = edges(found)[axis], sheet.get(name)
        operands = {"low": low, "high": high} | ({"column": column} if column else {})
        margin = "column/2 - 1[mm]" if column else "-1[mm]"
        sheet.require(f"min(-low, high) >= {margin}", boxed.say("column_off", axis=axis), column, **operands)
    sheet.declare(states.POSITION)
    return found


def edges(corners: Sequence[Spot]) -> dict[str, tuple[Value, Value]]:
    """Return where the cap begins and ends along each axis, from the column."""
    return {axis: (corners[0].along(axis), corners[2].along(axis)) for axis in "xy"}
