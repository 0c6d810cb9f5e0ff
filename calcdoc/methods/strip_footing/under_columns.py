"""What the beam's bending does to the ground, which a rigid base misses: the largest settlement and pressure."""

from dataclasses import replace

from calcdoc.engine import PRACTICE, STATICS, Role, Sheet
from calcdoc.engine.kinds import Expr, Force, Length, Pressure, Ratio, UnitWeight
from calcdoc.engine.lookup import same_as, standing_for
from calcdoc.formula.functions import largest
from calcdoc.mechanics import states
from calcdoc.mechanics.soil import bearing, settlement
from calcdoc.mechanics.stakes import block
from calcdoc.mechanics.standards import TCVN_9362

from . import bed
from .columns import Column, strip


@strip.step("s_c,#", "cm", PRACTICE, fixed=True)
def settlement_at(s: Length, p_net: Pressure, N_total: Force, b: Length, l: Length, n: Ratio, k: UnitWeight) -> Expr:
    return s + (p_net - N_total / (b * l)) / (n * k)


@strip.step("s_max", "cm", PRACTICE)
def settlement_max(settlement_at: Length) -> Expr:
    return largest(settlement_at)


@strip.rule(TCVN_9362.table(16), Role(states.SETTLEMENT, "service", since=1), name=settlement_at.name)
def columns_within_limit(settlement_max: Length, settlement_limit: Length) -> Expr:
    return settlement_max <= settlement_limit


@strip.step("p_max,w", "kPa", STATICS)
def p_bed(p_net_max: Pressure, delta_p: Pressure, n: Ratio, q_0: Pressure) -> Expr:
    return (p_net_max + delta_p) / n + q_0


@strip.rule(PRACTICE, Role(states.PRESSURES, "service", since=1), name=p_bed.name)
def bed_pressure(p_bed: Pressure, R: Pressure) -> Expr:
    return p_bed <= 1.5 * R


def check(sheet: Sheet, columns: list[Column], is_flexible: bool) -> None:
    """Check the pressure under a flexible beam, and how far each column sinks, where the ground was worked."""
    whole, has_peaks = sheet.get(settlement.settlement.name), is_flexible and bearing.R.name in sheet
    if whole or has_peaks:
        sheet.section(strip.say("section.under_columns"))
    if has_peaks:
        sheet.text(strip.say("p_bed"))
        sheet.run(p_bed)
        sheet.check(bed_pressure)
        block.check_peak(sheet)
    if not whole:
        return
    modulus = bed.modulus(sheet)
    if modulus:
        sheet.text(strip.say("settlement_at"))
    for column in columns:
        row = replace(column.row, shown=True)
        if modulus:
            row.run(settlement_at, s=whole, k=modulus)
        else:
            row.run(standing_for(same_as, settlement_at), x=whole)
    sheet.run(settlement_max)
    sheet.check(columns_within_limit)


def leave(sheet: Sheet) -> None:
    """Say what stays open of the ground where the beam is not worked."""
    for result, state in ((settlement.settlement, states.SETTLEMENT), (bearing.R, states.PRESSURES)):
        if result.name in sheet:
            sheet.leave(strip.say("needs_the_beam"), state)
