"""A borehole's log, to scale, with the foundations that stand on it at their levels."""

from collections.abc import Mapping, Sequence

from calcdoc.engine import Sheet
from calcdoc.mechanics.sketches import Diagram, diagram_marks
from calcdoc.trace.figures import AnyMark, Dimension, Drawing, Label, rectangle
from calcdoc.trace.record import Value
from calcdoc.wording import Amount, Symbol, Text

from .drawing import strata
from .fields import ground
from .profile import Profile

_SOUNDED = {"N_spt": "N_SPT", "q_c": "q_c"}
_MOST_DRAWN = 5


def borehole_log(sheet: Sheet, standing: Mapping[str, Mapping[str, Value]]) -> Drawing:
    """`standing` has the values of each foundation or pile, by its id. Those at the same levels are drawn once."""
    profile, alike = Profile(sheet), dict[tuple[float, float], list[str]]()
    for id_, own in standing.items():
        alike.setdefault((own["D_f"].si, own["L_c"].si if "L_c" in own else 0), []).append(id_)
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
    for (top, length), ids in list(alike.items())[:_MOST_DRAWN]:
        marks += _foundation(standing[ids[0]], ids, left + 0.9 * unit, unit, top, length)
        left += 2 * unit
    layers = [mark for mark in strata(profile, 0, left, depth) if not isinstance(mark, Dimension)]
    levels = [0, *(layer.bottom.si for layer in profile.layers if layer.bottom)]
    surface = sheet.get(f"{profile.surface.owner}.level")
    marks += [Label((0, -each), _level(each, surface), "w") for each in levels]
    is_simple = len(profile.layers) < 4 and left <= (0.8 + 2 * len(alike)) * unit * 1.001
    return Drawing((*layers, *marks), "section" if is_simple else "sheet")


def _level(depth: float, surface: Value | None) -> Text:
    elevation = ground.say("elevation", level=Amount(round(surface.si - depth, 3))) if surface else ()
    return (Amount(round(depth, 3), "m"), *elevation)


def _foundation(
    own: Mapping[str, Value], ids: Sequence[str], x: float, unit: float, top: float, length: float
) -> list[AnyMark]:
    """Its levels are to scale, and its width is not."""
    height = own["h"].si if "h" in own else min(top, 0.5)
    marks: list[AnyMark] = [rectangle(x - 0.12 * unit, -top, x + 0.12 * unit, max(height - top, 0), "concrete")]
    marks.append(rectangle(x - 0.6 * unit, -top, x + 0.6 * unit, height - top, "concrete"))
    for middle in (x - 0.35 * unit, x + 0.35 * unit) if length else ():
        marks.append(rectangle(middle - 0.07 * unit, -top - length, middle + 0.07 * unit, -top, "concrete"))
    name = ", ".join(ids[:2]) + "…" * (len(ids) > 2)
    bottom = Label((x, -top - length), (Amount(round(top + length, 3), "m"),), "s")
    return [*marks, Label((x, max(height - top, 0)), (name,), "n"), bottom]
