"""Find the listed load cases among the rows of a table of reactions."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from calcdoc.project.load_cases import EXTREMES
from calcdoc.reading.tables.loads import LoadRow, LoadTable
from calcdoc.reading.values import Reader
from calcdoc.reading.yaml_tree import fault
from calcdoc.trace.record import Caution
from calcdoc.wording import CalcdocError, Place, Problem
from calcdoc.wording.lists import short_joint_list, short_list

from .cases import Case
from .fields import combining


@dataclass(frozen=True)
class CaseAtJoint:
    """A case's one row, or the two between which its forces lie. A spectrum's second row mirrors its first."""

    rows: tuple[LoadRow, ...]
    is_mirrored: bool = False


Matched = Mapping[str, Mapping[str, CaseAtJoint]]  # by joint, then by the listed name


def match_cases(reader: Reader, cases: Sequence[Case], table: LoadTable, rows: Sequence[LoadRow]) -> Matched:
    """Return every case at every joint of `rows`, or refuse."""
    listed = {case.name.casefold(): case.name for case in cases}
    found: dict[str, dict[str, list[LoadRow]]] = {row.joint: {} for row in rows}
    loads, unlisted = [row for row in rows if row.kind != "mode"], []
    for row in loads:
        whole = row.case if row.step in EXTREMES else row.full_case
        if name := listed.get(whole.casefold()) or listed.get(row.case.casefold()):
            found[row.joint].setdefault(name, []).append(row)
        elif row.kind != "combination":
            unlisted.append(whole)
    if problems := list(_lacking(cases, found, table, loads)):
        raise CalcdocError(*problems)
    matched = {
        joint: {case.name: _at_joint(case, own[case.name], table) for case in cases} for joint, own in found.items()
    }
    taken = [each.rows for own in matched.values() for each in own.values()]
    doubts = {
        "unlisted": unlisted,
        "is_combination": [own[0].case for own in taken if own[0].kind == "combination"],
        "half_envelope": [own[0].full_case for own in taken if len(own) == 1 and own[0].step in EXTREMES],
    }
    for key, names in doubts.items():
        reader.warnings += [Caution(combining.say(key, names=short_list(names)), Place(table.file))] * bool(names)
    return matched


def _lacking(
    cases: Sequence[Case], found: Mapping[str, Mapping[str, object]], table: LoadTable, rows: Sequence[LoadRow]
) -> Iterator[Problem]:
    for case in cases:
        joints = [joint for joint, own in found.items() if case.name not in own]
        if len(joints) == len(found):
            names = short_list((row.case for row in rows), 24)
            yield Problem(
                case.place, combining.say("not_in_table", name=case.name, table=table.account.name, names=names)
            )
        elif joints:
            text = combining.say(
                "not_at_joints", name=case.name, table=table.account.name, joints=short_joint_list(joints)
            )
            yield Problem(case.place, text)


def _at_joint(case: Case, rows: Sequence[LoadRow], table: LoadTable) -> CaseAtJoint:
    first, steps = rows[0], sorted(row.step for row in rows)
    if len(rows) > 1 and steps != sorted(EXTREMES):
        place = Place(table.file, rows[-1].line)
        if len(set(steps)) < len(steps):
            raise fault(place, "combinations.text.rows_twice", name=case.name, joint=first.joint)
        raise fault(
            place,
            "combinations.text.several_steps",
            name=case.name,
            names=short_list(row.full_case for row in rows),
        )
    # A table without case types shows a spectrum only by its lone Max row.
    if len(rows) == 1 and (first.case in table.spectra or (first.step == "Max" and case.kind == "seismic")):
        opposite = replace(first, step="Min", numbers=tuple(0.0 - number for number in first.numbers))
        return CaseAtJoint((replace(first, step="Max"), opposite), is_mirrored=True)
    return CaseAtJoint(tuple(rows))
