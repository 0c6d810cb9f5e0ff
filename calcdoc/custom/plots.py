"""A chart of formulas over an interval, or over the rows of a table. No result rests on its points."""

from dataclasses import replace
from itertools import pairwise
from typing import Literal

from calcdoc import limits
from calcdoc.engine.sheet import Sheet
from calcdoc.formula.dimensions import described
from calcdoc.formula.evaluation import evaluate
from calcdoc.quantities.units import unit
from calcdoc.reading.values import as_scalar, as_text, listed
from calcdoc.reading.yaml_tree import fault
from calcdoc.trace.figures import Axis, Chart, Curve
from calcdoc.trace.record import Figure, Table, Value
from calcdoc.wording import Amount, Place, RefusalError, Symbol, Text, marked_up, plain, say
from calcdoc.wording.symbols import spelling_of_name

from .formulas import Formula
from .inputs import is_yes
from .names import Names, members
from .searches import bounds_of, numbers_of, read_bounds, spend
from .vocabulary import Entries, Vocabulary, named_step

_PARTS, _LONGEST_LABEL = 120, 30
_STYLES: tuple[Literal["solid", "dashed", "dotted"], ...] = ("solid", "dashed", "dotted")


class Plot:
    """Curves over a variable between `bounds`, or with none over a column."""

    def __init__(self, known: Vocabulary, entries: Entries, place: Place) -> None:
        self.over, typed = as_scalar(entries["over"]).text, listed(entries["plot"])
        self.bounds = read_bounds(known, entries, place) if entries.keys() & {"between", "from", "to"} else []
        if len(typed) > limits.CURVES:
            raise fault(place, "custom.too_many_curves", limit=limits.CURVES)
        if not self.bounds:
            known.require([self.over], entries["over"].place)
        self.curves = [known.formula(each, [self.over]) for each in typed]
        self.caption = as_text(entries.get("caption"))
        self.axis, self.is_down = named_step(entries), is_yes(entries.get("down"))

    def __call__(self, names: Names, view: Sheet) -> None:
        # Its bounds are results, named by its place among all the calculation's tables and figures.
        number = 1 + sum(isinstance(entry, Table | Figure) for entry in view.entries)
        variable = replace(self.axis, name=f"figure{number}", spelling=spelling_of_name(self.over), unit=None)
        if self.bounds:
            ends = bounds_of(names, variable.name, self.bounds, variable, view.hidden())
        elif column := names.column(self.over, view):
            ends, names.table = names.series(*column, view), column[1]
        else:
            raise view.error(say("custom.plot_over", name=self.over))
        curves, labels, taken = list[Curve](), list[str](), {each.ref: each for each in ends}
        for formula, style in zip(self.curves, _STYLES, strict=False):
            points, label = self._points(names, formula, ends, taken, view)
            labels.append(label)
            curves.append(Curve(_label(names.as_words(formula), len(curves) + 1), tuple(points), style))
        names.table = ""
        for one, other in pairwise(unit(label).dimension for label in labels):
            if one != other:
                raise view.error(say("custom.unlike_curves", one=described(one), other=described(other)))
        title = self.axis.title() or ((Symbol(self.axis.spelling),) if self.axis.spelling else ())
        if len(curves) == 1:
            title, curves = title or curves[0].title, [Curve((), curves[0].points)]
        across = Axis((Symbol(variable.spelling if self.bounds else names.spelling(self.over)),), ends[-1].unit, False)
        operands = tuple(each.amount for each in taken.values())
        chart = Chart(across, Axis(title, labels[0]), tuple(curves), y_down=self.is_down, operands=operands)
        view.figure(marked_up(self.caption) or say("custom.plot"), chart)

    def _points(
        self, names: Names, formula: Formula, ends: list[Value], taken: dict[str, Value], view: Sheet
    ) -> tuple[list[tuple[float, float]], str]:
        """Return a curve's points and their unit, and add the values that it rests on to `taken`."""
        named = replace(self.axis, name=self.caption or formula.text)
        if self.bounds:
            step, operands = names.bind(formula, named, view, {self.over: ends[-1]})
            spend(names, step, operands, _PARTS, view)
            low, high, numbers = ends[0].si, ends[1].si, numbers_of(operands)
            xs = [low + (high - low) * index / _PARTS for index in range(_PARTS + 1)]
            rows, worked = [(step, operands)], [(step, numbers | {self.over: x}) for x in xs]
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
            raise view.error(
                say("custom.cannot_plot", name=named.name, over=self.over, at=at, fault=error.text)
            ) from None
        return points, label


def _label(words: Text, number: int) -> Text:
    """Return a curve's formula, or its number if that would be wider than the chart."""
    return words if len(plain(words)) <= _LONGEST_LABEL else (f"({number})",)
