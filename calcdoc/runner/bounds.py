"""What the runs of some designs prove of the others: that they fail, and by how much at least.

A design that takes every decision as a run did, up to one of its checks, makes that check by the same formulas. If it
fails there, nothing that follows can mend it: a later check can only fail by more, and a refusal is worse still.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from calcdoc.engine.fields import Reading
from calcdoc.formula.arrays import Array
from calcdoc.trace.graph import dependents
from calcdoc.trace.record import Calculation, Check
from calcdoc.trace.replay import failures_along

from .obstacles import UNRATED, Failure
from .task import Design

_DOUBT = 1e-6  # arrays and floats may differ in their last digits


class Bounds:
    """Designs are known by their places. Only those of one family, with the same choices, stand for each other."""

    def __init__(self, designs: Sequence[Design]) -> None:
        self._designs, self._is_run = designs, np.zeros(len(designs), bool)
        self._numbers = {
            name: np.array([getattr(design[name], "si", np.nan) for design in designs], float) for name in designs[0]
        }
        families: dict[object, int] = {}
        words = (tuple(None if isinstance(each, Reading) else each.text for each in own.values()) for own in designs)
        self._family = np.array([families.setdefault(each, len(families)) for each in words])
        self._least: dict[int | None, Array] = defaultdict(lambda: np.zeros(len(designs)))

    def least_excess(self, index: int, row: int | None) -> float:
        """Return by how much a design must fail in that row of reactions, or 0 if it may pass."""
        return float(self._least[row][index])

    def learn(self, index: int, failure: Failure) -> None:
        """Take the designs that have not run along the trace of one that failed."""
        self._is_run[index] = True
        run, obstacle = failure.run, failure.obstacle
        others = np.flatnonzero((self._family == self._family[index]) & ~self._is_run)
        if run is None or not others.size:
            return
        varied = (name for name, option in self._designs[index].items() if isinstance(option, Reading))
        columns, least = {f"{run.id}.{name}": self._numbers[name] for name in varied}, self._least[obstacle.row]
        for check, failing, ratings in failures_along(run, others, columns):
            if check.name not in failure.decisive:
                continue
            excess = np.where(ratings > 1 + _DOUBT, ratings * (1 - _DOUBT), 0)
            excess[np.isnan(ratings)] = UNRATED
            if check.name == obstacle.check:  # with no doubt, or every design that ties with the nearest would be run
                taken = [columns[ref] for ref in _inputs_behind(check, run, columns)]
                is_same = np.all([column[failing] == column[index] for column in taken], axis=0)
                excess = np.where(is_same, obstacle.excess, excess)
            least[failing] = np.maximum(least[failing], np.minimum(excess, UNRATED))


def _inputs_behind(check: Check, run: Calculation, inputs: Iterable[str]) -> list[str]:
    return [ref for ref in inputs if not dependents(run, [ref]).isdisjoint(check.refs())]
