"""A cap's checks of its own piles: under horizontal load, given `head`, and of their section, given `bars` or `spun`.

They are the single pile's steps, run under the prefix `pile_`.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby

from msgspec import structs

from calcdoc.engine import GEOMETRY, HOLDS, PRACTICE, STATICS, Finding, Role, Sheet
from calcdoc.engine.fields import ChoiceField, NumberField
from calcdoc.engine.foundation import Constant
from calcdoc.engine.kinds import Expr, Force, Moment
from calcdoc.engine.lookup import named, same_as
from calcdoc.formula.functions import Abs, sqrt
from calcdoc.mechanics import parts, states
from calcdoc.mechanics.ground.profile import Layer, Profile
from calcdoc.mechanics.plan import Spot
from calcdoc.mechanics.standards import TCVN_10304
from calcdoc.trace.record import Check, Value
from calcdoc.wording import Text

from . import earthquake, fixed_heads, flex, hollow, lateral, spun, strata
from .capacity import worked_factors
from .capacity_labels import install_of
from .dragged import drag_on
from .each_pile import H_pile, piles
from .lateral import fields as of_lateral
from .own_pile import PREFIX, in_cap, pile_of
from .section import fields as of_section
from .section.fields import BENDING, BUCKLING, SHEAR
from .single_pile import dry_boring, keep_dry_bore_from_sand

M_ACROSS = Constant("M_across")  # which only a cap on one row has
_JOINT = TCVN_10304.clause("8.8")
_SPELLINGS = {"a": "a_c", "bar": "Ø_c"}


def _as_input(field: NumberField | ChoiceField, is_prefixed: bool) -> NumberField | ChoiceField:
    if isinstance(field, NumberField):
        field = replace(field, spelling=_SPELLINGS.get(field.name, field.spelling))
    if is_prefixed:
        field = replace(field, name=PREFIX + field.name, title=partial(_of_the_pile, field))
    return replace(field, optional=field.default is None, example=field.example if field.name in _ANCHORED else "")


def _of_the_pile(field: NumberField | ChoiceField) -> Text:
    return in_cap.say("of_the_pile", title=field.title())


# A cap has results of these names, in its design pressure and its anchorage.
_TAKEN = ("K", "eta_1")
_ANCHORED = ("pile_bar", "pile_steel")  # a starter gives these, since its `head_in` needs them
FIELDS = (
    *(_as_input(field, field.name in _TAKEN) for field in (of_lateral.HEAD, hollow.WALL, *of_lateral.FIELDS)),
    *(_as_input(field, field.name != "bars") for field in of_section.FIELDS),
    *spun.FIELDS,
    spun.N_SPLICE,
)


@in_cap.step("N_c,n", "kN", PRACTICE)
def N_with_drag(N: Force, Q_n: Force) -> Expr:
    return N + Q_n


@in_cap.step("M_xy", "kNm", PRACTICE)
def M_skew(M_max: Moment, H_x: Force, H_y: Force) -> Expr:
    """A square carries up to a fifth less about its diagonal. The sum of the two components is safe at any angle."""
    return M_max * (Abs(H_x) + Abs(H_y)) / sqrt(H_x**2 + H_y**2)


@in_cap.rule(_JOINT, Role(None, "any", since=1))
def free_head(N_min: Force) -> Expr:
    return N_min >= 0


@in_cap.condition(_JOINT, fails=strata.BREACH)
def hinge_in_firm_soil(pile: Sheet) -> Finding:
    """Over one row a rigid joint still turns with the cap, so there a free head says nothing of the joint."""
    if pile.choice("head") == "fixed" or _is_one_row(pile.whole()):
        return HOLDS
    layers = strata.between(pile, Profile(pile), "D_f", "D_f + min(10*size, L_c)")
    found = next(filter(None, (strata.flowing(pile, layer) for layer in layers)), ())
    return in_cap.say("hinge_in_mud", found=found) if found else HOLDS


@in_cap.condition(STATICS)
def cap_is_held_level(pile: Sheet) -> Finding:
    from calcdoc.mechanics import ties

    cap = pile.whole()
    is_held = pile.choice("head") == "free" or not _is_one_row(cap) or any(ties.holds(cap, axis) for axis in "xy")
    if is_held or cap.choice("tie_beams") == "yes":
        return HOLDS
    across = "H_x^2*S_yy + H_y^2*S_xx - 2*H_x*H_y*S_xy > 0.01*(H_x^2 + H_y^2)*(S_xx + S_yy)"
    is_turned = cap.branch(across if cap.branch("n_p > 1", source=GEOMETRY) else "H_pile > 0", source=STATICS)
    return in_cap.say("one_row") if is_turned else HOLDS


def _is_one_row(cap: Sheet) -> bool:
    return M_ACROSS.name in cap


def has_fixed_heads(sheet: Sheet) -> bool:
    return sheet.has_part(parts.PILES) and "head_in" in sheet and sheet.choice("head") == "fixed"


def fix_heads(
    sheet: Sheet, profile: Profile | None, spots: Callable[[], Sequence[Spot]], share: fixed_heads.Sharing
) -> bool:
    """Check the piles under horizontal load and work the second set of forces, if the heads are fixed and described."""
    if not (profile and has_fixed_heads(sheet)):
        return False
    _refuse_high_cap(sheet)
    _laterally(sheet, profile, spots())
    fixed_heads.work(sheet, share)
    return True


def _refuse_high_cap(sheet: Sheet) -> None:
    if sheet["l_0"].origin == "given":
        sheet.require("l_0 <= 0", in_cap.say("high_cap"), sheet["l_0"])


def check(sheet: Sheet, profile: Profile | None, spots: Callable[[], Sequence[Spot]]) -> None:
    """Check the piles, once the cap has `H_pile`, `N_max` and `N_min`. `spots` places them when that is needed."""
    is_spun = spun.enter(pile_of(sheet))
    if not sheet.has_part(parts.PILES):
        return
    _refuse_high_cap(sheet)
    if profile and install_of(sheet) == "bored-dry":
        keep_dry_bore_from_sand(sheet, profile)
        if profile.water:
            sheet.check(replace(dry_boring, role=strata.BREACH), water_depth=profile.water)
    if sheet.choice("head") == "free" and sheet.branch("n_p > 1", source=GEOMETRY):
        sheet.check(free_head, against=sheet["N_mean"], N_min=flex.least(sheet))
    if sheet.choice("head") and profile:
        if not fixed_heads.are_worked(sheet):
            _laterally(sheet, profile, spots())
    elif sheet.choice("head") and sheet.branch("H_pile > 0", source=STATICS):
        sheet.leave(in_cap.say("no_ground"), states.LATERAL)
    if is_spun:
        from .section import prestressed

        sheet.declare(*prestressed.STATES, spun.OPEN_TIP)
        _section(sheet, pile_of(sheet))
        _doubt_support(sheet, profile)
        if spun.N_SPLICE.name not in sheet:
            sheet.leave(spun.spun.say("no_splice"), states.SPLICES)
    elif "bars" in sheet:  # these limit states are a cap's only once its pile is described
        sheet.declare(*of_section.STATES)
        if "wall" in sheet:
            sheet.leave(in_cap.say("hollow"), *of_section.STATES)
        else:
            _section(sheet, pile_of(sheet))
            _doubt_support(sheet, profile)


def _doubt_support(sheet: Sheet, profile: Profile | None) -> None:
    """Leave buckling unchecked where a long stretch of peat or flowing clay cannot be trusted to hold the pile."""
    if not profile or "L_0" in pile_of(sheet):
        return
    for _, run in groupby(profile.slices(sheet["D_f"], sheet["z_tip"]), lambda part: _is_mud(sheet, part.layer)):
        first, *rest = run
        ends = {"top": first.top, "bottom": (rest or [first])[-1].bottom}
        if _is_mud(sheet, first.layer) and sheet.branch("bottom - top > 15*size", source=PRACTICE, **ends):
            word = spun.spun.say if spun.is_spun(sheet) else in_cap.say
            sheet.leave(word("long_in_mud", found=strata.flowing(sheet, first.layer)), BUCKLING)
            return


def _is_mud(sheet: Sheet, layer: Layer) -> bool:
    return not layer.is_sand and bool(strata.flowing(sheet, layer))


def _doubt_seismic_factors(sheet: Sheet, own: Value) -> None:
    """Leave the capacity open if `k_eq` took a larger α_ε than this group's piles have: they lose more friction."""
    for factor, owner in worked_factors(sheet):
        taken = sheet[f"{owner}.{earthquake.ALPHA_E.name}"]
        if factor.name == earthquake.K_EQ.name and sheet.branch(
            "taken > 1.02*own", source=PRACTICE, taken=taken, own=own
        ):
            sheet.warn(said := in_cap.say("softer_in_a_group", owner=owner, taken=taken, own=own), factor.place)
            sheet.leave(said, states.CAPACITY)


