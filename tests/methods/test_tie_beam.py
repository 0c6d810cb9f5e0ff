"""Tie beams and their foundations against a grillage, and what is refused, in kN and m."""

import random
import re

import numpy as np
import pytest
from draughtsman import cad, sheets_of, words_in
from engineering import FACTORS, LOAM, Outcome, borehole, typed
from support import ROOT, refusal_of, shipped

import calcdoc
from calcdoc.project.load import load_project
from calcdoc.runner.run_project import run_with_batches

MATERIALS = {"concrete": "B25", "steel": "CB400-V"}
PAD = {"l": 2, "b": 2, "h": 0.6, "D_f": 1.5, "l_c": 0.2, "b_c": 0.2, "a": 0.05, **FACTORS, **MATERIALS}
BEAM = {"q": "12 kN/m", "b_w": "0.35 m", "h": 0.9, **MATERIALS}
G = 12 + 1.1 * 25 * 0.35 * 0.9


def pad(id_, reactions=None, **inputs):
    job = {"id": id_, "method": "spread-footing", "inputs": typed(PAD | inputs)}
    return job | ({"reactions": reactions} if reactions else {})


def beam(id_, *ends, **inputs):
    listed = [{"from": one, "to": other} for one, other in ends]
    return {"id": id_, "method": "tie-beam", "inputs": typed(BEAM | inputs) | {"ends": listed}}


def run(*jobs, **more):
    return calcdoc.run({"decimal": "point", "ground": borehole([LOAM]), "calculations": list(jobs), **more})


