"""The stress that neighbouring foundations add under a base's centre (TCVN 9362, C.1.3 to C.1.5)."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from msgspec import Struct

from calcdoc.engine import GEOMETRY, Sheet, Topic, enter
from calcdoc.engine.fields import NOT_NEGATIVE, POSITIVE, InputRow, NumberField, Range
from calcdoc.engine.kinds import Expr, Length, Pressure, Ratio
from calcdoc.engine.lookup import same_as
from calcdoc.engine.setting import LoadedArea, Neighbour
from calcdoc.formula.functions import Abs, atan, pi, sqrt, total
from calcdoc.mechanics import states
from calcdoc.mechanics.polygons import centroid, clear_distance
from calcdoc.mechanics.standards import ELASTICITY, TCVN_9362
from calcdoc.trace.figures import AnyMark, Drawing, Label, Point, Shape
from calcdoc.trace.record import Value

from .kernels import right_triangle

near = Topic("neighbours")
_CORNERS = TCVN_9362.clause("C.1.3")
NEIGHBOURS = near.table(
    "neighbours",
    near.choice("name", {}, optional=True),
    near.number("x", "x_~kề,#", "m"),
    near.number("y", "y_~kề,#", "m"),
    near.number("l", "l_~kề,#", "m", valid=POSITIVE),
    near.number("b", "b_~kề,#", "m", valid=POSITIVE),
    near.number("p_gl", "p_gl,#", "kPa", valid=NOT_NEGATIVE, usual=Range(0, 1500)),
    near.number("D_f", "D_f,#", "m", optional=True, valid=NOT_NEGATIVE),
    optional=True,
)
_COLUMNS = tuple(replace(column, name=f"near_{column.name}") for column in NEIGHBOURS.columns)
_OF_A_SIDE = {"across": "a", "start": "t_1", "end": "t_2"}
FROM_OTHERS = "sigma_others"
_ACROSS = 10  # columns of one table


@near.step("X_~kề,1", "m", GEOMETRY, fixed=True)
def near_edge(centre: Length, side: Length) -> Expr:
    return centre - side / 2


@near.step("X_~kề,2", "m", GEOMETRY, fixed=True)
def far_edge(centre: Length, side: Length) -> Expr:
    return centre + side / 2


@near.step("z_n~kề", "m", GEOMETRY, fixed=True)
def z_near(z: Length, depth: Length, own_depth: Length) -> Expr:
    return z + depth - own_depth


@near.step("k", "", ELASTICITY)
def corner(X: Length, Y: Length, z_near: Length) -> Expr:
    z, rho = z_near, sqrt(X**2 + Y**2 + z_near**2)
    return (atan(X * Y / (z * rho)) + X * Y * z / rho * (1 / (X**2 + z**2) + 1 / (Y**2 + z**2))) / (2 * pi)


@near.step("Δσ_#", "kPa", _CORNERS)
def sigma_near(p: Pressure, k_22: Ratio, k_12: Ratio, k_21: Ratio, k_11: Ratio) -> Expr:
    return p * (k_22 - k_12 - k_21 + k_11)


@near.step("k", "", ELASTICITY)
def wedge(across: Length, start: Length, end: Length, z_near: Length) -> Expr:
    far, close = (right_triangle(across, t, z_near, sqrt(across**2 + t**2 + z_near**2)) for t in (end, start))
    return (far - close) / (2 * pi)


@near.step("Δσ_#", "kPa", ELASTICITY, name="sigma_near")
def sigma_near_polygon(p: Pressure, k: Ratio) -> Expr:
    return p * Abs(total(k))


@near.step("sigma_zn,#", "kPa", _CORNERS)
def sigma_zp_n(added: Pressure) -> Expr:
    return total(added)


@near.step("sigma_zp,#", "kPa", _CORNERS, name="sigma_zp")
def with_neighbours(own: Pressure, sigma_zp_n: Pressure) -> Expr:
    return own + sigma_zp_n


class Beside(Struct, frozen=True):
    """A neighbour's row, with the rows of its `sides` if it is not a rectangle."""

    row: Sheet
    name: str
    plan: Sequence[Point]
    sides: Sequence[Sheet] = ()


