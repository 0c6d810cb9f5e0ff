"""Format a table of the trace for the note, with the same decimals down each column."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import zip_longest

from msgspec.structs import replace

from calcdoc.quantities.notation import Notation, digits_of_input, to_digits, to_places
from calcdoc.trace.record import Cell, Column, Outcome, Value
from calcdoc.wording import Amount, Text, joined, plain, say

from .blocks import TableBlock, TableCell
from .typeset.boxes import lay_out, measure
from .typeset.substitution import is_typed

_MOST_PLACES = 8
_PADDING = 0.9
_BRIEF = 8
_NARROWEST_PROSE = 11
_WIDEST_FORMULA = 13
_LONG = range(14, 41)  # rows; the halves of a longer table would run over a page, and be hard to follow
SKETCH_WIDTH = 12  # ems
_HALVES = 39  # ems
Tabulation = tuple[list[tuple[Text, str]], list[list[TableCell]]]  # headings and rows


def tabulated(
    columns: Sequence[Column], rows: Sequence[Sequence[Cell]], values: Mapping[str, Value], notation: Notation
) -> Tabulation:
    headings = [(column.title, notation.unit(column.unit).label) for column in columns]
    by_column = [_column(column, [row[i] for row in rows], values, notation) for i, column in enumerate(columns)]
    return headings, [list(row) for row in zip(*by_column, strict=True)]


def _column(column: Column, cells: Sequence[Cell], values: Mapping[str, Value], notation: Notation) -> list[TableCell]:
    size = notation.unit(column.unit).factor
    amounts = [cell for cell in cells if isinstance(cell, Amount)]
    if any(amount.unit != column.unit for amount in amounts):
        return [TableCell((cell,), True, cell.ref) if isinstance(cell, Amount) else _words(cell) for cell in cells]
    numbers = [(amount.si / size, amount.ref in values and is_typed(values[amount.ref])) for amount in amounts]
    places = _places(numbers, notation.digits)

    def shown(amount: Amount) -> TableCell:
        number = amount.si / size
        short = to_places(number, places)
        if number and abs(short) < 10 ** (1 - places) and float(short) != float(to_digits(number, 12)):
            text = notation.number(number, 2)  # the column's decimals would lose it
        else:
            text = notation.number(number) if abs(number) >= 1e9 else notation.fixed(number, places)
        return TableCell((text,), True, amount.ref)

    return [shown(cell) if isinstance(cell, Amount) else _words(cell, bool(amounts)) for cell in cells]


def _words(cell: Outcome | Text, is_among_numbers: bool = False) -> TableCell:
    """Return a cell of words. Only a failure is marked, so that it stands out in a long table."""
    if isinstance(cell, Outcome):
        return TableCell(cell.text, is_among_numbers, verdict=None if cell.passed else False)
    return TableCell(cell, is_among_numbers)


def _places(numbers: Sequence[tuple[float, bool]], digits: int) -> int:
    """Return the decimals that a column needs for its largest number and for each typed one, less shared zeros."""
    largest = max((abs(number) for number, _ in numbers), default=0)
    places = max(digits - 1 - max(to_digits(largest, digits).adjusted(), -2), 0) if largest else 0
    shown = (
        to_digits(number, digits_of_input(number, digits)) if typed else to_places(number, places).normalize()
        for number, typed in numbers
    )
    return min(max([0, *(-int(each.as_tuple().exponent) for each in shown)]), _MOST_PLACES)


@lru_cache(maxsize=4096)
def _widest_word(text: str) -> float:
    return max(measure(word)[0] for word in text.replace("_", "").split(" "))


@lru_cache(maxsize=4096)
def _least_width(text: str) -> float:
    """Prose may wrap, but not into a column of single words."""
    return max(_widest_word(text), min(measure(text)[0], _NARROWEST_PROSE))


def table_block(
    number: str,
    caption: Text,
    headings: list[tuple[Text, str]],
    rows: list[list[TableCell]],
    notation: Notation,
    has_footer: bool = False,
) -> TableBlock:

    def widest_cell(cell: TableCell, words: str) -> float:
        if cell.sketch:
            return SKETCH_WIDTH
        if cell.formula:
            return min(lay_out(cell.formula).width, _WIDEST_FORMULA)
        return _least_width(words)

    widths, brief = [], []
    for i, (title, label) in enumerate(headings):
        cells = [row[i] for row in rows]
        words = [plain(cell.text, notation) if cell.text else "" for cell in cells]
        widths.append(
            _PADDING + max(_widest_word(f"{plain(title, notation)} ({label})"), *map(widest_cell, cells, words), 0)
        )
        brief.append(max(map(len, words), default=0) <= _BRIEF)
    rows = [[replace(cell, centred=centred) for cell, centred in zip(row, brief, strict=True)] for row in rows]
    footer = rows.pop() if has_footer else []
    return TableBlock(number, caption, headings, rows, footer, sum(widths))


def in_two_halves(table: TableBlock, notation: Notation) -> TableBlock:
    """Return a long and narrow table with its second half beside its first. What all rows say goes in the caption."""
    if len(table.rows) not in _LONG or table.footer:
        return table
    common = [
        at
        for at, first in enumerate(table.rows[0])
        if first.text and not first.numeric and first.verdict is None and all(row[at] == first for row in table.rows)
    ]
    headings = [each for at, each in enumerate(table.headings) if at not in common]
    rows = [[cell for at, cell in enumerate(row) if at not in common] for row in table.rows]
    half = -(-len(rows) // 2)
    pairs = zip_longest(rows[:half], rows[half:], fillvalue=[TableCell(())] * len(headings))
    said = joined(((*table.headings[at][0], ": ", *table.rows[0][at].text) for at in common), "; ")
    caption = say("note.in_every_row", caption=table.caption, cells=said) if common else table.caption
    halved = table_block(table.number, caption, headings * 2, [left + right for left, right in pairs], notation)
    return halved if headings and halved.width <= _HALVES else table