def grillage(columns, beams, EI):
    """Solve rigid footings on springs, joined by elastic beams. A beam is hinged at an end that is no strap.

    A column is (N, M along x, M along y, centre's x, centre's y). A beam is (start, end, axis, span), along +axis.
    Return the reactions, and each beam's moments at a hundred stations, its largest shear and its end rotations.
    """
    free = {}

    def number(*key):
        return free.setdefault(key, len(free))

    def slope(joint, axis, member):
        return number(joint, axis, None if columns[joint][3 + axis] else member)

    members = [[number(a), slope(a, axis, n), number(b), slope(b, axis, n)] for n, (a, b, axis, _) in enumerate(beams)]
    K, P, elements = np.zeros((len(free),) * 2), np.zeros(len(free)), []
    for own, (*_, L) in zip(members, beams, strict=True):
        rows = [[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]
        k = EI / L**3 * np.array(rows) * np.outer([1, L, 1, L], [1, L, 1, L])
        elements.append((own, k, G * L * np.array([0.5, L / 12, 0.5, -L / 12]), L))
        K[np.ix_(own, own)] += k
        P[own] += elements[-1][2]
    springs = {}
    for joint, (N, *rest) in columns.items():
        springs[joint] = arm = np.zeros(len(free))
        arm[number(joint)] = 1
        P[number(joint)] += N
        for axis in (axis for axis in (0, 1) if rest[2 + axis]):
            arm[slope(joint, axis, None)] = rest[2 + axis]
            P[slope(joint, axis, None)] += rest[axis]
        K += 1e9 * np.outer(arm, arm)
    moved, forces = np.linalg.solve(K, P), []
    for own, k, load, L in elements:
        V, M, V_far, _ = k @ moved[own] - load
        x = np.linspace(0, L, 101)
        turns = moved[own][1::2] - (moved[own][2] - moved[own][0]) / L
        forces.append((x, M - V * x - G * x**2 / 2, max(abs(V), abs(V_far)), turns))
    return {joint: 1e9 * arm @ moved for joint, arm in springs.items()}, forces


@pytest.mark.parametrize("seed", range(8))
def test_the_bounds_enclose_an_exact_grillage(seed):
    """A corner footing, two on the edges and an inner one. On odd seeds the far row is at a boundary too."""
    chance = random.Random(seed)
    L, e = [chance.uniform(4, 6) for _ in "xy"], [chance.uniform(0.3, 0.8) for _ in "xy"]
    far = -e[0] * (seed % 2)
    centres = {"A": (e[0], e[1]), "B": (far, e[1]), "C": (e[0], 0), "D": (far, 0)}
    columns = {
        name: (chance.uniform(500, 900), chance.uniform(-40, 40), chance.uniform(-40, 40), *centre)
        for name, centre in centres.items()
    }
    beams = [("A", "B", 0, L[0]), ("C", "D", 0, L[0]), ("A", "C", 1, L[1]), ("B", "D", 1, L[1])]
    jobs = [
        pad(name, N=N, M_y=M_y, M_x=M_x, edge_x=f"{1 - x} m", edge_y=f"{1 - y} m")
        for name, (N, M_y, M_x, x, y) in columns.items()
    ]
    jobs += [
        beam(f"G{n}", (a, b), span=f"{span} m", axis="xy"[axis], relief=chance.choice([0, 0.5, 1]))
        for n, (a, b, axis, span) in enumerate(beams)
    ]
    note = run(*jobs)
    reactions, forces = grillage(columns, beams, 0.5 * 30e6 * 0.35 * 0.9**3 / 12)
    assert sum(reactions.values()) == pytest.approx(sum(each[0] for each in columns.values()) + 2 * G * sum(L))
    for index, true in enumerate(reactions.values()):
        own = Outcome(note, index)
        assert own.verdicts["hold_down"]
        assert own["N_low"] <= true <= own["N_high"] <= 1.5 * true
    for index, ((a, b, axis, span), (x, sagging, shear, turns)) in enumerate(zip(beams, forces, strict=True), 4):
        own, (e_1, e_2) = Outcome(note, index), (abs(centres[end][axis]) for end in (a, b))
        between = -sagging[(x >= e_1) & (x <= span - e_2)]
        assert 0.6 * own["M_top"] <= between.max() <= own["M_top"]
        assert sagging.max() <= own["M_bottom"]
        assert shear <= own["Q_max"]
        assert abs(turns[0]) <= own["psi"]


def strap(first=None, second=None, **inputs):
    edge = pad("M1", **{"N": 400, "l": 1.4, "edge_x": "0.1 m"} | (first or {}))
    return edge, pad("M2", **{"N": 700} | (second or {})), beam("G1", ("M1", "M2"), **{"span": "5 m"} | inputs)


def test_one_strap_is_a_lever():
    note = run(*strap({"M_y": -15, "H_x": 5}, {"M_y": 40}))
    lever, T = (400 + G * 2.5 + 12 / 5) * 5 / 4.4, 12 / 5
    Outcome(note, 0).assert_values({"N_high": lever, "N": lever, "M_y_base": 0, "M_I": 0, "N_low": (400 - T) / 0.88})
    Outcome(note, 1).assert_values({"N_low": 700 - T - lever * 0.12, "M_y_base": 40})
    Outcome(note, 2).assert_values({"M_top": (lever * 0.6 + 12) * 0.88, "V_concrete": 0.35 * 0.9 * 5.2})
    Outcome(note).assert_prints()


def test_the_lower_bound_can_fail_a_typed_footing():
    inner = Outcome(run(*strap({"N": 700}, {"N": 200, "M_y": 95})), 1)
    assert inner["p_min"] > 0
    assert not inner.verdicts["p_min"]


def test_a_light_column_cannot_hold_a_strap_down():
    assert not Outcome(run(*strap({"N": 700}, {"N": 140})), 1).verdicts["hold_down"]


def test_a_narrow_strap_lengthens_the_cantilevers_across_it():
    found = Outcome(run(*strap({"b_c": 0.5})), 0)
    assert found["M_II"] == pytest.approx(found["N_high"] / 2 * 0.825**2 / 2)


TABLE = [{"joint": n, "case": case, "N": f"{N} kN"} for n in (1, 2) for case, N in (("C1", 400), ("C2", 300))]


def framed(table=TABLE, far=(5, 0), mirrors=(2,), sizing=None, ends=((1, 2),), **inputs):
    edge = pad("M1", {"table": table, "mirror_x": list(mirrors)}, l=1.4, edge_x="0.1 m")
    if sizing:
        edge["sizing"] = {"vary": sizing}
        edge["inputs"] = {name: each for name, each in edge["inputs"].items() if name not in sizing}
    places = [{"joint": 1, "x": "0 m", "y": "0 m"}] + (
        [{"joint": 2, "x": f"{far[0]} m", "y": f"{far[1]} m"}] if far else []
    )
    return run(edge, beam("G1", *ends, **inputs), building={"coordinates": places})


def test_both_ends_may_be_straps_and_sizing_may_widen_them():
    note = framed(sizing={"b": ["1 m", "2 m", "3 m"]})
    lever = (400 + G * 2.5) / 0.88
    assert Outcome(note, 1)["M_top"] == pytest.approx(lever * 0.6)
    assert Outcome(note, 0)["b"] > 1


def test_neighbours_may_be_counted_where_only_one_end_of_a_beam_is_sized():
    table = [{"joint": n, "case": case, "N": "400 kN"} for n in (1, 2) for case in ("TC1", "C1", "C2", "C3")]
    first, second = (pad(f"M{n}", {"table": table, "joints": [n], "service_cases": ["TC1"]}) for n in (1, 2))
    del first["inputs"]["b"]
    places = [{"joint": n, "x": f"{x} m", "y": "0 m"} for n, x in ((1, 0), (2, 4))]
    jobs = first | {"sizing": {"vary": {"b": ["2 m", "3 m"]}}}, second, beam("G1", (1, 2))
    alone, beside = (run(*jobs, building={"coordinates": places, "neighbours": each}) for each in ("no", "yes"))
    assert Outcome(beside, 1)["settlement"] > Outcome(alone, 1)["settlement"]


ENVELOPE = [{"joint": n, "case": "Nmax", "N": "400 kN"} for n in (1, 2)]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"mirrors": ()}, "mirror_x"),
        ({"far": (5, 0.18)}, "2°"),
        ({"far": None}, "chưa có tọa độ"),
        ({"far": (1.2, 0)}, "0,5"),
        ({"table": TABLE[:-1]}, "C2"),
        ({"table": ENVELOPE}, "đường bao"),
        ({"span": "5 m"}, "span"),
        ({"ends": ((1, 2), (2, 1))}, "đã có rồi"),
        ({"ends": ((1, 3),)}, "“3”"),
        ({"ends": (("M1", 2),)}, "tên nút"),
        ({"sizing": {"l": ["1.4 m", "1.6 m"]}}, "cố định l"),
        ({"sizing": {"h": ["0.5 m", "0.6 m"]}}, "cố định h"),
    ],
)
def test_frames_outside_the_method_are_refused(changes, words):
    assert words in refusal_of(framed, **changes)


