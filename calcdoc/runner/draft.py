"""A quick draft of a project, which finds what its calculations must be told before they run in full.

Neither α_ε nor the pressure that neighbours feel needs the design rows or the concrete. The full run checks both.
"""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from typing import TYPE_CHECKING

from calcdoc.mechanics.parts import CONCRETE, SETTLEMENT
from calcdoc.project.model import Job, Project

if TYPE_CHECKING:
    from calcdoc.project.reactions import Reactions


def taken_from(project: Project) -> set[str]:
    """Return the calculations whose results another's formulas take."""
    return {name for job in project.jobs.values() for name in job.needs if name != job.id}


def draft_of(project: Project, wanted: Collection[str]) -> Project:
    """Return the lighter project. Sizing needs every row and part, also of what a sized calculation may take."""
    sized = {job.id for job in project.jobs.values() if job.sizing}
    whole = sized | taken_from(project) if sized else set()
    tied = [job for id_ in project.tied if (job := project.jobs.get(id_))]
    if any(job.id in whole or (job.reactions and not _has_spare_rows(job.reactions)) for job in tied):
        whole |= set(project.tied)  # a frame is worked under the same rows at all its ends
    needed = {*wanted, *project.tied}  # what a tie beam carries depends on the piles' heads
    jobs = {id_: job if id_ in whole else _draft(job, id_ in needed) for id_, job in project.jobs.items()}
    return replace(project, jobs=jobs)


def _has_spare_rows(reactions: Reactions) -> bool:
    """Return whether service rows give every joint's settlement, so that a draft needs few design rows."""
    return bool(reactions.service) and not reactions.half_checked


def _draft(job: Job, is_needed: bool) -> Job:
    """Leave out the concrete. A foundation of which no more is needed only settles."""
    if not (reactions := job.reactions):
        return job
    if _has_spare_rows(reactions):
        first = [row for row in reactions.design if row.full_case == reactions.design[0].full_case]
        job = replace(job, reactions=replace(reactions, design=first, shown=[]))
    parts = {*(job.method.chosen or (part.name for part in job.method.parts))} - {CONCRETE}
    if SETTLEMENT in parts and not is_needed:
        parts = {SETTLEMENT}
    return replace(job, method=job.method.only(parts)) if parts else job
