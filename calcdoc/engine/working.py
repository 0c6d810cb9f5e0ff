"""Working a recorded formula, with the values that it recorded or with others."""

from collections.abc import Callable, Sequence

from calcdoc.formula.evaluation import all_hold, evaluate, relation_holds
from calcdoc.formula.text import parse
from calcdoc.formula.tree import Comparison
from calcdoc.quantities.units import unit

from .trace import Operand, Working

Reader = Callable[[Operand], float]


def _recorded(operand: Operand) -> float:
    return operand.si


def sides(working: Working, read: Reader = _recorded) -> tuple[float, ...]:
    """In SI units: the formula's one value, or one for each side of a comparison."""
    empirical = working.empirical
    numbers: dict[str, float | list[float]] = {}
    for name, bound in working.operands.items():
        size = unit(empirical.units[name]).factor if empirical and name in empirical.units else 1.0
        numbers[name] = [read(member) / size for member in bound] if isinstance(bound, tuple) else read(bound) / size
    results = evaluate(working.formula, numbers)
    return tuple(result * unit(empirical.result).factor for result in results) if empirical else results


def relations(working: Working) -> tuple[str, ...]:
    node = parse(working.formula)
    return node.relations if isinstance(node, Comparison) else ()


def holds(working: Working, read: Reader = _recorded) -> bool:
    return all_hold(sides(working, read), relations(working))


def utilisation(values: Sequence[float], signs: Sequence[str], scale: float | None = None) -> float | None:
    """Demand over capacity, the worst of a chain. Against a limit of zero it is the share of `scale` used up."""
    ratios = []
    for left, sign, right in zip(values, signs, values[1:], strict=False):
        demand, capacity = (left, right) if sign[0] == "<" else (right, left)
        if scale is not None and scale > 0 and 0 in (demand, capacity):
            ratios.append(max(0.0, 1 - (capacity - demand) / scale))
        elif demand >= 0 and capacity > 0:
            ratios.append(demand / capacity)
        elif demand < 0 and capacity < 0:
            ratios.append(capacity / demand)
        elif not relation_holds(left, sign, right):
            return None
    return max(ratios, default=None)
