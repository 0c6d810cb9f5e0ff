"""What the steps of a user's calculation say, once they are read."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from calcdoc.engine.fields import Field, Given
from calcdoc.engine.limit_states import LimitState
from calcdoc.engine.steps import Step
from calcdoc.trace.figures import Picture
from calcdoc.trace.record import Definition, Seeks
from calcdoc.wording import Place, Text

from .formulas import Formula


@dataclass(frozen=True)
class Chosen:
    """The test that a choice is, or is not, an option. With no `option`, that an optional input is given."""

    name: str
    option: str = ""
    wanted: bool = True


@dataclass(frozen=True)
class Tests:
    needs_all: bool
    parts: Sequence[Test]


Test = Formula | Chosen | Tests


@dataclass(frozen=True)
class Index:
    """A column of a range."""

    name: str
    first: Formula
    last: Formula
    step: Formula


@dataclass(frozen=True)
class Counted:
    """A table with a row for each combination of its indices. It is made where it is first used."""

    place: Place
    indices: Sequence[Index]


@dataclass(frozen=True)
class Instruction:
    place: Place


@dataclass(frozen=True)
class Words(Instruction):
    """A heading, a paragraph, a warning or a refusal."""

    kind: str
    template: str


@dataclass(frozen=True)
class Omission(Instruction):
    subject: Text
    reason: Text
    state: str


@dataclass(frozen=True)
class Illustration(Instruction):
    caption: str
    picture: Picture


@dataclass(frozen=True)
class Work(Instruction):
    """A step. `aliases` maps a registered step's names to the user's, where they differ."""

    step: Step
    formula: Formula | None = None
    aliases: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Verify(Instruction):
    rule: Step
    test: Test


@dataclass(frozen=True)
class Fork(Instruction):
    test: Test
    then: Sequence[Instruction]
    otherwise: Sequence[Instruction]


@dataclass(frozen=True)
class Cases(Instruction):
    name: str
    cases: Sequence[tuple[Test | None, Work]]


@dataclass(frozen=True)
class Search(Instruction):
    """A root, or if it `seeks` one an extreme, for `unknown` between two bounds."""

    step: Step
    formula: Formula
    unknown: str
    bounds: Sequence[Formula]
    seeks: Seeks = ""


@dataclass(frozen=True)
class Select(Instruction):
    """A row of a catalogue: the one named by `row`, or the first to pass `where` in the order of `order`."""

    rule: Step
    table: str
    row: str
    where: Test | None
    order: Formula | None
    descends: bool
    marked: bool


@dataclass(frozen=True)
class Consult(Instruction):
    """A look-up by one or two arguments. The second goes with a second column of `x`, or with the `heads` of `y`."""

    result: Step
    table: str
    x: Sequence[str]
    y: Sequence[str]
    heads: Sequence[Formula]
    at: Sequence[Formula]
    holds_ends: bool


@dataclass(frozen=True)
class EachRow(Instruction):
    table: str
    caption: str
    body: Sequence[Instruction]
    is_closed: bool = False


@dataclass(frozen=True)
class Gather(Instruction):
    """A table whose cells are formulas over single results."""

    table: str
    caption: str
    columns: Mapping[str, Step]
    rows: Mapping[str, Mapping[str, tuple[Place, Formula]]]


@dataclass(frozen=True)
class Summary(Instruction):
    caption: str
    names: Sequence[str]


@dataclass(frozen=True)
class Plot(Instruction):
    """Curves over a variable between `bounds`, or with none over a column."""

    curves: Sequence[Formula]
    over: str
    bounds: Sequence[Formula]
    axis: Step
    caption: str
    is_down: bool


@dataclass
class Script:
    """A whole sheet. `needs` are the other calculations that it names, and `excusable` the states of lone checks."""

    instructions: list[Instruction] = field(default_factory=list)
    definitions: list[Definition] = field(default_factory=list)
    fields: Mapping[str, Field] = field(default_factory=dict)
    ranges: Mapping[str, Counted] = field(default_factory=dict)
    needs: dict[str, Place] = field(default_factory=dict)
    states: dict[str, LimitState] = field(default_factory=dict)
    results: set[str] = field(default_factory=set)
    excusable: list[LimitState] = field(default_factory=list)


@dataclass(frozen=True)
class Include(Instruction):
    """Another template, whose names all start with `name`. It is `passed` formulas, and choices and tables by name."""

    name: str
    title: Text
    script: Script
    given: Mapping[str, Given]
    passed: Mapping[str, Formula | str]
