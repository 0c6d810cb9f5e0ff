"""How often the audit names a planted slip, and how often it finds a cause for a made-up number.

python benchmarks/guesses.py [TRIALS]
"""

import math
import random
import sys
from collections import Counter
from pathlib import Path

from msgspec import structs

from calcdoc.formula import tree
from calcdoc.formula.text import parse, unparse
from calcdoc.quantities.units import unit
from calcdoc.review.audit import audit
from calcdoc.review.causes import guess
from calcdoc.review.claims import Claim, printed_values
from calcdoc.runner.open_file import open_trace
from calcdoc.trace.graph import Graph, worked
from calcdoc.trace.record import Operand, Value
from calcdoc.wording import plain, say_plain

PROJECTS = ("spread-footing", "three-pile-cap", "pile-capacity-tables", "pile-handling", "wall-footing", "exam")
DIGITS = (1, 2, 3, 4)


def printed(si: float, value: Value, digits: int) -> Claim:
    size = unit(value.unit).factor
    place = size * 10.0 ** (math.floor(math.log10(abs(si / size))) - digits + 1)
    return Claim(round(si / place) * place, place, "")


def planted(graph: Graph, value: Value, chance: random.Random) -> tuple[float, str]:
    """Return the value with a factor dropped or doubled, a term dropped or a unit misread, and words that name it."""
    assert value.working
    node, slips = parse(value.working.formula), [(value.si * 10 ** chance.choice((-3, -1, 1, 3)), "lần, do")]

    def result(changed: tree.Node) -> float:
        assert value.working
        return worked(structs.replace(value, working=structs.replace(value.working, formula=unparse(changed))), {})

    top = node.numerator if isinstance(node, tree.Quotient) else node
    for part in top.factors if isinstance(top, tree.Product) else ():
        if isinstance(part, tree.Variable) and isinstance(bound := value.working.operands[part.name], Operand):
            symbol = plain((graph.values[bound.ref].symbol,))
            slips.append((value.si / bound.si, say_plain("review.cause.factor", part=symbol)))
            slips.append((value.si * bound.si, say_plain("review.cause.factor_twice", part=symbol)))
    for index in range(len(node.terms)) if isinstance(node, tree.Sum) else ():
        assert isinstance(node, tree.Sum)
        slips.append((result(tree.Sum(node.terms[:index] + node.terms[index + 1 :])), "bỏ sót số hạng"))
    return chance.choice(slips[1:] if slips[1:] and chance.random() < 0.85 else slips[:1])


def main(trials: int) -> None:
    graphs = [Graph(open_trace(Path(__file__).parents[1] / "projects" / f"{name}.yaml")) for name in PROJECTS]
    # Of a series, only the first row, so that sublayers do not outweigh all else.
    steps = [
        (graph, value)
        for graph in graphs
        for part in graph.trace.calculations
        for value in map(graph.values.__getitem__, printed_values(part))
        if value.si and value.label in ("", "1") and value.computed is None
    ]
    chance = random.Random(1)
    print("digits | planted: named | another cause | no guess | made up: given a cause | taken for a reading")
    for digits in DIGITS:
        count = Counter[str]()
        for kind in ("planted", "made up"):
            while count[kind] < trials:
                graph, value = chance.choice(steps)
                made_up = value.si * math.exp(chance.gauss(0, 0.3)), ""
                number, words = planted(graph, value, chance) if kind == "planted" else made_up
                if not (number and math.isfinite(number)):
                    continue
                found = audit(graph, {value.ref: printed(number, value, digits)})
                if found.with_status("ok"):
                    continue
                said = "" if found.readings else plain(guess(found, value.ref))
                outcome = "read" if found.readings else "none" if not said else "named" if words in said else "other"
                count.update([kind, f"{kind} {outcome}"])
        shares = [count[f"planted {each}"] for each in ("named", "other", "none")]
        shares[1] += count["planted read"]
        shares += [count["made up named"], count["made up read"]]
        print(digits, *(f"{100 * each / trials:.1f} %" for each in shares), sep=" | ")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1000)
