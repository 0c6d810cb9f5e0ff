"""Which calculations an input or a formula names, and the order in which that lets them run."""

from collections.abc import Iterable, Mapping
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from calcdoc.engine.fields import Derived, Given, Rows
from calcdoc.formula.text import parse
from calcdoc.formula.tree import variables
from calcdoc.trace.refs import Ref
from calcdoc.wording import Place

from .yaml_tree import fault


def mentioned_by(inputs: Iterable[Given | None]) -> dict[str, Place]:
    """Return the ids of the calculations that the inputs name, each with the place of its first mention."""
    found: dict[str, Place] = {}
    for given in inputs:
        if isinstance(given, Derived):
            owners = (Ref.parse(name).owner for name in variables(parse(given.formula)))
            found = dict.fromkeys(filter(None, owners), given.place) | found
        elif isinstance(given, Rows):
            found = mentioned_by(cell for row in given.rows for cell in row.cells.values()) | found
    return found


def in_order(needs: Mapping[str, Mapping[str, Place]]) -> list[str]:
    try:
        return [id_ for id_ in TopologicalSorter(needs).static_order() if id_ in needs]
    except CycleError as error:
        cycle = error.args[1][::-1]
        places = [needs[one][other] for one, other in pairwise(cycle)]
        key = "neighbours.text.cycle" if all(place.key.endswith("p_gl") for place in places) else "input.cycle"
        raise fault(places[0], key, cycle=" → ".join(cycle)) from None
