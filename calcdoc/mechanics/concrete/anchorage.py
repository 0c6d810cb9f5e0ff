"""The anchorage and laps of bars (TCVN 5574, 10.3.5 and 10.3.6)."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from calcdoc.engine import GEOMETRY, PRACTICE, STATICS, Role, Sheet, Step, Topic, variant
from calcdoc.engine.kinds import Area, Expr, Length, Pressure, Ratio
from calcdoc.formula.functions import ceiling, floor, largest, least, quantity
from calcdoc.mechanics import states, ties
from calcdoc.mechanics.standards import TCVN_5574
from calcdoc.trace.record import Value, Worked
from calcdoc.wording.symbols import subscripted

from . import built, sections
from .bars import Bars

anchoring = Topic("anchorage")
_ANCHOR, _LAP = TCVN_5574.clause("10.3.5"), TCVN_5574.clause("10.3.6")
_AS_BUILT = Role(states.ANCHORAGE, rated=False, since=1)


@anchoring.step("R_bond", "MPa", _ANCHOR)
def R_bond(eta_1: Ratio, R_bt: Pressure) -> Expr:
    return eta_1 * R_bt


@anchoring.step("L_0,an", "mm", _ANCHOR)
def L_0_an(R_s: Pressure, bar: Length, R_bond: Pressure) -> Expr:
    return R_s * bar / (4 * R_bond)


@anchoring.step("L_0,an", "mm", _ANCHOR, name="L_0_an")
def L_0_an_thick(R_s: Pressure, bar: Length, R_bond: Pressure) -> Expr:
    return R_s * bar / (4 * 0.9 * R_bond)


def _anchored(needed: Expr, L_0: Expr, bar: Expr) -> Expr:
    return largest(needed, 0.3 * L_0, 15 * bar, quantity(200, "mm"))


@anchoring.step("L_an", "mm", _ANCHOR)
def L_an(L_0: Length, A_s: Area, A_provided: Area, bar: Length) -> Expr:
    return _anchored(L_0 * A_s / A_provided, L_0, bar)


@anchoring.step("L_an,k~k", "mm", _ANCHOR)
def L_an_tension(L_0: Length, column_steel_used: Ratio, column_bar: Length) -> Expr:
    return _anchored(L_0 * column_steel_used, L_0, column_bar)


@anchoring.step("L_an,n~n", "mm", _ANCHOR)
def L_an_compression(L_0: Length, column_steel_used: Ratio, column_bar: Length) -> Expr:
    return _anchored(0.75 * L_0 * column_steel_used, L_0, column_bar)


@anchoring.step("alpha_2,~lap", "", _LAP)
def alpha_2(lapped: Ratio, usual: Ratio) -> Expr:
    return 1.2 + 0.8 * largest(lapped - usual, 0) / (1 - usual)


@anchoring.step("u_~s", "", _LAP)
def steel_used(A_s: Area, A_provided: Area) -> Expr:
    """Bars that are too few fail their own check; a lap need pass on no more than they can carry."""
    return least(A_s / A_provided, 1)


@anchoring.step("L_lap", "mm", _LAP)
def L_lap(alpha_2: Ratio, L_0: Length, used: Ratio, bar: Length) -> Expr:
    return largest(alpha_2 * L_0 * largest(used, 0.4), 20 * bar, quantity(250, "mm"))


@anchoring.step("L_t", "mm", GEOMETRY)
def past_the_column(side: Length, column: Length, cover: Length) -> Expr:
    return (side - column) / 2 - cover


@anchoring.step("L_t", "mm", PRACTICE)
def past_the_piles(cap_edge: Length, size: Length, cover: Length) -> Expr:
    return cap_edge + size / 2 - cover


@anchoring.step("L_u", "mm", PRACTICE, fixed=True)
def leg(L_an: Length, straight: Length, h_0: Length, cover: Length) -> Expr:
    step = quantity(50, "mm")
    return step * least(ceiling((L_an - straight) / step), largest(floor((h_0 - cover) / step), 0))


@anchoring.rule(PRACTICE, Role(states.ANCHORAGE, chosen_for="A_s", rated=False))
def anchorage(L_an: Length, straight: Length) -> Expr:
    return L_an <= straight


@anchoring.rule(PRACTICE, Role(states.ANCHORAGE, chosen_for="A_s", rated=False), name="anchorage")
def anchorage_bent(L_an: Length, straight: Length, leg: Length) -> Expr:
    return L_an <= straight + leg


@anchoring.rule(_ANCHOR, Role(states.ANCHORAGE, rated=False))
def starter_anchorage(L_an_compression: Length, h_0: Length) -> Expr:
    return L_an_compression <= h_0


@anchoring.rule(_ANCHOR, Role(states.ANCHORAGE, rated=False), name="starter_anchorage")
def starter_anchorage_pulled(L_an_tension: Length, h_0: Length) -> Expr:
    return L_an_tension <= h_0


@anchoring.step("h_chờ", "mm", GEOMETRY, fixed=True)
def starter_room(h: Length, level: Length, bar: Length) -> Expr:
    return h - level - bar / 2


@anchoring.rule(_ANCHOR, _AS_BUILT)
def starter_built(L_an: Length, room: Length) -> Expr:
    return L_an <= room


@anchoring.rule(GEOMETRY, replace(_AS_BUILT, chosen_for="A_s"))
def leg_fits(leg: Length, room: Length, cover: Length) -> Expr:
    return leg <= largest(room - cover, 0)


@anchoring.rule(_ANCHOR, _AS_BUILT)
def end_anchorage(L_an: Length, straight: Length) -> Expr:
    return L_an <= straight


@anchoring.rule(PRACTICE, _AS_BUILT, name="end_anchorage")
def end_anchorage_bent(L_an: Length, straight: Length, leg: Length) -> Expr:
    return L_an <= straight + leg


def _basic_length(sheet: Sheet, bar: Value, marked: sections.Marker) -> Value:
    if "R_bond" not in sheet:
        _bond(sheet, R_bond, "eta_1", sections.is_plain(sheet))
    return sheet.run(marked(_basic_step(sheet, bar)), bar=bar)


def _bond(sheet: Sheet, step: Step, factor: str, is_plain: bool) -> Value:
    title, number = ("eta_plain", 1.5) if is_plain else ("eta_ribbed", 2.5)
    surface = sheet.constant(factor, "eta_1,~an", anchoring.say(title), number, "", _ANCHOR)
    bond = sheet.run(step, eta_1=surface, R_bt=sections.working_strength(sheet, "R_bt"))
    if is_plain:
        sheet.text(anchoring.say("hooks"), is_result=True)
    return bond


def _basic_step(sheet: Sheet, bar: Value) -> Step:
    return L_0_an_thick if sheet.branch("bar > 32[mm]", source=TCVN_5574.clause("10.3.5.4"), bar=bar) else L_0_an


def in_full_tension(sheet: Sheet, step: Step, bar: Value, R_s: Value, is_plain: bool, mark: str) -> Value:
    """Work the anchorage, in this concrete, of another member's bar. `step` is `L_an_tension` under its own name."""
    bond = _bond(sheet, variant(R_bond, mark=mark), f"eta_1_{mark}", is_plain)
    basic = sheet.run(variant(_basic_step(sheet, bar), mark=mark), R_s=R_s, bar=bar, R_bond=bond)
    used = sheet.constant(f"{steel_used.name}_{mark}", steel_used.spelling, steel_used.title(), 1, "")
    return sheet.run(step, L_0=basic, column_steel_used=used, column_bar=bar)


