"""A trace as a workbook: inputs in marked cells, and every step, check and decision as a live formula.

Rows and branches are frozen as the run had them. Each decision is recomputed, and one cell says when any has changed.
"""

from collections.abc import Sequence
from functools import cache, partial
from typing import Any

from msgspec import Struct
from xlsxwriter.utility import quote_sheetname, xl_col_to_name

from calcdoc.document.outline import in_reading_order
from calcdoc.document.typeset.display import as_plain
from calcdoc.document.typeset.equations import Typesetter
from calcdoc.formula.text import parse
from calcdoc.formula.tree import Comparison
from calcdoc.quantities.units import Unit
from calcdoc.trace.evaluation import at_its_root, sides
from calcdoc.trace.record import Calculation, Check, Condition, Operand, Trace, Working
from calcdoc.wording import plain, say_plain

from .book import Book, Content, Live, Page, Styled
from .cell_formulas import Translator, compared, literal, utilisation_of

_FIRST_ROW = 4
_SHORT_FORMULA = 60  # one of this length never needs helper cells
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 13},
    "head": {"bold": True, "bg_color": "#E7E7E7", "bottom": 1},
    "input": {"bg_color": "#FFF6CC", "font_color": "#0033AA", "border": 1, "border_color": "#BBBBBB"},
    "verdict": {"bold": True, "align": "center"},
    "ratio": {"num_format": "0.00"},
    "bold": {"bold": True},
    "alarm": {"bg_color": "#A31515", "font_color": "#FFFFFF"},
}


class _Home(Struct, frozen=True, gc=False):
    """Where a value's cell is, with its address from another sheet, and the unit that it is in."""

    page: Page
    row: int
    address: str
    shown: Unit


def workbook(trace: Trace) -> bytes:
    book = Book(trace.project.get("title", ""), _STYLES)
    _Writer(trace, book).write()
    return book.saved()


