"""Two ways to one quantity, on seeded piles in layered ground: one may not pass where the other fails by far."""

import os
import random

import numpy as np
import pytest
from engineering import borehole, typed

import calcdoc
from calcdoc.engine import HOLDS, Sheet

SEEDS = range(int(os.environ.get("CALCDOC_SEEDS", "40")))
FAR = 1.5
SOILS = [
    {"soil": "clay", "I_L": 0.9, "gamma": 16.5, "gamma_sub": 6.5, "phi": 7, "c": 10, "E": 2000},
    {"soil": "clay", "I_L": 0.55, "gamma": 18, "gamma_sub": 8, "phi": 13, "c": 20, "E": 7000},
    {"soil": "loam", "I_L": 0.2, "gamma": 19.5, "gamma_sub": 9.5, "phi": 20, "c": 35, "E": 22000},
    {"soil": "sand-fine", "gamma": 18.5, "gamma_sub": 9.5, "phi": 28, "c": 0, "E": 12000},
    {"soil": "sand-medium", "gamma": 19, "gamma_sub": 10, "phi": 32, "c": 0, "E": 30000},
    {"soil": "sand-gravelly", "gamma": 20, "gamma_sub": 11, "phi": 38, "c": 0, "E": 80000},
]
FACTORS = {"m_1": 1.2, "m_2": 1, "k_tc": 1}


def run(method, inputs, ground, parts=None):
    """Return the calculation's results, or None if it is refused."""
    job = {"id": "M", "method": method, "inputs": typed(inputs)} | ({"parts": parts} if parts else {})
    try:
        return calcdoc.run({"decimal": "point", "ground": ground, "calculations": [job]}).results()["calculations"][0]
    except calcdoc.CalcdocError:
        return None


def used(part, check):
    return part["checks"][check]["utilisation"] if part and check in part["checks"] else None


def passes(part, check):
    return bool(part and check in part["checks"] and part["passed"])


def group(seed):
    """Return a group and its ground. Layers end near the tips, where they matter."""
    pick = random.Random(seed)
    size, length, layout = pick.choice([0.3, 0.4, 0.6]), pick.uniform(9, 24), pick.choice("24569")
    thicknesses = [length / 2, length / 2 + 1.5 + pick.uniform(0.3, 4), pick.uniform(2, 7), None]
    soils = [pick.choice(SOILS[:4]), pick.choice(SOILS[2:]), pick.choice(SOILS[:1] + SOILS), pick.choice(SOILS)]
    layers = [soil | {"thickness": thickness} for soil, thickness in zip(soils, thicknesses, strict=True)]
    pile = {"pile": "round", "size": size, "D_f": 1.5, "L_c": length, "E_pile": "30000 MPa"}
    load = int(layout) * size * length * pick.uniform(80, 170)
    return pile | {"layout": layout, "S": 3 * size, "N": load}, borehole(layers, pick.choice([None, 2]))


def by_block(inputs, ground):
    return used(run("pile-group", inputs, ground, ["settlement"]), "settlement")


def elastic_against_block(seed):
    inputs, ground = group(seed)
    return passes(run("pile-settlement", inputs, ground), "settlement"), by_block(inputs, ground)


def vesic_against_the_rest(seed):
    inputs, ground = group(seed)
    rivals = used(run("pile-settlement", inputs, ground), "settlement"), by_block(inputs, ground)
    vesic = run("pile-settlement", inputs | {"formula": "vesic"}, ground)
    return passes(vesic, "settlement"), max(filter(None, rivals), default=None)


def beam_on_layers(size, length, is_fixed, springs, force, elements=60):
    """Return the head's displacement by finite elements. `springs` gives the design K at a depth."""
    h, rigidity, width = length / elements, 30e6 * size**4 / 12, 1.5 * size + 0.5
    shape = np.array([1, h, 1, h])
    bending = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]) * rigidity / h**3
    bed = np.array([[156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]]) * h / 420
    matrix = np.zeros((2 * elements + 2,) * 2)
    for i in range(elements):
        z = (i + 0.5) * h
        matrix[2 * i : 2 * i + 4, 2 * i : 2 * i + 4] += (bending + springs(z) * z * width * bed) * np.outer(
            shape, shape
        )
    free = [each for each in range(len(matrix)) if not (is_fixed and each == 1)]
    return np.linalg.solve(matrix[np.ix_(free, free)], force * np.eye(len(free))[0])[0]


