"""Marking a class's answers by the audit, so that one slip costs marks once."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from calcdoc.engine.graph import Graph
from calcdoc.engine.trace import Trace, Value
from calcdoc.project import limits
from calcdoc.project.files import read_bytes
from calcdoc.project.headers import split_unit
from calcdoc.project.nodes import Scalar, fault
from calcdoc.project.reader import BLANKS, Reader
from calcdoc.review.audit import Audit, audit
from calcdoc.review.claims import Claim, read_claim
from calcdoc.wording import CalcdocError, Place, Problem, Text, closest, say, worded

from .class_tables import Entry, entries, identity
from .course import Course
from .papers import Student

# The audit allows one unit of the last digit, by which an answer of 0 would be right for any small number.
COARSEST_ROUNDING = 0.05
Cells = dict[str, tuple[Scalar, str]]


@dataclass(frozen=True)
class Script:
    """One student's marks by result. `unread` says why an answer could not be judged."""

    student: Student
    audit: Audit
    marks: dict[str, float]
    unread: dict[str, Text]

    def status(self, ref: str) -> str:
        return "unread" if ref in self.unread else self.audit.judgements[ref].status


@dataclass
class Marking:
    scripts: list[Script] = field(default_factory=list)
    absent: list[Student] = field(default_factory=list)
    reports: list[Problem] = field(default_factory=list)


def mark_class(course: Course, path: Path, tolerance: float) -> Marking:
    with worded(Place(path.name)):
        rows = list(entries(path.name, read_bytes(path, limits.TABLE_BYTES)))
    if not rows:
        raise fault(Place(path.name), "input.table.empty")
    marking, enrolled = Marking(), {identity(student.id): student for student in course.students}
    columns, seen = _columns(course, rows[0], marking), dict[str, Place]()
    for row in rows:
        id_ = identity(row.student.id)
        if not id_ or (enrolled and id_ not in enrolled):
            marking.reports.append(Problem(row.place, say("teaching.unknown_student", id=row.student.id)))
        elif id_ in seen:
            marking.reports.append(
                Problem(row.place, say("teaching.repeated_student", id=row.student.id, line=seen[id_].line))
            )
        else:
            seen[id_] = row.place
            student = enrolled.get(id_, row.student)
            student = replace(student, name=student.name or row.student.name)
            cells = {ref: (row.cells[index][1], label) for index, (ref, label) in columns.items()}
            trace = course.variant(student) if enrolled else course.trace
            if row.is_shifted:
                marking.reports.append(Problem(row.place, say("teaching.shifted_row", id=row.student.id)))
            else:
                marking.scripts.append(_script(course, student, trace, cells, tolerance))
    marking.absent = [student for id_, student in enrolled.items() if id_ not in seen]
    return marking


def _columns(course: Course, first: Entry, marking: Marking) -> dict[int, tuple[str, str]]:
    """The result and the unit of each column of answers. A name needs its id only if two questions share it."""
    asked, columns = list(course.plan.marks), dict[int, tuple[str, str]]()
    names = [ref.partition(".")[2] for ref in asked]
    known = {name: ref for name, ref in zip(names, asked, strict=True) if names.count(name) == 1} | dict(
        zip(asked, asked, strict=True)
    )
    for index, (header, _) in enumerate(first.cells):
        name, label = (header.text, "") if header.text in known else split_unit(header.text)
        if name not in known and header.text.endswith(")"):
            name, _, label = header.text[:-1].partition(" (")
        alike = [each for each in known if each.casefold() == name.casefold()]
        ref = known.get(name) or (known[alike[0]] if len(alike) == 1 else None)
        if ref and ref in dict(columns.values()):
            raise fault(header.place, "input.table.column_twice", first=ref, second=header.text)
        if ref:
            columns[index] = ref, label
    if not columns:
        raise fault(first.place, "teaching.no_answers", names=", ".join(asked))
    others = [header.text for index, (header, _) in enumerate(first.cells) if index not in columns]
    for ref in (ref for ref in asked if ref not in dict(columns.values())):
        hint = say("teaching.perhaps", name=near) if (near := closest(ref, others)) else ()
        marking.reports.append(Problem(Place(first.place.file), say("teaching.no_column", name=ref, hint=hint)))
    return columns


def _script(course: Course, student: Student, trace: Trace, cells: Cells, tolerance: float) -> Script:
    graph, claims, unread = Graph(trace), dict[str, Claim](), dict[str, Text]()
    for ref, answer in _answers(course, cells, graph.values):
        if isinstance(answer, Claim):
            claims[ref] = replace(answer, resolution=min(answer.resolution, COARSEST_ROUNDING * abs(answer.si)))
        else:
            unread[ref] = answer
    judged, shares = audit(graph, claims, tolerance), {"ok": 1.0, "carried": course.plan.carried, "error": 0.0}
    marks = {
        ref: 0.0 if ref in unread else full * shares[judged.judgements[ref].status]
        for ref, full in course.plan.marks.items()
    }
    return Script(student, judged, marks, unread)


def _answers(course: Course, cells: Cells, values: Mapping[str, Value]) -> Iterator[tuple[str, Claim | Text]]:
    """Each student has their own decimal mark: 1,128 follows their other answers, and failing that the project."""
    habits = Reader(course.project.folder)
    for cell, _ in cells.values():
        with suppress(CalcdocError):
            habits.number(cell)
    convention = (
        next(iter(habits.evidence))
        if len(habits.evidence) == 1
        else None
        if habits.evidence
        else course.project.convention
    )
    for ref in course.plan.marks:
        cell, label = cells.get(ref, (Scalar("", Place()), ""))
        if cell.text in BLANKS:
            yield ref, say("teaching.empty")
            continue
        reader = Reader(course.project.folder, convention)
        with reader.gathering():
            claim = read_claim(reader, cell, values[ref], label)
        reader.settle_doubts()
        yield ref, say("teaching.unreadable", found=cell.text) if reader.problems else claim
