"""The one procedure for a footing: R, pressures, stability, settlement, lower layers, concrete. It gates the parts."""

from abc import ABC, abstractmethod
from dataclasses import replace

from calcdoc.engine import DEFINITION, HOLDS, STATICS, UNKNOWN, Finding, Sheet, Step, variant
from calcdoc.engine.lookup import same_as, standing_for
from calcdoc.mechanics import basement, parts
from calcdoc.mechanics.ground import stresses
from calcdoc.mechanics.ground.profile import Profile
from calcdoc.mechanics.soil import bearing, cushion, kernels, neighbours, settlement, stability, tilt
from calcdoc.mechanics.soil.settlement import Base, Sublayer
from calcdoc.mechanics.soil.weak_layer import check_lower_layers
from calcdoc.mechanics.stakes import block, resistance
from calcdoc.mechanics.stakes import fields as stakes
from calcdoc.mechanics.standards import TCVN_9362
from calcdoc.trace.record import Loads, Value

from . import contact, contact_plane, steps
from .steps import footing

TABULATED: dict[Step, Loads] = {
    **dict.fromkeys((steps.p_mean, steps.p_max, steps.p_min, settlement.settlement), "service"),
    stability.N_min: "design",
}
# What the neighbours feel: the first of these that is worked.
PRESSURE = (block.p_gl_block, settlement.p_gl)
# Where part of the base lifts, these prove the pressures.
STATED = {
    bearing.corner_pressure: [contact_plane.sum_force, *(variant(contact_plane.sum_moment, mark=axis) for axis in "xy")]
}


@footing.condition(TCVN_9362.clause("4.6.9"))
def linear_ground(sheet: Sheet) -> Finding:
    """Hold wherever the pressure is checked against R, since that check then fails for it."""
    return HOLDS if bearing.R.name in sheet and sheet.has_part(parts.DESIGN_PRESSURE) else UNKNOWN


@footing.condition(TCVN_9362.clause("C.1.3"))
def stands_alone(sheet: Sheet) -> Finding:
    return HOLDS if neighbours.NEIGHBOURS.name in sheet.tables or sheet.context.setting.surroundings else UNKNOWN


