"""Boxes as SVG with real text, so that numbers can be searched and copied from a PDF."""

from collections.abc import Callable
from html import escape

from .boxes import Box, Run, Stroke

Linker = Callable[[str], tuple[str, str]]
_EM = 20


def short(number: float) -> str:
    return f"{number:.2f}".rstrip("0").rstrip(".")


def elements(box: Box, left: float, baseline: float, em: float, link: Linker | None = None) -> str:
    """`link` gives the anchor, which may be empty, and the hover text of a value's number."""
    drawn = []
    for x, y, mark in box.marks:
        at = left + x * em, baseline + y * em
        drawn.append(_text(mark, at, em, link) if isinstance(mark, Run) else _path(mark, at, em))
    return "".join(drawn)


def _text(run: Run, at: tuple[float, float], em: float, link: Linker | None) -> str:
    style = ' font-style="italic"' if run.italic else ""
    # SVG drops the spaces at the ends of a text, but not no-break spaces.
    words = escape(run.text).replace(" ", "\u00a0")
    text = f'<text x="{short(at[0])}" y="{short(at[1])}" font-size="{short(run.size * em)}"{style}>{words}</text>'
    if not (link and run.ref):
        return text
    anchor, title = link(run.ref)
    tag, target = ("a", f' href="#{anchor}"') if anchor else ("g", "")
    return f"<{tag}{target}><title>{escape(title)}</title>{text}</{tag}>"


def _path(stroke: Stroke, at: tuple[float, float], em: float) -> str:
    points = (f"{short(at[0] + x * em)} {short(at[1] + y * em)}" for x, y in stroke.points)
    data = "".join(map(str.__add__, stroke.commands, points))
    if not stroke.pen:
        return f'<path d="{data}Z"/>'
    return (
        f'<path d="{data}" fill="none" stroke="#000" stroke-width="{short(stroke.pen * em)}" stroke-linejoin="round"/>'
    )


def inline_svg(box: Box, link: Linker | None = None) -> tuple[str, str]:
    """The picture's element, and the CSS that sizes it in ems and sets it on the baseline of the text around it."""
    ascent, descent = box.ascent + 0.12, box.descent + 0.08
    width, height = box.width + box.overhang + 0.02, ascent + descent
    return (
        f'<svg viewBox="0 0 {short(width * _EM)} {short(height * _EM)}" font-family="Calcdoc Serif">'
        f"{elements(box, 0, ascent * _EM, _EM, link)}</svg>",
        f"width:{width:.3f}em;height:{height:.3f}em;vertical-align:-{descent:.3f}em",
    )
