"""Read a table of reactions into rows of loads."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache, partial
from typing import Literal, NamedTuple

from calcdoc.quantities.registry import FORCE, LENGTH
from calcdoc.quantities.units import UnreadableError, compose, under_gravity, unit
from calcdoc.reading.values import Reader
from calcdoc.reading.words import folded
from calcdoc.reading.yaml_tree import fault
from calcdoc.wording import Place
from calcdoc.wording.lists import short_list

from .account import TableAccount
from .columns import with_unit
from .dialects import robot
from .dialects.joints import PLAIN, WORDS, ReactionDialect, expected_unit, program_of, title_of
from .dialects.programs import Program, current_units, stated_vertical
from .labels import filled_down, whole_numbers_plainly
from .numbers import JointRows, Numbers, read_numbers
from .page import BLANKS, TableLine, is_numeric, text_of
from .source import TableSource
from .table import FoundTable, find_table

Z_UP, Y_UP = ("FX", "FY", "FZ", "MX", "MY"), ("FX", "FY", "FZ", "MX", "MZ")
CaseKind = Literal["", "combination", "load_case", "mode"]
_SUMS = ("tổng", "tong", "tổng cộng", "tong cong", "cộng", "total", "grand total", "sum", "summation")
_UNITS_IN_TITLE = re.compile(r"(?:units?|đơn vị)\s*:?\s*(\w+\s*[-,.]\s*\w+)|\((\w+\s*[-,.]\s*\w+)\)", re.IGNORECASE)
_EXTREME = re.compile(r"(.+?)\s*(?:[ _]|\()(max|min)\)?", re.IGNORECASE)
_A_MODE = re.compile("(?:modal|mode)[0-9]*")
# "N max" with its M and H is a combination that engineers pick by hand, and its forces do act together.
_A_LOAD = re.compile(r"[nmqh]_?[xy]?", re.IGNORECASE)


class JointName(NamedTuple):
    label: str
    unique_name: str
    story: str


@dataclass(frozen=True, slots=True)
class LoadRow:
    """One joint under one case. `numbers` are SI, in the order of the table's `names`; `step` is Max or Min.

    A corner of an envelope has the `lines` that each of its numbers comes from. `extras` are numbers that no table
    gave. Under tie beams, a row runs once for each `bound` of its vertical load.
    """

    joint: str
    case: str
    step: str
    numbers: Numbers
    line: int
    kind: CaseKind = ""
    lines: tuple[int, ...] = ()
    extras: tuple[float, ...] = ()
    bound: str = ""

    @property
    def full_case(self) -> str:
        name = f"{self.case} {self.step}".strip()
        return f"{name} {self.bound}".strip() if self.bound else name


@dataclass(frozen=True)
class LoadTable:
    """`spectra` names the cases whose type says that they are response spectra."""

    names: tuple[str, ...]
    rows: list[LoadRow]
    joints: Mapping[str, JointName]
    account: TableAccount
    spectra: frozenset[str] = frozenset()

    @property
    def file(self) -> str:
        return self.account.page.label


def find_reactions(source: TableSource, known: dict[object, FoundTable] | None = None) -> FoundTable:
    """Find the table. Most foundations read the same file, whose header is searched for once and is then `known`."""
    is_file = all(page.offset is None for page in source.pages)
    if known is None or source.columns or not is_file:
        return find_table(source, ReactionDialect(source))
    key = source.sheet, source.header_rows, *(page.file for page in source.pages)
    if key not in known:
        known[key] = find_table(source, ReactionDialect(source))
    return FoundTable(source, known[key].header, list(known[key].columns), known[key].rivals)


def read_loads(reader: Reader, table: FoundTable, units: Mapping[str, str], up: str = "") -> LoadTable:
    """Read the rows. `units` and `up` serve where the table gives no units or no vertical axis."""
    program = program_of(table.columns, title_of(table.page, table.header.titles))
    names = _load_names(table, program, up)
    _refuse_displacements(table)
    table = with_stated_units(table, names, units)
    lines, numbers, texts = read_joint_rows(reader, table, program, names, WORDS, PLAIN[1:])
    if names == Z_UP and _is_plane_frame(table):
        reader.warn(table.place, "table.plane_frame")
    if summed := table.account.aside.get("sum"):
        reader.warn(table.page.place(summed[0]), "reactions.sums", count=len(summed))
    if rivals := [name for name in table.rivals if "reaction" in folded(name)]:
        reader.warn(table.place, "reactions.other_sheets", names=short_list(rivals))
    if table.column("joint_and_case"):
        texts |= robot.parted(table, lines, texts["joint_and_case"])
    joints = joint_names(table, lines, texts)
    ids = _ids(joints)
    rows = []
    for index, (line, joint) in enumerate(zip(lines, joints, strict=True)):
        case, step = texts["case"][index], " ".join(filter(None, (texts["step"][index], texts["step_number"][index])))
        if not case and (column := table.column("case")):
            raise fault(table.page.place(line), "table.missing_cell", name=column.title)
        case, step = _case_and_step(case or str(index + 1), step)
        rows.append(LoadRow(ids[joint], case, step, numbers[index], line, _kind(texts["case_type"][index], case, step)))
    spectral = {typed for typed in set(texts["case_type"]) if re.search("respspec|spectr", folded(typed))}
    spectra = frozenset(row.case for row, typed in zip(rows, texts["case_type"], strict=True) if typed in spectral)
    return LoadTable(names, rows, {id_: joint for joint, id_ in ids.items()}, table.account, spectra)


def _load_names(table: FoundTable, program: Program, up: str) -> tuple[str, ...]:
    present = {column.name for column in table.columns}
    if "N" in present or not present & {"FX", "FY", "FZ"}:
        if "N" not in present:
            table.refuse_missing(["N"])
        if up == "y":
            raise fault(table.source.place, "reactions.up_of_plain")
        return PLAIN
    stated = stated_vertical(table.columns)
    if stated == "x" or (up and stated and up != stated):
        raise fault(table.place, "reactions.other_up", stated=stated.upper())
    names = Y_UP if (up or stated or program.up) == "y" else Z_UP
    require_joint_and(table, () if names == Z_UP and _is_plane_frame(table) else names)
    return names


def _is_plane_frame(table: FoundTable) -> bool:
    """Whether it is Robot's table of a plane frame, which has no columns for the forces out of its plane."""
    return bool(table.column("joint_and_case")) and {each.name for each in table.numbers} == {"FX", "FZ", "MY"}


