"""The `reactions:` of a calculation: which rows it takes, and how they become its loads."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import partial

from calcdoc.engine.fields import NOT_NEGATIVE, Derived, Field, Given, NumberField, Reading
from calcdoc.engine.method import Method
from calcdoc.engine.trace import Caution
from calcdoc.methods import roles
from calcdoc.project.documents import convention_of
from calcdoc.quantities.registry import FORCE, LENGTH
from calcdoc.quantities.units import compose, unit
from calcdoc.reading.nodes import Items, Keys, Node, Scalar, fault
from calcdoc.reading.reader import Reader, as_items, as_scalar, as_text
from calcdoc.wording import Place, say, worded
from calcdoc.wording.symbols import subscripted

from .columns import EXPORTED, PLAIN
from .export import LoadRow, LoadTable, read_load_table

KEYS = ("table", "sheet", "units", "decimal", "joints", "cases", "service_cases", "lever", "rotation", "show")
_FROM_EXPORT = {"N": "FZ", "H_x": "-FX", "H_y": "-FY", "M_x": "MX", "M_y": "-MY"}
_LEVER = NumberField(
    name="lever", title=partial(say, "reactions.field.lever"), spelling="z_j", unit="m", valid=NOT_NEGATIVE
)
_ROTATION = NumberField(name="rotation", title=partial(say, "reactions.field.rotation"), spelling="omega", unit="°")


@dataclass(frozen=True)
class Reactions:
    """With no `service` rows the `design` ones serve every check. `given` turns a row's numbers into the loads."""

    table: LoadTable
    design: list[LoadRow]
    service: list[LoadRow]
    shown: list[LoadRow]
    fields: list[Field]
    given: dict[str, Given]
    place: Place

    @property
    def names(self) -> list[str]:
        """Of the inputs that hold a row's numbers."""
        return [field.name for field in self.fields[: len(self.table.names)]]

    def readings(self, row: LoadRow) -> dict[str, Given]:
        place = Place(self.table.file, row.line)
        return {name: Reading(number, "", place) for name, number in zip(self.names, row.numbers, strict=True)}


def read_reactions(
    reader: Reader, node: Node, method: Method, given: Mapping[str, Given], has_height: bool
) -> Reactions:
    if method.name not in (*roles.FOOTINGS, *roles.CAPS):
        raise fault(node.place, "reactions.wrong_method", names=", ".join((*roles.FOOTINGS, *roles.CAPS)))
    entries = reader.keys(node, KEYS)
    if "table" not in entries:
        raise fault(node.place, "input.missing_key", name="table")
    for name in roles.LOADS:
        if name in given:
            reader.complain(given[name].place, "reactions.load_given", name=name)
    table = read_table_of(reader, entries, (EXPORTED, PLAIN))
    rows = _matching(reader, entries.get("joints"), table.rows, "joint")
    service = _matching(reader, entries["service_cases"], rows, "case") if "service_cases" in entries else []
    others = [row for row in rows if id(row) not in taken] if (taken := set(map(id, service))) else rows
    design = _matching(reader, entries["cases"], rows, "case") if "cases" in entries else others
    if not design or ("service_cases" in entries and not service):
        raise fault(
            node.place,
            "reactions.no_rows",
            joints=some(row.joint for row in table.rows),
            cases=some(row.case for row in table.rows),
        )
    _warn_of_rows(reader, node.place, design, service)
    extra = {
        field.name: reader.input(field, entries[field.name]) for field in (_LEVER, _ROTATION) if field.name in entries
    }
    if method.name in roles.FOOTINGS and "lever" in extra:
        raise fault(entries["lever"].place, "reactions.no_lever")
    if method.name in roles.CAPS and "lever" not in extra and not has_height:
        raise fault(node.place, "reactions.needs_lever")
    lever = "" if method.name in roles.FOOTINGS else "lever" if "lever" in extra else "h"
    fields, loads = _conversion(table, lever, "rotation" in extra, node.place)
    fields += [field for field in (_LEVER, _ROTATION) if field.name in extra]
    return Reactions(table, design, service, _shown(entries.get("show"), rows), fields, {**extra, **loads}, node.place)


