"""A pile that is described once."""

import pytest
from engineering import LOAM, Outcome, borehole
from support import refusal_of

import calcdoc

PILE = {"pile": "square", "size": "0.3 m", "D_f": "1.5 m", "L_c": "12 m", "install": "jacked"}
SECTION = {"concrete": "B30", "steel": "CB400-V", "bars": "8", "bar": "16 mm", "a": "45 mm"}
CAP = {"layout": "4", "S": "1 m", "N": "900 kN", "m_1": "1", "m_2": "1", "k_tc": "1"}


def run(method, inputs, pile=PILE | SECTION, name="P1"):
    job = {"id": "A", "method": method, "inputs": inputs} | ({"pile_type": name} if pile else {})
    ground = borehole([LOAM | {"soil": "loam", "I_L": "0.4"}])
    types = {"pile_types": {"P1": pile}} if pile else {}
    return Outcome(calcdoc.run({"decimal": "point", "ground": ground, "calculations": [job], **types}))


def test_a_method_takes_what_it_uses():
    own = {"n_p": "4"}
    assert run("pile-capacity-tables", own).values == run("pile-capacity-tables", PILE | own, None).values


def test_a_cap_keeps_its_own_materials():
    own = {"h": "0.8 m", "a": "0.15 m", "l_c": "0.4 m", "b_c": "0.4 m", "concrete": "B20", "steel": "CB300-V"}
    found = run("pile-group", CAP | own)
    found.assert_values({"h_0": 0.65, "R_s": 260, "R_bt": 0.9, "bar_I": 12})


def test_handling_takes_the_bars_of_one_face():
    run("pile-handling", {"L": "8 m"}).assert_values({"bar_count": 3, "A_provided": 3 * 2.0106193})


@pytest.mark.parametrize(
    ("method", "inputs", "more", "words"),
    [
        ("pile-group", CAP | {"size": "0.3 m"}, {}, "chỉ giữ ở một nơi"),
        ("pile-group", CAP, {"name": "P2"}, "P1"),
        ("pile-group", CAP, {"pile": PILE | {"lenght": "3 m"}}, "lenght"),
        ("pile-handling", {"L": "8 m"}, {"pile": PILE | SECTION | {"pile": "round"}}, "cọc vuông"),
        ("spread-footing", {}, {}, "bỏ pile_type"),
    ],
)
def test_refusals(method, inputs, more, words):
    assert words in refusal_of(run, method, inputs, **more)
