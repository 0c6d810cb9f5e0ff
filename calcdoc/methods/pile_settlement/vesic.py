"""Vesić's empirical settlement of piles in sand (TCVN 10304, Annex B)."""

from collections.abc import Sequence

from calcdoc.engine import HOLDS, PRACTICE, UNKNOWN, Finding, Sheet
from calcdoc.engine.kinds import Expr, Force, Length
from calcdoc.formula.functions import largest, least, sqrt
from calcdoc.mechanics.ground.profile import Layer, Profile
from calcdoc.mechanics.piles import strata
from calcdoc.mechanics.plan import Spot
from calcdoc.mechanics.standards import TCVN_10304
from calcdoc.wording import Text

from .layout import pile_settlement

_ANNEX = TCVN_10304.annex("B")


@pile_settlement.condition(_ANNEX, fails=strata.BREACH)
def in_sand(sheet: Sheet) -> Finding:
    """The soil that settles is that within twice the group's width under the tips. The shaft may pass through clay."""
    if not sheet.context.ground:
        return UNKNOWN
    layers = list(strata.between(sheet, Profile(sheet), "z_tip", "z_tip + max(2*B_g, 3*size)"))
    for layer in layers:
        if found := strata.flowing(sheet, layer) or _cohesive(sheet, layer):
            return pile_settlement.say("not_sand", found=found)
    return HOLDS if all(layer.is_sand for layer in layers) else UNKNOWN


def _cohesive(sheet: Sheet, layer: Layer) -> Text:
    if layer.is_sand:
        return ()
    if layer.word("soil") or layer.get("I_L") or layer.get("c_u"):
        return pile_settlement.say("cohesive", layer=layer.title)
    return strata.first_sign(sheet, layer, {"phi": "< 24[°]"})


@pile_settlement.condition(PRACTICE)
def several_rows(sheet: Sheet) -> Finding:
    is_row = sheet.branch("n_p > 1", source=PRACTICE) and sheet.branch("B_g < 1.1*size", source=PRACTICE)
    return pile_settlement.say("single_row") if is_row else HOLDS


@pile_settlement.step("s_0", "cm", _ANNEX, name="s_1", valid=[in_sand])
def s_1_vesic(size: Length, N_mean: Force, L_c: Length, EA: Force) -> Expr:
    return size / 100 + N_mean * L_c / EA


@pile_settlement.step("k_z", "kN/m", PRACTICE, name="k_z")
def k_z_vesic(N_mean: Force, s_1: Length) -> Expr:
    return N_mean / s_1


@pile_settlement.step("B_g", "m", PRACTICE)
def B_g(x: Length, y: Length, size: Length) -> Expr:
    return least(largest(x) - least(x), largest(y) - least(y)) + size


@pile_settlement.step("s", "cm", _ANNEX, name="settlement", valid=[several_rows])
def settlement_vesic(s_1: Length, B_g: Length, size: Length) -> Expr:
    return s_1 * sqrt(B_g / size)


def settle(sheet: Sheet, spots: Sequence[Spot]) -> None:
    sheet.section(pile_settlement.say("section.alone"))
    width = sheet.hidden().run(B_g, x=[each.x for each in spots], y=[each.y for each in spots])
    sheet.run(s_1_vesic)
    sheet.run(k_z_vesic)
    if len(spots) > 1:
        sheet.section(pile_settlement.say("section.group"))
        sheet.text(pile_settlement.say("root_recalled"))
    sheet.show(width)
    sheet.run(settlement_vesic)
