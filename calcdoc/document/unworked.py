"""Values that need no working, run together in one sentence."""

from collections.abc import Sequence

from calcdoc.formula.text import parse
from calcdoc.formula.tree import Negation, Variable
from calcdoc.trace.record import Calculation, Operand, Value
from calcdoc.wording import Text, joined, say

from .outline import Outline, lowered
from .zero_terms import zero_names

_EQUALS = "\u00a0=\u00a0"


def add_stated(outline: Outline, part: Calculation, values: Sequence[Value]) -> None:
    clauses, cited = list[Text](), None
    for value in values:
        title = lowered(value.title) if clauses else value.title
        clause = (*title, ": " if title else "", *_equation(outline, value))
        is_cited = value.source and value.source.locator and value.source != cited
        remarks = [*[(str(value.source),)] * bool(is_cited), *filter(None, [outline.borrowed(value)])]
        clauses.append((*clause, " (", *joined(remarks, "; "), ")") if remarks else clause)
        cited = value.source
        outline.explain(value)
    outline.add_prose((*joined(clauses, "; "), "."), part, [value.ref for value in values])


def _equation(outline: Outline, value: Value) -> Text:
    if value.working is None:
        return value.equation
    node = parse(value.working.formula)
    name = node.operand if isinstance(node, Negation) else node
    if not isinstance(name, Variable):
        zeros = [outline.typesetter.symbol_of(value.working.operands[each]) for each in zero_names(value.working)]
        return say("note.zero", equation=value.equation, zeros=joined(zeros, _EQUALS))
    bound = value.working.operands[name.name]
    assert isinstance(bound, Operand)
    copied = outline.values[bound.ref]
    if copied.origin == "table" or (copied.symbol == value.symbol and node is name):
        return value.equation
    return (value.symbol, _EQUALS + "−" * (node is not name), copied.symbol, _EQUALS, value.amount)
