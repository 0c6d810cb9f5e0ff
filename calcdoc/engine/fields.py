"""A method's inputs, declared as data, and what a project gives for them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from calcdoc.formula.evaluation import relation_holds
from calcdoc.quantities.units import unit
from calcdoc.wording import Amount, Place, Text, say

from .steps import Wording


@dataclass(frozen=True)
class Range:
    """In the unit of its field."""

    low: float | None = None
    high: float | None = None
    low_excluded: bool = False

    def contains(self, si: float, label: str) -> bool:
        number = si / unit(label).factor
        above = self.low is None or relation_holds(number, ">" if self.low_excluded else ">=", self.low)
        return above and (self.high is None or relation_holds(number, "<=", self.high))

    def described(self, label: str) -> Text:
        bounds = {"low": self.low, "high": self.high}
        given = {end: Amount(bound * unit(label).factor, label) for end, bound in bounds.items() if bound is not None}
        return say(f"engine.range.{'_'.join(given)}{'_excluded' * self.low_excluded}", **given)


POSITIVE = Range(0, low_excluded=True)
NOT_NEGATIVE = Range(0)


@dataclass(frozen=True, kw_only=True)
class BaseField:
    """`example` is what `calcdoc new` writes. `aliases` are other headers for a table's column."""

    name: str
    title: Wording
    optional: bool = False
    example: str = ""
    aliases: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class NumberField(BaseField):
    """`default` is in the field's unit. With no unit declared, the input keeps the one that it was typed in."""

    spelling: str
    unit: str | None
    default: float | None = None
    valid: Range | None = None
    usual: Range | None = None

    @property
    def required(self) -> bool:
        return not self.optional and self.default is None


@dataclass(frozen=True)
class Option:
    title: Wording
    synonyms: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class ChoiceField(BaseField):
    """With no options it takes any text."""

    options: Mapping[str, Option] = field(default_factory=dict)
    default: str | None = None

    @property
    def required(self) -> bool:
        return not self.optional and self.default is None


@dataclass(frozen=True, kw_only=True)
class TableField(BaseField):
    """`spread` names two columns that may also come as one column for each value of the first."""

    columns: tuple[NumberField | ChoiceField, ...]
    spread: tuple[str, str] | None = None

    @property
    def required(self) -> bool:
        return not self.optional


Field = NumberField | ChoiceField | TableField


@dataclass(frozen=True)
class Reading:
    si: float
    unit: str
    place: Place


@dataclass(frozen=True)
class Derived:
    formula: str
    place: Place


@dataclass(frozen=True)
class Word:
    text: str
    place: Place


@dataclass(frozen=True)
class Row:
    cells: Mapping[str, Reading | Derived | Word]
    place: Place


@dataclass(frozen=True)
class Rows:
    rows: tuple[Row, ...]
    place: Place


Given = Reading | Derived | Word | Rows
