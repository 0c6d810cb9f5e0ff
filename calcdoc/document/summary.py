"""What a note says of all its calculations together: the table that opens it, and the lists that close it."""

from collections.abc import Iterable

from msgspec.structs import replace

from calcdoc.trace.record import Calculation, Caution, Check, Trace, verdict_of
from calcdoc.wording import Text, joined, say
from calcdoc.wording.text import lowered

from .blocks import CheckBlock, Prose, TableCell
from .open_items import add_open_items
from .outline import Outline
from .rounding import SUMMARY_DIGITS, rounded
from .typeset.equations import Typesetter
from .verdicts import reason_of, verdict_text

_FEW_CHECKS, _WORTH_LISTING = 24, 0.3


def overall_verdict(trace: Trace) -> Text:
    verdict, count = verdict_text(trace.calculations), len(list(trace.all_warnings()))
    return (*verdict, " ", *say("note.verdict.warnings", count=count)) if count else verdict


def has_overview(trace: Trace) -> bool:
    checked = [part for part in trace.calculations if part.checks]
    return len(checked) > 1 or any(part.sizes for part in checked)


def overview_rows(outline: Outline) -> tuple[list[Text], list[list[TableCell]]]:
    """Return each calculation's size, governing check and verdict, once its checks have their places."""
    blocks = {(part.id, check.name): block for part, check, block in outline.checks}
    rows = []
    for part in (each for each in outline.trace.calculations if each.checks or each.sizes):
        block = part.governing and blocks[part.id, part.governing.name]
        verdict = say(f"note.verdict.short.{verdict_of([part])}", count=len(part.unchecked))
        if adopted := [(value.symbol,) for value in part.values if value.computed is not None]:
            verdict = say("note.with_adopted", verdict=verdict, symbols=joined(adopted))
        if part.checks:
            last = TableCell(verdict, verdict=None if part.passed and (part.unchecked or adopted) else part.passed)
        else:
            last = TableCell(say("note.verdict.short.none", count=len(part.unchecked)) if part.unchecked else ())
        sizes = TableCell(rounded(joined(part.sizes, "; "), outline.values, outline.notation))
        governs = TableCell(block.title, target=block.anchor) if block else TableCell(())
        used = _utilisation(block) if block else TableCell((), True)
        rows.append([TableCell(part.full_title), sizes, governs, used, last])
    return [say(f"note.heading.{key}") for key in ("subject", "sizes", "governing", "utilisation", "verdict")], rows


def _utilisation(block: CheckBlock) -> TableCell:
    return TableCell((block.utilisation,) if block.utilisation else (), True, utilisation=block.share)


def add_summary(outline: Outline, verdict: Text, references: list[Text]) -> None:
    trace = outline.trace
    outline.chapter(say("note.summary"))
    if outline.checks and trace.display.detail != "brief":
        _tabulate_checks(outline)
    outline.blocks.append(Prose(verdict))
    add_open_items(outline)
    if trace.display.detail != "brief":
        outline.add_list(say("note.excused"), _excused(trace))
    outline.add_list(say("note.warnings"), [_warning(trace, id_, warning) for id_, warning in trace.all_warnings()])
    outline.add_list(say("note.references"), references, numbered=True)


def _excused(trace: Trace) -> list[Text]:
    """Return the limit states that need no check here. Those with one reason, in the same calculations, go together."""
    owners: dict[tuple[Text, Text], list[Calculation]] = {}
    for part in trace.calculations:
        for state in (each for each in part.limit_states if each.status in ("elsewhere", "not_applicable")):
            owners.setdefault((state.title, reason_of(state, trace)), []).append(part)
    titles: dict[tuple[Text, Text], list[Text]] = {}
    for (title, reason), parts in owners.items():
        own = titles.setdefault((_of(trace, parts), reason), [])
        own.append(lowered(title) if own else title)
    return [(*of, *joined(own, "; "), ": ", *reason) for (of, reason), own in titles.items()]


def _of(trace: Trace, parts: Iterable[Calculation]) -> Text:
    return (f"{', '.join(part.label for part in parts)} – ",) if len(trace.calculations) > 1 else ()


def _warning(trace: Trace, id_: str, warning: Caution) -> Text:
    parts = [each for each in trace.calculations if each.id == id_]
    return (*_of(trace, parts), *warning.text) if parts else warning.text


def _decisive(outline: Outline) -> list[tuple[Calculation, Check, CheckBlock]]:
    """Return every failure, the steel for bending, and the worst check of each limit state that the loads strain."""

    def matter(part: Calculation, check: Check) -> tuple[str, ...]:
        return (part.id, "steel", check.address.name) if check.is_of_steel else (part.id, check.state or check.name)

    ranked = sorted(outline.checks, key=lambda each: (not each[1].passed, each[1].rated, each[1].utilisation or 0))
    worst = {matter(part, check): check for part, check, _ in ranked}
    most_bent = {part.id: check for part, check, _ in ranked if check.is_of_steel}

    def governs(part: Calculation, check: Check) -> bool:
        is_strained = (check.rated or check.is_of_steel) and (check.utilisation or 0) >= _WORTH_LISTING
        return most_bent.get(part.id) is check or (is_strained and worst[matter(part, check)] is check)

    return [(part, check, block) for part, check, block in outline.checks if not check.passed or governs(part, check)]


def _compared(check: Check, block: CheckBlock, typesetter: Typesetter) -> list[TableCell]:
    """Return a check's condition and numbers. One that is a sentence has neither: its title says all."""
    if check.statement:
        return [TableCell(("–",), centred=True)] * 2
    outcome = typesetter.inequality(check.working, check.unit).outcome
    return [TableCell((), formula=block.inequality.requirement), TableCell((), formula=outcome)]


def _tabulate_checks(outline: Outline) -> None:
    labels = outline.labels if len(outline.trace.calculations) > 1 else {}
    digits = min(SUMMARY_DIGITS, outline.notation.digits)
    typesetter = Typesetter(outline.values, replace(outline.notation, digits=digits))
    lists_all = outline.trace.display.detail == "full" or len(outline.checks) <= _FEW_CHECKS
    listed = outline.checks if lists_all else _decisive(outline)
    rows = [
        [
            TableCell((",\u00a0".join(filter(None, (labels.get(part.id), block.number))),), target=block.anchor),
            TableCell(check.title),
            *_compared(check, block, typesetter),
            _utilisation(block),
            TableCell(say("note.pass" if check.passed else "note.fail"), verdict=check.passed),
        ]
        for part, check, block in listed
    ]
    keys = ("line", "check", "condition", "numbers", "utilisation", "verdict")
    caption = say("note.checks" if len(listed) == len(outline.checks) else "note.decisive_checks")
    if rows:
        outline.blocks.append(outline.table(caption, [(say(f"note.heading.{key}"), "") for key in keys], rows))
