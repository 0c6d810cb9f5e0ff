import math
from itertools import combinations

import pytest
from engineering import FACTORS, LOAM, Outcome, borehole, boussinesq, solve, tan, typed
from hypothesis import given, settings
from hypothesis import strategies as st
from support import refusal_of

import calcdoc

SQUARE = {"layout": "4", "S": 1.2}
CAP = {"h": 0.8, "a": 0.1, "l_c": 0.4, "b_c": 0.3, "R_s": 350, "R_bt": 1.05}
LOADS = st.fixed_dictionaries({"N": st.integers(1, 5000), "M_x": st.integers(-500, 500), "M_y": st.integers(-500, 500)})
seeded = settings(derandomize=True, deadline=None, max_examples=25)


def group(piles=None, layers=None, **inputs):
    table = {"piles": [{"x": f"{x} m", "y": f"{y} m"} for x, y in piles]} if piles else {}
    depths = {"D_f": 1.5, "L_c": 10, **FACTORS} if layers else {}
    ground = {"ground": borehole(layers)} if layers else {}
    inputs = typed({"pile": "square", "size": 0.3, "N": 2000, **depths, **inputs}) | table
    return Outcome(calcdoc.calculate("pile-group", inputs, decimal="point", **ground))


@seeded
@given(st.sets(st.tuples(st.integers(-5, 5), st.integers(-5, 5)), max_size=8), LOADS)
def test_pile_forces_balance_the_loads(cells, loads):
    piles = [(0.45 * x, 0.35 * y) for x, y in sorted(cells | {(0, 1), (3, -2), (-4, -1)})]
    forces = group([(round(x, 2), round(y, 2)) for x, y in piles], **loads).series("N_pile")
    moments = [sum(force * pile[axis] for force, pile in zip(forces, piles, strict=True)) for axis in (0, 1)]
    assert [sum(forces), *moments] == pytest.approx([loads["N"], loads["M_y"], loads["M_x"]], abs=1e-6)


@seeded
@given(LOADS, st.sampled_from([0.9, 1.2, 2]))
def test_an_equilateral_group_has_the_forces_of_the_three_pile_cap(loads, spacing):
    expected = solve("three-pile-cap", S=spacing, **loads).series("N_pile")
    x = spacing / (2 * math.sqrt(3))
    by_coordinates = group([(f"{x:.12f}", spacing / 2), (f"{x:.12f}", -spacing / 2), (f"{-2 * x:.12f}", 0)], **loads)
    assert by_coordinates.series("N_pile") == pytest.approx(expected, abs=1e-5)
    assert group(layout="3", S=spacing, **loads).series("N_pile") == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize("count", range(2, 10))
def test_each_usual_layout_is_centred_spaced_and_designed(count):
    found = group(layers=[LOAM], layout=str(count), S=1.1, M_y=40, capacity=2000, **CAP)
    piles = list(zip(found.series("x"), found.series("y"), strict=True))
    assert len(piles) == count
    assert min(math.dist(*pair) for pair in combinations(piles, 2)) == pytest.approx(1.1) == found["S_min"]
    assert [sum(axis) for axis in zip(*piles, strict=True)] == pytest.approx([0, 0], abs=1e-9)
    assert {"steel_I", "shear", "settlement"} <= found.verdicts.keys()
    assert ("corner_punching" in found.verdicts) == (count > 2)
    found.assert_prints()


def test_a_single_row_takes_a_moment_only_along_it():
    diagonal = [(-0.6, -0.6), (0, 0), (0.6, 0.6)]
    assert group(diagonal, N=900, M_x=60, M_y=60).series("N_pile") == pytest.approx([250, 300, 350])
    assert "ngang hàng (30 kN·m)" in refusal_of(group, layout="2", S=1, M_x=30)
    assert "30" in group(layout="2", S=1, M_x=30, tie_beams="yes").not_checked
    assert group([(0, 0)]).series("N_pile") == [2000]


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({}, "đúng một trong hai"),
        ({"layout": "4"}, "đúng một trong hai"),
        ({"piles": [(0, 0), (0.2, 0), (0, 1)]}, "chồng lên nhau"),
        ({**SQUARE, "capacity": 500}, "thiếu D_f, L_c"),
        ({"piles": [(2, 2), (3, 2), (2, 3)], **CAP}, "cột không nằm trọn"),
    ],
)
def test_bad_groups_are_refused(inputs, words):
    assert words in refusal_of(group, **inputs)


def test_a_rectangular_block_is_the_standards_and_the_piles_shorten():
    found = group(layers=[LOAM], layout="6", S=1, M_y=90, H_y=12, E_pile="30000 MPa")
    long, short = (reach + 0.3 + 20 * tan(5) for reach in (2, 1))
    weight = long * short * 1.5 * 20 + (long * short - 0.54) * 180 + 0.54 * 250
    mean, of_y, of_x = (2000 + weight) / (long * short), 90 * 6 / (short * long**2), 120 * 6 / (long * short**2)
    found.assert_values(
        {"b_eq": short, "l_eq": long, "G": weight, "p_max": mean + of_x + of_y, "p_edge": mean + max(of_x, of_y)}
    )
    found.assert_values(
        {
            "shortening": 100 * 2000 / 6 * 10 / (30e6 * 0.09),
            "settlement_total": found["settlement"] + found["shortening"],
        }
    )
    assert group(layers=[LOAM | {"I_L": 0.8}], layout="6", S=1)["b_eq"] == pytest.approx(1.3 + 4 * 0.3)