def test_typed_ends_outside_the_method_are_refused():
    assert "span" in refusal_of(run, *strap(span=None))
    second = pad("M3", N=500), beam("G2", ("M3", "M1"), span="4 m")
    assert "hai dầm" in refusal_of(run, *strap(), *second)
    loaded = pad("M1", {"table": TABLE})
    assert "cùng một cách" in refusal_of(run, loaded, pad("M2", N=500), beam("G1", (1, "M2")))


def test_foundations_that_would_combine_differently_get_the_same_combinations():
    forces = {"TT": (400, 0), "DAT": (0, 12), "HT": (80, 0)}
    table = [
        {"joint": n, "case": case, "N": f"{N} kN", "H_x": f"{H * (n == 1)} kN"}
        for n in (1, 2)
        for case, (N, H) in forces.items()
    ]
    cases = [
        {"name": "TT", "kind": "dead"},
        {"name": "DAT", "kind": "soil"},
        {"name": "HT", "kind": "live", "category": "A"},
    ]
    jobs = [pad(f"M{n}", {"table": table, "joints": [n]}) for n in (1, 2)]
    places = [{"joint": n, "x": f"{5 * n} m", "y": "0 m"} for n in (1, 2)]
    note = run(*jobs, beam("G1", (1, 2)), loads={"cases": cases}, building={"coordinates": places})
    assert Outcome(note, 2)["M_bottom"] == pytest.approx(G * 25 / 8)


