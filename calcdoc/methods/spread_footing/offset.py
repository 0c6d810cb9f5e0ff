"""A column that stands off the centre of its footing: where it is, and what that adds to the moments at the base."""

from calcdoc.engine import GEOMETRY, STATICS, Sheet, Topic
from calcdoc.engine.fields import NOT_NEGATIVE
from calcdoc.engine.kinds import Expr, Force, Length, Moment
from calcdoc.engine.lookup import named, standing_for
from calcdoc.mechanics import states, ties
from calcdoc.mechanics.base import steps
from calcdoc.trace.figures import Point

offset = Topic("offset")
FIELDS = tuple(offset.number(f"edge_{axis}", f"t_{axis}", "m", optional=True, valid=NOT_NEGATIVE) for axis in "xy")
# Along each axis: the base's side, the column's, the moment and the force that tilt the base, and their sum.
ALONG = {"x": ("l", "l_c", "M_y", "H_x", steps.M_y_base), "y": ("b", "b_c", "M_x", "H_y", steps.M_x_base)}


@offset.step("x_c", "m", GEOMETRY, fixed=True)
def x_c(edge: Length, side: Length) -> Expr:
    return edge - side / 2


@offset.step("M", "kNm", STATICS)
def about_centre(M: Moment, H: Force, h: Length, N: Force, x_c: Length) -> Expr:
    return M + H * h + N * x_c


@offset.step("M", "kNm", STATICS)
def about_centre_level(M: Moment, N: Force, x_c: Length) -> Expr:
    return M + N * x_c


def is_given(sheet: Sheet) -> bool:
    return any(each.name in sheet for each in FIELDS)


def place(sheet: Sheet) -> Point:
    """Work where the column stands from the base's centre, and refuse one that is off the base."""
    if not is_given(sheet):
        return 0, 0
    for axis, (side, column, *_) in ALONG.items():
        step = named(x_c, f"{axis}_c", f"{axis}_c", offset.say("from_centre", axis=axis))
        if not (edge := sheet.get(f"edge_{axis}")):
            sheet.constant(step.name, step.spelling, step.title(), 0, "m")
            continue
        operands = {"x_c": sheet.run(step, edge=edge, side=sheet[side]), "side": sheet[side]}
        operands |= {"column": sheet[column]} if column in sheet else {}
        reach = "abs(x_c) + column/2" if column in sheet else "abs(x_c)"
        complaint = offset.say("off_the_base", edge=edge.equation, side=sheet[side].equation)
        sheet.require(f"{reach} <= side/2 + 1[mm]", complaint, edge, **operands)
    sheet.declare(states.POSITION)
    return sheet["x_c"].si, sheet["y_c"].si


def lower_moments(sheet: Sheet) -> None:
    """Work the moments about the base's centre. Where a strap takes one, there is none."""
    for axis, (*_, moment, force, like) in ALONG.items():
        operands = {"M": sheet[moment], "x_c": sheet[f"{axis}_c"]}
        if ties.holds(sheet, axis):
            sheet.show(sheet.constant(like.name, like.spelling, like.title() + offset.say("held"), 0, "kNm"))
        elif "h" in sheet:
            sheet.run(standing_for(about_centre, like), H=sheet[force], **operands)
        else:
            sheet.run(standing_for(about_centre_level, like), **operands)
