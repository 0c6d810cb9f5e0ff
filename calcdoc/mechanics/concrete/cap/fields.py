"""The inputs of a cap's own design, and which of them need which."""

from dataclasses import replace

from calcdoc.engine import YES_NO, Sheet, Topic
from calcdoc.engine.fields import NOT_NEGATIVE, POSITIVE, Field, Range
from calcdoc.engine.foundation import Constant, Fixed
from calcdoc.mechanics.concrete.fields import GEOMETRY_INPUTS, HEIGHT, OF_A_SLAB
from calcdoc.mechanics.construction import fields as construction
from calcdoc.mechanics.piles.own_pile import pile_of

_cap = Topic("cap")
_cage = Topic("cage")

MARKS = {"x": "I", "y": "II"}
# Whether a row of loads needs more than the plain mat. If one does, every row designs its top bars.
IS_DESIGNED = {mark: Constant(f"designed_top_{mark}") for mark in MARKS.values()}
FIXED = [Fixed(each, most=each) for each in IS_DESIGNED.values()]

HEAD_IN = _cap.number("head_in", "h_n", "m", optional=True, valid=NOT_NEGATIVE, usual=Range(0.05, 0.3), example="0,1 m")
CAGE = _cage.choice("cage", YES_NO, default="no", example="yes")
FIELDS: tuple[Field, ...] = (
    replace(HEIGHT, example="0,9 m"),
    *(replace(field, example="0,15 m") if field.name == "a" else field for field in OF_A_SLAB),
    _cap.choice("punching", {"plain": ("tiêu chuẩn",), "steep": ("tháp dốc",)}, default="plain"),
    _cap.number("k_corner", "k_g", "", default=1.5, valid=Range(1), usual=Range(1, 1.5)),
    HEAD_IN,
    CAGE,
    *construction.FIELDS,
)
OVERHANG = _cap.number("overhang", "t_0", "m", default=0.25, valid=POSITIVE, usual=Range(0.1, 0.6))


def has_cage(sheet: Sheet) -> bool:
    return sheet.choice(CAGE.name) == "yes"


def _lacking(sheet: Sheet) -> list[str]:
    """Return what the cap's own design still needs."""
    missing = [name for name in GEOMETRY_INPUTS if name not in sheet]
    return missing + _ungraded(sheet, ("R_bt", "concrete"), ("R_s", "steel"))


def _ungraded(sheet: Sheet, *pairs: tuple[str, str]) -> list[str]:
    return [sheet.full_name(grade) for strength, grade in pairs if strength not in sheet and not sheet.choice(grade)]


def require_inputs(sheet: Sheet) -> None:
    """Refuse a cap whose heads or cage are given without what their checks take."""
    if depth := sheet.get(HEAD_IN.name):
        pile = pile_of(sheet)
        missing = _lacking(sheet) + _ungraded(pile, ("R_s", "steel"))
        if missing := missing + ([] if "bar" in pile else [pile.full_name("bar")]):
            raise sheet.error(_cap.say("head_needs", names=", ".join(missing)), depth.place)
    if has_cage(sheet) and (missing := _lacking(sheet) + ([] if "D_f" in sheet else ["D_f"])):
        raise sheet.error(_cage.say("needs", names=", ".join(missing)), sheet.choices[CAGE.name].place)