def _lap(sheet: Sheet, basic: Value, used: Value, bar: Value, marked: sections.Marker) -> None:
    if sheet.branch("bar > 40[mm]", anchoring.say("not_lapped"), source=TCVN_5574.clause("10.3.6.2"), bar=bar):
        return
    if "alpha_2" not in sheet:
        share = 25 if sections.is_plain(sheet) else 50
        usual = sheet.constant("lapped_usually", "r_0", anchoring.say("usual"), share, "%", _LAP)
        sheet.hidden().run(alpha_2, usual=usual)
    if Worked(sheet["alpha_2"].ref) not in sheet.entries:
        sheet.show(sheet["alpha_2"])
    sheet.run(marked(L_lap), L_0=basic, used=used, bar=bar)


def lengths(sheet: Sheet, bars: Bars, shows_lap: bool = False) -> Value:
    """Work the anchorage that the bars need, and their lap."""
    basic, areas = _basic_length(sheet, bars.bar, bars.marked), {"A_s": bars.area, "A_provided": bars.provided}
    needed = sheet.run(bars.marked(L_an), L_0=basic, bar=bars.bar, **areas)
    view = sheet if shows_lap or sheet["lapped"].origin == "given" else sheet.hidden()
    _lap(view, basic, view.run(bars.marked(steel_used), **areas), bars.bar, bars.marked)
    return needed


