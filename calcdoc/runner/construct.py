"""The last stage: add what is built to a foundation's calculation, once every row of its loads has had its say."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from msgspec import structs

from calcdoc.engine import Context, Sheet, enter_number
from calcdoc.mechanics.construction.fields import COUNT, FIELDS, building, steel_total
from calcdoc.mechanics.piles.coverage import Companions
from calcdoc.project.model import Project
from calcdoc.trace.record import Calculation, Value
from calcdoc.wording import locate_errors

from .task import Task

if TYPE_CHECKING:
    from .rows.governing import Governing


def construct(task: Task, part: Calculation, draw: Callable[[Sheet], None], governing: Governing | None) -> Calculation:
    known = governing.built if governing else part.by_name()
    sheet = Sheet.open(replace(task.context, adoptions={}), known, part.choices)
    has_table = bool(governing and governing.batch.reactions.at_joint)
    is_asked = any(field.name in known for field in FIELDS)
    # The note of many rows is long already, so there one of these keys must ask for the drawings.
    sheet.section(building.say("title"), level=0, is_aside=has_table and not is_asked)
    for field in (each for each in FIELDS if each.name not in known):
        enter_number(sheet, field, None)
    if COUNT.name not in known:
        count = len(governing.batch.rows.joints) if governing and has_table else 1
        sheet.constant(COUNT.name, COUNT.spelling, COUNT.title(), count, "")
    with locate_errors(task.job.place):
        draw(sheet)
    if steel_total.name not in sheet:
        return part
    had = {value.ref for value in part.values}
    return structs.replace(
        part,
        values=(*part.values, *(value for value in sheet.values.values() if value.ref not in had)),
        entries=(*part.entries, *sheet.entries),
        references=part.references | sheet.close(part.method, ()).references,
    )


def with_pile_drawings(
    project: Project,
    parts: Sequence[Calculation],
    grounds: Sequence[Calculation],
    built: Mapping[str, Mapping[str, Value]],
) -> list[Calculation]:
    """Add the drawings of each pile to the first cap that is built on it. Other calculations may describe that pile."""
    methods, by_id = {id_: job.method for id_, job in project.jobs.items()}, {each.id: each for each in grounds}
    if not (caps := [each for each in parts if methods[each.id].cap_piles and steel_total.name in built[each.id]]):
        return list(parts)
    from calcdoc.mechanics.construction import piles

    companions, described = Companions(parts, methods), {}
    for part in caps:
        sheet = Sheet.open(
            Context(part.id, ground=by_id.get(project.jobs[part.id].ground)), built[part.id], part.choices
        )
        described[part.id] = piles.Pile(sheet, *companions.of(part))
    drawn = piles.entries(described)
    return [structs.replace(part, entries=(*part.entries, *drawn.get(part.id, ()))) for part in parts]
