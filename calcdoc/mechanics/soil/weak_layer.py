"""The check of each layer that starts within the compressed zone (TCVN 9362, 4.6.21)."""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

from calcdoc.engine import Citation, Role, Sheet, Topic
from calcdoc.engine.kinds import Area, Expr, Force, Length, Pressure
from calcdoc.engine.lookup import named, same_as
from calcdoc.formula.functions import sqrt
from calcdoc.mechanics import states
from calcdoc.mechanics.ground.profile import Layer, Profile
from calcdoc.mechanics.standards import TCVN_9362
from calcdoc.trace.record import Value

from .bearing import design_pressure
from .settlement import Base, Sublayer

weak = Topic("weak_layer")
_CLAUSE = TCVN_9362.clause("4.6.21")
Width = Callable[[Sheet], Value]


@weak.step("F_z", "m2", _CLAUSE)
def F_z(P: Force, p_oz: Pressure) -> Expr:
    return P / p_oz


@weak.step("a_z", "m", _CLAUSE)
def a_z(l: Length, b: Length) -> Expr:
    return (l - b) / 2


@weak.step("b_z", "m", _CLAUSE.equation(18))
def b_z(F_z: Area, a_z: Length) -> Expr:
    return sqrt(F_z + a_z**2) - a_z


@weak.rule(_CLAUSE.equation(17), Role(states.LOWER_LAYERS, "service"))
def weak_layer(p_oz: Pressure, p_dz: Pressure, R_z: Pressure) -> Expr:
    return p_oz + p_dz <= R_z


def start_lower_layers(sheet: Sheet, profile: Profile, zone: list[Sublayer]) -> list[tuple[Sublayer, Layer]]:
    """Open the section, or excuse it. Return each layer that starts in the zone, after the sublayer above it."""
    tops = [(upper, lower.layer) for upper, lower in pairwise(zone) if upper.layer is not lower.layer]
    if zone and profile.goes_below(end := zone[-1].row["z_ground"]):
        under = profile.layer_under(end)
        if under is not zone[-1].layer:
            tops.append((zone[-1], under))
    tops = [(above, layer) for above, layer in tops if above.layer is not profile.cushion]  # it has its own check
    if not tops:
        sheet.excuse(weak.say("none"), states.LOWER_LAYERS)
        return []
    sheet.section(weak.say("section"))
    sheet.text(weak.say("intro"))
    return tops


def check_lower_layers(
    sheet: Sheet, profile: Profile, base: Base, zone: list[Sublayer], load: Callable[[], Value]
) -> None:
    """Check the layers below a base. `load` works the force on the ground, if a layer needs it."""
    if not (tops := start_lower_layers(sheet, profile, zone)):
        return
    force = load()

    def width(row: Sheet) -> Value:
        row.run(F_z, P=force)
        row.run(a_z, l=base.l, b=base.b)
        return row.run(b_z)

    for above, layer in tops:
        check_layer(sheet, profile, above, layer, width, _CLAUSE)


def check_layer(
    sheet: Sheet, profile: Profile, above: Sublayer, layer: Layer, width: Width, source: Citation | None = None
) -> None:
    """Check the top of one layer, under an equivalent footing whose `b_z` is worked by `width`."""
    row = sheet.row(layer.number, shown=True)
    row.section(weak.say("layer", layer=layer.title), level=2)
    row.run(named(same_as, "p_oz", "p_oz", weak.say("p_oz"), source), x=above.row["sigma_zp"])
    natural = row.run(named(same_as, "p_dz", "p_dz", weak.say("p_dz"), source), x=above.row["sigma_zg"])
    depth = row.run(named(same_as, "h_z", "h_z", weak.say("h_z")), x=layer.top)
    design_pressure(row, profile, width(row), depth, natural)
    row.check(replace(weak_layer, title=lambda: weak.say("check", layer=layer.number)))
