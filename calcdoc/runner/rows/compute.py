"""Compute every row of a foundation's reactions, with one set of bars and one row of each catalogue for them all."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from calcdoc import limits
from calcdoc.engine.foundation import LOADS, Fixed, Named
from calcdoc.engine.setting import Diagram, Largest, Setting
from calcdoc.formula.arrays import Array
from calcdoc.mechanics.soil.neighbours import FROM_OTHERS
from calcdoc.runner.task import Design, Task
from calcdoc.trace.record import Calculation
from calcdoc.trace.replay import BranchPath, Replay
from calcdoc.trace.search import Search
from calcdoc.wording.progress import progress

from .batch import Batch, CheckResults
from .by_check import message_of, messages_of
from .rows import Rows

Choice = Callable[[Rows], Sequence[int] | Array]
_FEW = 4  # rows, which run in full sooner than a replay is compiled


def compute_rows(task: Task, design: Design, only: Choice | None = None) -> Batch:
    """Compute every row, or `only` some, again and again until none rejects the row taken from a catalogue."""
    assert task.job.reactions
    rows, rejected = Rows(task.job.reactions), dict[str, Collection[str]]()
    while True:
        setting = Setting(rejected=dict(rejected), knows_kinds=rows.reactions.combined is not None)
        computation = _Computation(Batch(task, design, rows, setting), only)
        batch = computation.run()
        news = ((name, keys) for name, keys in computation.rejecting.items() if keys.difference(rejected.get(name, ())))
        # Only the first that changes, as the later choices may rest on it.
        name, keys = next(news, ("", set()))
        if not name:
            return batch
        rejected[name] = keys.union(rejected.get(name, ()))


def _counted(paths: Iterator[BranchPath], advance: Callable[[int], object]) -> Iterator[BranchPath]:
    for path in paths:
        advance(len(path.indices))
        yield path


class _Inputs(dict[str, Array]):
    """The changing inputs of every row. The neighbours' stress at a depth is worked once a run has reached it."""

    def __init__(self, batch: Batch, wanted: Array) -> None:
        refs = [f"{batch.id}.{name}" for name in batch.reactions.names]
        super().__init__(zip(refs, batch.rows.numbers.T, strict=True))
        self._stress, self._rows, self._joints = batch.task.stress, batch.rows, np.unique(batch.rows.joint[wanted])
        depths = range(limits.SUBLAYERS + 1) if self._stress else ()
        self.refs = [*refs, *(f"{batch.id}.{FROM_OTHERS}[{each}]" for each in depths)]

    def __missing__(self, ref: str) -> Array:
        assert self._stress
        at_joints = np.zeros(len(self._rows.joints))
        standing = [self._rows.reactions.standing(self._rows.joints[each]) for each in self._joints]
        at_joints[self._joints] = self._stress.column(ref, standing)
        return self.setdefault(ref, at_joints[self._rows.joint])


