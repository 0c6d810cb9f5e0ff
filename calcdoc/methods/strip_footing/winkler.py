"""The beam on Winkler springs: each effect is a sum over the columns and the two end loads."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from calcdoc.engine import CellLike, Sheet
from calcdoc.trace.figures import Point
from calcdoc.trace.record import Value
from calcdoc.wording import Symbol, Text

from . import hetenyi as formulas
from .columns import Column
from .hetenyi import hetenyi
from .model import Cut, Effect, renamed

_WAVES = (formulas.wave_A, formulas.wave_B, formulas.wave_C, formulas.wave_D)
_SUMS = {
    "p": (formulas.p_share, formulas.p_at),
    "M": (formulas.M_share, formulas.M_at),
    "Q": (formulas.Q_share, formulas.Q_at),
}
_EQUATIONS = {"p": formulas.no_pressure, "slope": formulas.no_slope, "Q": formulas.no_shear}
_SHARES = {"p": formulas.reaction, "slope": formulas.slope, "M": formulas.moment, "Q": formulas.shear}
_HALVES = (
    *(formulas.m_even, formulas.v_even, formulas.F_even, formulas.P_even, formulas.M_even),
    *(formulas.m_odd, formulas.v_odd, formulas.F_odd, formulas.P_odd, formulas.M_odd),
)


@lru_cache(maxsize=8192)
def _waves(phase: float) -> formulas.Waves:
    """Every effect of every row of loads is sampled at the same places."""
    return formulas.waves(phase, math)


@dataclass(frozen=True)
class _Load:
    """A force and a moment, which are on the left of every cut from the stretch `before` on."""

    label: str
    x: Value
    N: Value
    M: Value
    before: int


@dataclass(frozen=True)
class _Share:
    row: Sheet
    side: Value
    value: Value


class WinklerBeam:
    def __init__(self, sheet: Sheet, columns: list[Column]) -> None:
        self.sheet, self.lam = sheet, sheet["lambda"]
        self.waviness = self.lam.si
        self._sides = {
            is_right: sheet.constant(name, "s_~λ,i", hetenyi.say("side"), 1 if is_right else -1, "")
            for name, is_right in (("side_right", True), ("side_left", False))
        }
        self._shares: dict[str, list[_Share]] = {}
        self._shown: set[str] = set()
        self._loads = [
            _Load(column.row.key, column.x, column.row["N"], column.row["M_column"], count)
            for count, column in enumerate(columns, 1)
        ]
        self._free_the_ends(len(columns))

    def work(self, effect: Effect, cut: Cut, name: str, spelling: str) -> Value:
        return self._sum(effect, cut, cut.row, name, spelling)

    def explain(self, value: Value, cut: Cut) -> None:
        shares = self._shares[value.ref]
        caption = hetenyi.say("caption.cut", value=value.symbol, x=cut.x.equation)
        if cut.x.working and cut.x.working.step == formulas.no_shear.id:
            # The shares of Q prove the root in a column, where its equation written out would take a page.
            self._tabulate(caption + hetenyi.say("caption.root"), [self._split("Q", cut, "Q_at"), shares], [value])
        else:
            self._tabulate(caption, [shares], [value])

    def sample(self, effect: Effect, places: Iterable[float], stretch: int) -> list[Point]:
        lam, share, width = self.lam.si, _SHARES[effect], self.sheet["b"].si if effect == "p" else 1
        loads = [(each.N.si, each.M.si, self._side(each, stretch).si, each.x.si) for each in self._loads]
        return [
            (x, sum([share(N, M, s, lam, _waves(lam * abs(x - x_j))) for N, M, s, x_j in loads]) / width)
            for x in places
        ]

    def zero(self, effect: Effect, row: Sheet, stretch: int, low: Value, high: Value) -> Value:
        x_j, N, M, s = zip(*((each.x, each.N, each.M, self._side(each, stretch)) for each in self._loads), strict=True)
        return row.solve(_EQUATIONS[effect], low, high, x_j=x_j, N=N, M=M, s=s, lam=self.lam)

    def _side(self, load: _Load, stretch: int) -> Value:
        return self._sides[stretch >= load.before]

    def _free_the_ends(self, count: int) -> None:
        """Add the loads that cancel the endless beam's M and Q at the two ends."""
        sheet, ends = self.sheet, {"A": (self.sheet["x_A"], 0), "B": (self.sheet["l"], count)}
        sheet.section(hetenyi.say("section.endless"), level=2)
        sheet.text(hetenyi.say("endless"))
        for end, (x, stretch) in ends.items():
            cut = Cut(sheet.row(f"endless{end}"), x, stretch)
            moment = self._sum("M", cut, sheet.hidden(), f"M_{end}", f"M_{end}^∞")
            shear = self._sum("Q", cut, sheet.hidden(), f"Q_{end}", f"Q_{end}^∞")
            columns = [self._shares[value.ref] for value in (moment, shear)]
            self._tabulate(hetenyi.say("caption.end", end=end), columns, [moment, shear])
        sheet.section(hetenyi.say("section.ends"), level=2)
        sheet.text(hetenyi.say("ends"))
        whole = sheet.row("l", shown=True)
        known = {"lam": self.lam, "phase": whole.run(formulas.phase, lam=self.lam, x=sheet["l"], x_j=sheet["x_A"])}
        known |= {step.name: whole.run(step) for step in _WAVES}
        for step in _HALVES:
            sheet.run(step, **{name: value for name, value in known.items() if name in step.parameters})
        self._loads += [
            _Load("A", sheet["x_A"], sheet.run(formulas.P_0A), sheet.run(formulas.M_0A), 0),
            _Load("B", sheet["l"], sheet.run(formulas.P_0B), sheet.run(formulas.M_0B), count + 1),
        ]

    def _sum(self, effect: Effect, cut: Cut, target: Sheet, name: str, spelling: str) -> Value:
        shares = self._split(effect, cut, name)
        value = target.run(renamed(_SUMS[effect][1], name, spelling), share=[share.value for share in shares])
        self._shares[value.ref] = shares
        return value

    def _split(self, effect: Effect, cut: Cut, name: str) -> list[_Share]:
        of_one, shares = renamed(_SUMS[effect][0], f"{name}_share", _SUMS[effect][0].spelling), []
        waves = [step for step in _WAVES if step.name in of_one.parameters]
        for load in self._loads:
            row, side = cut.row.row(load.label), self._side(load, cut.stretch)
            if "phase" not in row:
                row.run(formulas.phase, lam=self.lam, x=cut.x, x_j=load.x)
            for step in waves:
                if step.name not in row:
                    row.run(step)
            shares.append(_Share(row, side, row.run(of_one, N=load.N, M=load.M, s=side, lam=self.lam)))
        return shares

    def _tabulate(self, caption: Text, columns: list[list[_Share]], sums: list[Value]) -> None:
        """Show the shares at one cut and the sums of the last columns, with one worked line of each new formula."""
        steps = [step.name for step in _WAVES if any(step.name in _operands(each[0].value) for each in columns)]
        rows = [[first.side, first.row["phase"], *(first.row[name] for name in steps)] for first in columns[0]]
        rows = [[*row, *(shares[index].value for shares in columns)] for index, row in enumerate(rows)]
        for value in max(rows, key=lambda row: (row[1].si > 0, abs(row[-1].si)))[1:]:
            if value.working and value.working.step not in self._shown:
                self._shown.add(value.working.step)
                self.sheet.show(value)
        cells: list[list[CellLike]] = [[share.row.label, *row] for share, row in zip(columns[0], rows, strict=True)]
        footer: list[CellLike] = ["Σ", *[None] * (len(rows[0]) - len(sums)), *sums]
        self.sheet.table(caption, [(Symbol("i"),), *[None] * len(rows[0])], cells, footer, is_working=True)
        for value in sums:
            self.sheet.show(value)


def _operands(value: Value) -> list[str]:
    return list(value.working.operands) if value.working else []
