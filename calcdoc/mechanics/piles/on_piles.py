"""What every cap declares of itself."""

from collections.abc import Callable

from calcdoc.engine import Footprint, Foundation, Sheet, Step, variant
from calcdoc.engine.foundation import ONE_COLUMN, BarSet, Batching, Later, Piles
from calcdoc.mechanics import loads
from calcdoc.mechanics.concrete import built, sections
from calcdoc.mechanics.concrete.cap.fields import FIXED, MARKS
from calcdoc.mechanics.concrete.fields import HEIGHT
from calcdoc.mechanics.soil import settlement
from calcdoc.trace.record import Loads, Value

from . import block, each_pile, earthquake, flex, layout, tension
from .lateral import checks, forces
from .single_pile import CAP_INSTALL

OF_THE_PILE = (each_pile.SHAPE, each_pile.SIZE, each_pile.LENGTH, loads.D_F, CAP_INSTALL)
SIZES = (each_pile.COUNT, each_pile.SIZE, layout.SPACING, layout.SPACING_Y, each_pile.LENGTH, HEIGHT, loads.D_F)
_PILES = Piles(
    inputs=OF_THE_PILE,
    length=each_pile.LENGTH,
    capacities=(each_pile.CAPACITY, tension.CAPACITY, *earthquake.FACTORS),
    uplift=each_pile.uplift,
    pull=tension.N_t,
    least_force=(flex.N_least, each_pile.N_min),
)


def foundation(
    footprint: Callable[[Sheet], Footprint],
    volume: Callable[[Sheet], Value],
    *pressures: Step,
    handed_on: Step | None = None,
) -> Foundation:
    """Declare a cap. `pressures` are its block's extremes, and `handed_on` is the moment left to tie beams."""
    areas, quoted = [variant(sections.A_s, mark=mark) for mark in MARKS.values()], [handed_on] if handed_on else []
    in_service = (settlement.p_mean, *pressures, settlement.settlement, block.settlement_total)
    in_design = (each_pile.N_max, each_pile.N_min, *quoted, *areas)
    tabulated: dict[Step, Loads] = {**dict.fromkeys(in_service, "service"), **dict.fromkeys(in_design, "design")}
    soil, *largest = (variant(step, "pile") for step in (checks.soil, forces.M_max, forces.Q_max))
    return Foundation(
        supports=ONE_COLUMN,
        footprint=footprint,
        volume=volume,
        construct=_construct,
        depth=loads.D_F,
        height=HEIGHT,
        pressure=settlement.p_gl,
        settlement=(block.settlement_total, settlement.settlement),
        bars=Later(_bars),
        piles=_PILES,
        batching=Batching(True, tabulated, dict.fromkeys(quoted, "any"), stated={soil: largest}, fixed=[FIXED, ()]),
    )


def _bars() -> list[BarSet]:
    from calcdoc.mechanics.concrete import bar_sets
    from calcdoc.mechanics.concrete.cap import bending, cage

    return bar_sets.in_a_slab(bending.M, variant(cage.M, mark="top"))


def _construct(sheet: Sheet) -> None:
    if built.exists(sheet, *MARKS.values()):
        from calcdoc.mechanics.construction import pad

        pad.of_cap(sheet)
