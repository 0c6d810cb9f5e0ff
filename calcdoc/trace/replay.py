"""Running one calculation for many sets of inputs at once, by the formulas and decisions that its runs have recorded.

The runs so far form a tree, which forks where a recorded decision fell differently. The sets go down it together, as
arrays, and only the formulas that depend on the changing inputs are worked. Where some take a turn that no run has
taken, the method itself runs for the first of them, and its trace becomes a new branch.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, reduce

import numpy as np

from calcdoc.formula import tree
from calcdoc.formula.arrays import Array, OnArrays, all_hold, on_arrays, relation_holds, roots, summits
from calcdoc.formula.evaluation import compiled, rows, run
from calcdoc.formula.text import parse
from calcdoc.formula.tree import Call, Comparison, Node, Number, Product, Quotient, Variable
from calcdoc.quantities.units import unit

from .evaluation import RATIOS, SHARE_USED, WITH_A_SCALE, UtilisationRule, demands_and_capacities, relations, sides
from .graph import dependents, reachable
from .record import HIGH, LOW, Calculation, Check, Condition, Operand, Value, Working
from .search import Search

Bound = Mapping[str, Operand | tuple[Operand, ...]]
Work = list[tuple[str, OnArrays]]
Compared = tuple[list[OnArrays], tuple[str, ...], OnArrays | None]  # a check's sides, signs and scale
FullRun = Callable[[int], tuple[Calculation, Sequence[Search]]]
_AT_ONCE = 20_000  # sets; more are no faster, and take more memory
_MOST_KNOWN = 3000
_known: dict[object, OnArrays] = {}  # most formulas are the same on every branch, and for every design


@dataclass(frozen=True)
class BranchPath:
    """The sets, by their `indices`, that took the same branches as the full run `like`, with its checks in order.

    A check's `ratings` are its utilisations, but go on below zero, so that they rank the sets. NaN is no rating.
    """

    like: Calculation
    indices: Array
    passed: list[Array]
    ratings: list[Array]
    watched: dict[str, Array]


@dataclass
class _Fork:
    work: Work
    identity: tuple[object, ...]
    holds: OnArrays
    turns: dict[bool, _Fork | _End] = field(default_factory=dict)


@dataclass
class _End:
    work: Work
    like: Calculation
    checks: list[Compared | None]  # None for one that no changing value enters
    watched: dict[str, OnArrays]


class _Numbers(dict[str, Array]):
    """The values of some of the sets. Those worked before they parted from the others are picked out when needed."""

    def __init__(self, indices: Array, whole: Mapping[str, Array], picked: Array | slice) -> None:
        self.indices, self._whole, self._picked = indices, whole, picked

    def __missing__(self, ref: str) -> Array:
        return self.setdefault(ref, self._whole[ref][self._picked])

    def only(self, mask: Array) -> _Numbers:
        return self if mask.all() else _Numbers(self.indices[mask], self, mask)


class Replay:
    def __init__(self, changing: Sequence[str], watched: Sequence[str], run_in_full: FullRun) -> None:
        """`changing` are the references of the inputs, and `watched` the names of the results that are wanted."""
        self.changing, self.watched, self.run_in_full = changing, watched, run_in_full
        self.root: dict[bool, _Fork | _End] = {}

    def paths(self, indices: Array, columns: Mapping[str, Array]) -> Iterator[BranchPath]:
        """Yield the results of the sets `indices` of the inputs' `columns`. A path may come in several parts."""
        for chunk in (indices[start : start + _AT_ONCE] for start in range(0, len(indices), _AT_ONCE)):
            waiting = [(self.root, True, _Numbers(chunk, columns, chunk))]
            while waiting:
                turns, turn, numbers = waiting.pop()
                if turn not in turns:
                    calculation, searches = self.run_in_full(int(numbers.indices[0]))
                    self._learn(calculation, searches)
                    if turn not in turns:  # the run cannot stand for the others
                        yield self._recorded(calculation, numbers.indices[0])
                        yield from self.one_by_one(numbers.indices[1:])
                        continue
                node = turns[turn]
                with np.errstate(all="ignore"):
                    results, is_sound = _worked(node, numbers)
                yield from self.one_by_one(numbers.indices[~is_sound])  # the full run names the step that fails
                if isinstance(node, _Fork):
                    ways = ((way, is_sound & (results[0] == way)) for way in (False, True))
                    waiting += [(node.turns, way, numbers.only(mask)) for way, mask in ways if mask.any()]
                elif is_sound.any():
                    yield _ended(node, numbers.only(is_sound))

    def one_by_one(self, indices: Array) -> Iterator[BranchPath]:
        return (self._recorded(self.run_in_full(int(index))[0], index) for index in indices)

    def _recorded(self, calculation: Calculation, index: int) -> BranchPath:
        checks, numbers = calculation.checks, {value.ref: value.si for value in calculation.values}
        refs = {name: f"{calculation.id}.{name}" for name in self.watched}
        watched = {name: np.asarray(numbers[ref]) for name, ref in refs.items() if ref in numbers}
        passed, ratings = [np.asarray(check.passed) for check in checks], [np.asarray(_rating(each)) for each in checks]
        return BranchPath(calculation, np.array([index]), passed, ratings, watched)

    def _learn(self, calculation: Calculation, searches: Sequence[Search]) -> None:
        compiler = _Compiler(calculation, self.changing, searches)
        turns, turn, seen = self.root, True, set()
        for condition in (entry for entry in calculation.entries if isinstance(entry, Condition)):
            working = condition.working
            identity = (working.formula, *working.refs())
            if identity in seen or compiler.changing.isdisjoint(working.refs()):
                continue
            seen.add(identity)
            needed = compiler.needed(working.refs())
            if turn not in turns:
                turns[turn] = _Fork(compiler.work(needed), identity, compiler.formula(parse(working.formula), working))
            fork = turns[turn]
            if not isinstance(fork, _Fork) or fork.identity != identity:
                return  # the method decided something off the record, so its runs cannot stand for each other
            turns, turn = fork.turns, condition.holds
        if turn not in turns:
            turns[turn] = compiler.end(calculation, self.watched)


