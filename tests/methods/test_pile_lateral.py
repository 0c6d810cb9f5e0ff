"""A pile under horizontal load, against printed tables and a finite-difference beam; and in a cap."""

import math

import numpy as np
import pytest
from engineering import Outcome, borehole, typed
from support import refusal_of

import calcdoc
from calcdoc.formula.evaluation import evaluate
from calcdoc.mechanics.piles.lateral.influence import series
from calcdoc.runner.rows import batch

LOAM = {"soil": "loam", "I_L": 0.5, "gamma": 18, "phi": 16, "c": 20}
SAND = {"soil": "sand-fine", "gamma": 18, "phi": 30, "c": 0}
PILE = {"pile": "square", "size": 0.4, "D_f": 0, "L_c": 12, "install": "hammer", "E_pile": "30000 MPa", "head": "free"}
EI, B_P, K_D = 30e6 * 0.4**4 / 12, 1.1, 4000
ALPHA = (K_D * B_P / EI) ** 0.2
BARS = {"bars": 8, "bar": 16, "a": 0.045, "concrete": "B25", "steel": "CB400-V", "link": "6 mm", "s_w": "100 mm"}
CAP = {"layout": "4", "S": 1.3, "N": 1600, "H_x": 96, "H_y": -72, "M_y": 500, "m_1": 1, "m_2": 1, "k_tc": 1}


def run(method, layers, inputs):
    return Outcome(calcdoc.calculate(method, typed(inputs), decimal="point", ground=borehole(layers)))


def pile(layers=(LOAM,), **inputs):
    return run("pile-lateral", layers, PILE | {"H": 30} | inputs)


def cap_inputs(**inputs):
    own = {key if key == "bars" else f"pile_{key}": value for key, value in typed(BARS).items()}
    return PILE | {"D_f": 1.5, "head": "fixed"} | CAP | own | inputs


def cap(**inputs):
    return run("pile-group", [LOAM], cap_inputs(**inputs))


def part(outcome):
    return outcome.note.results()["calculations"][-1]


@pytest.mark.parametrize(
    ("place", "printed"),
    [
        (1, {"A_1": 0.992, "B_1": 0.997, "C_3": 0.975, "D_3": 0.994, "A_4": -0.499, "C_4": -0.125}),
        (2.4, {"C_1": 2.609, "D_1": 2.195, "A_3": -2.141, "B_3": -2.663, "B_4": -4.228, "D_4": -1.592}),
        (4, {"A_1": -5.853, "D_1": 4.548, "B_3": -11.731, "C_3": -17.919, "A_4": 9.244, "D_4": -23.14}),
    ],
)
def test_the_series_give_the_printed_functions(place, printed):
    assert {name: evaluate(series(name), {"z_e": place})[0] for name in printed} == pytest.approx(printed, abs=0.001)


def test_a_long_pile_has_the_flexibilities_of_a_reduced_length_of_4():
    pile(L_c=9 / ALPHA).assert_values({"A_0": 2.441, "B_0": 1.621, "C_0": 1.751}, 5e-4)


def beam(length, l_0, head, tip, H, M, steps=300):
    """Return z, y, M and Q of EI·y⁗ + K·b·z·y = 0 by central differences, with two nodes beyond each end."""
    h, z = length / steps, np.linspace(-l_0, length - l_0, steps + 1)
    stencils = np.array([[0, 0, 1, 0, 0], [0, -0.5, 0, 0.5, 0], [0, 1, -2, 1, 0], [-0.5, 1, 0, -1, 0.5]])
    matrix, right = np.zeros((steps + 5, steps + 5)), np.zeros(steps + 5)
    for i in range(steps + 1):
        matrix[i, i : i + 5] = 1, -4, 6 + K_D * B_P * max(z[i], 0) * h**4 / EI, -4, 1
    ends = [(0, 3, H), (0, 1, 0) if head == "fixed" else (0, 2, M)]
    ends += [(steps, order, 0) for order in {"soil": (2, 3), "on-rock": (0, 2), "in-rock": (0, 1)}[tip]]
    for row, (node, order, value) in enumerate(ends, steps + 1):
        matrix[row, node : node + 5], right[row] = stencils[order], value * h**order / EI
    y = np.linalg.solve(matrix, right)
    return z, y[2:-2], *(EI * np.correlate(y, stencils[order]) / h**order for order in (2, 3))