def full_lap(sheet: Sheet, bar: Value, mark: str) -> Value | None:
    """Work, out of view, the lap of a bar that may be fully used, if the materials are known."""
    if "R_bond" not in sheet:
        return None
    view, marked = sheet.hidden(), partial(variant, mark=mark)
    used = view.constant(f"steel_used_{mark}", steel_used.spelling, steel_used.title(), 1, "")
    _lap(view, _basic_length(view, bar, marked), used, bar, marked)
    return sheet[f"L_lap_{mark}"]


def check(sheet: Sheet, bars: Bars, straight: Value, room: Value) -> None:
    """Check bars that run `straight` past their section, and whose ends may turn up within the depth `room`."""
    sizes = {"L_an": lengths(sheet, bars), "straight": straight}
    real_room = bars.inner["h_0"] if bars.inner else room
    if upturned := sheet.get("leg"):
        complaint = anchoring.say("leg_too_long", room=room.equation)
        sheet.require("leg <= max(room - cover, 0[m])", complaint, upturned, room=room)
        if bars.inner and not sheet.branch(leg_fits, room=real_room):
            sheet.check(bars.marked(leg_fits), room=real_room)
    elif sheet.branch("L_an > straight", source=PRACTICE, **sizes):
        upturned = sheet.run(bars.marked(leg), h_0=real_room, **sizes)
        sheet.text(anchoring.say("bent", leg=upturned.equation), is_result=True)
    if upturned:
        sheet.check(bars.marked(anchorage_bent), leg=upturned, **sizes)
    else:
        sheet.check(bars.marked(anchorage), **sizes)


def as_built(row: Sheet, bars: Bars, area: Value) -> Value:
    """Work the anchorage of the bars that are built, where only that area of them is needed."""
    bar = built.read(row, bars.mark).bar
    provided = built.of_all_rows(row, bars.marked(sections.A_provided)) or bars.provided
    basic = _basic_length(row, bar, bars.marked)
    return row.run(bars.marked(L_an), L_0=basic, A_s=area, A_provided=provided, bar=bar)


def check_end(row: Sheet, bars: Bars, moment: Value, straight: Value, upturned: Value | None) -> None:
    """Check that the bars which are built hold a moment near their end, in a row of the calculation."""
    area = row.run(bars.marked(sections.A_s), M=moment, h_0=bars.h_0)
    sizes = {"L_an": as_built(row, bars, area), "straight": straight}
    if upturned:
        row.check(bars.marked(end_anchorage_bent), leg=upturned, **sizes)
    else:
        row.check(bars.marked(end_anchorage), **sizes)


def check_starters(sheet: Sheet, columns: Sequence[Sheet], under: built.Built) -> None:
    """Check the starters of the columns, whose views hold their loads. Their feet stand on the bars `under` them."""
    if not (bar := sheet.get("column_bar")):
        sheet.leave(anchoring.say("no_column_bar"), states.ANCHORAGE, subject=starter_anchorage.title())
        return

    def marked(step: Step) -> Step:
        return replace(
            variant(step, mark="c"),
            spelling=subscripted(step.spelling, "c~chờ"),
            title=lambda: anchoring.say("of_column", title=step.title()),
        )

    basic = _basic_length(sheet, bar, marked)
    needed = sheet.run(L_an_compression, L_0=basic)
    pulled = sheet.run(L_an_tension, L_0=basic)
    _lap(sheet, basic, sheet["column_steel_used"], bar, marked)
    sheet.text(anchoring.say("starters"), is_result=True)
    if any(map(_has_bars_in_tension, columns)):
        sheet.check(starter_anchorage_pulled)
        needed = pulled
    else:
        sheet.check(starter_anchorage)
    room = sheet.run(starter_room, level=under.level, bar=under.bar)
    sheet.check(starter_built, L_an=needed, room=room)


def _has_bars_in_tension(column: Sheet) -> bool:
    """Return whether a column is pulled, or so eccentric that its far bars may be fully stretched."""
    force = ties.column_force(column)
    if not column.branch("N > 0", source=STATICS, N=force):
        return True
    if not column.branch("l_c > 0", source=GEOMETRY):  # a column of unknown size
        return column.branch("abs(M_x) + abs(M_y) > 0", source=STATICS)
    width = column.get("b_c") or column["b_w"]
    return column.branch("abs(M_y)/l_c + abs(M_x)/b_c > 0.3*N", source=PRACTICE, b_c=width, N=force)
