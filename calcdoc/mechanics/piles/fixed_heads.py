"""The second set of a cap's pile forces: fixed heads hand it moments, which the piles must balance."""

from collections.abc import Callable
from dataclasses import replace
from typing import Annotated, Any

from calcdoc.engine import DEFINITION, STATICS, Sheet, Step, Topic, variant
from calcdoc.engine.kinds import Expr, Force, Length, Moment, Ratio
from calcdoc.engine.lookup import named
from calcdoc.formula.functions import Abs, largest, least
from calcdoc.trace.record import Value

from .own_pile import pile_of

PerForce = Annotated[Any, "1/kN"]
PerMoment = Annotated[Any, "1/(kN.m)"]
fixing = Topic("fixed_heads")
HINGED, FIXED = "heads_hinged", "heads_fixed"  # the marks of the two sets
# Works `N_fixed` of each pile, under those moments about x and y.
Sharing = Callable[[Value, Value], None]


@fixing.step("l_ng", "m", STATICS)
def l_fix(delta_MH: PerForce, delta_MM: PerMoment) -> Expr:
    return delta_MH / delta_MM


@fixing.step("M_ng", "kNm", STATICS)
def M_fixed(M: Moment, H: Force, l_fix: Length) -> Expr:
    return M + H * l_fix


@fixing.step("M_c", "kNm", STATICS)
def M_head(H: Force, l_fix: Length, n_p: Ratio) -> Expr:
    return Abs(H) * l_fix / n_p


@fixing.step("N_max", "kN", DEFINITION, name="N_max")
def N_max(N_pile: Force, N_fixed: Force) -> Expr:
    return largest(largest(N_pile), largest(N_fixed))


@fixing.step("N_min", "kN", DEFINITION, name="N_min")
def N_min(N_pile: Force, N_fixed: Force) -> Expr:
    return least(least(N_pile), least(N_fixed))


def as_fixed(N_pile: Step) -> Step:
    """Return a method's formula of a pile's force, as that of the second set."""
    return named(N_pile, "N_fixed", "N_ng,#", fixing.say("N_fixed"))


def view(sheet: Sheet) -> Sheet:
    """Return a view for working steps again under the fixing moments."""
    return sheet.again("fixed", lambda step: replace(variant(step, mark=FIXED), name=step.name))


def are_worked(sheet: Sheet) -> bool:
    return l_fix.name in sheet


def _moment(sheet: Sheet, about: str, along: str) -> Value:
    """Return the moment with that of the heads, unless a tie beam takes them both."""
    from calcdoc.mechanics import ties

    if ties.holds(sheet, along):
        return sheet[ties.HELD.format(about)]
    return sheet.run(variant(M_fixed, mark=about), M=sheet[f"M_{about}"], H=sheet[f"H_{along}"])


def work(sheet: Sheet, share: Sharing) -> None:
    """Work the second set, once the pile has its flexibility."""
    sheet.section(fixing.say("section"))
    sheet.text(fixing.say("intro"))
    pile = pile_of(sheet)
    sheet.run(l_fix, delta_MH=pile["delta_MH"], delta_MM=pile["delta_MM"])
    about_y = _moment(sheet, "y", "x")
    share(_moment(sheet, "x", "y"), about_y)
    for axis in "xy":
        sheet.run(variant(M_head, mark=axis), H=sheet[f"H_{axis}"])
