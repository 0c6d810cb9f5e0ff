"""Interpolating in a user's table, in one direction or two."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

from msgspec import structs

from calcdoc.engine.lookup import Series, look_up, rows_around
from calcdoc.engine.sheet import Sheet
from calcdoc.engine.sources import Citation
from calcdoc.engine.steps import Step
from calcdoc.formula.evaluation import same
from calcdoc.quantities.units import unit
from calcdoc.reading.values import as_scalar, listed, one_of
from calcdoc.reading.yaml_tree import Keys, fault
from calcdoc.trace.record import Value
from calcdoc.wording import Place, nearest, plain, say
from calcdoc.wording.symbols import subscripted

from .names import Names
from .vocabulary import Entries, Vocabulary, named_step

Cells = Sequence[tuple[Value, Value]]


class Consult:
    """A look-up by one or two arguments. The second goes with a second column of `x`, or with the `heads` of `y`."""

    def __init__(self, known: Vocabulary, entries: Entries, place: Place) -> None:
        table, across = known.table_name(entries["lookup"]), entries["y"]
        self.heads = [known.amount(each) for each in across.entries.values()] if isinstance(across, Keys) else []
        self.x = [as_scalar(each).text for each in listed(entries["x"])]
        self.y = list(across.entries) if isinstance(across, Keys) else [as_scalar(across).text]
        self.at = [known.amount(each) for each in listed(entries["at"])]
        if not self.y or len(self.at) != len(self.x) + (1 if self.heads else 0) or len(self.at) > 2:
            raise fault(place, "custom.lookup_shape")
        for key, own in (("x", self.x), ("y", self.y)):
            columns = [each for each in own if each not in known.words and known.computed.get(each) != table]
            known.require([f"{table}.{each}" for each in columns], entries[key].place)
        self.holds_ends = "ends" in entries and one_of(entries["ends"], ("hold", "refuse")) == "hold"
        self.result, self.table = named_step(entries), table

    def __call__(self, names: Names, view: Sheet) -> None:
        table, result, argument = self.table, self.result, partial(say, "custom.argument")
        names.show(table, names.title(table) or say("custom.lookup_caption", table=table))
        at = [
            names.value(each, Step(f"{result.name}.{mark}", "0", argument, mark), view)
            for mark, each in zip("uv", self.at, strict=False)
        ]
        xs, ys = ([self._column(names, name, view) for name in each] for each in (self.x, self.y))
        step = names.in_row(result, view)
        if len(at) == 1:
            cells = list(zip(xs[0], ys[0], strict=True))
            look_up(view, self._series(cells, at[0], self.x[0], view), at[0], step.name, step.spelling, step.title())
            return
        if self.heads:
            steps = [Step(f"{result.name}.{name}", "0", argument, subscripted(at[1].spelling, name)) for name in self.y]
            heads = names.alike(result.name, list(zip(self.heads, steps, strict=True)), view)
            lines = [(head, list(zip(xs[0], y, strict=True))) for head, y in zip(heads, ys, strict=True)]
        else:
            grouped: dict[str, tuple[Value, list[tuple[Value, Value]]]] = {}
            for x, head, y in zip(xs[0], xs[1], ys[0], strict=True):
                grouped.setdefault(f"{head.si:.9g}", (head, []))[1].append((x, y))
            lines = list(grouped.values())
        across = self._series([(head, head) for head, _ in lines], at[1], ", ".join(self.x[1:] or self.y), view)
        used, found = rows_around(view, across, at[1]), []
        for mark, point in zip("cd", used, strict=False):
            head = across.cells[across.points.index(point)][0]
            down = self._series(next(cells for own, cells in lines if own is head), at[0], self.x[0], view)
            subject = step.title() or say("engine.looked_up_value")
            title = (*subject, " (", at[1].symbol, "\u00a0=\u00a0", head.amount, ")")
            value = look_up(view, down, at[0], f"{step.name}.{mark}", subscripted(step.spelling, mark), title)
            found.append((structs.replace(head, label=mark), value))
        between = replace(
            self._series(found, at[1], "", view),
            flat_below=across.flat_below and list(used) == [across.points[0]],
            flat_above=across.flat_above and list(used) == [across.points[-1]],
        )
        look_up(view, between, at[1], step.name, step.spelling, step.title())

    def _column(self, names: Names, name: str, view: Sheet) -> list[Value]:
        """Return the cells of a column. A choice stands for the column that its option names."""
        columns, full_names = names.columns[self.table], names.full_names(self.table)
        name = name if name in full_names else names.option(name)
        if name not in full_names:
            raise view.error(say("formula.unknown_name", name=f"{self.table}.{name}", hint=nearest(name, columns)))
        return names.series(f"{self.table}.{name}" if name in columns else name, self.table, view)

    def _series(self, cells: Cells, at: Value, column: str, view: Sheet) -> Series:
        xs, (x, y) = [x for x, _ in cells], cells[0]
        if unit(at.unit).dimension != unit(x.unit).dimension:
            raise view.error(say("custom.lookup_dimension", at=at.equation, column=x.equation))
        rising = all(low.si < high.si for low, high in pairwise(xs))
        if any(same(a.si, b.si) for a, b in pairwise(xs)) or not (rising or all(a.si > b.si for a, b in pairwise(xs))):
            raise view.error(say("custom.unsorted", name=column, table=self.table))
        cells = cells if rising else cells[::-1]
        points = [(a.si / unit(x.unit).factor, b.si / unit(y.unit).factor) for a, b in cells]
        source = self.result.citation or Citation(plain(say("custom.lookup_caption", table=self.table)))
        return Series(source, points, x.unit, y.unit, self.holds_ends, self.holds_ends, cells)
