"""Columns off the centre of a footing or a cap, mirrored joints and the lot's boundary, in kN and m."""

import numpy as np
import pytest
from engineering import FACTORS, LOAM, Outcome, borehole, typed
from support import refusal_of

import calcdoc

CONCRETE = {"a": 0.05, "concrete": "B25", "steel": "CB400-V", "l_c": 0.3, "b_c": 0.4}
PAD = {"l": 2.4, "b": 2, "h": 0.6, "D_f": 1.5, "N": 600, **FACTORS, **CONCRETE}
CAP = {"pile": "square", "size": 0.25, "h": 0.8, "N": 500, **CONCRETE, "a": 0.15}
LOT = [{"x": f"{x} m", "y": f"{y} m"} for x, y in ((0, 0), (6, 0), (6, 10), (0, 10))]


def project(*jobs, **more):
    return {"decimal": "point", "ground": borehole([LOAM]), "calculations": list(jobs), **more}


def pad(**inputs):
    return {"id": "M1", "method": "spread-footing", "inputs": typed(PAD | inputs)}


def cap(piles, overhangs=None, **inputs):
    more = {"piles": [{"x": f"{x} m", "y": f"{y} m"} for x, y in piles]} | (
        {"overhangs": overhangs} if overhangs else {}
    )
    return {"id": "M1", "method": "pile-group", "parts": ["forces", "concrete"], "inputs": typed(CAP | inputs) | more}


def run(job):
    return Outcome(calcdoc.run(project(job)))


def net_pressures(l, b, edge_x, edge_y, N, M_y, M_x, cells=1200):
    """Return x and y from the column, and the force on each cell of a grid."""
    x, y = np.meshgrid(*((np.arange(cells) + 0.5) / cells * side - side / 2 for side in (l, b)))
    u, v = edge_x - l / 2, edge_y - b / 2
    pressure = N / (l * b) + (M_y + N * u) * x / (b * l**3 / 12) + (M_x + N * v) * y / (l * b**3 / 12)
    return x - u, y - v, pressure * l * b / cells**2


@pytest.mark.parametrize(("edge_x", "edge_y", "M_y", "M_x"), [(1, 1, 20, 0), (1.4, 0.9, -30, 25), (0.5, 1, 380, 0)])
def test_moments_and_punching_agree_with_the_pressures_summed_on_a_grid(edge_x, edge_y, M_y, M_x):
    found = run(pad(edge_x=f"{edge_x} m", edge_y=f"{edge_y} m", M_y=M_y, M_x=M_x))
    x, y, force = net_pressures(2.4, 2, edge_x, edge_y, 600, M_y, M_x)
    moments = [max((force * np.maximum(s * at - half, 0)).sum() for s in (1, -1)) for at, half in ((x, 0.15), (y, 0.2))]
    found.assert_values({"M_I": moments[0], "M_II": moments[1]}, 1e-4)
    within = (abs(x) < 0.7) & (abs(y) < 0.75)
    contours = [(2 * (0.85 + 0.95), 600 - force[within].sum())]
    if edge_x < 1.2:
        contours.append((2 * (edge_x + 0.425) + 0.95, 600 - force[(x < 0.7) & (abs(y) < 0.75)].sum()))
    u, F = max(contours, key=lambda each: each[1] / each[0])
    found.assert_values({"u_punch": u, "F_punch": F}, 3e-3)
    found.assert_prints()


def test_a_corner_column_is_punched_on_two_sides():
    found = run(pad(edge_x="0.15 m", edge_y="0.2 m", M_y=600 * 1.05, M_x=600 * 0.8))
    found.assert_values({"u_punch": 0.575 + 0.675, "F_punch": 600 - 125 * 0.85 * 0.95, "A_b_max": 0.3 * 0.4})


@pytest.mark.parametrize("inputs", [{"edge_x": "0.7 m"}, {"edge_x": "1.2 m", "N": -20}])
def test_concrete_is_not_checked_once_the_net_pressure_is_negative(inputs):
    found = run(pad(**inputs))
    assert not found.verdicts["net_contact"]
    assert "punching" not in found.verdicts


def test_a_column_off_its_base_is_refused():
    assert "nhô ra ngoài" in refusal_of(run, pad(edge_x="0.148 m"))
    assert "nhô ra ngoài" in refusal_of(run, cap([(0.6, 0), (1.4, 0)], {"left": "0.5 m"}))


