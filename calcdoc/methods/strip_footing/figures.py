"""The strip in elevation and in section, and its diagrams."""

from itertools import pairwise

from calcdoc.engine import Sheet
from calcdoc.trace.figures import AnyMark, Dimension, Drawing, Force, Label, Shape, line, rectangle

from .columns import Column
from .forces import Forces, Found
from .model import Effect

_HEIGHT, _LABEL = 0.2, 0.17  # a diagram's height and a label's width, as shares of the length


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


def diagram(forces: Forces, effect: Effect) -> Drawing:
    """Draw the pressure under the axis, the moment on the side in tension, and a positive shear above."""
    length, points = forces.stops[-1].si, [point for curve in forces.curves[effect] for point in curve]
    ordinates = [0.0, *(y for _, y in points)]
    scale = _HEIGHT * length / (max(ordinates) - min(ordinates) or 1) * (1 if effect == "Q" else -1)
    scale /= 2 if effect == "p" else 1
    marks: list[AnyMark] = [
        Shape(((0, 0), *((x, scale * y) for x, y in points), (length, 0)), "diagram"),
        *(line((x.si, -length / 80), (x.si, length / 80), "outline") for x in forces.stops[1:-1]),
        line((0, 0), (length, 0), "outline"),
    ]
    for each in _labelled(forces.of(effect), length, effect == "p"):
        x, y = each.cut.x.si, scale * each.value.si
        marks += [line((x, 0), (x, y), "thin"), Label((x, y), (each.value.amount,), "n" if y > 0 else "s")]
    return Drawing(tuple(marks), "wide")


def _labelled(found: list[Found], length: float, least_first: bool) -> list[Found]:
    """The largest ordinates whose labels do not touch."""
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
