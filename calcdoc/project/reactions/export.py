"""Reading a reaction table: an export of ETABS or SAP2000, or a plain table of N, H and M.

It may have hundreds of thousands of rows, so its cells stay plain texts and numbers.
"""

import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from calcdoc.project import limits
from calcdoc.project.files import CONTROL, decode, tidy
from calcdoc.project.headers import as_unit, split_unit
from calcdoc.project.nodes import Scalar, fault
from calcdoc.project.reader import BLANKS, Reader, folded
from calcdoc.quantities.reading import Convention, fitting
from calcdoc.quantities.units import unit
from calcdoc.wording import CalcdocError, Place, nearest, refusal, say_plain, worded

Cell = str | float
Line = tuple[int, Sequence[Cell]]
EXPORTED, PLAIN, POSITION = ("FX", "FY", "FZ", "MX", "MY"), ("N", "H_x", "H_y", "M_x", "M_y"), ("x", "y")
_WORDS = {
    "joint": ("joint", "label", "jointlabel", "point", "nut", "cot", "column", "uniquename"),
    "case": ("outputcase", "loadcasecombo", "loadcase", "load", "case", "combo", "tohop"),
    "story": ("story", "tang"),
    "step": ("steptype",),
}
_NUMBERS: dict[tuple[str, ...], dict[str, tuple[str, ...]]] = {
    EXPORTED: {"FX": ("fx", "f1"), "FY": ("fy", "f2"), "FZ": ("fz", "f3"), "MX": ("mx", "m1"), "MY": ("my", "m2")},
    PLAIN: {"N": ("n",), "H_x": ("hx", "h"), "H_y": ("hy",), "M_x": ("mx",), "M_y": ("my", "m")},
    POSITION: {"x": ("x", "globalx"), "y": ("y", "globaly")},
}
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


@dataclass(frozen=True)
class _Header:
    names: tuple[str, ...]
    words: dict[str, int]
    numbers: dict[str, int]
    cells: Sequence[Cell]


def _text(cell: Cell) -> str:
    return cell.strip() if isinstance(cell, str) else f"{cell:.15g}"


def _header(cells: Sequence[Cell], kinds: Iterable[tuple[str, ...]]) -> _Header | None:
    titles = [folded(split_unit(_text(cell))[0]) for cell in cells]

    def columns(known: dict[str, tuple[str, ...]]) -> dict[str, int]:
        found = {name: [titles.index(each) for each in aliases if each in titles] for name, aliases in known.items()}
        return {name: indices[0] for name, indices in found.items() if indices}

    for names in kinds:
        numbers = columns(_NUMBERS[names])
        if numbers.keys() & {"FZ", "N", "x"}:
            return _Header(names, columns(_WORDS), numbers, cells)
    return None


def _text_sheets(text: str, first_line: int) -> Iterator[tuple[str, Iterator[Line]]]:
    for delimiter in [each for each in "\t;," if each in text[:20_000]] or ";":
        cutter = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        yield "", ((first_line + cutter.line_num, cells) for cells in cutter)
    yield (
        "",
        ((first_line + number, re.split(r" {2,}", line.strip())) for number, line in enumerate(text.split("\n"), 1)),
    )


