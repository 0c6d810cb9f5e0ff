"""A method's inputs, declared as data, and what a project gives for them."""

from collections.abc import Callable, Iterable, Mapping
from typing import Literal

from msgspec import Struct, field

from calcdoc.formula.evaluation import relation_holds
from calcdoc.quantities.units import unit
from calcdoc.records import Record
from calcdoc.wording import Amount, Place, Text, say

from .steps import Wording


class Range(Record, frozen=True):
    """Bounds on an input, in the unit of its field."""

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
        key = f"engine.range.{'_'.join(given)}"
        return say(f"{key}_excluded" if self.low_excluded else key, **given)


POSITIVE = Range(0, low_excluded=True)
NOT_NEGATIVE = Range(0)


class Group(Struct, frozen=True):
    """Inputs that are typed as one optional mapping, and known as `group.key`. Sizing makes its `size` least."""

    name: str
    title: Wording
    size: str = ""


class BaseField(Record, frozen=True, kw_only=True):
    """What every declared input has. `example` is what `calcdoc new` writes.

    One of a `group` is required, or takes its default, only if that group is given. One is neither where an input
    that it is `spared_by` is given.
    """

    name: str
    title: Wording
    optional: bool = False
    example: str = ""
    group: Group | None = None
    spared_by: tuple[str, ...] = ()

    @property
    def path(self) -> tuple[str, ...]:
        """Its keys under `inputs`."""
        return (self.group.name, self.name.removeprefix(f"{self.group.name}.")) if self.group else (self.name,)


class NumberField(BaseField, frozen=True, kw_only=True):
    """A numeric input. `default` is in its unit; with no unit declared, it keeps the one that was typed.

    `shapes` are the sections whose size it may be: a round one can be typed Ø16, and a square one 30x30 cm.
    `words` is a choice of the same name that may stand for the number. `mistaken` is a wrong unit, with its advice.
    One that `keeps_unit` must suit `unit`, but stays in the one that was typed.
    """

    spelling: str
    unit: str | None
    default: float | None = None
    valid: Range | None = None
    usual: Range | None = None
    shapes: tuple[str, ...] = ()
    words: "ChoiceField | None" = None
    mistaken: tuple[str, Wording] | None = None
    keeps_unit: bool = False

    @property
    def required(self) -> bool:
        return not self.optional and self.default is None and not (self.words and self.words.default)


class Option(Struct, frozen=True):
    """One option of a choice. Its ambiguous `loose_words` are refused, with this option as an offer."""

    title: Wording
    synonyms: tuple[str, ...] = ()
    loose_words: tuple[str, ...] = ()


class ChoiceField(BaseField, frozen=True, kw_only=True):
    """An input that is one of some words, or any text if it has no options.

    `unlisted` reads an option of a family that is too large to list, and returns nothing for any other text.
    One that `is_switch` only says what to work or draw, so the note does not list it among the data.
    """

    options: Mapping[str, Option] = field(default_factory=dict)
    default: str | None = None
    unlisted: Callable[[str], str] | None = None
    is_switch: bool = False

    def words_for(self, option: str) -> Text:
        return self.options[option].title() if option in self.options else (option,)

    @property
    def required(self) -> bool:
        return not self.optional and self.default is None


class TableField(BaseField, frozen=True, kw_only=True):
    """A table input. `spread` names two columns that may also come as one column for each value of the first.

    A table with a `subject` is of soil or of load tests, and its headers are read in the words of site reports. A row
    that is typed as a mapping may hold the `nested` tables. `headings` are other names that people give its columns.
    """

    columns: tuple[NumberField | ChoiceField, ...]
    spread: tuple[str, str] | None = None
    subject: Literal["", "layers", "samples", "sounding", "counts", "tests"] = ""
    nested: tuple["TableField", ...] = ()
    headings: tuple[tuple[str, tuple[str, ...]], ...] = ()

    @property
    def required(self) -> bool:
        return not self.optional


Field = NumberField | ChoiceField | TableField


def by_key(fields: Iterable[Field]) -> dict[str, list[Field]]:
    """Return the fields under each key of `inputs`: one, or all those of a group."""
    found: dict[str, list[Field]] = {}
    for each in fields:
        found.setdefault(each.path[0], []).append(each)
    return found


class Reading(Record, frozen=True):
    """A number read from a file, in SI units. `shape` is that of a size typed as Ø400 or 30x30 cm."""

    si: float
    unit: str
    place: Place
    shape: str = ""


class Derived(Struct, frozen=True):
    formula: str
    place: Place


class Word(Record, frozen=True):
    text: str
    place: Place


class InputRow(Record, frozen=True):
    cells: Mapping[str, Reading | Derived | Word]
    place: Place
    tables: Mapping[str, "Rows"] = field(default_factory=dict)


class Rows(Record, frozen=True):
    """A table that was read. `basis` says what was taken from its file, and what was not."""

    rows: tuple[InputRow, ...]
    place: Place
    basis: tuple[Text, ...] = ()


Given = Reading | Derived | Word | Rows
