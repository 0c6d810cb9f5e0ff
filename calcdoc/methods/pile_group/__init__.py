"""Any layout of piles under one cap: pile forces, the equivalent block of TCVN 10304:2014, and the cap."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import product

from calcdoc.engine import GEOMETRY, YES_NO, Footprint, Method, Sheet
from calcdoc.engine.fields import Field
from calcdoc.engine.foundation import Seat
from calcdoc.engine.kinds import Expr, Length
from calcdoc.mechanics import basement, loads, parts, plan, states, ties
from calcdoc.mechanics.concrete import cap
from calcdoc.mechanics.concrete.cap import box
from calcdoc.mechanics.concrete.fields import COLUMN, HEIGHT
from calcdoc.mechanics.construction import pad
from calcdoc.mechanics.ground.profile import Profile, Slice
from calcdoc.mechanics.piles import block, each_pile, fixed_heads, in_cap, layout, on_piles
from calcdoc.mechanics.piles.layout import group
from calcdoc.mechanics.piles.single_pile import CAP_INSTALL
from calcdoc.mechanics.plan import Spot
from calcdoc.mechanics.soil import bearing, settlement
from calcdoc.mechanics.soil.kernels import Kernel
from calcdoc.trace.figures import Point
from calcdoc.trace.record import Value
from calcdoc.wording import joined

from . import base, figures, forces, supports

_PILES = group.table("piles", *layout.COLUMNS, optional=True)
_LOADS = [replace(field, example="1500 kN") if field.name == "N" else field for field in loads.LOADS[:-1]]
FIELDS: tuple[Field, ...] = (
    each_pile.SHAPE,
    each_pile.SIZE,
    CAP_INSTALL,
    layout.LAYOUT,
    layout.SPACING,
    layout.SPACING_Y,
    plan.SET_OUT,
    _PILES,
    replace(loads.D_F, optional=True),
    replace(each_pile.LENGTH, optional=True),
    *(replace(each, spared_by=(supports.TABLE.name,)) for each in _LOADS),
    loads.FACTOR,
    *supports.FIELDS,
    parts.GIVEN_PRESSURE,
    group.choice("tie_beams", YES_NO, default="no"),
    loads.GAMMA_TB,
    *basement.FIELDS,
    each_pile.GAMMA_PILE,
    block.E_PILE,
    *bearing.FIELDS,
    *settlement.FIELDS,
    *each_pile.CAPACITY_FIELDS,
    cap.OVERHANG,
    *box.FIELDS,
    *cap.FIELDS,
    *in_cap.FIELDS,
)


@group.step("t", "m", GEOMETRY)
def cap_edge(size: Length, overhang: Length) -> Expr:
    return size / 2 + overhang


def calculate(sheet: Sheet) -> None:
    has_ground = sheet.context.ground or sheet.context.parts
    profile = parts.profile_for(sheet, parts.UNDER_A_CAP, "D_f", "L_c") if has_ground else None
    has_supports = supports.are_given(sheet)
    is_loaded = parts.is_loaded(sheet, supports.TABLE.name if has_supports else ties.loads_name(sheet))
    if (profile or "capacity" in sheet) and (missing := [name for name in ("D_f", "L_c") if name not in sheet]):
        raise sheet.error(group.say("needs_depths", names=", ".join(missing)))
    intro = (supports.supports if has_supports else group).say("intro")
    parts.introduce(sheet, intro, group.say("which_loads"), is_loaded)
    basement.place(sheet, profile)
    spots, corners, cap_corners = _in_plan(sheet)
    if has_supports:
        from .supports.procedure import stages  # its searches need numpy

        bend, design = stages(sheet, spots, cap_corners)
    else:
        ties.load(sheet)
        bend, design = None, partial(cap.design, sheet, partial(_for_the_cap, sheet, spots, cap_corners))
    if parts.needs_pile_forces(sheet):
        _pile_forces(sheet, profile, spots, cap_corners, bend)
    if not has_ground:
        sheet.leave(group.say("no_ground"), states.TIP, states.PRESSURES, states.SETTLEMENT, states.LOWER_LAYERS)
        sheet.excuse(group.say("with_the_ground"), states.CONTACT, states.SHORTENING)
    hull = _Hull(sheet, spots, corners)
    hull.check(profile, is_loaded)
    hull.check_uplift()
    hull.check_lower_layers()
    design()


def _pile_forces(
    sheet: Sheet, profile: Profile | None, spots: list[Spot], cap_corners: list[Spot], bend: Callable[[], None] | None
) -> None:
    sheet.section(group.say("section.forces"))
    forces.share_out(sheet, spots)
    sheet.figure(group.say("figure.plan"), partial(figures.forces, sheet, spots, cap_corners))
    in_cap.fix_heads(sheet, profile, lambda: spots, partial(forces.share_fixed, sheet, spots))
    if bend:
        bend()
    if parts.checks_piles(sheet):
        sheet.section(group.say("section.piles"))
    forces.check_spacing(sheet, spots)
    if profile:
        sheet.run(each_pile.z_tip)
    each_pile.check_pile_forces(sheet, profile, lambda: _cap_area(sheet, cap_corners))
    in_cap.check(sheet, profile, lambda: spots)


def _for_the_cap(sheet: Sheet, spots: list[Spot], corners: list[Spot]) -> tuple[list[Spot], list[Spot]]:
    """Refuse a narrow, skew cap. Sections along x and y miss its twist: at 45° it would get half its steel."""
    sheet.require("abs(S_xy) <= max(0.55*sqrt(S_xx*S_yy), 0.1*(S_xx + S_yy))", group.say("skew"), spots[0].x)
    return spots, corners


def _in_plan(sheet: Sheet) -> tuple[list[Spot], list[plan.Corner], list[Spot]]:
    """Return the piles, the corners of their hull, and the cap's outline."""
    spots = _piles(sheet)
    sheet.constant(each_pile.COUNT.name, "n_c", group.say("n_p"), len(spots), "")
    corners = plan.square_corners(spots)
    if supports.are_given(sheet):
        corners = supports.corner_piles(sheet, spots)
    elif box.is_asked(sheet):
        return spots, corners, box.outline(sheet, spots, cap_edge)
    return spots, corners, plan.outline(sheet, corners, sheet.hidden().run(cap_edge), "cap_", sheet.get("round_to"))


