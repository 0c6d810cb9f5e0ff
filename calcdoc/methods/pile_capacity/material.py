"""The axial capacity of a solid reinforced concrete pile, by its material."""

from dataclasses import replace

from calcdoc.engine import GEOMETRY, YES_NO, Method, Sheet, Topic
from calcdoc.engine.fields import POSITIVE, Range
from calcdoc.engine.kinds import Area, Expr, Pressure, Ratio
from calcdoc.mechanics import states
from calcdoc.mechanics.concrete import sections
from calcdoc.mechanics.piles import each_pile
from calcdoc.mechanics.piles.capacity import label_capacities
from calcdoc.mechanics.standards import CONCRETE_PRACTICE, TCVN_5574, TCVN_10304

from . import single_pile
from .reliability import factor
from .single_pile import BORED, DRIVEN, PREBORED

material = Topic("pile_material")
CAST_IN_PLACE = TCVN_10304.clause("7.1.9")
_CONCRETING = {"bored-dry": 1.0, "bored-dry-cased": 0.9, "bored-wet-cased": 0.8, "bored-slurry": 0.7}
FIELDS = (
    each_pile.SHAPE,
    each_pile.SIZE,
    single_pile.install_field(DRIVEN | PREBORED | BORED),
    sections.CLASS,
    material.number("R_b", "R_b", "MPa", optional=True, valid=POSITIVE, usual=Range(8.5, 33)),
    sections.STEEL_FIELDS[0],
    material.number("R_sc", "R_sc", "MPa", optional=True, valid=POSITIVE, usual=Range(170, 400)),
    material.number("bars", "n_s", "", valid=Range(1), usual=Range(4, 80), example="4"),
    replace(sections.BAR, optional=False, example="16 mm"),
    material.number("buckling", "phi", "", valid=replace(POSITIVE, high=1), usual=Range(0.4, 1), example="0,9"),
    material.choice("long_term", YES_NO, default="yes"),
    material.choice("concrete_area", {"net": (), "gross": ()}, default="net"),
)


@material.step("A_b", "m2", GEOMETRY)
def A_b(A_p: Area, A_s: Area) -> Expr:
    return A_p - A_s


@material.step("mu", "%", GEOMETRY)
def mu(A_s: Area, A_p: Area) -> Expr:
    return A_s / A_p


@material.step("Q_a", "kN", CONCRETE_PRACTICE, name="Q_a")
def precast(buckling: Ratio, gamma_b1: Ratio, R_b: Pressure, A_b: Area, R_sc: Pressure, A_s: Area) -> Expr:
    return buckling * (gamma_b1 * R_b * A_b + R_sc * A_s)


@material.step("Q_a", "kN", CONCRETE_PRACTICE, name="Q_a")
def cast_in_place(
    buckling: Ratio,
    gamma_cb: Ratio,
    gamma_cb_prime: Ratio,
    gamma_b1: Ratio,
    R_b: Pressure,
    A_b: Area,
    R_sc: Pressure,
    A_s: Area,
) -> Expr:
    return buckling * (gamma_cb * gamma_cb_prime * gamma_b1 * R_b * A_b + R_sc * A_s)


def calculate(sheet: Sheet) -> None:
    sheet.section(material.say("section.section"))
    gross = each_pile.section_area(sheet)
    sheet.require("bars <= floor(bars)", material.say("whole"), sheet["bars"])
    steel = replace(sections.A_provided, name="A_s", spelling="A_s", title=lambda: material.say("A_s"))
    sheet.run(steel, count=sheet["bars"])
    ratio = sheet.run(mu)
    sheet.require("mu <= 0.1", material.say("too_much_steel", found=ratio.equation), sheet["bars"])
    area = sheet.run(A_b) if sheet.choice("concrete_area") == "net" else gross
    sheet.section(material.say("section.strengths"))
    for name, grade in (("R_b", "concrete"), ("R_sc", "steel")):
        if sections.strength(sheet, name) is None:
            raise sheet.error(material.say("no_strength", name=name, grade=grade))
    title, number = ("gamma_b1_long", 0.9) if sheet.choice("long_term") == "yes" else ("gamma_b1", 1.0)
    factor(sheet, "gamma_b1", "gamma_b1", material.say(title), number, TCVN_5574.clause("6.1.2.3"))
    if concreting := _CONCRETING.get(sheet.choice("install")):
        factor(sheet, "gamma_cb", "gamma_cb", material.say("gamma_cb"), 0.85, CAST_IN_PLACE)
        factor(sheet, "gamma_cb_prime", "gamma'_cb", material.say("gamma_cb_prime"), concreting, CAST_IN_PLACE)
    sheet.section(material.say("section.capacity"))
    sheet.text(material.say("buckling"))
    sheet.run(cast_in_place if concreting else precast, A_b=area)
    label_capacities(sheet, "material")
    if concreting:
        sheet.excuse(material.say("cast_in_place"), states.HANDLING, states.DRIVING)


_STATES = (states.STRENGTHS, states.CAPACITY, states.PILE_SOIL, states.PILE_BENDING, states.HANDLING, states.DRIVING)
METHOD = Method(
    "pile-capacity-material", lambda: material.say("title"), FIELDS, calculate, limit_states=_STATES, subject="pile"
)
