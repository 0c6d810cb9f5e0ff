"""Reading the words, symbols, units and pressure in a header of a site report."""

import re
import tomllib
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache, lru_cache
from pathlib import Path

from calcdoc import limits
from calcdoc.reading.tables.columns import BRACKETS, as_unit, with_bracketed_unit
from calcdoc.reading.words import folded

MINUTES = "′"
_STANDARD = re.compile(r"\b(?:TCVN|TCXD|ASTM|AASHTO|BS)\s*[A-Z]?\s*[0-9][0-9:-]*", re.IGNORECASE)
_GLUED_PRESSURE = re.compile(r"(?<![^\s(])(τ|tau|σ|sigma|p)_?(?=[0-9])|(?<![^\s(])(e|ε)_?(?=[1-9]|0[.,][0-9])")
_INDEXED = re.compile(r"(?<![^\s(])(?:τ|tau|σ|sigma|[pP])_?[1-9](?![.,][0-9]|\s*\w)")
_PRESSURE_RANGE = re.compile(r"(?<![^\s(])([Ea])_?[0-9][0-9.,]*[-–÷][0-9][0-9.,]*")
_TOKEN = re.compile(
    r"[(\[][^()\[\]]*[)\]]|[<>]?[0-9][0-9.,]*(?<![.,])(?:\s*[-–÷]\s*[0-9][0-9.,]*)?|[°%]|[^\s,;=:()\[\]°%]+"
)
_WORDS_WITH_UNDERSCORES = re.compile(r"[^\W\d_]{4,}(?:_[^\W\d_]{2,})+")
_LONGEST_PHRASE = 6


@dataclass(frozen=True)
class Term:
    """The properties that a word may mean. Where it `has_default`, it means the first unless more is said.

    `cases` pairs each property of a shared symbol with that symbol as it is written for it.
    """

    properties: tuple[str, ...]
    has_default: bool = True
    is_qualifier: bool = False
    cases: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True)
class Vocabulary:
    terms: dict[str, Term]
    labels: dict[str, str]
    units: dict[str, str]
    neutral: frozenset[str]
    other_states: frozenset[str]


@dataclass
class Said:
    """What a header cell says. Each of `units` comes with the properties that were last named before it."""

    terms: list[Term] = field(default_factory=list)
    cased: set[str] = field(default_factory=set)
    units: list[tuple[tuple[str, ...], str]] = field(default_factory=list)
    at: str = ""
    at_unit: str = ""
    unknown: list[str] = field(default_factory=list)
    is_other_state: bool = False
    may_be_index: bool = False

    @property
    def nouns(self) -> list[Term]:
        """The properties named, less a pressure that only says what another was measured at."""
        nouns = [term for term in self.terms if not term.is_qualifier]
        return [term for term in nouns if term.properties != ("sigma",)] or nouns


def _listed(words: str) -> list[str]:
    return [each.strip() for each in words.split(",") if each.strip()]


@cache
def vocabulary(own_names: tuple[tuple[str, str], ...] = ()) -> Vocabulary:
    """Return the words of site reports, with a table's `own_names` for what they lack."""
    data = tomllib.loads(Path(__file__).with_name("soil_terms.toml").read_text(encoding="utf-8"))
    terms = {folded(word): Term((name,)) for word, name in own_names}
    for section in ("qualifiers", "families"):
        for names, words in data[section].items():
            term = Term(tuple(names.removeprefix("? ").split()), names[0] != "?", section == "qualifiers")
            terms |= dict.fromkeys(map(folded, _listed(words)), term)
    shared: dict[str, list[tuple[str, str]]] = {}
    for name, entry in data["properties"].items():
        terms |= dict.fromkeys(map(folded, _listed(entry.get("names", ""))), Term((name,)))
        for symbol in _listed(entry.get("symbols", "")):
            shared.setdefault(folded(symbol), []).append((name, symbol))
    terms |= {key: Term(tuple(dict(cases)), cases=tuple(cases)) for key, cases in shared.items()}
    return Vocabulary(
        terms,
        {folded(word): name for name, words in data["labels"].items() for word in _listed(words)},
        {name: entry["unit"] for name, entry in data["properties"].items() if "unit" in entry},
        *(frozenset(map(folded, _listed(data[key]))) for key in ("neutral", "other_states")),
    )