def _laterally(sheet: Sheet, profile: Profile, spots: Sequence[Spot]) -> None:
    sheet.section(in_cap.say("section.lateral"))
    pile = pile_of(sheet, *(field.name for field in of_lateral.FIELDS))
    force = sheet.get(H_pile.name) or sheet.run(H_pile)
    step = named(same_as, "H", force.spelling, force.title)
    pile.hidden().run(replace(step, fixed=True, valid=(hinge_in_firm_soil, cap_is_held_level)), x=force)
    lateral.check(pile, profile, install_of(sheet), spots, _is_one_row(sheet))
    _doubt_seismic_factors(sheet, pile[earthquake.ALPHA_E.name])
    if sheet.choice("head") == "fixed":
        sheet.text(in_cap.say("cap_stays_level"), is_result=True)
        sheet.declare(states.FIXED_HEAD)
        if not sheet.branch("H_pile > 0", source=STATICS):
            sheet.excuse(piles.say("no_horizontal"), states.FIXED_HEAD)
        elif "head_in" not in sheet:
            # A cap under several supports, which has the shift, cannot be given `head_in`.
            sheet.leave(in_cap.say("fixing_apart" if flex.SHIFT.name in sheet else "fixing_moments"), states.FIXED_HEAD)
        elif turning := pile.finding(cap_is_held_level):
            sheet.leave(turning, states.FIXED_HEAD, is_outside=True)
        is_taken = "head_in" in sheet and "ties_found" in sheet  # then `ties` fails unless the beams are there
        if _is_one_row(sheet) and not is_taken and sheet.branch("H_pile > 0", source=STATICS):
            sheet.leave(in_cap.say("beams_fix_heads"), states.TIE_BEAMS)
    else:
        sheet.declare(of_lateral.ROTATION)
    if "bars" not in sheet and not spun.is_spun(sheet):
        sheet.declare(replace(states.PILE_SECTION, unchecked=lambda: in_cap.say("no_bars")))