def _refuse_displacements(table: FoundTable) -> None:
    """Refuse U1 … R3, which head displacements too, unless a unit or a title says that they are forces."""
    column, titles = table.column("FZ"), folded(" ".join([table.page.name, *table.header.titles]))
    is_bare = column and folded(column.title) == "u3" and not (column.unit or column.is_named)
    if is_bare and not re.search("reaction|phanluc", titles):
        raise fault(table.place, "table.displacements")


def require_joint_and(table: FoundTable, names: Sequence[str]) -> None:
    """Refuse a table that lacks one of these columns, or does not name its joints."""
    missing = [name for name in names if not table.column(name)]
    if not any(map(table.column, ("joint", "unique_name", "joint_and_case"))):
        missing.append("joint")
    table.refuse_missing(missing)


def system_of_units(text: str) -> dict[str, str]:
    """Return the units of forces, moments and lengths in `kN-m` or `KN, m, C`. Empty if it is not that."""
    try:
        moment = unit(re.sub(r",\s*[CF]$", "", text.strip()).replace(",", " "))
    except UnreadableError:
        return {}
    moment = under_gravity(moment) or moment
    if moment.dimension != FORCE * LENGTH or len(moment.factors) != 2:
        return {}
    return {"kN": compose(moment.factors[:1]).label, "kN.m": moment.label, "m": compose(moment.factors[1:]).label}


def with_stated_units(table: FoundTable, names: Sequence[str], units: Mapping[str, str]) -> FoundTable:
    """Return the table with only the columns of numbers that are `names`, each with its unit."""
    table = table.without(lambda column: column.is_number and column.name not in names)
    lacks = not all(column.unit for column in table.numbers)
    fallback = system_of_units(current_units(table.source.pages)) if lacks and not units else {}
    table.require_sound_header()
    for stated in (units, _units_in(table.header.titles) if lacks else {}, fallback):
        _require_same_units(table, stated if stated is not fallback else {}, table.place)
        filled = [
            replace(each, unit=each.unit or stated.get(expected_unit(each.name), "")) if each in table.numbers else each
            for each in table.columns
        ]
        table = replace(table, columns=filled)
    return table


def _units_in(texts: Sequence[str]) -> dict[str, str]:
    systems = (system_of_units(one or other) for text in texts for one, other in _UNITS_IN_TITLE.findall(text))
    return next(filter(None, systems), {})


def _require_same_units(table: FoundTable, stated: Mapping[str, str], place: Place) -> None:
    for column in table.numbers:
        if stated and with_unit(column, [column.unit, stated[expected_unit(column.name)]]).fault:
            raise fault(place, "reactions.other_units", name=column.title, own=column.unit, stated=stated["kN.m"])


