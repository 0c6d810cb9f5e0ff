"""A cap's checks of its own piles: under horizontal load, given `head`, and of their section, given `bars`.

They are the single pile's steps, run under the prefix `pile_`.
"""

from dataclasses import replace
from functools import partial

from msgspec import structs

from calcdoc.engine import PRACTICE, STATICS, Sheet
from calcdoc.engine.fields import ChoiceField, NumberField
from calcdoc.engine.kinds import Expr, Force, Moment
from calcdoc.engine.lookup import named, same_as
from calcdoc.formula.functions import Abs, sqrt
from calcdoc.mechanics import parts, states
from calcdoc.mechanics.ground.profile import Profile
from calcdoc.trace.record import Check, Value
from calcdoc.wording import Text

from . import lateral, section
from .capacity import drag_on, install_of
from .each_pile import piles
from .lateral import fields as of_lateral
from .own_pile import PREFIX, in_cap, pile_of
from .section.fields import BENDING, SHEAR

_SPELLINGS = {"gamma_c": "gamma_c,K", "a": "a_c", "bar": "Ø_c"}


def _as_input(field: NumberField | ChoiceField, is_prefixed: bool) -> NumberField | ChoiceField:
    if isinstance(field, NumberField):
        field = replace(field, spelling=_SPELLINGS.get(field.name, field.spelling))
    if is_prefixed:
        field = replace(field, name=PREFIX + field.name, title=partial(_of_the_pile, field))
    return replace(field, optional=field.default is None, example="")


def _of_the_pile(field: NumberField | ChoiceField) -> Text:
    return in_cap.say("of_the_pile", title=field.title())


# A cap has results of these names, in its design pressure and its anchorage.
_TAKEN = ("K", "eta_1")
FIELDS = (
    *(_as_input(field, field.name in _TAKEN) for field in (of_lateral.HEAD, of_lateral.WALL, *of_lateral.FIELDS)),
    *(_as_input(field, field.name != "bars") for field in section.FIELDS),
)


@in_cap.step("N_c,n", "kN", PRACTICE)
def N_with_drag(N: Force, Q_n: Force) -> Expr:
    return N + Q_n


@in_cap.step("M_xy", "kNm", PRACTICE)
def M_skew(M_max: Moment, H_x: Force, H_y: Force) -> Expr:
    """A square carries up to a fifth less about its diagonal. The sum of the two components is safe at any angle."""
    return M_max * (Abs(H_x) + Abs(H_y)) / sqrt(H_x**2 + H_y**2)


def check(sheet: Sheet, profile: Profile | None, is_one_row: bool = False) -> None:
    """Check the piles, once the cap has `H_pile`, `N_max` and `N_min`."""
    if not sheet.has_part(parts.PILES):
        return
    if sheet["l_0"].origin == "given":
        sheet.require("l_0 <= 0", in_cap.say("high_cap"), sheet["l_0"])
    if sheet.choice("head") and profile:
        _laterally(sheet, profile, is_one_row)
    elif sheet.choice("head") and sheet.branch("H_pile > 0", source=STATICS):
        sheet.leave(in_cap.say("no_ground"), states.LATERAL)
    if "bars" in sheet:  # these limit states are a cap's only once its pile is described
        sheet.declare(*section.STATES)
        if "wall" in sheet:
            sheet.leave(in_cap.say("hollow"), *section.STATES)
        else:
            _section(sheet, pile_of(sheet))


