"""The wall footing, against plain arithmetic in kN and m."""

import math

import pytest
from engineering import FACTORS, LOAM, Outcome, borehole, design_pressure, typed
from support import example, refusal_of

import calcdoc

WALL = {"b": 1.6, "D_f": 1.5, "h": 0.35, "h_e": "0.2 m", "b_w": "0.3 m", "N": "240 kN/m", "n": 1.2, **FACTORS}
WALL |= {"M": "14 kNm/m", "H": "10 kN/m", "concrete": "B20", "steel": "CB300-V"}
MOMENT = 14 + 10 * 0.35


def wall(layers=(LOAM,), **inputs):
    return Outcome(calcdoc.calculate("wall-footing", typed(WALL | inputs), decimal="point", ground=borehole(layers)))


def flamant(b, z, strips=2000):
    """σ_z/p on the axis, as a sum of line loads."""
    offsets = ((i + 0.5) * b / strips - b / 2 for i in range(strips))
    return sum(2 * z**3 / (math.pi * (x * x + z * z) ** 2) for x in offsets) * b / strips


def test_pressures_and_stresses():
    outcome = wall()
    mean, added = 200 / 1.6 + 30, MOMENT / 1.2 / (1.6**2 / 6)
    outcome.assert_values({"p_mean": mean, "p_max": mean + added, "p_min": mean - added})
    outcome.assert_values({"R": design_pressure(20, 15, 1.6, 18, 27), "sigma_zp[5]": (mean - 27) * flamant(1.6, 1.6)})


def test_the_edge_pressure_is_held_to_1_2_R():
    outcome = wall(M="45 kNm/m")
    assert 1.2 < outcome["p_max"] / outcome["R"] < 1.5
    assert not outcome.verdicts["p_max"]


def test_a_lower_layer_is_checked_under_a_wider_strip():
    outcome = wall([LOAM | {"thickness": 2.5}, LOAM | {"phi": 4, "c": 6}])
    width = 155 * 1.6 / (128 * flamant(1.6, 1))
    outcome.assert_values({"b_z[2]": width, "R_z[2]": design_pressure(4, 6, width, 18, 45)})
    assert not outcome.verdicts["weak_layer[2]"]


def test_the_slab():
    outcome = wall()
    edge, face = (150 + MOMENT / (1.6**3 / 12) * y for y in (0.8, 0.15))
    moment = face * 0.65**2 / 2 + (edge - face) * 0.65**2 / 3
    area, cracking = (each / (0.9 * 260e3 * 0.3) * 1e4 for each in (moment, 1.3 * 1350 * 0.35**2 / 6))
    resistance = min(1.5 * 900 * 0.225**2 / (c / 1000) + face * c / 1000 for c in range(135, 651))
    outcome.assert_values({"M_f": moment, "A_s_f": area, "Q_f": (edge + face) * 0.325, "Q_f_u": resistance})
    assert area > cracking and outcome["A_required_f"] == pytest.approx(area)
    assert (outcome["bar_f"], outcome["bar_spacing_f"]) == (12, 200)


def test_a_thick_slab_that_would_fail_on_cracking_gets_more_steel():
    outcome = wall(h=0.42)
    assert outcome["A_required_f"] == pytest.approx(1.15 * outcome["A_s_f"])


def test_a_base_that_lifts_bends_more_than_the_linear_pressures_say():
    outcome = wall(M="120 kNm/m", H=None)
    force = 240 + 0.9 * 30 * 1.6
    contact = 3 * (0.8 - 120 / force)
    arms = [(i + 0.5) * 0.65 / 1000 for i in range(1000)]
    moment = sum((2 * force / contact * (1 - (0.65 - y) / contact) - 27) * y * 0.65 / 1000 for y in arms)
    outcome.assert_values({"M_f": moment}, 1e-5)
    assert "mặt trên" in outcome.not_checked
    outcome.assert_prints()


@pytest.mark.parametrize(("inputs", "check"), [({"N": "-60 kN/m"}, "uplift"), ({"M": "300 kNm/m"}, "resultant")])
def test_loads_that_the_ground_cannot_balance_fail(inputs, check):
    outcome = wall(**inputs)
    assert not outcome.verdicts[check] and "M_f" not in outcome.values


def test_sliding_takes_one_metre():
    outcome = wall(stability="yes", M=None, H="20 kN/m")
    force = 240 + 0.9 * 30 * 1.6
    outcome.assert_values({"T_hold": force * math.tan(math.radians(20)) + 15 * (1.6 - 14 / force), "l_red": 1})


@pytest.mark.parametrize(
    ("inputs", "words"),
    [({"b_w": "2 m"}, "lớn hơn bề rộng"), ({"h_e": "0.4 m"}, "không được lớn hơn"), ({"a": 0.2}, "phải nhỏ hơn")],
)
def test_a_wall_that_cannot_be_built_is_refused(inputs, words):
    assert words in refusal_of(wall, **inputs)


def test_a_wall_is_sized_by_its_volume():
    project = example("wall-footing", b=None)
    project["calculations"][0]["sizing"] = {"vary": {"b": ["0,8 m", "1,3 m", "2 m"]}}
    assert Outcome(calcdoc.run(project))["b"] == pytest.approx(1.3)


@pytest.mark.parametrize(("least", "passes"), [(0.75, True), (0.95, False)])
def test_a_base_that_lifts_in_part(least, passes):
    outcome = wall(M="96 kNm/m", H=None, contact_min=least)
    force, e = 200 + 30 * 1.6, 80 / (200 + 30 * 1.6)
    outcome.assert_values({"p_max": 2 * force / (3 * (0.8 - e)), "contact": 3 * (0.8 - e) / 1.6})
    assert outcome.verdicts["contact"] == passes and "p_min" not in outcome.verdicts
    outcome.assert_prints()
