"""A borehole's log, to scale, with the foundations that stand on it at their levels."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from calcdoc.engine import Method, Sheet
from calcdoc.engine.fields import NumberField
from calcdoc.mechanics.sketches import Diagram, diagram_marks
from calcdoc.trace.figures import AnyMark, Dimension, Drawing, Label, rectangle
from calcdoc.trace.record import Value
from calcdoc.wording import Amount, Symbol, Text

from .drawing import strata
from .fields import ground
from .profile import Profile

_SOUNDED = {"N_spt": "N_SPT", "q_c": "q_c"}
_MOST_DRAWN = 5


class Levels(NamedTuple):
    """The depth of a foundation's base, the length of its piles, and its height if that is known."""

    top: float
    length: float
    height: float | None


def levels(method: Method, values: Mapping[str, Value]) -> Levels | None:
    """Return the levels of a foundation or a pile, if it has a depth."""

    def number(field: NumberField | None) -> float | None:
        return values[field.name].si if field and field.name in values else None

    own, piles = method.foundation or method.pile, method.cap_piles or method.pile
    if not own or (top := number(own.depth)) is None:
        return None
    height = number(method.foundation.height) if method.foundation else None
    return Levels(top, number(piles.length if piles else None) or 0, height)


def borehole_log(sheet: Sheet, standing: Mapping[str, Levels]) -> Drawing:
    """Draw the borehole with the foundations or piles that are `standing`. Those at the same levels are drawn once."""
    profile, alike = Profile(sheet), dict[tuple[float, float], list[str]]()
    for id_, own in standing.items():
        alike.setdefault((own.top, own.length), []).append(id_)
    last = profile.layers[-1]
    deepest = max((top + length for top, length in alike), default=0)
    depth = last.bottom.si if last.bottom else max(1.15 * max(last.top.si, deepest), deepest + 4, last.top.si + 2)
    unit, marks = depth / 10, list[AnyMark]()
    left = 0.8 * unit
    for name, spelling in _SOUNDED.items():
        stretches = [
            (layer.top.si, layer.bottom.si if layer.bottom else depth, value)
            for layer in profile.layers
            if (value := layer.get(name))
        ]
        if stretches:
            marks += diagram_marks(Diagram((Symbol(spelling),), stretches), left, 1.2 * unit, depth)
            left += (3.9 if name == "q_c" else 2.3) * unit
    for ids in list(alike.values())[:_MOST_DRAWN]:
        marks += _foundation(standing[ids[0]], ids, left + 0.9 * unit, unit)
        left += 2 * unit
    layers = [mark for mark in strata(profile, 0, left, depth) if not isinstance(mark, Dimension)]
    depths = [0, *(layer.bottom.si for layer in profile.layers if layer.bottom)]
    surface = sheet.get(f"{profile.surface.owner}.level")
    marks += [Label((0, -each), _level(each, surface), "w") for each in depths]
    is_simple = len(profile.layers) < 4 and left <= (0.8 + 2 * len(alike)) * unit * 1.001
    return Drawing((*layers, *marks), "section" if is_simple else "sheet")


def _level(depth: float, surface: Value | None) -> Text:
    elevation = ground.say("elevation", level=Amount(round(surface.si - depth, 3))) if surface else ()
    return (Amount(round(depth, 3), "m"), *elevation)


def _foundation(own: Levels, ids: Sequence[str], x: float, unit: float) -> list[AnyMark]:
    """Draw a foundation. Its levels are to scale, and its width is not."""
    top, length, height = own.top, own.length, own.height or min(own.top, 0.5)
    marks: list[AnyMark] = [rectangle(x - 0.12 * unit, -top, x + 0.12 * unit, max(height - top, 0), "concrete")]
    marks.append(rectangle(x - 0.6 * unit, -top, x + 0.6 * unit, height - top, "concrete"))
    for middle in (x - 0.35 * unit, x + 0.35 * unit) if length else ():
        marks.append(rectangle(middle - 0.07 * unit, -top - length, middle + 0.07 * unit, -top, "concrete"))
    name = ", ".join(ids[:2]) + ("…" if len(ids) > 2 else "")
    bottom = Label((x, -top - length), (Amount(round(top + length, 3), "m"),), "s")
    return [*marks, Label((x, max(height - top, 0)), (name,), "n"), bottom]
