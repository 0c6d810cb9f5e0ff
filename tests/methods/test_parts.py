"""One part of a method alone."""

from itertools import combinations

import pytest
from engineering import Outcome
from foundations import job, plain, run
from support import example, refusal_of

import calcdoc
from calcdoc.methods import find_method

EXAMPLES = ("spread-footing", "wall-footing", "strip-footing", "pile-group", "three-pile-cap")
SOIL = {"layers": [{"gamma": "18 kN/m3", "E": "10 MPa"}]}
SQUARE = {"b": "2 m", "l": "2 m"}
SLAB = {"h": "0.45 m", "a": "5 cm", "l_c": "0.3 m", "b_c": "0.3 m", "R_bt": "1 MPa", "R_s": "260 MPa"}


def alone(method, parts, inputs, **project):
    calculation = {"id": "M1", "method": method, "parts": parts, "inputs": inputs}
    return Outcome(calcdoc.run({"decimal": "point", "calculations": [calculation], **project}))


def statuses(outcome):
    states = outcome.note.results()["calculations"][outcome.index]["limit_states"]
    return {name: each["status"] for name, each in states.items()}


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_part_and_pair_gives_the_numbers_of_the_whole_and_leaves_the_rest(name):
    project = example(name, **{"k_s": "5000 kN/m3"} if name == "strip-footing" else {})
    own = project["calculations"][-1]
    own.pop("adopt", None)
    own["inputs"] |= {"h": "80 cm", "a": "15 cm", "l_c": "40 cm", "b_c": "40 cm"} if name == "three-pile-cap" else {}
    parts = find_method(own["method"]).parts
    own["parts"] = [part.name for part in parts]
    whole, made = Outcome(calcdoc.run(project)), set()
    for chosen in (*combinations(parts, 1), *combinations(parts, 2)):
        own["parts"] = [part.name for part in chosen]
        found = Outcome(calcdoc.run(project))
        shared = found.values.keys() & whole.values.keys() - {"N_least"}
        assert {key: found[key] for key in shared} == pytest.approx({key: whole[key] for key in shared})
        assert found.verdicts.items() <= whole.verdicts.items()
        others = {state for part in parts for state in part.states} - {s for part in chosen for s in part.states}
        assert {statuses(found).get(state, "not_checked") for state in others} == {"not_checked"}
        made |= found.verdicts.keys()
        if len(chosen) == 1:
            found.assert_prints()
    assert made == whole.verdicts.keys()


@pytest.mark.parametrize(
    ("method", "sizes", "alpha"),
    [
        ("spread-footing", SQUARE, 0.960),
        ("strip-footing", {"b": "2 m", "l": "40 m"}, 0.977),
        ("wall-footing", {"b": "2 m"}, 0.977),
    ],
)
def test_a_settlement_from_a_given_pressure(method, sizes, alpha):
    """One sublayer of 0.4 m, with α at 2z/b = 0.4 from Table C.1 of TCVN 9362."""
    found = alone(method, ["settlement"], sizes | {"D_f": "1 m", "p_mean": "218 kPa", "H_cn": "0.4 m"}, ground=SOIL)
    found.assert_values({"p_gl": 200, "settlement": 0.8 * 200 * (1 + alpha) / 2 * 40 / 10_000}, 1e-3)
    found.assert_prints()


@pytest.mark.parametrize("method", ["pile-group", "three-pile-cap"])
def test_a_block_settles_under_a_given_pressure(method):
    inputs = {"pile": "square", "size": "0.3 m", "S": "1 m", "D_f": "1 m", "L_c": "9 m", "p_mean": "280 kPa"}
    ground = {"layers": [SOIL["layers"][0] | {"phi": "20 deg"}]}
    found = alone(method, "settlement", inputs | ({"layout": "4"} if method == "pile-group" else {}), ground=ground)
    found.assert_values({"p_gl": 280 - 18 * 10})
    assert found.verdicts == {"settlement": True}
    found.assert_prints()


def test_a_horizontal_force_tilts_a_footing_under_a_given_pressure():
    inputs = SQUARE | {"D_f": "1 m", "h": "0.5 m", "p_mean": "200 kPa"}
    pushed = alone("spread-footing", ["settlement"], inputs | {"H_x": "100 kN"}, ground=SOIL)
    pushed.assert_values({"tilt": (1 - 0.3**2) / 10_000 * 0.55 * 50 / 1**3})  # k of Table C.4


@pytest.mark.parametrize(("method", "sizes"), [("wall-footing", {}), ("strip-footing", {"l": "40 m"})])
def test_a_part_is_sized_without_the_concretes_sizes(method, sizes):
    inputs = sizes | {"D_f": "1 m", "p_mean": "118 kPa", "H_cn": "0.4 m"}
    sizing = {"vary": {"b": ["2 m", "1 m"]}}
    entry = {"id": "M1", "method": method, "parts": "settlement", "inputs": inputs, "sizing": sizing}
    assert calcdoc.run({"decimal": "point", "ground": SOIL, "calculations": [entry]})["M1.b"].si == 1


