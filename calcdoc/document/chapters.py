"""A chapter for each calculation: its inputs, then as much of its working as the level of detail shows."""

from collections.abc import Callable, Sequence
from contextvars import ContextVar
from itertools import groupby, zip_longest

from msgspec import Struct
from msgspec.structs import replace

from calcdoc.formula.text import parse
from calcdoc.formula.tree import Negation, Variable
from calcdoc.trace import record
from calcdoc.trace.evaluation import relations, sides
from calcdoc.trace.record import Calculation, LoadCase, Operand, Source, Value, Working
from calcdoc.wording import Amount, Text, joined, say, say_plain
from calcdoc.wording.text import lowered

from .blocks import BranchBlock, CheckBlock, FigureBlock, Heading, Notice, Prose, StepBlock, TableCell
from .detail import Selection, look_ahead, model_of
from .figures.pairing import with_figures_paired
from .inputs import add_inputs
from .outline import Outline, in_row
from .repeats import add_pointers, add_repeats
from .rounding import rounded, rounded_figure
from .shown import Known, Line, Passed, Repeat, Repeats, Shown, Stated, Tabulated
from .tabulation import in_two_halves
from .zero_terms import zero_names

_EQUALS = "\u00a0=\u00a0"


class Manner(Struct, frozen=True):
    """Whether a chapter states its basis, and whether a table `folds` away the lines that it stands in for."""

    with_basis: bool
    folds: bool


# Where chapters are kept between compositions, what adds them.
recall: ContextVar[Callable[[Outline, Manner], None] | None] = ContextVar("recall", default=None)


def add_chapters(outline: Outline, with_basis: bool = False, folds: bool = False) -> None:
    manner = Manner(with_basis, folds)
    look_ahead(outline.trace, outline.shared)
    if add_kept := recall.get():
        add_kept(outline, manner)
        return
    for part in outline.parts:
        add_chapter(outline, part, manner)


def add_chapter(outline: Outline, part: Calculation, manner: Manner) -> None:
    start = len(outline.blocks)
    _Chapter(outline, part, manner.folds).add(Selection(outline.trace, outline.shared).of(part), manner.with_basis)
    _mark_verdicts(outline, start, len(part.unchecked))


def _mark_verdicts(outline: Outline, start: int, unchecked: int) -> None:
    under: dict[int, list[bool]] = {1: [], 2: [], 3: []}
    for index in reversed(range(start, len(outline.blocks))):
        if isinstance(block := outline.blocks[index], CheckBlock):
            under = {level: [*verdicts, block.passed] for level, verdicts in under.items()}
        elif isinstance(block, Heading):
            passed = all(under[block.level]) if under[block.level] else None
            outline.blocks[index] = replace(block, passed=passed, unchecked=unchecked if block.level == 1 else 0)
            under |= {level: [] for level in under if level >= block.level}


