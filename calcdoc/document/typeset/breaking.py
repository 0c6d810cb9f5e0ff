"""A long formula broken into lines: at = first, then at + or −, and only then inside products and brackets."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Generic, TypeVar

from msgspec import Struct

from calcdoc.records import Record

from .boxes import Box, beside, bracket, lay_out, with_scripts
from .display import Display, Fence, Fraction, Glyphs, Operator, Radical, Row, Scripts, is_compound, row

NEVER = 1000
_PENALTIES = {"relation": 0, "equality": 0, "additive": 1, "times": 3, "dot": 3}
_NARROW = 15
_DEAREST_WRAP = 5
_CONTINUATION = 1.2
Shown = TypeVar("Shown")


class Piece(Struct, Generic[Shown], frozen=True, gc=False):
    """A part of a formula that stays whole, and the cost of breaking just before it."""

    shown: Shown
    penalty: int = NEVER


class Medium(Record, Generic[Shown], frozen=True, eq=False):
    """What a format makes its pieces of, and how it measures them. `em` is an em in its own unit of length."""

    em: float
    set: Callable[[Display], Shown]
    advance: Callable[[Shown], float]
    least_fill: Callable[[int], float]
    in_brackets: Callable[[Sequence[Piece[Shown]], str], Sequence[Piece[Shown]]]
    with_scripts: Callable[[Shown, Scripts], Shown]
    is_long_exponent: Callable[[Display, float], bool]
    widest_brackets: float = 0
    room_for_scripts: float = 0


def _in_brackets(inner: Sequence[Piece[Box]], marks: str) -> list[Piece[Box]]:
    tallest = beside([piece.shown for piece in inner])
    return [Piece(bracket(marks, 0, tallest, 1)), *inner, Piece(bracket(marks, 1, tallest, 1))]


_BOXES: Medium[Box] = Medium(
    em=1,
    set=lay_out,
    advance=lambda box: box.width + box.overhang,
    least_fill=lambda _: 0.4,
    in_brackets=_in_brackets,
    with_scripts=lambda box, scripts: with_scripts(box, scripts, 1),
    is_long_exponent=lambda sup, widest: lay_out(sup, 0.72).width > widest / 2,
    widest_brackets=_NARROW,
)


class Line(Struct, frozen=True):
    """One line of a formula. A narrow screen may break it further, between its chunks."""

    indent: float
    chunks: list[Box]


def break_into_lines(display: Display, width: float) -> list[Line]:
    indent_limit = 5.0
    pieces = list(cut(_BOXES, display, width - indent_limit - 2 * _CONTINUATION))
    if _width(pieces) <= width:
        return [Line(0, _chunks(pieces, 0))]
    clauses = _split(pieces, 0)
    indent = _width(clauses[0]) if len(clauses) > 1 and _width(clauses[0]) <= indent_limit else 0.0
    if indent:
        clauses[:2] = [clauses[0] + clauses[1]]
    lines: list[tuple[float, list[Piece[Box]]]] = []
    for clause in clauses:
        fits = lines and lines[-1][0] + _width(lines[-1][1]) + _width(clause) <= width
        if fits and (len(lines) > 1 or clause is clauses[-1]):
            lines[-1][1].extend(clause)
            continue
        start = indent if lines else 0.0
        while clause:
            count = fitting(_BOXES, clause, width - start)
            lines.append((start, clause[:count]))
            clause, start = clause[count:], indent + _CONTINUATION
    return [Line(start, _chunks(members, 0)) for start, members in lines]


def _width(pieces: list[Piece[Box]]) -> float:
    return sum([piece.shown.width + piece.shown.overhang for piece in pieces])


def _split(pieces: list[Piece[Box]], most: int) -> list[list[Piece[Box]]]:
    groups: list[list[Piece[Box]]] = [[]]
    for piece in pieces:
        if piece.penalty <= most and groups[-1]:
            groups.append([])
        groups[-1].append(piece)
    return groups


def _chunks(pieces: list[Piece[Box]], most: int) -> list[Box]:
    if most > _DEAREST_WRAP or _width(pieces) <= _NARROW:
        return [beside([piece.shown for piece in pieces])]
    return [chunk for group in _split(pieces, most) for chunk in _chunks(group, most + 1)]


def fitting(medium: Medium[Shown], pieces: Sequence[Piece[Shown]], room: float) -> int:
    """Return how many pieces go on a line, so that it ends at the cheapest break."""
    used, best = 0.0, (NEVER, len(pieces))
    for count, piece in enumerate(pieces):
        if count and piece.penalty < NEVER:
            if used > room:
                return min(count, best[1])
            cost = piece.penalty + (100 if used < medium.least_fill(piece.penalty) * room else 0)
            best = (cost, count) if cost <= best[0] else best
        used += medium.advance(piece.shown)
    return len(pieces) if used <= room else best[1]


@lru_cache(maxsize=8192)
def cut(medium: Medium[Shown], display: Display, widest: float, depth: int = 0) -> Sequence[Piece[Shown]]:
    """Return a formula's pieces. A fraction, root or power wider than `widest` is rewritten so that it can break."""
    if isinstance(display, Row):
        pieces: list[Piece[Shown]] = []
        follows_separator = False
        for item in display.items:
            own = cut(medium, item, widest, depth)
            pieces += [Piece(own[0].shown, depth), *own[1:]] if follows_separator else own
            follows_separator = isinstance(item, Operator) and item.kind == "separator"
        return pieces
    if isinstance(display, Operator):
        return [Piece(medium.set(display), _PENALTIES.get(display.kind, NEVER) + depth)]
    width = lay_out(display).width * medium.em
    if isinstance(display, Fence) and width > (medium.widest_brackets or widest):
        return medium.in_brackets(cut(medium, display.body, widest - medium.em / 2, depth + 1), display.marks)
    match display if width > widest else None:
        case Fraction(numerator, denominator):
            return cut(medium, row(_enclosed(numerator), Operator("/", "times"), _enclosed(denominator)), widest, depth)
        case Radical(body):
            return cut(medium, Scripts(Fence(body), sup=Glyphs("1/2")), widest, depth)
        case Scripts(base, _, sup) if sup and medium.is_long_exponent(sup, widest):
            return cut(medium, row(base, Operator("^", "times"), Fence(sup)), widest, depth)
        case Scripts(base) as scripts:
            *head, last = cut(medium, base, widest - medium.room_for_scripts, depth)
            return [*head, Piece(medium.with_scripts(last.shown, scripts), last.penalty)]
    return [Piece(medium.set(display))]


def _enclosed(display: Display) -> Display:
    return Fence(display) if is_compound(display) else display
