"""An inverted T under a row of columns: the ground, the beam's forces, then the rib and the flange."""

from dataclasses import replace
from functools import partial

from calcdoc.engine import Footprint, Foundation, Method, Sheet
from calcdoc.engine.fields import POSITIVE, Range
from calcdoc.mechanics import basement, loads, parts, states
from calcdoc.mechanics.base import contact, steps
from calcdoc.mechanics.base.procedure import PRESSURE, Footing
from calcdoc.mechanics.concrete import flange, stirrups
from calcdoc.mechanics.concrete.bars import fields
from calcdoc.mechanics.concrete.fields import OF_STARTERS
from calcdoc.mechanics.construction import continuous
from calcdoc.mechanics.construction import fields as construction
from calcdoc.mechanics.polygons import box
from calcdoc.mechanics.soil import bearing, settlement, stability, tilt
from calcdoc.mechanics.stakes import fields as stakes
from calcdoc.trace.record import Value

from . import bed, columns, detailing, figures, rib, under_columns
from .columns import strip
from .forces import Forces

_L = strip.number("l", "l", "m", valid=POSITIVE, usual=Range(2, 60), example="10 m")
_B = strip.number("b", "b", "m", valid=POSITIVE, usual=Range(0.4, 6), example="1,4 m")
_H = strip.number("h", "h", "m", valid=POSITIVE, usual=Range(0.3, 3), example="0,8 m")
_B_W = strip.number("b_w", "b_w", "m", valid=POSITIVE, usual=Range(0.2, 2), example="0,4 m")
_H_F = strip.number("h_f", "h_f", "m", valid=POSITIVE, usual=Range(0.15, 2), example="0,35 m")
FIELDS = (
    _L,
    _B,
    loads.D_F,
    _H,
    _B_W,
    _H_F,
    flange.EDGE,
    columns.TABLE,
    loads.FACTOR,
    parts.GIVEN_PRESSURE,
    loads.GAMMA_TB,
    *basement.FIELDS,
    *bearing.FIELDS,
    contact.LEAST,
    *stakes.FIELDS,
    *stability.FIELDS,
    *settlement.FIELDS,
    tilt.LIMIT,
    *bed.FIELDS,
    strip.number("a", "a", "m", default=0.07, valid=POSITIVE, usual=Range(0.04, 0.25)),
    strip.number("a_f", "a_f", "m", default=0.05, valid=POSITIVE, usual=Range(0.02, 0.15)),
    *flange.MATERIALS,
    strip.number("bar", "Ø", "mm", optional=True, valid=Range(6, 50), shapes=("round",)),
    strip.number("bar_f", "Ø_f", "mm", optional=True, valid=Range(6, 50), shapes=("round",)),
    *fields("bottom", "top"),
    detailing.RIB_LEG,
    *stirrups.FIELDS,
    *OF_STARTERS,
    *construction.FIELDS,
)
_SIZES = ("h", "b_w", "h_f")
STATES = (*flange.STATES, bed.CONTACT, *map(strip.limit_state, ("frame", "torsion", "crossing")))


class _Strip(Footing):
    """The ground takes the strip as one rigid base, under the resultant of its columns."""

    def __init__(self, sheet: Sheet) -> None:
        super().__init__(sheet, columns.TABLE.name)
        parts.require(sheet, "beam", *(("D_f", "h") if self.is_loaded else ("D_f",)))
        self.shape = _measure(sheet.hidden()) if all(name in sheet for name in _SIZES) else None
        self.columns = columns.read(sheet) if self.is_loaded else []

    def take_loads(self) -> None:
        self.sheet.run(steps.N_tc, N=self.sheet["N_total"])
        loads.self_weight(self.sheet, self.profile)
        self.sheet.run(steps.p_mean)

    def horizontal(self) -> tuple[Value, Value]:
        H_x, H_y = (
            self.sheet.get(f"{name}_total")
            or self.sheet.run(replace(columns.H_total, name=f"{name}_total", spelling=name), H=forces)
            for name, forces in columns.series(self.columns, "H_x", "H_y").items()
        )
        return H_x, H_y

    def balance(self, base: settlement.Base) -> stability.Footing:
        sheet, N = self.sheet, self.sheet["N_total"]
        self.check_least_load(N)
        H_x, H_y = self.horizontal()
        return stability.Footing(base.l, base.b, base.depth, base.sigma_zg, sheet["q_0"], N, H_x, H_y, *self.moments())

    def check_tilt(self, base: settlement.Base, zone: list[settlement.Sublayer]) -> None:
        if tilt.LIMIT.name in self.sheet:
            parts.require(self.sheet, "beam", columns.TABLE.name)
            super().check_tilt(base, zone)
        self.sheet.leave(strip.say("differential"), states.DIFFERENTIAL)

    def design_concrete(self, zone: list[settlement.Sublayer]) -> None:
        if self.shape:
            _beam(self.sheet, self.shape, self.columns, zone)


