"""A calculation that is ready to run, for any design and any loads."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from calcdoc.engine import Context, Method, Sheet, enter
from calcdoc.engine.fields import Derived, Given, Reading
from calcdoc.engine.setting import Setting
from calcdoc.project.model import Job
from calcdoc.project.ranges import Candidate
from calcdoc.records import Record
from calcdoc.trace.record import Calculation
from calcdoc.wording import CalcdocError

if TYPE_CHECKING:
    from calcdoc.methods.building.stress import BuildingStress

Design = Mapping[str, Candidate]


class Task(Record, frozen=True, dict=True):
    """A job with what it is told. `stress` is what the rest of the building adds under its joints."""

    job: Job
    context: Context
    stress: BuildingStress | None = None

    @cached_property
    def method(self) -> Method:
        """The job's method, which also takes the numbers of a row of its reactions."""
        method, reactions = self.job.method, self.job.reactions
        return replace(method, fields=(*reactions.fields, *method.fields)) if reactions else method

    def run(
        self, design: Design, loads: Mapping[str, Given] | None = None, setting: Setting | None = None
    ) -> Calculation:
        context = replace(self.context, setting=setting) if setting else self.context
        title = (self.job.title,) if self.job.title else ()
        return self.method.run(context, {**self.job.given, **design, **(loads or {})}, title)

    def inputs(self, design: Design, **more: Given) -> Sheet:
        """Return a sheet that holds only the inputs."""
        sheet = Sheet.open(self.context)
        enter(sheet, self.method.fields, {**self.job.given, **design, **more})
        return sheet

    def inputs_of_designs(self, example: Design) -> Callable[[Design], Sheet]:
        """Return a quicker `inputs` for designs like the example, which enters once what they cannot change."""
        fields, given = self.method.fields, self.job.given
        formulas = (name for name, each in given.items() if isinstance(each, Derived))
        shaped = (name for name, each in given.items() if isinstance(each, Reading) and each.shape)  # as a choice says
        changing, shared = {*example, *formulas, *shaped}, Sheet.open(self.context)
        try:
            enter(shared, fields, {**given, **example}, only={each.name for each in fields} - changing)
        except CalcdocError:
            return self.inputs

        def inputs(design: Design) -> Sheet:
            enter(sheet := shared.copy(), fields, {**given, **design}, only=changing)
            return sheet

        return inputs

    def borrowing(self, calculations: Iterable[Calculation]) -> Task:
        """Return the task with these calculations' values in place of those that it knew."""
        values = {value.ref: value for each in calculations for value in each.values}
        if not values:
            return self
        # Not a copy, which would take every value, and so tie a kept result to them all.
        known = ChainMap(values, self.context.borrowed)  # type: ignore[arg-type]
        return replace(self, context=replace(self.context, borrowed=known))
