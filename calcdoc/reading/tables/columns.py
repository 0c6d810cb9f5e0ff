"""A column as its header rows show it, and as a dialect understands it."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from calcdoc import limits
from calcdoc.quantities.units import UnreadableError, under_gravity, unit
from calcdoc.reading.words import folded
from calcdoc.records import Record
from calcdoc.wording import Text, say

from .page import BLANKS, Page, RawCell, TableLine, letter

SERIAL_NUMBERS = ("stt", "tt", "sott", "sothutu", "no")
REMARKS = ("ghichu", "note", "notes", "remark", "remarks")
_WITH_UNIT = re.compile(r"(.+?)\s*(?:\((.*)\)|\[(.*)\]|,\s+(\S+))", re.DOTALL)
_UNIT_AFTER = re.compile(r"(.+?)\s*(°|%|‰)|(.+)[\s,]+(\S+)", re.DOTALL)
# Only units that no subscript looks like: E_s is not in seconds.
_AFTER_UNDERSCORE = re.compile(
    r"(.+?)_([cm]?m|[km]?pa|pct|percent|%|deg(?:rees?)?|(?:kn|tf)(?:[_.]?m)?|(?:kn|tf|kgf?|dan|mn|t|g)(?:/|_?per_?|_)?c?m[234]"
    r"|c?m2(?:/|_?per_?|_)?(?:s|yr|year))",
    re.IGNORECASE,
)
_SPELT_OUT = {"pct": "%", "percent": "%", "degree": "deg", "degrees": "deg", "m2/yr": "m2/year"}
BRACKETS = str.maketrans("（）［］", "()[]")


@dataclass(frozen=True)
class ColumnHead:
    """A column's header cells, from the top: the `groups` shared with its neighbours, then its `own`."""

    index: int
    own: tuple[str, ...]
    groups: tuple[str, ...] = ()
    body: Sequence[TableLine] = field(default=(), compare=False, repr=False)

    @property
    def text(self) -> str:
        return " / ".join(" ".join(part.split()) for part in (*self.groups, *self.own))

    @property
    def letter(self) -> str:
        return letter(self.index)

    def samples(self) -> list[RawCell]:
        """Return the column's filled cells in the first lines of data."""
        return [cell for line in self.body if (cell := line.cell(self.index)) not in BLANKS]


class InputColumn(Record, frozen=True):
    """A column as understood: used as `name`, or set aside for `reason`. `topic` is what it is known to hold.

    `at` is the value in the header of a spread column, as in `τ (σ = 50 kPa)`, and `exponent` its scale, as `e-4`.
    `fault` refuses the table unless `columns:` settles it, and `doubt` warns of a guess.
    """

    heading: ColumnHead
    name: str = ""
    unit: str = ""
    is_number: bool = False
    reason: str = "unknown"
    topic: str = ""
    at: str = ""
    at_unit: str = ""
    exponent: str = ""
    is_minutes: bool = False
    is_named: bool = False
    fault: Text = ()
    doubt: Text = ()

    @property
    def index(self) -> int:
        return self.heading.index

    @property
    def is_known(self) -> bool:
        return bool(self.name or self.topic)

    @property
    def is_label(self) -> bool:
        return bool(self.name) and not self.is_number

    @property
    def title(self) -> str:
        """A short name for messages."""
        own = self.heading.own or self.heading.groups
        return (self.heading.text if self.at else split_unit(own[0])[0]) if own else self.heading.letter

    def set_aside(self, reason: str) -> "InputColumn":
        return replace(self, name="", reason=reason, fault=(), doubt=())


class Dialect:
    """How one kind of table is headed. `kind` names it in an account, and `names` are its columns."""

    kind: str = ""
    names: Sequence[str] = ()
    most_rows: int = limits.TABLE_ROWS
    sampled_rows: int = limits.TABLE_ROWS
    is_tall: bool = False  # whether the header may have more rows than one of names and one of units
    keeps_wide_rows: bool = False
    fewest_numbered: float = math.inf  # a first row of 1, 2, 3 … this long is column numbers, and not data

    def columns(self, headings: Sequence[ColumnHead], titles: Sequence[str]) -> list[InputColumn]:
        """Understand a header. `titles` are the texts of the lines above it."""
        raise NotImplementedError

    def named(self, column: InputColumn, name: str, titles: Sequence[str]) -> InputColumn:
        """Return the column as `name`, whatever its header says."""
        raise NotImplementedError

    def rank(self, columns: Sequence[InputColumn], page: Page, titles: Sequence[str]) -> int | None:
        """Say how well a page fits: the highest is taken, and a tie is refused. None if it is another table."""
        used = sum(bool(column.name) for column in columns)
        return min(used, 3) if used else None

    def most_rows_with(self, columns: Sequence[InputColumn]) -> int:
        return self.most_rows

    def passes_over(self, title: str) -> bool:
        """Whether a sheet of a workbook is some other table, by the text that it starts with."""
        return False

    def is_complete(self, columns: Sequence[InputColumn]) -> bool:
        """Whether every possible column is there, so that numbers under no header cannot be a lost one."""
        return False


