"""Vesić's empirical settlement of piles in sand (TCVN 10304, Annex B)."""

from collections.abc import Sequence

from calcdoc.engine import PRACTICE, Sheet
from calcdoc.engine.kinds import Expr, Force, Length
from calcdoc.formula.functions import largest, least, sqrt
from calcdoc.mechanics.ground.profile import Layer
from calcdoc.mechanics.plan import Spot
from calcdoc.mechanics.standards import TCVN_10304

from .layout import pile_settlement

_ANNEX = TCVN_10304.annex("B")


@pile_settlement.step("s_0", "cm", _ANNEX, name="s_1")
def s_1_vesic(size: Length, N_mean: Force, L_c: Length, EA: Force) -> Expr:
    return size / 100 + N_mean * L_c / EA


@pile_settlement.step("k_z", "kN/m", PRACTICE, name="k_z")
def k_z_vesic(N_mean: Force, s_1: Length) -> Expr:
    return N_mean / s_1


@pile_settlement.step("B_g", "m", PRACTICE)
def B_g(x: Length, y: Length, size: Length) -> Expr:
    return least(largest(x) - least(x), largest(y) - least(y)) + size


@pile_settlement.step("s", "cm", _ANNEX, name="settlement")
def settlement_vesic(s_1: Length, B_g: Length, size: Length) -> Expr:
    return s_1 * sqrt(B_g / size)


def settle(sheet: Sheet, tip: Layer | None, spots: Sequence[Spot]) -> None:
    sheet.section(pile_settlement.say("section.alone"))
    if tip and not tip.is_sand and (tip.word("soil") or tip.get("I_L")):
        sheet.warn(pile_settlement.say("not_sand", layer=tip.title))
    sheet.run(s_1_vesic)
    sheet.run(k_z_vesic)
    if len(spots) > 1:
        sheet.section(pile_settlement.say("section.group"))
        sheet.text(pile_settlement.say("root_recalled"))
    sheet.run(B_g, x=[each.x for each in spots], y=[each.y for each in spots])
    if len(spots) > 1 and sheet.branch("B_g < 1.1*size", source=PRACTICE):
        sheet.warn(pile_settlement.say("single_row"))
    sheet.run(settlement_vesic)
