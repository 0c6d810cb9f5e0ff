"""Finding the header of a reaction table, and what each of its columns holds."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from calcdoc.project.headers import split_unit
from calcdoc.reading.nodes import fault
from calcdoc.reading.reader import folded
from calcdoc.wording import Place, refusal, say_plain

from .sheets import Cell, Line, text_of

EXPORTED, PLAIN, POSITION = ("FX", "FY", "FZ", "MX", "MY"), ("N", "H_x", "H_y", "M_x", "M_y"), ("x", "y")
_WORDS = {
    "joint": ("joint", "label", "jointlabel", "point", "nut", "tennut", "cot", "tencot", "column", "uniquename"),
    "case": ("outputcase", "loadcasecombo", "loadcase", "load", "case", "combo", "tohop", "tohoptaitrong"),
    "story": ("story", "tang"),
    "step": ("steptype",),
}
_NUMBERS: dict[tuple[str, ...], dict[str, tuple[str, ...]]] = {
    EXPORTED: {"FX": ("fx", "f1"), "FY": ("fy", "f2"), "FZ": ("fz", "f3"), "MX": ("mx", "m1"), "MY": ("my", "m2")},
    PLAIN: {"N": ("n",), "H_x": ("hx", "h", "qx", "q"), "H_y": ("hy", "qy"), "M_x": ("mx",), "M_y": ("my", "m")},
    POSITION: {"x": ("x", "globalx"), "y": ("y", "globaly")},
}
_NOT_LOADS = ("", "stt", "tt", "no", "ghichu", "note", "notes", "x", "y", "mz")


@dataclass(frozen=True)
class Header:
    names: tuple[str, ...]
    words: dict[str, int]
    numbers: dict[str, int]
    cells: Sequence[Cell]


def _header(cells: Sequence[Cell], kinds: Iterable[tuple[str, ...]]) -> Header | None:
    titles = [folded(split_unit(text_of(cell))[0]) for cell in cells]

    def columns(known: dict[str, tuple[str, ...]]) -> dict[str, int]:
        found = {name: [titles.index(each) for each in aliases if each in titles] for name, aliases in known.items()}
        return {name: indices[0] for name, indices in found.items() if indices}

    for names in kinds:
        numbers = columns(_NUMBERS[names])
        if numbers.keys() & {"FZ", "N", "x"}:
            return Header(names, columns(_WORDS), numbers, cells)
    return None


def find_table(
    sheets: Iterable[tuple[str, Iterator[Line]]], kinds: Sequence[tuple[str, ...]], file: str
) -> tuple[str, Header, Iterator[Line]]:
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


def require_columns(header: Header, place: Place) -> None:
    """A column that is not understood may be a load, which must not count as zero."""
    missing = [name for name in header.names if name not in header.numbers] if header.names != PLAIN else []
    if missing or (header.names != PLAIN and "joint" not in header.words):
        raise fault(place, "reactions.missing_columns", names=", ".join(missing or ["Joint"]))
    known = {*header.words.values(), *header.numbers.values()}
    titles = [folded(split_unit(text_of(cell))[0]) for cell in header.cells]
    for index, title in enumerate(titles):
        if index in known:
            continue
        if first := next((header.cells[each] for each in header.numbers.values() if titles[each] == title), None):
            raise fault(place, "input.table.column_twice", first=text_of(first), second=text_of(header.cells[index]))
        if header.names == PLAIN and title not in _NOT_LOADS:
            raise fault(place, "reactions.unknown_column", name=text_of(header.cells[index]), names=", ".join(PLAIN))
