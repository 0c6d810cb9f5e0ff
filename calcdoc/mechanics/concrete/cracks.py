"""The width of cracks in a rectangle with no compression steel (TCVN 5574, 8.2.2)."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from calcdoc.engine import GEOMETRY, PRACTICE, STATICS, Role, Sheet, Step, Topic
from calcdoc.engine.kinds import Area, Expr, Length, Moment, Pressure, Ratio, SecondMoment
from calcdoc.engine.lookup import named
from calcdoc.engine.setting import Largest
from calcdoc.formula.functions import largest, least, quantity, sqrt
from calcdoc.mechanics import states
from calcdoc.mechanics.standards import TCVN_5574
from calcdoc.trace.record import Value

from . import sections
from .bars import Bars

cracking = Topic("cracks")
_FORMING, _WIDTH, _LIMITS = TCVN_5574.clause("8.2.2.2"), TCVN_5574.clause("8.2.2.3"), TCVN_5574.table(17)
_CRACKED = TCVN_5574.clause("8.2.2.1.1").equation(153)


@cracking.step("M_tc", "kNm", STATICS)
def M_service(M: Moment, n: Ratio) -> Expr:
    return M / n


@cracking.step("M_dh", "kNm", PRACTICE)
def M_long(long_share: Ratio, M: Moment) -> Expr:
    return long_share * M


@cracking.step("alpha", "", _FORMING)
def modular_ratio(E_s: Pressure, E_b: Pressure) -> Expr:
    return E_s / E_b


@cracking.step("y_t", "m", _FORMING)
def y_t(width: Length, h: Length, modular_ratio: Ratio, A: Area, h_0: Length) -> Expr:
    return (width * h**2 / 2 + modular_ratio * A * (h - h_0)) / (width * h + modular_ratio * A)


@cracking.step("I_red", "m4", _FORMING)
def I_red(width: Length, h: Length, y_t: Length, modular_ratio: Ratio, A: Area, h_0: Length) -> Expr:
    return width * h**3 / 12 + width * h * (h / 2 - y_t) ** 2 + modular_ratio * A * (y_t - h + h_0) ** 2


@cracking.step("M_crc", "kNm", _FORMING)
def M_crc(R_btn: Pressure, I_red: SecondMoment, y_t: Length) -> Expr:
    return 1.3 * R_btn * I_red / y_t


@cracking.step("k_s,~crc", "", _WIDTH)
def k_cracked(E_s: Pressure, R_bn: Pressure, A: Area, width: Length, h_0: Length) -> Expr:
    return 0.0015 * E_s / R_bn * A / (width * h_0)


@cracking.step("x", "m", _WIDTH)
def x(h_0: Length, k: Ratio) -> Expr:
    return h_0 * (sqrt(k**2 + 2 * k) - k)


@cracking.step("sigma_s", "MPa", _WIDTH)
def sigma_s(M: Moment, A: Area, h_0: Length, x: Length) -> Expr:
    return M / (A * (h_0 - x / 3))


@cracking.step("y", "m", GEOMETRY)
def y_tension(y_t: Length, h: Length, h_0: Length) -> Expr:
    return least(largest(y_t, 2 * (h - h_0)), h / 2)


@cracking.step("L_s", "mm", _WIDTH)
def L_s(bar: Length, width: Length, y: Length, A: Area) -> Expr:
    return least(largest(0.5 * bar * width * y / A, 10 * bar, quantity(100, "mm")), 40 * bar, quantity(400, "mm"))


@cracking.step("L_s", "mm", PRACTICE, name="L_s")
def L_s_most(bar: Length) -> Expr:
    return least(40 * bar, quantity(400, "mm"))


@cracking.step("psi_s", "", _WIDTH)
def psi_s(M_crc: Moment, M: Moment) -> Expr:
    return 1 - 0.8 * M_crc / largest(M, M_crc)


@cracking.step("a_0", "mm", _WIDTH)
def a_opening(phi_2: Ratio, psi_s: Ratio, sigma_s: Pressure, L_s: Length, E_s: Pressure) -> Expr:
    return phi_2 * psi_s * sigma_s * L_s / E_s


@cracking.step("a_crc,dh", "mm", _WIDTH)
def a_crc_long(lasting: Length) -> Expr:
    return 1.4 * lasting


@cracking.step("a_crc,nh", "mm", _WIDTH)
def a_crc_short(whole: Length, lasting: Length) -> Expr:
    return whole + 0.4 * lasting


@cracking.rule(_LIMITS, Role(states.CRACKS, chosen_for="A_s"))
def crack_long(a: Length, limit: Length) -> Expr:
    return a <= limit


@cracking.rule(_LIMITS, Role(states.CRACKS, chosen_for="A_s"))
def crack_short(a: Length, limit: Length) -> Expr:
    return a <= limit


_RULES = (crack_long, crack_short)


def check(sheet: Sheet, sets: Sequence[Bars], flanged: Bars | None = None) -> None:
    """Check each set of bars. Those that are `flanged` lie in a flange that is in tension."""
    for name in ("E_b", "R_btn"):
        sections.strength(sheet, name)
    sheet.run(modular_ratio)
    long, short = (0.2, 0.3) if sheet.choice("watertight") == "yes" else (0.3, 0.4)
    limits = (
        sheet.constant("a_long_limit", "a_dh,u", cracking.say("limit_long"), long, "mm", _LIMITS),
        sheet.constant("a_short_limit", "a_nh,u", cracking.say("limit_short"), short, "mm", _LIMITS),
    )
    worked = [_cracking_moment(sheet, bars) for bars in sets]
    for bars, (moment, height, limit) in zip(sets, worked, strict=True):
        outcomes = cracking.say("cracked"), cracking.say("whole")
        if sheet.branch("M > M_crc", *outcomes, source=_CRACKED, M=moment, M_crc=limit):
            widths = _widths(sheet, bars, moment, limit, None if bars is flanged else height)
        else:
            widths = [_constant(sheet, bars.marked(step), 0) for step in (a_crc_long, a_crc_short)]
        for rule, width, most in zip(_RULES, widths, limits, strict=True):
            sheet.check(bars.marked(rule), a=width, limit=most)
        if bars.inner:
            _check_inner(bars.inner, replace(bars, h_0=bars.inner["h_0"]), moment, limits)


def _check_inner(view: Sheet, bars: Bars, moment: Value, limits: Sequence[Value]) -> None:
    """Check an inner layer again at its own depth, if it cracks there."""
    height, inertia, limit = _section(view.hidden(), bars)
    if view.branch("M > M_crc", source=_CRACKED, M=moment, M_crc=limit):
        for value in (height, inertia, limit):
            view.show(value)
        for rule, width, most in zip(_RULES, _widths(view, bars, moment, limit, height), limits, strict=True):
            view.check(bars.marked(rule), a=width, limit=most)


def _constant(sheet: Sheet, like: Step, number: float) -> Value:
    return sheet.constant(like.name, like.spelling, like.title(), number, like.unit or "")


def _of_other_rows(sheet: Sheet, bars: Bars, step: Step, found: Mapping[str, Largest]) -> Value | None:
    if not (own := found.get(bars.moment.name)):
        return None
    marked = bars.marked(step)
    value = _constant(sheet, replace(marked, title=lambda: marked.title() + own.where), own.si / 1000)
    sheet.show(value)
    return sheet.tie(value, bars.moment)


def _cracking_moment(sheet: Sheet, bars: Bars) -> tuple[Value, Value, Value]:
    """Return the moment in service, the height of the zone in tension, and the moment that cracks it."""
    moment = _of_other_rows(sheet, bars, M_service, sheet.context.setting.service)
    moment = moment or sheet.run(bars.marked(M_service), M=bars.moment)
    height, _, limit = _section(sheet, bars)
    return moment, height, limit


def _section(sheet: Sheet, bars: Bars) -> tuple[Value, Value, Value]:
    """Return the whole section's `y_t`, `I_red` and `M_crc`."""
    section = {"width": bars.width, "h": bars.h, "A": bars.provided, "h_0": bars.h_0}
    height = sheet.run(bars.marked(y_t), **section)
    inertia = sheet.run(bars.marked(I_red), y_t=height, **section)
    return height, inertia, sheet.run(bars.marked(M_crc), I_red=inertia, y_t=height)


