"""c and φ of a layer, by least squares on its shear tests."""

from collections.abc import Sequence
from dataclasses import replace

from calcdoc.engine import DEFINITION, PRACTICE, CellLike, Sheet, variant
from calcdoc.engine.kinds import Expr, Pressure, Ratio
from calcdoc.engine.lookup import named, same_as
from calcdoc.formula.functions import atan, sqrt, total
from calcdoc.records import Record
from calcdoc.trace.figures import Axis, Chart, Curve
from calcdoc.trace.record import Value
from calcdoc.wording import Symbol, Text

from . import bounds
from .bounds import CONFIDENCE
from .properties import ANNEX_A, SHEAR_VARIATION, VARIATION, statistics
from .screening import LEAST_FOR_STATISTICS, Sample, n, screen, sum_of


class Pair(Record, frozen=True):
    label: str
    sigma: Value
    tau: Value


@statistics.step("sigma_#^2", "kPa2", None)
def sigma_squared(sigma: Pressure) -> Expr:
    return sigma**2


@statistics.step("στ_#", "kPa2", None)
def sigma_tau(sigma: Pressure, tau: Pressure) -> Expr:
    return sigma * tau


@statistics.step("Delta_~σ", "kPa2", ANNEX_A)
def Delta(n: Ratio, S_ss: Expr, S_s: Pressure) -> Expr:
    return n * S_ss - S_s**2


@statistics.step("c^tc", "kPa", ANNEX_A, name="c_tc")
def intercept(S_t: Pressure, S_ss: Expr, S_s: Pressure, S_st: Expr, Delta: Expr) -> Expr:
    return (S_t * S_ss - S_s * S_st) / Delta


@statistics.step("tgφ^tc", "", ANNEX_A, name="tan_phi_tc")
def slope(n: Ratio, S_st: Expr, S_t: Pressure, S_s: Pressure, Delta: Expr) -> Expr:
    return (n * S_st - S_t * S_s) / Delta


@statistics.step("tgφ^tc", "", PRACTICE, name="tan_phi_tc")
def slope_through_origin(S_st: Expr, S_ss: Expr) -> Expr:
    return S_st / S_ss


@statistics.step("c^tc", "kPa", PRACTICE, name="c_tc")
def level_intercept(S_t: Pressure, n: Ratio) -> Expr:
    return S_t / n


@statistics.step("phi^tc", "°", None, name="phi_tc")
def angle(slope: Ratio) -> Expr:
    return atan(slope)


@statistics.step("S_r~Δτ", "kPa2", ANNEX_A)
def residuals(sigma: Pressure, slope: Ratio, intercept: Pressure, tau: Pressure) -> Expr:
    return total((sigma * slope + intercept - tau) ** 2)


@statistics.step("sigma_tau", "kPa", ANNEX_A)
def tau_deviation(residuals: Expr, freedom: Ratio) -> Expr:
    return sqrt(residuals / freedom)


@statistics.step("sigma_c", "kPa", ANNEX_A)
def c_deviation(tau_deviation: Pressure, S_ss: Expr, Delta: Expr) -> Expr:
    return tau_deviation * sqrt(S_ss / Delta)


@statistics.step("sigma_c", "kPa", PRACTICE, name="c_deviation")
def c_deviation_level(tau_deviation: Pressure, n: Ratio) -> Expr:
    return tau_deviation / sqrt(n)


@statistics.step("sigma_tgφ", "", ANNEX_A)
def slope_deviation(tau_deviation: Pressure, n: Ratio, Delta: Expr) -> Expr:
    return tau_deviation * sqrt(n / Delta)


@statistics.step("sigma_tgφ", "", PRACTICE, name="slope_deviation")
def slope_deviation_origin(tau_deviation: Pressure, S_ss: Expr) -> Expr:
    return tau_deviation / sqrt(S_ss)


