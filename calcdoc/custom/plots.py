"""A chart of formulas over an interval, or over the rows of a table. No result rests on its points."""

from dataclasses import replace
from itertools import pairwise
from typing import Literal

from calcdoc.engine.sheet import Sheet
from calcdoc.engine.steps import Step
from calcdoc.formula.dimensions import described
from calcdoc.formula.evaluation import evaluate
from calcdoc.quantities.units import unit
from calcdoc.trace.figures import Axis, Chart, Curve
from calcdoc.trace.record import Value
from calcdoc.wording import Amount, RefusalError, Symbol, Text, marked_up, plain, say
from calcdoc.wording.symbols import spelling_of_name

from .formulas import Formula
from .instructions import Plot
from .names import Names
from .searches import bounds_of, numbers_of, spend

_PARTS, _LONGEST_LABEL = 120, 30
_STYLES: tuple[Literal["solid", "dashed", "dotted"], ...] = ("solid", "dashed", "dotted")


def plot(names: Names, asked: Plot, view: Sheet) -> None:
    number = sum(hasattr(entry, "caption") for entry in view.entries) + 1
    variable = replace(asked.axis, name=f"figure{number}", spelling=spelling_of_name(asked.over), unit=None)
    if asked.bounds:
        ends = bounds_of(names, asked.bounds, variable, view.hidden())
    elif column := names.column(asked.over, view):
        ends, names.table = names.series(*column, view), column[1]
    else:
        raise view.error(say("custom.plot_over", name=asked.over))
    curves, labels, taken = list[Curve](), list[str](), {each.ref: each for each in ends}
    for formula, style in zip(asked.curves, _STYLES, strict=False):
        points, label = _points(names, asked, formula, ends, taken, view)
        labels.append(label)
        curves.append(Curve(_label(names.as_words(formula), len(curves) + 1), tuple(points), style))
    names.table = ""
    for one, other in pairwise(unit(label).dimension for label in labels):
        if one != other:
            raise view.error(say("custom.unlike_curves", one=described(one), other=described(other)))
    title = asked.axis.title() or ((Symbol(asked.axis.spelling),) if asked.axis.spelling else ())
    if len(curves) == 1:
        title, curves = title or curves[0].title, [Curve((), curves[0].points)]
    across = Axis((Symbol(variable.spelling if asked.bounds else names.spelling(asked.over)),), ends[-1].unit, False)
    operands = tuple(each.amount for each in taken.values())
    chart = Chart(across, Axis(title, labels[0]), tuple(curves), y_down=asked.is_down, operands=operands)
    view.figure(marked_up(asked.caption) or say("custom.plot"), chart)


def _label(words: Text, number: int) -> Text:
    """A long formula would be wider than its chart."""
    return words if len(plain(words)) <= _LONGEST_LABEL else (f"({number})",)


def _points(
    names: Names, asked: Plot, formula: Formula, ends: list[Value], taken: dict[str, Value], view: Sheet
) -> tuple[list[tuple[float, float]], str]:
    named = replace(asked.axis, name=asked.caption or formula.text)
    if asked.bounds:
        step, operands = names.bind(formula, named, view, {asked.over: ends[-1]})
        spend(names, step, operands, _PARTS, view)
        low, high, numbers = ends[0].si, ends[1].si, numbers_of(operands)
        xs = [low + (high - low) * index / _PARTS for index in range(_PARTS + 1)]
        worked, bound = [(step, numbers | {asked.over: x}) for x in xs], [operands]
    else:
        rows = [names.bind(formula, named, view.row(key)) for key in names.keys(names.table)]
        xs, worked, bound = (
            [each.si for each in ends],
            [(own, numbers_of(each)) for own, each in rows],
            [each for _, each in rows],
        )
    values = [
        value
        for operands in bound
        for each in operands.values()
        for value in ([each] if isinstance(each, Value) else each)
    ]
    taken |= {value.ref: value for value in values}
    points, x = [], xs[0]
    try:
        first: Step = worked[0][0]
        label = first.result_unit(
            tuple((each if isinstance(each, Value) else each[0]).unit for each in bound[0].values())
        )
        for x, (own, numbers) in zip(xs, worked, strict=True):
            points.append((x, evaluate(own.formula, numbers)[0]))
    except RefusalError as fault:
        raise view.error(
            say("custom.cannot_plot", name=named.name, over=asked.over, at=Amount(x, ends[-1].unit), fault=fault.text)
        ) from None
    return points, label
