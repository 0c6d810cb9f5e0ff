"""What one card takes from another: a layer from the statistics, a calculation from its pile type."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from calcdoc.engine.fields import ChoiceField
from calcdoc.engine.method import Method
from calcdoc.methods import find_method, method_names
from calcdoc.project.load import read_project
from calcdoc.project.pile_types import with_type
from calcdoc.reading.files import Folder
from calcdoc.reading.tables.page import BLANKS
from calcdoc.reading.values import Reader
from calcdoc.reading.words import chosen_option
from calcdoc.reading.yaml_edit import Data, as_data, at
from calcdoc.reading.yaml_tree import from_data
from calcdoc.runner.run_project import run_project
from calcdoc.trace.record import Calculation
from calcdoc.trace.refs import Ref
from calcdoc.wording import CalcdocError, locate_errors, plain, say_plain

from .controls import texts_of, typed
from .readings import Readings, inspected
from .text_tables import TextTable

_OF_SOILS = ("soil-statistics", "soil-name")
# The layer's columns that stand over each result.
_OF_STATISTICS = {f"{name}_tc": (name, f"{name}_I") for name in ("gamma", "gamma_sub", "phi", "c", "E")}
_OF_A_NAME = {"soil_code": ("soil",), "density_code": ("density",), "I_L": ("I_L",), "e": ("e",)}
_OF_A_NAME["gamma_sub"] = ("gamma_sub",)


@dataclass(frozen=True)
class Source:
    """A soil that a layer can be linked to, and the columns that it `gives`."""

    title: str
    gives: frozenset[str]


def calculations_in(data: Data) -> list[dict[str, Data]]:
    listed = at(data, ["calculations"])
    return [each if isinstance(each, dict) else {} for each in listed] if isinstance(listed, list) else []


def built_in(calculation: Data) -> Method | None:
    name = typed(at(calculation, ["method"]))
    return find_method(name) if name in method_names() else None


def sources_in(parts: Iterable[Calculation]) -> dict[str, Source]:
    """Return the soils of those calculations, by the words that link a layer to each."""
    found: dict[str, Source] = {}
    for part in (each for each in parts if each.method in _OF_SOILS):
        columns = _OF_STATISTICS if part.method == _OF_SOILS[0] else _OF_A_NAME
        for value in (each for each in part.values if each.address.name in columns):
            link, name = Ref("", part.id, value.address.row).local, value.address.name
            title = say_plain("app.link.layer", id=part.id, name=value.address.row)
            before = found.get(link, Source(title, frozenset()))
            title = f"{link}: {plain(value.title)}" if name == "soil_code" else before.title
            found[link] = Source(title, before.gives | set(columns[name]))
    return found


def sources_of(data: Data, folder: Folder) -> dict[str, Source]:
    """Return the project's soils. Their calculations run alone, as the project may not run until it is linked."""
    found: dict[str, Source] = {}
    for each in calculations_in(data):
        if each.get("method") in _OF_SOILS:
            found |= _alone(folder, {key: each.get(key, "") for key in ("id", "method", "inputs")}, data.get("decimal"))
    return found


def _run_alone(folder: Folder, calculation: Data, decimal: Data) -> dict[str, Source]:
    for mark in [decimal] if decimal else ["comma", "point"]:
        with suppress(CalcdocError), locate_errors():
            root = from_data({"calcdoc": "1", "decimal": mark, "calculations": [calculation]})
            return sources_in(run_project(read_project(root, Reader(folder))).calculations)
    return {}


_alone = Readings(_run_alone, bool)


def columns_of(table: str, folder: Folder) -> tuple[dict[str, int], int]:
    """Return where each property stands in a pasted table of layers, and how many rows head it."""
    found = inspected(folder, table, "layers")[1]
    if isinstance(found, CalcdocError) or not found.account.header:
        return {}, 0
    return {each.name: each.heading.index for each in found.account.columns if each.name}, found.account.header[1]


def layers_in(table: Data, folder: Folder) -> dict[int, dict[str, str]]:
    """Return the filled cells of each layer that is typed in the project, by its place in the table."""
    rows: dict[int, dict[str, Data]] = {}
    if isinstance(table, list):
        rows = {index: each for index, each in enumerate(table) if isinstance(each, dict)}
    elif "\n" in typed(table):
        (columns, first), cells = columns_of(table, folder), TextTable.of(table)
        for row in range(first, len(cells.cells)) if columns else ():
            rows[row] = {name: cells.shown(row, index) for name, index in columns.items()}
    return {
        index: {name: cell for name, cell in row.items() if typed(cell) and cell not in BLANKS}
        for index, row in rows.items()
    }


def from_type(method: Method, own: Data) -> dict[str, Data]:
    """Return the inputs that a pile type gives a method."""
    with suppress(CalcdocError), locate_errors():
        types = {"type": {key: from_data(each) for key, each in own.items()} if isinstance(own, dict) else {}}
        return dict(as_data(with_type(Reader(Folder(Path())), method, None, from_data("type"), types)))
    return {}


def ticked_parts(method: Method, calculation: Data) -> dict[str, bool]:
    """Return which parts run. With no `parts`, one that has a switch of its name runs only if that is on."""
    if "parts" in calculation:
        return {part.name: part.name in texts_of(calculation["parts"]) for part in method.parts}
    ticked = dict.fromkeys((part.name for part in method.parts), True)
    for switch in switches_of(method):
        ticked[switch.name] = False
        with suppress(CalcdocError), locate_errors():
            word = typed(at(calculation, ["inputs", switch.name])) or switch.default or ""
            ticked[switch.name] = chosen_option(word, switch) == "yes"
    return ticked


def switches_of(method: Method) -> list[ChoiceField]:
    names = {part.name for part in method.parts}
    return [each for each in method.fields if isinstance(each, ChoiceField) and each.is_switch and each.name in names]
