"""Running one calculation for many sets of inputs, by the formulas and decisions that its own runs have recorded.

The runs so far form a tree, which forks where a recorded decision fell differently. A new set walks down it, working
only the formulas that depend on the changing inputs. If it takes a turn that no run has taken, the method itself runs,
and its trace becomes a new branch.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from calcdoc.formula import tree
from calcdoc.formula.evaluation import Compiled, all_hold, compiled, rows, run
from calcdoc.formula.text import parse
from calcdoc.formula.tree import Call, Comparison, Node, Number, Variable
from calcdoc.wording import RefusalError

from .evaluation import relations, utilisation
from .graph import dependents, reachable
from .record import Calculation, Check, Condition, Operand, Value, Working

Bound = Mapping[str, Operand | tuple[Operand, ...]]
Work = list[tuple[str, Compiled]]


@dataclass(frozen=True, slots=True)
class Outcome:
    """The checks of one set of inputs, in the order of `like`, a full run that took the same branches."""

    like: Calculation
    passed: tuple[bool, ...]
    utilisations: tuple[float | None, ...]
    watched: tuple[float | None, ...]


@dataclass
class _Fork:
    work: Work
    identity: tuple[object, ...]
    holds: Compiled
    turns: dict[bool, _Fork | _End] = field(default_factory=dict)


@dataclass
class _End:
    work: Work
    like: Calculation
    checks: list[tuple[list[Compiled], tuple[str, ...], Compiled | None]]
    watched: list[Compiled | None]


class Replay:
    def __init__(self, changing: Sequence[str], watched: Sequence[str]) -> None:
        """`changing` are the references of the inputs, and `watched` the names of the results that are wanted."""
        self.changing, self.watched = changing, watched
        self.root: dict[bool, _Fork | _End] = {}

    def outcome(self, inputs: Sequence[float], run_in_full: Callable[[], Calculation]) -> Outcome:
        try:
            if found := self._walk(dict(zip(self.changing, inputs, strict=True))):
                return found
        except RefusalError:
            pass  # the full run will name the step and its values
        calculation = run_in_full()
        self._learn(calculation)
        values, checks = {value.name: value.si for value in calculation.values}, calculation.checks
        verdicts, used = tuple(check.passed for check in checks), tuple(check.utilisation for check in checks)
        return Outcome(calculation, verdicts, used, tuple(map(values.get, self.watched)))

    def _walk(self, numbers: dict[str, float]) -> Outcome | None:
        node = self.root.get(True)
        while node is not None:
            for ref, formula in node.work:
                numbers[ref] = run(formula, numbers)
            if isinstance(node, _End):
                passed, used = [], []
                for sides, signs, scale in node.checks:
                    values = [run(side, numbers) for side in sides]
                    passed.append(all_hold(values, signs))
                    used.append(utilisation(values, signs, scale(numbers) if scale else None))
                watched = tuple(each(numbers) if each else None for each in node.watched)
                return Outcome(node.like, tuple(passed), tuple(used), watched)
            node = node.turns.get(bool(run(node.holds, numbers)))
        return None

    def _learn(self, calculation: Calculation) -> None:
        compiler = _Compiler(calculation, self.changing)
        if any(value.working and value.working.empirical for value in calculation.values):
            return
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
        turns.setdefault(turn, compiler.end(calculation, self.watched))


class _Compiler:
    def __init__(self, calculation: Calculation, inputs: Sequence[str]) -> None:
        self.changing = dependents(calculation, inputs)
        self.values = {value.ref: value for value in calculation.values}
        self.done = set(inputs)

    def needed(self, refs: Iterable[str]) -> list[Value]:
        """Return, in order, the changing values behind `refs` that have not been compiled yet."""

        def unworked(refs: Iterable[str]) -> list[str]:
            return [ref for ref in refs if ref in self.changing and ref not in self.done]

        found = set(reachable(unworked(refs), lambda ref: unworked(self.values[ref].sources())))
        self.done |= found
        return [value for ref, value in self.values.items() if ref in found] if found else []

    def work(self, values: Iterable[Value]) -> Work:
        return [(each.ref, self.formula(parse(each.working.formula), each.working)) for each in values if each.working]

    def formula(self, node: Node, working: Working) -> Compiled:
        return compiled(self._bound(node, working.operands))

    def _operand(self, operand: Operand) -> Node:
        return Variable(operand.ref) if operand.ref in self.changing else Number(repr(operand.si))

    def _bound(self, node: Node, bound: Bound) -> Node:
        """With series written out, and whatever does not change already worked."""
        if isinstance(node, Variable):
            operand = bound[node.name]
            assert isinstance(operand, Operand)
            return self._operand(operand)
        if isinstance(node, Call) and node.is_aggregate:
            members = tuple(self._bound(node.arguments[0], row) for row in rows(tree.variables(node), bound))
            if node.function == "count":
                return Number(str(len(members)))
            node = tree.written_out(node, members)
        else:
            node = tree.rebuilt(node, [self._bound(child, bound) for child in tree.children(node)])
        return node if tree.variables(node) else Number(repr(run(compiled(node), {})))

    def end(self, calculation: Calculation, watched: Sequence[str]) -> _End:
        """Compile the rest. Every changing value is worked, so that one which fails stops the row as in a full run."""
        by_name = {value.name: Operand(value.ref, value.si) for value in calculation.values}
        outputs = [compiled(self._operand(by_name[name])) if name in by_name else None for name in watched]
        return _End(
            self.work(self.needed(self.changing)), calculation, list(map(self._check, calculation.checks)), outputs
        )

    def _check(self, check: Check) -> tuple[list[Compiled], tuple[str, ...], Compiled | None]:
        node = parse(check.working.formula)
        assert isinstance(node, Comparison)
        scale = compiled(self._operand(check.scale)) if check.scale else None
        return [self.formula(side, check.working) for side in node.sides], relations(check.working), scale
