"""An audit's findings: as data, as lines for a terminal, and as a report."""

import math
from collections.abc import Iterator
from typing import Any, get_args

from calcdoc.document.blocks import Listing, Prose, TableCell
from calcdoc.document.compose import Document, finished
from calcdoc.document.outline import Outline
from calcdoc.wording import Amount, Text, joined, plain, say, say_plain

from .audit import Audit, Status
from .causes import guess


def as_data(audit: Audit) -> dict[str, Any]:
    notation = audit.graph.trace.display.notation
    claims: dict[str, dict[str, Any]] = {}
    for ref, each in audit.judgements.items():
        following = each.following if math.isfinite(each.following) else None
        claims[ref] = {"status": each.status, "claimed": each.claim.si, "correct": each.correct, "following": following}
        if each.status == "error":
            claims[ref] |= {
                "guess": plain(guess(audit, ref), notation) or None,
                "carried_into": audit.carried_from(ref),
            }
    return {
        "calcdoc": 1,
        "passed": not audit.with_status("error"),
        "claims": claims,
        "verdicts_changed": audit.flipped(),
    }


def tally(audit: Audit) -> Text:
    counts = {status: len(audit.with_status(status)) for status in get_args(Status)}
    return say("review.tally", total=len(audit.judgements), **counts)


def _off(audit: Audit, ref: str) -> str:
    percent = audit.judgements[ref].percent_off
    if percent is None:
        return ""
    return f"{'+' if percent >= 0.005 else ''}{audit.graph.trace.display.notation.fixed(percent, 2)}\u00a0%"


def findings(audit: Audit, ref: str) -> list[Text]:
    """Return the remarks on one slip."""
    judgement, values = audit.judgements[ref], audit.graph.values
    label, said = values[ref].unit, []
    gap = Amount(abs(judgement.claim.si - judgement.correct), label)
    size = say("review.lower" if judgement.claim.si < judgement.correct else "review.higher", gap=gap)
    percent = f" ({_off(audit, ref)})" if judgement.correct else ""
    said.append(
        say(
            "review.printed",
            claim=judgement.claim.text,
            correct=Amount(judgement.correct, label),
            size=(*size, percent),
        )
    )
    if math.isfinite(judgement.following) and not math.isclose(
        judgement.following, judgement.correct, rel_tol=audit.tolerance / 100
    ):
        said.append(say("review.following", value=Amount(judgement.following, label)))
    if cause := guess(audit, ref):
        said.append(say("review.guess", cause=cause))
    if carried := audit.carried_from(ref):
        said.append(say("review.contaminates", names=joined(values[each].symbol for each in carried)))
    return said


def _verdicts(audit: Audit) -> list[Text]:
    checks, said = dict(audit.graph.checks()), []
    for ref in audit.flipped():
        check, sources = checks[ref], audit.graph.upstream(checks[ref].working.refs())
        slips = [slip for slip in audit.with_status("error") if slip in sources]
        key = "review.wrongly_fails" if check.passed else "review.wrongly_passes"
        said.append(
            say(key, title=check.title, name=ref) + (say("review.owing_to", names=", ".join(slips)) if slips else ())
        )
    return said or [say("review.verdicts_kept")]


def as_lines(audit: Audit) -> Iterator[str]:
    notation, width = audit.graph.trace.display.notation, max(map(len, audit.judgements))
    for ref, each in audit.judgements.items():
        correct = "" if each.status == "ok" else f"  → {notation.quantity(each.correct, audit.graph.values[ref].unit)}"
        yield f"{say_plain(f'review.status.{each.status}'):<9} {ref:<{width}}  {each.claim.text}{correct}"
        if each.status == "error":
            yield from (f"{'':<11} {plain(line, notation)}" for line in findings(audit, ref)[1:])
    yield from (plain(line, notation) for line in (tally(audit), *_verdicts(audit)))


def report(audit: Audit) -> Document:
    outline = Outline(audit.graph.trace)
    outline.chapter(say("review.section.claims"))
    outline.blocks.append(Prose(say("review.method", tolerance=Amount(audit.tolerance / 100, "%"))))
    rows = [
        [
            TableCell((ref,)),
            TableCell((outline.values[ref].symbol,)),
            TableCell((each.claim.text,), numeric=True),
            TableCell((Amount(each.correct, outline.values[ref].unit),), numeric=True),
            TableCell((_off(audit, ref),), numeric=True),
            TableCell(say(f"review.status.{each.status}"), verdict=False if each.status == "error" else None),
        ]
        for ref, each in audit.judgements.items()
    ]
    headings = [
        (say(f"review.heading.{key}"), "") for key in ("name", "symbol", "printed", "correct", "off", "verdict")
    ]
    outline.blocks.append(outline.table(say("review.claims_caption"), headings, rows))
    if slips := audit.with_status("error"):
        outline.chapter(say("review.section.slips"))
    for number, ref in enumerate(slips, 1):
        outline.heading(2, say_plain("review.slip", number=number), (ref,))
        outline.blocks += [outline.step(outline.values[ref]), Listing(findings(audit, ref))]
    outline.chapter(say("review.section.verdicts"))
    outline.blocks.append(Listing(_verdicts(audit)))
    return finished(outline, say_plain("review.kind"), not slips, tally(audit))
