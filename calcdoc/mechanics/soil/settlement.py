"""Settlement by layer summation (TCVN 9362, Annex C)."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby, pairwise

from msgspec import Struct

from calcdoc import limits
from calcdoc.engine import DEFINITION, GEOMETRY, HOLDS, PRACTICE, STATICS, CellLike, Finding, Role, Sheet, Topic
from calcdoc.engine.fields import POSITIVE, Range
from calcdoc.engine.kinds import Area, Expr, Force, Length, LineLoad, Pressure, Ratio, UnitWeight
from calcdoc.engine.lookup import named, same_as
from calcdoc.engine.setting import LoadedArea
from calcdoc.formula.functions import least, total
from calcdoc.mechanics import basement, states
from calcdoc.mechanics.ground.profile import Layer, Profile, Slice
from calcdoc.mechanics.ground.stresses import SOIL_MECHANICS
from calcdoc.mechanics.polygons import box
from calcdoc.mechanics.standards import TCVN_9362
from calcdoc.trace.figures import Axis, Chart, Curve, Level, Point
from calcdoc.trace.record import Value
from calcdoc.wording import Amount, Symbol

from . import compression, consolidation, neighbours, replaced
from .kernels import Kernel

settling = Topic("settlement")
_SUM, _STOP = TCVN_9362.equation("C.5"), TCVN_9362.clause("C.1.5")
_FOOTINGS_END = "z_footings"  # marks the row at which the zone would end but for a cushion's weight
_MEAN, _FINITE = TCVN_9362.clause("4.6.27"), TCVN_9362.clause("4.6.8")

FIELDS = (
    settling.number("sublayer", "Δh", "m", optional=True, valid=Range(0.01), usual=Range(0.05, 2)),
    settling.number("H_cn", "H_cn", "m", optional=True, valid=POSITIVE),
    settling.number("beta", "beta", "", default=0.8, valid=Range(0, 1, low_excluded=True), usual=Range(0.8, 1)),
    settling.number("settlement_limit", "s_gh", "cm", default=8, valid=POSITIVE, usual=Range(1, 40)),
    compression.SETTLEMENT_BY,
    settling.number("stop_ratio", "k_cn", "", optional=True, valid=Range(0.1, 0.2)),
    consolidation.TIMES,
    neighbours.NEIGHBOURS,
)


class Base(Struct, frozen=True):
    """A loaded base: its depth, its short and long side, and the soil's own stress at its level, less what is dug out.

    Its `outline` is about the column; with none, it is the rectangle of the calculation's own `l` and `b`. The
    block under the outline of a `footing` has its own `sides` along x and y, and a `pressure` in place of `p_gl`.
    """

    depth: Value
    b: Value
    l: Value
    sigma_zg: Value
    outline: Sequence[Point] = ()
    sides: tuple[Value, Value] | None = None
    pressure: Value | None = None
    footing: Sequence[Point] = ()


class Sublayer(Struct, frozen=True):
    """`own` is the row of the base's own stress, which is apart from `row` only if other loads add to it.

    Under a heavy cushion, the stresses of the `bare` row count the sand's weight as the soil's own, and not as a load.
    """

    row: Sheet
    layer: Layer
    own: Sheet
    bare: Sheet

    def without_sand(self) -> "Sublayer":
        return Sublayer(self.bare, self.layer, self.own, self.bare)


@settling.step("p_tb", "kPa", STATICS)
def p_mean(N_base: Force, area: Area) -> Expr:
    return N_base / area


@settling.step("p_gl", "kPa", TCVN_9362.equation("C.1"))
def p_gl(p_mean: Pressure, sigma_zg: Pressure) -> Expr:
    return p_mean - sigma_zg


@settling.step("Δh", "m", PRACTICE, fixed=True)
def sublayer(b: Length) -> Expr:
    return 0.2 * b


@settling.step("z_#", "m", GEOMETRY, fixed=True)
def z(above: Length, sublayer: Length) -> Expr:
    return above + sublayer


@settling.step("z_#", "m", GEOMETRY, name="z", fixed=True)
def z_to_boundary(above: Length, sublayer: Length, boundary: Length, depth: Length) -> Expr:
    return least(above + sublayer, boundary - depth)


@settling.step("z'_#", "m", GEOMETRY, fixed=True)
def z_ground(depth: Length, z: Length) -> Expr:
    return depth + z


@settling.step("h_~s,#", "m", GEOMETRY, fixed=True)
def h_i(z: Length, above: Length) -> Expr:
    return z - above


@settling.step("sigma_zg,#", "kPa", SOIL_MECHANICS)
def sigma_zg(above: Pressure, gamma: UnitWeight, h_i: Length) -> Expr:
    return above + gamma * h_i


@settling.step("bar(sigma)_zp,#", "kPa", _SUM)
def sigma_mean(above: Pressure, sigma_zp: Pressure) -> Expr:
    return (above + sigma_zp) / 2


@settling.condition(TCVN_9362.clause("C.1.6"))
def full_beta(sheet: Sheet) -> Finding:
    is_lowered = sheet.branch("beta < 0.8", source=_SUM)
    return settling.say("low_beta", beta=sheet["beta"].equation) if is_lowered else HOLDS


@settling.step("s_#", "cm", _SUM, valid=[full_beta])
def s_i(beta: Ratio, sigma_mean: Pressure, h_i: Length, E: Pressure) -> Expr:
    return beta * sigma_mean * h_i / E


@settling.step("s", "cm", _SUM)
def settlement(s_i: Length) -> Expr:
    return total(s_i)


@settling.step("s_L#", "cm", _SUM)
def s_layer(s_i: Length) -> Expr:
    return total(s_i)


@settling.step("omega_#", "kN/m", _MEAN)
def omega(sigma_mean: Pressure, h_i: Length) -> Expr:
    return total(sigma_mean * h_i)


@settling.step("E_tb", "kPa", _MEAN)
def E_mean(beta: Ratio, omega: LineLoad, settlement: Length) -> Expr:
    return beta * total(omega) / settlement


@settling.rule(TCVN_9362.table(16), Role(states.SETTLEMENT, "service"), name="settlement")
def within_limit(settlement: Length, settlement_limit: Length) -> Expr:
    return settlement <= settlement_limit


def settle(sheet: Sheet, profile: Profile, base: Base, prepare: Callable[[], Kernel]) -> list[Sublayer]:
    """Work `settlement` if the ground says how it compresses, and return the sublayers of the compressed zone."""
    loaded = LoadedArea(base.outline or box((sheet.get("l") or base.l).si, sheet["b"].si), base.depth.si)
    sheet.load_ground(loaded)
    has_moduli = any(compression.is_described(sheet, layer) for layer in profile.layers)
    if not has_moduli:
        sheet.leave(settling.say("no_moduli"), states.SETTLEMENT)
        if sheet.choice("settlement_by") == "modulus":
            sheet.warn(settling.say("forced_without_moduli"), sheet.choices["settlement_by"].place)
        if not _can_screen_lower_layers(sheet, profile, base):
            return []
    if not sheet.branch("p_gl > 0", (), settling.say("unloaded"), source=TCVN_9362.clause("C.1.1")):
        if has_moduli:
            sheet.show(sheet.constant("settlement", "s", settlement.title(), 0, "cm"))
        return []
    if "sublayer" not in sheet:
        sheet.run(sublayer, b=base.b)
    elif sheet.branch("sublayer > 0.4*b", source=PRACTICE, b=base.b):
        sheet.warn(settling.say("thick_sublayers", thickness=sheet["sublayer"].equation), sheet["sublayer"].place)
    kernel = prepare()
    sheet.text(settling.say("sublayers"))
    if basement.is_given(sheet):
        sheet.text(basement.basement.say("settles"))
    around = neighbours.enter_neighbours(sheet, loaded, base.footing)
    has_sand = has_moduli and replaced.weigh(sheet, profile)
    sublayers = _sublayers(sheet, profile, base, kernel, has_moduli, has_sand, around)
    of_footings = _compressed_zone(sheet, profile, base, kernel, sublayers)
    zone, is_whole = (
        _under_sand(sheet, profile, base, kernel, of_footings, sublayers) if has_sand else (of_footings, True)
    )
    neighbours.tabulate(sheet, [part.row for part in zone], around)
    if kernel.tabulate:
        kernel.tabulate(sheet, [part.own for part in zone])
    _tabulate(sheet, zone, kernel)
    share = _explain_end(sheet, profile, base, zone[-1], kernel) if is_whole else _end_too_soon(sheet, zone[-1])
    sheet.figure(settling.say("figure"), partial(_chart, sheet, zone, share))
    if has_moduli:
        sheet.run(settlement, s_i=[part.row["s_i"] for part in zone])
        _warn_of_finite_layer(sheet, base, zone)
        compression.leave_out_creep(sheet, (part.layer for part in zone))
        consolidation.consolidate(sheet, _by_layer(sheet, profile, zone))
    return zone


def of_the_footings(zone: list[Sublayer]) -> list[Sublayer]:
    """Return the zone, and its stresses, as they are without the load of a cushion's weight."""
    end = next((number for number, part in enumerate(zone, 1) if _FOOTINGS_END in part.row), len(zone))
    return [part.without_sand() for part in zone[:end]]


