"""A long formula broken into lines: at = first, then at + or −, and only then inside products and brackets."""

from collections.abc import Sequence
from functools import lru_cache

from msgspec import Struct

from .boxes import Box, beside, bracket, lay_out, with_scripts
from .display import Display, Fence, Fraction, Glyphs, Operator, Radical, Row, Scripts, is_compound, row

NEVER = 1000
PENALTIES = {"relation": 0, "additive": 1, "times": 3, "dot": 3}
_INSIDE_BRACKETS = 1
_NARROW = 15
_DEAREST_WRAP = 5
_LEAST_FILL = 0.4
_CONTINUATION = 1.2


class Piece(Struct, frozen=True):
    """`penalty` is the cost of breaking just before the piece."""

    box: Box
    penalty: int = NEVER


class Line(Struct, frozen=True):
    """A narrow screen may break the line further, between its chunks."""

    indent: float
    chunks: list[Box]


def break_into_lines(display: Display, width: float) -> list[Line]:
    indent_limit = 5.0
    pieces = list(_pieces(display, width - indent_limit - 2 * _CONTINUATION, 0))
    if _width(pieces) <= width:
        return [_line(0, pieces)]
    clauses = _split(pieces, 0)
    indent = _width(clauses[0]) if len(clauses) > 1 and _width(clauses[0]) <= indent_limit else 0.0
    if indent:
        clauses[:2] = [clauses[0] + clauses[1]]
    lines: list[tuple[float, list[Piece]]] = []
    for clause in clauses:
        if (
            lines
            and lines[-1][0] + _width(lines[-1][1]) + _width(clause) <= width
            and (len(lines) > 1 or clause is clauses[-1])
        ):
            lines[-1][1].extend(clause)
            continue
        start = indent if lines else 0.0
        while clause:
            count = _fitting(clause, width - start)
            lines.append((start, clause[:count]))
            clause, start = clause[count:], indent + _CONTINUATION
    return [_line(start, members) for start, members in lines]


def _width(pieces: list[Piece]) -> float:
    return sum([piece.box.width + piece.box.overhang for piece in pieces])


def _split(pieces: list[Piece], most: int) -> list[list[Piece]]:
    groups: list[list[Piece]] = [[]]
    for piece in pieces:
        if piece.penalty <= most and groups[-1]:
            groups.append([])
        groups[-1].append(piece)
    return groups


def _line(indent: float, pieces: list[Piece]) -> Line:
    return Line(indent, _chunks(pieces, 0))


def _chunks(pieces: list[Piece], most: int) -> list[Box]:
    if most > _DEAREST_WRAP or _width(pieces) <= _NARROW:
        return [beside([piece.box for piece in pieces])]
    return [chunk for group in _split(pieces, most) for chunk in _chunks(group, most + 1)]


def _fitting(pieces: list[Piece], room: float) -> int:
    """How many pieces go on the line."""
    if _width(pieces) <= room:
        return len(pieces)
    used, best = 0.0, None
    for count, piece in enumerate(pieces):
        if count and piece.penalty < NEVER:
            if used > room:
                return count if best is None else best[1]
            cost = piece.penalty + (100 if used < _LEAST_FILL * room else 0)
            best = (cost, count) if best is None or cost <= best[0] else best
        used += piece.box.width + piece.box.overhang
    return len(pieces) if best is None else best[1]


@lru_cache(maxsize=8192)
def _pieces(display: Display, widest: float, depth: int) -> Sequence[Piece]:
    if isinstance(display, Row):
        pieces: list[Piece] = []
        follows_separator = False
        for item in display.items:
            own = _pieces(item, widest, depth)
            pieces += [Piece(own[0].box, depth), *own[1:]] if follows_separator else own
            follows_separator = isinstance(item, Operator) and item.kind == "separator"
        return pieces
    box = lay_out(display)
    if isinstance(display, Operator) and display.kind in PENALTIES:
        return [Piece(box, PENALTIES[display.kind] + depth)]
    if isinstance(display, Fence) and box.width > _NARROW:
        inner = _pieces(display.body, widest - 0.5, depth + _INSIDE_BRACKETS)
        tallest = beside([piece.box for piece in inner])
        return [Piece(bracket(display.marks, 0, tallest, 1)), *inner, Piece(bracket(display.marks, 1, tallest, 1))]
    if box.width <= widest:
        return [Piece(box)]
    match display:
        case Fraction(numerator, denominator):
            return _pieces(with_slash(numerator, denominator), widest, depth)
        case Radical(body):
            return _pieces(Scripts(Fence(body), sup=Glyphs("1/2")), widest, depth)
        case Scripts(base, _, sup) if sup and lay_out(sup, 0.72).width > widest / 2:
            return _pieces(row(base, Operator("^", "times"), Fence(sup)), widest, depth)
        case Scripts(base):
            *head, last = _pieces(base, widest, depth)
            return [*head, Piece(with_scripts(last.box, display, 1), last.penalty)]
    return [Piece(box)]


def with_slash(numerator: Display, denominator: Display) -> Display:
    """A fraction too wide for its bar."""
    return row(_enclosed(numerator), Operator("/", "times"), _enclosed(denominator))


def _enclosed(display: Display) -> Display:
    return Fence(display) if is_compound(display) else display
