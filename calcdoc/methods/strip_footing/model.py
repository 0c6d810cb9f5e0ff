"""What the two models of the beam have in common. M is positive with the bottom in tension, and Q = dM/dx."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal, Protocol

from calcdoc.engine import Sheet, Step
from calcdoc.trace.figures import Point
from calcdoc.trace.record import Value

# The net pressure, its slope along the beam, the moment and the shear.
Effect = Literal["p", "slope", "M", "Q"]


@dataclass(frozen=True)
class Cut:
    """A cross-section at `x`, with `stretch` columns on its left. Its results go on `row`."""

    row: Sheet
    x: Value
    stretch: int


class Beam(Protocol):
    @property
    def waviness(self) -> float:
        """How fast the diagrams can turn, in radians per metre."""

    def work(self, effect: Effect, cut: Cut, name: str, spelling: str) -> Value: ...

    def explain(self, value: Value, cut: Cut) -> None:
        """Show in the note how a value that `work` gave was found."""

    def sample(self, effect: Effect, places: Iterable[float], stretch: int) -> list[Point]:
        """Return an effect at those places, outside the trace: to draw it, or to find where it changes sign."""

    def zero(self, effect: Effect, row: Sheet, stretch: int, low: Value, high: Value) -> Value:
        """Solve for the x at which an effect is zero."""


@lru_cache(maxsize=256)
def renamed(step: Step, name: str, spelling: str) -> Step:
    return replace(step, name=name, spelling=spelling)
