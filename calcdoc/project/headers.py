"""What a column's header means."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from calcdoc.engine.fields import ChoiceField, NumberField, TableField
from calcdoc.quantities.errors import UnreadableError
from calcdoc.quantities.units import under_gravity, unit
from calcdoc.reading.reader import BLANKS, folded
from calcdoc.wording import LANGUAGES, plain, speaking
from calcdoc.wording.symbols import parts

Column = NumberField | ChoiceField
_WITH_UNIT = re.compile(r"(.+?)\s*(?:\((.*)\)|\[(.*)\]|,\s+(\S+))", re.DOTALL)
# What site reports call the columns of a soil profile, whichever table has them.
_IN_REPORTS = {
    "name": ("tên", "tên lớp", "tên đất", "lớp", "lớp đất", "layer", "description"),
    "thickness": ("chiều dày", "bề dày", "bề dày lớp"),
    "density": ("độ chặt",),
    "gamma": ("dung trọng", "dung trọng tự nhiên", "trọng lượng riêng", "unit weight", "bulk unit weight"),
    "gamma_sub": ("dung trọng đẩy nổi",),
    "phi": ("góc ma sát",),
    "c": ("lực dính",),
    "N_spt": ("SPT",),
}
_LONGEST = 200
_BRACKETS = str.maketrans("（）［］", "()[]")
_UNIT_AFTER = re.compile(r"(.+?)\s*(°|%)|(.+)[\s,]+(\S+)", re.DOTALL)
_SPREAD = re.compile(
    r"(?:tau|τ)?[\s_(]*(?:(?:sigma|σ|p)\s*[=_]?\s*)?(?P<number>[0-9][0-9.,]*)\s*(?P<unit>[^\s()\[\]]*)\)?"
    r"\s*(?:[(\[](?P<other>[^()\[\]]+)[)\]])?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Header:
    """`at` is the value in the header of a spread column, as in `τ (σ = 50 kPa)`, with `at_unit` if it has its own."""

    text: str
    name: str
    unit: str = ""
    column: Column | None = None
    at: str = ""
    at_unit: str = ""


def split_unit(text: str) -> tuple[str, str]:
    found = _WITH_UNIT.fullmatch(text.strip().translate(_BRACKETS)) if len(text) <= _LONGEST else None
    if found is None:
        return " ".join(text.split()), ""
    label = (found[2] or found[3] or found[4] or "").strip()
    return " ".join(found[1].split()), "" if label in BLANKS else label


def as_unit(text: str) -> str | None:
    """The unit in a cell of the row under the header, or None if that is no unit."""
    label = text.strip().strip("()[]").strip()
    if label in BLANKS:
        return ""
    try:
        unit(label)
    except UnreadableError:
        return None
    return label


def understood_together(texts: Sequence[str], table: TableField) -> list[Header]:
    """Lớp names a layer, unless Tên đất beside it does."""
    headers = [understood(text, table) for text in texts]
    names = [header for header in headers if header.column and header.column.name == "name"]
    numbers = [header for header in names if folded(header.name) in ("lop", "layer") and len(names) > 1]
    return [replace(header, column=None) if header in numbers else header for header in headers]


def understood(text: str, table: TableField) -> Header:
    name, label = split_unit(text)
    if len(text) > _LONGEST:
        return Header(text, name)
    if table.spread and (spread := _SPREAD.fullmatch(" ".join(text.split()))) and as_unit(spread["unit"]) is not None:
        return Header(
            text,
            name,
            spread["other"] or "",
            next(each for each in table.columns if each.name == table.spread[1]),
            spread["number"],
            spread["unit"],
        )
    if not label and (after := _UNIT_AFTER.fullmatch(name)):
        words, bare = after[1] or after[3], after[2] or after[4]
        if (column := _column(words, bare, table.columns)) and _takes(column, bare):
            return Header(text, words, bare, column)
    column = _column(name, label, table.columns)
    return Header(text, name, "" if isinstance(column, ChoiceField) else label, column)


def spellings(column: Column) -> set[str]:
    """In every language: a Vietnamese site report may go into an English note."""
    known = [column.name, *column.aliases, *_IN_REPORTS.get(column.name, ())]
    for language in LANGUAGES:
        with speaking(language):
            known.append(plain(column.title()))
            if isinstance(column, NumberField):
                known.append(str(parts(column.spelling.replace(",#", "").replace("_#", ""))))
    return {folded(each) for each in known}


def _column(name: str, label: str, columns: Sequence[Column]) -> Column | None:
    name = name.replace("ϕ", "φ").replace("'", "đn").replace("′", "đn")
    key = folded(name)
    found = [column for column in columns if key and key in spellings(column)]
    if not found and " " in name:
        # "Dung trọng γ": the words and the symbol must both name the column.
        words, symbol = name.rsplit(" ", 1)
        found = [column for column in columns if {folded(words), folded(symbol)} <= spellings(column)]
    if len(found) > 1 and label:
        found = [column for column in found if _takes(column, label)]
    if len(found) > 1:
        found = [column for column in found if column.name == name]
    return found[0] if found else None


def _takes(column: Column, label: str) -> bool:
    if not isinstance(column, NumberField) or column.unit is None or as_unit(label) is None:
        return False
    typed = unit(as_unit(label) or "")
    return unit(column.unit).dimension in (typed.dimension, (under_gravity(typed) or typed).dimension)
