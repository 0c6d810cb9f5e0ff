"""The last stage: add what is built to a foundation's calculation, once every row of its loads has had its say."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from msgspec import structs

from calcdoc.engine import Sheet, enter_number
from calcdoc.mechanics.construction.fields import COUNT, FIELDS, building
from calcdoc.mechanics.construction.schedule import steel_total
from calcdoc.trace.record import Calculation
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
