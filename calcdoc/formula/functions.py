"""SymPy's functions for the formulas of steps. They import SymPy only when called; a cached formula needs none."""

import operator
from collections.abc import Callable
from typing import Any

from calcdoc.quantities.units import unit

Expr = Any
QUANTITY = "quantity "


def _sympy() -> Any:
    import sympy

    return sympy


def _known(name: str) -> Callable[..., Expr]:
    return lambda *arguments: getattr(_sympy(), name)(*arguments)


def _own(name: str) -> Callable[..., Expr]:
    return lambda *arguments: _sympy().Function(name)(*arguments)


sqrt, exp, log, Abs, floor, ceiling = map(_known, ("sqrt", "exp", "log", "Abs", "floor", "ceiling"))
sin, cos, tan, cot, asin, acos, atan = map(_known, ("sin", "cos", "tan", "cot", "asin", "acos", "atan"))
# SymPy's own Max, Min and Sum sort their arguments or want an index.
largest, least, total, count, log10 = map(_own, ("max", "min", "sum", "count", "log10"))
within = _own("within")  # within(low, x, high) is low <= x <= high, which SymPy cannot chain


def quantity(number: float, label: str) -> Expr:
    """Return a constant with a unit inside a formula: `quantity(45, "°")`."""
    return _sympy().Symbol(f"{QUANTITY}{number!r} {unit(label).label}")


def _both_ways(apply: Callable[[Expr, Expr], Expr]) -> tuple[Callable[..., Expr], Callable[..., Expr]]:
    return lambda _, other: apply(_sympy().pi, other), lambda _, other: apply(other, _sympy().pi)


class _Pi:
    """Stands for SymPy's π until a formula uses it."""

    __add__, __radd__ = _both_ways(operator.add)
    __sub__, __rsub__ = _both_ways(operator.sub)
    __mul__, __rmul__ = _both_ways(operator.mul)
    __truediv__, __rtruediv__ = _both_ways(operator.truediv)
    __pow__, __rpow__ = _both_ways(operator.pow)

    def _sympy_(self) -> Expr:
        return _sympy().pi


pi: Expr = _Pi()
