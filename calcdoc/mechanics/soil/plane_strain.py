"""The ground under an endless strip: the stress on its axis, and the check of lower layers (TCVN 9362, 4.6.21)."""

from dataclasses import replace

from calcdoc.engine import PRACTICE, Sheet, Topic
from calcdoc.engine.kinds import Expr, Length, Pressure, Ratio
from calcdoc.engine.lookup import named, same_as
from calcdoc.formula.functions import atan, pi
from calcdoc.mechanics.ground.profile import Layer, Profile
from calcdoc.mechanics.standards import ELASTICITY
from calcdoc.trace.record import Value

from . import kernels
from .bearing import design_pressure
from .settlement import Sublayer
from .weak_layer import start_lower_layers, weak, weak_layer

plane = Topic("plane_strain")


@plane.step("alpha_#", "", ELASTICITY, name="alpha")
def alpha_strip(depth_ratio: Ratio) -> Expr:
    return 2 / pi * (atan(1 / depth_ratio) + depth_ratio / (1 + depth_ratio**2))


@plane.step("b_z", "m", PRACTICE)
def b_z(p_mean: Pressure, b: Length, p_oz: Pressure) -> Expr:
    return p_mean * b / p_oz


def under_strip(sheet: Sheet, b: Value) -> kernels.Kernel:
    sheet.text(plane.say("strip"))

    def factors(row: Sheet) -> None:
        row.run(kernels.depth_ratio, b=b)
        row.run(alpha_strip)

    return kernels.Kernel(factors, ("depth_ratio", "alpha"))


def check_lower_layers(sheet: Sheet, profile: Profile, zone: list[Sublayer]) -> None:
    """Check each layer that starts in the compressed zone, under a wider strip with the same load."""
    for above, layer in start_lower_layers(sheet, profile, zone):
        _check(sheet.row(layer.number, shown=True), profile, above.row, layer)


def _check(row: Sheet, profile: Profile, above: Sheet, layer: Layer) -> None:
    row.section(weak.say("layer", layer=layer.title), level=2)
    for name, value in (("p_oz", above["sigma_zp"]), ("p_dz", above["sigma_zg"]), ("h_z", layer.top)):
        row.run(named(same_as, name, name, weak.say(name)), x=value)
    design_pressure(row, profile, row.run(b_z), row["h_z"], row["p_dz"])
    row.check(replace(weak_layer, title=lambda: weak.say("check", layer=layer.number)))
