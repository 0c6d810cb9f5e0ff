"""Evaluate a formula on floats, by compiling its tree to closures.

Floats carry noise that engineers' arithmetic does not: 2.1/0.3 is a hair over 7 and 9 mm a hair over 0.009 m.
Comparisons, floor, ceil and sums that cancel all ignore that much.
"""

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from types import ModuleType
from typing import Any

from msgspec import Struct

from calcdoc import limits
from calcdoc.quantities.units import unit
from calcdoc.wording import RefusalError, refusal, say

from . import tree
from .text import parse
from .tree import Call, Comparison, Negation, Node, Number, Pi, Power, Product, Quotient, Sum, Variable

NOISE = 1e-9
CANCELLATION = 1e-13
TRIG_NOISE = 1e-15
HALVINGS, RESIDUAL = 64, 1e-7
SAMPLES, PEAKS, CUTS, GOLDEN = 256, 4, 50, (math.sqrt(5) - 1) / 2
BESIDE, STEEPEST = 1e-9, 1e-2  # so near to an extreme, a function may differ by that share of its size

Numbers = Mapping[str, float | Sequence[float]]
Compiled = Callable[[Mapping[str, Any]], float]
Operation = Callable[..., Any]  # on floats, or on arrays


def same(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=NOISE)


def relation_holds(left: float, relation: str, right: float) -> bool:
    if relation in tree.EQUALITIES:
        return same(left, right) == (relation == "==")
    if same(left, right):
        return relation in ("<=", ">=")
    return left < right if relation[0] == "<" else left > right


def all_hold(sides: Sequence[float], relations: Sequence[str]) -> bool:
    return all(map(relation_holds, sides, relations, sides[1:]))


def add(terms: Sequence[float]) -> float:
    result = math.fsum(terms)
    return 0.0 if not result or abs(result) <= CANCELLATION * max(map(abs, terms)) else result


def _whole(number: float) -> float:
    return round(number) if same(number, round(number)) else number


def _without_noise(function: Callable[[float], float]) -> Callable[[float], float]:
    return lambda angle: 0.0 if abs(ratio := function(angle)) < TRIG_NOISE * abs(angle) else ratio


def _unit_range(number: float) -> float:
    return math.copysign(1, number) if same(abs(number), 1) else number


def _power(base: float, exponent: float) -> float:
    if abs(exponent) > limits.EXPONENT:
        raise refusal("formula.power_too_large", limit=limits.EXPONENT)
    return math.pow(base, _whole(exponent))


def _finite(number: float) -> float:
    # Caught where it arises: later, 1/inf or min(inf, x) would hide it.
    if not math.isfinite(number):
        raise OverflowError
    return number


def common_functions(library: ModuleType, whole: Operation, sin: Operation, cos: Operation) -> dict[str, Operation]:
    """Return the functions of formulas that are written alike for `math` and for `numpy`."""
    return {name: getattr(library, name) for name in ("sqrt", "exp", "log10", "sinh", "cosh", "tanh")} | {
        "abs": abs,
        "ln": library.log,
        "floor": lambda number: library.floor(whole(number)),
        "ceil": lambda number: library.ceil(whole(number)),
        "round": lambda number: library.copysign(library.floor(whole(abs(number) + 0.5)), number),
        "roundup": lambda number: library.copysign(library.ceil(whole(abs(number))), number),
        "rounddown": lambda number: library.copysign(library.floor(whole(abs(number))), number),
        "sin": sin,
        "cos": cos,
        "tan": lambda angle: sin(angle) / cos(angle),
        "cot": lambda angle: cos(angle) / sin(angle),
    }


class Arithmetic(Struct, frozen=True):
    """The operations that differ between floats and arrays. `folds` take a list, and `functions` one number."""

    constant: Operation
    finite: Operation
    power: Operation
    compare: Operation
    folds: Mapping[str, Operation]
    functions: Mapping[str, Operation]


_FUNCTIONS = common_functions(math, _whole, _without_noise(math.sin), _without_noise(math.cos)) | {
    "asin": lambda number: math.asin(_unit_range(number)),
    "acos": lambda number: math.acos(_unit_range(number)),
    "atan": math.atan,
    "acot": lambda number: math.pi / 2 - math.atan(number),
}
_FLOATS = Arithmetic(float, _finite, _power, all_hold, {"sum": add, "count": len, "min": min, "max": max}, _FUNCTIONS)


