"""The vertical stress under a uniformly loaded area of an elastic half-space."""

from collections.abc import Callable, Sequence

from msgspec import Struct

from calcdoc.engine import GEOMETRY, Sheet, Step, Topic
from calcdoc.engine.kinds import Expr, Length, Pressure, Ratio
from calcdoc.formula.functions import atan, pi, sqrt
from calcdoc.mechanics.standards import ELASTICITY, TCVN_9362
from calcdoc.trace.record import Value

kernels = Topic("kernels")


@kernels.step("sigma_zp,#", "kPa", TCVN_9362.equation("C.1"))
def sigma_zp(alpha: Ratio, p_gl: Pressure) -> Expr:
    return alpha * p_gl


class Kernel(Struct, frozen=True):
    """A stress solution: `factors` works what the step `stress` takes in a row, and `columns` go in the table.

    Above `reliable_from` the stress is not trusted to end the summation.
    """

    factors: Callable[[Sheet], None]
    columns: tuple[str, ...] = ()
    tabulate: Callable[[Sheet, Sequence[Sheet]], None] | None = None
    reliable_from: Value | None = None
    stress: Step = sigma_zp


def right_triangle(a: Expr, b: Expr, z: Expr, rho: Expr) -> Expr:
    """Return 2π times the stress ratio under a right triangle's acute corner: leg a runs from it, and b across."""
    return atan(b / a) - atan(z * b / (a * rho)) + z * a * b / ((a**2 + z**2) * rho)


@kernels.step("rho_#", "m", GEOMETRY)
def rho(a: Length, b: Length, z: Length) -> Expr:
    return sqrt(a**2 + b**2 + z**2)


@kernels.step("alpha_#", "", ELASTICITY, name="alpha")
def alpha_equilateral(a: Length, b: Length, z: Length, rho: Length) -> Expr:
    return 6 / (2 * pi) * right_triangle(a, b, z, rho)


@kernels.step("eta", "", TCVN_9362.table("C.1"))
def side_ratio(l: Length, b: Length) -> Expr:
    return l / b


@kernels.step("xi_#", "", TCVN_9362.table("C.1"))
def depth_ratio(z: Length, b: Length) -> Expr:
    return 2 * z / b


@kernels.step("alpha_#", "", ELASTICITY, name="alpha")
def alpha_rectangle(side_ratio: Ratio, depth_ratio: Ratio) -> Expr:
    n, m = side_ratio, depth_ratio
    r = sqrt(1 + n**2 + m**2)
    return 2 / pi * (atan(n / (m * r)) + n * m * (1 + n**2 + 2 * m**2) / ((1 + m**2) * (n**2 + m**2) * r))


@Topic("plane_strain").step("alpha_#", "", ELASTICITY, name="alpha")
def alpha_strip(depth_ratio: Ratio) -> Expr:
    return 2 / pi * (atan(1 / depth_ratio) + depth_ratio / (1 + depth_ratio**2))


def under_rectangle(sheet: Sheet, b: Value, l: Value) -> Kernel:
    sheet.text(kernels.say("rectangle"))
    sheet.run(side_ratio, l=l, b=b)

    def factors(row: Sheet) -> None:
        row.run(depth_ratio, b=b)
        row.run(alpha_rectangle)

    return Kernel(factors, ("depth_ratio", "alpha"))
