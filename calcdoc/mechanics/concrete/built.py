"""The record of the bars that are built. The checks of them, the drawings and the schedule all read it."""

from dataclasses import replace
from functools import lru_cache, partial

from calcdoc.engine import GEOMETRY, Role, Sheet, Step, Topic, variant
from calcdoc.engine.kinds import Expr, Length
from calcdoc.mechanics import states
from calcdoc.quantities.units import unit
from calcdoc.records import Record
from calcdoc.trace.record import Value
from calcdoc.wording.symbols import subscripted

from . import sections

placing = Topic("built")
OUTER = {"II": "I", "top_II": "top_I"}  # the mat along y lies on that along x


class Built(Record, frozen=True):
    """One set of bars. Their axis is at the `level` from their own face, and their ends turn by the `leg`."""

    bar: Value
    level: Value
    count: Value | None = None
    spacing: Value | None = None
    leg: Value | None = None
    lap: Value | None = None


@placing.step("a", "m", GEOMETRY, fixed=True)
def level(a: Length, outer: Length, bar: Length) -> Expr:
    return a + (outer + bar) / 2


@placing.step("h_0", "m", GEOMETRY, name="h_0")
def mean_depth(outer: Length, inner: Length) -> Expr:
    return (outer + inner) / 2


@placing.rule(GEOMETRY, Role(states.BENDING, rated=False, since=1))
def layers_fit(level: Length, bar: Length, h: Length) -> Expr:
    return level + bar / 2 <= h


def read(sheet: Sheet, mark: str, a: str = "a", leg: str = "leg") -> Built:
    """Return a set of bars that has been designed. `a` and `leg` name the inputs that place it and turn its ends."""
    return Built(
        bar=diameter(sheet, mark) or sheet["bar"],
        level=sheet.get(f"level_{mark}") or sheet[a],
        count=sheet.get(f"bar_count_{mark}"),
        spacing=sheet.get(f"bar_spacing_{mark}"),
        leg=sheet.get(f"leg_{mark}") or sheet.get(leg),
        lap=sheet.get(f"L_lap_{mark}"),
    )


def exists(sheet: Sheet, *marks: str) -> bool:
    """Return whether each of these sets was designed, and could be laid."""
    return all(f"bar_spacing_{mark}" in sheet or f"layers_{mark}" in sheet for mark in marks)


def diameter(sheet: Sheet, mark: str) -> Value | None:
    """Return the diameter of a set, unless it has none of its own."""
    return of_all_rows(sheet, variant(sections.DIAMETER, mark=mark))


def of_all_rows(sheet: Sheet, result: Step) -> Value | None:
    """Return a result of the bars that are built: this row's own, unless another row of loads needs other bars."""
    own, told = sheet.get(result.name), sheet.context.setting.built.get(result.name)
    if not (told and told.si) or (own and own.si == told.si):
        return own
    if found := sheet.get(name := f"{result.name}_built"):
        return found
    title, label = placing.say("of_other_row", title=result.title()) + told.where, result.unit or ""
    taken = sheet.whole().constant(
        name, subscripted(result.spelling, "đặt"), title, told.si / unit(label).factor, label
    )
    sheet.show(taken)
    return taken


def inner_layer(sheet: Sheet, mark: str) -> Sheet | None:
    """Place a mat on the one that it crosses, out of view. Return the view in which `h_0` is its own depth.

    An outer mat has none. Neither has one that finds no room, which fails a check.
    """
    if mark not in OUTER or not (outer := diameter(sheet, OUTER[mark]) or sheet.get("bar")):
        return None
    bar = read(sheet, mark).bar
    placed = sheet.hidden().run(variant(level, mark=mark), outer=outer, bar=bar)
    if not sheet.branch(layers_fit, level=placed, bar=bar):
        sheet.show(placed)
        sheet.check(variant(layers_fit, mark=mark), level=placed, bar=bar)
        return None
    view = inner_view(sheet, mark)
    view.hidden().run(sections.h_0, a=placed)
    return view


def inner_view(sheet: Sheet, mark: str = "II") -> Sheet:
    return sheet.again("inner" if mark == "II" else "top_inner", partial(_restyled, "inner", "2"))


def mean_view(sheet: Sheet) -> Sheet:
    """Return the view in which `h_0` is the mean depth of the bottom mats, as punching takes it."""
    view = sheet.again("mean", partial(_restyled, "mean", "tb"))
    view.run(mean_depth, outer=sheet["h_0"], inner=inner_view(sheet)["h_0"])
    return view


@lru_cache(maxsize=1024)
def _restyled(key: str, subscript: str, step: Step) -> Step:
    return replace(
        step,
        spelling=subscripted(step.spelling, subscript) if step.spelling else "",
        title=placing.around(key, step.title),
        role=replace(step.role, since=max(step.role.since, 1)) if step.role else None,
    )
