"""Judging printed values: right, wrong here, or only carried from an earlier slip."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from calcdoc.trace.graph import Graph, verdict, worked

from .claims import Claim

Status = Literal["ok", "carried", "error"]
DEFAULT_TOLERANCE = 0.5


@dataclass(frozen=True)
class Judgement:
    """The status of one claim. `following` is what its formula gives from the claims before it."""

    claim: Claim
    status: Status
    correct: float
    following: float

    @property
    def percent_off(self) -> float | None:
        return 100 * (self.claim.si - self.correct) / abs(self.correct) if self.correct else None


@dataclass(frozen=True)
class Audit:
    """All judgements. `numbers` are the values as their author had them: claimed, or recomputed from claims."""

    graph: Graph
    judgements: dict[str, Judgement]
    numbers: dict[str, float]
    tolerance: float

    def with_status(self, status: Status) -> list[str]:
        return [ref for ref, judgement in self.judgements.items() if judgement.status == status]

    def carried_from(self, slip: str) -> list[str]:
        reached = self.graph.downstream([slip] if self.graph.values[slip].computed is None else [])
        return [ref for ref in self.with_status("carried") if ref in reached]

    def flipped(self) -> list[str]:
        """Return the checks whose verdict, on the author's numbers, is not the right one."""
        return [ref for ref, check in self.graph.checks() if verdict(check.working, self.numbers) == (not check.passed)]


def agrees(claim: Claim, number: float, tolerance: float) -> bool:
    allowed = max(tolerance / 100 * abs(number), claim.resolution)
    return math.isfinite(number) and abs(claim.si - number) <= allowed * (1 + 1e-9)


def audit(graph: Graph, claims: Mapping[str, Claim], tolerance: float = DEFAULT_TOLERANCE) -> Audit:
    # A claim on an adopted step is the value before adoption; the steps after it took the adopted one.
    numbers = graph.replayed({ref: claim.si for ref, claim in claims.items() if graph.values[ref].computed is None})
    judgements = {}
    for ref, claim in claims.items():
        value = graph.values[ref]
        correct, following = value.si if value.computed is None else value.computed, worked(value, numbers)
        status: Status = (
            "ok" if agrees(claim, correct, tolerance) else "carried" if agrees(claim, following, tolerance) else "error"
        )
        judgements[ref] = Judgement(claim, status, correct, following)
    return Audit(graph, judgements, numbers, tolerance)
