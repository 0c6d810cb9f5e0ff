"""The bases of records. Defining a dataclass compiles up to six methods, which takes as long as importing a module."""

from dataclasses import dataclass

from msgspec import Struct


class _Replaceable:
    __slots__ = ()

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        cls.__doc__ = cls.__doc__ or cls.__name__  # or else `dataclass` works one out
        dataclass(cls, init=False, repr=False, eq=False, match_args=False)


class Record(Struct, _Replaceable, frozen=True):
    """A msgspec `Struct` that `dataclasses.replace` takes too, so that mypy can check the names of the changes."""


class MutableRecord(Struct, _Replaceable):
    """A `Record` that is not frozen."""