class _Chapter:
    def __init__(self, outline: Outline, part: Calculation, folds: bool) -> None:
        self.outline, self.part, self.folds = outline, part, folds
        self.detail = outline.trace.display.detail_of(part)
        self.load: LoadCase | None = None
        self.source: Source | None = None

    def add(self, items: list[Shown], with_basis: bool) -> None:
        outline, part = self.outline, self.part
        outline.begin_chapter()
        outline.chapter(part.title if part in outline.trace.grounds else part.full_title)
        if with_basis:
            outline.blocks += map(Prose, part.basis)
        model = model_of(outline.trace, part)
        if self.detail == "brief" and outline.trace.display.detail != "brief":
            outline.blocks.append(Prose(say("note.abridged_like", id=model.label) if model else say("note.abridged")))
        add_inputs(outline, part, model)
        start = len(outline.blocks)
        for kind, group in groupby(items, key=type):
            if kind is Stated:
                _add_stated(outline, part, [self._titled(item.value) for item in group if isinstance(item, Stated)])
            elif kind is Known:
                _add_known(outline, part, [item for item in group if isinstance(item, Known)])
            else:
                for item in group:
                    self._add(item)
        if self.detail != "full":
            together = self.detail == "brief"
            outline.blocks[start:] = with_figures_paired(outline.blocks[start:], outline.notation, together)

    def _add(self, item: Shown) -> None:
        outline, blocks = self.outline, self.outline.blocks
        match item:
            case record.Section(title, level):
                self._heading(title, level)
            case record.Paragraph(text):
                outline.add_prose(text, self.part, is_working=sum(isinstance(each, Amount) for each in text) > 2)
            case Line(value, cells):
                block = outline.step(self._titled(value), cells)
                blocks.append(replace(block, source=self._cited(value.source, value.working)))
                blocks += outline.proof(value)
            case record.Definition():
                blocks.append(outline.definition(item))
            case Repeats(members):
                add_repeats(outline, self.part, members, self._folded(members))
                self.load = None
            case record.Condition(working, _, outcome, source):
                outline.branches.append(working)
                cited = self._cited(source, working) if source else ""
                blocks.append(BranchBlock(outline.typesetter.inequality(working), lowered(outcome), cited))
            case record.Check():
                checked = outline.check(item, self.detail == "brief")
                outline.checks.append((self.part, item, checked))
                load = outline.load_of(item) or self.load
                # The checks of chosen bars follow one another in one row, which the first of them names.
                is_named = load == self.load and not item.rated and item.passed and self.detail != "full"
                title, self.load = item.title if is_named else checked.title, load
                blocks.append(replace(checked, title=title, source=self._cited(item.source, item.working)))
            case Passed(checks):
                self._state_passed(checks)
            case Tabulated(table, repeats):
                rows = [*table.rows, table.footer] if table.footer else table.rows
                headings, grid = outline.tabulated(table.columns, rows)
                placed = [[outline.place(cell, self.part) for cell in row] for row in grid]
                if table.sketches:
                    headings.insert(1, (say("note.heading.sketch"), ""))
                    for row, sketch in zip_longest(placed, table.sketches):
                        row.insert(1, TableCell((), sketch=sketch))
                shown = outline.table(table.caption, headings, placed, bool(table.footer))
                shown = shown if self.detail == "full" else in_two_halves(shown, outline.notation)
                blocks.append(replace(shown, folded=self._folded(repeats)))
                add_pointers(outline, self.part, repeats)
            case record.Figure(caption, content):
                number = say_plain("note.figure", number=outline.next("figure"))
                content = rounded_figure(content, outline.values, outline.notation)
                blocks.append(FigureBlock(number, caption, content, self.detail == "brief"))
            case record.Caution(text):
                blocks.append(Notice(say("note.warning"), text, is_warning=True))
            case record.NotChecked(subject, reason, answer=answer):
                self._not_checked(
                    lowered(subject), reason, say("note.covered.notice" if answer else "note.not_checked")
                )

    def _state_passed(self, checks: list[record.Check]) -> None:
        outline, said = self.outline, dict[Text, list[Text]]()
        anchor, number, lines = outline.anchor(), str(outline.counts["step"] or ""), outline.counts["line"]
        for check in checks:
            block = replace(outline.check(check), anchor=anchor, number=number)
            outline.checks.append((self.part, check, block))
            first, *others = sides(check.working)
            numbers: Text = (Amount(first, check.unit),)
            for sign, side in zip(relations(check.working), others, strict=True):
                numbers += (f"\u00a0{sign.replace('<=', '≤').replace('>=', '≥')}\u00a0", Amount(side, check.unit))
            said.setdefault(rounded(numbers, outline.values, outline.notation), []).append(lowered(check.title))
        outline.counts["line"] = lines
        listed = joined(((*joined(titles), " ", *numbers) for numbers, titles in said.items()), "; ")
        outline.blocks.append(Prose(say("note.all_pass", checks=listed), anchor, is_working=True))

    def _heading(self, title: Text, level: int) -> None:
        outline, self.load, self.source = self.outline, None, None
        if level == 1:
            outline.counts["line"] = outline.counts["letter"] = 0
            outline.heading(2, say_plain("note.step", number=outline.next("step")), title)
        elif level == 0:
            outline.heading(2, "", title)
        else:
            letter = outline.next("letter")
            outline.heading(3, f"{chr(96 + letter) if letter < 27 else letter})", title)

    def _titled(self, value: Value) -> Value:
        """A line names its row of loads, unless the line before it has."""
        if value.load in (None, self.load):
            return value
        self.load = value.load
        return replace(value, title=in_row(value.title, value.load))

    def _cited(self, source: Source | None, working: Working | None) -> str:
        """Short of full detail, a source is given where a step first runs, unless the line before has given it."""
        key = (source, working.step) if working and working.step else None
        is_known = source == self.source or key in self.outline.shared.cited
        self.source = source
        if key:
            self.outline.shared.cited.add(key)
        return "" if source is None or (is_known and self.detail != "full") else str(source)

    def _folded(self, repeats: list[Repeat]) -> list[StepBlock]:
        return [
            self.outline.unnumbered(replace(line.value, title=in_row(line.value.title, line.value.load)), line.cells)
            for line in (each.line for each in repeats if self.folds)
        ]

    def _not_checked(self, subject: Text, reason: Text, label: Text) -> None:
        """Omissions that follow each other for one reason share a notice."""
        blocks = self.outline.blocks
        ending, last = (" – ", *reason), blocks[-1]
        if isinstance(last, Notice) and last.label == label and last.text[-len(ending) :] == ending:
            blocks[-1] = replace(last, text=(*last.text[: -len(ending)], "; ", *subject, *ending))
        else:
            blocks.append(Notice(label, (*subject, *ending)))


