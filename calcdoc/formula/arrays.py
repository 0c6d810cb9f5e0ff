"""Evaluate a formula on arrays, as `evaluation.py` does on floats. Where that would refuse, the result is NaN."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial, reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calcdoc import limits

from . import tree
from .evaluation import (
    BESIDE,
    CANCELLATION,
    CUTS,
    GOLDEN,
    HALVINGS,
    NOISE,
    PEAKS,
    RESIDUAL,
    SAMPLES,
    STEEPEST,
    TRIG_NOISE,
    Arithmetic,
    Operation,
    common_functions,
    compiled,
)
from .text import parse
from .tree import Node

Array = NDArray[Any]
OnArrays = Callable[[Mapping[str, Array]], Array]


def _same(first: Array, second: Array | float) -> Array:
    return np.asarray(abs(first - second) <= NOISE * np.maximum(np.abs(first), np.abs(second)))


def relation_holds(left: Array, relation: str, right: Array) -> Array:
    if relation in tree.EQUALITIES:
        return np.asarray(_same(left, right) == (relation == "=="))
    is_beyond = left < right if relation[0] == "<" else left > right
    return np.asarray(is_beyond | _same(left, right) if relation in ("<=", ">=") else is_beyond & ~_same(left, right))


def all_hold(sides: Sequence[Array], relations: Sequence[str]) -> Array:
    return reduce(np.logical_and, map(relation_holds, sides, relations, sides[1:]))


def _finite(numbers: Array) -> Array:
    # Caught where it arises: later, 1/inf or min(inf, x) would hide it.
    return numbers + numbers * 0.0  # as inf·0 is NaN, and `where` is slow


def _exact_sum(terms: Sequence[Array]) -> Array:
    """Add as `math.fsum` does, by carrying each addition's rounding error along."""
    total, lost = terms[0], np.zeros(())
    for term in terms[1:]:
        added = total + term
        taken = added - total
        lost, total = lost + ((total - (added - taken)) + (term - taken)), added
    return total + lost


def _add(terms: Sequence[Array]) -> Array:
    total = _finite(terms[0] + terms[1]) if len(terms) == 2 else _exact_sum(terms)
    return np.where(abs(total) <= CANCELLATION * reduce(np.maximum, map(abs, terms)), 0.0, total)


def _whole(numbers: Array) -> Array:
    return np.where(_same(numbers, np.round(numbers)), np.round(numbers), numbers)


def _without_noise(function: Callable[[Array], Array]) -> Callable[[Array], Array]:
    return lambda angle: np.where(abs(ratio := function(angle)) < TRIG_NOISE * abs(angle), 0.0, ratio)


def _unit_range(numbers: Array) -> Array:
    return np.where(_same(abs(numbers), 1), np.sign(numbers), numbers)


def _power(base: Array, exponent: Array) -> Array:
    is_sound = (abs(exponent) <= limits.EXPONENT) & ~np.isnan(base)  # NaN⁰ is 1
    return _finite(np.where(is_sound, np.power(base, _whole(exponent)), np.nan))


def _compared(sides: Sequence[Array], relations: Sequence[str]) -> Array:
    return np.where(reduce(np.logical_or, map(np.isnan, sides)), np.nan, all_hold(sides, relations))


_FUNCTIONS: dict[str, Operation] = common_functions(np, _whole, _without_noise(np.sin), _without_noise(np.cos)) | {
    "asin": lambda numbers: np.arcsin(_unit_range(numbers)),
    "acos": lambda numbers: np.arccos(_unit_range(numbers)),
    "atan": np.arctan,
    "acot": lambda numbers: math.pi / 2 - np.arctan(numbers),
}
_FOLDS: dict[str, Operation] = {"sum": _add, "min": partial(reduce, np.minimum), "max": partial(reduce, np.maximum)}
_ARRAYS = Arithmetic(np.asarray, _finite, _power, _compared, _FOLDS, _FUNCTIONS)


def on_arrays(node: Node) -> OnArrays:
    """Compile a formula whose series are written out. Call it under `np.errstate(all="ignore")`."""
    return compiled(node, _ARRAYS)


def with_series(formula: str, operands: Mapping[str, Any]) -> Array:
    """Work a formula on arrays. An operand that is a list is a series of them."""
    numbers: dict[str, Array] = {}

    def bound(node: Node, index: int | None) -> Node:
        if isinstance(node, tree.Variable):
            own = operands[node.name]
            name, each = (f"{node.name}[{index}]", own[index or 0]) if isinstance(own, list) else (node.name, own)
            numbers[name] = np.asarray(each)
            return tree.Variable(name)
        if isinstance(node, tree.Call) and node.is_aggregate:
            count = max(len(own) for name in tree.variables(node) if isinstance(own := operands[name], list))
            return tree.written_out(node, tuple(bound(node.arguments[0], each) for each in range(count)))
        return tree.rebuilt(node, [bound(child, index) for child in tree.children(node)])

    work = on_arrays(bound(parse(formula), None))
    with np.errstate(all="ignore"):
        return np.asarray(work(numbers))


def roots(gap: Callable[[Array], Array], low: Array, high: Array) -> Array:
    at_low, at_high = gap(low), gap(high)
    left, right, is_sound = low, high, ((at_low < 0) != (at_high < 0)) & ~np.isnan(at_low + at_high)
    for _ in range(HALVINGS):
        found = gap(middle := (left + right) / 2)
        is_left, is_sound = (found < 0) == (at_low < 0), is_sound & ~np.isnan(found)
        left, right = np.where(is_left, middle, left), np.where(is_left, right, middle)
    is_sound = is_sound & (abs(gap(right)) <= RESIDUAL * np.maximum(abs(at_low), abs(at_high)))
    return np.where(at_low == 0, low, np.where(at_high == 0, high, np.where(is_sound, right, np.nan)))


def summits(height: Callable[[Array], Array], low: Array, high: Array) -> Array:
    def place(index: Array) -> Array:
        return np.asarray(low + (high - low) * np.clip(index, 0, SAMPLES) / SAMPLES)

    heights = np.array([height(place(np.asarray(index))) for index in range(SAMPLES + 1)])
    around = np.maximum(np.concatenate([heights[:1], heights[:-1]]), np.concatenate([heights[1:], heights[-1:]]))
    peaks = np.argsort(np.where(heights >= around, -heights, np.inf), axis=0, kind="stable")[:PEAKS]
    best, top, size = place(peaks[0]), heights.max(axis=0), abs(heights).max(axis=0)
    for peak in peaks:
        left, right = place(peak - 1), place(peak + 1)
        for _ in range(CUTS):
            near, far = right - GOLDEN * (right - left), left + GOLDEN * (right - left)
            is_left = height(near) >= height(far)
            left, right = np.where(is_left, left, near), np.where(is_left, far, right)
        for end in (left, right):
            is_higher = ~((found := height(end)) <= top + CANCELLATION * size)  # so that a NaN is kept
            best, top = np.where(is_higher, end, best), np.where(is_higher, found, top)
    drop = top - np.minimum(*(height(best + BESIDE * (end - best)) for end in (low, high)))
    return np.where(drop <= STEEPEST * size, best, np.nan)
