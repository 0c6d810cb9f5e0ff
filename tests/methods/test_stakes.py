"""Footings on cừ tràm and cọc tre, against plain arithmetic in kN and m."""

import math
import re

import pytest
import yaml
from engineering import Outcome, borehole, design_pressure, tan, typed, under_rectangle
from foundations import checks, plain
from support import refusal_of

import calcdoc
from calcdoc.project.schema import project_schema
from calcdoc.project.starter import skeleton

MUD = {"soil": "clay", "I_L": 1.2, "gamma": 16, "gamma_sub": 6, "phi": 6, "c": 7, "E": 1500}
SAND = {"soil": "sand-medium", "gamma": 19, "gamma_sub": 10, "phi": 30, "c": 1, "E": 25000}
STAKES = {"kind": "tram", "length": "4 m", "diameter": "6 cm", "density": 16, "lowest_water": "1.4 m"}
CONCRETE = {"concrete": "B20", "steel": "CB300-V"}
COLUMNS = "x (m); N (kN); H_y (kN)\n1; 140; 2\n5; 200; 3\n9; 140; 2\n"
INPUTS = {
    "spread-footing": {"b": 2, "l": 2.5, "h": 0.5, "N": 150},
    "wall-footing": {"b": 1.5, "h": 0.3, "b_w": "0.2 m", "N": "45 kN/m"},
    "strip-footing": {"b": 1.6, "l": 10, "h": 0.7, "b_w": "0.3 m", "h_f": "0.3 m", "columns": COLUMNS, **CONCRETE},
}
# With water at 1 m and the base at 1.5 m.
OWN, AT_BASE, AT_TIPS = 30 - 5, 16 + 3, 16 + 27


def calculation(method="spread-footing", stakes=None, job=None, **inputs):
    given = typed({"D_f": 1.5, "k_tc": 1} | INPUTS[method] | inputs) | {"stakes": typed(STAKES | (stakes or {}))}
    return {"id": "M1", "method": method, "inputs": given, **(job or {})}


def run(*calculations, layers=(MUD,), water=1, **project):
    ground = borehole(layers, water)
    return calcdoc.run({"decimal": "point", "ground": ground, "calculations": list(calculations), **project})


def solve(layers=(MUD,), water=1, **keywords):
    return Outcome(run(calculation(**keywords), layers=layers, water=water), 0)


def states(outcome):
    return {name: each["status"] for name, each in outcome.note.results()["calculations"][0]["limit_states"].items()}


def failed(outcome):
    return {name for name, passed in outcome.verdicts.items() if not passed}


def friction(stress, phi=6, c=7):
    return c + (1 - math.sin(math.radians(phi))) * stress * tan(phi)


def test_friction_sets_R_up_to_the_ceiling():
    outcome, one = solve(), math.pi * 0.06 * 4 * friction(AT_BASE + 12) / 2
    outcome.assert_values({"Q_stake": one, "R": 16 * one, "stake_count": 80})
    assert not failed(outcome) and {"stakes_wet", "stakes_soil", "block_mean", "block_edge"} <= outcome.verdicts.keys()
    solve(stakes={"density": 25.1}).assert_values({"R": 80, "stake_count": 126})
    outcome.assert_prints()


def test_each_layer_gives_its_own_friction_with_the_first_limit_states_values():
    crust = MUD | {"thickness": 2.5, "I_L": 0.6, "phi": 10, "c": 12, "c_I": "9 kPa", "gamma_I": "15 kN/m3"}
    outcome = solve([crust, MUD])
    shaft = friction(18 + 3, 10, 9) + 3 * friction(18 + 6 + 9)
    outcome.assert_values({"Q_stake": math.pi * 0.06 * shaft / 2, "phi_mean": 7})


@pytest.mark.parametrize(
    ("layers", "gain"),
    [
        ([MUD], 8 * tan(1.5)),
        ([MUD | {"phi": 12}], 0.24),
        ([MUD | {"phi": 12, "I_L": 0.6}], 8 * tan(3)),
        ([MUD | {"phi": 12, "thickness": 5.5}, SAND], 8 * tan(3)),
        ([MUD | {"phi": 12, "thickness": 5.5}, MUD | {"I_L": None}], 0.24),
    ],
)
def test_the_block_spreads_little_over_soft_soil(layers, gain):
    solve(layers, m_1=1.1).assert_values({"l_block": 2.5 + gain, "b_block": 2 + gain})


