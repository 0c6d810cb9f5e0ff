"""From the readings of a static test to each pile's curve, and the load that is read off it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations, pairwise, takewhile
from typing import NamedTuple

from calcdoc.engine import DEFINITION, PRACTICE, YES_NO, CellLike, Citation, Sheet, enter
from calcdoc.engine.fields import NOT_NEGATIVE, InputRow, Range
from calcdoc.engine.lookup import named, same_as
from calcdoc.mechanics.piles.tested import testing
from calcdoc.records import Record
from calcdoc.trace.figures import Axis, Chart, Curve, Level, Point
from calcdoc.trace.record import Value
from calcdoc.wording import Place, Text

from . import steps
from .steps import READING

TESTS = testing.table(
    "tests",
    testing.choice("name", {}),
    testing.number("P", "P_~tn,#", "kN", valid=NOT_NEGATIVE, usual=Range(0, 100_000), keeps_unit=True),
    testing.number("s", "s_~tn,#", "mm", valid=NOT_NEGATIVE, usual=Range(0, 300)),
    testing.choice("failed", YES_NO | {"yes": (*YES_NO["yes"], "x", "phá hoại", "failed")}, default="no"),
    subject="tests",
    optional=True,
    example="name; P (kN); s (mm)\nTP1; 400; 2,1\nTP1; 800; 5,2\nTP1; 1200; 9,8\nTP1; 1600; 17,5\n"
    "TP2; 400; 1,8\nTP2; 800; 4,6\nTP2; 1200; 8,7\nTP2; 1600; 14,9",
)
_FEWEST_STEPS = 3


class Reading(NamedTuple):
    number: int
    P: Value
    s: Value
    has_failed: bool
    place: Place

    @property
    def point(self) -> Point:
        return self.P.si, self.s.si


class TestedPile(Record, frozen=True):
    """One pile's `readings` in the order of testing, the `steps` of its curve, and the reading at its `failure`."""

    name: str
    readings: Sequence[Reading]
    steps: Sequence[Reading]
    failure: Reading | None

    @property
    def title(self) -> str:
        return _without_noun(self.name)


def read_piles(sheet: Sheet) -> list[TestedPile]:
    given = sheet.tables[TESTS.name]
    if not given.rows:
        raise sheet.error(testing.say("empty"), given.place)
    by_name: dict[str, list[Reading]] = {}
    for number, typed in enumerate(given.rows, 1):
        name, reading = _entered(sheet, number, typed)
        by_name.setdefault(name, []).append(reading)
    _require_distinct(sheet, by_name)
    return [_with_curve(sheet, name, readings) for name, readings in by_name.items()]


def _entered(sheet: Sheet, number: int, typed: InputRow) -> tuple[str, Reading]:
    enter(row := sheet.row(number), TESTS.columns, typed.cells)
    name, failed = (row.choice(row.local(column)) for column in ("name", "failed"))
    return " ".join(name.split()), Reading(number, row["P"], row["s"], failed == "yes", typed.place)


def _require_distinct(sheet: Sheet, by_name: dict[str, list[Reading]]) -> None:
    """Refuse one pile that would count as two: under two spellings of its name, or with its readings pasted twice."""
    for (one, first), (other, second) in combinations(by_name.items(), 2):
        if _bare(one) == _bare(other):
            raise sheet.error(testing.say("name_twice", one=one, other=other), second[0].place)
        if len(first) >= _FEWEST_STEPS and [each.point for each in first] == [each.point for each in second]:
            sheet.warn(testing.say("same_readings", one=one, other=other), second[0].place)


def _without_noun(name: str) -> str:
    return re.sub(r"(?i)^(?:cọc|pile) +(?=\S)", "", name)


def _bare(name: str) -> list[str]:
    """Return a name's words and numbers, so that `tp-01` is `TP1` and `TP1.1` is not `TP11`."""
    return re.findall(r"[^\W\d_]+|[1-9][0-9]*", _without_noun(name).casefold())


def _with_curve(sheet: Sheet, name: str, readings: Sequence[Reading]) -> TestedPile:
    kept: list[Reading] = []
    for each in takewhile(lambda each: not each.has_failed, readings):
        if not kept:
            kept = [each] if sheet.branch("P > 0", source=DEFINITION, P=each.P) else []
        elif sheet.branch("P > highest", source=DEFINITION, P=each.P, highest=kept[-1].P):
            kept.append(each)
        elif sheet.branch("P == highest", source=DEFINITION, P=each.P, highest=kept[-1].P):
            kept[-1] = each if sheet.branch("s > before", source=DEFINITION, s=each.s, before=kept[-1].s) else kept[-1]
    # A pile may fail under a load that it held before, and that load is then no longer proved.
    failure = next((each for each in readings if each.has_failed), None)
    while failure and kept and sheet.branch("P >= failing", source=READING, P=kept[-1].P, failing=failure.P):
        kept.pop()
    if len(kept) < _FEWEST_STEPS:
        raise sheet.error(testing.say("few_steps", name=name, count=len(kept)), (failure or readings[0]).place)
    for before, after in pairwise(kept):
        complaint = testing.say("falls", name=name, before=before.s, after=after.s, load=after.P)
        sheet.require("after >= before", complaint, after.s, before=before.s, after=after.s)
    _doubt_reloading(sheet, name, readings)
    return TestedPile(name, readings, kept, failure)


