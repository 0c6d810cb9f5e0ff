"""Settlement from tests, with time, beside neighbours, and tilt."""

import math

import numpy as np
import pytest
from engineering import DEFAULTS, LOAM, Outcome, borehole, typed, under_rectangle
from foundations import checks, job, plain, run
from support import refusal_of

import calcdoc
from calcdoc.trace.graph import Graph

CURVE = "p (kPa);e\n50;0.80\n100;0.77\n200;0.73\n400;0.69"
CLAY = {"gamma": 18, "phi": 20, "c": 15, "e": "0.85"}


def footing(layers, **inputs):
    given = typed(DEFAULTS["spread-footing"]) | inputs
    return Outcome(calcdoc.calculate("spread-footing", given, decimal="point", ground=borehole(layers)))


def sublayers(count, h=0.4):
    """Each sublayer's mean natural and added stress under the default footing, where p_gl = 150 + 30 − 27."""
    added = [153, *(153 * under_rectangle(2, 3, h * i) for i in range(1, count + 1))]
    return [(27 + 18 * h * (i + 0.5), (added[i] + added[i + 1]) / 2) for i in range(count)]


def test_a_curve_is_read_at_both_stresses():
    def e(p):
        return np.interp(p, [0, 50, 100, 200, 400], [0.85, 0.80, 0.77, 0.73, 0.69])

    found = footing([CLAY | {"compression": CURVE}], H_cn="2 m")
    expected = sum((e(own) - e(own + added)) / (1 + e(own)) * 40 for own, added in sublayers(5))
    found.assert_values({"settlement": expected}, 1e-5)


@pytest.mark.parametrize("p_c", [20, 120, 400])
def test_indices_take_each_branch(p_c):
    def strain(own, added):
        knee = max(p_c, own)
        return 0.04 * math.log10(min(own + added, knee) / own) + 0.2 * math.log10(max(own + added, knee) / knee)

    found = footing([CLAY | {"C_c": "0.2", "C_s": "0.04", "p_c": f"{p_c} kPa"}], H_cn="2 m")
    found.assert_values({"settlement": sum(strain(*each) for each in sublayers(5)) * 40 / 1.85}, 1e-5)


@pytest.mark.parametrize(
    ("layer", "words"),
    [
        ({"compression": "p (kPa);e\n50;0.8"}, "hai điểm"),
        ({"compression": "p (kPa);e\n100;0.8\n50;0.7"}, "tăng"),
        ({"compression": "p (kPa);e\n50;0.7\n400;0.8"}, "0,7"),
        ({"compression": "p (kPa);e\n50;0.8\n100;0.7"}, "100 kPa"),
        ({"C_c": "0.2", "e": None}, "C_c"),
        ({"C_c": "0.2", "OCR": "2"}, "C_s"),
        ({"C_c": "0.2", "C_s": "0.04", "OCR": "2", "p_c": "80 kPa"}, "OCR"),
    ],
)
def test_tests_that_cannot_serve_are_refused(layer, words):
    assert words in refusal_of(footing, [CLAY | layer])


def consolidated(top, bottom, depth, c_v, years, drains_both):
    """The degree of consolidation by finite differences, from a pore pressure that is linear in depth."""
    cells = 60
    dz = depth / cells
    pore = top + (bottom - top) * (np.arange(cells) + 0.5) / cells
    change = (np.eye(cells, k=1) + np.eye(cells, k=-1) - 2 * np.eye(cells)) * c_v / dz**2
    change[0, 0], change[-1, -1] = -3 * c_v / dz**2, (-3 if drains_both else -1) * c_v / dz**2
    steps = 2**16
    return 1 - (np.linalg.matrix_power(np.eye(cells) + change * years / steps, steps) @ pore).sum() / pore.sum()


