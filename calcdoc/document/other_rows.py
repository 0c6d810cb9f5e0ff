"""What a standard note keeps of the rows of loads after the one that it works, and of data that it has given."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from msgspec.structs import replace

from calcdoc.trace.record import Cell, Column, LoadCase, Paragraph, Table, Value
from calcdoc.wording import Amount, Text, say

from .shown import Known, Line, Repeat, Shown, Stated, Tabulated, cells_of, taken_by

Items = list[Shown | Repeat]
_MOST_COLUMNS = 8


def with_other_rows_shortened(
    sections: Sequence[Items], in_full: Collection[int], known: Collection[object], values: Mapping[str, Value]
) -> Iterator[Items]:
    """Yield each section without what only says again, for another row or calculation, what is already said.

    Such a value stays if a printed line takes it. `known` is what earlier chapters have `told`. The sections
    `in_full` stay whole.
    """
    again = set(_said_again([each for at, own in enumerate(sections) if at not in in_full for each in own]))
    if not (again or any(isinstance(each, Tabulated) or told(each) for own in sections for each in own)):
        yield from sections
        return
    taken = {ref for own in sections for item in own if _ref(item) not in again for ref in taken_by(item)}
    taken |= {source for ref in taken for source in values[ref].sources() if values[source].si == values[ref].si != 0}
    tabled = set[str]()
    for at, section in enumerate(sections):
        if at not in in_full:
            section = _with_tables_joined(section, taken, tabled, values)
            unplaced = taken - tabled
            section = [each for each in section if _ref(each) not in again or _ref(each) in unplaced]
            section = [
                each
                for each in section
                if (data := told(each)) is None or data not in known or not taken.isdisjoint(_given_by(each))
            ]
        yield section


def told(item: Shown | Repeat) -> object:
    """Return data that no load changes, such as a strength or the soil's layers, in a form that chapters share."""

    def bare(pieces: Iterable[object]) -> tuple[object, ...]:
        return tuple((each.si, each.unit) if isinstance(each, Amount) else each for each in pieces)

    if isinstance(item, Stated) and not item.value.load:
        return item.value.title, item.value.symbol, item.value.si
    if isinstance(item, Paragraph) and not item.is_result and _given_by(item):
        return bare(item.text)
    if isinstance(item, Tabulated) and not item.table.sketches and _given_by(item):
        return bare(item.table.caption), tuple(map(bare, item.table.rows))
    return None


def _given_by(item: Shown | Repeat) -> list[str]:
    if isinstance(item, Paragraph):
        return [piece.ref for piece in item.text if isinstance(piece, Amount) and piece.ref]
    return cells_of(item.table) if isinstance(item, Tabulated) else [_ref(item)]


def _ref(item: Shown | Repeat) -> str:
    return item.value.ref if isinstance(item, Line | Stated | Known | Repeat) else ""


def _said_again(items: Items) -> Iterator[str]:
    named = set[tuple[str, str]]()
    for item in items:
        if isinstance(item, Line | Stated | Known | Repeat):
            name = item.value.address.name, item.value.address.row
            if isinstance(item, Known) or (name in named and not isinstance(item, Line)):
                yield item.value.ref
            named.add(name)


def _load_of(table: Table, values: Mapping[str, Value]) -> LoadCase | None:
    loads = {values[ref].load for ref in cells_of(table)} - {None}
    return loads.pop() if len(loads) == 1 else None


def _bare_caption(table: Table, load: LoadCase) -> Text:
    return table.caption[: -len(say("reactions.in_row", joint=load.joint, case=load.case))]


def _with_tables_joined(section: Items, taken: set[str], tabled: set[str], values: Mapping[str, Value]) -> Items:
    """Return a section whose tables for the later rows are one. A wide one stays only if it is needed."""
    alike: dict[object, list[tuple[int, Tabulated, LoadCase]]] = {}
    for at, item in enumerate(section):
        if isinstance(item, Tabulated) and (load := _load_of(item.table, values)):
            alike.setdefault((_bare_caption(item.table, load), item.table.columns), []).append((at, item, load))
    changed: dict[int, Tabulated | None] = {}
    for _, *later in alike.values():
        if later and (joined := _joined([(item, load) for _, item, load in later], tabled, values)):
            changed |= dict.fromkeys((at for at, _, _ in later), None) | {later[0][0]: joined}
        else:
            changed |= {at: None for at, item, _ in later if not _is_needed(item.table, taken, values)}
    kept = [shown for at, item in enumerate(section) if (shown := changed.get(at, item))]
    tabled.update(ref for item in kept if isinstance(item, Tabulated) for ref in cells_of(item.table))
    return kept


def _is_needed(table: Table, taken: Collection[str], values: Mapping[str, Value]) -> bool:
    """Return whether a printed line takes from a row's table, or it holds loads that are given nowhere else."""
    return any(values[ref].load and (ref in taken or values[ref].working is None) for ref in cells_of(table))


def _joined(
    tables: Sequence[tuple[Tabulated, LoadCase]], tabled: Collection[str], values: Mapping[str, Value]
) -> Tabulated | None:
    """Return one table with a row for each row of loads, if they differ in one column that is short enough."""
    first = tables[0][0].table

    def is_news(cell: Cell) -> bool:
        return isinstance(cell, Amount) and cell.ref not in tabled and bool(cell.ref and values[cell.ref].load)

    news = {at for item, _ in tables for row in item.table.rows for at, cell in enumerate(row) if is_news(cell)}
    labels = {tuple(row[0] for row in item.table.rows) for item, _ in tables}
    if len(news) != 1 or len(labels) > 1 or len(first.rows) > _MOST_COLUMNS or first.footer:
        return None
    (at,) = news
    cells = [row[at] for row in first.rows]
    if not all(isinstance(cell, Amount) and cell.ref for cell in cells):
        return None
    columns = [Column(say(f"reactions.heading.{key}")) for key in ("joint", "case")]
    columns += [Column((values[cell.ref].symbol,), cell.unit) for cell in cells if isinstance(cell, Amount)]
    rows = tuple(((load.joint,), (load.case,), *(row[at] for row in item.table.rows)) for item, load in tables)
    caption = say("note.in_other_rows", caption=_bare_caption(first, tables[0][1]))
    table = replace(first, caption=caption, columns=tuple(columns), rows=rows)
    return Tabulated(table, [each for item, _ in tables for each in item.folded])
