"""Run a project's calculations in order, and make its trace."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import msgspec
from msgspec import structs

from calcdoc.engine.fields import Rows, Word
from calcdoc.engine.ledger import Context
from calcdoc.engine.sheet import Sheet
from calcdoc.mechanics.ground.borehole import DEFAULT_ID, Borehole, statistics_named, survey
from calcdoc.mechanics.ground.log import borehole_log
from calcdoc.mechanics.result_names import OF_THE_PILE
from calcdoc.project.model import Job, Project
from calcdoc.reading.references import in_order, mentioned_by
from calcdoc.trace.record import FORMAT_VERSION, Calculation, Caution, Check, Figure, Trace, Value
from calcdoc.version import __version__
from calcdoc.wording import CalcdocError, Place, Problem, locate_errors, nearest, say, use_language

from .coverage import with_coverage
from .run_calculation import CalculationRun, followers_of, with_needs
from .sizing import Design

if TYPE_CHECKING:
    from .building.neighbours import Placed, Pressing
    from .building.stress import BuildingStress
    from .rows.batch import Batch
    from .rows.governing import GoverningCases

_MOST_ROUNDS = 4
_ROW = "%s\n%s\n['%.12g', '%.12g', '%.12g', '%.12g', '%.12g']"


def run_project(project: Project) -> Trace:
    return run_with_batches(project)[0]


def run_with_batches(project: Project) -> tuple[Trace, list[Batch]]:
    """Return the trace, which holds the governing rows of reactions, and batches, which hold them all.

    A foundation is sized beside those that come before it. If the building then fails, all are sized again, each
    beside the latest design of every other, until nothing changes. Neighbours' stresses come from the round before.
    """
    with use_language(project.language):
        run = _Run(project)
        trace = run.trace()
        is_sized = project.building and any(job.sizing and job.reactions for job in project.jobs.values())
        for _ in range(_MOST_ROUNDS):
            if run.pressing == run.beside and not (
                is_sized and len(run.placed) > 1 and not trace.calculations[-1].passed
            ):
                break
            before, run = run.placed, _Run(project, dict(run.placed), run.pressing)
            trace = run.trace()
            if run.placed == before:
                break
        if run.pressing != run.beside:  # the sizes did not come to rest, so the last ones are checked as they stand
            run = _Run(replace(project, jobs=run.with_sizes_kept()), dict(run.placed), run.pressing)
            trace = run.trace()
    return trace, [account.batch for account in run.accounts.values()]


@dataclass
class _Run:
    project: Project
    placed: dict[str, Placed] = field(default_factory=dict)
    beside: dict[str, Pressing] = field(default_factory=dict)
    designs: dict[str, Design] = field(default_factory=dict)
    done: dict[str, Calculation] = field(default_factory=dict)
    values: dict[str, Value] = field(default_factory=dict)
    accounts: dict[str, GoverningCases] = field(default_factory=dict)

    piles: list[str] = field(default_factory=list)

    @property
    def pressing(self) -> dict[str, Pressing]:
        return {id_: each.pressing for id_, each in self.placed.items() if each.pressing}

    def with_sizes_kept(self) -> dict[str, Job]:
        jobs = dict(self.project.jobs)
        for id_, job in jobs.items():
            if job.sizing:
                options = {name: [chosen] for name, chosen in self.designs[id_].items()}
                jobs[id_] = replace(job, sizing=replace(job.sizing, options=options))
        return jobs

    def _stress_under(self, id_: str) -> BuildingStress | None:
        if id_ not in self.beside or not self.project.building:
            return None
        from .building.stress import BuildingStress

        return BuildingStress(self.beside[id_], list(self.beside.values()), self.project.building.coordinates)

    def trace(self) -> Trace:
        project, accounts = self.project, self.accounts
        self._run_all()
        grounds = tuple(self._with_log(self.done[id_]) for id_ in project.boreholes)
        parts = with_coverage([self.done[id_] for id_ in project.jobs])
        if accounts:
            from .building.summary import summary, with_differential_in_building

            parts = [with_differential_in_building(part) if part.id in accounts else part for part in parts]
            foundations = [(accounts[part.id], part) for part in parts if part.id in accounts]
            built = [part for part in parts if project.jobs[part.id].method.construct]
            parts.append(summary(foundations, project.building, self.placed, built))
        return Trace(
            FORMAT_VERSION,
            __version__,
            _fingerprint((*grounds, *parts), accounts.values()),
            project.language,
            project.particulars,
            project.display,
            grounds,
            tuple(parts),
            (*project.warnings, *self._importance_twice()),
            project.logo,
            project.revisions,
        )

    def _with_log(self, ground: Calculation) -> Calculation:
        """Draw the foundations on the borehole, or its piles if it has no caps."""
        jobs = [job for job in self.project.jobs.values() if job.ground == ground.id and job.method.subject]
        has_caps = any(job.method.subject == "cap" for job in jobs)
        drawn = (job.id for job in jobs if not (has_caps and job.method.subject == "pile"))
        standing = {id_: {value.name: value for value in self.done[id_].values} for id_ in drawn}
        sheet = Sheet.open(Context(ground.id, borrowed=self.values, ground=ground))
        log = borehole_log(sheet, {id_: own for id_, own in standing.items() if "D_f" in own})
        caption = say("ground.text.log") + (f" ({ground.id})",) * (ground.id != DEFAULT_ID)
        return structs.replace(ground, entries=(*ground.entries, Figure(caption, log)))

    def _importance_twice(self) -> list[Caution]:
        """The loads' γ_n and that of a pile's capacity serve one purpose, so a cap may count it twice."""
        loads, jobs = self.project.loads, self.project.jobs.values()
        if not loads or loads.gamma_n.si == 1 or not any(job.reactions and job.method.subject == "cap" for job in jobs):
            return []
        factors = (self.values.get(f"{job.id}.gamma_n") for job in jobs if job.method.subject in ("pile", "cap"))
        names = ", ".join(factor.owner for factor in factors if factor and factor.si != 1)
        return [Caution(say("combinations.text.pile_importance", names=names), loads.gamma_n.place)] * bool(names)

    def _run_all(self) -> None:
        """Whatever can run does, even after a fault, so that one error reports them all."""
        project, problems = self.project, list(self.project.problems)
        try:
            needs = {id_: _needs_of_borehole(borehole) for id_, borehole in project.boreholes.items()}
            needs |= {id_: _needs_of_job(job) for id_, job in project.jobs.items()}
            for id_ in [id_ for id_, job in project.jobs.items() if job.sizing and job.reactions]:
                needs[id_] = needs.pop(id_)  # last, so that it is sized beside the foundations that are fixed
            caps = [id_ for id_, job in project.jobs.items() if job.method.subject == "cap"]
            self.piles = _fixed_piles(project.jobs, caps)
            order = in_order(needs | {id_: dict.fromkeys(self.piles, Place()) | needs[id_] for id_ in caps})
        except CalcdocError as error:
            raise CalcdocError(*problems, *error.problems) from None
        for id_ in order:
            for name, place in needs[id_].items():
                if name not in needs and name not in project.unread:
                    problems.append(
                        Problem(place, say("input.unknown_calculation", name=name, hint=nearest(name, needs)))
                    )
            if needs[id_].keys() <= self.done.keys():
                try:
                    self._run(id_)
                except CalcdocError as error:
                    problems += error.problems
        if problems := problems or self._idle(needs):
            raise CalcdocError(*sorted(problems, key=lambda problem: (problem.place.file, problem.place.line)))

    def _run(self, id_: str) -> None:
        project, done = self.project, self.done
        if borehole := project.boreholes.get(id_):
            with locate_errors(borehole.place):
                done[id_] = survey(borehole, Context(id_, borehole.place, self.values, revise=project.revise))
        else:
            job = project.jobs[id_]
            following = followers_of(job, project.jobs)
            followers = [
                (project.jobs[each], done.get(project.jobs[each].ground)) for each in done if each in following
            ]
            others = [each for other, each in self.placed.items() if other != id_]
            solver = CalculationRun(
                job,
                self.values,
                done.get(job.ground),
                followers,
                project.building,
                others,
                self.piles,
                self._stress_under(id_),
                project.revise,
            )
            done[id_], account = solver.solve()
            done |= solver.rerun
            self.designs[id_] = solver.design
            self.values |= {value.ref: value for each in solver.rerun.values() for value in each.values}
            self.accounts |= {id_: account} if account else {}
            self.placed |= {id_: solver.placed} if solver.placed else {}
        # What one row of the reactions gave is not a result of the whole foundation.
        of_one_row = self.accounts[id_].changing if id_ in self.accounts else ()
        self.values |= {value.ref: value for value in done[id_].values if value.ref not in of_one_row}

    def _idle(self, needs: Mapping[str, Mapping[str, Place]]) -> list[Problem]:
        """Refuse a calculation that computes nothing, unless it holds others' inputs or is only words among them."""
        jobs = self.project.jobs
        idle = [
            id_ for id_ in jobs if not (self.done[id_].checks or any(each.working for each in self.done[id_].values))
        ]
        needed = {name for own in needs.values() for name in own}
        refused = [id_ for id_ in idle if len(idle) == len(jobs) or (jobs[id_].given and id_ not in needed)]
        return [Problem(jobs[id_].place, say("input.computes_nothing")) for id_ in refused]


