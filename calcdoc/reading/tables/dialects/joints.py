"""Tables with a row for a joint: its reactions or its coordinates, from any program or typed by hand."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache

from calcdoc import limits
from calcdoc.reading.tables.columns import (
    ColumnHead,
    Dialect,
    InputColumn,
    as_unit,
    measures,
    name_and_unit,
    split_unit,
    unused,
    with_unit,
)
from calcdoc.reading.tables.page import TABLE_TITLE, Page
from calcdoc.reading.tables.source import TableSource
from calcdoc.reading.words import folded
from calcdoc.wording import say

from .programs import ETABS, PROGRAMS, SAFE, SAP2000, Program

EXPORTED, PLAIN, POSITION = ("FX", "FY", "FZ", "MX", "MY", "MZ"), ("N", "H_x", "H_y", "M_x", "M_y"), ("x", "y", "z")
_BY_HAND = Program(
    "",
    headers={
        "joint": ("nut", "tennut", "cot", "tencot", "column", "mong", "tenmong"),
        "case": ("case", "combo", "combination", "tohop", "tohoptaitrong"),
        "story": ("tang",),
        **{name: (name.lower(),) for name in EXPORTED},
        **{axis: (axis, f"toado{axis}") for axis in POSITION},
        "N": ("n", "ntt"),
        "H_x": ("hx", "h", "qx", "q", "hxtt", "qxtt", "htt", "qtt"),
        "H_y": ("hy", "qy", "hytt", "qytt"),
        "M_x": ("mx", "mxtt"),
        "M_y": ("my", "m", "mytt", "mtt"),
    },
)
WORDS = ("joint", "unique_name", "story", "case", "case_type", "step", "step_number", "joint_and_case")
_NAMES = {word for program in (*PROGRAMS, _BY_HAND) for words in program.headers.values() for word in words}
_UNNEEDED = {word for program in PROGRAMS for word in program.unneeded}
_OTHER_TABLES = tuple(title for program in PROGRAMS for title in program.other_tables)
_REACTION_TITLES = [title for program in (ETABS, SAFE, *PROGRAMS) for title in program.reactions]
_COORDINATE_TITLES = [title for program in (ETABS, SAFE, *PROGRAMS) for title in program.coordinates]


@cache
def _spellings(names: tuple[str, ...]) -> dict[str, list[str]]:
    programs = (SAP2000, ETABS, SAFE, *PROGRAMS, _BY_HAND)  # where two headings fit, the earlier wins
    return {name: [word for each in programs for word in each.headers.get(name, ())] for name in names}


def expected_unit(name: str) -> str:
    return "m" if name in POSITION else "kN.m" if name[0] == "M" else "kN"


def title_of(page: Page, titles: Sequence[str]) -> str:
    """Return the table's `TABLE:` title, if it has one."""
    stated = [found[1] for text in titles if (found := TABLE_TITLE.match(text))]
    return folded(stated[-1] if stated else page.name if page.delimiter else "")


def program_of(columns: Sequence[InputColumn], title: str) -> Program:
    words = {word for column in columns for word in _words(column.heading)}
    signed = (each for each in PROGRAMS if any(sign <= words for sign in each.signs))
    titled = [each for each in PROGRAMS if title in (*each.reactions, *each.coordinates)]
    return titled[0] if len(titled) == 1 else next(signed, _BY_HAND)


def _words(heading: ColumnHead) -> list[str]:
    """Return a header's words, folded. Under a name, N and m are units and not the names of loads."""
    words: list[str] = []
    for part in (*heading.own, " ".join(heading.own)):
        if not (as_unit(part) and _NAMES.intersection(words)):
            words += [folded(part), folded(name_and_unit(part)[0])]
    return words