def calculate(sheet: Sheet) -> None:
    footing = _Strip(sheet)
    parts.introduce(sheet, strip.say("intro"), strip.say("which_loads"), footing.is_loaded)
    if row := footing.columns:
        if footing.shape:
            sheet.figure(strip.say("figure.elevation"), partial(figures.elevation, sheet, row))
            sheet.figure(strip.say("figure.section"), partial(figures.cross_section, sheet))
        sheet.section(strip.say("section.resultant" if row[0].joint else "section.loads"))
        columns.sum_loads(sheet, row)
    footing.check()
    if row and not sheet.has_part(parts.CONCRETE):
        under_columns.leave(sheet)


def _beam(sheet: Sheet, shape: flange.Flange, row: list[columns.Column], zone: list[settlement.Sublayer]) -> None:
    sheet.section(strip.say("section.stiffness"))
    for name in ("overhang", "h_m", "A_section"):
        sheet.show(sheet[name])
    forces = Forces(sheet, bed.beam_on(sheet, row, zone), row)
    forces.work()
    figures.add_diagrams(sheet, forces)
    bed.check_contact(sheet)
    under_columns.check(sheet, row, is_flexible=forces.beam.waviness > 0)

    bars = rib.design(sheet)
    sheet.section(strip.say("section.flange"))
    sheet.text(strip.say("flange"))
    flange.linear_pressures(sheet, sheet["p_net_max"])
    detailing.check(sheet, shape, forces, bars, flange.design(sheet, shape, sheet["p_net_min"]))


def _measure(sheet: Sheet) -> flange.Flange:
    """Refuse a section that cannot be built, and work its area."""
    b, l, h, h_f, a = (sheet[name] for name in ("b", "l", "h", "h_f", "a"))
    sheet.require("b <= l", strip.say("too_wide", b=b.equation, l=l.equation), b)
    sheet.require("h_f <= h", flange.flange.say("too_thick", lesser=h_f.equation, greater=h.equation), h_f)
    sheet.require("2*a < h", strip.say("too_shallow", a=a.equation, h=h.equation), a if a.place else h)
    shape = flange.Flange(h_f, sheet["a_f"], sheet.get("bar_f"))
    flange.measure(sheet, shape)
    sheet.run(flange.A_section)
    return shape


def volume(sheet: Sheet) -> Value:
    if not all(name in sheet for name in _SIZES):
        return sheet.run(steps.plan_area)
    _measure(sheet)
    return sheet.run(flange.volume)


def footprint(sheet: Sheet) -> Footprint:
    columns.read(sheet)
    return Footprint(box(sheet["l"].si, sheet["b"].si), origin=(-sheet["l"].si / 2, 0))


METHOD = Method(
    "strip-footing",
    lambda: strip.say("title"),
    FIELDS,
    calculate,
    uses_ground=True,
    limit_states=STATES,
    foundation=Foundation(
        supports=columns.SUPPORTS,
        footprint=footprint,
        volume=volume,
        construct=continuous.of_strip,
        depth=loads.D_F,
        height=_H,
        pressure=PRESSURE,
        settlement=[settlement.settlement],
        settlement_at=under_columns.settlement_at,
        bars=rib.BARS,
        batching=rib.BATCHING,
        mark="MB",
    ),
    sizes=(_B, _L, _H, _B_W, _H_F, loads.D_F, stakes.LENGTH),
    parts=parts.of_a_footing(columns.TABLE.name, _SIZES, bed.CONTACT),
)
