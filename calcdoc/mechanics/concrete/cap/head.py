"""How far the piles' heads enter the cap, under its bottom bars."""

from calcdoc.engine import PRACTICE, Role, Sheet
from calcdoc.engine.kinds import Expr, Length
from calcdoc.formula.functions import floor, largest, quantity
from calcdoc.mechanics import states
from calcdoc.mechanics.concrete import built
from calcdoc.mechanics.construction.fields import building
from calcdoc.mechanics.standards import TCVN_10304

from .faces import cap


@building.step("h_n", "mm", PRACTICE, fixed=True)
def embedment(a: Length, bar: Length, cover: Length) -> Expr:
    return largest(floor((a - bar / 2 - cover) / quantity(50, "mm")), 0) * quantity(50, "mm")


@cap.rule(TCVN_10304.clause("8.8"), Role(states.COVER, chosen_for="A_s_I", rated=False, since=1))
def pile_embedment(embedment: Length) -> Expr:
    return embedment >= quantity(50, "mm")


def check(sheet: Sheet) -> None:
    """Leave the cover between the heads and the bars or, where there is no room for that, the least gap."""
    if not built.exists(sheet, "I"):
        return
    bar, gap = built.read(sheet, "I").bar, sheet["cover"]
    if not sheet.branch("a - bar/2 - cover >= 50[mm]", source=PRACTICE, bar=bar):
        gap = sheet.constant("head_gap", "t_n", cap.say("head_gap"), 25, "mm", PRACTICE)
    sheet.run(embedment, bar=bar, cover=gap)
    sheet.check(pile_embedment)
