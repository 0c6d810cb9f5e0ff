"""Lay out a display tree as boxes of text and strokes. Lengths are in ems of the running text, with y down."""

from __future__ import annotations

import json
from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path

from msgspec import Struct

from .display import RAISED_MARKS, Display, Fence, Fraction, Glyphs, Operator, Overbar, Radical, Row, Scripts

ASCENT, DESCENT, AXIS, RULE = 0.72, 0.22, 0.3, 0.045
_GAPS = {
    "relation": (0.3, 0.3),
    "equality": (0.3, 0.3),
    "additive": (0.22, 0.22),
    "times": (0.16, 0.16),
    "dot": (0.03, 0.03),
    "separator": (0, 0.28),
    "space": (0, 0),
}


class Run(Struct, frozen=True, gc=False):
    text: str
    size: float
    italic: bool
    ref: str = ""


class Stroke(Struct, frozen=True, gc=False):
    """A drawn path. `commands` are SVG's, a letter for each point; a pen of 0 fills the outline."""

    commands: str
    points: tuple[tuple[float, float], ...]
    pen: float


class Box(Struct, frozen=True, gc=False):
    """Text and strokes, laid out. `overhang` is how far the ink of a sloping last letter passes the width."""

    width: float
    ascent: float
    descent: float
    marks: tuple[tuple[float, float, Run | Stroke], ...] = ()
    overhang: float = 0

    def at(self, x: float, y: float) -> list[tuple[float, float, Run | Stroke]]:
        return [(x + own_x, y + own_y, mark) for own_x, own_y, mark in self.marks]


@cache
def _metrics(italic: bool) -> dict[str, list[int]]:
    faces = json.loads((Path(__file__).parent / "metrics.json").read_text(encoding="utf-8"))
    metrics: dict[str, list[int]] = faces["italic" if italic else "regular"]
    return metrics


def is_in_typeface(text: str) -> bool:
    return all(letter in _metrics(False) or not letter.isprintable() for letter in set(text))


@lru_cache(maxsize=8192)
def measure(text: str, italic: bool = False) -> tuple[float, float, float]:
    """Return the advance of a text, and how far its ink sticks out at either end."""
    known = _metrics(italic)
    sizes = [known.get(letter) or (1000 if ord(letter) > 0x2000 else 650, 0, 0) for letter in text] or [(0, 0, 0)]
    return sum([size[0] for size in sizes]) / 1000, sizes[0][1] / 1000, sizes[-1][2] / 1000


def beside(boxes: Sequence[Box]) -> Box:
    marks, x, ascent, descent = [], 0.0, 0.0, 0.0
    for box in boxes:
        for own_x, y, mark in box.marks:
            marks.append((x + own_x, y, mark))
        x += box.width + box.overhang
        ascent = box.ascent if box.ascent > ascent else ascent
        descent = box.descent if box.descent > descent else descent
    return Box(x, ascent, descent, tuple(marks))


@lru_cache(maxsize=8192)
def lay_out(display: Display, size: float = 1.0) -> Box:
    match display:
        case Glyphs(text, italic, ref):
            advance, left, right = measure(text, italic)
            run = (size * left, 0, Run(text, size, italic, ref))
            return Box(size * left + size * advance, ASCENT * size, DESCENT * size, (run,), size * right)
        case Operator(text, kind):
            before, after = (gap * size * (1 if size > 0.8 else 0.4) for gap in _GAPS[kind])
            marks = () if kind == "space" else ((before, 0, Run(text, size, False)),)
            width = 0.17 * size if kind == "space" else before + size * measure(text)[0] + after
            return Box(width, ASCENT * size, DESCENT * size, marks)
        case Row(items):
            return beside([lay_out(item, size) for item in items])
        case Fraction(numerator, denominator):
            return _fraction(lay_out(numerator, size), lay_out(denominator, size), size)
        case Radical(body):
            return _radical(lay_out(body, size), size)
        case Fence(body, marks):
            inner = lay_out(body, size)
            return beside([bracket(marks, 0, inner, size), inner, bracket(marks, 1, inner, size)])
        case Overbar(body):
            return _overbar(body, size)
    return with_scripts(lay_out(display.base, size), display, size)


def _rule(width: float, size: float) -> Stroke:
    return Stroke("ML", ((0, 0), (width, 0)), RULE * size)


