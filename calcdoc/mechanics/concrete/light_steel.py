"""The raise of steel in a section that would fail as soon as it cracked (TCVN 5574, 8.1.2.1.3)."""

from collections.abc import Callable

from calcdoc.engine import Sheet, Topic, variant
from calcdoc.engine.kinds import Area, Expr, Length, Pressure
from calcdoc.formula.functions import least
from calcdoc.mechanics.standards import TCVN_5574
from calcdoc.trace.record import Value

from . import sections
from .sections import Marker

light = Topic("light_steel")
_CLAUSE, _LEAST = TCVN_5574.clause("8.1.2.1.3"), TCVN_5574.clause("10.3.3.1")


@light.step("M_n", "kNm", TCVN_5574.clause("8.2.2.2"))
def M_cracking(R_btn: Pressure, width: Length, h: Length) -> Expr:
    return 1.3 * R_btn * width * h**2 / 6


@light.step("A_s,n", "cm2", _CLAUSE)
def A_raised(A_s: Area, A_cracking: Area) -> Expr:
    return least(1.15 * A_s, A_cracking)


def raised(
    sheet: Sheet, area: Value, moment: Value, cracking: Value, for_cracking: Callable[[], Value], marked: Marker
) -> Value:
    """Return the area, raised if the moment is under the cracking one, whose steel `for_cracking` works."""
    if not sheet.branch("M < M_crc", light.say("light"), source=_CLAUSE, M=moment, M_crc=cracking):
        return area
    return sheet.run(marked(A_raised), A_s=area, A_cracking=for_cracking())


def raised_in_slab(
    sheet: Sheet, area: Value, moment: Value, width: Value, h: Value, h_0: Value, marked: Marker
) -> Value:
    """Return a slab's area with the raise, which needs the concrete's class."""
    if not sheet.choice("concrete") or sheet.branch("1.15*A <= 0.001*b*h_0", source=_LEAST, A=area, b=width, h_0=h_0):
        return area  # the least steel is more
    tensile = sections.strength(sheet, "R_btn")
    assert tensile
    cracking = sheet.run(marked(M_cracking), R_btn=tensile, width=width, h=h)
    step = marked(variant(sections.A_s, mark="crc"))
    return raised(sheet, area, moment, cracking, lambda: sheet.run(step, M=cracking, h_0=h_0), marked)
