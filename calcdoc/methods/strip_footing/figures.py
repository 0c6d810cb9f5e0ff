"""The strip in elevation and in section, and its diagrams."""

import math
from collections.abc import Sequence
from functools import partial
from itertools import pairwise

from calcdoc.engine import Sheet
from calcdoc.engine.setting import Diagram
from calcdoc.trace.figures import AnyMark, Dimension, Drawing, Force, Label, Point, Shape, line, rectangle
from calcdoc.wording import Amount

from .columns import Column, strip
from .forces import Forces, Found
from .model import Effect

_HEIGHT, _LABEL = 0.2, 0.17  # a diagram's height and a label's width, as shares of the length
_GRID = 0.125  # m, between the points of an envelope
_DRAWN: tuple[Effect, ...] = ("p", "M", "Q")


def elevation(sheet: Sheet, columns: list[Column]) -> Drawing:
    length, height = sheet["l"].si, sheet["h"].si
    head = height + length / 30
    marks: list[AnyMark] = [
        rectangle(0, 0, length, height, "concrete"),
        line((0, sheet["h_f"].si), (length, sheet["h_f"].si), "outline"),
        Dimension((length, 0), (0, 0), sheet["l"].equation, 2),
        Label((0, height / 2), ("A",), "w"),
        Label((length, height / 2), ("B",), "e"),
    ]
    is_roomy = all(b.x.si - a.x.si > 1.15 * _LABEL * length for a, b in pairwise(columns))
    for column in columns:
        x, half, load = column.x.si, max(column.row["l_c"].si / 2, length / 400), column.row["N"]
        marks.append(rectangle(x - half, height, x + half, head, "concrete"))
        marks.append(Force((x, head), (0, -1), load.equation if is_roomy else (load.symbol,)))
    for column in columns[:-1]:
        span = column.row["span"]
        marks.append(Dimension((column.x.si + span.si, 0), (column.x.si, 0), (span.amount,), only_if_it_fits=True))
    return Drawing(tuple(marks), "wide")


def cross_section(sheet: Sheet) -> Drawing:
    half, web = sheet["b"].si / 2, sheet["b_w"].si / 2
    height, root, edge = (sheet[name].si for name in ("h", "h_f", "h_e"))
    side = [(half, 0.0), (half, edge), (web, root), (web, height)]
    return Drawing(
        (
            Shape((*side, *((-x, y) for x, y in reversed(side))), "concrete"),
            line((web, root), (half, root), "hidden"),
            Dimension((half, 0), (-half, 0), sheet["b"].equation),
            Dimension((-web, height), (web, height), sheet["b_w"].equation),
            Dimension((-half, 0), (-half, edge), (sheet["h_e"].amount,)),
            Dimension((half, root), (half, 0), (sheet["h_f"].amount,)),
            Dimension((half, height), (half, 0), sheet["h"].equation, 2),
        ),
        "wide",
    )


def add_diagrams(sheet: Sheet, forces: Forces) -> None:
    """Draw the pressure, the moment and the shear: of this case, or the envelopes of all."""
    setting = sheet.context.setting
    if setting.report:
        setting.report({effect: _on_a_grid(forces, effect) for effect in _DRAWN})
    if len(setting.diagrams) > 1:
        sheet.section(strip.say("section.envelopes"), level=2)
    for effect in _DRAWN:
        if len(setting.diagrams) > 1:
            drawing = envelope(forces, effect, [each[effect] for each in setting.diagrams])
            sheet.figure(strip.say(f"envelope.{effect}", count=len(setting.diagrams)), drawing)
        else:
            sheet.figure(strip.say(f"figure.{effect}"), partial(diagram, forces, effect))


def _on_a_grid(forces: Forces, effect: Effect) -> Diagram:
    curve = []
    for stretch, (start, end) in enumerate(pairwise(stop.si for stop in forces.stops)):
        count = max(8, math.ceil((end - start) / _GRID))
        places = (start + (end - start) * step / count for step in range(count + 1))
        curve += forces.beam.sample(effect, places, stretch)
    return Diagram(curve, [(each.cut.x.si, each.value.si) for each in forces.of(effect)])


def envelope(forces: Forces, effect: Effect, cases: Sequence[Diagram]) -> Drawing:
    """Draw the band between the least and the largest of all cases, with the peaks that lie on its edges."""
    length, places = forces.stops[-1].si, list(zip(*(each.curve for each in cases), strict=True))
    low, high = ([pick(at) for at in places] for pick in (min, max))
    scale = _scale(length, [*low, *high], effect) * 1.5
    marks = _with_axis(forces, tuple((x, scale * y) for x, y in (*high, *reversed(low))))
    peaks = [peak for each in cases for peak in each.peaks]
    floor, unit = 0.02 * max(abs(y) for _, y in peaks), forces.of(effect)[0].value.unit
    for sign, edge in ((1, high), (-1, low)):
        kept: list[float] = []
        for x, y in sorted(peaks, key=lambda peak: -sign * peak[1]):
            is_crowded = any(abs(x - other) < _LABEL * length for other in kept)
            is_outward = sign * y > floor or (effect == "p" and not kept)
            if is_outward and not is_crowded and any(abs(x - u) <= _GRID and sign * (v - y) < floor for u, v in edge):
                kept.append(x)
                clear = sign * max(sign * v for u, v in edge if abs(x - u) < _LABEL * length / 3 or abs(x - u) <= _GRID)
                marks.append(Label((x, scale * clear), (Amount(y, unit),), "n" if sign * scale > 0 else "s"))
    return Drawing(tuple(marks), "wide")


def _scale(length: float, points: Sequence[Point], effect: Effect) -> float:
    ordinates = [0.0, *(y for _, y in points)]
    return _HEIGHT * length / (max(ordinates) - min(ordinates) or 1) * {"Q": 1, "p": -0.5}.get(effect, -1)


def _with_axis(forces: Forces, outline: tuple[Point, ...]) -> list[AnyMark]:
    length = forces.stops[-1].si
    return [
        Shape(outline, "diagram"),
        *(line((x.si, -length / 80), (x.si, length / 80), "outline") for x in forces.stops[1:-1]),
        line((0, 0), (length, 0), "outline"),
    ]


def diagram(forces: Forces, effect: Effect) -> Drawing:
    """Draw the pressure under the axis, the moment on the side in tension, and a positive shear above."""
    length, points = forces.stops[-1].si, [point for curve in forces.curves(effect) for point in curve]
    scale = _scale(length, points, effect)
    marks = _with_axis(forces, ((0, 0), *((x, scale * y) for x, y in points), (length, 0)))
    for each in _labelled(forces.of(effect), length, effect == "p"):
        x, y = each.cut.x.si, scale * each.value.si
        marks += [line((x, 0), (x, y), "thin"), Label((x, y), (each.value.amount,), "n" if y > 0 else "s")]
    return Drawing(tuple(marks), "wide")


def _labelled(found: list[Found], length: float, least_first: bool) -> list[Found]:
    """Return the largest ordinates whose labels do not touch."""
    ranked = sorted(found, key=lambda each: -abs(each.value.si))
    if least_first:
        ranked.insert(1, min(found, key=lambda each: each.value.si))
    kept: list[Found] = []
    for each in ranked:
        near = (other for other in kept if abs(other.cut.x.si - each.cut.x.si) < _LABEL * length)
        is_clear = all(other.value.si * each.value.si < 0 for other in near)
        if is_clear and abs(each.value.si) > 0.01 * abs(ranked[0].value.si):
            kept.append(each)
    return kept
