"""A project to its trace."""

import hashlib
from collections.abc import Iterable

import msgspec

from calcdoc.engine.fields import Rows, Word
from calcdoc.engine.ledger import Ledger
from calcdoc.engine.trace import FORMAT_VERSION, Calculation, Check, Trace, Value
from calcdoc.ground.borehole import Borehole, statistics_named, survey
from calcdoc.version import __version__
from calcdoc.wording import CalcdocError, Place, Problem, nearest, say, speaking, worded

from .model import Job, Project
from .reactions.account import Account
from .reactions.batch import Batch
from .reactions.building import summary
from .references import in_order, mentioned_by
from .solving import Solver, followers_of


def run_project(project: Project) -> Trace:
    return run_with_batches(project)[0]


def run_with_batches(project: Project) -> tuple[Trace, list[Batch]]:
    """The batches hold every row of the reactions; the trace, only those that govern."""
    accounts: dict[str, Account] = {}
    with speaking(project.language):
        return _trace(project, accounts), [account.batch for account in accounts.values()]


def _trace(project: Project, accounts: dict[str, Account]) -> Trace:
    """Whatever can run does, even after a fault, so that one error reports them all."""
    problems, done, values = list(project.problems), dict[str, Calculation](), dict[str, Value]()
    try:
        needs = {id_: _needs_of_borehole(borehole) for id_, borehole in project.boreholes.items()}
        needs |= {id_: _needs_of_job(job) for id_, job in project.jobs.items()}
        order = in_order(needs)
    except CalcdocError as error:
        raise CalcdocError(*problems, *error.problems) from None
    for id_ in order:
        for name, place in needs[id_].items():
            if name not in needs and name not in project.unread:
                problems.append(Problem(place, say("input.unknown_calculation", name=name, hint=nearest(name, needs))))
        if needs[id_].keys() <= done.keys():
            try:
                done[id_] = _run(project, id_, done, values, accounts)
                # What one row of the reactions gave is not a result of the whole foundation.
                of_one_row = accounts[id_].changing if id_ in accounts else ()
                values |= {value.ref: value for value in done[id_].values if value.ref not in of_one_row}
            except CalcdocError as error:
                problems += error.problems
    if problems:
        raise CalcdocError(*sorted(problems, key=lambda problem: (problem.place.file, problem.place.line)))
    grounds, calculations = (tuple(done[id_] for id_ in part) for part in (project.boreholes, project.jobs))
    if accounts:
        calculations += (
            summary([(accounts[id_], done[id_]) for id_ in project.jobs if id_ in accounts], project.building),
        )
    return Trace(
        FORMAT_VERSION,
        __version__,
        _fingerprint((*grounds, *calculations), accounts.values()),
        project.language,
        project.particulars,
        project.display,
        grounds,
        calculations,
        tuple(project.warnings),
        project.logo,
        project.revisions,
    )


def _needs_of_job(job: Job) -> dict[str, Place]:
    own = {name: place for name, place in job.needs.items() if name != job.id}
    return own | ({job.ground: job.place} if job.ground else {})


def _needs_of_borehole(borehole: Borehole) -> dict[str, Place]:
    words = [word for layer in borehole.layers if isinstance(word := layer.cells.get("from"), Word)]
    named = {statistics_named(word)[0]: word.place for word in words}
    return named | mentioned_by([borehole.water_depth, Rows(borehole.layers, borehole.place)])


def _run(
    project: Project, id_: str, done: dict[str, Calculation], values: dict[str, Value], accounts: dict[str, Account]
) -> Calculation:
    if borehole := project.boreholes.get(id_):
        with worded(borehole.place):
            return survey(borehole, Ledger(id_, borehole.place, values))
    job = project.jobs[id_]
    following = followers_of(job, project.jobs)
    followers = [project.jobs[each] for each in done if each in following]
    solver = Solver(job, values, done.get(job.ground), [(each, done.get(each.ground)) for each in followers])
    calculation, account = solver.solve()
    done |= solver.rerun
    values |= {value.ref: value for each in solver.rerun.values() for value in each.values}
    if account:
        accounts[id_] = account
    return calculation


def _fingerprint(parts: tuple[Calculation, ...], accounts: Iterable[Account]) -> str:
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
    for row in (result.row for account in accounts for result in account.batch.results):
        digest.update(f"{row.joint}\n{row.full_case}\n{[f'{number:.12g}' for number in row.numbers]}".encode())
    return digest.hexdigest()[:12]
