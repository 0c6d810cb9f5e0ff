"""The jacking forces, and what they ask of the caps on that pile."""

import math

import pytest
from engineering import LOAM, Outcome, borehole, typed
from foundations import plain

import calcdoc

SOIL = LOAM | {"soil": "loam", "I_L": 0.4}
SECTION = {"concrete": "B30", "steel": "CB400-V", "bars": 4, "bar": "18 mm", "a": "45 mm"}
SHAFT = {"pile": "square", "size": "0.3 m", "install": "jacked"}
PILE = SHAFT | {"D_f": "1.5 m", "L_c": "15 m"} | SECTION
WEIGHTS = 1.1 * (25 * 0.09 * 15 + 20 * 1.5 * 4 / 4)  # of one pile of four, and its share of the cap
DRAG = 1.2 * 2 * 23  # Table 3 of TCVN 10304 gives 23 kPa at 2.5 m for I_L = 0.4


def typical(id_, method, pile="P", **inputs):
    return {"id": id_, "method": f"pile-{method}", "pile_type": pile, "inputs": typed(inputs)}


def jack(id_="E", **inputs):
    return typical(id_, "jacking", **{"capacity": 400, "buckling": 0.9} | inputs)


def cap(id_="M", **inputs):
    return typical(id_, "group", **{"layout": "4", "S": 1.5, "N": 1200, "cap_area": 4, "k_tc": 1} | inputs)


def soil(**inputs):
    return typical("C", "capacity-tables", n_p=4, plot="no", **inputs)


def run(*calculations, other=PILE):
    project = {"decimal": "point", "language": "en", "pile_types": {"P": PILE, "other": other}}
    note = calcdoc.run(project | {"ground": borehole([SOIL]), "calculations": list(calculations)})
    return {each["id"]: Outcome(note, index) for index, each in enumerate(calculations)}


def part(outcome):
    return outcome.note.results()["calculations"][outcome.index]


def used(outcome, name):
    return part(outcome)["checks"][name]["utilisation"]


def status(outcome, state):
    return part(outcome)["limit_states"][state]["status"]


def test_the_forces_the_rig_and_the_material():
    found = run(jack(k_min=1.5, R_cu="900 kN"))["E"]
    steel = math.pi * 0.018**2
    crushing = 0.9 * (17_000 * (0.09 - steel) + 350_000 * steel)
    found.assert_values({"P_min": 600, "P_max": 1200, "P_rig": 1680, "counterweight": 1320, "P_material": crushing})
    assert [used(found, "jack_material"), used(found, "jack_depth")] == pytest.approx([1200 / crushing, 0.75])
    assert not found.warnings
    found.assert_prints()


def test_the_depth_is_unchecked_too_great_or_too_little():
    assert status(run(jack())["E"], "jack_depth") == "not_checked"
    assert not run(jack(R_cu="1210 kN"))["E"].verdicts["jack_depth"]
    assert "will go deeper" in run(jack(R_cu="790 kN"))["E"].warnings


@pytest.mark.parametrize(
    ("inputs", "pile", "words"),
    [({"k_min": 1.4}, {}, "k_min"), ({"k_max": 3.1}, {}, "k_max"), ({}, {"install": "hammer"}, "install: jacked")],
)
def test_refusals(inputs, pile, words):
    with pytest.raises(calcdoc.CalcdocError, match=words):
        run(jack(pile="other", **inputs), other=PILE | pile)


def test_the_drag_resists_the_jack_and_then_loads_the_pile():
    found = run(jack(R_cu="900 kN"), soil(z_n="3.5 m"))["E"]
    found.assert_values({"Q_n": DRAG, "P_min": 800 + 3 * DRAG, "P_max": 1200 + 4 * DRAG})
    assert used(found, "jack_depth") == pytest.approx((900 + DRAG) / (1200 + 4 * DRAG))
    assert run(jack(pile="other"), soil(z_n="3.5 m"), other=PILE | {"L_c": "12 m"})["E"]["Q_n"] == 0


@pytest.mark.parametrize("capacity", [None, 900])
def test_a_cap_may_not_load_the_pile_past_what_it_is_jacked_for(capacity):
    found = run(cap(N=1400, capacity=capacity), jack(), jack("E2", capacity=450))
    assert used(found["M"], "capacity_jacked") == pytest.approx((350 + WEIGHTS) / 400)
    assert not found["M"].verdicts["capacity_jacked"]
    assert status(found["E"], "jacked") == "elsewhere"


@pytest.mark.parametrize(
    ("other", "applies"), [({"L_c": "12 m"}, False), ({"size": "0.35 m"}, False), ({"bar": "16 mm"}, True)]
)
def test_only_a_cap_on_that_pile_is_limited(other, applies):
    found = run(jack(), cap(pile="other"), other=PILE | other)
    assert ("capacity_jacked" in found["M"].verdicts) == applies


def test_a_piles_own_jacking_stands_before_that_of_one_with_other_bars():
    found = run(jack(capacity=300), jack("E2", pile="other"), cap(pile="other"), other=PILE | {"bar": "20 mm"})
    assert used(found["M"], "capacity_jacked") == pytest.approx((300 + WEIGHTS) / 400)


def test_a_load_that_is_taken_from_one_cap_limits_that_cap_and_the_others():
    found = run(cap("heavy", N=1600), cap(), jack(capacity="=M.N_max"))
    assert used(found["E"], "capacity_jacked") == pytest.approx((300 + WEIGHTS) / 300)
    assert used(found["heavy"], "capacity_jacked") == pytest.approx((400 + WEIGHTS) / 300)


def test_a_drag_that_the_jacking_did_not_know_comes_off_its_load():
    found = run(jack(), soil(z_n="=E.size*35/3"), cap())
    assert (found["E"]["Q_n"], used(found["M"], "capacity_jacked")) == pytest.approx(
        (0, (300 + WEIGHTS) / (400 - DRAG))
    )


@pytest.mark.parametrize(
    ("inputs", "applies"),
    [({}, True), ({"R_cu": "=C.Q_a"}, False), ({"capacity": "=C.R_cu"}, False), ({"pile": "other"}, False)],
)
def test_what_is_taken_must_be_of_this_pile_and_of_its_kind(inputs, applies):
    found = run(soil(), jack(**{"capacity": "=C.Q_a", "R_cu": "=C.R_cu"} | inputs), other=PILE | {"L_c": "20 m"})
    assert found["E"].verdicts["capacity_applies"] == applies


def test_every_row_of_reactions_is_limited_and_sizing_obeys():
    rows = {
        "lever": "0 m",
        "table": plain([(1, "A", 1000, 0, 0, 0, 0), (1, "B", 1100, 0, 0, 0, 0), (2, "A", 1200, 0, 0, 0, 150)]),
    }
    loaded = cap(N=None, capacity=900) | {"reactions": rows}
    assert used(run(loaded, jack())["M"], "capacity_jacked") == pytest.approx((350 + WEIGHTS) / 400)
    sized = cap(N=None, capacity=900, layout=None) | {"reactions": rows, "sizing": {"vary": {"layout": ["4", "5"]}}}
    assert (run(sized)["M"]["n_p"], run(sized, jack())["M"]["n_p"]) == (4, 5)


def test_jacking_settles_the_stresses_of_installation():
    found = run(typical("V", "capacity-material", buckling=0.9), jack())
    assert status(found["V"], "driving") == "elsewhere"
