"""A table from a site report. A column means what all of its header rows say together."""

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from statistics import median

from calcdoc.engine.fields import ChoiceField, NumberField, TableField
from calcdoc.quantities.reading import fitting, typed_number
from calcdoc.quantities.units import UnreadableError, unit
from calcdoc.reading.tables.columns import ColumnHead, InputColumn, measures, name_and_unit, unused, with_unit
from calcdoc.reading.tables.page import Page, text_of
from calcdoc.reading.words import folded
from calcdoc.wording import say

from .declared import Declared, spellings
from .soil_words import MINUTES, Said, Term, said_in, vocabulary

# For each column of words, the topics that can serve as it, the best first.
_SERVED_BY = {"layer": ("layer", "layer_name"), "name": ("name", "layer_name", "description", "layer")}
_HEAVIEST_SOIL, _LIGHTEST_SOLIDS = 23_000, 24_000  # N/m³
_INDICES = ("C_c", "C_s", "p_c", "OCR", "c_v")  # they change how a layer settles
# Reports give cone results as ranges and in odd units, and K may be a permeability. These are taken only under their
# key, and as plain numbers in a fitting unit.
_ONLY_IF_PLAIN = ("q_c", "f_s", "K")
# Only a negative power: "Cv × 10³" may scale the quantity or its unit.
_SCALE = re.compile(r"[x×*.]?\s*(?<![0-9])10\s*\^?[-−–]([1-9])(?![0-9])[\s.·x×*]*")


