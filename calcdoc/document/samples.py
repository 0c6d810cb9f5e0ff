"""Which of several alike rows has its lines worked: the pile, corner, face or section that governs."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import accumulate, groupby

from calcdoc.formula import tree
from calcdoc.formula.evaluation import compiled, rows, run, same
from calcdoc.formula.text import parse
from calcdoc.formula.tree import Call, Variable
from calcdoc.trace.graph import weights
from calcdoc.trace.record import (
    AnyEntry,
    Calculation,
    Check,
    Condition,
    Lookup,
    Operand,
    Paragraph,
    Section,
    Table,
    Value,
    Worked,
    Working,
)
from calcdoc.wording import Amount

Pairs = dict[str, str]


def with_governing_samples(part: Calculation, values: Mapping[str, Value]) -> list[AnyEntry]:
    """Return its entries, with the lines of a governing row in the place of those of the first.

    A method works its first row, as it cannot know the worst before it has them all.
    """
    if part.is_users_own:
        return list(part.entries)
    checks, contested = part.checks, [each for each in part.values if each.working and _may_contest(each.working)]
    weight = weights(checks, values) if contested else {}
    workings = [(value.working, weight.get(value.ref, 0)) for value in contested if value.working]
    workings += [(check.working, check.weight) for check in checks if _may_contest(check.working)]
    if not workings:
        return list(part.entries)
    # The weightiest check decides; among equals, a largest value counts before a least, and a later before an earlier.
    contests = [((heft, is_max), contest) for working, heft in workings for is_max, contest in _contests(working)]
    ranked = [contest for _, contest in sorted(contests, key=lambda each: each[0])][::-1]
    numbers = accumulate(isinstance(entry, Section) for entry in part.entries)
    sections = groupby(zip(numbers, part.entries, strict=True), key=lambda each: each[0])
    shown = {entry.ref for entry in part.entries if isinstance(entry, Worked)}
    return [each for _, own in sections for each in _resampled([entry for _, entry in own], ranked, shown, values)]


@lru_cache(maxsize=1024)
def _extremes(formula: str) -> list[Call]:
    return [node for node in tree.walk(parse(formula)) if isinstance(node, Call) and node.function in ("max", "min")]


def _may_contest(working: Working) -> bool:
    if working.unknown or working.empirical or not ("max" in working.formula or "min" in working.formula):
        return False
    return bool(_extremes(working.formula))


def _contests(working: Working) -> Iterator[tuple[bool, list[str]]]:
    """Yield the values that a formula takes the largest or least of, in their order, and then the one that it takes."""
    numbers = {
        name: bound.si if isinstance(bound, Operand) else tuple(each.si for each in bound)
        for name, bound in working.operands.items()
    }
    for call in _extremes(working.formula):
        names, first = tree.variables(call), call.arguments[0]
        series = [bound for name in names if isinstance(bound := working.operands[name], tuple)]
        if call.is_aggregate and len(series) == 1:
            work = compiled(first)
            results = (run(work, each) for each in rows(names, numbers))
            rivals = [(member.ref, result) for member, result in zip(series[0], results, strict=True)]
        else:
            bare = (working.operands[each.name] for each in call.arguments if isinstance(each, Variable))
            rivals = [(each.ref, each.si) for each in bare if isinstance(each, Operand)]
        if len(rivals) > 1:
            extreme = (max if call.function == "max" else min)(number for _, number in rivals)
            winner = next(ref for ref, number in rivals if same(number, extreme))
            yield call.function == "max", [*(ref for ref, _ in rivals), winner]


def _resampled(
    entries: list[AnyEntry], contests: Sequence[list[str]], shown: set[str], values: Mapping[str, Value]
) -> list[AnyEntry]:
    """Return one section's entries. `shown` are the values that have a line anywhere in the calculation."""
    places = {entry.ref: at for at, entry in enumerate(entries) if isinstance(entry, Worked)}
    spoken_of, settled = {ref for entry in entries for ref in _spoken_of(entry)}, set[str]()
    for *rivals, winner in contests if places else ():
        lines = [ref for ref in rivals if ref in places and _is_alike(values[ref], values[winner])]
        if not lines or (sample := min(lines, key=places.__getitem__)) in settled:
            continue
        pairs: Pairs = {}
        for one, other in [(sample, winner), *_beside(sample, winner, entries)]:
            _pair(one, other, places, values, pairs)
        both = {*pairs, *pairs.values()}
        is_free = spoken_of.isdisjoint(both) and settled.isdisjoint(both) and len(both) == 2 * len(pairs)
        settled.update(rivals)
        if is_free and all(ref in places or ref not in shown for ref in pairs.values()):
            for one, other in pairs.items():
                at, other_at = places.pop(one), places.pop(other, None)
                entries[at], places[other] = Worked(other), at
                if other_at is not None:
                    entries[other_at], places[one] = Worked(one), other_at
    return entries


def _spoken_of(entry: AnyEntry) -> list[str]:
    """Return the values that must stay where they are, as the entry stands beside their lines."""
    if isinstance(entry, Paragraph):
        return [piece.ref for piece in entry.text if isinstance(piece, Amount)]
    if isinstance(entry, Condition) and entry.outcome:
        return entry.working.refs()
    if isinstance(entry, Check):
        return [bound.ref for bound in entry.working.operands.values() if isinstance(bound, Operand)]
    return [entry.ref] if isinstance(entry, Lookup) else []


def _is_alike(one: Value, other: Value) -> bool:
    if not (one.working and other.working) or one.computed is not None or other.computed is not None:
        return False
    has_same_formula = (one.working.step, one.working.formula) == (other.working.step, other.working.formula)
    return one.load == other.load and (has_same_formula or one.address.name == other.address.name)


def _beside(sample: str, winner: str, entries: Sequence[AnyEntry]) -> Iterator[tuple[str, str]]:
    """Yield the other cells of the two rows, where a table has both values in one column."""
    for table in (each for each in entries if isinstance(each, Table)):
        grid = [[cell.ref if isinstance(cell, Amount) else "" for cell in row] for row in table.rows]
        one, other = (next((row for row in grid if ref in row), None) for ref in (sample, winner))
        if one and other and one.index(sample) == other.index(winner):
            yield from (pair for pair in zip(one, other, strict=True) if all(pair))


def _pair(one: str, other: str, places: Mapping[str, int], values: Mapping[str, Value], pairs: Pairs) -> None:
    """Enter two values that answer to each other, and those of the section that they come from."""
    if one == other or one not in places or one in pairs:
        return
    pairs[one] = other
    own, others = values[one].working, values[other].working
    for name, bound in own.operands.items() if own and others else ():
        partner = others.operands.get(name) if others else None
        if isinstance(bound, Operand) and isinstance(partner, Operand):
            _pair(bound.ref, partner.ref, places, values, pairs)