class Footing(ABC):
    """What differs between kinds of footing. Unless a kind says otherwise, its base is rigid, and `l` by `b`."""

    def __init__(self, sheet: Sheet, loads: str = "N") -> None:
        """`loads` names the input that holds them."""
        self.sheet = sheet
        stakes.refuse_others(sheet)
        self.profile = parts.profile_for(sheet, parts.UNDER_A_FOOTING, "D_f")
        self.is_loaded = parts.is_loaded(sheet, loads)

    def sides(self) -> tuple[Value, Value]:
        """Return the short side of the base, and the long one."""
        return self.sheet["b"], self.sheet["l"]

    def moments(self) -> tuple[Value, Value]:
        """Return `M_y` and `M_x` at the base."""
        return self.sheet.get("M_y_base") or self.sheet["M_y"], self.sheet.get("M_x_base") or self.sheet["M_x"]

    def length(self) -> Value:
        """Return the length that is worked, along x."""
        return self.sheet["l"]

    def horizontal(self) -> tuple[Value, Value]:
        return self.sheet["H_x"], self.sheet["H_y"]

    def tilting(self) -> block.Tilting:
        return dict(zip("lb", zip(self.moments(), self.horizontal(), strict=True), strict=True))

    @abstractmethod
    def take_loads(self) -> None:
        """Bring the loads to the base, and work `p_mean` if its depth is known."""

    def take_moments(self) -> None:  # noqa: B027
        """Bring to the base what tilts it, where a pressure is given in place of the loads."""

    def edge_pressures(self) -> None:
        """Work `p_min`, `p_max` and `p_edge`, from the pressure that each moment adds."""
        sheet = self.sheet
        for side, width, moment in zip("lb", "bl", self.moments(), strict=True):
            step = replace(steps.p_moment, name=f"p_moment_{side}", spelling=f"Δp_{side}")
            sheet.run(step, M=moment, width=sheet[width], side=sheet[side])
        sheet.run(steps.p_min_pulled)
        if not self.lifts():
            sheet.run(steps.p_max_pulled)
            sheet.run(steps.p_edge_pulled)

    def lifts(self) -> bool:
        """Return whether part of the base lifts, by `p_min`. If so, work the pressures on the rest."""
        sheet = self.sheet
        if is_lifted := sheet.branch("p_min < 0", source=STATICS) and sheet.branch("p_mean > 0", source=STATICS):
            contact.lifted_pressures(sheet, *self.moments())
        return is_lifted

    def check_against_R(self) -> None:
        bearing.check_against_R(self.sheet)

    @abstractmethod
    def balance(self, base: Base) -> stability.Footing:
        """Check uplift and the resultant. Return the base under its design loads."""

    def check_least_load(self, N: Value) -> None:
        self.work_least_load(N)
        self.sheet.check(steps.uplift, against=self.sheet["G_least"])
        self.check_resultant()

    def work_least_load(self, N: Value) -> None:
        self.sheet.run(steps.G_least)
        self.sheet.run(steps.N_least, N=N)

    def check_resultant(self) -> None:
        M_y, M_x = self.moments()
        self.sheet.check(steps.resultant, M_y=M_y, M_x=M_x)

    def give_least_load(self, N: Value, stays_down: bool) -> None:
        """Give the concrete `N_least` where stability is not checked. Only a base that lifts needs its weight."""
        if stays_down:
            self.sheet.hidden().run(standing_for(same_as, steps.N_least), x=N)
            return
        parts.require(self.sheet, "weight", "D_f")
        self.work_least_load(N)
        self.check_resultant()

    def kernel(self, base: Base) -> kernels.Kernel:
        return kernels.under_rectangle(self.sheet, base.b, base.l)

    def check_tilt(self, base: Base, zone: list[Sublayer]) -> None:
        tilt.check(self.sheet, base, zone, *(block.moments(self.sheet, self.tilting) if base.sides else self.moments()))

    def check_lower_layers(self, profile: Profile, base: Base, zone: list[Sublayer]) -> None:
        def load() -> Value:
            if base.sides:
                return self.sheet.run(block.N_block, p_mean=self.sheet["p_block"], b=base.b, l=base.l)
            return self.sheet.get(steps.N_base.name) or self.sheet.run(steps.N_base)

        cushion.check(self.sheet, profile, base, zone, load)
        check_lower_layers(self.sheet, profile, base, zone, load)

    @abstractmethod
    def design_concrete(self, zone: list[Sublayer]) -> None:
        """Check the concrete. `zone` is the compressed zone, if the settlement was worked."""

    def check(self) -> None:
        """Run the parts that were asked for, in the order of the note."""
        sheet, base, zone = self.sheet, None, list[Sublayer]()
        basement.place(sheet, self.profile)
        if self.profile and sheet.has_part(*parts.UNDER_A_FOOTING):
            self.profile = cushion.lay(sheet, self.profile, sheet.get("l"))
            base = self._prepare_base(self.profile)
        if self.is_loaded:
            self._check_pressures()
        elif sheet.has_part(parts.SETTLEMENT):
            self.take_moments()
        if self.profile and base:
            footing_base, is_staked = base, stakes.are_given(sheet)
            if is_staked and sheet.has_part(parts.DESIGN_PRESSURE, parts.SETTLEMENT):
                base = self._check_block(self.profile, base)
            if sheet.has_part(parts.STABILITY):
                sheet.section(footing.say("section.stability"))
                stability.check(sheet, self.profile, self.balance(footing_base), is_staked)
            if sheet.has_part(parts.SETTLEMENT):
                zone = self._settle(self.profile, base)
            if parts.reaches_lower_layers(sheet):
                self.check_lower_layers(self.profile, base, settlement.of_the_footings(zone))
        if sheet.has_part(parts.CONCRETE):
            self.design_concrete(zone)

    def _prepare_base(self, profile: Profile) -> Base:
        """Work the soil's own stress at the base, and R."""
        sheet, has_R = self.sheet, self.sheet.has_part(parts.DESIGN_PRESSURE)
        is_staked = stakes.are_given(sheet)
        sheet.section(footing.say("section.R" if has_R and not is_staked else "section.overburden"))
        short, long = self.sides()
        step = replace(stresses.overburden, name="sigma_zg_base", title=lambda: footing.say("sigma_zg"))
        outside, inside = basement.at_base(sheet, profile, sheet["D_f"], step)
        base = Base(sheet["D_f"], short, long, inside)
        if is_staked:
            resistance.drive(sheet, profile, self.length())
            if has_R:
                resistance.design_pressure(sheet, profile, base.sigma_zg)
        elif has_R:
            bearing.design_pressure(sheet, profile, short, base.depth, inside, outside=outside)
        return base

    def _check_pressures(self) -> None:
        sheet = self.sheet
        sheet.section(footing.say("section.pressures" if "D_f" in sheet else "section.loads"))
        self.take_loads()
        if "D_f" not in sheet or not sheet.has_part(parts.PRESSURES, parts.DESIGN_PRESSURE):
            return
        self.edge_pressures()
        if sheet.has_part(parts.DESIGN_PRESSURE):
            self.check_against_R()
        if "contact" in sheet and "contact_min" in sheet and sheet.branch("contact_min < 1", source=DEFINITION):
            sheet.check(contact.enough_contact)
        else:
            sheet.check(bearing.no_tension, against=sheet["p_mean"])

    def _check_block(self, profile: Profile, base: Base) -> Base:
        """Check the block that the stakes make, and return it as the base that settles."""
        sheet = self.sheet
        under = block.spread(sheet, profile, base, self.length())
        if "p_mean" not in sheet:
            return under
        sheet.section(stakes.stakes.say("section.pressures"), level=2)
        sheet.run(settlement.p_gl, sigma_zg=base.sigma_zg)
        under = block.press(sheet, under, self.length())
        if sheet.has_part(parts.DESIGN_PRESSURE):
            block.check_pressures(sheet, self.tilting)
        return under

    def _settle(self, profile: Profile, base: Base) -> list[Sublayer]:
        sheet = self.sheet
        sheet.section(footing.say("section.settlement"))
        if base.pressure:
            sheet.text(stakes.stakes.say("settles"))
        else:
            sheet.run(settlement.p_gl, sigma_zg=base.sigma_zg)
        zone = settlement.settle(sheet, profile, base, lambda: self.kernel(base))
        if base.pressure:
            block.warn_of_drainage(sheet, profile)
        if settlement.settlement.name in sheet:
            sheet.check(replace(settlement.within_limit, valid=(linear_ground, stands_alone)))
        self.check_tilt(base, zone)
        return zone
