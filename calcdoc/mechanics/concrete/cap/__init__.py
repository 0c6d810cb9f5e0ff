"""The strength of a pile cap under a column at the origin: bars both ways, punching and shear."""

from collections.abc import Callable, Sequence

from calcdoc.engine import Sheet
from calcdoc.mechanics import parts, states
from calcdoc.mechanics.concrete.fields import is_designed
from calcdoc.mechanics.plan import Spot

from .fields import FIELDS, OVERHANG, require_inputs

__all__ = ["FIELDS", "OVERHANG", "design"]


def design(sheet: Sheet, geometry: Callable[[], tuple[Sequence[Spot], Sequence[Spot]]]) -> None:
    """Check the cap, once every pile has `N_pile`. `geometry` gives the piles and the corners when needed."""
    if not sheet.has_part(parts.CONCRETE):
        return
    require_inputs(sheet)
    if is_designed(sheet, states.CORNER_PUNCHING):
        from . import strength

        strength.check(sheet, geometry)
