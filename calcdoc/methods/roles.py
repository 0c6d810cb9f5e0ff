"""What a table of reactions needs to know of the foundation methods, by the names of their checks and results."""

import re

FOOTINGS, CAPS = ("spread-footing",), ("three-pile-cap", "pile-group")
LOADS = ("N", "H_x", "H_y", "M_x", "M_y")
HANDED_ON = "M_across"
WATCHED = (
    *LOADS,
    *("p_mean", "p_max", "p_min", "settlement", "settlement_total"),
    *("N_max", "N_min", HANDED_ON, "A_s_I", "A_s_II"),
)
UPLIFT = "uplift"
DIMENSIONS = ("b", "l", "size", "S", "L_c", "h", "D_f")
OF_THE_PILE = ("pile", "size", "L_c", "D_f")
BAR_MARKS = ("I", "II")
_OF_GROUND = re.compile(r"p_(mean|edge|max|min)|settlement|weak_layer\[.*")
_OF_BARS = re.compile(r"(?:steel|least_steel|bar_gap)_(I+)")


def is_of_service(check: str) -> bool:
    return _OF_GROUND.fullmatch(check) is not None


def is_result_of_service(name: str) -> bool | None:
    """None for the loads, which every row has."""
    return None if name in LOADS else name.startswith(("p_", "settlement"))


def area_behind(check: str) -> str:
    """Each row chooses its own bars, so a check of them is governed by the row that needs the most steel."""
    found = _OF_BARS.fullmatch(check)
    return f"A_s_{found[1]}" if found else ""


def follows_the_pile(method: str) -> bool:
    return method.startswith("pile-capacity")
