"""The conditions under which a formula holds. Outside them, no check that rests on it can pass."""

from collections.abc import Callable
from typing import Any

from calcdoc.records import Record
from calcdoc.wording import Text

from .limit_states import Role
from .sources import Citation

# What a condition's test returns: one of these two, or else the words that say how the project breaks it.
Finding = Text | None
HOLDS: Finding = ()
UNKNOWN: Finding = None


class Validity(Record, frozen=True, eq=False):
    """A condition, which steps declare beside their source. Its `test` runs once, on the sheet of the first of them.

    If the project cannot decide it, the note prints it as an assumption. If it is broken, a check that follows from
    the step is left unchecked where it would pass. With a `role`, the breach is also a failed check of its own; a
    result that other calculations take needs one.
    """

    name: str
    title: Callable[[], Text]
    citation: Citation
    test: Callable[[Any], Finding]
    role: Role | None = None
