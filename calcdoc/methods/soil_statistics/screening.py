"""The rounds that reject outliers, and the mean and spread of what is left."""

from collections.abc import Sequence
from dataclasses import replace

from calcdoc.engine import DEFINITION, CellLike, Sheet, variant
from calcdoc.engine.kinds import Expr, Ratio
from calcdoc.engine.lookup import Series, look_up
from calcdoc.formula.functions import Abs, count, largest, sqrt, total
from calcdoc.mechanics.standards import QPXD_45_78, points
from calcdoc.quantities.units import compose, unit
from calcdoc.records import Record
from calcdoc.trace.record import Value
from calcdoc.wording import Symbol, Text
from calcdoc.wording.symbols import subscripted

from .properties import ANNEX_A, statistics

LEAST_FOR_STATISTICS = 6
_LARGE_SAMPLE = 25
Columns = Sequence[Sequence[CellLike]]


class Sample(Record, frozen=True):
    label: str
    value: Value


class Spread(Record, frozen=True):
    count: Value
    mean: Value
    squares: Value


@statistics.step("n_~A", "", None, fixed=True)
def n(x: Expr) -> Expr:
    return count(x)


@statistics.step("ΣA_i", None, None)
def sum_of(x: Expr) -> Expr:
    return total(x)


@statistics.step("A_tb", None, ANNEX_A)
def mean(sum_of: Expr, n: Ratio) -> Expr:
    return sum_of / n


@statistics.step("delta_#", None, None)
def deviation(x: Expr, mean: Expr) -> Expr:
    return Abs(x - mean)


@statistics.step("delta_#", None, None)
def square(deviation: Expr) -> Expr:
    return deviation**2


@statistics.step("delta_max", None, None)
def farthest(deviation: Expr) -> Expr:
    return largest(deviation)


@statistics.step("sigma_CM", None, ANNEX_A)
def sigma_cm(squares: Expr, n: Ratio) -> Expr:
    return sqrt(squares / n)


@statistics.step("sigma", None, ANNEX_A)
def deviation_of_sample(squares: Expr, n: Ratio) -> Expr:
    return sqrt(squares / (n - 1))


@statistics.step("nu'", "", ANNEX_A)
def nu(n: Ratio, t: Ratio) -> Expr:
    return sqrt(n - 1) * t / sqrt(n - 2 + t**2)


def _squared(label: str) -> str:
    return compose(tuple((name, 2 * power) for name, power in unit(label).factors)).label


def screen(
    sheet: Sheet, prefix: str, spelling: str, subject: Text, samples: Sequence[Sample], is_listed_later: bool = False
) -> tuple[list[Sample], Spread]:
    """Reject outliers in rounds, and return the rest with their spread. `sheet` is the row of a layer."""
    kept = list(samples)
    for number in range(1, len(samples) + 1):
        row = sheet.row(number, shown=True)
        spread, deviations, squares = _spread(row.hidden(), prefix, spelling, kept)
        is_screened = len(kept) >= LEAST_FOR_STATISTICS
        limit = _limit(row.hidden(), prefix, spread, deviations) if is_screened else None
        rejected = _farthest_of(row, deviations, limit["farthest"]) if limit and _rejects(row.hidden(), limit) else None
        key = "round" if number > 1 or rejected is not None else "samples_caption"
        caption = statistics.say(key, subject=subject, number=number)
        verdicts = [_verdict(i, rejected) if is_screened else None for i in range(len(kept))]
        _tabulate(row, caption, prefix, kept, (deviations, squares, verdicts), is_listed_later and rejected is None)
        row.show(spread.mean)
        if limit:
            row.show(limit["sigma"])
            row.show(limit["nu"])
            _rejects(row, limit, "" if rejected is None else kept[rejected].label)
        if rejected is None:
            break
        del kept[rejected]
    return kept, spread