def strength_of_layer(row: Sheet, subject: Text, pairs: Sequence[Pair]) -> None:
    by_pressure = _by_pressure(row, pairs)
    if len(by_pressure) < 2:
        row.leave(statistics.say("one_pressure"), VARIATION, subject=subject)
        return
    kept = _screened(row, subject, pairs, by_pressure)
    size = row.hidden().run(replace(n, name="phi_count"), x=[pair.tau for pair in kept])
    row.hidden().run(replace(n, name="c_count"), x=[pair.tau for pair in kept])
    _sums(row, subject, kept)
    shape = _fit(row, size)
    row.run(angle, slope=row["tan_phi_tc"])
    row.figure(statistics.say("figure", subject=subject), _chart(row, pairs, kept))
    if len(kept) < LEAST_FOR_STATISTICS:
        about = statistics.say("variation_of", subject=statistics.say("of_c_phi", layer=row.label))
        row.leave(statistics.say("few_pairs", count=len(kept)), VARIATION, subject=about)
    else:
        if (fewest := min(map(len, by_pressure))) < LEAST_FOR_STATISTICS:
            row.warn(statistics.say("few_at_a_pressure", layer=row.label, count=fewest))
        _design_values(row, subject, kept, size, shape)


def _by_pressure(row: Sheet, pairs: Sequence[Pair]) -> list[list[Pair]]:
    groups: list[list[Pair]] = []
    for pair in sorted(pairs, key=lambda each: each.sigma.si):
        if not groups or not row.branch("sigma == low", source=DEFINITION, low=groups[-1][0].sigma, sigma=pair.sigma):
            groups.append([])
        groups[-1].append(pair)
    return groups


def _screened(row: Sheet, subject: Text, pairs: Sequence[Pair], by_pressure: list[list[Pair]]) -> list[Pair]:
    rejected: set[str] = set()
    for number, group in enumerate(by_pressure, 1):
        if len(group) >= LEAST_FOR_STATISTICS:
            at = statistics.say("at_pressure", subject=subject, sigma=group[0].sigma)
            samples = [Sample(pair.label, pair.tau) for pair in group]
            kept, _ = screen(row, f"tau{number}", "tau", at, samples, is_listed_later=True)
            rejected |= {pair.tau.ref for pair in group} - {sample.value.ref for sample in kept}
    if any(len(group) < LEAST_FOR_STATISTICS for group in by_pressure):
        row.text(statistics.say("not_screened"))
    return [pair for pair in pairs if pair.tau.ref not in rejected]


def _sums(row: Sheet, subject: Text, pairs: Sequence[Pair]) -> None:
    cells = [(row.row(i), pair) for i, pair in enumerate(pairs, 1)]
    columns = {
        "S_s": [pair.sigma for pair in pairs],
        "S_t": [pair.tau for pair in pairs],
        "S_ss": [own.run(sigma_squared, sigma=pair.sigma) for own, pair in cells],
        "S_st": [own.run(sigma_tau, sigma=pair.sigma, tau=pair.tau) for own, pair in cells],
    }
    spellings = {"S_s": "S_σ", "S_t": "S_τ", "S_ss": "S_σσ", "S_st": "S_στ"}
    sums = [
        row.hidden().run(named(sum_of, name, spellings[name], statistics.say(name)), x=column)
        for name, column in columns.items()
    ]
    rows: list[list[CellLike]] = [
        [i + 1, pair.label, *(column[i] for column in columns.values())] for i, pair in enumerate(pairs)
    ]
    product = (Symbol("sigma_i"), "·", Symbol("tau_i"))
    headings = [(Symbol("i"),), statistics.say("heading.sample"), None, None, None, product]
    footer = [None, statistics.say("heading.sum"), *sums]
    row.table(statistics.say("pairs_caption", subject=subject), headings, rows, footer)