@pytest.mark.parametrize(("l", "b"), [(2.5, 2), (2, 2.5)])
def test_the_block_takes_both_moments_and_the_lever_of_the_stakes(l, b):
    outcome = solve(l=l, b=b, n=1.2, M_y=10, H_x=4, M_x=3, H_y=-2, tilt_limit=0.01)
    long, wide = l + 8 * tan(1.5), b + 8 * tan(1.5)
    mean = AT_TIPS + (150 / 1.2 + 5 * (OWN - AT_BASE)) / (long * wide)
    M_y, M_x = 10 + 4 * 4.5, abs(3 - 2 * 4.5)
    peak = mean + 6 * (M_y / long + M_x / wide) / (1.2 * long * wide)
    limit = 1.1 * design_pressure(6, 7, min(long, wide), 6, AT_TIPS)
    outcome.assert_values({"p_block": mean, "R_block": limit})
    assert checks(outcome.note)["block_edge"]["utilisation"] == pytest.approx(peak / (1.2 * limit))
    k = outcome["k_l" if l > b else "k_b"]
    outcome.assert_values({"tilt_l": (1 - outcome["nu_mean"] ** 2) / 1500 * k * M_y / 1.2 / (long / 2) ** 3})
    outcome.assert_prints()


def test_the_block_settles_and_loads_the_lower_layers_from_its_tips():
    outcome = solve([MUD | {"thickness": 6.5}, MUD | {"c": 0, "phi": 1}], sublayer=0.5, H_cn=2)
    long, wide = 2.5 + 8 * tan(1.5), 2 + 8 * tan(1.5)
    added = (150 + 5 * (OWN - AT_BASE)) / (long * wide)
    stresses = [added, *(added * under_rectangle(wide, long, z / 2) for z in range(1, 5))]
    settled = sum(0.8 * (stresses[i] + stresses[i + 1]) / 4 / 1500 for i in range(4))
    area = (AT_TIPS + added) * long * wide / stresses[2]
    expected = {"settlement": 100 * settled, "p_oz[2]": stresses[2], "p_dz[2]": AT_TIPS + 6}
    outcome.assert_values(expected | {"b_z[2]": math.sqrt(area + 0.25**2) - 0.25}, 1e-5)
    assert failed(outcome) == {"weak_layer[2]"}


def test_a_walls_block_is_not_lengthened():
    outcome = solve([MUD | {"thickness": 6.5}, MUD], method="wall-footing", M="1 kNm/m", H="0.5 kN/m")
    wide = 1.5 + 8 * tan(1.5)
    added, angle = (45 + 1.5 * (OWN - AT_BASE)) / wide, 2 * math.atan(wide / 2)
    lower = added * (angle + math.sin(angle)) / math.pi
    outcome.assert_values({"l_block": 1, "b_block": wide, "p_block": AT_TIPS + added, "stake_count": 24})
    outcome.assert_values({"p_moment_block": 6 * (1 + 0.5 * 4.3) / wide**2, "p_oz[2]": lower})
    outcome.assert_values({"b_z[2]": (AT_TIPS + added) * wide / lower})
    outcome.assert_prints()


def test_a_strips_springs_are_its_own_pressure_over_the_blocks_settlement():
    outcome = solve(method="strip-footing")
    long, wide, own = 10 + 8 * tan(1.5), 1.6 + 8 * tan(1.5), 30 + OWN - AT_BASE
    outcome.assert_values({"p_gl_block": own * 16 / (long * wide), "M_x_block": 7 * 4.7, "stake_count": 256})
    outcome.assert_values({"k_s": 100 * own / outcome["settlement"]})
    assert not failed(outcome)
    outcome.assert_prints()


def test_a_limp_strip_overloads_the_tips_under_its_column():
    columns = "x (m); N (kN)\n8; 380\n24; 380\n"
    beam = {"l": 32, "b": 1.2, "h": 0.35, "h_f": "0.25 m", "columns": columns, "k_s": "9000 kN/m3"}
    outcome = solve(
        [MUD | {"phi": 2, "c": 5}], method="strip-footing", stakes={"density": 36, "diameter": "8 cm"}, **beam
    )
    assert outcome.verdicts["block_edge"] and outcome.verdicts["p_bed"] and not outcome.verdicts["block_bed"]


