"""A root, or the least or greatest value of a formula, between two bounds."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import pairwise

from calcdoc import limits
from calcdoc.engine.sheet import Bound, Sheet
from calcdoc.engine.steps import Step
from calcdoc.formula.dimensions import described
from calcdoc.formula.evaluation import CUTS, HALVINGS, PEAKS, SAMPLES, evaluate
from calcdoc.quantities.units import unit
from calcdoc.trace.evaluation import at_its_root
from calcdoc.trace.record import Value
from calcdoc.wording import RefusalError, Symbol, say
from calcdoc.wording.symbols import spelling_of_name, subscripted

from .doubts import review
from .formulas import BLANK, Formula
from .instructions import Search
from .names import Names, terms_of

_SCAN = 32  # parts of the interval, in which a second root is looked for


def bounds_of(names: Names, bounds: Sequence[Formula], variable: Step, view: Sheet) -> list[Value]:
    """Return the ends of a variable's interval. Those that are formulas become values named after it."""
    steps = [
        replace(
            BLANK,
            name=f"{variable.name}.{end}",
            spelling=subscripted(variable.spelling, mark),
            unit=variable.unit,
            title=partial(say, f"custom.end.{end}", symbol=Symbol(variable.spelling)),
        )
        for end, mark in (("from", "inf"), ("to", "sup"))
    ]
    return names.alike(bounds, steps, view)


def numbers_of(operands: Mapping[str, Bound]) -> dict[str, float | list[float]]:
    return {name: each.si if isinstance(each, Value) else [one.si for one in each] for name, each in operands.items()}


def spend(names: Names, step: Step, operands: Mapping[str, Bound], times: int, view: Sheet) -> None:
    names.effort.searched += times * terms_of(step, operands)
    if names.effort.searched > limits.SEARCHED_TERMS:
        raise view.error(say("custom.too_many_terms", name=step.name, limit=limits.SEARCHED_TERMS))


def search(names: Names, asked: Search, view: Sheet) -> None:
    result, unknown, sought = asked.step, asked.unknown, asked.step
    if asked.seeks:
        mark = {"least": "min", "greatest": "max"}[asked.seeks]
        title = partial(say, "custom.place_of", symbol=Symbol(result.spelling))
        spelling = subscripted(spelling_of_name(unknown), f"{result.spelling.partition('_')[0]}{mark}")
        sought = Step(f"{result.name}.{unknown}", "0", title, spelling)
    variable = replace(sought, spelling=spelling_of_name(unknown)) if asked.seeks else sought
    low, high = bounds_of(names, asked.bounds, variable, view)
    step, operands = names.bind(asked.formula, names.in_row(sought, view), view, {unknown: high})
    if step.unit is not None and unit(step.unit).dimension != unit(high.unit).dimension:
        one, other = (described(unit(label).dimension) for label in (step.unit, high.unit))
        raise view.error(say("custom.unlike_bounds", name=step.name, one=one, other=other))
    spend(names, step, operands, SAMPLES + 2 * PEAKS * CUTS if asked.seeks else HALVINGS + _SCAN, view)
    found = view.search(
        replace(step, unit=high.unit if step.unit is None else step.unit), low, high, operands, unknown, asked.seeks
    )
    assert found.working
    if not asked.seeks:
        review(view, at_its_root(found.working))
        if _has_other_roots(step, operands, unknown, low.si, high.si):
            view.warn(say("custom.other_roots", found=found.equation, low=low, high=high), asked.place)
        return
    value = view.run_bound(
        replace(names.in_row(result, view), body=step.body, typed=step.typed), operands | {unknown: found}
    )
    assert value.working
    review(view, value.working, value, has_unit=result.unit is not None)


def _has_other_roots(step: Step, operands: Mapping[str, Bound], unknown: str, low: float, high: float) -> bool:
    numbers, signs = numbers_of(operands), []
    for index in range(_SCAN + 1):
        with suppress(RefusalError):
            left, right = evaluate(step.formula, numbers | {unknown: low + (high - low) * index / _SCAN})
            signs.append((left > right) - (left < right))
    return signs.count(0) + sum(one * other < 0 for one, other in pairwise(signs)) > 1