def _fixed_piles(jobs: Mapping[str, Job], caps: Sequence[str]) -> list[str]:
    """Return the calculations of a pile that can run before every cap, and that no cap's sizing will change."""
    sizing_a_pile = [job for job in jobs.values() if job.sizing and job.sizing.options.keys() & OF_THE_PILE]
    changing = {*caps, *(id_ for job in sizing_a_pile if job.id in caps for id_ in with_needs([job.id], jobs))}
    piles = (id_ for id_, job in jobs.items() if job.method.subject == "pile")
    return [id_ for id_ in piles if changing.isdisjoint(with_needs([id_], jobs))]


def _needs_of_job(job: Job) -> dict[str, Place]:
    own = {name: place for name, place in job.needs.items() if name != job.id}
    return own | ({job.ground: job.place} if job.ground else {})


def _needs_of_borehole(borehole: Borehole) -> dict[str, Place]:
    words = [word for layer in borehole.layers if isinstance(word := layer.cells.get("from"), Word)]
    named = {statistics_named(word)[0]: word.place for word in words}
    return named | mentioned_by([borehole.water_depth, borehole.level, Rows(borehole.layers, borehole.place)])


def _fingerprint(parts: tuple[Calculation, ...], accounts: Iterable[GoverningCases]) -> str:
    """Of what was put in: numbers, choices and the user's own formulas, however they were typed and laid out."""
    inputs = [
        (
            part.id,
            part.method,
            sorted((v.ref, f"{v.si:.12g}") for v in part.values if v.origin != "step" or v.computed is not None),
            sorted((v.ref, v.working.formula) for v in part.values if v.working and not v.working.step),
            sorted(
                check.working.formula for check in part.entries if isinstance(check, Check) and not check.working.step
            ),
            sorted((choice.name, choice.option) for choice in part.choices),
        )
        for part in parts
    ]
    digest = hashlib.sha256(msgspec.json.encode(inputs))
    for row in (row for account in accounts for row in account.batch.reactions.split(*account.batch.rows.all)):
        digest.update((_ROW % (row.joint, row.full_case, *row.numbers)).encode())
    return digest.hexdigest()[:12]
