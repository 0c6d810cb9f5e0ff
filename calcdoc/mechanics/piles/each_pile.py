"""A pile's section and length, and the forces on the piles of a cap."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from calcdoc.engine import GEOMETRY, PRACTICE, STATICS, YES_NO, Footprint, Role, Sheet, SinglePile, Step, Topic
from calcdoc.engine.fields import POSITIVE, Range
from calcdoc.engine.foundation import Constant
from calcdoc.engine.kinds import Area, Expr, Force, Length, Pressure, Ratio, UnitWeight
from calcdoc.formula.functions import largest, least, pi, quantity, sqrt
from calcdoc.mechanics import parts, states
from calcdoc.mechanics.ground import density
from calcdoc.mechanics.ground.profile import Layer, Profile
from calcdoc.mechanics.loads import D_F, self_weight, water_weight
from calcdoc.mechanics.plan import Spot
from calcdoc.mechanics.standards import TCVN_10304
from calcdoc.trace.evaluation import sides
from calcdoc.trace.record import Check, Value

from . import earthquake, fixed_heads, flex, hollow, limits, reliability, spun, tension, tested, under_basement
from .capacity import check_own_pile
from .capacity_labels import install_of, wall_of
from .own_pile import pile_of

piles = Topic("piles")
_TIP, _OF_SPACING = TCVN_10304.clause("8.14"), Role(states.SPACING, rated=False)
_COARSE = ("sand-gravelly", "sand-coarse", "sand-medium")

SHAPE = piles.choice("pile", {"square": ("vuông", "cọc vuông"), "round": ("tròn", "cọc tròn")}, example="square")
SIZE = piles.number(
    "size", "d_c", "m", valid=POSITIVE, usual=Range(0.15, 2.5), shapes=("square", "round"), example="0,3 m"
)
LENGTH = piles.number("L_c", "L_c", "m", valid=POSITIVE, usual=Range(3, 90), example="8 m")
GAMMA_PILE = piles.number("gamma_pile", "gamma_c~cọc", "kN/m3", default=25, valid=POSITIVE, usual=Range(22, 26))
COUNT = Constant("n_p")
CAPACITY = piles.number(
    "capacity", "Q_a", "kN", optional=True, valid=POSITIVE, usual=Range(20, 50_000), example="600 kN"
)
CAPACITY_FIELDS = (
    CAPACITY,
    tension.CAPACITY,
    *earthquake.FACTORS,
    piles.number("cap_area", "A_đ", "m2", optional=True, valid=POSITIVE),
    piles.choice("N_includes_cap", YES_NO, default="no"),
)
# What a method of a pile's capacity declares.
WITH_CAPACITY = SinglePile(capacity=reliability.Q_a, depth=D_F, length=LENGTH)
SIZES = (COUNT, SIZE, LENGTH, D_F, reliability.Q_a)


@piles.step("A_p", "m2", GEOMETRY, name="A_p")
def square_section(size: Length) -> Expr:
    return size**2


@piles.step("A_p", "m2", GEOMETRY, name="A_p")
def round_section(size: Length) -> Expr:
    return pi * size**2 / 4


@piles.step("u", "m", GEOMETRY, name="u")
def square_perimeter(size: Length) -> Expr:
    return 4 * size


@piles.step("u", "m", GEOMETRY, name="u")
def round_perimeter(size: Length) -> Expr:
    return pi * size


@piles.step("z_m~m", "m", GEOMETRY, fixed=True)
def z_tip(D_f: Length, L_c: Length) -> Expr:
    return D_f + L_c


@piles.step("l_w", "m", GEOMETRY)
def l_w(L_c: Length, z_tip: Length, water_depth: Length) -> Expr:
    return least(L_c, z_tip - water_depth)


@piles.step("G_c", "kN", STATICS)
def G_pile(A_p: Area, gamma_pile: UnitWeight, L_c: Length) -> Expr:
    return gamma_pile * A_p * L_c


@piles.step("G_c", "kN", STATICS, name="G_pile")
def G_pile_buoyant(A_p: Area, gamma_pile: UnitWeight, L_c: Length, gamma_w: UnitWeight, l_w: Length) -> Expr:
    return A_p * (gamma_pile * L_c - gamma_w * l_w)


@piles.step("G_đ", "kN", STATICS)
def G_cap(q_0: Pressure, cap_area: Area) -> Expr:
    return q_0 * cap_area


@piles.step("N_max", "kN", STATICS)
def N_max(N_pile: Force) -> Expr:
    return largest(N_pile)


@piles.step("N_min", "kN", STATICS)
def N_min(N_pile: Force) -> Expr:
    return least(N_pile)


@piles.step("N_tb", "kN", STATICS)
def N_mean(N: Force, n_p: Ratio) -> Expr:
    return N / n_p


@piles.step("H_c", "kN", TCVN_10304.clause("7.1.14"))
def H_pile(H_x: Force, H_y: Force, n_p: Ratio) -> Expr:
    return sqrt(H_x**2 + H_y**2) / n_p


@piles.step("N_c,d", "kN", PRACTICE)
def N_design(N_max: Force, G_pile: Force, G_cap: Force, n_p: Ratio) -> Expr:
    return N_max + 1.1 * (G_pile + G_cap / n_p)


@piles.step("N_c,d", "kN", PRACTICE, name="N_design")
def N_design_cap_included(N_max: Force, G_pile: Force) -> Expr:
    return N_max + 1.1 * G_pile


@piles.rule(TCVN_10304.clause("8.13"), _OF_SPACING)
def spacing(S: Length, d: Length) -> Expr:
    return S >= 3 * d


@piles.rule(TCVN_10304.clause("8.13"), _OF_SPACING, name="spacing")
def spacing_bored(S: Length, size: Length) -> Expr:
    return S - size >= quantity(1, "m")


@piles.step("t_m~m", "m", GEOMETRY)
def socket(z_tip: Length, top: Length) -> Expr:
    return z_tip - top


@piles.rule(_TIP, Role(states.TIP, "any", rated=False))
def tip(socket: Length, socket_least: Length) -> Expr:
    return socket >= socket_least


@piles.rule(STATICS, Role(states.UPLIFT, "any"))
def uplift(N_min: Force) -> Expr:
    return N_min >= 0


@piles.rule(TCVN_10304.clause("7.1.11"), Role(states.CAPACITY))
def capacity(N_design: Force, capacity: Force) -> Expr:
    return N_design <= capacity


@piles.step("V", "m3", GEOMETRY)
def volume(n_p: Ratio, A_p: Area, L_c: Length) -> Expr:
    return n_p * A_p * L_c


@piles.step("V", "m3", GEOMETRY, name="volume")
def volume_with_cap(n_p: Ratio, A_p: Area, L_c: Length, cap_area: Area, h: Length) -> Expr:
    return n_p * A_p * L_c + cap_area * h


def concrete_volume(sheet: Sheet, cap_area: Callable[[], object]) -> Value:
    parts.require(sheet, "sizing", "L_c")
    section_area(sheet)
    if "h" in sheet and "cap_area" not in sheet:
        cap_area()
    return sheet.run(volume_with_cap if "h" in sheet else volume)


def by_shape(sheet: Sheet, square: Step, round_: Step) -> Value:
    return sheet.run(square if sheet.choice("pile") == "square" else round_)


def section_area(sheet: Sheet) -> Value:
    return sheet.get("A_p") or by_shape(sheet, square_section, round_section)


def perimeter(sheet: Sheet) -> Value:
    return by_shape(sheet, square_perimeter, round_perimeter)


def check_spacing(sheet: Sheet, S: Value, d: Value) -> None:
    if parts.checks_piles(sheet):
        _space(sheet, S, d)


def _space(sheet: Sheet, S: Value, d: Value) -> None:
    if install_of(sheet).startswith("bored"):
        sheet.check(spacing_bored, S=S)
    else:
        sheet.check(spacing, S=S, d=d)


def footprint(sheet: Sheet, spots: Sequence[Spot], corners: Sequence[Spot], d: Value) -> Footprint:
    """Return a cap's plan. The least spacing is read off the cap's own check, made with S = 0."""
    made: list[Check] = []
    _space(replace(sheet, held=made), sheet.constant("no_spacing", "S", (), 0, "m"), d)
    found, demanded = sides(made[0].working)
    return Footprint(
        [each.point for each in corners],
        piles=[each.point for each in spots],
        spacing=demanded - found,
        pile_size=sheet["size"].si,
        has_round_piles=sheet.choice("pile") == "round",
    )


def bearing_layer(sheet: Sheet, profile: Profile) -> Layer:
    """Return the layer under the tip, and check that the pile has entered it."""
    layer = profile.layer_under(sheet["z_tip"])
    if layer.is_peat:
        raise sheet.error(piles.say("tip_in_peat", layer=layer.title), sheet["L_c"].place)
    sheet.text(piles.say("tip_in", layer=layer.title))
    if check_tip(sheet, profile, layer) and sheet.branch(
        "z_tip - top < max(size, 0.5[m])", source=PRACTICE, top=layer.top
    ):
        sheet.warn(piles.say("barely_in", layer=layer.title))
    return layer


def check_tip(sheet: Sheet, profile: Profile, layer: Layer) -> bool:
    """Return whether the tip has not failed."""
    if not layer.word("soil"):
        sheet.leave(piles.say("no_soil", layer=layer.title), states.TIP)
        return True
    liquidity = None if layer.is_sand or layer.is_peat else layer.get("I_L")
    is_loose = density.is_loose(sheet, layer)
    rule = tip
    if is_loose or layer.is_peat or (liquidity and sheet.branch("I_L > 1", source=PRACTICE, I_L=liquidity)):
        sheet.show(sheet.constant("socket", socket.spelling, piles.say("no_bearing_layer", layer=layer.title), 0, "m"))
        rule = replace(tip, advice=lambda: piles.say("weak_tip"))
    else:
        sheet.run(
            replace(socket, title=lambda: piles.say("socket", layer=layer.title)),
            top=_top_of_stratum(sheet, profile, layer),
        )
    blows = layer.get("N_spt") if layer.is_sand and not layer.word("density") else None
    if blows and sheet.branch("blows < 10", source=PRACTICE, blows=blows):
        sheet.warn(piles.say("may_be_loose", layer=layer.title, blows=blows))
    is_firm = layer.word("soil") in _COARSE or (liquidity and sheet.branch("I_L <= 0.1", source=_TIP, I_L=liquidity))
    sheet.constant("socket_least", "t_m~m,min", piles.say("socket_least"), 0.5 if is_firm else 1, "m", _TIP)
    return sheet.check(rule)


def _top_of_stratum(sheet: Sheet, profile: Profile, layer: Layer) -> Value:
    """Return the top of the layer's soil, which may be logged as several layers, each with its blow count."""
    top, liquidity = layer.top, None if layer.is_sand else layer.get("I_L")
    for upper in reversed(profile.layers[: layer.number - 1]):
        own = upper.get("I_L")
        is_as_firm = layer.is_sand or (
            own and liquidity and sheet.branch("own <= I_L", source=PRACTICE, own=own, I_L=liquidity)
        )
        if not is_as_firm or any(upper.word(name) != layer.word(name) for name in ("soil", "density")):
            break
        top = upper.top
    return top


