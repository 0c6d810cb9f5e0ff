"""The `sizing:` of a calculation: which inputs vary, over what, and what is made least."""

import math
from collections.abc import Mapping
from functools import partial

from calcdoc import limits
from calcdoc.engine.fields import Given
from calcdoc.engine.method import Method
from calcdoc.engine.steps import Step
from calcdoc.reading.values import Reader, formula
from calcdoc.reading.yaml_tree import Node, fault
from calcdoc.records import Record
from calcdoc.wording import Place, say

from .ranges import Candidate, read_options, typed_as

KEYS = ("vary", "minimise")


class Sizing(Record, frozen=True):
    """The values to try for each input. With no `objective`, the method's volume of concrete is made least."""

    options: dict[str, list[Candidate]]
    objective: Step | None
    place: Place


def varied_names(reader: Reader, node: Node) -> list[str]:
    return list(reader.keys(reader.keys(node).get("vary")))


def read_sizing(reader: Reader, node: Node, method: Method, given: Mapping[str, Given]) -> Sizing:
    entries, options = reader.keys(node, KEYS), {}
    fields = {field.name: typed_as(field, given.get(field.name)) for field in method.fields}
    if not varied_names(reader, node):
        raise fault(node.place, "input.missing_key", name="vary")
    for name, entry in reader.keys(entries["vary"]).items():
        with reader.gathering():
            options[name] = read_options(reader, name, entry, fields)
    if math.prod(map(len, options.values())) > limits.SIZING_CANDIDATES:
        raise fault(node.place, "sizing.too_many", limit=limits.SIZING_CANDIDATES)
    if "minimise" not in entries and not (method.foundation and method.foundation.volume) and not method.objective:
        raise fault(node.place, "sizing.needs_objective")
    sizes = {name: group.size if (group := fields[name].group) else "" for name in options}
    for name in (name for name in options if name == sizes[name]):
        options[name].sort(key=lambda each: getattr(each, "si", 0))  # of equal designs the first is taken
    # A group adds no concrete, so where nothing else varies its own size is made least.
    text = next(iter(sizes.values())) if len(set(sizes.values())) == 1 else ""
    text = formula(entries["minimise"], compares=False) if "minimise" in entries else method.objective or text
    return Sizing(options, Step("objective", text, partial(say, "sizing.objective"), "f") if text else None, node.place)
