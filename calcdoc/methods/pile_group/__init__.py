"""Any layout of piles under one cap: pile forces, the equivalent block of TCVN 10304:2014, and the cap."""

from collections.abc import Sequence
from dataclasses import replace

from calcdoc.engine import GEOMETRY, YES_NO, Method, Sheet
from calcdoc.engine.fields import Field
from calcdoc.engine.kinds import Expr, Length
from calcdoc.mechanics import loads, parts, plan, states
from calcdoc.mechanics.concrete import cap
from calcdoc.mechanics.construction import pad
from calcdoc.mechanics.ground.profile import Profile
from calcdoc.mechanics.piles import block, each_pile, in_cap, layout
from calcdoc.mechanics.piles.layout import group
from calcdoc.mechanics.piles.single_pile import CAP_INSTALL
from calcdoc.mechanics.plan import Spot
from calcdoc.mechanics.soil import bearing, settlement
from calcdoc.mechanics.soil.weak_layer import check_lower_layers
from calcdoc.trace.record import Value
from calcdoc.wording import joined

from . import base, figures, forces

_PILES = group.table("piles", *layout.COLUMNS, optional=True)
FIELDS: tuple[Field, ...] = (
    each_pile.SHAPE,
    each_pile.SIZE,
    CAP_INSTALL,
    layout.LAYOUT,
    layout.SPACING,
    _PILES,
    replace(loads.D_F, optional=True),
    replace(each_pile.LENGTH, optional=True),
    *(replace(field, example="1500 kN") if field.name == "N" else field for field in loads.LOADS),
    parts.GIVEN_PRESSURE,
    group.choice("tie_beams", YES_NO, default="no"),
    loads.GAMMA_TB,
    each_pile.GAMMA_PILE,
    block.E_PILE,
    *bearing.FIELDS,
    *settlement.FIELDS,
    *each_pile.CAPACITY_FIELDS,
    cap.OVERHANG,
    *cap.FIELDS,
    *in_cap.FIELDS,
)


@group.step("t", "m", GEOMETRY)
def cap_edge(size: Length, overhang: Length) -> Expr:
    return size / 2 + overhang


def calculate(sheet: Sheet) -> None:
    has_ground = sheet.context.ground or sheet.context.parts
    profile = parts.profile_for(sheet, parts.UNDER_A_CAP, "D_f", "L_c") if has_ground else None
    is_loaded = parts.is_loaded(sheet)
    if (profile or "capacity" in sheet) and (missing := [name for name in ("D_f", "L_c") if name not in sheet]):
        raise sheet.error(group.say("needs_depths", names=", ".join(missing)))
    parts.introduce(sheet, group.say("intro"), group.say("which_loads"), is_loaded)
    spots, corners, cap_corners = _in_plan(sheet)
    if sheet.has_part(parts.FORCES, parts.PILES, parts.CONCRETE):
        _pile_forces(sheet, profile, spots, cap_corners)
    if not profile:
        if not sheet.context.parts:
            sheet.leave(group.say("no_ground"), states.TIP, states.PRESSURES, states.SETTLEMENT, states.LOWER_LAYERS)
            sheet.excuse(group.say("with_the_ground"), states.CONTACT, states.SHORTENING)
    elif sheet.has_part(*parts.UNDER_A_CAP):
        _block(sheet, profile, spots, corners, is_loaded)
    cap.design(sheet, lambda: _for_the_cap(sheet, spots, cap_corners))


def _pile_forces(sheet: Sheet, profile: Profile | None, spots: list[Spot], cap_corners: list[Spot]) -> None:
    sheet.section(group.say("section.forces"))
    forces.share_out(sheet, spots)
    sheet.figure(group.say("figure.plan"), figures.forces(sheet, spots, cap_corners))
    if sheet.has_part(parts.FORCES, parts.PILES):
        sheet.section(group.say("section.piles"))
    forces.check_spacing(sheet, spots)
    if profile:
        sheet.run(each_pile.z_tip)
    each_pile.check_pile_forces(sheet, profile, lambda: _cap_area(sheet, cap_corners))
    in_cap.check(sheet, profile, is_one_row="M_across" in sheet)


def _for_the_cap(sheet: Sheet, spots: list[Spot], corners: list[Spot]) -> tuple[list[Spot], list[Spot]]:
    """Sections along x and y miss the twist in a narrow, skew cap: a row at 45° would get half the steel it needs."""
    sheet.require("abs(S_xy) <= max(0.55*sqrt(S_xx*S_yy), 0.1*(S_xx + S_yy))", group.say("skew"), spots[0].x)
    return spots, corners


