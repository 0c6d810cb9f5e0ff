"""Means over depth of a sounding's readings, or of the layers' values where there is no sounding.

A mean is the difference of two running areas under the readings, over its length. Only the two readings around each
end enter the trace, with the area down to the upper one, so the trace does not grow with the sounding.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, pairwise

from calcdoc.engine import GEOMETRY, PRACTICE, CellLike, Sheet
from calcdoc.engine.fields import NOT_NEGATIVE, Derived, Reading, Rows
from calcdoc.engine.lookup import interpolated, named, same_as
from calcdoc.mechanics.ground.fields import BOREHOLE, PROPERTIES
from calcdoc.mechanics.ground.profile import Slice
from calcdoc.quantities.units import unit
from calcdoc.records import Record
from calcdoc.trace.record import Value
from calcdoc.wording import Amount, Place, Symbol

from . import steps
from .steps import cpt

SOUNDING = cpt.table(
    "cpt",
    cpt.number("depth", "z_#", "m", valid=NOT_NEGATIVE),
    replace(PROPERTIES["q_c"], optional=False),
    PROPERTIES["f_s"],
    BOREHOLE,
    optional=True,
    subject="sounding",
)
_AREAS = {"q_c": "S_q", "f_s": "S_f"}
_LONGEST_GAP = 2  # m
_THINNEST_SEAM = 0.301  # m


class Log(Record, frozen=True):
    """One column of a sounding, in SI units. `areas` are the sums of its trapezoids from the first reading to each.

    `voids` are the depths at which it has no reading.
    """

    name: str
    depths: Sequence[float]
    values: Sequence[float]
    areas: Sequence[float]
    places: Sequence[Place]
    voids: Sequence[float]


def read_logs(sheet: Sheet, names: Iterable[str]) -> dict[str, Log]:
    """Return those of the named columns that the sounding has."""
    if (given := sheet.tables.get(SOUNDING.name)) is None:
        return {}
    _require_readings(sheet, given)
    logs = {name: _log(sheet, given, name) for name in names if any(name in row.cells for row in given.rows)}
    for log in logs.values():
        usual, largest = PROPERTIES[log.name].usual, max(log.values)
        if usual and not usual.contains(largest, "kPa"):
            place = log.places[log.values.index(largest)]
            sheet.warn(cpt.say("unusual", name=(Symbol(log.name),), found=Amount(largest, "kPa")), place)
    return logs


def _require_readings(sheet: Sheet, given: Rows) -> None:
    if len(given.rows) < 2:
        raise sheet.error(cpt.say("two_readings", name="q_c"), given.place)
    above = None
    for row in given.rows:
        depth = row.cells["depth"]
        if not (isinstance(depth, Reading) and not any(isinstance(cell, Derived) for cell in row.cells.values())):
            raise sheet.error(cpt.say("numbers_only"), row.place)
        if above is not None and depth.si <= above:
            complaint = cpt.say("must_deepen", found=Amount(depth.si, "m"), above=Amount(above, "m"))
            raise sheet.error(complaint, depth.place)
        above = depth.si


def _log(sheet: Sheet, given: Rows, name: str) -> Log:
    found = [
        (depth.si, cell.si, cell.place)
        for row in given.rows
        if isinstance(depth := row.cells["depth"], Reading) and isinstance(cell := row.cells.get(name), Reading)
    ]
    if len(found) < 2:
        raise sheet.error(cpt.say("two_readings", name=name), given.place)
    strips = ((upper[1] + lower[1]) / 2 * (lower[0] - upper[0]) for upper, lower in pairwise(found))
    depths, values, places = zip(*found, strict=True)
    voids = [each.si for row in given.rows if name not in row.cells and isinstance(each := row.cells["depth"], Reading)]
    return Log(name, depths, values, list(accumulate(strips, initial=0.0)), places, voids)


@dataclass
class Cone:
    """The cone's results along one pile. `areas` holds each running area by its column and its depth's reference."""

    logs: Mapping[str, Log]
    areas: dict[tuple[str, str], Value] = field(default_factory=dict)

    def cut(self, sheet: Sheet, name: str, ends: Iterable[Value]) -> None:
        """Work and tabulate the running area at each of these depths, if the sounding has that column."""
        depths = sorted({each.ref: each for each in ends}.values(), key=lambda each: each.si)
        if (log := self.logs.get(name)) is None or not depths:
            return
        symbol = (Symbol(name),)
        if sheet.shown:
            _doubt_gaps(sheet, log, depths[0].si, depths[-1].si)
            step = Amount(max(lower - upper for upper, lower in pairwise(log.depths)), "m")
            first, last = Amount(log.depths[0], "m"), Amount(log.depths[-1], "m")
            sheet.text(cpt.say("log", name=symbol, count=len(log.depths), first=first, last=last, step=step))
        # One depth is worked in print: the deepest, which cannot lie above the first reading.
        is_first, rows = not self.areas, list[list[CellLike]]()
        for number, depth in enumerate(depths, 1):
            row = sheet.row(number, shown=is_first and depth is depths[-1])
            self.areas[name, depth.ref] = _area_to(row, log, depth, depths[-1])
            cells = (row.get(f"{name}_{each}") for each in ("za", "a", "zb", "b", "z", "area_a", "area"))
            rows.append([number, depth, *cells])
        sheet.table(cpt.say("cuts_caption", name=symbol), [cpt.say("cut"), (Symbol("z"),), *[None] * 7], rows)

    def require_readings(self, sheet: Sheet, name: str, top: Value, bottom: Value) -> None:
        """Refuse a stretch whose mean would be mostly a line drawn across missing readings.

        The sleeve is often read less closely than the cone, so one reading of it is enough.
        """
        if (log := self.logs.get(name)) is None:
            return
        left, missing = (bisect_right(each, bottom.si) - bisect_left(each, top.si) for each in (log.depths, log.voids))
        if missing > max(left, 1) and (name == "q_c" or not left):
            place = log.places[min(bisect_left(log.depths, top.si), len(log.places) - 1)]
            raise sheet.error(cpt.say("too_few", name=name, top=top, bottom=bottom, left=left, missing=missing), place)

    def softest(self, top: float, bottom: float) -> tuple[float, float] | None:
        """Return the least q_c that a seam keeps under between two depths, and its top. One reading is no seam."""
        if (log := self.logs.get("q_c")) is None:
            return None
        first, last = bisect_left(log.depths, top), bisect_left(log.depths, bottom)
        ends = ((start, bisect_right(log.depths, log.depths[start] + _THINNEST_SEAM)) for start in range(first, last))
        return min(((max(log.values[start:end]), log.depths[start]) for start, end in ends), default=None)

    def mean(self, row: Sheet, name: str, part: Slice, length: Value, result: str, spelling: str) -> Value:
        """Work the mean of `name` over a stretch of one layer."""
        title = cpt.say(f"mean.{name}")
        if name not in self.logs:
            return row.run(named(same_as, result, spelling, title), x=part.layer.need(name))
        self.require_readings(row, name, part.top, part.bottom)
        upper, lower = (self.areas[name, depth.ref] for depth in (part.top, part.bottom))
        return row.run(named(steps.mean, result, spelling, title), upper=upper, lower=lower, l=length)


def _doubt_gaps(sheet: Sheet, log: Log, top: float, bottom: float) -> None:
    """Warn of the longest stretch without a reading between those depths."""
    gaps = [
        (lower - upper, index)
        for index, (upper, lower) in enumerate(pairwise(log.depths))
        if upper < bottom and lower > top
    ]
    length, index = max(gaps, default=(0, 0))
    if round(length, 3) > _LONGEST_GAP:
        upper, lower = (Amount(depth, "m") for depth in log.depths[index : index + 2])
        sheet.warn(cpt.say("gap", name=(Symbol(log.name),), upper=upper, lower=lower), log.places[index + 1])


def _area_to(row: Sheet, log: Log, z: Value, deepest: Value) -> Value:
    name, symbol = log.name, (Symbol(log.name),)
    index = min(max(bisect_right(log.depths, z.si) - 1, 0), len(log.depths) - 2)
    z_a, at_a = _reading(row, log, index, "a")
    names = (f"{name}_area", f"{_AREAS[name]},#", cpt.say("area", name=symbol))
    if row.branch("z < z_a", source=GEOMETRY, z=z, z_a=z_a):
        if not row.branch("z >= z_a - 0.5[m]", source=PRACTICE, z=z, z_a=z_a):
            raise row.error(cpt.say("starts_late", name=name, first=z_a, depth=z), log.places[0])
        return row.run(named(steps.area_above_start, *names), at_a=at_a, z=z, z_a=z_a)
    z_b, at_b = _reading(row, log, index + 1, "b")
    if not row.branch("z <= z_b", source=GEOMETRY, z=z, z_b=z_b):
        raise row.error(cpt.say("ends_early", name=name, last=z_b, depth=deepest), log.places[-1])
    title = cpt.say("area_a", name=symbol, number=index + 1)
    area_a = row.constant(f"{name}_area_a", f"{_AREAS[name]}a,#", title, log.areas[index] / unit("kN/m").factor, "kN/m")
    between = named(interpolated, f"{name}_z", f"{name}z,#", cpt.say("at_depth", name=symbol, depth=z))
    at_z = row.run(between, x=z, x_1=z_a, x_2=z_b, y_1=at_a, y_2=at_b)
    return row.run(named(steps.area, *names), area_a=area_a, at_a=at_a, at_z=at_z, z=z, z_a=z_a)


def _reading(row: Sheet, log: Log, index: int, mark: str) -> tuple[Value, Value]:
    name, number = log.name, index + 1
    title, size = cpt.say("reading", name=(Symbol(name),), number=number), unit("kPa").factor
    return (
        row.constant(f"{name}_z{mark}", f"z_{mark},#", cpt.say("reading_depth", number=number), log.depths[index], "m"),
        row.constant(f"{name}_{mark}", f"{name}{mark},#", title, log.values[index] / size, "kPa"),
    )
