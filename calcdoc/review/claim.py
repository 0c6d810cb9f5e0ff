"""One printed value, and how near a number must be to it."""

import math
from dataclasses import dataclass

# Beyond the fourth digit, a hand calculation shows the rounding of its steps.
_HAND_ROUNDING = 2e-4


@dataclass(frozen=True)
class Claim:
    """One printed value. `resolution` is one unit of its last decimal, in SI units."""

    si: float
    resolution: float
    text: str

    @property
    def leeway(self) -> float:
        """How far from it a number may be, and print the same."""
        return max(self.resolution / 2, _HAND_ROUNDING * abs(self.si))

    def is_print_of(self, number: float) -> bool:
        return abs(number - self.si) <= self.leeway * (1 + 1e-9)


def agrees(claim: Claim, number: float, tolerance: float) -> bool:
    allowed = max(tolerance / 100 * abs(number), claim.resolution)
    return math.isfinite(number) and abs(claim.si - number) <= allowed * (1 + 1e-9)