class Soil(Declared):
    is_tall, fewest_numbered = True, 4
    more_names: tuple[tuple[str, str], ...] = ()

    def __init__(self, table: TableField) -> None:
        super().__init__(table)
        is_term = [each for each in table.columns if isinstance(each, NumberField) or each.options]
        self.only_if_plain = _ONLY_IF_PLAIN if table.subject == "layers" else ()
        worded = (each for each in is_term if each.name not in self.only_if_plain)
        self.own_names = (*((word, each.name) for each in worded for word in spellings(each)), *self.more_names)
        self.words = vocabulary(self.own_names)
        self.labels = {key: name for key, name in self.spellings.items() if self.fields[name] not in is_term}
        self.labels |= self.words.labels
        self.known_words = (*self.words.terms, *self.labels)
        self.units = self.words.units | {
            each.name: each.unit for each in is_term if isinstance(each, NumberField) and each.unit
        }

    def rank(self, columns: Sequence[InputColumn], page: Page, titles: Sequence[str]) -> int | None:
        has_results = any((each.name and each.is_number) or each.fault for each in columns)
        if self.table.subject == "samples" and not has_results:
            return None
        return super().rank(columns, page, titles)

    def columns(self, headings: Sequence[ColumnHead], titles: Sequence[str]) -> list[InputColumn]:
        columns = [self._column(heading, titles) for heading in headings]
        for left, right in pairwise(columns):
            is_minutes = self._said(right.heading.text).units == [((), MINUTES)] and not right.is_known
            if is_minutes and left.topic in ("phi", "phi_a"):
                columns[right.index] = replace(left, heading=right.heading, unit="", is_minutes=True)
        topics = {column.topic for column in columns}
        for name in (each for each in self.names if each in self.labels.values()):
            topic = next((each for each in _SERVED_BY.get(name, (name,)) if each in topics), "")
            columns = [replace(each, name=name) if topic and each.topic == topic else each for each in columns]
            topics.discard(topic)
        return columns

    def _said(self, text: str) -> Said:
        return said_in(text, self.own_names)

    def _column(self, heading: ColumnHead, titles: Sequence[str] = ()) -> InputColumn:
        if heading.own and (key := name_and_unit(heading.own[0])[0]) in self.only_if_plain:
            return self._if_plain(heading, key)
        if scaled := self._scaled(heading, titles):
            return scaled
        own = self._said(" ".join(heading.own))
        groups = [self._said(text) for text in reversed(heading.groups)]
        if (label := self._label(heading)) and not own.nouns:
            return InputColumn(heading, topic=label, reason="unneeded")
        if unused(heading).topic:
            return unused(heading)
        speaker = next((each for each in (own, *groups) if each.nouns), None)
        terms = self._agreeing(own, groups, speaker)
        at = next((each for each in (own, *groups) if each.at), None)
        if at and self._is_of_shear(terms, own, groups):
            return self._as(InputColumn(heading, topic="tau"), "tau", titles)
        if speaker is None:
            return self.unknown(heading)
        candidates = self._candidates(terms, own, groups)
        if not set(candidates or (name for term in terms for name in term.properties)) & self.fields.keys():
            return InputColumn(heading, topic=(candidates or terms[0].properties)[0], reason="unneeded")
        if at and candidates == ["e"]:
            doubt = say("table.curve_aside") if self.table.subject == "layers" else ()
            return InputColumn(heading, topic="compression", reason="unneeded", at=at.at, doubt=doubt)
        if at or any(each.is_other_state for each in (own, *groups)) or not self._is_clear(heading, own, speaker):
            index = next((name for name in candidates if name in _INDICES), "")
            unclear = say("table.unclear_index", found=heading.text, name=index, letter=heading.letter)
            return InputColumn(heading, fault=unclear if index else ())
        if not candidates:
            return InputColumn(heading, fault=say("table.contradiction", found=heading.text, letter=heading.letter))
        return self._decided(heading, terms, candidates, titles)

    def _scaled(self, heading: ColumnHead, titles: Sequence[str]) -> InputColumn | None:
        """Return a column of c_v under a power of ten, as reports nearly always give it."""
        parts = [unicodedata.normalize("NFKC", part) for part in heading.own]
        if len(powers := _SCALE.findall(" ".join(parts))) != 1:
            return None
        column = self._column(replace(heading, own=tuple(_SCALE.sub(" ", part) for part in parts)), titles)
        return replace(column, heading=heading, exponent=f"e-{powers[0]}") if column.name == "c_v" else None

    def _if_plain(self, heading: ColumnHead, name: str) -> InputColumn:
        column = Declared.named(self, InputColumn(heading), name, ())
        is_key = not any(line.number for line in heading.body)  # of a mapping, whose faults are told and not set aside
        cells = [text_of(cell) for cell in heading.samples()]
        is_plain = not column.fault and all(_is_in(self.units[name], cell, column.unit) for cell in cells)
        return replace(column, topic=name) if is_key or is_plain else unused(heading)

    def _label(self, heading: ColumnHead) -> str:
        """Return the topic of a column of words, which may be named in two languages or over two rows."""
        own = " ".join(heading.own)
        wholes = (own, *(text for group in heading.groups[-1:] for text in (f"{own} {group}", f"{group} {own}") if own))
        found = (self.labels.get(folded(each)) for each in (*wholes, *heading.own, *_pieces(heading)))
        return next(filter(None, found), "")

    def _agreeing(self, own: Said, groups: Sequence[Said], speaker: Said | None) -> list[Term]:
        """Return the terms that decide. A group that contradicts its column is only a heading, as Độ ẩm is over I_L."""
        terms = [*own.nouns, *(term for term in own.terms if term.is_qualifier)]
        for group in groups:
            more = [*group.nouns, *(term for term in group.terms if term.is_qualifier)]
            if [term.properties for term in terms] == [("sigma",)] and own.at and group.nouns:
                terms = more
            elif group is speaker or _shared([*terms, *more]):
                terms += more
        return terms

    def _is_of_shear(self, terms: Sequence[Term], own: Said, groups: Sequence[Said]) -> bool:
        """Whether the column under a pressure is τ: its header says so, or says nothing else."""
        said, shared = (own, *groups), _shared(terms)
        if own.unknown or any(each.is_other_state for each in said) or not re.fullmatch("[0-9.,]*", own.at):
            return False
        names_only_pressure = not terms or set(shared) == {"sigma"}
        return "tau" in shared or (names_only_pressure and not any(each.unknown for each in said))

    def _candidates(self, terms: Sequence[Term], own: Said, groups: Sequence[Said]) -> list[str]:
        """Return the properties that all the terms allow, narrowed by the unit and then by the letter case."""
        candidates = _shared(terms)
        labels = [label for each in (own, *groups) for _, label in each.units if label != MINUTES][:1]
        fitting_unit = [
            name for name in candidates for label in labels if name in self.units and measures(label, self.units[name])
        ]
        for narrowed in (fitting_unit, own.cased):
            candidates = [name for name in candidates if name in narrowed] or candidates
        return candidates

    def _is_clear(self, heading: ColumnHead, own: Said, speaker: Said) -> bool:
        """Whether the header has no unknown words, or has a cell or line that names one property by itself."""
        if not own.unknown and not speaker.unknown:
            return True
        if any(re.search("[0-9/α-ω]", word) for word in own.unknown):
            return False
        pieces = map(self._said, (*heading.own, *_pieces(heading)))
        return any(
            each.nouns and not each.unknown and not each.cased and len(_shared(each.terms)) == 1 for each in pieces
        )

    def _decided(
        self, heading: ColumnHead, terms: Sequence[Term], candidates: list[str], titles: Sequence[str]
    ) -> InputColumn:
        usual = {term.properties[0] for term in terms if term.has_default and not term.is_qualifier}
        defaults = usual.intersection(candidates)
        if len(candidates) == 1 or len(defaults) == 1:
            name = candidates[0] if len(candidates) == 1 else defaults.pop()
        elif "density" in candidates and "density" in self.fields:
            name = "density"
        elif {"gamma", "gamma_s"} <= set(candidates):
            return self._by_size(heading, titles)
        else:
            return InputColumn(heading)
        column = self._as(InputColumn(heading, topic=name), name, titles)
        # "gs" is γs in the Symbol font, but with a capital and no unit it is the specific gravity.
        is_bare = not column.unit and not any("/" in text_of(cell) for cell in heading.samples()[:50])
        if name == "gamma_s" and "G_s" in candidates and is_bare and re.search(r"\bG_?s\b", heading.text):
            return self._as(InputColumn(heading, topic="G_s"), "G_s", titles)
        return column

    def _by_size(self, heading: ColumnHead, titles: Sequence[str]) -> InputColumn:
        """Tell by its values whether ρ is the soil's density or the particles', as laboratories use it for both."""
        column, weights = self.named(InputColumn(heading), "gamma", titles, typed=False), []
        for cell in heading.samples()[:50]:
            with suppress(UnreadableError):
                number = typed_number(text_of(cell))
                size = fitting(unit(number.rest or column.unit), unit("kN/m3"), "").factor
                weights.append(min(number.readings.values(), key=lambda each: abs(each * size - 20_000)) * size)
        if weights and _HEAVIEST_SOIL < median(weights) < _LIGHTEST_SOLIDS:
            return InputColumn(heading, fault=say("table.contradiction", found=heading.text, letter=heading.letter))
        name = "gamma_s" if weights and median(weights) > _HEAVIEST_SOIL else "gamma"
        column = self._as(InputColumn(heading, topic=name), name, titles)
        doubt = say("table.by_size", found=heading.text, name=name, letter=heading.letter)
        return replace(column, doubt=doubt) if column.name else column

    def _as(self, column: InputColumn, name: str, titles: Sequence[str]) -> InputColumn:
        if name in self.fields:
            return self.named(column, name, titles, typed=False)
        return replace(column, reason="unneeded", at=self._said(" ".join(column.heading.own)).at)

    def named(self, column: InputColumn, name: str, titles: Sequence[str], typed: bool = True) -> InputColumn:
        heading = column.heading
        if isinstance(self.fields.get(name), ChoiceField):
            return InputColumn(heading, name, topic=name)
        found = InputColumn(heading, name, is_number=True, topic=name)
        own = [self._said(text) for text in heading.own]
        outer = [self._said(text) for text in (*reversed(heading.groups), *reversed(titles))]
        has_pressure = any(each.at for each in own + outer[: len(heading.groups)])
        if self.table.spread and name == self.table.spread[1] and has_pressure:
            return _spread(found, own + outer, len(own) + len(heading.groups))
        labels = [label for each in own for _, label in each.units]
        if labels == [MINUTES]:
            return replace(found, is_minutes=True)
        # A scale factor, or a unit that is not known, must not give way to the unit of a title.
        odd = [word for each in own for word in each.unknown if typed and re.search("[0-9/]", word)]
        lent = (
            label
            for each in outer
            for named, label in each.units
            if (not named or name in named) and measures(label, self.units.get(name, ""))
        )
        return with_unit(found, labels or odd[:1] or [next(lent, "") if self.units.get(name) else ""])


