"""Run one calculation: size it if asked, then run it once or for every row of its reactions."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

from msgspec import structs

from calcdoc.engine.fields import Given, Reading, TableField
from calcdoc.engine.inputs import enter
from calcdoc.engine.ledger import Context
from calcdoc.engine.method import Footprint
from calcdoc.engine.setting import Setting
from calcdoc.engine.sheet import Sheet
from calcdoc.mechanics.result_names import DIMENSIONS, OF_THE_PILE
from calcdoc.project.model import Job
from calcdoc.project.sizing import Sizing
from calcdoc.reading.references import mentioned_by
from calcdoc.reading.yaml_tree import fault
from calcdoc.trace.graph import dependents, reachable
from calcdoc.trace.record import AnyEntry, Calculation, Caution, Value
from calcdoc.wording import Text, locate_errors, say

from .sizing import Design, Obstacle, Search, first_obstacle, obstacle_of

# Only a project with reactions pays for importing these, and numpy with them.
if TYPE_CHECKING:
    from calcdoc.project.building import Building

    from .building.neighbours import Placed, Pressing, Settlements
    from .building.stress import BuildingStress
    from .rows.batch import Batch, Rows
    from .rows.governing import GoverningCases


@dataclass
class CalculationRun:
    """Runs a job. `hardest` is the row that stopped the last design, and will most likely stop the next.

    `followers` are the calculations of the pile's capacity, with their grounds, in the order that they run. A design
    that changes the pile runs them again, and `rerun` ends up holding them as they are for the design chosen.
    In a `building`, a design must also suit its `neighbours`; `placed` ends up holding the one chosen. `stress`
    is what the building adds under its joints.
    """

    job: Job
    borrowable: Mapping[str, Value]
    ground: Calculation | None
    followers: Sequence[tuple[Job, Calculation | None]] = ()
    building: Building | None = None
    neighbours: Sequence[Placed] = ()
    piles: Sequence[str] = ()
    stress: BuildingStress | None = None
    revise: Callable[[Value], Value] | None = None
    placed: Placed | None = None
    design: Design = field(default_factory=dict)
    hardest: int | None = None
    rerun: dict[str, Calculation] = field(default_factory=dict)
    _pile: Design | None = None
    _rejected: dict[str, set[str]] = field(default_factory=dict)
    _rejecting: dict[str, set[str]] = field(default_factory=dict)

    def solve(self) -> tuple[Calculation, GoverningCases | None]:
        job, design, preface = self.job, Design(), list[AnyEntry]()
        if job.sizing:
            design, preface = Search(job.sizing, job.method, self._measure, self._judge).best()
            self._follow(design)
            self.design = design
        account = None
        if job.reactions:
            from .rows.governing import GoverningCases

            preface += self._offsets(design)
            account = GoverningCases(self._batch(design), partial(self._run, design))
            if not account.batch.results:
                raise fault(job.reactions.place, "custom.reactions_need_a_check")
            has_plan = self.building and job.method.footprint
            self.placed = self._placed(design, account.batch.settlement_ranges) if has_plan else None
            if self.placed and self.building and self.building.has_neighbours:
                self.placed = replace(self.placed, pressing=self._pressing(design, account.batch))
        calculation = account.calculation() if account else self._run(design, {})
        if job.sizing:
            _refuse_stale_adoptions(job.sizing, (*self.rerun.values(), calculation))
        if job.method.construct:
            from .construction import with_construction

            built = account.built if account else None
            joints = len(account.batch.joints) if account and not job.method.has_columns else 1
            calculation = with_construction(calculation, job.method, self._ledger(), built, joints)
        sizes = _sizes(calculation) if job.method.subject else ()
        entries = (*preface, *calculation.entries)
        return structs.replace(calculation, entries=entries, sizes=sizes, detail=job.detail), account

    @cached_property
    def _rows(self) -> Rows:
        from .rows.batch import Rows

        assert self.job.reactions
        return Rows(self.job.reactions)

    def _batch(self, design: Design, only: int | None = None) -> Batch:
        """One row of a catalogue must serve all rows of loads, so they run again until none rejects the one taken."""
        from .rows.batch import Batch
        from .rows.beam_batch import BeamBatch

        kind = BeamBatch if self.job.method.has_columns else Batch
        self._rejected = {}
        while True:
            self._rejecting = {}
            batch = kind(self.job.id, self._rows, self.stress).compute(partial(self._run, design), only)
            # Only the first that changes, as the later choices may rest on it.
            name = next((name for name, keys in self._rejecting.items() if keys - self._rejected.get(name, set())), "")
            if not name:
                return batch
            self._rejected[name] = self._rejected.get(name, set()) | self._rejecting[name]

    def _footprint(self, design: Design) -> tuple[Footprint, float]:
        """Return the plan in its own axes, and the angle that turns it to the model's."""
        job, sheet = self.job, Sheet.open(self._ledger())
        assert job.reactions and job.method.footprint
        turning = {name: given for name, given in job.reactions.given.items() if name == "rotation"}
        fields = [*job.method.fields, *(field for field in job.reactions.fields if field.name in turning)]
        enter(sheet, fields, {**job.given, **design, **turning})
        with locate_errors(job.place):
            return job.method.footprint(sheet), sheet["rotation"].si if turning else 0

    def _offsets(self, design: Design) -> list[Caution]:
        from .building.alignment import compare_with_joints

        if not (self.building and self.job.reactions and self.job.reactions.columns):
            return []
        return compare_with_joints(self.job.reactions.columns, *self._footprint(design), self.building.coordinates)

    def _placed(self, design: Design, settlements: Settlements) -> Placed:
        from .building.neighbours import Placed

        assert self.job.reactions
        plan, angle = self._footprint(design)
        return Placed(dict.fromkeys(row.joint for row in self.job.reactions.taken), settlements, plan.turned(angle))

    def _pressing(self, design: Design, batch: Batch) -> Pressing | None:
        from .building.neighbours import Pressing

        method = replace(self.job.method, fields=(*batch.reactions.fields, *self.job.method.fields))
        sheet = method.open(self._ledger())
        batch.run(lambda loads, _: method.work(sheet, {**self.job.given, **design, **loads}).close("", ()), 0)
        angle, loaded = sheet["rotation"].si if "rotation" in sheet else 0, sheet.loaded_area
        if loaded and self.job.method.has_columns:
            loaded = replace(loaded, outline=self._footprint(design)[0].outline)
        return Pressing(loaded, angle, batch.pressures) if loaded else None

    def _beside_neighbours(self, design: Design, batch: Batch) -> Obstacle | None:
        from calcdoc.project.building import ID as BUILDING_ID

        from .building.checks import check_neighbours

        if not (self.building and self.job.method.footprint):
            return None
        own, sheet = self._placed(design, batch.settlement_ranges), Sheet.open(Context(BUILDING_ID))
        check_neighbours(sheet, self.building, [own, *self.neighbours], own.joints)
        part = sheet.close(BUILDING_ID, ())
        return first_obstacle(part) if part.checks else None

    def _follow(self, design: Design) -> None:
        pile = {name: option for name, option in design.items() if name in OF_THE_PILE}
        if pile == self._pile:
            return
        values, rerun = dict(self.borrowable), {}
        for job, ground in self.followers:
            own = {each.name: pile[each.name] for each in job.method.fields if each.name in pile}
            rerun[job.id] = CalculationRun(job, values, ground, revise=self.revise)._run(own, {})
            values |= {value.ref: value for value in rerun[job.id].values}
        self.borrowable, self.rerun, self._pile = values, rerun, pile

    def _ledger(self) -> Context:
        job = self.job
        return Context(job.id, job.place, self.borrowable, self.ground, job.adoptions, self.piles, revise=self.revise)

    def _run(self, design: Design, loads: Mapping[str, Given], setting: Setting | None = None) -> Calculation:
        setting = replace(setting or Setting(), rejected=self._rejected, reject=self._reject)
        return self._run_on(replace(self._ledger(), setting=setting), design, loads)

    def _reject(self, name: str, keys: Iterable[str]) -> None:
        self._rejecting.setdefault(name, set()).update(keys)

    def _run_on(self, ledger: Context, design: Design, loads: Mapping[str, Given]) -> Calculation:
        job, method = self.job, self.job.method
        if job.reactions:
            method = replace(method, fields=(*job.reactions.fields, *method.fields))
        return method.run(ledger, {**job.given, **design, **loads}, (job.title,) if job.title else ())

    def _measure(self, design: Design) -> Value:
        """From the inputs alone where it can be, as that is a hundred times quicker."""
        job, sheet = self.job, Sheet.open(self._ledger())
        assert job.sizing
        objective, inputs = (
            job.sizing.objective,
            {field.name for field in job.method.fields if not isinstance(field, TableField)},
        )
        with locate_errors(job.sizing.place):
            if objective is None or inputs >= set(objective.variables):
                enter(sheet, job.method.fields, {**job.given, **design})
            else:
                self._follow(design)
                row = job.reactions.design[0] if job.reactions else None
                loads = {**job.reactions.readings(row), **job.reactions.given} if job.reactions and row else {}
                sheet = Sheet.open(self._ledger(), self._run(design, loads).by_name())
            if objective:
                return sheet.row("sizing").at(job.sizing.place).run(objective)
            assert job.method.volume
            return job.method.volume(sheet)

    def _judge(self, design: Design, worst: bool) -> Obstacle | None:
        self._follow(design)
        if failed := next((each for each in self.rerun.values() if not each.passed), None):
            return first_obstacle(failed)
        if self.job.reactions is None:
            return first_obstacle(self._run(design, {}))
        self._offsets(design)
        for only in [None] if worst or self.hardest is None else [self.hardest, None]:
            batch = self._batch(design, only)
            if failure := batch.worst_failure():
                self.hardest, name = failure
                row = self._rows.all[self.hardest]
                where = say("reactions.in_row", joint=row.joint, case=row.full_case)
                return obstacle_of(batch.checks[name], batch.results[name].utilisation(self.hardest), where)
        return self._beside_neighbours(design, batch)


