"""The worksheet, the answer key, the guided sheet and the lecture handout of one trace."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from msgspec import structs

from calcdoc.document.blocks import (
    Block,
    FigureBlock,
    Heading,
    KeyRow,
    KeyTable,
    Location,
    Prose,
    StepBlock,
    TableBlock,
    TableCell,
)
from calcdoc.document.chapters import add_chapters
from calcdoc.document.compose import Document, compose, finished
from calcdoc.document.figures.pairing import with_figures_paired
from calcdoc.document.outline import Outline, in_reading_order
from calcdoc.document.tabulation import table_block
from calcdoc.document.typeset.display import Display, Glyphs, of_symbol, row
from calcdoc.document.typeset.equations import EQUALS, Equation
from calcdoc.document.verdicts import verdict_word
from calcdoc.document.zero_terms import without_zero_terms
from calcdoc.trace.graph import Graph
from calcdoc.trace.record import Calculation, Cell, Definition, LoadCase, Table, Trace, Value, Worked
from calcdoc.trace.refs import Ref
from calcdoc.wording import Amount, Link, Text, has_message, joined, marked_up, say, say_plain
from calcdoc.wording.text import lowered

from . import conventions, givens
from .asked import checks_by_ref, in_words, is_verdict
from .fingerprints import fingerprint
from .givens import BLANK, is_given, masked
from .needs import Needs
from .plan import Part, Plan, Question, is_alias, place_of


@dataclass(frozen=True)
class Student:
    id: str
    name: str = ""

    def label(self, number: int) -> str:
        """Return what names the student's files: the id, or a number if no file can be named so."""
        return self.id if re.fullmatch(r"[\w-]{1,40}", self.id) else f"no.{number}"


def _with_own_captions(blocks: list[Block]) -> list[Block]:
    """Return the blocks, with captions that would repeat told apart by their question, and then by a count."""
    captions = Counter(block.caption for block in blocks if isinstance(block, FigureBlock | TableBlock))
    question, seen, found = "", Counter[tuple[Text, str]](), list[Block]()
    for block in blocks:
        if isinstance(block, Heading) and block.number:
            question = block.number.rstrip(".").lower()
        elif isinstance(block, FigureBlock | TableBlock) and captions[block.caption] > 1:
            seen[block.caption, question] += 1
            count = seen[block.caption, question]
            where = say("teaching.another", question=question, number=count) if count > 1 else (question,)
            found.append(structs.replace(block, caption=(*block.caption, " (", *where, ")")))
            continue
        found.append(block)
    return found


def _linked(cells: Iterable[Cell]) -> Iterator[str]:
    """Yield the values that a row refers to. A key has no place for one that no answer needs."""
    return (piece.ref for cell in cells if isinstance(cell, tuple) for piece in cell if isinstance(piece, Link))