def read_joint_rows(
    reader: Reader,
    table: FoundTable,
    program: Program,
    names: Sequence[str],
    words: Sequence[str],
    may_be_blank: Sequence[str],
) -> JointRows:
    """Return the number of each line, its numbers, and the texts of each column of `words`."""
    rows = partial(_without_sums, table, program)
    lines, numbers, texts = read_numbers(reader, table, names, rows, words, may_be_blank)
    if not lines:
        raise fault(table.place, "table.empty")
    for line, text in table.account.footnotes.items():
        _require_same_units(table, _units_in([text]), table.page.place(line))
    table.account.program = program.name
    reader.warnings += table.warnings()
    labels = {name: whole_numbers_plainly(texts[name]) if name in texts else [""] * len(lines) for name in words}
    return lines, numbers, labels


def _without_sums(table: FoundTable, program: Program) -> Iterator[TableLine]:
    labels = [column.index for name in ("story", "joint") if (column := table.column(name))]
    kinds, both, has_ended = table.column("object_type"), table.column("joint_and_case"), False
    for line in table.lines():
        cells = [cell for index in labels if isinstance(cell := line.cell(index), str)]
        first = next(filter(None, line.cells), "")
        is_title = bool(program.endings) and folded(text_of(first)).startswith(program.endings)
        has_ended = has_ended or is_title
        is_balance = both and robot.is_sum(line.text(both.index))
        if is_balance or (has_ended and (is_title or not any(line.text(index) for index in labels))):
            table.account.set_aside(line.number, "totals")
        elif any(cell.casefold().rstrip(":") in _SUMS for cell in cells):
            table.account.set_aside(line.number, "sum")
        elif kinds and folded(line.text(kinds.index)) not in ("joint", "point"):
            # A point of a mesh bears the name of its slab or beam, which may also be a joint's.
            table.account.set_aside(line.number, "mesh")
        elif _is_words(table, line):
            raise fault(table.page.place(line.number), "table.unknown_row", found="; ".join(line.filled().values()))
        else:
            yield line


def _is_words(table: FoundTable, line: TableLine) -> bool:
    """Whether the line is a heading, or another table's header, and not a row with one bad cell."""
    if is_numeric(line.cell(table.numbers[0].index)) or table.has_numbers(line):
        return False
    return len(line.filled()) == 1 or sum(line.cell(each.index) not in BLANKS for each in table.numbers) > 1


def joint_names(table: FoundTable, lines: Sequence[int], texts: Mapping[str, list[str]]) -> list[JointName]:
    """Return each row's joint. STAAD, and merged cells, name it only in the first of its rows."""
    labels, uniques, stories = texts["joint"], texts["unique_name"], texts["story"]
    if not any(uniques):
        labels = filled_down(labels)
    if not all(stories):
        stories = filled_down(stories)
    shared = cache(JointName)  # one object for all the rows of a joint
    joints = [shared(*names) for names in zip(labels, uniques, stories, strict=True)]
    if column := table.column("joint") or table.column("unique_name"):
        for line, joint in zip(lines, joints, strict=True):
            if not joint.label and not joint.unique_name:
                raise fault(table.place_of(line, column), "table.missing_cell", name=column.title)
    return joints


def _ids(joints: Sequence[JointName]) -> dict[JointName, str]:
    """Return each joint's id. ETABS repeats a label on each storey, and gives none to the points of a mesh."""
    distinct = list(dict.fromkeys(joints))
    storeys = Counter(label for label, _ in {(each.label, each.story.casefold()) for each in distinct})
    mesh = "~" if any(each.label for each in distinct) else ""
    return {
        each: f"{each.story}/{each.label}"
        if each.label and storeys[each.label] > 1
        else each.label or mesh + each.unique_name.lstrip(mesh) or "1"
        for each in distinct
    }


@lru_cache(maxsize=1024)
def _case_and_step(case: str, step: str) -> tuple[str, str]:
    """Return a row's case and its step. Max and Min have a column of their own, or end the case's name."""
    if not step and (found := _EXTREME.fullmatch(case)) and not _A_LOAD.fullmatch(found[1]):
        case, step = found.groups()
    return case, step.capitalize() if step.lower() in ("max", "min") else step


@lru_cache(maxsize=1024)
def _kind(case_type: str, case: str, step: str) -> CaseKind:
    typed = folded(case_type)
    is_mode = re.match("linmod(?!hist)|.*buckl|modal", typed) if typed else _A_MODE.fullmatch(folded(case))
    if is_mode or re.fullmatch("mode[0-9]*", folded(step)):
        return "mode"
    return "combination" if typed in ("combination", "combo", "tohop") else "load_case" if typed else ""
