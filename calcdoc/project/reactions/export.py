"""Reading a reaction table: an export of ETABS or SAP2000, or a plain table of N, H and M.

It may have hundreds of thousands of rows, so its cells stay plain texts and numbers.
"""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from calcdoc.engine.trace import Caution
from calcdoc.project.grids import UNCOMPUTED
from calcdoc.project.headers import as_unit, split_unit
from calcdoc.quantities.reading import Convention, fitting
from calcdoc.quantities.units import unit
from calcdoc.reading import limits
from calcdoc.reading.files import CONTROL, decode
from calcdoc.reading.nodes import Scalar, fault
from calcdoc.reading.reader import BLANKS, Reader
from calcdoc.wording import CalcdocError, Place, refusal, say, say_plain, worded

from .columns import PLAIN, POSITION, Header, find_table, require_columns
from .sheets import Cell, Line, Spaced, text_of, text_sheets, workbook_sheets

__all__ = ["POSITION", "LoadRow", "LoadTable", "read_load_table"]

_SUMS = ("tổng", "tong", "tổng cộng", "tong cong", "cộng", "total", "grand total", "sum", "summation")
_CELL_ERROR = re.compile(r"#(?:N/A|FORMULA|[A-Z/0]+[!?])")
_SIMPLE = re.compile(r"-?(?:0|[1-9][0-9]{0,11})(?:([.,])([0-9]+))?(?:[eE][+-]?[0-9]{1,2})?")


@dataclass(frozen=True, slots=True)
class LoadRow:
    """`numbers` are in SI units, in the order of the table's `names`. `step` is Max or Min in an envelope."""

    joint: str
    case: str
    step: str
    numbers: tuple[float, ...]
    line: int

    @property
    def full_case(self) -> str:
        return f"{self.case} {self.step}".strip()


@dataclass(frozen=True)
class LoadTable:
    file: str
    names: tuple[str, ...]
    rows: list[LoadRow]


def read_load_table(
    reader: Reader,
    source: Scalar,
    sheet: str,
    kinds: Sequence[tuple[str, ...]],
    units: dict[str, str],
    declared: Convention | None,
) -> LoadTable:
    """`units` serve where the table has none. `declared` is the table's own decimal mark."""
    with worded(source.place):
        if "\n" in source.text.strip():
            file, sheets = source.place.file, text_sheets(source.text, source.place.line)
        else:
            path, _, named = source.text.partition("#")
            file, data = reader.folder.load(path.strip(), limits.TABLE_BYTES, source.place.file)
            is_text = not data.startswith(b"PK") and not file.lower().endswith((".xlsx", ".xls"))
            sheets = text_sheets(decode(data), 0) if is_text else workbook_sheets(data, sheet or named)
        try:
            file, header, lines = find_table(sheets, kinds, file)
            return _Rows(reader, file, header, units, declared).table(lines)
        except csv.Error as error:
            raise refusal("input.cannot_read", path=file, detail=str(error)) from None


