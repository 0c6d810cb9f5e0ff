"""What the foundations of a building come to together: their schedule, utilisations and differential settlement."""

from collections import Counter
from collections.abc import Iterator, Sequence

from msgspec import structs

from calcdoc.engine.figures import Axis, Chart, Curve, Point
from calcdoc.engine.ledger import Ledger
from calcdoc.engine.sheet import Sheet
from calcdoc.engine.tables import CellLike
from calcdoc.engine.trace import Calculation, Caution, StateOutcome, verdict_of
from calcdoc.methods import roles
from calcdoc.methods.common import states
from calcdoc.methods.common.coverage import with_outcome
from calcdoc.reading.nodes import Node, fault
from calcdoc.reading.reader import Reader, as_scalar, one_of
from calcdoc.reading.tables.account import some, some_joints
from calcdoc.reading.tables.coordinates import find_coordinates, read_coordinates
from calcdoc.reading.tables.source import LAYOUT_KEYS, read_source
from calcdoc.wording import Amount, Place, Text, joined, say, say_plain

from .account import Account
from .between import FRAMES, Building, check_neighbours
from .cases import looks_single
from .neighbours import Placed
from .selection import Reactions, read_units

ID = "building"
KEYS = ("coordinates", *LAYOUT_KEYS, "units", "differential_limit", "frame")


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
    frame = one_of(entries["frame"], FRAMES) if "frame" in entries else ""
    if limit and frame:
        raise fault(limit.place, "building.limit_and_frame")
    return Building(coordinates, limit, frame, node.place, (basis,))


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


def summary(
    accounts: Sequence[tuple[Account, Calculation]], building: Building | None, placed: Sequence[Placed]
) -> Calculation:
    """Return the building's own calculation: the schedule of its foundations, and the checks between them."""
    sheet = Sheet(Ledger(ID, building.place if building else Place(), states=(states.DIFFERENTIAL, states.OVERLAP)))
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
    tables = {each.batch.reactions.table.file: each.batch.reactions.table for each, _ in accounts}
    if len({joint for table in tables.values() for joint in table.joints}) < 2:
        sheet.excuse(say("building.one_joint"), states.DIFFERENTIAL, states.OVERLAP)
    elif building:
        check_neighbours(sheet, building, placed)
    else:
        sheet.leave(say("building.no_coordinates"), states.DIFFERENTIAL, states.OVERLAP)
    return structs.replace(sheet.ledger.close(ID, say("building.title")), alias=say_plain("building.alias"))


def with_differential_in_building(part: Calculation) -> Calculation:
    """Return a foundation whose differential settlement is the building's to check."""
    return with_outcome(
        part, StateOutcome(states.DIFFERENTIAL.name, states.DIFFERENTIAL.title(), "elsewhere", by=(ID,))
    )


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
        say(f"note.verdict.short.{verdict_of([part])}", count=len(part.unchecked)),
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