def _fraction(above: Box, below: Box, size: float) -> Box:
    side, gap, axis = 0.1 * size, 0.13 * size, AXIS * size
    width = max(above.width + above.overhang, below.width + below.overhang) + 2 * side
    up, down = axis + gap + above.descent, gap + below.ascent - axis + 0.04 * size
    marks = [
        *above.at(side + (width - above.width - above.overhang) / 2, -up),
        (side, -axis, _rule(width, size)),
        *below.at(side + (width - below.width - below.overhang) / 2, down),
    ]
    return Box(width + 2 * side, up + above.ascent, down + below.descent, tuple(marks))


def _radical(body: Box, size: float) -> Box:
    top, bottom = -(body.ascent + 0.12 * size), body.descent - 0.08 * size
    reach = min(0.52 * size + 0.06 * (bottom - top), 0.85 * size)
    hook = bottom - min(0.5 * (bottom - top), 0.75 * size)
    end, foot = reach + body.width + body.overhang + 0.14 * size, 0.58 * reach
    start, knee = (0.05 * size, hook + 0.08 * size), (0.28 * reach, hook)
    sign = Stroke("MLLLL", (start, knee, (foot, bottom), (reach, top), (end, top)), RULE * size)
    thick = Stroke(
        "ML", ((knee[0], hook + 0.02 * size), (foot - 0.025 * size, bottom - 0.08 * size)), 1.8 * RULE * size
    )
    marks = [(0.0, 0.0, sign), (0.0, 0.0, thick), *body.at(reach + 0.06 * size, 0)]
    return Box(end + 0.06 * size, -top + 0.05 * size, body.descent, tuple(marks))


def _overbar(body: Display, size: float) -> Box:
    box = lay_out(body, size)
    is_low = isinstance(body, Glyphs) and all(letter in "acemnopqrsuvwxyzαγεηκμνπρστυφχω" for letter in body.text)
    height = (0.6 if is_low else 0.8) * size
    marks = (*box.marks, (0.1 * size, -height, _rule(box.width - 0.05 * size, size)))
    return Box(box.width, max(box.ascent, height + 0.05), box.descent, marks, 0.05 * size)


def with_scripts(base: Box, scripts: Scripts, size: float) -> Box:
    small = max(0.72 * size, 0.56)
    marks, width, ascent, descent = list(base.marks), base.width, base.ascent, base.descent
    if scripts.sub:
        sub, drop = lay_out(scripts.sub, small), (0.26 if scripts.sup else 0.2) * size
        marks += sub.at(base.width + 0.02 * size, drop)
        width = base.width + sub.width + sub.overhang + 0.04 * size
        descent = max(descent, drop + sub.descent - 0.06 * size)
    x = base.width + base.overhang + 0.03 * size
    for part in scripts.sup.items if isinstance(scripts.sup, Row) else filter(None, [scripts.sup]):
        # A prime and a star are drawn high already.
        is_mark = isinstance(part, Glyphs) and not part.text.strip(RAISED_MARKS)
        sup = lay_out(part, 0.95 * size if is_mark else small)
        rise = 0.04 * size if is_mark else max(0.38 * size, base.ascent - 0.4 * size, sup.descent + 0.15 * size)
        marks += sup.at(x, -rise)
        x, ascent = x + sup.width + sup.overhang, max(ascent, rise + sup.ascent)
        width = max(width, x + 0.02 * size)
    return Box(width, ascent, descent, tuple(marks))


def bracket(marks: str, side: int, inner: Box, size: float) -> Box:
    """Return the opening (0) or closing (1) bracket for a box: a letter of the font, or drawn where it has to grow."""
    if marks in ("()", "[]") and inner.ascent + inner.descent < 1.4 * size:
        return lay_out(Glyphs(marks[side]), size)
    top, bottom = -inner.ascent - 0.03 * size, inner.descent + 0.02 * size
    width = (0.3 if marks == "||" else 0.42) * size

    def x(across: float) -> float:
        return width - across * size if side else across * size

    if marks == "()":
        middle, tips = (top + bottom) / 2, x(0.37)
        outer = (tips, top), (x(-0.2), middle), (tips, bottom)
        back = (x(0.39), bottom - 0.02), (x(-0.06), middle), (x(0.39), top + 0.02)
        stroke = Stroke("MQ LQ ", outer + back, 0)
    else:
        upper = [(x(0.36), top)] if marks in ("[]", "⌈⌉") else []
        lower = [(x(0.36), bottom)] if marks in ("[]", "⌊⌋") else []
        corners = (*upper, (x(0.15), top), (x(0.15), bottom), *lower)
        stroke = Stroke("M" + "L" * (len(corners) - 1), corners, 1.1 * RULE * size)
    return Box(width, -top, bottom, ((0, 0, stroke),))
