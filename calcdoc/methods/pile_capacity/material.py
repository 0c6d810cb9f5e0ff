"""The axial capacity of a reinforced concrete pile, solid or hollow, by its material."""

from dataclasses import replace

from calcdoc.engine import GEOMETRY, Method, Sheet
from calcdoc.engine.fields import POSITIVE, Range
from calcdoc.engine.kinds import Area, Expr, Pressure, Ratio
from calcdoc.mechanics import states
from calcdoc.mechanics.concrete import sections
from calcdoc.mechanics.piles import each_pile, hollow, single_pile
from calcdoc.mechanics.piles import material as reinforced
from calcdoc.mechanics.piles.capacity import label_capacities
from calcdoc.mechanics.piles.material import material, needed_strength, steel_area, working_factors
from calcdoc.mechanics.piles.single_pile import BORED, DRIVEN, PREBORED
from calcdoc.mechanics.standards import TCVN_5574

_PUSHED = TCVN_5574.clause("8.1.2.4.3").equation(50)
FIELDS = (
    each_pile.SHAPE,
    each_pile.SIZE,
    hollow.WALL,
    single_pile.install_field(DRIVEN | PREBORED | BORED),
    sections.CLASS,
    reinforced.R_B,
    sections.STEEL_FIELDS[0],
    reinforced.R_SC,
    reinforced.BARS,
    reinforced.BAR,
    material.number("buckling", "phi", "", valid=replace(POSITIVE, high=1), usual=Range(0.4, 1), example="0,9"),
    reinforced.LONG_TERM,
    material.choice("concrete_area", {"net": (), "gross": ()}, default="net"),
)


@material.step("A_b", "m2", GEOMETRY)
def A_b(A_p: Area, A_s: Area) -> Expr:
    return A_p - A_s


@material.step("Q_a", "kN", _PUSHED, name="Q_a")
def precast(buckling: Ratio, gamma_b1: Ratio, R_b: Pressure, A_b: Area, R_sc: Pressure, A_s: Area) -> Expr:
    return buckling * (gamma_b1 * R_b * A_b + R_sc * A_s)


@material.step("Q_a", "kN", _PUSHED, name="Q_a")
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
    each_pile.section_area(sheet)
    gross = hollow.concrete_area(sheet)
    steel_area(sheet)
    reinforced.check_least_steel(sheet)
    area = sheet.run(A_b, A_p=gross) if sheet.choice("concrete_area") == "net" else gross
    sheet.section(material.say("section.strengths"))
    needed_strength(sheet, "R_b")
    needed_strength(sheet, "R_sc")
    is_cast_in_place = working_factors(sheet, sheet.choice("install"))
    sheet.section(material.say("section.capacity"))
    sheet.text(material.say("buckling"))
    if sheet.branch("buckling > 0.92", source=TCVN_5574.table(16)):
        sheet.text(material.say("above_table"), is_result=True)
    sheet.run(cast_in_place if is_cast_in_place else precast, A_b=area)
    label_capacities(sheet)
    if "wall" in sheet:
        sheet.text(material.say("not_prestressed"), is_result=True)
    if is_cast_in_place:
        sheet.excuse(material.say("cast_in_place"), *_OF_PRECAST)


_OF_PRECAST = (states.HANDLING, states.DRIVING, states.SPLICES)
_STATES = (states.STRENGTHS, states.CAPACITY, states.PILE_SOIL, states.PILE_BENDING, states.PILE_STEEL, *_OF_PRECAST)
METHOD = Method(
    "pile-capacity-material",
    lambda: material.say("title"),
    FIELDS,
    calculate,
    limit_states=_STATES,
    pile=each_pile.WITH_CAPACITY,
    sizes=each_pile.SIZES,
)