def _by_layer(sheet: Sheet, profile: Profile, zone: list[Sublayer]) -> list[consolidation.Compressed]:
    """Sum the sublayers of each layer, and work `E_mean`, out of view until something takes them."""
    layers, top = [], sheet.row(0)
    for layer, group in groupby(zone, key=lambda part: part.layer):
        rows, row = [part.row for part in group], sheet.row(layer.number)
        row.run(s_layer, s_i=[each["s_i"] for each in rows])
        row.run(omega, sigma_mean=[each["sigma_mean"] for each in rows], h_i=[each["h_i"] for each in rows])
        is_cut = rows[-1] is zone[-1].row and bool(layer.get("c_v"))
        is_cut = is_cut and (layer.bottom is None or profile.is_above(rows[-1]["z_ground"], layer.bottom))
        layers.append(consolidation.Compressed(layer, row, top, rows[-1], not is_cut))
        top = rows[-1]
    if sheet.branch("settlement > 0", source=DEFINITION):
        sheet.hidden().run(E_mean)
    return layers


def _can_screen_lower_layers(sheet: Sheet, profile: Profile, base: Base) -> bool:
    """Return whether there are lower layers that can be checked. With no moduli the stresses serve only that."""
    lower = profile.down_from(profile.layer_under(base.depth))[1:]
    described = all(layer.get(name) for layer in lower for name in (*profile.weights_of(layer), "phi", "c"))
    if lower and not (described and lower[-1].bottom is None):
        sheet.leave(settling.say("lower_layers_unknown"), states.LOWER_LAYERS)
        return False
    return bool(lower)


