"""Reading a printed table: the cells that were used, and the interpolation between them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from msgspec import Struct, structs

from calcdoc.formula.evaluation import relation_holds, same
from calcdoc.quantities.units import unit
from calcdoc.records import Record
from calcdoc.trace.record import Column, Lookup, Value
from calcdoc.wording import Amount, Symbol, Text, say
from calcdoc.wording.symbols import indexed, keyed, subscripted

from .kinds import Expr
from .sheet import Sheet
from .sources import INTERPOLATION, Citation
from .steps import Step
from .topic import Topic

engine = Topic("engine")


@engine.step("y", None, INTERPOLATION)
def interpolated(x: Expr, x_1: Expr, x_2: Expr, y_1: Expr, y_2: Expr) -> Expr:
    return y_1 + (y_2 - y_1) * ((x - x_1) / (x_2 - x_1))


@engine.step("y", None, None)
def same_as(x: Expr) -> Expr:
    return x


def named(step: Step, name: str, spelling: str, title: Text, source: Citation | None = None) -> Step:
    """Return a general step under the name, symbol and title of one use."""
    return structs.replace(step, name=name, spelling=spelling, title=lambda: title, citation=source or step.citation)


def standing_for(step: Step, other: Step) -> Step:
    """Return a step under the name, symbol and title of another."""
    return replace(step, name=other.name, spelling=other.spelling, title=other.title)


class Series(Record, frozen=True):
    """One column of a printed table against its argument, in the given units.

    With `flat_above` the last row serves all greater arguments; with `flat_below` the first serves all smaller ones.
    `cells` are the points as values, for a table that is already in the trace.
    """

    source: Citation
    points: Sequence[tuple[float, float]]
    x_unit: str = ""
    y_unit: str = ""
    flat_below: bool = False
    flat_above: bool = False
    cells: Sequence[tuple[Value, Value]] = ()


def look_up(sheet: Sheet, table: Series, x: Value, name: str, spelling: str, title: Text) -> Value:
    """Interpolate in a printed table. An argument outside it is refused: nothing is extrapolated."""
    used = rows_around(sheet, table, x)
    cells = {}
    for number, point in enumerate(used, 1):
        mark = "ab"[number - 1] if len(used) > 1 else ""
        cells[f"x_{number}"], cells[f"y_{number}"] = (
            table.cells[table.points.index(point)]
            if table.cells
            else (
                _cell(sheet, table, f"{name}_x{number}", x.symbol.spelling, mark, point[0], table.x_unit),
                _cell(sheet, table, f"{name}_y{number}", keyed(spelling, sheet.label), mark, point[1], table.y_unit),
            )
        )
    if len(used) > 1:
        sheet.branch("x_1 <= x <= x_2", source=table.source, x=x, x_1=cells["x_1"], x_2=cells["x_2"])
        step, operands = interpolated, {"x": x, **cells}
    else:
        below = table.flat_below and used[0] == table.points[0]
        above = table.flat_above and used[0] == table.points[-1]
        sign = "<=" if below else ">=" if above else "=="
        sheet.branch(f"x {sign} x_1", source=table.source, x=x, x_1=cells["x_1"])
        step, operands = same_as, {"x": cells["y_1"]}
    heading = say("engine.looked_up", title=title or say("engine.looked_up_value"), argument=x.equation)
    step = structs.replace(named(step, name, spelling, heading, table.source), unit=table.y_unit)
    if sheet.shown and not same(x.si, cells["x_1"].si):
        columns = (
            Column(say("engine.table_row")),
            Column((x.symbol,), cells["x_1"].unit),
            Column((Symbol(keyed(spelling, sheet.label)),), cells["y_1"].unit),
        )
        rows = tuple(
            (
                (cells[f"x_{row}"].label if table.cells else "ab"[row - 1],),
                cells[f"x_{row}"].amount,
                cells[f"y_{row}"].amount,
            )
            for row in range(1, len(used) + 1)
        )
        sheet.add(Lookup(sheet.ref(name), columns, rows))
    return sheet.run_bound(step, operands)


class Grid(Struct, frozen=True):
    """A two-way table: its columns by their heading, in `unit`. With `flat_below` the first serves smaller ones."""

    columns: Mapping[float, Series]
    unit: str = ""
    flat_below: bool = False


def look_up_grid(sheet: Sheet, grid: Grid, x: Value, z: Value, name: str, spelling: str, title: Text) -> Value:
    """Interpolate in a two-way table: by `x` down the columns around `z`, and then between them."""
    first = next(iter(grid.columns.values()))
    across = Series(first.source, [(head, 0) for head in grid.columns], grid.unit, first.y_unit, grid.flat_below)
    heads = [head for head, _ in rows_around(sheet, across, z)]
    cells = []
    for number, (mark, head) in enumerate(zip("cd", heads, strict=False), 1):
        cell = _cell(sheet, across, f"{name}_z{number}", z.symbol.spelling, mark, head, grid.unit)
        titled = (*title, " (", *cell.equation, ")")
        if len(heads) == 1:
            is_edge = grid.flat_below and head == across.points[0][0]
            sheet.branch("z <= head" if is_edge else "z == head", source=first.source, z=z, head=cell)
            return look_up(sheet, grid.columns[head], x, name, spelling, titled)
        found = look_up(sheet, grid.columns[head], x, f"{name}_{mark}", subscripted(spelling, mark), titled)
        cells.append((structs.replace(cell, label=mark), found))
    between = replace(across, points=[(head, 0) for head in heads], flat_below=False, cells=cells)
    return look_up(sheet, between, z, name, spelling, title)


def cells_read(sheet: Sheet, name: str) -> list[Value | None]:
    """Return the cells behind a looked-up value: rows a and b, then each of columns c and d with its heading."""
    first = f"{name}_c" if f"{name}_c" in sheet else name
    ends = (f"{first}_x1", f"{first}_x2", f"{name}_z1", f"{first}_y1", f"{first}_y2")
    return [sheet.get(each) for each in (*ends, f"{name}_z2", f"{name}_d_y1", f"{name}_d_y2")]


def _cell(sheet: Sheet, table: Series, name: str, spelling: str, mark: str, printed: float, label: str) -> Value:
    title = say("engine.table_cell", source=str(table.source.source))
    return sheet.constant(
        name, keyed(indexed(spelling), mark) if mark else spelling, title, printed, label, table.source
    )


def rows_around(sheet: Sheet, table: Series, x: Value) -> Sequence[tuple[float, float]]:
    size = unit(table.x_unit).factor
    argument, (first, last) = x.si / size, (table.points[0], table.points[-1])
    if table.flat_below and argument < first[0]:
        return [first]
    if table.flat_above and argument > last[0]:
        return [last]
    if not (relation_holds(argument, ">=", first[0]) and relation_holds(argument, "<=", last[0])):
        low, high = Amount(first[0] * size, table.x_unit), Amount(last[0] * size, table.x_unit)
        complaint = say("engine.outside_table", found=x.equation, table=str(table.source.source), low=low, high=high)
        raise sheet.error(complaint, sheet.place or x.place)
    if exact := [point for point in table.points if same(point[0], argument)]:
        return exact[:1]
    after = next(index for index, point in enumerate(table.points) if point[0] > argument)
    return table.points[after - 1 : after + 1]
