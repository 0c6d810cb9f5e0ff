"""A cone sounding in GEF. Its columns are headed by the numbers of their quantities, as `GEF_2`."""

import re
from collections.abc import Iterator, Mapping

from gef_file_to_map import gef_to_map

from calcdoc.reading.tables.page import Page, RawCell, TableLine, exact
from calcdoc.reading.yaml_tree import fault
from calcdoc.wording import Place, refusal

from .workbook import refusing_damage

_DEPTHS = ("1", "11")  # some programs write them downwards, with a minus


def gef_pages(text: str, file: str) -> list[Page]:
    with refusing_damage("table.bad_gef"):
        body, header = gef_to_map(text)
        columns = sorted(header["COLUMNINFO"], key=lambda each: int(each[0]))
        names: list[RawCell] = [f"GEF_{each[-1].strip()} {each[2]}" for each in columns]
        voids = {int(column) - 1: float(mark) for column, mark, *_ in header.get("COLUMNVOID", [])}
    codes = str(header.get("PROCEDURECODE", []) + header.get("REPORTCODE", [])).upper()
    if other := re.search("GEF-(?:BORE|DISS|SIEVE)", codes):
        raise refusal("table.unread_format", name=other[0])
    before = text.count("\n", 0, len(text) - len(body))
    unsigned = {index for index, each in enumerate(columns) if each[-1].strip() in _DEPTHS}

    def cell(index: int, typed: str) -> RawCell:
        number = exact(typed)
        if isinstance(number, str):
            return number
        return "" if number == voids.get(index) else abs(number) if index in unsigned else number

    def lines() -> Iterator[TableLine]:
        yield TableLine(before - 1, names)
        yield TableLine(before, [each[1].strip() for each in columns])
        for number, typed in _records(body, header, before):
            if len(typed) < len(columns):
                raise fault(Place(file, number), "table.misaligned", found=len(typed), expected=len(columns))
            yield TableLine(number, [cell(index, each) for index, each in enumerate(typed[: len(columns)])])

    name = ",".join(header.get("TESTID", [[]])[0]).strip()
    return [Page(file, "", lines, delimiter=";", kinds=("cpt",), borehole=name)]


def _records(body: str, header: Mapping[str, list[list[str]]], before: int) -> Iterator[tuple[int, list[str]]]:
    """Yield each record with the number of its line. Columns are parted by blanks unless the header says otherwise."""
    between, ending = ("".join(header.get(f"{each}SEPARATOR", [[]])[0]).strip() for each in ("COLUMN", "RECORD"))
    for number, line in enumerate(body.split("\n"), before + 1):
        for record in filter(str.strip, line.split(ending) if ending else [line]):
            yield (
                number,
                [each.strip() for each in record.split(between)] if between else re.findall(r"[^\s,]+", record),
            )
