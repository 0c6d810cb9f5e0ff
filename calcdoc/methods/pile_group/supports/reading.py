"""The supports on a cap: what is refused, and their loads, carried to the cap's base and summed."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

from calcdoc import limits
from calcdoc.engine import GEOMETRY, STATICS, CellLike, Sheet, Step
from calcdoc.engine.foundation import LOADS
from calcdoc.engine.kinds import Expr, Force, Length, Moment
from calcdoc.engine.lookup import named, same_as
from calcdoc.formula.functions import total
from calcdoc.mechanics.concrete import slab
from calcdoc.mechanics.concrete.cap import box
from calcdoc.mechanics.concrete.cap.fields import HEAD_IN
from calcdoc.mechanics.concrete.fields import COLUMN
from calcdoc.mechanics.plan import Spot
from calcdoc.mechanics.polygons import Box
from calcdoc.trace.record import Value
from calcdoc.wording.symbols import subscripted

from . import JOINTS, K_Z, NEAR, POINTS, RECTANGLES, TABLE, supports
from .model import OTHER, Cap, Support

_UNLOADED = replace(RECTANGLES, table=replace(TABLE, columns=TABLE.columns[: -len(LOADS)]))
_WITHIN = "max(abs(x - centre_x) - l_c/2, abs(y - centre_y) - b_c/2) <= 1[mm]"


@supports.step("L", "m", GEOMETRY, fixed=True)
def cap_side(low: Length, high: Length) -> Expr:
    return high - low


@supports.step("F", "kN", STATICS)
def summed(force: Force) -> Expr:
    return total(force)


@supports.step("M", "kNm", STATICS)
def at_the_base(M: Moment, H: Force, h: Length) -> Expr:
    return M + H * h


@supports.step("M", "kNm", STATICS)
def from_joints(M: Moment, H: Force, lever: Length, N: Force, joint: Length, centre: Length) -> Expr:
    return total(M + H * lever + N * (joint - centre))


@supports.step("M", "kNm", STATICS)
def at_the_origin(M: Moment, N: Force, centre: Length) -> Expr:
    return total(M + N * centre)


def read(sheet: Sheet, piles: Sequence[Spot], corners: Sequence[Spot]) -> Cap:
    _refuse_other_inputs(sheet)
    table = sheet.tables[TABLE.name]
    if not 1 <= len(table.rows) <= limits.SUPPORTS:
        raise sheet.error(supports.say("count", limit=limits.SUPPORTS), table.place)
    declared = _UNLOADED if POINTS.name in sheet.tables else RECTANGLES
    rows = (replace(row, shared=frozenset()) for row in declared.on(sheet))
    listed = [Support(row, sheet.choice(row.local("name")) or row.key) for row in rows]
    for axis, (low, high) in box.edges(corners).items():
        name = "l" if axis == "x" else "b"
        step = named(cap_side, f"cap_{name}", f"{name}_đ", supports.say("cap_side", axis=axis))
        sheet.hidden().run(step, low=low, high=high)
        for each in listed:
            sizes = {"low": low, "high": high, "centre": each.row[axis], "side": each.side(axis)}
            inside = "low + side/2 - 1[mm] <= centre <= high - side/2 + 1[mm]"
            sheet.require(inside, supports.say("off_the_cap", name=each.called, axis=axis), each.row[axis], **sizes)
    cap = Cap(sheet, piles, corners, listed)
    for (one, first), (other, second) in combinations(zip(listed, cap.plan.supports, strict=True), 2):
        if first.overlap(second) > NEAR + 1e-9:
            raise sheet.error(supports.say("overlap", one=one.called, other=other.called), other.row["x"].place)
    return cap


def _refuse_other_inputs(sheet: Sheet) -> None:
    if found := next(filter(None, map(sheet.get, LOADS)), None):
        raise sheet.error(supports.say("needs_points" if found.working else "column_load"), found.place)
    for field in (*COLUMN, HEAD_IN, *box.FIELDS):
        if found := sheet.get(field.name):
            raise sheet.error(supports.say("not_with", name=field.path[0]), found.place)
    if sheet.choices["punching"].option == "steep":  # not by `choice`, which would list the default as used
        raise sheet.error(supports.say("not_with", name="punching: steep"), sheet.choices["punching"].place)
    missing = [name for name in ("h", "a", K_Z.name) if name not in sheet]
    if missing := missing + ([] if sheet.choice("concrete") else ["concrete"]):
        raise sheet.error(supports.say("needs", names=", ".join(missing)))
    sheet.require("a < h", slab.slab.say("cover_too_deep", h=sheet["h"]), sheet["a"])


def take_loads(cap: Cap) -> None:
    """Carry each support's loads to its centre on the base. Their sums then stand for a single column's loads."""
    sheet = cap.sheet
    sheet.text(supports.say("loads"))
    if POINTS.name in sheet.tables:
        _from_joints(cap)
    else:
        _as_typed(cap)
    _tabulate(cap, "loads_caption", ["N", "H_x", "H_y", "M_x_base", "M_y_base"])
    forces = {name: [each.row[name] for each in cap.supports] for name in ("N", "H_x", "H_y")}
    for name, own in forces.items():
        _total(sheet, summed, name, force=own)
    for axis in "yx":
        moments, centres = [each.moment(axis) for each in cap.supports], [each.row[axis] for each in cap.supports]
        _total(sheet, at_the_origin, f"M_{OTHER[axis]}", M=moments, N=forces["N"], centre=centres)


def _total(sheet: Sheet, step: Step, name: str, **operands: list[Value]) -> None:
    title = supports.say(f"total.{name}")
    value = sheet.run(named(step, f"{name}_total", name, title), **operands)
    sheet.hidden().run(replace(named(same_as, name, name, title), fixed=True), x=value)


def _base_moment(step: Step, about: str) -> Step:
    return named(step, f"M_{about}_base", f"M'_{about},v,#", supports.say("base_moment", about=about))


def _as_typed(cap: Cap) -> None:
    for each in cap.supports:
        if "N" not in each.row or not any(each.row[name].si for name in LOADS):
            raise cap.sheet.error(supports.say("unloaded", name=each.called), each.row["x"].place)
    _tabulate(cap, "places_caption", ["x", "y", "l_c", "b_c", "M_x", "M_y"])
    for axis in "yx":
        step = _base_moment(at_the_base, OTHER[axis])
        moments = [
            each.row.run(step, M=each.row[f"M_{OTHER[axis]}"], H=each.row[f"H_{axis}"], h=cap.sheet["h"])
            for each in cap.supports
        ]
        cap.sheet.show(max(moments, key=lambda each: abs(each.si)))


def _from_joints(cap: Cap) -> None:
    sheet, lever = cap.sheet, cap.sheet.get("lever") or cap.sheet["h"]
    joints, named_joints = _joints_in(cap), list[list[CellLike]]()
    _tabulate(cap, "places_caption", ["x", "y", "l_c", "b_c"])
    for each, own in zip(cap.supports, joints, strict=True):
        named_joints += [[row.key, sheet.choice(row.local("joint")), row["x"], row["y"], each.name] for row in own]
    headings = [supports.say("number"), supports.say("joint"), None, None, supports.say("name")]
    sheet.table(supports.say("points_caption"), headings, sorted(named_joints, key=lambda row: int(str(row[0]))))
    for each, own in zip(cap.supports, joints, strict=True):
        row = replace(each.row, shown=each is cap.supports[0])
        loads = {name: [joint[name] for joint in own] for name in (*LOADS, "x", "y")}
        for name in ("N", "H_x", "H_y"):
            step = named(summed, name, subscripted(name, "v,#"), supports.say(f"of_joints.{name}"))
            row.run(step, force=loads[name])
        for axis in "yx":
            acting = {"M": loads[f"M_{OTHER[axis]}"], "H": loads[f"H_{axis}"], "N": loads["N"], "joint": loads[axis]}
            row.run(_base_moment(from_joints, OTHER[axis]), lever=lever, centre=row[axis], **acting)


def _joints_in(cap: Cap) -> list[list[Sheet]]:
    """Return the joints that load each support. One on a common edge loads the first."""
    sheet, joints = cap.sheet, [list[Sheet]() for _ in cap.supports]
    for each, typed in zip(cap.supports, sheet.tables[TABLE.name].rows, strict=True):
        if names := [name for name in LOADS if name in typed.cells]:
            raise sheet.error(supports.say("loads_twice", name=each.called, names=", ".join(names)), typed.place)
    for row in JOINTS.on(sheet):
        at = Box(row["x"].si, row["y"].si, 0, 0)
        index = next((i for i, each in enumerate(cap.plan.supports) if each.overlap(at) >= -NEAR), None)
        if index is None:
            raise sheet.error(supports.say("in_no_support", joint=sheet.choice(row.local("joint"))), row["x"].place)
        own = cap.supports[index].row
        sizes = {"centre_x": own["x"], "centre_y": own["y"], "l_c": own["l_c"], "b_c": own["b_c"]}
        sheet.branch(_WITHIN, source=GEOMETRY, x=row["x"], y=row["y"], **sizes)
        joints[index].append(row)
    for each, own_joints in zip(cap.supports, joints, strict=True):
        if not own_joints:
            raise sheet.error(supports.say("no_joint", name=each.called), each.row["x"].place)
    return joints


def _tabulate(cap: Cap, caption: str, names: Sequence[str]) -> None:
    """Tabulate those of the supports' values that any of them has."""
    names = [name for name in names if name in ("x", "y", "N") or any(each.row[name].si for each in cap.supports)]
    rows: list[list[CellLike]] = [
        [each.row.key, each.name if each.name != each.row.key else None, *map(each.row.get, names)]
        for each in cap.supports
    ]
    cap.sheet.table(supports.say(caption), [supports.say("number"), supports.say("name"), *[None] * len(names)], rows)
