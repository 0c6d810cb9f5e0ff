"""The numbers of a substituted line, in units and digits such that a pocket calculator gives the printed result."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache

from msgspec import Struct

from calcdoc.formula import tree
from calcdoc.formula.dimensions import dimension_of
from calcdoc.formula.evaluation import compiled, rows, run, same
from calcdoc.formula.tree import Call, Negation, Node, Number, Power, Product, Quotient, Sum, Variable
from calcdoc.quantities.notation import MOST_DIGITS, Notation, digits_of_input, to_digits
from calcdoc.quantities.registry import ANGLE, Dimension
from calcdoc.quantities.units import Unit, in_system, unit
from calcdoc.trace.record import Operand, Value, Working
from calcdoc.wording import RefusalError

from .display import Display, Glyphs
from .expression import Setter

LONGEST_SERIES = 24
_SYSTEMS = {
    "kN-m": (("kN", "m"), ("N", "mm")),
    "T-m": (("T", "m"), ("kG", "cm")),
    "kG-cm": (("T", "m"), ("kG", "cm")),
}
_AMERICAN = {"inch", "ft", "lbf", "kip", "psi", "ksi", "psf", "ksf", "pcf", "plf", "klf"}
_AMERICAN_SYSTEMS = [(force, length) for force in ("kip", "lbf") for length in ("inch", "ft")]
_OTHER_SYSTEMS = [
    (force, length) for force in ("kN", "N", "daN", "kG", "T", "MN") for length in ("m", "cm", "mm", "dm", "km")
]
_AGREEMENT = 4e-4


# What a formula takes for each name, apart from its number: a unit, or one for each member of a series.
_Taken = Mapping[str, Unit | tuple[Unit, ...]]


class _Leaf(Struct):
    """One occurrence of a number: an operand, by name and row, or else a `constant` in SI units.

    `shown` is its unit; a degree sign is printed with it, no other unit is.
    """

    own: Unit
    shown: Unit
    name: str = ""
    row: int = 0
    constant: float = 0

    @property
    def scale(self) -> float:
        return 1.0 if self.shown.label == "°" else self.shown.factor


class _Numeral(Struct, frozen=True, gc=False):
    """A leaf's number as it is `printed`, and as a calculator has it once those digits are `entered`."""

    printed: Glyphs
    entered: float


@lru_cache(maxsize=8192)
def _numeral(si: float, size: float, label: str, ref: str, is_typed: bool, least: int, notation: Notation) -> _Numeral:
    """Return a number in the unit of that size and label, once for all the lines that take it."""
    number, is_degrees = si / size, label == "°"
    digits = digits_of_input(number, least) if is_typed else least
    text = notation.number(number, digits)
    entered = float(to_digits(number, digits)) * size / (1.0 if is_degrees else size)
    return _Numeral(Glyphs(f"{text}°" if is_degrees else text, ref=ref), entered)


class Substituted(Struct, frozen=True):
    """A formula with its numbers in. They give the result in `unit`; `system` names their units, if converted."""

    display: Display
    unit: Unit
    system: tuple[str, ...] = ()


def is_typed(value: Value) -> bool:
    is_found = value.origin == "constant" and float(f"{value.si:.7g}") != value.si  # by geometry, or by a search
    return value.computed is not None or (value.working is None and not is_found)


