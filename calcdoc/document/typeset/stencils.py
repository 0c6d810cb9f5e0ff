"""A formula for the screen, laid out once for any numbers of the same lengths: all digits are equally wide."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from msgspec import Struct
from msgspec.structs import replace

from .boxes import Box
from .breaking import break_into_lines
from .display import Display, Fraction, Glyphs, Operator, Row, Scripts
from .svg import Linker, inline_svg, link_tags, words

_BLANK = "?"
_ZEROS = str.maketrans("123456789", "0" * 9)
_SEVERAL_DIGITS = re.compile(r"[0-9][.,]?[0-9]")
# A number linked to nothing. Texts are escaped, so none can look like this.
_DRAWN_BLANK = re.compile(r"<g><title></title>(<text[^>]*>)[^<]*</text></g>")


class _Stencil(Struct, frozen=True):
    """SVG up to the first number; then, for each number, its opening tag and the SVG up to the next."""

    head: str
    blanks: list[tuple[str, str]]

    def filled(self, numbers: Iterator[Glyphs], link: Linker) -> str:
        drawn = [self.head]
        for tag, after in self.blanks:
            number = next(numbers)
            opening, closing = link_tags(*link(number.ref)) if number.ref else ("", "")
            drawn.append(f"{opening}{tag}{words(number.text)}</text>{closing}{after}")
        return "".join(drawn)


def linked_lines(display: Display, width: float, link: Linker) -> list[tuple[float, str]]:
    """Return each line's indent and SVG pictures, between which a narrow screen may wrap it."""
    shape, numbers = _blanked(display)
    waiting = iter(numbers)
    return [(indent, stencil.filled(waiting, link)) for indent, stencil in _stencils(shape, width)]


@lru_cache(maxsize=4096)
def _blanked(display: Display) -> tuple[Display, tuple[Glyphs, ...]]:
    """With zeros for the digits of its numbers; and those numbers, in the order in which they are drawn."""
    if isinstance(display, Glyphs):
        if display.ref or (not display.italic and _SEVERAL_DIGITS.search(display.text)):
            return _blank(display.text.translate(_ZEROS), display.italic), (display,)
    elif isinstance(display, Row):
        shapes: list[Display] = []
        numbers: tuple[Glyphs, ...] = ()
        for shape, found in map(_blanked, display.items):
            shapes.append(shape)
            numbers += found
        return Row(tuple(shapes)), numbers
    elif isinstance(display, Fraction):
        (above, first), (below, second) = _blanked(display.numerator), _blanked(display.denominator)
        return Fraction(above, below), first + second
    elif isinstance(display, Scripts):
        shape, first = _blanked(display.base)
        raised, second = _blanked(display.sup) if display.sup else (None, ())
        return Scripts(shape, display.sub, raised), first + second
    elif not isinstance(display, Operator):
        shape, numbers = _blanked(display.body)
        return replace(display, body=shape), numbers
    return display, ()


@lru_cache(maxsize=1024)
def _blank(zeros: str, italic: bool) -> Glyphs:
    """Return one object for all numbers of a length, so that two shapes are soon found equal."""
    return Glyphs(zeros, italic, _BLANK)


@lru_cache(maxsize=2048)
def _stencils(shape: Display, width: float) -> list[tuple[float, _Stencil]]:
    return [(line.indent, _stencil(line.chunks)) for line in break_into_lines(shape, width)]


def _stencil(boxes: Iterable[Box]) -> _Stencil:
    pictures = (inline_svg(box, lambda _: ("", "")) for box in boxes)
    svg = "".join(element.replace("<svg", f'<svg style="{style}"', 1) for element, style in pictures)
    head, *rest = _DRAWN_BLANK.split(svg)
    return _Stencil(head, list(zip(rest[::2], rest[1::2], strict=True)))
