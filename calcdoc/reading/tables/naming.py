"""Apply the user's `columns:`, which overrules every guess."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import zip_longest

from calcdoc.reading.words import choose_from, folded
from calcdoc.reading.yaml_tree import fault
from calcdoc.wording import CalcdocError

from .columns import ColumnHead, Dialect, InputColumn, split_unit
from .page import index_of
from .source import Naming, TableSource

UNUSED = "unused"
_LETTERS = re.compile("([A-Z]{1,2})(?:[:-]([A-Z]{1,2}))?")


def is_pointed_at(headings: Sequence[ColumnHead], namings: Mapping[str, Naming]) -> bool:
    """Whether this row has a header that `columns:` quotes."""
    quoted = [each for naming in namings.values() for each in naming.targets if not _LETTERS.fullmatch(each)]
    return any(_headed(text, headings) for text in quoted)


def with_namings(
    guessed: Sequence[InputColumn], titles: Sequence[str], dialect: Dialect, source: TableSource, strict: bool = True
) -> list[InputColumn]:
    """Return the columns as the user names them. Unless `strict`, a name that fits no column is passed over."""
    columns = [each.set_aside("overruled") if each.name in source.columns else each for each in guessed]
    taken: dict[int, str] = {}
    for name, naming in source.columns.items():
        try:
            if dialect.names and name not in (*dialect.names, UNUSED):
                raise fault(naming.place, "input.unknown_key", name=name, hint=choose_from(dialect.names))
            indices = [each for target in naming.targets for each in _indices(target, name, naming, guessed)]
            if naming.at and len(naming.at) != len(indices):
                raise fault(naming.place, "table.uneven_pressures", count=len(indices))
            for index, at in zip_longest(indices, naming.at):
                if taken.setdefault(index, name) != name:
                    letter = guessed[index].heading.letter
                    raise fault(naming.place, "table.named_twice", column=letter, name=taken[index])
                if name == UNUSED and dialect.names:
                    columns[index] = guessed[index].set_aside("overruled")
                    continue
                column = replace(dialect.named(guessed[index], name, titles), is_named=True)
                column = replace(column, at=at, at_unit="", fault=()) if at else column
                columns[index] = replace(column, unit=naming.unit, fault=()) if naming.unit else column
        except CalcdocError:
            if strict:
                raise
    return columns


def _indices(target: str, name: str, naming: Naming, columns: Sequence[InputColumn]) -> Sequence[int]:
    headings = [column.heading for column in columns]
    letters = _LETTERS.fullmatch(target) if naming.by != "header" else None
    lettered = list(range(index_of(letters[1]), index_of(letters[2] or letters[1]) + 1)) if letters else []
    lettered = lettered if lettered and lettered[-1] < len(columns) else []
    headed = _headed(target, headings) if naming.by != "column" or not letters else []
    if lettered:
        # Beside a column headed C for the cohesion, `gamma: C` can only be the letter.
        headed = [index for index in headed if (columns[index].topic or columns[index].name) in ("", name)]
    if lettered and headed and lettered != headed:
        raise fault(naming.place, "table.letter_or_header", found=target, column=headings[headed[0]].letter)
    if not lettered and not headed:
        known = "; ".join(f"{each.letter}: {each.text}" for each in headings if each.text)
        raise fault(naming.place, "table.no_such_column", found=target, names=known[:600])
    return lettered or headed


def _headed(text: str, headings: Sequence[ColumnHead]) -> list[int]:
    """Return the columns with that header: as typed if there are any, and otherwise in any case and spacing."""
    for spelt in (lambda each: " ".join(each.split()), folded):
        for level in (lambda each: (each.text, " ".join(each.own), *each.own), lambda each: each.groups):
            found = [
                heading.index
                for heading in headings
                if any(spelt(text) in (spelt(part), spelt(split_unit(part)[0])) for part in level(heading) if part)
            ]
            if found and spelt(text):
                return found
    return []
