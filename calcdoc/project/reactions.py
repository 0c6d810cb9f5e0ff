"""The `reactions:` of a calculation: the rows that it takes, as its loads."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

from msgspec import field

from calcdoc import limits
from calcdoc.engine.fields import NOT_NEGATIVE, Field, Given, NumberField, Reading, Rows
from calcdoc.engine.foundation import LOADS, Foundation
from calcdoc.engine.method import Method
from calcdoc.mechanics.loads import FACTOR
from calcdoc.methods import BUILT_IN, find_method
from calcdoc.reading.tables.loads import Y_UP, LoadRow, LoadTable, find_reactions, read_loads, system_of_units
from calcdoc.reading.tables.source import LAYOUT_KEYS, read_source
from calcdoc.reading.values import Reader, as_scalar, one_of, required
from calcdoc.reading.yaml_tree import Node, fault, one_or_more
from calcdoc.records import Record
from calcdoc.trace.figures import Point
from calcdoc.wording import Place, Text, joined, say
from calcdoc.wording.lists import short_joint_list, short_list

from . import column_row
from .load_axes import conversion, index_of_load, warn_of_axes
from .load_cases import with_corners
from .row_choice import chosen_rows, matching_rows, no_rows, shown_rows, warn_of_rows

if TYPE_CHECKING:
    from .combinations.load import ProjectLoads
    from .combinations.rows import Combined

MIRRORS = {
    name: NumberField(name=name, title=partial(say, f"reactions.field.{name}"), spelling=f"s_{name[-1]}", unit="")
    for name in ("mirror_x", "mirror_y")
}
KEYS = ("table", *LAYOUT_KEYS, "units", "up", "joints", "cases", "service_cases", "lever", "rotation", "show", *MIRRORS)
LEVER = NumberField(
    name="lever", title=partial(say, "reactions.field.lever"), spelling="z_j", unit="m", valid=NOT_NEGATIVE
)
ROTATION = NumberField(name="rotation", title=partial(say, "reactions.field.rotation"), spelling="omega", unit="°")


class Reactions(Record, frozen=True, dict=True):
    """The rows that a foundation takes. `given` holds the formulas that turn a row's numbers into its loads.

    Under a project's `loads` the rows are `combined` from the table's cases, and there are `long_term` ones too.
    On a row of columns, a row holds the numbers of all the `columns`' joints. `at_joint` declares those of one joint.
    `extras` names a row's other inputs, and `loads` those that the note lists as its loads. With no `at_joint`, the
    rows come from tie beams and hold only extras.
    """

    table: LoadTable
    design: list[LoadRow]
    service: list[LoadRow]
    shown: list[LoadRow]
    fields: list[Field]
    given: dict[str, Given]
    place: Place
    long_term: Sequence[LoadRow] = ()
    combined: Combined | None = None
    at_joint: Sequence[NumberField] = ()
    columns: Mapping[str, Place] = field(default_factory=dict)
    extras: Sequence[str] = ()
    loads: Sequence[str] = LOADS

    @property
    def keys(self) -> list[str]:
        """Return each joint's suffix for the names of its numbers and loads."""
        return [f"[{number}]" for number in range(1, len(self.columns) + 1)] or [""]

    def split(self, *rows: LoadRow) -> Sequence[LoadRow]:
        """Return the rows as those of single joints."""
        if not self.columns:
            return rows
        size = len(self.at_joint)
        return [
            replace(row, joint=joint, numbers=row.numbers[index * size : (index + 1) * size], lines=())
            for row in rows
            for index, joint in enumerate(self.columns)
        ]

    @property
    def taken(self) -> Sequence[LoadRow]:
        return self.split(*self.design, *self.service)

    def weight(self, row: LoadRow) -> float:
        return sum(each.numbers[index_of_load(self.table, "N")] for each in self.split(row))

    def standing(self, joint: str) -> str:
        """Return the joint at which the foundation of a row stands."""
        return next(iter(self.columns), joint)

    @property
    def names(self) -> list[str]:
        """The names of the inputs that hold a row's numbers."""
        return [*(each.name + key for key in self.keys for each in self.at_joint), *self.extras]

    @cached_property
    def mirrors(self) -> dict[str, Point]:
        """The signs of the foundation's x and y, at each joint where one is reversed."""
        if not (own := [name for name in MIRRORS if name in self.extras]):
            return {}
        signs = {row.joint: dict(zip(own, row.extras, strict=False)) for row in self.taken}
        found = {joint: (each.get("mirror_x", 1), each.get("mirror_y", 1)) for joint, each in signs.items()}
        return {joint: each for joint, each in found.items() if each != (1, 1)}

    def loads_of(self, row: LoadRow, is_service: bool = False) -> dict[str, Given]:
        """Return the inputs that a row gives. A service row is not divided by the load factor."""
        lines = [*(row.lines or [row.line] * len(row.numbers)), *[row.line] * len(row.extras)]
        numbers = {
            name: Reading(float(number), "", Place(self.table.file, line))
            for name, number, line in zip(self.names, (*row.numbers, *row.extras), lines, strict=True)
            if not math.isnan(number)
        }
        return {**numbers, **self.given, **({FACTOR.name: Reading(1.0, "", self.place)} if is_service else {})}

    @property
    def half_checked(self) -> list[str]:
        """The joints that lack service rows or design rows."""
        return sorted({row.joint for row in self.design} ^ {row.joint for row in self.service}) if self.service else []

    def basis(self) -> tuple[Text, ...]:
        """Say which joints and cases of the table were used, and which were not."""
        table = self.table
        if not self.at_joint:
            return ()
        taken = self.combined.table_rows if self.combined else self.split(*self.service, *self.design)
        joints, cases = (dict.fromkeys(getattr(row, key) for row in taken) for key in ("joint", "case"))
        program = f" ({table.account.program})" if table.account.program else ""
        source = [say("reactions.basis.source", table=table.account.name + program), *table.account.left_out()]
        if table.names == Y_UP:
            source.append(say("reactions.basis.y_up"))
        of_joints = [say("reactions.basis.joints", count=len(joints), names=short_joint_list(joints))]
        if others := [joint for joint in table.joints if joint not in joints]:
            of_joints.append(say("reactions.basis.other_joints", count=len(others), names=short_joint_list(others)))
        made = self.combined.basis() if self.combined else (say("reactions.basis.cases", names=short_list(cases, 24)),)
        of_cases = [made[0]]
        left = dict.fromkeys((row.kind or "combination", row.case) for row in table.rows if row.case not in cases)
        for kind in ("combination", "load_case", "mode"):
            if names := [case for own, case in left if own == kind]:
                of_cases.append(say(f"reactions.basis.{kind}", names=short_list(names)))
        enveloped = [row.case for row in taken if row.lines]
        corners = [say("reactions.basis.corners", names=short_list(enveloped))] if enveloped else []
        return (*(joined(each, " ") for each in (source, of_joints, of_cases)), *made[1:], *corners)


