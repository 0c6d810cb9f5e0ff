"""The settlement and springs of piles, against the formulas worked apart from calcdoc in kN and m."""

import math

import pytest
from engineering import Outcome, borehole, typed
from support import refusal_of

import calcdoc

PILE = {"pile": "round", "size": 0.5, "wall": "0.1 m", "D_f": 2, "L_c": 20, "concrete": "B30", "N": 1150, "n": 1.15}
SOFT, FIRM = {"thickness": 22, "E": 7800, "nu": 0.3}, {"E": 25000, "nu": 0.25}
EA = 32.5e6 * math.pi * (0.5**2 - 0.3**2) / 4


def run(layers=(SOFT, FIRM), **inputs):
    ground = {"ground": borehole(layers)} if layers else {}
    return Outcome(calcdoc.calculate("pile-settlement", typed(PILE | inputs), decimal="point", **ground))


def table(*rows):
    return {"N": None, "piles": "\n".join(["x (m); y (m); N (kN)", *rows])}


def k(nu):
    return 2.82 - 3.78 * nu + 2.18 * nu**2


def beta(G_2=10000):
    rigid, uniform = 0.17 * math.log(k(0.275) * 60000 / (G_2 * 0.5)), 0.17 * math.log(k(0.3) * 40)
    chi = EA / (3000 * 400)
    return rigid * (1 + 1 / (2.12 * chi**0.75)) + max(1 - rigid / uniform, 0) / chi


@pytest.mark.parametrize("G_2", [10000, 2000], ids=["stiffer below", "softer below"])
def test_a_lone_hollow_pile(G_2):
    outcome = run([SOFT, FIRM | {"E": 2.5 * G_2}])
    spring = 60000 / beta(G_2)
    outcome.assert_values({"G_1": 3000, "G_2": G_2, "settlement": 1e5 / spring, "k_z": spring, "k_group": spring})
    outcome.assert_prints()


def test_piles_with_their_own_loads_and_one_out_of_reach():
    outcome = run(**table("0; 0; 900", "1.5; 0; 0", "40; 0; 600"), n=1)
    delta = 0.17 * math.log(k(0.275) * 60000 / (20000 * 1.5))
    expected = [share / 600 for share in (900 * beta(), 900 * delta, 600 * beta())]
    assert outcome.series("s") == pytest.approx(expected)
    outcome.assert_values({"settlement": sum(expected) / 3, "k_pile[2]": 0, "k_group": 500 / (sum(expected) / 300)})
    outcome.assert_prints()


def test_vesic_needs_no_ground():
    outcome = run(None, formula="vesic", D_f=None, layout="6", S=1.5, N=6900, settlement_limit="1 cm")
    outcome.assert_values({"B_g": 2, "settlement": 200 * (0.005 + 20000 / EA)})
    assert not outcome.verdicts["settlement"] and not outcome.warnings
    outcome.assert_prints()


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"L_c": 2.5}, "5 lần"),
        ({"layers": [SOFT, FIRM | {"E": 300000}]}, "cọc chống"),
        ({"layers": [SOFT, FIRM | {"I_L": 1.1}]}, "đất chảy"),
        ({"layers": [SOFT, FIRM | {"nu": None}]}, "chưa có nu"),
        ({"layers": [SOFT, FIRM | {"thickness": 9}]}, "32"),
        ({"N": -10}, "lực kéo"),
        ({"N": None}, "đúng một cách"),
        (table("0; 0; 900", "2; 0;"), "đúng một cách"),
        (table("0; 0; 900") | {"N": 900}, "đúng một cách"),
        (table("0; 0; 900", "0.4; 0; 900"), "0,4"),
        ({"pile": "square"}, "cọc tròn"),
        ({"concrete": None}, "E_pile"),
    ],
)
def test_refusals(inputs, words):
    assert words in refusal_of(run, **inputs).replace("0.4", "0,4")
