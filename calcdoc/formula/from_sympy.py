"""Turn a function that returns a SymPy expression into a tree, in its author's order."""

from collections.abc import Callable, Sequence
from functools import reduce

import sympy
from sympy.core.parameters import evaluate

from calcdoc.wording import refusal

from . import tree
from .functions import QUANTITY, Expr
from .tree import Call, Comparison, Negation, Node, Number, Pi, Power, Quotient, Variable

_FUNCTIONS = {"Abs": "abs", "log": "ln", "ceiling": "ceil", "Max": "max", "Min": "min"}


def written_by(function: Callable[..., Expr], parameters: Sequence[str]) -> Node:
    with evaluate(False):
        expression = function(*map(sympy.Symbol, parameters))
    return _node(sympy.sympify(expression, strict=True))


def _node(expression: Expr) -> Node:
    arguments = expression.args
    if expression.is_Symbol:
        name = expression.name
        return Number(*name.removeprefix(QUANTITY).split(" ")) if name.startswith(QUANTITY) else Variable(name)
    if expression is sympy.pi:
        return Pi()
    if expression.is_Number:
        return _number(expression)
    if expression.is_Add:
        return reduce(tree.plus, map(_node, arguments))
    if expression.is_Mul:
        return _product(arguments)
    if expression.is_Pow:
        return _power(*arguments)
    if expression.is_Relational and expression.rel_op in ("<", "<=", ">", ">="):
        return Comparison(tuple(map(_node, arguments)), (expression.rel_op,))
    name = _FUNCTIONS.get(expression.func.__name__, expression.func.__name__)
    if name == "within":
        return Comparison(tuple(map(_node, arguments)), ("<=", "<="))
    if name not in tree.FUNCTIONS or (len(arguments) > 1 and name not in ("min", "max")):
        raise refusal("formula.unknown_function", name=name, hint=())
    return Call(name, tuple(map(_node, arguments)))


def _number(number: Expr) -> Node:
    if number < 0:
        return Negation(_number(-number))
    if number.is_Rational and not number.is_Integer:
        return Quotient(Number(str(number.p)), Number(str(number.q)))
    return Number(str(number) if number.is_Integer else repr(float(number)))


def _power(base: Expr, exponent: Expr) -> Node:
    if exponent is sympy.S.Half:
        return Call("sqrt", (_node(base),))
    if exponent is sympy.S.NegativeOne:
        return Quotient(Number("1"), _node(base))
    return Power(_node(base), _node(exponent))


def _product(factors: Sequence[Expr]) -> Node:
    first, *rest = factors
    if first is sympy.S.NegativeOne:
        return Negation(_product(rest))
    leading = _node(first)
    node = leading.operand if isinstance(leading, Negation) else leading
    for factor in rest:
        divides = factor.is_Pow and factor.exp is sympy.S.NegativeOne
        node = tree.over(node, _node(factor.base)) if divides else tree.times(node, _node(factor))
    return Negation(node) if isinstance(leading, Negation) else node
