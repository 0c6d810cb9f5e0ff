"""Vietnamese typed in the TCVN3 (ABC) and VNI fonts, which put its letters in the places of Western ones."""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache

Font = Callable[[str], str]

_TCVN3_RUNS = {
    0xA1: "ĂÂÊÔƠƯĐăâêôơưđ", 0xB5: "àảãáạ", 0xBB: "ằẳẵắ", 0xC6: "ặầẩẫấậè", 0xCE: "ẻẽéẹềểễếệìỉ", 0xDC: "ĩíịò",
    0xE1: "ỏõóọồổỗốộờởỡớợù", 0xF1: "ủũúụừửữứựỳỷỹýỵ",
}  # fmt: skip
_TCVN3 = {start + offset: each for start, run in _TCVN3_RUNS.items() for offset, each in enumerate(run)}
_TONES = "\u0301\u0300\u0309\u0303\u0323"
_VNI_MARKS = {
    **dict(zip("ùøûõï", _TONES, strict=True)),
    **{sign: "\u0302" + tone for sign, tone in zip("âáàåãä", ("", *_TONES), strict=True)},
    **{sign: "\u0306" + tone for sign, tone in zip("êéèúüë", ("", *_TONES), strict=True)},
}
_VNI_LETTERS = str.maketrans("ôöñæóòîÔÖÑÆÓÒÎ", "ơưđỉĩịỵƠƯĐỈĨỊỴ")
_VNI_MARKED = re.compile("[aeouyôö][ùøûõï]|[aeo][âáàåãä]|a[êéèúüë]", re.IGNORECASE)
_WORD = re.compile("(?:[^\\W\\d_]|[\xa1-\xff])+")
_SYLLABLE = re.compile(
    "(?:[bcdđghklmnpqrstvx]|ch|gh|kh|ngh?|nh|ph|th|tr)?(?:[aeiouy][\u0302\u0306\u031b]?){1,3}(?:[cmnpt]|ch|ng|nh)?"
)
# Signs that TCVN3 would turn into syllables, as T·m into Tãm and 2÷3 into 2ữ3.
_UNITS = re.compile(r"[²³°]|^[Øø][0-9]|^÷|[0-9]m?[÷×·¼½¾]|^[µ×Øø]m?$|(?i:[fgnt]·[cm]?m\b)")
# Some of these read as other real syllables in the wrong font, as Líp does for Lớp, so they count for more.
_OF_THE_TRADE = frozenset(("lớp", "mẫu", "đất", "trọng", "độ", "ẩm", "sét", "cát", "số", "lực", "góc", "nút", "cột"))


def from_tcvn3(text: str) -> str:
    return text.translate(_TCVN3)


def from_vni(text: str) -> str:
    marked = _VNI_MARKED.sub(lambda found: found[0][0] + _VNI_MARKS[found[0][1].lower()], text)
    return unicodedata.normalize("NFC", marked.translate(_VNI_LETTERS))


def vietnamese_score(text: str) -> int:
    """Count the accented words that are Vietnamese syllables, less those that are not."""
    return sum(_word_score(word.lower()) for word in _WORD.findall(text) if not word.isascii())


@lru_cache(maxsize=4096)
def _word_score(word: str) -> int:
    letters = unicodedata.normalize("NFD", word)
    toneless = re.sub(f"[{_TONES}]", "", letters)
    is_syllable = _SYLLABLE.fullmatch(toneless) and len(letters) - len(toneless) <= 1
    return 3 if word in _OF_THE_TRADE else 1 if is_syllable else -1


def old_font_of(texts: list[str]) -> Font | None:
    """Return the conversion that makes these texts Vietnamese, if they are not so already."""
    gains = {
        font: sum(vietnamese_score(converted(text, font)) - vietnamese_score(text) for text in texts)
        for font in (from_tcvn3, from_vni)
    }
    best = max(gains, key=gains.__getitem__)
    return best if gains[best] > 2 else None


def converted(text: str, font: Font) -> str:
    """Return one cell's text in Unicode. A sheet mixes fonts, so a cell that is already Unicode stays as it is."""
    if text.isascii() or re.search("[\u0100-\u036f\u1ea0-\u1ef9]", text):
        return text
    changed = re.sub("[^ \n()]+", lambda word: word[0] if _UNITS.search(word[0]) else font(word[0]), text)
    gain = vietnamese_score(changed) - vietnamese_score(text)
    return changed if gain >= 0 and vietnamese_score(changed) > 0 else text
