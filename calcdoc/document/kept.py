"""Keep a note's chapters from one composition to the next, and compose again only those that would differ.

A chapter is composed apart, where it can see nothing but a bare trace, the counters and what is `Shared`. It is kept
by the first two, and by all that it looked up in the third.
"""

from collections import Counter
from typing import Any

from msgspec import Struct
from msgspec.structs import astuple, replace

from calcdoc.trace.record import Calculation, Check, Trace, Working
from calcdoc.wording.boxes import manner_of_speech

from .blocks import Block, CheckBlock
from .chapters import Manner, add_chapter
from .detail import model_of
from .noted import NotedMapping, NotedSet, Visit
from .outline import Outline
from .shared import Shared


class _Entry(Struct, frozen=True):
    """A chapter, with what it was `told`, its visit to each field of `Shared`, and the `counts` that it left."""

    told: object
    visits: list[Visit]
    blocks: list[Block]
    checks: list[tuple[Calculation, Check, CheckBlock]]
    branches: list[Working]
    counts: Counter[str]


class KeptChapters:
    """The chapters of one project's latest note."""

    def __init__(self) -> None:
        self._entries: dict[str, _Entry] = {}

    def add(self, outline: Outline, manner: Manner) -> None:
        """Add a chapter for each calculation, as `add_chapter` would."""
        names = [_name_of(each) for each in outline.trace.calculations]
        self._entries = {part.id: self._added(outline, part, names, manner) for part in outline.parts}

    def _added(self, outline: Outline, part: Calculation, names: list[Calculation], manner: Manner) -> _Entry:
        trace, stores = _bare(outline.trace, part, names), astuple(outline.shared)
        outline.begin_chapter()
        told = trace, Counter(outline.counts), manner, manner_of_speech()
        entry = self._entries.get(part.id)
        if entry and entry.told == told and all(map(Visit.holds_in, entry.visits, stores)):
            for visit, store in zip(entry.visits, stores, strict=True):
                store.update(visit.added)
        else:
            noted: list[Any] = [NotedSet(each) if isinstance(each, set) else NotedMapping(each) for each in stores]
            made = Outline(trace, Shared(*noted))
            made.counts.update(outline.counts)
            add_chapter(made, part, manner)
            entry = _Entry(told, [each.visit for each in noted], made.blocks, made.checks, made.branches, made.counts)
        outline.blocks += entry.blocks
        outline.checks += entry.checks
        outline.branches += entry.branches
        outline.counts = Counter(entry.counts)
        return entry


def _name_of(part: Calculation) -> Calculation:
    return Calculation(part.id, part.method, (), (), (), alias=part.alias, detail=part.detail)


def _bare(trace: Trace, part: Calculation, names: list[Calculation]) -> Trace:
    """Return a trace of one calculation and its model. Of the others it has only the `names`."""
    model = model_of(trace, part)
    pairs = zip(trace.calculations, names, strict=True)
    calculations = tuple(each if each is part or each is model else name for each, name in pairs)
    grounds = tuple(each for each in trace.grounds if each is part)
    return replace(trace, fingerprint="", project={}, grounds=grounds, calculations=calculations, warnings=())
