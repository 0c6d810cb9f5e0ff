"""The first limit state of the ground, and a base that partly lifts."""

import math

import numpy as np
import pytest
from engineering import LOAM, Outcome, borehole, solve, tan, typed
from foundations import CONCRETE, checks, job, plain, run

import calcdoc


def stable(soil=None, **inputs):
    return solve("spread-footing", [LOAM | (soil or {})], **{"stability": "yes", "h": 0.5} | inputs)


# SP 22.13330, Table 5.12, by φ and δ: N_γ, N_q and N_c.
@pytest.mark.parametrize(
    ("phi", "delta", "factors"),
    [
        (10, 0, (0.6, 2.47, 8.34)),
        (20, 10, (1.47, 4.64, 10.02)),
        (30, 0, (12.39, 18.4, 30.14)),
        (30, 20, (2.63, 7.96, 12.05)),
        (35, 15, (9.79, 18.12, 24.45)),
    ],
)
def test_the_factors_are_those_of_the_printed_table(phi, delta, factors):
    found = stable({"phi": phi}, N=900, H_x=900 * tan(delta), gamma_tb=1e-6, h=0.01)
    assert [found[name] for name in ("N_gamma", "N_q", "N_c")] == pytest.approx(factors, abs=0.011)


def test_bearing_sliding_and_overturning():
    found = stable({"phi_I": "18 deg", "c_I": "10 kPa"}, M_y=200, H_x=60)
    heavy, light, moment = 900 + 1.1 * 180, 900 + 0.9 * 180, 230
    assert found["N_I"] in (pytest.approx(heavy), pytest.approx(light))
    length = 3 - 2 * moment / found["N_I"]
    shape = [1 - 0.5 / length, 1 + 3 / length, 1 + 0.6 / length]
    terms = [found["N_gamma"] * 2 * 18, found["N_q"] * 27, found["N_c"] * 10]
    holding = light * tan(18) + 10 * 2 * (3 - 2 * moment / light)
    found.assert_values({"Phi": 2 * length * np.dot(shape, terms), "T_hold": holding})
    used = found.note.results()["calculations"][0]["checks"]["overturning_l"]["utilisation"]
    assert used == pytest.approx(1.2 * moment / (light * 1.5), abs=1e-4)


def test_undrained_clay_bears_by_its_strength_alone():
    found = stable({"phi": 0, "c": 40}, H_x=50, M_y=-25)
    alpha = math.asin(50 / 240)
    expected = 6 * (27 + 5.56 * (1 + math.pi - alpha + math.cos(alpha)) / (2 + math.pi) * 40)
    found.assert_values({"Phi_u": expected})
    assert "bearing" not in found.verdicts


def test_a_load_that_leans_past_the_table_must_not_slide_even_with_tie_beams():
    found = stable({"c": 0}, H_x=600, M_y=-300, tie_beams="yes")
    assert found.verdicts["sliding"] is False


def test_a_resultant_outside_the_base_fails():
    found = stable(N=50, M_y=500)
    assert not any(found.verdicts[name] for name in ("bearing", "overturning_l", "p_max"))


def test_left_off_it_warns_of_a_large_horizontal_force():
    assert "4.1.4" in solve("spread-footing", h=0.5, H_x=100).warnings


def on_springs(force, M_y, M_x, l=3, b=2, cells=400):
    """A rigid base on a grid of springs that cannot pull. Return its plane of pressure, and the grid."""
    x, y = (each.ravel() for each in np.meshgrid(*(((np.arange(cells) + 0.5) / cells - 0.5) * side for side in (l, b))))
    shapes, bears = np.array([np.ones_like(x), x, y]), np.ones(len(x), bool)
    for _ in range(25):
        plane = np.linalg.solve(shapes[:, bears] @ shapes[:, bears].T * l * b / cells**2, [force, M_y, M_x])
        bears = plane @ shapes > 0
    return plane, bears, x


