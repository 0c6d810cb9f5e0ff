"""A step is one formula with its symbol, unit, title and source. A rule is a step whose formula compares."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Annotated, Any, get_args, get_origin, get_type_hints

from msgspec import Struct, field

from calcdoc.formula import tree
from calcdoc.formula.dimensions import DimensionError, described, dimension_of, natural_unit, require
from calcdoc.formula.text import parse
from calcdoc.quantities.registry import NUMBER, without_angle
from calcdoc.quantities.units import unit
from calcdoc.records import Record
from calcdoc.trace.record import Empirical
from calcdoc.wording import Text, current_language, has_message, refusal, say, say_plain
from calcdoc.wording.symbols import subscripted

from .derived import formula_of, is_own
from .limit_states import Role
from .sources import Citation
from .validity import Validity

Wording = Callable[[], Text]
Body = Callable[..., Any] | str
REGISTRY: dict[str, "Step"] = {}


class Step(Record, frozen=True, eq=False):
    """A formula and its presentation. With no `unit` it takes an operand's; a `fixed` result cannot be adopted.

    It is `valid` only under those conditions. A rule whose numbers only stand for yes or no has sentences, which are
    printed in their place: one if it `holds`, and one if it `fails`.
    """

    name: str
    body: Body
    title: Wording
    spelling: str = ""
    unit: str | None = None
    citation: Citation | None = None
    id: str = ""
    fixed: bool = False
    empirical: Empirical | None = None
    advice: Wording = field(default=tuple)
    role: Role | None = None
    typed: str = ""
    valid: tuple[Validity, ...] = ()
    holds: Wording = field(default=tuple)
    fails: Wording = field(default=tuple)

    @property
    def parameters(self) -> dict[str, str | None]:
        """Each name that the formula takes, with a unit of the dimension that it expects, if it expects one."""
        return _parameters(self.body)

    @property
    def formula(self) -> str:
        return form_of(self.body).formula

    @property
    def variables(self) -> tuple[str, ...]:
        return form_of(self.body).variables

    @property
    def compares(self) -> bool:
        return bool(form_of(self.body).relations)

    def result_unit(self, operand_units: tuple[str, ...]) -> str:
        """Return the unit of the result, or of a rule's sides. Raises unless all dimensions are right."""
        if self.empirical is None:
            return _result_unit(self.body, self.unit, operand_units)
        _require_empirical(parse(self.formula), self.empirical, dict(zip(self.variables, operand_units, strict=True)))
        result = unit(self.empirical.result)
        if self.unit is not None and unit(self.unit).dimension != result.dimension:
            raise DimensionError(say("engine.empirical_shown", gives=result.label, shown=unit(self.unit).label))
        return result.label if self.unit is None else unit(self.unit).label


@lru_cache(maxsize=4096)
def _parameters(body: Body) -> dict[str, str | None]:
    if isinstance(body, str):
        return dict.fromkeys(form_of(body).variables)
    if is_own(body) and str not in map(type, body.__annotations__.values()):  # far quicker than the general way
        hints, names = body.__annotations__, body.__code__.co_varnames[: body.__code__.co_argcount]
    else:
        hints, names = get_type_hints(body, include_extras=True), tuple(inspect.signature(body).parameters)
    return {name: get_args(hints[name])[1] if get_origin(hints.get(name)) is Annotated else None for name in names}


class Form(Struct, frozen=True):
    """What follows from a step's formula alone. Each name that stands `alone`, outside a sum, takes one value.

    Only a rule has `relations`. The `parameters` include any that the formula does not use.
    """

    formula: str
    variables: tuple[str, ...]
    alone: frozenset[str]
    relations: tuple[str, ...]
    parameters: frozenset[str]


@lru_cache(maxsize=4096)
def form_of(body: Body) -> Form:
    node = parse(formula := body if isinstance(body, str) else formula_of(body, list(_parameters(body))))
    alone = frozenset(tree.variables_outside_aggregates(node))
    variables, relations = tree.variables(node), node.relations if isinstance(node, tree.Comparison) else ()
    return Form(
        formula, variables, alone, relations, frozenset(variables if isinstance(body, str) else _parameters(body))
    )


def variant(step: Step, prefix: str = "", spelling: str = "", unit: str | None = None, *, mark: str = "") -> Step:
    """Return a step for one of several uses: with a `prefix`, v is gamma_v; with a `mark`, A_s is A_s_I, printed so.

    A mark that is more than a letter or a numeral is printed as the catalogue spells it.
    """
    return _variant(step, prefix, spelling, unit, mark, current_language())


@lru_cache(maxsize=4096)
def _variant(step: Step, prefix: str, spelling: str, unit: str | None, mark: str, language: str) -> Step:
    key = f"engine.mark.{mark}"
    subscript, words = (
        (say_plain(f"{key}.subscript"), say(f"{key}.words")) if has_message(f"{key}.words") else (mark, (mark,))
    )
    pattern, role, title = "_".join(filter(None, (prefix, "{}", mark))), step.role, step.title
    return replace(
        step,
        name=pattern.replace("{}", step.name),
        spelling=subscripted(spelling or step.spelling, subscript) if mark else spelling or step.spelling,
        unit=step.unit if unit is None else unit,
        title=(lambda: say("engine.marked", title=title(), mark=words)) if mark else title,
        role=replace(role, chosen_for=pattern.replace("{}", role.chosen_for)) if role and role.chosen_for else role,
    )


def register(step: Step) -> Step:
    """Add a step to the registry. It may replace one of its own module, as when a notebook cell runs again."""
    earlier = REGISTRY.get(step.id)
    if earlier and getattr(earlier.body, "__module__", "") != getattr(step.body, "__module__", ""):
        raise refusal("engine.step_twice", name=step.id)
    REGISTRY[step.id] = step
    return step


def _require_operands(labels: Mapping[str, str], expectations: Mapping[str, str | None]) -> None:
    for name, label in labels.items():
        found, expected = unit(label).dimension, expectations.get(name)
        if expected is not None and found != unit(expected).dimension:
            wanted = described(unit(expected).dimension)
            raise DimensionError(say("engine.wrong_operand", name=name, found=described(found), expected=wanted))


@lru_cache(maxsize=8192)
def _result_unit(body: Body, declared: str | None, operand_units: tuple[str, ...]) -> str:
    labels = dict(zip(form_of(body).variables, operand_units, strict=True))
    _require_operands(labels, _parameters(body))
    node = parse(form_of(body).formula)
    if declared is None:
        return natural_unit(node, labels)
    require(node, {name: unit(label).dimension for name, label in labels.items()}, unit(declared).dimension)
    return unit(declared).label


def _require_empirical(node: tree.Node, empirical: Empirical, labels: Mapping[str, str]) -> None:
    _require_operands(labels, empirical.units)
    known = {name: NUMBER if name in empirical.units else unit(label).dimension for name, label in labels.items()}
    if undeclared := [name for name, dimension in known.items() if without_angle(dimension)]:
        raise refusal("engine.empirical_undeclared", names=", ".join(undeclared))
    if any(isinstance(part, tree.Number) and without_angle(unit(part.unit).dimension) for part in tree.walk(node)):
        raise refusal("engine.empirical_constant")
    dimension_of(node, known)
