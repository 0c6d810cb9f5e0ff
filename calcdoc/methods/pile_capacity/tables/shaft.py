"""Friction on the shaft, sublayer by sublayer, from Tables 3 to 5."""

from dataclasses import replace

from calcdoc.engine import GEOMETRY, CellLike, Sheet
from calcdoc.engine.kinds import Expr, Length, Pressure, Ratio
from calcdoc.engine.lookup import cells_read, look_up, look_up_grid, named, same_as
from calcdoc.mechanics.ground.fields import ground
from calcdoc.mechanics.ground.profile import Layer, Profile, Slice
from calcdoc.mechanics.standards import TCVN_10304, table
from calcdoc.methods.pile_capacity import single_pile
from calcdoc.methods.pile_capacity.reliability import factor
from calcdoc.methods.pile_capacity.single_pile import is_bored, is_sand, is_wet, soil_name, soil_of
from calcdoc.wording import Symbol

from .data import BORED_PILES, DRIVEN_PILES, SHAFT, driven_row, shaft_in_sand, tabled

_CELL_HEADINGS = ("z_a", "z_b", "I_L,c", "f_c,a", "f_c,b", "I_L,d", "f_d,a", "f_d,b", "f_i")


@tabled.step("z_#", "m", GEOMETRY, name="z", fixed=True)
def z_below_datum(top: Length, l: Length, datum: Length) -> Expr:
    return top + l / 2 - datum


@tabled.step("Q_f,#", "kN", DRIVEN_PILES)
def Q_fi(u: Length, gamma_cf: Ratio, f: Pressure, l: Length) -> Expr:
    return u * gamma_cf * f * l


@tabled.step("Q_f,#", "kN", DRIVEN_PILES, name="Q_fi")
def Q_fi_raised(u: Length, gamma_cf: Ratio, k_f: Ratio, f: Pressure, l: Length) -> Expr:
    return u * gamma_cf * k_f * f * l


def work_shaft(sheet: Sheet, profile: Profile) -> None:
    shaft = single_pile.sublayers(sheet, profile)
    sheet.text(tabled.say("sublayers"))
    layers = {part.layer.number: part.layer for part in shaft}
    carrying = {number for number, layer in layers.items() if _carries(sheet, layer)}
    cells: list[list[CellLike]] = []
    seen: set[bool] = set()
    for number, part in enumerate(shaft, 1):
        sand, carries = is_sand(part.layer), part.layer.number in carrying
        row = single_pile.open_row(sheet, number, part, shown=carries and sand not in seen)
        row.run(z_below_datum if "datum" in sheet else single_pile.z, top=part.top)
        if not carries:
            row.constant("f", "f_#", tabled.say("no_friction"), 0, "kPa")
            row.run(single_pile.Q_fi)
            continue
        seen.add(sand)
        _friction(row, part)
        argument = soil_name(part.layer) if sand else part.layer.need("I_L")
        cells.append([number, row["z"], argument, *cells_read(row, "f"), row["f"]])
    if cells:
        sheet.section(tabled.say("section.cells"), 2)
        sheet.text(tabled.say("cells"))
        arguments = [ground.say("heading.slice"), (Symbol("z_i"),), tabled.say("column")]
        headings = [*arguments, *((Symbol(each),) for each in _CELL_HEADINGS)]
        sheet.table(tabled.say("cells_caption"), headings, cells)
    single_pile.sum_shaft(sheet, profile, shaft, ("f", "k_f", "gamma_cf"))


def _carries(sheet: Sheet, layer: Layer) -> bool:
    """Whether Table 3 has the layer's soil. Says how it is read."""
    if not is_sand(layer):
        liquidity = layer.need("I_L")
        if sheet.branch("I_L > 1", I_L=liquidity):
            sheet.warn(tabled.say("flowing", layer=layer.title, found=liquidity.equation))
            return False
        sheet.branch("I_L < 0.2", tabled.say("stiff", layer=layer.title), I_L=liquidity)
        return True
    if layer.word("density") == "loose":
        sheet.warn(tabled.say("loose", layer=layer.title))
        return False
    if not layer.word("density"):
        sheet.text(tabled.say("assumed_medium", layer=layer.title))
    if soil_of(layer) == "sand-gravelly":
        sheet.text(tabled.say("gravelly", layer=layer.title))
    return True


def _friction(row: Sheet, part: Slice) -> None:
    layer = part.layer
    if is_sand(layer):
        look_up(row, shaft_in_sand(soil_of(layer)), row["z"], "f", "f_#", tabled.say("f_sand", soil=soil_name(layer)))
    else:
        look_up_grid(row, SHAFT, row["z"], layer.need("I_L"), "f", "f_#", tabled.say("f"))
    _raise(row, layer)
    _gamma_cf(row, layer)
    step = Q_fi_raised if "k_f" in row else Q_fi
    row.run(replace(step, citation=BORED_PILES) if is_bored(row) else step)


def _raise(row: Sheet, layer: Layer) -> None:
    if is_sand(layer):
        if layer.word("density") == "dense":
            factor(row, "k_f", "k_f,#", tabled.say("k_f_dense"), 1.3, DRIVEN_PILES)
    elif (voids := layer.get("e")) and row.branch("e < 0.6" if soil_of(layer) == "clay" else "e < 0.5", e=voids):
        factor(row, "k_f", "k_f,#", tabled.say("k_f_compact"), 1.15, DRIVEN_PILES)


def _gamma_cf(row: Sheet, layer: Layer) -> None:
    if is_bored(row):
        item, number, soil = "3b" if is_wet(row) else "3a", 5, "sand" if is_sand(layer) else soil_of(layer)
        if (item, soil) == ("3a", "clay"):
            row.run(named(same_as, "gamma_cf", "gamma_cf,#", tabled.say("gamma_cf", row=item)), x=row["gamma_cf_clay"])
            return
        listed = table("pile_bored_factors")[item][soil]
    else:
        item, number = driven_row(row, layer), 4
        listed = table("pile_driven_factors")[item]["gamma_cf"]
    factor(row, "gamma_cf", "gamma_cf,#", tabled.say("gamma_cf", row=item), float(listed), TCVN_10304.table(number))
