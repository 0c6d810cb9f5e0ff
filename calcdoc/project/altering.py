"""Running a project with other inputs, taken from ranges: for a class's variants, and for sizing."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace

from calcdoc.engine.fields import ChoiceField, Derived, Field, NumberField, Reading, Row, Word
from calcdoc.formula.evaluation import NOISE
from calcdoc.ground.fields import LAYERS, WATER_DEPTH
from calcdoc.quantities.units import unit
from calcdoc.wording import CalcdocError, Problem, nearest, say

from .model import Project
from .nodes import Items, Node, fault
from .reader import Reader, as_items, as_scalar

RANGE_KEYS = ("from", "to", "step")
MOST_VALUES = 10_000
Option = Reading | Word


def alterable(project: Project) -> dict[str, Field]:
    """Each input by its reference; one of the user's own takes the unit that it was typed in."""
    found: dict[str, Field] = {}
    for job in project.jobs.values():
        for field in job.method.fields:
            given = job.given.get(field.name)
            if isinstance(field, NumberField) and field.unit is None and isinstance(given, Reading):
                field = replace(field, unit=given.unit)
            found[f"{job.id}.{field.name}"] = field
    for borehole in project.boreholes.values():
        found[f"{borehole.id}.{WATER_DEPTH.name}"] = WATER_DEPTH
        for number in range(1, len(borehole.layers) + 1):
            found |= {
                f"{borehole.id}.{column.name}[{number}]": column for column in LAYERS.columns if column.name != "from"
            }
    return {ref: field for ref, field in found.items() if isinstance(field, NumberField | ChoiceField)}


def read_options(reader: Reader, ref: str, node: Node, fields: Mapping[str, Field]) -> list[Option]:
    """From a list of values, or from `{from, to, step}`."""
    field = fields.get(ref)
    if not isinstance(field, NumberField | ChoiceField):
        raise CalcdocError(Problem(node.place, say("ranges.unknown_input", name=ref, hint=nearest(ref, fields))))
    if isinstance(node, Items) or isinstance(field, ChoiceField):
        return [_option(reader, field, each) for each in as_items(node)]
    entries = reader.keys(node, RANGE_KEYS)
    if len(entries) < len(RANGE_KEYS):
        raise fault(node.place, "ranges.incomplete")
    low, high = (_option(reader, field, entries[key]) for key in ("from", "to"))
    assert isinstance(low, Reading) and isinstance(high, Reading)
    step = reader.quantity(as_scalar(entries["step"]), low.unit).si
    if step <= 0 or high.si < low.si or (high.si - low.si) / step >= MOST_VALUES:
        raise fault(node.place, "ranges.bad", limit=MOST_VALUES)
    size, count = unit(low.unit).factor, math.floor((high.si - low.si) / step + NOISE) + 1
    return [Reading(round((low.si + index * step) / size, 10) * size, low.unit, node.place) for index in range(count)]


def _option(reader: Reader, field: NumberField | ChoiceField, node: Node) -> Option:
    option = reader.input(field, node)
    if isinstance(option, Derived):
        raise fault(node.place, "ranges.formula")
    return option


def altered(project: Project, inputs: Mapping[str, Option]) -> Project:
    jobs, boreholes = dict(project.jobs), dict(project.boreholes)
    for ref, option in inputs.items():
        owner, _, name = ref.partition(".")
        if owner in jobs:
            jobs[owner] = replace(jobs[owner], given={**jobs[owner].given, name: option})
        elif cell := re.fullmatch(r"(\w+)\[(\d+)\]", name):
            layers, index = list(boreholes[owner].layers), int(cell[2]) - 1
            layers[index] = Row({**layers[index].cells, cell[1]: option}, layers[index].place)
            boreholes[owner] = replace(boreholes[owner], layers=tuple(layers))
        elif isinstance(option, Reading):
            boreholes[owner] = replace(boreholes[owner], water_depth=option)
    return replace(project, jobs=jobs, boreholes=boreholes)
