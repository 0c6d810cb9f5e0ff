"""A table of the user's own calculation, whose columns have any names."""

from collections.abc import Sequence

from calcdoc.formula.text import NAME
from calcdoc.reading.tables.columns import (
    REMARKS,
    SERIAL_NUMBERS,
    ColumnHead,
    Dialect,
    InputColumn,
    as_unit,
    column_of_numbers,
    split_unit,
)
from calcdoc.reading.tables.page import Page, is_numeric
from calcdoc.reading.words import folded
from calcdoc.wording import say

_LABEL_COLUMNS = ("label", "name", "id", "ten", "nhan", "kyhieu")


class Own(Dialect):
    """A user's table: the header is any row of names with numbers below it. Only one column holds labels."""

    kind = "own"

    def __init__(self, has_namings: bool = False) -> None:
        self.has_namings = has_namings

    def rank(self, columns: Sequence[InputColumn], page: Page, titles: Sequence[str]) -> int | None:
        return min(super().rank(columns, page, titles) or 0, 2) or None

    def columns(self, headings: Sequence[ColumnHead], titles: Sequence[str]) -> list[InputColumn]:
        texts = [(*heading.groups, *heading.own, "")[0] for heading in headings]
        named = [split_unit(text) for text in texts]
        samples = [heading.samples() if text else [] for heading, text in zip(headings, texts, strict=True)]
        numeric = [any(map(is_numeric, cells)) for cells in samples]
        words = {i: folded(name) for i, (name, label) in enumerate(named) if name and not label and "_" not in name}
        # `no` and `tt` may be symbols, so only the spellings that cannot be count as serial numbers.
        serial = [
            i
            for i, word in words.items()
            if word in SERIAL_NUMBERS and (len(word) > 2 or (i == 0 and texts[i] == "TT"))
        ]
        first = next((i for i, text in enumerate(texts) if text and i not in serial), None)
        labels = [
            *(i for i, word in words.items() if word in _LABEL_COLUMNS),
            *(i for i, (_, label) in enumerate(named) if i == first and not label and samples[i] and not numeric[i]),
            *serial,
        ][:1]
        columns = []
        for index, (heading, (name, label)) in enumerate(zip(headings, named, strict=True)):
            is_name = NAME.fullmatch(name) and name not in ("pi", "π")
            if index in labels:
                column = InputColumn(heading, name)
            elif index in serial or words.get(index) in REMARKS:
                column = InputColumn(heading, reason="unneeded", topic="serial" if index in serial else "remark")
            elif is_name and samples[index] and (as_unit(label) is not None or numeric[index]):
                column = column_of_numbers(heading, name, split_unit)
            elif name and not self.has_namings:
                key = "table.empty_column" if is_name else "input.bad_name"
                column = InputColumn(heading, fault=say(key, found=name))
            else:
                column = InputColumn(heading, reason="unknown" if name else "no_header")
            columns.append(column)
        return columns

    def named(self, column: InputColumn, name: str, titles: Sequence[str]) -> InputColumn:
        if not NAME.fullmatch(name):
            return InputColumn(column.heading, fault=say("input.bad_name", found=name))
        if folded(name) in _LABEL_COLUMNS:
            return InputColumn(column.heading, name)
        return column_of_numbers(column.heading, name, split_unit)