def test_a_part_promises_only_what_it_works():
    inputs = SQUARE | SLAB | {"D_f": "1 m", "N": "400 kN"}
    page = alone("spread-footing", ["pressures"], inputs).note.html()
    assert "Chỉ tính các phần sau: Áp lực đáy móng." in page
    assert "cốt thép tính với" not in page and "II–II" not in page


def test_pressures_and_punching_need_no_ground():
    pressures = alone("spread-footing", ["pressures"], SQUARE | {"D_f": "1 m", "N": "400 kN", "M_y": "40 kNm"})
    pressures.assert_values({"p_mean": 120, "p_max": 150, "p_min": 90})
    concrete = alone("spread-footing", ["concrete"], SQUARE | SLAB | {"N": "800 kN"})
    concrete.assert_values({"F_punch": 800 - 200 * 1.1**2, "F_punch_u": 1000 * 4 * 0.7 * 0.4})
    assert "Áp lực tính toán R" in concrete.not_checked
    concrete.assert_prints()
    wall = {"b": "2 m", "h": "0.4 m", "b_w": "0.2 m", "N": "200 kN/m", "concrete": "B20", "steel": "CB300-V"}
    alone("wall-footing", ["concrete"], wall).assert_values({"p_net": 100, "M_f": 100 * 0.9**2 / 2})


def test_concrete_alone_asks_for_the_weight_of_a_base_that_lifts_and_fails_one_that_tips():
    inputs = SQUARE | SLAB | {"N": "100 kN", "M_y": "300 kNm"}
    assert "D_f" in refusal_of(alone, "spread-footing", ["concrete"], inputs)
    assert not alone("spread-footing", ["concrete"], inputs | {"D_f": "1 m"}).verdicts["resultant"]


def test_R_needs_no_loads_and_stability_needs_no_switch():
    ground = {"layers": [{"gamma": "18 kN/m3", "phi": "0 deg", "c": "20 kPa"}]}
    inputs = SQUARE | {"D_f": "1 m", "m_1": "1", "m_2": "1", "k_tc": "1"}
    found = alone("spread-footing", ["design-pressure"], inputs, ground=ground)
    found.assert_values({"R": 18 + 3.14159265 * 20})
    assert statuses(found)["pressures"] == "not_checked"
    assert not alone("spread-footing", ["stability"], inputs | {"N": "900 kN"}, ground=ground).note.passed


@pytest.mark.parametrize("grounds", [{"ground": SOIL}, {"boreholes": {"HK1": SOIL, "HK2": SOIL}}])
def test_pile_forces_in_a_file_with_boreholes(grounds):
    inputs = {"pile": "square", "size": "0.3 m", "S": "1 m", "N": "1200 kN"}
    found = alone("pile-group", ["forces"], inputs | {"layout": "4", "M_y": "100 kNm"}, **grounds)
    found.assert_values({"N_max": 350, "N_min": 250})
    alone("three-pile-cap", ["forces"], inputs, **grounds).assert_values({"N_max": 400})


@pytest.mark.parametrize(
    ("method", "parts", "inputs", "said"),
    [
        ("spread-footing", ["setlement"], SQUARE, "settlement"),
        ("spread-footing", [], SQUARE, "ít nhất một phần"),
        ("spread-footing", ["concrete"], SQUARE | {"N": "9000 kN"}, "l_c"),
        ("soil-name", ["settlement"], {}, "không chia thành phần"),
        ("spread-footing", ["settlement"], SQUARE | {"D_f": "1 m"}, "p_mean"),
        ("spread-footing", ["settlement"], SQUARE | {"D_f": "1 m", "N": "9 kN", "p_mean": "90 kPa"}, "bỏ N"),
        (
            "spread-footing",
            ["settlement", "design-pressure"],
            SQUARE | {"D_f": "1 m", "p_mean": "90 kPa"},
            "riêng độ lún",
        ),
    ],
)
def test_refusals(method, parts, inputs, said):
    assert said in refusal_of(alone, method, parts, inputs, ground=SOIL)


@pytest.mark.parametrize("method", ["spread-footing", "pile-group", "three-pile-cap"])
def test_parts_take_reactions(method):
    reactions = {"table": plain([("A", "C", 500, 0, 0, 0, 20), ("B", "C", 400, 9, 0, 0, 0)])}
    entry = job(method, reactions | ({} if method == "spread-footing" else {"lever": "0 m"}))
    whole = Outcome(run(entry | {"parts": [part.name for part in find_method(method).parts]}), 0)
    for part in find_method(method).parts:
        if whole.verdicts.keys() & {
            each.name for each in whole.note.trace.calculations[0].checks if each.state in part.states
        }:
            assert Outcome(run(entry | {"parts": [part.name]}), 0).verdicts.items() <= whole.verdicts.items()


def test_a_foundation_cannot_drop_out_of_its_neighbours_settlement():
    entry = job("spread-footing", {"table": plain([("A", "C", 500, 0, 0, 0, 0), ("B", "C", 400, 0, 0, 0, 0)])})
    building = {"coordinates": "joint;x (m);y (m)\nA;0;0\nB;5;0"}
    assert "Độ lún lệch" in Outcome(run(entry | {"parts": ["pressures"]}, building=building)).not_checked
    assert "thêm settlement" in refusal_of(
        run, entry | {"parts": ["pressures"]}, building=building | {"neighbours": "yes"}
    )
