"""The checks between a building's foundations: differential settlement and overlap."""

from collections.abc import Collection, Sequence
from functools import partial

from calcdoc.engine.fields import Reading
from calcdoc.engine.limit_states import LimitState, Role
from calcdoc.engine.sheet import Sheet
from calcdoc.engine.sources import GEOMETRY, Citation
from calcdoc.engine.steps import Step
from calcdoc.mechanics import states
from calcdoc.mechanics.standards import TCVN_9362, TCVN_10304
from calcdoc.project.building import FRAMES, Building
from calcdoc.wording import say
from calcdoc.wording.lists import short_list

from .neighbours import Close, Placed, Uneven, closest, closest_piles, most_uneven

_TABLE_16 = TCVN_9362.table(16)


def _step(
    name: str,
    formula: str,
    source: Citation,
    spelling: str = "",
    unit: str | None = None,
    state: LimitState | None = None,
) -> Step:
    return Step(
        name, formula, partial(say, f"building.{name}"), spelling, unit, source, role=Role(state) if state else None
    )


_DISTANCE = _step("distance", "sqrt((x_2 - x_1)^2 + (y_2 - y_1)^2)", GEOMETRY, "L", "m")
_SLOPE = _step("differential", "abs(s_2 - s_1)/distance", _TABLE_16, "i", "")
_WITHIN = _step("differential", "differential <= differential_limit", _TABLE_16, state=states.DIFFERENTIAL)
_APART = _step("overlap", "reach_1 + reach_2 <= parting", GEOMETRY, state=states.OVERLAP)
_SPACED = _step("spacing", "pile_gap >= pile_gap_least", TCVN_10304.clause("8.13"), state=states.OVERLAP)


def check_neighbours(
    sheet: Sheet, building: Building, placed: Sequence[Placed], of: Collection[str] | None = None
) -> None:
    """Check all pairs of joints, or only those with a joint among `of`."""
    joints = dict.fromkeys(joint for each in placed for joint in each.joints)
    settled = {joint for each in placed for ranges in each.settlements.values() for joint in ranges}
    if unplaced := [joint for joint in joints if joint not in building.coordinates]:
        sheet.warn(say("building.unplaced", names=short_list(unplaced)), building.place)
        sheet.leave(
            say("building.without_coordinates", names=short_list(unplaced)), states.DIFFERENTIAL, states.OVERLAP
        )
    if settled and (unsettled := [joint for joint in joints if joint not in settled]):
        sheet.leave(say("building.unsettled", names=short_list(unsettled)), states.DIFFERENTIAL)
    if uneven := most_uneven(placed, building.coordinates, of):
        _differential(sheet, building, uneven)
    else:
        sheet.leave(say("building.too_few"), states.DIFFERENTIAL)
    if close := closest(placed, building.coordinates, of):
        _overlap(sheet, close)
    if crowded := closest_piles(placed, building.coordinates, of):
        _spacing(sheet, crowded)


def _differential(sheet: Sheet, building: Building, pair: Uneven) -> None:
    one, other = pair.low[0], pair.high[0]
    if building.coordinates[one] == building.coordinates[other]:
        raise sheet.error(say("building.same_place", one=one, other=other))
    sheet.section(say("building.differential"), level=0)
    sheet.text(
        say("building.steepest" if pair.case else "building.steepest_of_all", one=one, other=other, case=pair.case),
        is_result=True,
    )
    for number, (joint, settlement) in enumerate(
        sorted((pair.low, pair.high), key=lambda each: building.coordinates[each[0]]), 1
    ):
        x, y = building.coordinates[joint]
        for name, figure, label in (("x", x, "m"), ("y", y, "m"), ("s", settlement * 100, "cm")):
            sheet.show(
                sheet.constant(
                    f"{name}_{number}", f"{name}_{number}", say(f"building.{name}", joint=joint), figure, label
                )
            )
    if building.limit:
        sheet.show(sheet.given("differential_limit", "i_gh", say("building.differential_limit"), building.limit))
    else:
        frame = building.frame or "bare"
        limit = Reading(FRAMES[frame], "", building.place)
        sheet.show(
            sheet.given(
                "differential_limit",
                "i_gh",
                say(f"building.frame.{frame}"),
                limit,
                "given" if building.frame else "default",
            )
        )
    sheet.run(_DISTANCE)
    sheet.run(_SLOPE)
    sheet.check(_WITHIN)


def _overlap(sheet: Sheet, pair: Close) -> None:
    sheet.section(say("building.overlap"), level=0)
    sheet.text(say("building.closest", one=pair.joints[0], other=pair.joints[1]), is_result=True)
    sheet.show(sheet.constant("parting", "L_n", say("building.parting"), pair.distance, "m"))
    for number, (joint, reach) in enumerate(zip(pair.joints, pair.reaches, strict=True), 1):
        sheet.show(sheet.constant(f"reach_{number}", f"r_{number}", say("building.reach", joint=joint), reach, "m"))
    sheet.check(_APART)


def _spacing(sheet: Sheet, pair: Close) -> None:
    gap = say("building.pile_gap", one=pair.joints[0], other=pair.joints[1])
    sheet.show(sheet.constant("pile_gap", "S", gap, pair.distance, "m"))
    sheet.show(sheet.constant("pile_gap_least", "S_min", say("building.pile_gap_least"), sum(pair.reaches), "m"))
    sheet.check(_SPACED)
