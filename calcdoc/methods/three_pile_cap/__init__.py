"""A cap on three piles in an equilateral triangle, in the fourteen steps of Phan Dũng's worked example."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from calcdoc.engine import Footprint, Method, Sheet, Step
from calcdoc.engine.fields import POSITIVE, Field, Range
from calcdoc.engine.lookup import standing_for
from calcdoc.mechanics import basement, loads, parts, plan, states
from calcdoc.mechanics.concrete import cap
from calcdoc.mechanics.ground.profile import Profile, Slice
from calcdoc.mechanics.piles import block, each_pile, fixed_heads, in_cap, on_piles
from calcdoc.mechanics.piles.single_pile import CAP_INSTALL
from calcdoc.mechanics.soil import bearing, settlement
from calcdoc.mechanics.soil.kernels import Kernel
from calcdoc.trace.figures import Point
from calcdoc.trace.record import Value

from . import figures, steps, stress
from .steps import three

FIELDS: tuple[Field, ...] = (
    each_pile.SHAPE,
    each_pile.SIZE,
    CAP_INSTALL,
    three.number("S", "S", "m", valid=POSITIVE, usual=Range(0.45, 8), example="1,2 m"),
    plan.SET_OUT,
    loads.D_F,
    each_pile.LENGTH,
    *(replace(field, example="1500 kN") if field.name == "N" else field for field in loads.LOADS),
    parts.GIVEN_PRESSURE,
    loads.GAMMA_TB,
    *basement.FIELDS,
    each_pile.GAMMA_PILE,
    block.E_PILE,
    three.choice("spread", {"vertices": ("đỉnh",), "faces": ("mặt", "cạnh")}, default="vertices"),
    *bearing.FIELDS,
    three.choice("stress", {"exact": ("chính xác",), "point-loads": ("lực tập trung",)}, default="exact"),
    *settlement.FIELDS,
    *each_pile.CAPACITY_FIELDS,
    cap.OVERHANG,
    *cap.FIELDS,
    *in_cap.FIELDS,
)
_FORCES = {1: steps.N_pile_1, 2: steps.N_pile_2, 3: steps.N_pile_3}
_SET_OUT_FORCES = {
    number: replace(steps.N_set_out_pair if number < 3 else steps.N_set_out_apex, title=step.title)
    for number, step in _FORCES.items()
}


def calculate(sheet: Sheet) -> None:
    profile, is_loaded = parts.profile_for(sheet, parts.UNDER_A_CAP, "D_f", "L_c"), parts.is_loaded(sheet)
    sheet.constant(each_pile.COUNT.name, "n_c", three.say("n_p"), 3, "")
    parts.introduce(sheet, three.say("intro"), three.say("which_loads"), is_loaded)
    basement.place(sheet, profile)
    sheet.section(three.say("section.diameter"))
    each_pile.by_shape(sheet, steps.d_square, steps.d_round)
    sheet.require("S > size", three.say("overlap", size=sheet["size"]), sheet["S"])
    each_pile.check_spacing(sheet, sheet["S"], sheet["d"])
    triangle = _Triangle(sheet)
    triangle.check(profile, is_loaded)
    if parts.needs_pile_forces(sheet):
        _check_piles(sheet, profile)
    triangle.check_uplift()
    triangle.check_lower_layers()
    in_cap.check(sheet, profile, lambda: _piles(sheet))
    cap.design(sheet, lambda: _cap_in_plan(sheet))


class _Triangle(block.Block):
    topic, settles_first = three, True

    def spread(self, profile: Profile) -> list[Slice]:
        sheet = self.sheet
        sheet.section(three.say("section.envelope"))
        sheet.run(steps.S_prime)
        sheet.figure(three.say("figure.plan"), partial(figures.plan, sheet))
        sheet.section(three.say("section.friction"))
        shaft = block.mean_friction(sheet, profile)
        sheet.section(three.say("section.angle"))
        sheet.run(block.psi)
        sheet.section(three.say("section.side"))
        by_faces = sheet.choice("spread") == "faces"
        if block.spread_is_limited(sheet, profile):
            sheet.run(steps.S_star_faces_limited if by_faces else steps.S_star_limited)
        else:
            sheet.run(steps.S_star_faces if by_faces else steps.S_star)
        sheet.figure(three.say("figure.section"), partial(figures.section, sheet, profile))
        sheet.section(three.say("section.area"))
        sheet.run(steps.area)
        sheet.run(steps.J)
        return shaft

    def take_loads(self, profile: Profile, shaft: list[Slice]) -> None:
        self.sheet.section(three.say("section.weight"))
        block.weight(self.sheet, profile, shaft)
        self.sheet.section(three.say("section.loads"))
        for step in (block.N_base, block.M_x_base, block.M_y_base):
            self.sheet.run(step)

    def shape(self) -> tuple[Value, Value, Sequence[Point]]:
        self.sheet.section(three.say("section.rectangle"))
        long_side, short_side = self.sheet.run(steps.l_eq), self.sheet.run(steps.b_eq)
        return short_side, long_side, figures.triangle(self.sheet["S_star"].si)

    def mean_pressure(self, base: settlement.Base, is_loaded: bool) -> None:
        self.sheet.section(three.say("section.p_gl"))
        if is_loaded:
            self.sheet.run(settlement.p_mean)
        self.sheet.run(settlement.p_gl, sigma_zg=base.sigma_zg)

    def edge_pressures(self) -> None:
        self.sheet.section(three.say("section.pressures"))
        for step in (steps.p_A, steps.p_B, steps.p_C, steps.p_edge, steps.p_max, steps.p_min):
            self.sheet.run(step)
        self.sheet.figure(three.say("figure.base"), partial(figures.base, self.sheet))

    def kernel(self) -> Kernel:
        return stress.kernel(self.sheet)


def _check_piles(sheet: Sheet, profile: Profile | None) -> None:
    sheet.section(three.say("section.piles"))
    if plan.SET_OUT.name in sheet:
        first, _, apex = _piles(sheet)
        places = {"x": first.x.amount, "y": first.y.amount, "apex": apex.x.amount}
        sheet.text(three.say("set_out", **places))
    for number, step in _forces(sheet).items():
        sheet.row(number, shown=True).run(step)
    if in_cap.fix_heads(sheet, profile, lambda: _piles(sheet), partial(_share_fixed, sheet)):
        sheet.section(fixed_heads.fixing.say("section_checks"))
    if profile and "z_tip" not in sheet:
        sheet.run(each_pile.z_tip)
    each_pile.check_pile_forces(sheet, profile, lambda: _cap_area(sheet))


def _forces(sheet: Sheet) -> dict[int, Step]:
    return _SET_OUT_FORCES if plan.SET_OUT.name in sheet else _FORCES


def _share_fixed(sheet: Sheet, M_x: Value, M_y: Value) -> None:
    for number, step in _forces(sheet).items():
        moments = {name: each for name, each in (("M_x", M_x), ("M_y", M_y)) if name in step.parameters}
        sheet.row(number, shown=True).run(fixed_heads.as_fixed(step), **moments)


def _cap_area(sheet: Sheet) -> Value:
    if "round_to" in sheet or plan.SET_OUT.name in sheet:
        from calcdoc.mechanics.construction import pad

        ends = [plan.ends_of(start, end) for start, end in plan.sides(_cap_in_plan(sheet)[1])]
        step = standing_for(pad.of_polygon, steps.cap_area)
        return sheet.run(step, **{name: [each[name] for each in ends] for name in ends[0]})
    return sheet.run(steps.cap_area, t=sheet.run(steps.cap_edge))


def _piles(sheet: Sheet) -> list[plan.Spot]:
    return plan.spots_in(sheet, "x", "y") or plan.laid_out(sheet, plan.LAYOUTS["3"])


def _cap_in_plan(sheet: Sheet) -> tuple[list[plan.Spot], list[plan.Spot]]:
    """Return the piles, and a triangle with its corners cut: two beyond each pile, at 30° to its radius."""
    if "cap_X[1]" in sheet:
        return _piles(sheet), plan.spots_in(sheet, "cap_X", "cap_Y")
    spots, reach = _piles(sheet), 2 / math.sqrt(3)
    turns = [
        (spots[index], math.radians(radius + side))
        for index, radius in ((0, 60), (2, 180), (1, 300))
        for side in (-30, 30)
    ]
    corners = [(spot, round(reach * math.cos(turn), 14), round(reach * math.sin(turn), 14)) for spot, turn in turns]
    return spots, plan.outline(
        sheet, corners, sheet.get("cap_edge") or sheet.run(steps.cap_edge), "cap_", sheet.get("round_to")
    )


def volume(sheet: Sheet) -> Value:
    sheet.constant(each_pile.COUNT.name, "n_c", three.say("n_p"), 3, "")
    each_pile.by_shape(sheet, steps.d_square, steps.d_round)
    return each_pile.concrete_volume(sheet, lambda: _cap_area(sheet))


def footprint(sheet: Sheet) -> Footprint:
    d = each_pile.by_shape(sheet, steps.d_square, steps.d_round)
    return each_pile.footprint(sheet, *_cap_in_plan(sheet), d)


METHOD = Method(
    "three-pile-cap",
    lambda: three.say("title"),
    FIELDS,
    calculate,
    uses_ground=True,
    limit_states=states.OF_A_CAP,
    foundation=on_piles.foundation(footprint, volume, steps.p_max, steps.p_min),
    sizes=on_piles.SIZES,
    parts=parts.OF_A_CAP,
)
