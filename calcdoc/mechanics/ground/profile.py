"""The ground as a method sees it. Every comparison of depths goes through the sheet, and so into the trace."""

from __future__ import annotations

from collections.abc import Iterable
from copy import copy
from dataclasses import replace
from itertools import dropwhile
from typing import Literal

from calcdoc.engine import GEOMETRY, Sheet
from calcdoc.quantities.reading import typed_number
from calcdoc.quantities.units import unit
from calcdoc.records import Record
from calcdoc.trace.record import Calculation, Value
from calcdoc.trace.refs import Ref
from calcdoc.wording import Place, Text, notation

from .fields import PROPERTIES, SANDS, ground

State = Literal["I", "II", "heavy"]


class Layer(Record, frozen=True):
    sheet: Sheet
    record: Calculation
    number: int
    top: Value
    bottom: Value | None

    def word(self, name: str) -> str:
        return next((each.option for each in self.record.choices if each.name == f"{name}[{self.number}]"), "")

    @property
    def place(self) -> Place:
        return next(each.place for each in self.record.choices if each.name == f"name[{self.number}]") or Place()

    @property
    def is_sand(self) -> bool:
        return self.word("soil") in SANDS

    @property
    def is_peat(self) -> bool:
        return self.word("soil") == "peat"

    @property
    def title(self) -> Text:
        name = self.word("name")
        numbered = ground.say("layer", number=self.number)
        repeats_number = name.lower() == f"{numbered[0]}{self.number}".lower()
        return (*numbered, f" ({name})") if name and not repeats_number else numbered

    def get(self, name: str, state: State = "II") -> Value | None:
        """Return a property that the layer gives, or takes from the statistics for that limit state."""
        refs = (f"{self.record.id}.{name}{ending}[{self.number}]" for ending in (f"_{state}", "", "_II"))
        return next(filter(None, map(self.sheet.context.borrowed.get, refs)), None)

    def curve(self) -> list[tuple[Value, Value]]:
        """Return the points of its compression curve, as pressure and void ratio."""
        known, points = self.sheet.context.borrowed, list[tuple[Value, Value]]()
        while p := known.get(f"{self.record.id}.curve_p[{self.number}/{len(points) + 1}]"):
            points.append((p, known[f"{self.record.id}.curve_e[{p.address.row}]"]))
        return points

    def need(self, name: str, state: State = "II") -> Value:
        """Return a property. If it is missing, note an error and return a stand-in, to find the other errors too."""
        if found := self.get(name, state):
            return found
        field = PROPERTIES[name]
        self.lacks(name, field.title(), field.example.replace(",", notation().decimal_mark))
        typed = typed_number(field.example)
        si = typed.readings["comma"] * unit(typed.rest).factor
        return Value(f"{self.record.id}.{name}", field.spelling, (), si, unit(typed.rest).label, "default")

    def lacks(self, name: str, title: Text, example: str) -> None:
        user = self.sheet.context.id
        complaint = ground.say("missing", layer=self.title, name=name, title=title, user=user, example=example)
        self.sheet.complain(complaint, self.place)


class Slice(Record, frozen=True):
    """A stretch of one layer that lies wholly above or wholly below the water."""

    layer: Layer
    top: Value
    bottom: Value
    submerged: bool

    def weight(self, state: State = "II") -> Value:
        return self.layer.need("gamma_sub" if self.submerged else "gamma", state)


def layers_of(slices: Iterable[Slice]) -> list[Layer]:
    return list({part.layer.number: part.layer for part in slices}.values())


class Profile:
    """The layers from the surface down. Where a `cushion` is among them, `natural` is the ground beside it."""

    cushion: Layer | None = None
    _natural: Profile | None = None

    def __init__(self, sheet: Sheet) -> None:
        record = sheet.context.ground
        if record is None:
            raise sheet.error(ground.say("needed"))
        self.sheet = sheet.whole().hidden()
        self.title = record.title
        self.surface = sheet[f"{record.id}.surface"]
        self.water = sheet.get(f"{record.id}.water_depth")
        count = sum(Ref.within("", choice.name).name == "name" for choice in record.choices)
        bottoms = [sheet.get(f"{record.id}.bottom[{number}]") for number in range(1, count + 1)]
        tops = [self.surface, *filter(None, bottoms)]
        self.layers = [Layer(sheet, record, i + 1, tops[i], bottoms[i]) for i in range(count)]

    @property
    def natural(self) -> Profile:
        return self._natural or self  # were it to hold itself, each run's record would wait for the collector

    def with_cushion(self, cushion: Layer) -> Profile:
        """Return the ground with that layer in place of what lay between its top and its bottom."""
        assert cushion.bottom
        under, changed = self.layer_under(cushion.bottom), copy(self)
        above = [layer for layer in self.layers if self.is_above(layer.top, cushion.top)]
        if above:
            above[-1] = replace(above[-1], bottom=cushion.top)
        changed.layers = [*above, cushion, replace(under, top=cushion.bottom), *self.down_from(under)[1:]]
        changed.cushion, changed._natural = cushion, self.natural
        return changed

    def down_from(self, layer: Layer) -> list[Layer]:
        """Return that layer and those below it."""
        return list(dropwhile(lambda each: each is not layer, self.layers))

    def is_above(self, upper: Value, lower: Value) -> bool:
        return upper is not lower and self.sheet.branch("upper < lower", source=GEOMETRY, upper=upper, lower=lower)

    def is_submerged(self, depth: Value) -> bool:
        """Return whether the soil just below that depth is under water."""
        return self.water is not None and not self.is_above(depth, self.water)

    def weights_of(self, layer: Layer) -> list[str]:
        """Return the unit weights that the layer needs, by where the water stands."""
        is_wet = self.water is not None and (layer.bottom is None or self.is_above(self.water, layer.bottom))
        dry = [] if self.is_submerged(layer.top) else ["gamma"]
        return [*dry, "gamma_sub"] if is_wet else dry

    def goes_below(self, depth: Value) -> bool:
        end = self.layers[-1].bottom
        return end is None or self.is_above(depth, end)

    def layer_under(self, depth: Value) -> Layer:
        """Return the layer at a depth; on a boundary, the lower one."""
        for layer in self.layers:
            if layer.bottom is None or self.is_above(depth, layer.bottom):
                return layer
        last = self.layers[-1]
        complaint = ground.say("too_shallow", end=last.bottom or last.top, depth=depth, user=self.sheet.context.id)
        raise self.sheet.error(complaint, last.place)

    def next_change(self, depth: Value) -> Value | None:
        """Return the next layer boundary or water level below that depth."""
        bottom = self.layer_under(depth).bottom
        if self.water is None or self.is_submerged(depth):
            return bottom
        return self.water if bottom is None or self.is_above(self.water, bottom) else bottom

    def slices(self, top: Value, bottom: Value) -> list[Slice]:
        parts = []
        while self.is_above(top, bottom):
            if not self.goes_below(top):
                self.layer_under(bottom)
            change = self.next_change(top)
            end = change if change and self.is_above(change, bottom) else bottom
            parts.append(Slice(self.layer_under(top), top, end, self.is_submerged(top)))
            top = end
        return parts
