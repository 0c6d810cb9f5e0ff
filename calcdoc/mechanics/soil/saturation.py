"""Which layers under a footing cannot drain as they are loaded, and their strength then (TCVN 9362, 4.7.5, 4.7.9)."""

from typing import Literal

from calcdoc.engine import DEFINITION, GEOMETRY, HOLDS, PRACTICE, UNKNOWN, Finding, Sheet, Topic
from calcdoc.engine.kinds import Angle, Expr, Length, Pressure, Ratio, UnitWeight
from calcdoc.formula.functions import quantity, tan
from calcdoc.mechanics.ground.profile import Layer, Profile
from calcdoc.mechanics.ground.stresses import SOIL_MECHANICS
from calcdoc.mechanics.standards import TCVN_9362
from calcdoc.trace.record import Value

saturated = Topic("saturation")
SLOW, _FRICTIONLESS = TCVN_9362.clause("4.7.5"), TCVN_9362.clause("4.7.9")
# Soft and firm soils are both saturated and slow. The cohesion of a firm one is far below its undrained strength.
Drainage = Literal["free", "unknown", "firm", "soft"]


@saturated.step("z_u", "m", _FRICTIONLESS, fixed=True)
def z_undrained(depth: Length, b: Length) -> Expr:
    return depth + 0.75 * b


@saturated.step("S_r,#", "", SOIL_MECHANICS, fixed=True)
def S_r(gamma: UnitWeight, gamma_sub: UnitWeight, e: Ratio) -> Expr:
    return 1 - (1 - (gamma - gamma_sub) / quantity(10, "kN/m3")) * (1 + e) / e


@saturated.step("c_u,#", "kPa", SLOW.equation(25))
def c_consolidated(c: Pressure, sigma: Pressure, phi: Angle) -> Expr:
    return c + sigma * tan(phi)


def has_friction(sheet: Sheet, layer: Layer) -> bool:
    phi = layer.get("phi", "I")
    return phi is not None and sheet.branch("phi > 0", source=DEFINITION, phi=phi)


def is_near(profile: Profile, layer: Layer) -> bool:
    """Return whether the layer starts above `z_undrained`."""
    return profile.is_above(layer.top, profile.sheet[z_undrained.name])


def drainage(profile: Profile, layer: Layer) -> Drainage:
    """Class a layer by all that the project says of it."""
    sheet, kind, c_v, I_L = profile.sheet, layer.word("soil"), layer.get("c_v"), layer.get("I_L")

    def is_softer(limit: float) -> bool:
        return I_L is not None and sheet.branch(f"I_L > {limit}", source=PRACTICE, I_L=I_L)

    if layer.is_sand or (c_v and sheet.branch("c_v > 1000[m2/year]", source=SLOW, c_v=c_v)):
        return "free"
    is_wet = _is_saturated(profile, layer)
    if is_wet is None and (c_v or layer.is_peat or is_softer(0.75)):
        is_wet = True
    is_slow = c_v or kind in ("clay", "loam", "peat") or (I_L and not kind) or is_softer(1)
    if is_slow and is_wet:
        return "soft" if (c_v and not I_L) or layer.is_peat or is_softer(0.5) else "firm"
    return "free" if is_wet is False else "unknown"


def _is_saturated(profile: Profile, layer: Layer) -> bool | None:
    sheet, water = profile.sheet, profile.water
    if water and (layer.bottom is None or profile.is_above(water, layer.bottom)):
        top = sheet[z_undrained.name] if is_near(profile, layer) else layer.top
        if sheet.branch("water <= top", source=GEOMETRY, water=water, top=top):
            return True
    phases = {name: value for name in S_r.parameters if (value := layer.get(name))}
    if len(phases) < len(S_r.parameters):
        return None
    row = sheet.row(layer.number)
    return row.branch("S_r >= 0.85", source=SLOW, S_r=row.get(S_r.name) or row.run_bound(S_r, phases))


def strength(profile: Profile, layer: Layer, sigma: Value | None = None) -> Value | None:
    """Return the undrained strength, if the layer must be checked so. `sigma` is the soil's stress at its top."""
    sheet, c = profile.sheet, layer.get("c", "I")
    if tested := layer.get("c_u"):
        return tested
    if not has_friction(sheet, layer):
        return c
    if not c or drainage(profile, layer) != "soft":
        return None
    if sigma is None or is_near(profile, layer):
        return c
    row = sheet.row(layer.number)
    return row.get(c_consolidated.name) or row.run(c_consolidated, c=c, sigma=sigma, phi=layer.need("phi", "I"))


@saturated.condition(SLOW)
def drains(sheet: Sheet) -> Finding:
    profile, finding = Profile(sheet), HOLDS
    for layer in profile.down_from(profile.layer_under(sheet["D_f"])):
        if not is_near(profile, layer) or layer.get("c_u") or not has_friction(profile.sheet, layer):
            continue
        if (found := drainage(profile, layer)) == "firm":
            return saturated.say("needs_c_u", layer=layer.title)
        if found == "unknown":
            finding = UNKNOWN
    return finding
