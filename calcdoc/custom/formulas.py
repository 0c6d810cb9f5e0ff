"""A user's formula, which may call the user's functions and take cells of the rows beside its own."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count

from calcdoc import limits
from calcdoc.engine.steps import Step
from calcdoc.formula import tree
from calcdoc.formula.text import parse, unparse
from calcdoc.formula.tree import Call, Node, Variable
from calcdoc.trace.refs import Ref
from calcdoc.wording import nearest, refusal

NEIGHBOURS = {"prev": -1, "previous": -1, "next": 1}
BLANK = Step("", "0", tuple)


@dataclass(frozen=True)
class Function:
    parameters: tuple[str, ...]
    body: Node


def _has_own_calls(node: Node) -> bool:
    return any(isinstance(part, Call) and part.function not in tree.FUNCTIONS for part in tree.walk(node))


class Formula:
    """A typed formula. `neighbours` gives the column and the side of each name that stands for another row's cell."""

    def __init__(self, text: str, functions: Mapping[str, Function]) -> None:
        self.text, self.functions, self.node = text, functions, parse(text, True)
        self.neighbours: dict[str, tuple[str, int]] = {}
        self._forms: dict[tuple[int, ...], tuple[str, str]] = {}
        self.step(BLANK)

    @cached_property
    def names(self) -> list[str]:
        """The names that it may take, in any row."""
        found = (name for lacking in ((), (-1, 1)) for name in self.step(BLANK, lacking).variables)
        return list(dict.fromkeys(self.neighbours[name][0] if name in self.neighbours else name for name in found))

    def step(self, described: Step, lacking: tuple[int, ...] = ()) -> Step:
        """Return the step with this formula, for a row that is `lacking` its neighbour on those sides."""
        if lacking not in self._forms:
            self._forms[lacking] = self._form(lacking) if _has_own_calls(self.node) else (self.text, "")
        body, typed = self._forms[lacking]
        return replace(described, body=body, typed=typed)

    def _form(self, lacking: tuple[int, ...]) -> tuple[str, str]:
        typed = self._in_row(self.node, lacking)
        parse(whole := unparse(written_out(typed, self.functions)))
        return whole, unparse(typed) if _has_own_calls(typed) else ""

    def _in_row(self, node: Node, lacking: tuple[int, ...]) -> Node:
        if not (isinstance(node, Call) and node.function in NEIGHBOURS):
            return tree.rebuilt(node, [self._in_row(child, lacking) for child in tree.children(node)])
        (column, *fallback), offset = node.arguments, NEIGHBOURS[node.function]
        if not isinstance(column, Variable) or Ref.parse(column.name).row or len(fallback) > 1:
            raise refusal("custom.bad_neighbour", name=node.function)
        if fallback and offset in lacking:
            return self._in_row(fallback[0], lacking)
        name = f"{column.name}__{node.function}"
        self.neighbours[name] = column.name, offset
        return Variable(name)


def written_out(node: Node, functions: Mapping[str, Function]) -> Node:
    """Put each function's formula in the place of its call. A function's own names never catch its caller's."""
    visited = count()

    def visit(part: Node, arguments: Mapping[str, Node], calling: tuple[str, ...], depth: int) -> Node:
        if next(visited) > limits.FORMULA_LENGTH or depth > 2 * limits.FORMULA_NESTING:
            raise refusal("custom.expands_too_far", limit=limits.FORMULA_LENGTH)
        if isinstance(part, Variable) and part.name in arguments:
            return visit(arguments[part.name], {}, (), depth)
        parts = [visit(child, arguments, calling, depth + 1) for child in tree.children(part)]
        if not isinstance(part, Call) or part.function in tree.FUNCTIONS:
            return tree.rebuilt(part, parts)
        name = part.function
        if name not in functions:
            raise refusal("formula.unknown_function", name=name, hint=nearest(name, [*functions, *tree.FUNCTIONS]))
        if name in calling:
            raise refusal("custom.recursion", cycle=" → ".join((*calling[calling.index(name) :], name)))
        parameters = functions[name].parameters
        if len(parts) != len(parameters):
            raise refusal("custom.arguments", name=name, names=", ".join(parameters), count=len(parts))
        return visit(functions[name].body, dict(zip(parameters, parts, strict=True)), (*calling, name), depth + 1)

    return visit(node, {}, (), 0)
