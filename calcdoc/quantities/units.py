"""Unit text to a size and a dimension. A unit keeps its author's form: kN·m/m is not reduced to kN."""

import math
import re
import unicodedata
from functools import lru_cache

from msgspec import Struct

from calcdoc import limits

from .registry import ACCELERATION, ANGLE, FORCE, NAMES, NUMBER, Dimension, measure, raised, simple_power

_SPELLINGS = {name: name for name in NAMES} | {
    **dict.fromkeys(["°", "độ", "do", "degree", "degrees"], "deg"),
    **dict.fromkeys(["tf", "tonf", "Ton", "Mton", "tấn", "tan", "ton_force", "tonne_force"], "T"),
    **dict.fromkeys(["lb", "lbs"], "lbf"),
    **dict.fromkeys(["kips", "kipf"], "kip"),
    **dict.fromkeys(["kgf", "kGf"], "kG"),
    **dict.fromkeys(["lít", "l"], "litre"),
    "mét": "m", "in": "inch", "radian": "rad", "min": "minute", "phút": "minute", "giây": "s", "giờ": "h",
    "ngày": "day", "năm": "year", "tháng": "month",
    "yr": "year", "nam": "year", "thang": "month", "ngay": "day",
    "days": "day", "months": "month", "years": "year", "°C": "K", "%": "%", "‰": "‰",
}  # fmt: skip
_LABELS = {"deg": "°", "inch": "in", "litre": "l", "minute": "min", "day": "ngày", "year": "năm", "month": "tháng"}
_GLUED = {
    force + length: (_SPELLINGS[force], length)
    for force in ("N", "daN", "kN", "MN", "T", "tf", "tonf", "Ton", "kG", "kgf", "t", "kg")
    for length in ("m", "cm", "mm")
}
_EXACT: dict[str, tuple[str, ...]] = {**_GLUED, **{text: (name,) for text, name in _SPELLINGS.items()}}
# Later entries win, so a doubtful KG or TM is a mass, which becomes a force only where a force is expected.
_ANY_CASE = {
    text.lower(): names
    for text, names in sorted(_EXACT.items(), key=lambda item: item[1][0] in ("kg", "t"))
    if text not in ("g", "K", "s", "h")
}
_MILLI = re.compile(r"mN|mPa|mn")  # never to be taken for mega
_RATIOS = {"%": 0.01, "‰": 0.001}
_WEIGHT_OF = {"kg": "kG", "t": "T"}
_FRACTION = re.compile(r"\^\((-?[0-9]{1,2})/([1-9][0-9]?)\)")
_TOKEN = re.compile(r"(°C|°|%|‰|[^\W\d]+)(?:(?:\^|\*\*)?(-?[0-9]{1,2}(?:\.[0-9]+)?))?|(/)|[ .·⋅*×()-]")
_UNREADABLE = re.compile(r"\)[^\s)]|\)\s+\S|\(.*/.*\).|[^\W\d]-?[0-9]+\.(?!5\b)[0-9]")
# 18°5 is an angle with its minute sign left out, and never degrees to the fifth power.
_LOOSE_MINUTES = re.compile(r"(?:[°º˚]|độ|do|deg)-?[0-9]", re.IGNORECASE)
# Beside feet and inches a ton is the short ton, 9 % lighter than the tonne-force that it is beside metres.
_SHORT_TON = re.compile(r"\btons?\b.*\b(?:ft|in)", re.IGNORECASE)
SUPERSCRIPTS = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_ALL_POWERS = 32  # GPa to this power still fits a float

Factors = tuple[tuple[str, float], ...]


class UnreadableError(ValueError):
    """Text that is no number or unit. `key` names the message; the layer above words it."""

    def __init__(self, key: str, **details: str) -> None:
        super().__init__(key, details)
        self.key = key
        self.details = details


class Unit(Struct, frozen=True):
    label: str
    factor: float
    dimension: Dimension
    factors: Factors

    def __hash__(self) -> int:
        return hash(self.label)

    @property
    def is_angle(self) -> bool:
        return self.dimension == ANGLE


@lru_cache(maxsize=1024)
def unit(text: str) -> Unit:
    """Read a unit. Everything after a slash divides, as engineers mean kN/m.m and kG/cm2/s."""
    typed = text.strip()
    clean = unicodedata.normalize("NFKC", re.sub("[º˚]", "°", typed)).replace("−", "-")
    clean = re.sub(r"^1\s*(?=/)", "", clean)
    clean = _FRACTION.sub(lambda found: f"^{int(found[1]) / int(found[2]):.6f}", clean)
    unknown = UnreadableError("unknown_unit", found=typed)
    if len(clean) > limits.UNIT_LENGTH or _UNREADABLE.search(clean):
        raise unknown
    if _LOOSE_MINUTES.search(typed) or _SHORT_TON.search(clean):
        raise unknown
    factors: list[tuple[str, float]] = []
    sign, position = 1, 0
    while position < len(clean):
        if not (token := _TOKEN.match(clean, position)):
            raise unknown
        position = token.end()
        if token[3]:
            sign = -1
        elif word := token[1]:
            if not (names := _EXACT.get(word) or (None if _MILLI.match(word) else _ANY_CASE.get(word.lower()))):
                raise unknown
            *leading, last = names
            factors += [(name, sign) for name in leading] + [(last, sign * simple_power(float(token[2] or 1), 1e-4))]
    powers = [abs(power) for _, power in factors]
    is_bounded = all(0 < power <= limits.UNIT_POWER for power in powers) and sum(powers) <= _ALL_POWERS
    if (clean and not factors) or clean.endswith("/") or not is_bounded:
        raise unknown
    return compose(tuple(factors), celsius="°C" in clean)