def read_table_of(reader: Reader, entries: Mapping[str, Node], kinds: Sequence[tuple[str, ...]]) -> LoadTable:
    source = entries["table"]
    if isinstance(source, Items):
        rows = [reader.keys(item) for item in as_items(source)]
        keys = list(dict.fromkeys(key for row in rows for key in row))
        lines = ["\t".join(keys), *("\t".join(as_text(row.get(key)) for key in keys) for row in rows)]
        source = Scalar("\n".join(lines), Place(source.place.file, max(source.place.line - 1, 0)))
    elif isinstance(source, Keys):
        file = reader.keys(source, ("file", "sheet"))
        source = Scalar(f"{as_text(file.get('file'))}#{as_text(file.get('sheet'))}", source.place)
    declared = convention_of(Keys(dict(entries), source.place))
    return read_load_table(reader, source, as_text(entries.get("sheet")), kinds, _units(entries.get("units")), declared)


def _units(node: Node | None) -> dict[str, str]:
    """`kN-m` or `tonf-m`, as the programs write it, gives the units of forces, moments and lengths."""
    if node is None:
        return {}
    with worded(node.place):
        moment = unit(as_scalar(node).text.replace(",", " "))
    if moment.dimension != FORCE * LENGTH or len(moment.factors) != 2:
        raise fault(node.place, "reactions.bad_units")
    return {"kN": compose(moment.factors[:1]).label, "kN.m": moment.label, "m": compose(moment.factors[1:]).label}


def some(names: Iterable[str], most: int = 12) -> str:
    distinct = list(dict.fromkeys(names))
    return ", ".join(distinct[:most]) + ", …" * (len(distinct) > most)


def _matching(reader: Reader, node: Node | None, rows: list[LoadRow], key: str) -> list[LoadRow]:
    if node is None:
        return rows
    names = (
        {row.joint: (row.joint, row.joint.rpartition("/")[2]) for row in rows}
        if key == "joint"
        else {row.full_case: (row.full_case, row.case) for row in rows}
    )
    chosen: set[str] = set()
    for pattern in map(as_scalar, node.items if isinstance(node, Items) else [node]):
        wanted = pattern.text.casefold().replace("[", "[[]")
        found = {
            name for name, spellings in names.items() if any(fnmatchcase(each.casefold(), wanted) for each in spellings)
        }
        if not found:
            reader.warnings.append(
                Caution(say("reactions.matches_nothing", pattern=pattern.text, names=some(names)), pattern.place)
            )
        chosen |= found
    return [row for row in rows if (row.joint if key == "joint" else row.full_case) in chosen]


def _warn_of_rows(reader: Reader, place: Place, design: list[LoadRow], service: list[LoadRow]) -> None:
    if envelopes := [row.case for row in (*design, *service) if row.step.lower() in ("max", "min")]:
        reader.warnings.append(Caution(say("reactions.envelopes", names=some(envelopes)), place))
    if lacking := service and sorted({row.joint for row in design} ^ {row.joint for row in service}):
        reader.warnings.append(Caution(say("reactions.half_checked", names=some(lacking)), place))


def _shown(node: Node | None, rows: list[LoadRow]) -> list[LoadRow]:
    shown = []
    for item in as_items(node) if node else ():
        entries = item.entries if isinstance(item, Keys) else {}
        wanted = tuple(as_text(entries.get(key)).casefold() for key in ("joint", "case"))
        found = [row for row in rows if (row.joint.casefold(), row.full_case.casefold()) == wanted]
        if not found:
            raise fault(item.place, "reactions.no_such_row")
        shown += found
    return shown


def _conversion(table: LoadTable, lever: str, is_rotated: bool, place: Place) -> tuple[list[Field], dict[str, Given]]:
    """The loads as formulas over a row's numbers, so that the note shows each change of sign, axes and level.

    H_x and M_y both press the +x side, so forces and moments turn with the axes alike.
    """
    is_export = table.names == EXPORTED
    fields: list[Field] = [
        NumberField(
            name=name if is_export else f"{name}_joint",
            title=partial(say, f"reactions.field.{name}"),
            spelling=f"{name[0]}_{name[1]}" if is_export else subscripted(name, "0"),
            unit="kN.m" if name[0] == "M" else "kN",
        )
        for name in table.names
    ]
    loads = dict(_FROM_EXPORT) if is_export else {name: f"{name}_joint" for name in PLAIN}
    for along, across in (("H_x", "H_y"), ("M_y", "M_x")) if is_rotated else ():
        x, y = loads[along], loads[across]
        loads[along], loads[across] = f"{x}*cos(rotation) + {y}*sin(rotation)", f"{y}*cos(rotation) - {x}*sin(rotation)"
    for moment, force in (("M_x", "H_y"), ("M_y", "H_x")) if lever else ():
        loads[moment] += f" + {force}*{lever}"
    tidied = {name: text.replace("+ -", "- ").replace("- -", "+ ") for name, text in loads.items()}
    return fields, {name: Derived(text, place) for name, text in tidied.items()}
