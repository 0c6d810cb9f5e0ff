"""The rows of loads that the combinations make of a table's cases."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calcdoc import limits
from calcdoc.project.load_cases import with_corners
from calcdoc.reading.tables.loads import LoadRow
from calcdoc.reading.yaml_tree import fault
from calcdoc.wording import Place, Text, joined
from calcdoc.wording.lists import short_list

from .families import PREFIXES, Combination
from .fields import combining
from .load import ProjectLoads
from .matching import Matched


@dataclass(frozen=True)
class Combined:
    """Where a foundation's rows come from: the cases `at` its joints, and the combinations that were made of them."""

    loads: ProjectLoads
    at: Matched
    combinations: Sequence[Combination]

    @property
    def table_rows(self) -> list[LoadRow]:
        return [row for own in self.at.values() for each in own.values() for row in each.rows]

    def basis(self) -> tuple[Text, ...]:
        counts = Counter(each.family for each in self.combinations)
        families = [
            combining.say(f"count.{name}", count=count, prefix=PREFIXES[name]) for name, count in counts.items()
        ]
        unsigned = [name for own in self.at.values() for name, each in own.items() if len(each.rows) > 1]
        return (
            combining.say(
                "basis", names=short_list((case.name for case in self.loads.cases), 24), families=joined(families)
            ),
            *self.loads.basis,
            *[combining.say("corners", names=short_list(unsigned))] * bool(unsigned),
        )

    def rows(self, names: Sequence[str], place: Place) -> dict[str, list[LoadRow]]:
        """Return the rows of each family. Cases that have lost their signs add up to one box, taken at its corners."""
        if len(self.at) * len(self.combinations) > limits.ROWS_WITH_CORNERS:
            raise fault(place, "combinations.text.too_many_in_all", limit=limits.ROWS_WITH_CORNERS)
        cases = [case.name for case in self.loads.cases]
        factors = np.array(
            [
                [each.factors[name].number if name in each.factors else 0.0 for name in cases]
                for each in self.combinations
            ]
        )
        found: dict[str, list[LoadRow]] = {family: [] for family in PREFIXES}
        for joint, own in self.at.items():
            ends = np.array([[own[name].rows[end].numbers for name in cases] for end in (0, -1)])
            terms = factors[None, :, :, None] * ends[:, None]  # by end, combination, case and force
            highs, lows = terms.max(axis=0).sum(axis=1).tolist(), terms.min(axis=0).sum(axis=1).tolist()
            line, count = own[cases[0]].rows[0].line, 0
            for each, high, low in zip(self.combinations, highs, lows, strict=True):
                if high == low:
                    rows = [LoadRow(joint, each.name, "", tuple(high), line)]
                else:
                    box = [
                        LoadRow(joint, each.name, step, tuple(end), line) for step, end in (("Max", high), ("Min", low))
                    ]
                    rows = with_corners(box, names, place)
                found[each.family] += rows
                if (count := count + len(rows)) > limits.ROWS_OF_A_JOINT:
                    raise fault(place, "combinations.text.too_many_corners", joint=joint, limit=limits.ROWS_OF_A_JOINT)
            if sum(map(len, found.values())) > limits.ROWS_WITH_CORNERS:
                raise fault(place, "combinations.text.too_many_in_all", limit=limits.ROWS_WITH_CORNERS)
        return found


def combine(loads: ProjectLoads, at: Matched) -> Combined:
    """A spectrum is the same either way round, so combinations that differ only in its sign are made once."""
    spectra = {case.name for case in loads.cases if all(own[case.name].is_mirrored for own in at.values())}
    distinct: dict[object, Combination] = {}
    for each in loads.combinations.values():
        numbers = frozenset((name, abs(k.number) if name in spectra else k.number) for name, k in each.factors.items())
        distinct.setdefault((each.family, numbers), each)
    return Combined(loads, at, list(distinct.values()))
