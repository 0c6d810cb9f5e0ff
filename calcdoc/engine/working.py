"""Work a step on the values that it is bound to."""

from collections.abc import Mapping, Sequence

from msgspec import Struct

from calcdoc.formula.evaluation import all_hold, evaluate
from calcdoc.quantities.units import unit
from calcdoc.trace.evaluation import sides
from calcdoc.trace.record import Operand, Value, Working
from calcdoc.wording import refusal

from .steps import Form, Step

Bound = Value | Sequence[Value]


class Outcome(Struct, frozen=True, gc=False):
    """A worked step: its value or a rule's `sides`, in SI units, the `unit` to show them in, and if a rule `holds`."""

    working: Working
    unit: str
    sides: tuple[float, ...]
    holds: bool


_MOST_REMEMBERED = 25_000
_remembered: dict[object, Outcome] = {}


def worked(step: Step, form: Form, bound: Mapping[str, Bound]) -> Outcome:
    """Work a step. Most steps of a foundation take the same numbers under every row, so the outcome is remembered."""
    if step.empirical:
        return _worked(step, form, bound)
    taken: list[object] = [step.body, step.unit, step.id, step.typed]
    for each in bound.values():
        if isinstance(each, Value):
            taken += each.ref, each.si, each.unit
        else:
            taken.append(tuple([(member.ref, member.si, member.unit) for member in each]))
    if (outcome := _remembered.get(key := tuple(taken))) is None:
        if len(_remembered) >= _MOST_REMEMBERED:
            forget()
        outcome = _remembered[key] = _worked(step, form, bound)
    return outcome


def forget() -> None:
    _remembered.clear()


def _worked(step: Step, form: Form, bound: Mapping[str, Bound]) -> Outcome:
    units: list[str] = []
    operands: dict[str, Operand | tuple[Operand, ...]] = {}
    numbers: dict[str, float] = {}
    for name, each in bound.items():
        operands[name] = operand = as_operand(each)
        units.append(each.unit if isinstance(each, Value) else _unit_of_series(name, each))
        if isinstance(operand, Operand):
            numbers[name] = operand.si
    label = step.result_unit(tuple(units))
    working = Working(form.formula, operands, step.id, step.empirical, typed=step.typed)
    is_plain = len(numbers) == len(operands) and not step.empirical
    results = evaluate(form.formula, numbers) if is_plain else sides(working)
    return Outcome(working, label, results, bool(form.relations) and all_hold(results, form.relations))


def as_operand(bound: Bound) -> Operand | tuple[Operand, ...]:
    """Adding zero makes one number of 1 and 1.0, and of 0 and −0, which are remembered as the same."""
    if isinstance(bound, Value):
        return Operand(bound.ref, bound.si + 0.0)
    return tuple([Operand(each.ref, each.si + 0.0) for each in bound])


def _unit_of_series(name: str, series: Sequence[Value]) -> str:
    if len({unit(label).dimension for label in {member.unit for member in series}}) > 1:
        raise refusal("engine.mixed_series", name=name)
    return series[0].unit