class Joints(Dialect):
    most_rows, sampled_rows, is_tall = limits.REACTION_ROWS, 10, True

    def __init__(self, source: TableSource) -> None:
        self.is_chosen = bool(source.sheet or source.columns)  # what the user names stands over a table's title

    def matched(self, headings: Sequence[ColumnHead], spellings: Mapping[str, Sequence[str]]) -> list[InputColumn]:
        """Name the columns. Of two for one thing, such as Y and GlobalY, the better spelling is taken."""
        words = [_words(heading) for heading in headings]
        columns = [unused(heading) for heading in headings]
        for index in (i for i, own in enumerate(words) if _UNNEEDED.intersection(own)):
            columns[index] = InputColumn(headings[index], reason="unneeded", topic="other")
        written = {word for own in words for word in own}
        for name, known in spellings.items():
            found = [[i for i, own in enumerate(words) if word in own] for word in known if word in written]
            best = next(filter(None, found), [])
            for index in {i for each in found for i in each}:
                column = self.named(columns[index], name, ())
                is_rival = index not in best and (not column.is_number or name in POSITION)
                columns[index] = column.set_aside("unneeded") if is_rival else column
        return columns

    def named(self, column: InputColumn, name: str, titles: Sequence[str]) -> InputColumn:
        heading = column.heading
        if name not in (*EXPORTED, *PLAIN, *POSITION):
            return InputColumn(heading, name, topic=name)
        spelt = _spellings((name,))[name]
        stated = [
            label if folded(words) in spelt or split_unit(part)[1] else as_unit(part) or label
            for part in heading.own
            for words, label in [name_and_unit(part)]
        ]
        lent = [label for text in heading.groups if measures(label := name_and_unit(text)[1], expected_unit(name))]
        stated = [each for each in stated if each] or lent[-1:]
        return with_unit(InputColumn(heading, name, is_number=True, topic=name), stated)

    def passes_over(self, title: str) -> bool:
        stated = None if self.is_chosen else TABLE_TITLE.match(title)
        return stated is not None and not folded(stated[1]).startswith((*_REACTION_TITLES, *_COORDINATE_TITLES))

    def ranked(self, names: set[str], page: Page, titles: Sequence[str], wanted: Sequence[str]) -> int | None:
        """Rank a page by its title, and then by whether it names its joints. Another table is taken only if chosen."""
        title = title_of(page, titles)
        name = re.sub("part[0-9]+of[0-9]+$", "", title or folded(page.name))
        if name not in wanted and (title or name.startswith(_OTHER_TABLES)) and not self.is_chosen:
            return None
        rank = 2 * (100 - wanted.index(name)) if name in wanted else 0
        return rank + 1 if names & {"joint", "unique_name", "joint_and_case"} else rank


class ReactionDialect(Joints):
    kind, names = "reactions", (*WORDS, *EXPORTED, *PLAIN)
    fewest_numbered = 7

    def columns(self, headings: Sequence[ColumnHead], titles: Sequence[str]) -> list[InputColumn]:
        exported = self.matched(headings, _spellings((*WORDS, *EXPORTED)))
        names, has_N = {column.name for column in exported}, any("n" in _words(heading) for heading in headings)
        if "FZ" in names or (names & {"FX", "FY"} and not has_N):
            return [self._unless_known(column, POSITION) for column in exported]
        by_hand = self.matched(headings, _spellings((*WORDS, *PLAIN)))
        plain = [self._unless_known(each, (*POSITION, "mz")) for each in by_hand]
        # A column that is not understood may be a load, which must not count as zero.
        return [
            replace(each, fault=say("reactions.unknown_column", name=each.heading.text, names=", ".join(PLAIN)))
            if not each.is_known and each.heading.text
            else each
            for each in plain
        ]

    @staticmethod
    def _unless_known(column: InputColumn, words: Sequence[str]) -> InputColumn:
        is_known = not column.is_known and any(word.removeprefix("global") in words for word in _words(column.heading))
        return replace(column, reason="unneeded", topic="other") if is_known else column

    def is_complete(self, columns: Sequence[InputColumn]) -> bool:
        names = {column.name for column in columns}
        return names >= set(EXPORTED[:5]) or names >= set(PLAIN)

    def rank(self, columns: Sequence[InputColumn], page: Page, titles: Sequence[str]) -> int | None:
        names = {column.name for column in columns}
        rank = self.ranked(names, page, titles, _REACTION_TITLES)
        if rank is None or names & {"FZ", "N"}:
            return rank
        return rank - 2 if len(names & {*EXPORTED, *PLAIN}) > 1 and "joint" in names else None


class CoordinateDialect(Joints):
    kind, names = "coordinates", ("joint", "unique_name", "story", "object_type", *POSITION)

    def columns(self, headings: Sequence[ColumnHead], titles: Sequence[str]) -> list[InputColumn]:
        columns = self.matched(headings, _spellings(self.names))
        return [replace(each, reason="unneeded") if each.heading.text else each for each in columns]

    def is_complete(self, columns: Sequence[InputColumn]) -> bool:
        return True

    def rank(self, columns: Sequence[InputColumn], page: Page, titles: Sequence[str]) -> int | None:
        names = {column.name for column in columns}
        return self.ranked(names, page, titles, _COORDINATE_TITLES + _REACTION_TITLES) if "x" in names else None
