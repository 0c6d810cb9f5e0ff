"""Concrete and steel by class, the steel that a moment needs, and the choice of bars."""

from collections.abc import Callable
from dataclasses import replace

from calcdoc.engine import GEOMETRY, PRACTICE, STATICS, Citation, Role, Sheet, Step, Topic, variant
from calcdoc.engine.fields import POSITIVE, Range
from calcdoc.engine.kinds import Area, Expr, Length, Moment, Pressure, Ratio
from calcdoc.engine.lookup import Series, look_up
from calcdoc.formula.functions import largest, pi, quantity, sqrt
from calcdoc.mechanics import states
from calcdoc.mechanics.standards import CONCRETE_PRACTICE, TCVN_5574, TCVN_5574_2012, table
from calcdoc.trace.record import Value
from calcdoc.wording import Text

concrete = Topic("concrete")
Marker = Callable[[Step], Step]  # gives a step the name, symbol and title of one set of bars
DIAMETERS = (12, 14, 16, 18, 20, 22, 25, 28, 32)
# CB300-T has the strengths of CB300-V, so the bare CB300 can stand for the ribbed bar.
_GRADES = {grade: () if grade == "CB300-T" else (grade[:-2],) for grade in table("steel")}
# The old marks, by TCVN 5574:2012, Table A.1. One between two classes is offered the lower.
_MARKS = {
    15: (200,),
    20: (250,),
    22.5: (300,),
    25: (350,),
    30: (400,),
    35: (450,),
    40: (500, 550),
    45: (600,),
    50: (700,),
}
_CLASSES = [int(name[1:]) for name in table("concrete")]
_OLD_GRADES = {grade: (grade.replace("C", "A"),) for grade in table("steel_2012")}
STIRRUP_GRADES = {grade: others for grade, others in (_GRADES | _OLD_GRADES).items() if grade != "CIV"}

_BENDING, _LIMIT = TCVN_5574.clause("8.1.2.3"), TCVN_5574.clause("8.1.2.2.3")
OF_BARS = Role(states.BENDING, chosen_for="A_s", rated=False)

COVER = concrete.number("a", "a", "m", optional=True, valid=POSITIVE, usual=Range(0.02, 0.25), example="0,05 m")
STEEL_FIELDS = (
    concrete.choice("steel", _GRADES | _OLD_GRADES, optional=True, example="CB300-V"),
    concrete.number("R_s", "R_s", "MPa", optional=True, valid=POSITIVE, usual=Range(170, 520)),
)
BAR = concrete.number("bar", "Ø", "mm", optional=True, valid=Range(6, 50), shapes=("round",))
CLASS = concrete.choice(
    "concrete",
    {f"B{half / 10:g}": () for half in range(10 * min(_CLASSES), 10 * max(_CLASSES) + 1, 25)},
    {
        f"B{grade}": tuple(f"{word}{mark}" for mark in marks for word in ("M", "mác", ""))
        for grade, marks in _MARKS.items()
    },
    optional=True,
    example="B20",
)
R_BT = concrete.number("R_bt", "R_bt", "MPa", optional=True, valid=POSITIVE, usual=Range(0.5, 1.9))


@concrete.step("h_0", "m", GEOMETRY)
def h_0(h: Length, a: Length) -> Expr:
    return h - a


@concrete.step("A_s", "cm2", CONCRETE_PRACTICE)
def A_s(M: Moment, R_s: Pressure, h_0: Length) -> Expr:
    return M / (0.9 * R_s * h_0)


@concrete.step("A_s,yc", "cm2", TCVN_5574.clause("10.3.3.1"))
def A_required(A_s: Area, width: Length, h_0: Length) -> Expr:
    return largest(A_s, 0.001 * width * h_0)


@concrete.step("Ø_yc", "mm", GEOMETRY, fixed=True)
def bar_needed(A_required: Area, count: Ratio) -> Expr:
    return sqrt(4 * A_required / (pi * count))


DIAMETER = replace(bar_needed, name="bar", spelling="Ø", title=lambda: concrete.say("diameter"))


@concrete.step("A_s,ch", "cm2", GEOMETRY, fixed=True)
def A_provided(count: Ratio, bar: Length) -> Expr:
    return count * pi * bar**2 / 4


@concrete.step("mu", "%", TCVN_5574.clause("10.3.3.1"))
def mu(A_provided: Area, width: Length, h_0: Length) -> Expr:
    return A_provided / (width * h_0)


@concrete.step("R'", "MPa", TCVN_5574.clause("6.1.2.3"))
def reduced(gamma_b1: Ratio, strength: Pressure) -> Expr:
    return gamma_b1 * strength


