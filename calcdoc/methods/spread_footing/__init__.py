"""A rectangular footing under one column: the ground's pressures and settlement, then the concrete."""

from functools import partial

from calcdoc.engine import GEOMETRY, STATICS, Footprint, Foundation, Method, Sheet
from calcdoc.engine.fields import POSITIVE, Field, Range
from calcdoc.engine.foundation import ONE_COLUMN, Batching, Seat
from calcdoc.mechanics import basement, loads, parts, states, ties
from calcdoc.mechanics.base import contact, steps
from calcdoc.mechanics.base.procedure import PRESSURE, STATED, TABULATED, Footing
from calcdoc.mechanics.base.steps import footing
from calcdoc.mechanics.concrete import bar_sets
from calcdoc.mechanics.concrete.fields import COLUMN, HEIGHT, OF_A_SLAB, is_designed
from calcdoc.mechanics.construction import fields as construction
from calcdoc.mechanics.construction.pad import of_footing
from calcdoc.mechanics.polygons import box
from calcdoc.mechanics.soil import bearing, cushion, settlement, stability, tilt
from calcdoc.mechanics.stakes import fields as stakes
from calcdoc.trace.record import Value

from . import figures, offset, offset_strength, slices, strength, top_steel

_B = footing.number("b", "b", "m", valid=POSITIVE, usual=Range(0.4, 12), example="1,8 m")
_L = footing.number("l", "l", "m", valid=POSITIVE, usual=Range(0.4, 15), example="2,2 m")
FIELDS: tuple[Field, ...] = (
    _B,
    _L,
    *offset.FIELDS,
    loads.D_F,
    HEIGHT,
    *slices.LOADS,
    parts.GIVEN_PRESSURE,
    loads.GAMMA_TB,
    *basement.FIELDS,
    *bearing.FIELDS,
    *cushion.FIELDS,
    *stakes.FIELDS,
    contact.LEAST,
    *stability.FIELDS,
    *settlement.FIELDS,
    tilt.LIMIT,
    *OF_A_SLAB,
    *construction.FIELDS,
)


class _Pad(Footing):
    def sides(self) -> tuple[Value, Value]:
        b, l = super().sides()
        return (b, l) if self.sheet.branch("b <= l", (), footing.say("turned"), source=GEOMETRY) else (l, b)

    def take_loads(self) -> None:
        sheet = self.sheet
        self._lower_moments()
        self.is_pressed = sheet.branch("N > 0", (), footing.say("pulled"), source=STATICS)
        if self.is_pressed:
            for step, moment in zip((steps.e_l, steps.e_b), self.moments(), strict=True):
                sheet.run(step, M=moment)
        if "D_f" in sheet:
            sheet.run(steps.N_tc)
            loads.self_weight(sheet, self.profile)
            sheet.run(steps.p_mean)

    def take_moments(self) -> None:
        if offset.is_given(self.sheet):
            raise self.sheet.error(offset.offset.say("needs_loads"))
        if any(self.sheet[name].origin != "default" for name in ("H_x", "H_y")):
            self.sheet.section(footing.say("section.loads"))
            self._lower_moments()

    def _lower_moments(self) -> None:
        if "h" not in self.sheet:
            self.sheet.require("abs(H_x) + abs(H_y) <= 0", footing.say("needs_height"))
        if offset.is_given(self.sheet):
            offset.lower_moments(self.sheet)
        elif "h" in self.sheet:
            self.sheet.run(steps.M_y_base)
            self.sheet.run(steps.M_x_base)

    def edge_pressures(self) -> None:
        """Work them by the eccentricities, which only a column in compression has."""
        sheet = self.sheet
        if not self.is_pressed:
            super().edge_pressures()
            return
        sheet.run(steps.p_min)
        if not self.lifts():
            sheet.run(steps.p_max)
            sheet.run(steps.p_edge)
            sheet.figure(footing.say("figure.section"), partial(figures.section, sheet, self.profile))

    def balance(self, base: settlement.Base) -> stability.Footing:
        l, b, own, N, H_x, H_y = (self.sheet[name] for name in ("l", "b", "q_0", "N", "H_x", "H_y"))
        self.check_least_load(N)
        return stability.Footing(l, b, base.depth, base.sigma_zg, own, N, H_x, H_y, *self.moments())

    def design_concrete(self, zone: list[settlement.Sublayer]) -> None:
        sheet, (M_y, M_x) = self.sheet, self.moments()
        if not is_designed(sheet):
            return
        if offset.is_given(sheet):
            offset_strength.design(sheet)
            return
        if steps.N_least.name not in sheet:
            stays_down = sheet.branch("N > 0", source=STATICS) and sheet.branch(
                "6*abs(M_y)/l + 6*abs(M_x)/b <= N", source=STATICS, M_y=M_y, M_x=M_x
            )
            self.give_least_load(sheet["N"], stays_down)
        strength.design(sheet)


def calculate(sheet: Sheet) -> None:
    pad = _Pad(sheet, ties.loads_name(sheet))
    for column, side in (("l_c", "l"), ("b_c", "b")):
        if column in sheet:
            complaint = footing.say("column_too_wide", side=sheet[side].equation)
            sheet.require(f"{column} <= {side}", complaint, sheet[column])
    slices.warn_of_slice(sheet)
    parts.introduce(sheet, footing.say("intro"), footing.say("which_loads"), pad.is_loaded)
    offset.place(sheet)
    sheet.figure(footing.say("figure.plan"), partial(figures.plan, sheet))
    ties.load(sheet, sheet.get("h"))
    pad.check()


_BARS = bar_sets.in_a_slab(strength.M, top_steel.M_top)
METHOD = Method(
    "spread-footing",
    lambda: footing.say("title"),
    FIELDS,
    calculate,
    uses_ground=True,
    limit_states=states.OF_A_FOOTING,
    foundation=Foundation(
        supports=ONE_COLUMN,
        footprint=lambda sheet: Footprint(box(sheet["l"].si, sheet["b"].si), offset.place(sheet)),
        seat=Seat((_B, _L, loads.D_F, HEIGHT, *offset.FIELDS, *COLUMN), COLUMN),
        volume=lambda sheet: sheet.run(steps.volume if "h" in sheet else steps.plan_area),
        construct=of_footing,
        depth=loads.D_F,
        height=HEIGHT,
        pressure=PRESSURE,
        settlement=[settlement.settlement],
        bars=_BARS,
        batching=Batching(
            is_replayed=True,
            tabulated=TABULATED | {each.area: "design" for each in _BARS[:2] if each.area},
            stated=STATED,
        ),
        is_wholly_traced=True,
    ),
    sizes=(_B, _L, HEIGHT, loads.D_F, cushion.FIELDS[0], stakes.LENGTH),
    parts=parts.of_a_footing("N"),
)
