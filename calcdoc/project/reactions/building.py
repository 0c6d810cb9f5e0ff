"""What the foundations of a building come to together: their schedule, utilisations and differential settlement."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from msgspec import structs

from calcdoc.engine.fields import Reading
from calcdoc.engine.figures import Axis, Chart, Curve, Point
from calcdoc.engine.ledger import Ledger
from calcdoc.engine.sheet import Sheet
from calcdoc.engine.sources import GEOMETRY
from calcdoc.engine.steps import Step
from calcdoc.engine.tables import CellLike
from calcdoc.engine.trace import Calculation, Caution
from calcdoc.methods import roles
from calcdoc.reading.nodes import Node, fault
from calcdoc.reading.reader import Reader, as_scalar
from calcdoc.reading.tables.account import some, some_joints
from calcdoc.reading.tables.coordinates import find_coordinates, read_coordinates
from calcdoc.reading.tables.source import LAYOUT_KEYS, read_source
from calcdoc.standards import TCVN_9362
from calcdoc.wording import Amount, Place, Text, joined, say, say_plain

from .account import Account
from .cases import looks_single
from .selection import Reactions, read_units

ID = "building"
KEYS = ("coordinates", *LAYOUT_KEYS, "units", "differential_limit")
_DEFAULT_LIMIT = 0.002


def _step(name: str, formula: str, spelling: str = "", unit: str | None = None, of_standard: bool = False) -> Step:
    source = TCVN_9362.table(16) if of_standard else GEOMETRY
    return Step(name, formula, partial(say, f"building.{name}"), spelling, unit, source)


_DISTANCE = _step("distance", "sqrt((x_2 - x_1)^2 + (y_2 - y_1)^2)", "L", "m")
_SLOPE = _step("differential", "abs(s_2 - s_1)/distance", "i", "", of_standard=True)
_WITHIN = _step("differential", "differential <= differential_limit", of_standard=True)


@dataclass(frozen=True)
class Building:
    coordinates: Mapping[str, Point]
    limit: Reading | None
    place: Place
    basis: tuple[Text, ...]


def read_building(reader: Reader, node: Node, selections: Sequence[Reactions]) -> Building:
    entries = reader.keys(node, KEYS)
    if "coordinates" not in entries:
        raise fault(node.place, "input.missing_key", name="coordinates")
    found = find_coordinates(read_source(reader, entries["coordinates"], entries))
    table, coordinates = read_coordinates(reader, found, read_units(entries.get("units"))), dict[str, Point]()
    for each in selections:
        coordinates |= table.plan(each.table)
    keys = {"joint" if table.key_for(each.table) == "label" else "unique_name" for each in selections}
    joined_on = some(column.title for column in table.account.columns if column.name in keys)
    counts = {"count": len(coordinates), "rows": len(table.account.used)}
    basis = joined(
        [say("building.basis", table=table.account.name, key=joined_on, **counts), *table.account.left_out()], " "
    )
    limit = reader.quantity(as_scalar(entries["differential_limit"]), "") if "differential_limit" in entries else None
    if limit and not 0 < limit.si <= 0.02:
        raise fault(limit.place, "building.bad_limit")
    return Building(coordinates, limit, node.place, (basis,))


def coverage_warnings(selections: Sequence[Reactions]) -> Iterator[Caution]:
    tables: dict[str, list[Reactions]] = {}
    for each in selections:
        tables.setdefault(each.table.file, []).append(each)
    for file, own in tables.items():
        takers = Counter(joint for each in own for joint in {row.joint for row in (*each.design, *each.service)})
        if left := [row.joint for each in own for row in each.table.rows if row.joint not in takers]:
            yield Caution(say("building.not_taken", names=some(left), count=len(set(left))), Place(file))
        taken = {(row.joint, row.case) for each in own for row in (*each.design, *each.service)}
        offered = (
            row for each in own for row in each.table.rows if row.kind in ("", "combination") and row.joint in takers
        )
        if unused := [
            row.case
            for row in offered
            if (row.joint, row.case) not in taken and (row.kind or not looks_single(row.case))
        ]:
            yield Caution(say("reactions.not_taken", names=some(unused)), Place(file))
        if twice := sorted(joint for joint, count in takers.items() if count > 1):
            yield Caution(say("building.taken_twice", names=some(twice)), Place(file))


def summary(accounts: Sequence[tuple[Account, Calculation]], building: Building | None) -> Calculation:
    sheet = Sheet(Ledger(ID, building.place if building else Place()))
    sheet.ledger.basis += building.basis if building else ()
    sheet.section(say("building.schedule"), level=0)
    headings = [say(f"building.heading.{key}") for key in ("type", "joints", "sizes", "bars", "verdict")]
    sheet.table(say("building.schedule"), headings, [_scheduled(account, part) for account, part in accounts])
    sheet.figure(say("building.chart"), _chart([account for account, _ in accounts]))
    if unrated := [
        joint
        for account, _ in accounts
        for joint, (result, index) in account.batch.by_joint.items()
        if not result.outcome.passed[index] and result.outcome.utilisations[index] is None
    ]:
        sheet.text(say("building.off_chart", names=some(unrated)))
    settlements = [(joint, value) for account, _ in accounts for joint, value in account.batch.settlements.items()]
    if building:
        settled = {joint for joint, _ in settlements}
        joints = (result.row.joint for account, _ in accounts for result in account.batch.results)
        if settled and (unsettled := [joint for joint in joints if joint not in settled]):
            sheet.warn(say("building.unsettled", names=some(unsettled)), building.place)
        _differential(sheet, building, dict(sorted(settlements, key=lambda each: each[1])))
    elif len(settlements) > 1:
        sheet.not_checked(say("building.differential"), say("building.no_coordinates"))
    return structs.replace(sheet.ledger.close(ID, say("building.title")), alias=say_plain("building.alias"))


def _scheduled(account: Account, part: Calculation) -> list[CellLike]:
    def shown(name: str) -> Amount | None:
        value = account.values.get(f"{part.id}.{name}")
        return value.amount if value else None

    sizes: list[Text] = [
        account.values[f"{part.id}.{name}"].equation for name in ("n_p", *roles.DIMENSIONS) if shown(name)
    ]
    bars: list[Text] = []
    for mark in roles.BAR_MARKS:
        suffix = account.suffixes.get(f"steel_{mark}", "")
        bar, spacing = (
            shown(f"bar_{mark}{suffix}") or shown(f"bar_{mark}") or shown("bar"),
            shown(f"bar_spacing_{mark}{suffix}"),
        )
        if bar and spacing:
            bars.append(say("building.bars", mark=mark, bar=f"{bar.si * 1000:g}", spacing=spacing))
    joints = list(account.batch.by_joint)
    name = say("building.type", id=part.id, title=part.title)
    listed = say("building.joints", count=len(joints), names=some_joints(joints))
    return [
        name,
        listed,
        joined(sizes, "; "),
        joined(bars, "; ") or None,
        say("note.pass" if part.passed else "note.fail"),
    ]


def _chart(accounts: Sequence[Account]) -> Chart:
    rated = [
        result.outcome.utilisations[index] for account in accounts for result, index in account.batch.by_joint.values()
    ]
    ranked = list(enumerate(sorted((used for used in rated if used is not None), reverse=True), 1))
    within, beyond = (tuple((float(n), used) for n, used in ranked if (used > 1) == side) for side in (False, True))
    curves = [Curve(say("note.pass"), within, "dots"), Curve(say("note.fail"), beyond, "crosses")]
    limit = Curve(say("building.limit"), ((0.0, 1.0), (float(len(ranked)), 1.0)), "dashed")
    axes = Axis(say("building.rank"), ""), Axis(say("reactions.heading.utilisation"), "")
    return Chart(*axes, (*(curve for curve in curves if curve.points), limit))


def _steepest(points: Sequence[tuple[Point, float, str]]) -> tuple[int, int]:
    """Of joints in the order of x. Those too far along to beat the best so far are not tried."""
    spread, best, pair = max(each[1] for each in points) - min(each[1] for each in points), -1.0, (0, 1)
    for first, (here, settlement, _) in enumerate(points):
        for second in range(first + 1, len(points)):
            there, other, _ = points[second]
            if best * (there[0] - here[0]) > spread:
                break
            distance = math.dist(here, there)
            if (slope := abs(settlement - other) / distance if distance else math.inf) > best:
                best, pair = slope, (first, second)
    return pair


def _differential(sheet: Sheet, building: Building, settlements: Mapping[str, float]) -> None:
    if unplaced := [joint for joint in settlements if joint not in building.coordinates]:
        sheet.warn(say("building.unplaced", names=some(unplaced)), building.place)
    points = sorted(
        (building.coordinates[joint], value, joint)
        for joint, value in settlements.items()
        if joint in building.coordinates
    )
    if len(points) < 2:
        sheet.not_checked(say("building.differential"), say("building.too_few"))
        return
    pair = [points[index] for index in _steepest(points)]
    if pair[0][0] == pair[1][0]:
        raise sheet.error(say("building.same_place", one=pair[0][2], other=pair[1][2]))
    sheet.section(say("building.differential"), level=0)
    sheet.text(say("building.steepest", one=pair[0][2], other=pair[1][2]))
    for number, ((x, y), settlement, joint) in enumerate(pair, 1):
        for name, figure, label in (("x", x, "m"), ("y", y, "m"), ("s", settlement * 100, "cm")):
            sheet.show(
                sheet.constant(
                    f"{name}_{number}", f"{name}_{number}", say(f"building.{name}", joint=joint), figure, label
                )
            )
    limit = building.limit or Reading(_DEFAULT_LIMIT, "", building.place)
    sheet.given(
        "differential_limit",
        "i_gh",
        say("building.differential_limit"),
        limit,
        "given" if building.limit else "default",
    )
    sheet.run(_DISTANCE)
    sheet.run(_SLOPE)
    sheet.check(_WITHIN)
