"""What the log shows of the layers about a pile: which are weak, and which cannot be rock.

Each finding is the words that name the layer and its telling property. They are empty if the log shows no such thing.
"""

from collections.abc import Iterator, Mapping

from calcdoc.engine import GEOMETRY, HOLDS, PRACTICE, Finding, Role, Sheet, Topic
from calcdoc.mechanics.ground.profile import Layer, Profile
from calcdoc.trace.record import Value
from calcdoc.wording import Text

strata = Topic("strata")
BREACH = Role(None, "any", rated=False, since=1)  # of a condition that fails a pile under any load
_OF_SOIL = {"E": "< 50[MPa]", "N_spt": "< 50", "q_c": "< 20[MPa]", "c_u": "< 500[kPa]"}
_SOFT_IN_SITU = {"N_spt": "< 4", "q_c": "< 1[MPa]", "c_u": "< 25[kPa]"}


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


def flowing(sheet: Sheet, layer: Layer, liquidity: float = 1) -> Text:
    """Name a layer of peat, of loose sand, or of clay with I_L above that `liquidity`."""
    if layer.is_peat:
        return strata.say("peat", layer=layer.title)
    if layer.is_sand:
        return strata.say("loose", layer=layer.title) if layer.word("density") == "loose" else ()
    return first_sign(sheet, layer, {"I_L": f"> {liquidity}"})


def weak(sheet: Sheet, layer: Layer, liquidity: float) -> Text:
    """Name a layer that is `flowing` or very compressible. Tests in the ground speak only where it has no modulus."""
    tests = {"E": "<= 5[MPa]"} if layer.get("E") else _SOFT_IN_SITU
    return flowing(sheet, layer, liquidity) or first_sign(sheet, layer, tests)


def not_rock(sheet: Sheet, layer: Layer) -> Text:
    """Name a layer that is logged as a soil, or has the indices, the stiffness or the strength of one."""
    if layer.word("soil") or layer.word("density") or layer.get("C_c") or layer.curve():
        return strata.say("soil", layer=layer.title)
    if liquidity := layer.get("I_L"):
        return has(layer, liquidity)
    if found := first_sign(sheet, layer, _OF_SOIL):
        return found
    is_frail = not layer.get("E") and first_sign(sheet, layer, {"phi": "< 30[°]"})
    return first_sign(sheet, layer, {"c": "< 200[kPa]"}) if is_frail else ()


@strata.condition(PRACTICE, fails=BREACH)
def bearing_layer_is_thick(sheet: Sheet) -> Finding:
    """A tip's resistance is that of its own layer, but it punches through a thin one."""
    if "q_b" in sheet.inputs:
        return HOLDS
    own, *lower = between(sheet, Profile(sheet), "z_tip", "z_tip + 3*size")
    found = next(filter(None, (weak(sheet, layer, 0.6) for layer in lower)), ())
    return strata.say("weak_under_tip", found=found) if found and not weak(sheet, own, 0.6) else HOLDS