def submerged_length(sheet: Sheet, profile: Profile | None) -> Value | None:
    if "l_w" not in sheet and profile and profile.water and profile.is_above(profile.water, sheet["z_tip"]):
        water_weight(sheet)
        sheet.run(l_w, water_depth=profile.water)
    return sheet.get("l_w")


def weight(sheet: Sheet, profile: Profile | None) -> Value:
    """Return the weight that loads a pile. A spun one weighs as its ring, with water in its bore as high as outside."""
    area = section_area(sheet)
    if spun.enter(pile := pile_of(sheet)):
        area = spun.area(pile)
    return sheet.get("G_pile") or sheet.run(G_pile_buoyant if submerged_length(sheet, profile) else G_pile, A_p=area)


def _holding_weight(sheet: Sheet, profile: Profile | None) -> Value | None:
    """Return the weight that holds a pile down, if it has a length. With no ground it is all under water."""
    if "L_c" not in sheet:
        return None
    section_area(sheet)
    if wall := wall_of(sheet):
        ring = hollow.concrete_area(pile_of(sheet), wall)
        if wet := submerged_length(sheet, profile) if profile else sheet["L_c"]:
            return sheet.run(tension.G_hollow, A_ring=ring, gamma_w=water_weight(sheet), l_w=wet)
        return sheet.run(tension.G_hollow_dry, A_ring=ring)
    return weight(sheet, profile) if profile else sheet.run(tension.G_pile_submerged, gamma_w=water_weight(sheet))


