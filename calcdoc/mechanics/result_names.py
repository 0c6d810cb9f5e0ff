"""The result names that all foundation methods share, which reactions and the building's schedule rely on."""

from calcdoc.trace.record import Loads

LOADS = ("N", "H_x", "H_y", "M_x", "M_y")
HANDED_ON = "M_across"
PULL = "N_t"  # worked only where a pile is in tension
# What is kept of every row, with the rows that it has a meaning in.
WATCHED: dict[str, Loads] = {
    **dict.fromkeys(LOADS, "any"),
    **dict.fromkeys(("p_mean", "p_max", "p_min", "settlement", "settlement_total"), "service"),
    **dict.fromkeys(("N_max", "N_min", HANDED_ON, "A_s_I", "A_s_II"), "design"),
    "N_total": "any",
    **dict.fromkeys(("M_max", "M_min", "Q_max", "A_s_bottom", "A_s_top", "A_s_f"), "design"),
}
# Kept too, for other rows and other foundations: the moments that open cracks, and what else picks a row.
CRACKING = ("M_I", "M_II", "M_top_I", "M_top_II", "M_f", "M_max", "M_hogging")
KEPT = (*WATCHED, *CRACKING, "A_s_top_I", "A_s_top_II", "p_gl", PULL)
DIMENSIONS = ("n_p", "b", "l", "size", "S", "L_c", "h", "b_w", "h_f", "D_f", "cushion.thickness", "Q_a")
OF_THE_PILE = ("pile", "size", "L_c", "D_f", "install")
BAR_MARKS = ("I", "II")
# The results that describe a set of bars, with the check whose row chooses it.
_MARKS = ("top_I", "top_II", "I", "II", "bottom", "top", "f")
BUILT_FOR = {
    **{
        f"{name}_{mark}": f"steel_{mark}"
        for mark in _MARKS
        for name in ("bar", "bar_count", "bar_spacing", "bars_in_layer", "leg", "L_lap")
    },
    "s_w": "shear",
}
# Of a row of columns: its table, the settlement under each, and the rib's depths with the areas whose bars give them.
COLUMNS, SETTLEMENT_AT = "columns", "settlement_at"
RIB_DEPTHS = {"h_0_bottom_placed": "A_s_bottom", "h_0_top_placed": "A_s_top"}
STIRRUP_SPACING = "s_w"
OF_THE_BED = ("p_gl", "settlement", "E_mean", "nu_mean")
# What the note works beside a check that does not take it, by the check's name or by the area that it is chosen for.
STATED_WITH: dict[str, tuple[str, ...]] = {
    **{f"A_s_{face}": (f"L_an_{face}", f"L_lap_{face}") for face in ("bottom", "top")},
    "p_max": ("sum_force", "sum_moment_x", "sum_moment_y"),
    "pile_soil": ("pile_M_max", "pile_Q_max"),
}
