"""The three ways from a cone's resistance to a pile's: Annex G, and clause 7.3 for driven and for bored piles."""

from collections.abc import Callable

from calcdoc.engine import Citation, Sheet, Step
from calcdoc.engine.lookup import Series, look_up
from calcdoc.mechanics.ground.profile import Layer
from calcdoc.mechanics.piles import single_pile
from calcdoc.mechanics.piles.single_pile import is_bored, kind_of
from calcdoc.mechanics.standards import TCVN_10304, points, table
from calcdoc.records import Record
from calcdoc.trace.record import Value
from calcdoc.wording import Amount, Text

from . import steps
from .steps import cpt

_CLASSES, _TABLE_15 = TCVN_10304.table("G.2"), TCVN_10304.table(15)


class Formula(Record, frozen=True):
    """Its window reaches `above` and `below` pile widths from the tip. `friction` works `f`, and `tip` works `q_b`."""

    name: str
    source: Citation
    above: int
    below: int
    friction: Callable[[Sheet, Layer], None]
    tip: Callable[[Sheet, Layer], None]
    Q_fi: Step = single_pile.Q_fi
    takes_sleeve: bool = False


def _class_of(sheet: Sheet, layer: Layer, q_c: Value) -> tuple[dict[str, str], Text]:
    """Return the row of Table G.2, which is read without interpolation, and its name."""
    rows = table("pile_cpt_bored_classes" if is_bored(sheet) else "pile_cpt_driven_classes")
    key = next(
        key
        for key, cells in rows.items()
        if key.startswith(kind_of(layer))
        and (not cells["q_c"] or sheet.branch(f"q_c {cells['q_c']}[kPa]", source=_CLASSES, q_c=q_c))
    )
    return rows[key], cpt.say(f"class.{key}")


def _friction_by_class(row: Sheet, layer: Layer) -> None:
    cells, soil = _class_of(row, layer, row["q_ci"])
    row.show(row.constant("alpha", "alpha_~f,#", cpt.say("alpha", soil=soil), float(cells["alpha"]), "", _CLASSES))
    row.show(row.constant("f_max", "f_max,#", cpt.say("f_max"), float(cells["f_max"]), "kPa", _CLASSES))
    row.run(steps.f_annex)


def _tip_by_class(sheet: Sheet, layer: Layer) -> None:
    cells, soil = _class_of(sheet, layer, sheet["q_cp"])
    sheet.show(sheet.constant("k_c", "k_c", cpt.say("k_c", soil=soil), float(cells["k_c"]), "", _CLASSES))
    sheet.run(steps.q_b_annex)


def _table_14(file: str, column: str) -> Series:
    return Series(TCVN_10304.table(14), points(file, column), "kPa", flat_below=True, flat_above=True)


def _friction_by_sleeve(row: Sheet, layer: Layer) -> None:
    title = cpt.say("beta", soil=cpt.say(f"kind.{kind_of(layer)}"))
    look_up(row, _table_14("pile_cpt_shaft", kind_of(layer)), row["f_si"], "beta", "beta_s,#", title)
    row.run(steps.f_sleeve)


def _tip_of_driven(sheet: Sheet, layer: Layer) -> None:
    look_up(sheet, _table_14("pile_cpt_tip", "beta_1"), sheet["q_cp"], "beta_1", "beta_1", cpt.say("beta_1"))
    sheet.run(steps.q_b_driven)


def _from_table_15(sheet: Sheet, layer: Layer, name: str, spelling: str, q_c: Value) -> Text:
    """Look `name` up, or return why the table has no value."""
    listed, soil = points("pile_cpt_bored", f"{name}_{kind_of(layer)}"), cpt.say(f"kind.{kind_of(layer)}")
    if sheet.branch(f"q_c < {listed[0][0]:g}[kPa]", source=_TABLE_15, q_c=q_c):
        least = Amount(1000 * listed[0][0], "kPa")
        return cpt.say("under_table", layer=layer.title, found=q_c.equation, soil=soil, least=least)
    series = Series(_TABLE_15, listed, "kPa", "kPa", flat_above=True)
    look_up(sheet, series, q_c, name, spelling, cpt.say(f"{name}_bored", soil=soil))
    return ()


def _friction_of_bored(row: Sheet, layer: Layer) -> None:
    if why := _from_table_15(row, layer, "f", "f_#", row["q_ci"]):
        row.warn(why + cpt.say("so_no_friction"))
        no_friction(row)


def _tip_of_bored(sheet: Sheet, layer: Layer) -> None:
    if why := _from_table_15(sheet, layer, "q_b", "q_b", sheet["q_cp"]):
        raise sheet.error(why + cpt.say("so_no_tip"), sheet["L_c"].place)


def no_friction(row: Sheet) -> None:
    row.show(row.constant("f", "f_#", cpt.say("no_friction"), 0, "kPa"))


ANNEX_G = Formula("annex", steps.ANNEX_G, 3, 3, _friction_by_class, _tip_by_class)
DRIVEN = Formula("driven", steps.DRIVEN_PILES, 1, 4, _friction_by_sleeve, _tip_of_driven, takes_sleeve=True)
BORED = Formula("bored", steps.BORED_PILES, 1, 2, _friction_of_bored, _tip_of_bored, steps.Q_fi)


def formula_of(sheet: Sheet) -> Formula:
    return ANNEX_G if sheet.choice("formula") == "annex-g" else BORED if is_bored(sheet) else DRIVEN
