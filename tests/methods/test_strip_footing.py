"""The strip footing: its beam against finite differences and statics, its concrete by plain arithmetic in kN and m."""

import math

import numpy as np
import pytest
from engineering import FACTORS, LOAM, Outcome, borehole, typed
from support import example, refusal_of

import calcdoc

STRIP = {"l": 12, "b": 1.5, "D_f": 1.5, "h": 0.8, "b_w": "0.4 m", "h_f": "0.3 m", "k_s": "20000 kN/m3", **FACTORS}
STRIP |= {"concrete": "B25", "steel": "CB400-V", "H_cn": 3, "sublayer": 0.6}
# x, l_c, N, M_y
THREE = [(1, 0.3, 600, 40), (5.5, 0.4, 900, -60), (11, 0.3, 700, 25)]
Y_C = (0.32 * 0.4 + 0.33 * 0.15) / 0.65
INERTIA = 0.4 * 0.8**3 / 12 + 0.32 * (0.4 - Y_C) ** 2 + 1.1 * 0.3**3 / 12 + 0.33 * (0.15 - Y_C) ** 2
R_B, R_BT, R_S, H_0 = 14500, 1050, 350e3, 0.73


def strip(columns=THREE, layers=(LOAM,), **inputs):
    table = "\n".join(
        ["x (m); l_c (m); N (kN); M_y (kNm)", *(f"{x}; {l_c or '-'}; {N}; {M}" for x, l_c, N, M in columns)]
    )
    given = typed(STRIP | {"columns": table} | inputs)
    return Outcome(calcdoc.calculate("strip-footing", given, decimal="point", ground=borehole(layers)))


def by_differences(columns, length, k_s, step=0.025):
    """The reaction per metre at each node, from the least energy of a chain with second differences for curvature."""
    size = round(length / step) + 1
    curvature = np.diff(np.eye(size), 2, axis=0) / step**2
    widths, loads = np.full(size, step), np.zeros(size)
    widths[[0, -1]] /= 2
    for x, _, force, moment in columns:
        node = round(x / step)
        left, right = max(node - 1, 0), min(node + 1, size - 1)
        loads[node] += force
        loads[[left, right]] += np.array([-1, 1]) * moment / ((right - left) * step)
    stiffness = 30e6 * INERTIA * step * curvature.T @ curvature + np.diag(k_s * 1.5 * widths)
    return k_s * 1.5 * np.linalg.solve(stiffness, loads)


def extremes(columns, length, reaction):
    """Integrate a reaction twice, and look at every node from both sides."""
    xs = np.linspace(0, length, len(reaction))

    def integral(ys):
        return np.concatenate([[0], np.cumsum((ys[1:] + ys[:-1]) / 2 * np.diff(xs))])

    moments, shears = [], []
    for nudge in (-1e-7, 1e-7):
        shear, moment, outside = integral(reaction), integral(integral(reaction)), np.full(len(xs), True)
        for x, width, force, couple in columns:
            passed = xs + nudge > x
            shear, moment = shear - force * passed, moment + (couple - force * (xs - x)) * passed
            outside &= abs(xs + nudge - x) > width / 2
        moments += list(moment)
        shears += list(abs(shear[outside]))
    found = {"M_max": max(moments), "M_min": min(moments), "Q_max": max(shears)}
    return found | {"p_net_max": max(reaction) / 1.5, "p_net_min": min(reaction) / 1.5}


@pytest.mark.parametrize(
    ("columns", "length", "k_s"),
    [
        (THREE, 12, 20000),
        ([(0, 0, 500, 80), (6, 0, 500, -30)], 6, 8000),  # columns on the very ends
        ([(9, 0.4, 900, 0), (10.5, 0.4, 800, 150)], 24, 150000),  # the overhangs hog, and lift
        ([(1, 0.3, 900, 0), (6, 0.3, -200, 0), (15, 0.3, 700, -250)], 16, 90000),  # a column pulls
    ],
)
def test_the_beam_on_springs_agrees_with_finite_differences(columns, length, k_s):
    outcome = strip(columns, l=length, k_s=f"{k_s} kN/m3")
    expected = extremes(columns, length, by_differences(columns, length, k_s))
    assert {name: outcome[name] for name in expected} == pytest.approx(expected, rel=2e-3, abs=0.2)
    assert [outcome[f"{name}_at[{end}]"] for name in "MQ" for end in "AB"] == pytest.approx([0] * 4, abs=1e-6)
    assert outcome.verdicts["bed_contact"] == (expected["p_net_min"] + 27 >= 0)


