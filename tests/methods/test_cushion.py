"""Footings on a sand cushion, against plain arithmetic in kN and m."""

import math
import re

import pytest
import yaml
from engineering import Outcome, borehole, design_pressure, typed
from support import refusal_of

import calcdoc
from calcdoc.app.edits import Edit, applied
from calcdoc.app.form import sections
from calcdoc.project.schema import project_schema
from calcdoc.project.starter import skeleton
from calcdoc.reading.files import Folder
from calcdoc.reading.yaml_edit import data_of

CLAY = {"soil": "clay", "I_L": 0.8, "gamma": 17, "gamma_sub": 7, "phi": 8, "c": 10, "E": 6000}
SAND = {"thickness": 1.5, "soil": "sand-medium", "gamma": 19, "gamma_sub": 10, "phi": 32, "E": 30000}
INPUTS = {
    "spread-footing": {"b": 2, "l": 2, "D_f": 1, "N": 600, "k_tc": 1},
    "wall-footing": {"b": 2, "D_f": 1, "h": 0.4, "b_w": "0.3 m", "N": "300 kN/m", "k_tc": 1},
}


def project(layers=(CLAY,), water=None, sand=None, method="spread-footing", job=None, **inputs):
    given = typed(INPUTS[method] | inputs) | {"cushion": typed(SAND | (sand or {}))}
    calculation = {"id": "M1", "method": method, "inputs": given, **(job or {})}
    return {"decimal": "point", "ground": borehole(layers, water), "calculations": [calculation]}


def solve(*arguments, **keywords):
    return Outcome(calcdoc.run(project(*arguments, **keywords)), 0)


def alpha(z, cells=30):
    """σ_z/p under the centre of the 2 m square, as a sum of point loads."""
    offsets = [(i + 0.5) / cells for i in range(cells)]
    return 4 * sum(1.5 / math.pi * z**3 / (x * x + y * y + z * z) ** 2.5 for x in offsets for y in offsets) / cells**2


def test_the_base_stands_on_sand_and_the_underside_on_clay_with_water_between():
    outcome, added = solve(water=2), 153 * alpha(1.5)
    width, side = math.sqrt(170 * 4 / added), 2 + 3 * math.tan(math.pi / 6)
    outcome.assert_values({"R": 1.4 * design_pressure(32, 0, 2, 19, 17), "p_gl": 153, "sigma_zg_d": 17 + 19 + 5})
    outcome.assert_values({"b_d": side, "l_d": side, "V_cushion": 1.5 * side**2})
    expected = {"sigma_zp_d": added, "b_z": width, "R_z": 1.1 * design_pressure(8, 10, width, 7, 34 + 3.5)}
    outcome.assert_values(expected, 1e-3)
    assert "mực nước ngầm" in outcome.warnings and "weak_layer[1]" not in outcome.verdicts
    outcome.assert_prints()


def test_a_cushion_lighter_than_the_soil_gives_the_overburden():
    outcome = solve(sand={"gamma": 16})
    outcome.assert_values({"R_z": 1.1 * design_pressure(8, 10, outcome["b_z"], 17, 17 + 24)})


def test_settlement_runs_through_the_cushion():
    stresses = [153, *(153 * alpha(z / 2) for z in range(1, 7))]
    shortening = sum(0.8 * (stresses[i] + stresses[i + 1]) / 4 / (30000 if i < 3 else 6000) for i in range(6))
    textbook = solve(sublayer=0.5, H_cn=3, sand={"weight": "ignored"})
    textbook.assert_values({"settlement": 100 * shortening}, 1e-3)
    assert "nặng thêm" in textbook.warnings
    half = 1 + 1.5 * math.tan(math.pi / 6)
    of_sand = [0, 1, 2, 3, *(3 * alpha(z / 2 / half) for z in range(1, 4))]
    shortening += sum(0.8 * (of_sand[i] + of_sand[i + 1]) / 4 / (30000 if i < 3 else 6000) for i in range(6))
    counted = solve(sublayer=0.5, H_cn=3)
    counted.assert_values({"p_sand": 3, "settlement": 100 * shortening, "sigma_zg[6]": 68}, 1e-3)
    counted.assert_prints()


def test_ground_that_ends_within_reach_of_the_sand_leaves_the_settlement_open():
    light = CLAY | {"gamma": 13, "gamma_sub": 3}
    depth = solve([light], 1, {"weight": "ignored", "thickness": 3})["H_cn"] + 1
    outcome = solve([light | {"thickness": depth + 0.1}], 1, {"thickness": 3}, job={"parts": ["settlement"]})
    assert "Trọng lượng đệm còn nén" in outcome.not_checked


