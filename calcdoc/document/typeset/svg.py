"""Boxes as SVG with real text, so that numbers can be searched and copied from a PDF."""

from collections.abc import Callable
from functools import lru_cache
from html import escape

from .boxes import Box, Run, Stroke

Linker = Callable[[str], tuple[str, str]]
_EM = 20


def short(number: float) -> str:
    return f"{number:.2f}".rstrip("0").rstrip(".")


def elements(box: Box, left: float, baseline: float, em: float, link: Linker | None = None) -> str:
    """Return a box's SVG elements. `link` gives the anchor, if any, and the hover text of a value's number."""
    drawn = []
    for x, y, mark in box.marks:
        element = _element(mark, left + x * em, baseline + y * em, em)
        if link and isinstance(mark, Run) and mark.ref:
            opening, closing = link_tags(*link(mark.ref))
            element = f"{opening}{element}{closing}"
        drawn.append(element)
    return "".join(drawn)


@lru_cache(maxsize=8192)
def _element(mark: Run | Stroke, x: float, y: float, em: float) -> str:
    if isinstance(mark, Stroke):
        return _path(mark, (x, y), em)
    return f"{_text_tag(x, y, mark.size * em, mark.italic)}{words(mark.text)}</text>"


@lru_cache(maxsize=4096)
def words(text: str) -> str:
    # SVG drops the spaces at the ends of a text, but not no-break spaces.
    return escape(text).replace(" ", "\u00a0")


@lru_cache(maxsize=8192)
def _text_tag(x: float, y: float, size: float, italic: bool) -> str:
    style = ' font-style="italic"' if italic else ""
    return f'<text x="{short(x)}" y="{short(y)}" font-size="{short(size)}"{style}>'


@lru_cache(maxsize=1024)
def link_tags(anchor: str, title: str) -> tuple[str, str]:
    tag, target = ("a", f' href="#{anchor}"') if anchor else ("g", "")
    return f"<{tag}{target}><title>{escape(title)}</title>", f"</{tag}>"


def _path(stroke: Stroke, at: tuple[float, float], em: float) -> str:
    points = (f"{short(at[0] + x * em)} {short(at[1] + y * em)}" for x, y in stroke.points)
    data = "".join(map(str.__add__, stroke.commands, points))
    if not stroke.pen:
        return f'<path d="{data}Z"/>'
    return (
        f'<path d="{data}" fill="none" stroke="#000" stroke-width="{short(stroke.pen * em)}" stroke-linejoin="round"/>'
    )


def standalone(element: str) -> str:
    """Return an SVG element as a file of its own."""
    return element.replace("<svg", '<svg xmlns="http://www.w3.org/2000/svg"', 1)


def inline_extent(box: Box) -> tuple[float, float, float]:
    """Return the width, ascent and descent of a box's picture, which has a little room around the ink."""
    return box.width + box.overhang + 0.02, box.ascent + 0.12, box.descent + 0.08


def inline_svg(box: Box, link: Linker | None = None) -> tuple[str, str]:
    """The picture's element, and the CSS that sizes it in ems and sets it on the baseline of the text around it."""
    width, ascent, descent = inline_extent(box)
    tag, style = _frame(width, ascent, descent)
    return f"{tag}{elements(box, 0, ascent * _EM, _EM, link)}</svg>", style


@lru_cache(maxsize=4096)
def _frame(width: float, ascent: float, descent: float) -> tuple[str, str]:
    height = ascent + descent
    return (
        f'<svg viewBox="0 0 {short(width * _EM)} {short(height * _EM)}" font-family="Calcdoc Serif">',
        f"width:{width:.3f}em;height:{height:.3f}em;vertical-align:-{descent:.3f}em",
    )
