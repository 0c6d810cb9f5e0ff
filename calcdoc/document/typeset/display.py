"""The display tree: what a formula looks like in any format. Its nodes are cache keys, so they store their hashes."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Literal

from msgspec import Struct

from calcdoc.quantities.notation import Notation
from calcdoc.wording import Symbol, Text, plain
from calcdoc.wording.catalogue import cached_by_language
from calcdoc.wording.symbols import parts


class Glyphs(Struct, frozen=True, cache_hash=True, gc=False):
    """A run of characters. If they are a number, `ref` names its value."""

    text: str
    italic: bool = False
    ref: str = ""


class Operator(Struct, frozen=True, cache_hash=True, gc=False):
    """An `equality` is the = of a condition, which plain text must tell from that of a working."""

    text: str
    kind: Literal["relation", "equality", "additive", "times", "dot", "separator", "space"]


class Row(Struct, frozen=True, cache_hash=True, gc=False):
    items: tuple[Display, ...]


class Fraction(Struct, frozen=True, cache_hash=True, gc=False):
    numerator: Display
    denominator: Display


class Radical(Struct, frozen=True, cache_hash=True, gc=False):
    body: Display


class Scripts(Struct, frozen=True, cache_hash=True, gc=False):
    base: Display
    sub: Display | None = None
    sup: Display | None = None


class Fence(Struct, frozen=True, cache_hash=True, gc=False):
    body: Display
    marks: str = "()"


class Overbar(Struct, frozen=True, cache_hash=True, gc=False):
    body: Display


Display = Glyphs | Operator | Row | Fraction | Radical | Scripts | Fence | Overbar
SPACE = Operator(" ", "space")
RAISED_MARKS = "′*"
_ONE_TERM = re.compile(r"[\d,.]+|[^\W\d]\w*")


def row(*items: Display) -> Display:
    flat: list[Display] = []
    for item in items:
        flat += item.items if type(item) is Row else (item,)
    return flat[0] if len(flat) == 1 else Row(tuple(flat))


@cached_by_language
def of_symbol(symbol: Symbol) -> Display:
    spelt = parts(symbol.spelling)
    base = row(*(Glyphs(letters, italic) for letters, italic in slanted(spelt.base)))
    base = Overbar(base) if spelt.barred else base
    raised = spelt.primes + spelt.sup
    if not (spelt.sub or raised):
        return base
    sub = Glyphs(spelt.sub, spelt.sub == "i") if spelt.sub else None
    scripts = Scripts(base, sub, Glyphs(raised) if raised else None)
    return row(scripts, *(Glyphs(*each) for each in slanted(spelt.tail))) if spelt.tail else scripts


def slanted(base: str) -> list[tuple[str, bool]]:
    """Return a symbol's letters in runs, each with whether it slopes. Capital Greek, signs and the tg of tgφ do not."""
    runs = re.split(r"(^tg|^tan(?=φ)|[Α-ΩØ\[\]/0-9]+| [+−] )", base)
    return [(letters, index % 2 == 0) for index, letters in enumerate(runs) if letters] or [(base, False)]


def of_text(text: Text, notation: Notation) -> Display:
    return row(
        *(of_symbol(piece) if isinstance(piece, Symbol) else Glyphs(plain((piece,), notation)) for piece in text)
    )


@lru_cache(maxsize=8192)
def as_plain(display: Display) -> str:
    """Return one line of text that says the same, with the brackets that a fraction bar or a radical stood for."""
    if isinstance(display, Glyphs):
        return display.text
    if isinstance(display, Row):
        items = display.items
        texts = list(map(as_plain, items))
        for index in range(1, len(items)) if Fraction in map(type, items) else ():
            if type(items[index]) is Fraction and _multiplies(items[index - 1]):
                texts[index] = f"({texts[index]})"
        return "".join(texts)
    if isinstance(display, Fraction):
        return f"{_grouped(display.numerator)}/{_grouped(display.denominator)}"
    match display:
        case Operator(text, kind):
            return {"dot": text, "space": text, "separator": f"{text} ", "equality": " == "}.get(kind, f" {text} ")
        case Radical(body):
            return f"√({as_plain(body)})" if isinstance(body, Scripts) and body.sup else f"√{_grouped(body)}"
        case Fence(body, marks):
            return f"{marks[0]}{as_plain(body)}{marks[1]}"
        case Overbar(body):
            return as_plain(body) + "\u0304"
    raised = as_plain(display.sup) if display.sup else ""
    power = raised.lstrip(RAISED_MARKS)
    exponent = "" if not power else f"^{power}" if _ONE_TERM.fullmatch(power) else f"^({power})"
    sub = f"_{as_plain(display.sub)}" if display.sub else ""
    return as_plain(display.base) + raised.removesuffix(power) + sub + exponent


def _multiplies(display: Display) -> bool:
    return isinstance(display, Operator) and display.kind in ("times", "dot")


def is_compound(display: Display) -> bool:
    return isinstance(display, (Row, Fraction)) or (isinstance(display, Glyphs) and "×" in display.text)


def _grouped(display: Display) -> str:
    text = as_plain(display)
    return f"({text})" if is_compound(display) or text.startswith("−") else text