def _is_in(expected: str, cell: str, column_unit: str) -> bool:
    with suppress(UnreadableError):
        return cell.startswith("=") or measures(typed_number(cell).rest or column_unit, expected)
    return False


def _pieces(heading: ColumnHead) -> list[str]:
    return [piece for part in heading.own for piece in re.split(r"\n|/(?!\w*[0-9²³])|[()]", part) if piece.strip()]


def _shared(terms: Sequence[Term]) -> list[str]:
    """Return the properties that every term allows."""
    if not terms:
        return []
    return [name for name in terms[0].properties if all(name in term.properties for term in terms)]


def _spread(column: InputColumn, said: Sequence[Said], within_header: int) -> InputColumn:
    """Give τ and its pressure their units. One that has none takes the other's."""
    at = next(each for each in said if each.at)
    of_sigma = [at.at_unit] if at.at_unit else []
    of_tau, bare = list[str](), list[str]()
    for position, each in enumerate(said):
        for named, label in each.units:
            own = of_sigma if named == ("sigma",) else of_tau if "tau" in named else bare if not named else []
            if measures(label, "kPa") and (position < within_header or not own):
                own.append(label)
    if of_tau and not of_sigma:
        of_sigma = bare
    elif not of_tau:
        of_tau = bare[:1]
    if any(each.may_be_index for each in said[:within_header]):
        column = replace(column, fault=say("table.index_or_pressure"))
    pressure = with_unit(column, of_sigma or of_tau)
    return replace(with_unit(pressure, of_tau or of_sigma), at=at.at, at_unit=pressure.unit)