class Substitution:
    def __init__(self, node: Node, working: Working, values: Mapping[str, Value], notation: Notation) -> None:
        self.node, self.working, self.values, self.notation = node, working, values, notation
        self.taken_in = working.empirical.units if working.empirical else {}

    def giving(self, result: float, shown: Unit, least: int | None = None) -> Substituted:
        """Return the line whose value is `result`, which will be printed in the unit `shown`, to `least` digits."""
        empirical = unit(self.working.empirical.result) if self.working.empirical else None
        labels = tuple([(name, self._labels(bound)) for name, bound in self.working.operands.items()])
        plan = _plan(self.node, labels, tuple(self.taken_in), shown, empirical, self.notation)
        numerals = self._with_enough_digits(plan, result / plan.target.factor, least or self.notation.digits)
        printed = {name: each.printed for name, each in numerals.items()}
        display = Setter(printed.__getitem__, self.notation, numeric=True).set(plan.node)
        return Substituted(display, plan.target, plan.named)

    def _labels(self, bound: Operand | tuple[Operand, ...]) -> str | tuple[str, ...]:
        if isinstance(bound, tuple):
            return tuple(self.values[member.ref].unit for member in bound)
        return self.values[bound.ref].unit

    def _numeral(self, leaf: _Leaf, digits: int) -> _Numeral:
        size, label = leaf.shown.factor, leaf.shown.label
        if not leaf.name:
            return _numeral(leaf.constant, size, label, "", True, digits, self.notation)
        bound = self.working.operands[leaf.name]
        operand = bound[leaf.row] if isinstance(bound, tuple) else bound
        number = operand.si / unit(self.taken_in[leaf.name]).factor if leaf.name in self.taken_in else operand.si
        return _numeral(number, size, label, operand.ref, is_typed(self.values[operand.ref]), digits, self.notation)

    def _with_enough_digits(self, plan: _Plan, result: float, least: int) -> dict[str, _Numeral]:
        size = plan.target.factor if plan.target.label == "°" else 1.0
        printed = float(to_digits(result, least))
        last_place = 10.0 ** (math.floor(math.log10(abs(printed))) + 1 - least) if printed else 1e-3
        # Digits beyond the note's own decide a verdict, so the numbers must give every one of them.
        agreement = 0.0 if least > self.notation.digits else _AGREEMENT
        tolerance = max(agreement * abs(printed), 0.6 * min(last_place, 1.0))
        for digits in range(least, MOST_DIGITS):
            numerals = {name: self._numeral(leaf, digits) for name, leaf in plan.leaves.items()}
            try:
                worked = run(plan.work, {name: each.entered for name, each in numerals.items()}) / size
            except RefusalError:
                continue
            if abs(worked - printed) <= tolerance:
                return numerals
        return {name: self._numeral(leaf, MOST_DIGITS) for name, leaf in plan.leaves.items()}


