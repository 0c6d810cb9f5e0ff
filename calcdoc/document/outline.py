"""Lay out a trace's calculations as numbered blocks."""

from collections import Counter
from collections.abc import Sequence

from msgspec.structs import replace

from calcdoc.formula.text import parse
from calcdoc.formula.tree import Variable
from calcdoc.quantities.notation import to_places
from calcdoc.trace import record
from calcdoc.trace.record import Calculation, Cell, Column, Operand, Trace, Value, Working
from calcdoc.wording import Link, Text, joined, plain, say, say_plain
from calcdoc.wording.symbols import keyed

from .blocks import (
    Block,
    BranchBlock,
    CheckBlock,
    FigureBlock,
    Heading,
    Legend,
    Location,
    Notice,
    Prose,
    StepBlock,
    TableBlock,
    TableCell,
)
from .tabulation import table_block, tabulated
from .typeset.equations import Typesetter


def lowered(text: Text) -> Text:
    """Return a title in lower case, for use inside a sentence. An abbreviation keeps its capitals."""
    first = text[0] if text else None
    if isinstance(first, str) and not first[1:2].isupper() and not first[1:2].isdigit():
        return (first[:1].lower() + first[1:], *text[1:])
    return text


def in_reading_order(trace: Trace) -> list[Calculation]:
    """Return the calculations in the file's order, each ground just before the first that stands on it."""
    if not trace.grounds:
        return list(trace.calculations)
    waiting, ordered = {ground.id: ground for ground in trace.grounds}, []
    for calculation in trace.calculations:
        owners = {
            ref.partition(".")[0] for value in calculation.values if value.working for ref in value.working.refs()
        }
        ordered += [*(waiting.pop(id_) for id_ in list(waiting) if id_ in owners), calculation]
    return [*waiting.values(), *ordered]