def closed_form_against_beam(seed):
    """The force brings the closed form near its limit. The soil's own check is left aside."""
    pick = random.Random(seed)
    size, length, head = pick.choice([0.3, 0.45, 0.7]), pick.uniform(5, 18), pick.choice(["fixed", "free"])
    crust, upper, lower = pick.uniform(0.5, 4.5), pick.choice([3000, 18000, 50000]), pick.choice([300, 900, 12000])
    strong = {"gamma": 18, "phi": 20, "c": 2000, "E": 10000}
    ground = borehole([strong | {"thickness": crust, "K": f"{upper} kN/m4"}, strong | {"K": f"{lower} kN/m4"}])
    pile = {"pile": "square", "size": size, "D_f": 0, "L_c": length, "install": "hammer", "E_pile": "30000 MPa"}
    pile |= {"head": head, "gamma_c": 3, "tip": pick.choice(["soil", "soil", "in-rock"])}
    spring = run("pile-lateral", pile | {"H": 1}, ground)["results"]["k_h"]["value"]
    force = spring * 0.01 * pick.uniform(0.3, 1)
    moved = beam_on_layers(size, length, head == "fixed", lambda z: (upper if z < crust else lower) / 3, force)
    return passes(run("pile-lateral", pile | {"H": force}, ground), "displacement"), moved / 0.01


def disputes(pair):
    verdicts = {seed: pair(seed) for seed in SEEDS}
    assert sum(passed for passed, _ in verdicts.values()) >= len(SEEDS) / 10, "the conditions leave too little to pass"
    return {seed: rival for seed, (passed, rival) in verdicts.items() if passed and rival and rival > FAR}


PAIRS = [elastic_against_block, vesic_against_the_rest, closed_form_against_beam]


@pytest.mark.parametrize("pair", PAIRS)
def test_nothing_passes_that_another_way_fails_by_far(pair):
    assert disputes(pair) == {}


@pytest.mark.parametrize("pair", PAIRS)
def test_without_the_conditions_the_referee_objects(pair, monkeypatch):
    monkeypatch.setattr(Sheet, "finding", lambda *_: HOLDS)
    assert any(passed and rival and rival > FAR for passed, rival in map(pair, SEEDS))


def test_the_conditions_spare_a_group_that_the_block_passes_with_room():
    for seed in SEEDS:
        inputs, ground = group(seed)
        part = run("pile-settlement", inputs, ground)
        if part and by_block(inputs, ground) < 1 / FAR:
            is_stiffer_below = part["results"]["G_2"]["value"] >= 0.9 * part["results"]["G_1"]["value"]
            assert part["passed"] and passes(part, "settlement") == is_stiffer_below, seed


@pytest.mark.parametrize("seed", SEEDS[::4])
def test_the_three_pile_cap_and_the_group_of_three(seed):
    """The article's block is the smaller, so it may fail alone; it may not pass alone, nor may its piles differ."""
    inputs, ground = group(seed)
    load = inputs["N"] * 3 / int(inputs.pop("layout"))
    inputs |= FACTORS | {"N": load, "M_y": 0.1 * load, "H_x": 0.02 * load, "capacity": load / 2, "head": "fixed"}
    triangle, hull = run("three-pile-cap", inputs, ground), run("pile-group", inputs | {"layout": "3"}, ground)
    for name in triangle["checks"].keys() & hull["checks"].keys():
        own, rival = used(triangle, name), used(hull, name)
        if name.startswith("pile_") or name in ("uplift", "tip"):
            assert own == pytest.approx(rival), name
        elif triangle["checks"][name]["passed"]:
            assert (rival or 0) <= FAR, name
