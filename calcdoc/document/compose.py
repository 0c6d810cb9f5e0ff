"""The whole note: its particulars, its calculations and its closing summary."""

from dataclasses import dataclass, field, replace

from calcdoc.quantities.notation import Notation
from calcdoc.trace.record import Calculation, Caution, Trace, Value
from calcdoc.wording import Text, joined, plain, say, say_plain

from . import submittal
from .blocks import Block, Listing, Location, Prose, TableCell
from .links import unprinted, uses
from .outline import Outline, in_reading_order, lowered
from .submittal import Front
from .verdicts import reason_of, verdict_text

_ON_COVER = ("item", "location", "client", "stage", "code", "revision", "date")


@dataclass(frozen=True)
class Document:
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
    values: dict[str, Value]
    locations: dict[str, Location]
    unprinted: list[Block] = field(default_factory=list)
    uses: dict[str, list[tuple[Text, Location]]] = field(default_factory=dict)
    front: Front | None = None
    watermark: str = ""


def compose(trace: Trace, linked: bool = False) -> Document:
    outline, is_submittal = Outline(trace), submittal.is_submittal(trace)
    if is_submittal:
        submittal.add_basis(outline)
    for part in in_reading_order(trace):
        outline.add_calculation(part, with_basis=not is_submittal)
    _summarise(outline, with_references=not is_submittal)
    note = finished(outline, say_plain("note.kind"), trace.passed if outline.checks else None, _verdict(outline))
    if is_submittal:
        submittal.add_conclusions(outline)
        on_cover = [(say_plain(f"note.project.{key}"), trace.project[key]) for key in _ON_COVER if key in trace.project]
        note = replace(note, front=submittal.front(outline), particulars=on_cover)
    return replace(note, uses=uses(outline), unprinted=unprinted(outline)) if linked else note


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
    )


def _verdict(outline: Outline) -> Text:
    count = len(list(outline.trace.all_warnings()))
    warnings = [say("note.verdict.warnings", count=count)] * bool(count)
    return joined([verdict_text(outline.trace.calculations), *warnings], " ")


def _summarise(outline: Outline, with_references: bool) -> None:
    trace = outline.trace
    outline.chapter(say("note.summary"))
    if outline.checks:
        _tabulate_checks(outline)
    outline.blocks.append(Prose(_verdict(outline)))
    states = [(part, state) for part in trace.calculations for state in part.limit_states]
    omitted = [
        _of(trace, part, (*state.title, ": ", *state.reason)) for part, state in states if state.status == "not_checked"
    ]
    excused = [_of(trace, part, _excused(trace, part)) for part in trace.calculations if _excused(trace, part)]
    warnings = [_warning(trace, id_, warning) for id_, warning in trace.all_warnings()]
    references = submittal.references(trace) if with_references else []
    for key, items in (("omitted", omitted), ("excused", excused), ("warnings", warnings), ("references", references)):
        if items:
            outline.heading(2, "", say(f"note.{key}"))
            outline.blocks.append(Listing(list(items), numbered=key == "references"))


def _excused(trace: Trace, part: Calculation) -> Text:
    """Return the limit states that do not apply or are checked elsewhere, those with one reason together."""
    titles: dict[Text, list[Text]] = {}
    for state in (each for each in part.limit_states if each.status in ("elsewhere", "not_applicable")):
        own = titles.setdefault(reason_of(state, trace), [])
        own.append(lowered(state.title) if own else state.title)
    return joined(((*joined(own, "; "), ": ", *reason) for reason, own in titles.items()), " ")


def _of(trace: Trace, part: Calculation, text: Text) -> Text:
    return (f"{part.label} – ", *text) if len(trace.calculations) > 1 else text


def _warning(trace: Trace, id_: str, warning: Caution) -> Text:
    part = next((each for each in trace.calculations if each.id == id_), None)
    if part:
        return _of(trace, part, warning.text)
    return (f"{warning.place}: ", *lowered(warning.text)) if warning.place and not id_ else warning.text


def _tabulate_checks(outline: Outline) -> None:
    several = len(outline.trace.calculations) > 1
    rows = [
        [
            TableCell((f"{part.label},\u00a0{check.number}" if several else check.number,), target=check.anchor),
            TableCell(check.title),
            TableCell((), formula=check.inequality.requirement),
            TableCell((), formula=check.inequality.outcome),
            TableCell((check.utilisation,) if check.utilisation else (), True),
            TableCell(say("note.pass" if check.passed else "note.fail"), verdict=check.passed),
        ]
        for part, check in outline.checks
    ]
    headings = [
        (say(f"note.heading.{key}"), "") for key in ("line", "check", "condition", "numbers", "utilisation", "verdict")
    ]
    outline.blocks.append(outline.table(say("note.checks"), headings, rows))