class Papers:
    """Makes one paper. Its methods add to the same `outline`, so an instance serves once."""

    def __init__(self, trace: Trace, plan: Plan, student: Student | None = None) -> None:
        self.trace, self.plan, self.student = trace, plan, student
        self.graph, self.outline = Graph(trace), Outline(trace)
        self.values, self.notation = self.graph.values, trace.display.notation
        self._shown: set[int] = set()
        self.parts, self.checks = {part.id: part for part in trace.calculations}, checks_by_ref(trace)

    @cached_property
    def needs(self) -> Needs:
        return Needs(self.graph, self.plan.marks)

    def worksheet(self) -> Document:
        outline = self.outline
        for part in self._stated_parts():
            outline.blocks.append(Prose(self._task(part)))
        return self._finished("worksheet", is_to_fill=True)

    def guided(self) -> Document:
        outline, done = self.outline, set[str]()
        for part in self._stated_parts():
            outline.heading(3, "", self._task(part))
            for ref in part.marks:
                for each in self._needed(ref, done):
                    outline.blocks.append(
                        self._blank(each) if isinstance(each, Value) else Prose(say("teaching.make_table"))
                    )
                if is_verdict(ref):
                    outline.blocks.append(Prose(say("teaching.conclude", rule=self._rule(ref), verdict=BLANK * 3)))
        return self._finished("guided", is_to_fill=True)

    def key(self) -> Document:
        outline, rows, done = self.outline, list[KeyRow](), set[str]()
        if rules := conventions.of_the_paper(self.needs, self.plan):
            outline.blocks.append(Prose(rules))
        entries = (entry for part in self.trace.calculations for entry in part.entries)
        outline.blocks += [outline.definition(entry) for entry in entries if isinstance(entry, Definition)]
        is_brief = self.trace.display.detail == "brief"
        for number, question in enumerate(self.plan.questions, 1):
            first = len(rows)
            for part in question.parts:
                for index, (ref, marks) in enumerate(part.marks.items()):
                    needed = list(self._needed(ref, done))
                    # A key numbers no lines, so a reference names the part, and is no link.
                    place = Location("", say_plain("teaching.at_part", part=place_of(number, part.label)))
                    outline.locations.update(dict.fromkeys(done - outline.locations.keys(), place))
                    content = [self._worked(each) for each in (needed[-1:] if is_brief else needed)]
                    content += [self._verdict(ref)] if is_verdict(ref) else outline.proof(self.values[ref])
                    labels = str(number) if len(rows) == first else "", "" if index else part.label
                    rows.append(KeyRow(*labels, content, self._marks(marks)))
            rows.append(self._total(say("teaching.question_total", number=number), question.total))
        rows.append(self._total(say("teaching.grand_total"), sum(self.plan.marks.values())))
        outline.blocks.append(KeyTable(rows))
        return self._finished("key")

    def lecture(self) -> Document:
        outline = self.outline
        add_chapters(outline)
        explained: set[str] = set()
        outline.blocks = [
            structs.replace(block, explanation=self._explanation(block.ref, explained))
            if isinstance(block, StepBlock) and block.number
            else block
            for block in outline.blocks
        ]
        return self._finished("lecture")

    def solution(self) -> Document:
        return self._signed(replace(compose(self.trace), kind=say_plain("teaching.kind.solution")), "solution")

    def _marks(self, marks: float) -> str:
        return self.notation.number(marks, 3)

    def _total(self, words: Text, marks: float) -> KeyRow:
        return KeyRow("", "", [Prose(words)], self._marks(marks), is_total=True)

    def _stated_parts(self) -> Iterator[Part]:
        """Open the paper and state each question in turn, yielding its parts for the caller to set."""
        said = self.plan.wording.filled(self.values), conventions.of_the_paper(self.needs, self.plan)
        self.outline.blocks += map(Prose, filter(None, said))
        stated: set[str] = set()
        for number, question in enumerate(self.plan.questions, 1):
            self._state(number, question, stated)
            yield from question.parts

    def _finished(self, kind: str, is_to_fill: bool = False) -> Document:
        if is_to_fill:
            self.outline.blocks = _with_own_captions(self.outline.blocks)
        return self._signed(finished(self.outline, say_plain(f"teaching.kind.{kind}"), None, ()), kind, is_to_fill)

    def _signed(self, note: Document, kind: str, is_to_fill: bool = False) -> Document:
        student, blank = self.student, BLANK * 6 if is_to_fill else ""
        typed = {"id": student.id if student else blank, "name": (student and student.name) or blank}
        own = [(say_plain(f"teaching.heading.{key}"), text) for key, text in typed.items() if text]
        imprint = f"{own[0][0]} {student.id} · {note.imprint}" if student else note.imprint
        stamp = say_plain("teaching.heading.fingerprint"), fingerprint(self.trace, self.plan)
        if own:
            own.append(stamp)
        elif kind == "key":
            imprint += f" · {stamp[0].lower()} {stamp[1]}"
        return replace(note, particulars=[*note.particulars, *own], imprint=imprint, is_compact=is_to_fill)

    def _rule(self, ref: str) -> Text:
        return in_words(self.checks[ref].working, self.values)

    def _verdict(self, ref: str) -> StepBlock:
        check = self.checks[ref]
        sides = self.outline.typesetter.inequality(check.working, check.unit)
        display = row(sides.requirement, Glyphs(":\u2003"), sides.numbers, Glyphs(f" → {verdict_word(check.passed)}"))
        if check.statement:
            display = Glyphs(verdict_word(check.passed))
        return StepBlock("", "", "", check.title, "", Equation(display), [], explanation=check.statement)

    def _tolerance(self, percent: float | None) -> Text:
        return () if percent is None else (" ", *say("teaching.own_tolerance", percent=self.notation.number(percent)))

    def _named(self, value: Value) -> Text:
        where = givens.whereabouts(self.parts[value.owner], value, self.values)
        return (*givens.named(value, self.values), *((" (", *where, ")") if where else ()))

    def _row_of(self, ref: str) -> LoadCase | None:
        if not is_verdict(ref):
            return self.values[ref].load
        return LoadCase(check.joint, check.case) if (check := self.checks[ref]).case else None

    def _task(self, part: Part) -> Text:
        rows = {ref: givens.in_row(self._row_of(ref)) for ref in part.marks}
        names = {ref: self._rule(ref) if is_verdict(ref) else self._named(self.values[ref]) for ref in rows}
        named = joined((names[ref] + row for ref, row in rows.items() if not is_verdict(ref)), "; ")
        rules = joined((names[ref] + row for ref, row in rows.items() if is_verdict(ref)), "; ")
        asked = [say("teaching.find", results=named)] if named else []
        asked += [say("teaching.judge", rules=rules)] if rules else []
        if worded := part.wording.filled(self.values):
            loaded = joined((names[ref] + row for ref, row in rows.items() if row), "; ")
            asked = [worded, say("teaching.in_rows", results=loaded)] if loaded else [worded]
        text = joined(asked, " ") + self._tolerance(part.tolerance)
        return say("teaching.task", label=part.label, text=text, marks=self._marks(sum(part.marks.values())))

    def _state(self, number: int, question: Question, stated: set[str]) -> None:
        """The statement and the data of a question, with those of any calculation that it needs and no question has."""
        outline, own, marks = self.outline, self.parts[question.calculation], self._marks(question.total)
        outline.heading(2, say_plain("teaching.question", number=number), say("teaching.worth", marks=marks))
        statement = question.wording.filled(self.values) or (*own.title, ".")
        outline.blocks.append(Prose(statement + self._tolerance(question.tolerance)))
        told = {piece.ref for piece in statement if isinstance(piece, Amount)}
        owners = Needs(self.graph, (ref for part in question.parts for ref in part.marks)).owners()
        for part in self._in_order:
            if part.id in owners - stated:
                stated.add(part.id)
                if part in self.trace.grounds:
                    self._ground(part)
                else:
                    self._data(part, told, is_own=part is own)

    def _ground(self, ground: Calculation) -> None:
        table, texts = givens.given_ground(ground, self.needs)
        shown = self.outline.table(table.caption, *self.outline.tabulated(table.columns, table.rows))
        self.outline.blocks += [shown, *map(Prose, texts)]

    def _data(self, part: Calculation, told: set[str], is_own: bool) -> None:
        """The data run on in one paragraph, without those that the statement has `told`."""
        choices = [each for each in part.choices if each.origin == "given" and each.name in part.inputs]
        data = [(*lowered(c.title), ": ", *c.text) for c in choices if f"{part.id}.{c.name}" not in self.plan.idle]
        outline, derived = self.outline, dict[Ref, list[TableCell]]()
        for value in self._inputs(part):
            title = masked(value.title, self.values)
            if formula := self._formula_of(value):
                shown = [TableCell(title), TableCell((value.symbol,)), TableCell((), formula=formula)]
                derived[value.address.in_case(1)] = shown
            elif value.ref not in told:
                data.append((*givens.named(value, self.values), *value.equation[1:], *givens.in_row(value.load)))
        if data:
            lead = say("teaching.data") if is_own else say("teaching.data_of", title=lowered(part.full_title))
            outline.blocks.append(Prose((*lead, ": ", *joined(data, "; "), ".")))
        titles = [say(f"note.heading.{key}") for key in ("quantity", "symbol", "value")]
        outline.add_table(say("teaching.derived"), titles, [*derived.values()])
        for columns, cells in givens.given_tables(part, self.needs):
            outline.blocks.append(outline.table(say("teaching.data"), *outline.tabulated(columns, cells)))
        if combinations := joined(givens.combinations(part, self.needs), " "):
            outline.blocks.append(Prose(combinations))
        outline.blocks += [outline.definition(entry) for entry in part.entries if isinstance(entry, Definition)]
        if said := conventions.of_calculation(part, self.needs, self.plan):
            outline.blocks.append(Prose(say("teaching.conventions", text=said)))
        figures = [
            FigureBlock(say_plain("note.figure", number=outline.next("figure")), caption, content, is_small=True)
            for caption, content in givens.given_figures(part, self.needs)
        ]
        outline.blocks += with_figures_paired(figures, self.notation, together=True)

    def _inputs(self, part: Calculation) -> Iterator[Value]:
        """The needed values that were typed or adopted. Defaults are among the conventions, and tables stand apart."""
        order = {name: at for at, name in enumerate(part.inputs)}
        for value in sorted(part.values, key=lambda each: order.get(each.name, len(order))):
            if value.computed is not None:
                if value.ref in self.needs.refs and value.ref not in self.plan.marks:
                    yield value
            elif value.origin == "given" and not value.address.row and self.needs.takes(value):
                yield value

    def _formula_of(self, value: Value) -> Display | None:
        """The formula of an input that is worked from results, whose number would give them away."""
        sources = [self.values[ref] for ref in self.graph.upstream([value.ref])]
        if value.working and value.computed is None and any(each.origin == "step" for each in sources):
            return self.outline.typesetter.formula(value.working)
        return None

    def _needed(self, ref: str, done: set[str]) -> Iterator[Value | Table]:
        """The lines and tables of the note that lead to a result and have not been shown yet, and its own line."""
        starts = self.checks[ref].working.refs() if is_verdict(ref) else [ref, *self.graph.sources(ref)]
        wanted = {each for each in self.graph.upstream(starts) - done if not is_given(self.values[each])}
        done |= wanted
        wanted.discard(ref)
        owners = {self.values[each].owner for each in wanted}
        for entry in (entry for part in self._in_order if part.id in owners for entry in part.entries):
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
                    if id(entry) not in self._shown:
                        self._shown.add(id(entry))
                        yield entry
        if not is_verdict(ref):
            yield self.values[ref]

    @cached_property
    def _in_order(self) -> list[Calculation]:
        return in_reading_order(self.trace)

    @cached_property
    def _lines(self) -> set[str]:
        return {entry.ref for part in self.trace.calculations for entry in part.entries if isinstance(entry, Worked)}

    def _worked(self, needed: Value | Table) -> Block:
        if isinstance(needed, Value):
            working = needed.working
            if working and self.trace.display.detail != "full":
                working = without_zero_terms(working) or working
            return self.outline.unnumbered(structs.replace(needed, working=working))
        rows = [cells for cells in needed.rows if self.needs.refs.issuperset(_linked(cells))] or needed.rows
        return table_block("", (), *self.outline.tabulated(needed.columns, rows), self.notation)

    def _blank(self, value: Value) -> StepBlock:
        block, parts = self.outline.step(value), [of_symbol(value.symbol)]
        if value.working and not (is_alias(value) or value.working.unknown):
            parts += [self.outline.typesetter.formula(value.working), Glyphs(BLANK * 5)]
        parts.append(Glyphs(f"{BLANK} {self.notation.unit(value.unit).label}".strip()))
        display = row(parts[0], *(row(EQUALS, each) for each in parts[1:]))
        legend = [(symbol, masked(title, self.values)) for symbol, title in block.legend]
        title = masked(value.title, self.values)
        return structs.replace(block, title=title, equation=Equation(display), adopted=None, legend=legend)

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