def check_pile_forces(sheet: Sheet, profile: Profile | None, cap_area: Callable[[], object]) -> None:
    """Check the piles' `N_pile` for uplift and capacity. `cap_area` works the cap's plan when needed."""
    for step in (fixed_heads.N_max, fixed_heads.N_min) if fixed_heads.are_worked(sheet) else (N_max, N_min):
        sheet.run(step)
    flex.widen(sheet)
    if not (is_pulled := flex.is_pulled(sheet)):
        sheet.excuse(piles.say("none_pulled"), states.TOP_STEEL)
    if not parts.checks_piles(sheet):
        return
    if not sheet.branch("H > 0", source=STATICS, H=sheet.get(H_pile.name) or sheet.run(H_pile)):
        sheet.excuse(piles.say("no_horizontal"), states.LATERAL)
    mean = sheet.hidden().run(N_mean)
    if not (is_pulled and tension.check(sheet, _holding_weight(sheet, profile))):
        sheet.check(uplift, against=mean, N_min=flex.least(sheet))
    if profile and sheet.has_part(parts.PILES):
        check_tip(sheet, profile, profile.layer_under(sheet["z_tip"]))
    if "capacity" in sheet:
        parts.require(sheet, "capacity", "D_f", "L_c")
    limited, tests = limits.on_own_pile(sheet), tested.on_own_pile(sheet)
    alike = [] if tests else tested.on_own_section(sheet)
    if "capacity" in sheet or (
        (limited or tests or alike or "bars" in sheet or spun.is_spun(sheet)) and "D_f" in sheet and "L_c" in sheet
    ):
        _design_force(sheet, profile, cap_area)
    earthquake.introduce(sheet)
    if "capacity" in sheet:
        sheet.check(earthquake.in_soil(sheet, capacity))
    else:
        sheet.leave(piles.say("no_capacity"), states.CAPACITY)
        sheet.excuse(piles.say("within_capacity"), states.PILE_SOIL, states.PILE_MATERIAL)
    check_own_pile(sheet, profile, capacity, list(tested.faults(sheet, tests)))
    tested.check(sheet, tests, capacity)
    tested.check_untested(sheet, profile, alike)
    limits.check(sheet, limited)
    under_basement.doubt_capacities(sheet, is_pulled)


def _design_force(sheet: Sheet, profile: Profile | None, cap_area: Callable[[], object]) -> None:
    weight(sheet, profile)
    if sheet.choice("N_includes_cap") == "yes":
        sheet.run(N_design_cap_included, N_max=flex.most(sheet))
    else:
        if "cap_area" not in sheet:
            cap_area()
        sheet.run(G_cap, q_0=self_weight(sheet, profile))
        sheet.run(N_design, N_max=flex.most(sheet))