def compose(factors: Factors, celsius: bool = False) -> Unit:
    size, dimension = 1.0, NUMBER
    for name, power in factors:
        one, of_one = (_RATIOS[name], NUMBER) if name in _RATIOS else measure(name)
        size *= one**power
        dimension = dimension * of_one**power
    labels = _LABELS | {"K": "°C"} if celsius else _LABELS
    above = "·".join(labels.get(name, name) + _exponent(power) for name, power in factors if power > 0)
    below = [labels.get(name, name) + _exponent(-power) for name, power in factors if power < 0]
    divisor = f"({'·'.join(below)})" if len(below) > 1 else "".join(below)
    return Unit(f"{above or 1}/{divisor}" if below else above, size, raised(dimension, 1), factors)


def _exponent(power: float) -> str:
    if power == 1:
        return ""
    if power == int(power):
        return str(int(power)).translate(SUPERSCRIPTS)
    from fractions import Fraction

    simple = Fraction(power).limit_denominator(99)
    return f"^({simple})" if float(f"{power:g}") != power == float(simple) and simple.numerator < 100 else f"^{power:g}"


def under_gravity(mass: Unit) -> Unit | None:
    """Return the weight of a unit of mass: t/m³ gives T/m³. None if the unit holds no mass."""
    masses = [power for name, power in mass.factors if name in ("kg", "t", "g")]
    if masses != [1]:
        return None
    if mass.label == "g/cm³":
        return unit("T/m3")
    weight = compose(tuple((_WEIGHT_OF.get(name, name), power) for name, power in mass.factors))
    return weight if weight.dimension == mass.dimension * ACCELERATION else None


@lru_cache(maxsize=1024)
def in_system(dimension: Dimension, force: str, length: str) -> Unit:
    """Return the `coherent` unit, but with the mass that the force accelerates: tonnes beside kN and m."""
    plain = coherent(dimension, force, length)
    heavy = dict(plain.factors).get("kg", 0)
    size = measure(force)[0] / measure(length)[0]
    named = next((name for name in ("kg", "t") if math.isclose(measure(name)[0], size)), None)
    if not heavy or named == "kg":
        return plain
    powers = {name: power for name, power in plain.factors if name != "kg"}
    for name, power in ({named: 1} if named else {force: 1, "s": 2, length: -1}).items():
        powers[name] = powers.get(name, 0) + power * heavy
    factors = [(name, power) for name, power in powers.items() if power]
    factors.sort(key=lambda factor: factor[0] not in (named, force))
    return compose(tuple(factors))


def as_meant(typed: Unit) -> Unit:
    """Return kg/cm² and its like as pressures, since nobody means a mass per area by them."""
    return unit(typed.label.replace("kg", "kG")) if typed.label in ("kg/cm²", "kg/mm²") else typed


def is_nameable(dimension: Dimension) -> bool:
    """Whether a dimension's coherent unit can be written and read back."""
    largest = max((abs(power) for power in dimension.values()), default=0)
    if largest <= 4 or largest > 2 * limits.UNIT_POWER:
        return largest <= 4
    powers = [abs(power) for _, power in coherent(dimension).factors]
    return max(powers) <= limits.UNIT_POWER and sum(powers) <= _ALL_POWERS


def _nearest_fraction(power: float) -> float:
    if power == int(power):
        return float(power)
    from fractions import Fraction

    return float(Fraction(str(power)).limit_denominator(100))


@lru_cache(maxsize=1024)
def coherent(dimension: Dimension, force: str = "kN", length: str = "m") -> Unit:
    """Return the unit that a dimension has when forces and lengths are in the given units."""
    heavy = dimension.get("[mass]", 0)
    by_force = bool(heavy) and dimension.get("[time]", 0) != 0
    rest = dimension / FORCE**heavy if by_force else dimension
    bases = {"[mass]": "kg", "[length]": length, "[time]": "s", "[temperature]": "K", "[angle]": "rad"}
    factors = [(name, rest[base]) for base, name in bases.items() if base in rest]
    if by_force:
        factors.insert(0, (force, heavy))
    made = compose(tuple((name, _nearest_fraction(power)) for name, power in factors))
    named = {"kN/m²": "kPa", "N/mm²": "MPa", "N/m²": "Pa", "kip/in²": "ksi", "lbf/in²": "psi"}
    return unit(named[made.label]) if made.label in named else made