@pytest.mark.parametrize(
    ("l_e", "l_0", "head", "tip", "H", "M"),
    [
        (3.9, 0, "free", "soil", 30, 0),
        (3.3, 2, "fixed", "soil", -30, 0),
        (1.2, 1, "free", "soil", 30, 25),
        (3, 0, "free", "soil", 30, -40),
        (3, 0, "free", "soil", 0, 40),
        (2.2, 0, "free", "on-rock", 10, 60),
        (1.5, 1, "free", "in-rock", 30, 0),
        (2, 0, "fixed", "in-rock", 30, 0),
    ],
)
def test_against_a_finite_difference_beam(l_e, l_0, head, tip, H, M):
    length = l_0 + l_e / ALPHA
    found = pile(L_c=length, l_0=f"{l_0} m", head=head, tip=tip, H=H, M=M)
    z, y, moments, shears = beam(length, l_0, head, tip, H, M)
    expected = {"u_head": 1000 * y[0], "M_max": abs(moments).max(), "Q_max": abs(shears).max()}
    found.assert_values(expected | {"sigma_z[3]": K_D * found["z[3]"] * np.interp(found["z[3]"], z, y)}, 2e-3)
    found.assert_values({"M_z[4]": np.interp(found["z[4]"], z, moments)}, 5e-3)
    assert found["z_M"] == pytest.approx(z[abs(moments).argmax()], abs=0.03)


def test_a_short_pile_is_checked_at_the_worse_of_two_depths():
    found = pile(
        [SAND | {"thickness": 2, "K": "4000 kN/m4"}, LOAM | {"phi": 2, "c": 5}], L_c=3, K="4000 kN/m4", gamma_c=1
    )
    limit = 0.4 * 4 / math.cos(math.radians(2)) * (54 * math.tan(math.radians(2)) + 0.6 * 5)
    assert found["sigma_u[2]"] == pytest.approx(limit)
    assert part(found)["checks"]["soil"]["utilisation"] == pytest.approx(found["sigma_s[2]"] / limit, rel=1e-3)
    found.assert_prints()


@pytest.mark.parametrize(
    ("layer", "K"),
    [(LOAM | {"I_L": -0.2}, 18000), (LOAM | {"I_L": 0.9}, 5200), (SAND, 12000), (SAND | {"e": 0.5}, 18000)],
)
def test_K_from_the_table(layer, K):
    pile([layer]).assert_values({"K": K, "K_d": K / 3})


def test_the_upper_layer_weighs_most_and_a_wrong_pair_is_warned_of():
    found = pile([LOAM | {"thickness": 1.45, "K": "2000 kN/m4"}, LOAM], gamma_c=1, alpha_group=0.5)
    found.assert_values({"K": 4500, "K_d": 2250})
    assert "A.1" in found.warnings


@pytest.mark.parametrize(
    ("layer", "inputs", "named"),
    [
        (LOAM, {"head": "fixed", "M": 5}, "head: free"),
        (LOAM, {"l_0": "12 m"}, "L_c"),
        (LOAM, {"l_0": "1 m", "D_f": 1}, "D_f"),
        (LOAM, {"L_c": 0.7}, "0,5"),
        (LOAM, {"K": "500 T/m4"}, "gamma_c"),
        (LOAM, {"E_pile": None}, "E_pile"),
        (LOAM, {"wall": "0.1 m"}, "round"),
        (LOAM | {"I_L": 1.1}, {}, "K:"),
        (LOAM | {"soil": "peat"}, {}, "K:"),
        (SAND | {"e": 0.8}, {}, "K:"),
        (SAND | {"density": "loose"}, {}, "K:"),
    ],
)
def test_refusals(layer, inputs, named):
    assert named in refusal_of(pile, [layer], **inputs)


