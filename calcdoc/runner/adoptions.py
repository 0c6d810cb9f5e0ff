"""Find the adopted values that lie far on the unsafe side of the computed ones, for the verdict to name."""

from collections.abc import Mapping

from msgspec import structs

from calcdoc.trace.evaluation import relations, sides, utilisation
from calcdoc.trace.graph import Graph, verdict
from calcdoc.trace.record import Calculation, Check, Trace, Value
from calcdoc.wording import Amount, RefusalError, say


def with_unsafe_adoptions(trace: Trace) -> Trace:
    if not any(value.is_adopted_far for value in trace.values().values()):
        return trace
    graph = Graph(trace)

    def marked(part: Calculation) -> Calculation:
        unsafe = {each.address.in_case(1): each for each in reversed(part.values) if _is_unsafe(each, graph)}
        said = (
            say(
                "note.verdict.adoption",
                id=part.label,
                adopted=each.equation,
                computed=Amount(each.computed or 0, each.unit),
            )
            for each in reversed(unsafe.values())
        )
        return structs.replace(part, unsafe_adoptions=tuple(said))

    return structs.replace(trace, calculations=tuple(map(marked, trace.calculations)))


def _is_unsafe(value: Value, graph: Graph) -> bool:
    """Return whether the computed value would make a check worse, or a pile's capacity less."""
    if value.computed is None or not value.is_adopted_far:
        return False
    numbers = graph.replayed({value.ref: value.computed})
    touched = [check for _, check in graph.checks() if not numbers.keys().isdisjoint(check.working.refs())]
    capacities = [each for ref in numbers if (each := graph.values[ref]).of]
    return any(_is_worse(check, numbers) for check in touched) or any(
        numbers[each.ref] < each.si for each in capacities
    )


def _is_worse(check: Check, numbers: Mapping[str, float]) -> bool:
    if check.passed and not verdict(check.working, numbers):
        return True
    try:
        compared = sides(check.working, lambda operand: numbers.get(operand.ref, operand.si))
    except RefusalError:
        return False
    scale = numbers.get(check.scale.ref, check.scale.si) if check.scale else None
    used = utilisation(compared, relations(check.working), scale)
    return used is not None and check.utilisation is not None and used > check.utilisation + 1e-9
