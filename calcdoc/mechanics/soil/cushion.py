"""A sand cushion under a footing: the ground that it makes, its size, and the check at its underside."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from msgspec import structs

from calcdoc.engine import GEOMETRY, PRACTICE, STATICS, Footprint, Role, Sheet, Topic
from calcdoc.engine.fields import POSITIVE, NumberField, Range
from calcdoc.engine.kinds import Angle, Expr, Length, Pressure, Ratio, UnitWeight
from calcdoc.engine.lookup import named, same_as
from calcdoc.formula.functions import ceiling, tan, total
from calcdoc.mechanics import states
from calcdoc.mechanics.ground.drawing import strata
from calcdoc.mechanics.ground.fields import PROPERTIES, SANDS, SOIL
from calcdoc.mechanics.ground.profile import Layer, Profile, State
from calcdoc.mechanics.ground.stresses import SOIL_MECHANICS, lengths
from calcdoc.mechanics.polygons import box
from calcdoc.mechanics.standards import TCVN_9362
from calcdoc.trace import figures
from calcdoc.trace.record import Value
from calcdoc.wording import Place, Text

from . import kernels, plane_strain, replaced, weak_layer
from .bearing import design_pressure
from .settlement import Base, Sublayer

sand = Topic("cushion")
_CLAUSE = TCVN_9362.clause("4.6.21")
_NUMBER = 0  # the cushion's, among the layers
_SANDS = {kind: SOIL.options[kind] for kind in SANDS}


def _property(name: str, example: str, optional: bool = False, default: float | None = None) -> NumberField:
    like = PROPERTIES[name]
    details = {"valid": like.valid, "usual": like.usual, "optional": optional, "default": default, "example": example}
    return sand.number(name, like.spelling.replace("#", f"{_NUMBER}~d"), like.unit or "", **details)


FIELDS = sand.group(
    "cushion",
    sand.number("thickness", "h_d", "m", valid=POSITIVE, usual=Range(0.5, 3), example="1,5 m"),
    replace(sand.choice("soil", {}, optional=True, example="sand-medium"), options=_SANDS),
    _property("gamma", "18,5 kN/m3"),
    _property("gamma_sub", "9,5 kN/m3", optional=True),
    _property("phi", "32°"),
    _property("c", "", default=0),
    _property("E", "30000 kPa", optional=True),
    sand.number("spread", "theta", "°", default=30, valid=Range(30, 45)),
    replaced.WEIGHT,
    size="thickness",
)


class Cushion(Layer, frozen=True):
    """A layer whose properties are inputs of the calculation."""

    def word(self, name: str) -> str:
        return self.sheet.choice(f"cushion.{name}")

    @property
    def place(self) -> Place:
        return (self.get("phi") or self.top).place or self.sheet.context.place

    @property
    def title(self) -> Text:
        return sand.say("layer", number=self.number)

    def get(self, name: str, state: State = "II") -> Value | None:
        return self.sheet.values.get(f"cushion.{name}")

    def lacks(self, name: str, title: Text, example: str) -> None:
        self.sheet.complain(sand.say("missing", name=name, title=title, example=example), self.place)


@sand.step("z_d", "m", GEOMETRY, fixed=True)
def z_d(D_f: Length, h_d: Length) -> Expr:
    return D_f + h_d


@sand.step("b_d", "m", PRACTICE)
def b_d(side: Length, h_d: Length, spread: Angle) -> Expr:
    return side + 2 * h_d * tan(spread)


@sand.step("b_d", "m", PRACTICE, name="b_d")
def b_d_rounded(side: Length, h_d: Length, spread: Angle, round_to: Length) -> Expr:
    return ceiling((side + 2 * h_d * tan(spread)) / round_to) * round_to


@sand.step("V_d", "m3", GEOMETRY)
def V_cushion(b_d: Length, l_d: Length, h_d: Length) -> Expr:
    return b_d * l_d * h_d


@sand.step("sigma_zp,d", "kPa", _CLAUSE)
def sigma_zp_d(alpha: Ratio, p_gl: Pressure) -> Expr:
    return alpha * p_gl


@sand.step("sigma_zg,d", "kPa", SOIL_MECHANICS)
def sigma_zg_d(above: Pressure, gamma: UnitWeight, h: Length) -> Expr:
    return above + total(gamma * h)


@sand.rule(_CLAUSE.equation(17), Role(states.LOWER_LAYERS, "service"))
def cushion(sigma_zp_d: Pressure, sigma_zg_d: Pressure, R_z: Pressure) -> Expr:
    return sigma_zp_d + sigma_zg_d <= R_z


def lay(sheet: Sheet, ground: Profile, l: Value | None) -> Profile:
    """Work the size of the cushion, if there is one, and return the ground under the footing. A wall has no `l`."""
    given = sheet.values
    if not (h_d := given.get("cushion.thickness")):
        return ground
    sheet.section(sand.say("section.size"))
    sheet.text(sand.say("intro", number=_NUMBER))
    layer = Cushion(sheet, ground.layers[0].record, _NUMBER, sheet["D_f"], bottom := sheet.run(z_d, h_d=h_d))
    if buoyant := layer.get("gamma_sub"):
        gamma = layer.need("gamma")
        sheet.require("sub < gamma", sand.say("buoyant_too_heavy", gamma=gamma), buoyant, sub=buoyant, gamma=gamma)
    if ground.water and ground.is_above(ground.water, bottom):
        sheet.warn(sand.say("under_water", water=ground.water, bottom=bottom), h_d.place)
    _work_sides(sheet, h_d, l)
    sheet.run(V_cushion, h_d=h_d)
    profile = ground.with_cushion(layer)
    sheet.figure(sand.say("figure"), _section(sheet, profile, layer, h_d))
    return profile


def _work_sides(sheet: Sheet, h_d: Value, l: Value | None) -> None:
    widening = {"h_d": h_d, "spread": sheet.values["cushion.spread"]}
    step = b_d_rounded if "round_to" in sheet else b_d
    sheet.run(step, side=sheet["b"], **widening)
    if l:
        sheet.run(named(step, "l_d", "l_d", sand.say("l_d")), side=l, **widening)
    else:
        sheet.show(sheet.constant("l_d", "l_d", sand.say("per_metre"), 1, "m"))


def with_pit(inputs: Sheet, footprint: Footprint) -> Footprint:
    """Return a footing's plan with the outline of its cushion, if it has one."""
    if not (h_d := inputs.values.get("cushion.thickness")):
        return footprint
    _work_sides(inputs, h_d, inputs["l"])
    return structs.replace(footprint, dug=box(inputs["l_d"].si, inputs["b_d"].si))