class _Writer:
    def __init__(self, trace: Trace, book: Book) -> None:
        self.trace, self.book, self.values = trace, book, trace.values()
        self.notation = trace.display.notation
        self.typesetter = Typesetter(self.values, self.notation)
        self.parts = in_reading_order(trace)
        self.summary = book.add_page(say_plain("workbook.summary"))
        self.pages = {part.id: book.add_page(part.id) for part in self.parts}
        self.decisions = book.add_page(say_plain("workbook.decisions"))
        self.terms = book.add_page(say_plain("workbook.terms"))
        self.homes: dict[str, _Home] = {}
        for part in self.parts:
            page = self.pages[part.id]
            sheet = quote_sheetname(page.layout.name)
            inputs_first = sorted(part.values, key=lambda value: value.origin not in ("given", "default"))
            for row, value in enumerate(inputs_first, _FIRST_ROW):
                self.homes[value.ref] = _Home(page, row, f"{sheet}!D{row}", self.notation.unit(value.unit))
        self.symbols = {ref: value.symbol for ref, value in self.values.items()}
        self._plain = cache(partial(plain, notation=self.notation))
        self._lines: dict[object, str] = {}
        self._units: dict[object, Unit] = {}

    def _head(self, page: Page, row: int, widths: dict[str, int]) -> None:
        page.rows[row] = [Styled(say_plain(f"workbook.heading.{key}"), "head") for key in widths]
        for column, width in enumerate(widths.values()):
            page.layout.set_column(column, column, width)
        page.layout.freeze_panes(row, 0)
        page.layout.set_landscape()
        page.layout.fit_to_pages(1, 0)

    def _in_symbols(self, working: Working) -> str:
        """Each row of loads repeats the same lines, so a line is set once."""
        symbols = [
            self.symbols[bound.ref] if isinstance(bound, Operand) else self.typesetter.symbol_of(bound)
            for bound in working.operands.values()
        ]
        key = working.formula, working.typed, working.unknown, *working.operands, *symbols
        if key not in self._lines:
            self._lines[key] = as_plain(self.typesetter.formula(working))
        return self._lines[key]

    def _unit_of_sides(self, working: Working) -> Unit:
        """Return the unit of a comparison. Each row of loads repeats it, so it is found once."""
        firsts = [bound if isinstance(bound, Operand) else bound[0] for bound in working.operands.values()]
        key = working.formula, *working.operands, *[self.values[each.ref].unit for each in firsts]
        if key not in self._units:
            self._units[key] = self.notation.unit(self.typesetter.unit_of_sides(working))
        return self._units[key]

    def _translator(self, working: Working, page: Page) -> Translator:
        may_spill = len(working.formula) > _SHORT_FORMULA or any(
            isinstance(bound, tuple) for bound in working.operands.values()
        )

        def cell(ref: str) -> tuple[str, Unit]:
            home = self.homes[ref]
            return f"D{home.row}" if home.page is page and not may_spill else home.address, home.shown

        return Translator(cell, self._spill if may_spill else None, working)

    def _spill(self, formulas: Sequence[str]) -> str:
        first = len(self.terms.rows) + 1
        for row, formula in enumerate(formulas, first):
            self.terms.rows[row] = [Live(formula, "")]
        return f"{quote_sheetname(self.terms.layout.name)}!A{first}:A{len(self.terms.rows)}"

    def write(self) -> None:
        for part in self.parts:
            self._calculation(part)
        self._summarise(self._decisions())
        if not self.terms.rows:
            self.terms.layout.hide()

    def _calculation(self, part: Calculation) -> None:
        page = self.pages[part.id]
        page.rows[1] = [Styled(self._plain(part.title), "title")]
        chosen = "; ".join(
            f"{self._plain(c.title)}: {self._plain(c.text)}" for c in part.choices if c.name in part.inputs
        )
        page.rows[2] = [say_plain("workbook.frozen", choices=chosen) if chosen else ""]
        self._head(
            page, 3, {"name": 20, "symbol": 11, "title": 58, "value": 14, "unit": 9, "source": 38, "formula": 60}
        )
        for value in part.values:
            shown, working = self.notation.unit(value.unit), value.working
            number = float(f"{value.si / shown.factor:.15g}")
            source = say_plain("note.default") if value.origin == "default" else str(value.source or "")
            content: Content = Styled(number, "input") if value.origin in ("given", "default") else number
            extra: list[Content] = [self._in_symbols(working)] if working else []
            # A spreadsheet does not solve; the sheet of decisions notices a stale root.
            if working and not working.unknown:
                live = self._translator(working, page).giving(parse(working.formula), shown)
                content = Live(live, number)
                if value.computed is not None:
                    extra += [say_plain("workbook.before_adoption"), Live(live, value.computed / shown.factor)]
            if working and value.computed is not None:
                content = Styled(number, "input")
            described = [value.name, self._plain((self.symbols[value.ref],)), self._plain(value.title)]
            page.rows[self.homes[value.ref].row] = [*described, content, shown.label, source, *extra]

    def _sides(
        self, working: Working, shown: Unit, page: Page, row: int, column: str
    ) -> tuple[list[Live], list[str], str]:
        """The cells of a comparison's sides from that column on, their addresses, and the test that it holds."""
        node, translator = parse(working.formula), self._translator(working, page)
        assert isinstance(node, Comparison)
        cells = [
            Live(translator.giving(side, shown), result / shown.factor)
            for side, result in zip(node.sides, sides(working), strict=True)
        ]
        addresses = [f"{xl_col_to_name(ord(column) - 65 + index)}{row}" for index in range(len(cells))]
        return cells, addresses, f"AND({','.join(map(compared, addresses, node.relations, addresses[1:]))})"

    def _decisions(self) -> str:
        """Write the sheet of decisions, and return the test that one has changed."""
        page, row = self.decisions, 1
        self._head(page, 1, {"calculation": 12, "condition": 44, "was": 12, "changed": 12, "source": 38, "sides": 14})
        for part in self.parts:
            unique = {(e.working.formula, tuple(e.working.refs())): e for e in part.entries if isinstance(e, Condition)}
            for condition in unique.values():
                row += 1
                shown = self._unit_of_sides(condition.working)
                cells, _, holds = self._sides(condition.working, shown, page, row, "F")
                changed = Live(f"IFERROR(IF(IF({holds},1,0)=C{row},0,1),1)", 0)
                line, source = self._in_symbols(condition.working), str(condition.source or "")
                page.rows[row] = [part.id, line, float(condition.holds), changed, source, *cells]
            for value in part.values:
                if value.working and value.working.unknown and value.computed is None:
                    row += 1
                    page.rows[row] = [
                        part.id,
                        self._in_symbols(value.working),
                        1.0,
                        *self._is_stale(value.working, row),
                    ]
            for value in part.values:
                if value.tied_to and value.tied_to.ref in self.values:
                    row += 1
                    page.rows[row] = [part.id, self._plain(value.title), 1.0, self._has_moved([value.tied_to.ref])]
        return f"SUM({quote_sheetname(page.layout.name)}!D2:D{max(row, 2)})>0"

    def _is_stale(self, solved: Working, row: int) -> list[Content]:
        """Return the cells that tell whether a solved value is out of date."""
        if solved.seeks:  # no one cell can tell that an extreme has stayed in its place, so any change behind it counts
            return [self._has_moved(solved.refs())]
        equation = at_its_root(solved)
        shown = self._unit_of_sides(equation)
        cells, (left, right), _ = self._sides(equation, shown, self.decisions, row, "F")
        return [Live(f"IFERROR(IF(ABS({left}-{right})>0.000001*MAX(1,ABS({right})),1,0),1)", 0), "", *cells]

    def _has_moved(self, refs: Sequence[str]) -> Live:
        moved = []
        for ref in refs:
            home = self.homes[ref]
            was = literal(self.values[ref].si / home.shown.factor)
            moved.append(f"IF({compared(home.address, '!=', f'({was})')},1,0)")
        return Live(f"IFERROR(MAX({self._spill(moved)}),1)", 0)

    def _summarise(self, has_changed: str) -> None:
        page, trace = self.summary, self.trace
        valid, stale = say_plain("workbook.valid"), say_plain("workbook.stale")
        page.rows[1] = [Styled(trace.project.get("title") or self._plain(trace.calculations[0].title), "title")]
        imprint = say_plain("note.imprint", version=trace.version, fingerprint=trace.fingerprint)
        page.rows[2] = [say_plain("workbook.how", imprint=imprint)]
        page.rows[3] = [Live(f'IF({has_changed},"{stale}","{valid}")', valid, "bold")]
        widths = {"name": 24, "check": 42, "condition": 26, "verdict": 14, "utilisation": 14, "unit": 9, "sides": 14}
        self._head(page, 4, widths)
        row = 4
        for part in trace.calculations:
            for check in part.checks:
                row += 1
                self._check(part, check, row, f'$A$3="{valid}"')
        alarm = {"type": "formula", "format": self.book.styles["alarm"]}
        page.layout.conditional_format("A3:I3", alarm | {"criteria": f'=$A$3<>"{valid}"'})
        page.layout.conditional_format(
            f"D5:D{max(row, 5)}", alarm | {"criteria": f'=AND(D5<>"",D5<>"{say_plain("note.pass")}")'}
        )
        notes = [
            f"{say_plain('note.not_checked')} ({part.id}): {self._plain(e.title)} – {self._plain(e.told())}"
            for part in trace.calculations
            for e in part.unchecked
        ]
        notes += [
            f"{say_plain('note.covered.notice')} ({part.id}): {self._plain(e.title)} – {e.answer}"
            for part in trace.calculations
            for e in part.limit_states
            if e.answer
        ]
        notes += [f"{say_plain('note.warning')}: {self._plain(each.text)}" for _, each in trace.all_warnings()]
        for line, text in enumerate(notes, row + 2):
            page.rows[line] = [text]

    def _check(self, part: Calculation, check: Check, row: int, is_valid: str) -> None:
        shown, node = self.notation.unit(check.unit), parse(check.working.formula)
        assert isinstance(node, Comparison)
        cells, addresses, holds = self._sides(check.working, shown, self.summary, row, "G")
        passes, fails, stale = (say_plain(key) for key in ("note.pass", "note.fail", "workbook.rebuild"))
        formula = f'IF({is_valid},IF({holds},"{passes}","{fails}"),"{stale}")'
        verdict = Live(formula, passes if check.passed else fails, "verdict")
        ratio: Content = ""
        if check.utilisation is not None:
            scale = None
            if check.scale:
                scale = self._translator(Working("x", {"x": check.scale}), self.summary).giving(parse("x"), shown)
            ratio = Live(utilisation_of(addresses, node.relations, scale), check.utilisation, "ratio")
        condition = self._plain(check.statement) or self._in_symbols(check.working)
        described = [f"{part.id}.{check.name}", self._plain(check.title), condition]
        self.summary.rows[row] = [*described, verdict, ratio, shown.label, *cells]
