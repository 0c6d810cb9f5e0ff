"""All that a chapter may learn from the rest of its note, but for the counters and the other calculations' names."""

from collections.abc import Mapping, MutableMapping, MutableSet

from msgspec import Struct

from calcdoc.trace.record import Paragraph, Value
from calcdoc.wording import Text

from .blocks import Location


class Shared(Struct, frozen=True):
    """The note's values, and what its chapters have shown so far. A kept chapter is checked against every field."""

    values: Mapping[str, Value]
    takers: MutableMapping[str, int] = {}  # how many calculations' formulas take a value
    much_used: MutableSet[str] = set()  # the values that lead to a much used check
    locations: MutableMapping[str, Location] = {}
    explained: MutableMapping[str, Text] = {}  # what each symbol last stood for
    cited: MutableSet[object] = set()  # the steps whose source has been given
    known: MutableMapping[object, str] = {}  # the first line that has worked each set of numbers
    told: MutableSet[object] = set()  # the data that has been given
    met: MutableSet[object] = set()  # the formulas that have been worked
    said: MutableSet[Paragraph] = set()
    headed: MutableSet[object] = set()  # the captions and columns of the tables of working
