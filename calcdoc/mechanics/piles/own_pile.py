"""A cap's pile as a sheet of its own, whose `concrete` and `M_max` are the cap's `pile_concrete` and `pile_M_max`."""

from calcdoc.engine import Sheet, Topic

in_cap = Topic("in_cap")
PREFIX = "pile_"
_OF_BOTH = ("pile", "size", "wall", "D_f", "L_c", "install", "E_pile", "head", "bars", "n", "A_p", "capacity")


def pile_of(cap: Sheet, *inputs: str) -> Sheet:
    """Return that view. It also shares those `inputs` that the cap was given, or has defaults for."""
    return cap.under(PREFIX, (*_OF_BOTH, *(name for name in inputs if name in cap.inputs)))