def failures_along(
    calculation: Calculation, indices: Array, columns: Mapping[str, Array]
) -> Iterator[tuple[Check, Array, Array]]:
    """Take the sets `indices` along one run. Yield each check, with the sets that reach it and fail, and their ratings.

    A set leaves at the first decision that it takes otherwise, so what it would do from there on stays unknown.
    """
    compiler, numbers = _Compiler(calculation, list(columns)), _Numbers(indices, columns, indices)
    is_along = np.ones(len(indices), bool)
    for entry in calculation.entries:
        if isinstance(entry, Check):
            own, signs, scale = compiler.check(entry)
            with np.errstate(all="ignore"):
                compiler.work_on(numbers, entry.refs())
                values = [side(numbers) for side in own]
                fails = reduce(np.logical_and, map(np.isfinite, values), is_along & ~all_hold(values, signs))
                ratings = _ratings(values, signs, scale(numbers) if scale else None) if fails.any() else np.nan
            yield entry, numbers.indices[fails], np.broadcast_to(ratings, fails.shape)[fails]
        elif isinstance(entry, Condition) and not compiler.changing.isdisjoint(entry.working.refs()):
            with np.errstate(all="ignore"):
                compiler.work_on(numbers, entry.working.refs())
                is_along &= compiler.formula(parse(entry.working.formula), entry.working)(numbers) == entry.holds
            if not is_along.any():
                return
            if is_along.mean() < 0.5:  # picking them out at each decision would cost more than it saves
                numbers, is_along = numbers.only(is_along), is_along[is_along]


def _worked(node: _Fork | _End, numbers: _Numbers) -> tuple[list[Array], Array]:
    """Work a node's values. Return its decision or its checks' sides, and in which sets all of it has a value."""
    for ref, formula in node.work:
        numbers[ref] = formula(numbers)
    tests = [node.holds] if isinstance(node, _Fork) else [side for own in node.checks if own for side in own[0]]
    results = [test(numbers) for test in tests]
    worked = (*results, *(numbers[ref] for ref, _ in node.work))
    return results, reduce(np.logical_and, map(np.isfinite, worked), np.ones(len(numbers.indices), bool))


