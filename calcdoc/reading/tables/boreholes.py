"""The boreholes or soundings that one table holds. They are never stacked."""

import re
from collections.abc import Sequence
from dataclasses import replace

from calcdoc import limits
from calcdoc.reading.words import folded
from calcdoc.reading.yaml_tree import fault
from calcdoc.wording import Place
from calcdoc.wording.lists import short_list

from .labels import filled_down, whole_numbers_plainly
from .page import BLANKS, TableLine
from .table import FoundTable

_A_HOLE = r"(?:hố|lỗ|điểm) (?:khoan|xuyên)|(?:ho|lo) khoan|bore ?hole|sounding"
_ID = r"(?<![\w-])(?:HK|LK|BH|CPTU?|HX|XT)[ _.-]?[0-9]\w*(?:[.-]\w+)*"
_A_NAME = r"(?!logs?\b|record|data|depth|level|sâu)([^\s(,;:*][^(,;:*]*?)\s*(?:$|[(,;*]| [-–] )"
_HEADING = re.compile(
    r"[#*\s]*(?:(?:hình trụ|hinh tru|trụ|địa tầng|spt|log of) )?"
    rf"(?:(?:{_A_HOLE})(?: log)?+(?: số| no\b\.?)?+[\s:]*(?:({_ID})|{_A_NAME})|({_ID})\s*(?:$|[(:*–]|- ))",
    re.IGNORECASE,
)


def by_borehole(table: FoundTable) -> dict[str, list[TableLine]]:
    """Return each borehole's lines, by a column, headings or a title. A table that names none has one empty name."""
    if table.by_borehole is None:
        table.by_borehole = _sorted(table), table.account
    found, account = table.by_borehole
    table.account = replace(account, aside={reason: list(lines) for reason, lines in account.aside.items()})
    return found


def _sorted(table: FoundTable) -> dict[str, list[TableLine]]:
    column, lines, typed = table.column("borehole"), list[TableLine](), list[str]()
    heading = "" if column else _titled(table)
    for line in table.lines(_heading):
        if name := _heading(line):
            heading = name
            table.account.set_aside(line.number, "heading")
            continue
        own = table.scalar(line, column).text if column else ""
        lines.append(line)
        typed.append(heading if own in BLANKS else own)
    merged = {row for row, line in enumerate(lines) if column and column.index in line.merged}
    found: dict[str, list[TableLine]] = {}
    spellings: dict[str, str] = {}
    for line, name in zip(lines, filled_down(whole_numbers_plainly(typed), merged), strict=True):
        if not name and any(typed):
            raise fault(table.page.place(line.number), "table.missing_cell", name="borehole")
        found.setdefault(spellings.setdefault(_key(name), name), []).append(line)
    if not found:
        raise fault(table.place, "table.empty")
    return found


def of_one_borehole(table: FoundTable) -> list[TableLine]:
    """Return the lines of the borehole that the source asks for, and set the others aside."""
    found = by_borehole(table)
    name = chosen(list(found), table.source.borehole, table.source.place)
    for other in (lines for each, lines in found.items() if each != name):
        table.account.aside.setdefault("other_borehole", []).extend(line.number for line in other)
    if len(found[name]) > (most := table.header.dialect.most_rows):
        raise fault(table.page.place(), "table.too_long", limit=most)
    return found[name]


def matching(names: Sequence[str], wanted: str) -> str:
    """Return the name as the table spells it, where HK-01 is HK1; empty if it has none such."""
    return next((name for name in names if _key(name) == _key(wanted)), "")


def chosen(names: Sequence[str], wanted: str, place: Place) -> str:
    if len(names) == 1 and not (wanted and names[0]):
        return names[0]
    if name := matching(names, wanted):
        return name
    key = "table.no_such_borehole" if wanted else "table.which_borehole"
    raise fault(place, key, name=wanted or names[0], names=short_list(names, 30))


def _key(name: str) -> str:
    return re.sub("(?<![0-9])0+(?=[0-9])", "", folded(re.sub(r"(?<=[0-9])\W+(?=[0-9])", "x", name)))


def announced(text: str) -> str:
    """Return the borehole that a heading announces, without what is said of it: `Hố khoan HK1 (cao độ +2,5)`."""
    found = _HEADING.match(text[: limits.HEADER_LENGTH])
    return next(filter(None, found.groups())) if found else ""


def _heading(line: TableLine) -> str:
    texts = list(line.filled().values())
    return announced(texts[0]) if len(texts) == 1 else ""


def _titled(table: FoundTable) -> str:
    """Return the one borehole that the nearest title names, or else the file's header or the sheet's name."""
    for text in (*reversed(table.header.titles), table.page.name):
        ids = {_key(each): each for each in re.findall(_ID, text, re.IGNORECASE)}
        if len(ids) > 1:
            return ""
        if name := announced(text) or next(iter(ids.values()), ""):
            return str(name)
    return table.page.borehole