def _in_plan(sheet: Sheet) -> tuple[list[Spot], list[plan.Corner], list[Spot]]:
    """The piles, the corners of their hull, and the cap's outline."""
    spots = _piles(sheet)
    sheet.constant("n_p", "n_c", group.say("n_p"), len(spots), "")
    corners = plan.square_corners(spots)
    return spots, corners, plan.outline(sheet, corners, sheet.hidden().run(cap_edge), "cap_", sheet.get("round_to"))


def volume(sheet: Sheet) -> Value:
    *_, cap_corners = _in_plan(sheet)
    return each_pile.concrete_volume(sheet, lambda: _cap_area(sheet, cap_corners))


def _piles(sheet: Sheet) -> list[Spot]:
    if not (spots := layout.read(sheet, _PILES)):
        raise sheet.error(group.say("which_layout"))
    # Which piles make the outline is found once, so nothing that recomputes may move a pile.
    for spot in spots if _PILES.name in sheet.tables else ():
        for axis in "xy":
            spot.row.branch(f"{spot.along(axis).si!r}[m] <= {axis} <= {spot.along(axis).si!r}[m]", source=GEOMETRY)
    return spots


def _cap_area(sheet: Sheet, corners: Sequence[Spot]) -> None:
    step = replace(plan.cross, name="cap_cross")
    crosses = [start.row.run(step, **plan.ends_of(start, end)) for start, end in plan.sides(corners)]
    field = next(field for field in each_pile.CAPACITY_FIELDS if field.name == "cap_area")
    sheet.run(replace(plan.area, name=field.name, spelling="A_đ", title=field.title), cross=crosses)


def _block(
    sheet: Sheet, profile: Profile, spots: Sequence[Spot], corners: Sequence[plan.Corner], is_loaded: bool
) -> None:
    sheet.section(group.say("section.block"))
    shaft = block.mean_friction(sheet, profile)
    sheet.run(block.psi)
    offset = sheet.run(base.offset_limited if block.spread_is_limited(sheet, profile) else base.offset)
    sheet.figure(group.say("figure.section"), figures.section(sheet, profile, spots))
    is_rectangle = len(corners) == 4
    sheet.section(group.say("section.base"), is_aside=is_rectangle)
    sheet.text(group.say("hull"))
    outline = plan.outline(sheet, corners, offset, "")
    base.section_of(sheet, outline)
    if is_rectangle:
        stated = (sheet[name].equation for name in ("b_eq", "l_eq", "area", "J_x", "J_y"))
        sheet.text(group.say("rectangle", offset=offset.equation, values=joined(stated, "; ")), is_result=True)
    sheet.figure(group.say("figure.base"), figures.base(sheet, spots, outline))
    if is_loaded:
        sheet.section(group.say("section.loads"))
        block.weight(sheet, profile, shaft)
        base.loads_on(sheet)
    sheet.section(group.say("section.R") if sheet.has_part(parts.BLOCK) else block.block.say("sigma_zg"))
    tips = block.bearing_at_tips(
        sheet, profile, sheet["b_eq"], sheet["l_eq"], [(each.x.si, each.y.si) for each in outline]
    )

    if is_loaded:
        sheet.section(group.say("section.pressures"))
        sheet.run(settlement.p_mean)
    centred, zone = base.about_centre(sheet, outline), []
    if sheet.has_part(parts.BLOCK):
        base.pressures(sheet, centred)
        bearing.check_pressures(sheet)
    if sheet.has_part(parts.SETTLEMENT):
        sheet.section(group.say("section.settlement"))
        sheet.run(settlement.p_gl, sigma_zg=tips.sigma_zg)
        zone = settlement.settle(sheet, profile, tips, lambda: base.kernel(sheet, centred))
        block.check_settlement(sheet)
    if parts.reaches_lower_layers(sheet):
        check_lower_layers(sheet, profile, tips, zone, lambda: sheet["N_base"])


METHOD = Method(
    "pile-group",
    lambda: group.say("title"),
    FIELDS,
    calculate,
    uses_ground=True,
    volume=volume,
    limit_states=(*states.OF_A_CAP, states.TIE_BEAMS),
    subject="cap",
    footprint=lambda sheet: each_pile.footprint(sheet, *_in_plan(sheet)[::2], sheet["size"]),
    construct=pad.of_cap,
    parts=parts.OF_A_CAP,
)
