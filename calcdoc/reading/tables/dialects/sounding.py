"""A static cone sounding, headed as site reports and the rigs' programs write it."""

from collections.abc import Sequence

from calcdoc import limits
from calcdoc.reading.tables.columns import ColumnHead, InputColumn, unused
from calcdoc.reading.words import folded

from .soil import Soil

_WORDS = {
    "depth": "độ sâu xuyên, chiều sâu xuyên, penetration depth",
    "q_c": "sức kháng mũi, sức kháng mũi xuyên, sức kháng xuyên, sức kháng đầu mũi, sức kháng mũi côn, "
    "sức kháng mũi đơn vị, kháng mũi, cone resistance, tip resistance, cone tip resistance",
    "f_s": "ma sát thành, ma sát thành đơn vị, ma sát bên, ma sát bên đơn vị, ma sát đơn vị, ma sát áo, "
    "sức kháng ma sát, sức kháng bên, sức kháng thành, sleeve friction, sleeve resistance, local friction",
}
_LEVELS = ("caodo", "elevation")


class Sounding(Soil):
    most_rows = limits.SOUNDING_ROWS
    more_names = tuple((word, name) for name, words in _WORDS.items() for word in words.split(", "))

    def _column(self, heading: ColumnHead, titles: Sequence[str] = ()) -> InputColumn:
        # A soil table sets levels and depths aside alike. Here the depth is used, and a level is none.
        if any(word in folded(heading.text) for word in _LEVELS):
            return unused(heading)
        return super()._column(heading, titles)
