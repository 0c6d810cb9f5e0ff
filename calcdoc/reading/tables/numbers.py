"""The numbers of a long table, in SI units. Its cells stay plain texts and floats, as there may be millions."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from calcdoc import limits
from calcdoc.quantities.reading import Convention, fitting
from calcdoc.quantities.units import unit
from calcdoc.reading.values import Reader
from calcdoc.reading.yaml_tree import Scalar, fault
from calcdoc.wording import CalcdocError, locate_errors

from .columns import InputColumn
from .dialects.joints import expected_unit
from .page import BLANKS, Exact, RawCell, TableLine
from .table import FoundTable, once_each

Numbers = tuple[float, ...]
JointRows = tuple[list[int], list[Numbers], dict[str, list[str]]]  # the lines' numbers, their figures, and their words
_NOISE = 1e-6  # in N, N·m and m: a solver leaves 10⁻¹³ where there is no force
_WHOLE, _EXPONENT = "(?:0|[1-9][0-9]{0,11})", "(?:[eE][+-]?[01]?[0-9])"
_SIMPLE = re.compile(rf"-?({_WHOLE})(?:([.,])([0-9]{{1,20}}))?({_EXPONENT})?")
_CONVENTIONS: dict[str, Convention] = {",": "comma", ".": "point"}


def read_numbers(
    reader: Reader,
    table: FoundTable,
    names: Sequence[str],
    lines: Callable[[], Iterable[TableLine]],
    words: Sequence[str],
    may_be_blank: Sequence[str],
) -> JointRows:
    """Read each line's numbers, in the order of `names`, and the texts of those columns of `words` that the table has.

    Programs export three decimals, so most numbers have two readings, and the rest must settle them. The table is
    read as if each mark were decimal, and again in the rare case that one turns out to group thousands.
    """
    parser = _Parser(Reader(reader.folder), table, names, may_be_blank)
    result = parser.read(lines(), words)
    if convention := parser.other_reading(table.source.decimal, reader.declared):
        parser = _Parser(Reader(reader.folder, convention), table, names, may_be_blank)
        result = parser.read(lines(), words)
    if parser.reader.problems:
        raise CalcdocError(*once_each(parser.reader.problems))
    return result


@dataclass
class _Parser:
    reader: Reader
    table: FoundTable
    names: Sequence[str]
    may_be_blank: Sequence[str]
    proofs: set[Convention] = field(default_factory=set)
    doubtful: dict[str, Scalar] = field(default_factory=dict)
    _known: re.Pattern[str] | None = None

    def read(self, lines: Iterable[TableLine], words: Sequence[str]) -> JointRows:
        columns = [self.table.column(name) for name in self.names]
        sized = [(column, self._size(column) if column else 0.0) for column in columns]
        plain = [(column.index, size) for column, size in sized if column and size]
        worded = {name: column for name in words if (column := self.table.column(name))}
        places, numbers, texts = [], [], {name: list[str]() for name in worded}
        known: dict[RawCell, str] = {}
        for line in lines:
            own = self._plainly(line, plain) if len(plain) == len(sized) else None
            own = own or [self._number(line, column, size) if column else 0.0 for column, size in sized]
            places.append(line.number)
            numbers.append(tuple([each if abs(each) > _NOISE else 0.0 for each in own]))
            for name, column in worded.items():
                if (cell := line.cell(column.index)) not in known:
                    known[cell] = "" if cell in BLANKS else " ".join(self.table.scalar(line, column).text.split())
                texts[name].append(known[cell])
        return places, numbers, texts

    def _plainly(self, line: TableLine, columns: Sequence[tuple[int, float]]) -> list[float] | None:
        """Read a line whose numbers can teach nothing new about the table's decimal mark, as nearly all lines are."""
        if self._known is None or line.merged:
            return None
        try:
            texts = [line.cells[index] for index, _ in columns]
            joined = ";".join(texts)  # type: ignore[arg-type]
        except (IndexError, TypeError):
            return None
        numbers = joined.replace(",", ".").split(";")
        if len(numbers) != len(columns) or not self._known.fullmatch(f"{joined};"):
            return None
        return [float(number) * size for number, (_, size) in zip(numbers, columns, strict=True)]

    def _learn(self) -> None:
        """Make the pattern of the numbers whose like has been seen: whole, proving a mark, or doubtful."""
        forms = [f"-?{_WHOLE}"]
        for mark, convention in _CONVENTIONS.items():
            doubtful = rf"-?[1-9][0-9]{{0,2}}[{mark}][0-9]{{3}}"
            if convention in self.proofs:
                forms.append(rf"(?!{doubtful};)-?{_WHOLE}[{mark}][0-9]{{1,20}}{_EXPONENT}?")
            if mark in self.doubtful and self.reader.declared in (None, convention):
                forms.append(doubtful)
        self._known = re.compile(f"(?:(?:{'|'.join(forms)});)+")

    def _size(self, column: InputColumn) -> float:
        if not column.unit:
            return 0.0
        with locate_errors(self.table.place_of(self.table.place.line, column)):
            return fitting(unit(column.unit), unit(expected_unit(column.name)), column.unit).factor

    def _number(self, line: TableLine, column: InputColumn, size: float) -> float:
        cell = line.cell(column.index)
        if size and not line.merged:
            if not isinstance(cell, str):
                return cell * size
            if (found := _SIMPLE.fullmatch(cell)) and self._is_decimal(found, line, column):
                return float(cell.replace(",", ".")) * size
        if cell in BLANKS and column.name in self.may_be_blank:
            return 0.0
        if not size and (not isinstance(cell, str) or _SIMPLE.fullmatch(cell)):
            raise fault(self.table.place_of(line.number, column), "reactions.no_units", found=line.text(column.index))
        if len(self.reader.problems) >= limits.TABLE_FAULTS:
            raise CalcdocError(*once_each(self.reader.problems))
        with self.reader.gathering():
            return self.reader.quantity(self.table.scalar(line, column), expected_unit(column.name), column.unit).si
        return 0.0

    def _is_decimal(self, found: re.Match[str], line: TableLine, column: InputColumn) -> bool:
        """Whether the number's mark is taken as decimal. What it shows of the table's convention is noted."""
        whole, mark, decimals, exponent = found.groups()
        if mark is None or isinstance(line.cells[column.index], Exact):
            return True
        if len(decimals) != 3 or len(whole) > 3 or whole == "0" or exponent:
            if _CONVENTIONS[mark] not in self.proofs:
                self.proofs.add(_CONVENTIONS[mark])
                self._learn()
            return True
        if mark not in self.doubtful:
            self.doubtful[mark] = self.table.scalar(line, column)
            self._learn()
        return self.reader.declared in (None, _CONVENTIONS[mark])

    def other_reading(self, own: Convention | None, of_project: Convention | None) -> Convention | None:
        """Return the table's convention, if the first reading did not follow it. Refuse if it is not sure."""
        shown, stated = self.proofs | self.reader.evidence.keys(), own or of_project
        doubts = [*self.doubtful.values(), *(scalar for scalar, _ in self.reader.doubtful)]
        if not doubts:
            return None
        convention = stated or (next(iter(shown)) if len(shown) == 1 else None)
        groups = [each for each in doubts if ("." if convention == "comma" else ",") in each.text]
        if convention is None or shown - {convention} or (groups and not shown and not own):
            raise fault(doubts[0].place, "reactions.which_mark", found=doubts[0].text)
        return convention if groups else None
