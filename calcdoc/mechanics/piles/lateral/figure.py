"""The diagrams of y, M, Q and σ against depth."""

from collections.abc import Sequence
from functools import lru_cache

from calcdoc.engine import Sheet, Step
from calcdoc.formula.evaluation import evaluate
from calcdoc.trace.figures import AnyMark, Dimension, Disc, Drawing, Label, Point, Shape, line
from calcdoc.trace.record import Value
from calcdoc.wording import Amount, Symbol, Text

from .influence import LETTERS, M_z, Q_z, series, y_z

_POINTS, _WIDTH, _HEIGHT = 32, 0.52, 1.8
_LEFTS = (0, 1, 2.25, 3.35)
Marked = Sequence[tuple[Point, Text]]


@lru_cache(maxsize=1024)
def _functions(order: int, place: float) -> dict[str, float]:
    names = (f"{letter}_{order}" for letter in LETTERS)
    return {name: evaluate(series(name), {"z_e": place})[0] for name in names}


def _curve(sheet: Sheet, effect: Step, order: int) -> list[Point]:
    """Return (value, depth) down the part in the ground."""
    known = {name: sheet[name].si for name in effect.variables if name not in _functions(order, 0)}
    places = [sheet.row("end")["z_e"].si * index / _POINTS for index in range(_POINTS + 1)]
    return [(evaluate(effect.formula, known | _functions(order, x))[0], x / known["alpha_e"]) for x in places]


def _in_the_air(sheet: Sheet) -> tuple[list[Point], list[Point], list[Point]]:
    """Return y, M and Q from the head down to the ground."""
    H, M_0, y_0, psi_0, EI, l_0 = (sheet[name].si for name in ("H", "M_0", "y_0", "psi_0", "EI", "l_0"))
    heights = [l_0 * (1 - index / 8) for index in range(8)] if l_0 > 0 else []
    return (
        [(y_0 + psi_0 * s + (M_0 * s**2 / 2 - H * s**3 / 6) / EI, -s) for s in heights],
        [(M_0 - H * s, -s) for s in heights],
        [(H, -s) for s in heights],
    )


def diagrams(sheet: Sheet) -> Drawing:
    top, in_ground = -sheet["l_0"].si, _curve(sheet, y_z, 1)
    y, M, Q = _in_the_air(sheet)
    sigma = [(sheet["K_d"].si * depth * value, depth) for value, depth in in_ground]

    def marked(value: Value, depth: float) -> tuple[Point, Text]:
        return (value.si, depth), (value.amount,)

    def peak(key: str, name: str) -> Marked:
        row = sheet.row(key)
        return [marked(row[name], row["z"].si)] if name in row else []

    pressures, limits = [], []
    for number, depth in enumerate(sheet.series("z_s"), 1):
        row, side = sheet.row(number), -1 if sheet.row(f"s{number}")["y_z"].si < 0 else 1
        pressures.append(((side * row["sigma_s"].si, depth.si), (row["sigma_s"].amount,)))
        limits.append(((side * row["sigma_u"].si, depth.si), (Symbol("sigma_u"), " = ", row["sigma_u"].amount)))
    panels: list[tuple[str, list[Point], Marked, Marked]] = [
        ("y", y + in_ground, [marked(sheet["y_0"], 0)], []),
        ("M", M + _curve(sheet, M_z, 3), [marked(sheet["M_head"], top), *peak("M", "M_z")], []),
        ("Q", Q + _curve(sheet, Q_z, 4), [marked(sheet["H"], top), *peak("Q", "Q_z")], []),
        ("sigma", sigma, pressures, limits),
    ]
    bottom = in_ground[-1][1]
    down = _HEIGHT / (bottom - top)
    marks: list[AnyMark] = [
        line((-0.1, 0), (_LEFTS[-1] + _WIDTH + 0.1, 0), "thin"),
        Dimension((-0.1, -bottom * down), (-0.1, 0), (Amount(round(bottom, 2), "m"),)),
    ]
    if top:
        marks.append(Dimension((-0.1, 0), (-0.1, -top * down), sheet["l_0"].equation))
    for left, (symbol, curve, values, allowed) in zip(_LEFTS, panels, strict=True):
        marks += _panel(left, down, top, symbol, curve, values, allowed)
    return Drawing(tuple(marks), "wide")


def _panel(
    left: float, down: float, top: float, symbol: str, curve: list[Point], values: Marked, limits: Marked
) -> list[AnyMark]:
    numbers = [0, *(value for value, _ in curve), *(point[0] for point, _ in limits)]
    across = _WIDTH / (max(numbers) - min(numbers) or 1)
    axis, bottom = left - min(numbers) * across, curve[-1][1]

    def at(value: float, depth: float) -> Point:
        return axis + value * across, -depth * down

    marks: list[AnyMark] = [
        Shape((at(0, curve[0][1]), *(at(*point) for point in curve), at(0, bottom)), "diagram"),
        line(at(0, top), at(0, bottom), "outline"),
        Label((axis, at(0, bottom)[1] - 0.14), (Symbol(symbol),), "s"),
    ]
    for (value, depth), text in values:
        if value:
            marks.append(Disc(at(value, depth), 0.012, "bar"))
            beside = Label(at(max(value, 0), depth), text, "se" if limits else "e")
            marks.append(Label(at(value, depth), text, "n" if value > 0 else "ne") if depth == top else beside)
    for (value, depth), text in limits:
        x, y = at(value, depth)
        marks += [line(at(0, depth), (x, y), "hidden"), line((x, y - 0.05), (x, y + 0.05), "bar")]
        marks.append(Label((max(x, axis), y), text, "ne"))
    return marks
