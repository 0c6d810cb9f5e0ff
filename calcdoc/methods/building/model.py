"""What the building's own calculation is told of its foundations."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from calcdoc.engine import Footprint, Topic
from calcdoc.engine.fields import Reading
from calcdoc.engine.foundation import mirrored
from calcdoc.engine.setting import LoadedArea
from calcdoc.mechanics.construction.levels import Datum
from calcdoc.mechanics.ground.log import Levels
from calcdoc.records import Record
from calcdoc.trace.figures import Point
from calcdoc.trace.record import Calculation
from calcdoc.wording import Place, Text

ID = "building"
FRAMES = {"bare": 0.002, "infill": 0.001}
words = Topic("building")
Settlements = dict[str, dict[str, tuple[float, float]]]  # by case and joint, the least and the largest


class Side(NamedTuple):
    """A side of the lot, which lies to its left. Piles must stand `clear` of it."""

    start: Point
    end: Point
    clear: float


class GridLine(NamedTuple):
    """A line on which the coordinate along `axis` is `at`."""

    axis: str
    at: float
    name: str


class TestPile(NamedTuple):
    """The pile of that number in the cap at a joint."""

    joint: str
    pile: int
    name: str
    place: Place


class Building(Record, frozen=True):
    """The joints' coordinates, and the limit of differential settlement: given, or that of the `frame`.

    Unless it `has_neighbours`, each foundation settles alone. Where it `ignores_neighbours`, the user has said so.
    """

    coordinates: Mapping[str, Point]
    limit: Reading | None
    frame: str
    place: Place
    basis: tuple[Text, ...]
    has_neighbours: bool = False
    ignores_neighbours: bool = False
    boundary: Sequence[Side] = ()
    grid: Sequence[GridLine] = ()
    test_piles: Sequence[TestPile] = ()


class Pressing(Record, frozen=True):
    """A foundation's loaded area, turned by `angle` to the model's axes, and its largest pressure at each joint."""

    area: LoadedArea
    angle: float
    pressures: Mapping[str, float]
    feels_neighbours: bool
    mirrors: Mapping[str, Point]

    def at(self, joint: str) -> LoadedArea:
        """Return the area as it is mirrored at a joint."""
        return LoadedArea(mirrored(self.area.outline, self.mirrors.get(joint, (1, 1))), self.area.depth)


class Placed(Record, frozen=True):
    """A foundation at its `joints`, with the footprint of one `standing` at each that carries a first support.

    The footprints and its `supports` are about that joint, along the model's axes.
    """

    joints: Collection[str]
    standing: Mapping[str, Footprint]
    settlements: Settlements
    supports: Sequence[Point]
    pressing: Pressing | None = None


class Rating(NamedTuple):
    fails: bool
    utilisation: float | None


class Scheduled(Record, frozen=True):
    """A foundation under reactions, with the `worst` check of each one that stands. A user's own is not `placed`.

    One that `lacks_neighbours` has settled without some that matter.
    """

    part: Calculation
    joints: Sequence[str]
    worst: Mapping[str, Rating]
    bars: Sequence[Text]
    placed: Placed | None
    has_one_support: bool
    datum: Datum
    levels: Levels | None
    embedment: float | None
    lacks_neighbours: bool = False
