"""What a submitted note has besides its calculations: front pages, its basis and its conclusions."""

from dataclasses import dataclass

from calcdoc.trace.figures import Picture
from calcdoc.trace.record import Calculation, Check, Trace, Worked
from calcdoc.wording import Amount, Link, Text, joined, say, say_plain

from .blocks import Heading, Listing, Notice, Prose, TableBlock, TableCell
from .outline import Outline, in_reading_order, lowered
from .tabulation import table_block

_LONG_CONTENTS = 70
ROLES = ("designer", "checker", "approver")


@dataclass(frozen=True)
class Front:
    """The front pages of a submittal. `signatures` pairs a role with a name, which may be empty."""

    firm: str
    logo: Picture | None
    signatures: list[tuple[str, str]]
    revisions: TableBlock | None
    contents: list[Heading]


def is_submittal(trace: Trace) -> bool:
    style = trace.display.style
    return style == "submittal" or (not style and any(key in trace.project for key in ("firm", "client", "designer")))


def front(outline: Outline) -> Front:
    trace = outline.trace
    listed = [(each.revision, each.date, each.description) for each in trace.revisions]
    listed = listed or [(trace.project.get("revision", ""), trace.project.get("date", ""), "")]
    headings = [(say(f"submittal.heading.{key}"), "") for key in ("revision", "date", "description")]
    rows = [[TableCell((text,) if text else ()) for text in row] for row in listed]
    return Front(
        trace.project.get("firm", ""),
        trace.logo,
        [(say_plain(f"note.project.{role}"), trace.project.get(role, "")) for role in ROLES],
        table_block("", say("submittal.revisions"), headings, rows, outline.notation),
        _contents(outline),
    )


def _contents(outline: Outline) -> list[Heading]:
    """Without the numbered steps, if with them it would run over pages."""
    headings = [block for block in outline.blocks if isinstance(block, Heading) and block.level <= 2]
    return [
        each for each in headings if len(headings) <= _LONG_CONTENTS or each.level == 1 or not each.number.endswith(".")
    ]


def references(trace: Trace) -> list[Text]:
    """Return the documents that the steps which ran have cited."""
    return [
        (line,)
        for line in {name: line for part in in_reading_order(trace) for name, line in part.references.items()}.values()
    ]


def add_basis(outline: Outline) -> None:
    trace = outline.trace
    outline.chapter(say("submittal.basis"))
    scope = [part.full_title for part in trace.calculations]
    tables = [
        joined(part.basis, " ") if part in trace.grounds else (f"{part.label} – ", *joined(part.basis, " "))
        for part in in_reading_order(trace)
        if part.basis
    ]
    lists = {"scope": scope, "standards": references(trace), "tables": tables, "assumptions": _assumptions(outline)}
    for key, items in lists.items():
        if items:
            outline.heading(2, "", say(f"submittal.{key}"))
            outline.blocks.append(Listing(list(items), numbered=key == "standards"))
    rows = [row for part in trace.calculations for row in _not_given(outline, part)]
    if rows:
        outline.heading(2, "", say("submittal.defaults"))
        titles = [say(f"submittal.heading.{key}") for key in ("calculation", "quantity", "value", "why")]
        outline.blocks.append(outline.table_of_filled(say("submittal.defaults"), titles, rows))


def _assumptions(outline: Outline) -> list[Text]:
    """The printed lines that rest on practice and not on a standard."""
    practice, found = say_plain("sources.practice.short"), dict[Text, list[str]]()
    for part in outline.trace.calculations:
        for value in (outline.values[entry.ref] for entry in part.entries if isinstance(entry, Worked)):
            if value.source and value.source.document == practice:
                found.setdefault(value.title, []).append(value.ref)
    return [
        say("submittal.assumed", title=title, places=joined(map(Link, refs[:6]), "; ")) for title, refs in found.items()
    ]


def _not_given(outline: Outline, part: Calculation) -> list[list[TableCell]]:
    """A load that is left out is no assumption, so defaults of zero are not listed."""
    rows = [(each.title, each.text, say("note.default")) for each in part.choices if each.origin == "default"]
    for value in part.values:
        if value.computed is not None:
            rows.append(
                (value.title, value.equation, say("submittal.adopted", computed=Amount(value.computed, value.unit)))
            )
        elif value.origin == "default" and value.si and "@" not in value.name:
            rows.append((value.title, value.equation, say("note.default")))
    return [
        [TableCell((part.label,)), TableCell(title), TableCell(value, True), TableCell(why)]
        for title, value, why in rows
    ]


def add_conclusions(outline: Outline) -> None:
    outline.heading(2, "", say("submittal.conclusions"))
    for part in outline.trace.calculations:
        name, failed = part.full_title, [check for check in part.checks if not check.passed]
        if failed:
            text = say("submittal.fails", name=name, checks=joined((lowered(check.title) for check in failed), "; "))
            outline.blocks.append(Notice(say("note.fail"), text, is_warning=True))
        else:
            outline.blocks.append(Prose(_passed(outline, part, name)))


def _passed(outline: Outline, part: Calculation, name: Text) -> Text:
    key = "no_checks" if not part.checks else "incomplete" if part.unchecked else "passes"
    said = say(f"submittal.{key}", name=name, count=len(part.checks), unchecked=len(part.unchecked))
    rated: list[Check] = [check for check in part.checks if check.utilisation is not None and check.rated]
    if rated:
        worst = max(rated, key=lambda check: check.utilisation or 0)
        said += say("submittal.governs", check=lowered(worst.title), utilisation=outline.utilisation(worst))
    if omitted := [lowered(state.title) for state in part.unchecked]:
        said += say("submittal.remains", subjects=joined(omitted, "; "))
    return said
