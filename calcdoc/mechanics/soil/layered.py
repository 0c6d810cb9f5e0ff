"""The bearing capacity of a layer below the one that a footing stands on, by punching through the soil above it."""

from itertools import takewhile

from calcdoc.engine import GEOMETRY, HOLDS, PRACTICE, UNKNOWN, Finding, Sheet, Topic
from calcdoc.engine.kinds import Angle, Expr, Force, Length, LineLoad, Pressure, UnitWeight
from calcdoc.engine.lookup import named, same_as
from calcdoc.formula.functions import least, quantity, tan, total
from calcdoc.mechanics.ground import stresses
from calcdoc.mechanics.ground.profile import Layer, Profile, Slice
from calcdoc.records import Record
from calcdoc.trace.record import Value

from . import capacity, saturation

layered = Topic("layered")


@layered.step("z_ah", "m", PRACTICE, fixed=True)
def z_reach(depth: Length, b: Length, l: Length) -> Expr:
    return depth + 4 * b * l / (b + l)


@layered.step("z_ah", "m", PRACTICE, name="z_reach", fixed=True)
def z_reach_endless(depth: Length, b: Length) -> Expr:
    return depth + 4 * b


@layered.step("sigma_~kh,#", "kPa", stresses.SOIL_MECHANICS)
def sigma_under(above: Pressure, gamma: UnitWeight, h: Length) -> Expr:
    return above + gamma * h


def _on_the_side(c: Expr, phi: Expr, above: Expr, below: Expr) -> Expr:
    """Return three quarters of the cohesion, and the friction of the passive pressure at half of φ."""
    return 0.75 * c + (above + below) / 2 * tan(quantity(45, "°") + phi / 2) ** 2 * tan(phi / 2)


@layered.step("tau_~kh,#", "kPa", PRACTICE)
def tau_side(c: Pressure, phi: Angle, above: Pressure, below: Pressure) -> Expr:
    return _on_the_side(c, phi, above, below)


@layered.step("tau_~kh,#", "kPa", PRACTICE, name="tau_side")
def tau_undrained(c_u: Pressure) -> Expr:
    return 0.75 * c_u


@layered.step("tau_~kh,#", "kPa", PRACTICE, name="tau_side")
def tau_lesser(c: Pressure, phi: Angle, above: Pressure, below: Pressure, c_u: Pressure) -> Expr:
    return least(_on_the_side(c, phi, above, below), 0.75 * c_u)


@layered.step("t_~kh,#", "kN/m", PRACTICE)
def t_side(tau: Pressure, h: Length) -> Expr:
    return total(tau * h)


@layered.step("T_~tr,#", "kN", PRACTICE, name="T_slide")
def T_spread(T: Force, b: Length, l: Length, z_layer: Length) -> Expr:
    return T * b * l / ((b + z_layer) * (l + z_layer))


@layered.step("T_~tr,#", "kN", PRACTICE, name="T_slide")
def T_spread_endless(T: Force, b: Length, z_layer: Length) -> Expr:
    return T * b / (b + z_layer)


@layered.step("u_~kh", "m", GEOMETRY)
def perimeter(b_red: Length, l_red: Length) -> Expr:
    return 2 * (b_red + l_red)


@layered.step("u_~kh", "m", GEOMETRY, name="perimeter")
def two_sides(l_red: Length) -> Expr:
    return 2 * l_red


@layered.step("Phi_L,#", "kN", PRACTICE)
def Phi_layer(
    Phi: Force, perimeter: Length, t_side: LineLoad, b_red: Length, l_red: Length, sigma_top: Pressure, q: Pressure
) -> Expr:
    return Phi + perimeter * t_side - b_red * l_red * (sigma_top - q)


def _in_reach(profile: Profile) -> list[Layer]:
    lower = profile.down_from(profile.layer_under(profile.sheet["D_f"]))[1:]
    return list(takewhile(lambda layer: profile.is_above(layer.top, profile.sheet[z_reach.name]), lower))


def _is_described(profile: Profile, layer: Layer) -> bool:
    """Return whether the layer has a strength, and the soil between it and the base has weights."""
    above = profile.slices(profile.sheet["D_f"], layer.top)
    if not all(part.layer.get("gamma_sub" if part.submerged else "gamma", "I") for part in above):
        return False
    return bool(layer.get("c_u") or (layer.get("phi", "I") and layer.get("c", "I") and _weight(profile, layer)))


def _weight(profile: Profile, layer: Layer) -> Value | None:
    """Return the buoyant weight if the water comes within reach of the layer, and else the full one."""
    is_wet = profile.water and profile.is_above(profile.water, profile.sheet[z_reach.name])
    buoyant = layer.get("gamma_sub", "I") if is_wet else None
    return buoyant or (None if profile.is_submerged(layer.top) else layer.get("gamma", "I"))


