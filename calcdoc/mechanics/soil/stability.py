"""The first limit state of the ground under a footing: bearing, sliding and overturning (TCVN 9362, 4.7)."""

from collections.abc import Callable
from dataclasses import replace

from calcdoc.engine import DEFINITION, GEOMETRY, PRACTICE, STATICS, YES_NO, LimitState, Role, Sheet, Step, Topic
from calcdoc.engine.fields import Range
from calcdoc.engine.kinds import Angle, Area, Expr, Force, Length, Moment, Pressure, Ratio
from calcdoc.engine.lookup import named, same_as
from calcdoc.formula.functions import Abs, largest, least, sqrt, tan
from calcdoc.mechanics import parts, states
from calcdoc.mechanics.ground.profile import Layer, Profile
from calcdoc.mechanics.standards import TCVN_9362
from calcdoc.records import Record
from calcdoc.trace.record import Value

from . import capacity, layered, saturation

stable = Topic("stability")
_SLIDING = TCVN_9362.clause("4.7.10")
_Work = Callable[[Sheet, Sheet], Value]  # a capacity on the first view, from the reduced sides of the second
FIELDS = (
    stable.choice("stability", YES_NO, default="no", example="yes", is_switch=True),
    stable.number("k_stability", "k_tc,I", "", default=1.2, valid=Range(1.2), usual=Range(1.2, 3)),
    stable.choice("tie_beams", YES_NO, default="no"),
)


class Footing(Record, frozen=True):
    """A base `l` by `b` under design loads. `M_l` tips it along l, and `M_b` along b; both are at the base.

    `q_0` is its own weight with the backfill, per area, and `sigma_zg` the soil's stress at its `depth`. A wall
    `is_endless`: give 1 m for `l`, and the loads on that metre as forces, with zero for `H_l` and `M_l`.
    """

    l: Value
    b: Value
    depth: Value
    sigma_zg: Value
    q_0: Value
    N: Value
    H_l: Value
    H_b: Value
    M_l: Value
    M_b: Value
    is_endless: bool = False


@stable.step("G_~m", "kN", STATICS)
def G(q_0: Pressure, b: Length, l: Length) -> Expr:
    return q_0 * b * l


@stable.step("N_~đ,min", "kN", PRACTICE)
def N_min(N: Force, G: Force) -> Expr:
    return N + 0.9 * G


@stable.step("N_~đ,max", "kN", PRACTICE)
def N_heavy(N: Force, G: Force) -> Expr:
    return N + 1.1 * G


@stable.step("T_tr", "kN", STATICS)
def T_slide(H_l: Force, H_b: Force) -> Expr:
    return sqrt(H_l**2 + H_b**2)


@stable.step("l'", "m", capacity.DRAINED)
def reduced(side: Length, M: Moment, N: Force) -> Expr:
    return side - 2 * Abs(M) / N


@stable.step("bar(b)", "m", capacity.DRAINED)
def b_red(l_loaded: Length, b_loaded: Length) -> Expr:
    return least(l_loaded, b_loaded)


@stable.step("bar(l)", "m", capacity.DRAINED)
def l_red(l_loaded: Length, b_loaded: Length) -> Expr:
    return largest(l_loaded, b_loaded)


@stable.step("A'", "m2", GEOMETRY)
def A_red(l: Length, M_l: Moment, b: Length, M_b: Moment, N_min: Force) -> Expr:
    return largest(l - 2 * Abs(M_l) / N_min, 0) * largest(b - 2 * Abs(M_b) / N_min, 0)


@stable.step("T_gi", "kN", _SLIDING)
def T_hold(N_min: Force, phi: Angle, c: Pressure, A_red: Area) -> Expr:
    return N_min * tan(phi) + c * A_red


@stable.step("T_gi", "kN", PRACTICE, name="T_hold")
def T_hold_undrained(N_min: Force, phi: Angle, c: Pressure, A_red: Area, c_u: Pressure) -> Expr:
    return least(N_min * tan(phi) + c * A_red, c_u * A_red)


@stable.rule(TCVN_9362.clause("4.7.2"), Role(states.BEARING), valid=[layered.layers_known, saturation.drains])
def bearing(k_stability: Ratio, N_I: Force, Phi: Force) -> Expr:
    return k_stability * N_I <= Phi


@stable.rule(_SLIDING, Role(states.SLIDING))
def sliding(k_stability: Ratio, T_slide: Force, T_hold: Force) -> Expr:
    return k_stability * T_slide <= T_hold


@stable.rule(PRACTICE, Role(states.OVERTURNING))
def overturning(k_stability: Ratio, M: Moment, N_min: Force, side: Length) -> Expr:
    return k_stability * Abs(M) <= N_min * side / 2


