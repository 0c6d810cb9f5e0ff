"""The first stage: choose the design, where a calculation has `sizing`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from msgspec import field

from calcdoc.engine import Sheet
from calcdoc.engine.fields import Given, Reading, TableField
from calcdoc.project.model import Job
from calcdoc.project.sizing import Sizing
from calcdoc.reading.references import mentioned_by
from calcdoc.reading.yaml_tree import fault
from calcdoc.records import MutableRecord, Record
from calcdoc.trace.graph import dependents, reachable
from calcdoc.trace.record import AnyEntry, Calculation, Value
from calcdoc.wording import locate_errors

from .obstacles import Failure, Obstacle, first_obstacle, obstacle_of
from .task import Design, Task

if TYPE_CHECKING:
    from calcdoc.methods.building.model import Building, Placed

    from .rows.batch import Batch


class Sized(Record, frozen=True):
    """The design chosen, the note's `entries` on it, and the `followers` as they are for its pile.

    Under reactions, the search may have left the design's `batch`.
    """

    design: Design = field(default_factory=dict)
    entries: Sequence[AnyEntry] = ()
    followers: Sequence[Calculation] = ()
    batch: Batch | None = None


def size(
    task: Task,
    followers: Sequence[Task],
    building: Building | None,
    neighbours: Sequence[Placed],
    is_draft: bool = False,
) -> Sized:
    """Choose the design. A draft prints nothing, so it does not look for the worst that stopped a smaller one."""
    if not (sizing := task.job.sizing):
        return Sized()
    trials = _Trials(task, sizing, followers, building, neighbours, is_draft)
    method = task.job.method
    # The building's stress enters a trace as constants, which change with the design. So may what an audit revises.
    is_replayed = bool(method.foundation and method.foundation.is_wholly_traced) and not (
        task.stress or task.context.revise
    )
    from .search import Search

    design, entries = Search(sizing, method, trials.measure, trials.judge, trials.worst, is_replayed).best()
    batch = trials.last_batch
    return Sized(design, entries, trials.follow(design), batch if batch and batch.design is design else None)


class _Trials(MutableRecord, dict=True):
    """Tries designs."""

    task: Task
    sizing: Sizing
    followers: Sequence[Task]
    building: Building | None
    neighbours: Sequence[Placed]
    is_draft: bool
    last_batch: Batch | None = None
    _worst: tuple[Design, Obstacle] | None = None
    _last: tuple[Design, list[Calculation]] | None = None

    def follow(self, design: Design) -> list[Calculation]:
        """Return the followers as they run for the design's pile."""
        pile = {name: design[name] for name in varied_pile(self.task.job)}
        if self._last is None or self._last[0] != pile:
            done: list[Calculation] = []
            for follower in self.followers:
                own = {each.name: pile[each.name] for each in follower.method.fields if each.name in pile}
                done.append(follower.borrowing(done).run(own))
            self._last = pile, done
        return self._last[1]

    @cached_property
    def _inputs(self) -> Callable[[Design], Sheet]:
        return self.task.inputs_of_designs({name: options[0] for name, options in self.sizing.options.items()})

    def measure(self, design: Design) -> Value:
        """Work the objective: from the inputs alone where it can be, as that is a hundred times quicker."""
        task, job, objective = self.task, self.task.job, self.sizing.objective
        with locate_errors(self.sizing.place):
            if objective is None:
                assert job.method.foundation and job.method.foundation.volume
                return job.method.foundation.volume(self._inputs(design))
            inputs = {each.name for each in job.method.fields if not isinstance(each, TableField)}
            if inputs >= set(objective.variables):
                sheet = self._inputs(design)
            else:
                task = task.borrowing(self.follow(design))
                loads = job.reactions.loads_of(job.reactions.design[0]) if job.reactions else None
                sheet = Sheet.open(task.context, task.run(design, loads).by_name())
            return sheet.row("sizing").at(self.sizing.place).run(objective)

    def worst(self, design: Design) -> Obstacle | None:
        """Return the worst obstacle in any row, where that may be other than the first that was met."""
        if self._worst and self._worst[0] is design:
            return self._worst[1]
        if self.is_draft or self.task.job.reactions is None:
            return None
        failure = replace(self).judge(design, None)  # a copy, so that the chosen design's batch is kept
        return failure.obstacle if failure else None

    def judge(self, design: Design, hardest: int | None) -> Failure | None:
        """Return how a design fails. `hardest` is the row that stopped the last one, and will most likely stop this."""
        followers = self.follow(design)
        if failed := next((each for each in followers if not each.passed), None):
            return _failure(first_obstacle(failed))
        task = self.task.borrowing(followers)
        if task.job.reactions is None:
            run = task.run(design)
            obstacle = first_obstacle(run)
            return Failure(obstacle, run, {check.name for check in run.checks}) if obstacle else None
        from .place import check_beside, warn_of_offsets
        from .rows.compute import compute_rows
        from .rows.rows import Rows

        warn_of_offsets(task, design, self.building)  # for its refusal of a column that is far from its joint
        # A draft need not know the worst of a design's failures, so even the first design starts with one row.
        first = Rows.heaviest if hardest is None else lambda _: [hardest]
        if (hardest is not None or self.is_draft) and (
            obstacle := _worst_in(alone := compute_rows(task, design, first))
        ):
            # Bars are judged as they are built, which one row cannot tell.
            decisive = {name for name in alone.results if not alone.checks[name].chosen_for}
            return Failure(obstacle, alone.runs[0][0], decisive)
        if obstacle := _worst_in(batch := compute_rows(task, design)):
            self._worst = design, obstacle
            return Failure(obstacle)
        self.last_batch = batch
        beside = check_beside(task, design, batch, self.building, self.neighbours)
        return _failure(first_obstacle(beside)) if beside and beside.checks else None


