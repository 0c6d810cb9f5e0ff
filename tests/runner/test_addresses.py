"""A result under reactions is addressed by joint and case, and a row's number does not move."""

from dataclasses import replace

import pytest
from foundations import checks, job, plain, run
from support import ROOT, refusal_of

from calcdoc.mechanics.soil import bearing
from calcdoc.methods import registered_steps

ROWS = [(1, "A", 700, 0, 0, 0, 0), (1, "B", 500, 0, 0, 0, 150), (2, "A", 300, 0, 0, 90, 0), (2, "B", 400, 0, 0, 0, 0)]


def footing(**reactions):
    return run(job("spread-footing", {"table": plain(ROWS), **reactions}, b=2, l=2.5, D_f=1.5, n=1))


def numbers(note):
    return {(each.joint, each.case): each.number for each in note.trace.calculations[0].cases}


def test_a_result_is_found_by_its_joint_and_case():
    note = footing()
    rows = note.results()["calculations"][0]["rows"]
    for joint, case, p_max in ((1, "A", 170), (1, "B", 130 + 6 * 150 / 12.5), (2, "A", 90 + 6 * 90 / 10)):
        assert note["M1.p_max", joint, case].si == pytest.approx(p_max * 1000)
        assert rows[str(joint)][case]["p_max"]["value"] == pytest.approx(p_max)
    assert all(each["case"] in rows[each["joint"]] for each in checks(note).values())
    assert note["M1.R", 2, "A"] == note["M1.R"]


def test_a_row_that_is_not_worked_is_refused_until_it_is_shown():
    assert "show" in refusal_of(footing().__getitem__, ("M1.p_max", 2, "B"))
    assert footing(show=[{"joint": "2", "case": "B"}])["M1.p_max", 2, "B"].si == pytest.approx(110_000)


def test_a_row_that_only_a_later_check_brings_comes_last(monkeypatch):
    shown = {"show": [{"joint": "1", "case": "A"}]}
    before, check_against_R = numbers(footing(**shown)), bearing.check_against_R
    role = replace(bearing.mean_pressure.role, since=99)
    later = replace(bearing.mean_pressure, name="later", body="abs(N - 400[kN]) >= 1[kN]", role=role)
    monkeypatch.setattr(bearing, "check_against_R", lambda sheet: (sheet.check(later), check_against_R(sheet)))
    assert numbers(footing(**shown)) == before | {("2", "B"): max(before.values()) + 1}


def test_every_check_that_is_newer_than_the_numbering_says_so():
    """A new check needs `Role(since=…)`, or it would renumber the governing rows of users' projects."""
    released = set((ROOT / "tests" / "runner" / "first_checks.txt").read_text().split())
    rules = {id_: step.role for id_, step in registered_steps().items() if step.role and step.role.state}
    assert {id_ for id_, role in rules.items() if not role.since} == released
