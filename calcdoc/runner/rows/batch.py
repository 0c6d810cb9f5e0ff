"""The results of every row of a foundation's reactions, and the worst of them. A row is known by its index."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from calcdoc.engine import Foundation
from calcdoc.engine.setting import LoadedArea, Setting
from calcdoc.formula.arrays import Array
from calcdoc.methods.building.model import Settlements
from calcdoc.project.reactions import Reactions
from calcdoc.reading.tables.loads import LoadRow
from calcdoc.runner.task import Design, Task
from calcdoc.trace.record import Calculation, Check, Loads
from calcdoc.wording import CalcdocError, Problem

from .rows import Rows, in_row

Severity = tuple[bool, float]
_UNRATED, _LEAST = -1e300, -1e301  # ranks below those of all utilisations
_MOST_LISTED = 20


@dataclass(frozen=True)
class CheckResults:
    """One check in every row. It is made only in the rows that are `served`; a `rating` is as in `BranchPath`."""

    served: Array
    failed: Array
    rating: Array

    @property
    def rank(self) -> Array:
        return np.where(np.isnan(self.rating), np.where(self.failed, math.inf, _UNRATED), self.rating)

    def utilisation(self, index: int) -> float | None:
        return None if math.isnan(self.rating[index]) else max(float(self.rating[index]), 0.0)

    def severity(self, index: int) -> Severity:
        rating, failed = float(self.rating[index]), bool(self.failed[index])
        return failed, rating if not math.isnan(rating) else math.inf if failed else _UNRATED


@dataclass(frozen=True)
class Batch:
    """The results of all rows. `runs` has a full run for each way through the method, with its first row.

    The runs tell it the `areas` in which they load the ground.
    """

    task: Task
    design: Design
    rows: Rows
    setting: Setting
    results: dict[str, CheckResults] = field(default_factory=dict)
    watched: dict[str, Array] = field(default_factory=dict)
    checks: dict[str, Check] = field(default_factory=dict)
    runs: list[tuple[Calculation, int]] = field(default_factory=list)
    areas: list[LoadedArea] = field(default_factory=list)

    @property
    def id(self) -> str:
        return self.task.job.id

    @property
    def foundation(self) -> Foundation:
        assert self.task.method.foundation
        return self.task.method.foundation

    @property
    def reactions(self) -> Reactions:
        return self.rows.reactions

    @property
    def joints(self) -> list[str]:
        return list(self.reactions.columns or self.rows.joints)

    @property
    def support_settlements(self) -> list[str]:
        """The results that give the settlement under each of several supports."""
        step = self.foundation.settlement_at
        return [step.name + key for key in self.reactions.keys] if step else []

    @property
    def heeds_quakes(self) -> bool:
        """Whether a row with an earthquake is checked otherwise than the rest."""
        return self.task.context.is_seismic and self.foundation.piles is not None

    def nothing(self) -> Array:
        return np.full(len(self.rows.all), np.nan)

    def serving(self, name: str, loads: Loads) -> Array:
        """Return the rows in which a check or a result has a meaning. Settlement has rows of its own."""
        steps = (*self.foundation.settlement, self.foundation.settlement_at)
        is_settlement = any(step and step.name == name for step in steps) or name in self.support_settlements
        return self.rows.serves["settlement" if is_settlement else loads]

    def run(self, index: int, **told: Any) -> Calculation:
        """Run a row in full, for its numbers and messages. It may be `told` more than the batch's setting."""
        return self.run_row(self.rows.all[index], bool(self.rows.is_service[index]), for_numbers=True, **told)

    def run_row(self, row: LoadRow, is_service: bool, **told: Any) -> Calculation:
        if self.heeds_quakes:
            told |= {"may_quake": self.rows.may_quake(row, is_service), "has_quakes": bool(self.rows.quakes.any())}
        if (stress := self.task.stress) and "surroundings" not in told:
            told["surroundings"] = stress.around(self.reactions.standing(row.joint))
        setting = replace(self.setting, **told)
        try:
            return self.task.run(self.design, self.reactions.loads_of(row, is_service), setting)
        except CalcdocError as error:
            raise CalcdocError(*(Problem(each.place, each.text + in_row(row)) for each in error.problems)) from None

    def row_with_most(self, name: str, loads: Loads = "design") -> int:
        numbers = np.nan_to_num(self.watched.get(name, self.nothing()), nan=-1)
        return int(np.where(self.rows.serves[loads], numbers, -1).argmax())

    def quoted_rows(self) -> list[int]:
        """Return the rows whose numbers a message must quote: someone will design for them."""
        quoted = self.foundation.batching.quoted
        return [self.row_with_most(step.name, loads) for step, loads in quoted.items() if step.name in self.watched]

    def _worst_row(self, name: str, rank: Array) -> int:
        own = self.results[name]
        return int(np.where(own.failed if own.failed.any() else own.served, rank, _LEAST).argmax())

    def is_of_pulled_piles(self, check: str, worked: Collection[str]) -> bool:
        piles = self.foundation.piles
        return piles is not None and check == piles.uplift.name and piles.pull.name in worked

    @cached_property
    def governing(self) -> dict[str, int]:
        """For each check, the first of its worst rows. That of a check of chosen bars needs the most steel."""
        found = {}
        for name, own in self.results.items():
            demand = self.watched.get(self.checks[name].chosen_for)
            if self.foundation.piles and self.is_of_pulled_piles(name, self.watched):
                forces = (self.watched.get(step.name) for step in self.foundation.piles.least_force)
                demand = -next(each for each in forces if each is not None)
                if self.heeds_quakes:  # the rows then differ in their capacity too
                    is_pulled = np.nan_to_num(self.watched[self.foundation.piles.pull.name]) > 0
                    demand = np.where(is_pulled, own.rank, -1) if is_pulled.any() else demand
            found[name] = self._worst_row(name, own.rank if demand is None else np.nan_to_num(demand))
        return found

    def worst_failure(self) -> tuple[int, str] | None:
        """Return the row and the check that fail by most."""
        failures = [(self._worst_row(name, own.rank), name) for name, own in self.results.items() if own.failed.any()]
        return max(failures, key=lambda each: self.results[each[1]].severity(each[0]), default=None)

    @property
    def unrated(self) -> set[str]:
        """The checks whose utilisation says nothing of a joint's loads."""
        return {name for name in self.results if not self.checks[name].rated}

    def bound_of_the_bars(self) -> tuple[str, float] | None:
        """Return the worst check of the bars, with its utilisation, if that is above some joint's own.

        Such a check, as of cracks, is made only in the row that needs the most steel, and holds for every joint.
        """
        names = (name for name in self.results if self.checks[name].rated and self.checks[name].chosen_for)
        made = ((name, self.results[name].utilisation(self.governing[name]) or 0) for name in names)
        worst = max(made, key=lambda each: each[1], default=None)
        own = (self.results[name].utilisation(row) or 0 for row, name in self.by_joint.values())
        return worst if worst and not self.reactions.columns and worst[1] > min(own) else None

    @cached_property
    def by_joint(self) -> dict[str, tuple[int, str]]:
        return dict(zip(self.rows.joints, self.worst_of(self.rows.joint), strict=True))

    def worst_of(self, groups: Array) -> list[tuple[int, str]]:
        """Return the worst row and check of each numbered group of rows. An unrated check counts only if it fails."""
        count, names = len(self.rows.all), list(self.results)
        failed, rank, which = np.zeros(count, bool), np.full(count, -math.inf), np.zeros(count, int)
        for number, (name, own) in enumerate(self.results.items()):
            ranked = own.rank if self.checks[name].rated else np.where(own.failed, own.rank, _LEAST)
            is_worse = own.served & np.where(own.failed == failed, ranked > rank, own.failed)
            failed, rank, which = (
                failed | own.failed,
                np.where(is_worse, ranked, rank),
                np.where(is_worse, number, which),
            )
        return [(row, names[which[row]]) for row in _firsts(groups, np.lexsort((-rank, ~failed, groups)))]

    def listed(self) -> list[tuple[int, str, float | None]]:
        """Return the rows for the note's closing table, each with its worst check and a settlement.

        They are each joint's worst or, where all the joints load one foundation, its worst cases.
        """
        if not self.reactions.columns:
            return [(row, name, self.settlements.get(joint)) for joint, (row, name) in self.by_joint.items()]
        worst = self.worst_of(np.arange(len(self.rows.all)))
        served = [(row, name) for row, name in worst if self.results[name].served[row]]
        served.sort(key=lambda each: self.results[each[1]].severity(each[0]), reverse=True)
        settlements = [None if math.isnan(each) else each for each in self._settlement.tolist()]
        return [(row, name, settlements[row]) for row, name in served[:_MOST_LISTED]]

    def _in_settlement_rows(self, *names: str) -> Array:
        """Return the first of those results that a row has, in each row that serves settlement; NaN in the others."""
        numbers = self.nothing()
        for name in names:
            numbers = np.where(np.isnan(numbers), self.watched.get(name, np.nan), numbers)
        return np.where(self.rows.serves["settlement"], numbers, np.nan)

    @cached_property
    def _settlement(self) -> Array:
        return self._in_settlement_rows(*(step.name for step in self.foundation.settlement))

    @cached_property
    def settlement_ranges(self) -> Settlements:
        """The settlements of its joints. An envelope's corners count as one case, as do all rows that name none."""
        is_named = any(column.name == "case" for column in self.reactions.table.account.columns)
        under = list(map(self._in_settlement_rows, self.support_settlements))
        ranges: Settlements = {}
        for index, joint in enumerate(self.reactions.columns or [""]):
            for row, settlement in zip(
                self.rows.all, (under[index] if under else self._settlement).tolist(), strict=True
            ):
                if math.isnan(settlement):
                    continue
                case = row.case if row.lines and not joint else f"{row.case} {row.step}".strip()
                joints = ranges.setdefault(case if is_named or joint else "", {})
                least, most = joints.get(joint or row.joint, (settlement, settlement))
                joints[joint or row.joint] = min(least, settlement), max(most, settlement)
        return ranges

    @cached_property
    def settlements(self) -> dict[str, float]:
        return self._largest_by_joint(self._settlement)

    @cached_property
    def pressures(self) -> dict[str, float]:
        """The largest pressure that its neighbours feel from each joint."""
        return self._largest_by_joint(self._in_settlement_rows(*(step.name for step in self.foundation.pressures)))

    def _largest_by_joint(self, numbers: Array) -> dict[str, float]:
        largest = np.full(len(self.rows.joints), np.nan)
        np.fmax.at(largest, self.rows.joint, numbers)
        pairs = zip(self.rows.joints, largest.tolist(), strict=True)
        return {self.reactions.standing(joint): max(most, 0.0) for joint, most in pairs if not math.isnan(most)}


def _firsts(groups: Array, order: Array) -> Sequence[int]:
    """Return the first row of each group, from an order in which the groups follow one another."""
    return list(map(int, order[np.unique(groups[order], return_index=True)[1]]))
