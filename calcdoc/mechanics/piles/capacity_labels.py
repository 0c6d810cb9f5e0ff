"""What a pile's capacity is of, and how a calculation that takes one finds that out."""

from collections.abc import Callable, Sequence
from typing import Literal

from msgspec import structs

from calcdoc.engine import Sheet, Step, Topic
from calcdoc.engine.foundation import Constant
from calcdoc.trace.graph import reachable
from calcdoc.trace.record import PileCapacity, Value

from . import spun
from .reliability import Q_a, Q_at, R_cd, R_td, least_piles

capacity = Topic("capacity")
Sources = Sequence[tuple[Value, PileCapacity]]
DRAG, NEUTRAL_DEPTH = Constant("Q_n"), Constant("z_n")  # of a capacity that allows for negative friction
PILE_DIMENSIONS = ("size", "D_f", "L_c")
GRADES, BARS = ("concrete", "steel"), ("bars", "bar")
_KINDS: tuple[Literal["allowed", "ultimate", "tension"], ...] = ("allowed", "ultimate", "tension")
SOCKET = Constant("l_d")  # of a capacity on rock
SMALLEST = Constant("Q_min")  # of a design capacity
REDUCED = Constant("Q_a_eq")  # of a capacity that is worked for an earthquake too
WHOLE = ("R_cu", "Q_u", "R_ck")  # the names that a method may give its whole ultimate resistance


def label_capacities(sheet: Sheet, *ultimate: Step, tension: Sequence[Step] = (), is_tested: bool = False) -> None:
    """Mark each resistance with its kind and its pile. `ultimate` are the soil's: the whole, then its parts."""
    assert sheet[Q_a.name] and (not ultimate or ultimate[0].name in WHOLE)
    ground = sheet.context.ground.id if sheet.context.ground else ""
    concrete, steel = ("", "") if ultimate else grades_of(sheet)
    pushed = least_piles(sheet, is_tested=is_tested) if R_cd.name in sheet else 1
    pulled = least_piles(sheet, in_tension=True) if R_td.name in sheet else 1
    for kind, steps in zip(_KINDS, ([Q_a], [*ultimate, R_cd], [*tension, R_td, Q_at]), strict=True):
        count = pulled if kind == "tension" else pushed
        pile = (sheet.choice("pile"), sheet.choice("install"), ground, count, (concrete, steel), sheet.has_breaches)
        for step in (each for each in steps if each.name in sheet.values):
            sheet.describe(sheet[step.name], PileCapacity(kind, "soil" if ultimate else "material", *pile, is_tested))


def label_strength(sheet: Sheet, *names: str, ground: str = "") -> None:
    """Mark forces that the pile's material withstands, so that no cap takes one for an allowed load."""
    of = PileCapacity(
        "ultimate", "material", sheet.choice("pile"), sheet.choice("install"), ground, 1, grades_of(sheet)
    )
    for name in names:
        sheet.describe(sheet[name], of)


def grades_of(pile: Sheet) -> tuple[str, str]:
    """Return the concrete and the steel. A spun pile's concrete is known by its kind."""
    return (pile.choice(spun.KIND.name), "") if spun.is_spun(pile) else (pile.choice("concrete"), pile.choice("steel"))


def label_reduced(sheet: Sheet, ultimate: Step, allowed: Step) -> None:
    """Mark the resistances in an earthquake as those of the same pile. They have conditions of their own."""
    static = sheet[Q_a.name].of
    assert static
    for step, kind in zip((allowed, ultimate), _KINDS, strict=False):
        sheet.describe(sheet[step.name], structs.replace(static, kind=kind, is_outside=sheet.has_breaches))


def behind(value: Value | None, find: Callable[[str], Value | None]) -> list[Value]:
    """Return a value and those that it comes from, going no further back than a pile's capacity."""

    def sources(ref: str) -> list[str]:
        found = find(ref)
        return found.sources() if found and not found.of else []

    return list(filter(None, map(find, reachable([value.ref] if value else [], sources))))


def sources_of(sheet: Sheet, value: Value | None) -> list[tuple[Value, PileCapacity]]:
    """Return the capacities that a value comes from, through any formulas."""
    return [(each, each.of) for each in behind(value, sheet.get) if each.of]


def install_of(sheet: Sheet) -> str:
    """Return how a cap's piles are made: as it says, or as their capacity assumes."""
    if said := sheet.choice("install"):
        return said
    return next((of.install for _, of in sources_of(sheet, sheet.get("capacity")) if of.install), "")


def wall_of(sheet: Sheet) -> Value | None:
    """Return the wall of a cap's piles: as it says, or as their capacity by the material has it."""
    sources = sources_of(sheet, sheet.get("capacity"))
    assumed = (sheet.get(f"{value.owner}.wall") for value, of in sources if of.limit == "material")
    return sheet.get("wall") or next(filter(None, assumed), None)


def drag_of(sheet: Sheet, resistance: Value) -> Value | None:
    """Return the negative friction that a capacity allows for."""
    return sheet.get(f"{resistance.owner}.{DRAG.name}")


def ultimate_of(sheet: Sheet, owner: str) -> Value | None:
    """Return the whole ultimate resistance of the soil that a calculation works."""
    return next(filter(None, (sheet.get(f"{owner}.{name}") for name in WHOLE)), None)


def taken_by(sheet: Sheet, limit: str) -> list[Value]:
    """Return the allowed loads, by that limit, of the calculations that a cap's capacity comes from."""
    owners = (value.owner for value, of in sources_of(sheet, sheet.get("capacity")) if of.limit == limit)
    return [allowed for owner in owners if (allowed := sheet.get(f"{owner}.{Q_a.name}"))]
