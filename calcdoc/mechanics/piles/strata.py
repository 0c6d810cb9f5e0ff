"""What the log shows of the layers about a pile: which are weak, and which cannot be rock.

Each finding is the words that name the layer and its telling property. They are empty if the log shows no such thing.
"""

from collections.abc import Iterator, Mapping

from calcdoc.engine import GEOMETRY, PRACTICE, Role, Sheet, Topic
from calcdoc.mechanics.ground import density
from calcdoc.mechanics.ground.profile import Layer, Profile
from calcdoc.trace.record import Value
from calcdoc.wording import Text

strata = Topic("strata")
BREACH = Role(None, "any", rated=False, since=1)  # of a condition that fails a pile under any load
_OF_SOIL = {"E": "< 50[MPa]", "N_spt": "< 50", "q_c": "< 20[MPa]", "c_u": "< 500[kPa]"}
_SOFT_IN_SITU = {"N_spt": "< 4", "q_c": "< 1[MPa]", "c_u": "< 25[kPa]"}
_MUD = {"N_spt": "< 2", "q_c": "< 0.5[MPa]", "c_u": "< 15[kPa]", "E": "<= 1.5[MPa]"}


def between(sheet: Sheet, profile: Profile, upper: str, lower: str, **operands: Value) -> Iterator[Layer]:
    """Yield the logged layers between two depths, which are formulas. The log may end above them."""

    def holds(test: str, depth: str, edge: Value) -> bool:
        used = {name: value for name, value in operands.items() if name in depth}
        return sheet.branch(f"edge {test} {depth}", source=GEOMETRY, edge=edge, **used)

    for layer in profile.layers:
        if not holds("<", lower, layer.top):
            return
        if layer.bottom is None or holds(">", upper, layer.bottom):
            yield layer


def has(layer: Layer, value: Value) -> Text:
    return strata.say("has", layer=layer.title, found=value.equation)


def first_sign(sheet: Sheet, layer: Layer, tests: Mapping[str, str]) -> Text:
    """Name the first of the layer's properties that meets its test."""
    for name, test in tests.items():
        if (value := layer.get(name)) and sheet.branch(f"value {test}", source=PRACTICE, value=value):
            return has(layer, value)
    return ()


def _frail(sheet: Sheet, layer: Layer, angle: float, cohesion: float) -> Text:
    """Name a layer whose strength is under both that many degrees and that many kPa."""
    is_low = first_sign(sheet, layer, {"phi": f"< {angle}[°]"})
    return first_sign(sheet, layer, {"c": f"< {cohesion}[kPa]"}) if is_low else ()


def loose(sheet: Sheet, layer: Layer) -> Text:
    """Name a layer of loose sand. Blow counts scatter, so only a very low one overrules a stated density."""
    if not layer.is_sand:
        return ()
    if layer.word("density") == "loose":
        return strata.say("loose", layer=layer.title)
    if voids := density.voids_beyond(sheet, layer, "medium"):
        return has(layer, voids)
    is_stated = layer.word("density") or layer.get("e")
    return first_sign(sheet, layer, {"N_spt": "< 5" if is_stated else "< 10", "q_c": "< 2[MPa]"})


def flowing(sheet: Sheet, layer: Layer, liquidity: float = 1) -> Text:
    """Name a layer of peat, of loose sand, or of clay with I_L above that `liquidity`; with no I_L, one like mud."""
    if layer.is_peat:
        return strata.say("peat", layer=layer.title)
    if layer.is_sand:
        return loose(sheet, layer)
    if layer.get("I_L"):
        return first_sign(sheet, layer, {"I_L": f"> {liquidity}"})
    return first_sign(sheet, layer, _MUD | {"e": ">= 1.5"}) or _frail(sheet, layer, 6, 10)


def weak(sheet: Sheet, layer: Layer) -> Text:
    """Name a layer that is nearly `flowing`, or very compressible. Only a test of mud overrules a good modulus."""
    tests = _MUD | {"E": "<= 5[MPa]"} if layer.get("E") else _SOFT_IN_SITU | {"C_c": ">= 0.5"}
    return flowing(sheet, layer, 0.75) or first_sign(sheet, layer, tests)


def sounded(q_c: Value) -> Text:
    return strata.say("sounded", found=q_c.equation)


def soft_sounding(sheet: Sheet, softest: Value | None) -> Text:
    """Name a cone's resistance that is of weak soil."""
    is_soft = softest and sheet.branch(f"softest {_SOFT_IN_SITU['q_c']}", source=PRACTICE, softest=softest)
    return sounded(softest) if softest and is_soft else ()


def not_rock(sheet: Sheet, layer: Layer) -> Text:
    """Name a layer that is logged as a soil, or has the indices, the stiffness or the strength of one."""
    if layer.word("soil") or layer.word("density") or layer.get("C_c") or layer.curve():
        return strata.say("soil", layer=layer.title)
    if liquidity := layer.get("I_L"):
        return has(layer, liquidity)
    if found := first_sign(sheet, layer, _OF_SOIL):
        return found
    if first_sign(sheet, layer, {"E": ">= 200[MPa]"}):  # no soil is so stiff
        return ()
    return first_sign(sheet, layer, {"c": "< 50[kPa]"}) or _frail(sheet, layer, 30, 200)