def compiled(node: Node, arithmetic: Arithmetic = _FLOATS) -> Operation:
    """Return the function that works a formula from the numbers of its names."""
    if isinstance(node, Variable):
        return operator.itemgetter(node.name)
    parts = [compiled(child, arithmetic) for child in tree.children(node)]
    finite, folds = arithmetic.finite, arithmetic.folds
    match node:
        case Number() | Pi():
            si = float(node.text) * unit(node.unit).factor if isinstance(node, Number) else math.pi
            constant = arithmetic.constant(si)
            return lambda _: constant
        case Negation():
            return lambda numbers: 0 - parts[0](numbers)  # never −0
        case Sum():
            return _sum(parts, folds["sum"])
        case Product():
            return _product(parts, finite)
        case Quotient():
            return lambda numbers: finite(parts[0](numbers) / parts[1](numbers))
        case Power():
            return lambda numbers: arithmetic.power(parts[0](numbers), parts[1](numbers))
        case Call(function) if node.is_aggregate:
            names = tree.variables(node)
            return lambda numbers: folds[function]([parts[0](row) for row in rows(names, numbers)])
        case Call(function) if function in folds:
            return lambda numbers: folds[function]([argument(numbers) for argument in parts])
        case Call(function):
            apply = arithmetic.functions[function]
            return lambda numbers: finite(apply(parts[0](numbers)))
        case Comparison(_, relations):
            return lambda numbers: arithmetic.compare([side(numbers) for side in parts], relations)
    raise AssertionError(node)


def _sum(terms: Sequence[Operation], fold: Operation) -> Operation:
    if len(terms) == 2:
        first, second = terms
        return lambda numbers: fold((first(numbers), second(numbers)))
    return lambda numbers: fold([term(numbers) for term in terms])


def _product(factors: Sequence[Operation], finite: Operation) -> Operation:
    first, *others = factors

    def product(numbers: Numbers) -> Any:
        result = first(numbers)
        for factor in others:
            result = result * factor(numbers)
        return finite(result)

    return product


def rows(names: Sequence[str], bound: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Return what the names stand for in each row of a sum: a series by its member, anything else as it is."""
    series = [name for name in names if isinstance(bound[name], tuple | list)]
    if not series:
        raise refusal("formula.no_series")
    if len({len(bound[name]) for name in series}) > 1:
        raise refusal("formula.uneven_series", names=", ".join(series))
    single = {name: bound[name] for name in names}
    members = zip(*(bound[name] for name in series), strict=True)
    return [single | dict(zip(series, row, strict=True)) for row in members]


@lru_cache(maxsize=4096)
def _compiled_sides(formula: str) -> tuple[Compiled, ...]:
    node = parse(formula)
    return tuple(map(compiled, node.sides if isinstance(node, Comparison) else (node,)))


class PoleError(RefusalError):
    """A formula divided by zero."""


def run(function: Compiled, numbers: Numbers) -> float:
    try:
        return _finite(float(function(numbers))) + 0.0
    except ZeroDivisionError:
        raise PoleError(say("formula.division_by_zero")) from None
    except OverflowError:
        raise refusal("formula.overflow") from None
    except ValueError:
        raise refusal("formula.out_of_domain") from None


def evaluate(formula: str, numbers: Numbers) -> tuple[float, ...]:
    """Return the value of a formula, or of each side of a comparison."""
    return tuple([run(side, numbers) for side in _compiled_sides(formula)])


def root(gap: Callable[[float], float], low: float, high: float) -> float:
    """Return where `gap` changes sign between two bounds, by halving."""
    at_low, at_high = gap(low), gap(high)
    if not at_low or not at_high:
        return high if at_low else low
    if (at_low < 0) == (at_high < 0):
        raise refusal("formula.no_root")
    for _ in range(HALVINGS):
        if (middle := (low + high) / 2) in (low, high):
            break
        low, high = (middle, high) if (gap(middle) < 0) == (at_low < 0) else (low, middle)
    if abs(gap(high)) > RESIDUAL * max(abs(at_low), abs(at_high)):
        raise refusal("formula.pole")
    return high


def summit(height: Callable[[float], float], low: float, high: float) -> float:
    """Return where `height` is greatest between two bounds: by a scan, and golden sections of its highest peaks."""
    places = [low + (high - low) * index / SAMPLES for index in range(SAMPLES + 1)]
    heights = list(map(height, places))
    peaks = [index for index, own in enumerate(heights) if own >= max(heights[max(index - 1, 0) : index + 2])]
    peaks.sort(key=lambda index: -heights[index])
    best, top, size = places[peaks[0]], heights[peaks[0]], max(map(abs, heights))
    for peak in peaks[:PEAKS]:
        left, right = places[max(peak - 1, 0)], places[min(peak + 1, SAMPLES)]
        for _ in range(CUTS):
            near, far = right - GOLDEN * (right - left), left + GOLDEN * (right - left)
            left, right = (left, far) if height(near) >= height(far) else (near, right)
        for place in (left, right):  # they may lie on either side of a pole or a jump
            if (found := height(place)) > top + CANCELLATION * size:
                best, top = place, found
    if any(top - height(best + BESIDE * (end - best)) > STEEPEST * size for end in (low, high)):
        raise refusal("formula.no_summit")
    return best
