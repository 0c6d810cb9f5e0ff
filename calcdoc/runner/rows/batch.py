"""Compute every row of a foundation's reactions, and find the worst. A row is known by its index."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np

from calcdoc import limits
from calcdoc.engine.fields import Given, Reading
from calcdoc.engine.setting import Largest, Setting
from calcdoc.formula.arrays import Array
from calcdoc.mechanics import result_names, states
from calcdoc.mechanics.soil.neighbours import FROM_OTHERS
from calcdoc.project.reactions import Reactions
from calcdoc.reading.tables.loads import LoadRow
from calcdoc.runner.building.neighbours import Settlements
from calcdoc.runner.building.stress import BuildingStress
from calcdoc.trace.record import Calculation, Check
from calcdoc.trace.replay import Course, Replay
from calcdoc.wording import CalcdocError, Problem, say
from calcdoc.wording.progress import progress

RunWithLoads = Callable[[Mapping[str, Given], Setting], Calculation]
Severity = tuple[bool, float]
_SETTLEMENTS = ("settlement_total", "settlement")
_UNRATED, _LEAST = -1e300, -1e301  # ranks below those of all utilisations


def run_row(reactions: Reactions, run: RunWithLoads, row: LoadRow, is_service: bool, setting: Setting) -> Calculation:
    undivided = {"n": Reading(1, "", reactions.place)} if is_service else {}
    try:
        return run({**reactions.readings(row), **reactions.given, **undivided}, setting)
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
        is_settlement = name in _SETTLEMENTS or name.startswith(result_names.SETTLEMENT_AT)
        return self.serves["settlement" if is_settlement else result_names.WATCHED[name]]


class _Inputs(dict[str, Array]):
    """The changing inputs of every row. The neighbours' stress at a depth is worked once a run has reached it."""

    def __init__(self, loads: Mapping[str, Array], stress: BuildingStress | None, rows: Rows, wanted: Array) -> None:
        super().__init__(loads)
        self._stress, self._rows, self._joints = stress, rows, np.unique(rows.joint[wanted])

    def __missing__(self, ref: str) -> Array:
        assert self._stress
        at_joints = np.zeros(len(self._rows.joints))
        at_joints[self._joints] = self._stress.column(ref, [self._rows.joints[each] for each in self._joints])
        return self.setdefault(ref, at_joints[self._rows.joint])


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
    stress: BuildingStress | None = None
    setting: Setting = field(default_factory=Setting)
    results: dict[str, CheckResults] = field(default_factory=dict)
    watched: dict[str, Array] = field(default_factory=dict)
    checks: dict[str, Check] = field(default_factory=dict)
    courses: list[tuple[Calculation, int]] = field(default_factory=list)

    @property
    def reactions(self) -> Reactions:
        return self.rows.reactions

    @property
    def joints(self) -> list[str]:
        return list(self.reactions.columns or self.rows.joints)

    @property
    def settlement_names(self) -> list[str]:
        """The results that give the settlement under each of several columns."""
        return []

    def setting_at(self, joint: str, like: Calculation | None = None) -> Setting:
        """Given a run `like` the one to come, the nearer neighbours are worked one by one."""
        if not self.stress:
            return self.setting
        return replace(self.setting, surroundings=self.stress.around(self.reactions.standing(joint), like))

    def run(self, run: RunWithLoads, index: int) -> Calculation:
        row = self.rows.all[index]
        return run_row(self.reactions, run, row, bool(self.rows.is_service[index]), self.setting_at(row.joint))

    def compute(self, run: RunWithLoads, only: int | None = None) -> "Batch":
        """Compute every row, or `only` one. Design rows come last, and are told the others' largest moments."""
        rows, loads = self.rows, [f"{self.id}.{name}" for name in self.reactions.names]
        wanted = np.arange(len(rows.all)) if only is None else np.array([only])
        inputs = _Inputs(dict(zip(loads, rows.numbers.T, strict=True)), self.stress, rows, wanted)
        added = [f"{self.id}.{FROM_OTHERS}[{each}]" for each in range(limits.SUBLAYERS + 1 if self.stress else 0)]
        with progress("rows", len(wanted)) as advance:
            for is_service in (True, False):
                replay, found = Replay([*loads, *added], result_names.KEPT, partial(self.run, run)), []
                indices = wanted[rows.is_service[wanted] == is_service]
                for course in replay.courses(indices, inputs) if len(indices) > 1 else replay.one_by_one(indices):
                    found.append(course)
                    advance(len(course.indices))
                known: set[int] = set()
                for course in sorted(found, key=lambda each: int(each.indices[0])):
                    self._enter(course)
                    self.courses += [(course.like, int(course.indices[0]))] * (id(course.like) not in known)
                    known.add(id(course.like))
                if is_service:
                    self._tell_of_service()
        self._keep_to_the_bars_built(only is None)
        return self

    def _tell_of_service(self) -> None:
        if np.isin(self.rows.joint, self.rows.joint[self.rows.is_service]).all():
            long_term = self._largest_in("long_term") if self.reactions.long_term else {}
            self.setting = replace(self.setting, service=self._largest_in("service"), long_term=long_term)

    def _largest_in(self, family: str) -> dict[str, Largest]:
        found, served = {}, self.rows.serves[family] & self.rows.is_service
        for name in self.watched.keys() & result_names.CRACKING:
            numbers = np.where(served, np.nan_to_num(self.watched[name]), -1)
            row = self.rows.all[index := int(numbers.argmax())]
            found[name] = Largest(float(numbers[index]), say("reactions.in_row", joint=row.joint, case=row.full_case))
        return found

    def _keep_to_the_bars_built(self, is_whole: bool) -> None:
        """Each row chooses its own bars, but anchorage and cracks fail only if those that are built do."""
        for name, own in list(self.results.items()):
            check = self.checks[name]
            if check.chosen_for in self.watched and check.state in (states.ANCHORAGE.name, states.CRACKS.name):
                areas = np.where(own.served, np.nan_to_num(self.watched[check.chosen_for]), -1)
                failed = own.failed & own.failed[built := int(areas.argmax())] & is_whole
                kept = failed | ((np.arange(len(areas)) == built) & is_whole)
                self.results[name] = CheckResults(kept, failed, np.where(kept, own.rating, np.nan))

    def _enter(self, course: Course) -> None:
        count, indices = len(self.rows.all), course.indices
        for check, passed, rating in zip(course.like.checks, course.passed, course.ratings, strict=True):
            if check.name not in self.checks or (
                check.name == states.UPLIFT.name and result_names.PULL in course.watched
            ):
                self.checks[check.name] = check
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

    def quoted_rows(self) -> list[int]:
        """Return the rows whose numbers a message must quote. Someone will design the tie beams for that moment."""
        numbers = np.nan_to_num(self.watched.get(result_names.HANDED_ON, np.zeros(1)))
        return [int(numbers.argmax())] if numbers.max() > 0 else []

    def _worst_row(self, name: str, rank: Array) -> int:
        own = self.results[name]
        return int(np.where(own.failed if own.failed.any() else own.served, rank, _LEAST).argmax())

    def is_of_pulled_piles(self, name: str) -> bool:
        """The most pulled pile then governs, since one that is only nearly pulled may have a higher utilisation."""
        return name == states.UPLIFT.name and result_names.PULL in self.watched

    @cached_property
    def governing(self) -> dict[str, int]:
        """For each check, the first of its worst rows. That of a check of chosen bars needs the most steel."""
        areas = {name: self.watched.get(self.checks[name].chosen_for) for name in self.results}
        areas |= {name: -self.watched["N_min"] for name in areas if self.is_of_pulled_piles(name)}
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
        """Return the rows for the note's closing table, each with its worst check and a settlement."""
        return [(row, name, self.settlements.get(joint)) for joint, (row, name) in self.by_joint.items()]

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
        return self._largest_by_joint(self._settlement)

    @property
    def pressures(self) -> dict[str, float]:
        """Each joint's largest `p_gl`."""
        return self._largest_by_joint(
            np.where(self.rows.serves["settlement"], self.watched.get("p_gl", np.nan), np.nan)
        )

    def _largest_by_joint(self, numbers: Array) -> dict[str, float]:
        largest = np.full(len(self.rows.joints), np.nan)
        np.fmax.at(largest, self.rows.joint, numbers)
        pairs = zip(self.rows.joints, largest.tolist(), strict=True)
        return {self.reactions.standing(joint): max(most, 0.0) for joint, most in pairs if not math.isnan(most)}


def _firsts(groups: Array, order: Array) -> Sequence[int]:
    """Return the first row of each group, from an order in which the groups follow one another."""
    return list(map(int, order[np.unique(groups[order], return_index=True)[1]]))
