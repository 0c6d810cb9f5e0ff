"""R, stresses, settlement and the weaker layer of TCVN 9362, which footings and pile blocks share."""

import math

import pytest
from engineering import LOAM, boussinesq, design_pressure, solve, under_rectangle
from support import refusal_of

TABLE_14 = """0 0 1 3.14; 2 .03 1.12 3.32; 4 .06 1.25 3.51; 6 .10 1.39 3.71; 8 .14 1.55 3.93; 10 .18 1.73 4.17;
12 .23 1.94 4.42; 14 .29 2.17 4.69; 16 .36 2.43 5; 18 .43 2.72 5.31; 20 .51 3.06 5.66; 22 .61 3.44 6.04;
24 .72 3.87 6.45; 26 .84 4.37 6.9; 28 .98 4.93 7.4; 30 1.15 5.59 7.95; 32 1.34 6.35 8.55; 34 1.55 7.21 9.21;
36 1.81 8.25 9.98; 38 2.11 9.44 10.8; 40 2.46 10.84 11.73; 42 2.87 12.5 12.77; 44 3.37 14.48 13.96;
45 3.66 15.64 14.64"""
# 1000α for each l/b, at 2z/b = 0.4, 0.8 … 6.
TABLE_C1 = {
    1: [960, 800, 606, 449, 336, 257, 201, 160, 130, 108, 91, 77, 66, 58, 51],
    1.4: [972, 848, 682, 532, 414, 325, 260, 210, 173, 145, 122, 105, 91, 79, 70],
    1.8: [975, 866, 717, 578, 463, 374, 304, 251, 209, 176, 150, 130, 112, 99, 87],
    2.4: [976, 875, 740, 612, 505, 419, 350, 294, 250, 214, 185, 161, 141, 124, 110],
    3.2: [977, 879, 749, 630, 529, 449, 383, 329, 283, 248, 218, 192, 170, 152, 136],
    5: [977, 881, 754, 639, 545, 470, 410, 360, 320, 285, 256, 230, 208, 189, 172],
}
SOFT = {"gamma": 16, "gamma_sub": 6, "phi": 5, "c": 6, "E": 2000}


def footing(*ground, **inputs):
    return solve("spread-footing", *ground, **inputs)


def test_the_factors_of_table_14():
    for row in TABLE_14.split(";"):
        phi, *factors = map(float, row.split())
        outcome = footing([LOAM | {"phi": phi, "E": None}])
        assert [outcome[name] for name in "ABD"] == pytest.approx(factors, abs=0.025)


@pytest.mark.parametrize(
    ("layer", "water", "L_H", "m_1", "m_2"),
    [
        ({"soil": "sand-coarse"}, None, None, 1.4, 1),
        ({"soil": "cát vừa"}, 0, 1, 1.4, 1.4),
        ({"soil": "sand-fine"}, None, 5, 1.3, 1.1),
        ({"soil": "sand-fine"}, 1.5, 2.75, 1.2, 1.2),
        ({"soil": "sand-silty"}, 9, 1.5, 1.2, 1.2),
        ({"soil": "sand-silty"}, 1, 4, 1.1, 1),
        ({"soil": "clay", "I_L": 0.5}, None, 1.5, 1.2, 1.1),
        ({"soil": "loam", "I_L": 0.51}, None, 1.5, 1.1, 1),
    ],
)
def test_the_factors_of_table_15(layer, water, L_H, m_1, m_2):
    outcome = footing([LOAM | layer], water, m_1=None, m_2=None, L_H=L_H)
    outcome.assert_values({"m_1": m_1, "m_2": m_2})


def test_R_weighs_the_soil_above_the_base_and_over_half_the_width_below():
    layers = [LOAM | {"thickness": 1, "gamma": 16, "phi": 5}, LOAM | {"thickness": 1.2}, LOAM | {"gamma_sub": 10}]
    expected = design_pressure(20, 15, 2, 18 * 0.4 + 9 * 0.3 + 10 * 0.3, 16 + 18 * 0.5)
    assert footing(layers, 1.9, m_1=1.2, m_2=1.1, k_tc=None)["R"] == pytest.approx(1.2 * 1.1 / 1.1 * expected)


def test_a_base_on_a_boundary_stands_on_the_lower_layer():
    # 0.1 + 0.2 is a hair over 0.3 in floats.
    layers = [SOFT | {"thickness": 0.1}, SOFT | {"thickness": 0.2}, LOAM]
    assert footing(layers, D_f=0.3)["R"] == pytest.approx(design_pressure(20, 15, 2, 18, 16 * 0.3))


@pytest.mark.parametrize("ratio", TABLE_C1)
def test_stresses_under_a_rectangle_agree_with_table_C1_and_with_integration(ratio):
    alphas = footing(l=2 * ratio, H_cn=6).series("alpha")
    assert alphas == pytest.approx([each / 1000 for each in TABLE_C1[ratio]], abs=0.005)
    assert alphas == pytest.approx([under_rectangle(2, 2 * ratio, 0.4 * i) for i in range(1, 16)], rel=1e-6)


