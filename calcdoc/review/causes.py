"""Guessing why a value is wrong, by making the usual slips and seeing whether one gives the printed number."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache, partial

from msgspec import structs

from calcdoc.document.typeset.display import as_plain
from calcdoc.document.typeset.equations import Typesetter
from calcdoc.formula import tree
from calcdoc.formula.text import parse, unparse
from calcdoc.formula.tree import Call, Negation, Node, Number, Power, Product, Quotient, Sum, Variable
from calcdoc.quantities.registry import GRAVITY
from calcdoc.quantities.units import unit
from calcdoc.trace.graph import Graph, worked
from calcdoc.trace.record import Operand, Value, series_symbol
from calcdoc.wording import Text, joined, say, say_plain

from .audit import Audit
from .trials import MOST_CHANCE, Numbers, Stretch, Way, agrees, chance, reworked

_DEGREES = 180 / math.pi
_STEPS_BACK = 2
_MOST_WORK = 4000
_MOST_CAUSES = 2
# Slips are tried in this order, and each is weighed against all of its rank and before.
_COMMON, _IN_OWN_STEP, _EARLIER = _RANKS = range(3)
Operands = dict[str, Operand | tuple[Operand, ...]]


@dataclass(frozen=True)
class _Slip:
    rank: int
    result: Callable[[Numbers], float]
    cause: Callable[[], Text]


def guess(audit: Audit, ref: str) -> Text:
    """Return the slip that gives the claim's digits, if one does and chance would seldom do as well."""
    judgement, stretch = audit.judgements[ref], audit.stretch(ref)
    claim, tried = judgement.claim, list[float]()
    if chance(claim, tried) > MOST_CHANCE:
        return ()
    slips, bases = [*_of_scale(stretch.graph.values[ref]), *_of_steps(stretch)], _bases(audit, stretch)
    for rank in _RANKS:
        results = [(slip, [slip.result(numbers) for numbers in bases]) for slip in slips if slip.rank == rank]
        # What would have passed as right could have explained no error.
        harmless = audit.tolerance / 100 * abs(judgement.following)
        tried += [each for _, numbers in results for each in numbers if not abs(each - judgement.following) <= harmless]
        if fitting := [slip for slip, numbers in results if any(map(claim.is_print_of, numbers))]:
            causes = list(dict.fromkeys(slip.cause() for slip in fitting))
            is_telling = chance(claim, tried) <= MOST_CHANCE
            return joined(causes[:_MOST_CAUSES], say_plain("review.cause.or")) if is_telling else ()
    return ()


def _bases(audit: Audit, stretch: Stretch) -> list[Numbers]:
    """An author works on from the numbers as printed, or from those in the calculator, of which they are roundings."""
    graph, exact = stretch.graph, dict[str, float]()
    for ref in sorted(graph.upstream(graph.sources(stretch.ref)) & audit.numbers.keys(), key=graph.rank.__getitem__):
        number, judgement = worked(graph.values[ref], exact), audit.judgements.get(ref)
        exact[ref] = number if judgement is None or agrees(judgement.claim, number, 0) else judgement.claim.si
    printed = {ref: audit.numbers[ref] for ref in exact}
    return [printed] if printed == exact else [printed, exact]


def _of_scale(value: Value) -> Iterator[_Slip]:
    def scaled(times: float, key: str, /, **fillings: int) -> _Slip:
        cause = partial(say, f"review.cause.{key}", **fillings)
        return _Slip(_COMMON, lambda numbers: times * worked(value, numbers), cause)

    yield scaled(-1, "sign")
    yield from (scaled(10.0**power, "power", times=10 ** abs(power)) for power in range(-6, 7) if power)
    own = unit(value.unit)
    if "[mass]" in own.dimension:
        yield from (scaled(times, "tonnes") for times in (GRAVITY, 1 / GRAVITY))
    if own.is_angle:
        yield from (scaled(times, "radians") for times in (_DEGREES, 1 / _DEGREES))


def _of_steps(stretch: Stretch) -> Iterator[_Slip]:
    """A slip in a step that was not claimed is made in every row of it: β is left out of each sublayer."""
    near, rows = {stretch.ref}, defaultdict[tuple[object, str], list[Value]](list)
    for _ in range(_STEPS_BACK):
        near |= {source for ref in near for source in stretch.sources(ref)}
    for value in reversed(stretch.steps):
        if value.working and not value.working.unknown:
            is_in_a_column = value.address.row and value.ref != stretch.ref
            rows[(value.owner, value.address.name) if is_in_a_column else value.ref, value.working.formula].append(
                value
            )
    for (_, formula), members in rows.items():
        refs = {value.ref for value in members}
        if refs.isdisjoint(near):
            continue
        steps, is_own = stretch.touched_by(refs), stretch.ref in refs
        if not is_own and len(steps) * len(_altered(formula)) > _MOST_WORK:
            continue
        for is_common, way, cause in _ways(stretch.graph, members[-1], is_own):
            rank = _COMMON if is_common else _IN_OWN_STEP if is_own else _EARLIER
            told = cause if is_own else partial(_in_step, cause, members)
            yield _Slip(rank, partial(reworked, steps, altered=refs, way=way), told)


