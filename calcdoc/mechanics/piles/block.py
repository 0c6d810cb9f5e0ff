"""The equivalent block of a pile group: its spread, its weight, and the loads and design pressure at its base."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace

from calcdoc.engine import PRACTICE, STATICS, Role, Sheet, Topic
from calcdoc.engine.fields import POSITIVE, Range
from calcdoc.engine.kinds import Angle, Area, Expr, Force, Length, Moment, Pressure, Ratio, UnitWeight
from calcdoc.formula.functions import Abs, total
from calcdoc.mechanics import basement, parts, states
from calcdoc.mechanics.ground import stresses
from calcdoc.mechanics.ground.profile import Profile, Slice
from calcdoc.mechanics.loads import buried_depth, self_weight
from calcdoc.mechanics.soil.bearing import check_pressures, design_pressure
from calcdoc.mechanics.soil.kernels import Kernel
from calcdoc.mechanics.soil.settlement import Base, Sublayer, p_gl, settle, within_limit
from calcdoc.mechanics.soil.weak_layer import check_lower_layers
from calcdoc.mechanics.standards import TCVN_10304
from calcdoc.trace.figures import Point
from calcdoc.trace.record import Value

from . import each_pile, flex, hollow, tension
from .dragged import settling_depth
from .lateral import head
from .layout import group
from .own_pile import pile_of

block = Topic("block")
CLAUSE = TCVN_10304.clause("7.4.4")
E_PILE = group.number("E_pile", "E_c", "MPa", optional=True, valid=POSITIVE, usual=Range(15_000, 210_000))


@block.step("phi_tb", "°", CLAUSE)
def phi_mean(phi: Angle, l: Length, L_c: Length) -> Expr:
    return total(phi * l) / L_c


@block.step("Psi", "°", CLAUSE)
def psi(phi_mean: Angle) -> Expr:
    return phi_mean / 4


@block.step("bar(gamma)", "kN/m3", STATICS)
def gamma_mean(gamma: UnitWeight, l: Length, L_c: Length) -> Expr:
    return total(gamma * l) / L_c


def _soil(gamma_mean: Expr, area: Expr, n_p: Expr, A_p: Expr, L_c: Expr) -> Expr:
    return gamma_mean * (area - n_p * A_p) * L_c


@block.step("G", "kN", CLAUSE)
def G(
    area: Area, gamma_tb: UnitWeight, D_f: Length, gamma_mean: UnitWeight,
    n_p: Ratio, A_p: Area, L_c: Length, gamma_pile: UnitWeight,
) -> Expr:  # fmt: skip
    return area * gamma_tb * D_f + _soil(gamma_mean, area, n_p, A_p, L_c) + gamma_pile * n_p * A_p * L_c


@block.step("G", "kN", CLAUSE, name="G")
def G_buoyant(
    area: Area, q_0: Pressure, gamma_mean: UnitWeight, n_p: Ratio, A_p: Area, L_c: Length, G_pile: Force
) -> Expr:
    return area * q_0 + _soil(gamma_mean, area, n_p, A_p, L_c) + n_p * G_pile


@block.step("N_qu", "kN", STATICS)
def N_base(N: Force, n: Ratio, G: Force) -> Expr:
    return N / n + G


@block.step("M_x,qu", "kNm", STATICS)
def M_x_base(M_x: Moment, H_y: Force, L_c: Length, n: Ratio) -> Expr:
    return (M_x + H_y * L_c) / n


@block.step("M_y,qu", "kNm", STATICS)
def M_y_base(M_y: Moment, H_x: Force, L_c: Length, n: Ratio) -> Expr:
    return (M_y + H_x * L_c) / n


@group.step("Δs", "cm", PRACTICE)
def shortening(N: Force, n: Ratio, n_p: Ratio, L_c: Length, E_pile: Pressure, A_p: Area) -> Expr:
    return N * L_c / (n * n_p * E_pile * A_p)


@group.step("s_Σ", "cm", CLAUSE)
def settlement_total(settlement: Length, shortening: Length) -> Expr:
    return settlement + shortening


@block.rule(PRACTICE, Role(states.UPLIFT, "any", since=1))
def block_uplift(N_min: Force, G: Force, n_p: Ratio) -> Expr:
    return Abs(N_min) <= 0.9 * G / n_p


@block.rule(PRACTICE, Role(states.UPLIFT, "any", since=1), name=block_uplift.name)
def uplift_below_cap(N_min: Force, G: Force, area: Area, q_0: Pressure, n_p: Ratio) -> Expr:
    return Abs(N_min) <= 0.9 * (G - area * q_0) / n_p


def _check_settlement(sheet: Sheet) -> None:
    """Check the block's settlement, with the piles' own shortening if their modulus is known."""
    if "settlement" not in sheet:
        sheet.excuse(block.say("in_settlement"), states.SHORTENING)
    elif "N" not in sheet:
        sheet.check(within_limit)
        sheet.leave(block.say("no_load_on_piles"), states.SHORTENING)
    elif modulus := head.modulus(pile := pile_of(sheet)):
        sheet.run(shortening, E_pile=modulus, A_p=hollow.concrete_area(pile))
        sheet.check(within_limit, settlement=sheet.run(settlement_total))
        sheet.excuse(block.say("in_settlement"), states.SHORTENING)
    else:
        sheet.check(within_limit)
        sheet.leave(group.say("no_modulus"), states.SHORTENING)


def mean_friction(sheet: Sheet, profile: Profile) -> list[Slice]:
    """Work `phi_mean`, and return the soil along the piles."""
    top, tip = sheet["D_f"], sheet.get("z_tip") or sheet.run(each_pile.z_tip)
    dragging = list[Slice]()
    if (neutral := settling_depth(sheet)) and profile.is_above(top, neutral):
        sheet.text(block.say("drags", owner=neutral.owner, depth=neutral.equation), is_result=True)
        top = neutral if profile.is_above(neutral, tip) else tip
        dragging = profile.slices(sheet["D_f"], top)
    slices = [*dragging, *profile.slices(top, tip)]
    lengths, angles = stresses.lengths(sheet, slices, "l_shaft"), []
    for number, part in enumerate(slices, 1):
        ignored = "phi_peat" if part.layer.is_peat else "phi_dragging" if number <= len(dragging) else ""
        row = sheet.row(number)
        angles.append(row.constant(ignored, "phi_#", block.say(ignored), 0, "°") if ignored else part.layer.need("phi"))
    if any(part.layer.is_peat for part in slices):
        sheet.text(block.say("peat"))
    stresses.tabulate(
        sheet, block.say("shaft_caption"), slices, [lengths, angles, [part.weight("heavy") for part in slices]]
    )
    sheet.run(phi_mean, phi=angles, l=lengths)
    return slices


def spread_is_limited(sheet: Sheet, profile: Profile) -> bool:
    layer = profile.layer_under(sheet["z_tip"])
    if layer.is_peat:
        sheet.text(block.say("peat_tips"))
        return True
    if liquidity := layer.get("I_L"):
        return sheet.branch("I_L > 0.6", block.say("soft_tips"), block.say("firm_tips"), source=CLAUSE, I_L=liquidity)
    if not layer.is_sand:
        sheet.text(block.say("tips_assumed", layer=layer.title))
    return False


def weight(sheet: Sheet, profile: Profile, shaft: list[Slice]) -> Value:
    each_pile.section_area(sheet)
    sheet.run(gamma_mean, gamma=[part.weight("heavy") for part in shaft], l=sheet.series("l_shaft"))
    if not each_pile.submerged_length(sheet, profile):
        return sheet.run(G, D_f=buried_depth(sheet))
    self_weight(sheet, profile)
    each_pile.weight(sheet, profile)
    return sheet.run(G_buoyant)


class Block(ABC):
    """The one procedure for a block, which gates its parts. A kind of cap says what shape the block has."""

    topic: Topic
    settles_first = False  # whether its note works the settlement before the pressures

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self._ground: tuple[Profile, Base, list[Sublayer]] | None = None

    @abstractmethod
    def spread(self, profile: Profile) -> list[Slice]:
        """Work the base's outline and section. Return the soil along the piles."""

    @abstractmethod
    def take_loads(self, profile: Profile, shaft: list[Slice]) -> None:
        """Work the block's weight, and the loads at its base."""

    @abstractmethod
    def shape(self) -> tuple[Value, Value, Sequence[Point]]:
        """Return the short and the long side of the equivalent rectangle, and the base's outline."""

    @abstractmethod
    def mean_pressure(self, base: Base, is_loaded: bool, /) -> None:
        """Work `p_mean`, if there are loads."""

    @abstractmethod
    def edge_pressures(self) -> None:
        """Work `p_edge`, `p_max` and `p_min`."""

    @abstractmethod
    def kernel(self) -> Kernel: ...

    def check(self, profile: Profile | None, is_loaded: bool) -> None:
        sheet = self.sheet
        if not (profile and sheet.has_part(*parts.UNDER_A_CAP)):
            return
        shaft, has_R, zone = self.spread(profile), sheet.has_part(parts.BLOCK), list[Sublayer]()
        if is_loaded:
            self.take_loads(profile, shaft)
        b, l, outline = self.shape()
        sheet.section(self.topic.say("section.R") if has_R else block.say("sigma_zg"))
        step = replace(stresses.overburden, name="sigma_zg_base", title=lambda: block.say("sigma_zg"))
        outside, inside = basement.at_base(sheet, profile, sheet["z_tip"], step)
        base = Base(sheet["z_tip"], b, l, inside, outline)
        if has_R:
            design_pressure(sheet, profile, b, base.depth, inside, outside=outside)
        self.mean_pressure(base, is_loaded)
        if has_R and not self.settles_first:
            self._check_pressures()
        if sheet.has_part(parts.SETTLEMENT):
            sheet.section(self.topic.say("section.settlement"))
            if p_gl.name not in sheet:
                sheet.run(p_gl, sigma_zg=base.sigma_zg)
            zone = settle(sheet, profile, base, self.kernel)
            _check_settlement(sheet)
        if has_R and self.settles_first:
            self._check_pressures()
        self._ground = profile, base, zone

    def _check_pressures(self) -> None:
        self.edge_pressures()
        check_pressures(self.sheet)

    def check_uplift(self) -> None:
        """Check the most pulled pile against its share of the block's weight, once both are worked."""
        sheet = self.sheet
        if not (parts.checks_piles(sheet) and flex.is_pulled(sheet)):
            return
        if self._ground:
            sheet.section(block.say("section_uplift"))
            sheet.text(block.say("uplift"))
            if sheet.choice("N_includes_cap") == "yes":
                sheet.text(block.say("cap_in_N"))
                sheet.check(uplift_below_cap, q_0=self_weight(sheet, self._ground[0]), N_min=flex.least(sheet))
            else:
                sheet.check(block_uplift, N_min=flex.least(sheet))
        else:
            sheet.not_checked(
                tension.pile_tension.say("omitted.block"), tension.pile_tension.say("reason.block"), "pulled_block"
            )

    def check_lower_layers(self) -> None:
        if self._ground and parts.reaches_lower_layers(self.sheet):
            check_lower_layers(self.sheet, *self._ground, lambda: self.sheet[N_base.name])
