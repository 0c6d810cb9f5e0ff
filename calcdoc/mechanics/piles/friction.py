"""The unit friction on a shaft, from the soil's strength."""

from calcdoc.engine import Sheet, Topic
from calcdoc.engine.kinds import Angle, Expr, Length, Pressure, UnitWeight
from calcdoc.formula.functions import sin, tan
from calcdoc.mechanics.ground.profile import Layer
from calcdoc.mechanics.ground.stresses import SOIL_MECHANICS
from calcdoc.trace.record import Value

pile = Topic("pile_strength")


@pile.step("sigma'_v,#", "kPa", SOIL_MECHANICS)
def sigma_v(above: Pressure, gamma: UnitWeight, l: Length) -> Expr:
    return above + gamma * l / 2


@pile.step("sigma'_d,#", "kPa", SOIL_MECHANICS)
def sigma_end(above: Pressure, gamma: UnitWeight, l: Length) -> Expr:
    return above + gamma * l


@pile.step("f_s,#", "kPa", SOIL_MECHANICS)
def f_s(c_a: Pressure, phi: Angle, sigma_v: Pressure, phi_a: Angle) -> Expr:
    return c_a + (1 - sin(phi)) * sigma_v * tan(phi_a)


def in_layer(row: Sheet, layer: Layer) -> Value:
    """Work `f_s` at the row's `sigma_v`."""
    if layer.is_peat:
        return none_in_peat(row, f_s.name, f_s.spelling)
    angle = layer.need("phi", "I")
    return row.run(f_s, c_a=layer.get("c_a") or layer.need("c", "I"), phi=angle, phi_a=layer.get("phi_a") or angle)


def none_in_peat(row: Sheet, name: str = "f", spelling: str = "f_#") -> Value:
    row.show(nothing := row.constant(name, spelling, Topic("single_pile").say("nothing_in_peat"), 0, "kPa"))
    return nothing
