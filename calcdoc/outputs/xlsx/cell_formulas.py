"""Translate a formula's tree into a spreadsheet's formula."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache

from msgspec import Struct

from calcdoc.formula import tree
from calcdoc.formula.evaluation import NOISE, rows
from calcdoc.formula.text import parse
from calcdoc.formula.tree import Call, Comparison, Negation, Node, Number, Pi, Power, Product, Quotient, Sum, Variable
from calcdoc.quantities.units import Unit, unit
from calcdoc.trace.evaluation import RATIOS, WITH_A_SCALE, demands_and_capacities
from calcdoc.trace.record import Operand, Working

Bound = Mapping[str, Operand | tuple[Operand, ...]]
# Excel takes 255 arguments, and 8192 characters in a cell; a longer part goes to helper cells.
_LONGEST_LIST, _LONGEST_PART = 30, 2000
_FORMS = {
    "cot": "(COS({0})/SIN({0}))",
    "acot": "(PI()/2-ATAN({0}))",
    "round": "ROUND(ROUND({0},9),0)",
    "roundup": "ROUNDUP(ROUND({0},9),0)",
    "rounddown": "ROUNDDOWN(ROUND({0},9),0)",
    "floor": "INT(ROUND({0},9))",
    "ceil": "(-INT(-ROUND({0},9)))",
}


@lru_cache(maxsize=256)
def in_base_units(shown: Unit) -> float:
    """Convert to kN, m and radians, in which formulas work and most cells need no factor."""
    return shown.factor / math.pow(1000, shown.dimension.get("[mass]", 0))


def literal(number: float) -> str:
    return f"{number:.15g}".upper()


def scaled(expression: str, factor: float) -> str:
    if abs(factor - 1) < 1e-14:
        return expression
    return f"({expression}*{literal(factor)})" if factor > 1 else f"({expression}/{literal(1 / factor)})"


def compared(left: str, relation: str, right: str) -> str:
    """Return a comparison that ignores float noise, as the engine's does."""
    low, high = (left, right) if relation[0] == "<" else (right, left)
    margin = f"{literal(NOISE)}*MAX(ABS({low}),ABS({high}))"
    if relation in tree.EQUALITIES:
        return f"ABS({left}-{right}){'<=' if relation == '==' else '>'}{margin}"
    return f"{low}<={high}+{margin}" if relation[1:] else f"{low}<{high}-{margin}"


class Translator(Struct, frozen=True):
    """Translates formulas. `cell` gives a value's address and unit; `spill` puts terms in a helper range."""

    cell: Callable[[str], tuple[str, Unit]]
    spill: Callable[[Sequence[str]], str] | None
    working: Working

    def giving(self, node: Node, shown: Unit) -> str:
        empirical, text = self.working.empirical, self._filled(node, self.working.operands)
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

    def _listed(self, texts: Sequence[str]) -> str:
        is_long = len(texts) > _LONGEST_LIST or sum(map(len, texts)) > _LONGEST_PART
        return self.spill(texts) if self.spill and is_long else ",".join(texts)

    def _filled(self, node: Node, bound: Bound) -> str:
        """Return what `_text` does, but from the formula's stencil where it has one: few formulas fill most cells."""
        if stencil := _stencil(node):
            text = stencil.format(*[self._variable(name, bound) for name in tree.variables(node)])
            if len(text) <= _LONGEST_PART:
                return text
        return self._text(node, bound)

    def _text(self, node: Node, bound: Bound) -> str:
        """No part is left longer than `_LONGEST_PART`, so nor is the whole by much."""
        text = self._whole_text(node, bound)
        if not self.spill or len(text) <= _LONGEST_PART:
            return text
        if isinstance(node, Sum | Product):
            members = [self._text(each, bound) for each in tree.children(node)]
            return f"{'SUM' if isinstance(node, Sum) else 'PRODUCT'}({self.spill(members)})"
        return f"SUM({self.spill([text])})"

    def _whole_text(self, node: Node, bound: Bound) -> str:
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
                return inner(first) + "".join(
                    f"-{inner(t.operand, Sum, Negation)}" if isinstance(t, Negation) else f"+{inner(t, Sum)}"
                    for t in rest
                )
            case Product(factors):
                return "*".join(inner(factor, Sum, Negation) for factor in factors)
            case Quotient(numerator, denominator):
                return f"{inner(numerator, Sum, Negation)}/{inner(denominator, Sum, Negation, Product, Quotient)}"
            case Power(base, exponent):
                return "^".join(inner(part, Sum, Negation, Product, Quotient, Power) for part in (base, exponent))
            case Call(function, arguments):
                members = rows(tree.variables(node), bound) if node.is_aggregate else [bound]
                write = self._filled if node.is_aggregate else self._text
                texts = [write(argument, row) for row in members for argument in arguments]
                if function == "count":
                    return str(len(texts))
                listed = self._listed(texts) if function in tree.AGGREGATES else texts[0]
                return _FORMS.get(function, f"{function.upper()}({{0}})").format(listed)
            case Comparison((left, right), (relation,)):
                return f"{inner(left)}{relation}{inner(right)}"
        raise AssertionError(node)


def _of_cells(cells: Mapping[str, str]) -> Translator:
    """Return a translator for which each name is a text that needs no conversion."""
    working = Working("", {name: Operand(text, 0) for name, text in cells.items()})
    return Translator(lambda cell: (cell, unit("")), None, working)


@lru_cache(maxsize=4096)
def _stencil(node: Node) -> str | None:
    """Return a formula with `{0}`, `{1}`… for its variables, unless it has a series or a long list to write out."""
    calls = [part for part in tree.walk(node) if isinstance(part, Call)]
    if any(call.is_aggregate or len(call.arguments) > _LONGEST_LIST for call in calls):
        return None
    slots = _of_cells({name: f"{{{index}}}" for index, name in enumerate(tree.variables(node))})
    return slots._text(node, slots.working.operands)


def utilisation_of(sides: Sequence[str], relations: Sequence[str], scale: str | None) -> str:
    """Return the engine's own rules for a utilisation, over the cells of a check's sides."""
    links = []
    for demand, capacity in demands_and_capacities(sides, relations):
        translator = _of_cells({"demand": demand, "capacity": capacity, "scale": f"({scale})"})
        text = '""' if len(sides) == 2 else "0"
        for rule in reversed((WITH_A_SCALE, *RATIOS) if scale else RATIOS):
            *conditions, ratio = (translator.giving(parse(each), unit("")) for each in (*rule.conditions, rule.formula))
            text = f"IF(AND({','.join(conditions)}),{ratio},{text})"
        links.append(text)
    return links[0] if len(links) == 1 else f"MAX({','.join(links)})"
