"""Text, formulas and figures as HTML: the filters that the templates use."""

import base64
import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field

from markupsafe import Markup, escape

from calcdoc.document.blocks import Location
from calcdoc.document.figures import as_svg
from calcdoc.document.typeset.boxes import beside
from calcdoc.document.typeset.breaking import break_into_lines
from calcdoc.document.typeset.display import Display, as_plain, slanted
from calcdoc.document.typeset.equations import Typesetter
from calcdoc.document.typeset.stencils import linked_lines
from calcdoc.document.typeset.svg import inline_svg, standalone
from calcdoc.quantities.notation import Notation
from calcdoc.trace.figures import Chart, Drawing, Picture
from calcdoc.trace.record import Value
from calcdoc.wording import Amount, Link, Symbol, Text, plain
from calcdoc.wording.catalogue import cached_by_language
from calcdoc.wording.symbols import parts
from calcdoc.wording.text import Piece

from .trusted import escaped_text

_NOTHING = Markup()


def data_url(media_type: str, data: bytes) -> str:
    return f"data:{media_type};base64,{base64.b64encode(data).decode()}"


@cached_by_language
def _plain_symbol(symbol: Symbol) -> str:
    return plain((symbol,))


@cached_by_language
def _of_symbol(symbol: Symbol) -> Markup:
    spelt = parts(symbol.spelling)
    base = Markup().join(
        Markup("<i>{}</i>").format(letters) if italic else letters for letters, italic in slanted(spelt.base)
    )
    base = Markup('<span class="barred">{}</span>').format(base) if spelt.barred else base
    sub = Markup("<sub>{}</sub>").format(Markup("<i>i</i>") if spelt.sub == "i" else spelt.sub) if spelt.sub else ""
    sup = Markup("<sup>{}</sup>").format(spelt.sup) if spelt.sup.strip("*") else spelt.sup
    return base + spelt.primes + sub + sup + spelt.tail


@dataclass(frozen=True)
class Filters:
    """The templates' filters. A formula's line is one picture on paper, and several on screen so that it wraps.

    For paper, pictures and fonts go into `parts`, by address: WeasyPrint is slow to read them from within the HTML.
    """

    notation: Notation
    paged: bool
    values: Mapping[str, Value] = field(default_factory=dict)
    locations: Mapping[str, Location] = field(default_factory=dict)
    parts: dict[str, tuple[str, bytes]] = field(default_factory=dict)
    _origins: dict[str, tuple[str, str]] = field(default_factory=dict, init=False)

    def address(self, media_type: str, data: bytes) -> str:
        if not self.paged:
            return data_url(media_type, data)
        address = f"part:{hashlib.sha256(data).hexdigest()[:20]}"
        self.parts[address] = media_type, data
        return address

    def _svg(self, element: str, style: str = "") -> str:
        if not self.paged:
            return element
        file = standalone(element).encode()
        return f'<img src="{self.address("image/svg+xml", file)}" style="{style}">'

    def text(self, text: Text | Piece) -> Markup:
        if not isinstance(text, tuple):
            return self._piece(text)
        if len(text) == 1:
            return self._piece(text[0])
        return Markup("".join(map(self._piece, text))) if text else _NOTHING

    def plain(self, text: Text) -> str:
        return plain(text, self.notation)

    def _piece(self, piece: Piece) -> Markup:
        if isinstance(piece, str):
            return escaped_text(piece)
        if isinstance(piece, Symbol):
            return _of_symbol(piece)
        if isinstance(piece, Link) and (location := self.locations.get(piece.ref)):
            link = Markup('<a href="#{0}">{1}</a>' if location.anchor else "{1}")
            return link.format(location.anchor, location.label)
        typesetter = Typesetter(self.values, self.notation)
        words = typesetter.quantity(piece) if isinstance(piece, Amount) else self.plain((piece,))
        return Markup('<span class="amount">{}</span>').format(words) if "/" in words else escape(words)

    def formula(self, display: Display, width: float) -> Markup:
        """Return a formula as SVG lines, each at most `width` ems wide."""
        pictures = self._printed_lines(display, width) if self.paged else linked_lines(display, width, self.origin)
        # Not in the style sheet, which may be a firm's older copy.
        style = "display:inline-block;" if len(pictures) > 1 else ""
        lines = [f'<span class="line" style="{style}padding-left:{at:.2f}em">{line}</span>' for at, line in pictures]
        kind = "formula" if len(lines) == 1 else "formula broken"
        return Markup(
            f'<span class="{kind}" role="math" aria-label="{escape(as_plain(display))}">{"<br>".join(lines)}</span>'
        )

    def _printed_lines(self, display: Display, width: float) -> list[tuple[float, str]]:
        return [(line.indent, self._svg(*inline_svg(beside(line.chunks)))) for line in break_into_lines(display, width)]

    def origin(self, ref: str) -> tuple[str, str]:
        """Return where a value stands in the note, and its hover text."""
        if ref not in self._origins:
            value, location = self.values[ref], self.locations.get(ref)
            title = f"{self.plain(value.title)}: " if value.title else ""
            equation = f"{_plain_symbol(value.symbol)}\u00a0=\u00a0{self.notation.quantity(value.si, value.unit)}"
            self._origins[ref] = location.anchor if location else "", f"{title}{equation} ({ref})"
        return self._origins[ref]

    def forget(self) -> None:
        """Look each value's origin up again from now on."""
        self._origins.clear()

    def figure(self, content: Drawing | Chart | Picture, is_small: bool = False) -> Markup:
        if isinstance(content, Picture):
            size = f"width:{content.width * 1000:.0f}mm" if content.width else ""
            address = self.address(content.media_type, content.data)
            return Markup('<img src="{}" style="{}" alt="">').format(address, size)
        return Markup(self._svg(as_svg(content, self.notation, is_small)))
