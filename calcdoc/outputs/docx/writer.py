"""Running text, and what else all parts of one document share."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count
from typing import Any

from calcdoc.document.compose import Document
from calcdoc.document.typeset.display import Display, Glyphs, Operator, Row, Scripts, as_plain, of_symbol
from calcdoc.outputs.bitmaps import Bitmaps, Content
from calcdoc.wording import Link, Symbol, Text
from calcdoc.wording.text import Piece

from .elements import ITALIC, bookmark_name, link, run
from .omml import inline_equation, with_marks_lowered
from .pictures import drawing
from .styles import Styles

_FIRST_ID = 1000  # clear of those in a firm's header


@dataclass(frozen=True)
class Writer:
    document: Any
    note: Document
    styles: Styles
    bitmaps: Bitmaps
    ids: Iterator[int] = field(default_factory=lambda: count(_FIRST_ID))

    def text(self, text: Text, look: str = "") -> str:
        return "".join(self._piece(piece, look) for piece in text)

    def _piece(self, piece: Piece, look: str) -> str:
        if isinstance(piece, Symbol):
            shown = of_symbol(piece)
            return as_runs(shown, look) if is_linear(shown) else inline_equation(shown)
        if isinstance(piece, Link) and (location := self.note.locations.get(piece.ref)) and location.anchor:
            return self.link(location.anchor, (location.label,), look)
        return run(self.note.words((piece,)), look)

    def link(self, anchor: str, text: Text, look: str = "") -> str:
        return link(anchor, self.text(text, self.styles.character("Hyperlink") + look))

    def bookmarked(self, anchor: str, content: str) -> str:
        if not anchor:
            return content
        id_ = next(self.ids)
        return f'<w:bookmarkStart w:id="{id_}" w:name="{bookmark_name(anchor)}"/>{content}<w:bookmarkEnd w:id="{id_}"/>'

    def picture(self, content: Content, widest: float, tallest: float, description: str, part: Any = None) -> str:
        return drawing(part or self.document.part, self.bitmaps[content], widest, tallest, next(self.ids), description)


def is_linear(display: Display, depth: int = 0) -> bool:
    """Whether a formula fits on one line of ordinary text, with no equation object."""
    match display:
        case Row(items):
            return all(is_linear(item, depth) for item in items)
        case Scripts(base, sub, sup):
            return not depth and is_linear(base) and all(is_linear(part, 1) for part in (sub, sup) if part)
    return isinstance(display, Glyphs | Operator)


def as_runs(display: Display, look: str = "", level: str = "") -> str:
    match display:
        case Glyphs(text, True) if ITALIC not in look:
            # Of what `look` may hold, only a size comes after the slant in the schema's order.
            before, tag, after = look.partition("<w:sz ")
            return run(text, before + ITALIC + tag + after + level)
        case Row(items):
            return "".join(as_runs(item, look, level) for item in items)
        case Scripts():
            scripts = with_marks_lowered(display)
            return as_runs(scripts.base, look) + "".join(
                as_runs(part, look, f'<w:vertAlign w:val="{place}"/>')
                for part, place in ((scripts.sub, "subscript"), (scripts.sup, "superscript"))
                if part
            )
    return run(as_plain(display), look + level)