@concrete.step("alpha_m", "", _BENDING)
def alpha_m(M: Moment, R_b: Pressure, width: Length, h_0: Length) -> Expr:
    return M / (R_b * width * h_0**2)


@concrete.step("xi_R", "", _LIMIT.equation(31))
def xi_R(R_s: Pressure, E_s: Pressure) -> Expr:
    return 0.8 / (1 + R_s / (0.0035 * E_s))


@concrete.step("alpha_R", "", _LIMIT)
def alpha_R(xi_R: Ratio) -> Expr:
    return xi_R * (1 - xi_R / 2)


@concrete.step("A_s,z", "cm2", _BENDING)
def A_s_exact(alpha_m: Ratio, R_b: Pressure, width: Length, h_0: Length, R_s: Pressure) -> Expr:
    return (1 - sqrt(1 - 2 * alpha_m)) * R_b * width * h_0 / R_s


@concrete.step("A_s,z", "cm2", PRACTICE, name="A_s_exact")
def A_s_overloaded(M: Moment, R_s: Pressure, h_0: Length) -> Expr:
    return M / (0.5 * R_s * h_0)


@concrete.rule(_LIMIT, Role(states.COMPRESSED_ZONE))
def depth(alpha_m: Ratio, alpha_R: Ratio) -> Expr:
    return alpha_m <= alpha_R


@concrete.rule(TCVN_5574, Role(states.STRENGTHS, rated=False))
def within_grade(given: Pressure, listed: Pressure) -> Expr:
    return given <= listed


@concrete.rule(PRACTICE, OF_BARS)
def steel(A_s: Area, A_provided: Area) -> Expr:
    return A_s <= A_provided


@concrete.rule(TCVN_5574.clause("10.3.3.1"), OF_BARS)
def least_steel(mu: Ratio) -> Expr:
    return mu >= quantity(0.1, "%")


def strength(sheet: Sheet, name: str) -> Value | None:
    """Return R_s, R_sc, R_b, R_bt, R_bn, R_btn or E_b: as given, or else from the class or grade."""
    kind = "steel" if name.startswith("R_s") else "concrete"
    grade = sheet.choice(kind)
    given = sheet.get(name)
    sheet.excuse(concrete.say("nothing_to_compare"), states.STRENGTHS)
    if not grade or (given and given.origin != "given"):
        return given
    if given is None:
        return _listed(sheet, kind, grade, name, name)
    if f"{name}_listed" not in sheet:
        listed = _listed(sheet.hidden(), kind, grade, name, f"{name}_listed")
        rule = replace(within_grade, name=f"{name}_within_grade", citation=_source_of(grade))
        sheet.check(rule, given=given, listed=listed)
    return given


def is_plain(sheet: Sheet) -> bool:
    """Return whether the bars are plain: by their grade, or else by a strength that no ribbed bar has."""
    if grade := sheet.choice("steel"):
        return grade.endswith("-T") or grade == "CI"
    return "R_s" in sheet and sheet.branch("R_s <= 230[MPa]", source=PRACTICE)


def has_classes(sheet: Sheet) -> bool:
    """Return whether anchorage and cracks can be worked. If not, say so."""
    if not (known := bool(sheet.choice("concrete") and sheet.choice("steel"))):
        sheet.leave(concrete.say("no_classes"), states.ANCHORAGE, states.CRACKS)
    return known


def _source_of(grade: str) -> Citation:
    return TCVN_5574_2012 if grade in _OLD_GRADES else TCVN_5574


def working_strength(sheet: Sheet, name: str) -> Value:
    """Return R_b or R_bt, times `gamma_b1` where that is given."""
    if found := sheet.get(f"{name}_reduced"):
        return found
    value = strength(sheet, name)
    assert value
    if "gamma_b1" not in sheet:
        return value
    return sheet.run(replace(reduced, name=f"{name}_reduced", spelling=f"R'_{name[2:]}"), strength=value)


def _listed(sheet: Sheet, kind: str, grade: str, column: str, name: str) -> Value:
    if found := sheet.get(name):
        return found
    rows, title = table("steel_2012" if grade in _OLD_GRADES else kind), concrete.say(column, grade=grade)
    spelling = column if name == column else f"{column}^bảng"
    if grade in rows:
        value = sheet.constant(name, spelling, title, float(rows[grade][column]), "MPa", _source_of(grade))
    else:
        between = Series(TCVN_5574, [(each, float(rows[f"B{each}"][column])) for each in _CLASSES], y_unit="MPa")
        own = sheet.get("concrete_class") or sheet.constant("concrete_class", "B", CLASS.title(), float(grade[1:]), "")
        value = look_up(sheet.hidden(), between, own, name, spelling, title)
    sheet.show(value)
    return value


