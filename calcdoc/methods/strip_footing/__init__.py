"""An inverted T under a row of columns: the ground, the beam's forces, then the rib and the flange."""

from calcdoc.engine import Footprint, Method, Sheet
from calcdoc.engine.fields import POSITIVE, Range
from calcdoc.mechanics import loads, parts
from calcdoc.mechanics.base import contact
from calcdoc.mechanics.base.steps import plan_area
from calcdoc.mechanics.concrete import anchorage, flange, stirrups
from calcdoc.mechanics.concrete.bars import fields
from calcdoc.mechanics.construction import continuous
from calcdoc.mechanics.construction import fields as construction
from calcdoc.mechanics.polygons import box
from calcdoc.mechanics.soil import bearing, settlement, stability, tilt
from calcdoc.trace.record import Value

from . import bed, cases, columns, detailing, figures, ground, rib
from .columns import strip
from .forces import Forces

FIELDS = (
    strip.number("l", "l", "m", valid=POSITIVE, usual=Range(2, 60), example="10 m"),
    strip.number("b", "b", "m", valid=POSITIVE, usual=Range(0.4, 6), example="1,4 m"),
    loads.D_F,
    strip.number("h", "h", "m", valid=POSITIVE, usual=Range(0.3, 3), example="0,8 m"),
    strip.number("b_w", "b_w", "m", valid=POSITIVE, usual=Range(0.2, 2), example="0,4 m"),
    strip.number("h_f", "h_f", "m", valid=POSITIVE, usual=Range(0.15, 2), example="0,35 m"),
    flange.EDGE,
    columns.TABLE,
    *(field for field in loads.LOADS if field.name == "n"),
    parts.GIVEN_PRESSURE,
    loads.GAMMA_TB,
    *bearing.FIELDS,
    contact.LEAST,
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
    *stirrups.FIELDS,
    *anchorage.STARTER_FIELDS,
    *construction.FIELDS,
)
_SIZES = ("h", "b_w", "h_f")
STATES = (*flange.STATES, bed.CONTACT, *map(strip.limit_state, ("frame", "torsion", "crossing")))


def calculate(sheet: Sheet) -> None:
    profile, is_loaded = parts.profile_for(sheet, parts.UNDER_A_FOOTING, "D_f"), parts.is_loaded(sheet, "columns")
    parts.require(sheet, "beam", "D_f", *["h"] * is_loaded)
    shape = _measure(sheet.hidden()) if all(name in sheet for name in _SIZES) else None
    row = columns.read(sheet) if is_loaded else []
    parts.introduce(sheet, strip.say("intro"), strip.say("which_loads"), is_loaded)
    if shape and row:
        sheet.figure(strip.say("figure.elevation"), figures.elevation(sheet, row))
        sheet.figure(strip.say("figure.section"), figures.cross_section(sheet))
    if row:
        sheet.section(strip.say("section.resultant" if row[0].joint else "section.loads"))
        columns.sum_loads(sheet, row)
    zone = ground.check(sheet, profile, row)
    if shape and sheet.has_part(parts.CONCRETE):
        _beam(sheet, shape, row, zone)


def _beam(sheet: Sheet, shape: flange.Flange, row: list[columns.Column], zone: list[settlement.Sublayer]) -> None:
    sheet.section(strip.say("section.stiffness"))
    for name in ("overhang", "h_m", "A_section"):
        sheet.show(sheet[name])
    forces = Forces(sheet, bed.beam_on(sheet, row, zone), row)
    forces.work()
    figures.add_diagrams(sheet, forces)
    bed.check_contact(sheet)
    cases.settle_columns(sheet, row)

    bars = rib.design(sheet)
    sheet.section(strip.say("section.flange"))
    sheet.text(strip.say("flange"))
    flange.linear_pressures(sheet, sheet["p_net_max"])
    detailing.check(sheet, shape, row, bars, flange.design(sheet, shape, sheet["p_net_min"]))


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
        return sheet.run(plan_area)
    _measure(sheet)
    return sheet.run(flange.volume)


def footprint(sheet: Sheet) -> Footprint:
    places = [column.x.si for column in sorted(columns.read(sheet), key=lambda column: int(column.row.key))]
    outline = [(x + sheet["l"].si / 2 - places[0], y) for x, y in box(sheet["l"].si, sheet["b"].si)]
    return Footprint(outline, columns=[(x - places[0], 0.0) for x in places])


METHOD = Method(
    "strip-footing",
    lambda: strip.say("title"),
    FIELDS,
    calculate,
    uses_ground=True,
    volume=volume,
    limit_states=STATES,
    subject="strip",
    footprint=footprint,
    construct=continuous.of_strip,
    parts=parts.of_a_footing("columns", _SIZES, bed.CONTACT),
)
