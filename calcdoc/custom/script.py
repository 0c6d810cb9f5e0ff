"""Running the instructions of a user's calculation on a sheet."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from msgspec import structs

from calcdoc.engine.fields import ChoiceField, Derived, NumberField, Reading, Rows, TableField, Word
from calcdoc.engine.inputs import enter_choice, enter_number, hold_to_ranges
from calcdoc.engine.sheet import Sheet
from calcdoc.engine.steps import Step
from calcdoc.formula.tree import Number, Variable
from calcdoc.reading.words import chosen_option
from calcdoc.trace.record import Check, Condition, NotChecked
from calcdoc.wording import Text, joined, locate_errors, marked_up, say
from calcdoc.wording.symbols import indexed
from calcdoc.wording.text import Filling, placeholders

from . import instructions as kinds
from .catalogues import select
from .decisions import Compared, decide, tell, verify
from .doubts import review
from .formulas import Formula
from .instructions import Cases, EachRow, Fork, Gather, Include, Instruction, Script, Words, Work
from .lookups import consult
from .names import Effort, Names
from .plots import plot
from .searches import search


def _in_order(works: Sequence[Work], views: Sequence[Sheet]) -> Sequence[Sheet]:
    """A step that takes its own value in the next row runs from the last row up."""
    is_upward = any(work.formula and (work.step.name, 1) in work.formula.neighbours.values() for work in works)
    return views[::-1] if is_upward else views


def _is_a_guard(fork: Fork) -> bool:
    """One that finds nothing to complain of is not printed: it would read as a failure."""
    return all(isinstance(each, Words) and each.kind in ("refuse", "warning") for each in fork.then)


def _was_just_checked(reached: Compared | Text, view: Sheet) -> bool:
    match reached, view.entries[-2:]:
        case Compared(), [Check() as check, Condition() as decided]:
            return check.working == decided.working
    return False


class ScriptRun:
    def __init__(self, sheet: Sheet, script: Script, tables: Mapping[str, Rows], effort: Effort) -> None:
        self.sheet, self.script, self.names = sheet, script, Names(sheet, script, tables, effort)
        self.worked_row = ""

    def run(self) -> None:
        for function in self.script.definitions:
            spelt = {name: each or self.names.spelling(name) for name, each in function.spellings.items()}
            self.sheet.add(structs.replace(function, spellings=spelt))
        self.follow(self.script.instructions, [self.sheet])

    def follow(self, script: Sequence[Instruction], views: Sequence[Sheet]) -> None:
        """Run instructions. Over a table, each runs on all rows before the next, so that a sum is always whole."""
        lead = self._leading(views)
        for instruction in script:
            placed = [replace(view, place=instruction.place, shown=view is lead) for view in views]
            self.names.require_room(len(views), placed[0])
            match instruction:
                case Fork():
                    self._fork(instruction, placed)
                case Cases():
                    self._cases(instruction, _in_order([work for _, work in instruction.cases], placed))
                case Work():
                    printed = {self._form(instruction, lead)}
                    for view in _in_order([instruction], placed):
                        self._work(instruction, view, printed)
                case _:
                    for view in placed:
                        self._do(instruction, view)
            if self.names.table and isinstance(instruction, Cases | Work):
                name = instruction.name if isinstance(instruction, Cases) else instruction.step.name
                self.names.make_alike(name, self.names.table, placed[0])

    def _leading(self, views: Sequence[Sheet]) -> Sheet:
        return next((view for view in views if view.key == self.worked_row), views[0])

    def _form(self, work: Work, view: Sheet) -> str:
        """A row at an end of the table has its own form of a formula that takes neighbours."""
        formula = work.formula
        return formula.step(work.step, self.names.lacking(view.key)).formula if formula and formula.neighbours else ""

    def _do(self, instruction: Instruction, view: Sheet) -> None:
        names = self.names
        match instruction:
            case Words():
                self._say(instruction, view)
            case kinds.Omission(_, subject, reason, state):
                view.add(NotChecked(self._in_row(subject, view), reason, state))
            case kinds.Illustration(_, caption, picture):
                view.figure(marked_up(caption), picture)
            case kinds.Verify(_, rule, test):
                verify(names, self._titled(rule, view), test, view)
            case kinds.Search():
                search(names, instruction, view)
            case kinds.Select():
                select(names, instruction, view)
            case kinds.Consult():
                consult(names, instruction, view)
            case kinds.Plot():
                plot(names, instruction, view)
            case kinds.Summary(_, caption, listed):
                rows = [(each.title or None, (each.symbol,), each) for each in (names.single(n, view) for n in listed)]
                headings = [say(f"note.heading.{key}") for key in ("quantity", "symbol", "value")]
                view.table(marked_up(caption) or say("note.overview"), headings, rows)
            case Gather():
                self._gather(instruction, view)
            case EachRow():
                self._each_row(instruction, view)
            case Include():
                self._include(instruction, view)

    @staticmethod
    def _in_row(text: Text, view: Sheet) -> Text:
        return say("custom.in_row", key=view.key, text=text) if view.key else text

    def _titled(self, rule: Step, view: Sheet) -> Step:
        return replace(rule, title=lambda: self._in_row(rule.title(), view))

    def _say(self, words: Words, view: Sheet) -> None:
        fillings: dict[str, Filling] = {}
        for name in placeholders(words.template):
            choice = view.choices.get(view.scope + name) if self.names.option(name) else None
            fillings[name] = choice.text if choice else self.names.single(name, view)
        text = marked_up(words.template, fillings)
        if words.kind == "refuse":
            raise view.error(self._in_row(text, view))
        if words.kind == "warning":
            view.warn(self._in_row(text, view), words.place)
        elif words.kind == "heading":
            view.section(text, 2 if view.scope else 1)
        else:
            view.text(text)

    def _work(self, work: Work, view: Sheet, printed: set[str]) -> None:
        """A row is printed too if it is the first to take a form of the formula."""
        names, step = self.names, work.step
        if step.compares:
            view.check_bound(self._titled(step, view), names.operands(step, work.aliases, view))
            return
        if work.formula and work.formula.neighbours:
            names.in_row(step, view)  # it may take its own value in the row before
        step, operands = (
            names.bind(work.formula, step, view) if work.formula else (step, names.operands(step, work.aliases, view))
        )
        view = replace(view, shown=view.shown or self._form(work, view) not in printed)
        printed.add(self._form(work, view))
        value = view.run_bound(names.in_row(step, view), operands)
        assert value.working
        review(view, value.working, value, has_unit=step.unit is not None)

    def _fork(self, fork: Fork, views: Sequence[Sheet]) -> None:
        decided = [(view, decide(self.names, fork.test, view)) for view in views]
        for outcome, script in ((True, fork.then), (False, fork.otherwise)):
            if taken := [(view, decision) for view, decision in decided if decision.holds == outcome]:
                lead = self._leading([view for view, _ in taken])
                reached = next(decision.reached for view, decision in taken if view is lead)
                if script or not _is_a_guard(fork):
                    tell([each for each in reached if not _was_just_checked(each, lead)], replace(lead, shown=True))
                self.follow(script, [view for view, _ in taken])

    def _cases(self, cases: Cases, views: Sequence[Sheet]) -> None:
        printed: dict[int, set[str]] = {}
        for view in views:
            reached: list[Compared | Text] = []
            for number, (test, work) in enumerate(cases.cases):
                decision = decide(self.names, test, view.at(work.place)) if test else None
                reached += decision.reached if decision else ()
                if not decision or decision.holds:
                    tell([] if number in printed else reached, replace(view, shown=True))
                    self._work(work, view.at(work.place).hidden(), printed.setdefault(number, set()))
                    break
            else:
                raise view.error(self._in_row(say("custom.no_case", name=cases.name), view))

    def _each_row(self, loop: EachRow, view: Sheet) -> None:
        names = self.names
        rows, known = [self.sheet.row(key) for key in names.keys(loop.table)], set(names.computed)
        names.require_room(len(rows) * len(loop.body), view)
        names.table, names.is_closed = loop.table, loop.is_closed
        self.worked_row = names.fullest(loop.table)
        self.sheet.text(say("custom.first_row", key=self.worked_row))
        self.follow(loop.body, rows)
        names.table, names.is_closed = "", False
        names.tabulate(marked_up(loop.caption), loop.table, [name for name in names.computed if name not in known])

    def _gather(self, asked: Gather, view: Sheet) -> None:
        names, labels = self.names, {name: step.unit for name, step in asked.columns.items()}
        for key, cells in asked.rows.items():
            for column, (place, formula) in cells.items():
                step, operands = names.bind(formula, asked.columns[column], view.at(place))
                step = replace(
                    step, name=f"{asked.table}.{column}", spelling=indexed(step.spelling), unit=labels[column]
                )
                if step.unit is None and isinstance(formula.node, Number) and formula.node.unit:
                    step = replace(step, unit=formula.node.unit)
                is_worked = bool(operands) and not isinstance(formula.node, Variable)
                row = view.at(place).row(key, shown=is_worked)
                value = row.run_bound(self._titled(step, row), operands)
                assert value.working
                review(row, value.working, value)
                labels[column] = labels[column] if formula.text == "0" else value.unit
        names.add_table(asked.table, list(asked.rows), list(asked.columns))
        for column in asked.columns:
            names.make_alike(f"{asked.table}.{column}", asked.table, view)
        names.tabulate(marked_up(asked.caption), asked.table)

    def _include(self, asked: Include, view: Sheet) -> None:
        inner = replace(self.sheet, scope=f"{view.scope}{asked.name}.")
        view.section(asked.title, 2 if view.scope else 1)
        tables = {name: rows for name, rows in asked.given.items() if isinstance(rows, Rows)}
        run, stated = ScriptRun(inner, asked.script, tables, self.names.effort), list[Text]()
        for name, field in sorted(
            asked.script.fields.items(), key=lambda each: isinstance(asked.given.get(each[0]), Derived)
        ):
            passed, given = asked.passed.get(name), asked.given.get(name)
            if isinstance(field, ChoiceField):
                if isinstance(passed, str) and (option := self.names.option(passed)):
                    with locate_errors(asked.place):
                        given = Word(chosen_option(option, field) if field.options else option, asked.place)
                enter_choice(inner, field, given if isinstance(given, Word) else None)
            elif isinstance(field, NumberField) and isinstance(passed, Formula):
                step = Step(name, "0", field.title, field.spelling, field.unit)
                value = inner.at(asked.place).run_bound(*self.names.bind(passed, step, view))
                hold_to_ranges(inner, field, value, asked.place)
            elif isinstance(field, TableField) and isinstance(passed, str):
                self._hand_over(passed, field, run.names, view)
            elif isinstance(field, NumberField) and isinstance(given, Reading | Derived):
                default = enter_number(inner, field, given)
                assert default
                stated.append((*default.title, " " * bool(default.title), *default.equation))
        if stated:
            inner.text(say("note.defaults", values=joined(stated, "; ")))
        run.run()

    def _hand_over(self, table: str, field: TableField, to: Names, view: Sheet) -> None:
        keys = self.names.keys(table)
        self.names.require_room(len(keys) * len(field.columns), view)
        to.add_table(field.name, keys, [each.name for each in field.columns])
        for own in (to.declared(field.name, each.name) for each in field.columns):
            source = f"{table}.{own.name}" if own.name in self.names.columns[table] else own.name
            step = Step(f"{field.name}.{own.name}", "x", own.title, indexed(own.spelling), own.unit)
            for key in keys:
                if cell := self.names.own(f"{source}[{key}]"):
                    row = to.sheet.at(view.place or view.context.place).row(key)
                    hold_to_ranges(row, own, row.run_bound(step, {"x": cell}), cell.place or view.context.place)
        to.tabulate((), field.name)