@pytest.mark.parametrize(
    ("M_y", "M_x"), [(330, 0), (0, -200), (200, 60), (-150, 130), (400, -40), (60, 260), (-420, -270), (241, 1)]
)
def test_partial_contact_agrees_with_springs(M_y, M_x):
    found = solve("spread-footing", N=300, M_y=M_y, M_x=M_x)
    (p_0, p_x, p_y), bears, _ = on_springs(480, M_y, M_x)
    assert found["p_max"] == pytest.approx(p_0 + 1.5 * abs(p_x) + abs(p_y), rel=1e-3)
    assert [found[name] for name in ("p_0", "p_x", "p_y")] == pytest.approx([p_0, p_x, p_y], rel=2e-3, abs=0.05)
    assert found["contact"] == pytest.approx(bears.mean(), abs=3e-3)
    assert not found.verdicts["p_min"]
    if M_x and M_y:
        found.assert_values({"sum_force": 480, "sum_moment_y": M_y, "sum_moment_x": M_x})


def test_rows_that_lift_agree_with_single_runs():
    rows = [("1", f"C{i}", 300, 0, 0, M_x, M_y) for i, (M_y, M_x) in enumerate([(200, 60), (210, 75), (205, 62)])]
    found = checks(run(job("spread-footing", {"table": plain(rows)}, contact_min=0.75)))
    alone = checks(run(job("spread-footing", N=300, M_y=210, M_x=75, contact_min=0.75)))
    assert found["contact"]["case"] == "C1"
    assert found["contact"]["utilisation"] == pytest.approx(alone["contact"]["utilisation"])


@pytest.mark.parametrize("moment", [170, 260, 480])
def test_both_faces_moments_agree_with_springs(moment):
    found = solve("spread-footing", N=300, M_y=moment, **CONCRETE)
    pressed, lifted = [], []
    for factor in (0.9, 1.1):
        (p_0, p_x, _), _, x = on_springs(300 + factor * 180, moment, 0)
        net = (np.maximum(p_0 + p_x * x, 0) - factor * 30) * 6 / len(x)
        pressed.append(net @ np.maximum(x - 0.2, 0))
        lifted.append(-net @ np.maximum(-x - 0.2, 0))
    assert found["M_I"] == pytest.approx(max(pressed), rel=2e-3)
    assert found["M_top_I"] == pytest.approx(max(lifted), rel=2e-3, abs=0.05)
    assert ("A_s_top_I" in found.values) == (max(lifted) > 0)


def test_more_horizontal_load_never_mends_the_bearing():
    used = []
    for push in (0, 40, 70, 80, 90):
        found = stable({"phi": 4, "c": 15}, H_x=push, M_y=-push / 2).note.results()["calculations"][0]["checks"]
        used.append((found.get("bearing") or found["bearing_leaning"])["utilisation"])
    assert "bearing_leaning" in found
    assert 1 < used[0] < used[1] < used[2] <= used[3] <= used[4]


def test_the_undrained_factors_have_their_own_names_beside_the_drained():
    found = stable({"c_u": "40 kPa"})
    found.assert_values({"N_cu": 5.56, "Phi_u": 6 * (27 + 5.56 * 40)})
    assert found.verdicts["bearing"]


def soil(phi, c, **more):
    return LOAM | {"phi": phi, "c": c, "phi_I": f"{phi} deg", "c_I": f"{c} kPa"} | more


def on(layers, water=None, **inputs):
    return solve("spread-footing", layers, water, **{"stability": "yes", "h": 0.5, "l": 2} | inputs)


def status(outcome, state="bearing"):
    return outcome.note.results()["calculations"][0]["limit_states"][state]["status"]


def test_a_footing_punches_through_a_crust():
    found = on([soil(0, 60, thickness=1.9), soil(0, 10)])
    found.assert_values({"Phi_u": 4 * (27 + 5.7 * 60), "Phi_layer[2]": 4 * (27 + 5.7 * 10) + 8 * 0.4 * 45})
    assert not found.verdicts["bearing_undrained"]
    found.assert_prints()


