"""What a run under one row of reactions is told of the other rows, and of the rest of the building."""

from collections.abc import Callable, Collection, Mapping, Sequence

from msgspec import Struct, field

from calcdoc.records import Record
from calcdoc.trace.figures import Point
from calcdoc.trace.search import Search
from calcdoc.wording import Text


class LoadedArea(Record, frozen=True):
    """Where a foundation presses on the ground. The `outline` is in its own axes, about its column."""

    outline: Sequence[Point]
    depth: float


class Neighbour(Struct, frozen=True):
    """Another foundation, about this base's centre: its `area` in its own axes, its `plan` in the model's."""

    joint: str
    area: LoadedArea
    plan: Sequence[Point]
    pressure: float


class Surroundings(Struct, frozen=True):
    """The `near` foundations are worked in the note. `from_others` gives a value's number, at a depth, for the rest."""

    plan: Sequence[Point]
    near: Sequence[Neighbour]
    others: int
    from_others: Callable[[str, float], float]


class Largest(Struct, frozen=True):
    """A result's largest number in a family of rows, and the row that has it."""

    si: float
    where: Text
    case: str = ""


class Diagram(Struct, frozen=True):
    """An effect along a beam: its `curve`, at places that no load changes, and its `peaks` as (x, value)."""

    curve: Sequence[Point]
    peaks: Sequence[Point]


class BeamEnd(Struct, frozen=True):
    """A tie beam on one foundation, along whose own `axis` it runs.

    `e` leads from the column to the foundation's centre, and `reach` to its edge. The `column` has that side along the
    beam, if it is known. Where the end `is_held`, the beam takes the whole moment, with H times `l_fix` from piles
    with fixed heads.
    """

    axis: str
    e: float
    is_held: bool
    is_on_piles: bool
    reach: float
    column: float | None
    l_fix: float


class Beam(Struct, frozen=True):
    """A beam of the calculation `id`, between two joints or foundations. `imposed` is the moment from a settlement."""

    id: str
    joints: tuple[str, str]
    ends: tuple[BeamEnd, BeamEnd]
    span: float
    b_w: float
    g: float
    relief: float
    misplaced: float
    imposed: float
    h: float


class Setting(Record, frozen=True):
    """`service` and `long_term` are empty unless the project has such rows for every joint.

    A beam is told the `diagrams` that the design rows `report`, what of their choices is `built`, and the results
    of the heaviest service row that give its `bed`. One row of a catalogue must serve every row of loads, so a run is
    told those that others have `rejected`, and says which it must `reject` itself. A run `knows_kinds` if its rows
    were combined from load cases, so that those without wind can be told from the rest. It tells a replay what it
    has `searched`. A cap's row `may_quake` unless it is known to hold no earthquake, and the cap `has_quakes` if any
    of its rows may. A run that `skips_bars` only finds their areas, as other rows need more of every set.
    One that is `for_numbers` will not be printed, so it skips its tables and figures. A run says where it `presses`
    on the ground.
    """

    surroundings: Surroundings | None = None
    service: Mapping[str, Largest] = field(default_factory=dict)
    long_term: Mapping[str, Largest] = field(default_factory=dict)
    diagrams: Sequence[Mapping[str, Diagram]] = ()
    built: Mapping[str, Largest] = field(default_factory=dict)
    bed: Mapping[str, Largest] = field(default_factory=dict)
    report: Callable[[Mapping[str, Diagram]], None] | None = None
    rejected: Mapping[str, Collection[str]] = field(default_factory=dict)
    reject: Callable[[str, Collection[str]], None] | None = None
    knows_kinds: bool = False
    skips_bars: bool = False
    searched: Callable[[Search], None] | None = None
    may_quake: bool = True
    has_quakes: bool = True
    for_numbers: bool = False
    presses: Callable[[LoadedArea], None] | None = None
