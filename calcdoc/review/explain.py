"""A value's derivation as a tree, and the inputs that move it most."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from calcdoc.document.typeset.display import as_plain
from calcdoc.document.typeset.equations import Typesetter
from calcdoc.trace.graph import Graph
from calcdoc.trace.record import Value
from calcdoc.wording import nearest, plain, refusal, say_plain

_DEEPEST_INDENT = 40


def find(graph: Graph, ref: str) -> Value:
    """Return a value by `ID.name`, or by `name` alone where the project has one calculation."""
    calculations = graph.trace.calculations
    found = graph.values.get(ref)
    if found is None and len(calculations) == 1:
        found = graph.values.get(f"{calculations[0].id}.{ref}")
    if found is None:
        alike = [each for each, value in graph.values.items() if value.name.casefold() == ref.casefold()]
        raise refusal("formula.unknown_name", name=ref, hint=nearest(ref, alike or graph.values))
    return found


def derivation(graph: Graph, ref: str, depth: int | None = None) -> Iterator[str]:
    """Return a value's derivation as the lines of a tree. A value worked above is only named again."""
    notation = graph.trace.display.notation
    typesetter, seen = Typesetter(graph.values, notation), set[str]()
    waiting = [(ref, "", "", 0)]
    while waiting:
        ref, lead, indent, level = waiting.pop()
        value, sources = graph.values[ref], graph.sources(ref)
        is_open = bool(sources) and ref not in seen and (depth is None or level < depth)
        remark = say_plain("review.above") if sources and ref in seen else origin(value)
        amount = typesetter.quantity(value.amount)
        title = f"  {plain(value.title, notation)}" if value.title else ""
        yield f"{lead}{ref} = {amount}{title}" + (f"  [{remark}]" if remark else "")
        if value.working and ref not in seen:
            for line in (typesetter.equation(value), *(side for _, side in typesetter.proof(value))):
                yield f"{indent}{'│' if is_open else ' '}  {as_plain(line.display)}"
        if is_open:
            seen.add(ref)
            indent = indent if level < _DEEPEST_INDENT else indent[:-3]
            for index, source in enumerate(reversed(sources)):
                branch, below = ("├─ ", "│  ") if index else ("└─ ", "   ")
                waiting.append((source, indent + branch, indent + below, level + 1))


def origin(value: Value) -> str:
    if value.computed is not None:
        return say_plain("review.origin.adopted", place=str(value.place or ""))
    if value.origin == "step":
        return str(value.source or "")
    return say_plain(f"review.origin.{value.origin}", place=str(value.place or ""), source=str(value.source or ""))


@dataclass(frozen=True)
class Influence:
    """The `percent` change of a value for 1 % more of an input; `rough` if that changes a decision."""

    ref: str
    percent: float
    rough: bool


def influences(graph: Graph, ref: str) -> list[Influence]:
    target = graph.values[ref]
    if target.si == 0:
        raise refusal("review.zero", name=ref)
    found = []
    for source in graph.upstream([ref]):
        value = graph.values[source]
        if value.si and (value.computed is not None or (value.origin in ("given", "default") and not value.working)):
            numbers = graph.replayed({source: 1.01 * value.si})
            percent = 100 * (numbers[ref] / target.si - 1)
            if math.isfinite(percent):
                found.append(Influence(source, round(percent, 9), not graph.takes_same_branches(numbers)))
    return sorted(found, key=lambda each: (-abs(each.percent), each.ref))


def influence_lines(graph: Graph, ref: str) -> Iterator[str]:
    notation, found = graph.trace.display.notation, influences(graph, ref)
    yield say_plain("review.influences", name=ref)
    width = max((len(each.ref) for each in found), default=0)
    for each in found:
        percent = ("+" if each.percent >= 5e-4 else "") + notation.fixed(each.percent, 3)
        title = plain(graph.values[each.ref].title, notation)
        yield f"  {each.ref:<{width}} {percent:>8} %{'*' if each.rough else ' '} {title}"
    if any(each.rough for each in found):
        yield say_plain("review.rough")
