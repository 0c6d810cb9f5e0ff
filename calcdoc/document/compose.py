"""The whole note: its particulars, its calculations and its closing summary."""

from collections.abc import Mapping
from dataclasses import replace

from msgspec import field, structs

from calcdoc.quantities.notation import Notation
from calcdoc.records import Record
from calcdoc.trace.record import Calculation, Check, Trace, Value
from calcdoc.wording import Amount, Link, Text, plain, say, say_plain
from calcdoc.wording.text import Piece

from . import submittal
from .annex import add_annex
from .blocks import Block, CheckBlock, Heading, Location, Prose, StepBlock, TableBlock
from .chapters import add_chapters
from .links import unprinted, uses
from .outline import Outline
from .submittal import Front
from .summary import add_summary, has_overview, overall_verdict, overview_rows
from .symbols import add_symbols
from .typeset.equations import Typesetter

_ON_COVER = ("item", "location", "client", "stage", "code", "revision", "date")


class Document(Record, frozen=True):
    """A document of blocks. `particulars` pairs a label with the project's text; `passed` is None with no verdict.

    `unprinted` holds the values that lines use and the note does not show, so that on a screen every number can link
    to its origin. `uses` lists, for a value, the places in the note that take it.
    """

    kind: str
    title: str
    particulars: list[tuple[str, str]]
    passed: bool | None
    verdict: Text
    blocks: list[Block]
    imprint: str
    language: str
    notation: Notation
    values: Mapping[str, Value]
    locations: Mapping[str, Location]
    unprinted: list[Block] = field(default_factory=list)
    uses: dict[str, list[tuple[Text, Location]]] = field(default_factory=dict)
    front: Front | None = None
    watermark: str = ""
    pdf_engine: str = "auto"
    checks: list[tuple[Calculation, Check, CheckBlock]] = field(default_factory=list)
    is_compact: bool = False  # an exam paper, whose figures stand abreast in Word too

    @property
    def sections(self) -> list[Heading]:
        """The headings of the chapters and their steps."""
        return [block for block in self.blocks if isinstance(block, Heading) and block.level <= 2]

    def words(self, text: Text) -> str:
        """Return a text as plain words, with each link as its place and each value to its own digits."""
        return "".join([piece if isinstance(piece, str) else self._word(piece) for piece in text])

    def _word(self, piece: Piece) -> str:
        if isinstance(piece, Link) and piece.ref in self.locations:
            return self.locations[piece.ref].label
        if isinstance(piece, Amount):
            return Typesetter(self.values, self.notation).quantity(piece)
        return plain((piece,), self.notation)


def compose(trace: Trace, linked: bool = False) -> Document:
    outline, is_submittal = Outline(trace), submittal.is_submittal(trace)
    verdict, with_overview = overall_verdict(trace), has_overview(trace)
    if with_overview:
        outline.next("table")
        if is_submittal:
            outline.chapter(say("note.overview"))
    opening = len(outline.blocks)
    if is_submittal:
        submittal.add_basis(outline)
    add_chapters(outline, with_basis=not is_submittal, folds=linked)
    if with_overview:
        outline.blocks[opening:opening] = [_overview(outline), *([Prose(verdict)] if is_submittal else [])]
    add_summary(outline, verdict, [] if is_submittal else submittal.references(outline))
    note = finished(outline, say_plain("note.kind"), trace.passed if outline.checks else None, verdict)
    if is_submittal:
        submittal.add_conclusions(outline, verdict)
    add_symbols(outline)
    add_annex(outline)
    if is_submittal:
        on_cover = [(say_plain(f"note.project.{key}"), trace.project[key]) for key in _ON_COVER if key in trace.project]
        note = replace(note, front=submittal.front(outline), particulars=on_cover)
    return replace(note, uses=uses(outline), unprinted=unprinted(outline)) if linked else note


def without_links(note: Document) -> Document:
    """Return of a `linked` note what `compose` makes for paper, so that formats can share one composition."""
    apart = {block.ref for block in note.unprinted if isinstance(block, StepBlock)}
    blocks = [
        structs.replace(block, folded=[]) if isinstance(block, Prose | TableBlock) and block.folded else block
        for block in note.blocks
    ]
    locations = {ref: location for ref, location in note.locations.items() if ref not in apart}
    return replace(note, blocks=blocks, locations=locations, unprinted=[], uses={})


def finished(outline: Outline, kind: str, passed: bool | None, verdict: Text) -> Document:
    trace = outline.trace
    return Document(
        kind,
        trace.project.get("title") or plain(trace.calculations[0].title),
        [(say_plain(f"note.project.{key}"), text) for key, text in trace.project.items() if key != "title"],
        passed,
        verdict,
        outline.blocks,
        say_plain("note.imprint", version=trace.version, fingerprint=trace.fingerprint),
        trace.language,
        outline.notation,
        outline.values,
        outline.locations,
        watermark=trace.display.draft,
        checks=outline.checks,
        pdf_engine=trace.display.pdf_engine,
    )


def _overview(outline: Outline) -> TableBlock:
    """It is made last, for its links, but it is the first table of the note."""
    table = outline.filled_table(say("note.overview"), *overview_rows(outline))
    outline.counts["table"] -= 1
    return structs.replace(table, number=say_plain("note.table", number=1))
