"""Interpolating in a user's table, in one direction or two."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

from msgspec import structs

from calcdoc.engine.lookup import Series, look_up, rows_around
from calcdoc.engine.sheet import Sheet
from calcdoc.engine.sources import Citation
from calcdoc.engine.steps import Step
from calcdoc.formula.evaluation import same
from calcdoc.quantities.units import unit
from calcdoc.reading.values import as_scalar, one_of
from calcdoc.reading.yaml_tree import Keys, fault
from calcdoc.trace.record import Value
from calcdoc.wording import Place, nearest, plain, say
from calcdoc.wording.symbols import subscripted

from .formulas import Formula
from .inputs import listed
from .instructions import Action
from .names import Names
from .vocabulary import Entries, Vocabulary, named_step

Cells = Sequence[tuple[Value, Value]]


@dataclass(frozen=True)
class Consult:
    """A look-up by one or two arguments. The second goes with a second column of `x`, or with the `heads` of `y`."""

    result: Step
    table: str
    x: Sequence[str]
    y: Sequence[str]
    heads: Sequence[Formula]
    at: Sequence[Formula]
    holds_ends: bool


def read_lookup(known: Vocabulary, entries: Entries, place: Place) -> Action:
    table, across = known.table_name(entries["lookup"]), entries["y"]
    heads = [known.amount(each) for each in across.entries.values()] if isinstance(across, Keys) else []
    x = [as_scalar(each).text for each in listed(entries["x"])]
    y = list(across.entries) if isinstance(across, Keys) else [as_scalar(across).text]
    at = [known.amount(each) for each in listed(entries["at"])]
    if not y or len(at) != len(x) + (1 if heads else 0) or len(at) > 2:
        raise fault(place, "custom.lookup_shape")
    for key, own in (("x", x), ("y", y)):
        columns = [each for each in own if each not in known.words and known.computed.get(each) != table]
        known.require([f"{table}.{each}" for each in columns], entries[key].place)
    holds = "ends" in entries and one_of(entries["ends"], ("hold", "refuse")) == "hold"
    return partial(_consult, Consult(named_step(entries), table, x, y, heads, at, holds))


def _consult(asked: Consult, names: Names, view: Sheet) -> None:
    table, result, argument = asked.table, asked.result, partial(say, "custom.argument")
    names.show(table, names.title(table) or say("custom.lookup_caption", table=table))
    at = [
        names.value(each, Step(f"{result.name}.{mark}", "0", argument, mark), view)
        for mark, each in zip("uv", asked.at, strict=False)
    ]
    xs, ys = ([_column(names, asked, name, view) for name in each] for each in (asked.x, asked.y))
    step = names.in_row(result, view)
    if len(at) == 1:
        cells = list(zip(xs[0], ys[0], strict=True))
        look_up(view, _series(asked, cells, at[0], asked.x[0], view), at[0], step.name, step.spelling, step.title())
        return
    if asked.heads:
        steps = [Step(f"{result.name}.{name}", "0", argument, subscripted(at[1].spelling, name)) for name in asked.y]
        heads = names.alike(result.name, list(zip(asked.heads, steps, strict=True)), view)
        lines = [(head, list(zip(xs[0], y, strict=True))) for head, y in zip(heads, ys, strict=True)]
    else:
        grouped: dict[str, tuple[Value, list[tuple[Value, Value]]]] = {}
        for x, head, y in zip(xs[0], xs[1], ys[0], strict=True):
            grouped.setdefault(f"{head.si:.9g}", (head, []))[1].append((x, y))
        lines = list(grouped.values())
    across = _series(asked, [(head, head) for head, _ in lines], at[1], ", ".join(asked.x[1:] or asked.y), view)
    used, found = rows_around(view, across, at[1]), []
    for mark, point in zip("cd", used, strict=False):
        head = across.cells[across.points.index(point)][0]
        down = _series(asked, next(cells for own, cells in lines if own is head), at[0], asked.x[0], view)
        subject = step.title() or say("engine.looked_up_value")
        title = (*subject, " (", at[1].symbol, "\u00a0=\u00a0", head.amount, ")")
        value = look_up(view, down, at[0], f"{step.name}.{mark}", subscripted(step.spelling, mark), title)
        found.append((structs.replace(head, label=mark), value))
    between = replace(
        _series(asked, found, at[1], "", view),
        flat_below=across.flat_below and list(used) == [across.points[0]],
        flat_above=across.flat_above and list(used) == [across.points[-1]],
    )
    look_up(view, between, at[1], step.name, step.spelling, step.title())


def _column(names: Names, asked: Consult, name: str, view: Sheet) -> list[Value]:
    """Return the cells of a column. A choice stands for the column that its option names."""
    columns, full_names = names.columns[asked.table], names.full_names(asked.table)
    name = name if name in full_names else names.option(name)
    if name not in full_names:
        raise view.error(say("formula.unknown_name", name=f"{asked.table}.{name}", hint=nearest(name, columns)))
    return names.series(f"{asked.table}.{name}" if name in columns else name, asked.table, view)


def _series(asked: Consult, cells: Cells, at: Value, column: str, view: Sheet) -> Series:
    xs, (x, y) = [x for x, _ in cells], cells[0]
    if unit(at.unit).dimension != unit(x.unit).dimension:
        raise view.error(say("custom.lookup_dimension", at=at.equation, column=x.equation))
    rising = all(low.si < high.si for low, high in pairwise(xs))
    if any(same(a.si, b.si) for a, b in pairwise(xs)) or not (rising or all(a.si > b.si for a, b in pairwise(xs))):
        raise view.error(say("custom.unsorted", name=column, table=asked.table))
    cells = cells[:: 1 if rising else -1]
    points = [(a.si / unit(x.unit).factor, b.si / unit(y.unit).factor) for a, b in cells]
    source = asked.result.citation or Citation(plain(say("custom.lookup_caption", table=asked.table)))
    return Series(source, points, x.unit, y.unit, asked.holds_ends, asked.holds_ends, cells)
