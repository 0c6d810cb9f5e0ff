"""A soil's void ratio, saturation and plasticity, from its tests."""

import math

from calcdoc.engine import DEFINITION, PRACTICE, UNKNOWN, Finding, Sheet
from calcdoc.engine.kinds import Expr, Ratio, UnitWeight
from calcdoc.mechanics.ground.stresses import SOIL_MECHANICS
from calcdoc.mechanics.standards import TCVN_9362
from calcdoc.quantities.units import unit
from calcdoc.trace.record import Value
from calcdoc.wording import Text

from .fields import naming


@naming.condition(PRACTICE)
def mineral(sheet: Sheet) -> Finding:
    """Assume it always, since none of the tests that are read measures organic matter."""
    return UNKNOWN


@naming.step("G_s", "", DEFINITION, name="G_s")
def G_s_of_solids(gamma_s: UnitWeight, gamma_w: UnitWeight) -> Expr:
    return gamma_s / gamma_w


@naming.step("e", "", SOIL_MECHANICS, valid=[mineral])
def e(gamma_w: UnitWeight, G_s: Ratio, W: Ratio, gamma: UnitWeight) -> Expr:
    return gamma_w * G_s * (1 + W) / gamma - 1


@naming.step("S_r", "", SOIL_MECHANICS)
def S_r(W: Ratio, G_s: Ratio, e: Ratio) -> Expr:
    return W * G_s / e


@naming.step("gamma_đn", "kN/m3", SOIL_MECHANICS)
def gamma_sub(gamma_w: UnitWeight, G_s: Ratio, e: Ratio) -> Expr:
    return gamma_w * (G_s - 1) / (1 + e)


@naming.step("I_P", "%", DEFINITION, valid=[mineral])
def I_P(W_L: Ratio, W_P: Ratio) -> Expr:
    return W_L - W_P


@naming.step("I_L", "", DEFINITION)
def I_L(W: Ratio, W_P: Ratio, I_P: Ratio) -> Expr:
    return (W - W_P) / I_P


def _water(row: Sheet, against: Value) -> Value:
    """Return water's weight: 1 g/cm³ beside a density or a weight in tonnes, and 10 kN/m³ beside one in newtons."""
    decades = math.log10(unit(against.unit).factor / unit("T/m3").factor)
    is_density = abs(decades - round(decades)) < 1e-9
    name, number, label = ("rho_w", 1, "T/m3") if is_density else ("gamma_w", 10, "kN/m3")
    whole = row.whole()
    if name not in whole:
        whole.show(whole.constant(name, "gamma_w", naming.say(name), number, label))
    return whole[name]


def work_phases(row: Sheet, who: Text) -> None:
    """Work `e`, `S_r` and `gamma_sub`, if the tests allow."""
    if "gamma_s" in row and "G_s" not in row:
        row.run(G_s_of_solids, gamma_w=_water(row, row["gamma_s"]))
        row.require("G_s > 1", naming.say("light_solids"), row["gamma_s"])
    if lacking := [name for name in ("gamma", "W", "G_s") if name not in row]:
        row.warn(naming.say("untested", who=who, names=", ".join(lacking)), row.place)
        return
    water = _water(row, row["gamma"])
    row.require("e > 0", naming.say("no_voids", e=row.run(e, gamma_w=water).equation), row["gamma"])
    row.run(S_r)
    if row.branch("S_r > 1.05", source=PRACTICE):
        row.warn(naming.say("oversaturated", who=who, S_r=row["S_r"].equation), row["W"].place)
    if row.branch("G_s < 2.4", source=PRACTICE):
        row.warn(naming.say("may_be_organic", who=who, G_s=row["G_s"].equation), row["G_s"].place)
    row.run(gamma_sub, gamma_w=water)


def is_plastic(row: Sheet) -> bool:
    """Work `I_P`, if the limits are given, and return whether it reaches 1 %."""
    limits = list(filter(None, map(row.get, ("W_L", "W_P"))))
    if len(limits) == 1:
        raise row.error(naming.say("one_limit"), limits[0].place)
    if not limits:
        return False
    row.require("W_P <= W_L", naming.say("limits_swapped", W_L=row["W_L"].equation), row["W_P"])
    row.run(I_P)
    return row.branch("I_P >= 1[%]", (), naming.say("not_plastic"), source=TCVN_9362.table(6))
