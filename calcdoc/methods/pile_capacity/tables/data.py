"""Tables 2 to 7 of TCVN 10304:2014, and the rows of them that a pile and a layer take."""

from calcdoc.engine import Sheet, Topic
from calcdoc.engine.lookup import Grid, Series
from calcdoc.mechanics.ground.profile import Layer
from calcdoc.mechanics.piles.single_pile import is_sand, soil_of
from calcdoc.mechanics.standards import TCVN_10304, points, table

tabled = Topic("pile_tables")
DRIVEN_PILES, BORED_PILES = TCVN_10304.clause("7.2.2"), TCVN_10304.clause("7.2.3")
_SAND_COLUMNS = {
    "sand-gravelly": "0.2",
    "sand-coarse": "0.2",
    "sand-medium": "0.2",
    "sand-fine": "0.3",
    "sand-silty": "0.4",
}


def _headings(name: str) -> list[str]:
    return [heading for heading in next(iter(table(name).values())) if heading[0].isdigit()]


def _by_depth(name: str, number: int, column: str, flat_below: bool = False) -> Series:
    """Return a column by depth. The last row serves all greater depths, unless the column stops short of it."""
    listed = points(name, column)
    return Series(TCVN_10304.table(number), listed, "m", "kPa", flat_below, len(listed) == len(table(name)))


def _by_liquidity(name: str, number: int, flat_below: bool = False) -> Grid:
    return Grid({float(head): _by_depth(name, number, head, flat_below) for head in _headings(name)}, flat_below=True)


def by_angle(column: str) -> Series:
    return Series(TCVN_10304.table(6), points("pile_bored_alpha", column), "°")


def tip_in_sand(soil: str) -> Series:
    return _by_depth("pile_tip_sand", 2, soil)


def shaft_in_sand(soil: str) -> Series:
    return _by_depth("pile_shaft", 3, _SAND_COLUMNS[soil], flat_below=True)


DRIVEN_TIP = _by_liquidity("pile_tip_cohesive", 2)
SHAFT = _by_liquidity("pile_shaft", 3, flat_below=True)
BORED_TIP = _by_liquidity("pile_bored_tip", 7)
ALPHA_3 = Grid(
    {
        float(head): Series(TCVN_10304.table(6), points("pile_bored_alpha_3", head), flat_above=True)
        for head in _headings("pile_bored_alpha_3")
    },
    "°",
)
ALPHA_4 = Grid({float(head): by_angle(head) for head in _headings("pile_bored_alpha")}, "m", flat_below=True)


def driven_row(sheet: Sheet, layer: Layer) -> str:
    """Return the row of Table 4 that applies."""
    if row := {"hammer": "1", "prebored": "2a", "prebored-tight": "2b"}.get(sheet.choice("install")):
        return row
    if is_sand(layer):
        return "7b" if soil_of(layer) == "sand-silty" else "7a"
    return "7c" if sheet.branch("I_L < 0.5", source=TCVN_10304.table(4), I_L=layer.need("I_L")) else "7d"