def _laterally(sheet: Sheet, profile: Profile, is_one_row: bool) -> None:
    pile, force = pile_of(sheet, *(field.name for field in of_lateral.FIELDS)), sheet["H_pile"]
    sheet.section(in_cap.say("section.lateral"))
    pile.hidden().run(replace(named(same_as, "H", force.spelling, force.title), fixed=True), x=force)
    lateral.check(pile, profile, install_of(sheet), is_one_row)
    if sheet.choice("head") == "fixed":
        sheet.text(in_cap.say("cap_stays_level"), is_result=True)
        sheet.declare(states.FIXED_HEAD)
        if sheet.branch("H_pile > 0", source=STATICS):
            sheet.leave(in_cap.say("fixing_moments"), states.FIXED_HEAD)
        else:
            sheet.excuse(piles.say("no_horizontal"), states.FIXED_HEAD)
        if is_one_row:
            sheet.warn(in_cap.say("one_row"), sheet.choices["head"].place)
            if sheet.branch("H_pile > 0", source=STATICS):
                sheet.leave(in_cap.say("beams_fix_heads"), states.TIE_BEAMS)
    else:
        sheet.declare(of_lateral.ROTATION)
    if "bars" not in sheet:
        sheet.declare(replace(states.PILE_SECTION, unchecked=lambda: in_cap.say("no_bars")))


def _section(sheet: Sheet, pile: Sheet) -> None:
    if missing := [pile.full_name(name) for name in ("bar", "a") if name not in pile]:
        raise sheet.error(in_cap.say("needs", names=", ".join(missing)), sheet["bars"].place)
    for strength, grade in (("R_b", "concrete"), ("R_s", "steel")):
        if strength not in pile and not pile.choice(grade):
            raise sheet.error(in_cap.say("needs", names=pile.full_name(grade)), sheet["bars"].place)
    sheet.section(in_cap.say("section.section"))
    shear = pile.get("Q_max")
    moment = pile.get("M_max") or pile.constant("M_none", "M", in_cap.say("M_none"), 0, "kNm")
    if not shear and sheet.branch("H_pile > 0", source=STATICS):
        sheet.leave(in_cap.say("no_moment"), BENDING, SHEAR)
    elif not shear:
        sheet.excuse(piles.say("no_horizontal"), SHEAR)
    section.prepare(pile, with_shear=shear is not None, level=2)
    if shear and sheet.choice("pile") == "square" and sheet.branch("min(abs(H_x), abs(H_y)) > 0", source=STATICS):
        moment = pile.run(M_skew, H_x=sheet["H_x"], H_y=sheet["H_y"])
    made: list[Check] = []
    for key, force in (("max", sheet.get("N_design") or sheet["N_max"]), ("min", sheet["N_min"])):
        sheet.section(in_cap.say(f"section.{key}"), 2)
        if force.name == "N_max":
            sheet.text(in_cap.say("no_weights"))
        drag = drag_on(sheet) if key == "max" else None
        load = pile.run(N_with_drag, N=force, Q_n=drag) if drag else force
        section.check(replace(pile.row(key, shown=True), held=made), load, moment, shear, level=0)
    sheet.section(in_cap.say("section.worse"), 2)
    sheet.text(in_cap.say("with_lateral" if shear else "without_lateral"), is_result=not shear)
    for worse in _worse_of_each(sheet, made):
        is_partial = not shear and worse.state == BENDING.name
        sheet.add(structs.replace(worse, title=worse.title + in_cap.say("partial")) if is_partial else worse)


def _worse_of_each(sheet: Sheet, made: list[Check]) -> list[Check]:
    """Return the worse of each pair of checks, under the name that both share."""
    found: dict[str, Check] = {}
    for own in made:
        name = own.address.name
        if name not in found or _is_worse(sheet, own, found[name]):
            found[name] = structs.replace(own, name=name)
    return list(found.values())


def _is_worse(sheet: Sheet, one: Check, other: Check) -> bool:
    """Return whether one is more used than the other. A resistance may be zero, so nothing is divided."""
    (demand, limit), (rival, its_limit) = (_compared(sheet, each) for each in (one, other))
    return sheet.branch(
        "abs(demand)*its_limit > abs(rival)*limit",
        source=STATICS,
        demand=demand,
        limit=limit,
        rival=rival,
        its_limit=its_limit,
    )


def _compared(sheet: Sheet, made: Check) -> list[Value]:
    return [sheet[ref] for ref in made.working.refs()]
