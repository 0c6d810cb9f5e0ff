"""The trace: all that a run found, free of markup. Every output is made from it and from nothing else.

A calculation holds a graph of values, and the entries of its note, which refer to the values.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from calcdoc.quantities.notation import Notation
from calcdoc.wording import Amount, Place, Symbol, Text, joined, notation, say, use_language
from calcdoc.wording.symbols import keyed

from .figures import Chart, Drawing, Picture
from .refs import Ref

FORMAT_VERSION = 3
STYLES = ("article", "submittal")
DETAILS = ("brief", "standard", "full")
PAPERS = ("A3", "A2", "A1")
PDF_ENGINES = ("auto", "weasyprint", "typst")


class Record(Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    pass


class Source(Record, frozen=True):
    document: str
    locator: str = ""

    def __str__(self) -> str:
        return ", ".join(filter(None, (self.document, self.locator)))


class Operand(Record, frozen=True, gc=False):
    ref: str
    si: float


class Empirical(Record, frozen=True):
    """The units in which a formula that is not homogeneous takes its variables and gives its result."""

    units: dict[str, str]
    result: str


LOW, HIGH = "low_", "high_"
Seeks = Literal["", "least", "greatest"]


class Working(Record, frozen=True, dict=True):
    """A formula with what each of its names stood for: one value, or a series of them.

    With an `unknown`, the formula's two sides are an equation. The unknown stands for the solved value itself, and the
    operands `LOW` and `HIGH` are its bounds. If it `seeks` an extreme, the formula is the function, and the unknown
    is where that lies. `typed` is the formula with the user's functions called by name, which `formula` writes out.
    """

    formula: str
    operands: dict[str, Operand | tuple[Operand, ...]]
    step: str = ""
    empirical: Empirical | None = None
    unknown: str = ""
    seeks: Seeks = ""
    typed: str = ""

    def taken(self) -> list[Operand]:
        """Return the operands, with each member of a series and without the unknown."""
        found: list[Operand] = []
        for name, bound in self.operands.items():
            if name != self.unknown:
                found += bound if isinstance(bound, tuple) else (bound,)
        return found

    def refs(self) -> list[str]:
        kept = self.__dict__  # they are asked for often, and `cached_property` is slow before Python 3.12
        if "_refs" not in kept:
            kept["_refs"] = tuple({operand.ref: None for operand in self.taken()})
        return [*kept["_refs"]]


Origin = Literal["given", "default", "constant", "table", "step"]


class PileCapacity(Record, frozen=True):
    """What a force is of. The pile's size and depths are the inputs of the calculation that holds the value.

    It holds for a group of `least_piles` or more. `limit` is what gives way: the soil or the pile's material, whose
    `grades` are those of its concrete and its steel. One that `is_outside` its conditions serves no cap.
    """

    kind: Literal["allowed", "ultimate", "tension"]
    limit: Literal["soil", "material"]
    shape: str
    install: str = ""
    ground: str = ""
    least_piles: int = 1
    grades: tuple[str, str] = ("", "")
    is_outside: bool = False
    is_tested: bool = False  # by static load, and not estimated


class LoadCase(Record, frozen=True):
    joint: str
    case: str


class WorkedCase(Record, frozen=True):
    """A row of reactions that is worked. It shares the first row's values, but for its own and those it `lacks`."""

    number: int
    joint: str
    case: str
    lacks: tuple[str, ...] = ()


class Value(Record, frozen=True, gc=False):
    """A number with its origin. `ref` is `ID.name` or `ID.name[key]`; `computed` is set if `si` was adopted.

    `load` names the row of reactions that it follows from, if it does. A constant that was worked outside this
    trace, in another row or for the building, holds only while the value that it is `tied_to` stays as it was.
    """

    ref: str
    spelling: str
    title: Text
    si: float
    unit: str
    origin: Origin
    label: str = ""
    working: Working | None = None
    source: Source | None = None
    place: Place | None = None
    computed: float | None = None
    of: PileCapacity | None = None
    load: LoadCase | None = None
    tied_to: Operand | None = None

    @property
    def address(self) -> Ref:
        return Ref.parse(self.ref)

    @property
    def owner(self) -> str:
        return self.ref.partition(".")[0]

    @property
    def name(self) -> str:
        """Its address within its calculation, with its row and case."""
        return self.ref.partition(".")[2]

    @property
    def is_adopted_far(self) -> bool:
        return self.computed is not None and abs(self.si - self.computed) > LARGE_ADOPTION * abs(self.computed) * (
            1 + 1e-9
        )

    def sources(self) -> list[str]:
        return self.working.refs() if self.working else []

    @property
    def symbol(self) -> Symbol:
        return Symbol(keyed(self.spelling, self.label))

    @property
    def amount(self) -> Amount:
        return Amount(self.si, self.unit, self.ref)

    @property
    def equation(self) -> Text:
        return (self.symbol, "\u00a0=\u00a0", self.amount)


