"""The blocks of a document so far, with their numbers, and the place of each value among them."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property, lru_cache

from msgspec.structs import replace

from calcdoc.formula.text import parse
from calcdoc.formula.tree import Variable
from calcdoc.quantities.notation import to_places
from calcdoc.trace import record
from calcdoc.trace.record import HIGH, LOW, Calculation, Cell, Column, LoadCase, Lookup, Operand, Trace, Value, Working
from calcdoc.wording import Link, Text, joined, plain, say, say_plain
from calcdoc.wording.boxes import manner_of_speech
from calcdoc.wording.symbols import keyed
from calcdoc.wording.text import lowered

from .blocks import Block, CheckBlock, Heading, Legend, Listing, Location, Prose, StepBlock, TableBlock, TableCell
from .shared import Shared
from .tabulation import Tabulation, table_block, tabulated
from .typeset.equations import Typesetter

_PARAGRAPH, _REMARK = 420, 160  # characters


def in_row(title: Text, load: LoadCase | None) -> Text:
    """Return a title that names its row of loads, within the brackets that it may end in."""
    if load is None:
        return title
    row, last = say("note.row", joint=load.joint, case=load.case), title[-1] if title else ""
    if isinstance(last, str) and last.endswith(")"):
        return (*title[:-1], f"{last[:-1]}; ", *row, ")")
    return (*title, " (", *row, ")")


def _label(key: str, **fillings: str | int) -> str:
    """Return the name of a place, which every line and cell needs."""
    return _said(manner_of_speech(), key, **fillings)


@lru_cache(maxsize=4096)
def _said(_: object, key: str, /, **fillings: str | int) -> str:
    return say_plain(key, **fillings)


def _go_together(last: Prose, text: Text, is_working: bool) -> bool:
    """Return whether sentences continue a paragraph. An explanation joins a working only if it is short."""
    explanation = () if last.is_working == is_working else last.text if is_working else text
    return len(plain(last.text + text)) < _PARAGRAPH and len(plain(explanation)) < _REMARK


def in_reading_order(trace: Trace) -> list[Calculation]:
    """Return the calculations in the file's order, each ground just before the first that stands on it."""
    if not trace.grounds:
        return list(trace.calculations)
    waiting, ordered = {ground.id: ground for ground in trace.grounds}, []
    for calculation in trace.calculations:
        taken = calculation.sources() if waiting else set()
        under = [id_ for id_, ground in waiting.items() if any(value.ref in taken for value in ground.values)]
        ordered += [*map(waiting.pop, under), calculation]
    return [*waiting.values(), *ordered]