@pytest.mark.parametrize("drainage", ["top", "bottom", "both"])
def test_consolidation_agrees_with_finite_differences(drainage):
    slow = LOAM | {"thickness": 3.5, "c_v": "2 m2/year", "drainage": drainage}
    found = footing([slow, LOAM], times=["10 days", "3 months", "1 year"])
    faces = (1, under_rectangle(2, 3, 2))[:: -1 if drainage == "bottom" else 1]

    def degree(years):
        return consolidated(*faces, 2, 2, years, drainage == "both")

    for number, years in enumerate((10 / 365.25, 0.25, 1), 1):
        remaining = found["settlement"] - found[f"settlement_t[{number}]"]
        assert 1 - remaining / found["s_layer[1]"] == pytest.approx(degree(years), abs=2e-3)
    assert degree(found["t_90"]) == pytest.approx(0.9, abs=1e-3)


def point_loads(x, y, l, b, p, z, angle=0):
    """The stress under the origin from a rectangle, as a grid of point loads."""
    u, v = np.meshgrid((np.arange(80) + 0.5) / 80 * l - l / 2, (np.arange(80) + 0.5) / 80 * b - b / 2)
    cos, sin = math.cos(angle), math.sin(angle)
    r2 = (x + u * cos - v * sin) ** 2 + (y + u * sin + v * cos) ** 2
    return (3 * p * l * b / 6400 * z**3 / (2 * math.pi * (r2 + z**2) ** 2.5)).sum() if z > 0 else 0


def test_a_listed_neighbour_adds_its_stress_below_its_own_base():
    other = {"x": "-4 m", "y": "1 m", "l": "3 m", "b": "4 m", "p_gl": "200 kPa", "D_f": "2.5 m"}
    found = footing([LOAM], neighbours=[other])
    expected = {f"sigma_zp_n[{i}]": point_loads(-4, 1, 3, 4, 200, 0.4 * i - 1) for i in (1, 2, 5, 9)}
    found.assert_values(expected, 1e-3)
    assert found["settlement"] > footing([LOAM])["settlement"]
    assert "chồng lên" in refusal_of(footing, [LOAM], neighbours=[other | {"x": "2.9 m"}])


def test_neighbours_that_name_each_other_are_sent_to_the_building():
    jobs = [job("spread-footing", id_=own) for own in "AB"]
    for each, other in zip(jobs, "BA", strict=True):
        each["inputs"]["neighbours"] = [{"x": "5 m", "y": "0 m", "l": "3 m", "b": "2 m", "p_gl": f"={other}.p_gl"}]
    assert "building.neighbours" in refusal_of(run, *jobs)


PLAN = {"1": (0, 0), "2": (4, 0), "3": (4, 5), "4": (60, 0)}
ROWS = [(joint, case, N * share, 0, 0, 0, 0) for joint, N in zip(PLAN, (900, 700, 800, 600), strict=True)
        for case, share in (("A", 1), ("B", 0.8))]  # fmt: skip


def building(*jobs, neighbours="yes"):
    places = "\n".join(["joint;x (m);y (m)", *(f"{joint};{x};{y}" for joint, (x, y) in PLAN.items())])
    return run(
        *jobs,
        ground=borehole([LOAM]),
        building={"coordinates": places, "neighbours": neighbours, "differential_limit": "0.02"},
    )


def at(method, id_, joints, sizing=None, **more):
    return job(method, {"table": plain(ROWS), "joints": joints, **more}, sizing, id_)


def test_every_foundation_of_a_building_loads_the_others():
    note = building(at("spread-footing", "A", ["1", "2", "4"]), at("spread-footing", "B", ["3"], rotation="30 deg"))
    assert checks(note)["settlement"]["joint"] == "1"
    check = next(each for each in note.trace.calculations[0].checks if each.name == "settlement")
    behind = Graph(note.trace).upstream(check.working.refs())
    values = {ref.partition("@")[0]: note.trace.values()[ref].si / 1000 for ref in behind}
    others = [(4, 0, 700, 0), (4, 5, 800, math.pi / 6), (60, 0, 600, 0)]
    for i in (3, 10):
        expected = sum(point_loads(x, y, 3, 2, N / 6 + 3, 0.4 * i, turn) for x, y, N, turn in others)
        assert values[f"A.sigma_zp_n[{i}]"] == pytest.approx(expected, rel=1e-3)
    assert 0 < values["A.sigma_others[10]"] < 1e-3
    headings, first, *_ = note._all_rows()
    assert first[headings.index("settlement (cm)")] == pytest.approx(values["A.settlement"] * 1e5, abs=1e-4)


