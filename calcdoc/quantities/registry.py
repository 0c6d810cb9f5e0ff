"""The one Pint registry.

It holds only the units that calcdoc reads. Pint's own would take T for tesla and kG for kilogauss, and costs a
tenth of a second to load. An angle is a dimension here, so that 45 + φ/2 can be caught.
"""

import math
from collections.abc import Mapping
from functools import cache
from pathlib import Path

from calcdoc.cache import Shelf, library_stamp

GRAVITY = 9.80665

_DEFINITIONS = f"""
m = [length]
kg = [mass]
s = [time]
K = [temperature]
rad = [angle]
deg = {math.pi / 180!r} * rad
mm = 1e-3 * m
cm = 1e-2 * m
dm = 1e-1 * m
km = 1e3 * m
inch = 0.0254 * m
ft = 0.3048 * m
litre = 1e-3 * m ** 3
g = 1e-3 * kg
t = 1e3 * kg
minute = 60 * s
h = 3600 * s
day = 86400 * s
year = 365.25 * day
month = year / 12
Hz = 1 / s
N = kg * m / s ** 2
daN = 10 * N
kN = 1e3 * N
MN = 1e6 * N
kG = {GRAVITY} * N
T = 1e3 * kG
lbf = 0.45359237 * kG
kip = 1e3 * lbf
Pa = N / m ** 2
kPa = 1e3 * Pa
MPa = 1e6 * Pa
GPa = 1e9 * Pa
bar = 1e5 * Pa
psi = lbf / inch ** 2
ksi = 1e3 * psi
psf = lbf / ft ** 2
ksf = 1e3 * psf
pcf = lbf / ft ** 3
plf = lbf / ft
klf = 1e3 * plf
J = N * m
kJ = 1e3 * J
W = J / s
kW = 1e3 * W
"""


class Dimension(dict[str, float]):
    """The powers of Pint's base dimensions. It is never changed once made, and multiplies without importing Pint."""

    def __init__(self, powers: Mapping[str, float] | None = None) -> None:
        super().__init__({base: power for base, power in (powers or {}).items() if power})

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __mul__(self, other: "Dimension") -> "Dimension":
        return Dimension(self | {base: self.get(base, 0) + power for base, power in other.items()})

    def __truediv__(self, other: "Dimension") -> "Dimension":
        return self * other**-1

    def __pow__(self, exponent: float) -> "Dimension":
        return Dimension({base: power * exponent for base, power in self.items()})


NUMBER = Dimension()
ANGLE = Dimension({"[angle]": 1})
LENGTH = Dimension({"[length]": 1})
ACCELERATION = Dimension({"[length]": 1, "[time]": -2})
FORCE = Dimension({"[mass]": 1}) * ACCELERATION
NAMES = tuple(line.partition(" =")[0] for line in _DEFINITIONS.strip().splitlines())
_SHELF = Shelf("units", lambda: library_stamp("pint") + Path(__file__).read_text(encoding="utf-8"))


def _measured_by_pint() -> dict[str, tuple[float, dict[str, float]]]:
    from pint import UnitRegistry

    registry: UnitRegistry[float] = UnitRegistry(_DEFINITIONS.strip().splitlines())
    bases = {name: registry.Quantity(1.0, name).to_root_units() for name in NAMES}
    return {
        name: (float(base.magnitude), {kind: int(str(power)) for kind, power in base.dimensionality.items()})
        for name, base in bases.items()
    }


@cache
def _measured() -> dict[str, tuple[float, dict[str, float]]]:
    return _SHELF.get(_DEFINITIONS, _measured_by_pint)


@cache
def measure(name: str) -> tuple[float, Dimension]:
    """Return the size of a unit in SI base units, and its dimension."""
    size, powers = _measured()[name]
    return size, Dimension(powers)


def simple_power(power: float, within: float = 1e-9) -> float:
    """Round an exponent to a simple fraction, so that the cube of the cube root of m³ is m³ again."""
    if power == int(power):
        return power
    from fractions import Fraction

    simple = float(Fraction(power).limit_denominator(100))
    return simple if abs(simple - power) < within else power


def raised(dimension: Dimension, power: float) -> Dimension:
    return Dimension({base: simple_power(own * power) for base, own in dimension.items()})


def without_angle(dimension: Dimension) -> Dimension:
    return Dimension(dimension | {"[angle]": 0}) if "[angle]" in dimension else dimension
