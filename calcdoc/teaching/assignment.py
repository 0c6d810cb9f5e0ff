"""A project as a lecturer uses it: its plan, its class, and each student's variant."""

import hashlib
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from calcdoc import limits
from calcdoc.engine.ledger import Context
from calcdoc.engine.sheet import Sheet
from calcdoc.project.editing import alterable, altered
from calcdoc.project.load import load_project
from calcdoc.project.model import Project
from calcdoc.project.ranges import Candidate, read_options
from calcdoc.reading.files import read_bytes
from calcdoc.reading.values import Reader, as_items, as_scalar, as_text, formula, whole_number
from calcdoc.reading.yaml_tree import Keys, Node, Scalar, fault
from calcdoc.runner.run_project import run_project
from calcdoc.trace.graph import Graph
from calcdoc.trace.record import Trace
from calcdoc.wording import CalcdocError, Place, Problem, locate_errors, refusal, say, say_plain, use_language

from .asked import checks_by_ref
from .class_tables import class_list, identity
from .needs import Needs, idle_choices
from .papers import Student
from .plan import KEYS, Plan, PlanReader

MOST_DRAWS, MOST_VARIANTS = 200, 2000
ALL_PASS, NO_WARNINGS = "checks-pass", "no-warnings"


@dataclass
class Assignment:
    """A project, its plan and its class. With no `students`, everyone has the project as it is written."""

    project: Project
    trace: Trace
    plan: Plan
    seed: str = ""
    students: list[Student] = field(default_factory=list)
    options: dict[str, list[Candidate]] = field(default_factory=dict)
    conditions: list[Scalar] = field(default_factory=list)
    place: Place = field(default_factory=Place)

    @cached_property
    def printed_plan(self) -> Plan:
        """The plan with the choices that a worksheet leaves out. With no `questions`, every section is asked about."""
        if not (isinstance(self.project.teaching, Keys) and "questions" in self.project.teaching.entries):
            return self.plan
        idle = idle_choices(self.project, Needs(Graph(self.trace), self.plan.marks))
        return replace(self.plan, idle=idle - self.options.keys())

    def variant(self, student: Student) -> Trace:
        return self.drawn(student)[1]

    def drawn(self, student: Student) -> tuple[Project, Trace]:
        """Return a student's inputs, each drawn by a hash of the seed, the id and its own name alone."""
        reasons: Counter[str] = Counter()
        for attempt in range(MOST_DRAWS):
            drawn = {}
            for ref, options in self.options.items():
                digest = hashlib.sha256(f"{self.seed}\n{identity(student.id)}\n{attempt}\n{ref}".encode()).digest()
                drawn[ref] = options[int.from_bytes(digest) % len(options)]
            try:
                trace = run_project(project := altered(self.project, drawn))
                reason = self._objection(trace)
            except CalcdocError as error:
                reason = str(error.problems[0])
            if not reason:
                return project, trace
            reasons[reason] += 1
        reason = reasons.most_common(1)[0][0]
        raise CalcdocError(Problem(self.place, say("teaching.no_draw", id=student.id, count=MOST_DRAWS, reason=reason)))

    def _objection(self, trace: Trace) -> str:
        found = trace.values().keys() | checks_by_ref(trace).keys()
        if missing := next((ref for ref in self.plan.marks if ref not in found), None):
            return say_plain("teaching.result_gone", name=missing)
        broken = next((each.text for each in self.conditions if not meets(trace, each)), None)
        return say_plain("teaching.broken", condition=broken) if broken else ""


def meets(trace: Trace, condition: Scalar) -> bool:
    if condition.text == ALL_PASS:
        return trace.passed
    if condition.text == NO_WARNINGS:
        return not any(id_ for id_, _ in trace.all_warnings())
    return Sheet.open(Context("", condition.place, trace.values())).branch(condition.text)


def load_assignment(
    path: Path,
    allowed: Iterable[Path] = (),
    count: int | None = None,
    students: Path | None = None,
    seed: str | None = None,
    **display: str | None,
) -> Assignment:
    """Read an assignment. `count`, `students`, `seed` and `display` overrule what the project says."""
    project = load_project(path, allowed)
    project = replace(project, display=project.display.overruled(**display))
    return assignment_of(project, path.name, count, students, seed)


def assignment_of(
    project: Project,
    file: str,
    count: int | None = None,
    students: Path | None = None,
    seed: str | None = None,
    trace: Trace | None = None,
) -> Assignment:
    """Read the assignment of a project, which is run unless its `trace` is at hand."""
    trace, reader = trace or run_project(project), Reader(project.folder, project.convention)
    with use_language(trace.language):
        assignment = reader.whole_file(lambda own: _assignment(own, project, trace, count is None and students is None))
        if reader.problems:
            raise CalcdocError(*reader.problems)
        if students and count:
            raise refusal("teaching.count_or_students")
        if students:
            with locate_errors(Place(students.name)):
                assignment.students = class_list(students.name, read_bytes(students, limits.WORKBOOK_BYTES))
        elif count:
            assignment.students = _numbered(count)
        if assignment.students and not assignment.options:
            raise fault(Place(file), "teaching.nothing_varies")
    assignment.seed = assignment.seed if seed is None else seed
    return assignment


def teaching_warnings(project: Project, file: str, trace: Trace) -> list[str]:
    """Return what `handout` would refuse. The note does not depend on `teaching:`, so these never stop one."""
    try:
        assignment_of(project, file, trace=trace)
    except CalcdocError as error:
        return [str(Problem(each.place, say("teaching.fault", text=each.text))) for each in error.problems]
    return []


def _numbered(count: int) -> list[Student]:
    return [Student(str(number)) for number in range(1, count + 1)]


def _assignment(reader: Reader, project: Project, trace: Trace, reads_class: bool) -> Assignment:
    entries = reader.keys(project.teaching, KEYS) if project.teaching else {}
    assignment = Assignment(project, trace, PlanReader(reader, trace).plan(entries))
    if "variants" in entries:
        assignment.place = entries["variants"].place
        variants = reader.keys(entries["variants"], ("seed", "count", "students", "vary", "require"))
        _variants(reader, assignment, variants, reads_class)
    return assignment


def _variants(reader: Reader, assignment: Assignment, entries: dict[str, Node], reads_class: bool) -> None:
    assignment.seed, fields = as_text(entries.get("seed")), alterable(assignment.project)
    for ref, node in (reader.keys(entries["vary"]) if "vary" in entries else {}).items():
        with reader.gathering():
            assignment.options[ref] = read_options(reader, ref, node, fields)
    for node in as_items(entries["require"]) if "require" in entries else ():
        with reader.gathering():
            text = as_scalar(node).text
            condition = Scalar(text if text in (ALL_PASS, NO_WARNINGS) else formula(node, compares=True), node.place)
            meets(assignment.trace, condition)
            assignment.conditions.append(condition)
    if "students" in entries and "count" in entries:
        raise fault(assignment.place, "teaching.count_or_students")
    if reads_class and "students" in entries:
        with locate_errors(entries["students"].place):
            name, data = reader.folder.load(as_scalar(entries["students"]).text, limits.WORKBOOK_BYTES)
            assignment.students = class_list(name, data)
    elif reads_class and "count" in entries:
        assignment.students = _numbered(whole_number(entries["count"], 1, MOST_VARIANTS))