def test_deep_soft_clay_counts_the_friction_of_its_own_stress():
    found = on([soil(30, 0, thickness=3.5, soil="sand-medium"), soil(5, 8, soil="clay", I_L=1.2)])
    sides = 8 * 2 * 45 * 3 * tan(15)
    found.assert_values({"Phi_layer[2]": 4 * (27 + 5.7 * (8 + 63 * tan(5))) + sides})
    assert not found.verdicts["bearing"]


@pytest.mark.parametrize("lower", [soil(33, 0), soil(0, 5)])
def test_a_stronger_layer_or_one_out_of_reach_changes_nothing(lower):
    found = on([soil(20, 15, thickness=2.5 if lower["phi"] else 5.6), lower])
    assert found.verdicts["bearing"] and status(found) == "checked" and "Phi_layer[2]" not in found.values


@pytest.mark.parametrize(
    ("layers", "water"),
    [
        ([soil(20, 15, thickness=2.5), {"gamma": 18}], None),
        ([soil(20, 15, soil="loam", I_L=0.3)], 2),
        ([soil(20, 15, soil="loam", I_L=0.3, e=0.8, gamma=18.8)], None),  # S_r = 0.955
        ([soil(47, 0)], None),
    ],
)
def test_bearing_cannot_pass_outside_its_conditions(layers, water):
    job = {"id": "M1", "method": "spread-footing", "parts": ["stability"]}
    job["inputs"] = typed({"b": 2, "l": 2, "D_f": 1.5, "N": 300})
    found = Outcome(calcdoc.run({"decimal": "point", "ground": borehole(layers, water), "calculations": [job]}))
    assert "bearing" not in found.verdicts and status(found) == "not_checked"


@pytest.mark.parametrize(
    ("more", "water"), [({"I_L": 0.6}, 2.9), ({"I_L": 0.8}, None), ({"c_v": "2 m2/year", "I_L": None}, None)]
)
def test_soft_saturated_clay_bears_and_holds_without_friction(more, water):
    found = on([soil(12, 12, soil="clay", I_L=0.3) | more], water, N=400)
    found.assert_values({"Phi_u": 4 * (27 + 5.7 * 12)})
    assert not found.verdicts["bearing"] and found["Phi"] > 1.2 * found["N_I"]
    on([soil(12, 12, soil="clay", I_L=0.3) | more], water, H_x=20, M_y=-10).assert_values({"T_hold": 48})


def test_hard_clay_is_not_made_soft_by_its_coefficient_of_consolidation():
    found = on([soil(19, 25, soil="clay", I_L=0.05, c_v="5 m2/year")], 2, N=800)
    assert "Phi_u" not in found.values and status(found) == "not_checked"


def test_a_tested_or_a_draining_clay_passes():
    for more in ({"c_u": "60 kPa"}, {"c_v": "5000 m2/year"}):
        found = on([soil(14, 14, soil="clay", I_L=0.6) | more], 1, N=400)
        assert found.verdicts["bearing"] and status(found) == "checked"


def test_strengths_of_the_second_state_leave_the_first_open():
    assert status(stable()) == "not_checked"


def test_rows_on_layers_agree_with_single_runs():
    ground = borehole([soil(25, 5, thickness=2.6), soil(6, 14, soil="clay", I_L=0.9)], 2)
    loads = [(500, 10, 20), (900, 60, 150), (200, 70, 120), (880, 0, 0), (100, 0, 400)]
    for chosen in (loads[:4], loads):
        rows = plain(("1", f"C{i}", N, H, 0, 0, M) for i, (N, H, M) in enumerate(chosen))
        found = checks(run(job("spread-footing", {"table": rows}, stability="yes"), ground=ground))["bearing"]
        N, H, M = chosen[int(found["case"][1:])]
        alone = checks(run(job("spread-footing", N=N, H_x=H, M_y=M, stability="yes"), ground=ground))["bearing"]
        assert (found["case"], found["passed"]) == ("C1" if len(chosen) == 4 else "C4", False)
        assert found["utilisation"] == pytest.approx(alone["utilisation"])
