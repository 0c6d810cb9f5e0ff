"""Run one calculation as a line of stages: size, run the cases, place, construct. Each returns a frozen result."""

from __future__ import annotations

from contextvars import ContextVar
from typing import TYPE_CHECKING, Any, NamedTuple

from msgspec import structs

from calcdoc.records import Record
from calcdoc.trace.record import Calculation, Value

from .size import Sized, refuse_stale_adoptions, size
from .task import Design, Task

# Only a project with reactions pays for importing these, and numpy with them.
if TYPE_CHECKING:
    from collections.abc import Callable, Mapping, Sequence

    from calcdoc.methods.building.model import Building, Placed

    from .rows.governing import Governing

# Where a project is run again and again, this stands in for `solve` and `sketch`, and is given one with its arguments.
recall: ContextVar[Callable[..., Any] | None] = ContextVar("recall", default=None)


class Solved(Record, frozen=True):
    """A calculation that has run. Under reactions it has `governing` cases, and in a building it is `placed`.

    `built` has its values by name, each from the row that decides what is built.
    """

    calculation: Calculation
    sized: Sized
    governing: Governing | None
    placed: Placed | None
    built: Mapping[str, Value]


class Sketched(NamedTuple):
    sized: Sized
    placed: Placed | None


def solve(task: Task, followers: Sequence[Task], building: Building | None, neighbours: Sequence[Placed]) -> Solved:
    """`followers` give its pile's capacity, and run again for each pile that sizing tries."""
    job, governing, placed = task.job, None, None
    sized = size(task, followers, building, neighbours)
    task, preface = task.borrowing(sized.followers), sized.entries
    if job.reactions and (job.reactions.at_joint or len(job.reactions.taken) > 1):
        from .place import place, warn_of_offsets
        from .rows.compute import compute_rows
        from .rows.governing import write_cases

        preface = (*preface, *warn_of_offsets(task, sized.design, building))
        governing = write_cases(sized.batch or compute_rows(task, sized.design))
        placed = place(task, sized.design, governing.batch, building)
    calculation = governing.calculation if governing else _run_once(task, sized.design)
    if job.sizing:
        refuse_stale_adoptions(job.sizing, (*sized.followers, calculation))
    if job.method.foundation and job.method.foundation.construct:
        from .construct import construct

        calculation = construct(task, calculation, job.method.foundation.construct, governing)
    values = calculation.by_name()
    sizes = tuple(values[each.name].equation for each in job.method.sizes if each.name in values)
    calculation = structs.replace(calculation, entries=(*preface, *calculation.entries), sizes=sizes, detail=job.detail)
    built = {**values, **governing.built} if governing else values
    return Solved(calculation, sized, governing if job.reactions and job.reactions.at_joint else None, placed, built)


def sketch(task: Task, followers: Sequence[Task], building: Building | None, neighbours: Sequence[Placed]) -> Sketched:
    """Size a foundation under reactions and stand it in the building, on numbers alone. Nothing is written."""
    from .place import place
    from .rows.compute import compute_rows
    from .rows.rows import Rows

    sized = size(task, followers, building, neighbours, is_draft=True)
    task = task.borrowing(sized.followers)
    batch = sized.batch or compute_rows(task, sized.design, None if task.job.sizing else Rows.of_settlement)
    return Sketched(sized, place(task, sized.design, batch, building))


def _run_once(task: Task, design: Design) -> Calculation:
    """Run a calculation with one set of loads: its own, or the only row that a tie beam is told."""
    if not (told := task.job.reactions):
        return task.run(design)
    calculation = task.run(design, told.loads_of(told.design[0]))
    return structs.replace(calculation, inputs=tuple(name for name in calculation.inputs if name not in told.names))