class _Computation:
    """Fills a batch. Design rows come last, and are told what the others found."""

    def __init__(self, batch: Batch, only: Choice | None) -> None:
        self.batch, self.is_whole = batch, only is None
        self.wanted = np.arange(len(batch.rows.all)) if only is None else np.asarray(only(batch.rows))
        self.inputs = _Inputs(batch, self.wanted)
        self.rejecting: dict[str, set[str]] = {}
        self._kept: set[object] = set()

    def run(self) -> Batch:
        rows, diagrams = self.batch.rows, list[Mapping[str, Diagram]]()
        service, design = self.wanted[rows.is_service[self.wanted]], self.wanted[~rows.is_service[self.wanted]]
        rejecting = self.rejecting  # a function that held `self` would keep all the runs until the collector came
        self._tell(reject=lambda name, keys: rejecting.setdefault(name, set()).update(keys))
        self._store_heaviest_service_row()
        # Under several supports each set of bars goes its own way, and nearly every row would need a full run.
        is_surveyed = self.is_whole and self.batch.foundation.batching.is_replayed and bool(rows.reactions.columns)
        self._tell(skips_bars=is_surveyed)
        self._compute(service)
        self._store_service_maxima()
        self._tell(report=diagrams.append)
        self._compute(design)
        self._tell(report=None, skips_bars=False)
        reinforced = self._reinforce_the_worst() if is_surveyed else design
        if self.is_whole:
            for results in self.batch.foundation.fixed:
                self._fix_and_run_again(reinforced, results, is_surveyed)
        if is_surveyed:
            self._tell(skips_bars=True)
            self._compute(np.setdiff1d(design, reinforced))
            self._tell(skips_bars=False)
        self._judge_bars_as_built()
        return replace(self.batch, setting=replace(self.batch.setting, diagrams=diagrams, reject=None))

    def _tell(self, **news: object) -> None:
        self.batch = replace(self.batch, setting=replace(self.batch.setting, **news))  # type: ignore[arg-type]

    def _watched(self) -> list[str]:
        foundation, batch = self.batch.foundation, self.batch
        steps: list[Named | None] = [
            *foundation.batching.tabulated,
            *foundation.batching.quoted,
            *foundation.settlement,
            *foundation.pressures,
        ]
        steps += [step for bars in foundation.bars for step in (bars.area, bars.moment)]
        if foundation.piles:
            steps += [foundation.piles.pull, *foundation.piles.least_force]
        fixed = (each.result.name for results in foundation.fixed for each in results)
        return [*LOADS, *(step.name for step in steps if step), *fixed, *batch.support_settlements]

    def _compute(self, indices: Array) -> None:
        """Enter those rows. No number of a row says that it holds an earthquake, so such rows are replayed apart."""
        if self.batch.heeds_quakes:
            quakes = self.batch.rows.quakes[indices]
            self._compute_alike(indices[~quakes])
            indices = indices[quakes]
        self._compute_alike(indices)

    def _compute_alike(self, indices: Array) -> None:
        """Enter the results of those rows, and keep one full run for each way through the method."""
        batch, is_replayed = self.batch, self.batch.foundation.batching.is_replayed
        is_together = is_replayed and len(indices) > _FEW
        replay = Replay(self.inputs.refs, self._watched(), self._run)
        with progress("rows", len(indices)) as advance:
            paths = _counted(replay.paths(indices, self.inputs) if is_together else replay.one_by_one(indices), advance)
            for path in sorted(paths, key=lambda each: int(each.indices[0])) if is_together else paths:
                self._enter(path)
                run = path.like
                # Where every row runs in full, runs that say the same things are one way.
                said = (
                    *filter(None, map(message_of, messages_of(run))),
                    *(each.status for each in run.declared_states),
                )
                if (way := id(run) if is_replayed else said) not in self._kept:
                    self._kept.add(way)
                    batch.runs.append((run, int(path.indices[0])))

    def _run(self, index: int) -> tuple[Calculation, list[Search]]:
        searches = list[Search]()
        return self.batch.run(index, searched=searches.append, presses=self.batch.areas.append), searches

    def _enter(self, path: BranchPath) -> None:
        batch, count, indices = self.batch, len(self.batch.rows.all), path.indices
        for check, passed, rating in zip(path.like.checks, path.passed, path.ratings, strict=True):
            is_pulled, was_pulled = (batch.is_of_pulled_piles(check.name, own) for own in (path.watched, batch.watched))
            if check.name not in batch.checks or (is_pulled and not was_pulled):
                batch.checks[check.name] = check
            if (served := batch.serving(check.name, check.loads)[indices]).any():
                if check.name not in batch.results:
                    batch.results[check.name] = CheckResults(
                        np.zeros(count, bool), np.zeros(count, bool), batch.nothing()
                    )
                own = batch.results[check.name]
                own.served[indices], own.failed[indices] = served, served & ~passed
                own.rating[indices] = np.where(served, rating, np.nan)
        for name in batch.watched.keys() - path.watched.keys():  # of an earlier run of these rows
            batch.watched[name][indices] = np.nan
        for name, numbers in path.watched.items():
            if name not in batch.watched:
                batch.watched[name] = batch.nothing()
            batch.watched[name][indices] = numbers

    def _store_heaviest_service_row(self) -> None:
        """Tell every row its results: one ground has one subgrade modulus, and a factored load gives none."""
        batch, rows = self.batch, self.batch.rows
        names = [step.name for step in batch.foundation.batching.of_heaviest]
        if names and (serving := np.flatnonzero(rows.is_service & rows.serves["settlement"])).size:
            index = rows.heaviest_of(serving)
            values = batch.run(index).by_name()
            self._tell(bed={name: Largest(values[name].si, rows.where(index)) for name in names if name in values})

    def _store_service_maxima(self) -> None:
        """Tell the design rows the moments that open cracks, if every joint has service rows."""
        rows = self.batch.rows
        if np.isin(rows.joint, rows.joint[rows.is_service]).all():
            long_term = self._largest_moments("long_term") if rows.reactions.long_term else {}
            self._tell(service=self._largest_moments("service"), long_term=long_term)

    def _largest_moments(self, family: str) -> dict[str, Largest]:
        batch, rows, found = self.batch, self.batch.rows, {}
        for name in batch.watched.keys() & {bars.moment.name for bars in batch.foundation.bars if bars.moment}:
            numbers = np.where(rows.serves[family] & rows.is_service, np.nan_to_num(batch.watched[name]), -1)
            index = int(numbers.argmax())
            found[name] = Largest(float(numbers[index]), rows.where(index), rows.all[index].case)
        return found

    def _reinforce_the_worst(self) -> Array:
        """Choose bars in the rows that need the most of each set, and return those rows."""
        areas = (bars.area.name for bars in self.batch.foundation.bars if bars.area)
        worst = np.unique([self.batch.row_with_most(name) for name in areas])
        self._compute(worst)
        return worst

    def _fix_and_run_again(self, design: Array, results: Sequence[Fixed], is_surveyed: bool) -> None:
        """Fix what is built, and run the design rows again that chose otherwise."""
        batch, built, differs = self.batch, dict(self.batch.setting.built), np.zeros(len(design), bool)
        for result, most in (each for each in results if each.result.name in batch.watched):
            chosen = batch.watched[result.name]
            index = batch.row_with_most(most.name) if most else int(design[chosen[design].argmin()])
            numbers = np.nan_to_num(chosen)
            differs |= numbers[design] != numbers[index]
            built[result.name] = Largest(float(numbers[index]), batch.rows.where(index))
        if differs.any() or is_surveyed:
            self._tell(built=built)
            self._compute(design[differs])

    def _judge_bars_as_built(self) -> None:
        """Fail bars only if they do in the row that they are built for. One row alone can prove only that none fit."""
        batch = self.batch
        sets = {bars.area.name: bars for bars in batch.foundation.bars if bars.area}
        for name, own in list(batch.results.items()):
            check = batch.checks[name]
            bars = sets.get(check.chosen_for)
            if not (bars and any(state.name == check.state for state in bars.judged_as_built)):
                continue
            built = batch.row_with_most(check.chosen_for)
            failed = own.failed & (own.failed[built] if self.is_whole else name == bars.check.name)
            kept = failed | (np.arange(len(failed)) == built)
            batch.results[name] = CheckResults(kept, failed, np.where(kept, own.rating, np.nan))
            if not (own.served[built] and (self.is_whole or failed.any())):
                del batch.results[name]