@pytest.mark.parametrize(
    ("heading", "cell", "K"),
    [
        ("K (kN/m4)", 900, 900),
        ("K", "900 kN/m4", 900),
        ("K (cm/s)", 0.002, 12000),
        ("Hệ số thấm K", 0.002, 12000),
        ("k", 2, 12000),
    ],
)
def test_a_column_K_is_known_by_its_unit(heading, cell, K):
    layers = f"soil; I_L; gamma (kN/m3); phi (deg); c (kPa); {heading}\nloam; 0.5; 18; 16; 20; {cell}"
    inputs = typed(PILE | {"H": 30, "gamma_c": 3})
    assert Outcome(calcdoc.calculate("pile-lateral", inputs, decimal="point", ground={"layers": layers}))["K"] == K


def test_a_cap_gives_what_the_single_pile_methods_do():
    slab = {"h": 0.9, "a": 0.15, "l_c": 0.4, "b_c": 0.4, "concrete": "B20", "steel": "CB300-V"}
    found, alone = cap(alpha_group=1, **slab), pile(D_f=1.5, head="fixed")
    found.assert_values({f"pile_{name}": alone[name] for name in ("M_max", "Q_max", "u_head", "sigma_s[1]", "k_h")})
    common = BARS | {"pile": "square", "size": 0.4, "install": "hammer", "M": 1.4 * alone["M_max"], "Q": 30}
    both = [part(run("pile-section", [LOAM], common | {"N": found[name]}))["checks"] for name in ("N_design", "N_min")]
    for name in ("axial", "bending", "strut", "shear"):
        worse = max(each[name]["utilisation"] for each in both)
        assert part(found)["checks"][f"pile_{name}"]["utilisation"] == pytest.approx(worse)
    assert {part(found)["limit_states"][name]["status"] for name in ("lateral", "section_bending")} == {"checked"}
    found.assert_prints()


def test_without_head_the_bending_of_the_piles_is_not_checked():
    states = part(cap(head=None))["limit_states"]
    assert {states[name]["status"] for name in ("lateral", "section_bending", "section_shear")} == {"not_checked"}


def test_a_cap_without_horizontal_force():
    found = cap(H_x=0, H_y=0, E_pile=None, alpha_group=1)
    found.assert_values({"pile_M_max": 0, "pile_k_h": pile(D_f=1.5, head="fixed")["k_h"]})
    assert found.verdicts["pile_soil"] and found.verdicts["pile_displacement"]


def test_rows_share_their_runs_and_keep_their_own_verdicts(monkeypatch):
    """The first row crushes the section, which must not hide the bending of the others."""
    loads = [(20_000, 5), (900, 0), *((700 + 5 * i, 40 + 3 * i) for i in range(60)), (400, 500)]
    table = "\n".join(f"1; C{i}; {H}; 0; {N}; 0; 0" for i, (N, H) in enumerate(loads))
    inputs = typed(cap_inputs(**dict.fromkeys(("N", "H_x", "H_y", "M_y"))))
    header = "Joint; OutputCase; F1 (kN); F2 (kN); F3 (kN); M1 (kNm); M2 (kNm)\n"
    job = {"id": "M1", "method": "pile-group", "inputs": inputs, "reactions": {"table": header + table, "lever": "0 m"}}
    runs, run_row = [], batch.Batch.run_row
    monkeypatch.setattr(batch.Batch, "run_row", lambda *given, **told: runs.append(1) or run_row(*given, **told))
    note = calcdoc.run({"decimal": "point", "ground": borehole([LOAM]), "calculations": [job]})
    checks, alone = note.results()["calculations"][0]["checks"], part(cap(N=400, H_x=500, H_y=0, M_y=0))["checks"]
    for name in ("pile_bending", "pile_soil", "pile_displacement"):
        assert (checks[name]["case"], checks[name]["utilisation"]) == ("C62", pytest.approx(alone[name]["utilisation"]))
    assert len(runs) < 10
