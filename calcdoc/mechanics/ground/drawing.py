"""The ground in a section: hatched strata, their names and the water level."""

from calcdoc.formula.evaluation import same
from calcdoc.trace.figures import AnyMark, Callout, Dimension, Soil, Stratum, Water, line
from calcdoc.wording import Text, joined

from .fields import ground
from .profile import Layer, Profile

_HATCH_BY_NAME: dict[str, Soil] = {
    "than bùn": "peat",
    "peat": "peat",
    "cát pha": "loam",
    "sét pha": "loam",
    "á sét": "loam",
    "á cát": "loam",
    "sét": "clay",
    "bùn": "clay",
    "cát": "sand",
    "loam": "loam",
    "clay": "clay",
    "sand": "sand",
}


def _hatch(layer: Layer) -> Soil:
    """Return the layer's hatch. A guess from its name is good enough, since no number depends on it."""
    if kind := layer.word("soil"):
        return "sand" if layer.is_sand else "peat" if layer.is_peat else "clay" if kind == "clay" else "loam"
    name = layer.word("name").lower()
    return next((soil for words, soil in _HATCH_BY_NAME.items() if words in name), "unknown")


def _notes(layer: Layer, names: tuple[str, ...]) -> tuple[Text, ...]:
    known = [value.equation for value in map(layer.get, names) if value]
    return (layer.title, *([joined(known, "; ")] if known else []))


def strata(
    profile: Profile,
    left: float,
    right: float,
    depth: float,
    noted: tuple[str, ...] = ("phi", "c"),
    notes_at: float | None = None,
) -> list[AnyMark]:
    """Draw the layers down to a depth, with thicknesses on the left and each layer's notes on the right."""
    marks: list[AnyMark] = []
    for layer in profile.layers:
        top, bottom = layer.top.si, min(layer.bottom.si, depth) if layer.bottom else depth
        if top >= depth:
            break
        marks.append(Stratum((left, -top), (right, -bottom), _hatch(layer), layer.number))
        marks.append(Callout((notes_at or right, -(top + bottom) / 2), _notes(layer, noted)))
        if notes_at:
            marks.append(line((right, -top), (notes_at, -top), "hidden"))
        if (thickness := layer.get("thickness")) and same(top + thickness.si, bottom):
            marks.append(Dimension((left, -bottom), (left, -top), (thickness.amount,), only_if_it_fits=True))
    if profile.water and profile.water.si < depth:
        level = -profile.water.si
        marks.append(Water((left, level), (notes_at or right, level), ground.say("water_mark", depth=profile.water)))
    return marks
