"""The section with its bars, and its N–M curve with the load on it."""

from functools import partial

from calcdoc.engine import Sheet
from calcdoc.mechanics.concrete.sections import bars_text
from calcdoc.mechanics.sketches import pile_in_plan, round_the_pile
from calcdoc.trace.figures import AnyMark, Axis, Callout, Chart, Curve, Dimension, Disc, Drawing, Point, rectangle
from calcdoc.trace.record import Value
from calcdoc.wording import Symbol

from . import axial, bending
from .fields import pile_section
from .properties import is_round

_STEPS = 30


def draw(sheet: Sheet, N: Value, M: Value) -> None:
    """Add both figures, on the view that `check` was given."""
    if sheet.shown:
        sheet.figure(pile_section.say("figure.section"), partial(_bars, sheet))
        sheet.figure(pile_section.say("figure.curve"), partial(_chart, sheet, N, sheet.get("M_d") or M))


def curve(sheet: Sheet) -> list[Point]:
    """Return (M_u, N) from pure tension to pure compression, by the check's own steps."""
    scratch = sheet.scratch(sheet.values)
    pulled, pushed = (axial.resistance(scratch.row(f"end{side}"), side < 0).si for side in (-1, 1))
    points = [(0.0, -pulled)]
    for step in range(_STEPS):
        row = scratch.row(f"curve{step}")
        force = row.constant("N", "N", (), pushed * step / _STEPS, "N")
        points.append((bending.resistance(row, force, False).si, force.si))
    return [*points, (0.0, pushed)]


def _chart(sheet: Sheet, N: Value, M: Value) -> Chart:
    curves = (
        Curve(pile_section.say("resistance"), tuple(curve(sheet))),
        Curve(pile_section.say("load"), ((abs(M.si), N.si),), "crosses"),
    )
    return Chart(Axis((Symbol("M"),), "kNm"), Axis((Symbol("N"),), "kN"), curves)


def _bars(sheet: Sheet) -> Drawing:
    half, radius, bar, count = sheet["size"].si / 2, sheet["r_s"].si, sheet["bar"].si, round(sheet["bars"].si)
    centres = round_the_pile(count, radius, is_round(sheet))
    marks: list[AnyMark] = [
        pile_in_plan(sheet, (0, 0), "outline"),
        *(Disc(centre, bar / 2, "concrete") for centre in centres),
        Callout(centres[0], (bars_text(sheet["bars"], sheet["bar"]),)),
        Dimension((-half, half), (half, half), sheet["size"].equation),
        Dimension((-half, -half), (-half, -radius), sheet["a"].equation),
    ]
    if link := sheet.get("link"):
        hoop = radius + (bar + link.si) / 2
        marks.append(Disc((0, 0), hoop, "thin") if is_round(sheet) else rectangle(-hoop, -hoop, hoop, hoop, "thin"))
        at = (hoop * 0.8, -hoop * 0.6) if is_round(sheet) else (hoop, -hoop * 0.6)
        marks.append(Callout(at, ((f"Ø{link.si * 1000:g}a{sheet['s_w'].si * 1000:g}",),)))
    return Drawing(tuple(marks))
