"""Find the listed load cases in a table of reactions, and make the combinations' rows of loads from them."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

import numpy as np

from calcdoc import limits
from calcdoc.project.load_cases import EXTREMES, with_corners
from calcdoc.reading.tables.loads import LoadRow, LoadTable
from calcdoc.reading.values import Reader
from calcdoc.reading.yaml_tree import fault
from calcdoc.records import Record
from calcdoc.wording import CalcdocError, Place, Problem, Text, joined
from calcdoc.wording.lists import short_joint_list, short_list

from .directions import one_way_winds, permanent_groups
from .families import PREFIXES, Case, Combination, mixed_combinations
from .fields import combining
from .load import ProjectLoads


class CaseAtJoint(Record, frozen=True):
    """A case's one row, or the two between which its forces lie. A spectrum's second row mirrors its first."""

    rows: tuple[LoadRow, ...]
    is_mirrored: bool = False


Matched = Mapping[str, Mapping[str, CaseAtJoint]]  # by joint, then by the listed name
_MOST_GROUPS = 8


class Combined(Record, frozen=True):
    """Where a foundation's rows come from: the cases `at` its joints, and the combinations that were made of them.

    The permanent `groups` go high or low independently. `omitted` pairs what the rows leave out with the reason.
    """

    loads: ProjectLoads
    at: Matched
    combinations: Sequence[Combination]
    groups: Sequence[Sequence[str]] = ()
    omitted: tuple[tuple[Text, Text], ...] = ()

    @property
    def table_rows(self) -> list[LoadRow]:
        return [row for own in self.at.values() for each in own.values() for row in each.rows]

    def basis(self) -> tuple[Text, ...]:
        counts = Counter(each.family for each in self.combinations)
        families = [
            combining.say(f"count.{name}", count=count, prefix=PREFIXES[name]) for name, count in counts.items()
        ]
        unsigned = [name for own in self.at.values() for name, each in own.items() if len(each.rows) > 1]
        names = short_list((case.name for case in self.loads.cases), 24)
        corners = [combining.say("corners", names=short_list(unsigned))] if unsigned else []
        return (combining.say("basis", names=names, families=joined(families)), *self.loads.basis, *corners)

    def rows(self, names: Sequence[str], place: Place) -> dict[str, list[LoadRow]]:
        """Return the rows of each family. Cases that have lost their signs add up to one box, taken at its corners."""
        if len(self.at) * len(self.combinations) > limits.ROWS_WITH_CORNERS:
            raise fault(place, "combinations.text.too_many_in_all", limit=limits.ROWS_WITH_CORNERS)
        cases = [case.name for case in self.loads.cases]
        acting = [{name: factor.number for name, factor in each.factors.items()} for each in self.combinations]
        factors = np.array([[each.get(name, 0.0) for name in cases] for each in acting])
        found: dict[str, list[LoadRow]] = {family: [] for family in PREFIXES}
        for joint, own in self.at.items():
            ends = np.array([[own[name].rows[end].numbers for name in cases] for end in (0, -1)])
            terms = factors[None, :, :, None] * ends[:, None]  # by end, combination, case and force
            highs, lows = terms.max(axis=0).sum(axis=1).tolist(), terms.min(axis=0).sum(axis=1).tolist()
            line, count = own[cases[0]].rows[0].line, 0
            for each, high, low in zip(self.combinations, highs, lows, strict=True):
                steps = {"": high} if high == low else {"Max": high, "Min": low}
                rows = [LoadRow(joint, each.name, step, tuple(end), line) for step, end in steps.items()]
                rows = rows if high == low else with_corners(rows, names, place)
                found[each.family] += rows
                if (count := count + len(rows)) > limits.ROWS_OF_A_JOINT:
                    raise fault(place, "combinations.text.too_many_corners", joint=joint, limit=limits.ROWS_OF_A_JOINT)
            if sum(map(len, found.values())) > limits.ROWS_WITH_CORNERS:
                raise fault(place, "combinations.text.too_many_in_all", limit=limits.ROWS_WITH_CORNERS)
        return found


def by_use(made: Mapping[str, list[LoadRow]]) -> tuple[list[LoadRow], list[LoadRow], list[LoadRow]]:
    """Return the design rows, the service rows and the long-term rows of the families."""
    return [*made["basic"], *made["special"], *made["seismic"]], made["service"], made["long_term"]


def combine(
    reader: Reader, loads: ProjectLoads, table: LoadTable, rows: Sequence[LoadRow], place: Place, most: int
) -> tuple[Combined, dict[str, list[LoadRow]]]:
    """Combine the cases at the joints of `rows`, and return the rows of each family too.

    Permanent cases go high and low apart, unless that makes over `most` design combinations or too many rows.
    """
    at = _match_cases(reader, loads.cases, table, rows)
    forces = {case.name: np.array([own[case.name].rows[0].numbers for own in at.values()]) for case in loads.cases}
    combined, groups = _distinct(loads, at), permanent_groups(loads.cases, forces, table.names)
    signed = [case for case in loads.cases if all(len(own[case.name].rows) == 1 for own in at.values())]
    if winds := one_way_winds(signed, forces):
        combined = _omitting(reader, combined, "other_way", names=short_list(winds))
    if len(groups) > 1:
        if len(groups) <= _MOST_GROUPS:
            made = mixed_combinations(loads.cases, loads.gamma_n.si, groups, loads.combinations.values())
            more = {**loads.combinations, **{each.name: each for each in islice(made, most + 1)}}
            mixed = replace(_distinct(replace(loads, combinations=more), at), groups=groups, omitted=combined.omitted)
            if sum(each.family not in ("service", "long_term") for each in more.values()) <= most:
                with suppress(CalcdocError):
                    return mixed, mixed.rows(table.names, place)
        combined = _omitting(reader, combined, "not_mixed", names=short_list(own[0] for own in groups))
    return combined, combined.rows(table.names, place)


def _omitting(reader: Reader, combined: Combined, key: str, names: str) -> Combined:
    reader.warn(combined.loads.place, combining.key(f"{key}.reason"), names=names)
    omission = combining.say(f"{key}.subject"), combining.say(f"{key}.reason", names=names)
    return replace(combined, omitted=(*combined.omitted, omission))


def _distinct(loads: ProjectLoads, at: Matched) -> Combined:
    """Make once the combinations that differ only in a spectrum's sign."""
    spectra = {case.name for case in loads.cases if all(own[case.name].is_mirrored for own in at.values())}
    distinct: dict[object, Combination] = {}
    for each in loads.combinations.values():
        numbers = frozenset((name, abs(k.number) if name in spectra else k.number) for name, k in each.factors.items())
        distinct.setdefault((each.family, numbers), each)
    return Combined(loads, at, list(distinct.values()))