def _add_stated(outline: Outline, part: Calculation, values: Sequence[Value]) -> None:
    """Add values that need no working, run together in one sentence."""
    clauses, cited = list[Text](), None
    for at, value in enumerate(values):
        title = lowered(value.title) if clauses else value.title
        clause = (*title, ": " if title else "", *_equation(outline, value))
        if at and value.label and value.title == values[at - 1].title and value.si == values[at - 1].si == 0:
            clauses[-1] += say("note.so_too", symbol=value.symbol)
            continue
        is_cited = value.source and value.source.locator and value.source != cited
        remarks = [each for each in ((str(value.source),) if is_cited else (), outline.borrowed(value)) if each]
        clauses.append((*clause, " (", *joined(remarks, "; "), ")") if remarks else clause)
        cited = value.source
        outline.explain(value)
    outline.add_prose((*joined(clauses, "; "), "."), part, [value.ref for value in values])


def _add_known(outline: Outline, part: Calculation, items: Sequence[Known]) -> None:
    by_owner: dict[str, list[Value]] = {}
    for item in items:
        by_owner.setdefault(item.model and outline.labels[outline.values[item.model].owner], []).append(item.value)
    for owner, values in by_owner.items():
        rows = {each.load for each in values} - {None}
        said = joined((in_row(each.equation, each.load if len(rows) > 1 else None) for each in values), "; ")
        said = in_row(said, next(iter(rows))) if len(rows) == 1 else said
        text = say("note.known", id=owner, values=said) if owner else say("note.interim", values=said)
        outline.add_prose(text, part, [each.ref for each in values])


def _equation(outline: Outline, value: Value) -> Text:
    if value.working is None:
        return value.equation
    node = parse(value.working.formula)
    name = node.operand if isinstance(node, Negation) else node
    if not isinstance(name, Variable):
        zeros = [outline.typesetter.symbol_of(value.working.operands[each]) for each in zero_names(value.working)]
        return say("note.zero", equation=value.equation, zeros=joined(zeros, _EQUALS)) if zeros else value.equation
    bound = value.working.operands[name.name]
    assert isinstance(bound, Operand)
    copied = outline.values[bound.ref]
    if copied.origin == "table" or (copied.symbol == value.symbol and node is name):
        return value.equation
    return (value.symbol, _EQUALS if node is name else f"{_EQUALS}−", copied.symbol, _EQUALS, value.amount)