def check(sheet: Sheet, profile: Profile, footing: Footing, is_staked: bool = False) -> None:
    """Check the footing, in a step of its own, if its input or `parts` asks. The caller checks `uplift`."""
    horizontal = {"H_l": footing.H_l, "H_b": footing.H_b}
    is_pushed = sheet.branch("abs(H_l) + abs(H_b) > 0", source=STATICS, **horizontal)
    if not is_pushed:
        sheet.excuse(stable.say("no_horizontal"), states.SLIDING)
    is_asked = parts.STABILITY in sheet.context.parts or sheet.choice("stability") == "yes"
    improved = "on_stakes" if is_staked else "on_cushion" if profile.cushion else ""
    is_left = improved or not is_asked
    is_unchecked_push = is_left and is_pushed
    if is_unchecked_push and sheet.branch("sqrt(H_l^2 + H_b^2) > 0.1*N", source=PRACTICE, N=footing.N, **horizontal):
        sheet.warn(stable.say(f"much_horizontal_{improved}" if improved else "much_horizontal"))
    if improved:
        sheet.leave(stable.say(improved), states.BEARING)
        if is_pushed:
            sheet.leave(stable.say(improved), states.SLIDING)
        if is_asked:
            sheet.not_checked(stable.say("overturning_factor"), stable.say(improved), "overturning_factor")
    if is_left:
        return
    sheet.section(stable.say("section"))
    layer = profile.layer_under(footing.depth)
    sheet.text(stable.say("intro"))
    sheet.run(G, q_0=footing.q_0, b=footing.b, l=footing.l)
    sheet.run(N_min, N=footing.N)
    if not sheet.branch("N_min > 0", source=STATICS):
        sheet.leave(stable.say("lifted"), states.BEARING, states.SLIDING, is_outside=True)
        return
    sheet.run(N_heavy, N=footing.N)
    sheet.run(T_slide, **horizontal)
    _depths_of_influence(sheet.hidden(), footing)
    _need_design_strengths(sheet, layer, states.BEARING, *([states.SLIDING] if is_pushed else []))
    may_slide = _bearing(sheet, profile, layer, footing)
    sheet.section(stable.say("section_sliding"), level=2)
    if is_pushed:
        _sliding(sheet, layer, saturation.strength(profile, layer), footing, may_slide)
    if not footing.is_endless:
        _overturning(sheet, "l", footing.M_l, footing.l)
    _overturning(sheet, "b", footing.M_b, footing.b)


def _overturning(sheet: Sheet, name: str, moment: Value, side: Value) -> None:
    rule = named(overturning, f"overturning_{name}", "", stable.say("overturning", side=side.symbol))
    sheet.check(rule, M=moment, side=side)


def _depths_of_influence(sheet: Sheet, footing: Footing) -> None:
    b, l, depth = footing.b, footing.l, footing.depth
    if footing.is_endless:
        sheet.run(layered.z_reach_endless, depth=depth, b=b)
    else:
        sheet.run(layered.z_reach, depth=depth, b=b, l=l)
        b = b if sheet.branch("b <= l", source=GEOMETRY, b=b, l=l) else l
    sheet.run(saturation.z_undrained, depth=depth, b=b)


def _need_design_strengths(sheet: Sheet, layer: Layer, *resting: LimitState) -> None:
    """Leave open the limit states that take a layer's strengths of state II, which are the higher."""
    values = filter(None, (layer.get(name) for name in ("phi", "c") if not layer.get(f"{name}_I")))
    if any(sheet.branch("x > 0", source=DEFINITION, x=value) for value in values):
        sheet.warn(said := stable.say("no_state_I", layer=layer.title), layer.place)
        sheet.leave(said, *resting, is_outside=True)


def _reduce(sheet: Sheet, footing: Footing, load: Value) -> bool:
    """Work the part of the base that is centred on the resultant, and return whether there is any."""
    force = sheet.run(named(same_as, "N_I", "N_I", stable.say("N_I")), x=load)
    for name, side, moment in (("l", footing.l, footing.M_l), ("b", footing.b, footing.M_b)):
        step = named(reduced, f"{name}_loaded", f"{name}'", stable.say("reduced", side=side.symbol))
        sheet.run(step, side=side, M=moment, N=force)
    if footing.is_endless:
        sheet.run(named(same_as, "b_red", b_red.spelling, b_red.title()), x=sheet["b_loaded"])
        sheet.run(named(same_as, "l_red", l_red.spelling, l_red.title()), x=sheet["l_loaded"])
    else:
        sheet.run(b_red)
        sheet.run(l_red)
    return sheet.branch("b_red > 0", (), stable.say("outside"), source=STATICS)


class _Resistance(Record, frozen=True):
    """A capacity with the load that it was worked for, which is the light footing's or the heavy one's."""

    load: str
    N_I: Value
    Phi: Value