def _compressed_zone(
    sheet: Sheet, profile: Profile, base: Base, kernel: Kernel, sublayers: Iterator[Sublayer]
) -> list[Sublayer]:
    zone: list[Sublayer] = []
    for part in sublayers:
        zone.append(part)
        if "H_cn" in sheet:
            if part.row.branch("z >= H_cn", source=GEOMETRY):
                return zone
        elif _is_deep_enough(part.without_sand(), profile, base, kernel):
            return zone
    raise sheet.error(settling.say("too_many", limit=limits.SUBLAYERS), sheet["sublayer"].place)


def _under_sand(
    sheet: Sheet, profile: Profile, base: Base, kernel: Kernel, zone: list[Sublayer], sublayers: Iterator[Sublayer]
) -> tuple[list[Sublayer], bool]:
    """Go on down while a cushion's weight compresses the ground. Return the zone, and whether it is whole."""
    zone, row = list(zone), zone[-1].row
    row.run(replace(named(same_as, _FOOTINGS_END, "H_cn,0", settling.say("H_cn")), fixed=True), x=row["z"])
    while "H_cn" not in sheet and (
        zone[-1].layer is profile.cushion or not _is_deep_enough(zone[-1], profile, base, kernel)
    ):
        top = zone[-1].row["z_ground"]
        layer = profile.layer_under(top) if profile.goes_below(top) else None
        weight = "gamma_sub" if profile.is_submerged(top) else "gamma"
        is_known = layer and layer.get(weight) and compression.can_compress(zone[-1].row, layer)
        # A layer that drains downward must lie wholly in the zone.
        may_be_cut = layer is not zone[-1].layer and layer and layer.get("c_v") and layer.word("drainage") == "bottom"
        if may_be_cut or not (is_known and (part := next(sublayers, None))):
            return zone, False
        zone.append(part)
    return zone, True


