"""Split a condition at its `or` and `and`. What is left are single comparisons, which the trace records one by one."""

from __future__ import annotations

import re
from dataclasses import dataclass

from calcdoc import limits
from calcdoc.wording import refusal

_PIECE = re.compile(r"""\[[^\]]*\]|"[^"]*"|'[^']*'|[()]|(?<![\w.-])(?:and|or)(?![\w.])""", re.IGNORECASE)


@dataclass(frozen=True)
class Joined:
    needs_all: bool
    parts: tuple[Joined | str, ...]


def split(text: str) -> Joined | str:
    if len(text) > limits.FORMULA_LENGTH:
        raise refusal("formula.too_long", limit=limits.FORMULA_LENGTH)
    if sum(piece.lower() in ("and", "or") for piece in _PIECE.findall(text)) >= limits.COMPARISONS:
        raise refusal("formula.too_many_comparisons", limit=limits.COMPARISONS)
    return _split(text.strip(), 0)


def _split(text: str, nesting: int) -> Joined | str:
    if nesting > limits.FORMULA_NESTING:
        raise refusal("formula.too_deep", limit=limits.FORMULA_NESTING)
    depth, outermost = 0, []
    for piece in _PIECE.finditer(text):
        depth += {"(": 1, ")": -1}.get(piece[0], 0)
        if depth == 0:
            outermost.append(piece)
    for word in ("or", "and"):
        if cuts := [piece for piece in outermost if piece[0].lower() == word]:
            spans = zip([0, *(cut.end() for cut in cuts)], [*(cut.start() for cut in cuts), len(text)], strict=True)
            return Joined(word == "and", tuple(_split(text[start:end].strip(), nesting + 1) for start, end in spans))
    is_bracketed = text.startswith("(") and bool(outermost) and outermost[0].end() == len(text)
    return _split(text[1:-1].strip(), nesting + 1) if is_bracketed else text
