"""The properties that a laboratory reports, with the variation that one layer may show in each."""

from calcdoc.engine import Topic
from calcdoc.engine.fields import NOT_NEGATIVE, POSITIVE, NumberField, Range
from calcdoc.mechanics.standards import TCVN_9362
from calcdoc.records import Record

statistics = Topic("statistics")
ANNEX_A = TCVN_9362.annex("A")
VARIATION = statistics.limit_state("variation")
SHEAR_VARIATION = 0.3


class Property(Record, frozen=True):
    """A soil property. Only those that `has_bounds` get design values; for the rest the standard value serves."""

    field: NumberField
    variation: float | None
    has_bounds: bool = False

    @property
    def name(self) -> str:
        return self.field.name


def _column(name: str, spelling: str, label: str, usual: Range) -> NumberField:
    return statistics.number(name, spelling, label, optional=True, valid=POSITIVE, usual=usual)


PROPERTIES = (
    Property(_column("gamma", "gamma", "kN/m3", Range(12, 24)), 0.05, has_bounds=True),
    Property(_column("gamma_sub", "gamma_đn", "kN/m3", Range(3, 13)), None, has_bounds=True),
    Property(_column("gamma_d", "gamma_k~k", "kN/m3", Range(5, 22)), None),
    Property(_column("W", "W", "%", Range(2, 250)), 0.15),
    Property(_column("G_s", "G_s", "", Range(2, 3)), 0.01),
    Property(_column("gamma_s", "gamma_s", "kN/m3", Range(20, 30)), 0.01),
    Property(_column("e", "e", "", Range(0.25, 4)), None),
    Property(_column("W_L", "W_L", "%", Range(10, 200)), 0.15),
    Property(_column("W_P", "W_P", "%", Range(5, 100)), 0.15),
    Property(_column("E", "E", "kPa", Range(300, 300_000)), 0.3),
    Property(_column("q_u", "q_u", "kPa", Range(5, 200_000)), 0.4, has_bounds=True),
)

_LABELS = tuple(statistics.choice(name, {}, optional=True) for name in ("layer", "borehole", "sample"))
SIGMA = statistics.number("sigma", "sigma", "kPa", valid=NOT_NEGATIVE, usual=Range(5, 2000))
TAU = statistics.number("tau", "tau", "kPa", valid=NOT_NEGATIVE, usual=Range(1, 2000))

SAMPLES = statistics.table(
    "samples",
    *_LABELS,
    *(each.field for each in PROPERTIES),
    optional=True,
    subject="samples",
    example="""\
layer; sample; gamma (kN/m3); W (%)
1; HK1-1; 18,4; 27,5
1; HK1-2; 18,7; 26,1
1; HK1-3; 18,5; 28,3
1; HK2-1; 18,9; 25,8
1; HK2-2; 18,3; -
1; HK2-3; 18,6; 27,0""",
)
SHEAR = statistics.table(
    "shear",
    *_LABELS,
    SIGMA,
    TAU,
    optional=True,
    subject="samples",
    spread=("sigma", "tau"),
    example="""\
layer; sample; 100 kPa; 200 kPa; 300 kPa
1; HK1-1; 54,2; 86,9; 118,4
1; HK1-2; 55,1; 88,0; 119,6
1; HK1-3; 53,4; 85,8; 117,2
1; HK2-1; 56,5; 85,3; 121,0
1; HK2-2; 54,8; 87,4; 120,3
1; HK2-3; 55,9; 86,1; 118,0""",
)
