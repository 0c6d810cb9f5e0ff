"""The strip under reactions, where one run is one case of many and its columns are joints of a building."""

from collections.abc import Sequence

from calcdoc.engine import PRACTICE, Sheet, Step
from calcdoc.engine.kinds import Expr, Force, Length, Pressure, Ratio, UnitWeight
from calcdoc.engine.lookup import same_as, standing_for
from calcdoc.mechanics.concrete.bar_sets import STIRRUP_SPACING
from calcdoc.mechanics.soil import settlement
from calcdoc.trace.record import Value

from . import bed
from .columns import Column, strip


@strip.step("s_c,#", "cm", PRACTICE, fixed=True)
def settlement_at(s: Length, p_net: Pressure, N_total: Force, b: Length, l: Length, n: Ratio, k: UnitWeight) -> Expr:
    return s + (p_net - N_total / (b * l)) / (n * k)


def settle_columns(sheet: Sheet, columns: list[Column]) -> None:
    """Work how far each column sinks, as the base's settlement and what its springs yield beyond their mean."""
    whole = sheet.get(settlement.settlement.name)
    if not (whole and columns[0].joint):
        return
    sheet.text(strip.say("settlement_at"))
    modulus = bed.modulus(sheet)
    for column in columns:
        if modulus:
            column.row.run(settlement_at, s=whole, k=modulus)
        else:
            column.row.run(standing_for(same_as, settlement_at), x=whole)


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
    if built := sheet.context.setting.built.get(STIRRUP_SPACING.name):
        title = strip.say("s_w_built") + built.where
        sheet.show(sheet.constant(STIRRUP_SPACING.name, "s_w", title, round(built.si * 1000), "mm"))
