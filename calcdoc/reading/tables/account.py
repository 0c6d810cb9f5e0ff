"""What became of each row and column of a table, as data and in words."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from calcdoc.wording import Text, joined, say, say_plain

from .columns import InputColumn
from .page import Page


@dataclass
class TableAccount:
    """What became of a table: its `header`'s first and last line, and the lines set `aside`, by reason."""

    page: Page
    kind: str
    header: tuple[int, ...]
    columns: Sequence[InputColumn]
    other_sheets: Sequence[str]
    program: str = ""
    read: list[int] = field(default_factory=list)
    aside: dict[str, list[int]] = field(default_factory=dict)
    footnotes: dict[int, str] = field(default_factory=dict)
    strays: list[str] = field(default_factory=list)
    hidden: list[int] = field(default_factory=list)

    def set_aside(self, line: int, reason: str) -> None:
        self.aside.setdefault(reason, []).append(line)

    @property
    def used(self) -> list[int]:
        """The lines that were read as data, less those that were set aside afterwards."""
        aside = {line for lines in self.aside.values() for line in lines}
        return [line for line in self.read if line not in aside]

    @property
    def name(self) -> str:
        page = self.page
        if page.offset is not None:
            return say_plain("table.pasted")
        return say_plain("table.sheet", file=page.file, name=page.name) if page.name else page.file

    def left_out(self) -> list[Text]:
        """Return a sentence on the rows and one on the columns that were not used, if there are any."""
        rows = [
            say("table.basis.lines", lines=ranges(lines), reason=say(f"table.reason.{reason}"))
            for reason, lines in self.aside.items()
            if reason not in ("title", "header", "numbering", "footnote")
        ]
        unused = [each for each in self.columns if not each.name and each.heading.text and each.topic != "serial"]
        said = [say("table.basis.rows_aside", rows=joined(rows, "; "))] * bool(rows)
        return said + [say("table.basis.columns_aside", names=some(each.title for each in unused))] * bool(unused)

    def basis(self, title: Text) -> tuple[Text, ...]:
        """Return the account for a note. A table typed into the project and wholly used needs none."""
        left_out = self.left_out()
        if self.page.offset is not None and not left_out:
            return ()
        names = some((each.title for each in self.columns if each.name), 20)
        used = say("table.basis.used", title=title, table=self.name, count=len(self.used), names=names)
        return (joined([used, *left_out], " "),)


def some(names: Iterable[str], most: int = 12) -> str:
    """List the distinct names, or the first `most` of them."""
    distinct = list(dict.fromkeys(names))
    return ("; " if any("," in name for name in distinct) else ", ").join(
        distinct[:most] + ["…"] * (len(distinct) > most)
    )


def runs(numbers: Iterable[int]) -> list[list[int]]:
    """Return the first and last of each run of consecutive numbers."""
    found: list[list[int]] = []
    for number in sorted(numbers):
        if found and number <= found[-1][1] + 1:
            found[-1][1] = number
        else:
            found.append([number, number])
    return found


def some_joints(names: Iterable[str]) -> str:
    """List joints, with runs of numbered ones shortened to 1–49."""
    distinct = list(dict.fromkeys(names))
    numbers = [int(name) for name in distinct if re.fullmatch("[1-9][0-9]{0,8}", name)]
    return ranges(numbers) if len(numbers) == len(distinct) > 4 else some(distinct, 24)


def ranges(numbers: Iterable[int]) -> str:
    return some(str(first) if first == last else f"{first}–{last}" for first, last in runs(numbers))
