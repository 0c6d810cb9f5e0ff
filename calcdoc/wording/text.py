"""Text free of markup: words, symbols and amounts in a row."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Protocol

from msgspec import Struct

from calcdoc.quantities.notation import Notation

from . import catalogue
from .boxes import KEY, namer, template_of
from .symbols import GREEK, parts

CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff\u202a-\u202e\u2066-\u2069]")


class Symbol(Struct, frozen=True, tag="symbol", tag_field="kind", gc=False):
    spelling: str


class Amount(Struct, frozen=True, tag="amount", tag_field="kind", omit_defaults=True, gc=False):
    """A number in running text; `ref` names the value of the trace that it shows."""

    si: float
    unit: str = ""
    ref: str = ""


class Link(Struct, frozen=True, tag="link", tag_field="kind", gc=False):
    """A reference in running text to the place in the note where the value `ref` is found."""

    ref: str


class Hint(Struct, frozen=True, tag="hint", tag_field="kind", omit_defaults=True):
    """Words on what to type in the project file. The terminal shows them, and a signed note does not.

    In a form, one with no words follows the title of a `box`, and holds its key.
    """

    words: str
    box: str = ""


Piece = str | Symbol | Amount | Link | Hint
Text = tuple[Piece, ...]


class Message(tuple[Piece, ...]):
    """Text from the catalogue, which remembers its `key`."""

    key: str


class Measured(Protocol):
    @property
    def amount(self) -> Amount: ...


Filling = Piece | int | Text | Measured
_MARK = re.compile(r"(\$[^$\s]+\$|\{[^{}\s]+\})")
_FIRST_WORD = re.compile(r"[A-Za-zÀ-ɏḀ-ỹ]++(?![\w'′*^(\[/]|\.\w| ?[=<>≤≥+×])")
_ARTICLE = re.compile(r"[Aa] (?!(?:must|is|and|or|should|has|of|in|for|at|exceeds|cannot)\b)")
_HINT = re.compile(r"\[\[(.*?)\]\]")


@lru_cache(maxsize=2048)
def _marks(template: str) -> list[tuple[Piece, str]]:
    """Return a template's pieces, each with the name of the filling that takes its place, if one does."""
    found: list[tuple[Piece, str]] = []
    for index, piece in enumerate(_MARK.split(template)):
        if index % 2:
            found.append((Symbol(piece[1:-1]), "") if piece[0] == "$" else (piece, piece[1:-1]))
        elif piece:
            found.append((piece, ""))
    return found


def placeholders(template: str) -> list[str]:
    return [name for _, name in _marks(template) if name]


def marked_up(template: str, fillings: Mapping[str, Filling] | None = None) -> Text:
    """Turn `$sigma_zp$` into a symbol and `{name}` into its filling, which is never itself read for marks."""
    text: list[Piece] = []
    for piece, name in _marks(template):
        if name and fillings is not None:
            text += _as_text(fillings[name])
        else:
            text.append(piece)
    return tuple(text)


def say(key: str, /, **fillings: Filling) -> Text:
    """Return a message of the catalogue with its fillings. In it, `[[…]]` is a hint."""
    template = template_of(key)
    if "[[" not in template and "`" not in template:
        return marked_up(template, fillings)
    text: Text = ()
    for index, part in enumerate(_HINT.split(template)):
        marked = _with_titles(part, key.partition(".")[0], fillings)
        text += (Hint(plain(marked)),) if index % 2 else marked
    return text


def _with_titles(template: str, topic: str, fillings: Mapping[str, Filling]) -> Text:
    text: Text = ()
    for index, part in enumerate(KEY.split(template)):
        marked, name = marked_up(part, fillings), namer.get()
        title = _as_text(fillings.get("title", ())) if part == "{name}" else ()
        text += name(plain(marked), topic, title) if index % 2 and name else marked
    return text


def say_plain(key: str, /, **fillings: Filling) -> str:
    return for_terminal(say(key, **fillings), catalogue.notation())


def with_hints(text: Text) -> Text:
    return tuple([piece.words if isinstance(piece, Hint) else piece for piece in text])


def for_terminal(text: Text, notation: Notation | None = None) -> str:
    return plain(with_hints(text), notation)


def _as_text(filling: Filling) -> Text:
    if isinstance(filling, tuple):
        return filling
    if isinstance(filling, int):
        return (str(filling),)
    return (filling,) if isinstance(filling, Piece) else (filling.amount,)


def joined(texts: Iterable[Filling], separator: str = ", ") -> Text:
    return tuple(piece for text in texts for piece in (separator, *_as_text(text)))[1:]


def _starts_with_a_word(text: Text) -> bool:
    """Return whether the case of the first letter is only spelling. In b, γ_1, Δp or nu it tells what is meant."""
    first = text[0] if text else None
    found = _FIRST_WORD.match(first) if isinstance(first, str) else None
    if not found or found[0] in GREEK or found[0][1:] != found[0][1:].lower():
        return False
    is_article = catalogue.current_language() == "en" and _ARTICLE.match(found.string)
    return len(found[0]) > 1 or not found[0].isascii() or bool(is_article)


def capitalised(text: Text) -> Text:
    """Return a text that begins a sentence. A symbol stays as it is."""
    return (str(text[0])[:1].upper() + str(text[0])[1:], *text[1:]) if _starts_with_a_word(text) else text


def lowered(text: Text) -> Text:
    """Return a title in lower case, for use inside a sentence. A symbol or an abbreviation keeps its capitals."""
    return (str(text[0])[:1].lower() + str(text[0])[1:], *text[1:]) if _starts_with_a_word(text) else text


def unlinked(text: Text) -> Text:
    """Return text without its references, for a run whose values are not in the trace."""
    return tuple(Amount(piece.si, piece.unit) if isinstance(piece, Amount) else piece for piece in text)


def plain(text: Text, notation: Notation | None = None) -> str:
    if len(text) == 1 and isinstance(text[0], str):
        return text[0]
    return "".join([piece if isinstance(piece, str) else _plain(piece, notation or Notation()) for piece in text])


def _plain(piece: Symbol | Amount | Link | Hint, notation: Notation) -> str:
    if isinstance(piece, Symbol):
        return str(parts(piece.spelling))
    if isinstance(piece, Amount):
        return notation.quantity(piece.si, piece.unit)
    return "" if isinstance(piece, Hint) else piece.ref