def _in_step(cause: Callable[[], Text], members: list[Value]) -> Text:
    symbol = series_symbol(members) if len(members) > 1 else members[0].symbol
    return say("review.cause.in_step", cause=cause(), symbol=symbol)


def _ways(graph: Graph, value: Value, is_own: bool) -> Iterator[tuple[bool, Way, Callable[[], Text]]]:
    """Yield each wrong way to work a step: whether it is a common one, the way, and its words."""
    working = value.working
    assert working

    def words(kind: str, part: Node) -> Text:
        typesetter = Typesetter(graph.values, graph.trace.display.notation)
        if isinstance(part, Variable):
            return say(f"review.cause.{kind}", part=typesetter.symbol_of(working.operands[part.name]))
        return say(f"review.cause.{kind}", part=as_plain(typesetter.formula(working, part)))

    def is_coefficient(part: Node) -> bool:
        bound = working.operands[part.name] if isinstance(part, Variable) else None
        given = graph.values[bound.ref] if isinstance(bound, Operand) else None
        return given is not None and given.origin != "step" and not given.unit

    radians = partial(say, "review.cause.radians")
    for formula, kind, part in _altered(working.formula):
        is_common = kind in ("factor", "factor_twice", "divisor", "divisor_twice") and is_coefficient(part)
        cause = radians if kind == "radians" else partial(words, kind, part)
        yield is_common, partial(_with, formula=formula), cause
    if not is_own:
        return
    yield False, lambda own, numbers: 2 * worked(own, numbers), partial(say, "review.cause.doubled")
    yield False, lambda own, numbers: worked(own, numbers) / 2, partial(say, "review.cause.halved")
    shortened = list(_without_a_row(working.operands))
    for operands, row in shortened:
        yield row == len(shortened), partial(_with, operands=operands), partial(say, "review.cause.row", number=row)
    for ref in working.refs():
        if unit(graph.values[ref].unit).is_angle:
            yield False, partial(_in_degrees, graph.values[ref]), radians


def _with(value: Value, numbers: Numbers, **changes: str | Operands) -> float:
    assert value.working
    return worked(structs.replace(value, working=structs.replace(value.working, **changes)), numbers)


def _in_degrees(angle: Value, value: Value, numbers: Numbers) -> float:
    return worked(value, {**numbers, angle.ref: _DEGREES * numbers.get(angle.ref, angle.si)})


@lru_cache(maxsize=512)
def _altered(formula: str) -> list[tuple[str, str, Node]]:
    node = parse(formula)
    slips = [(_in_wrong_mode(node), "radians", node), *_slips(node)]
    return [(unparse(altered), kind, part) for altered, kind, part in slips if altered != node]


def _in_wrong_mode(node: Node) -> Node:
    """Return the formula as a calculator works it when it is set to radians and given degrees."""
    parts = [_in_wrong_mode(child) for child in tree.children(node)]
    if isinstance(node, Call) and node.function in tree.TRIGONOMETRIC:
        parts = [Product((Number(repr(_DEGREES)), parts[0]))]
    return tree.rebuilt(node, parts)


def _slips(node: Node) -> Iterator[tuple[Node, str, Node]]:
    """The formula with one slip in it, the kind of slip, and the part that it touches."""
    parts = tree.children(node)
    if isinstance(node, Sum | Product):
        for index, part in enumerate(parts):
            before, after = parts[:index], parts[index + 1 :]
            bare = part.operand if isinstance(part, Negation) else part
            yield tree.rebuilt(node, (*before, *after)), "term" if isinstance(node, Sum) else "factor", bare
            if isinstance(node, Sum):
                yield Sum((*before, bare if bare is not part else Negation(part), *after)), "term_sign", bare
            elif isinstance(part, Variable | Number):
                yield Product((*parts, part)), "factor_twice", part
    elif isinstance(node, Quotient):
        yield node.numerator, "divisor", node.denominator
        if isinstance(node.denominator, Variable | Number):
            yield Quotient(node, node.denominator), "divisor_twice", node.denominator
    elif isinstance(node, Power) or (isinstance(node, Call) and node.function == "sqrt"):
        yield parts[0], "power_of", node
    for index, part in enumerate(parts):
        for altered, cause, touched in _slips(part):
            yield tree.rebuilt(node, (*parts[:index], altered, *parts[index + 1 :])), cause, touched


def _without_a_row(operands: Operands) -> Iterator[tuple[Operands, int]]:
    series = {name: bound for name, bound in operands.items() if isinstance(bound, tuple)}
    count = min(map(len, series.values()), default=0)
    for row in range(count if 1 < count <= 100 else 0):
        yield {**operands, **{name: (*each[:row], *each[row + 1 :]) for name, each in series.items()}}, row + 1