def _end_too_soon(sheet: Sheet, last: Sublayer) -> float:
    sheet.run(replace(named(same_as, "H_cn", "H_cn", settling.say("H_cn"), PRACTICE), fixed=True), x=last.row["z"])
    sheet.warn(said := replaced.extra.say("ends_too_soon", depth=last.row["z_ground"].equation))
    sheet.leave(said, states.SETTLEMENT, is_outside=True)
    return 0.2


def _sublayers(
    sheet: Sheet,
    profile: Profile,
    base: Base,
    kernel: Kernel,
    has_moduli: bool,
    has_sand: bool,
    around: Sequence[neighbours.Beside],
) -> Iterator[Sublayer]:
    above = above_bare = sheet.row(0)
    above.constant("z", z.spelling, z.title(), 0, "m")
    is_beside = bool(around or sheet.context.setting.surroundings)
    pressure = {"p_gl": base.pressure} if base.pressure else {}
    if is_beside:
        neighbours.add_stress(above, base.pressure or sheet["p_gl"], around, base.depth, above)
    else:
        above.run(named(same_as, "sigma_zp", "sigma_zp,#", settling.say("at_base")), x=base.pressure or sheet["p_gl"])
    worked: set[compression.Law] = set()
    has_tests = any(compression.law_of(sheet, layer) != "modulus" for layer in profile.layers)
    above.run(named(same_as, "sigma_zg", sigma_zg.spelling, base.sigma_zg.title), x=base.sigma_zg)
    top, own_stress = base.depth, replace(kernel.stress, spelling="sigma_z0,#")
    end = sheet.row("end").run(z_ground, depth=base.depth, z=sheet["H_cn"]) if "H_cn" in sheet else None
    for number in range(1, limits.SUBLAYERS + 1):
        row, layer, change = sheet.row(number, shown=number == 1), profile.layer_under(top), profile.next_change(top)
        boundary = end if end and (change is None or profile.is_above(end, change)) else change
        if boundary:
            row.hidden().run(z_to_boundary, above=above["z"], boundary=boundary, depth=base.depth)
        else:
            row.hidden().run(z, above=above["z"])
        bottom = row.hidden().run(z_ground, depth=base.depth)
        row.hidden().run(h_i, above=above["z"])
        row.text(settling.say("first_row", z=row["z"].equation))
        bare = row.row("bare", shown=True, label=f"m,{number}") if has_sand else row
        own = row.row("own", shown=True, label=row.label) if is_beside else replace(bare, label=row.label)
        kernel.factors(own if is_beside else row)
        if is_beside:
            neighbours.add_stress(row, own.run(own_stress, **pressure), around, base.depth, bare)
        else:
            own.run(own_stress if has_sand else kernel.stress, **pressure)
        weight = Slice(layer, top, bottom, profile.is_submerged(top)).weight()
        bare.run(sigma_zg, above=above_bare["sigma_zg"], gamma=weight)
        if has_sand:
            replaced.add_stress(row, bare, layer, profile)
        if has_moduli:
            row.run(sigma_mean, above=above["sigma_zp"])
            if has_tests:
                compression.stress_range(row, above)
            law = compression.law_of(sheet, layer)
            in_view = sheet.row(number, shown=law not in worked)
            worked.add(law)
            if law == "modulus":
                in_view.run(s_i, E=layer.need("E"))
            else:
                compression.by_tests(in_view, layer)
        yield Sublayer(row.hidden(), layer, own.hidden(), bare.hidden())
        above, above_bare, top = row, bare, bottom


