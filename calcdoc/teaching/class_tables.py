"""A class list or a table of answers: a row a student, under a header that has a column of ids."""

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass
from itertools import pairwise

from calcdoc.project.grids import text_grids, workbook_grids
from calcdoc.reading import limits
from calcdoc.reading.files import decode
from calcdoc.reading.nodes import Scalar, fault
from calcdoc.reading.reader import folded
from calcdoc.wording import Place, worded

from .papers import Student

# In order of preference: an online form numbers its own responses in a column ID.
_ID = (
    "mssv", "masv", "msv", "masosv", "masinhvien", "masosinhvien", "mshv", "mahv", "mahocvien", "studentid",
    "studentnumber", "maso", "made", "student", "sbd", "sobaodanh", "id",
)  # fmt: skip
_WHOLE_NAME = (
    "hoten", "hovaten", "hotensv", "hotensinhvien", "hovatensinhvien", "tensinhvien", "fullname", "studentname", "name",
)  # fmt: skip
_NAME_PARTS = ("ho", "holot", "hodem", "hovatendem", "hovatenlot", "hovachulot", "ten", "firstname", "lastname")
_FOOTER = re.compile(r"(?:tổng|sĩ số|total|ghi chú|giảng viên|cán bộ|ngày)\b.*", re.IGNORECASE)


@dataclass(frozen=True)
class Entry:
    """`cells` pairs each of the row's other cells with its header. `is_shifted` if it has more than the header."""

    student: Student
    cells: list[tuple[Scalar, Scalar]]
    place: Place
    is_shifted: bool = False


def identity(id_: str) -> str:
    """A spreadsheet drops the zeros in front of an id, and people vary its case."""
    plain = re.sub(r"^([0-9]{4,})[.,]0+$", r"\1", "".join(id_.split()).casefold().lstrip("'"))
    return plain.lstrip("0") or "0" if plain.isdigit() else plain


def entries(file: str, data: bytes, enrolled: Container[str] = ()) -> Iterator[Entry]:
    """Of several columns of ids, the first that names somebody `enrolled` counts."""
    with worded(Place(file)):
        is_text = not data.startswith(b"PK") and not file.lower().endswith((".xlsx", ".xls", ".ods"))
        grids = (
            text_grids(decode(data), Place(file), limits.TABLE_ROWS)
            if is_text
            else workbook_grids(data, file, "", limits.TABLE_ROWS)
        )
    found = [
        (row, grid.rows[index + 1 :], grid.name)
        for grid in grids
        for index, row in enumerate(grid.rows[:25])
        if any(folded(cell.text) in _ID for cell in row)
    ]
    if not found:
        raise fault(Place(file), "teaching.no_id_column")
    if len(sheets := {name for *_, name in found}) > 1:
        raise fault(Place(file), "teaching.several_sheets", names=", ".join(sorted(sheets)))
    header, body, _ = max(found, key=lambda each: sum(bool(cell.text) for cell in each[0]))
    titles = [folded(cell.text) for cell in header]
    rows = [(row, [*row, *[Scalar("", row[0].place)] * len(header)]) for row in body if any(c.text for c in row)]
    ids = [titles.index(title) for title in _ID if title in titles]
    id_column = next((i for i in ids if any(identity(cells[i].text) in enrolled for _, cells in rows)), ids[0])
    names = _name_columns(titles, [cells for _, cells in rows])
    for row, cells in rows:
        id_, name = cells[id_column].text.lstrip("'"), " ".join(" ".join(cells[i].text for i in names).split())
        others = [(header[i], cells[i]) for i in range(len(header)) if i not in (*ids, *names)]
        is_shifted = len(row) > len(header) and (any(cell.text for cell in row[len(header) :]) or _splits_number(row))
        if not (_FOOTER.fullmatch(id_) or folded(id_) == titles[id_column]):
            yield Entry(Student(id_, name), others, row[0].place, is_shifted)


def _name_columns(titles: list[str], rows: list[list[Scalar]]) -> list[int]:
    """Lists put the given name in a column of its own, often under a header merged with the family name's."""
    whole = next(([titles.index(title)] for title in _WHOLE_NAME if title in titles), [])
    parts = [index for index, title in enumerate(titles) if title in _NAME_PARTS]
    columns = parts if len(parts) > 1 else sorted(whole + parts)
    after = columns[-1] + 1 if columns else len(titles)
    is_name = titles[after : after + 1] == [""] and not any(re.search(r"\d", row[after].text) for row in rows)
    return columns + [after] * is_name


def _splits_number(row: list[Scalar]) -> bool:
    """A decimal comma between commas adds a cell, which an empty last answer would hide."""
    has_commas = any("," in cell.text for cell in row)
    return not has_commas and any(a.text[-1:].isdigit() and b.text[:1].isdigit() for a, b in pairwise(row))


def class_list(file: str, data: bytes) -> list[Student]:
    students: dict[str, Student] = {}
    for entry in (each for each in entries(file, data) if each.student.id or each.student.name):
        if re.fullmatch(r"[0-9][.,][0-9]+E\+[0-9]+", entry.student.id):
            raise fault(entry.place, "teaching.rounded_id", id=entry.student.id)
        if not entry.student.id or identity(entry.student.id) in students:
            raise fault(entry.place, "teaching.bad_student", id=entry.student.id)
        students[identity(entry.student.id)] = entry.student
    if not students:
        raise fault(Place(file), "input.table.empty")
    return list(students.values())