@pytest.mark.parametrize(
    ("changes", "check", "said"),
    [
        ({"stakes": {"lowest_water": "1.6 m"}}, "stakes_wet", "trên mực nước"),
        ({"water": 1.6}, "stakes_wet", "trên mực nước"),
        ({"water": None}, "stakes_wet", "không có mực nước"),
        ({"layers": [MUD | {"I_L": 0.5}]}, "stakes_soil", "Lớp 1 có"),
        ({"layers": [MUD | {"thickness": 5.4}, SAND]}, "stakes_soil", "là cát"),
        ({"layers": [SAND | {"thickness": 1.6, "I_L": 0.9}, MUD]}, "stakes_soil", "là cát"),
        ({"layers": [MUD | {"thickness": 2, "soil": "peat"}, MUD]}, "stakes_soil", "than bùn"),
        ({"layers": [MUD | {"thickness": 2, "I_L": None}, MUD]}, "stakes_soil", "độ sệt"),
    ],
)
def test_outside_their_conditions_nothing_that_rests_on_the_stakes_passes(changes, check, said):
    outcome = solve(N=60, **changes)
    assert failed(outcome) == {check} and said in outcome.not_checked
    assert not {"p_mean", "block_mean", "block_edge", "settlement"} & outcome.verdicts.keys()


def test_heads_at_the_water_and_tips_on_a_boundary_pass():
    assert not failed(solve([SAND | {"thickness": 1.5}, MUD | {"thickness": 4}, SAND], 1.5, N=100))


@pytest.mark.parametrize(
    "job", [{"adopt": {"R": "60 kPa", "p_gl_block": "30 kPa"}}, {"parts": ["settlement"]}, {"parts": ["stability"]}]
)
def test_no_adoption_or_part_hides_dry_heads(job):
    assert "stakes_wet" in failed(solve(water=2, job=job))


@pytest.mark.parametrize("under", [SAND | {"density": "loose"}, MUD | {"soil": "peat"}])
def test_tips_on_loose_sand_or_peat_have_no_R(under):
    assert "R_applies" in failed(solve([MUD | {"thickness": 5.5}, under]))


def test_an_R_adopted_above_the_ceiling_is_named_in_the_notes_language():
    note = run(calculation(job={"adopt": {"R": "110 kPa"}}), language="en")
    (said,) = note.results()["calculations"][0]["unsafe_adoptions"]
    assert "110" in said and "tính" not in said


def test_given_factors_are_held_to_the_soil_at_the_tips():
    assert "factors_within_table" in failed(solve(m_1=1.4))


def test_a_block_that_lifts_fails_though_its_pressure_is_low():
    outcome = solve([MUD | {"thickness": 5.5}, SAND], H_x=50, M_y=-25)
    assert failed(outcome) == {"block_contact"}


def test_what_is_left_unchecked():
    outcome = solve(stability="yes", H_x=2)
    found = states(outcome)
    assert {found[name] for name in ("bearing", "sliding", "stakes_long_term")} == {"not_checked"}
    assert {found[name] for name in ("stakes", "pressures", "settlement")} == {"checked"}
    assert "từ biến" in outcome.not_checked


def test_clay_does_not_drain_at_the_tips_unwarned():
    assert "lún chậm hơn" in solve([MUD | {"c_v": "2 m2/year"}]).warnings


@pytest.mark.parametrize("method", INPUTS)
def test_parts_alone_give_the_same_numbers(method):
    whole, loads = solve(method=method), {"columns" if method == "strip-footing" else "N": None}
    unloaded = solve(method=method, job={"parts": ["design-pressure"]}, **loads)
    unloaded.assert_values({name: whole[name] for name in ("R", "R_block")})
    pressed = solve(method=method, job={"parts": ["settlement"]}, p_mean="55 kPa", **loads)
    pressed.assert_values({"settlement": whole["settlement"]})


def test_every_row_of_reactions_is_as_its_own_run():
    rows = [(1, "A", 150, 0, 0, 0, 0), (1, "B", 120, 6, -3, 0, 9), (2, "A", -40, 0, 0, 0, 0), (2, "B", 170, 0, 0, 0, 0)]
    found = checks(solve(N=None, job={"reactions": {"table": plain(rows)}}).note)
    for name, loads in (("block_mean", {"N": 170}), ("block_edge", {"N": 120, "H_x": 6, "H_y": -3, "M_y": 9})):
        assert found[name]["utilisation"] == pytest.approx(checks(solve(**loads).note)[name]["utilisation"])
    assert found["stakes_wet"]["passed"] and found["stakes_soil"]["passed"]
    dry = solve(N=None, water=None, job={"reactions": {"table": plain(rows)}})
    assert "stakes_wet" in failed(dry) and states(dry)["pressures"] == "not_checked"


