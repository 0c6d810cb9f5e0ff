"""The rigid beam: a linear reaction, and statics."""

from collections.abc import Iterable

from calcdoc.engine import STATICS, CellLike, Sheet
from calcdoc.engine.kinds import Expr, Force, Length, LineLoad, Moment, Pressure
from calcdoc.formula.functions import total
from calcdoc.trace.figures import Point
from calcdoc.trace.record import Value

from .columns import Column, series, strip
from .model import Cut, Effect, renamed


def _reaction(q_left: Expr, q_slope: Expr, x: Expr) -> Expr:
    return q_left + q_slope * x


def _lift(q_left: Expr, q_slope: Expr, x: Expr) -> Expr:
    return q_left * x + q_slope * x**2 / 2


def _moment(q_left: Expr, q_slope: Expr, x: Expr, N_passed: Expr, M_passed: Expr) -> Expr:
    return q_left * x**2 / 2 + q_slope * x**3 / 6 - N_passed * x + M_passed


@strip.step("q_A", "kN/m", STATICS)
def q_left(N_total: Force, M_y_base: Moment, l: Length) -> Expr:
    return N_total / l - 6 * M_y_base / l**2


@strip.step("q'", "kPa", STATICS)
def q_slope(M_y_base: Moment, l: Length) -> Expr:
    return 12 * M_y_base / l**3


@strip.step("P_~L,#", "kN", STATICS)
def N_passed(N: Force) -> Expr:
    return total(N)


@strip.step("S_~L,#", "kNm", STATICS)
def M_passed(N: Force, x: Length, M_column: Moment) -> Expr:
    return total(N * x + M_column)


@strip.step("p_~0", "kPa", STATICS, name="p_at")
def p_rigid(q_left: LineLoad, q_slope: Pressure, x: Length, b: Length) -> Expr:
    return _reaction(q_left, q_slope, x) / b


@strip.step("M", "kNm", STATICS, name="M_at")
def M_rigid(q_left: LineLoad, q_slope: Pressure, x: Length, N_passed: Force, M_passed: Moment) -> Expr:
    return _moment(q_left, q_slope, x, N_passed, M_passed)


@strip.step("Q", "kN", STATICS, name="Q_at")
def Q_rigid(q_left: LineLoad, q_slope: Pressure, x: Length, N_passed: Force) -> Expr:
    return _lift(q_left, q_slope, x) - N_passed


@strip.step("x_~s,#", None, STATICS, name="x")
def no_shear_rigid(x: Length, q_left: LineLoad, q_slope: Pressure, N_passed: Force) -> Expr:
    return _lift(q_left, q_slope, x) <= N_passed


@strip.step("x_~s,#", "m", STATICS, name="x")
def no_pressure_rigid(q_left: LineLoad, q_slope: Pressure) -> Expr:
    return -q_left / q_slope


class RigidBeam:
    waviness = 0.0

    def __init__(self, sheet: Sheet, columns: list[Column]) -> None:
        self.sheet = sheet
        self.reaction = sheet.run(q_left).si, sheet.run(q_slope).si
        start = sheet.row(0)
        for step in (N_passed, M_passed):
            start.constant(step.name, step.spelling, step.title(), 0, step.unit or "")
        for count, column in enumerate(columns, 1):
            column.row.run(N_passed, **series(columns[:count], "N"))
            column.row.run(M_passed, **series(columns[:count], "N", "x", "M_column"))
        self.passed = [(row["N_passed"], row["M_passed"]) for row in (start, *(column.row for column in columns))]
        for value in self.passed[2]:
            sheet.show(value)
        rows: list[list[CellLike]] = [
            [column.row.key, *sums] for column, sums in zip(columns, self.passed[1:], strict=True)
        ]
        sheet.table(strip.say("caption.passed"), [strip.say("heading.column"), None, None], rows)

    def work(self, effect: Effect, cut: Cut, name: str, spelling: str) -> Value:
        step = {"p": p_rigid, "M": M_rigid, "Q": Q_rigid}[effect]
        sums = dict(zip(("N_passed", "M_passed"), self.passed[cut.stretch], strict=True))
        taken = {key: value for key, value in sums.items() if key in step.parameters}
        return cut.row.run(renamed(step, name, spelling), x=cut.x, **taken)

    def explain(self, value: Value, cut: Cut) -> None:
        if cut.x.origin == "step":
            self.sheet.show(cut.x)
        self.sheet.show(value)

    def sample(self, effect: Effect, places: Iterable[float], stretch: int) -> list[Point]:
        return [(x, self._at(effect, x, stretch)) for x in places]

    def _at(self, effect: Effect, x: float, stretch: int) -> float:
        force, moment = (value.si for value in self.passed[stretch])
        found: dict[Effect, float] = {
            "p": _reaction(*self.reaction, x) / self.sheet["b"].si,
            "slope": self.reaction[1],
            "M": _moment(*self.reaction, x, force, moment),
            "Q": _lift(*self.reaction, x) - force,
        }
        return found[effect]

    def zero(self, effect: Effect, row: Sheet, stretch: int, low: Value, high: Value) -> Value:
        if effect == "p":
            return row.run(no_pressure_rigid)
        return row.solve(no_shear_rigid, low, high, N_passed=self.passed[stretch][0])