def _ended(end: _End, numbers: _Numbers) -> BranchPath:
    passed, ratings = [], []
    with np.errstate(all="ignore"):
        for recorded, compared in zip(end.like.checks, end.checks, strict=True):
            if compared:
                own, signs, scale = compared
                values = [side(numbers) for side in own]
                passed.append(all_hold(values, signs))
                ratings.append(_ratings(values, signs, scale(numbers) if scale else None))
            else:
                passed.append(np.asarray(recorded.passed))
                ratings.append(np.asarray(_rating(recorded)))
    return BranchPath(
        end.like, numbers.indices, passed, ratings, {name: of(numbers) for name, of in end.watched.items()}
    )


def _rating(check: Check) -> float:
    """Return a recorded check's rating. Only where a scale gives a utilisation of zero can the two differ."""
    if not check.scale or check.utilisation:
        return np.nan if check.utilisation is None else check.utilisation
    with np.errstate(all="ignore"):
        values = list(map(np.asarray, sides(check.working)))
        return float(_ratings(values, relations(check.working), np.asarray(check.scale.si)))


@cache
def _ways(has_scale: bool) -> list[tuple[list[OnArrays], OnArrays]]:
    ways = (UtilisationRule(WITH_A_SCALE.conditions, SHARE_USED), *RATIOS) if has_scale else RATIOS
    return [([on_arrays(parse(each)) for each in way.conditions], on_arrays(parse(way.formula))) for way in ways]


def _ratings(values: Sequence[Array], signs: Sequence[str], scale: Array | None) -> Array:
    """Return the ratings, by the rules of `evaluation.utilisation`."""
    if signs[0] in tree.EQUALITIES:
        return np.asarray(np.nan)
    worst, is_meaningless = np.asarray(np.nan), np.asarray(False)
    for (demand, capacity), sign in zip(demands_and_capacities(values, signs), signs, strict=True):
        numbers = {"demand": demand, "capacity": capacity} | ({} if scale is None else {"scale": scale})
        ratio, is_open = np.asarray(np.nan), np.asarray(True)
        for (first, second), formula in _ways(scale is not None):
            applies = is_open & (first(numbers) == 1) & (second(numbers) == 1)
            ratio, is_open = np.where(applies, formula(numbers), ratio), is_open & ~applies
            if not is_open.any():
                break
        if (lacks := np.isnan(ratio)).any():
            is_meaningless = is_meaningless | (lacks & ~relation_holds(demand, sign.replace(">", "<"), capacity))
        worst = np.fmax(worst, ratio)
    return np.where(is_meaningless, np.nan, worst)


