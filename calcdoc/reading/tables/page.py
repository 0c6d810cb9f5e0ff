"""A sheet of a workbook or a table of a text file, as lines of cells that are read as they are asked for."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import NamedTuple

from calcdoc.records import Record
from calcdoc.wording import Place, say_plain

UNCOMPUTED = "#FORMULA"
BLANKS = frozenset(("", "-", "–", "—", "−", "--"))
ERROR_CELL = re.compile(r"#(?:N/A|FORMULA|GETTING_DATA|[A-Z/0]+[!?]|#{2,})|Err:[0-9]+")
TABLE_TITLE = re.compile(r"table\s*:\s*\"?([^\"]*)", re.IGNORECASE)
_STARTS_A_NUMBER = re.compile(r"=|[-+−–]?\s*[.,]?[0-9]|[ØøΦ⌀∅][0-9]")

_WRITTEN_BY_A_PROGRAM = re.compile(r"[-+]?[0-9]{0,15}\.?[0-9]{1,20}\.?(?:[eE][-+]?0*[01]?[0-9])?")

RawCell = str | float


class Exact(str):
    """A workbook's number as its format shows it, `25 %` or `1.10`. Its point is a decimal point beyond doubt."""


class Spaced(list[RawCell]):
    """Cells parted only by spaces. An empty one shows only as a gap in the others' `spans`."""

    spans: Sequence[tuple[int, int]] = ()


class TableLine(NamedTuple):
    """A row with something in it. `merged` holds the columns that repeat a cell merged down from above."""

    number: int
    cells: list[RawCell]
    hidden: bool = False
    merged: Collection[int] = ()

    def cell(self, index: int) -> RawCell:
        return self.cells[index] if index < len(self.cells) else ""

    def text(self, index: int) -> str:
        return text_of(self.cell(index))

    def with_cell(self, index: int, cell: RawCell) -> "TableLine":
        return self._replace(cells=[*map(self.cell, range(index)), cell, *self.cells[index + 1 :]])

    def filled(self) -> dict[int, str]:
        return {index: text_of(cell) for index, cell in enumerate(self.cells) if cell not in BLANKS}


class Merge(NamedTuple):
    """A cell merged downwards, from line `top` to line `bottom`."""

    top: int
    bottom: int
    column: int


class Page(Record, frozen=True, dict=True):
    """A sheet or a text table. A workbook's has no `delimiter`; a pasted one starts after the line `offset`.

    A standard format says which `kinds` of table it can be, and may name its `borehole`. `has_more_rows` says
    whether it surely has more filled rows than some number, without reading them.
    """

    file: str
    name: str
    lines: Callable[[], Iterator[TableLine]]
    merges: Callable[[], list[Merge]] = list
    hidden: bool = False
    delimiter: str = ""
    offset: int | None = None
    kinds: Collection[str] | None = None
    has_more_rows: Callable[[int], bool] = lambda _: False
    borehole: str = ""

    @cached_property
    def first_cell(self) -> str:
        """The text that it starts with, which may be its title."""
        return next((line.text(0) for line in self.lines()), "")

    @property
    def label(self) -> str:
        return say_plain("table.sheet", file=self.file, name=self.name) if not self.delimiter else self.file

    def counted(self, line: int) -> int:
        """Return a line's number within the table, which for a pasted one is not that in the project's file."""
        return line - (self.offset or 0)

    def address(self, line: int, index: int) -> str:
        """Return the cell's name as a spreadsheet shows it, such as C5."""
        return f"{letter(index)}{self.counted(line)}"

    def place(self, line: int = 0) -> Place:
        return Place(self.label, line)


def letter(index: int) -> str:
    return (letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


@lru_cache(maxsize=1024)
def index_of(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(letters)
    return sum((ord(each) - ord("A") + 1) * 26**power for power, each in enumerate(reversed(letters))) - 1


def text_of(cell: RawCell) -> str:
    return cell if isinstance(cell, str) else f"{Decimal(f'{cell:.15g}'):f}"


def exact(text: str) -> RawCell:
    """Return a number that a program wrote with a decimal point, or else the text."""
    return float(text) if _WRITTEN_BY_A_PROGRAM.fullmatch(text) else text


def is_numeric(cell: RawCell) -> bool:
    """Whether the cell stands for a number, well or badly typed. An error of a formula does."""
    return not isinstance(cell, str) or bool(_STARTS_A_NUMBER.match(cell) or ERROR_CELL.fullmatch(cell))
