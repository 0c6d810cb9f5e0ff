"""An adopted value far on the unsafe side is named beside the verdict."""

import pytest
from engineering import DEFAULTS, typed
from foundations import job, plain, run

from calcdoc.document.verdicts import verdict_text
from calcdoc.wording import plain as in_words


def named(note):
    said = in_words(verdict_text(note.trace.calculations))
    listed = [each for part in note.results()["calculations"] for each in part["unsafe_adoptions"]]
    assert all(each in said for each in listed)
    assert ("về phía không an toàn" in note.html()) == bool(listed)
    return listed


@pytest.mark.parametrize(
    ("name", "factor", "count"), [("R", 1.5, 1), ("R", 1.04, 0), ("R", 0.8, 0), ("p_mean", 0.8, 1)]
)
def test_only_one_that_eases_a_check_by_over_five_per_cent_is_named(name, factor, count):
    computed = run(job("spread-footing"))[name].si / 1000
    assert len(named(run(job("spread-footing") | {"adopt": {name: f"{factor * computed:.1f} kPa"}}))) == count


def test_it_is_named_once_under_reactions_with_both_values():
    rows = plain([(1, "A", 900, 0, 0, 0, 0), (1, "B", 700, 0, 0, 0, 200)])
    (said,) = named(run(job("spread-footing", {"table": rows}) | {"adopt": {"R": "400 kPa"}}))
    assert "400" in said and "tính được" in said


@pytest.mark.parametrize(("adopted", "count"), [("2000 kN", 1), ("100 kN", 0)])
def test_a_raised_capacity_is_named_though_no_check_takes_it(adopted, count):
    pile = {"id": "C1", "method": "pile-capacity-strength", "inputs": typed(DEFAULTS["pile-capacity-strength"])}
    assert len(named(run(pile | {"adopt": {"Q_u": adopted}}))) == count