def check(
    sheet: Sheet, profile: Profile, base: Base, zone: Sequence[Sublayer], load: Callable[[], Value] | None
) -> None:
    """Check the soil under the cushion, if there is one. `load` works the force on the ground; a wall has none."""
    layer = profile.cushion
    if not (layer and layer.bottom and sheet.branch("p_gl > 0", source=STATICS)):
        return
    sheet.section(sand.say("section.check"))
    sheet.text(sand.say("equivalent"))
    sheet.section(sand.say("section.stresses"), level=2)
    row = sheet.row("d", shown=True)
    added = _added_stress(sheet, row, profile, base, zone, load is None)
    slices = profile.slices(base.depth, layer.bottom)
    weights, heights = [part.weight() for part in slices], lengths(row, slices, "h_cushion", "h_d,#")
    own = sheet.run(sigma_zg_d, above=base.sigma_zg, gamma=weights, h=heights)
    if load:
        sheet.run(weak_layer.F_z, P=load(), p_oz=added)
        sheet.run(weak_layer.a_z, l=base.l, b=base.b)
    width = sheet.run(weak_layer.b_z) if load else sheet.run(plane_strain.b_z, p_oz=added)
    sheet.section(sand.say("section.resistance"), level=2)
    resistance = design_pressure(row, profile, width, layer.bottom, own)
    sheet.hidden().run(named(same_as, "R_z", resistance.symbol.spelling, resistance.title), x=resistance)
    sheet.check(cushion)


