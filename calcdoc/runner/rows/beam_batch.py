"""Every case of a beam under a row of columns, with one set of bars and stirrups for them all.

A beam searches its length for the extremes, which no recorded trace can do for other loads, so each case runs in full.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np

from calcdoc.engine.setting import Diagram, Largest
from calcdoc.formula.arrays import Array
from calcdoc.mechanics import result_names
from calcdoc.runner.building.neighbours import Settlements
from calcdoc.trace.record import Calculation
from calcdoc.trace.replay import Course, Replay
from calcdoc.wording import Text, say
from calcdoc.wording.progress import counted, progress

from .batch import Batch, CheckResults, RunWithLoads
from .by_check import message_of

_SPACING = result_names.STIRRUP_SPACING
_MOST_LISTED = 20


@dataclass
class BeamBatch(Batch):
    _alike: dict[object, Calculation] = field(default_factory=dict)

    @property
    def settlement_names(self) -> list[str]:
        return [result_names.SETTLEMENT_AT + key for key in self.reactions.keys]

    def compute(self, run: RunWithLoads, only: int | None = None) -> Batch:
        """Each case first chooses for itself. Those that chose otherwise than what is built are then run again."""
        rows, diagrams = self.rows, list[Mapping[str, Diagram]]()
        wanted = np.arange(len(rows.all)) if only is None else np.array([only])
        service, design = (wanted[rows.is_service[wanted] == kind] for kind in (True, False))
        self._find_bed(run)
        self._enter_all(run, service)
        self._tell_of_service()
        self.setting = replace(self.setting, report=diagrams.append)
        self._enter_all(run, design)
        self.setting = replace(self.setting, report=None)
        if only is None:
            depths = {name: self.needing_most(area) for name, area in result_names.RIB_DEPTHS.items()}
            self._build(run, design, {name: row for name, row in depths.items() if name in self.watched})
            if _SPACING in self.watched:
                self._build(run, design, {_SPACING: int(design[self.watched[_SPACING][design].argmin()])})
        self._keep_one_design(only is None)
        self.setting = replace(self.setting, diagrams=diagrams)
        return self

    def _find_bed(self, run: RunWithLoads) -> None:
        """One ground has one subgrade modulus, and a factored load gives no settlement to find it from."""
        rows = self.rows
        if (serving := np.flatnonzero(rows.is_service & rows.serves["settlement"])).size:
            index = max(map(int, serving), key=lambda each: self.reactions.weight(rows.all[each]))
            values = self.run(run, index).values
            bed = {v.name: Largest(v.si, self._where(index)) for v in values if v.name in result_names.OF_THE_BED}
            self.setting = replace(self.setting, bed=bed)

    def _where(self, index: int) -> Text:
        return say("reactions.in_row", joint=self.rows.all[index].joint, case=self.rows.all[index].full_case)

    def listed(self) -> list[tuple[int, str, float | None]]:
        worst = self.worst_of(np.arange(len(self.rows.all)))
        served = [(row, name) for row, name in worst if self.results[name].served[row]]
        served.sort(key=lambda each: self.results[each[1]].severity(each[0]), reverse=True)
        settlements = [None if math.isnan(each) else each for each in self._settlement.tolist()]
        return [(row, name, settlements[row]) for row, name in served[:_MOST_LISTED]]

    def needing_most(self, area: str) -> int:
        areas = np.nan_to_num(self.watched.get(area, np.zeros(1)), nan=-1)
        return int(np.where(self.rows.serves["design"], areas, -1).argmax())

    def _build(self, run: RunWithLoads, design: Array, chosen_in: Mapping[str, int]) -> None:
        built, differs = dict(self.setting.built), np.zeros(len(design), bool)
        for name, index in chosen_in.items():
            numbers = np.nan_to_num(self.watched[name])
            differs |= numbers[design] != numbers[index]
            built[name] = Largest(float(numbers[index]), self._where(index))
        if differs.any():
            self.setting = replace(self.setting, built=built)
            self._enter_all(run, design[differs])

    def _enter_all(self, run: RunWithLoads, indices: Array) -> None:
        for course in self._courses(run, indices):
            self._enter(course)

    def _courses(self, run: RunWithLoads, indices: Array) -> Iterator[Course]:
        """Of runs that say the same things, only the first is kept."""
        names = [*result_names.KEPT, *result_names.RIB_DEPTHS, _SPACING, *self.settlement_names]
        with progress("rows", len(indices)) as advance:
            for course in counted(Replay((), names, partial(self.run, run)).one_by_one(indices), advance):
                like = course.like
                said = (*filter(None, map(message_of, like.entries)), *(each.status for each in like.declared_states))
                if self._alike.setdefault(said, like) is like:
                    self.courses.append((like, int(course.indices[0])))
                yield course

    def _keep_one_design(self, is_whole: bool) -> None:
        """Bars fail only if they do in the row that they are built for. One row alone can prove only that none fit."""
        for name, own in list(self.results.items()):
            if area := self.checks[name].chosen_for:
                built = self.needing_most(area)
                counts = own.failed[built] if is_whole else name == area.replace("A_s", "steel")
                failed = own.failed & counts
                kept = failed | (np.arange(len(failed)) == built)
                self.results[name] = CheckResults(kept, failed, np.where(kept, own.rating, np.nan))
                if not (own.served[built] and (is_whole or failed.any())):
                    del self.results[name]

    def quoted_rows(self) -> list[int]:
        return [self.needing_most(area) for area in result_names.RIB_DEPTHS.values() if area in self.watched]

    @cached_property
    def settlement_ranges(self) -> Settlements:
        ranges: Settlements = {}
        for joint, name in zip(self.reactions.columns, self.settlement_names, strict=True):
            numbers = np.where(self.rows.serves["settlement"], self.watched.get(name, np.nan), np.nan)
            for row, settlement in zip(self.rows.all, numbers.tolist(), strict=True):
                if not math.isnan(settlement):
                    ranges.setdefault(row.full_case, {})[joint] = settlement, settlement
        return ranges