def _bearing(sheet: Sheet, profile: Profile, layer: Layer, footing: Footing) -> bool:
    """Check the capacity, drained and undrained. Return whether the load leans so far that sliding must be checked."""
    phi = layer.need("phi", "I")
    has_friction = sheet.branch("phi > 0", source=DEFINITION, phi=phi)
    strength = saturation.strength(profile, layer) if has_friction else layer.get("c_u") or layer.need("c", "I")
    sheet.section(stable.say("section_bearing"), level=2)
    sheet.text(stable.say("two_weights"))
    given, checked = (footing.sigma_zg, footing.is_endless), dict[Step, _Resistance]()
    if has_friction:
        own = _worse(sheet, footing, "Phi", lambda own, _: capacity.drained(own, profile, footing.depth, *given))
        # Cohesion can hold such a footing from sliding, so it must still bear.
        leaning = named(bearing, "bearing_leaning", "", stable.say("leaning"), PRACTICE)
        checked[leaning if "delta_limit" in sheet else bearing] = own
    if strength:
        if is_untested := has_friction and not layer.get("c_u"):
            sheet.text(saturation.saturated.say("frictionless", layer=layer.title), is_result=True)
        own = _worse(sheet, footing, "Phi_u", lambda own, sides: capacity.undrained(own, sides, strength, *given))
        if is_untested:
            checked = {rule: _weaker(sheet, drained, own) for rule, drained in checked.items()}
        else:
            checked[named(bearing, "bearing_undrained", "", stable.say("undrained"), capacity.UNDRAINED)] = own
    lower = _lower_layer(sheet, profile, footing, list(checked.values()))
    for rule, own in checked.items():
        least = _weaker(sheet, own, lower) if lower else own
        if least is lower:
            rule = replace(rule, citation=PRACTICE, advice=lambda: layered.layered.say("advice"))
        sheet.check(rule, N_I=least.N_I, Phi=least.Phi)
    return has_friction and sheet.branch("T_slide > N_min*sin(phi)", source=PRACTICE, phi=phi)


def _lower_layer(sheet: Sheet, profile: Profile, footing: Footing, own: list[_Resistance]) -> _Resistance | None:
    """Try the lower layers out of view. Work the weakest, if it bears less than the base's own in some way."""
    weakest: tuple[layered.Lower, _Resistance] | None = None
    for lower in layered.lower_layers(sheet, profile, footing.sigma_zg, footing.is_endless):
        tried = _try(lower.row, footing, "Phi_u" if lower.strength else "Phi", lower.work)
        if weakest is None or _weaker(sheet, weakest[1], tried) is tried:
            weakest = lower, tried
    if weakest is None:
        return None
    lower, tried = weakest
    if all(_weaker(sheet, each, tried) is each for each in own):
        sheet.text(layered.layered.say("no_weaker", depth=sheet[layered.z_reach.name]))
        return None
    lower.explain()
    if not (lower.strength and lower.layer.get("c_u")):
        _need_design_strengths(sheet, lower.layer, states.BEARING)
    return _work(lower.row, lower.row, footing, "Phi_layer", lower.work, tried.load)


def _weaker(sheet: Sheet, one: _Resistance, other: _Resistance) -> _Resistance:
    """Return the one that is used the more, and `one` if they tie."""
    operands = {"N_1": one.N_I, "Phi_1": one.Phi, "N_2": other.N_I, "Phi_2": other.Phi}
    return one if sheet.branch("N_1*Phi_2 >= N_2*Phi_1", source=PRACTICE, **operands) else other


def _work(own: Sheet, sides: Sheet, footing: Footing, name: str, work: _Work, load: str) -> _Resistance:
    if _reduce(sides, footing, own[load]):
        return _Resistance(load, sides["N_I"], work(own, sides))
    own.show(none := own.constant(name, capacity.Phi.spelling, capacity.Phi.title(), 0, "kN"))
    return _Resistance(load, sides["N_I"], none)


def _try(sheet: Sheet, footing: Footing, name: str, work: _Work) -> _Resistance:
    """Try the light footing and the heavy one out of view, and return the worse."""
    trials = {load: sheet.row(f"{name}_{load}") for load in ("N_min", "N_heavy")}
    return _weaker(sheet, *(_work(trial, trial, footing, name, work, load) for load, trial in trials.items()))


def _worse(sheet: Sheet, footing: Footing, name: str, work: _Work) -> _Resistance:
    """Work a capacity in view, under the worse of the two weights."""
    load = _try(sheet, footing, name, work).load
    return _work(sheet, sheet.row("u", shown=True, label="") if "N_I" in sheet else sheet, footing, name, work, load)


def _sliding(sheet: Sheet, layer: Layer, strength: Value | None, footing: Footing, is_needed: bool) -> None:
    if sheet.choice("tie_beams") == "yes" and not is_needed:
        sheet.leave(stable.say("tied"), states.SLIDING)
        return
    sheet.run(A_red, l=footing.l, b=footing.b, M_l=footing.M_l, M_b=footing.M_b)
    soil = {"phi": layer.need("phi", "I"), "c": layer.need("c", "I")}
    if strength and (layer.get("c_u") or saturation.has_friction(sheet, layer)):
        sheet.run(T_hold_undrained, c_u=strength, **soil)
    else:
        sheet.run(T_hold, **soil)
    sheet.check(sliding)
