"""What the cases' own forces show: which permanent ones may oppose the weight, and which winds blow one way only."""

from collections.abc import Mapping, Sequence

import numpy as np

from calcdoc.formula.arrays import Array
from calcdoc.reading.tables.loads import Y_UP, Z_UP

from .families import Case

Forces = Mapping[str, Array]  # of each case: a row for each joint, with three forces and two moments in SI
_OF_THE_GROUND = ("soil", "fill")
_NEGLIGIBLE = 0.02  # of the permanent weight at a joint
_LEANING = 0.3  # a weight's horizontal force, and its moment over 1 m, are less than this share of it


def permanent_groups(cases: Sequence[Case], forces: Forces, names: Sequence[str]) -> list[list[str]]:
    """Return the permanent cases that go high or low together. `names` are the table's columns of numbers.

    The structure's weights are one group. A case with a `load` of its own goes with that load. Any other case of the
    ground goes alone, and so does one that lifts, pushes or turns at some joint more than a weight does.
    """
    up = 2 if names == Z_UP else 1 if names == Y_UP else 0
    permanent = [case for case in cases if case.duration == "permanent"]
    whole = sum(abs(forces[case.name][:, up]) for case in permanent)
    groups: dict[tuple[str, str], list[str]] = {}
    for case in permanent:
        own = forces[case.name]
        aside = abs(np.delete(own, up, axis=1)).max(axis=1)
        opposes = np.maximum(-own[:, up], np.where(aside > _LEANING * own[:, up], aside, 0)) > _NEGLIGIBLE * whole
        if case.load != case.kind:
            key = "load", case.load.casefold()
        else:
            key = ("case", case.name) if case.kind in _OF_THE_GROUND or opposes.any() else ("weight", "")
        groups.setdefault(key, []).append(case.name)
    return list(groups.values())


def one_way_winds(cases: Sequence[Case], forces: Forces) -> list[str]:
    """Return the wind cases that no other opposes, and of which `reversible` says nothing."""
    winds = [case for case in cases if case.kind == "wind"]
    blowing = {case.name: forces[case.name].ravel() for case in winds if forces[case.name].any()}

    def is_opposed(name: str) -> bool:
        own = blowing[name]
        return any(own @ each < -0.5 * np.linalg.norm(own) * np.linalg.norm(each) for each in blowing.values())

    return [
        each.name for each in winds if each.name in blowing and not (each.has_own_direction or is_opposed(each.name))
    ]