def _sizes(calculation: Calculation) -> tuple[Text, ...]:
    values = {value.name: value for value in calculation.values}
    return tuple(values[name].equation for name in DIMENSIONS if name in values)


def _refuse_stale_adoptions(sizing: Sizing, calculations: Sequence[Calculation]) -> None:
    """An adopted number stays as it is while the design changes, so the search would rest on another design's value."""
    # No formula refers to a choice, so there is no telling what follows from one.
    varies_a_choice = any(not isinstance(options[0], Reading) for options in sizing.options.values())
    varying: set[str] = set()
    for calculation in calculations:
        varying = dependents(calculation, {*varying, *(f"{calculation.id}.{name}" for name in sizing.options)})
        for value in calculation.values:
            is_adopted = value.computed is not None
            if is_adopted and value.working and (varies_a_choice or not varying.isdisjoint(value.working.refs())):
                raise fault(value.place or sizing.place, "sizing.adopted", name=value.ref)


def with_needs(ids: Iterable[str], jobs: Mapping[str, Job]) -> list[str]:
    return reachable(ids, lambda id_: jobs[id_].needs if id_ in jobs else ())


def followers_of(job: Job, jobs: Mapping[str, Job]) -> list[str]:
    """Return the capacity calculations that must run again for each pile that `job` tries."""
    varied = [name for name in (job.sizing.options if job.sizing else ()) if name in OF_THE_PILE]
    taken = [job.given[name] for name in ("capacity", "capacity_tension") if name in job.given]
    taken = [each for each in taken if not (isinstance(each, Reading) and not each.si)]
    if not (job.sizing and varied and taken and job.method.subject == "cap"):
        return []

    def piles_behind(given: list[Given]) -> list[str]:
        needed = with_needs(mentioned_by(given), jobs)
        return [id_ for id_ in needed if id_ in jobs and jobs[id_].method.subject == "pile"]

    if not all(piles_behind([each]) for each in taken):
        raise fault(job.sizing.place, "sizing.capacity_stays", names=", ".join(varied))
    found = piles_behind(taken)
    if others := [each.id for each in jobs.values() if each.id not in (job.id, *found) and each.needs.keys() & found]:
        raise fault(job.sizing.place, "sizing.capacity_shared", names=", ".join(found), others=", ".join(others))
    return found
