"""Run a project's calculations in order, and make its trace."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from msgspec import field, structs

from calcdoc.engine.ledger import Context
from calcdoc.engine.pile_limit import PileLimit
from calcdoc.engine.setting import Beam
from calcdoc.engine.sheet import Sheet
from calcdoc.mechanics.ground.borehole import DEFAULT_ID, survey
from calcdoc.mechanics.ground.log import borehole_log, levels
from calcdoc.mechanics.ground.profile import Profile
from calcdoc.mechanics.left_clauses import Design, with_left_clauses
from calcdoc.mechanics.piles.coverage import load_tested, with_coverage
from calcdoc.mechanics.seismic_site import with_seismic_omissions
from calcdoc.project.model import Job, Project
from calcdoc.reading.references import in_order
from calcdoc.reading.yaml_tree import fault
from calcdoc.records import MutableRecord
from calcdoc.trace.record import FORMAT_VERSION, Calculation, Figure, Trace, Value
from calcdoc.version import __version__
from calcdoc.wording import CalcdocError, Place, Problem, locate_errors, nearest, say, use_language
from calcdoc.wording.boxes import about

from .adoptions import with_unsafe_adoptions
from .ahead import Ahead
from .basement import with_depth_compared
from .covered import with_covered
from .draft import draft_of, taken_from
from .fingerprint import fingerprint
from .importance import Importance
from .neighbours import with_listing_neighbours
from .order import Needs, also_after, fixed_piles, needs_of_borehole, needs_of_job
from .run_calculation import Solved, recall, sketch, solve
from .size import followers_of
from .task import Task

if TYPE_CHECKING:
    from calcdoc.methods.building.model import Placed, Pressing

    from .network import Network
    from .rows.batch import Batch
_MOST_ROUNDS = 4


def run_project(project: Project) -> Trace:
    return run_with_batches(project)[0]


def run_with_batches(project: Project) -> tuple[Trace, list[Batch]]:
    """Return the trace, which holds the governing rows of reactions, and batches, which hold them all.

    A foundation is sized beside those that come before it. If the building then fails, all are sized again, each
    beside the latest design of every other, until nothing changes. Neighbours' stresses come from the round before.
    """
    with use_language(project.language):
        ahead = Ahead.of(project.jobs)
        project = replace(project, jobs=ahead.freed(project.jobs))
        ahead, drafted = _from_a_draft(project, ahead)
        for _ in range(_MOST_ROUNDS):
            trace, last = _come_to_rest(project, ahead, drafted)
            told, ahead = ahead, ahead.after(last.values, project.jobs)
            if ahead.agrees_with(told):
                return with_unsafe_adoptions(trace), last.batches
        raise fault(project.jobs[next(iter(ahead.refs))].place, "earthquake.text.unsettled")


def _from_a_draft(project: Project, ahead: Ahead) -> tuple[Ahead, dict[str, Placed]]:
    """Return what a draft finds, where that saves a full run. Sizing must first be told α_ε by a full one."""
    jobs = [job for job in project.jobs.values() if job.reactions]
    has_neighbours = project.building and project.building.has_neighbours
    if jobs and (not any(job.sizing for job in jobs) if ahead.refs else has_neighbours):
        wanted = taken_from(project) | {ref.owner for refs in ahead.refs.values() for ref in refs}
        with suppress(CalcdocError):  # the full run reports it, if it is not the draft's own
            (draft := _Round(draft_of(project, wanted), ahead, wanted=wanted)).run_all()
            return ahead.after(draft.values, project.jobs), draft.placed if draft.pressing else {}
    return ahead, {}


def _come_to_rest(project: Project, ahead: Ahead, drafted: Mapping[str, Placed]) -> tuple[Trace, _Round]:
    last = _Round(project, ahead, dict(drafted), _pressing(drafted))
    trace = last.trace()
    is_sized = project.building and any(job.sizing and job.reactions for job in project.jobs.values())
    for _ in range(_MOST_ROUNDS - bool(drafted and is_sized)):
        may_improve = is_sized and len(last.placed) > 1 and not trace.calculations[-1].passed
        if last.pressing == last.beside and not may_improve:
            break
        before, last = last.placed, _Round(project, ahead, dict(last.placed), last.pressing)
        trace = last.trace()
        if last.placed == before:
            break
    if last.pressing != last.beside:  # the sizes did not come to rest, so the last ones are checked as they stand
        last = _Round(replace(project, jobs=last.with_sizes_kept()), ahead, dict(last.placed), last.pressing)
        trace = last.trace()
    return trace, last


def _pressing(placed: Mapping[str, Placed]) -> dict[str, Pressing]:
    return {id_: each.pressing for id_, each in placed.items() if each.pressing}


class _Round(MutableRecord, dict=True):
    """One run of every calculation. It starts with the foundations as the last round `placed` them, `beside` it.

    A draft writes only those foundations under reactions whose results are `wanted`.
    """

    project: Project
    ahead: Ahead
    placed: dict[str, Placed] = field(default_factory=dict)
    beside: dict[str, Pressing] = field(default_factory=dict)
    wanted: Collection[str] | None = None
    solved: dict[str, Solved] = field(default_factory=dict)
    done: dict[str, Calculation] = field(default_factory=dict)
    values: dict[str, Value] = field(default_factory=dict)
    piles: list[str] = field(default_factory=list)

    @property
    def pressing(self) -> dict[str, Pressing]:
        if not (self.project.building and self.project.building.has_neighbours):
            return {}
        return _pressing(self.placed)

    @property
    def batches(self) -> list[Batch]:
        return [each.governing.batch for each in self.solved.values() if each.governing]

    def with_sizes_kept(self) -> dict[str, Job]:
        jobs = dict(self.project.jobs)
        for id_, job in jobs.items():
            if job.sizing:
                options = {name: [chosen] for name, chosen in self.solved[id_].sized.design.items()}
                jobs[id_] = replace(job, sizing=replace(job.sizing, options=options))
        return jobs

    def trace(self) -> Trace:
        project, jobs = self.project, self.project.jobs
        self.run_all()
        grounds = tuple(self._with_log(self.done[id_]) for id_ in project.boreholes)
        methods = {id_: job.method for id_, job in jobs.items()}
        parts = with_coverage([self.done[id_] for id_ in jobs], methods)
        tested = load_tested(parts, methods)
        parts = [self._with_left_clauses(part, part.id in tested) for part in parts]
        importance = Importance(project, self.values)
        parts = with_listing_neighbours(with_depth_compared(importance.told(parts)))
        if any(method.cap_piles for method in methods.values()):
            from .construct import with_pile_drawings

            parts = with_pile_drawings(project, parts, grounds, {id_: each.built for id_, each in self.solved.items()})
        if self.batches:
            from .building import with_building

            parts = with_building(project, parts, grounds, self.solved, self._network.in_plan if project.links else ())
        return Trace(
            FORMAT_VERSION,
            __version__,
            fingerprint((*grounds, *parts), self.batches),
            project.language,
            project.particulars,
            project.display,
            grounds,
            tuple(with_covered(project, parts)),
            (*project.warnings, *importance.warnings()),
            project.logo,
            project.revisions,
        )

    def _with_left_clauses(self, part: Calculation, is_load_tested: bool) -> Calculation:
        job, loads = self.project.jobs[part.id], self.project.loads
        ground = self.done.get(job.ground)
        profile = Profile(Sheet.open(Context(part.id, borrowed=self.values, ground=ground))) if ground else None
        may_quake = loads is None or self._is_seismic
        design = Design(part, job.method, profile, self.values, may_quake, is_load_tested)
        return with_left_clauses(replace(design, part=with_seismic_omissions(design)) if self._is_seismic else design)

    @cached_property
    def _is_seismic(self) -> bool:
        return self.project.is_seismic

    def _with_log(self, ground: Calculation) -> Calculation:
        """Draw the foundations on the borehole, or its piles if it has no caps."""
        jobs = [job for job in self.project.jobs.values() if job.ground == ground.id]
        if any(job.method.cap_piles for job in jobs):
            jobs = [job for job in jobs if not job.method.pile]
        standing = {job.id: found for job in jobs if (found := levels(job.method, self.done[job.id].by_name()))}
        log = borehole_log(Sheet.open(Context(ground.id, borrowed=self.values, ground=ground)), standing)
        caption = say("ground.text.log") if ground.id == DEFAULT_ID else (*say("ground.text.log"), f" ({ground.id})")
        return structs.replace(ground, entries=(*ground.entries, Figure(caption, log)))

    def run_all(self) -> None:
        """Run whatever can run, even after a fault, so that one error reports them all."""
        project, problems = self.project, list(self.project.problems)
        try:
            needs = {id_: needs_of_borehole(borehole) for id_, borehole in project.boreholes.items()}
            needs |= {id_: needs_of_job(job) for id_, job in project.jobs.items()}
            of_network = self._needs_of_network()
            needs |= {id_: of_network | needs[id_] for id_ in self._tied}
            for id_ in [id_ for id_, job in project.jobs.items() if job.sizing and job.reactions]:
                needs[id_] = needs.pop(id_)  # last, so that it is sized beside the foundations that are fixed
            caps = [id_ for id_, job in project.jobs.items() if job.method.cap_piles]
            self.piles = fixed_piles(project.jobs, caps)
            limiting = [*self._limits, *self._tests]
            after = needs | {id_: dict.fromkeys(self.piles, Place()) | needs[id_] for id_ in caps}
            order = in_order(also_after(also_after(after, limiting, self.piles), caps, limiting))
        except CalcdocError as error:
            raise CalcdocError(*problems, *error.problems) from None
        for id_ in order:
            problems += [
                Problem(place, say("input.unknown_calculation", name=name, hint=nearest(name, needs)))
                for name, place in needs[id_].items()
                if name not in needs and name not in project.unread
            ]
            if needs[id_].keys() <= self.done.keys():
                try:
                    self._run(id_)
                except CalcdocError as error:
                    problems += error.problems
        if problems := problems or (self._idle(needs) if self.wanted is None else []):
            raise CalcdocError(
                *sorted(dict.fromkeys(problems), key=lambda problem: (problem.place.file, problem.place.line))
            )

    def _run(self, id_: str) -> None:
        project = self.project
        if borehole := project.boreholes.get(id_):
            with locate_errors(borehole.place):
                self._keep(survey(borehole, Context(id_, borehole.place, self.values, revise=project.revise)))
            return
        job = project.jobs[id_]
        is_unwanted = self.wanted is not None and id_ not in self.wanted
        if is_unwanted and job.method.foundation and job.method.foundation.ends:
            return
        following = followers_of(job, project.jobs)
        followers = [self._task(each) for each in self.done if each in following]
        neighbours = [each for other, each in self.placed.items() if job.sizing and other != id_]
        kept = None if project.revise else recall.get()
        with about(tuple(job.method.fields)):
            told = self._task(id_), followers, project.building, neighbours
            if is_unwanted and job.reactions:
                solved, (sized, placed) = None, kept(sketch, *told) if kept else sketch(*told)
            else:
                solved = self.solved[id_] = kept(solve, *told) if kept else solve(*told)
                sized, placed = solved.sized, solved.placed
        for follower in sized.followers:
            self._keep(follower)
        if solved:
            self._keep(solved.calculation, solved.governing.of_one_row if solved.governing else ())
        if placed:
            self.placed[id_] = placed

    def _keep(self, calculation: Calculation, withheld: Collection[str] = ()) -> None:
        self.done[calculation.id] = calculation
        self.values |= {value.ref: value for value in calculation.values if value.ref not in withheld}

    def _task(self, id_: str) -> Task:
        project, job = self.project, self.project.jobs[id_]
        ground = self.done.get(job.ground)
        beams: Sequence[Sequence[Beam]] | None = () if project.links else None
        if id_ in self._tied:
            job, beams = self._network.tied(id_)
        context = Context(
            id_,
            job.place,
            self.values | dict(self.ahead.values) if id_ in self.ahead.refs else self.values,
            ground,
            job.adoptions,
            self.piles,
            revise=project.revise,
            limits=self._limits,
            tests=self._tests,
            beams=beams,
            is_seismic=self._is_seismic,
        )
        if id_ not in self.beside or not project.building:
            return Task(job, context)
        from calcdoc.methods.building.stress import BuildingStress

        stress = BuildingStress(self.beside[id_], list(self.beside.values()), project.building.coordinates)
        return Task(job, context, stress)

    @cached_property
    def _limits(self) -> dict[str, PileLimit]:
        return {id_: own for id_, job in self.project.jobs.items() if (own := job.method.pile_limit)}

    @cached_property
    def _tests(self) -> list[str]:
        return [id_ for id_, job in self.project.jobs.items() if job.method.tests_pile]

    @cached_property
    def _tied(self) -> set[str]:
        return set(self.project.tied)

    @cached_property
    def _network(self) -> Network:
        from .network import Network

        return Network(self.project, self.values, self.done)

    def _needs_of_network(self) -> dict[str, Place]:
        if not self._tied:
            return {}
        from .framing import needs_of

        needs = (needs_of(self.project.jobs[id_]) for id_ in self._tied)
        return {name: place for own in needs for name, place in own.items() if name not in self._tied}

    def _idle(self, needs: Needs) -> list[Problem]:
        """Refuse a calculation that computes nothing, unless it holds others' inputs or is only words among them."""
        jobs = self.project.jobs
        idle = [
            id_ for id_ in jobs if not (self.done[id_].checks or any(each.working for each in self.done[id_].values))
        ]
        needed = {name for own in needs.values() for name in own}
        refused = [id_ for id_ in idle if len(idle) == len(jobs) or (jobs[id_].given and id_ not in needed)]
        return [Problem(jobs[id_].place, say("input.computes_nothing")) for id_ in refused]
