"""Guessing why a value is wrong, by making the usual slips and seeing whether one gives the printed number."""

import math
from collections.abc import Iterator

from msgspec import structs

from calcdoc.document.typeset.display import as_plain
from calcdoc.document.typeset.equations import Typesetter
from calcdoc.formula import tree
from calcdoc.formula.text import parse, unparse
from calcdoc.formula.tree import Call, Negation, Node, Number, Power, Product, Quotient, Sum, Variable
from calcdoc.quantities.registry import GRAVITY
from calcdoc.quantities.units import unit
from calcdoc.trace.graph import worked
from calcdoc.trace.record import Operand, Value, Working
from calcdoc.wording import Text, say

from .audit import Audit, agrees

_DEGREES = 180 / math.pi
Operands = dict[str, Operand | tuple[Operand, ...]]


def guess(audit: Audit, ref: str) -> Text:
    """Return the cause that comes nearest to the claim, if any agrees with it."""
    judgement, value = audit.judgements[ref], audit.graph.values[ref]
    candidates = [*_of_scale(value, judgement.following), *_of_formula(audit, value)]
    fitting = [(number, cause) for number, cause in candidates if agrees(judgement.claim, number, audit.tolerance)]
    # Against a claim of 0, or of one digit, nearly any slip would fit.
    if not fitting or judgement.claim.resolution > abs(judgement.claim.si) / 9:
        return ()
    return min(fitting, key=lambda each: round(abs(each[0] / judgement.claim.si - 1), 6))[1]


def _of_scale(value: Value, number: float) -> Iterator[tuple[float, Text]]:
    yield -number, say("review.cause.sign")
    for power in (*range(-6, 0), *range(1, 7)):
        yield number * 10.0**power, say("review.cause.power", times=10 ** abs(power))
    own = unit(value.unit)
    if "[mass]" in own.dimension:
        yield from ((number * times, say("review.cause.tonnes")) for times in (GRAVITY, 1 / GRAVITY))
    if own.is_angle:
        yield from ((number * times, say("review.cause.radians")) for times in (_DEGREES, 1 / _DEGREES))


def _of_formula(audit: Audit, value: Value) -> Iterator[tuple[float, Text]]:
    working = value.working
    if working is None or working.unknown:
        return
    typesetter = Typesetter(audit.graph.values, audit.graph.trace.display.notation)

    def result(changed: Working) -> float:
        return worked(structs.replace(value, working=changed), audit.numbers)

    node = parse(working.formula)
    yield result(structs.replace(working, formula=unparse(_in_wrong_mode(node)))), say("review.cause.radians")
    for altered, cause, part in _slips(node):
        is_symbol = isinstance(part, Variable)
        shown = (
            typesetter.symbol_of(working.operands[unparse(part)])
            if is_symbol
            else as_plain(typesetter.formula(part, working))
        )
        yield result(structs.replace(working, formula=unparse(altered))), say(f"review.cause.{cause}", part=shown)
    for operands, row in _without_a_row(working.operands):
        yield result(structs.replace(working, operands=operands)), say("review.cause.row", number=row)
    for ref in working.refs():
        if unit(audit.graph.values[ref].unit).is_angle:
            in_degrees = audit.numbers | {ref: _DEGREES * audit.numbers.get(ref, audit.graph.values[ref].si)}
            yield worked(value, in_degrees), say("review.cause.radians")


def _in_wrong_mode(node: Node) -> Node:
    """As on a calculator that is set to radians and given degrees."""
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
    elif isinstance(node, Quotient):
        yield node.numerator, "divisor", node.denominator
    elif isinstance(node, Power) or (isinstance(node, Call) and node.function == "sqrt"):
        yield parts[0], "power_of", node
    for index, part in enumerate(parts):
        for altered, cause, touched in _slips(part):
            yield tree.rebuilt(node, (*parts[:index], altered, *parts[index + 1 :])), cause, touched


def _without_a_row(operands: Operands) -> Iterator[tuple[Operands, int]]:
    count = min((len(bound) for bound in operands.values() if isinstance(bound, tuple)), default=0)
    for row in range(count if 1 < count <= 100 else 0):
        yield (
            {
                name: (*each[:row], *each[row + 1 :]) if isinstance(each, tuple) else each
                for name, each in operands.items()
            },
            row + 1,
        )
