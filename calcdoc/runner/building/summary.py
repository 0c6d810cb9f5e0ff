"""The building's own calculation: the schedule of its foundations, their utilisations and the checks between them."""

from collections.abc import Mapping, Sequence

from msgspec import structs

from calcdoc.engine.ledger import Context
from calcdoc.engine.sheet import Sheet
from calcdoc.engine.tables import CellLike, verdict_cell
from calcdoc.mechanics import result_names, states
from calcdoc.project.building import ID, Building
from calcdoc.runner.coverage import with_outcome
from calcdoc.runner.rows.governing import GoverningCases
from calcdoc.trace.figures import Axis, Chart, Curve
from calcdoc.trace.record import Calculation, StateOutcome
from calcdoc.wording import Place, Text, joined, say, say_plain
from calcdoc.wording.lists import short_joint_list, short_list

from .checks import check_neighbours
from .neighbours import Placed
from .plan import foundation_plan
from .quantities import add_quantities


def summary(
    accounts: Sequence[tuple[GoverningCases, Calculation]],
    building: Building | None,
    placed: Mapping[str, Placed],
    parts: Sequence[Calculation],
) -> Calculation:
    """Return the building's own calculation: its foundations, the checks between them, and its quantities."""
    sheet = Sheet.open(Context(ID, building.place if building else Place()))
    sheet.declare(states.DIFFERENTIAL, states.OVERLAP)
    sheet.rest_on(*building.basis if building else ())
    sheet.section(say("building.schedule"), level=0)
    bars = "all_bars" if any(account.batch.reactions.columns for account, _ in accounts) else "bars"
    headings = [say(f"building.heading.{key}") for key in ("type", "joints", bars)] + [say("note.heading.verdict")]
    sheet.table(say("building.schedule"), headings, [_scheduled(account, part) for account, part in accounts])
    drawn = [account for account, part in accounts if part.id in placed]  # a user's own sheet has no outline
    drawing = foundation_plan(drawn, placed, building.coordinates) if building and drawn else None
    if drawing:
        sheet.figure(say("building.plan"), drawing)
    else:
        sheet.figure(say("building.chart"), _chart([account for account, _ in accounts]))
    if not drawing and (
        unrated := [
            joint
            for account, _ in accounts
            for joint, (row, name) in account.batch.by_joint.items()
            if account.batch.results[name].failed[row] and account.batch.results[name].utilisation(row) is None
        ]
    ):
        sheet.text(say("building.off_chart", names=short_list(unrated)))
    if len({joint for each, _ in accounts for joint in each.batch.reactions.table.joints}) < 2:
        sheet.excuse(say("building.one_joint"), states.DIFFERENTIAL, states.OVERLAP)
    elif building:
        check_neighbours(sheet, building, list(placed.values()))
        outlined = {joint for account in drawn for joint in account.batch.joints}
        if others := [joint for account, _ in accounts for joint in account.batch.joints if joint not in outlined]:
            sheet.leave(say("custom.no_outline", names=short_list(others)), states.DIFFERENTIAL, states.OVERLAP)
    else:
        sheet.leave(say("building.no_coordinates"), states.DIFFERENTIAL, states.OVERLAP)
    add_quantities(sheet, parts)
    return structs.replace(sheet.close(ID, say("building.title")), alias=say_plain("building.alias"))


def with_differential_in_building(part: Calculation) -> Calculation:
    """Return a foundation whose differential settlement is the building's to check."""
    return with_outcome(
        part, StateOutcome(states.DIFFERENTIAL.name, states.DIFFERENTIAL.title(), "elsewhere", by=(ID,))
    )


def _scheduled(account: GoverningCases, part: Calculation) -> list[CellLike]:
    def size(name: str) -> str:
        return f"{(built.get(name) or built['bar']).si * 1000:g}"

    built, bars = account.built, list[Text]()
    for mark in result_names.BAR_MARKS:
        if spacing := built.get(f"bar_spacing_{mark}"):
            bars.append(say("building.bars", mark=mark, bar=size(f"bar_{mark}"), spacing=spacing))
    for face in ("bottom", "top"):
        if count := built.get(f"bar_count_{face}"):
            bars.append(say(f"building.rib.{face}", bars=f"{count.si:g}Ø{size(f'bar_{face}')}"))
    for key, bar, pitch in (("stirrups", "stirrup", "s_w"), ("flange", "bar_f", "bar_spacing_f")):
        if spacing := built.get(pitch):
            bars.append(say("building.bars", mark=say(f"building.rib.{key}"), bar=size(bar), spacing=spacing))
    joints = account.batch.joints
    listed = say("building.joints", count=len(joints), names=short_joint_list(joints))
    return [part.id, listed, joined(bars, "; ") or None, None if part.passed else verdict_cell(False)]


def _chart(accounts: Sequence[GoverningCases]) -> Chart:
    rated = [
        each.batch.results[name].utilisation(row) for each in accounts for row, name in each.batch.by_joint.values()
    ]
    ranked = list(enumerate(sorted((used for used in rated if used is not None), reverse=True), 1))
    within, beyond = (tuple((float(n), used) for n, used in ranked if (used > 1) == side) for side in (False, True))
    curves = [Curve(say("note.pass"), within, "dots"), Curve(say("note.fail"), beyond, "crosses")]
    limit = Curve(say("building.limit"), ((0.0, 1.0), (float(len(ranked)), 1.0)), "dashed")
    axes = Axis(say("building.rank"), ""), Axis(say("reactions.heading.utilisation"), "")
    return Chart(*axes, (*(curve for curve in curves if curve.points), limit))
