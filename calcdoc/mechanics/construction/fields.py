"""The inputs that change what is built and ordered. Only `round_to` changes a check.

The steel's mass is here too, as the result that tells whether anything was built.
"""

from calcdoc.engine import GEOMETRY, Topic
from calcdoc.engine.fields import NOT_NEGATIVE, POSITIVE, Range
from calcdoc.engine.kinds import Expr, Mass
from calcdoc.formula.functions import total

building = Topic("construction")

ROUND_TO = building.number("round_to", "Δ", "mm", optional=True, valid=Range(1, 500), example="50 mm")
LEAN = building.number("lean", "t_lót", "m", default=0.1, valid=NOT_NEGATIVE, usual=Range(0, 0.3))
MARGIN = building.number("lean_margin", "c_lót", "m", default=0.1, valid=NOT_NEGATIVE, usual=Range(0, 0.3))
STOCK = building.number("stock", "L_cây", "m", default=11.7, valid=Range(4), usual=Range(6, 12))
COUNT = building.number("count", "n_m", "", optional=True, valid=POSITIVE)
FIELDS = (ROUND_TO, LEAN, MARGIN, STOCK, COUNT)


@building.step("m", "kg", GEOMETRY, fixed=True)
def steel_total(masses: Mass) -> Expr:
    return total(masses)
