"""Defaults and options of the ground that the project's own data contradict."""

import pytest
from engineering import LOAM, Outcome, borehole, solve, typed
from foundations import job, plain, run

import calcdoc


def status(outcome, state):
    return outcome.note.results()["calculations"][outcome.index]["limit_states"][state]["status"]


@pytest.mark.parametrize(
    ("factors", "fails"), [({"m_1": 1.1}, False), ({"m_1": 1.4}, True), ({"m_2": 1.3}, True), ({"k_tc": 0.8}, True)]
)
def test_given_factors_may_not_raise_R_above_the_table(factors, fails):
    found = solve("spread-footing", [LOAM | {"soil": "clay", "I_L": 0.8}], **factors)
    assert (found.verdicts.get("factors_within_table") is False) == fails


@pytest.mark.parametrize(("e", "is_loose"), [(0.75, False), (0.76, True)])
def test_a_void_ratio_shows_sand_to_be_loose(e, is_loose):
    assert ("R_applies" in solve("spread-footing", [LOAM | {"soil": "sand-fine", "e": e}]).verdicts) == is_loose


@pytest.mark.parametrize(
    "lower", [{"soil": "peat"}, {"C_c": 0.1, "e": 1, "OCR": 0.6}, {"C_c": 0.1, "e": 1, "p_c": "20 kPa"}]
)
def test_settlement_that_goes_on_by_itself_is_left_open(lower):
    assert status(solve("spread-footing", [LOAM | {"thickness": 4}, LOAM | lower]), "settlement") == "not_checked"


def test_a_shallow_zone_does_not_excuse_the_layers_below_it():
    layers = [LOAM | {"thickness": 3}, LOAM | {"phi": 2, "c": 4}]
    assert status(solve("spread-footing", layers, H_cn=1), "lower_layers") == "not_checked"


def test_tilt_cannot_pass_on_a_base_that_lifts():
    assert "tilt" not in solve("spread-footing", N=300, M_y=280, tilt_limit=0.01, contact_min=0.75).verdicts


def pair(distance, loads=(900, 900), **building):
    rows = plain((joint, "TC", N, 0, 0, 0, 0) for joint, N in enumerate(loads, 1))
    places = f"joint; x (m); y (m)\n1; 0; 0\n2; {distance}; 0"
    return run(job("spread-footing", {"table": rows}), building={"coordinates": places, **building})


@pytest.mark.parametrize(
    ("distance", "word", "warns", "expected"),
    [
        (4, {}, True, "not_checked"),
        (4, {"neighbours": "no"}, True, "checked"),
        (4, {"neighbours": "yes"}, False, "checked"),
        (25, {}, False, "checked"),
    ],
)
def test_neighbours_are_not_left_out_in_silence(distance, word, warns, expected):
    note = pair(distance, **word)
    assert ("móng bên cạnh" in Outcome(note).warnings) == warns
    assert status(Outcome(note, 0), "settlement") == status(Outcome(note), "differential") == expected


@pytest.mark.parametrize("listed", [{"p_gl": "=M2.p_gl"}, {"name": "M2", "p_gl": "100 kPa"}])
def test_a_neighbour_that_is_listed_one_way_is_left_open(listed):
    first = job("spread-footing")
    first["inputs"]["neighbours"] = [{"x": "4 m", "y": "0 m", "l": "3 m", "b": "2 m"} | listed]
    note = run(first, job("spread-footing", id_="M2"))
    assert [status(Outcome(note, index), "settlement") for index in (0, 1)] == ["checked", "not_checked"]


def test_the_default_frame_does_not_decide_a_pass():
    bare, unsaid = (Outcome(pair(25, (400, 1500), **frame)) for frame in ({"frame": "bare"}, {}))
    assert 0.001 < bare["differential"] < 0.002
    assert [status(each, "differential") for each in (bare, unsaid)] == ["checked", "not_checked"]


def strip(parts=None, **inputs):
    given = {
        "l": 19,
        "b": 2,
        "D_f": 1.5,
        "h": 0.8,
        "b_w": "0.5 m",
        "h_f": "0.35 m",
        "m_1": 1,
        "k_tc": 1,
        "sublayer": 0.8,
    }
    given |= {"concrete": "B25", "columns": "x (m); N (kN)\n0.2; 1500\n9.5; 1000\n18.8; 1500"} | inputs
    entry = {"id": "M1", "method": "strip-footing", "inputs": typed(given), **({"parts": parts} if parts else {})}
    return Outcome(
        calcdoc.run({"decimal": "point", "ground": borehole([LOAM | {"E": 4000, "c": 8}]), "calculations": [entry]})
    )


def test_a_strip_fails_under_its_end_columns_though_its_mean_passes():
    found = strip()
    assert [found.verdicts[name] for name in ("settlement", "settlement_at", "p_max", "p_bed")] == [True, False] * 2
    found.assert_values({"p_bed": found["p_net_max"] + 30})


def test_a_strip_without_its_beam_or_on_too_stiff_springs_is_left_open():
    assert status(strip(["settlement"]), "settlement") == "not_checked"
    assert status(strip(k_s="50000 kN/m3"), "settlement") == "not_checked"