def _is_deep_enough(part: Sublayer, profile: Profile, base: Base, kernel: Kernel) -> bool:
    row = part.row
    if kernel.reliable_from and row.branch("z < limit", source=PRACTICE, limit=kernel.reliable_from):
        return False
    if "stop_ratio" in row:
        return row.branch("sigma_zp <= stop_ratio*sigma_zg", source=PRACTICE)
    if not row.branch("sigma_zp <= 0.2*sigma_zg", source=_STOP):
        return False
    return row.branch("sigma_zp <= 0.1*sigma_zg", source=_STOP) or _soft_layer(part, profile, base) is None


def _soft_layer(part: Sublayer, profile: Profile, base: Base) -> Layer | None:
    """Return the first layer with E < 5 MPa that holds the sublayer or lies within b below it."""
    if "s_i" not in part.row:
        return None
    for layer in profile.down_from(part.layer):
        if not part.row.branch("top < z_ground + b", source=PRACTICE, top=layer.top, b=base.b):
            break
        # A cushion's weight may reach layers that the footing does not; without data they count as soft.
        is_unknown = part.bare.key != part.row.key and not compression.is_described(part.row, layer)
        if is_unknown or compression.is_soft(part.row, layer):
            return layer
    return None


def _explain_end(sheet: Sheet, profile: Profile, base: Base, last: Sublayer, kernel: Kernel) -> float:
    """Say where the sum ends, and return the share of the soil's own stress that ended it."""
    row = sheet.row(last.row.key, shown=True)
    if "H_cn" in sheet:
        if not _is_deep_enough(last, profile, base, kernel):
            stresses = {name: row[name].equation for name in ("sigma_zp", "sigma_zg")}
            sheet.warn(settling.say("too_shallow", depth=sheet["H_cn"].equation, **stresses), sheet["H_cn"].place)
            _leave_deeper_layers(sheet, profile, last)
        return 0.2
    if "stop_ratio" in sheet and not last.row.branch("sigma_zp <= 0.1*sigma_zg", source=_STOP):
        described = all(compression.is_described(sheet, layer) for layer in profile.down_from(last.layer))
        if described and (passed_by := _soft_layer(last, profile, base)):
            sheet.warn(settling.say("stops_above_soft", layer=passed_by.title), sheet["stop_ratio"].place)
    is_known = all(compression.is_described(sheet, layer) for layer in profile.layers)
    is_asked = "stop_ratio" not in sheet and (is_known or not last.row.branch("sigma_zp <= 0.1*sigma_zg", source=_STOP))
    soft = _soft_layer(last, profile, base) if is_asked else None
    if soft and (modulus := soft.get("E")):
        sheet.text(settling.say("soft", layer=soft.title, modulus=modulus.equation))
    elif soft:
        sheet.text(settling.say("taken_as_soft", layer=soft.title))
    share = sheet["stop_ratio"].si if "stop_ratio" in sheet else 0.1 if soft else 0.2
    ratio, source = ("stop_ratio", PRACTICE) if "stop_ratio" in sheet else (str(share), _STOP)
    row.branch(f"sigma_zp <= {ratio}*sigma_zg", settling.say("stop", number=row.key), source=source)
    sheet.run(replace(named(same_as, "H_cn", "H_cn", settling.say("H_cn"), _STOP), fixed=True), x=row["z"])
    end = profile.layers[-1].bottom
    if end and "s_i" in row and last.row.branch("end < z_ground + b", source=PRACTICE, end=end, b=base.b):
        sheet.warn(settling.say("unknown_below", end=end))
    return share


