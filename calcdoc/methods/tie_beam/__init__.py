"""A beam between two foundations: the strap of an offset column, or an ordinary tie."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from calcdoc.engine import GEOMETRY, PRACTICE, Foundation, Method, Role, Sheet
from calcdoc.engine.fields import NOT_NEGATIVE, POSITIVE, Field, Range
from calcdoc.engine.foundation import Batching
from calcdoc.engine.kinds import Expr, Length, Pressure
from calcdoc.engine.setting import Beam
from calcdoc.mechanics import loads, states, ties
from calcdoc.mechanics.concrete import anchorage, bar_sets, bars, beam, cracks, rib, sections, stirrups
from calcdoc.mechanics.concrete.fields import OF_A_SLAB, OF_CRACKS
from calcdoc.mechanics.construction import fields as construction
from calcdoc.mechanics.construction.tie_beams import of_tie_beams
from calcdoc.mechanics.standards import TCVN_5574

from . import figures, forces, section
from .section import tie

_ENDS = tie.table("ends", tie.choice("from", {}), tie.choice("to", {}), example="from; to\nM1; M2")
_B_W = tie.number("b_w", "b_w", "m", valid=POSITIVE, usual=Range(0.15, 1.2), example="0,3 m")
_H = tie.number("h", "h", "m", valid=POSITIVE, usual=Range(0.25, 2), example="0,9 m")
FIELDS: tuple[Field, ...] = (
    _ENDS,
    section.SPAN,
    section.AXIS,
    tie.number("q", "q_~g", "kN/m", valid=NOT_NEGATIVE, usual=Range(0, 100), example="12 kN/m"),
    tie.number("relief", "r_~g", "", default=0, valid=Range(0, 1)),
    tie.number("misplaced", "e_a", "mm", default=75, valid=NOT_NEGATIVE, usual=Range(50, 300)),
    tie.number("delta", "Δ_~s", "mm", optional=True, valid=NOT_NEGATIVE, usual=Range(0, 30)),
    tie.number("psi_limit", "psi_gh", "rad", default=0.0075, valid=POSITIVE, usual=Range(0.001, 0.0075)),
    _B_W,
    _H,
    tie.number("a", "a", "m", default=0.07, valid=POSITIVE, usual=Range(0.04, 0.25), example="0,08 m"),
    replace(sections.CLASS, optional=False),
    sections.R_BT,
    *(replace(each, optional=each.name != "steel") for each in sections.STEEL_FIELDS),
    *(each for each in (*OF_A_SLAB, loads.FACTOR) if each.name in ("bar", "cover", "gamma_b1", "lapped", "n")),
    *bars.fields("bottom", "top"),
    *stirrups.FIELDS,
    *OF_CRACKS,
    *(each for each in construction.FIELDS if each is not construction.ROUND_TO),
)
_IMPOSED, *_NEVER = map(tie.limit_state, ("imposed", "passed_on", "torsion", "seismic"))
_HANGERS = tie.limit_state("hangers")
_OF_CONCRETE = (states.BENDING, states.COMPRESSED_ZONE, states.COVER, states.SHEAR, states.ANCHORAGE, states.CRACKS)
_TOP = replace(beam.TOP, has_flange=False)


@tie.step("M_n", "kNm", TCVN_5574.clause("8.2.2.2"))
def M_cracking(R_btn: Pressure, b_w: Length, h: Length) -> Expr:
    return 1.3 * R_btn * b_w * h**2 / 6


@tie.step("L_t", "mm", GEOMETRY)
def anchorage_room(column: Length, cover: Length, h: Length, a: Length) -> Expr:
    return column - cover + h - 2 * a


@tie.rule(PRACTICE, Role(states.ANCHORAGE, rated=False, since=1))
def anchorage_top(L_an: Length, anchorage_room: Length) -> Expr:
    return L_an <= anchorage_room


def calculate(sheet: Sheet) -> None:
    if not (found := ties.beams_of(sheet)):
        raise sheet.error(tie.say("alone"))
    (own,) = found
    ties.record_layout(sheet)
    sheet.text(tie.say("intro"))
    sheet.text(tie.say("assumed"), is_result=True)
    if sheet.branch("relief > 0.5", source=PRACTICE):
        sheet.warn(tie.say("much_relief"), sheet["relief"].place)
    sheet.section(tie.say("section.forces"))
    section.measure(sheet)
    forces.work(sheet, own)
    sheet.figure(tie.say("elevation"), partial(figures.elevation, sheet, own))
    sheet.figure(tie.say("diagrams"), partial(figures.diagrams, sheet, own))
    if "delta" in sheet:
        sheet.excuse(tie.say("with_delta"), _IMPOSED)
    if not any(end.e and end.is_on_piles for end in own.ends):
        sheet.excuse(tie.say("no_hangers"), _HANGERS)
    sets = _reinforce(sheet)
    rib.design_stirrups(sheet, sets, sheet["Q_max"], lambda: sheet.constant("w_least", "w", tie.say("w"), 0, "kN/m"))
    _anchor(sheet, own, sets)
    sheet.section(cracks.cracking.say("section"))
    cracks.check(sheet, sets)


def _reinforce(sheet: Sheet) -> Sequence[bars.Bars]:
    sheet.section(tie.say("section.bars"))
    sheet.run(sections.h_0)
    for name in ("R_s", "R_btn"):
        sections.strength(sheet, name)
    sections.working_strength(sheet, "R_b")
    sections.limit_of_zone(sheet)
    cracking, sets = sheet.run(M_cracking), []
    for face in (beam.BOTTOM, _TOP):
        sheet.section(tie.say(f"section.{face.name}"), level=2)
        sets.append(beam.reinforce(sheet, face, sheet[f"M_{face.name}"], cracking))
    return sets


def _anchor(sheet: Sheet, own: Beam, sets: Sequence[bars.Bars]) -> None:
    """Work the laps, and check that a strap's top bars, as they are built, turn down behind its column."""
    sheet.section(anchorage.anchoring.say("section"))
    for each in sets:
        needed = anchorage.lengths(sheet, each, shows_lap=True)
    top, columns = sets[-1], [end.column for end in own.ends if end.e]
    if any(not end.e for end in own.ends):
        sheet.leave(tie.say("other_ends"), states.ANCHORAGE, subject=tie.say("at_other_ends"))
    if None in columns:
        sheet.leave(tie.say("no_column"), states.ANCHORAGE, subject=anchorage_top.title())
    elif columns:
        if sheet.context.setting.built:
            needed = anchorage.as_built(sheet.row("end", shown=True, label=""), top, top.area)
        sheet.show(side := sheet.constant("column", "l_c,~g", tie.say("column"), min(filter(None, columns)), "m"))
        sheet.run(anchorage_room, column=side)
        sheet.check(anchorage_top, L_an=needed)


_BARS = [bar_sets.in_a_rib(beam.BOTTOM, forces.M_bottom), bar_sets.in_a_rib(_TOP, forces.M_top), bar_sets.STIRRUPS]
METHOD = Method(
    "tie-beam",
    lambda: tie.say("title"),
    FIELDS,
    calculate,
    limit_states=(forces.ROTATION, states.STRENGTHS, *_OF_CONCRETE, _IMPOSED, _HANGERS, *_NEVER, states.DETAILING),
    foundation=Foundation(
        supports=None,
        ends=_ENDS,
        construct=of_tie_beams,
        bars=_BARS,
        batching=Batching(is_replayed=True, fixed=rib.FIXED),
        mark="G",
    ),
    sizes=(_B_W, _H),
)
