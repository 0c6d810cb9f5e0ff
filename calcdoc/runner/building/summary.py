"""The building's own calculation: the schedule of its foundations, their utilisations and the checks between them."""

from collections.abc import Sequence

from msgspec import structs

from calcdoc.engine.ledger import Ledger
from calcdoc.engine.sheet import Sheet
from calcdoc.engine.tables import CellLike
from calcdoc.mechanics import result_names, states
from calcdoc.project.building import ID, Building
from calcdoc.reading.tables.account import some, some_joints
from calcdoc.runner.coverage import with_outcome
from calcdoc.runner.rows.governing import GoverningCases
from calcdoc.trace.figures import Axis, Chart, Curve
from calcdoc.trace.record import Calculation, StateOutcome
from calcdoc.wording import Amount, Place, Text, joined, say, say_plain

from .checks import check_neighbours
from .neighbours import Placed


def summary(
    accounts: Sequence[tuple[GoverningCases, Calculation]], building: Building | None, placed: Sequence[Placed]
) -> Calculation:
    """Return the building's own calculation: the schedule of its foundations, and the checks between them."""
    sheet = Sheet(Ledger(ID, building.place if building else Place(), states=(states.DIFFERENTIAL, states.OVERLAP)))
    sheet.ledger.basis += building.basis if building else ()
    sheet.section(say("building.schedule"), level=0)
    bars = "all_bars" if any(account.batch.reactions.columns for account, _ in accounts) else "bars"
    headings = [say(f"building.heading.{key}") for key in ("type", "joints", bars)] + [say("note.heading.verdict")]
    sheet.table(say("building.schedule"), headings, [_scheduled(account, part) for account, part in accounts])
    sheet.figure(say("building.chart"), _chart([account for account, _ in accounts]))
    if unrated := [
        joint
        for account, _ in accounts
        for joint, (row, name) in account.batch.by_joint.items()
        if account.batch.results[name].failed[row] and account.batch.results[name].utilisation(row) is None
    ]:
        sheet.text(say("building.off_chart", names=some(unrated)))
    if len({joint for each, _ in accounts for joint in each.batch.reactions.table.joints}) < 2:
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


def _scheduled(account: GoverningCases, part: Calculation) -> list[CellLike]:
    def shown(name: str) -> Amount | None:
        value = account.values.get(f"{part.id}.{name}")
        return value.amount if value else None

    def of_row(name: str, suffix: str) -> Amount | None:
        return shown(name + suffix) or shown(name)

    bars: list[Text] = []
    for mark in result_names.BAR_MARKS:
        suffix = account.suffixes.get(f"steel_{mark}", "")
        bar, spacing = (
            shown(f"bar_{mark}{suffix}") or shown(f"bar_{mark}") or shown("bar"),
            shown(f"bar_spacing_{mark}{suffix}"),
        )
        if bar and spacing:
            bars.append(say("building.bars", mark=mark, bar=f"{bar.si * 1000:g}", spacing=spacing))
    for face in ("bottom", "top"):
        suffix = account.suffixes.get(f"steel_{face}", "")
        bar, count = of_row(f"bar_{face}", suffix) or shown("bar"), of_row(f"bar_count_{face}", suffix)
        if bar and count:
            bars.append(say(f"building.rib.{face}", bars=f"{count.si:g}Ø{bar.si * 1000:g}"))
    for key, check, size, pitch in (
        ("stirrups", "shear", "stirrup", "s_w"),
        ("flange", "steel_f", "bar_f", "bar_spacing_f"),
    ):
        bar, spacing = (of_row(name, account.suffixes.get(check, "")) for name in (size, pitch))
        if bar and spacing:
            bars.append(
                say("building.bars", mark=say(f"building.rib.{key}"), bar=f"{bar.si * 1000:g}", spacing=spacing)
            )
    joints = account.batch.joints
    listed = say("building.joints", count=len(joints), names=some_joints(joints))
    return [part.id, listed, joined(bars, "; ") or None, None if part.passed else say("note.fail")]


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