class Outline:
    """Gathers blocks, and where each value can be found among them."""

    def __init__(self, trace: Trace) -> None:
        self.trace = trace
        self.values = trace.values()
        self.notation = trace.display.notation
        self.typesetter = Typesetter(self.values, self.notation)
        self.blocks: list[Block] = []
        self.locations: dict[str, Location] = {}
        self.checks: list[tuple[Calculation, CheckBlock]] = []
        self.branches: list[Working] = []
        self.counts: Counter[str] = Counter()
        self._explained: set[str] = set()
        self._labels = {part.id: part.label for part in trace.calculations}

    def next(self, counter: str) -> int:
        self.counts[counter] += 1
        return self.counts[counter]

    def anchor(self) -> str:
        return f"a{self.next('anchor')}"

    def heading(self, level: int, number: str, text: Text) -> None:
        self.blocks.append(Heading(level, number, text, self.anchor()))

    def chapter(self, title: Text) -> None:
        self.heading(1, f"{self.next('chapter')}.", title)

    def table(
        self, caption: Text, headings: list[tuple[Text, str]], rows: list[list[TableCell]], has_footer: bool = False
    ) -> TableBlock:
        number = say_plain("note.table", number=self.next("table"))
        return table_block(number, caption, headings, rows, self.notation, has_footer)

    def table_of_filled(self, caption: Text, titles: Sequence[Text], rows: list[list[TableCell]]) -> TableBlock:
        """Add a table, leaving out the columns that no row fills."""
        kept = [i for i in range(len(titles)) if any(row[i].text or row[i].formula for row in rows)]
        return self.table(caption, [(titles[i], "") for i in kept], [[row[i] for i in kept] for row in rows])

    def add_calculation(self, part: Calculation, with_basis: bool = False) -> None:
        for counter in ("step", "line", "letter"):
            self.counts[counter] = 0
        self._explained = set()
        self.chapter(part.title if part in self.trace.grounds else part.full_title)
        if with_basis:
            self.blocks += map(Prose, part.basis)
        if part.inputs:
            self._inputs(part)
        cells = None
        for entry in part.entries:
            if isinstance(entry, record.Lookup):
                headings, rows = tabulated(entry.columns, entry.rows, self.values, self.notation)
                cells = table_block("", (), headings, rows, self.notation)
            elif isinstance(entry, record.Worked):
                self.blocks.append(self.step(self.values[entry.ref], cells))
                cells = None
            else:
                self._entry(part, entry)

    def _entry(self, part: Calculation, entry: record.AnyEntry) -> None:
        match entry:
            case record.Section(title, 1):
                self.counts["line"] = self.counts["letter"] = 0
                self.heading(2, say_plain("note.step", number=self.next("step")), title)
            case record.Section(title, 0):
                self.heading(2, "■", title)
            case record.Section(title):
                letter = self.next("letter")
                self.heading(3, f"{chr(96 + letter) if letter < 27 else letter})", title)
            case record.Paragraph(text):
                self.blocks.append(Prose(text))
            case record.Condition(working, _, outcome) if outcome:
                self.branches.append(working)
                self.blocks.append(BranchBlock(self.typesetter.inequality(working), lowered(outcome)))
            case record.Check():
                self.checks.append((part, self.check(entry)))
                self.blocks.append(self.checks[-1][1])
            case record.Table(caption, columns, rows, footer):
                self._table(part, caption, columns, [*rows, footer] if footer else rows, bool(footer))
            case record.Figure(caption, content):
                self.blocks.append(FigureBlock(say_plain("note.figure", number=self.next("figure")), caption, content))
            case record.Caution(text):
                self.blocks.append(Notice(say("note.warning"), text, is_warning=True))
            case record.NotChecked(subject, reason):
                self._not_checked(lowered(subject), reason)

    def _not_checked(self, subject: Text, reason: Text) -> None:
        """Omissions that follow each other for one reason share a notice."""
        label, ending, last = say("note.not_checked"), (" – ", *reason), self.blocks[-1]
        if isinstance(last, Notice) and last.label == label and last.text[-len(ending) :] == ending:
            self.blocks[-1] = replace(last, text=(*last.text[: -len(ending)], "; ", *subject, *ending))
        else:
            self.blocks.append(Notice(label, (*subject, *ending)))

    def _line_number(self) -> str:
        line = self.next("line")
        return f"{self.counts['step']}.{line}" if self.counts["step"] else f"({line})"

    def step(self, value: Value, cells: TableBlock | None = None) -> StepBlock:
        number, anchor = self._line_number(), self.anchor()
        self.locations[value.ref] = Location(anchor, say_plain("note.at_line", id=self._owner(value), number=number))
        legend = self._legend(value.working) if value.working and not cells else []
        self._explained.add(value.spelling)
        adopted = None if value.computed is None else self.typesetter.result(value)
        equation, source = self.typesetter.equation(value), str(value.source or "")
        return StepBlock(
            number, anchor, value.ref, value.title, source, equation, legend, adopted, cells, self._borrowed(value)
        )

    def check(self, check: record.Check) -> CheckBlock:
        inequality = self.typesetter.inequality(check.working, check.unit)
        return CheckBlock(
            self._line_number(),
            self.anchor(),
            (*check.title, *(say("reactions.in_row", joint=check.joint, case=check.case) if check.joint else ())),
            str(check.source or ""),
            inequality,
            self._legend(check.working),
            check.passed,
            self.utilisation(check),
            check.advice,
        )

    def utilisation(self, check: record.Check) -> str:
        """Return a utilisation as text. A failed check never shows 1,00."""
        if check.utilisation is None:
            return ""
        places = next((n for n in range(2, 10) if check.passed or to_places(check.utilisation, n) > 1), 2)
        return self.notation.fixed(check.utilisation, places)

    def _owner(self, value: Value) -> str:
        owner = value.owner
        if owner == "ground":
            return say_plain("note.chapter", number=self.counts["chapter"])
        return self._labels.get(owner, owner)

    def _is_borrowed(self, ref: str, by: Value) -> bool:
        owner = self.values[ref].owner
        return owner != by.owner and owner in self._labels

    def _borrowed(self, value: Value) -> Text:
        if value.working is None or len(self.trace.calculations) == 1:
            return ()
        refs = [ref for ref in value.working.refs() if self._is_borrowed(ref, value)]
        return joined((say("note.borrowed", symbol=self.values[ref].symbol, place=Link(ref)) for ref in refs[:8]), "; ")

    def _legend(self, working: Working) -> Legend:
        """The symbols that this calculation has not yet explained."""
        legend: Legend = []
        for bound in working.operands.values():
            if isinstance(bound, Operand) and self.values[bound.ref].spelling in self._explained:
                continue
            symbol = self.typesetter.symbol_of(bound)
            members = [self.values[each.ref] for each in (bound if isinstance(bound, tuple) else (bound,))]
            value = next((each for each in members if keyed(each.spelling, "i") == symbol.spelling), members[0])
            is_bare_cell = value.origin == "table" and isinstance(parse(working.formula), Variable)
            if value.spelling not in self._explained and value.title and not is_bare_cell:
                self._explained.add(value.spelling)
                legend.append((symbol, lowered(value.title)))
        return legend

    def _table(
        self,
        part: Calculation,
        caption: Text,
        columns: Sequence[Column],
        rows: Sequence[Sequence[Cell]],
        has_footer: bool,
    ) -> None:
        headings, cells = tabulated(columns, rows, self.values, self.notation)
        label = self._table_label(part)
        placed = [[self._placed(cell, part, label) for cell in row] for row in cells]
        self.blocks.append(self.table(caption, headings, placed, has_footer))

    def _table_label(self, part: Calculation) -> str:
        table = say_plain("note.table", number=self.counts["table"] + 1)
        return table if part in self.trace.grounds else f"{part.label}, {table}"

    def _placed(self, cell: TableCell, part: Calculation, label: str) -> TableCell:
        if cell.text == say("note.fail"):
            return replace(cell, verdict=False)
        if not cell.ref or cell.ref in self.locations or self.values[cell.ref].owner != part.id:
            return cell
        self.locations[cell.ref] = Location(self.anchor(), label)
        return replace(cell, anchor=self.locations[cell.ref].anchor)

    def _inputs(self, part: Calculation) -> None:
        choices, label = {choice.name: choice for choice in part.choices}, self._table_label(part)
        rows, worked = [], []
        for name in part.inputs:
            if choice := choices.get(name):
                cells = [
                    TableCell(choice.title),
                    TableCell(()),
                    TableCell(choice.text, len(plain(choice.text)) < 20),
                    TableCell(()),
                ]
                remark = say("note.default") if choice.origin == "default" else ()
            else:
                value = self.values[f"{part.id}.{name}"]
                shown = self.notation.unit(value.unit)
                number = self.notation.number(value.si / shown.factor, self.typesetter.digits(value))
                amount = self._placed(TableCell((number,), True, value.ref), part, label)
                cells = [
                    TableCell(value.title),
                    TableCell((value.symbol,)),
                    amount,
                    TableCell((shown.label,) if shown.label else ()),
                ]
                remark = say("note.default") if value.origin == "default" else self._borrowed(value)
                worked += [value] if value.working and not isinstance(parse(value.working.formula), Variable) else []
            rows.append([*cells, TableCell(remark)])
        titles = [say(f"note.heading.{key}") for key in ("quantity", "symbol", "value", "unit", "remark")]
        self.blocks.append(self.table_of_filled(say("note.inputs"), titles, rows))
        self.blocks += [self.step(value) for value in worked]
