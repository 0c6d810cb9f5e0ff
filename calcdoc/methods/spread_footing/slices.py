"""Signs that a spread footing is meant as one metre of a continuous footing."""

from dataclasses import replace
from functools import partial

from calcdoc.engine import PRACTICE, Sheet
from calcdoc.mechanics import loads
from calcdoc.mechanics.base.steps import footing

_PER_METRE = {"kN": "kN/m", "kNm": "kN.m/m"}
LOADS = tuple(
    replace(field, mistaken=(_PER_METRE[field.unit], partial(footing.say, "per_metre")))
    if field.unit in _PER_METRE
    else field
    for field in loads.LOADS
)


def warn_of_slice(sheet: Sheet) -> None:
    """Warn if a side of 1 m is all under the column or, with no column given, is much the shorter."""
    for side, other in ("lb", "bl"):
        if sheet[side].si != 1:
            continue
        if f"{side}_c" in sheet:
            is_slice = sheet.branch(f"{side}_c >= {side}", source=PRACTICE)
        else:
            is_slice = f"{other}_c" not in sheet and sheet.branch(f"{other} >= 1.5[m]", source=PRACTICE)
        if is_slice:
            sheet.warn(footing.say("slice", side=sheet[side].equation), sheet[side].place)
            return