@pytest.mark.parametrize(("stress", "from_depth", "tolerance"), [("exact", 0, 1e-6), ("point-loads", 0.3, 0.04)])
def test_stresses_under_a_triangle_agree_with_integration(stress, from_depth, tolerance):
    outcome = solve("three-pile-cap", stress=stress, sublayer=0.2, H_cn=5)
    radius = outcome["S_star"] / math.sqrt(3)
    corners = [(radius * math.cos(i * math.tau / 3), radius * math.sin(i * math.tau / 3)) for i in range(3)]
    rows = [i for i in range(1, 26) if 0.2 * i >= from_depth * outcome["S_star"]]
    expected = [outcome["p_gl"] * boussinesq(corners, 0.2 * i) for i in rows]
    assert [outcome[f"sigma_zp[{i}]"] for i in rows] == pytest.approx(expected, rel=tolerance)


@pytest.mark.parametrize(("E", "ratio"), [(5000, 0.2), (4999, 0.1)])
def test_the_summation_goes_deeper_in_soft_soil(E, ratio):
    depth, above, total = 0, 153, 0
    while above > ratio * 18 * (1.5 + depth):
        depth += 0.4
        below = 153 * under_rectangle(2, 3, depth)
        total, above = total + 0.8 * (above + below) / 2 * 0.4 / E, below
    footing([LOAM | {"E": E}]).assert_values({"p_gl": 153, "H_cn": depth, "settlement": 100 * total})


def test_soft_soil_counts_only_within_b_of_the_end():
    end = footing()["H_cn"]
    assert footing([LOAM | {"thickness": 1.5 + end + 2.01}, SOFT])["H_cn"] == pytest.approx(end)
    assert footing([LOAM | {"thickness": 1.5 + end + 1.99}, SOFT])["H_cn"] > end


def test_sublayers_start_afresh_at_the_water_and_at_boundaries():
    outcome = footing([LOAM | {"thickness": 2.6}, LOAM], 2, H_cn=1.7)
    assert outcome.series("z") == pytest.approx([0, 0.4, 0.5, 0.9, 1.1, 1.5, 1.7])
    assert outcome["sigma_zg[6]"] == pytest.approx(18 * 2 + 9 * 1.2)
    assert "H_cn" in outcome.warnings


@pytest.mark.parametrize(("lower", "passes"), [(SOFT, False), (LOAM, True)])
def test_the_layer_below(lower, passes):
    outcome = footing([LOAM | {"thickness": 2.7}, lower])
    added = 153 * under_rectangle(2, 3, 1.2)
    width = math.sqrt(180 * 6 / added + 0.25) - 0.5
    limit = design_pressure(lower["phi"], lower["c"], width, lower["gamma"], 18 * 2.7)
    outcome.assert_values({"p_oz[2]": added, "p_dz[2]": 18 * 2.7, "b_z[2]": width, "R_z[2]": limit})
    assert outcome.verdicts["weak_layer[2]"] is passes


def test_a_weak_layer_under_a_block_takes_its_own_lesser_factors():
    clay = SOFT | {"soil": "clay", "I_L": 0.9}
    outcome = solve("three-pile-cap", [LOAM | {"thickness": 12.5}, clay], m_1=1.4, m_2=1.2)
    assert outcome["R_z[2]"] == pytest.approx(1.1 * design_pressure(5, 6, outcome["b_z[2]"], 16, 18 * 12.5))


def test_a_dry_weak_layer_is_checked_without_moduli_or_a_buoyant_weight():
    layers = [LOAM | {"thickness": 2.7}, SOFT | {"thickness": 3, "gamma_sub": None}, LOAM]
    assert not footing([layer | {"E": None} for layer in layers], 8).verdicts["weak_layer[2]"]


def test_a_base_lighter_than_the_soil_it_replaces_does_not_settle():
    assert footing(N=1, gamma_tb=17)["settlement"] == 0


@pytest.mark.parametrize(
    ("layers", "water", "said"),
    [
        ([LOAM | {"thickness": 4}], None, "4 m"),
        ([LOAM | {"thickness": 3}, LOAM | {"E": None}], None, "Lớp 2"),
        ([LOAM | {"gamma_sub": None}], 2, "gamma_sub"),
        ([LOAM | {"phi": None}], None, "phi"),
        ([LOAM | {"soil": "clay"}], None, "I_L"),
        ([LOAM | {"gamma_sub": 19}], None, "gamma_sub"),
    ],
)
def test_ground_that_says_too_little_is_refused(layers, water, said):
    assert said.lower() in refusal_of(footing, layers, water, m_1=None if said == "I_L" else 1).lower()


def test_a_layer_that_is_never_reached_needs_no_properties():
    assert footing([LOAM | {"thickness": 30}, {"name": "Đá"}])["settlement"] == footing()["settlement"]
