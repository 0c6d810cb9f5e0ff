"""The sets of bars that foundations declare: the mats of a slab, a rib's bars and stirrups, and a flange's bars."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from functools import partial

from calcdoc.engine import LimitState, Step, variant
from calcdoc.engine.foundation import BarSet, Constant, Named
from calcdoc.mechanics import states
from calcdoc.trace.record import Value
from calcdoc.wording import Text, say

from . import anchorage, beam, built, flange, sections, slab, stirrups
from .cap import head

Values = Mapping[str, Value]
_CHOSEN = (
    sections.BAR,
    built.level,
    slab.bar_count,
    slab.bar_spacing,
    beam.bars_in_layer,
    anchorage.leg,
    anchorage.L_lap,
)
_OF_DETAILING = (states.ANCHORAGE, states.CRACKS)
# A beam is run again with the bars that are built, so every check of them waits for that.
_OF_A_BEAM = (states.BENDING, states.COMPRESSED_ZONE, states.COVER, *_OF_DETAILING)
_STIRRUP, *_, STIRRUP_SPACING = stirrups.FIELDS


def _marked(result: Named, mark: str) -> Constant:
    return Constant(f"{result.name}_{mark}")


def _bar_set(
    mark: str, moment: Step, judged: Collection[LimitState], words: Callable[[Values], Text] | None, *stated: Step
) -> BarSet:
    check, area, *beside = (variant(step, mark=mark) for step in (sections.steel, sections.A_s, *stated))
    chosen = [_marked(each, mark) for each in _CHOSEN]
    return BarSet(check, chosen, words, area, moment, judged, beside, shared=[_marked(sections.BAR, mark)])


def in_a_slab(moment: Step, reverse: Step | None = None) -> list[BarSet]:
    """Return the two bottom mats, for that moment at each face, and the two top ones for a `reverse` moment."""
    sets = [
        _bar_set(mark, variant(moment, mark=mark), _OF_DETAILING, partial(_spaced, (mark,), mark))
        for mark in ("I", "II")
    ]
    sets[0] = replace(sets[0], chosen=[*sets[0].chosen, head.embedment])
    if reverse:
        sets += [_bar_set(f"top_{mark}", variant(reverse, mark=mark), _OF_DETAILING, None) for mark in ("I", "II")]
    return sets


def in_a_rib(face: beam.Face, moment: Step) -> BarSet:
    def words(values: Values) -> Text:
        count = values.get(_marked(beam.bar_count, face.name).name)
        return say(f"building.rib.{face.name}", bars=f"{count.si:g}Ø{_size(values, face.name)}") if count else ()

    bars = _bar_set(face.name, moment, _OF_A_BEAM, words, anchorage.L_an, anchorage.L_lap)
    return replace(bars, shared=[*bars.shared, _marked(sections.A_provided, face.name)])


def _size(values: Values, mark: str) -> str:
    bar = values.get(_marked(sections.BAR, mark).name) or values[sections.BAR.name]
    return f"{bar.si * 1000:g}"


def _spaced(title: Text, mark: str, values: Values) -> Text:
    spacing = values.get(_marked(slab.bar_spacing, mark).name)
    return say("building.bars", mark=title, bar=_size(values, mark), spacing=spacing) if spacing else ()


def _stirrup_words(values: Values) -> Text:
    if not (spacing := values.get(STIRRUP_SPACING.name)):
        return ()
    size = f"{values[_STIRRUP.name].si * 1000:g}"
    return say("building.bars", mark=say("building.rib.stirrups"), bar=size, spacing=spacing)


STIRRUPS = BarSet(stirrups.shear, [STIRRUP_SPACING], _stirrup_words)
IN_A_FLANGE = replace(
    _bar_set(
        flange.MARK, flange.M_f, _OF_A_BEAM, lambda values: _spaced(say("building.rib.flange"), flange.MARK, values)
    ),
    shared=(),
)
