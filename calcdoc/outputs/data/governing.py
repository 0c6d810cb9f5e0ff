"""What governs among tabulated values. A note works one row of a table as a sample; a summary wants another."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache

from calcdoc.trace.graph import reachable
from calcdoc.trace.record import Calculation, Check, LoadCase, Section, Table, Value, Worked, Working, series_symbol
from calcdoc.trace.refs import Ref
from calcdoc.wording import Amount, Text, say

Row = list[Value]


def _series(value: Value) -> str:
    """Return what the rows of one column share: `s_i[*]`, or `N_pile[*]@2` under the second row of loads."""
    return _of_any_row(value.ref)


@lru_cache(maxsize=16384)
def _of_any_row(ref: str) -> str:
    address = Ref.parse(ref)
    return (address.in_row("*") if address.row else address).local


def rows_of_loads(part: Calculation, values: Mapping[str, Value]) -> dict[LoadCase, list[Value]]:
    """Return the governing rows of reactions, each with its loads: the lines under the first heading."""
    rows: dict[LoadCase, list[Value]] = {}
    for entry in part.entries:
        if isinstance(entry, Section) and rows:
            break
        if isinstance(entry, Worked) and (load := values[entry.ref].load):
            rows.setdefault(load, []).append(values[entry.ref])
    return rows


def governing(part: Calculation, values: Mapping[str, Value]) -> list[tuple[Value, Text]]:
    """Return the note's lines, with each sample of a table replaced by the rows that govern, and why they do."""
    loads = {value.ref for row in rows_of_loads(part, values).values() for value in row}
    lines = [values[entry.ref] for entry in part.entries if isinstance(entry, Worked) and entry.ref not in loads]
    worked = {value.ref for value in lines}
    own = {
        value.ref: value for value in part.values if value.address.row and (value.working or value.origin != "given")
    }
    partly_worked = {_series(value) for value in own.values() if value.ref not in worked}
    tables = sorted(_sampled_tables(part, own, worked), key=lambda table: -len(_behind(table[1], values)))
    taken, replaced = list(_taken(part, values)), dict[str, list[tuple[Value, Text]]]()
    behind_taken = set(_behind(taken, values))
    for rows, samples in tables:
        if all(value.ref in replaced for value in samples):
            continue
        # The lines that lead to a sample are samples too, though the table may have no column for them.
        leading = [values[ref] for ref in _behind(samples, values) if ref in worked and ref not in replaced]
        chosen, why = _governing_cells(part, rows, {_series(value) for value in samples}, taken, behind_taken)
        behind = [[values[ref] for ref in _behind([cell], values)] for cell in chosen]
        for sample in (value for value in leading if _series(value) in partly_worked):
            alike = ([value for value in each if _series(value) == _series(sample)] for each in behind)
            replaced[sample.ref] = [(each[0], why) for each in alike if len(each) == 1]
    shown: dict[str, tuple[Value, Text]] = {}
    for value in lines:
        adopted: list[tuple[Value, Text]] = [] if value.computed is None else [(value, ())]
        shown |= {each[0].ref: each for each in (*adopted, *replaced.get(value.ref, [(value, ())]))}
    return list(shown.values())


def _sampled_tables(part: Calculation, own: Mapping[str, Value], worked: set[str]) -> Iterator[tuple[list[Row], Row]]:
    """Yield the rows of each table that has samples: cells worked in a column whose other cells are not."""
    for table in (entry for entry in part.entries if isinstance(entry, Table)):
        rows = [[own[cell.ref] for cell in row if isinstance(cell, Amount) and cell.ref in own] for row in table.rows]
        cells = [value for row in rows for value in row]
        unworked = {_series(value) for value in cells if value.ref not in worked and value.address.row != "0"}
        if samples := [value for value in cells if value.ref in worked and _series(value) in unworked]:
            yield [row for row in rows if row], samples


def _governing_cells(
    part: Calculation, rows: list[Row], sampled: set[str], taken: Row, behind: set[str]
) -> tuple[Row, Text]:
    """Return the cells that later steps take; else a running table's last row; else a sum's largest term."""
    cells = [value for row in rows for value in row]
    if found := [value for value in cells if value.ref in behind and _series(value) in sampled]:
        return found, say("review.governs.taken")
    if found := [value for row in rows if any(each in taken for each in row) for value in row]:
        return found, say("review.governs.taken")
    before = {value.ref for row in rows[-2:-1] for value in row} - {value.ref for value in rows[-1]}
    sums = (value.working for value in part.values if value.working and "sum(" in value.working.formula)
    summed = {ref for working in sums for ref in working.refs()}
    terms = [value for value in cells if value.ref in summed]
    if not terms or any(before.intersection(value.sources()) for value in rows[-1]):
        return rows[-1], say("review.governs.last")
    column = [value for value in terms if _series(value) == _series(terms[-1])]
    largest = max(column, key=lambda value: abs(value.si))
    return next(row for row in rows if largest in row), say("review.governs.largest", symbol=series_symbol(column))


def _behind(starts: Iterable[Value], values: Mapping[str, Value]) -> list[str]:
    """Return those values and what they come from in their own row, in its parts, or as an extreme."""

    def sources(ref: str) -> Iterator[str]:
        value, key = values[ref], values[ref].address.row
        if value.working:
            yield from (each.ref for each in _single(value.working, values) if each.address.row == key)
            yield from (each for each in value.sources() if values[each].address.row.startswith(f"{key}/"))
            yield from (each.ref for each in _extreme(value, values))

    return reachable((value.ref for value in starts), sources)


def _taken(part: Calculation, values: Mapping[str, Value]) -> Iterator[Value]:
    """Yield what the worst check of each kind takes, and what the results take singly or as an extreme."""
    kinds = defaultdict[str, list[Check]](list)
    for check in part.checks:
        kinds[check.address.name if check.address.row else check.name].append(check)
    for checks in kinds.values():
        worst = max(checks, key=lambda check: (not check.passed, check.utilisation or 0))
        for check in (each for each in checks if each is worst or not each.passed):
            yield from _single(check.working, values)
            yield from _extremes_in(check.working, values)
    for value in part.values:
        if value.working and not value.address.row:
            yield from _extreme(value, values) if _is_extreme(value.working) else _single(value.working, values)


def _single(working: Working, values: Mapping[str, Value]) -> Iterator[Value]:
    refs = (bound.ref for bound in working.operands.values() if not isinstance(bound, tuple))
    return (values[ref] for ref in refs if values[ref].address.row)


def _is_extreme(working: Working) -> bool:
    return working.formula.startswith(("max(", "min("))


def _extremes_in(working: Working, values: Mapping[str, Value]) -> Iterator[Value]:
    for name, bound in working.operands.items():
        for pick in (max, min):
            if isinstance(bound, tuple) and f"{pick.__name__}({name})" in working.formula:
                yield values[pick(bound, key=lambda operand: operand.si).ref]


def _extreme(value: Value, values: Mapping[str, Value]) -> Row:
    """Return the first cell that a greatest or least value is of."""
    if not (value.working and _is_extreme(value.working)):
        return []
    sources, result = [values[ref] for ref in value.sources()], value.computed or value.si
    equal = [each for each in sources if math.isclose(each.si, result)]
    equal = equal or [each for each in sources if math.isclose(-each.si, result)]
    return [each for each in equal[:1] if each.address.row]
