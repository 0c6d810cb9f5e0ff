"""The stress that neighbouring foundations add under a base's centre (TCVN 9362, C.1.3 to C.1.5)."""

from collections.abc import Sequence
from dataclasses import replace

from calcdoc.engine import GEOMETRY, Sheet, Topic, enter
from calcdoc.engine.fields import NOT_NEGATIVE, POSITIVE, Range
from calcdoc.engine.kinds import Expr, Length, Pressure, Ratio
from calcdoc.formula.functions import atan, pi, sqrt, total
from calcdoc.mechanics.standards import ELASTICITY, TCVN_9362
from calcdoc.trace.figures import AnyMark, Drawing, Label, rectangle
from calcdoc.trace.record import Value

near = Topic("neighbours")
_CORNERS = TCVN_9362.clause("C.1.3")
NEIGHBOURS = near.table(
    "neighbours",
    near.choice("name", {}, optional=True),
    near.number("x", "x_#", "m"),
    near.number("y", "y_#", "m"),
    near.number("l", "l_#", "m", valid=POSITIVE),
    near.number("b", "b_#", "m", valid=POSITIVE),
    near.number("p_gl", "p_gl,#", "kPa", valid=NOT_NEGATIVE, usual=Range(0, 1500)),
    near.number("D_f", "D_f,#", "m", optional=True, valid=NOT_NEGATIVE),
    optional=True,
)
_COLUMNS = tuple(replace(column, name=f"near_{column.name}") for column in NEIGHBOURS.columns)


@near.step("X_1", "m", GEOMETRY, fixed=True)
def near_edge(centre: Length, side: Length) -> Expr:
    return centre - side / 2


@near.step("X_2", "m", GEOMETRY, fixed=True)
def far_edge(centre: Length, side: Length) -> Expr:
    return centre + side / 2


@near.step("z_n", "m", GEOMETRY, fixed=True)
def z_near(z: Length, depth: Length, own_depth: Length) -> Expr:
    return z + depth - own_depth


@near.step("k", "", ELASTICITY)
def corner(X: Length, Y: Length, z_near: Length) -> Expr:
    z, rho = z_near, sqrt(X**2 + Y**2 + z_near**2)
    return (atan(X * Y / (z * rho)) + X * Y * z / rho * (1 / (X**2 + z**2) + 1 / (Y**2 + z**2))) / (2 * pi)


@near.step("Δσ_#", "kPa", _CORNERS)
def sigma_near(p: Pressure, k_22: Ratio, k_12: Ratio, k_21: Ratio, k_11: Ratio) -> Expr:
    return p * (k_22 - k_12 - k_21 + k_11)


@near.step("sigma_zn,#", "kPa", _CORNERS)
def sigma_zp_n(added: Pressure) -> Expr:
    return total(added)


@near.step("sigma_zp,#", "kPa", _CORNERS, name="sigma_zp")
def with_neighbours(own: Pressure, sigma_zp_n: Pressure) -> Expr:
    return own + sigma_zp_n


def enter_neighbours(sheet: Sheet, along_x: Value, along_y: Value) -> list[Sheet]:
    """Return a row for each neighbour, and draw their plan. The base has those sides."""
    table = sheet.ledger.tables.get(NEIGHBOURS.name)
    rows = [sheet.row(f"n{number}", label=str(number)) for number in range(1, len(table.rows) + 1)] if table else []
    for row, typed in zip(rows, table.rows if table else (), strict=True):
        enter(row, _COLUMNS, {f"near_{name}": cell for name, cell in typed.cells.items()})
        sides = {"l": along_x, "b": along_y}
        if row.branch("2*abs(near_x) < near_l + l", l=sides["l"]) and row.branch(
            "2*abs(near_y) < near_b + b", b=sides["b"]
        ):
            raise row.error(near.say("overlaps", name=_name(row)), typed.place)
        for axis, centre, side in (("X", "near_x", "near_l"), ("Y", "near_y", "near_b")):
            for end, step in (("1", near_edge), ("2", far_edge)):
                row.run(
                    replace(step, name=f"{axis}_{end}", spelling=f"{axis}_{end}"), centre=row[centre], side=row[side]
                )
    if rows:
        names = [*(column.name for column in _COLUMNS[1:]), "X_1", "X_2", "Y_1", "Y_2"]
        sheet.text(near.say("intro"))
        cells = [[row.label, row.choice(f"near_name[{row.key}]") or None, *map(row.get, names)] for row in rows]
        sheet.table(near.say("caption"), ["", near.say("name"), *[None] * len(names)], cells)
        sheet.figure(near.say("figure"), _plan(rows, along_x.si, along_y.si))
    return rows


def _name(row: Sheet) -> str:
    return row.choice(f"near_name[{row.key}]") or row.label


def add_stress(row: Sheet, own: Value, neighbours: Sequence[Sheet], depth: Value) -> None:
    """Work a sublayer's `sigma_zp` from its `own` stress. The first neighbour is worked in view, if the row is."""
    added: list[Value] = []
    for neighbour in neighbours:
        pair = row.row(neighbour.key, shown=not added, label=neighbour.label)
        pair.run(z_near, depth=depth, own_depth=neighbour.get("near_D_f") or depth)
        if pair.branch("z_near > 0"):
            for x, y in ("22", "12", "21", "11"):
                step = replace(corner, name=f"k_{x}{y}", spelling=f"k_{x}{y}")
                pair.run(step, X=neighbour[f"X_{x}"], Y=neighbour[f"Y_{y}"])
            added.append(pair.run(sigma_near, p=neighbour["near_p_gl"]))
    if added:
        row.run(sigma_zp_n, added=added)
    else:
        row.constant(sigma_zp_n.name, sigma_zp_n.spelling, sigma_zp_n.title(), 0, "kPa")
    row.run(with_neighbours, own=own)


def _plan(rows: Sequence[Sheet], length: float, width: float) -> Drawing:
    marks: list[AnyMark] = [rectangle(-length / 2, -width / 2, length / 2, width / 2, "concrete")]
    marks.append(Label((0, 0), (rows[0].ledger.id,), "centre"))
    for row in rows:
        left, bottom, right, top = (row[name].si for name in ("X_1", "Y_1", "X_2", "Y_2"))
        marks += [
            rectangle(left, bottom, right, top, "outline"),
            Label((row["near_x"].si, row["near_y"].si), (_name(row),), "centre"),
        ]
    return Drawing(tuple(marks))