def _fit(row: Sheet, size: Value) -> str:
    """Work c and tg φ, and return the line's shape: free, through the origin, or level."""
    row.run(Delta, n=size)
    if row.branch("S_t*S_ss < S_s*S_st", statistics.say("through_origin"), source=PRACTICE):
        row.show(row.constant("c_tc", intercept.spelling, intercept.title(), 0, "kPa"))
        row.run(slope_through_origin)
        return "origin"
    if row.branch("n*S_st < S_t*S_s", statistics.say("level"), source=PRACTICE, n=size):
        row.warn(statistics.say("falling", layer=row.label))
        row.show(row.constant("tan_phi_tc", slope.spelling, slope.title(), 0, ""))
        row.run(level_intercept, n=size)
        return "level"
    row.run(intercept)
    row.run(slope, n=size)
    return "free"


def _design_values(row: Sheet, subject: Text, pairs: Sequence[Pair], size: Value, shape: str) -> None:
    degrees = row.run(variant(bounds.freedom_of_line if shape == "free" else bounds.freedom, "shear"), n=size)
    line = {"slope": row["tan_phi_tc"], "intercept": row["c_tc"]}
    row.run(residuals, sigma=[pair.sigma for pair in pairs], tau=[pair.tau for pair in pairs], **line)
    row.run(tau_deviation, freedom=degrees)
    coefficients = {}
    for prefix, standard, step, spelling in (
        ("phi", line["slope"], slope_deviation if shape == "free" else slope_deviation_origin, "tgφ"),
        ("c", line["intercept"], c_deviation if shape == "free" else c_deviation_level, "c"),
    ):
        if row.branch("standard > 0", (), statistics.say("nothing_varies"), source=DEFINITION, standard=standard):
            deviation = row.run(step, **({"n": size} if "n" in step.parameters else {}))
            variation = variant(bounds.v, prefix, f"v_{spelling}")
            coefficients[prefix] = row.run(variation, deviation=deviation, standard=standard)
            about = statistics.say(f"of_{prefix}", layer=row.label)
            bounds.check_variation(row, prefix, about, coefficients[prefix], SHEAR_VARIATION)
    for state in CONFIDENCE:
        factor = bounds.student_factor(row, "shear", state, degrees)
        slopes = _bounds(row, "tan_phi", state, "tgφ", line["slope"], factor, coefficients.get("phi"))
        for end, bound in zip(("min", "max"), slopes, strict=True):
            title = statistics.say("in_state", title=statistics.say(f"phi_{end}"), state=state)
            row.run(named(angle, f"phi_{state}_{end}", f"phi_{state},{end}", title), slope=bound)
        _bounds(row, "c", state, "c", line["intercept"], factor, coefficients.get("c"))


def _bounds(
    row: Sheet, prefix: str, state: str, spelling: str, standard: Value, factor: Value, coefficient: Value | None
) -> Sequence[Value]:
    if coefficient is None:
        names = [(f"{prefix}_{state}_{end}", f"{spelling}_{state},{end}") for end in ("min", "max")]
        return [row.hidden().run(named(same_as, name, symbol, standard.title), x=standard) for name, symbol in names]
    step = bounds.for_state(bounds.rho_of_line, prefix, state, f"rho_{spelling},{state}")
    return bounds.bounds(row, prefix, state, spelling, standard, row.run(step, t=factor, v=coefficient))


def _chart(row: Sheet, pairs: Sequence[Pair], kept: Sequence[Pair]) -> Chart:
    end, cohesion = 1.05 * max(pair.sigma.si for pair in pairs), row["c_tc"]
    fitted = ((0.0, cohesion.si), (end, cohesion.si + end * row["tan_phi_tc"].si))
    curves = [
        Curve(statistics.say("tested"), tuple((pair.sigma.si, pair.tau.si) for pair in kept), "dots"),
        Curve(statistics.say("fitted", slope=row["tan_phi_tc"], intercept=cohesion), fitted),
    ]
    if dropped := tuple((pair.sigma.si, pair.tau.si) for pair in pairs if pair not in kept):
        curves.insert(1, Curve(statistics.say("reject"), dropped, "crosses"))
    return Chart(Axis((Symbol("sigma"),), "kPa"), Axis((Symbol("tau"),), "kPa"), tuple(curves))