@pytest.mark.parametrize("first", [0.6, 1, 1.8, 2.5])
def test_a_layer_that_is_dug_out_is_not_checked_and_a_deeper_one_is(first):
    mud = {"gamma": 17, "phi": 0, "c": 3, "E": 6000}
    outcome = solve([mud | {"thickness": first}, CLAY | {"thickness": 3.5 - first, "c": 30}, mud])
    assert {name: ok for name, ok in outcome.verdicts.items() if re.match("cushion|weak", name)} == {
        "cushion": True,
        "weak_layer[3]": False,
    }
    # Neither the sand's m_1 nor its weight helps a soil of unknown kind.
    outcome.assert_values({"p_dz[3]": 17 * 2 + 19 * 1.5, "R_z[3]": 1.1 * (17 * 3.5 + math.pi * 3)})


def test_the_underside_is_checked_below_the_compressed_zone():
    assert not solve([CLAY | {"c": 0, "phi": 2}], H_cn=1).verdicts["cushion"]


def test_a_neighbour_loads_the_underside():
    beside = solve(neighbours="x (m); y (m); l (m); b (m); p_gl (kPa)\n2.5; 0; 2; 2; 200\n")
    assert beside["sigma_zp_d"] > 153 * alpha(1.5) + 5


def test_a_wall_spreads_its_load_one_way():
    outcome, angle = solve(method="wall-footing", sand={"spread": "45°"}), 2 * math.atan(1 / 1.5)
    added = 153 * (angle + math.sin(angle)) / math.pi
    outcome.assert_values({"sigma_zp_d": added, "b_z": 340 / added, "b_d": 5, "V_cushion": 7.5})
    outcome.assert_values({"R_z": 1.1 * design_pressure(8, 10, 340 / added, 17, 42.5)})
    assert not outcome.verdicts["cushion"]


def test_stability_is_left_unchecked():
    outcome = solve(stability="yes", H_x=20, h=0.5)
    states = outcome.note.results()["calculations"][0]["limit_states"]
    assert {states[name]["status"] for name in ("bearing", "sliding")} == {"not_checked"}
    assert "lật" in outcome.not_checked


def test_sizing_finds_the_thinnest_cushion_under_every_row():
    rows = "joint; case; N (kN)\n1; A; -15\n1; B; 720\n1; C; 300\n1; D; 700\n"
    job = {"reactions": {"table": rows}, "sizing": {"vary": {"cushion.thickness": ["3 m", "2 m", "1 m", "0.5 m"]}}}
    alone = [solve(N=720, sand={"thickness": each}).verdicts["cushion"] for each in (1, 2)]
    sized = solve(N=None, h=0.5, sand={"thickness": None}, job=job)
    assert alone == [False, True] and sized["cushion.thickness"] == 2
    checks = sized.note.results()["calculations"][0]["checks"]["cushion"]
    single = solve(N=720, sand={"thickness": 2}).note.results()["calculations"][0]["checks"]["cushion"]
    assert checks["case"] == "B" and checks["utilisation"] == pytest.approx(single["utilisation"])


def test_another_calculation_can_name_its_inputs():
    data = project()
    step = {"name": "twice", "formula": "2*M1.cushion.thickness"}
    data["calculations"].append({"id": "K", "method": "custom", "steps": [step]})
    assert calcdoc.run(data)["K.twice"].si == 3


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"sand": {"phi": None}}, "cushion.phi"),
        ({"sand": {"phi": None, "phy": "30°"}}, "“phi”"),
        ({"sand": {"spread": "50°"}}, "45°"),
        ({"sand": {"soil": "clay"}}, "sand-medium"),
        ({"sand": {"gamma_sub": 20}}, "bão hòa"),
        ({"sand": {"gamma_sub": None}, "water": 2}, "đệm cát thiếu gamma_sub"),
        ({"sand": {"E": None}}, "đệm cát thiếu E"),
        ({"layers": [CLAY | {"thickness": 2.5}]}, "chỉ sâu tới"),
    ],
)
def test_refusals(changes, said):
    assert said in refusal_of(solve, **changes)


def test_the_starter_the_schema_and_the_form_hold_the_group(tmp_path):
    text = re.sub(r"# (cushion:|  (?:thickness|soil|gamma\w*|phi|E):)", r"\1", skeleton("spread-footing"))
    assert "cushion" in Outcome(calcdoc.run(yaml.load(text, yaml.BaseLoader))).verdicts
    assert "'cushion': {'description'" in str(project_schema())
    text = applied(
        Edit("set", ["calculations", 0, "inputs", "cushion", "thickness"], "2", "m"), skeleton("wall-footing")
    )
    controls = {each.name: each for each in list(sections(data_of(text), Folder(tmp_path)))[-1].controls}
    assert controls["M1.cushion.thickness"].value == "2 m" and not controls["M1.cushion.phi"].is_rare
    cleared = applied(Edit("set", list(controls["M1.cushion.thickness"].path)), text)
    assert "cushion" not in data_of(cleared)["calculations"][0]["inputs"]
