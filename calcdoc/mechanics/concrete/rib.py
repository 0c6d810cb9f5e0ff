"""The stirrups of a beam with bars at both faces, where one run may be one case of many."""

from collections.abc import Callable, Sequence

from calcdoc.engine import PRACTICE, Sheet, Topic
from calcdoc.engine.foundation import Fixed
from calcdoc.engine.kinds import Expr, Length
from calcdoc.formula.functions import least
from calcdoc.trace.record import Value

from . import beam, sections, stirrups
from .bar_sets import STIRRUP_SPACING
from .bars import Bars

strip = Topic("strip")
_FACES = (beam.BOTTOM, beam.TOP)
_DEPTHS = [face.placed.marked(sections.h_0) for face in _FACES]
# All rows of loads share first the depths of the bars that are built, and then the stirrups' spacing.
FIXED = [
    [Fixed(depth, face.marked(sections.A_s)) for depth, face in zip(_DEPTHS, _FACES, strict=True)],
    [Fixed(STIRRUP_SPACING)],
]


@strip.step("h_0,w", "m", PRACTICE)
def h_0_shear(bottom: Length, top: Length) -> Expr:
    return least(bottom, top)


def design_stirrups(sheet: Sheet, sets: Sequence[Bars], force: Value, relief: Callable[[], Value]) -> None:
    """Design them at the lesser depth of the bottom and top bars. `relief` works the load on the inclined section."""
    h_0 = sheet["h_0"]
    if sets:
        bottom, top = (each.h_0 for each in sets)
        h_0 = h_0 if bottom is top else sheet.run(h_0_shear, bottom=bottom, top=top)
    sheet.section(strip.say("section.stirrups"))
    h_0 = _built_depth(sheet) or h_0
    _take_built_spacing(sheet)
    stirrups.design(sheet, force, relief(), h_0)


def _built_depth(sheet: Sheet) -> Value | None:
    """Return the least effective depth of the bars that are built, if some case would choose bars of another depth."""
    told = sheet.context.setting.built
    built = [told[each.name] for each in _DEPTHS if each.name in told]
    placed = [each for each in built if each.si]
    if not placed:
        return sheet["h_0"] if built else None
    least = min(placed, key=lambda each: each.si)
    depth = sheet.constant("h_0_built", "h_0,w", strip.say("h_0_built") + least.where, least.si, "m")
    sheet.show(depth)
    return depth


def _take_built_spacing(sheet: Sheet) -> None:
    built = sheet.context.setting.built.get(STIRRUP_SPACING.name)
    if built and STIRRUP_SPACING.name not in sheet:
        title = strip.say("s_w_built") + built.where
        sheet.show(sheet.constant(STIRRUP_SPACING.name, "s_w", title, round(built.si * 1000), "mm"))