@pytest.mark.xdist_group("townhouse")
def test_the_town_houses_general_notes_are_of_its_calculations():
    trace = shipped("townhouse").trace
    notes, values = " ".join(words_in(sheets_of(cad(trace))[0])), trace.values()
    forces = [values[ref].si / 1000 for ref in ("C3.Q_a", "E1.P_min", "E1.P_max", "T1.P_test")]
    stated = [float(each.replace(",", ".")) for each in re.findall(r"([\d,]+) kN", notes)]
    assert all(pytest.approx(force, abs=1) in stated for force in forces)
    assert all(words in notes for words in ("bê tông cấp B25", "bê tông cọc cấp B30", "14,5 m", "ít nhất 2 cọc"))


@pytest.mark.xdist_group("townhouse")
@pytest.mark.sweep
def test_the_town_houses_replayed_rows_are_those_of_full_runs():
    (batch,) = run_with_batches(load_project(ROOT / "projects" / "townhouse.yaml"))[1]
    for index in random.Random(1).sample(range(len(batch.rows.all)), 12):
        whole = batch.run(index)
        for check in (
            each for each in whole.checks if each.name in ("capacity", "hold_down", "punching", "block_mean")
        ):
            if batch.results[check.name].served[index]:
                assert batch.results[check.name].utilisation(index) == pytest.approx(check.utilisation)


def test_a_beam_takes_the_moment_of_fixed_heads_and_the_piles_none():
    piles = [{"x": f"{x} m", "y": f"{y} m"} for x in (0.2, 1) for y in (-0.4, 0.4)]
    inputs = {"pile": "square", "size": 0.25, "L_c": 12, "install": "jacked", "head": "fixed", "head_in": "0.1 m"}
    inputs |= {"pile_concrete": "B25", "pile_bar": "16 mm", "pile_steel": "CB400-V", "a": 0.15, "l": None, "b": None}
    inputs |= {"N": 500, "H_x": 30, "M_y": 20, "h": 0.8}
    cap = {"id": "M1", "method": "pile-group", "inputs": typed(PAD | inputs) | {"piles": piles}}
    ground = borehole([LOAM | {"soil": "loam", "I_L": 0.4}])
    note = run(cap, pad("M2", N=700), beam("G1", ("M1", "M2"), span="5 m"), ground=ground)
    own = Outcome(note, 0)
    assert Outcome(note)["D[1]"] == pytest.approx(20 + 30 * own["l_fix"] + 500 * 0.075)
    own.assert_values({"N_max": own["N_high"] / 4, "tie_D[1]": Outcome(note)["D[1]"]})


def test_a_tied_cap_may_only_settle():
    inputs = {"pile": "square", "size": 0.25, "L_c": 12, "layout": "4", "S": 0.8, "l": None, "b": None, "N": 500}
    cap = {"id": "M1", "method": "pile-group", "inputs": typed(PAD | inputs | {"a": 0.15, "h": 0.8})}
    others = pad("M2", N=700), beam("G1", ("M1", "M2"), span="5 m")
    whole, part = (run(own, *others, ground=borehole([LOAM])) for own in (cap, cap | {"parts": ["settlement"]}))
    assert Outcome(part, 0)["settlement"] == Outcome(whole, 0)["settlement"] > 0


def test_tied_calculations_may_take_each_others_inputs():
    assert Outcome(run(*strap(second={"h": "=M1.h"}, b_w="=M1.b_c")))["g"] == pytest.approx(12 + 27.5 * 0.2 * 0.9)


def test_a_beam_must_reach_both_foundations():
    assert "chênh nhau" in refusal_of(run, *strap({"D_f": 2.4}))


@pytest.mark.parametrize(
    "worse",
    [{"q": "30 kN/m"}, {"span": "3.5 m"}, {"delta": "5 mm"}, {"first": {"N": 500}}, {"first": {"M_y": -60}}],
)
def test_a_harder_task_never_eases_the_strap_or_its_footing(worse):
    before, after = (run(*strap(**changes)) for changes in ({}, worse))
    assert Outcome(after, 0)["p_mean"] > Outcome(before, 0)["p_mean"]
    assert Outcome(after, 1)["N_low"] < Outcome(before, 1)["N_low"]
    assert Outcome(after)["Q_max"] > Outcome(before)["Q_max"]
