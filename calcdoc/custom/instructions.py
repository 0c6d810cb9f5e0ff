"""What the steps of a user's calculation say, once they are read."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from calcdoc.engine.fields import Field, Given
from calcdoc.engine.limit_states import LimitState
from calcdoc.engine.sheet import Sheet
from calcdoc.engine.steps import Step
from calcdoc.trace.record import Definition
from calcdoc.wording import Place, Text

from .formulas import Formula
from .names import Names

# A step that stands alone is read into a callable that runs it. The others are data, for `ScriptRun`.
Action = Callable[[Names, Sheet], None]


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
class Instruction:
    place: Place
    kind: str
    task: Task


@dataclass(frozen=True)
class Work:
    """A step. `aliases` maps a registered step's names to the user's, where they differ."""

    step: Step
    formula: Formula | None = None
    aliases: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Verify:
    rule: Step
    test: Test


@dataclass(frozen=True)
class Fork:
    test: Test
    then: Sequence[Instruction]
    otherwise: Sequence[Instruction]


@dataclass(frozen=True)
class Cases:
    name: str
    cases: Sequence[tuple[Place, Test | None, Work]]


@dataclass(frozen=True)
class EachRow:
    table: str
    caption: str
    body: Sequence[Instruction]
    is_closed: bool


@dataclass(frozen=True)
class Include:
    """Another template, whose names all start with `name`. It is `passed` formulas, and choices and tables by name."""

    name: str
    title: Text
    script: Script
    given: Mapping[str, Given]
    passed: Mapping[str, Formula | str]


Task = Work | Verify | Fork | Cases | EachRow | Include | Action


@dataclass
class Script:
    """A whole sheet. `needs` are the other calculations that it names, and `excusable` the states of lone checks.

    `columns` are those of the tables among its inputs. Each of its `ranges` makes one of them where it is first used.
    """

    instructions: list[Instruction] = field(default_factory=list)
    definitions: list[Definition] = field(default_factory=list)
    fields: Mapping[str, Field] = field(default_factory=dict)
    columns: dict[str, list[str]] = field(default_factory=dict)
    ranges: dict[str, Callable[[Names], None]] = field(default_factory=dict)
    needs: dict[str, Place] = field(default_factory=dict)
    states: dict[str, LimitState] = field(default_factory=dict)
    results: set[str] = field(default_factory=set)
    excusable: list[LimitState] = field(default_factory=list)
