"""Compute every row of a foundation's reactions, and find the worst."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, partial

from calcdoc.engine.fields import Given, Reading
from calcdoc.mechanics import result_names
from calcdoc.project.reactions import Reactions
from calcdoc.reading.tables.loads import LoadRow
from calcdoc.trace.record import Calculation, Check, Loads
from calcdoc.trace.replay import Outcome, Replay
from calcdoc.wording import CalcdocError, Problem, say

RunWithLoads = Callable[[Mapping[str, Given]], Calculation]
Severity = tuple[bool, float]
Settlements = dict[str, dict[str, tuple[float, float]]]  # by case and joint, the least and the largest
_WATCHED = tuple(result_names.WATCHED)
Checks = tuple[tuple[str, int], ...]


@dataclass(frozen=True, slots=True)
class RowResult:
    """One computed row. `checks` pairs the name of each check that it serves with its index in the outcome.

    A row `serves` the checks of its own kind, or all of them if its joint has no row of the other kind.
    """

    row: LoadRow
    is_service: bool
    outcome: Outcome
    checks: Checks
    serves: Loads

    @property
    def passed(self) -> bool:
        return all(self.outcome.passed[index] for _, index in self.checks)

    def watched(self, name: str) -> float | None:
        return self.outcome.watched[_WATCHED.index(name)]

    def severity(self, index: int) -> Severity:
        passed, used = self.outcome.passed[index], self.outcome.utilisations[index]
        return not passed, used if used is not None else -1.0 if passed else math.inf


def run_row(reactions: Reactions, run: RunWithLoads, row: LoadRow, is_service: bool) -> Calculation:
    undivided = {"n": Reading(1, "", reactions.place)} if is_service else {}
    try:
        return run({**reactions.readings(row), **reactions.given, **undivided})
    except CalcdocError as error:
        where = say("reactions.in_row", joint=row.joint, case=row.full_case)
        raise CalcdocError(*(Problem(each.place, (*each.text, *where)) for each in error.problems)) from None


def results(id_: str, reactions: Reactions, run: RunWithLoads, first: RowResult | None = None) -> Iterator[RowResult]:
    """Compute each row, starting with that of `first`, which is the likeliest to fail."""
    changing = [f"{id_}.{name}" for name in reactions.names]
    replays = {is_service: Replay(changing, _WATCHED) for is_service in (False, True)}
    served: dict[tuple[int, Loads], tuple[Outcome, Checks]] = {}  # holds each run, to keep its id its own
    of_both_kinds = {row.joint for row in reactions.service} & {row.joint for row in reactions.design}
    groups = [
        *([([first.row], first.is_service)] if first else []),
        (reactions.service, True),
        (reactions.design, False),
    ]
    for rows, is_service in groups:
        for row in rows:
            outcome = replays[is_service].outcome(row.numbers, partial(run_row, reactions, run, row, is_service))
            serves: Loads = "any" if row.joint not in of_both_kinds else "service" if is_service else "design"
            if (kind := (id(outcome.like), serves)) not in served:
                checks = enumerate(outcome.like.checks)
                served[kind] = outcome, tuple((each.name, index) for index, each in checks if suits(serves, each.loads))
            yield RowResult(row, is_service, outcome, served[kind][1], serves)


def suits(rows: Loads, wanted: Loads) -> bool:
    return rows == wanted or "any" in (rows, wanted)


def settlement_ranges(found: Iterable[RowResult], reactions: Reactions) -> Settlements:
    """Return the settlements. An envelope's corners count as one case, as do all rows that name none."""
    is_named = any(column.name == "case" for column in reactions.table.account.columns)
    ranges: Settlements = {}
    for result in (each for each in found if suits(each.serves, "service")):
        total, row = result.watched("settlement_total"), result.row
        if (settlement := result.watched("settlement") if total is None else total) is not None:
            joints = ranges.setdefault((row.case if row.lines else row.full_case) * is_named, {})
            least, most = joints.get(row.joint, (settlement, settlement))
            joints[row.joint] = min(least, settlement), max(most, settlement)
    return ranges


@dataclass(frozen=True)
class Batch:
    id: str
    reactions: Reactions
    results: list[RowResult]

    @cached_property
    def courses(self) -> list[Calculation]:
        """One full run for each way through the method that the rows took."""
        return list({id(result.outcome.like): result.outcome.like for result in self.results}.values())

    @cached_property
    def checks(self) -> dict[str, Check]:
        """Each check by its name, from any row."""
        return {check.name: check for course in self.courses for check in course.checks}

    @cached_property
    def governing(self) -> dict[str, RowResult]:
        """For each check, the first of its worst rows."""
        worst: dict[str, tuple[Severity, RowResult]] = {}
        for result in self.results:
            for name, index in result.checks:
                area = self.checks[name].chosen_for
                severity = result.severity(index)
                severity = (severity[0], result.watched(area) or 0.0) if area else severity
                if name not in worst or severity > worst[name][0]:
                    worst[name] = severity, result
        return {name: result for name, (_, result) in worst.items()}

    @property
    def unrated(self) -> set[str]:
        """The checks whose utilisation says nothing of a joint's loads."""
        return {name for name in self.governing if not self.checks[name].rated}

    @cached_property
    def by_joint(self) -> dict[str, tuple[RowResult, int]]:
        """Each joint's worst row and check. An unrated check counts only if it fails."""
        worst: dict[str, tuple[Severity, RowResult, int]] = {}
        unrated = self.unrated
        for result in self.results:
            for name, index in result.checks:
                failed, used = result.severity(index)
                severity = (failed, -2.0 if name in unrated and not failed else used)
                if result.row.joint not in worst or severity > worst[result.row.joint][0]:
                    worst[result.row.joint] = severity, result, index
        return {joint: (result, index) for joint, (_, result, index) in worst.items()}

    @cached_property
    def settlement_ranges(self) -> Settlements:
        return settlement_ranges(self.results, self.reactions)

    @cached_property
    def settlements(self) -> dict[str, float]:
        """Each joint's largest settlement."""
        found: dict[str, float] = {}
        for joints in self.settlement_ranges.values():
            found |= {joint: max(most, found.get(joint, 0.0)) for joint, (_, most) in joints.items()}
        return found
