"""Where stakes may be used: under water, since timber rots in air, and in soft clay."""

from dataclasses import replace

from calcdoc.engine import HOLDS, PRACTICE, Finding, Role, Sheet, Step
from calcdoc.engine.kinds import Expr, Length, Ratio
from calcdoc.engine.lookup import standing_for
from calcdoc.formula.functions import largest, least
from calcdoc.mechanics.ground.profile import Layer, Profile, layers_of
from calcdoc.wording import Text, joined, say

from .fields import COURSES, given, stakes

USE, LONG_TERM = stakes.limit_state("stakes"), stakes.limit_state("stakes_long_term")
_ROLE = Role(USE, "any", rated=False, since=1)


@stakes.rule(COURSES, _ROLE)
def stakes_wet(lowest_water: Length, water_depth: Length, D_f: Length) -> Expr:
    return largest(lowest_water, water_depth) <= D_f


@stakes.rule(PRACTICE, _ROLE)
def stakes_soil(I_L: Ratio) -> Expr:
    return least(I_L) > 0.5


@stakes.rule(PRACTICE, _ROLE)
def without_breach(breaches: Ratio) -> Expr:
    return breaches <= 0


@stakes.condition(COURSES)
def under_water(sheet: Sheet) -> Finding:
    if not (water := Profile(sheet).water):
        return stakes.say("no_water")
    is_wet = sheet.hidden().branch_bound(stakes_wet, given(sheet, "lowest_water") | {"water_depth": water})
    return HOLDS if is_wet else stakes.say("dry_heads")


@stakes.condition(PRACTICE)
def in_soft_clay(sheet: Sheet) -> Finding:
    return joined(list(filter(None, (_unsuited(sheet, layer) for layer in _along(sheet)))), " ")


VALID = (under_water, in_soft_clay)


def _along(sheet: Sheet) -> list[Layer]:
    return layers_of(Profile(sheet).slices(sheet["D_f"], sheet["z_tip"]))


def _is_cohesive(layer: Layer) -> bool:
    return bool(layer.get("I_L")) and not (layer.is_sand or layer.is_peat)


def _unsuited(sheet: Sheet, layer: Layer) -> Text:
    if not _is_cohesive(layer):
        return stakes.say("sand" if layer.is_sand else "peat" if layer.is_peat else "no_I_L", layer=layer.title)
    liquidity = layer.need("I_L")
    is_soft = sheet.hidden().branch(stakes_soil, I_L=[liquidity])
    return () if is_soft else stakes.say("stiff", layer=layer.title, found=liquidity.equation)


def check(sheet: Sheet, profile: Profile) -> None:
    """Check both conditions, so that an adopted R cannot hide a breach. Say what no check covers."""
    sheet.declare(USE, LONG_TERM)
    if profile.water:
        sheet.check(stakes_wet, water_depth=profile.water, **given(sheet, "lowest_water"))
    else:
        _fail(sheet, stakes_wet, stakes.say("no_water"))
    layers, found = _along(sheet), sheet.finding(in_soft_clay) or ()
    if all(map(_is_cohesive, layers)):
        advice = (*found, " ", *stakes_soil.advice())
        sheet.check(replace(stakes_soil, advice=lambda: advice), I_L=[layer.need("I_L") for layer in layers])
    else:
        _fail(sheet, stakes_soil, found)


def _fail(sheet: Sheet, rule: Step, why: Text) -> None:
    """Fail a rule whose numbers the ground does not have."""
    count = sheet.constant(f"{rule.name}_breaches", "n_sai", say("engine.condition.count"), 1, "")
    failed = replace(standing_for(without_breach, rule), citation=rule.citation, advice=lambda: why)
    sheet.check(failed, breaches=count)
