"""The ground under an endless strip: the stress on its axis, and the check of lower layers (TCVN 9362, 4.6.21)."""

from calcdoc.engine import PRACTICE, Sheet, Topic
from calcdoc.engine.kinds import Expr, Length, Pressure
from calcdoc.mechanics.ground.profile import Profile
from calcdoc.trace.record import Value

from . import kernels
from .settlement import Sublayer
from .weak_layer import check_layer, start_lower_layers

plane = Topic("plane_strain")


@plane.step("b_z", "m", PRACTICE)
def b_z(p_mean: Pressure, b: Length, p_oz: Pressure) -> Expr:
    return p_mean * b / p_oz


def under_strip(sheet: Sheet, b: Value) -> kernels.Kernel:
    sheet.text(plane.say("strip"))

    def factors(row: Sheet) -> None:
        row.run(kernels.depth_ratio, b=b)
        row.run(kernels.alpha_strip)

    return kernels.Kernel(factors, ("depth_ratio", "alpha"))


def check_lower_layers(sheet: Sheet, profile: Profile, zone: list[Sublayer], **base: Value) -> None:
    """Check each layer that starts in the compressed zone, under a wider strip with the same load.

    The `base` gives `p_mean` and `b`, where they are not the footing's own.
    """
    for above, layer in start_lower_layers(sheet, profile, zone):
        check_layer(sheet, profile, above, layer, lambda row: row.run(b_z, **base))