def series_symbol(members: Sequence[Value]) -> Symbol:
    """Return the symbol of a series, with i for the row: γ_i for γ_1, γ_đn,2 and γ_đn,3."""
    spellings = tuple({member.spelling: None for member in members if "#" in member.spelling})
    return _series_symbol(spellings or (members[0].spelling,))


@lru_cache(maxsize=1024)
def _series_symbol(spellings: tuple[str, ...]) -> Symbol:
    head, _, sub = min(spellings, key=len).partition("_")
    if "#" not in sub or "^" in sub:
        return Symbol(keyed(min(spellings, key=len), "i"))
    shared = [part for part in sub.split(",") if all(part in re.split(r"[_,^]", each) for each in spellings)]
    return Symbol(keyed(f"{head}_{','.join(shared) or '#'}", "i"))


class Choice(Record, frozen=True):
    """An input that is a word and not a number, or with the origin `table` a class that a method found."""

    name: str
    title: Text
    option: str
    text: Text
    origin: Origin
    place: Place | None = None


class Entry(Record, frozen=True, tag=str.lower, tag_field="kind"):
    pass


class Section(Entry, frozen=True):
    """A heading. Level 1 is a numbered step, 2 a part of one, and 0 heads data or results that are no step.

    From one that is `in_full` to the next of level 0, the user has asked for every line. One that
    `is_aside` is of a minor matter: short of full detail only its results are printed, unless a check is much used.
    Its `id` is the same in every language and under any loads.
    """

    title: Text
    level: int = 1
    in_full: bool = False
    is_aside: bool = False
    id: str = ""


class Paragraph(Entry, frozen=True):
    """Words. If they state a result, as the bars chosen, the briefest note keeps them.

    A user's words reach a worksheet only if they are marked as a convention.
    """

    text: Text
    is_result: bool = False
    is_convention: bool = False


class Worked(Entry, frozen=True, gc=False):
    ref: str


class Definition(Entry, frozen=True):
    """A user's function: its `call`, as `f(x, y)`, and its formula. `spellings` are the symbols of their names."""

    title: Text
    call: str
    formula: str
    spellings: dict[str, str]
    source: Source | None = None


class Condition(Entry, frozen=True, gc=False):
    """A decision that the run took. One with no `outcome` is not printed, but outputs that recompute must keep it."""

    working: Working
    holds: bool
    outcome: Text = ()
    source: Source | None = None


Loads = Literal["service", "design", "windless", "any"]


class Check(Entry, frozen=True):
    """A comparison and its verdict. `scale` rates a limit of zero; `joint` and `case` name a row of reactions.

    `state` names the limit state that it belongs to. The fields after it are those of its `Role`, but for the last:
    a `statement` is printed in place of a comparison whose numbers only stand for yes or no.
    """

    name: str
    title: Text
    working: Working
    unit: str
    passed: bool
    utilisation: float | None
    source: Source | None = None
    advice: Text = ()
    scale: Operand | None = None
    joint: str = ""
    case: str = ""
    state: str = ""
    loads: Loads = "design"
    chosen_for: str = ""
    rated: bool = True
    since: int = 0
    statement: Text = ()

    @property
    def address(self) -> Ref:
        return Ref.within("", self.name)

    def refs(self) -> list[str]:
        """Return the references of its operands and of its scale."""
        return [*self.working.refs(), *([self.scale.ref] if self.scale else [])]

    @property
    def is_of_steel(self) -> bool:
        """Whether it sets the steel that bending needs against the steel provided."""
        return self.state == "bending" and self.address.name.partition("_")[0] == "steel"

    @property
    def weight(self) -> float:
        """How much it governs. Bars are chosen to be well used, so they count for less, and detailing not at all."""
        share = 1 if self.rated else 0.5 if self.is_of_steel else 0
        return share * (self.utilisation or 0) if self.passed else 1 + max(self.utilisation or 0, 1)


class Column(Record, frozen=True):
    title: Text
    unit: str = ""


class Outcome(Record, frozen=True, tag="outcome", tag_field="kind"):
    """A cell that states a verdict."""

    passed: bool
    text: Text


