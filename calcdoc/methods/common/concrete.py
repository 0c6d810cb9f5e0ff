"""Concrete and steel by class, the steel that a moment needs, and the choice of bars."""

from dataclasses import replace

from sympy import pi, sqrt

from calcdoc.engine.fields import POSITIVE, Range
from calcdoc.engine.kinds import Area, Expr, Length, Moment, Pressure, Ratio
from calcdoc.engine.sheet import Sheet
from calcdoc.engine.sources import GEOMETRY, PRACTICE, Citation
from calcdoc.engine.steps import Step
from calcdoc.engine.topic import Topic
from calcdoc.engine.trace import Value
from calcdoc.formula.from_sympy import largest, quantity
from calcdoc.standards import CONCRETE_PRACTICE, TCVN_5574, TCVN_5574_2012, table
from calcdoc.wording import Text
from calcdoc.wording.symbols import subscripted

concrete = Topic("concrete")
DIAMETERS = (12, 14, 16, 18, 20, 22, 25, 28, 32)
# CB300-T has the strengths of CB300-V, so the bare CB300 can stand for the ribbed bar.
_GRADES = {grade: () if grade == "CB300-T" else (grade[:-2],) for grade in table("steel")}
# The old marks, by TCVN 5574:2012, Table A.1. One between two classes is offered the lower.
_MARKS = {15: (200,), 20: (250, 300), 25: (350,), 30: (400,), 35: (450,), 40: (500, 550), 45: (600,), 50: (700,)}
_OLD_GRADES = {grade: (grade.replace("C", "A"),) for grade in table("steel_2012")}

COVER = concrete.number("a", "a", "m", optional=True, valid=POSITIVE, usual=Range(0.02, 0.25), example="0,05 m")
STEEL_FIELDS = (
    concrete.choice("steel", _GRADES | _OLD_GRADES, optional=True, example="CB300-V"),
    concrete.number("R_s", "R_s", "MPa", optional=True, valid=POSITIVE, usual=Range(170, 520)),
)
BAR = concrete.number("bar", "Ø", "mm", optional=True, valid=Range(6, 50), shapes=("round",))
CLASS = concrete.choice(
    "concrete",
    dict.fromkeys(table("concrete"), ()),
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


@concrete.step("A_s,ch", "cm2", GEOMETRY, fixed=True)
def A_provided(count: Ratio, bar: Length) -> Expr:
    return count * pi * bar**2 / 4


@concrete.step("mu", "%", TCVN_5574.clause("10.3.3.1"))
def mu(A_provided: Area, width: Length, h_0: Length) -> Expr:
    return A_provided / (width * h_0)


@concrete.rule(PRACTICE)
def steel(A_s: Area, A_provided: Area) -> Expr:
    return A_s <= A_provided


@concrete.rule(TCVN_5574.clause("10.3.3.1"))
def least_steel(mu: Ratio) -> Expr:
    return mu >= quantity(0.1, "%")


def strength(sheet: Sheet, name: str) -> Value | None:
    """R_s, R_sc, R_b, R_bt or E_b: as given, or else from the class or grade."""
    kind = "steel" if name.startswith("R_s") else "concrete"
    grade = sheet.choice(kind)
    given = sheet.get(name)
    if not grade or (given and given.origin != "given"):
        return given
    if given is None:
        return _listed(sheet, kind, grade, name, name)
    listed = _listed(sheet.hidden(), kind, grade, name, f"{name}_listed")
    if sheet.branch("given > listed", given=given, listed=listed):
        sheet.warn(concrete.say("above_table", given=given.equation, grade=grade, listed=listed), given.place)
    return given


def _listed(sheet: Sheet, kind: str, grade: str, column: str, name: str) -> Value:
    if found := sheet.get(name):
        return found
    source: Citation = TCVN_5574_2012 if grade in _OLD_GRADES else TCVN_5574
    number = float(table("steel_2012" if grade in _OLD_GRADES else kind)[grade][column])
    value = sheet.constant(name, column, concrete.say(column, grade=grade), number, "MPa", source)
    sheet.show(value)
    return value


def marked(step: Step, mark: str) -> Step:
    """The step for one of several sections: A_s as A_s_I."""
    if not mark:
        return step
    spelling, title = subscripted(step.spelling, mark), step.title
    return replace(
        step, name=f"{step.name}_{mark}", spelling=spelling, title=lambda: concrete.say("at", title=title(), mark=mark)
    )


def steel_for(sheet: Sheet, moment: Value, width: Value, mark: str = "") -> tuple[Value, Value]:
    """The area that the moment needs, and that with the minimum."""
    area = sheet.run(marked(A_s, mark), M=moment)
    if sheet.choice("concrete"):
        compressive = strength(sheet.hidden(), "R_b")
        assert compressive
        if sheet.branch("M > 0.18*R_b*width*h_0^2", M=moment, R_b=compressive, width=width):
            sheet.warn(concrete.say("lever_arm", moment=moment.equation))
    return area, sheet.run(marked(A_required, mark), A_s=area, width=width)


def bar_for(sheet: Sheet, required: Value, count: Value, mark: str = "") -> Value:
    """The given diameter, or the least usual one with which that many bars are enough; failing that, the largest."""
    if given := sheet.get("bar"):
        return given
    needed = sheet.hidden().run(marked(bar_needed, mark), A_required=required, count=count)
    fitting = (size for size in DIAMETERS if sheet.branch(f"needed <= {size}[mm]", needed=needed))
    name, spelling = (f"bar_{mark}", f"Ø_{mark}") if mark else ("bar", "Ø")
    chosen = sheet.constant(name, spelling, concrete.say("bar"), next(fitting, DIAMETERS[-1]), "mm")
    sheet.show(chosen)
    return chosen


def check_bars(sheet: Sheet, area: Value, count: Value, bar: Value, width: Value, mark: str = "") -> None:
    provided = sheet.run(marked(A_provided, mark), count=count, bar=bar)
    sheet.check(marked(steel, mark), A_s=area, A_provided=provided)
    sheet.check(marked(least_steel, mark), mu=sheet.run(marked(mu, mark), A_provided=provided, width=width))


def bars_text(count: Value, bar: Value) -> Text:
    return (count.amount, f"Ø{bar.si * 1000:g}")
