"""A trace with the plain records that go beside it to the outputs, and are not saved in it."""

from collections.abc import Callable

from msgspec import field

from calcdoc.records import MutableRecord, Record

from .record import Trace

Datum = str | float | None


class Look(MutableRecord):
    """A firm's own templates and style sheets by file name, and its Word file."""

    templates: dict[str, str] = field(default_factory=dict)
    word: bytes | None = None


class Bundle(Record, frozen=True):
    """What the outputs are made from. `all_rows` tabulates every row of the reactions, if there are any."""

    trace: Trace
    look: Look = field(default_factory=Look)
    all_rows: Callable[[], list[list[Datum]]] | None = None
