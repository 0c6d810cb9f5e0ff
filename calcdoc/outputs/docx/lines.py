"""A long formula as several equations, since LibreOffice never breaks one and Word cannot inside a fraction."""

from collections.abc import Sequence

from msgspec.structs import replace

from calcdoc.document.typeset.boxes import lay_out
from calcdoc.document.typeset.breaking import Medium, Piece, cut, fitting
from calcdoc.document.typeset.display import Display, Fence, row

# LibreOffice sets every imported equation at 12 pt, and Cambria Math runs wider than the face that is measured.
EQUATION_SIZE = 12
_EM = EQUATION_SIZE * 1.12
_CONTINUATION = 1.2 * _EM


def width_of(display: Display) -> float:
    return lay_out(display).width * _EM


def _in_brackets(pieces: Sequence[Piece[Display]], marks: str) -> list[Piece[Display]]:
    inner: list[Piece[Display]] = [Piece(Fence(pieces[0].shown, f"{marks[0]} ")), *pieces[1:]]
    return [*inner[:-1], Piece(Fence(inner[-1].shown, f" {marks[1]}"), inner[-1].penalty)]


_EQUATIONS: Medium[Display] = Medium(
    em=_EM,
    set=lambda display: display,
    advance=width_of,
    least_fill=lambda penalty: 0.35 if penalty else 0.175,
    in_brackets=_in_brackets,
    with_scripts=lambda base, scripts: replace(scripts, base=base),
    is_long_exponent=lambda sup, widest: width_of(sup) > 0.7 * widest,
    room_for_scripts=_EM,
)


def broken(display: Display, room: float) -> list[tuple[float, Display]]:
    """Return the formula's lines, each with its indent. Lengths are in points."""
    if width_of(display) <= room:
        return [(0, display)]
    hang = min(2 * _EM, room / 10)
    pieces, lines, indent = cut(_EQUATIONS, display, room - hang - 2 * _CONTINUATION), [], 0.0
    while pieces:
        count = fitting(_EQUATIONS, pieces, room - indent)
        lines.append((indent, row(*(piece.shown for piece in pieces[:count]))))
        pieces = pieces[count:]
        indent = hang + (_CONTINUATION if pieces and pieces[0].penalty else 0)
    return lines
