"""Marking a class's answers by the audit, so that one slip costs marks once."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace

from calcdoc.engine.fields import Reading
from calcdoc.project.model import Project
from calcdoc.quantities.reading import Convention
from calcdoc.reading.tables.columns import as_unit, split_unit
from calcdoc.reading.tables.page import BLANKS
from calcdoc.reading.values import Reader
from calcdoc.reading.yaml_tree import Scalar, fault
from calcdoc.review.audit import Audit, agrees, audit
from calcdoc.review.claims import Claim, read_claim
from calcdoc.runner.run_project import run_project
from calcdoc.trace.graph import Graph
from calcdoc.trace.record import Trace, Value
from calcdoc.wording import CalcdocError, Place, Problem, Text, closest, locate_errors, say
from calcdoc.wording.progress import counted, progress

from .class_tables import StudentRow, entries, identity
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


def mark_class(course: Course, file: str, data: bytes, tolerance: float) -> Marking:
    marking, enrolled = Marking(), {identity(student.id): student for student in course.students}
    with locate_errors(Place(file)):
        rows = list(entries(file, data, enrolled))
    if not rows:
        raise fault(Place(file), "table.empty")
    columns, seen = _columns(course, rows[0], marking), dict[str, Place]()
    under = {index: as_unit(rows[0].cells[index][1].text) for index in columns}
    if not rows[0].student.id and None not in under.values():
        columns = {index: (ref, label or under[index] or "") for index, (ref, label) in columns.items()}
        rows = rows[1:]
    usual = _habit(course, (row.cells[i][1] for row in rows for i in columns), None) or course.project.convention
    with progress("marking", len(rows)) as advance:
        for row in counted(rows, advance):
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
                paper = course.drawn(student) if enrolled else (course.project, course.trace)
                if row.is_shifted:
                    marking.reports.append(Problem(row.place, say("teaching.shifted_row", id=row.student.id)))
                else:
                    marking.scripts.append(_script(course, student, paper, cells, usual, tolerance))
    marking.absent = [student for id_, student in enrolled.items() if id_ not in seen]
    for ref, _ in columns.values():
        tried = [each for each in marking.scripts if each.unread.get(ref) != say("teaching.empty")]
        if len(tried) > 1 and all(ref in each.unread for each in tried):
            marking.reports.append(Problem(Place(file), say("teaching.unreadable_column", name=ref)))
    return marking


def _columns(course: Course, first: StudentRow, marking: Marking) -> dict[int, tuple[str, str]]:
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
            raise fault(header.place, "table.column_twice", first=ref, second=header.text)
        if ref:
            columns[index] = ref, label
    if not columns:
        raise fault(first.place, "teaching.no_answers", names=", ".join(asked))
    others = [header.text for index, (header, _) in enumerate(first.cells) if index not in columns]
    for ref in (ref for ref in asked if ref not in dict(columns.values())):
        hint = say("teaching.perhaps", name=near) if (near := closest(ref, others)) else ()
        marking.reports.append(Problem(Place(first.place.file), say("teaching.no_column", name=ref, hint=hint)))
    return columns


def _script(
    course: Course,
    student: Student,
    paper: tuple[Project, Trace],
    cells: Cells,
    usual: Convention | None,
    tolerance: float,
) -> Script:
    project, trace = paper
    graph, claims, unread = Graph(trace), dict[str, Claim](), dict[str, Text]()
    for ref, answer in _answers(course, cells, graph.values, usual):
        if isinstance(answer, Claim):
            claims[ref] = replace(answer, resolution=min(answer.resolution, COARSEST_ROUNDING * abs(answer.si)))
        else:
            unread[ref] = answer
    judged = _with_own_choices(project, audit(graph, claims, tolerance))
    shares = {"ok": 1.0, "carried": course.plan.carried, "error": 0.0}
    marks = {
        ref: 0.0 if ref in unread else full * shares[judged.judgements[ref].status]
        for ref, full in course.plan.marks.items()
    }
    return Script(student, judged, marks, unread)


def _with_own_choices(project: Project, judged: Audit) -> Audit:
    """The audit keeps the correct run's bar or branch. After a slip a student rightly takes another: run their way."""
    slips, values = judged.with_status("error"), judged.graph.values
    if not slips or len(slips) + len(judged.with_status("carried")) < 2:
        return judged
    judgements = dict(judged.judgements)
    steps = [values[ref] for ref in judgements if values[ref].origin == "step" and values[ref].computed is None]
    theirs = _run_adopting(
        project, {v.ref: Reading(judgements[v.ref].claim.si, v.unit, Place(key=v.ref)) for v in steps}
    )
    for ref in (ref for ref in slips if ref in theirs):
        following = theirs[ref].si if (computed := theirs[ref].computed) is None else computed
        if agrees(judgements[ref].claim, following, judged.tolerance):
            judgements[ref] = replace(judgements[ref], status="carried", following=following)
    return replace(judged, judgements=judgements)


def _run_adopting(project: Project, answers: dict[str, Reading]) -> Mapping[str, Value]:
    """Without the answers that the run refuses to adopt, such as a count; no values if it cannot go that way at all."""
    while answers:
        jobs = dict(project.jobs)
        for ref, answer in answers.items():
            owner, _, name = ref.partition(".")
            if owner in jobs:
                jobs[owner] = replace(jobs[owner], adoptions={**jobs[owner].adoptions, name: answer})
        try:
            return run_project(replace(project, jobs=jobs)).values()
        except CalcdocError as error:
            refused = {problem.place.key for problem in error.problems} & answers.keys()
            answers = {ref: answer for ref, answer in answers.items() if refused and ref not in refused}
    return {}


def _habit(course: Course, cells: Iterable[Scalar], otherwise: Convention | None) -> Convention | None:
    """The decimal mark that these numbers show: none if they show both, and `otherwise` if they show neither."""
    habits = Reader(course.project.folder)
    for cell in cells:
        with suppress(CalcdocError):
            habits.number(cell)
    return otherwise if not habits.evidence else next(iter(habits.evidence)) if len(habits.evidence) == 1 else None


def _answers(
    course: Course, cells: Cells, values: Mapping[str, Value], usual: Convention | None
) -> Iterator[tuple[str, Claim | Text]]:
    """Each student has their own decimal mark: 1,128 follows their other answers, and failing that the `usual` one."""
    convention = _habit(course, (cell for cell, _ in cells.values()), usual)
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
