"""The worksheet, the answer key, the guided sheet and the lecture handout of one trace."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from msgspec import structs

from calcdoc.document.blocks import Block, FigureBlock, KeyRow, KeyTable, Prose, StepBlock, TableCell
from calcdoc.document.chapters import add_chapters
from calcdoc.document.compose import Document, finished
from calcdoc.document.outline import Outline, in_reading_order, lowered
from calcdoc.document.tabulation import table_block, tabulated
from calcdoc.document.typeset.display import Glyphs, of_symbol, row
from calcdoc.document.typeset.equations import EQUALS, Equation
from calcdoc.document.zero_terms import without_zero_terms
from calcdoc.formula.text import parse
from calcdoc.trace.graph import Graph
from calcdoc.trace.record import Calculation, Table, Trace, Value, Worked
from calcdoc.wording import Amount, Text, has_message, joined, marked_up, say, say_plain

from . import givens
from .givens import BLANK, is_given, masked
from .plan import Part, Plan, Question, is_alias


@dataclass(frozen=True)
class Student:
    id: str
    name: str = ""


class Papers:
    def __init__(self, trace: Trace, plan: Plan, student: Student | None = None) -> None:
        self.trace, self.plan, self.student = trace, plan, student
        self.graph = Graph(trace)
        self.values, self.notation = self.graph.values, trace.display.notation
        self.parts = {part.id: part for part in trace.calculations}

    def worksheet(self) -> Document:
        outline, stated = self._opening(), set[str]()
        for number, question in enumerate(self.plan.questions, 1):
            self._state(outline, number, question, stated)
            outline.blocks += [Prose(self._task(part)) for part in question.parts]
        return self._finished(outline, "worksheet", is_to_fill=True)

    def guided(self) -> Document:
        outline, stated, done = self._opening(), set[str](), set[str]()
        for number, question in enumerate(self.plan.questions, 1):
            self._state(outline, number, question, stated)
            for part in question.parts:
                outline.heading(3, "", self._task(part))
                for needed in (each for ref in part.marks for each in self._needed(ref, done)):
                    outline.blocks.append(
                        self._blank(outline, needed) if isinstance(needed, Value) else Prose(say("teaching.make_table"))
                    )
        return self._finished(outline, "guided", is_to_fill=True)

    def key(self) -> Document:
        outline, rows, done = Outline(self.trace), list[KeyRow](), set[str]()
        is_brief = self.trace.display.detail == "brief"
        for number, question in enumerate(self.plan.questions, 1):
            first = len(rows)
            for part in question.parts:
                for index, (ref, marks) in enumerate(part.marks.items()):
                    needed = list(self._needed(ref, done))
                    content = [self._worked(outline, each) for each in (needed[-1:] if is_brief else needed)]
                    content += outline.proof(self.values[ref])
                    labels = str(number) if len(rows) == first else "", "" if index else part.label
                    rows.append(KeyRow(*labels, content, self._marks(marks)))
            rows.append(
                KeyRow(
                    "", "", [Prose(say("teaching.question_total", number=number))], self._marks(question.total), True
                )
            )
        rows.append(
            KeyRow("", "", [Prose(say("teaching.grand_total"))], self._marks(sum(self.plan.marks.values())), True)
        )
        outline.blocks.append(KeyTable(rows))
        return self._finished(outline, "key")

    def lecture(self) -> Document:
        outline = Outline(self.trace)
        add_chapters(outline)
        explained: set[str] = set()
        outline.blocks = [
            structs.replace(block, explanation=self._explanation(block.ref, explained))
            if isinstance(block, StepBlock) and block.number
            else block
            for block in outline.blocks
        ]
        return self._finished(outline, "lecture")

    def _marks(self, marks: float) -> str:
        return self.notation.number(marks, 3)

    def _opening(self) -> Outline:
        outline = Outline(self.trace)
        if text := self.plan.wording.filled(self.values):
            outline.blocks.append(Prose(text))
        return outline

    def _finished(self, outline: Outline, kind: str, is_to_fill: bool = False) -> Document:
        note, student = finished(outline, say_plain(f"teaching.kind.{kind}"), None, ()), self.student
        id_ = student.id if student else BLANK * 6 * is_to_fill
        own = [(say_plain("teaching.heading.id"), id_)] if id_ else []
        if name := (student.name if student else "") or BLANK * 6 * is_to_fill:
            own.append((say_plain("teaching.heading.name"), name))
        imprint = f"{own[0][0]} {student.id} · {note.imprint}" if student else note.imprint
        return replace(note, particulars=[*note.particulars, *own], imprint=imprint)

    def _task(self, part: Part) -> Text:
        wanted = [self.values[ref] for ref in part.marks]
        named = joined(((*lowered(masked(value.title, self.values)), " ", value.symbol) for value in wanted), "; ")
        text = part.wording.filled(self.values) or say("teaching.find", results=named)
        return say("teaching.task", label=part.label, text=text, marks=self._marks(sum(part.marks.values())))

    def _state(self, outline: Outline, number: int, question: Question, stated: set[str]) -> None:
        """The statement and the data of a question, with those of any calculation that it needs and no question has."""
        own = self.parts[question.calculation]
        outline.heading(
            2, say_plain("teaching.question", number=number), say("teaching.worth", marks=self._marks(question.total))
        )
        outline.blocks.append(Prose(question.wording.filled(self.values) or (*own.title, ".")))
        needed = self.graph.upstream(ref for part in question.parts for ref in part.marks)
        owners = {self.values[ref].owner for ref in needed} | {own.id}
        for part in in_reading_order(self.trace):
            if part.id in owners - stated:
                stated.add(part.id)
                (self._ground if part in self.trace.grounds else self._data)(outline, part)

    def _ground(self, outline: Outline, ground: Calculation) -> None:
        table, texts = givens.given_ground(ground, self.values)
        outline.blocks.append(
            outline.table(table.caption, *tabulated(table.columns, table.rows, self.values, self.notation))
        )
        outline.blocks += map(Prose, texts)

    def _data(self, outline: Outline, part: Calculation) -> None:
        asked = self.plan.marks
        needed = self.graph.upstream(ref for ref in asked)
        choices, rows = {choice.name: choice for choice in part.choices}, []
        values = [self.values[f"{part.id}.{name}"] for name in part.inputs if name not in choices]
        values += [
            v
            for v in part.values
            if v.ref in needed and is_given(v) and "[" not in v.name and v.name not in part.inputs
        ]
        values += [value for value in part.values if value.computed is not None and value.ref not in asked]
        for choice in (choices[name] for name in part.inputs if name in choices):
            rows.append([TableCell(choice.title), TableCell(()), TableCell(choice.text, True)])
        for value in values:
            if value.origin != "default" or (value.ref in needed and value.si):
                rows.append(
                    [
                        TableCell(masked(value.title, self.values)),
                        TableCell((value.symbol,)),
                        self._datum(outline, value),
                    ]
                )
        if rows:
            titles = [say(f"note.heading.{key}") for key in ("quantity", "symbol", "value")]
            outline.blocks.append(outline.table_of_filled(say("teaching.data"), titles, rows))
        for columns, cells in givens.given_tables(part):
            outline.blocks.append(
                outline.table(say("teaching.data"), *tabulated(columns, cells, self.values, self.notation))
            )
        outline.blocks += map(Prose, givens.conventions(part, self.values))
        for caption, content in givens.given_figures(part, self.values):
            label = say_plain("note.figure", number=outline.next("figure"))
            outline.blocks.append(FigureBlock(label, caption, content))

    def _datum(self, outline: Outline, value: Value) -> TableCell:
        sources = [self.values[ref] for ref in self.graph.upstream([value.ref])]
        if value.working and value.computed is None and any(each.origin == "step" for each in sources):
            return TableCell((), formula=outline.typesetter.formula(parse(value.working.formula), value.working))
        return TableCell((value.amount,), True)

    def _needed(self, ref: str, done: set[str]) -> Iterator[Value | Table]:
        """The lines and tables of the note that lead to a result and have not been shown yet, and its own line."""
        wanted = {
            each
            for each in self.graph.upstream([ref, *self.graph.sources(ref)]) - done
            if not is_given(self.values[each])
        }
        done |= wanted
        wanted.discard(ref)
        for entry in (entry for part in in_reading_order(self.trace) for entry in part.entries):
            if isinstance(entry, Worked) and entry.ref in wanted:
                wanted.discard(entry.ref)
                value = self.values[entry.ref]
                if not is_alias(value) or self.values[self.graph.sources(value.ref)[0]].origin == "table":
                    yield value
            elif isinstance(entry, Table):
                cells = {cell.ref for row_ in entry.rows for cell in row_ if isinstance(cell, Amount)} & wanted
                # Lengths and depths can be read from the lines that use them.
                if any(self.values[each].unit != "m" and each not in self._lines for each in cells):
                    wanted -= cells - self._lines
                    yield entry
        yield self.values[ref]

    @cached_property
    def _lines(self) -> set[str]:
        return {entry.ref for part in self.trace.calculations for entry in part.entries if isinstance(entry, Worked)}

    def _worked(self, outline: Outline, needed: Value | Table) -> Block:
        if isinstance(needed, Value):
            working = needed.working
            if working and self.trace.display.detail != "full":
                working = without_zero_terms(working) or working
            return outline.step(structs.replace(needed, working=working))
        return table_block("", (), *tabulated(needed.columns, needed.rows, self.values, self.notation), self.notation)

    def _blank(self, outline: Outline, value: Value) -> StepBlock:
        block, parts = outline.step(value), [of_symbol(value.symbol)]
        if value.working and not (is_alias(value) or value.working.unknown):
            parts += [outline.typesetter.formula(parse(value.working.formula), value.working), Glyphs(BLANK * 5)]
        parts.append(Glyphs(f"{BLANK} {self.notation.unit(value.unit).label}".strip()))
        display = row(parts[0], *(row(EQUALS, each) for each in parts[1:]))
        legend = [(symbol, masked(title, self.values)) for symbol, title in block.legend]
        return structs.replace(
            block, title=masked(value.title, self.values), equation=Equation(display), adopted=None, legend=legend
        )

    def _explanation(self, ref: str, explained: set[str]) -> Text:
        """The lecturer's words; else the catalogue's, where the step first runs; else what the value is needed for."""
        if ref in self.plan.explanations:
            return marked_up(self.plan.explanations[ref])
        value = self.values[ref]
        key = f"lecture.{value.working.step}" if value.working else ""
        if key not in explained and has_message(key):
            explained.add(key)
            return say(key)
        users = {self.values[user].spelling: self.values[user] for user in reversed(self.graph.users[ref])}
        checks = [check.title for _, check in self.graph.checks() if ref in check.working.refs()]
        purposes = [(*lowered(user.title), " ", user.symbol) for user in reversed(users.values())][:2]
        if checks:
            return say("teaching.for_check", check=lowered(checks[0]))
        return say("teaching.for_steps", steps=joined(purposes, "; ")) if purposes else say("teaching.final")