def _require_reinforcement(sheet: Sheet, pile: Sheet) -> None:
    if missing := [pile.full_name(name) for name in ("bar", "a") if name not in pile]:
        raise sheet.error(in_cap.say("needs", names=", ".join(missing)), sheet["bars"].place)
    for strength, grade in (("R_b", "concrete"), ("R_s", "steel")):
        if strength not in pile and not pile.choice(grade):
            raise sheet.error(in_cap.say("needs", names=pile.full_name(grade)), sheet["bars"].place)


def _section(sheet: Sheet, pile: Sheet) -> None:
    from .section import prestressed, solid

    if spun.is_spun(sheet):
        prepare, check_one, bent = prestressed.prepare, prestressed.check, [BENDING, prestressed.CRACKS]
        bent += [states.SPLICES] if spun.N_SPLICE.name in sheet else []
    else:
        _require_reinforcement(sheet, pile)
        prepare, check_one, bent = solid.prepare, solid.check, [BENDING]
    sheet.section(in_cap.say("section.section"))
    shear = pile.get("Q_max")
    moment = pile.get("M_max") or pile.constant("M_none", "M", in_cap.say("M_none"), 0, "kNm")
    if not shear and sheet.branch("H_pile > 0", source=STATICS):
        sheet.leave(in_cap.say("no_moment"), *bent, SHEAR)
    elif not shear:
        sheet.excuse(piles.say("no_horizontal"), SHEAR)
    prepare(pile, with_shear=shear is not None, level=2)
    if shear and sheet.choice("pile") == "square" and sheet.branch("min(abs(H_x), abs(H_y)) > 0", source=STATICS):
        moment = pile.run(M_skew, H_x=sheet["H_x"], H_y=sheet["H_y"])
    made: list[Check] = []
    for key, force in (("max", sheet.get("N_design") or flex.most(sheet)), ("min", flex.least(sheet))):
        sheet.section(in_cap.say(f"section.{key}"), 2)
        if force is flex.most(sheet):
            sheet.text(in_cap.say("no_weights"))
        drag = drag_on(sheet) if key == "max" else None
        load = pile.run(N_with_drag, N=force, Q_n=drag) if drag else force
        check_one(replace(pile.row(key, shown=True), held=made), load, moment, shear, level=0)
    sheet.section(in_cap.say("section.worse"), 2)
    sheet.text(in_cap.say("with_lateral" if shear else "without_lateral"), is_result=not shear)
    for worse in _worse_of_each(sheet, made):
        is_partial = not shear and any(worse.state == state.name for state in bent)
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