def _widths(sheet: Sheet, bars: Bars, moment: Value, limit: Value, height: Value | None) -> list[Value]:
    marked, steel = bars.marked, {"A": bars.provided, "h_0": bars.h_0}
    sections.strength(sheet, "R_bn")
    if "phi_2" not in sheet:
        sheet.constant(
            "phi_2", "phi_2,~crc", cracking.say("phi_2"), 0.8 if sections.is_plain(sheet) else 0.5, "", _WIDTH
        )
    depth = sheet.run(marked(x), k=sheet.run(marked(k_cracked), width=bars.width, **steel), h_0=bars.h_0)
    if height:
        stretched = sheet.run(marked(y_tension), y_t=height, h=bars.h, h_0=bars.h_0)
        apart = sheet.run(marked(L_s), bar=bars.bar, width=bars.width, y=stretched, A=bars.provided)
    else:
        apart = sheet.run(marked(L_s_most), bar=bars.bar)

    def opening(under: Value, mark: sections.Marker) -> Value:
        stress = sheet.run(mark(sigma_s), M=under, x=depth, **steel)
        return sheet.run(mark(a_opening), psi_s=sheet.run(mark(psi_s), M_crc=limit, M=under), sigma_s=stress, L_s=apart)

    lasting = whole = opening(moment, marked)
    long = _of_other_rows(sheet, bars, M_long, sheet.context.setting.long_term)
    if long or sheet.branch("long_share < 1", (), cracking.say("all_lasts"), source=PRACTICE):
        lasting = opening(long or sheet.run(marked(M_long), M=moment), lambda step: marked(_lasting(step)))
    return [
        sheet.run(marked(a_crc_long), lasting=lasting),
        sheet.run(marked(a_crc_short), whole=whole, lasting=lasting),
    ]


def _lasting(step: Step) -> Step:
    return named(step, f"{step.name}_long", f"{step.spelling},dh", cracking.say("lasting", title=step.title()))
