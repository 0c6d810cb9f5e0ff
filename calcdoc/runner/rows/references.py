"""Find and rename the references in a part of the trace. Its JSON is searched, which is far quicker than walking it."""

import re
from collections.abc import Mapping
from typing import Any, TypeVar

import msgspec
from msgspec import structs

from calcdoc.trace.record import AnyEntry, Calculation, Condition, Operand, Value, Worked, Working
from calcdoc.wording import Symbol

Data = TypeVar("Data")
_REF = b'"ref":'
_REFERENCE = re.compile(rb'("ref":"[^"\\]*(?:\\.[^"\\]*)*")')  # in a text, quotes are escaped


def mentioned(data: Any) -> list[str]:
    """Return the references of the values that a part of the trace mentions."""
    if isinstance(data, Worked):
        return [data.ref]
    found = (each.removeprefix(_REF) for each in _REFERENCE.findall(msgspec.json.encode(data)))
    return msgspec.json.decode(b"[%b]" % b",".join(found), type=list[str])


def renamed(calculation: Calculation, names: Mapping[str, str]) -> Calculation:
    """Return the calculation with other references. A value that keeps its own must take none that changes."""
    renaming = _Renaming(names)
    values = tuple([renaming.value(value) if value.ref in names else value for value in calculation.values])
    rest = renaming.searched(structs.replace(calculation, values=(), entries=()))
    return structs.replace(rest, values=values, entries=tuple(map(renaming.entry, calculation.entries)))


class _Renaming:
    """Most records have references only in their formulas, and are spared the search."""

    def __init__(self, names: Mapping[str, str]) -> None:
        self.names = names
        self.encoded = {_REF + msgspec.json.encode(old): _REF + msgspec.json.encode(new) for old, new in names.items()}

    def value(self, value: Value) -> Value:
        if value.tied_to or not all(isinstance(piece, str | Symbol) for piece in value.title):
            return self.searched(value)
        return structs.replace(value, ref=self.names[value.ref], working=value.working and self.working(value.working))

    def entry(self, entry: AnyEntry) -> AnyEntry:
        if isinstance(entry, Worked):
            return Worked(self.names.get(entry.ref, entry.ref))
        if isinstance(entry, Condition) and not entry.outcome:
            return structs.replace(entry, working=self.working(entry.working))
        return self.searched(entry)

    def working(self, working: Working) -> Working:
        if not working.unknown and self.names.keys().isdisjoint(working.refs()):
            return working
        operands = {
            name: tuple(map(self.operand, bound)) if isinstance(bound, tuple) else self.operand(bound)
            for name, bound in working.operands.items()
        }
        return structs.replace(working, operands=operands)

    def operand(self, operand: Operand) -> Operand:
        return Operand(self.names.get(operand.ref, operand.ref), operand.si)

    def searched(self, data: Data) -> Data:
        pieces = _REFERENCE.split(msgspec.json.encode(data))
        return msgspec.json.decode(b"".join(map(self.encoded.get, pieces, pieces)), type=type(data))
