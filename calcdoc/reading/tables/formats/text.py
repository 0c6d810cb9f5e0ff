"""Pasted text, CSV files, and programs' prints with their columns aligned by spaces."""

import csv
import re
from collections.abc import Iterator, Sequence
from functools import partial

from calcdoc import limits
from calcdoc.reading.files import END_OF_FILE, best_decoding, tidy
from calcdoc.reading.old_fonts import converted, old_font_of, vietnamese_score
from calcdoc.reading.tables.page import Page, RawCell, Spaced, TableLine
from calcdoc.reading.yaml_tree import fault, refuse_controls
from calcdoc.wording import CalcdocError, Place, Problem, say

SPACES = "  "
_FILLED_LINE = re.compile(r"^[ \t;,]*+[^\n].*", re.MULTILINE)
_TITLE_LINE = re.compile(r"^[ \t;,\"]*+table[ \t]*:[ \t\"]*([^\n\t;\"]*)", re.MULTILINE | re.IGNORECASE)
_WITH_A_WORD = re.compile(r"[^\W_].*()")
_SPACED_CELL = re.compile(r"\S+(?: \S+)*")
_BETWEEN_DELIMITERS = re.compile('[^\t;,|"\r\n]+')
_SAMPLE = 20_000

Section = tuple[int, str]  # the number of the line before it, and its text


def file_text(data: bytes) -> str:
    """Return a table file's text in Unicode, also where it was typed in an old Vietnamese font."""
    found = best_decoding(data)
    if found.encoding == "cp1258":
        # An old font's letters are saved as the Western ones whose places they take.
        text, western = tidy(str(found)), data.decode("cp1252")
        repaired = _in_unicode(western)
        if repaired != western and vietnamese_score(repaired[:_SAMPLE]) > vietnamese_score(text[:_SAMPLE]):
            text = repaired
    else:
        text = _in_unicode(str(found))
    return tidy(text).removesuffix(END_OF_FILE)


def _in_unicode(text: str) -> str:
    font = old_font_of(_BETWEEN_DELIMITERS.findall(text[:_SAMPLE]))
    return _BETWEEN_DELIMITERS.sub(lambda cell: converted(cell[0], font), text) if font else text


def text_pages(text: str, file: str, offset: int | None = None) -> Iterator[Page]:
    """Yield each table of the text, once for each delimiter that it might have."""
    text = text.replace("\f", " ")
    refuse_controls(text, Place(file, (offset or 0) + 1), counts_lines=True)
    for name, sections in _sections(text, offset or 0).items():
        page = partial(Page, file, name, offset=offset, has_more_rows=partial(_has_more_rows, sections))
        # The semicolon is always tried, and before the comma: 1,5 in a table of one column is one number.
        for delimiter in [each for each in "\t;,|" if each == ";" or each in sections[0][1]]:
            yield page(partial(_cut, file, sections, delimiter), delimiter=delimiter)
        yield page(partial(_spaced, file, sections), delimiter=SPACES)


def _has_more_rows(sections: Sequence[Section], limit: int) -> bool:
    if sum(text.count("\n") for _, text in sections) < limit - 1:
        return False
    return sum(len(_WITH_A_WORD.findall(text)) for _, text in sections) > limit


def _sections(text: str, line: int) -> dict[str, list[Section]]:
    """Split a print at its `Table:` titles. A table that runs over several sheets of paper repeats its title."""
    found: dict[str, list[Section]] = {}
    name, start = "", 0
    for title in _TITLE_LINE.finditer(text):
        # A table with no title of its own is told that another follows, as it would be on a sheet.
        found.setdefault(name, []).append((line, text[start : title.start() if name else title.end()]))
        line += text.count("\n", start, title.start())
        name, start = " ".join(title[1].strip(" ,").split()), title.start()
    found.setdefault(name, []).append((line, text[start:]))
    return found


def _filled_lines(file: str, sections: Sequence[Section]) -> Iterator[tuple[int, str]]:
    """Yield each filled line with its number. Blank ones are only counted, so that a file of them costs nothing."""
    for before, text in sections:
        number, position = before + 1, 0
        for found in _FILLED_LINE.finditer(text):
            number, position = number + text.count("\n", position, found.start()), found.start()
            if len(found[0]) > limits.TABLE_LINE:
                raise fault(Place(file, number), "table.long_line", limit=limits.TABLE_LINE)
            yield number, found[0]


class QuotationError(CalcdocError):
    """The quotation marks from some line on do not fit the delimiter."""


def _cut(file: str, sections: Sequence[Section], delimiter: str) -> Iterator[TableLine]:
    numbers: list[int] = []

    def fed() -> Iterator[str]:
        for number, text in _filled_lines(file, sections):
            numbers.append(number)
            yield f"{text}\n"

    try:
        for typed in csv.reader(fed(), delimiter=delimiter, skipinitialspace=True, strict=True):
            cells: list[RawCell] = [cell.strip() for cell in typed]
            if any(cells):
                yield _line(file, numbers[0], cells)
            numbers.clear()
    except csv.Error:
        raise QuotationError(Problem(Place(file, numbers[0]), say("table.quotation"))) from None


def _spaced(file: str, sections: Sequence[Section]) -> Iterator[TableLine]:
    for number, text in _filled_lines(file, sections):
        found = list(_SPACED_CELL.finditer(text.replace("\t", " ")))
        cells = Spaced(each[0] for each in found)
        cells.spans = [each.span() for each in found]
        if cells:
            yield _line(file, number, cells)


def _line(file: str, number: int, cells: list[RawCell]) -> TableLine:
    if len(cells) > limits.TABLE_COLUMNS and any(cells[limits.TABLE_COLUMNS :]):
        raise fault(Place(file, number), "table.many_columns", limit=limits.TABLE_COLUMNS)
    del cells[limits.TABLE_COLUMNS :]
    return TableLine(number, cells)


def aligned(line: TableLine, header: TableLine) -> TableLine | None:
    """Put the cells of a spaced line under those of the header. None if they neither line up nor are as many."""
    cells, heads = line.cells, header.cells
    if not isinstance(cells, Spaced) or not isinstance(heads, Spaced):
        return line
    for side, own in ((1, cells), (0, cells), (1, _parted(cells, {end for _, end in heads.spans}))):
        columns = {span[side]: index for index, span in enumerate(heads.spans)}
        placed = {columns.get(span[side], -1): span for span in own.spans}
        if -1 not in placed and all(_is_clear(span, index, heads.spans) for index, span in placed.items()):
            by_column = dict(zip(placed, own, strict=True))
            return line._replace(cells=[by_column.get(index, "") for index in range(len(heads))])
    return line._replace(cells=list(cells)) if len(cells) == len(heads) else None


def _parted(cells: Spaced, ends: set[int]) -> Spaced:
    """Cut cells where a column ends, since a cell that fills its column has only one space before it."""
    parted, spans = Spaced(), []
    for cell, (start, end) in zip(map(str, cells), cells.spans, strict=True):
        cuts = [at for at in range(start, end) if at in ends and cell[at - start] == " "]
        for first, last in zip([start, *(cut + 1 for cut in cuts)], [*cuts, end], strict=True):
            parted.append(cell[first - start : last - start])
            spans.append((first, last))
    parted.spans = spans
    return parted


def _is_clear(span: tuple[int, int], index: int, heads: Sequence[tuple[int, int]]) -> bool:
    """Whether a cell stays clear of its neighbours' headers, as two cells run together do not."""
    if index > 0 and span[0] < heads[index - 1][1]:
        return False
    return index + 1 == len(heads) or span[1] <= heads[index + 1][0]
