"""The parts of footings and caps that can run alone, and what a run of some of them may go without."""

from calcdoc.engine import LimitState, Part, Sheet, Topic
from calcdoc.engine.fields import POSITIVE, Range
from calcdoc.wording import Text, joined

from . import states
from .ground.profile import Profile

_words = Topic("parts")
PRESSURES, DESIGN_PRESSURE, STABILITY = "pressures", "design-pressure", "stability"
FORCES, BLOCK, PILES = "forces", "block", "piles"
SETTLEMENT, CONCRETE = "settlement", "concrete"
UNDER_A_FOOTING, UNDER_A_CAP = (DESIGN_PRESSURE, SETTLEMENT, STABILITY), (BLOCK, SETTLEMENT)
_IN_ORDER = (PRESSURES, DESIGN_PRESSURE, FORCES, BLOCK, SETTLEMENT, STABILITY, PILES, CONCRETE)

GIVEN_PRESSURE = _words.number("p_mean", "p_tb", "kPa", optional=True, valid=POSITIVE, usual=Range(20, 5000))


def _part(name: str, *own: LimitState, spares: tuple[str, ...] = ()) -> Part:
    return Part(name, lambda: _words.say(f"part.{name}"), frozenset(each.name for each in own), frozenset(spares))


def of_a_footing(loads: str, sizes: tuple[str, ...] = (), *of_concrete: LimitState) -> tuple[Part, ...]:
    """Return a footing's parts. `loads` is the input that holds them, and `sizes` matter only to the concrete."""
    unloaded = (loads, *sizes)
    return (
        _part(PRESSURES, states.CONTACT, spares=sizes),
        _part(DESIGN_PRESSURE, states.PRESSURES, states.CONTACT, states.LOWER_LAYERS, spares=unloaded),
        _part(SETTLEMENT, states.SETTLEMENT, states.DIFFERENTIAL, states.LOWER_LAYERS, spares=unloaded),
        _part(STABILITY, states.UPLIFT, states.OVERTURNING, states.SLIDING, states.BEARING, spares=sizes),
        _part(CONCRETE, *states.OF_A_SLAB, *of_concrete, spares=("D_f",)),
    )


_DEPTHS = ("D_f", "L_c")
_OF_FORCES = (
    *(states.SPACING, states.UPLIFT, states.TIE_BEAMS),
    *(states.CAPACITY, states.PILE_SOIL, states.PILE_MATERIAL, states.DRAG),
)
OF_A_CAP = (
    _part(FORCES, *_OF_FORCES, spares=_DEPTHS),
    _part(BLOCK, states.PRESSURES, states.CONTACT, states.LOWER_LAYERS),
    _part(SETTLEMENT, states.SETTLEMENT, states.SHORTENING, states.DIFFERENTIAL, states.LOWER_LAYERS, spares=("N",)),
    _part(PILES, *_OF_FORCES, states.TIP, states.LATERAL, spares=_DEPTHS),
    _part(CONCRETE, *states.OF_A_SLAB, states.CORNER_PUNCHING, spares=_DEPTHS),
)


def profile_for(sheet: Sheet, in_the_ground: tuple[str, ...], *depths: str) -> Profile | None:
    """Return the ground. A part that is not `in_the_ground` takes only its water, and that only at known `depths`."""
    is_placed = sheet.context.ground and all(name in sheet for name in depths)
    return Profile(sheet) if is_placed or sheet.has_part(*in_the_ground) else None


def require(sheet: Sheet, reason: str, *names: str) -> None:
    """Refuse a run that lacks inputs which its parts can otherwise do without."""
    if missing := [name for name in names if name not in sheet and name not in sheet.tables]:
        raise sheet.error(_words.say(f"needs.{reason}", names=", ".join(missing)))


def is_loaded(sheet: Sheet, loads: str = "N") -> bool:
    """Return whether the loads are given. Settlement alone may take a pressure instead, and R alone needs neither."""
    has_loads, pressure = loads in sheet or loads in sheet.tables, sheet.get(GIVEN_PRESSURE.name)
    if pressure and (has_loads or sheet.context.parts != {SETTLEMENT}):
        raise sheet.error(_words.say("pressure_and_loads", name=loads), pressure.place)
    if not (has_loads or pressure) and sheet.has_part(SETTLEMENT):
        raise sheet.error(_words.say("no_loads", name=loads))
    if not has_loads and sheet.has_part(DESIGN_PRESSURE):
        sheet.leave(_words.say("R_alone", name=loads), states.PRESSURES, states.CONTACT)
    return has_loads


def introduce(sheet: Sheet, opening: Text, whole: Text, is_loaded: bool) -> None:
    """Say how the loads act and, by `whole`, what takes them. Of some parts, say only that these are worked."""
    if not sheet.context.parts:
        sheet.text((*opening, " ", *whole))
        return
    titles = joined([_words.say(f"part.{name}") for name in _IN_ORDER if name in sheet.context.parts], "; ")
    sheet.text(_words.say("only", parts=titles))
    if is_loaded:
        sheet.text(opening)


def needs_pile_forces(sheet: Sheet) -> bool:
    return sheet.has_part(FORCES, PILES, CONCRETE)


def checks_piles(sheet: Sheet) -> bool:
    return sheet.has_part(FORCES, PILES)


def reaches_lower_layers(sheet: Sheet) -> bool:
    """Return whether the lower layers can be checked: that takes the settlement's stresses and the factors of R."""
    if sheet.has_part(SETTLEMENT) and sheet.has_part(DESIGN_PRESSURE, BLOCK):
        return True
    sheet.leave(_words.say("lower_layers"), states.LOWER_LAYERS)
    return False