def _workbook_sheets(data: bytes, chosen: str) -> Iterator[tuple[str, Iterator[Line]]]:
    import openpyxl

    try:
        if (
            sum(each.file_size for each in zipfile.ZipFile(io.BytesIO(data)).infolist())
            > limits.UNPACKED_WORKBOOK_BYTES
        ):
            raise refusal("input.file_too_large", path="XLSX", limit=limits.UNPACKED_WORKBOOK_BYTES // 1_000_000)
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    except CalcdocError:
        raise
    except Exception:  # a damaged workbook raises whatever its XML parser happens to
        raise refusal("input.table.not_a_workbook") from None
    pages = [page for page in book.worksheets if not chosen or tidy(page.title).casefold() == chosen.casefold()]
    if not pages:
        raise refusal("input.table.no_sheet", name=chosen, hint=nearest(chosen, book.sheetnames))
    for page in pages:
        page.reset_dimensions()
        rows = enumerate(page.iter_rows(values_only=True), 1)
        yield page.title, ((number, [_workbook_cell(cell) for cell in row]) for number, row in rows)


def _workbook_cell(cell: object) -> Cell:
    return float(cell) if isinstance(cell, int | float) and not isinstance(cell, bool) else tidy(str(cell or ""))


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
            file, sheets = source.place.file, _text_sheets(source.text, source.place.line)
        else:
            path, _, named = source.text.partition("#")
            file, data = reader.folder.load(path.strip(), limits.TABLE_BYTES, source.place.file)
            is_text = not data.startswith(b"PK") and not file.lower().endswith((".xlsx", ".xls"))
            sheets = _text_sheets(decode(data), 0) if is_text else _workbook_sheets(data, sheet or named)
        try:
            file, header, lines = _found(sheets, kinds, file)
            return _Rows(reader, file, header, units, declared).table(lines)
        except csv.Error as error:
            raise refusal("input.cannot_read", path=file, detail=str(error)) from None


def _found(
    sheets: Iterable[tuple[str, Iterator[Line]]], kinds: Sequence[tuple[str, ...]], file: str
) -> tuple[str, _Header, Iterator[Line]]:
    found = []
    for title, lines in sheets:
        header = next(filter(None, (_header(cells, kinds) for _, cells in islice(lines, 25))), None)
        if header and not title:
            return file, header, lines
        if header:
            found.append((title, header, lines))
    found = [each for each in found if "joint" in each[1].words] or found
    if len(found) > 1:
        raise refusal("input.table.which_sheet", names=", ".join(title for title, *_ in found))
    if not found:
        raise refusal("input.table.no_header", names=" / ".join(", ".join(("Joint", *names)) for names in kinds))
    return say_plain("input.table.sheet", file=file, name=found[0][0]), found[0][1], found[0][2]


class _Rows:
    def __init__(
        self, reader: Reader, file: str, header: _Header, units: dict[str, str], declared: Convention | None
    ) -> None:
        self.outer, self.file, self.header, self.units, self.declared = reader, file, header, units, declared
        self.titles = {name: _text(header.cells[index]) for name, index in header.numbers.items()}

    def table(self, lines: Iterator[Line]) -> LoadTable:
        filled = ((number, cells) for number, cells in lines if any(cell != "" for cell in cells))
        body = list(islice(filled, limits.REACTION_ROWS + 2))
        if len(body) > limits.REACTION_ROWS + 1:
            raise fault(Place(self.file), "input.table.too_long", limit=limits.REACTION_ROWS)
        self._require_columns()
        labels = self._units(body[0][1] if body else ())
        body = body[1:] if body and self._is_unit_row(body[0][1]) else body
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

    def _require_columns(self) -> None:
        """A column that is not understood may be a load, which must not count as zero."""
        header = self.header
        missing = [name for name in header.names if name not in header.numbers] if header.names != PLAIN else []
        if missing or (header.names != PLAIN and "joint" not in header.words):
            raise fault(Place(self.file), "reactions.missing_columns", names=", ".join(missing or ["Joint"]))
        known = {*header.words.values(), *header.numbers.values()}
        for index, cell in enumerate(header.cells if header.names == PLAIN else ()):
            if index not in known and folded(split_unit(_text(cell))[0]) not in (
                "",
                "stt",
                "no",
                "ghichu",
                "note",
                "x",
                "y",
                "mz",
            ):
                raise fault(Place(self.file), "reactions.unknown_column", name=_text(cell), names=", ".join(PLAIN))

    def _cell(self, cells: Sequence[Cell], index: int) -> Cell:
        return cells[index] if index < len(cells) else ""

    def _is_unit_row(self, cells: Sequence[Cell]) -> bool:
        labels = [as_unit(_text(self._cell(cells, index))) for index in self.header.numbers.values()]
        return None not in labels and any(labels)

    def _units(self, first: Sequence[Cell]) -> dict[str, str]:
        labels = {}
        for name, index in self.header.numbers.items():
            under = as_unit(_text(self._cell(first, index))) if self._is_unit_row(first) else ""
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
            elif self.header.names == PLAIN and name != "N" and _text(cell) in BLANKS:
                column.append(0.0)
            elif len(reader.problems) < 20:
                with reader.gathering():
                    scalar = Scalar(_text(cell), Place(self.file, number, key), exact=not isinstance(cell, str))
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
                shared[cell] = CONTROL.sub(" ", _text(cell))
                if not shared[cell] and key in ("joint", "case"):
                    raise fault(Place(self.file, number), "input.table.missing_cell", name=key)
        return [shared[cell] for cell in cells]


def _kind(name: str) -> str:
    return "m" if name in POSITION else "kN.m" if name[0] == "M" else "kN"


def _named_apart(body: list[Line], words: list[list[str]], numbers: Iterable[tuple[float, ...]]) -> list[LoadRow]:
    """ETABS repeats a label on each storey, and gives Max and Min either a column or the end of the case's name."""
    joints, cases, steps, stories = words
    storeys = Counter(joint for joint, _ in set(zip(joints, stories, strict=True)))
    rows = []
    for index, ((line, _), own) in enumerate(zip(body, numbers, strict=True)):
        joint, case, step = joints[index] or "1", cases[index] or str(index + 1), steps[index]
        if not step and case[-4:].lower() in (" max", " min"):
            case, step = case[:-4], case[-3:]
        rows.append(LoadRow(f"{stories[index]}/{joint}" if storeys[joint] > 1 else joint, case, step, own, line))
    return rows
