"""The axial capacity of a reinforced concrete pile, solid or hollow, by its material."""

from calcdoc.engine import Method, Sheet
from calcdoc.mechanics import states
from calcdoc.mechanics.piles import crushing, each_pile
from calcdoc.mechanics.piles.capacity import label_capacities
from calcdoc.mechanics.piles.material import material


def calculate(sheet: Sheet) -> None:
    is_cast_in_place = crushing.work(sheet)
    label_capacities(sheet)
    if is_cast_in_place:
        sheet.excuse(material.say("cast_in_place"), *_OF_PRECAST)


_OF_PRECAST = (states.HANDLING, states.DRIVING, states.SPLICES)
_STATES = (states.STRENGTHS, states.CAPACITY, states.PILE_SOIL, states.PILE_BENDING, states.PILE_STEEL, *_OF_PRECAST)
METHOD = Method(
    "pile-capacity-material",
    lambda: material.say("title"),
    crushing.FIELDS,
    calculate,
    limit_states=_STATES,
    pile=each_pile.WITH_CAPACITY,
    sizes=each_pile.SIZES,
)
