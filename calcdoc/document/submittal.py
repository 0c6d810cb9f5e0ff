"""What a submitted note has besides its calculations: front pages, its basis and its conclusions."""

from msgspec import Struct

from calcdoc.trace.figures import Picture
from calcdoc.trace.record import Calculation, Trace, Worked
from calcdoc.wording import Amount, Link, Text, joined, say, say_plain
from calcdoc.wording.text import lowered

from .blocks import Heading, Notice, Prose, TableBlock, TableCell
from .outline import Outline
from .summary import has_overview
from .tabulation import table_block

_LONG_CONTENTS = 26
ROLES = ("designer", "checker", "approver")


class Front(Struct, frozen=True):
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
    """Only the chapters, if with their sections it would run over the page."""
    headings = [block for block in outline.blocks if isinstance(block, Heading) and block.level <= 2]
    is_long = len(headings) > _LONG_CONTENTS or outline.trace.display.detail == "brief"
    return [each for each in headings if each.level == 1 or not is_long]


def references(outline: Outline) -> list[Text]:
    """Return the documents that the steps which ran have cited."""
    cited = {name: line for part in outline.parts for name, line in part.references.items()}
    return [(line,) for line in cited.values()]


def add_basis(outline: Outline) -> None:
    trace = outline.trace
    outline.chapter(say("submittal.basis"))
    if not (has_overview(trace) and all(part.checks or part.sizes for part in trace.calculations)):
        outline.add_list(say("submittal.scope"), [part.full_title for part in trace.calculations])
    outline.add_list(say("submittal.standards"), references(outline), numbered=True)
    outline.add_list(say("submittal.tables"), _tables(outline))
    outline.add_list(say("submittal.assumptions"), _assumptions(outline))
    if rows := _not_given(outline):
        outline.heading(2, "", say("submittal.defaults"))
        titles = [say(f"submittal.heading.{key}") for key in ("calculation", "quantity", "value", "why")]
        outline.add_table(say("submittal.defaults"), titles, rows)


def _tables(outline: Outline) -> list[Text]:
    """Return what was read from each table. A sentence that holds for several calculations is said once."""
    parts = [("" if part in outline.trace.grounds else part.label, part.basis) for part in outline.parts]
    owners: dict[Text, list[str]] = {}
    for label, basis in parts:
        for sentence in basis:
            owners.setdefault(sentence, []).append(label)
    items: dict[tuple[str, ...], list[Text]] = {}
    for label, basis in parts:
        for sentence in basis:
            is_shared = owners[sentence] == owners[basis[0]]
            items.setdefault(tuple(owners[sentence]) if is_shared else (label,), []).append(sentence)
    texts = ((", ".join(filter(None, labels)), joined(dict.fromkeys(said), " ")) for labels, said in items.items())
    return [(f"{names} – ", *text) if names else text for names, text in texts]


def _assumptions(outline: Outline) -> list[Text]:
    """The printed lines that rest on practice and not on a standard."""
    detail = outline.trace.display.detail
    places = 6 if detail == "full" else 1
    practice, found = say_plain("sources.practice.short"), dict[Text, list[str]]()
    for part in outline.trace.calculations:
        for value in (outline.values[entry.ref] for entry in part.entries if isinstance(entry, Worked)):
            is_listed = detail == "brief" or value.ref in outline.locations
            if is_listed and value.source and value.source.document == practice:
                found.setdefault(value.title, []).append(value.ref)
    items = [
        title
        if detail == "brief"
        else say("submittal.assumed", title=title, places=joined(map(Link, refs[:places]), "; "))
        for title, refs in found.items()
    ]
    if detail == "full" or not items:
        return [(*item, ".") for item in items]
    return [(*joined((lowered(item) if count else item for count, item in enumerate(items)), "; "), ".")]


def _not_given(outline: Outline) -> list[list[TableCell]]:
    """Short of full detail, each calculation lists its own defaults, and only adopted values are gathered here."""
    with_defaults, rows = outline.trace.display.detail == "full", []
    for part in outline.trace.calculations:
        defaults = [
            each for each in part.choices if with_defaults and each.origin == "default" and each.name in part.inputs
        ]
        listed = [(each.title, each.text, say("note.default")) for each in defaults]
        for value in part.values:
            if value.computed is not None:
                why = say("submittal.adopted", computed=Amount(value.computed, value.unit))
                listed.append((value.title, value.equation, why))
            elif with_defaults and value.origin == "default" and value.si and value.address.case == 1:
                listed.append((value.title, value.equation, say("note.default")))
        label = TableCell((part.label,))
        rows += [[label, TableCell(title), TableCell(value, True), TableCell(why)] for title, value, why in listed]
    return rows


def add_conclusions(outline: Outline, verdict: Text) -> None:
    outline.heading(2, "", say("submittal.conclusions"))
    for part in outline.trace.calculations:
        name, failed = part.full_title, [check for check in part.checks if not check.passed]
        if failed:
            text = say("submittal.fails", name=name, checks=joined((lowered(check.title) for check in failed), "; "))
            outline.blocks.append(Notice(say("note.fail"), text, is_warning=True))
        else:
            outline.add_prose(_passed(outline, part, name), part)
    if not outline.trace.passed:  # the last word is never that of a part which passes
        outline.blocks.append(Prose(verdict))


def _passed(outline: Outline, part: Calculation, name: Text) -> Text:
    passed, unchecked = ("passes", "incomplete") if part.checks else ("no_checks", "no_checks_but")
    key = unchecked if part.unchecked else passed
    said = say(f"submittal.{key}", name=name, count=len(part.checks), unchecked=len(part.unchecked))
    if (worst := part.governing) and not has_overview(outline.trace):
        said += say("submittal.governs", check=lowered(worst.title), utilisation=outline.utilisation(worst))
    return said
