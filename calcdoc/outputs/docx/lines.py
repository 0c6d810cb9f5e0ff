"""A long formula as several equations, since LibreOffice never breaks one and Word cannot inside a fraction."""

from msgspec.structs import replace

from calcdoc.document.typeset.boxes import lay_out
from calcdoc.document.typeset.breaking import NEVER, PENALTIES, with_slash
from calcdoc.document.typeset.display import Display, Fence, Fraction, Glyphs, Operator, Radical, Row, Scripts, row

# LibreOffice sets every imported equation at 12 pt, and Cambria Math runs wider than the face that is measured.
EQUATION_SIZE = 12
_EM = EQUATION_SIZE * 1.12
_LEAST_FILL = 0.35
_CONTINUATION = 1.2 * _EM

# What is shown, and the cost of breaking just before it.
Piece = tuple[Display, int]


def width_of(display: Display) -> float:
    return lay_out(display).width * _EM


def broken(display: Display, room: float) -> list[tuple[float, Display]]:
    """Each line with its indent. Lengths are in points."""
    if width_of(display) <= room:
        return [(0, display)]
    hang = min(2 * _EM, room / 10)
    pieces, lines, indent = _pieces(display, room - hang - 2 * _CONTINUATION, 0), [], 0.0
    while pieces:
        count = _fitting(pieces, room - indent)
        lines.append((indent, row(*(shown for shown, _ in pieces[:count]))))
        pieces = pieces[count:]
        indent = hang + (_CONTINUATION if pieces and pieces[0][1] else 0)
    return lines


def _fitting(pieces: list[Piece], room: float) -> int:
    used, best = 0.0, (NEVER, len(pieces))
    for count, (shown, penalty) in enumerate(pieces):
        if count and penalty < NEVER:
            if used > room:
                return min(count, best[1])
            cost = penalty + (100 if used < (_LEAST_FILL if penalty else _LEAST_FILL / 2) * room else 0)
            best = (cost, count) if cost <= best[0] else best
        used += width_of(shown)
    return len(pieces) if used <= room else best[1]


def _pieces(display: Display, widest: float, depth: int) -> list[Piece]:
    if isinstance(display, Row):
        pieces: list[Piece] = []
        for before, item in zip((None, *display.items), display.items, strict=False):
            first, *rest = _pieces(item, widest, depth)
            follows_separator = isinstance(before, Operator) and before.kind == "separator"
            pieces += [(first[0], depth) if follows_separator else first, *rest]
        return pieces
    if isinstance(display, Operator):
        return [(display, PENALTIES.get(display.kind, NEVER) + depth)]
    if width_of(display) <= widest:
        return [(display, NEVER)]
    match display:
        case Fence(body, marks):
            inner = _pieces(body, widest - _EM / 2, depth + 1)
            inner[0] = Fence(inner[0][0], f"{marks[0]} "), NEVER
            inner[-1] = Fence(inner[-1][0], f" {marks[1]}"), inner[-1][1]
            return inner
        case Fraction(numerator, denominator):
            return _pieces(with_slash(numerator, denominator), widest, depth)
        case Radical(body):
            return _pieces(Scripts(Fence(body), sup=Glyphs("1/2")), widest, depth)
        case Scripts(base, _, sup) if sup and width_of(sup) > 0.7 * widest:
            return _pieces(row(base, Operator("^", "times"), Fence(sup)), widest, depth)
        case Scripts(base):
            *head, (last, penalty) = _pieces(base, widest - _EM, depth)
            return [*head, (replace(display, base=last), penalty)]
    return [(display, NEVER)]