def test_a_cap_takes_each_overhang_and_the_least_at_its_corners():
    square = [(x, y) for x in (-0.1, 0.7) for y in (-0.4, 0.4)]
    found = run(cap(square, {"left": "0.1 m", "back": "0.4 m"}, M_y=150))
    found.assert_values(
        {"cap_X[1]": -0.325, "cap_Y[3]": 0.925, "u_punch": 0.325 + 0.475 + 0.775 + 0.525, "F_punch": 500}
    )
    assert found["corner_contour[1]"] == pytest.approx(0.25 + 2 * 0.1 + np.pi / 2 * 0.9 / 2)
    assert "steep" in refusal_of(run, cap(square, {"left": "0.1 m"}, punching="steep"))


@pytest.mark.parametrize("tie_beams", ["yes", "no"])
def test_a_row_off_its_column_fails_without_a_strap(tie_beams):
    assert not run(cap([(0.1, -0.4), (0.1, 0.4)], tie_beams=tie_beams)).verdicts["ties"]


def house(job, mirrors, lot=LOT, x=(1, 5), **reactions):
    loads = {"case": "C1", "N": "400 kN", "H_x": "10 kN", "M_y": "20 kNm", "M_x": "5 kNm"}
    job["reactions"] = {"table": [{"joint": n, **loads} for n in (1, 2)], **mirrors, **reactions}
    del job["inputs"]["N"]
    places = [{"joint": n, "x": f"{at} m", "y": "5 m"} for n, at in enumerate(x, 1)]
    return calcdoc.run(project(job, building={"coordinates": places, "boundary": lot}))


@pytest.mark.parametrize(
    ("mirrors", "gap", "loads"),
    [
        ({}, -0.4, (10, 20, 5)),
        ({"mirror_x": [2]}, 0, (-10, -20, 5)),
        ({"mirror_x": "2", "mirror_y": "1, 2"}, 0, (-10, -20, -5)),
    ],
)
@pytest.mark.parametrize("lot", [LOT, [*LOT[::-1], LOT[-1]]])
def test_a_mirror_turns_the_plan_and_the_loads(mirrors, gap, loads, lot):
    note = house(pad(edge_x="1 m"), mirrors, lot, show=[{"joint": 2, "case": "C1"}])
    building = Outcome(note)
    assert building["boundary_gap"] == pytest.approx(gap, abs=1e-9)
    assert building.verdicts["boundary"] == (gap == 0)
    taken = {v.address.name: v.si / 1000 for v in note.trace.calculations[0].values if v.load and v.load.joint == "2"}
    assert (taken["H_x"], taken["M_y"], taken["M_x"]) == pytest.approx(loads)


def test_a_cushion_counts_at_the_boundary():
    job = pad(edge_x="1 m")
    job["inputs"]["cushion"] = typed({"thickness": 1, "gamma": 19, "phi": 32, "E": 30000})
    assert Outcome(house(job, {"mirror_x": [2]}))["boundary_gap"] == pytest.approx(-np.tan(np.pi / 6))


def test_each_side_has_its_own_clearance():
    lot = [LOT[0], LOT[1] | {"clear": "0.4 m"}, *LOT[2:]]
    found = Outcome(house(cap([(-0.4, 0), (0.4, 0)], M_x=None, tie_beams="yes"), {}, lot, x=(1.05, 5.1)))
    found.assert_values({"pile_gap": 0.5, "pile_gap_governing": 0.65})
    assert not found.verdicts["pile_clearance"]


def test_bad_mirrors_and_lots_are_refused():
    assert "“3”" in refusal_of(house, pad(), {"mirror_x": [3]})
    for lot in (LOT[:2], [LOT[0], LOT[2], LOT[1], LOT[3]], [*LOT[:2], {"x": "3 m", "y": "3 m"}, *LOT[2:]]):
        assert "đa giác lồi" in refusal_of(house, pad(), {}, lot)


def test_without_a_boundary_the_place_is_not_checked():
    assert "boundary" in run(pad(edge_x="1 m")).not_checked
    assert "boundary" not in " ".join(
        house(pad(edge_x="1 m"), {"mirror_x": [2]}).results()["calculations"][0]["not_checked"]
    )
