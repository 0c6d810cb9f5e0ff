"""The strip under reactions, where one run is one case of many and its columns are joints of a building."""

from collections.abc import Sequence

from calcdoc.engine import Sheet, Step
from calcdoc.mechanics.concrete.bar_sets import STIRRUP_SPACING
from calcdoc.trace.record import Value

from .columns import strip


def built_depth(sheet: Sheet, depths: Sequence[Step]) -> Value | None:
    """Return the least effective depth of the bars that are built, if some case would choose bars of another depth."""
    told = sheet.context.setting.built
    built = [told[each.name] for each in depths if each.name in told]
    placed = [each for each in built if each.si]
    if not placed:
        return sheet["h_0"] if built else None
    least = min(placed, key=lambda each: each.si)
    depth = sheet.constant("h_0_built", "h_0,w", strip.say("h_0_built") + least.where, least.si, "m")
    sheet.show(depth)
    return depth


def take_built_spacing(sheet: Sheet) -> None:
    built = sheet.context.setting.built.get(STIRRUP_SPACING.name)
    if built and STIRRUP_SPACING.name not in sheet:
        title = strip.say("s_w_built") + built.where
        sheet.show(sheet.constant(STIRRUP_SPACING.name, "s_w", title, round(built.si * 1000), "mm"))