class _Plan:
    """All of a substituted line that does not depend on its numbers: its shape, and the unit of each."""

    def __init__(self, node: Node, taken: _Taken, shown: Unit, empirical: Unit | None, system: str) -> None:
        self.empirical, self.system = empirical, system
        self.leaves: dict[str, _Leaf] = {}
        self.node = self._expanded(node, taken, 0)
        self.dimensions = {name: leaf.own.dimension for name, leaf in self.leaves.items()}
        self.target, self.named = self._choose_units(shown)
        self.work = compiled(self.node)

    def _expanded(self, node: Node, units: _Taken, row: int) -> Node:
        """With sums written out, and a leaf of its own for each number that has a unit."""
        if isinstance(node, Variable):
            own = units[node.name]
            assert isinstance(own, Unit)
            return self._leaf(_Leaf(own, own, node.name, row))
        if isinstance(node, Number) and node.unit:
            own = unit(node.unit)
            return self._leaf(_Leaf(own, own, constant=float(node.text) * own.factor))
        if isinstance(node, Call) and node.is_aggregate:
            each_row = rows(tree.variables(node), units)
            if node.function == "count":
                return Number(str(len(each_row)))
            members = tuple(self._expanded(node.arguments[0], each, index) for index, each in enumerate(each_row))
            return tree.written_out(node, members)
        return tree.rebuilt(node, [self._expanded(child, units, row) for child in tree.children(node)])

    def _leaf(self, leaf: _Leaf) -> Variable:
        name = str(len(self.leaves))
        self.leaves[name] = leaf
        return Variable(name)

    def _choose_units(self, shown: Unit) -> tuple[Unit, tuple[str, ...]]:
        # Beside a stiffness in kN·m/rad, an angle is a number of radians.
        per_radian = any("[angle]" in each.own.dimension and not each.own.is_angle for each in self.leaves.values())
        dimension = self._dimension(self.node)
        gives_angle = dimension == ANGLE and not per_radian
        in_degrees = shown.label == "°" or "[angle]" not in dimension
        self._choose_angles(self.node, degrees=in_degrees and not per_radian)
        empirical = self.empirical
        target = empirical or (unit("rad") if shown.is_angle and not gives_angle else shown)
        if not shown.is_angle and gives_angle and not empirical:
            self._choose_angles(self.node, degrees=False)
        wanted = 1.0 if target.label == "°" or empirical else target.factor
        scale = self._scale(self.node)
        # 30 cm over 30 m is 1 %, but 30/30 does not read so.
        labels = [each.own.label for each in self.leaves.values()]
        is_chance = target.label in ("%", "‰") and all(target.label not in label for label in labels)
        if scale is not None and same(scale, wanted) and (empirical or not is_chance):
            return target, ()
        others = [leaf for leaf in self.leaves.values() if not leaf.own.is_angle]
        system = self._system([leaf.own for leaf in others], target)
        for leaf in others:
            leaf.shown = in_system(leaf.own.dimension, *system)
        converted = not all(same(leaf.shown.factor, leaf.own.factor) for leaf in others)
        named = tuple(dict.fromkeys(leaf.shown.label for leaf in others if leaf.shown.label)) if converted else ()
        return target if target.is_angle or empirical else in_system(target.dimension, *system), named

    def _system(self, units: Sequence[Unit], target: Unit) -> tuple[str, str]:
        """Return the author's own system where all the numbers are in one, and otherwise the nearest usual one."""

        def agreement(system: tuple[str, str], units: Sequence[Unit]) -> int:
            return sum(same(in_system(each.dimension, *system).factor, each.factor) for each in units)

        names = {name for each in units for name, _ in each.factors}
        usual = [*_SYSTEMS[self.system], ("N", "m")] if names & {"kg", "g", "t"} else [*_SYSTEMS[self.system]]
        usual = [*_AMERICAN_SYSTEMS, *usual] if names & _AMERICAN else usual
        own = [each for each in (*usual, *_OTHER_SYSTEMS) if agreement(each, units) == len(units)]
        return max(own or usual, key=lambda each: agreement(each, (*units, target)))

    def _dimension(self, node: Node) -> Dimension:
        return dimension_of(node, self.dimensions)

    def _choose_angles(self, node: Node, degrees: bool) -> None:
        """Degrees, except where an angle serves as a number."""
        if isinstance(node, Variable):
            if self.leaves[node.name].own.is_angle:
                self.leaves[node.name].shown = unit("°" if degrees else "rad")
            return
        parts = tree.children(node)
        if isinstance(node, Call) and node.function in tree.TRIGONOMETRIC:
            degrees = self._dimension(parts[0]) == ANGLE
        elif isinstance(node, Power) or (isinstance(node, Call) and node.function in ("exp", "sqrt")):
            degrees = False
        elif isinstance(node, Sum | Call) and any(leaf.own.is_angle for leaf in self.leaves.values()):
            degrees = degrees and len({self._dimension(part) for part in parts if part != Number("0")}) < 2
        for part in parts:
            self._choose_angles(part, degrees)

    def _scale(self, node: Node) -> float | None:
        """The size of the unit that the numbers give as they stand; None if they mix units."""
        if isinstance(node, Variable):
            return self.leaves[node.name].scale
        parts = [part for part in tree.children(node) if part != Number("0") or not isinstance(node, Sum | Call)]
        found = [self._scale(part) for part in parts]
        scales = [scale for scale in found if scale is not None]
        if len(scales) < len(found):
            return None
        match node:
            case Product():
                return math.prod(scales)
            case Quotient():
                return scales[0] / scales[1]
            case Power(_, exponent) if not tree.variables(exponent):
                return float(scales[0] ** run(compiled(exponent), {}))
            case Call("sqrt") if scales:
                return math.sqrt(scales[0])
            case Sum() | Negation() | Call("min" | "max" | "abs") if scales:
                return scales[0] if all(same(scale, scales[0]) for scale in scales) else None
        return 1.0 if all(same(scale, 1) for scale in scales) else None


@lru_cache(maxsize=2048)
def _plan(
    node: Node,
    labels: tuple[tuple[str, str | tuple[str, ...]], ...],
    bare: tuple[str, ...],
    shown: Unit,
    empirical: Unit | None,
    notation: Notation,
) -> _Plan:
    """Return the plan for operands in the units of those `labels`. The `bare` ones are taken as plain numbers."""

    def of(name: str, label: str) -> Unit:
        return unit("") if name in bare else notation.unit(label)

    taken = {
        name: of(name, own) if isinstance(own, str) else tuple(of(name, each) for each in own) for name, own in labels
    }
    return _Plan(node, taken, shown, empirical, notation.units)


def is_too_long(working: Working) -> bool:
    return any(isinstance(bound, tuple) and len(bound) > LONGEST_SERIES for bound in working.operands.values())
