"""A formula's tree to a spreadsheet's formula."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from calcdoc.engine.trace import Operand, Working
from calcdoc.formula import tree
from calcdoc.formula.evaluation import NOISE, rows
from calcdoc.formula.tree import Call, Negation, Node, Number, Pi, Power, Product, Quotient, Sum, Variable
from calcdoc.quantities.units import Unit, unit

Bound = Mapping[str, Operand | tuple[Operand, ...]]
_LONGEST_LIST = 30
_FORMS = {
    "cot": "(COS({0})/SIN({0}))",
    "acot": "(PI()/2-ATAN({0}))",
    "floor": "INT(ROUND({0},9))",
    "ceil": "(-INT(-ROUND({0},9)))",
}


def in_base_units(shown: Unit) -> float:
    """Formulas work in kN, m and radians, in which most cells need no factor."""
    return shown.factor / math.pow(1000, float(str(shown.dimension.get("[mass]", 0))))


def literal(number: float) -> str:
    return f"{number:.15g}".upper()


def scaled(expression: str, factor: float) -> str:
    if abs(factor - 1) < 1e-14:
        return expression
    return f"({expression}*{literal(factor)})" if factor > 1 else f"({expression}/{literal(1 / factor)})"


def compared(left: str, relation: str, right: str) -> str:
    """With the same blindness to float noise as the engine."""
    low, high = (left, right) if relation[0] == "<" else (right, left)
    margin = f"{literal(NOISE)}*MAX(ABS({low}),ABS({high}))"
    return f"{low}<={high}+{margin}" if relation[1:] else f"{low}<{high}-{margin}"


@dataclass(frozen=True)
class Translator:
    """`cell` gives a value's address and unit; `spill` puts formulas in a range of their own, and names it."""

    cell: Callable[[str], tuple[str, Unit]]
    spill: Callable[[Sequence[str]], str]
    working: Working

    def giving(self, node: Node, shown: Unit) -> str:
        empirical, text = self.working.empirical, self._text(node, self.working.operands)
        factor = unit(empirical.result).factor / shown.factor if empirical else 1 / in_base_units(shown)
        if abs(factor - 1) < 1e-14:
            return text
        return f"DEGREES({text})" if shown.label == "°" and not empirical else scaled(f"({text})", factor)[1:-1]

    def _variable(self, name: str, bound: Bound) -> str:
        operand, empirical = bound[name], self.working.empirical
        assert isinstance(operand, Operand)
        address, shown = self.cell(operand.ref)
        if empirical and name in empirical.units:
            return scaled(address, shown.factor / unit(empirical.units[name]).factor)
        return f"RADIANS({address})" if shown.label == "°" else scaled(address, in_base_units(shown))

    def _text(self, node: Node, bound: Bound) -> str:
        def inner(part: Node, *loose: type) -> str:
            return f"({self._text(part, bound)})" if isinstance(part, loose) else self._text(part, bound)

        match node:
            case Number(text, label):
                return f"RADIANS({text})" if label == "°" else literal(float(text) * in_base_units(unit(label)))
            case Pi():
                return "PI()"
            case Variable(name):
                return self._variable(name, bound)
            case Negation(operand):
                # A spreadsheet takes -x^2 for (-x)^2.
                return "-" + inner(operand, Sum, Negation, Product, Quotient, Power)
            case Sum((first, *rest)):
                terms = (
                    f"-{inner(t.operand, Sum, Negation)}" if isinstance(t, Negation) else f"+{inner(t, Sum)}"
                    for t in rest
                )
                return inner(first) + "".join(terms)
            case Product(factors):
                return "*".join(inner(factor, Sum, Negation) for factor in factors)
            case Quotient(numerator, denominator):
                return f"{inner(numerator, Sum, Negation)}/{inner(denominator, Sum, Negation, Product, Quotient)}"
            case Power(base, exponent):
                return "^".join(inner(part, Sum, Negation, Product, Quotient, Power) for part in (base, exponent))
            case Call(function, arguments):
                members = rows(tree.variables(node), bound) if node.is_aggregate else [bound]
                texts = [self._text(argument, row) for row in members for argument in arguments]
                if function == "count":
                    return str(len(texts))
                listed = self.spill(texts) if len(members) > _LONGEST_LIST else ",".join(texts)
                return _FORMS.get(function, f"{function.upper()}({{0}})").format(listed)
        raise AssertionError(node)
