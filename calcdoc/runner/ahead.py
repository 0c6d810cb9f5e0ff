"""A pile's α_ε, which its capacity may take from a calculation that runs after it.

A cap needs the capacity, and the capacity under earthquake needs α_ε of that cap, or of a pile that the cap loads. No
load changes α_ε, so this is no cycle of values: the project runs with a guess, and again with what it found.
"""

from collections.abc import Mapping
from dataclasses import replace

from calcdoc.engine.fields import Derived
from calcdoc.formula.evaluation import same
from calcdoc.formula.text import parse
from calcdoc.formula.tree import variables
from calcdoc.mechanics.piles.each_pile import SIZE
from calcdoc.mechanics.piles.earthquake import ALPHA_E
from calcdoc.project.model import Job
from calcdoc.reading.references import mentioned_by
from calcdoc.records import Record
from calcdoc.trace.record import Value
from calcdoc.trace.refs import Ref

from .size import with_needs

_GUESS = 1.5  # 1/m, more than a real pile has, so that sizing comes to its design from the small side


class Ahead(Record, frozen=True):
    """The references that each calculation takes ahead of their turn, and the `values` that it is told of them."""

    refs: Mapping[str, list[Ref]]
    values: Mapping[str, Value]

    @classmethod
    def of(cls, jobs: Mapping[str, Job]) -> "Ahead":
        refs = {id_: late for id_, job in jobs.items() if (late := _late_refs(job, jobs))}
        names = (str(ref) for own in refs.values() for ref in own)
        return cls(refs, {name: Value(name, ALPHA_E.spelling, (), _GUESS, "1/m", "step", "") for name in names})

    def freed(self, jobs: Mapping[str, Job]) -> dict[str, Job]:
        """Return the jobs, which no longer wait for a calculation of which they take only α_ε."""
        found = dict(jobs)
        for id_, late in self.refs.items():
            job = jobs[id_]
            others = {*mentioned_by(given for name, given in job.given.items() if name != ALPHA_E.name)}
            others |= {ref.owner for ref in _refs_of(job) if ref not in late}
            found[id_] = replace(job, needs={name: place for name, place in job.needs.items() if name in others})
        return found

    def after(self, values: Mapping[str, Value], jobs: Mapping[str, Job]) -> "Ahead":
        """Return it with what a run has found: α_ε, and the size of its pile unless sizing may yet change that."""
        late = [ref for own in self.refs.values() for ref in own]
        fixed = (ref.owner for ref in late if SIZE.name in jobs[ref.owner].given)
        names = (*map(str, late), *(f"{owner}.{SIZE.name}" for owner in fixed))
        return replace(self, values={name: values[name] for name in names if name in values})

    def agrees_with(self, other: "Ahead") -> bool:
        own, theirs = self.values, other.values
        return own.keys() == theirs.keys() and all(same(own[name].si, theirs[name].si) for name in own)


def _refs_of(job: Job) -> list[Ref]:
    given = job.given.get(ALPHA_E.name) if ALPHA_E in job.method.fields else None
    return list(map(Ref.parse, variables(parse(given.formula)))) if isinstance(given, Derived) else []


def _late_refs(job: Job, jobs: Mapping[str, Job]) -> list[Ref]:
    """Return each α_ε that is of a cap or comes after one. Caps run after every capacity, taken or not."""
    return [
        ref
        for ref in _refs_of(job)
        if ref.owner in jobs and ref.owner != job.id and ref.local.endswith(ALPHA_E.name)
        if any(id_ == job.id or (id_ in jobs and jobs[id_].method.cap_piles) for id_ in with_needs([ref.owner], jobs))
    ]
