"""A pile's section under N, M and Q, against hand arithmetic and a strain-compatibility calculation."""

import math

import numpy as np
import pytest
from engineering import Outcome, typed
from support import refusal_of

import calcdoc
from calcdoc.engine import Method
from calcdoc.mechanics.piles.section import figures, solid
from calcdoc.methods import declare, find_method

STRENGTHS = {"install": "jacked", "long_term": "no", "concrete": "B30", "steel": "CB400-V"}  # 17, 1.15 and 350 MPa
SQUARE = STRENGTHS | {"pile": "square", "size": 0.35, "bars": 4, "bar": 20, "a": 0.045}
ROUND = STRENGTHS | {"pile": "round", "size": 0.8, "bars": 14, "bar": 20, "a": 0.09}
BAR = math.pi * 0.01**2
LINKS = {"link": "8 mm", "s_w": "100 mm"}


def run(pile, method="pile-section", **inputs):
    return Outcome(calcdoc.calculate(method, typed(pile | inputs), decimal="point"))


def statuses(outcome):
    return {name: each["status"] for name, each in outcome.note.results()["calculations"][-1]["limit_states"].items()}


def by_fibres(pile, N):
    """Plane sections, with bilinear concrete (0.0015, 0.0035, and 0.002 in even compression); kN and m."""
    size, radius = pile["size"], pile["size"] / 2 - pile["a"]
    y = (np.arange(400) + 0.5) / 400 * size - size / 2
    is_round = pile["pile"] == "round"
    areas = (2 * np.sqrt(size**2 / 4 - y**2) if is_round else size) * size / 400
    count = pile["bars"]
    bars = radius * (np.cos(2 * np.pi * np.arange(count) / count) if is_round else np.array([1, 1, -1, -1]))
    low, high = 1e-4, 100.0
    for _ in range(40):
        depth = math.sqrt(low * high)
        curvature = (0.0035 - 0.0015 * max(0, 1 - size / depth)) / depth
        concrete = 17e3 * np.clip(curvature * (y - size / 2 + depth) / 0.0015, 0, 1) * areas
        steel = np.clip(2e8 * curvature * (bars - size / 2 + depth), -350e3, 350e3) * BAR
        low, high = (depth, high) if concrete.sum() + steel.sum() < N else (low, depth)
    return concrete @ y + steel @ bars


@pytest.mark.parametrize("pile", [SQUARE, ROUND], ids=["square", "round"])
def test_the_moment_is_near_that_of_plane_sections(pile):
    pushed, pulled = run(pile, N=1)["N_u"], run(pile, N=-1)["N_u"]
    for share, least, most in [(-0.5, 0.8, 1), (0, 0.9, 1), (0.2, 0.95, 1.01), (0.5, 1, 1.06), (0.9, 1, 1.17)]:
        force = share * (pushed if share > 0 else pulled)
        outcome = run(pile, N=force)
        assert least <= outcome["M_u"] / by_fibres(pile, force) <= most, share
        assert ("17" in outcome.warnings) == (share > 0.6)


@pytest.mark.parametrize("pile", [SQUARE, ROUND], ids=["square", "round"])
def test_the_curve_closes_at_both_ends(pile):
    for sign in (1, -1):
        outcome = run(pile, N=sign * run(pile, N=sign)["N_u"], M=5)
        assert outcome["M_u"] == pytest.approx(0, abs=1e-5)
        assert outcome.verdicts == {"min_steel": True, "cover": True, "axial": True, "bending": False}


def test_a_square_by_hand():
    outcome = run(SQUARE | LINKS, N=595, M=-60, Q=-90, L_0="6 m")
    critical = (
        math.pi**2 * (0.15 / (2 * (0.3 + 60 / 595 / 0.35)) * 32.5e6 * 0.35**4 / 12 + 1.4e8 * 4 * BAR * 0.13**2) / 36
    )
    concrete = 0.5 * 1.235857 * 1150 * 0.35 * 0.305
    expected = {"x": 0.1, "M_u": 595 * 0.125 + 7e5 * BAR * 0.26, "M_d": 60 / (1 - 595 / critical)}
    outcome.assert_values(expected | {"Q_u": concrete + 1.7e5 * 2 * math.pi * 0.004**2 / 0.1 * 0.305}, 1e-4)
    outcome.assert_prints()


def test_tension_takes_the_concretes_shear_away():
    outcome = run(ROUND, N=-700, M=50, Q=10)
    outcome.assert_values({"N_u": 14 * BAR * 350e3, "phi_n": 0.5, "Q_u": 0, "M_d": 50})
    assert not outcome.verdicts["shear"]
    outcome.assert_prints()


@pytest.mark.parametrize(
    ("links", "Q"), [({"link": "6 mm", "s_w": "150 mm"}, 50), ({"link": "12 mm", "s_w": "350 mm"}, 110)]
)
def test_light_or_distant_links_do_not_count(links, Q):
    assert run(SQUARE | links, N=0, Q=Q)["Q_sw"] == 0


@pytest.mark.parametrize(
    ("loads", "failed"), [({"N": 3000}, "axial"), ({"N": -500}, "axial"), ({"N": 900, "L_0": "14 m"}, "buckling")]
)
def test_after_an_axial_failure_the_rest_is_not_checked(loads, failed):
    outcome = run(SQUARE, Q=10, **loads)
    assert not outcome.verdicts[failed]
    assert statuses(outcome)["section_bending"] == statuses(outcome)["section_shear"] == "not_checked"


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        (ROUND | {"bars": 6}, "7"),
        (ROUND | {"steel": "CB500-V"}, "CB400-V"),
        (ROUND | {"bars": 60}, "25 mm"),
        (SQUARE | {"bars": 6}, "4, 8, 12"),
        (SQUARE | {"a": 0.18}, "tâm cốt dọc"),
        (SQUARE | {"link": "6 mm"}, "s_w"),
        (SQUARE | {"concrete": None, "R_b": "17 MPa", "L_0": "4 m"}, "E_b"),
    ],
)
def test_refusals(inputs, words):
    assert words in refusal_of(run, inputs, N=100)


def test_the_checks_run_on_rows_of_one_sheet():
    def calculate(sheet):
        solid.prepare(sheet)
        for key, force in (("max", 3000), ("min", -200)):
            row = sheet.row(key, shown=True)
            solid.check(row, row.constant("force", "N", (), force, "kN"), sheet["M"], sheet["Q"], level=0)
            figures.draw(row, row["force"], sheet["M"])

    own = find_method("pile-section")
    declare(Method("two-rows", own.title, own.fields, calculate, limit_states=own.limit_states))
    both = run(ROUND, "two-rows", N=0, M=100, Q=50)
    for key, force in (("max", 3000), ("min", -200)):
        alone = run(ROUND, N=force, M=100, Q=50)
        both.assert_values({f"{name}[{key}]": alone[name] for name in ("N_u", "M_d", "M_u", "Q_u")})
    assert not any("curve" in name for name in both.values)
