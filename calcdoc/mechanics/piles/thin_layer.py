"""Whether a tip may punch through its bearing layer, into a weaker one just below.

Two layers are compared by a rough tip resistance, from a property that both have. Only the ratio is used.
"""

from calcdoc.engine import HOLDS, PRACTICE, Finding, Sheet, Topic
from calcdoc.engine.foundation import Constant
from calcdoc.engine.kinds import Angle, Expr, Force, Length, Pressure, Ratio
from calcdoc.formula.functions import exp, largest, quantity, tan
from calcdoc.mechanics.ground.profile import Layer, Profile
from calcdoc.mechanics.standards import table
from calcdoc.trace.record import Value
from calcdoc.wording import Text

from . import strata

thin = Topic("thin_layer")
SOFTEST, SOFTEST_DEPTH = Constant("q_c_tip"), Constant("z_soft_tip")  # of a sounding, within 3d under the tip
_MEASURES = ("soil", "q_c", "N_spt", "c_u", "phi", "E")


@thin.step("q_#", "kPa", PRACTICE, fixed=True)
def rough_by_liquidity(I_L: Ratio) -> Expr:
    """Fits the row for 15 m of Table 2 of TCVN 10304, and goes on past its end."""
    return quantity(12000, "kPa") * exp(-3.9 * largest(I_L, 0))


@thin.step("q_#", "kPa", PRACTICE, fixed=True)
def rough_by_blows(per_blow: Pressure, N: Ratio) -> Expr:
    return per_blow * N


@thin.step("q_#", "kPa", PRACTICE, fixed=True)
def rough_by_strength(c: Pressure, phi: Angle, z_tip: Length) -> Expr:
    """The exponentials fit Terzaghi's N_c and N_q."""
    return 7.4 * c * exp(3.2 * tan(phi)) + quantity(10, "kN/m3") * z_tip * exp(5.4 * tan(phi))


@thin.step("rho_#", "", PRACTICE, fixed=True)
def resistance_ratio(lower: Pressure, own: Pressure) -> Expr:
    return lower / largest(own, quantity(1, "kPa"))


@thin.step("ΔQ_#", "kN", PRACTICE, fixed=True)
def punching_loss(tip: Force, resistance_ratio: Ratio, top: Length, z_tip: Length, size: Length) -> Expr:
    """The resistance falls in a straight line to the lower layer's, over the last ten widths above it."""
    return tip * (1 - resistance_ratio) * (1 - (top - z_tip) / (10 * size))


def _gives(layer: Layer, measure: str) -> bool:
    if measure == "soil":
        return layer.is_sand or bool(layer.get("I_L"))
    return bool(layer.get(measure) and (measure != "phi" or layer.get("c")))


def _rough(row: Sheet, layer: Layer, measure: str) -> Value:
    def number(name: str, kPa: float) -> Value:
        return row.constant(name, "q_#", rough_by_blows.title(), kPa, "kPa")

    if measure == "soil" and layer.is_sand:
        times = 0.25 if strata.loose(row, layer) else 1.6 if layer.word("density") == "dense" else 1
        return number("rough_in_sand", times * float(table("pile_tip_sand")["15"][layer.word("soil")]))
    if measure == "soil":
        return row.run(rough_by_liquidity, I_L=layer.need("I_L"))
    if measure == "N_spt":
        return row.run(rough_by_blows, per_blow=number("per_blow", 300 if layer.is_sand else 56), N=layer.need("N_spt"))
    if measure == "phi":
        return row.run(rough_by_strength, c=layer.need("c", "I"), phi=layer.need("phi", "I"))
    return layer.need(measure)


def _ratio(row: Sheet, own: Layer, lower: Layer) -> Value | None:
    """Compare the layers first by what the method itself takes its tip's resistance from."""
    first = "phi" if "q_p" in row else "q_c" if "q_cp" in row else "soil" if "gamma_cq" in row else "N_spt"
    measure = next((each for each in (first, *_MEASURES) if _gives(own, each) and _gives(lower, each)), None)
    if measure is None or lower.is_peat:
        return None
    above, below = (_rough(row.row(layer.number), layer, measure) for layer in (own, lower))
    return row.run(resistance_ratio, lower=below, own=above)


def _punches(row: Sheet, ratio: Value | None, top: Value, is_weak: bool) -> bool:
    """Return whether the soil from `top` down takes too much off the pile. A mean about the tip has some in it."""
    if ratio is None:
        return is_weak
    is_far_weaker = row.branch("ratio < 0.5", source=PRACTICE, ratio=ratio)
    if is_far_weaker and is_weak:
        return True
    if "n_below" in row and not is_far_weaker:
        return False
    tip, shaft = (row["Q_p"], row["Q_s"]) if "q_p" in row else (row["Q_b"], row["Q_f"])
    row.run(punching_loss, tip=tip, top=top)
    return row.branch("punching_loss > 0.15*(tip + shaft)", source=PRACTICE, tip=tip, shaft=shaft)


def _by_sounding(sheet: Sheet) -> Text:
    row, softest, depth = sheet.row("cone"), sheet[SOFTEST.name], sheet[SOFTEST_DEPTH.name]
    ratio = row.run(resistance_ratio, lower=softest, own=sheet["q_cp"])
    is_weak = bool(strata.soft_sounding(sheet, softest))
    return strata.sounded(softest) if _punches(row, ratio, depth, is_weak) else ()


def _by_layers(sheet: Sheet) -> Text:
    own, *lower = strata.between(sheet, Profile(sheet), "z_tip", "z_tip + 3*size")
    for layer in lower:
        row = sheet.row(f"under{layer.number}", label=str(layer.number))
        found = () if strata.weak(sheet, own) else strata.weak(sheet, layer)
        if _punches(row, _ratio(row, own, layer), layer.top, bool(found)):
            return found or thin.say("far_weaker", layer=layer.title, own=own.title)
    return ()


@thin.condition(PRACTICE, fails=strata.BREACH)
def bearing_layer_is_thick(sheet: Sheet) -> Finding:
    """A tip's resistance is that of its own layer, but it punches through a thin one."""
    if "q_b" in sheet.inputs:
        return HOLDS
    found = (_by_sounding if SOFTEST.name in sheet else _by_layers)(sheet.hidden())
    return thin.say("weak_under_tip", found=found) if found else HOLDS
