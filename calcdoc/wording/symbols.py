"""The spelling of a symbol: `gamma'_II`, `S^*`, `M_x^qu`, `bar(sigma)_zp,#`, where # stands for a row's key.

A part of a subscript after ~ tells the symbol from another with the same letter. `Q_a,~vl` prints as Q_a,vl and
`n_c~cừ` as n_cừ; a reader who types the usual Q_a or n_c is still understood.
"""

import re
from functools import cache

from msgspec import Struct
from msgspec.structs import replace

from . import catalogue

_NAMES = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon"
GREEK = dict(zip([*_NAMES.split(), "phi", "chi", "psi", "omega"], "αβγδεζηθικλμνξοπρστυφχψω", strict=True))
GREEK |= {name.capitalize(): letter.upper() for name, letter in GREEK.items()}
_SPELLING = re.compile(
    r"(?P<base>[^_^'′]+)(?P<primes>['′]*)(?:_(?P<sub>[^^]+))?(?:\^(?P<sup>[^_]+))?(?:_(?P<late>.+))?"
)
_DISTINCTION = re.compile(r"([^_,^~]*)~([^_,^~]*)")
_MARKED = re.compile(r"[^~]*~[^_,^~]*")
_ACCENTS = {"dot": "\u0307", "ddot": "\u0308", "hat": "\u0302", "tilde": "\u0303"}
_ACCENT = re.compile(rf"\\(bar|{'|'.join(_ACCENTS)})\{{\\?(\w+)\}}")
_WITHOUT_TEX = str.maketrans("", "", "\\{}")
_WORD = re.compile("[A-Za-z]+")
_RATIO = re.compile(r"([a-z]{1,3})(/[A-Za-z]+)")
_SUM = re.compile(r"\w{1,5}(?:[+-]\w{1,5})+")
_NAME_ENDINGS = ("prime", "star")


class SymbolParts(Struct, frozen=True, gc=False):
    base: str
    barred: bool = False
    primes: str = ""
    sub: str = ""
    sup: str = ""
    tail: str = ""  # the /d of A_s/d

    def __str__(self) -> str:
        sup = self.sup if self.sup in ("", "*") else f"^{self.sup}"
        base = f"{self.base}\u0304" if self.barred else self.base
        return base + self.primes + (f"_{self.sub}" if self.sub else "") + sup + self.tail


@cache
def _glossary(language: str) -> dict[str, str]:
    spelt, printed = (catalogue.messages(each, "symbols") for each in (catalogue.LANGUAGES[0], language))
    return {spelt[key]: printed[key] for key in printed}


@catalogue.cached_by_language
def parts(spelling: str) -> SymbolParts:
    """Split a spelling into the parts that are printed, in the current language."""
    glossary = _glossary(catalogue.current_language())
    if (marked := _MARKED.match(spelling)) and marked[0] in glossary:
        spelling = glossary[marked[0]] + spelling[marked.end() :]
    own = _split(spelling)

    def script(mark: str, words: str) -> str:
        found = (
            glossary.get(own.base + mark + word) or glossary.get(mark + word, mark + word) for word in words.split(",")
        )
        return ",".join(each.partition(mark)[2] for each in found)

    return replace(own, base=glossary.get(own.base, own.base), sub=script("_", own.sub), sup=script("^", own.sup))


def _split(spelling: str) -> SymbolParts:
    whole = in_full(spelling)
    accented = _ACCENT.sub(_accented, whole) if "\\" in whole else whole
    if (found := _SPELLING.fullmatch(accented.translate(_WITHOUT_TEX))) is None:
        return SymbolParts(spelling)
    barred = re.fullmatch(r"bar\((.+)\)", found["base"])
    base, sup = barred[1] if barred else found["base"], found["sup"] or ""
    if len(base) > 1 and base.endswith("*"):
        base, sup = base[:-1], "*"
    sub = (found["sub"] or found["late"] or "").replace("_", ",")
    sub, tail = ratio.groups() if not sup and (ratio := _RATIO.fullmatch(sub)) else (sub, "")
    base = base.replace("+", " + ").replace("-", " − ") if _SUM.fullmatch(base) else base
    primes = "′" * len(found["primes"])
    return SymbolParts(_greek(base), bool(barred), primes, _greek(sub, but="pi"), _greek(sup), _greek(tail))


def _accented(found: re.Match[str]) -> str:
    return f"bar({found[2]})" if found[1] == "bar" else _greek(found[2]) + _ACCENTS[found[1]]


def _greek(text: str, but: str = "") -> str:
    """Put Greek letters for their names, all `but` one: in a subscript pi is two letters, as in c_pi."""
    lettered = _WORD.sub(lambda word: word[0] if word[0] == but else GREEK.get(word[0], word[0]), text)
    return lettered.replace("ϕ", "φ")


def in_full(spelling: str) -> str:
    """Return the spelling that is printed."""
    return _DISTINCTION.sub(r"\2", spelling) if "~" in spelling else spelling


def usual(spelling: str) -> str:
    """Return the spelling as its standard or textbook has it, without what tells it from others."""
    if "~" not in spelling:
        return spelling
    return re.sub(r"(?<=[_,]),+|[_,]+(?=$|\^)", "", _DISTINCTION.sub(r"\1", spelling))


def spelling_of_name(name: str) -> str:
    """Return the symbol that a name has with no help: phi_tb, h0, S_prime, S_star."""
    base, *rest = [piece for piece in name.split("_") if piece] or [name]
    if numbered := re.fullmatch(r"(\D+)(\d+)", base):
        base, rest = numbered[1], [numbered[2], *rest]
    sub = ",".join(piece for piece in rest if piece not in _NAME_ENDINGS)
    prime, star = "'" if "prime" in rest else "", "^*" if "star" in rest else ""
    return base + prime + (f"_{sub}" if sub else "") + star


def subscripted(spelling: str, subscript: str) -> str:
    head, caret, sup = spelling.partition("^")
    return f"{head}{',' if '_' in head else '_'}{subscript}{caret}{sup}"


def indexed(spelling: str) -> str:
    """Return the spelling with a place for a row's key."""
    return spelling if "#" in spelling else subscripted(spelling, "#")


def unindexed(spelling: str) -> str:
    return spelling.replace(",#", "").replace("_#", "")


def keyed(spelling: str, key: str) -> str:
    return spelling.replace("#", re.sub(r"[_^'~\\{}]", " ", key)) if "#" in spelling else spelling