def _leave_deeper_layers(sheet: Sheet, profile: Profile, last: Sublayer) -> None:
    """Leave open the layers that a given `H_cn` cuts off, since the true zone may reach them."""
    deeper = profile.down_from(last.layer)[1:]
    if cut_off := [layer for layer in deeper if profile.is_above(last.row["z_ground"], layer.top)]:
        sheet.leave(settling.say("cut_off", layer=cut_off[0].title), states.LOWER_LAYERS)


def _tabulate(sheet: Sheet, zone: list[Sublayer], kernel: Kernel) -> None:
    def cells(row: Sheet, own: Sheet, layer: Layer | None) -> list[CellLike]:
        modulus = layer.get("E") if layer and compression.law_of(sheet, layer) == "modulus" else None
        stresses = [own.get("sigma_zp") if own.key != row.key else None, row.get("sigma_zp_n")]
        stresses += map(row.get, (replaced.COLUMN, "sigma_zp", "sigma_zg", "sigma_mean"))
        depths = [row.get("z"), row.get("h_i"), *map(own.get, kernel.columns)]
        return [row.key, layer.number if layer else None, *depths, *stresses, modulus, row.get("s_i")]

    rows = [cells(sheet.row(0), sheet.row(0), None), *(cells(part.row, part.own, part.layer) for part in zone)]
    headings = [(Symbol("i"),), settling.say("layer")]
    caption = settling.say("caption" if "s_i" in zone[0].row else "stress_caption")
    sheet.table(caption, [*headings, *[None] * (len(rows[0]) - 2)], rows)
    if tested := [part for part in zone if "s_i" in part.row and compression.law_of(sheet, part.layer) != "modulus"]:
        names = ("p_1", "p_2", "p_c", "e_1", "e_2", "s_i")
        rows = [[part.row.key, part.layer.number, *map(part.row.get, names)] for part in tested]
        sheet.table(settling.say("tests_caption"), [*headings, *[None] * len(names)], rows)
    for layer, group in groupby((part for part in tested if "e_1" in part.row), key=lambda part: part.layer):
        chart = compression.curve_chart(layer, [part.row for part in group])
        sheet.figure(settling.say("curve_figure", layer=layer.title), chart)


def _chart(sheet: Sheet, zone: list[Sublayer], share: float) -> Chart:
    rows = [sheet.row(0), *(part.row for part in zone)]
    added, own = (tuple((row[name].si, row["z"].si) for row in rows) for name in ("sigma_zp", "sigma_zg"))
    boundaries = [
        Level(upper.row["z"].si, lower.layer.title) for upper, lower in pairwise(zone) if upper.layer is not lower.layer
    ]
    curves = (
        Curve((Symbol("sigma_zp"),), added),
        Curve((Symbol("sigma_zg"),), own, "dashed"),
        Curve((Amount(share), Symbol("sigma_zg")), tuple((share * stress, depth) for stress, depth in own), "dotted"),
    )
    levels = (*boundaries, Level(rows[-1]["z"].si, sheet["H_cn"].equation))
    return Chart(Axis(settling.say("stress"), "kPa"), Axis(settling.say("depth"), "m"), curves, levels, y_down=True)


def _warn_of_finite_layer(sheet: Sheet, base: Base, zone: list[Sublayer]) -> None:
    if not (moduli := list(filter(None, {part.layer.number: part.layer.get("E") for part in zone}.values()))):
        return
    is_wide = sheet.branch("b > 10[m]", source=_FINITE, b=base.b)
    is_wide_on_stiff = is_wide and sheet.branch("min(E) >= 10[MPa]", source=_FINITE, E=moduli)
    if is_wide_on_stiff or sheet.branch("max(E) >= 100[MPa]", source=_FINITE, E=moduli):
        sheet.warn(settling.say("finite_layer"))
