"""Where the piles stand, and the service load on each."""

from dataclasses import replace

from calcdoc import limits
from calcdoc.engine import STATICS, Sheet, Topic, enter
from calcdoc.engine.kinds import Expr, Force, Ratio
from calcdoc.formula.functions import total
from calcdoc.mechanics import loads, plan
from calcdoc.mechanics.plan import Spot
from calcdoc.methods import pile_group
from calcdoc.methods.pile_group.forces import S_min, gap, group

pile_settlement = Topic("pile_settlement")
SMALL_GROUP = 25

_PILES = pile_settlement.table(
    "piles",
    group.choice("name", {}, optional=True),
    group.number("x", "x_#", "m"),
    group.number("y", "y_#", "m"),
    replace(pile_settlement.number("N_own", "N_#", "kN", optional=True), name="N"),
    optional=True,
)
FIELDS = (
    pile_settlement.number("N", "N", "kN", optional=True, example="1500 kN"),
    *(field for field in loads.LOADS if field.name == "n"),
    *(field for field in pile_group.FIELDS if field.name in ("layout", "S")),
    _PILES,
)


@pile_settlement.step("N_tb", "kN", STATICS)
def N_mean(N: Force, n: Ratio, n_p: Ratio) -> Expr:
    return N / (n * n_p)


@pile_settlement.step("N_tb", "kN", STATICS, name="N_mean")
def N_mean_of_own(N_pile: Force, n_p: Ratio) -> Expr:
    return total(N_pile) / n_p


@pile_settlement.step("N_#^tc", "kN", STATICS)
def N_pile(N: Force, n: Ratio) -> Expr:
    return N / n


def loaded_piles(sheet: Sheet) -> list[Spot]:
    """Return the piles, and work `N_mean`. Those with loads of their own have `N_pile`."""
    spots = _placed(sheet)
    sheet.constant("n_p", "n_c", group.say("n_p"), len(spots), "")
    for index, spot in enumerate(spots[:-1], 1):
        others = spots[index:]
        spot.row.run(gap, x_others=[each.x for each in others], y_others=[each.y for each in others])
    if len(spots) > 1:
        least = sheet.hidden().run(S_min)
        sheet.require("S_min > size", group.say("overlap", gap=least), sheet.get("S") or spots[0].x)
    own = sheet.series("N")
    if len(own) != (0 if "N" in sheet else len(spots)):
        raise sheet.error(pile_settlement.say("which_load"), own[0].place if own else None)
    given = own or [sheet["N"]]
    for load in given:
        sheet.require("N >= 0", pile_settlement.say("pulled", load=load.equation), load, N=load)
    if own:
        for spot in spots:
            sheet.row(spot.row.key, shown=spot is spots[0]).run(N_pile)
    sheet.run(N_mean_of_own if own else N_mean)
    sheet.require("N_mean > 0", pile_settlement.say("unloaded"), given[0])
    return spots


def _placed(sheet: Sheet) -> list[Spot]:
    table, layout = sheet.ledger.tables.get("piles"), sheet.choice("layout")
    if (table and layout) or bool(layout) != ("S" in sheet):
        raise sheet.error(group.say("which_layout"))
    if layout:
        return plan.laid_out(sheet, layout)
    if table is None:
        row = sheet.row(1)
        return [
            Spot(
                row, *(row.constant(each.name, f"{each.name}_#", each.title(), 0, "m") for each in _PILES.columns[1:3])
            )
        ]
    if len(table.rows) > limits.PILES:
        raise sheet.error(group.say("too_many", limit=limits.PILES), table.place)
    rows = [sheet.row(number) for number in range(1, len(table.rows) + 1)]
    for row, typed in zip(rows, table.rows, strict=True):
        enter(row, _PILES.columns[1:], typed.cells)
    return [Spot(row, row["x"], row["y"]) for row in rows]
