"""A chart of formulas over an interval, or over the rows of a table. No result rests on its points."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import Literal

from calcdoc import limits
from calcdoc.engine.sheet import Sheet
from calcdoc.engine.steps import Step
from calcdoc.formula.dimensions import described
from calcdoc.formula.evaluation import evaluate
from calcdoc.quantities.units import unit
from calcdoc.reading.values import as_scalar, as_text
from calcdoc.reading.yaml_tree import fault
from calcdoc.trace.figures import Axis, Chart, Curve
from calcdoc.trace.record import Figure, Table, Value
from calcdoc.wording import Amount, Place, RefusalError, Symbol, Text, marked_up, plain, say
from calcdoc.wording.symbols import spelling_of_name

from .formulas import Formula
from .inputs import is_yes, listed
from .instructions import Action
from .names import Names, members
from .searches import bounds_of, numbers_of, read_bounds, spend
from .vocabulary import Entries, Vocabulary, named_step

_PARTS, _LONGEST_LABEL = 120, 30
_STYLES: tuple[Literal["solid", "dashed", "dotted"], ...] = ("solid", "dashed", "dotted")


@dataclass(frozen=True)
class Plot:
    """Curves over a variable between `bounds`, or with none over a column."""

    curves: Sequence[Formula]
    over: str
    bounds: Sequence[Formula]
    axis: Step
    caption: str
    is_down: bool


def read_plot(known: Vocabulary, entries: Entries, place: Place) -> Action:
    over, typed = as_scalar(entries["over"]).text, listed(entries["plot"])
    bounds = read_bounds(known, entries, place) if entries.keys() & {"between", "from", "to"} else []
    if len(typed) > limits.CURVES:
        raise fault(place, "custom.too_many_curves", limit=limits.CURVES)
    if not bounds:
        known.require([over], entries["over"].place)
    curves = [known.formula(each, [over]) for each in typed]
    caption = as_text(entries.get("caption"))
    return partial(_plot, Plot(curves, over, bounds, named_step(entries), caption, is_yes(entries.get("down"))))


def _plot(asked: Plot, names: Names, view: Sheet) -> None:
    # Its bounds are results, named by its place among all the calculation's tables and figures.
    number = 1 + sum(isinstance(entry, Table | Figure) for entry in view.entries)
    variable = replace(asked.axis, name=f"figure{number}", spelling=spelling_of_name(asked.over), unit=None)
    if asked.bounds:
        ends = bounds_of(names, variable.name, asked.bounds, variable, view.hidden())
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
    """Return a curve's formula, or its number if that would be wider than the chart."""
    return words if len(plain(words)) <= _LONGEST_LABEL else (f"({number})",)


def _points(
    names: Names, asked: Plot, formula: Formula, ends: list[Value], taken: dict[str, Value], view: Sheet
) -> tuple[list[tuple[float, float]], str]:
    """Return a curve's points and their unit, and add the values that it rests on to `taken`."""
    named = replace(asked.axis, name=asked.caption or formula.text)
    if asked.bounds:
        step, operands = names.bind(formula, named, view, {asked.over: ends[-1]})
        spend(names, step, operands, _PARTS, view)
        low, high, numbers = ends[0].si, ends[1].si, numbers_of(operands)
        xs = [low + (high - low) * index / _PARTS for index in range(_PARTS + 1)]
        rows, worked = [(step, operands)], [(step, numbers | {asked.over: x}) for x in xs]
    else:
        rows = [names.bind(formula, named, view.row(key)) for key in names.keys(names.table)]
        xs, worked = [each.si for each in ends], [(step, numbers_of(operands)) for step, operands in rows]
    for _, operands in rows:
        taken |= {value.ref: value for each in operands.values() for value in members(each)}
    points, x, (first, operands) = [], xs[0], rows[0]
    try:
        label = first.result_unit(tuple(members(each)[0].unit for each in operands.values()))
        for x, (step, numbers) in zip(xs, worked, strict=True):
            points.append((x, evaluate(step.formula, numbers)[0]))
    except RefusalError as error:
        at = Amount(x, ends[-1].unit)
        raise view.error(say("custom.cannot_plot", name=named.name, over=asked.over, at=at, fault=error.text)) from None
    return points, label