class _Compiler:
    def __init__(
        self,
        calculation: Calculation,
        inputs: Sequence[str],
        searches: Sequence[Search] = (),
    ) -> None:
        self.searches = {ref: search for search in searches for ref in search.results}
        self.changing = dependents(calculation, [*inputs, *self.searches])
        self.values = {value.ref: value for value in calculation.values}
        self.order = {ref: index for index, ref in enumerate(self.values)}
        self.done = set(inputs)

    def needed(self, refs: Iterable[str]) -> list[Value]:
        """Return, in order, the changing values behind `refs` that have not been compiled yet."""

        def unworked(refs: Iterable[str]) -> list[str]:
            return [ref for ref in refs if ref in self.changing and ref not in self.done]

        found = set(reachable(unworked(refs), lambda ref: unworked(self._sources(ref))))
        self.done |= found
        return [self.values[ref] for ref in sorted(found, key=self.order.__getitem__)]

    def _sources(self, ref: str) -> Sequence[str]:
        """Return what must be worked before a value. A search gives all its results with the first."""
        if not (search := self.searches.get(ref)):
            return self.values[ref].sources()
        return search.operands if ref == search.results[0] else search.results[:1]

    def work(self, values: Iterable[Value]) -> Work:
        work: Work = []
        for value in values:
            if value.working:
                work.append((value.ref, self.formula(parse(value.working.formula), value.working)))
            elif (search := self.searches.get(value.ref)) and value.ref == search.results[0]:
                work.append((value.ref, self._searcher(search)))
        return work

    def work_on(self, numbers: _Numbers, refs: Iterable[str]) -> None:
        """Add to `numbers` the changing values behind `refs` that they lack."""
        for ref, formula in self.work(self.needed(refs)):
            numbers[ref] = formula(numbers)

    def _searcher(self, search: Search) -> OnArrays:
        fixed = {ref: self.values[ref].si for ref in search.operands if ref not in self.changing}

        def find(numbers: Mapping[str, Array]) -> Array:
            assert isinstance(numbers, _Numbers)
            lines = (fixed[ref] if ref in fixed else numbers[ref] for ref in search.operands)
            found = search.find(np.array([np.broadcast_to(line, numbers.indices.shape) for line in lines]))
            numbers.update(zip(search.results, found, strict=True))
            return numbers[search.results[0]]

        return find

    def formula(self, node: Node, working: Working) -> OnArrays:
        if working.unknown:
            return self._solver(node, working)
        if working.empirical:
            return self._compiled(node, working)
        key = node, *[(name, self._identity(each)) for name, each in working.operands.items()]
        if (found := _known.get(key)) is None:
            if len(_known) >= _MOST_KNOWN:
                _known.clear()
            found = _known[key] = self._compiled(node, working)
        return found

    def _identity(self, operand: Operand | tuple[Operand, ...]) -> object:
        if isinstance(operand, tuple):
            return tuple(map(self._identity, operand))
        return operand.ref if operand.ref in self.changing else operand.si

    def _compiled(self, node: Node, working: Working) -> OnArrays:
        empirical = working.empirical
        sizes = {name: unit(label).factor for name, label in empirical.units.items()} if empirical else {}
        bound = self._bound(node, working.operands, sizes)
        if empirical and not isinstance(bound, Comparison):
            bound = Product((bound, Number(repr(unit(empirical.result).factor))))
        return on_arrays(bound)

    def _solver(self, equation: Node, working: Working) -> OnArrays:
        zero = Number("0")
        compared = {"": tree.children(equation), "greatest": (equation, zero), "least": (zero, equation)}[working.seeks]
        left, right, low, high = (
            on_arrays(self._bound(each, working.operands, {})) for each in (*compared, Variable(LOW), Variable(HIGH))
        )
        unknown = working.operands[working.unknown]
        assert isinstance(unknown, Operand)

        def solve(numbers: Mapping[str, Array]) -> Array:
            def gap(tried: Array) -> Array:
                with_it = _Numbers(np.empty(0), numbers, slice(None))
                with_it[unknown.ref] = tried
                return np.asarray(left(with_it) - right(with_it))

            return (summits if working.seeks else roots)(gap, low(numbers), high(numbers))

        return lambda numbers: np.broadcast_to(solve(numbers), getattr(numbers, "indices", np.empty(1)).shape)

    def _operand(self, operand: Operand) -> Node:
        return Variable(operand.ref) if operand.ref in self.changing else Number(repr(operand.si))

    def _bound(self, node: Node, bound: Bound, sizes: Mapping[str, float]) -> Node:
        """Return the formula with its series written out, and whatever does not change already worked."""
        if isinstance(node, Variable):
            operand = bound[node.name]
            assert isinstance(operand, Operand)
            own = self._operand(operand)
            return Quotient(own, Number(repr(sizes[node.name]))) if node.name in sizes else own
        if isinstance(node, Call) and node.is_aggregate:
            members = tuple(self._bound(node.arguments[0], row, sizes) for row in rows(tree.variables(node), bound))
            if node.function == "count":
                return Number(str(len(members)))
            node = tree.written_out(node, members)
        else:
            node = tree.rebuilt(node, [self._bound(child, bound, sizes) for child in tree.children(node)])
        return node if tree.variables(node) else Number(repr(run(compiled(node), {})))

    def end(self, calculation: Calculation, watched: Sequence[str]) -> _End:
        """Compile the rest. Every changing value is worked, so that one which fails stops the row as in a full run."""
        found = {name: value for name in watched if (value := self.values.get(f"{calculation.id}.{name}"))}
        outputs = {name: on_arrays(self._operand(Operand(value.ref, value.si))) for name, value in found.items()}
        checks = [None if self.changing.isdisjoint(each.refs()) else self.check(each) for each in calculation.checks]
        return _End(self.work(self.needed(self.changing)), calculation, checks, outputs)

    def check(self, check: Check) -> Compared:
        node = parse(check.working.formula)
        assert isinstance(node, Comparison)
        scale = on_arrays(self._operand(check.scale)) if check.scale else None
        return [self.formula(side, check.working) for side in node.sides], relations(check.working), scale
