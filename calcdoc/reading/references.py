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


def mentioned_in(formula: str, place: Place) -> dict[str, Place]:
    """Return the ids of the calculations that a formula names, each with the place of the formula."""
    return {owner: place for name in variables(parse(formula)) if (owner := Ref.parse(name).owner)}


def mentioned_by(inputs: Iterable[Given | None]) -> dict[str, Place]:
    found: dict[str, Place] = {}
    for given in inputs:
        if isinstance(given, Derived):
            found = mentioned_in(given.formula, given.place) | found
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
