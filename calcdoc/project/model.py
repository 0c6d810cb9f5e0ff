"""A project that has been read and has not yet run."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec import field

from calcdoc.engine.fields import Given, Reading, Word
from calcdoc.engine.method import Method
from calcdoc.mechanics.ground.borehole import Borehole
from calcdoc.mechanics.piles.earthquake import FACTORS, INTENSITY
from calcdoc.quantities.reading import Convention
from calcdoc.reading.files import Folder
from calcdoc.reading.yaml_tree import Node
from calcdoc.records import MutableRecord, Record
from calcdoc.trace.bundle import Look
from calcdoc.trace.figures import Picture
from calcdoc.trace.record import Caution, Display, Revision, Value
from calcdoc.wording import Place, Problem

from .sizing import Sizing

if TYPE_CHECKING:
    from calcdoc.methods.building.model import Building

    from .combinations.load import ProjectLoads
    from .reactions import Reactions

PARTICULARS = (
    "title", "item", "location", "client", "firm", "stage", "code", "revision", "date",
    "designer", "checker", "approver",
)  # fmt: skip


class Job(Record, frozen=True):
    """One calculation. `needs` maps the ids that its formulas name to the place of the first mention."""

    id: str
    method: Method
    title: str
    given: Mapping[str, Given]
    adoptions: Mapping[str, Reading]
    ground: str
    needs: Mapping[str, Place]
    place: Place
    reactions: Reactions | None = None
    sizing: Sizing | None = None
    detail: str = "standard"
    covered: Mapping[str, Word] = field(default_factory=dict)
    pile_type: str = ""


class End(Record, frozen=True):
    """A foundation at one of its joints or, under typed loads, at none."""

    foundation: str
    joint: str = ""

    @property
    def name(self) -> str:
        return self.joint or self.foundation


class Link(Record, frozen=True):
    """One beam of a tie-beam calculation."""

    beam: str
    ends: tuple[End, End]
    place: Place


class Project(MutableRecord):
    """A whole project. Parts spoilt by the `problems` found in reading are `unread`; the rest can run.

    `teaching` is read after the run, by `calcdoc.teaching`, with the project's `folder` and decimal `convention`.
    `source` is the file that all this was read from.
    An audit sets `revise`, to run it on somebody else's numbers.
    """

    language: str = "vi"
    particulars: dict[str, str] = field(default_factory=dict)
    display: Display = field(default_factory=Display)
    boreholes: dict[str, Borehole] = field(default_factory=dict)
    jobs: dict[str, Job] = field(default_factory=dict)
    unread: set[str] = field(default_factory=set)
    warnings: list[Caution] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    logo: Picture | None = None
    revisions: tuple[Revision, ...] = ()
    look: Look = field(default_factory=Look)
    building: Building | None = None
    importance: Word | None = None
    covered: Mapping[str, Word] = field(default_factory=dict)
    loads: ProjectLoads | None = None
    links: Sequence[Link] = ()
    pile_types: dict[str, dict[str, Node]] = field(default_factory=dict)
    library: tuple[str, ...] = ()
    source: Node | None = None
    teaching: Node | None = None
    folder: Folder = field(default_factory=lambda: Folder(Path()))
    convention: Convention | None = None
    revise: Callable[[Value], Value] | None = None

    @property
    def tied(self) -> list[str]:
        """The tie beams, and the foundations that they end on."""
        ids = (id_ for link in self.links for id_ in (link.beam, *(end.foundation for end in link.ends)))
        return list(dict.fromkeys(ids))

    @property
    def is_seismic(self) -> bool:
        """Whether it has a seismic load case, a pile's capacity in an earthquake, or a cap that takes one."""
        has_case = self.loads is not None and any(case.kind == "seismic" for case in self.loads.cases)
        of_piles = (job for job in self.jobs.values() if job.method.cap_piles or job.method.gives_capacity)
        return has_case or any(each.name in job.given for job in of_piles for each in (INTENSITY, *FACTORS))
