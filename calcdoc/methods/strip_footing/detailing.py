"""The strip's anchorage and laps, the concrete under its columns, and its cracks."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache, partial

from calcdoc.engine import GEOMETRY, STATICS, Sheet, Step
from calcdoc.engine.fields import NOT_NEGATIVE, Range
from calcdoc.engine.kinds import Expr, Length, Moment
from calcdoc.formula.functions import Abs, least
from calcdoc.mechanics import states
from calcdoc.mechanics.concrete import anchorage, built, cracks, flange, local_compression, sections
from calcdoc.mechanics.concrete.bars import Bars
from calcdoc.mechanics.concrete.local_compression import local
from calcdoc.wording.symbols import subscripted

from .columns import strip
from .forces import Forces

RIB_LEG = strip.number("rib_leg", "L_u,s", "mm", optional=True, valid=NOT_NEGATIVE, usual=Range(0, 1500))


@local.step("l_~loc,#", "m", GEOMETRY)
def own_length(x: Length, l: Length, span: Length) -> Expr:
    return least(2 * x, 2 * (l - x), least(span))


@local.step("b_ép,#", "m", GEOMETRY)
def bearing_width(b_c: Length, b_w: Length) -> Expr:
    return least(b_c, b_w)


@strip.step("M_~an", "kNm", STATICS)
def M_end(M: Moment) -> Expr:
    return Abs(M)


@strip.step("L_t", "mm", GEOMETRY)
def to_the_end(x: Length, end: Length, cover: Length) -> Expr:
    return Abs(end - x) - cover


def check(sheet: Sheet, shape: flange.Flange, forces: Forces, rib: Sequence[Bars], own: Bars | None) -> None:
    """Check the bars of the rib, and the flange's `own`."""
    if not sections.has_classes(sheet):
        return
    columns = forces.columns
    sheet.section(anchorage.anchoring.say("section"))
    for bars in rib:
        anchorage.lengths(sheet, bars, shows_lap=True)
    _anchor_ends(sheet, forces, rib)
    if own:
        flange.anchor(sheet, shape, own)
    anchorage.check_starters(sheet, [each.row for each in columns], built.read(sheet, "bottom"))
    sheet.section(local.say("section"), is_aside=True)
    for index, column in enumerate(columns):
        row = sheet.row(column.row.key, shown=True, label=column.row.label)
        if not row.branch("l_c > 0", source=GEOMETRY):
            sheet.leave(local.say("no_size"), states.ANCHORAGE, subject=local.say("section"))
            continue
        width = row.get("b_c") or sheet["b_w"]
        if row.branch("b_c > b_w", source=GEOMETRY, b_c=width):
            width = row.run(bearing_width)
            sheet.leave(strip.say("starters_off_rib"), states.ANCHORAGE, subject=anchorage.starter_anchorage.title())
        spans = [each.row["span"] for each in columns[max(index - 1, 0) : min(index + 1, len(columns) - 1)]]
        row.run(local_compression.A_b_max, l=row.run(own_length, span=spans), b=sheet["b_w"], b_c=width)
        local_compression.check(row, row["N"], [row["M_x"], row["M_y"]], b_c=width)
    sheet.section(cracks.cracking.say("section"))
    cracks.check(sheet, [*rib, *filter(None, [own])], rib[0])


def _anchor_ends(sheet: Sheet, forces: Forces, rib: Sequence[Bars]) -> None:
    """Check the bars that are in tension at the inner face of each end column."""
    if upturned := sheet.get(RIB_LEG.name):
        sheet.require("rib_leg <= h - 2*a", strip.say("rib_leg_too_long", h=sheet["h"].equation), upturned)
    for end, x, cut in forces.inner_faces():
        at_face = forces.beam.work("M", cut, "M_at", "M_#")
        is_sagging = sheet.branch("M > 0", source=STATICS, M=at_face)
        row = sheet.again(end, partial(_at_end, end))
        sheet.show(at_face)
        moment, straight = row.run(M_end, M=at_face), row.run(to_the_end, x=cut.x, end=x)
        anchorage.check_end(row, rib[0] if is_sagging else rib[1], moment, straight, upturned)


@lru_cache(maxsize=256)
def _at_end(end: str, step: Step) -> Step:
    spelling = subscripted(step.spelling, end) if step.spelling else ""
    return replace(step, spelling=spelling, title=strip.around("at_end", step.title, end=end))