def _match_cases(reader: Reader, cases: Sequence[Case], table: LoadTable, rows: Sequence[LoadRow]) -> Matched:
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
        if names:
            reader.warn(Place(table.file), combining.key(key), names=short_list(names))
    return matched


def _lacking(
    cases: Sequence[Case], found: Mapping[str, Mapping[str, object]], table: LoadTable, rows: Sequence[LoadRow]
) -> Iterator[Problem]:
    for case in cases:
        joints = [joint for joint, own in found.items() if case.name not in own]
        about = {"name": case.name, "table": table.account.name}
        if len(joints) == len(found):
            names = short_list((row.case for row in rows), 24)
            yield Problem(case.place, combining.say("not_in_table", names=names, **about))
        elif joints:
            yield Problem(case.place, combining.say("not_at_joints", joints=short_joint_list(joints), **about))


def _at_joint(case: Case, rows: Sequence[LoadRow], table: LoadTable) -> CaseAtJoint:
    first, steps = rows[0], sorted(row.step for row in rows)
    if len(rows) > 1 and steps != sorted(EXTREMES):
        place = Place(table.file, rows[-1].line)
        if len(set(steps)) < len(steps):
            raise fault(place, "combinations.text.rows_twice", name=case.name, joint=first.joint)
        names = short_list(row.full_case for row in rows)
        raise fault(place, "combinations.text.several_steps", name=case.name, names=names)
    # A table without case types shows a spectrum only by its lone Max row.
    if len(rows) == 1 and (first.case in table.spectra or (first.step == "Max" and case.kind == "seismic")):
        opposite = replace(first, step="Min", numbers=tuple(0.0 - number for number in first.numbers))
        return CaseAtJoint((replace(first, step="Max"), opposite), is_mirrored=True)
    return CaseAtJoint(tuple(rows))
