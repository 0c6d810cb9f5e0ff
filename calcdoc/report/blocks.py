"""The parts of a note, numbered and worded, that every output format sets in its own way."""

from dataclasses import dataclass, field
from typing import ClassVar

from calcdoc.engine.figures import Chart, Drawing, Picture
from calcdoc.typeset.display import Display
from calcdoc.typeset.equations import Equation, Inequality
from calcdoc.wording import Symbol, Text


@dataclass(frozen=True)
class Heading:
    kind: ClassVar = "heading"
    level: int
    number: str
    text: Text
    anchor: str


@dataclass(frozen=True)
class Prose:
    kind: ClassVar = "prose"
    text: Text


@dataclass(frozen=True)
class TableCell:
    """`ref` is the value shown; `anchor` is set where this is its place in the note; `target` is one to link to."""

    text: Text
    numeric: bool = False
    ref: str = ""
    anchor: str = ""
    target: str = ""
    formula: Display | None = None
    verdict: bool | None = None
    centred: bool = False


@dataclass(frozen=True)
class TableBlock:
    """Each heading is a title and a unit. `width` is an estimate, in ems."""

    kind: ClassVar = "table"
    number: str
    caption: Text
    headings: list[tuple[Text, str]]
    rows: list[list[TableCell]]
    footer: list[TableCell] = field(default_factory=list)
    width: float = 0


Legend = list[tuple[Symbol, Text]]


@dataclass(frozen=True)
class StepBlock:
    kind: ClassVar = "step"
    number: str
    anchor: str
    ref: str
    title: Text
    source: str
    equation: Equation
    legend: Legend
    adopted: Display | None = None
    cells: TableBlock | None = None
    borrowed: Text = ()
    explanation: Text = ()


@dataclass(frozen=True)
class CheckBlock:
    kind: ClassVar = "check"
    number: str
    anchor: str
    title: Text
    source: str
    inequality: Inequality
    legend: Legend
    passed: bool
    utilisation: str
    advice: Text


@dataclass(frozen=True)
class BranchBlock:
    kind: ClassVar = "branch"
    inequality: Inequality
    outcome: Text


@dataclass(frozen=True)
class FigureBlock:
    kind: ClassVar = "figure"
    number: str
    caption: Text
    content: Drawing | Chart | Picture


@dataclass(frozen=True)
class Notice:
    kind: ClassVar = "notice"
    label: Text
    text: Text
    is_warning: bool = False


@dataclass(frozen=True)
class Listing:
    kind: ClassVar = "listing"
    items: list[Text]
    numbered: bool = False


@dataclass(frozen=True)
class KeyRow:
    question: str
    part: str
    content: list["Block"]
    marks: str
    is_total: bool = False


@dataclass(frozen=True)
class KeyTable:
    """An answer key: question, part, worked lines, marks."""

    kind: ClassVar = "key"
    rows: list[KeyRow]


Block = KeyTable | Heading | Prose | TableBlock | StepBlock | CheckBlock | BranchBlock | FigureBlock | Notice | Listing


@dataclass(frozen=True)
class Location:
    anchor: str
    label: str