@pytest.mark.parametrize("columns", [THREE, [(1, 0.3, 900, -100), (3, 0.3, 800, 0), (10, 0.3, 100, 0)]])
def test_the_rigid_beam_agrees_with_statics(columns):
    outcome = strip(columns, model="rigid")
    force, moment = sum(each[2] for each in columns), sum(N * (x - 6) + M for x, _, N, M in columns)
    reaction = force / 12 + moment / (12**3 / 12) * np.linspace(-6, 6, 4801)
    outcome.assert_values(extremes(columns, 12, reaction), 1e-4)
    lam = (20000 * 1.5 / (4 * 30e6 * INERTIA)) ** 0.25
    assert outcome.verdicts["rigid_beam"] == (lam * (columns[2][0] - columns[1][0]) <= 1.75)
    assert ("không đủ cứng" in outcome.not_checked) == (outcome.verdicts["rigid_beam"] and lam * 12 > 2)
    outcome.assert_prints()


def test_the_order_of_the_table_does_not_matter():
    one, other = strip(), strip(THREE[::-1])
    other.assert_values({name: one[name] for name in ("M_max", "M_min", "Q_max", "p_max")})
    other.assert_values({"M_span[3]": one["M_span[1]"], "M_right[2]": one["M_left[2]"] - 60})


def test_a_short_beam_is_rigid():
    outcome = strip([(0.5, 0.3, 200, 0), (2, 0.3, 200, 0)], l=2.5, k_s="5000 kN/m3")
    outcome.assert_values({"p_net_max": 400 / 3.75, "M_span[1]": 160 * 1.25**2 / 2 - 150})


def test_the_subgrade_modulus_from_the_ground():
    settled, vesic = strip(k_s=None), strip(k_s="vesic")
    assert settled["k_s"] == pytest.approx(settled["p_gl"] / settled["settlement"] * 100)
    vesic.assert_values({"k_s": 0.65 * (12000 * 1.5**4 / 30e6 / INERTIA) ** (1 / 12) * 12000 / (1.5 * 0.91)})
    vesic.assert_prints()


def capacity(area, flange_width, flange_depth=0.3, h_0=H_0):
    """The moment that a steel area in cm² resists, from the depth of its compressed zone."""
    force = area * 1e-4 * R_S
    in_flange = min(force, R_B * flange_width * flange_depth)
    in_web = force - in_flange
    web_arm = h_0 - flange_depth - in_web / (R_B * 0.4) / 2
    return in_flange * (h_0 - in_flange / (R_B * flange_width) / 2) + in_web * web_arm


def test_the_steel_resists_the_moments():
    outcome = strip()
    assert capacity(outcome["A_s_bottom"], 0.4) == pytest.approx(outcome["M_max"])
    assert capacity(outcome["A_s_top"], 1.5) == pytest.approx(-outcome["M_min"])
    outcome.assert_values({"M_cracking_bottom": 1.25 * 1550 * INERTIA / Y_C})


def test_a_compressed_zone_that_passes_the_flange():
    outcome = strip([(0.2, 0.4, 950, 0), (5.8, 0.4, 950, 0)], l=6, b=0.8, h_f="0.12 m", model="rigid")
    assert "F_flange_top" in outcome.values
    assert capacity(outcome["A_s_top"], 0.8, 0.12) == pytest.approx(-outcome["M_min"])
    outcome.assert_prints()


def test_light_steel_is_raised():
    outcome = strip([(x, width, force * 0.45, 0) for x, width, force, _ in THREE])
    assert outcome["M_max"] < outcome["M_cracking_bottom"] / 1.2
    assert outcome["A_required_bottom"] == pytest.approx(1.15 * outcome["A_s_bottom"])


def test_two_layers_are_checked_where_they_lie():
    outcome = strip(bar=14)
    count = outcome["bar_count_top"]
    centroid = (55 * 7 + (55 + 44) * (count - 7)) / count
    assert (outcome["layers_top"], outcome["a_bars_top"]) == (2, pytest.approx(centroid))
    assert capacity(outcome["A_s_top_placed"], 1.5, h_0=0.8 - centroid / 1000) == pytest.approx(-outcome["M_min"])
    assert "sâu hơn giả thiết" in outcome.warnings