def volume(sheet: Sheet) -> Value:
    *_, cap_corners = _in_plan(sheet)
    return each_pile.concrete_volume(sheet, lambda: _cap_area(sheet, cap_corners))


def footprint(sheet: Sheet) -> Footprint:
    spots, _, cap_corners = _in_plan(sheet)
    return each_pile.footprint(sheet, spots, cap_corners, sheet["size"])


def fixing(sheet: Sheet) -> float:
    """Return `l_fix`, which no load changes, or 0 where the heads are not fixed."""
    if not (sheet.context.ground and in_cap.has_fixed_heads(sheet) and "D_f" in sheet and "L_c" in sheet):
        return 0
    spots, *_ = _in_plan(sheet)
    forces.share_out(sheet, spots)
    in_cap.fix_heads(sheet, Profile(sheet), lambda: spots, lambda *_: None)
    return sheet[fixed_heads.l_fix.name].si


def _piles(sheet: Sheet) -> list[Spot]:
    if not (spots := layout.read(sheet, _PILES)):
        raise sheet.error(group.say("which_layout"))
    # Which piles make the outline is found once, so nothing that recomputes may move a pile.
    if _PILES.name in sheet.tables:
        for spot, axis in product(spots, "xy"):
            spot.row.branch(f"{axis} == {spot.along(axis).si!r}[m]", source=GEOMETRY)
    return spots


def _cap_area(sheet: Sheet, corners: Sequence[Spot]) -> None:
    step = replace(plan.cross, name="cap_cross")
    crosses = [start.row.run(step, **plan.ends_of(start, end)) for start, end in plan.sides(corners)]
    field = next(field for field in each_pile.CAPACITY_FIELDS if field.name == "cap_area")
    sheet.run(replace(plan.area, name=field.name, spelling="A_đ", title=field.title), cross=crosses)


class _Hull(block.Block):
    """The hull of the piles, spread to their tips."""

    topic = group

    def __init__(self, sheet: Sheet, piles: Sequence[Spot], corners: Sequence[plan.Corner]) -> None:
        super().__init__(sheet)
        self.piles, self.corners = piles, corners

    def spread(self, profile: Profile) -> list[Slice]:
        sheet = self.sheet
        sheet.section(group.say("section.block"))
        shaft = block.mean_friction(sheet, profile)
        sheet.run(block.psi)
        offset = sheet.run(base.offset_limited if block.spread_is_limited(sheet, profile) else base.offset)
        sheet.figure(group.say("figure.section"), partial(figures.section, sheet, profile, self.piles))
        is_rectangle = len(self.corners) == 4
        sheet.section(group.say("section.base"), is_aside=is_rectangle)
        sheet.text(group.say("hull"))
        self.outline = plan.outline(sheet, self.corners, offset, "")
        base.section_of(sheet, self.outline)
        if is_rectangle:
            stated = (sheet[name].equation for name in ("b_eq", "l_eq", "area", "J_x", "J_y"))
            sheet.text(group.say("rectangle", offset=offset.equation, values=joined(stated, "; ")), is_result=True)
        sheet.figure(group.say("figure.base"), partial(figures.base, sheet, self.piles, self.outline))
        return shaft

    def take_loads(self, profile: Profile, shaft: list[Slice]) -> None:
        self.sheet.section(group.say("section.loads"))
        block.weight(self.sheet, profile, shaft)
        base.loads_on(self.sheet)

    def shape(self) -> tuple[Value, Value, Sequence[Point]]:
        return self.sheet["b_eq"], self.sheet["l_eq"], [each.point for each in self.outline]

    def mean_pressure(self, _: settlement.Base, is_loaded: bool) -> None:
        if is_loaded:
            self.sheet.section(group.say("section.pressures"))
            self.sheet.run(settlement.p_mean)
        self.centred = base.about_centre(self.sheet, self.outline)

    def edge_pressures(self) -> None:
        base.pressures(self.sheet, self.centred)

    def kernel(self) -> Kernel:
        return base.kernel(self.sheet, self.centred)


_IN_PLAN = (each_pile.SIZE, layout.SPACING, layout.SPACING_Y, _PILES, cap.OVERHANG, *box.FIELDS)
METHOD = Method(
    "pile-group",
    lambda: group.say("title"),
    FIELDS,
    calculate,
    uses_ground=True,
    limit_states=(*states.OF_A_CAP, states.TIE_BEAMS),
    foundation=replace(
        on_piles.foundation(footprint, volume, base.p_max, base.p_min, handed_on=forces.M_across),
        seat=Seat(
            (*_IN_PLAN, *on_piles.OF_THE_PILE, *in_cap.FIELDS, HEIGHT, *COLUMN),
            COLUMN,
            fixing,
            supports.TABLE,
        ),
        supports=supports.JOINTS,
        construct=lambda sheet: pad.of_cap(sheet, supports.in_plan(sheet)),
    ),
    sizes=on_piles.SIZES,
    parts=parts.OF_A_CAP,
)
