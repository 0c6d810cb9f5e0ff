"""Keep the calculations' results from one run of a project to the next, and work again only those that would differ."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, TypeVar

from msgspec import structs

from calcdoc.trace.record import Calculation, Value
from calcdoc.wording import Place
from calcdoc.wording.boxes import manner_of_speech
from calcdoc.wording.catalogue import set_for_a_block

from .likeness import Likeness, Line, likeness_of, moves_between
from .run_calculation import Sketched, Solved, recall
from .task import Task

if TYPE_CHECKING:
    from calcdoc.methods.building.model import Building, Placed

Result = TypeVar("Result", Solved, Sketched)
_SPARE = 3  # results of each calculation besides those in use: for an undo, and for the runs of a half-typed number


class _Noted(Mapping[str, Value]):
    """Earlier calculations' values. It notes each name that a run asks for, even in vain, or that it lists them all."""

    def __init__(self, values: Mapping[str, Value]) -> None:
        self._values, self._asked, self._is_listed = values, dict[str, None](), False

    def __getitem__(self, name: str) -> Value:
        self._asked[name] = None
        return self._values[name]

    def get(self, name: str, default: Any = None) -> Any:
        self._asked[name] = None
        return self._values.get(name, default)

    def __iter__(self) -> Iterator[str]:
        self._is_listed = True
        return iter(self._values)

    def __len__(self) -> int:
        self._is_listed = True
        return len(self._values)

    def names(self) -> list[str] | None:
        return None if self._is_listed else list(self._asked)


@dataclass(eq=False)
class _Entry:
    """A result, with what its run was `told`, and what it has `taken` under those `names` for each of its tasks."""

    told: Likeness
    names: Sequence[list[str] | None]
    taken: Likeness
    result: Any


class Kept:
    """The results of one project's latest runs. A calculation that is stopped or refused leaves nothing here."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._entries: dict[str, list[_Entry]] = {}  # by calculation, the last used first
        self._used: set[_Entry] = set()

    @contextmanager
    def in_use(self) -> Iterator[None]:
        """Serve the runs in this block. Another thread's wait their turn, and then find what these have worked."""
        with self._lock, set_for_a_block(recall, self._result):
            has_finished = False
            try:
                yield
                has_finished = True
            finally:
                self._forget(has_finished)

    def _forget(self, has_finished: bool) -> None:
        """Only a run that has finished shows which results are in use, and which calculations are gone."""
        for id_, entries in list(self._entries.items()):
            used = sum(each in self._used for each in entries)
            del entries[used + _SPARE * (1 if has_finished else 2) :]
            if has_finished and not used:
                del self._entries[id_]
        self._used = set()

    def _result(
        self,
        work: Callable[[Task, Sequence[Task], Building | None, Sequence[Placed]], Result],
        task: Task,
        followers: Sequence[Task],
        building: Building | None,
        neighbours: Sequence[Placed],
    ) -> Result:
        """Return what `work` gives for these arguments."""
        tasks = [task, *followers]
        words = manner_of_speech()
        try:
            told = likeness_of((work, [_borrowing(each, {}) for each in tasks], building, neighbours, words))
        except RecursionError:  # a formula that is nested too deeply
            return work(task, followers, building, neighbours)
        for entry in self._entries.get(task.job.id, ()):
            found: Result | None = _recalled(entry, told, tasks) if entry.told.digest == told.digest else None
            if found:
                self._use(task.job.id, entry)
                return found
        noted = [_Noted(each.context.borrowed) for each in tasks]
        own, *others = map(_borrowing, tasks, noted)
        result, names = work(own, others, building, neighbours), [each.names() for each in noted]
        self._use(task.job.id, _Entry(told, names, _taken(tasks, names), result))
        return result

    def _use(self, id_: str, entry: _Entry) -> None:
        self._entries[id_] = [entry, *(each for each in self._entries.get(id_, ()) if each is not entry)]
        self._used.add(entry)


def _borrowing(task: Task, values: Mapping[str, Value]) -> Task:
    return replace(task, context=replace(task.context, borrowed=values))


def _taken(tasks: Sequence[Task], names: Sequence[list[str] | None]) -> Likeness:
    pairs = zip((each.context.borrowed for each in tasks), names, strict=True)
    return likeness_of([dict(values) if own is None else list(map(values.get, own)) for values, own in pairs])


def _recalled(entry: _Entry, told: Likeness, tasks: Sequence[Task]) -> Any:
    """Return the entry's result at the lines of today, or None if these tasks would give another."""
    if (taken := _taken(tasks, entry.names)).digest != entry.taken.digest:
        return None
    old, new = [*entry.told.lines, *entry.taken.lines], [*told.lines, *taken.lines]
    if old == new:
        return entry.result
    if (moves := moves_between(old, new)) is None:
        return None
    files = {file for (file, was), line in moves.items() if was != line}
    if any(each.job.reactions and each.job.reactions.table.file in files for each in tasks):
        return None  # its rows hold their lines as bare numbers
    try:
        return _Mover(moves, files).result(entry.result)
    except KeyError:  # a place that it was not told of
        return None


@dataclass(frozen=True)
class _Mover:
    """Moves the places of all that reaches the trace. A batch keeps its own, as only its numbers are read again."""

    moves: Mapping[Line, int]
    files: set[str]

    def result(self, result: Any) -> Any:
        sized = replace(
            result.sized,
            design={name: replace(each, place=self._place(each.place)) for name, each in result.sized.design.items()},
            entries=self._all(result.sized.entries),
            followers=[self._calculation(each) for each in result.sized.followers],
        )
        if isinstance(result, Sketched):
            return result._replace(sized=sized)
        governing = result.governing and replace(
            result.governing,
            calculation=self._calculation(result.governing.calculation),
            built=self._by_name(result.governing.built),
        )
        calculation, built = self._calculation(result.calculation), self._by_name(result.built)
        return replace(result, calculation=calculation, sized=sized, governing=governing, built=built)

    def _calculation(self, part: Calculation) -> Calculation:
        values, entries, choices = map(self._all, (part.values, part.entries, part.choices))
        return structs.replace(part, values=values, entries=entries, choices=choices)

    def _by_name(self, values: Mapping[str, Value]) -> dict[str, Value]:
        return {name: self._one(value) for name, value in values.items()}

    def _all(self, records: Sequence[Any]) -> tuple[Any, ...]:
        return tuple(map(self._one, records))

    def _one(self, record: Any) -> Any:
        place = getattr(record, "place", None)
        return structs.replace(record, place=self._place(place)) if place else record

    def _place(self, place: Place) -> Place:
        has_moved = place.line and place.file in self.files
        return structs.replace(place, line=self.moves[place.file, place.line]) if has_moved else place