def test_a_building_feels_the_blocks_and_counts_the_stakes():
    rows = [(1, "A", 150, 0, 0, 0, 0), (2, "A", 100, 0, 0, 0, 0)]
    designed = {"a": 0.05, "l_c": 0.3, "b_c": 0.3, **CONCRETE}
    job = calculation(N=None, job={"reactions": {"table": plain(rows)}}, **designed)
    note = run(job, building={"coordinates": "joint; x (m); y (m)\n1; 0; 0\n2; 2.65; 0\n", "neighbours": "yes"})
    long, wide = 2.5 + 8 * tan(1.5), 2 + 8 * tan(1.5)
    added = (100 + 5 * (OWN - AT_BASE)) / (long * wide)
    listed = solve(neighbours=f"x (m); y (m); l (m); b (m); p_gl (kPa)\n2.65; 0; {long:.6f}; {wide:.6f}; {added:.6f}\n")
    assert listed["settlement"] > 1.05 * solve()["settlement"]
    assert checks(note)["settlement"]["utilisation"] == pytest.approx(listed["settlement"] / 8, rel=1e-5)
    assert note["building.stake_count"].si == 160
    assert states(Outcome(note, 0))["pressures"] == states(listed)["pressures"] == "not_checked"


def test_blocks_that_stand_apart_keep_their_verdict():
    job = calculation(N=None, job={"reactions": {"table": plain([(joint, "A", 150, 0, 0, 0, 0) for joint in (1, 2)])}})
    note = run(job, building={"coordinates": "joint; x (m); y (m)\n1; 0; 0\n2; 0; 2.25\n"})
    assert states(Outcome(note, 0))["pressures"] == "checked"


def test_a_listed_neighbour_may_not_overlap_the_base():
    assert refusal_of(solve, neighbours="x (m); y (m); l (m); b (m); p_gl (kPa)\n2; 0; 2; 2; 30\n")


def test_sizing_finds_the_fewest_metres_of_stake_and_the_depth_of_the_water():
    vary = {"stakes.length": ["2 m", "3 m", "4 m"], "stakes.density": ["16", "25"]}
    job = {"sizing": {"vary": vary, "minimise": "stake_count*stakes.length"}}
    # p_mean is 55 kPa. Sixteen stakes of 3 m carry 43 kPa, and 25 of 2 m carry 44.
    solve(job=job).assert_values({"stakes.length": 4, "stakes.density": 16})
    job = {"sizing": {"vary": {"D_f": ["1 m", "1.2 m", "1.4 m", "1.6 m"]}, "minimise": "D_f"}}
    assert solve(job=job)["D_f"] == 1.4


@pytest.mark.parametrize("method", INPUTS)
def test_the_drawings_name_the_stakes(method):
    column = {"a": 0.05, "l_c": 0.3, "b_c": 0.3} if method == "spread-footing" else {}
    page = solve(method=method, stakes={"kind": "tre"}, **column, **CONCRETE).note.html()
    assert re.search(r"Cọc\stre\sØ60,\sdài\s4000,\s16\scây", re.sub("<[^>]*>", "", page))


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"stakes": {"density": 15}}, "16"),
        ({"stakes": {"density": 37}}, "36"),
        ({"stakes": {"length": "1.9 m"}}, "2 m"),
        ({"stakes": {"length": "5.1 m"}}, "5 m"),
        ({"stakes": {"diameter": "4 cm"}}, "5 cm"),
        ({"stakes": {"diameter": "130 mm"}}, "12 cm"),
        ({"stakes": {"kind": "pine"}}, "tram"),
        *(({"stakes": {name: None}}, f"stakes.{name}") for name in STAKES),
        ({"contact_min": 0.8}, "contact_min"),
        ({"layers": [MUD | {"thickness": 5}]}, "chỉ sâu tới"),
    ],
)
def test_refusals(changes, said):
    assert said in refusal_of(solve, **changes)


def test_a_cushion_is_refused():
    job = calculation()
    job["inputs"]["cushion"] = typed({"thickness": 0.5, "gamma": 18, "phi": 30})
    assert "cushion" in refusal_of(run, job)


@pytest.mark.parametrize("method", INPUTS)
def test_the_starter_and_the_schema_hold_the_group(method):
    text = re.sub(rf"# (stakes:|  (?:{'|'.join(STAKES)}):)", r"\1", skeleton(method))
    assert "stakes_wet" in Outcome(calcdoc.run(yaml.load(text, yaml.BaseLoader))).verdicts
    assert "'stakes': {'description'" in str(project_schema())