def test_a_block_counts_as_its_polygon_and_sizing_feels_the_neighbours():
    widths = {"vary": {"b": ["2 m", "2.25 m"]}}
    pad = at("spread-footing", "A", ["1"], widths)
    pad["inputs"] |= {"settlement_limit": "2.2 cm"}
    jobs = (pad, at("spread-footing", "C", ["2"]), at("three-pile-cap", "B", ["3"]))
    jobs[2]["inputs"] |= {"L_c": "3 m"}
    beside, alone = building(*jobs), building(*jobs, neighbours="no")
    assert beside["A.b"].si > alone["A.b"].si
    assert checks(beside)["settlement"]["passed"]
    Outcome(beside).assert_prints()


def test_tilt_follows_annex_c():
    found = footing([LOAM | {"nu": "0.3"}], M_y="90 kNm", M_x="-40 kNm", n="1.2", tilt_limit="0.001")
    along, across = 0.91 / 12000 * 0.74 * 75 / 1.5**3, 0.91 / 12000 * 0.375 * 40 / 1.2
    found.assert_values({"tilt_l": along, "tilt_b": across, "tilt": math.hypot(along, across)})
    assert not found.verdicts["tilt"]


def test_a_reports_indices_are_taken_unless_set_aside():
    def settled(layers):
        given = typed(DEFAULTS["spread-footing"])
        return Outcome(calcdoc.calculate("spread-footing", given, decimal="point", ground={"layers": layers}))

    table = "name;gamma (kN/m3);phi (°);c (kPa);E (kPa);e0;Cc\nA;18;20;15;12000;0.85;0.2"
    unused = settled({"table": table, "columns": {"unused": "Cc"}})
    assert unused["settlement"] == pytest.approx(footing([LOAM])["settlement"])
    named = settled(table)
    assert named["settlement"] == pytest.approx(footing([CLAY | {"C_c": "0.2", "E": 12000}])["settlement"])


@pytest.mark.parametrize(
    "table",
    [
        "50 kPa;100 kPa;200 kPa;400 kPa\n0.80;0.77;0.73;0.69",
        "p (kPa);50;100;200;400\ne;0.80;0.77;0.73;0.69",
        "e (p = 50 kPa);e100;e_200;e 0.4 MPa\n0.80;0.77;0.73;0.69",
        [{"50 kPa": "0.80", "100 kPa": "0.77", "200 kPa": "0.73", "400 kPa": "0.69"}],
    ],
)
def test_a_curve_may_be_one_row(table):
    layers = [typed(CLAY) | {"compression": each} for each in (table, CURVE)]
    wide, tall = (
        calcdoc.calculate(
            "spread-footing", typed(DEFAULTS["spread-footing"]), decimal="point", ground={"layers": [each]}
        )
        for each in layers
    )
    assert wide["M1.settlement"].si == pytest.approx(tall["M1.settlement"].si)


def test_one_time_needs_no_list():
    assert "settlement_t[1]" in footing([LOAM | {"c_v": "2 m2/yr"}], times="6 tháng").values


@pytest.mark.parametrize(("beta", "status"), [("0.5", "not_checked"), ("0.8", "checked"), ("1", "checked")])
def test_a_settlement_cannot_pass_by_a_beta_under_the_standards(beta, status):
    state = footing([LOAM], beta=beta).note.results()["calculations"][0]["limit_states"]["settlement"]
    assert (state["status"], "C.1.6" in state["reason"]) == (status, status == "not_checked")