def _doubt_reloading(sheet: Sheet, name: str, readings: Sequence[Reading]) -> None:
    """Warn of a reloading that no pile would show: it may be the next pile, whose name was left out.

    Warn too of a pile that sinks on as its load drops: the jack could not hold the load, which is a failure.
    """
    highest = deepest = readings[0]
    for before, each in pairwise(takewhile(lambda each: not each.has_failed, readings)):
        is_reloading = before.P.si < each.P.si < highest.P.si
        if is_reloading and not sheet.branch(
            "before <= s <= 1.1*deepest", source=PRACTICE, before=before.s, s=each.s, deepest=deepest.s
        ):
            sheet.warn(testing.say("odd_reloading", name=name, load=each.P, settlement=each.s), each.place)
            return
        is_dropping = each.P.si <= before.P.si and each.P.si < highest.P.si
        if is_dropping and sheet.branch("s > 1.1*deepest", source=PRACTICE, s=each.s, deepest=deepest.s):
            sheet.warn(testing.say("sinks_on", name=name, load=each.P, settlement=each.s), each.place)
            return
        highest, deepest = max(highest, each, key=lambda one: one.P.si), max(deepest, each, key=lambda one: one.s.si)


def resistance(sheet: Sheet, pile: TestedPile) -> Value:
    """Tabulate and draw a pile's curve, and work its `R_cu`."""
    row = sheet.row(pile.name, shown=True, label=pile.title)
    row.section(testing.say("section.pile", name=pile.title), 2)
    rows: list[list[CellLike]] = [[each.number, each.P, each.s, None] for each in pile.steps]
    if last := pile.failure:
        rows.append([last.number, last.P, last.s, testing.say("failure")])
    row.table(testing.say("caption", name=pile.title), [testing.say("row"), None, None, testing.say("remark")], rows)
    load = _load_at_limit(row, pile)
    found = row.run(steps.R_cu, P_read=load)
    nothing_left = testing.say("nothing_left", name=pile.title, load=load)
    row.require("R_cu > 0", nothing_left, sheet["Q_above"], R_cu=found)
    row.figure(testing.say("figure", name=pile.title), _chart(pile, load, sheet["s_test"]))
    return found


def _load_at_limit(row: Sheet, pile: TestedPile) -> Value:
    reached = (index for index, each in enumerate(pile.steps) if row.branch("s >= s_test", source=READING, s=each.s))
    if (index := next(reached, None)) is None:
        return _held(row, pile.steps[-1], testing.say("before_failure" if pile.failure else "stops_short"), READING)
    end = pile.steps[index]
    if index == 0:
        return row.run(steps.P_read_on_first_step, P_b=end.P, s_b=end.s)
    start = pile.steps[index - 1]
    ends = {"P_a": start.P, "s_a": start.s, "P_b": end.P, "s_b": end.s}
    earlier = {"P_0": pile.steps[index - 2].P, "s_0": pile.steps[index - 2].s} if index > 1 else {}
    rate_before = "(s_a - s_0)/(P_a - P_0)" if earlier else "s_a/P_a"
    plunges = f"(s_b - s_a)/(P_b - P_a) >= 5*{rate_before}"
    if row.branch(plunges, source=PRACTICE, **ends, **earlier):
        row.text(testing.say("plunges", start=start.P.equation, end=end.P.equation))
        return _held(row, start, testing.say("before_plunge"), PRACTICE)
    return row.run(steps.P_read, **ends)


def _held(row: Sheet, step: Reading, title: Text, source: Citation) -> Value:
    held = named(same_as, steps.P_read.name, steps.P_read.spelling, title, source)
    return row.run(replace(held, unit=steps.P_read.unit), x=step.P)


def _chart(pile: TestedPile, load: Value, limit: Value) -> Chart:
    curve, history = ([(0.0, 0.0), *(each.point for each in own)] for own in (pile.steps, pile.readings))
    deepest = max(limit.si, *(s for _, s in history))
    curves = [
        Curve(testing.say("curve"), tuple(curve)),
        Curve(testing.say("readings"), tuple(history[1:]), "dots"),
        Curve((), tuple(history), "dotted"),
        Curve(load.equation, ((load.si, 0), (load.si, deepest)), "dashed"),
    ]
    if pile.failure:
        curves.append(Curve(testing.say("failure"), (pile.failure.point,), "crosses"))
    axes = Axis(testing.say("load"), "kN"), Axis(testing.say("settlement"), "mm")
    return Chart(*axes, tuple(curves), (Level(limit.si, limit.equation),), y_down=True)