Cell = Amount | Outcome | Text


class Table(Entry, frozen=True):
    """A table. A schedule of bars has `sketches`, one for each row, which stand after its first column.

    One that `is_working` has no result of its own, so a standard note prints only the first with its headings.
    One that `is_for_site` goes to the drawing sheets too, and one that `is_off_note` only there.
    """

    caption: Text
    columns: tuple[Column, ...]
    rows: tuple[tuple[Cell, ...], ...]
    footer: tuple[Cell, ...] = ()
    sketches: tuple[Drawing, ...] = ()
    is_working: bool = False
    is_for_site: bool = False
    is_off_note: bool = False

    @property
    def is_on_sheets(self) -> bool:
        return self.is_for_site or self.is_off_note or bool(self.sketches)


class Lookup(Entry, frozen=True):
    """The cells of a printed table that gave the value `ref`."""

    ref: str
    columns: tuple[Column, ...]
    rows: tuple[tuple[Cell, ...], ...]


class Figure(Entry, frozen=True):
    """A figure. One that `is_off_note` is only for the drawing sheets, and one that `is_off_sheets` never is."""

    caption: Text
    content: Drawing | Chart | Picture
    is_off_note: bool = False
    is_off_sheets: bool = False

    @property
    def is_on_sheets(self) -> bool:
        return isinstance(self.content, Drawing) and self.content.is_for_site and not self.is_off_sheets


class Caution(Entry, frozen=True, tag="warning"):
    text: Text
    place: Place | None = None


class NotChecked(Entry, frozen=True, tag="not_checked"):
    """An omission. One that `is_outside` comes of a formula whose conditions are broken.

    One of no `state` may have a `name` of its own. The designer may have given an `answer` for it.
    """

    subject: Text
    reason: Text
    state: str = ""
    is_outside: bool = False
    name: str = ""
    answer: str = ""


AnyEntry = (
    Section | Paragraph | Worked | Definition | Condition | Check | Table | Lookup | Figure | Caution | NotChecked
)


Status = Literal["checked", "elsewhere", "not_applicable", "not_checked", "covered"]
LARGE_ADOPTION = 0.05
Verdict = Literal["passed", "incomplete", "failed"]


class StateOutcome(Record, frozen=True):
    """What a run made of one limit state. It is checked `elsewhere` by the calculations named in `by`.

    One that is `covered` has the designer's `answer`. `matters` pairs what a standard asks under it with the clauses.
    One whose name only numbers it has an `alias` that no edit changes.
    """

    name: str
    title: Text
    status: Status
    reason: Text = ()
    by: tuple[str, ...] = ()
    is_outside: bool = False
    matters: tuple[tuple[Text, str], ...] = ()
    answer: str = ""
    alias: str = ""

    @property
    def names(self) -> tuple[str, ...]:
        return (self.name, self.alias) if self.alias else (self.name,)

    def told(self, matters: Sequence[tuple[Text, str]] | None = None) -> Text:
        """Return the reason, with its own matters or with those. One with no title is the state's own."""
        listed = self.matters if matters is None else matters
        sentences = [self.reason, *(say("clauses.text.see", clauses=cited) for title, cited in listed if not title)]
        if named := [(*title, f" ({cited})") for title, cited in listed if title]:
            sentences.append(say("clauses.text.these", matters=joined(named, "; ")))
        return joined(filter(None, sentences), " ")


def verdict_of(parts: "Sequence[Calculation]") -> Verdict:
    if not all(part.passed for part in parts):
        return "failed"
    return "incomplete" if any(part.unchecked for part in parts) else "passed"