@lru_cache(maxsize=4096)
def said_in(text: str, own_names: tuple[tuple[str, str], ...] = ()) -> Said:
    """Read a header's text from left to right, taking the longest known phrase at each word."""
    words, said = vocabulary(own_names), Said()
    if len(text) > 3 * limits.HEADER_LENGTH:
        return Said(unknown=[text])
    tokens, position, follows_number = list(_tokens(_plain(text), words)), 0, False
    while position < len(tokens):
        token, size = tokens[position], _phrase_length(tokens[position : position + _LONGEST_PHRASE], words)
        key = folded("".join(tokens[position : position + size]))
        label = MINUTES if folded(token) == "phut" or token in ("'", "′", "’") else as_unit(token)
        if size and key in words.terms:
            said.terms.append(words.terms[key])
            said.cased |= {name for name, symbol in words.terms[key].cases if symbol == token.replace("_", "")}
        elif size and key in words.other_states:
            said.is_other_state = True
        elif label and follows_number:
            said.at_unit = label
        elif label and not size:
            named = [term for term in said.terms if not term.is_qualifier]
            said.units.append((named[-1].properties if named and not said.at else (), label))
        elif re.match("[<>]?[0-9]", token) and not said.at:
            said.at = token
        elif not size and label is None and folded(token):
            said.unknown.append(token)
        follows_number = token == said.at
        position += size or 1
    said.may_be_index = _INDEXED.search(unicodedata.normalize("NFKC", text)) is not None
    return said


def _plain(text: str) -> str:
    text = re.sub(r"([φϕj])\s*[o0⁰º˚](?!\w)", r"φ °", with_bracketed_unit(text).translate(BRACKETS))
    text = unicodedata.normalize("NFKC", re.sub("[º˚]", "°", text)).translate(str.maketrans("ɣƴ∆", "γγΔ"))
    text = re.sub(r"(γ|gamma|ρ)\s*['′’]", r"\1đn", _STANDARD.sub(" ", text))
    return _GLUED_PRESSURE.sub(lambda found: f"{found[1] or found[2]} ", _PRESSURE_RANGE.sub(r"\1", text))


def _tokens(text: str, words: Vocabulary) -> Iterator[str]:
    """Yield a header's words. A unit stays whole, in its brackets; other brackets and slashes only part words."""
    for token in _TOKEN.findall(text):
        inner = token[1:-1].strip() if token[0] in "([" else token
        if folded(inner) in words.terms or inner in ("'", "′", "’"):
            yield inner
        elif as_unit(inner) is not None or (re.fullmatch(r"[x×]?\s*10\W.*", inner) and inner != token and "/" in inner):
            yield token
        elif _WORDS_WITH_UNDERSCORES.fullmatch(token):
            yield from token.split("_")
        elif inner != token:
            yield from _tokens(inner, words)
        else:
            yield from filter(None, token.split("/")) if not re.search("[0-9]", token) else [token]


def _phrase_length(tokens: list[str], words: Vocabulary) -> int:
    for size in range(len(tokens), 0, -1):
        key, phrase = folded("".join(tokens[:size])), tokens[:size]
        is_plain = all(folded(each) and each[0] not in "([" and "/" not in each for each in phrase)
        # Single letters side by side are symbols, as in "W L", and a number is no part of a name.
        is_one = size == 1 or not (any(each[0].isdigit() for each in phrase) or len(key) < 3)
        if is_plain and is_one and (key in words.terms or key in words.neutral or key in words.other_states):
            return size
    return 0
