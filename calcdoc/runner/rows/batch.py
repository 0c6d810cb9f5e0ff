"""Compute every row of a foundation's reactions, and find the worst. A row is known by its index."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from calcdoc.engine.fields import Given, Reading
from calcdoc.formula.arrays import Array
from calcdoc.mechanics import result_names
from calcdoc.project.reactions import Reactions
from calcdoc.reading.tables.loads import LoadRow
from calcdoc.runner.building.neighbours import Settlements
from calcdoc.trace.record import Calculation, Check
from calcdoc.trace.replay import Course, Replay
from calcdoc.wording import CalcdocError, Problem, say
from calcdoc.wording.progress import progress

RunWithLoads = Callable[[Mapping[str, Given]], Calculation]
Severity = tuple[bool, float]
_SETTLEMENTS = ("settlement_total", "settlement")
_UNRATED, _LEAST = -1e300, -1e301  # ranks below those of all utilisations


def run_row(reactions: Reactions, run: RunWithLoads, row: LoadRow, is_service: bool) -> Calculation:
    undivided = {"n": Reading(1, "", reactions.place)} if is_service else {}
    try:
        return run({**reactions.readings(row), **reactions.given, **undivided})
    except CalcdocError as error:
        where = say("reactions.in_row", joint=row.joint, case=row.full_case)
        raise CalcdocError(*(Problem(each.place, (*each.text, *where)) for each in error.problems)) from None


class Rows:
    """The rows of some reactions as arrays: service rows, long-term rows, then design rows.

    A row `serves` the checks of its own kind, or all of them if its joint has no row of the other kind. Long-term rows
    count as `is_service`, since both are unfactored; where there are none, service rows stand in for them.
    """

    def __init__(self, reactions: Reactions) -> None:
        self.reactions, self.all = reactions, [*reactions.service, *reactions.long_term, *reactions.design]
        self.numbers = np.array([row.numbers for row in self.all])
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

    def serving(self, check: Check) -> Array:
        return self.serves["settlement" if check.name in _SETTLEMENTS else check.loads]

    def giving(self, name: str) -> Array:
        """Return the rows in which a watched result has a meaning."""
        return self.serves["settlement" if name in _SETTLEMENTS else result_names.WATCHED[name]]

    def run(self, run: RunWithLoads, index: int) -> Calculation:
        return run_row(self.reactions, run, self.all[index], bool(self.is_service[index]))


@dataclass(frozen=True)
class CheckResults:
    """One check in every row. It is made only in the rows that are `served`; a `rating` is as in `Course`."""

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


@dataclass
class Batch:
    """The results of all rows. `courses` has a full run for each way through the method, with its first row."""

    id: str
    rows: Rows
    results: dict[str, CheckResults] = field(default_factory=dict)
    watched: dict[str, Array] = field(default_factory=dict)
    checks: dict[str, Check] = field(default_factory=dict)
    courses: list[tuple[Calculation, int]] = field(default_factory=list)

    @property
    def reactions(self) -> Reactions:
        return self.rows.reactions

    def compute(self, run: RunWithLoads, only: int | None = None) -> "Batch":
        """Compute every row, or `only` one."""
        rows, found = self.rows, list[Course]()
        changing = [f"{self.id}.{name}" for name in self.reactions.names]
        wanted = np.arange(len(rows.all)) if only is None else np.array([only])
        with progress("rows", len(wanted)) as advance:
            for is_service in (True, False):
                replay = Replay(changing, tuple(result_names.WATCHED), lambda index: rows.run(run, index))
                for course in replay.courses(wanted[rows.is_service[wanted] == is_service], rows.numbers):
                    found.append(course)
                    advance(len(course.indices))
        known: set[int] = set()
        for course in sorted(found, key=lambda each: int(each.indices[0])):
            self._enter(course)
            self.courses += [(course.like, int(course.indices[0]))] * (id(course.like) not in known)
            known.add(id(course.like))
        return self

    def _enter(self, course: Course) -> None:
        count, indices = len(self.rows.all), course.indices
        for check, passed, rating in zip(course.like.checks, course.passed, course.ratings, strict=True):
            self.checks.setdefault(check.name, check)
            if (served := self.rows.serving(check)[indices]).any():
                if check.name not in self.results:
                    self.results[check.name] = CheckResults(
                        np.zeros(count, bool), np.zeros(count, bool), np.full(count, np.nan)
                    )
                own = self.results[check.name]
                own.served[indices], own.failed[indices] = served, served & ~passed
                own.rating[indices] = np.where(served, rating, np.nan)
        for name, numbers in course.watched.items():
            if name not in self.watched:
                self.watched[name] = np.full(count, np.nan)
            self.watched[name][indices] = numbers

    def largest(self, name: str) -> int | None:
        """Return the first row in which a watched result is largest, if it is above zero in any."""
        numbers = np.nan_to_num(self.watched.get(name, np.zeros(1)))
        return int(numbers.argmax()) if numbers.max() > 0 else None

    def _worst_row(self, name: str, rank: Array) -> int:
        own = self.results[name]
        return int(np.where(own.failed if own.failed.any() else own.served, rank, _LEAST).argmax())

    @cached_property
    def governing(self) -> dict[str, int]:
        """For each check, the first of its worst rows. That of a check of chosen bars needs the most steel."""
        areas = {name: self.watched.get(self.checks[name].chosen_for) for name in self.results}
        return {
            name: self._worst_row(name, self.results[name].rank if area is None else np.nan_to_num(area))
            for name, area in areas.items()
        }

    def worst_failure(self) -> tuple[int, str] | None:
        """Return the row and the check that fail by most."""
        failures = [(self._worst_row(name, own.rank), name) for name, own in self.results.items() if own.failed.any()]
        return max(failures, key=lambda each: self.results[each[1]].severity(each[0]), default=None)

    @property
    def unrated(self) -> set[str]:
        """The checks whose utilisation says nothing of a joint's loads."""
        return {name for name in self.results if not self.checks[name].rated}

    @cached_property
    def by_joint(self) -> dict[str, tuple[int, str]]:
        """Each joint's worst row and check. An unrated check counts only if it fails."""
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
        worst = _firsts(self.rows.joint, np.lexsort((-rank, ~failed, self.rows.joint)))
        return {joint: (row, names[which[row]]) for joint, row in zip(self.rows.joints, worst, strict=True)}

    @cached_property
    def _settlement(self) -> Array:
        """The settlement in each row that serves it; NaN in the others."""
        nothing = np.full(len(self.rows.all), np.nan)
        total, own = (self.watched.get(name, nothing) for name in _SETTLEMENTS)
        return np.where(self.rows.serves["settlement"], np.where(np.isnan(total), own, total), np.nan)

    @cached_property
    def settlement_ranges(self) -> Settlements:
        """An envelope's corners count as one case, as do all rows that name none."""
        is_named = any(column.name == "case" for column in self.reactions.table.account.columns)
        ranges: Settlements = {}
        for row, settlement in zip(self.rows.all, self._settlement.tolist(), strict=True):
            if not math.isnan(settlement):
                joints = ranges.setdefault((row.case if row.lines else row.full_case) * is_named, {})
                least, most = joints.get(row.joint, (settlement, settlement))
                joints[row.joint] = min(least, settlement), max(most, settlement)
        return ranges

    @cached_property
    def settlements(self) -> dict[str, float]:
        """Each joint's largest settlement."""
        largest = np.full(len(self.rows.joints), np.nan)
        np.fmax.at(largest, self.rows.joint, self._settlement)
        pairs = zip(self.rows.joints, largest.tolist(), strict=True)
        return {joint: max(most, 0.0) for joint, most in pairs if not math.isnan(most)}


def _firsts(groups: Array, order: Array) -> Sequence[int]:
    """Return the first row of each group, from an order in which the groups follow one another."""
    return list(map(int, order[np.unique(groups[order], return_index=True)[1]]))