def test_bars_that_do_not_fit_fail():
    assert not strip(bar=10).verdicts["steel_top"]


def resistance(spacing, w, legs=4, size=0.008):
    """The least over every inclined section."""
    per_metre = 170e3 * legs * math.pi * size**2 / 4 / spacing
    per_metre *= per_metre >= 0.25 * R_BT * 0.4
    projections = np.linspace(0.6 * H_0, 3 * H_0, 2401)
    crossed = np.clip(projections, H_0, 2 * H_0)
    return min(1.5 * R_BT * 0.4 * H_0**2 / projections + 0.75 * per_metre * crossed + w * projections)


def test_the_stirrups_are_the_sparsest_that_serve():
    outcome = strip([(x, width, force * 1.5, 0) for x, width, force, _ in THREE], steel=None)
    spacing, w = outcome["s_w"] / 1000, 1.5 * outcome["p_net_min"]
    outcome.assert_values({"Q_u": resistance(spacing, w)}, 1e-5)
    assert resistance(spacing + 0.05, w) < outcome["Q_max"] <= outcome["Q_u"]


def test_sparse_stirrups_do_not_count():
    outcome = strip(s_w="400 mm", legs=2, steel=None)
    outcome.assert_values({"Q_u": resistance(0.4, 1.5 * outcome["p_net_min"], 2)}, 1e-5)
    assert not outcome.verdicts["stirrup_spacing"]


def test_without_a_class_the_rib_is_not_checked():
    outcome = strip(model="rigid", concrete=None)
    assert "sườn móng cần cấp bê tông" in outcome.not_checked and "chưa được kiểm chứng" in outcome.warnings


def test_a_rigid_beam_of_unknown_stiffness_prints_and_leaves_its_settlement_open():
    outcome = strip(model="rigid", concrete=None, k_s=None)
    assert outcome["k_s"] == pytest.approx(outcome["p_gl"] / outcome["settlement"] * 100)
    assert outcome.note.results()["calculations"][-1]["limit_states"]["settlement"]["status"] == "not_checked"
    outcome.assert_prints()


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"columns": THREE[:1]}, "từ 2 đến"),
        ({"columns": [(1, 0.4, 1, 0), (1.3, 0.4, 1, 0)]}, "chồng lên nhau"),
        ({"columns": [(0.1, 0.4, 1, 0), (5, 0.4, 1, 0)]}, "vượt ra ngoài"),
        ({"l": 11.1}, "vượt ra ngoài"),
        ({"b": 13}, "lớn hơn chiều dài"),
        ({"h_f": "0.9 m"}, "không được lớn hơn"),
        ({"concrete": None}, "cần cấp bê tông"),
        ({"k_s": None, "layers": [LOAM | {"E": None}]}, "cần hệ số nền"),
        ({"k_s": "terzaghi"}, "Hoặc cho một số"),
        ({"legs": 2.5}, "số nguyên"),
    ],
)
def test_refusals(inputs, words):
    assert words in refusal_of(strip, **inputs)


def test_a_strip_is_sized_by_its_volume():
    project = example("strip-footing", b=None)
    project["calculations"][0]["sizing"] = {"vary": {"b": ["0,8 m", "1,3 m", "2 m"]}}
    assert Outcome(calcdoc.run(project))["b"] == pytest.approx(1.3)


def test_a_strip_that_lifts_at_one_end():
    columns = [(1, 0.3, 1500, 0), (11, 0.3, 300, 0)]
    outcome = strip(columns, model="rigid", contact_min=0.75)
    force, e = 1800 + 30 * 18, 6000 / (1800 + 30 * 18)
    outcome.assert_values({"p_max": 2 * force / (3 * 1.5 * (6 - e)), "contact": 3 * (6 - e) / 12})
    assert outcome.verdicts["contact"] and not outcome.verdicts["bed_contact"]
    assert "p_min" not in outcome.verdicts


def test_a_short_strip_tilts_as_a_spread_footing():
    outcome = strip([(1, 0.3, 500, 0), (5, 0.3, 600, 0)], l=6, tilt_limit=0.004)
    outcome.assert_values({"tilt": 0.91 / 12000 * outcome["k_l"] * 200 / 3**3})
