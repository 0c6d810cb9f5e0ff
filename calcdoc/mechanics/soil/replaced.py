"""What a cushion weighs more than the soil that it replaced, as a load on the ground under it."""

from dataclasses import replace

from calcdoc.engine import GEOMETRY, PRACTICE, STATICS, Sheet, Topic
from calcdoc.engine.kinds import Expr, Length, Pressure, Ratio
from calcdoc.engine.lookup import named
from calcdoc.mechanics import states
from calcdoc.mechanics.ground.profile import Layer, Profile
from calcdoc.mechanics.ground.stresses import SOIL_MECHANICS, lengths, overburden
from calcdoc.trace.record import Value

from . import kernels

extra = Topic("replaced")
WEIGHT = extra.choice("weight", {"counted": ("kể đến",), "ignored": ("bỏ qua",)}, optional=True)
COLUMN = "sigma_sand"


@extra.step("Δp_d", "kPa", STATICS)
def p_sand(of_sand: Pressure, of_soil: Pressure) -> Expr:
    return of_sand - of_soil


@extra.step("sigma_zd,#", "kPa", STATICS, name=COLUMN)
def within(p_sand: Pressure, z: Length, h_d: Length) -> Expr:
    return p_sand * z / h_d


@extra.step("xi_d,#", "", GEOMETRY, name="depth_ratio")
def under_the_cushion(z: Length, h_d: Length, b: Length) -> Expr:
    return 2 * (z - h_d) / b


@extra.step("sigma_zd,#", "kPa", PRACTICE, name=COLUMN)
def below(alpha: Ratio, p_sand: Pressure) -> Expr:
    return alpha * p_sand


@extra.step("sigma_zp,#", "kPa", PRACTICE, name="sigma_zp")
def with_sand(of_footings: Pressure, sigma_sand: Pressure) -> Expr:
    return of_footings + sigma_sand


@extra.step("sigma_zg,#", "kPa", SOIL_MECHANICS, name="sigma_zg")
def before(after: Pressure, excess: Pressure) -> Expr:
    return after - excess


def weigh(sheet: Sheet, profile: Profile) -> bool:
    """Work `p_sand`, and return whether the settlement must carry it."""
    cushion = profile.cushion
    if not (cushion and cushion.bottom):
        return False
    grounds = {"sand": profile, "soil": profile.natural}
    slices = {name: each.slices(cushion.top, cushion.bottom) for name, each in grounds.items()}
    if not all(part.layer.get("gamma_sub" if part.submerged else "gamma") for part in slices["soil"]):
        sheet.leave(extra.say("no_weight"), states.SETTLEMENT, subject=extra.say("subject"))
        return False
    is_counted = sheet.choice(f"cushion.{WEIGHT.name}") != "ignored"
    shown, weights = sheet if is_counted else sheet.hidden(), {}
    shown.text(extra.say("intro"))
    for name, parts in slices.items():
        step = named(overburden, f"q_{name}", "q_d" if name == "sand" else "q_tn", extra.say(name))
        heights = lengths(sheet, parts, f"h_{name}", "h_#")
        weights[f"of_{name}"] = shown.run(step, gamma=[part.weight() for part in parts], h=heights)
    shown.run(p_sand, **weights)
    if not shown.branch("p_sand > 0", extra.say("heavier"), extra.say("lighter"), source=STATICS):
        return False
    if not is_counted:
        place = sheet.choices[f"cushion.{WEIGHT.name}"].place
        sheet.warn(extra.say("ignored", excess=sheet[p_sand.name].equation), place)
    elif "l" in sheet:
        sheet.run(replace(kernels.side_ratio, name="side_ratio_d", spelling="eta_d"), **_sides(sheet))
    return is_counted


def _sides(sheet: Sheet) -> dict[str, Value]:
    b, l = sheet["b_d"], sheet["l_d"]
    return {"b": b, "l": l} if "l" not in sheet or sheet.branch("b_d <= l_d", source=GEOMETRY) else {"b": l, "l": b}


def add_stress(row: Sheet, bare: Sheet, layer: Layer, profile: Profile) -> None:
    """Work a sublayer's stresses from the `bare` ones, which count the sand's whole weight as the soil's own."""
    h_d, excess = row.values["cushion.thickness"], row[p_sand.name]
    if layer is profile.cushion:
        excess = row.run(within, h_d=h_d)
    else:
        is_first = not any(value.working and value.working.step == below.id for value in row.series(COLUMN))
        row = replace(row, shown=is_first)
        row.text(extra.say("first_row", number=row.key, z=row["z"].equation))
        own = row.row("sand", shown=True, label=row.label)
        own.run(under_the_cushion, h_d=h_d, b=_sides(row)["b"])
        ratio = {"side_ratio": row["side_ratio_d"]} if "l" in row else {}
        alpha = own.run_bound(
            replace(kernels.alpha_rectangle if ratio else kernels.alpha_strip, spelling="alpha_d,#"), ratio
        )
        row.run(below, alpha=alpha)
    row.run(with_sand, of_footings=bare["sigma_zp"])
    row.run(before, after=bare["sigma_zg"], excess=excess)