def stirrup_strength(sheet: Sheet, grade: str = "", name: str = "R_sw") -> Value:
    return _listed(sheet, "steel", grade or sheet.choice("stirrup_steel"), "R_sw", name)


def area_for(sheet: Sheet, moment: Value, width: Value, h_0: Value, marked: Marker) -> Value:
    """Return the area that the moment needs in a slab: by the true lever arm, if that is under 0.9h₀."""
    area = sheet.run(marked(A_s), M=moment, h_0=h_0)
    if not sheet.choice("concrete"):
        return area
    section = {"M": moment, "width": width, "h_0": h_0}
    compressive = working_strength(sheet, "R_b")
    limit_of_zone(sheet)
    ratio = sheet.run(marked(alpha_m), R_b=compressive, **section)
    sheet.check(marked(depth), alpha_m=ratio)
    if sheet.branch("alpha_m > 0.18", concrete.say("lever_arm"), source=PRACTICE, alpha_m=ratio):
        return _by_true_lever_arm(sheet, marked, ratio, **section)
    return area


def exact_area(sheet: Sheet, moment: Value, width: Value, marked: Marker) -> Value:
    """Return the area by the true lever arm, or by 0.9h₀ if the concrete's class is not known."""
    if not sheet.choice("concrete"):
        return sheet.run(marked(A_s), M=moment)
    section = {"M": moment, "width": width, "h_0": sheet["h_0"]}
    ratio = sheet.run(marked(alpha_m), R_b=working_strength(sheet, "R_b"), **section)
    return _by_true_lever_arm(sheet, marked, ratio, **section)


def limit_of_zone(sheet: Sheet) -> None:
    """Work `alpha_R`, once for a calculation."""
    if "alpha_R" not in sheet:
        sheet.constant("E_s", "E_s", concrete.say("E_s"), 200_000, "MPa", TCVN_5574)
        sheet.run(xi_R)
        sheet.run(alpha_R)


def _by_true_lever_arm(sheet: Sheet, marked: Marker, ratio: Value, M: Value, width: Value, h_0: Value) -> Value:
    if sheet.branch("alpha_m > 0.5", concrete.say("overloaded"), source=STATICS, alpha_m=ratio):
        return sheet.run(marked(A_s_overloaded), M=M, h_0=h_0)
    return sheet.run(marked(A_s_exact), alpha_m=ratio, R_b=working_strength(sheet, "R_b"), width=width, h_0=h_0)


def bar_for(sheet: Sheet, required: Value, count: Value, mark: str = "") -> Value:
    """Return the given diameter, or the least usual one that is enough."""
    return sheet.get("bar") or least_bar(sheet, required, count, mark)


def least_bar(sheet: Sheet, required: Value, count: Value, mark: str = "") -> Value:
    """Return the least usual diameter that is enough in that number of bars; failing that, the largest."""
    needed = sheet.hidden().run(variant(bar_needed, mark=mark), A_required=required, count=count)
    fitting = (size for size in DIAMETERS if sheet.branch(f"needed <= {size}[mm]", source=PRACTICE, needed=needed))
    like = variant(DIAMETER, mark=mark)
    chosen = sheet.constant(like.name, like.spelling, concrete.say("bar"), next(fitting, DIAMETERS[-1]), "mm")
    sheet.show(chosen)
    return chosen


def steel_rule(is_given: bool) -> Step:
    """Return the check of the bars' area. Given bars do not follow the loads, so their utilisation counts."""
    return replace(steel, role=replace(OF_BARS, rated=True)) if is_given else steel


def check_bars(
    sheet: Sheet, area: Value, count: Value, bar: Value, width: Value, mark: str = "", is_given: bool = False
) -> Value:
    """Check the bars against the area that they need and the least steel, and return the area provided."""
    provided = sheet.run(variant(A_provided, mark=mark), count=count, bar=bar)
    rule = replace(steel, role=Role(states.BENDING)) if is_given else steel
    sheet.check(variant(rule, mark=mark), A_s=area, A_provided=provided)
    sheet.check(variant(least_steel, mark=mark), mu=sheet.run(variant(mu, mark=mark), A_provided=provided, width=width))
    return provided


def bars_text(count: Value, bar: Value) -> Text:
    return (count.amount, f"Ø{bar.si * 1000:g}")
