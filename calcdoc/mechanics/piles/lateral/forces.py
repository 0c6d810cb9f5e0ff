"""Moments and shears along the pile, and their peaks.

The peaks are sought on a `shape`: the pile under a unit force where every effect is proportional to H, as in a cap.
No decision of the search then depends on the loads, so all rows of reactions share one.
"""

from dataclasses import replace
from itertools import count, pairwise

from calcdoc.engine import GEOMETRY, STATICS, CellLike, Sheet, Step
from calcdoc.engine.kinds import Expr, Force, Length, Moment, Ratio
from calcdoc.engine.lookup import named, same_as
from calcdoc.formula.functions import Abs, largest
from calcdoc.trace.record import Value
from calcdoc.wording import Symbol

from .fields import SOLUTION, lateral
from .influence import M_z, Q_z, functions_at, sigma_z, state_functions, written_out, y_z, z

# Shares of the length between which a change of sign is sought. The tip's own sign is only rounding.
_SHARES = (*(eighth / 8 for eighth in range(8)), 0.999)


@lateral.step("M_max", "kNm", STATICS)
def M_max(M_head: Moment, M_z: Moment) -> Expr:
    return largest(Abs(M_head), Abs(M_z))


@lateral.step("M_max", "kNm", STATICS, name="M_max")
def M_max_at_head(M_head: Moment) -> Expr:
    return Abs(M_head)


@lateral.step("Q_max", "kN", STATICS)
def Q_max(H: Force, Q_z: Force) -> Expr:
    return largest(Abs(H), Abs(Q_z))


@lateral.step("Q_max", "kN", STATICS, name="Q_max")
def Q_max_at_head(H: Force) -> Expr:
    return Abs(H)


@lateral.step("z_M", "m", GEOMETRY, name="z_M", fixed=True)
def z_M_at_head(l_0: Length) -> Expr:
    return -l_0


@lateral.step("bar(z)", "", SOLUTION, name="z_e", fixed=True)
def z_e_tried(share: Ratio, end: Ratio) -> Expr:
    return share * end


def peaks(sheet: Sheet, shape: Sheet, is_on_rock: bool) -> None:
    """Work `M_max`, `z_M` and `Q_max`. M peaks where Q is zero, Q where y is, and either may at a tip in rock."""
    end = sheet.row("end")["z_e"]
    tried = [shape.row(f"try{number}") for number in range(len(_SHARES))]
    for place, share in zip(tried, _SHARES, strict=True):
        place.run(z_e_tried, share=place.constant("share", "t", lateral.say("share"), share, ""), end=end)
    at_tip = [shape.row("tip")] if is_on_rock else []
    for place in at_tip:
        place.run(named(same_as, "z_e", end.spelling, end.title), x=end)

    if span := _largest(M_z, [*_zeros(shape, tried, Q_z), *at_tip]):
        place = _worked(sheet, span, M_z, 3, "tip" if span in at_tip else "zero")
        sheet.run(M_max, M_z=place["M_z"])
    else:
        sheet.run(M_max_at_head)
    if span and span.branch("abs(M_z) > abs(M_head)", source=STATICS):
        sheet.run(named(same_as, "z_M", "z_M", z_M_at_head.title()), x=place["z"])
    else:
        sheet.run(z_M_at_head)

    span = _largest(Q_z, [*_zeros(shape, tried, y_z), *at_tip])
    if span and span.branch("abs(Q_z) > abs(H)", source=STATICS):
        sheet.run(Q_max, Q_z=_worked(sheet, span, Q_z, 4, "tip" if span in at_tip else "zero")["Q_z"])
    else:
        sheet.run(Q_max_at_head)


def _zeros(shape: Sheet, tried: list[Sheet], effect: Step) -> list[Sheet]:
    curve, found = written_out(effect), list[Sheet]()
    title = lateral.say(f"zero_of.{effect.name}")
    equation = Step("z_e", f"{curve.formula} <= 0", lambda: title, "bar(z)", "", SOLUTION, fixed=True)
    for place in tried:
        place.run(curve)
    for upper, lower in pairwise(tried):
        if shape.branch("upper*lower <= 0", source=STATICS, upper=upper[effect.name], lower=lower[effect.name]):
            found.append(shape.row(f"{effect.name[0]}{len(found) + 1}"))
            found[-1].solve(equation, upper["z_e"], lower["z_e"])
    return found


def _largest(effect: Step, places: list[Sheet]) -> Sheet | None:
    best = None
    for place in places:
        own = place.run(written_out(effect))
        if best is None or place.branch("abs(own) > abs(best)", source=STATICS, own=own, best=best[effect.name]):
            best = place
    return best


def _worked(sheet: Sheet, found: Sheet, effect: Step, order: int, where: str) -> Sheet:
    """Work an effect under the real loads, at the place that the search found."""
    place, title = sheet.row(effect.name[0], shown=True), lateral.say(f"peak.{effect.name}.{where}")
    place.hidden().run(named(same_as, "z_e", "bar(z)", found["z_e"].title), x=found["z_e"])
    place.run(replace(z, title=lambda: title))
    state_functions(place, [order])
    place.run(effect)
    return place


def tabulate(sheet: Sheet) -> None:
    """Work y, σ, M and Q at αz = 0, 0.2, 0.4 … and at the end."""
    end = sheet.row("end")["z_e"]
    rows: list[list[Value]] = []
    for number in count(1):
        row, reduced = sheet.row(number), round(0.2 * (number - 1), 1)
        if is_last := sheet.branch(f"end <= {reduced!r}", source=GEOMETRY, end=end):
            row.run(named(same_as, "z_e", "bar(z)", end.title), x=end)
        else:
            row.constant("z_e", "bar(z)", end.title, reduced, "")
        functions_at(row, (1, 3, 4))
        rows.append([row["z_e"], *(row.run(step) for step in (z, y_z, sigma_z, M_z, Q_z))])
        if is_last:
            break
    cells: list[list[CellLike]] = [[number, *row] for number, row in enumerate(rows, 1)]
    headings = [(Symbol(value.spelling),) for value in rows[0]]
    sheet.table(lateral.say("table_caption"), [(Symbol("i"),), *headings], cells)