def enter_neighbours(sheet: Sheet, own: LoadedArea, footing: Sequence[Point] = ()) -> list[Beside]:
    """Enter the listed neighbours and the building's, and draw their plans.

    Where the loaded area is the block under a `footing`, it is that outline which they must stay clear of.
    """
    table, around = sheet.tables.get(NEIGHBOURS.name), sheet.context.setting.surroundings
    listed = [
        _listed(sheet, number, typed, own, footing) for number, typed in enumerate(table.rows if table else (), 1)
    ]
    found = [
        _of_building(sheet, number, each) for number, each in enumerate(around.near if around else (), 1 + len(listed))
    ]
    if around:
        sheet.text(near.say("of_building", near=len(found), others=around.others))
    if both := [*listed, *found]:
        names = [*(column.name for column in _COLUMNS[1:]), "X_1", "X_2", "Y_1", "Y_2"]
        sheet.text(near.say("intro"))
        cells = [[each.row.label, each.name, *map(each.row.get, names)] for each in both]
        sheet.table(near.say("caption"), ["", near.say("name"), *[None] * len(names)], cells)
    if sides := [[each.name, *map(row.get, _OF_A_SIDE)] for each in found for row in each.sides]:
        sheet.text(near.say("polygons"))
        sheet.table(near.say("sides_caption"), [near.say("name"), None, None, None], sides)
    if listed:
        sheet.figure(near.say("figure"), partial(_plan, sheet, own.outline, listed))
    if around and found:
        sheet.figure(near.say("building_figure"), partial(_plan, sheet, around.plan, found))
    return both


def _listed(sheet: Sheet, number: int, typed: InputRow, own: LoadedArea, footing: Sequence[Point]) -> Beside:
    row = sheet.row(f"n{number}", label=str(number))
    enter(row, _COLUMNS, {f"near_{name}": cell for name, cell in typed.cells.items()})
    name, plan = row.choice(f"near_name[{row.key}]") or row.label, _edges(row)
    # One that lies above a block's base may well stand over it.
    is_above = (footing or sheet.get("L_c")) and "near_D_f" in row and row["near_D_f"].si < own.depth
    if not is_above and clear_distance(footing or own.outline, plan) is None:
        raise row.error(near.say("overlaps", name=name), typed.place)
    if footing and not is_above and clear_distance(own.outline, plan) is None:
        sheet.warn(said := near.say("shares_ground", name=name), typed.place)
        sheet.leave(said, states.PRESSURES, is_outside=True)
    return Beside(row, name, plan)


def _edges(row: Sheet) -> list[Point]:
    for axis, centre, side in (("X", "near_x", "near_l"), ("Y", "near_y", "near_b")):
        for end, step in (("1", near_edge), ("2", far_edge)):
            row.run(
                replace(step, name=f"{axis}_{end}", spelling=f"{axis}_~kề,{end}"), centre=row[centre], side=row[side]
            )
    return [(row[f"X_{x}"].si, row[f"Y_{y}"].si) for x, y in ("11", "21", "22", "12")]


def _of_building(sheet: Sheet, number: int, other: Neighbour) -> Beside:
    row, outline = sheet.row(f"n{number}", label=str(number)), other.area.outline
    numbers = {"near_p_gl": other.pressure / 1000, "near_D_f": other.area.depth}
    xs, ys = (sorted({round(point[axis], 9) for point in outline}) for axis in (0, 1))
    if is_rectangle := len(xs) == len(ys) == 2:
        numbers |= {"near_x": sum(xs) / 2, "near_y": sum(ys) / 2, "near_l": xs[1] - xs[0], "near_b": ys[1] - ys[0]}
    for column in _COLUMNS:
        if isinstance(column, NumberField) and column.name in numbers:
            row.constant(column.name, column.spelling, column.title(), numbers[column.name], column.unit or "")
    if is_rectangle:
        _edges(row)
        return Beside(row, other.joint, other.plan)
    sides: list[Sheet] = []
    for start, end in zip(outline, [*outline[1:], outline[0]], strict=True):
        if abs((legs := legs_of(*start, *end))[0]) > 1e-9:
            sides.append(row.row(len(sides) + 1))
            for (name, spelling), length in zip(_OF_A_SIDE.items(), legs, strict=True):
                sides[-1].constant(name, spelling, near.say(name), length, "m")
    return Beside(row, other.joint, other.plan, sides)


