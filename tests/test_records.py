"""A record is replaced, compared and kept frozen as a dataclass is."""

from dataclasses import replace
from typing import Generic, TypeVar

import pytest

from calcdoc.records import MutableRecord, Record

Item = TypeVar("Item")


class Pile(Record, frozen=True):
    size: float
    length: float = 10

    def __post_init__(self):
        if self.size <= 0:
            raise ValueError(self.size)


class SpunPile(Pile, frozen=True, kw_only=True):
    wall: float


def test_replacing_keeps_the_class_and_the_other_fields():
    assert replace(SpunPile(0.4, 12, wall=0.08), size=0.5) == SpunPile(0.5, 12, wall=0.08)


@pytest.mark.parametrize(("change", "error"), [({"width": 1}, TypeError), ({"size": 0}, ValueError)])
def test_a_wrong_change_is_refused(change, error):
    with pytest.raises(error):
        replace(Pile(0.3), **change)


def test_a_record_is_frozen():
    with pytest.raises(AttributeError):
        Pile(0.3).size = 0.4


def test_a_record_may_be_mutable_and_generic():
    class Held(MutableRecord, Generic[Item]):
        item: Item
        count: int = 1

    held = Held[str]("a")
    held.count = 2
    assert replace(held, item="b") == Held("b", 2)