@layered.condition(capacity.DRAINED)
def layers_known(sheet: Sheet) -> Finding:
    profile = Profile(sheet)
    if unknown := [layer for layer in _in_reach(profile) if not _is_described(profile, layer)]:
        return layered.say("not_described", layer=unknown[0].title)
    return HOLDS if profile.goes_below(sheet[z_reach.name]) else UNKNOWN


class Lower(Record, frozen=True):
    """A lower layer with its `row`, and the slices `above` it. It is drained, unless it has a `strength`."""

    profile: Profile
    layer: Layer
    row: Sheet
    above: list[tuple[Slice, Sheet]]
    q: Value
    is_endless: bool
    strength: Value | None

    def explain(self) -> None:
        """Show what does not depend on the part of the base that bears."""
        row, names = self.row, ("h_side", "sigma_under", "tau_side")
        row.section(layered.say("section", layer=self.layer.title), level=2)
        row.text(layered.say("intro", layer=self.layer.title))
        if self.strength and self.strength.working:
            row.text(saturation.saturated.say("deep", layer=self.layer.title))
            row.show(self.strength)
        elif self.strength and not self.layer.get("c_u") and saturation.has_friction(row, self.layer):
            row.text(saturation.saturated.say("frictionless", layer=self.layer.title))
        for name in names:
            row.show(self.above[0][1][name])
        if len(self.above) > 1:
            columns = [[own[name] for _, own in self.above] for name in names]
            stresses.tabulate(row, layered.say("caption"), [part for part, _ in self.above], columns)
        for name in ("z_layer", "sigma_top", "t_side", "T_slide"):
            row.show(row[name])

    def work(self, own: Sheet, sides: Sheet) -> Value:
        """Work the capacity, as a force on the footing's base."""
        top, weight = self.row["sigma_top"], _weight(self.profile, self.layer)
        if self.strength:
            Phi = capacity.undrained(own, sides, self.strength, top, self.is_endless)
        else:
            capacity.factors(own, self.layer, self.is_endless)
            Phi = own.run(capacity.Phi, gamma=weight or self.layer.need("gamma"), q=top, c=self.layer.need("c", "I"))
        own.run(two_sides if self.is_endless else perimeter)
        return own.run(Phi_layer, Phi=Phi, q=self.q)


def lower_layers(sheet: Sheet, profile: Profile, q: Value, is_endless: bool) -> list[Lower]:
    """Return each way in which a layer within `z_reach` can fail. `q` is the soil's stress at the base."""
    found = []
    for layer in takewhile(lambda each: _is_described(profile, each), _in_reach(profile)):
        is_drained = saturation.has_friction(profile.sheet, layer) and layer.get("c", "I") and _weight(profile, layer)
        row = sheet.row(layer.number, shown=True)
        above = _through(row.hidden(), profile, layer, q, is_endless)
        strength = saturation.strength(profile, layer, row["sigma_top"])
        if is_drained:
            found.append(Lower(profile, layer, row, above, q, is_endless, None))
        if strength:
            found.append(Lower(profile, layer, row, above, q, is_endless, strength))
    return found


def _through(row: Sheet, profile: Profile, layer: Layer, q: Value, is_endless: bool) -> list[tuple[Slice, Sheet]]:
    """Work the shear on the sides of the soil that the footing pushes down to the layer."""
    depth, sigma, above = row["D_f"], q, []
    for number, part in enumerate(profile.slices(depth, layer.top), 1):
        own = row.row(f"s{number}", label=str(number))
        h = own.run(named(stresses.stretch, "h_side", "h_kh,#", layered.say("h")), top=part.top, bottom=part.bottom)
        ends = {"above": sigma, "below": own.run(sigma_under, above=sigma, gamma=part.weight("I"), h=h)}
        c_u = saturation.strength(profile, part.layer, sigma)
        c, phi = part.layer.get("c", "I"), part.layer.get("phi", "I")
        if not (c and phi and saturation.has_friction(own, part.layer)):
            own.run(tau_undrained, c_u=c_u or part.layer.need("c", "I"))
        elif c_u:
            own.run(tau_lesser, c=c, phi=phi, c_u=c_u, **ends)
        else:
            own.run(tau_side, c=c, phi=phi, **ends)
        sigma = ends["below"]
        above.append((part, own))
    row.run(named(stresses.stretch, "z_layer", "z_~kh,#", layered.say("z")), top=depth, bottom=layer.top)
    row.run(named(same_as, "sigma_top", "sigma_zg,đỉnh,#", layered.say("sigma_top")), x=sigma)
    row.run(t_side, tau=[own["tau_side"] for _, own in above], h=[own["h_side"] for _, own in above])
    row.run(T_spread_endless if is_endless else T_spread, T=row["T_slide"])
    return above