class Calculation(Record, frozen=True, dict=True):
    """One method's run. `inputs` lists, in order, the names of the values and choices that head the note.

    `alias` stands in the note for an id that the user did not choose. `basis` says what was taken from its tables.
    `sizes` are the main dimensions of the foundation or pile that it is of. `detail` is its level in a standard note.
    """

    id: str
    method: str
    title: Text
    values: tuple[Value, ...]
    entries: tuple[AnyEntry, ...]
    inputs: tuple[str, ...] = ()
    choices: tuple[Choice, ...] = ()
    references: dict[str, str] = {}
    alias: str = ""
    basis: tuple[Text, ...] = ()
    declared_states: tuple[StateOutcome, ...] = ()
    sizes: tuple[Text, ...] = ()
    detail: str = "standard"
    from_library: bool = False
    cases: tuple[WorkedCase, ...] = ()
    unsafe_adoptions: tuple[Text, ...] = ()

    @property
    def is_users_own(self) -> bool:
        return self.from_library or self.method == "custom"

    @property
    def label(self) -> str:
        return self.alias or self.id

    @property
    def full_title(self) -> Text:
        return self.title if self.alias or self.id in str(self.title) else (*self.title, f" ({self.id})")

    def sources(self) -> set[str]:
        """Return the values that its formulas take."""
        return {ref for value in self.values if value.working for ref in value.working.refs()}

    def by_name(self) -> dict[str, Value]:
        return {value.name: value for value in self.values}

    def in_case(self, worked: WorkedCase) -> dict[str, Value]:
        """Return the values that hold in one of its `cases`, by their plain names."""
        lacking = set(worked.lacks)
        shared = {each.name: each for each in self.values if each.address.case == 1 and each.name not in lacking}
        return shared | {
            each.address.in_case(1).local: each for each in self.values if each.address.case == worked.number
        }

    @property
    def checks(self) -> list[Check]:
        return [*self._checks]

    @cached_property
    def _checks(self) -> tuple[Check, ...]:
        return tuple([entry for entry in self.entries if isinstance(entry, Check)])

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks)

    @property
    def governing(self) -> Check | None:
        """The worst check that fails, or else the one whose loads use up most."""
        failed = [check for check in self.checks if not check.passed]
        rated = [check for check in self.checks if check.rated and check.utilisation is not None]
        return max(failed or rated, key=lambda check: check.utilisation or 0, default=None)

    @property
    def limit_states(self) -> list[StateOutcome]:
        """The declared limit states, and one more for each check or omission that belongs to none."""
        states = list(self.declared_states)
        states += [StateOutcome(check.name, check.title, "checked") for check in self.checks if not check.state]
        return states + self.omissions

    @property
    def omissions(self) -> list[StateOutcome]:
        """A limit state for each omission that belongs to none."""
        omitted = [entry for entry in self.entries if isinstance(entry, NotChecked) and not entry.state]
        return [
            StateOutcome(
                f"other[{number}]",
                each.subject,
                "covered" if each.answer else "not_checked",
                each.reason,
                is_outside=each.is_outside,
                answer=each.answer,
                alias=each.name,
            )
            for number, each in enumerate(omitted, 1)
        ]

    @property
    def unchecked(self) -> list[StateOutcome]:
        return [state for state in self.limit_states if state.status == "not_checked"]

    def checks_of(self, state: StateOutcome) -> list[Check]:
        return [check for check in self.checks if (check.state or check.name) == state.name]


class Revision(Record, frozen=True):
    revision: str
    date: str
    description: str


class Display(Record, frozen=True):
    """How the note is printed. With no `style`, the project's particulars decide; `draft` is a watermark."""

    units: str = "kN-m"
    digits: int = 5
    style: str = ""
    draft: str = ""
    detail: str = "standard"
    pdf_engine: str = "auto"
    symbols: bool = False
    sheet_size: str = ""

    @property
    def notation(self) -> Notation:
        return notation(self.digits, self.units)

    def detail_of(self, part: Calculation) -> str:
        return part.detail if self.detail == "standard" else self.detail

    def overruled(self, **chosen: str | bool | None) -> "Display":
        """Return it with those of a command's options that were given."""
        return replace(self, **{key: choice for key, choice in chosen.items() if choice})


class Trace(Record, frozen=True):
    calcdoc_trace: int
    version: str
    fingerprint: str
    language: str
    project: dict[str, str]
    display: Display
    grounds: tuple[Calculation, ...]
    calculations: tuple[Calculation, ...]
    warnings: tuple[Caution, ...] = ()
    logo: Picture | None = None
    revisions: tuple[Revision, ...] = ()

    @property
    def passed(self) -> bool:
        return all(calculation.passed for calculation in self.calculations)

    @property
    def notation(self) -> Notation:
        """How its note writes numbers, whatever language is in use."""
        with use_language(self.language):
            return self.display.notation

    def values(self) -> dict[str, Value]:
        return {value.ref: value for part in (*self.grounds, *self.calculations) for value in part.values}

    def all_warnings(self) -> Iterator[tuple[str, Caution]]:
        """Yield each warning with the id of the calculation that gave it, if one did."""
        yield from (("", warning) for warning in self.warnings)
        for part in (*self.grounds, *self.calculations):
            yield from ((part.id, entry) for entry in part.entries if isinstance(entry, Caution))
