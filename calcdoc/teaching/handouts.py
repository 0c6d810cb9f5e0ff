"""The files of `calcdoc handout`."""

import os
import re
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context

from calcdoc.document.compose import Document
from calcdoc.outputs.data.tables import as_csv, as_xlsx
from calcdoc.outputs.formats import printed
from calcdoc.outputs.pdf import engine_for, joined_pdfs, to_pdf
from calcdoc.quantities.notation import to_digits
from calcdoc.trace.bundle import Datum
from calcdoc.trace.record import Trace
from calcdoc.wording import CalcdocError, Problem, say_plain, use_language

from .answer_columns import titles
from .asked import checks_by_ref, is_verdict, verdict_word
from .course import Course
from .papers import Papers, Student
from .plan import Plan

Variant = tuple[Student, Trace]
FORMATS = ("html", "pdf", "docx")
_COLLECTIONS = {"worksheet": "worksheets", "key": "keys", "guided": "guided"}
_BATCHES = {"weasyprint": 3, "typst": 10}


def paper(kind: str, trace: Trace, plan: Plan, student: Student | None = None) -> Document:
    make: Callable[[], Document] = getattr(Papers(trace, plan, student), kind)
    return make()


def common_papers(course: Course, kinds: Sequence[str], formats: Sequence[str]) -> dict[str, bytes]:
    """Return the papers that the whole class shares, by the endings of their file names."""
    notes = {kind: paper(kind, course.trace, course.printed_plan) for kind in kinds}
    return {f"{kind}.{name}": printed(note, name) for kind, note in notes.items() for name in formats}


def draw_all(course: Course) -> list[Variant]:
    variants, problems = [], list[Problem]()
    for student in course.students:
        try:
            variants.append((student, course.variant(student)))
        except CalcdocError as error:
            problems += error.problems
            if len(problems) >= 5:
                break
    if problems:
        raise CalcdocError(*problems)
    return variants


def class_papers(
    course: Course,
    variants: Sequence[Variant],
    kinds: Sequence[str],
    formats: Sequence[str],
    progress: Callable[[int], None],
) -> dict[str, bytes]:
    rows = list(_answers(course, variants))
    blank = [[*row[:2], *[None] * len(course.plan.marks)] for row in rows[1:]]
    files = {"answers.xlsx": as_xlsx(rows), "answers.csv": as_csv(rows, course.trace.display.notation)}
    files["form.xlsx"] = as_xlsx([rows[0][: 2 + len(course.plan.marks)], *blank])
    if singly := [name for name in formats if name != "pdf"]:
        for number, (student, trace) in enumerate(variants, 1):
            label = student.id if re.fullmatch(r"[\w-]{1,40}", student.id) else f"no.{number}"
            notes = {kind: paper(kind, trace, course.printed_plan, student) for kind in kinds}
            files |= {f"{kind}.{label}.{name}": printed(notes[kind], name) for kind in kinds for name in singly}
            progress("pdf" not in formats)
    if "pdf" in formats:
        batches = list(_in_parallel(partial(_print, course.printed_plan, kinds), variants, progress))
        files |= {
            f"{_COLLECTIONS[kind]}.pdf": joined_pdfs([batch[i] for batch in batches]) for i, kind in enumerate(kinds)
        }
    return files


def _print(plan: Plan, kinds: Sequence[str], variants: Sequence[Variant]) -> list[bytes]:
    with use_language(variants[0][1].language):
        return [to_pdf([paper(kind, trace, plan, student) for student, trace in variants]) for kind in kinds]


def _in_parallel(
    work: Callable[[Sequence[Variant]], list[bytes]], variants: Sequence[Variant], progress: Callable[[int], None]
) -> Iterator[list[bytes]]:
    """A few variants to a PDF, as they can then share its fonts."""
    size = _BATCHES[engine_for(variants[0][1].display.pdf_engine)]
    batches = [variants[start : start + size] for start in range(0, len(variants), size)]
    # A process with other threads, as the app has, must not fork.
    context = get_context("spawn" if threading.active_count() > 1 else None)
    with ProcessPoolExecutor(min(os.cpu_count() or 1, len(batches), 8), context) as pool:
        for batch, files in zip(batches, (pool.map if len(batches) > 1 else map)(work, batches), strict=True):
            progress(len(batch))
            yield files


def _answers(course: Course, variants: Sequence[Variant]) -> Iterator[list[Datum]]:
    """In the form that `grade` reads, with each student's drawn inputs after the answers."""
    notation, first = course.trace.display.notation, variants[0][1].values()
    names = titles(course.plan, course.trace) | {ref: ref for ref in course.options if ref in first}
    units = {ref: notation.unit(first[ref].unit) for ref in names if not is_verdict(ref)}
    labels = {ref: units[ref].label if ref in units else f"{verdict_word(True)}/{verdict_word(False)}" for ref in names}
    yield [
        say_plain("teaching.heading.id"),
        say_plain("teaching.heading.name"),
        *(f"{name} ({labels[ref]})" if labels[ref] else name for ref, name in names.items()),
    ]
    for student, trace in variants:
        values = trace.values()
        found: dict[str, Datum] = {ref: verdict_word(check.passed) for ref, check in checks_by_ref(trace).items()}
        found |= {
            ref: float(to_digits(values[ref].si / shown.factor, notation.digits))
            for ref, shown in units.items()
            if ref in values
        }
        yield [student.id, student.name, *map(found.get, names)]
