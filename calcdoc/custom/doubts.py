"""Catch slips in a user's formula that dimensions cannot: % for a ratio, Hz for rad/s, °C for K."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

from calcdoc.engine.sheet import Sheet
from calcdoc.formula import tree
from calcdoc.formula.dimensions import dimension_of
from calcdoc.formula.evaluation import same
from calcdoc.formula.text import parse, unparse
from calcdoc.formula.tree import Call, Comparison, Negation, Node, Number, Pi, Power, Product, Quotient, Sum, Variable
from calcdoc.quantities.registry import Dimension, without_angle
from calcdoc.quantities.units import coherent, unit
from calcdoc.trace.record import Empirical, Operand, Value, Working
from calcdoc.wording import Text, plain, say

_SHARES = ("%", "‰")
_LARGEST_FRACTION = 2  # a bare number beyond this, beside a percentage, is a percentage without its sign
_FORCES, _LENGTHS = ("N", "kN", "MN", "daN", "kG", "T", "lbf", "kip"), ("mm", "cm", "m", "inch", "ft")


def review(view: Sheet, working: Working, result: Value | None = None, has_unit: bool = True) -> None:
    """Refuse a formula that cannot mean what it says, and warn of one that may not."""
    if working.empirical or working.step:
        return
    formula = _Formula(view, working, result)
    if complaint := next(formula.errors(), None):
        raise view.error(complaint)
    for doubt in formula.doubts(has_unit):
        if view.shown:
            view.warn(doubt, view.place)


@dataclass
class _Formula:
    view: Sheet
    working: Working
    result: Value | None

    def __post_init__(self) -> None:
        self.node = parse(self.working.formula)
        self.parts = list(tree.walk(self.node))
        firsts = {name: each if isinstance(each, Operand) else each[0] for name, each in self.working.operands.items()}
        self.values = {name: self.view[operand.ref] for name, operand in firsts.items()}
        self.dimensions = {name: unit(value.unit).dimension for name, value in self.values.items()}

    def errors(self) -> Iterator[Text]:
        for share, bare, size, _ in self._bare_beside_shares():
            if abs(size) > _LARGEST_FRACTION:
                yield say("custom.bare_percent", found=unparse(bare), other=unparse(share))
        for part in (each for each in self.parts if isinstance(each, Product | Quotient)):
            above, below = _above_and_below(part)
            if (Number("100") in below or Number("0.01") in above) and "%" in map(self._label, above):
                yield say("custom.percent_twice", found=unparse(part))
        if self.result and self.result.unit == "%" and Number("100") in _above_and_below(self.node)[0]:
            yield say("custom.percent_scaled", found=unparse(self.node))
        if self._frequencies(by_roots=False) == {"Hz", "rad/s"}:
            yield say("custom.hertz")
        result = self.result
        is_ratio = not dimension_of(self.node, self.dimensions) and Pi() not in self.parts
        if result and result.unit == "°" and is_ratio and abs(result.computed or result.si) > math.pi:
            yield say("custom.radians", found=result.equation)

    def doubts(self, has_unit: bool) -> Iterator[Text]:
        for share, bare, size, is_compared in self._bare_beside_shares():
            if is_compared and size:
                yield say("custom.bare_fraction", found=unparse(bare), other=unparse(share), percent=f"{100 * size:g}")
        for call in (each for each in self.parts if isinstance(each, Call) and each.function in tree.ROUNDINGS):
            rounded = call.arguments[0]
            if isinstance(rounded, Quotient) and isinstance(step := rounded.denominator, Number) and not step.unit:
                rounded = rounded.numerator
            if self._is_share(rounded):
                yield say("custom.rounds_share", function=call.function, found=unparse(rounded))
        if self._frequencies(by_roots=True) == {"Hz", "rad/s"}:
            yield say("custom.hertz_perhaps")
        if names := self._temperatures():
            yield say("custom.celsius", names=", ".join(names))
        powers = unit(self.result.unit).factors if self.result and not has_unit else ()
        if self.result and any(power != int(power) for _, power in powers):
            yield say("custom.root_of_unit", name=self.result.name, unit=self.result.unit)

    def _label(self, node: Node) -> str:
        node = node.operand if isinstance(node, Negation) else node
        if isinstance(node, Variable):
            return self.values[node.name].unit
        return unit(node.unit).label if isinstance(node, Number) else ""

    def _bare_beside_shares(self) -> Iterator[tuple[Node, Node, float, bool]]:
        """Yield each percentage with a typed bare number that it is added to or compared with, and that number."""
        for part in self.parts:
            is_limit = isinstance(part, Comparison) or (isinstance(part, Call) and part.function in ("min", "max"))
            members = tree.children(part) if is_limit or isinstance(part, Sum) else ()
            for share, other in product(filter(self._is_share, members), members):
                other = other.operand if isinstance(other, Negation) else other
                if isinstance(other, Number) and not other.unit:
                    yield share, other, float(other.text), is_limit
                elif isinstance(other, Variable) and not (value := self.values[other.name]).unit and not value.working:
                    yield share, other, value.si, False

    def _is_share(self, node: Node) -> bool:
        """A percentage stays one when it is scaled by a number or added to another."""
        if isinstance(node, Sum | Negation) or (isinstance(node, Call) and node.function in ("abs", "min", "max")):
            return all(map(self._is_share, tree.children(node)))
        rest = [
            each
            for each in _factors(node)
            if not (isinstance(each, Number) and not each.unit and float(each.text) < 100)
        ]
        return len(rest) == 1 and self._label(rest[0]) in _SHARES

    def _frequencies(self, by_roots: bool) -> set[str]:
        """Return the kinds of frequency that the formula mixes with no 2π between them."""
        if _has_turn(self.parts):
            return set()
        labels = [*map(self._label, self.parts), self.result.unit if self.result else ""]
        kinds = {_kind_of_frequency(label) for label in labels}
        if by_roots and any(self._is_root(node, self.dimensions) for node in self.parts):
            kinds.add("rad/s")
        for value in self.values.values() if by_roots else ():
            own = list(tree.walk(parse(value.working.formula))) if value.working and value.unit == "1/s" else []
            is_turned = bool(own) and Pi() in _above_and_below(own[0])[0] and not any(map(_is_sqrt, own))
            kinds |= {"rad/s"} if is_turned or (not _has_turn(own) and any(map(_is_sqrt, own))) else set()
        return kinds - {""}

    @staticmethod
    def _is_root(node: Node, dimensions: Mapping[str, Dimension]) -> bool:
        """√(k/m) is a circular frequency, although its unit is 1/s; √(EI/m) gives one too."""
        return _is_sqrt(node) and dimension_of(node, dimensions) in (unit("Hz").dimension, unit("m2/s").dimension)

    def _temperatures(self) -> list[str]:
        """Return the values in °C that are used as if they were absolute. Here a degree is only a difference."""
        labels = [self._label(part) for part in self.parts]
        converts = any(isinstance(part, Number) and part.text.startswith("273") for part in self.parts)
        if self.result and self.result.unit == "°C" and "K" in labels and self.result.si > 200 and not converts:
            return [self.result.name]
        if "°C" not in labels or converts:
            return []
        differences = [
            part for part in self.parts if isinstance(part, Sum) and any(isinstance(t, Negation) for t in part.terms)
        ]
        subtracted = {
            unparse(each)
            for part in differences
            if all(self._label(t) == "°C" for t in part.terms)
            for each in tree.walk(part)
        }
        alone = [
            unparse(part) for part in self.parts if isinstance(part, Variable | Number) and self._label(part) == "°C"
        ]
        alone = [name for name in alone if name not in subtracted and not re.match("[dD]elta|Δ|d_?[tT]", name)]
        is_scaled = any(
            isinstance(part, Power)
            or (isinstance(part, Quotient) and "°C" in map(self._label, tree.walk(part.denominator)))
            for part in self.parts
        )
        others = {label for label in labels if label not in ("", "°C")}
        is_expansion = bool(others & {"1/K", "1/°C"})
        return (
            list(dict.fromkeys(alone))
            if is_scaled or (others and not is_expansion) or (self.result and self.result.unit == "K")
            else []
        )


def _factors(node: Node) -> Sequence[Node]:
    return node.factors if isinstance(node, Product) else (node,)


def _above_and_below(node: Node) -> tuple[list[Node], list[Node]]:
    """Return the factors that multiply and those that divide."""
    if isinstance(node, Quotient):
        (above, below), (divisors, multipliers) = map(_above_and_below, (node.numerator, node.denominator))
        return above + multipliers, below + divisors
    parts = list(map(_above_and_below, node.factors)) if isinstance(node, Product) else [([node], [])]
    return [each for above, _ in parts for each in above], [each for _, below in parts for each in below]


def _is_sqrt(node: Node) -> bool:
    return (isinstance(node, Call) and node.function == "sqrt") or (
        isinstance(node, Power) and node.exponent == Number("0.5")
    )


def _has_turn(parts: Sequence[Node]) -> bool:
    """The π of (π/L)² is a wave number, and converts nothing."""
    raised = sum(Pi() in tree.walk(part.base) for part in parts if isinstance(part, Power))
    typed = any(isinstance(part, Number) and part.text.startswith(("6.28", "3.14", "0.159")) for part in parts)
    return typed or parts.count(Pi()) > raised


def _kind_of_frequency(label: str) -> str:
    dimension = unit(label).dimension
    is_circular = "[angle]" in dimension and without_angle(dimension) == unit("Hz").dimension
    return "Hz" if label == "Hz" else "rad/s" if is_circular else ""


def relabelling(empirical: Empirical) -> Text:
    """Return a warning if the units that a formula takes belong together, and its result's unit is not of them."""
    taken, result = (
        [unit(label) for label in empirical.units.values() if without_angle(unit(label).dimension)],
        unit(empirical.result),
    )
    systems = [
        each
        for each in product(_FORCES, _LENGTHS)
        if all(same(coherent(own.dimension, *each).factor, own.factor) for own in taken)
    ]
    made = [coherent(result.dimension, *system) for system in systems if taken and without_angle(result.dimension)]
    if not made or any(same(each.factor, result.factor) for each in made):
        return ()
    return say(
        "custom.relabelled",
        taken=", ".join(dict.fromkeys(each.label for each in taken)),
        made=made[0].label,
        unit=result.label,
    )


def warn_of_twins(sheet: Sheet) -> None:
    """Warn of two names, such as x1 and x_1, that print as one symbol."""
    first: dict[tuple[str, str], Value] = {}
    for value in (each for each in sheet.values.values() if each.origin in ("given", "step") and not each.label):
        if (other := first.setdefault((value.name.rpartition(".")[0], plain((value.symbol,))), value)) is not value:
            sheet.warn(say("custom.twins", one=other.name, other=value.name, symbol=value.symbol), value.place)
