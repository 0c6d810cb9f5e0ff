"""The rows of a foundation's reactions as arrays, and the checks that each serves. A row is known by its index."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from calcdoc.engine.fields import Given
from calcdoc.formula.arrays import Array
from calcdoc.project.reactions import Reactions
from calcdoc.reading.tables.loads import LoadRow
from calcdoc.wording import Text, say


def in_row(row: LoadRow) -> Text:
    return say("reactions.in_row", joint=row.joint, case=row.full_case)


class Rows:
    """Service rows, long-term rows, then design rows.

    A row `serves` the checks of its own kind, or all of them if its joint has no row of the other kind. Long-term rows
    count as `is_service`, since both are unfactored; where there are none, service rows stand in for them.
    """

    def __init__(self, reactions: Reactions) -> None:
        self.reactions, self.all = reactions, [*reactions.service, *reactions.long_term, *reactions.design]
        self.numbers = np.array([(*row.numbers, *row.extras) for row in self.all])
        index = np.arange(len(self.all))
        self.is_service = index < len(reactions.service) + len(reactions.long_term)
        is_long_term = self.is_service & (index >= len(reactions.service))
        numbered: dict[str, int] = {}
        self.joint = np.array([numbered.setdefault(row.joint, len(numbered)) for row in self.all])
        self.joints = list(numbered)
        has_both = np.isin(self.joint, self.joint[self.is_service]) & np.isin(self.joint, self.joint[~self.is_service])
        self.serves: dict[str, Array] = {
            "any": np.ones(len(self.all), bool),
            "service": (self.is_service & ~is_long_term) | ~has_both,
            "design": ~self.is_service | ~has_both,
        }
        self.serves["long_term"] = is_long_term if reactions.long_term else self.serves["service"]
        settles_long_term = reactions.combined and reactions.combined.loads.settles_long_term
        self.serves["settlement"] = self.serves["long_term" if settles_long_term else "service"]
        self.serves["windless"] = self.serves["design"] & ~self._have_wind()

    def _have_wind(self) -> Array:
        """Return the rows that are known to hold wind or cranes."""
        if not (combined := self.reactions.combined):
            return np.zeros(len(self.all), bool)
        cases = {case.name for case in combined.loads.cases if case.kind in ("wind", "crane")}
        windy = {name for name, each in combined.loads.combinations.items() if not cases.isdisjoint(each.factors)}
        return np.array([row.case in windy for row in self.all])

    def may_quake(self, row: LoadRow, is_service: bool) -> bool:
        """Return whether a row may hold an earthquake: a seismic combination, or any design row of unknown cases."""
        if combined := self.reactions.combined:
            return combined.loads.combinations[row.case].family == "seismic"
        return not is_service or row.joint not in self._designed

    @cached_property
    def quakes(self) -> Array:
        return np.array([self.may_quake(*each) for each in zip(self.all, self.is_service.tolist(), strict=True)])

    @cached_property
    def _designed(self) -> set[str]:
        return {row.joint for row in self.reactions.design}

    def heaviest_of(self, indices: Array) -> int:
        """Return the first of those rows that has the greatest vertical load."""
        return max(map(int, indices), key=lambda index: self.reactions.weight(self.all[index]))

    def heaviest(self) -> list[int]:
        """Return the heaviest design row, alone in a list."""
        return [self.heaviest_of(np.flatnonzero(~self.is_service))]

    def of_settlement(self) -> Array:
        return np.flatnonzero(self.serves["settlement"])

    def where(self, index: int) -> Text:
        return in_row(self.all[index])

    def loads_of(self, index: int) -> Mapping[str, Given]:
        return self.reactions.loads_of(self.all[index], bool(self.is_service[index]))

    def case_name(self, row: LoadRow, is_service: bool) -> str:
        """Return a row's case as its address spells it. Rows of one joint that share a name are numbered."""
        alike = [i for i, each in enumerate(self.all) if each.joint == row.joint and each.full_case == row.full_case]
        own = [n for n, i in enumerate(alike, 1) if self.all[i] is row and self.is_service[i] == is_service]
        return f"{row.full_case} #{own[0]}" if len(alike) > 1 and own else row.full_case