class Outline:
    """Gathers blocks, and where each value can be found among them."""

    def __init__(self, trace: Trace, shared: Shared | None = None) -> None:
        self.trace, self.shared = trace, shared or Shared(trace.values())
        self.values, self.locations = self.shared.values, self.shared.locations
        self.notation = trace.display.notation
        self.typesetter = Typesetter(self.values, self.notation)
        self.blocks: list[Block] = []
        self.line_numbers: dict[str, str] = {}  # of this chapter
        self.checks: list[tuple[Calculation, record.Check, CheckBlock]] = []
        self.branches: list[Working] = []
        self.counts: Counter[str] = Counter()
        self.labels = {part.id: part.label for part in trace.calculations}

    @cached_property
    def parts(self) -> list[Calculation]:
        return in_reading_order(self.trace)

    def next(self, counter: str) -> int:
        self.counts[counter] += 1
        return self.counts[counter]

    def anchor(self) -> str:
        return f"a{self.next('anchor')}"

    def heading(self, level: int, number: str, text: Text) -> None:
        self.blocks.append(Heading(level, number, text, self.anchor()))

    def begin_chapter(self) -> None:
        """Start the numbers of the steps and the lines again."""
        self.line_numbers = {}
        for counter in ("step", "line", "letter"):
            self.counts[counter] = 0

    def chapter(self, title: Text) -> None:
        self.heading(1, f"{self.next('chapter')}.", title)

    def table(
        self, caption: Text, headings: list[tuple[Text, str]], rows: list[list[TableCell]], has_footer: bool = False
    ) -> TableBlock:
        number = say_plain("note.table", number=self.next("table"))
        return table_block(number, caption, headings, rows, self.notation, has_footer)

    def filled_table(self, caption: Text, titles: Sequence[Text], rows: list[list[TableCell]]) -> TableBlock:
        """Return a table without the columns that no row fills."""
        kept = [i for i in range(len(titles)) if any(row[i].text or row[i].formula for row in rows)]
        return self.table(caption, [(titles[i], "") for i in kept], [[row[i] for i in kept] for row in rows])

    def add_table(self, caption: Text, titles: Sequence[Text], rows: list[list[TableCell]]) -> None:
        """Add a table without the columns that no row fills, if it has rows."""
        if rows:
            self.blocks.append(self.filled_table(caption, titles, rows))

    def add_list(self, title: Text, items: list[Text], numbered: bool = False) -> None:
        """Add a list under a heading of its own, if it has items."""
        if items:
            self.heading(2, "", title)
            self.blocks.append(Listing(items, numbered))

    def tabulated(self, columns: Sequence[Column], rows: Sequence[Sequence[Cell]]) -> Tabulation:
        return tabulated(columns, rows, self.values, self.notation)

    def _line_number(self) -> str:
        line = self.next("line")
        return f"{self.counts['step']}.{line}" if self.counts["step"] else f"({line})"

    def step(self, value: Value, cells: Lookup | None = None) -> StepBlock:
        number, anchor = self._line_number(), self.anchor()
        self.locations[value.ref] = Location(anchor, _label("note.at_line", id=self._owner(value), number=number))
        self.line_numbers[value.ref] = number
        legend = self._legend(value.working) if value.working and not cells else []
        self.explain(value)
        return replace(self.unnumbered(value, cells), number=number, anchor=anchor, legend=legend)

    def unnumbered(self, value: Value, cells: Lookup | None = None) -> StepBlock:
        adopted = None if value.computed is None else self.typesetter.result(value)
        equation, source = self.typesetter.equation(value), str(value.source or "")
        read = table_block("", (), *self.tabulated(cells.columns, cells.rows), self.notation) if cells else None
        return StepBlock("", "", value.ref, value.title, source, equation, [], adopted, read, self.borrowed(value))

    def definition(self, function: record.Definition) -> StepBlock:
        return StepBlock(
            "", "", "", function.title, str(function.source or ""), self.typesetter.definition(function), []
        )

    def proof(self, value: Value) -> list[StepBlock]:
        return [StepBlock("", "", value.ref, title, "", line, []) for title, line in self.typesetter.proof(value)]

    def check(self, check: record.Check, is_brief: bool = False) -> CheckBlock:
        """In brief a check has only its last line: the two results."""
        inequality = self.typesetter.inequality(check.working, check.unit)
        return CheckBlock(
            self._line_number(),
            self.anchor(),
            in_row(check.title, self.load_of(check)),
            str(check.source or ""),
            replace(inequality, numbers=inequality.outcome, remark=()) if is_brief else inequality,
            [] if is_brief or check.statement else self._legend(check.working),
            check.passed,
            self.utilisation(check),
            check.advice if plain(check.advice) else (),
            check.utilisation,
            check.statement,
        )

    def load_of(self, check: record.Check) -> LoadCase | None:
        """Return the row of loads that a check's numbers follow from. Format 1 did not mark the values of a row."""
        is_of_row = any(self.values[ref].load for ref in check.working.refs()) or self.trace.calcdoc_trace < 2
        return LoadCase(check.joint, check.case) if check.joint and is_of_row else None

    def explain(self, value: Value) -> bool:
        """Note that the reader now knows a symbol; return whether it is new, or last stood for something else."""
        meaning = value.title[:1] if "#" in value.spelling else value.title
        before = self.shared.explained.get(value.spelling)
        is_news = before is None or (before != meaning and not value.label)
        self.shared.explained[value.spelling] = meaning
        return is_news

    def utilisation(self, check: record.Check) -> str:
        """Return a utilisation as text. A failed check never shows 1,00."""
        if check.utilisation is None or check.statement:
            return ""
        places = next((n for n in range(2, 10) if check.passed or to_places(check.utilisation, n) > 1), 2)
        return self.notation.fixed(check.utilisation, places)

    def _owner(self, value: Value) -> str:
        owner = value.owner
        if owner == "ground":
            return say_plain("note.chapter", number=self.counts["chapter"])
        return self.labels.get(owner, owner)

    def borrowed(self, value: Value) -> Text:
        if value.working is None or len(self.trace.calculations) == 1:
            return ()
        owners = ((ref, self.values[ref].owner) for ref in value.working.refs())
        refs = [ref for ref, owner in owners if owner != value.owner and owner in self.labels]
        return joined((say("note.borrowed", symbol=self.values[ref].symbol, place=Link(ref)) for ref in refs[:8]), "; ")

    def _legend(self, working: Working) -> Legend:
        """The symbols that the note has not yet explained."""
        legend: Legend = []
        for name, bound in working.operands.items():
            if name in (LOW, HIGH):
                continue
            if isinstance(bound, Operand):
                if (value := self.values[bound.ref]).working and bound.ref in self.locations:
                    continue
            else:
                members, spelling = [self.values[each.ref] for each in bound], self.typesetter.symbol_of(bound).spelling
                value = next((each for each in members if keyed(each.spelling, "i") == spelling), members[0])
            is_bare_cell = value.origin == "table" and isinstance(parse(working.formula), Variable)
            if value.title and not is_bare_cell and self.explain(value):
                legend.append((self.typesetter.symbol_of(bound), lowered(value.title)))
        return legend

    def place(self, cell: TableCell, part: Calculation) -> TableCell:
        """Return a cell of the table that comes next. It becomes the place of its value, if that has none yet."""
        if not cell.ref or cell.ref in self.locations or self.values[cell.ref].owner != part.id:
            return cell
        table = _label("note.table", number=self.counts["table"] + 1)
        anchor = self.anchor()
        self.locations[cell.ref] = Location(anchor, table if part in self.trace.grounds else f"{part.label}, {table}")
        return replace(cell, anchor=anchor)

    def add_prose(
        self,
        text: Text,
        part: Calculation,
        refs: Sequence[str] = (),
        folded: Sequence[StepBlock] = (),
        is_working: bool = False,
    ) -> None:
        """Add sentences that are the place of those values. Short of full detail they continue a short paragraph."""
        last, anchor, may_join = self.blocks[-1], "", self.trace.display.detail != "full"
        is_working = is_working or bool(refs)
        if may_join and isinstance(last, Prose) and _go_together(last, text, is_working):
            is_working |= last.is_working
            text, anchor, folded = (*last.text, " ", *text), last.anchor, [*last.folded, *folded]
            self.blocks.pop()
        step, anchor = self.counts["step"], anchor or (self.anchor() if refs else "")
        label = say_plain("note.at_step", id=part.label, number=step) if step else part.label
        self.locations.update({ref: Location(anchor, label) for ref in refs if ref not in self.locations})
        self.blocks.append(Prose(text, anchor, list(folded), is_working))
