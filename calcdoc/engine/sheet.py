"""What a method writes on: it runs steps and records them, in the order of the note."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, partial

from msgspec import structs

from calcdoc.formula.dimensions import DimensionError
from calcdoc.formula.evaluation import PoleError
from calcdoc.quantities.reading import fitting
from calcdoc.quantities.units import unit
from calcdoc.trace import record
from calcdoc.trace.evaluation import sides, utilisation
from calcdoc.trace.figures import Chart, Drawing, Picture
from calcdoc.trace.record import Operand, Origin, Source, Value, Working
from calcdoc.trace.refs import Ref
from calcdoc.wording import (
    Amount,
    CalcdocError,
    Place,
    Problem,
    RefusalError,
    Text,
    joined,
    locate_errors,
    nearest,
    plain,
    refusal,
    say,
)
from calcdoc.wording.text import Message

from .fields import Reading, Rows
from .limit_states import LimitState
from .setting import LoadedArea
from .sources import Citation
from .steps import Form, Step, form_of
from .tables import CellLike, as_cell, column
from .validity import HOLDS, UNKNOWN, Finding, Validity
from .view import View, Words, as_text
from .working import Bound, Outcome, as_operand, worked

Drawn = Drawing | Chart | Picture


class MismatchError(CalcdocError):
    """A step was refused for its dimensions."""


class Sheet(View):
    """What a method writes on. A step's parameters are bound by name to this view's values, unless they are given."""

    def run(self, step: Step, /, **operands: Bound) -> Value:
        return self.run_bound(step, operands)

    def run_bound(self, step: Step, operands: Mapping[str, Bound], origin: Origin = "step") -> Value:
        step = self.restyled(step) if self.restyled else step
        outcome = self._work(step, operands, False)
        return self._record(step, outcome.working, outcome.unit, outcome.sides[0], origin)

    def solve(self, step: Step, low: Value, high: Value, /, **operands: Bound) -> Value:
        """Find the step's value between two bounds. Its formula takes its own name; `a <= b` there means a = b."""
        return self.search(step, low, high, operands)

    def search(
        self,
        step: Step,
        low: Value,
        high: Value,
        operands: Mapping[str, Bound],
        unknown: str = "",
        seeks: record.Seeks = "",
    ) -> Value:
        """Find the `unknown`, by default the step's name, that solves its equation or gives its formula an extreme."""
        unknown = unknown or step.name
        label = unit(low.unit if step.unit is None else step.unit).label
        tried = Value(self.ref(step.name), step.spelling, (), (low.si + high.si) / 2, label, "step", self.label)
        equation = self._work(replace(step, unit=None), {**operands, unknown: tried}, compares=not seeks).working
        bounds = {record.LOW: as_operand(low), record.HIGH: as_operand(high)}
        working = structs.replace(equation, operands=equation.operands | bounds, unknown=unknown, seeks=seeks)
        try:
            (result,) = sides(working)
        except RefusalError as fault:
            why = say("formula.at_a_pole") if isinstance(fault, PoleError) else (plain(fault.text).rstrip("."),)
            raise self.error(say("engine.unsolved", name=tried.ref, fault=why, low=low, high=high)) from None
        solved = working.operands | {unknown: Operand(tried.ref, result)}
        return self._record(step, structs.replace(working, operands=solved), label, result, "step")

    def _record(self, step: Step, working: Working, label: str, result: float, origin: Origin) -> Value:
        ledger, name, source = self._ledger, self._names[step.name][0], self.cite(step.citation)
        context = ledger.context
        ref, title = f"{context.id}.{name}", step.title()
        value = Value(ref, step.spelling, title, result, label, origin, self.label, working, source, self.place)
        adoption = context.adoptions.get(name) if origin == "step" else None
        value = self._define(name, self._adopted(step, value, adoption) if adoption else value)
        if self.shown or adoption:
            ledger.entries.append(record.Worked(ref))
        if (step.valid or ledger.outside) and (breach := self._breach(step, working, bool(adoption))):
            if adoption:
                self.warn(say("engine.condition.adopted", value=value.equation, breach=breach), adoption.place)
            else:
                ledger.outside[ref] = breach
        if adoption and value.is_adopted_far:
            computed = Amount(result, label)
            self.warn(say("engine.adoption_far", adopted=value.equation, computed=computed), adoption.place)
        return value

    def check(self, rule: Step, /, against: Value | None = None, **operands: Bound) -> bool:
        """Record a check and return whether it passes. `against` scales the utilisation of a limit of zero."""
        return self.check_bound(rule, operands, against)

    def check_bound(self, rule: Step, operands: Mapping[str, Bound], against: Value | None = None) -> bool:
        rule = self.restyled(rule) if self.restyled else rule
        outcome, name = self._work(rule, operands, True), self.local(rule.name)
        if name in self._ledger.checked:
            raise self.error(say("engine.name_twice", name=name))
        self._ledger.checked.add(name)
        working, passed, source = outcome.working, outcome.holds, self.cite(rule.citation)
        used = utilisation(outcome.sides, form_of(rule.body).relations, against.si if against else None)
        scale = Operand(against.ref, against.si) if against else None
        advice = () if passed else rule.advice()
        check = record.Check(name, rule.title(), working, outcome.unit, passed, used, source, advice, scale)
        if statement := rule.holds() if passed else rule.fails():
            check = structs.replace(check, statement=statement)
        if (role := rule.role) and (role.state is None or role.state in self._ledger.states):
            state = role.state.name if role.state else ""
            check = structs.replace(
                check, state=state, loads=role.loads, chosen_for=role.chosen_for, rated=role.rated, since=role.since
            )
        if breach := self._breach(rule, working):
            self.branch_bound(rule, operands, say("engine.condition.no_verdict", check=check.title))
            if passed:
                self.add(record.NotChecked(check.title, breach, check.state, is_outside=True))
                return False
        if self.held is None:
            self.add(check)
        else:
            self.held.append(check)
        return passed

    def finding(self, condition: Validity) -> Finding:
        """Test a condition, with no consequence. A method may so choose a formula that holds."""
        name, findings = self.scope + self.full_name(condition.name), self._ledger.findings
        if name not in findings:
            # A user's own sheet declares no limit states, and need not have the values that the test reads.
            findings[name] = condition.test(self) if self.limit_states else UNKNOWN
        return findings[name]

    def _breach(self, step: Step, working: Working, is_adopted: bool = False) -> Text:
        """Return why a step's result cannot be trusted: it breaks a condition, or an operand's step did."""
        breach: Text = ()
        for condition in step.valid:
            own = {"condition": condition.title(), "source": (str(condition.citation.source),)}
            if finding := self.finding(condition):
                breach = say("engine.condition.broken", finding=finding, **own)
            if finding != HOLDS and not is_adopted:
                self._announce(condition, breach if finding else say("engine.condition.assumed", **own))
        if breach or not (outside := self._ledger.outside):
            return breach
        return next((outside[ref] for ref in working.refs() if ref in outside), ())

    def _announce(self, condition: Validity, words: Text) -> None:
        """Print an assumption or a breach, once. A condition with a role fails a check."""
        whole = replace(self, key="", label="", shown=True, held=None, restyled=None)
        if (name := whole.local(condition.name)) in self._ledger.announced:
            return
        self._ledger.announced.add(name)
        self.cite(condition.citation)
        if self.finding(condition) and condition.role:
            title = partial(say, "engine.condition.title", condition=condition.title())
            rule = Step(condition.name, "breaches <= 0", title, citation=condition.citation, role=condition.role)
            count = whole.constant(f"{condition.name}_breaches", "n_sai", say("engine.condition.count"), 1, "")
            fails = partial(say, "engine.condition.fails")
            whole.check(replace(rule, fails=fails, advice=lambda: self.finding(condition) or ()), breaches=count)
        else:
            whole.text(words, is_result=True)

    def branch(
        self,
        condition: Step | str,
        then: Words = (),
        otherwise: Words = (),
        /,
        source: Citation | None = None,
        **operands: Bound,
    ) -> bool:
        """Record a decision and return it. If the outcome has words, the note shows it with its `source`."""
        rule = _condition(condition, source) if isinstance(condition, str) else condition
        return self.branch_bound(rule, operands, then, otherwise)

    def branch_bound(self, rule: Step, operands: Mapping[str, Bound], then: Words = (), otherwise: Words = ()) -> bool:
        outcome = self._work(rule, operands, True)
        words = as_text(then if outcome.holds else otherwise) if self.shown else ()
        if words:  # only a printed decision puts its document in the list of references
            self.cite(rule.citation)
        source = rule.citation.source if rule.citation else None
        self._ledger.entries.append(record.Condition(outcome.working, outcome.holds, words, source))
        return outcome.holds

    def require(self, condition: str, complaint: Words, blamed: Value | None = None, /, **operands: Bound) -> None:
        """Refuse the input, at the place of the blamed value, unless the condition holds."""
        if not self.branch_bound(_condition(condition, None), operands):
            raise self.error(complaint, blamed.place if blamed else None)

    def constant(
        self, name: str, spelling: str, title: Words, number: float, label: str, source: Citation | None = None
    ) -> Value:
        """Define a fixed number in the given unit: a cell of a printed table, if it has a source."""
        origin: Origin = "table" if source else "constant"
        own, cited = unit(label), self.cite(source)
        si, ref = number * own.factor, self.ref(name)
        return self.define(Value(ref, spelling, as_text(title), si, own.label, origin, self.label, None, cited))

    def tie(self, constant: Value, to: Value) -> Value:
        """Say that a constant which was worked elsewhere is out of date once `to` changes."""
        return self._annotate(constant, tied_to=Operand(to.ref, to.si))

    def describe(self, capacity: Value, of: record.PileCapacity) -> None:
        self._annotate(capacity, of=of)

    def give_unit(self, zero: Value, label: str) -> None:
        """Say which unit a bare 0 has, once the rest of its column is known."""
        assert zero.si == 0
        self._annotate(zero, unit=label)

    def _annotate(self, value: Value, **facts: object) -> Value:
        annotated = self._ledger.values[value.name] = structs.replace(value, **facts)
        return annotated

    def given(self, name: str, spelling: str, title: Text, reading: Reading, origin: Origin = "given") -> Value:
        place = reading.place if origin == "given" else None
        return self.define(
            Value(self.ref(name), spelling, title, reading.si, reading.unit, origin, self.label, place=place)
        )

    def define(self, value: Value) -> Value:
        return self._define(value.name, value)

    def _define(self, name: str, value: Value) -> Value:
        ledger = self._ledger
        if name in ledger.values:
            raise self.error(say("engine.name_twice", name=name))
        if ledger.context.revise:
            value = ledger.context.revise(value)
        ledger.values[name] = value
        return value

    def show(self, value: Value) -> None:
        if self.shown:
            self.add(record.Worked(value.ref))

    def section(self, title: Words, level: int = 1, is_aside: bool = False) -> None:
        """Add a heading. Its id is its key in the catalogue, or else the user's own words, with this view's row."""
        if self.shown and not self.restyled:
            words = "".join(piece for piece in as_text(title) if isinstance(piece, str))
            id_ = Ref("", title.key if isinstance(title, Message) else words, self.key).local
            self.add(record.Section(as_text(title), level, is_aside=is_aside, id=id_))

    def text(self, words: Words, is_result: bool = False, is_convention: bool = False) -> None:
        if self.shown and not self.restyled:
            self.add(record.Paragraph(as_text(words), is_result, is_convention))

    def table(
        self,
        caption: Words,
        headings: Sequence[Words | None],
        rows: Iterable[Sequence[CellLike]],
        footer: Sequence[CellLike] = (),
        sketches: Sequence[Drawing] = (),
        is_working: bool = False,
        is_for_site: bool = False,
        is_off_note: bool = False,
    ) -> None:
        """Add a table. A heading of None is the symbol of its column's values; empty columns are left out."""
        listed = list(rows)
        if self.context.setting.for_numbers:
            listed, headings, footer = [], [], []
        kept = [index for index in range(len(headings)) if any(row[index] is not None for row in listed)]
        columns = tuple(column(headings[index], [row[index] for row in listed]) for index in kept)
        cells = tuple(tuple(as_cell(row[index]) for index in kept) for row in listed)
        if self.shown:
            total = tuple(as_cell(footer[i]) for i in kept if footer)
            flags = is_working, is_for_site, is_off_note
            self.add(record.Table(as_text(caption), columns, cells, total, tuple(sketches), *flags))

    def figure(
        self,
        caption: Words,
        content: Drawn | Callable[[], Drawn],
        is_off_note: bool = False,
        is_off_sheets: bool = False,
    ) -> None:
        """Add a figure. One that is given as a function is drawn only for a run that may be printed."""
        if callable(content):
            if self.context.setting.for_numbers:
                return
            content = content()
        self.add(record.Figure(as_text(caption), content, is_off_note, is_off_sheets))

    def warn(self, words: Words, place: Place | None = None) -> None:
        self.add(record.Caution(as_text(words), place))

    def not_checked(self, subject: Words, reason: Words, name: str = "", is_outside: bool = False) -> None:
        self.add(record.NotChecked(as_text(subject), as_text(reason), is_outside=is_outside, name=name))

    def leave(self, reason: Text, *states: LimitState, subject: Text = (), is_outside: bool = False) -> None:
        """Say why these limit states, or one `subject` within them, are not checked.

        Where the design `is_outside` the conditions of the formulas, the designer's word cannot cover them.
        """
        for state in states:
            self.add(record.NotChecked(subject or state.title(), reason, state.name, is_outside))

    def excuse(
        self, reason: Text, *states: LimitState, by: Sequence[str] = (), status: record.Status = "not_applicable"
    ) -> None:
        """Say why these limit states do not apply, or `by` which calculations they are checked, if no check follows."""
        for state in states:
            outcome = record.StateOutcome(state.name, state.title(), "elsewhere" if by else status, reason, tuple(by))
            self._ledger.excused[state.name] = outcome

    def declare(self, *states: LimitState) -> None:
        """Add limit states that the calculation must answer for."""
        self._ledger.states |= dict.fromkeys(states)

    def choose(self, choice: record.Choice) -> None:
        self._ledger.choices[choice.name] = choice

    def take_table(self, name: str, rows: Rows) -> None:
        self._ledger.tables[name] = rows
        self.rest_on(*rows.basis)

    def take_inputs(self, names: Iterable[str]) -> None:
        """List those of the names that have a number or a choice as the calculation's inputs."""
        self._ledger.inputs += [name for name in names if name in self.values or name in self.choices]

    def rest_on(self, *basis: Text) -> None:
        """Say what was taken from the user's tables."""
        self._ledger.basis += basis

    def load_ground(self, area: LoadedArea) -> None:
        """Say where the foundation presses on the ground, for its neighbours' sake."""
        if tell := self.context.setting.presses:
            tell(area)

    def complain(self, complaint: Text, place: Place | None = None) -> None:
        """Note a fault of the input and go on, so that one refusal names them all."""
        self._ledger.problems.append(Problem(place or self.context.place, complaint))

    def close(self, method: str, title: Text) -> record.Calculation:
        return self._ledger.close(method, title)

    def add(self, entry: record.AnyEntry) -> None:
        self._ledger.entries.append(entry)

    def cite(self, citation: Citation | None) -> Source | None:
        if citation is None:
            return None
        ledger = self._ledger
        if (source := ledger.cited.get(citation)) is None:
            source = ledger.cited[citation] = citation.source
            if reference := citation.reference:
                ledger.references.setdefault(source.document, reference)
        return source

    def _work(self, step: Step, given: Mapping[str, Bound], compares: bool) -> Outcome:
        bound: dict[str, Bound] = {}
        try:
            form = form_of(step.body)
            if bool(form.relations) != compares:
                raise refusal("formula.not_a_comparison" if compares else "formula.not_a_value")
            if not form.parameters.issuperset(given):
                unknown = min(given.keys() - form.parameters)
                raise refusal("formula.unknown_name", name=unknown, hint=nearest(unknown, step.parameters))
            bound = self._bound(form, given)
            return worked(step, form, bound)
        except RefusalError as fault:
            used = joined([value.equation for value in bound.values() if isinstance(value, Value)], "; ")
            name = self.ref(step.name) if step.name else step.formula
            text = say("engine.step_failed", name=name, fault=fault.text)
            problem = Problem(
                self.place or self.context.place, text + (say("engine.with", values=used) if used else ())
            )
            raise (MismatchError if isinstance(fault, DimensionError) else CalcdocError)(problem) from None

    def _bound(self, form: Form, given: Mapping[str, Bound]) -> dict[str, Bound]:
        bound: dict[str, Bound] = {}
        for name in form.variables:
            own = given.get(name)
            if own is None:
                own = self.get(name)
                if own and name not in form.alone and not own.label and self.series(name):
                    own = None
            bound[name] = own if isinstance(own, Value) else self._series(name, own, name in form.alone)
        return bound

    def _series(self, name: str, given: Sequence[Value] | None, stands_alone: bool) -> Bound:
        series = self.series(name) if given is None else given
        if series and stands_alone:
            raise refusal("formula.series_alone", name=name)
        return series or self[name]

    def _adopted(self, step: Step, value: Value, adoption: Reading) -> Value:
        if step.fixed:
            raise self.error(say("engine.adopts_fixed", name=value.name), adoption.place)
        typed = unit(adoption.unit)
        with locate_errors(adoption.place):
            found = f"{adoption.si / typed.factor:g} {typed.label}".strip()
            si = adoption.si / typed.factor * fitting(typed, unit(value.unit), found).factor
        if si * value.si < 0:
            raise self.error(say("engine.adopts_opposite", computed=value.equation), adoption.place)
        return structs.replace(value, si=si, computed=value.si, place=adoption.place)


@lru_cache(maxsize=1024)
def _condition(formula: str, source: Citation | None) -> Step:
    return Step("", formula, tuple, citation=source)
