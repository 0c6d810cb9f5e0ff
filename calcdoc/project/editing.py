"""A project with some of its inputs changed."""

from collections.abc import Mapping
from dataclasses import replace

from calcdoc.engine.fields import ChoiceField, Field, NumberField, Reading
from calcdoc.mechanics.ground.fields import LAYERS, WATER_DEPTH
from calcdoc.trace.refs import Ref

from .model import Project
from .ranges import Candidate, typed_as


def alterable(project: Project) -> dict[str, Field]:
    """Return the inputs that can be changed, by their references."""
    found: dict[str, Field] = {}
    for job in project.jobs.values():
        found |= {f"{job.id}.{field.name}": typed_as(field, job.given.get(field.name)) for field in job.method.fields}
    for borehole in project.boreholes.values():
        found[f"{borehole.id}.{WATER_DEPTH.name}"] = WATER_DEPTH
        for number in range(1, len(borehole.layers) + 1):
            found |= {
                f"{borehole.id}.{column.name}[{number}]": column for column in LAYERS.columns if column.name != "from"
            }
    return {ref: field for ref, field in found.items() if isinstance(field, NumberField | ChoiceField)}


def altered(project: Project, inputs: Mapping[str, Candidate]) -> Project:
    jobs, boreholes = dict(project.jobs), dict(project.boreholes)
    for ref, option in inputs.items():
        owner, _, name = ref.partition(".")
        if owner in jobs:
            jobs[owner] = replace(jobs[owner], given={**jobs[owner].given, name: option})
        elif (cell := Ref.within(owner, name)).row:
            layers, index = list(boreholes[owner].layers), int(cell.row) - 1
            layers[index] = replace(layers[index], cells={**layers[index].cells, cell.name: option})
            boreholes[owner] = replace(boreholes[owner], layers=tuple(layers))
        elif isinstance(option, Reading):
            boreholes[owner] = replace(boreholes[owner], water_depth=option)
    return replace(project, jobs=jobs, boreholes=boreholes)