def _failure(obstacle: Obstacle | None) -> Failure | None:
    return Failure(obstacle) if obstacle else None


def _worst_in(batch: Batch) -> Obstacle | None:
    if not (failure := batch.worst_failure()):
        return None
    row, name = failure
    return obstacle_of(batch.checks[name], batch.results[name].utilisation(row), batch.rows.where(row), row)


def refuse_stale_adoptions(sizing: Sizing, calculations: Sequence[Calculation]) -> None:
    """Refuse an adopted number that should change with the design: the search would rest on another design's value."""
    # No formula refers to a choice, so there is no telling what follows from one.
    varies_a_choice = any(not isinstance(options[0], Reading) for options in sizing.options.values())
    varying: set[str] = set()
    for calculation in calculations:
        varying = dependents(calculation, {*varying, *(f"{calculation.id}.{name}" for name in sizing.options)})
        for value in calculation.values:
            is_adopted = value.computed is not None
            if is_adopted and value.working and (varies_a_choice or not varying.isdisjoint(value.working.refs())):
                raise fault(value.place or sizing.place, "sizing.adopted", name=value.ref)


def varied_pile(job: Job) -> list[str]:
    """Return the inputs of a cap's pile that its sizing varies."""
    if not (job.sizing and (piles := job.method.cap_piles)):
        return []
    return [name for name in job.sizing.options if any(each.name == name for each in piles.inputs)]


def with_needs(ids: Iterable[str], jobs: Mapping[str, Job]) -> list[str]:
    return reachable(ids, lambda id_: jobs[id_].needs if id_ in jobs else ())


def followers_of(job: Job, jobs: Mapping[str, Job]) -> list[str]:
    """Return the capacity calculations that must run again for each pile that `job` tries."""
    if not (job.sizing and job.method.cap_piles and (varied := varied_pile(job))):
        return []
    given = (job.given.get(each.name) for each in job.method.cap_piles.capacities)
    taken = [each for each in given if each and not (isinstance(each, Reading) and not each.si)]

    def piles_behind(given: list[Given]) -> list[str]:
        needed = with_needs(mentioned_by(given), jobs)
        return [id_ for id_ in needed if id_ in jobs and jobs[id_].method.gives_capacity]

    if not all(piles_behind([each]) for each in taken):
        raise fault(job.sizing.place, "sizing.capacity_stays", names=", ".join(varied))
    found = piles_behind(taken)
    if tests := [id_ for id_ in found if jobs[id_].method.tests_pile]:
        raise fault(job.sizing.place, "pile_test.text.not_sized", names=", ".join(varied), tests=", ".join(tests))
    if others := [each.id for each in jobs.values() if each.id not in (job.id, *found) and each.needs.keys() & found]:
        raise fault(job.sizing.place, "sizing.capacity_shared", names=", ".join(found), others=", ".join(others))
    return found
