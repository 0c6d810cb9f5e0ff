"""A class list or a table of answers: a row a student, under a header that has a column of ids."""

from collections.abc import Iterator
from dataclasses import dataclass

from calcdoc.project import limits
from calcdoc.project.files import decode
from calcdoc.project.grids import text_grids, workbook_grids
from calcdoc.project.nodes import Scalar, fault
from calcdoc.project.reader import folded
from calcdoc.wording import Place, worded

from .papers import Student

_ID = ("id", "mssv", "masv", "masinhvien", "masosinhvien", "maso", "made", "student", "studentid", "sbd", "sobaodanh")
_NAME = ("name", "hoten", "hovaten", "ho", "holot", "hodem", "hovatendem", "ten", "fullname")


@dataclass(frozen=True)
class Entry:
    """`cells` pairs each of the row's other cells with its header. `is_shifted` if it has more than the header."""

    student: Student
    cells: list[tuple[Scalar, Scalar]]
    place: Place
    is_shifted: bool = False


def identity(id_: str) -> str:
    """A spreadsheet drops the zeros in front of an id, and people vary its case."""
    plain = "".join(id_.split()).casefold()
    return plain.lstrip("0") or "0" if plain.isdigit() else plain


def entries(file: str, data: bytes) -> Iterator[Entry]:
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
    header, body, _ = max(found, key=lambda each: len(each[0]))
    titles = [folded(cell.text) for cell in header]
    id_column = min((index for index, title in enumerate(titles) if title in _ID), key=lambda i: _ID.index(titles[i]))
    for row in (row for row in body if any(cell.text for cell in row)):
        cells = [*row, *[Scalar("", row[0].place)] * len(header)]
        name = " ".join(cells[i].text for i, title in enumerate(titles) if title in _NAME and cells[i].text)
        others = [(header[i], cells[i]) for i, title in enumerate(titles) if title not in (*_ID, *_NAME)]
        yield Entry(Student(cells[id_column].text.lstrip("'"), name), others, row[0].place, len(row) > len(header))


def class_list(file: str, data: bytes) -> list[Student]:
    students: dict[str, Student] = {}
    for entry in entries(file, data):
        if not entry.student.id or identity(entry.student.id) in students:
            raise fault(entry.place, "teaching.bad_student", id=entry.student.id)
        students[identity(entry.student.id)] = entry.student
    if not students:
        raise fault(Place(file), "input.table.empty")
    return list(students.values())
