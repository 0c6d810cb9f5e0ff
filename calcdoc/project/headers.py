"""What a column's header means."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from calcdoc.engine.fields import ChoiceField, NumberField, TableField
from calcdoc.quantities.errors import UnreadableError
from calcdoc.quantities.units import under_gravity, unit
from calcdoc.wording import plain
from calcdoc.wording.symbols import parts

from .reader import BLANKS, folded

Column = NumberField | ChoiceField
_WITH_UNIT = re.compile(r"(.+?)\s*(?:\((.*)\)|\[(.*)\]|,\s+(\S+))", re.DOTALL)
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
    found = _WITH_UNIT.fullmatch(text.strip())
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


def understood(text: str, table: TableField) -> Header:
    name, label = split_unit(text)
    if column := _column(name, label, table.columns):
        return Header(text, name, label if isinstance(column, NumberField) else "", column)
    if table.spread and (spread := _SPREAD.fullmatch(text.strip())) and as_unit(spread["unit"]) is not None:
        column = next(each for each in table.columns if each.name == table.spread[1])
        return Header(text, name, spread["other"] or "", column, spread["number"], spread["unit"])
    return Header(text, name, label)


def spellings(column: Column) -> set[str]:
    known = [column.name, plain(column.title()), *column.aliases]
    if isinstance(column, NumberField):
        known.append(str(parts(column.spelling.replace(",#", "").replace("_#", ""))))
    return {folded(each) for each in known}


def _column(name: str, label: str, columns: Sequence[Column]) -> Column | None:
    name = name.replace("ϕ", "φ").replace("'", "đn").replace("′", "đn")
    found = [column for column in columns if folded(name) in spellings(column)]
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
    typed = unit(label)
    return unit(column.unit).dimension in (typed.dimension, (under_gravity(typed) or typed).dimension)
