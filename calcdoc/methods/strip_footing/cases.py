"""The strip under reactions, where one run is one case of many and its columns are joints of a building."""

from calcdoc.engine import PRACTICE, Sheet
from calcdoc.engine.kinds import Expr, Force, Length, Pressure, Ratio, UnitWeight
from calcdoc.engine.lookup import named, same_as
from calcdoc.mechanics import result_names
from calcdoc.trace.record import Value

from . import bed
from .columns import Column, strip


@strip.step("s_c,#", "cm", PRACTICE, name=result_names.SETTLEMENT_AT, fixed=True)
def settlement_at(s: Length, p_net: Pressure, N_total: Force, b: Length, l: Length, n: Ratio, k: UnitWeight) -> Expr:
    return s + (p_net - N_total / (b * l)) / (n * k)


def settle_columns(sheet: Sheet, columns: list[Column]) -> None:
    """Work how far each column sinks, as the base's settlement and what its springs yield beyond their mean."""
    whole = sheet.get("settlement_total") or sheet.get("settlement")
    if not (whole and columns[0].joint):
        return
    sheet.text(strip.say("settlement_at"))
    modulus = bed.modulus(sheet)
    for column in columns:
        if modulus:
            column.row.run(settlement_at, s=whole, k=modulus)
        else:
            column.row.run(named(same_as, settlement_at.name, settlement_at.spelling, settlement_at.title()), x=whole)


def built_depth(sheet: Sheet) -> Value | None:
    """Return the least effective depth of the bars that are built, if some case would choose bars of another depth."""
    built = [each for name, each in sheet.context.setting.built.items() if name in result_names.RIB_DEPTHS]
    placed = [each for each in built if each.si]
    if not placed:
        return sheet["h_0"] if built else None
    least = min(placed, key=lambda each: each.si)
    depth = sheet.constant("h_0_built", "h_0,w", strip.say("h_0_built") + least.where, least.si, "m")
    sheet.show(depth)
    return depth


def take_built_spacing(sheet: Sheet) -> None:
    if built := sheet.context.setting.built.get(result_names.STIRRUP_SPACING):
        title = strip.say("s_w_built") + built.where
        sheet.show(sheet.constant(result_names.STIRRUP_SPACING, "s_w", title, round(built.si * 1000), "mm"))