def test_under_any_outline_pressures_balance_and_the_stress_is_boussinesqs():
    found = group([(0.9, 0.8), (0.6, -0.7), (-1.1, 0.1)], layers=[LOAM], M_x=70, M_y=-40)
    corners = list(zip(found.series("X_own"), found.series("Y_own"), strict=True))
    assert found["alpha[2]"] == pytest.approx(boussinesq(corners, found["z[2]"]), rel=1e-6)
    # Over a triangle, the mean of a quadratic is that at the middles of its sides.
    points = [
        (0, 0, found["p_mean"]),
        *((x, y, p) for (x, y), p in zip(corners, found.series("p_corner"), strict=True)),
    ]
    force = about_y = about_x = 0
    for one, other in zip(points[1:], [*points[2:], points[1]], strict=True):
        third = (one[0] * other[1] - other[0] * one[1]) / 6
        for a, b in combinations((points[0], one, other), 2):
            x, y, p = ((a[i] + b[i]) / 2 for i in range(3))
            force += third * p
            about_y += third * p * (x + found["X_centre"])
            about_x += third * p * (y + found["Y_centre"])
    weight = found["G"]
    assert [force, about_y, about_x] == pytest.approx(
        [2000 + weight, -40 + weight * found["X_centre"], 70 + weight * found["Y_centre"]]
    )


def test_a_four_pile_cap_by_hand():
    found = group(**SQUARE, **CAP, M_y=120)
    heavy, depth = 500 + 120 / 2.4, 0.7
    resistance = 1050 * 2 * (0.7 + 2 * depth) * depth
    contour = 0.8 + math.pi / 2 * (0.3 + depth) / 2
    found.assert_values(
        {
            "M_I": 2 * heavy * 0.4,
            "M_II": 1000 * 0.45,
            "A_s_I": 1e4 * 2 * heavy * 0.4 / (0.9 * 350e3 * depth),
            "B_bars_I": 2,
            "punching_ratio": 2000 / resistance + 60 / (1050 * 1.1 * (1.1 / 3 + 1) * depth),
            "corner_ratio[2]": 1.5 * heavy / (1050 * contour * depth),
            "shear_ratio[+x/1]": 2 * heavy / (2.5 * 1050 * 2 * depth),
        }
    )
    steep = group(**SQUARE, **CAP, punching="steep")
    assert steep["F_punch_u"] == pytest.approx(
        2 * 1050 * depth * (depth / 0.28 * (0.3 + 0.3) + depth / 0.3 * (0.4 + 0.28))
    )
    assert steep["F_punch_u"] > resistance
    thin = group(**SQUARE, **CAP | {"h": 0.3}).verdicts
    assert [thin[name] for name in ("punching", "corner_punching", "shear")] == [False] * 3


def test_a_pile_under_the_column_does_not_punch_and_each_line_of_piles_is_a_section():
    assert group(layout="5", S=1, **CAP)["F_punch"] == pytest.approx(1600)
    staggered = group(layout="8", S=1, **CAP)
    staggered.assert_values({"Q[+x/1]": 750, "Q[+x/2]": 500, "C[+x/2]": 1 - 0.15 - 0.2, "M_I": 250 * 0.3 + 500 * 0.8})


def test_the_three_pile_cap_is_designed_on_its_own_tapering_plan():
    found = solve("three-pile-cap", S=1.2, N=1500, **CAP)
    tip = 1.2 / math.sqrt(3) + 0.4
    width = 2 * (0.4 + tip - 0.2) * tan(30)
    found.assert_values(
        {"M_I": 500 * (1.2 / math.sqrt(3) - 0.2), "M_II": 500 * 0.45, "width[-x]": width, "corner_angle[3]": 60}
    )
    assert "Mặt bằng móng M1" in found.note.html()
    assert "Ø12a" in solve("three-pile-cap", S=1.2, N=1500, bar="12 mm", **CAP).note.html()
    found.assert_prints()


def test_the_cap_of_a_skew_row_is_refused_and_a_row_along_y_is_designed():
    assert "nằm xiên" in refusal_of(group, [(-0.6, -0.6), (0.6, 0.6)], **CAP)
    group([(0, -0.85), (0, 0.85)], **CAP).assert_values({"M_I": 0, "M_II": 1000 * (0.85 - 0.15), "B_bars_II": 0.8})
    assert group([(-0.4, -0.4), (0.8, -0.4), (-0.4, 0.8)], N=1500, **CAP)["M_I"] == pytest.approx(500 * 0.6)