def legs_of(x: Any, y: Any, x_next: Any, y_next: Any) -> tuple[Any, Any, Any]:
    """Return a side's signed distance from the origin, and where it starts and ends along itself. Takes arrays too."""
    length = ((x_next - x) ** 2 + (y_next - y) ** 2) ** 0.5
    start = (x * (x_next - x) + y * (y_next - y)) / length
    return (x * y_next - x_next * y) / length, start, start + length


def add_stress(row: Sheet, own: Value, neighbours: Sequence[Beside], depth: Value, into: Sheet) -> None:
    """Work a sublayer's `sigma_zp`, `into` that view. The first neighbour is worked in view, if the row is."""
    added: list[Value] = []
    for neighbour in neighbours:
        pair = row.row(neighbour.row.key, shown=not added, label=neighbour.row.label)
        if own_depth := neighbour.row.get("near_D_f"):
            pair.run(z_near, depth=depth, own_depth=own_depth)
        else:
            pair.run(replace(same_as, name=z_near.name, spelling=z_near.spelling, title=z_near.title), x=row["z"])
        if pair.branch("z_near > 0", source=GEOMETRY):
            added.append(_stress_of(pair, neighbour))
    if around := row.context.setting.surroundings:
        rest = around.from_others(row.ref(FROM_OTHERS), depth.si + row["z"].si) / 1000
        added.append(row.tie(row.constant(FROM_OTHERS, "Δσ_kh", near.say("from_others"), rest, "kPa"), row["z"]))
    if added:
        row.run(sigma_zp_n, added=added)
    else:
        row.constant(sigma_zp_n.name, sigma_zp_n.spelling, sigma_zp_n.title(), 0, "kPa")
    into.run(with_neighbours, own=own)


def _stress_of(pair: Sheet, neighbour: Beside) -> Value:
    pressure = neighbour.row["near_p_gl"]
    if neighbour.sides:
        shares = [
            pair.row(number, shown=number == 1).run(wedge, **{name: side[name] for name in _OF_A_SIDE})
            for number, side in enumerate(neighbour.sides, 1)
        ]
        return pair.run(sigma_near_polygon, p=pressure, k=shares)
    for x, y in ("22", "12", "21", "11"):
        step = replace(corner, name=f"k_{x}{y}", spelling=f"k_{x}{y}")
        pair.run(step, X=neighbour.row[f"X_{x}"], Y=neighbour.row[f"Y_{y}"])
    return pair.run(sigma_near, p=pressure)


def tabulate(sheet: Sheet, rows: Sequence[Sheet], neighbours: Sequence[Beside]) -> None:
    """Show what each neighbour adds at each depth, unless the sum is that of one."""
    lines = [
        [row.row(each.row.key).get(sigma_near.name) for each in neighbours] + [row.get(FROM_OTHERS)] for row in rows
    ]
    for start in range(0, len(neighbours) + 1 if len(neighbours) > 1 or FROM_OTHERS in rows[0] else 0, _ACROSS):
        cells = [[row["z"], *line[start : start + _ACROSS]] for row, line in zip(rows, lines, strict=True)]
        if any(any(each[1:]) for each in cells) and neighbours:
            sheet.table(near.say("added_caption"), [None] * len(cells[0]), cells)


def _plan(sheet: Sheet, own: Sequence[Point], neighbours: Sequence[Beside]) -> Drawing:
    marks: list[AnyMark] = [Shape(tuple(own), "concrete"), Label((0, 0), (sheet.context.id,), "centre")]
    for each in neighbours:
        marks += [Shape(tuple(each.plan), "outline"), Label(centroid(each.plan), (each.name,), "centre")]
    return Drawing(tuple(marks))