def split_unit(text: str) -> tuple[str, str]:
    """Split `γ (kN/m3)` into its name and its unit."""
    found = _WITH_UNIT.fullmatch(text.strip().translate(BRACKETS)) if len(text) <= limits.HEADER_LENGTH else None
    if found is None:
        return " ".join(text.split()), ""
    label = (found[2] or found[3] or found[4] or "").strip()
    return " ".join(found[1].split()), "" if label in BLANKS else label


def with_bracketed_unit(text: str) -> str:
    """Rewrite a unit that follows an underscore: `gamma_kNm3` is `gamma (kN/m3)`."""
    found = _AFTER_UNDERSCORE.fullmatch(text.strip()) if len(text) <= limits.HEADER_LENGTH else None
    if not found:
        return text
    label = re.sub("(?i)(kn|tf|kgf?|dan|mn|t|g)_?(c?m[234])$", r"\1/\2", re.sub("(?i)_?per_?", "/", found[2]))
    label = re.sub("(?i)(m2)_?(s|y)", r"\1/\2", label).replace("_", ".")
    return f"{found[1]} ({_SPELT_OUT.get(label.lower(), label)})"


def name_and_unit(text: str) -> tuple[str, str]:
    """Split a name from its unit, also where only a space parts them, as in `Fx kN`."""
    name, label = split_unit(with_bracketed_unit(text))
    after = None if label or len(name) > limits.HEADER_LENGTH else _UNIT_AFTER.fullmatch(name)
    if after and as_unit(after[2] or after[4]):
        return after[1] or after[3], after[2] or after[4]
    return name, label


@lru_cache(maxsize=4096)
def as_unit(text: str) -> str | None:
    """Return the unit in a cell of the row under the header, or None if that is no unit."""
    label = text.strip()
    label = label[1:-1].strip() if label[:1] + label[-1:] in ("()", "[]") else label
    if label in BLANKS:
        return ""
    try:
        unit(label)
    except UnreadableError:
        return None
    return label


def measures(label: str, expected: str) -> bool:
    """Whether the label is a unit of the same kind as `expected`, if need be under gravity."""
    if (bare := as_unit(label)) is None:
        return False
    typed = unit(bare)
    return unit(expected).dimension in (typed.dimension, (under_gravity(typed) or typed).dimension)


def with_unit(column: InputColumn, labels: Sequence[str]) -> InputColumn:
    """Give the column the unit that its header rows state, which must all be the same."""
    stated = [label for label in labels if label]
    if len({_size(label) for label in stated}) > 1:
        fault = say("table.two_units", name=column.title, units=", ".join(stated))
        return replace(column, unit=stated[0], fault=column.fault or fault)
    return replace(column, unit=stated[0] if stated else "")


def _size(label: str) -> object:
    if (bare := as_unit(label)) is None:
        return label
    weight = under_gravity(unit(bare)) or unit(bare)
    return f"{weight.factor:.9g}", weight.dimension


def column_of_numbers(heading: ColumnHead, name: str, split: Callable[[str], tuple[str, str]]) -> InputColumn:
    """Return a column with the unit that `split` finds beside its name, or that stands in a row under it."""
    stated = [split(part)[1] for part in heading.own[:1]] + [as_unit(part) or "" for part in heading.own[1:]]
    return with_unit(InputColumn(heading, name, is_number=True), stated)


def unused(heading: ColumnHead) -> InputColumn:
    """Return a column that the dialect does not know, unless it is one that any table may have."""
    words = [folded(part) for part in heading.own]
    topic = "serial" if set(words) & set(SERIAL_NUMBERS) else "remark" if set(words) & set(REMARKS) else ""
    return InputColumn(heading, topic=topic, reason="unneeded" if topic else "unknown" if heading.text else "no_header")