def _added_stress(
    sheet: Sheet, row: Sheet, profile: Profile, base: Base, zone: Sequence[Sublayer], is_endless: bool
) -> Value:
    """Work `sigma_zp_d`. Beside neighbours it is taken from the settlement's table, which holds their share."""
    within = [part for part in zone if part.layer is profile.cushion]
    is_beside = within and within[-1].own.key != within[-1].row.key
    if is_beside and not profile.is_above(within[-1].row["z_ground"], sheet["z_d"]):
        step = named(same_as, "sigma_zp_d", "sigma_zp,d", sand.say("with_neighbours"), _CLAUSE)
        return sheet.run(step, x=within[-1].row["sigma_zp"])
    row.run(kernels.depth_ratio, z=sheet["cushion.thickness"], b=base.b)
    if not is_endless and "side_ratio" not in sheet:
        row.run(kernels.side_ratio, l=base.l, b=base.b)
    alpha = row.run(kernels.alpha_strip if is_endless else kernels.alpha_rectangle)
    return sheet.run(sigma_zp_d, alpha=alpha)


def _section(sheet: Sheet, profile: Profile, layer: Layer, h_d: Value) -> figures.Drawing:
    x, wide, top, bottom = sheet["b"].si / 2, sheet["b_d"].si / 2, -layer.top.si, -sheet["z_d"].si
    edge, spread = 1.3 * wide, sheet["cushion.spread"]
    slab = top + (sheet["h"].si if "h" in sheet else x / 3)
    stem = next((sheet[name].si / 2 for name in ("b_c", "b_w") if name in sheet), x / 6)
    depth = -bottom + 0.45 * wide
    hatched = figures.Stratum | figures.Shape
    natural = [mark for mark in strata(profile.natural, -edge, edge, depth) if isinstance(mark, hatched)]
    notes = [mark for mark in strata(profile, -edge, edge, depth) if isinstance(mark, figures.Water | figures.Callout)]
    return figures.Drawing(
        (
            *natural,
            figures.Stratum((-wide, top), (wide, bottom), "sand", layer.number),
            figures.rectangle(-wide, bottom, wide, top, "outline"),
            *notes,
            *(figures.line((side * x, top), (side * wide, bottom), "dashed") for side in (-1, 1)),
            figures.line((-x, top), (-x, bottom), "thin"),
            figures.Label((-x, top + 0.75 * (bottom - top)), spread.equation, "e"),
            figures.Shape(_arc((-x, top), 0.6 * h_d.si, spread.si), "thin", closed=False),
            figures.line((0.9 * wide, (top + bottom) / 2), (edge, (top + bottom) / 2), "thin"),
            figures.rectangle(-stem, slab, stem, max(slab, 0) + x / 4, "concrete"),
            figures.rectangle(-x, top, x, slab, "concrete"),
            figures.Dimension((-edge, top), (-edge, 0), sheet["D_f"].equation),
            figures.Dimension((-edge, bottom), (-edge, top), h_d.equation),
            figures.Dimension((-x, slab), (x, slab), sheet["b"].equation, clear_of=(0, max(slab, 0) + x / 4)),
            figures.Dimension((wide, bottom), (-wide, bottom), sheet["b_d"].equation, clear_of=(0, -depth)),
        )
    )


def _arc(corner: figures.Point, radius: float, angle: float) -> tuple[figures.Point, ...]:
    turns = (angle * step / 8 for step in range(9))
    return tuple((corner[0] - radius * math.sin(turn), corner[1] - radius * math.cos(turn)) for turn in turns)