def read_reactions(
    reader: Reader,
    node: Node,
    method: Method,
    given: Mapping[str, Given],
    varied: Sequence[str],
    project_loads: ProjectLoads | None = None,
) -> Reactions:
    if not (foundation := method.foundation):
        names = [name for name in BUILT_IN if find_method(name).takes_reactions]
        raise fault(node.place, "reactions.wrong_method", names=", ".join(names))
    if not foundation.supports:
        raise fault(node.place, "reactions.on_a_beam" if foundation.ends else "reactions.on_a_wall")
    entries = reader.keys(node, KEYS)
    source = required(entries, "table", node.place)
    for name in LOADS:
        if name in given:
            reader.complain(given[name].place, "reactions.load_given", name=name)
    up = one_of(entries["up"], ("y", "z")) if "up" in entries else ""
    found = find_reactions(read_source(reader, source, entries), reader.tables)
    table = read_loads(reader, found, read_units(entries.get("units")), up)
    columns, joints = given.get(foundation.table.name) if foundation.table else None, dict[str, Place]()
    if isinstance(columns, Rows):
        if "joints" in entries:
            raise fault(entries["joints"].place, "reactions.strip.joints_chosen")
        joints = column_row.joints_of(columns, table)
        rows = [row for row in table.rows if row.joint in joints]
    else:
        rows = matching_rows(reader, entries.get("joints"), table.rows, "joint")
    combined, long_term = None, list[LoadRow]()
    if project_loads:
        from .combinations.rows import by_use, combine

        if key := next((key for key in ("cases", "service_cases") if key in entries), None):
            raise fault(entries[key].place, "combinations.text.cases_chosen", name=key)
        if not rows:
            raise no_rows(table, table.rows, node.place)
        most = limits.CASES_OF_A_STRIP if joints else limits.ROWS_OF_A_JOINT
        combined, made = combine(reader, project_loads, table, rows, node.place, most)
        design, service, long_term = by_use(made)
    else:
        design, service = (
            with_corners(each, table.names, node.place)
            for each in chosen_rows(reader, entries, table, rows, node.place)
        )
        warn_of_rows(reader, node.place, table, design, service)
    warn_of_axes(reader, node.place, table, service if combined else (*design, *service))
    extra = {
        field.name: reader.input(field, entries[field.name]) for field in (LEVER, ROTATION) if field.name in entries
    }
    lever = _lever(foundation, entries.get(LEVER.name), (*given, *varied), node.place)
    lever = "" if joints else lever  # the method carries the loads of several joints down
    mirrors = {name: _mirrored(entries[name], (*design, *service), bool(joints)) for name in MIRRORS if name in entries}
    at_joint, loads = conversion(table, lever, "rotation" in extra, mirrors, node.place)
    fields: list[Field] = [*at_joint, *(MIRRORS[name] for name in mirrors)]
    if mirrors:
        design, service, long_term, rows = (
            [replace(row, extras=tuple(-1 if row.joint in own else 1 for own in mirrors.values())) for row in each]
            for each in (design, service, long_term, rows)
        )
    if foundation.table and isinstance(columns, Rows):
        design, service, long_term = (
            column_row.side_by_side(each, joints, table.file, node.place) for each in (design, service, long_term)
        )
        fields = column_row.for_each_column(at_joint, len(joints))
        loads = {foundation.table.name: column_row.loaded(columns, loads)}
    fields += [field for field in (LEVER, ROTATION) if field.name in extra]
    others = long_term if combined or joints else [row for row in rows if row.kind != "mode"]
    shown = shown_rows(entries.get("show"), [*service, *design, *others], by_case=bool(joints))
    if combined:
        loads[FACTOR.name] = Reading(1.0, "", node.place)
        if FACTOR.name in given:
            reader.warn(given[FACTOR.name].place, "combinations.text.n_unused")
    for name in (name for name in varied if name in loads or (name == FACTOR.name and service)):
        reader.complain(node.place, "reactions.load_varied", name=name)
    given = {**extra, **loads}
    named = [foundation.supports.prefix + name for name in LOADS] if joints else LOADS
    reactions = Reactions(
        table,
        design,
        service,
        shown,
        fields,
        given,
        node.place,
        long_term,
        combined,
        at_joint,
        joints,
        [*mirrors],
        named,
    )
    if lacking := reactions.half_checked:
        reader.warn(node.place, "reactions.half_checked", names=short_list(lacking))
    return reactions


