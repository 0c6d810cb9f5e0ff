"""The parts of a note, numbered and worded, that every output format sets in its own way."""

from typing import ClassVar

from msgspec import Struct

from calcdoc.trace.figures import Chart, Drawing, Picture
from calcdoc.wording import Symbol, Text

from .typeset.display import Display
from .typeset.equations import Equation, Inequality


class Heading(Struct, frozen=True):
    kind: ClassVar = "heading"
    level: int
    number: str
    text: Text
    anchor: str


class Prose(Struct, frozen=True):
    kind: ClassVar = "prose"
    text: Text


class TableCell(Struct, frozen=True):
    """A cell. It shows the value `ref`, is that value's place if it has an `anchor`, and links to `target`."""

    text: Text
    numeric: bool = False
    ref: str = ""
    anchor: str = ""
    target: str = ""
    formula: Display | None = None
    verdict: bool | None = None
    centred: bool = False


class TableBlock(Struct, frozen=True):
    """A numbered table. Each heading is a title and a unit; `width` is an estimate, in ems."""

    kind: ClassVar = "table"
    number: str
    caption: Text
    headings: list[tuple[Text, str]]
    rows: list[list[TableCell]]
    footer: list[TableCell] = []
    width: float = 0


Legend = list[tuple[Symbol, Text]]


class StepBlock(Struct, frozen=True):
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


class CheckBlock(Struct, frozen=True):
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


class BranchBlock(Struct, frozen=True):
    kind: ClassVar = "branch"
    inequality: Inequality
    outcome: Text


class FigureBlock(Struct, frozen=True):
    kind: ClassVar = "figure"
    number: str
    caption: Text
    content: Drawing | Chart | Picture


class Notice(Struct, frozen=True):
    kind: ClassVar = "notice"
    label: Text
    text: Text
    is_warning: bool = False


class Listing(Struct, frozen=True):
    kind: ClassVar = "listing"
    items: list[Text]
    numbered: bool = False


class KeyRow(Struct, frozen=True):
    question: str
    part: str
    content: list["Block"]
    marks: str
    is_total: bool = False


class KeyTable(Struct, frozen=True):
    """An answer key: question, part, worked lines, marks."""

    kind: ClassVar = "key"
    rows: list[KeyRow]


Block = KeyTable | Heading | Prose | TableBlock | StepBlock | CheckBlock | BranchBlock | FigureBlock | Notice | Listing


class Location(Struct, frozen=True):
    anchor: str
    label: str
