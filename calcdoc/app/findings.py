"""What a run shows in the form: the overview, the sizes that were chosen, and what is not computed as it seems."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from calcdoc.document.blocks import CheckBlock
from calcdoc.document.compose import Document
from calcdoc.document.rounding import rounded
from calcdoc.engine.fields import Word
from calcdoc.mechanics.ground.borehole import statistics_named
from calcdoc.mechanics.ground.fields import LAYERS, word_in
from calcdoc.project.model import Job, Project
from calcdoc.runner.size import followers_of, varied_pile
from calcdoc.trace.record import Calculation, Trace, verdict_of
from calcdoc.trace.refs import Ref
from calcdoc.wording import Problem, Text, joined, plain, say

from .borrowing import sources_in, switches_of


@dataclass(frozen=True)
class Row:
    """A calculation in the overview. `status` is its verdict, or `none` if it has no check."""

    part: Calculation
    kind: Text
    sizes: Text
    governing: CheckBlock | None
    status: str
    verdict: Text


def overview(project: Project, trace: Trace, note: Document) -> dict[str, list[Row]]:
    """Return the foundations, and then the other calculations."""
    blocks, values = {(part.id, check.name): block for part, check, block in note.checks}, trace.values()
    groups: dict[str, list[Row]] = {"foundations": [], "others": []}
    for part in trace.calculations:
        job, status = project.jobs.get(part.id), verdict_of([part]) if part.checks else "none"
        verdict = say(f"note.verdict.short.{status}", count=len(part.unchecked))
        row = Row(
            part,
            job.method.title() if job and not part.is_users_own else part.title,
            rounded(joined(part.sizes, "; "), values, trace.notation),
            blocks.get((part.id, part.governing.name)) if part.governing else None,
            status,
            verdict if part.checks or part.unchecked else (),
        )
        groups["foundations" if job and job.method.foundation else "others"].append(row)
    return {name: rows for name, rows in groups.items() if rows}


def _notice(path: tuple[str | int, ...], text: str, kind: str = "warning") -> dict[str, object]:
    return {"path": path, "text": text, "kind": kind}


def chosen_sizes(project: Project, trace: Trace, indices: Mapping[str, str | int]) -> Iterator[dict[str, object]]:
    """Yield what sizing chose, to be `shown` in each box that it stands over: also in those of a cap's pile."""
    parts = {part.id: part for part in trace.calculations}
    notation = trace.notation
    for job in (each for each in project.jobs.values() if each.sizing):
        values, choices = parts[job.id].by_name(), {each.name: each for each in parts[job.id].choices}
        for owner in (job, *(project.jobs[id_] for id_ in followers_of(job, project.jobs))):
            names = job.sizing.options if job.sizing and owner is job else varied_pile(job)
            for field in (each for each in owner.method.fields if each.name in names):
                if value := values.get(field.name):
                    shown, words = plain((value.amount,), notation).replace("\u00a0", " "), value.equation
                elif choice := choices.get(field.name):
                    shown, words = choice.option, say("app.notice.option", name=choice.text)
                else:
                    continue
                said = say("app.notice.sized" if owner is job else "app.notice.sized_by", value=words, id=job.id)
                path = ("calculations", indices.get(owner.id, 0), "inputs", *field.path)
                yield _notice(path, plain(said, notation), "overruled") | {"shown": shown}


def idle_parts(job: Job, part: Calculation, index: str | int) -> Iterator[dict[str, object]]:
    """Yield why a ticked part is not checked, as stability is not on a cushion."""
    choices = {each.name: each.option for each in part.choices}
    switches = {each.name for each in switches_of(job.method)}
    for each in job.method.parts:
        word = job.given.get(each.name)
        is_on = choices.get(each.name, word.text if isinstance(word, Word) else "") == "yes"
        is_ticked = each.name in job.method.chosen if job.method.chosen else is_on or each.name not in switches
        states = [state for state in part.limit_states if state.name in each.states]
        left = [state for state in states if state.status == "not_checked"]
        if is_ticked and left and (each.name in switches or not any(map(part.checks_of, states))):
            names = joined([state.title for state in left], "; ") if each.name in switches else each.title()
            said = say("app.notice.idle_part", names=names, reason=left[0].reason)
            yield _notice(("calculations", index, "parts"), plain(said))


def overruled_links(project: Project, trace: Trace) -> Iterator[Problem]:
    """Yield the layers whose own cells are used in place of those of the soil that they are linked to."""
    sources = sources_in(trace.calculations)
    for borehole in project.boreholes.values():
        for number, layer in enumerate(borehole.layers, 1):
            if isinstance(word := layer.cells.get("from"), Word):
                source = sources.get(Ref("", *statistics_named(word)).local)
                own = [each for each in LAYERS.columns if source and each.name in source.gives & layer.cells.keys()]
                if source and own:
                    names = joined([each.title() for each in own], "; ")
                    label = word_in(layer, "name") or str(number)
                    yield Problem(word.place, say("app.link.overruled", layer=label, names=names, source=source.title))