class _Rows:
    def __init__(
        self, reader: Reader, file: str, header: Header, units: dict[str, str], declared: Convention | None
    ) -> None:
        self.outer, self.file, self.header, self.units, self.declared = reader, file, header, units, declared
        self.titles = {name: text_of(header.cells[index]) for name, index in header.numbers.items()}
        self.under: dict[str, str] = {}

    def table(self, lines: Iterator[Line]) -> LoadTable:
        filled = ((number, cells) for number, cells in lines if any(cell != "" for cell in cells))
        body = list(islice(filled, limits.REACTION_ROWS + 2))
        if len(body) > limits.REACTION_ROWS + 1:
            raise fault(Place(self.file), "input.table.too_long", limit=limits.REACTION_ROWS)
        require_columns(self.header, Place(self.file))
        labels = self._units(body[0][1] if body else ())
        if body and self._is_unit_row(body[0][1]):
            first = body.pop(0)[1]
            self.under = {name: text_of(self._cell(first, index)) for name, index in self.header.numbers.items()}
        body = self._rows_of_loads(body)
        if not body:
            raise fault(Place(self.file), "input.table.empty")
        numbers = Reader(self.outer.folder, self._convention(body))
        columns = [self._column(numbers, name, labels.get(name, ""), body) for name in self.header.names]
        if numbers.declared is None:
            numbers.settle_doubts()
        if numbers.problems:
            raise CalcdocError(*numbers.problems[:20])
        words = [self._words(body, key) for key in ("joint", "case", "step", "story")]
        return LoadTable(self.file, self.header.names, _named_apart(body, words, zip(*columns, strict=True)))

    def _rows_of_loads(self, body: list[Line]) -> list[Line]:
        """Without sums, repeats of the header and its units, and footnotes; with no number outside a known column."""
        header, kept, summed = self.header, [], []
        labels = [header.words[key] for key in ("story", "joint") if key in header.words]
        sums = {
            cell
            for cell in {self._cell(cells, index) for _, cells in body for index in labels}
            if text_of(cell).casefold().rstrip(":") in _SUMS
        }
        untitled = [index for index, cell in enumerate(header.cells) if not text_of(cell)]
        untitled = [index for index in untitled if header.names == PLAIN and index > min(header.numbers.values())]
        sample = next(iter(header.numbers.values()))
        for line in body:
            number, cells = line
            first = self._cell(cells, sample)
            if isinstance(first, str) and not first[-1:].isdigit() and self._is_furniture(cells):
                continue
            if sums and any(self._cell(cells, index) in sums for index in labels):
                summed.append(number)
                continue
            if isinstance(cells, Spaced) and len(cells) != len(header.cells):
                place = Place(self.file, number)
                raise fault(place, "input.table.misaligned", found=len(cells), expected=len(header.cells))
            for index in untitled:
                if _SIMPLE.fullmatch(found := text_of(self._cell(cells, index))):
                    raise fault(Place(self.file, number), "input.table.no_heading", found=found)
            kept.append(line)
        if summed:
            self.outer.warnings.append(Caution(say("reactions.sums", count=len(summed)), Place(self.file, summed[0])))
        return kept

    def _is_furniture(self, cells: Sequence[Cell]) -> bool:
        texts = [text for cell in cells if (text := text_of(cell))]
        if not texts or (len(texts) == 1 and re.match(r"[^\W\d][^:]*:|[-=_ ]{3,}$", texts[0])):
            return True
        own = {name: text_of(self._cell(cells, index)) for name, index in self.header.numbers.items()}
        return own == self.titles or (own == self.under and any(own.values()))

    def _cell(self, cells: Sequence[Cell], index: int) -> Cell:
        return cells[index] if index < len(cells) else ""

    def _is_unit_row(self, cells: Sequence[Cell]) -> bool:
        labels = [as_unit(text_of(self._cell(cells, index))) for index in self.header.numbers.values()]
        return None not in labels and any(labels)

    def _units(self, first: Sequence[Cell]) -> dict[str, str]:
        labels = {}
        for name, index in self.header.numbers.items():
            under = as_unit(text_of(self._cell(first, index))) if self._is_unit_row(first) else ""
            stated = [
                label for label in (split_unit(self.titles[name])[1], under, self.units.get(_kind(name))) if label
            ]
            with worded(Place(self.file, key=self.titles[name])):
                sizes = {round(fitting(unit(label), unit(_kind(name)), label).factor, 9) for label in stated}
            if len(sizes) > 1:
                raise fault(Place(self.file), "reactions.two_units", name=self.titles[name], units=", ".join(stated))
            labels[name] = stated[0] if stated else ""
        return labels

    def _convention(self, body: list[Line]) -> Convention | None:
        """Programs export three decimals, so that most numbers have two readings and the rest must settle them."""
        proofs: dict[str, str] = {}
        doubtful = None
        for number, cells in body:
            for index in self.header.numbers.values():
                cell = self._cell(cells, index)
                if isinstance(cell, str) and (found := _SIMPLE.fullmatch(cell.strip())) and found[1]:
                    if len(found[2]) == 3 and re.fullmatch(r"-?[1-9][0-9]{0,2}.[0-9]{3}", found[0]):
                        doubtful = doubtful or Scalar(found[0], Place(self.file, number))
                    else:
                        proofs.setdefault(found[1], found[0])
        shown: set[Convention] = {"comma" if mark == "," else "point" for mark in proofs}
        stated = self.declared or self.outer.declared
        if doubtful is None:
            return stated or (shown.pop() if len(shown) == 1 else None)
        if len(shown) == 1 and not stated:
            return shown.pop()
        is_grouping = ("." if stated == "comma" else ",") in doubtful.text
        if stated is None or shown - {stated} or (is_grouping and not shown and not self.declared):
            raise fault(doubtful.place, "reactions.which_mark", found=doubtful.text)
        return stated

    def _column(self, reader: Reader, name: str, label: str, body: list[Line]) -> list[float]:
        if name not in self.header.numbers:
            return [0.0] * len(body)
        index, expected, column = self.header.numbers[name], _kind(name), []
        size = fitting(unit(label), unit(expected), label).factor if label else None
        mark, key = "," if reader.declared == "comma" else ".", say_plain("input.table.column", name=self.titles[name])
        for number, cells in body:
            cell = self._cell(cells, index)
            if size and not isinstance(cell, str):
                column.append(cell * size)
            elif (
                size
                and (found := _SIMPLE.fullmatch(str(cell).strip()))
                and found[1] in (None, mark)
                and len(found[0]) < 20
            ):
                column.append(float(found[0].replace(",", ".")) * size)
            elif self.header.names == PLAIN and name != "N" and text_of(cell) in BLANKS:
                column.append(0.0)
            elif cell == UNCOMPUTED:
                raise fault(Place(self.file, number, key), "input.table.uncomputed")
            elif len(reader.problems) < 20:
                with reader.gathering():
                    scalar = Scalar(text_of(cell), Place(self.file, number, key), exact=not isinstance(cell, str))
                    column.append(reader.quantity(scalar, expected, label).si)
            if len(cells) > len(self.header.cells) and any(cell != "" for cell in cells[len(self.header.cells) :]):
                raise fault(Place(self.file, number), "input.table.too_wide", expected=len(self.header.cells))
        return column

    def _words(self, body: list[Line], key: str) -> list[str]:
        if key not in self.header.words:
            return [""] * len(body)
        shared: dict[Cell, str] = {}
        cells = [self._cell(cells, self.header.words[key]) for _, cells in body]
        for (number, _), cell in zip(body, cells, strict=True):
            if cell not in shared:
                shared[cell] = CONTROL.sub(" ", text_of(cell))
                if key in ("joint", "case") and (not shared[cell] or _CELL_ERROR.fullmatch(shared[cell])):
                    title = text_of(self.header.cells[self.header.words[key]])
                    raise fault(Place(self.file, number), "input.table.missing_cell", name=title)
        if all(re.fullmatch(r"[0-9]+[.,]0+", text) for text in shared.values()):  # whole numbers, saved with decimals
            shared = {cell: text.rstrip("0")[:-1] for cell, text in shared.items()}
        return [shared[cell] for cell in cells]


def _kind(name: str) -> str:
    return "m" if name in POSITION else "kN.m" if name[0] == "M" else "kN"


def _named_apart(body: list[Line], words: list[list[str]], numbers: Iterable[tuple[float, ...]]) -> list[LoadRow]:
    """ETABS repeats a label on each storey, and gives Max and Min either a column or the end of the case's name."""
    joints, cases, steps, stories = words
    storeys = Counter(joint for joint, _ in set(zip(joints, map(str.casefold, stories), strict=True)))
    rows = []
    for index, ((line, _), own) in enumerate(zip(body, numbers, strict=True)):
        joint, case, step = joints[index] or "1", cases[index] or str(index + 1), steps[index]
        if not step and case[-4:].lower() in (" max", " min"):
            case, step = case[:-4], case[-3:]
        rows.append(LoadRow(f"{stories[index]}/{joint}" if storeys[joint] > 1 else joint, case, step, own, line))
    return rows