def _spread(
    row: Sheet, prefix: str, spelling: str, samples: Sequence[Sample]
) -> tuple[Spread, list[Value], list[Value]]:
    values, label = [sample.value for sample in samples], samples[0].value.unit
    size = row.run(variant(n, prefix), x=values)
    summed = row.run(variant(sum_of, prefix, f"Σ{subscripted(spelling, 'i')}", label), x=values)
    centre = row.run(variant(mean, prefix, subscripted(spelling, "tb,~m"), label), sum_of=summed, n=size)
    each_deviation = variant(deviation, prefix, unit=label)
    each_square = variant(square, prefix, "delta_#^2", _squared(label))
    deviations = [row.row(i).run(each_deviation, x=value, mean=centre) for i, value in enumerate(values, 1)]
    squares = [row.row(i).run(each_square, deviation=each) for i, each in enumerate(deviations, 1)]
    of_squares = replace(
        variant(sum_of, f"{prefix}_squares", "Σδ_i^2", _squared(label)), title=lambda: statistics.say("squares")
    )
    return Spread(size, centre, row.run(of_squares, x=squares)), deviations, squares


def _limit(row: Sheet, prefix: str, spread: Spread, deviations: Sequence[Value]) -> dict[str, Value]:
    size, label = round(spread.count.si), spread.mean.unit
    step = replace(deviation_of_sample if size >= _LARGE_SAMPLE else sigma_cm, name=sigma_cm.name, title=sigma_cm.title)
    listed = points("outlier_limits", "nu")
    if size <= listed[-1][0]:
        factor = look_up(row, Series(ANNEX_A, listed), spread.count, f"{prefix}_nu", nu.spelling, nu.title())
    else:
        number = _student(1 - 0.025 / size, size - 2)
        quantile = row.constant(f"{prefix}_student", "t", statistics.say("student"), number, "")
        factor = row.run(variant(nu, prefix), n=spread.count, t=quantile)
    return {
        "farthest": row.run(variant(farthest, prefix, unit=label), deviation=deviations),
        "sigma": row.run(variant(step, prefix, sigma_cm.spelling, label), squares=spread.squares, n=spread.count),
        "nu": factor,
    }


def _rejects(row: Sheet, limit: dict[str, Value], label: str = "") -> bool:
    if not row.branch("sigma > 0", (), statistics.say("all_equal"), source=DEFINITION, sigma=limit["sigma"]):
        return False
    outcomes = statistics.say("rejected", sample=label), statistics.say("all_kept")
    return row.branch("farthest >= nu*sigma", *outcomes, source=QPXD_45_78, **limit)


def _farthest_of(row: Sheet, deviations: Sequence[Value], most: Value) -> int:
    """Return the index of the farthest sample: the first, if two are equally far."""
    return next(i for i, x in enumerate(deviations) if row.branch("own >= most", source=DEFINITION, own=x, most=most))


def _student(probability: float, freedom: int) -> float:
    """Return the quantile of Student's distribution, whose tail is an incomplete beta function."""
    from mpmath import betainc, findroot

    def excess(t: float) -> float:
        tail = betainc(freedom / 2, 0.5, 0, freedom / (freedom + t * t), regularized=True) / 2
        return float(tail - (1 - probability))

    return round(float(findroot(excess, (1, 20), solver="bisect", tol=1e-12, verify=False)), 4)


def _tabulate(
    row: Sheet, caption: Text, prefix: str, samples: Sequence[Sample], columns: Columns, is_working: bool
) -> None:
    rows = [[i + 1, each.label, each.value, *(column[i] for column in columns)] for i, each in enumerate(samples)]
    headings = [(Symbol("i"),), statistics.say("heading.sample"), None, None, None, statistics.say("heading.verdict")]
    footer = [None, statistics.say("heading.sum"), row[f"{prefix}_sum_of"], None, row[f"{prefix}_squares_sum_of"], None]
    row.table(caption, headings, rows, footer, is_working=is_working)


def _verdict(index: int, rejected: int | None) -> Text:
    return statistics.say("reject" if index == rejected else "accept")
