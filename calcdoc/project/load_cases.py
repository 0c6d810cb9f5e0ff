"""Which cases of a table are loads on a foundation, and the corners of its envelopes."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from sys import intern

from calcdoc import limits
from calcdoc.reading.tables.loads import LoadRow
from calcdoc.reading.values import Reader
from calcdoc.reading.words import folded
from calcdoc.reading.yaml_tree import fault
from calcdoc.wording import Place
from calcdoc.wording.lists import short_list

EXTREMES = ("Max", "Min")
# What single load cases are usually called, for a table that has no column of case types. STAAD puts a number first.
_LOAD_CASE = re.compile(
    r"[0-9]*(?:dead|live|superdead|selfweight|sdl?|[dlw]l|sw|wind|quake|seismic|eq|tinhtai|hoattai|ht|gio|dongdat)"
    r"(?:load)?(?:[xy]{0,2}[0-9]?)|[0-9]*(?:[gew][xy]{1,2}|tt)"
)


def combinations(reader: Reader, rows: Sequence[LoadRow], place: Place) -> list[LoadRow]:
    """Return the rows that serve where the user names no cases. A load case alone is never a design."""
    cases = dict.fromkeys(row.case for row in rows if row.kind != "mode")
    if any(row.kind in ("combination", "load_case") for row in rows):
        taken, single = [row for row in rows if row.kind in ("combination", "")], []
    else:
        taken, single = [row for row in rows if row.kind != "mode"], [case for case in cases if looks_single(case)]
    # TT alone may be the design combination, tổ hợp tính toán.
    if rows and (not taken or (len(single) == len(cases) and [folded(each) for each in single] != ["tt"])):
        raise fault(place, "reactions.no_combinations", names=short_list(cases or (row.case for row in rows)))
    if doubtful := [case for case in single if folded(case) != "tt"]:
        reader.warn(place, "reactions.perhaps_single", names=short_list(doubtful))
    return taken


def warn_of_heavier(reader: Reader, rows: Sequence[LoadRow], taken: Sequence[LoadRow], down: int, place: Place) -> None:
    """Warn of a load case that outweighs every combination: a P-delta combination is exported as one."""
    heaviest: dict[str, float] = {}
    for row in taken:
        heaviest[row.joint] = max(row.numbers[down], heaviest.get(row.joint, row.numbers[down]))
    names = [row.case for row in rows if row.kind == "load_case" and row.numbers[down] > heaviest.get(row.joint, 0) > 0]
    if names:
        reader.warn(place, "reactions.heavier", names=short_list(names))


def looks_single(case: str) -> bool:
    return "+" not in case and _LOAD_CASE.fullmatch(folded(case)) is not None


def with_corners(rows: Sequence[LoadRow], names: Sequence[str], place: Place) -> list[LoadRow]:
    """Replace each envelope by every corner of the box between its Max and Min rows."""
    envelopes: dict[tuple[str, str], list[LoadRow]] = {}
    for row in rows:
        if row.step in EXTREMES:
            envelopes.setdefault((row.joint, row.case), []).append(row)
    expanded: list[LoadRow] = []
    for row in rows:
        pair = envelopes[row.joint, row.case] if row.step in EXTREMES else [row]
        if len(pair) == 1:
            expanded.append(row)
        elif row is pair[0]:
            expanded += _corners(pair, names)
        if len(expanded) > limits.ROWS_WITH_CORNERS:
            raise fault(place, "reactions.many_corners", limit=limits.ROWS_WITH_CORNERS)
    return expanded


def _corners(rows: Sequence[LoadRow], names: Sequence[str]) -> Iterator[LoadRow]:
    ends = []
    for index, name in enumerate(names):
        low, *_, high = sorted((row.numbers[index], row.line) for row in rows)
        ends.append([(*high, f"{name} max"), (*low, f"{name} min")] if high[0] != low[0] else [(*high, "")])
    for corner in product(*ends):
        numbers, lines, words = zip(*corner, strict=True)
        sides = {word[-3:] for word in words if word} or {"max"}
        step = sides.pop().capitalize() if len(sides) == 1 else f"({', '.join(filter(None, words))})"
        yield replace(rows[0], step=intern(step), numbers=numbers, lines=lines)
