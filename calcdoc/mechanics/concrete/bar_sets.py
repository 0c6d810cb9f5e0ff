"""The sets of bars that foundations declare: the mats of a slab, a rib's bars and stirrups, and a flange's bars."""

from collections.abc import Callable, Collection, Mapping
from functools import partial

from calcdoc.engine import LimitState, Step, variant
from calcdoc.engine.foundation import BarSet, Constant, Named
from calcdoc.mechanics import states
from calcdoc.trace.record import Value
from calcdoc.wording import Text, say

from . import anchorage, beam, flange, sections, slab, stirrups

Built = Mapping[str, Value]
_CHOSEN = (sections.BAR, slab.bar_count, slab.bar_spacing, beam.bars_in_layer, anchorage.leg, anchorage.L_lap)
_OF_DETAILING = (states.ANCHORAGE, states.CRACKS)
# A beam is run again with the bars that are built, so every check of them waits for that.
_OF_A_BEAM = (states.BENDING, states.COMPRESSED_ZONE, states.COVER, *_OF_DETAILING)
_STIRRUP, *_, STIRRUP_SPACING = stirrups.FIELDS


def _marked(result: Named, mark: str) -> Constant:
    return Constant(f"{result.name}_{mark}")


def _bar_set(
    mark: str, moment: Step, judged: Collection[LimitState], words: Callable[[Built], Text] | None, *stated: Step
) -> BarSet:
    check, area, *beside = (variant(step, mark=mark) for step in (sections.steel, sections.A_s, *stated))
    return BarSet(check, [_marked(each, mark) for each in _CHOSEN], words, area, moment, judged, beside)


def in_a_slab(moment: Step, reverse: Step | None = None) -> list[BarSet]:
    """Return the two bottom mats, for that moment at each face, and the two top ones for a `reverse` moment."""
    sets = [
        _bar_set(mark, variant(moment, mark=mark), _OF_DETAILING, partial(_spaced, (mark,), mark))
        for mark in ("I", "II")
    ]
    if reverse:
        sets += [_bar_set(f"top_{mark}", variant(reverse, mark=mark), _OF_DETAILING, None) for mark in ("I", "II")]
    return sets


def in_a_rib(face: beam.Face, moment: Step) -> BarSet:
    def words(built: Built) -> Text:
        count = built.get(_marked(beam.bar_count, face.name).name)
        return say(f"building.rib.{face.name}", bars=f"{count.si:g}Ø{_size(built, face.name)}") if count else ()

    return _bar_set(face.name, moment, _OF_A_BEAM, words, anchorage.L_an, anchorage.L_lap)


def _size(built: Built, mark: str) -> str:
    bar = built.get(_marked(sections.BAR, mark).name) or built[sections.BAR.name]
    return f"{bar.si * 1000:g}"


def _spaced(title: Text, mark: str, built: Built) -> Text:
    spacing = built.get(_marked(slab.bar_spacing, mark).name)
    return say("building.bars", mark=title, bar=_size(built, mark), spacing=spacing) if spacing else ()


def _stirrup_words(built: Built) -> Text:
    if not (spacing := built.get(STIRRUP_SPACING.name)):
        return ()
    size = f"{built[_STIRRUP.name].si * 1000:g}"
    return say("building.bars", mark=say("building.rib.stirrups"), bar=size, spacing=spacing)


STIRRUPS = BarSet(stirrups.shear, [STIRRUP_SPACING], _stirrup_words)
IN_A_FLANGE = _bar_set(
    flange.MARK, flange.M_f, _OF_A_BEAM, lambda built: _spaced(say("building.rib.flange"), flange.MARK, built)
)