def _lever(foundation: Foundation, typed: Node | None, inputs: Sequence[str], place: Place) -> str:
    """Return the input that carries a joint's forces down. A cap takes its loads at its base, a footing at its top."""
    if typed and not foundation.piles:
        raise fault(typed.place, "reactions.no_lever")
    if typed or not foundation.piles:
        return LEVER.name if typed else ""
    if not foundation.height or foundation.height.name not in inputs:
        raise fault(place, "reactions.needs_lever")
    return foundation.height.name


def _mirrored(node: Node, rows: Sequence[LoadRow], has_columns: bool) -> set[str]:
    """Return the joints of a list, which may also be typed as one text."""
    if has_columns:
        raise fault(node.place, "reactions.strip.mirrored")
    taken, found = dict.fromkeys(row.joint for row in rows), set[str]()
    for item in map(as_scalar, one_or_more(node)):
        for name in filter(None, map(str.strip, re.split("[,;]", item.text))):
            if len(joints := column_row.joints_named(name, taken)) != 1:
                raise fault(item.place, "reactions.mirror_unknown", joint=name, names=short_joint_list(joints or taken))
            found.update(joints)
    return found


def read_units(node: Node | None) -> dict[str, str]:
    units = system_of_units(as_scalar(node).text) if node else {}
    if node and not units:
        raise fault(node.place, "reactions.bad_units")
    return units
