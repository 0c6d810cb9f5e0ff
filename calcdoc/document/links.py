"""The links of a note on screen: up to each number's origin, and down to its uses."""

from calcdoc.trace.graph import Graph, reachable
from calcdoc.wording import Text, say, say_plain

from .blocks import Block, Heading, Location, Prose, StepBlock, TableBlock
from .outline import Outline
from .typeset.substitution import is_too_long

_MOST_USES = 24
_MOST_UNPRINTED = 400


def uses(outline: Outline) -> dict[str, list[tuple[Text, Location]]]:
    """Return the nearest values of the note that depend on each line, and every check that does."""
    graph = Graph(outline.trace)
    checks: dict[str, list[tuple[Text, Location]]] = {}
    for _, check, block in outline.checks:
        place = Location(block.anchor, say_plain("note.at_check", number=block.number))
        for ref in graph.upstream(check.working.refs()):
            checks.setdefault(ref, []).append((check.title, place))
    found = {}
    for ref in (block.ref for block in outline.blocks if isinstance(block, StepBlock) and block.ref):
        users = reachable(
            graph.users[ref], lambda user: () if user in outline.locations else graph.users[user], 4 * _MOST_USES
        )
        shown = [
            ((outline.values[user].symbol,), outline.locations[user]) for user in users if user in outline.locations
        ]
        found[ref] = [*shown[:_MOST_USES], *checks.get(ref, ())[:_MOST_USES]]
    return found


def unprinted(outline: Outline) -> list[Block]:
    values = outline.values
    workings = [values[block.ref].working for block in outline.blocks if isinstance(block, StepBlock) and block.ref]
    folded = [each for block in outline.blocks if isinstance(block, Prose | TableBlock) for each in block.folded]
    workings += [values[each.ref].working for each in folded]
    workings += [check.working for _, check, _ in outline.checks]
    workings += outline.branches
    blocks: list[Block] = []
    outline.counts["step"] = outline.counts["line"] = 0
    for working in workings:
        for ref in working.refs() if working and not is_too_long(working) else ():
            if ref not in outline.locations and len(blocks) < _MOST_UNPRINTED:
                blocks.append(outline.step(values[ref]))
                workings.append(values[ref].working)
    return [Heading(2, "", say("note.unprinted"), outline.anchor()), *blocks] if blocks else []
