"""A tie beam on its foundations, and the diagrams that it is designed for."""

from itertools import pairwise

from calcdoc.engine import Sheet
from calcdoc.engine.setting import Beam
from calcdoc.trace.figures import AnyMark, Dimension, Drawing, Force, Label, Shape, line, rectangle
from calcdoc.wording import Amount


def elevation(sheet: Sheet, beam: Beam) -> Drawing:
    L, h = beam.span, min(sheet["h"].si, beam.span / 10)
    marks: list[AnyMark] = [rectangle(0, 0, L, h, "outline"), Label((L / 2, h / 2), sheet["g"].equation)]
    for row, end, x, inward in zip((sheet.row(1), sheet.row(2)), beam.ends, (0, L), (1, -1), strict=True):
        half, centre, edge = (end.column or L / 20) / 2, x + inward * end.e, x + inward * end.reach
        marks += [
            rectangle(2 * centre - edge, -h / 2, edge, 0, "concrete"),
            rectangle(x - half, 0, x + half, 1.4 * h, "concrete"),
            Force((x, 1.4 * h), (0, -1), row["N_column"].equation),
            Force((centre, -h / 2), (0, 1), row["N_high"].equation),
        ]
    return Drawing(tuple(marks), "wide")


def diagrams(sheet: Sheet, beam: Beam) -> Drawing:
    L, band = beam.span, beam.span / 8
    stations = sorted({0, beam.ends[0].e, L - beam.ends[1].e, L})
    lengths = [Dimension((b, -2.6 * band), (a, -2.6 * band), (Amount(b - a, "m"),)) for a, b in pairwise(stations)]
    return Drawing((*_moments(sheet, beam, 0, band), *_shear(sheet, L, -2 * band, band), *lengths), "wide")


def _moments(sheet: Sheet, beam: Beam, level: float, band: float) -> list[AnyMark]:
    """Draw the bounds on the side in tension. Between the reactions, the upper one runs straight from m₁ to m₂."""
    L, (first, second) = beam.span, (sheet.row(number)["m"].si for number in (1, 2))
    least, scale = sheet["M_bottom"].si, band / max(sheet["M_top"].si, 1.0)
    stations = (beam.ends[0].e, L - beam.ends[1].e)
    peaks = [(x, level + scale * max(least, first + (second - first) * x / L)) for x in stations]
    top, bottom = level + scale * least, level - scale * least
    return [
        Shape(((0, bottom), (0, top), *peaks, (L, top), (L, bottom)), "diagram"),
        line((0, level), (L, level), "thin"),
        Label(max(peaks, key=lambda each: each[1]), sheet["M_top"].equation, "n"),
        Label((L / 2, bottom), sheet["M_bottom"].equation, "s"),
    ]


def _shear(sheet: Sheet, L: float, level: float, band: float) -> list[AnyMark]:
    return [
        rectangle(0, level - band / 3, L, level + band / 3, "diagram"),
        line((0, level), (L, level), "thin"),
        Label((L, level), sheet["Q_max"].equation, "e"),
    ]
