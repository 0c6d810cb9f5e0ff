"""Two ways to one quantity, on seeded designs over layered ground, in kN and m.

One may not pass while the other fails by far, unless the note has left that limit state open. Each referee is also
run with calcdoc's conditions taken off, and must then object.
"""

import math
import os
import random
from typing import NamedTuple

import numpy as np
import pytest
from engineering import borehole, typed

import calcdoc
from calcdoc.mechanics.soil import layered, replaced, saturation
from calcdoc.methods.strip_footing import bed, under_columns
from calcdoc.wording import plain, say

SEEDS = int(os.environ.get("CALCDOC_SEEDS", 12))
FAR = 1.35  # a referee's utilisation that no passing design may have
WASTEFUL = 2  # calcdoc's, that no design may have which the referee passes
DEPTH = 1.5


class Verdict(NamedTuple):
    utilisation: float
    is_passed: bool
    is_open: bool


def run(method, layers, water=None, parts=None, **inputs):
    job = {"id": "M1", "method": method, "inputs": typed({"D_f": DEPTH, "k_tc": 1} | inputs)}
    job |= {"parts": parts} if parts else {}
    project = {"decimal": "point", "ground": borehole(layers, water), "calculations": [job]}
    return calcdoc.run(project).results()["calculations"][0]


def verdict(part, state, *names):
    checks = [check for name, check in part["checks"].items() if name.startswith(names)]
    used = max((check["utilisation"] for check in checks), default=0)
    return Verdict(used, all(check["passed"] for check in checks), part["limit_states"][state]["status"] != "checked")


def disagree(own, other):
    return not own.is_open and (other > FAR if own.is_passed else own.utilisation > WASTEFUL and other < 1)


def objections(referee):
    found = ((seed, *referee(random.Random(f"{referee.__name__} {seed}"))) for seed in range(SEEDS))
    return [(seed, own, other) for seed, own, other in found if disagree(own, other)]


def clay(c, gamma=18, phi=0, **more):
    strengths = {"phi": phi, "c": c, "phi_I": f"{phi} deg", "c_I": f"{c} kPa"}
    return {"soil": "clay", "I_L": 0.4, "gamma": gamma, "gamma_sub": gamma - 10, "E": 9000, **strengths, **more}


def by_slip_circles(b, crust, upper, lower):
    """The net pressure at which an endless footing turns on a circle through its edge, in two undrained clays."""
    x, y = np.meshgrid(np.linspace(0.55, 4, 70) * b, np.linspace(0, 3, 60) * b)
    radius = np.hypot(x, y)
    whole, deep = np.arccos(y / radius), np.arccos(np.minimum((y + crust) / radius, 1))
    return float((2 * radius**2 * (upper * (whole - deep) + lower * deep) / (b * (x - b / 2))).min())


def wall_on_two_clays(chance):
    """The lower clay is typed by its undrained strength, or as a soft saturated one whose friction cannot count."""
    b, upper, lower = chance.uniform(1, 2.5), chance.uniform(30, 80), chance.uniform(8, 40)
    crust = chance.uniform(0.1, 0.7) * b
    layers = [clay(upper, thickness=DEPTH + crust), clay(lower, phi=chance.choice([0, 14]), I_L=0.9)]
    load = chance.uniform(0.4, 0.85) * 5.14 * upper * b
    own = run("wall-footing", layers, DEPTH + crust, ["stability"], b=b, N=f"{load} kN/m")
    capacity = by_slip_circles(b, crust, upper, lower) + 18 * DEPTH
    return verdict(own, "bearing", "bearing"), 1.2 * (load / b + 22 * DEPTH) / capacity


def pad_on_sand_over_clay(chance):
    """The load spreads through the sand at 2 to 1, and Skempton's 6.17 c bears it."""
    b, c = chance.uniform(1.2, 3), chance.uniform(10, 35)
    l, sand = b * chance.uniform(1, 1.4), chance.uniform(0.1, 1.2) * b
    layers = [clay(0, phi=chance.randint(28, 34), soil="sand-medium", I_L=None, thickness=DEPTH + sand), clay(c)]
    pressure = chance.uniform(100, 450)
    own = run("spread-footing", layers, None, ["stability"], b=b, l=l, N=pressure * b * l)
    capacity = 5.14 * (1 + 0.2 * b / l) * c * (b + sand) * (l + sand) / (b * l) + 18 * DEPTH
    return verdict(own, "bearing", "bearing"), 1.2 * (pressure + 22 * DEPTH) / capacity


def under_centre(b, l, z):
    """σ_z/p by rings: a sector of radius r gives 1 − (1 + r²/z²)^−1.5, and r runs round the rectangle."""
    angles = (np.arange(200) + 0.5) * math.pi / 400
    radii = np.minimum(l / 2 / np.cos(angles), b / 2 / np.sin(angles))
    return (1 - (1 + radii**2 / np.maximum(z, 1e-9)[:, None] ** 2) ** -1.5).mean(axis=1)


def integrated(b, l, p_gl, layers, cushion=None):
    """The settlement over 8 cm, by slices of 2 cm down to where the added stress is a tenth of the soil's own.

    The water stands at the base.
    """
    z = np.arange(0.01, 40, 0.02)
    index = np.searchsorted(np.cumsum([each.get("thickness", 99) for each in layers]) - DEPTH, z)
    weights, moduli = (np.array([each[name] for each in layers], float)[index] for name in ("gamma_sub", "E"))
    own, added = layers[0]["gamma"] * DEPTH + np.cumsum(weights) * 0.02, p_gl * under_centre(b, l, z)
    if cushion:
        thick, is_sand = cushion["thickness"], z < cushion["thickness"]
        wider, excess = 2 * thick * math.tan(math.pi / 6), ((cushion["gamma_sub"] - weights) * is_sand).sum() * 0.02
        added += np.where(is_sand, 0, excess * under_centre(b + wider, l + wider, z - thick))
        moduli[is_sand] = cushion["E"]
    return float(0.8 * (added / moduli)[added > 0.1 * own].sum() * 0.02 / 0.08)


def soft_layers(chance, count=3):
    layers = [clay(20, chance.uniform(15, 19), 12, E=chance.uniform(1500, 12000)) for _ in range(count)]
    return [*(each | {"thickness": chance.uniform(2, 4)} for each in layers[:-1]), layers[-1]]


def pad_that_settles(chance):
    layers, b = soft_layers(chance), chance.uniform(1.5, 3.5)
    l, pressure = b * chance.uniform(1, 2), chance.uniform(60, 200)
    own = run("spread-footing", layers, DEPTH, ["settlement"], b=b, l=l, N=pressure * b * l)
    p_gl = pressure + (20 - layers[0]["gamma"]) * DEPTH
    return verdict(own, "settlement", "settlement"), integrated(b, l, p_gl, layers)


def pad_on_a_cushion(chance):
    mud, b = clay(12, chance.uniform(14, 15.5), 8, E=chance.uniform(600, 1000)), chance.uniform(1.8, 2.6)
    sand = {"thickness": chance.uniform(2, 3), "gamma": 19.5, "gamma_sub": 10, "phi": 32, "E": 30000}
    pressure = chance.uniform(50, 110)
    job = {"id": "M1", "method": "spread-footing", "parts": ["settlement"]}
    job["inputs"] = typed({"b": b, "l": b, "D_f": DEPTH, "N": pressure * b * b}) | {"cushion": typed(sand)}
    note = calcdoc.run({"decimal": "point", "ground": borehole([mud], DEPTH), "calculations": [job]})
    other = integrated(b, b, pressure + (20 - mud["gamma"]) * DEPTH, [mud], sand)
    return verdict(note.results()["calculations"][0], "settlement", "settlement"), other


def strip(chance, **inputs):
    """Return a strip of four columns with short ends, its columns as (x, N), and its results."""
    span, end, load = chance.uniform(3, 7), chance.uniform(0.3, 0.6), chance.uniform(500, 900)
    columns = [(round(end + i * span, 1), load * chance.uniform(0.6, 1.4)) for i in range(4)]
    table = "\n".join(["x (m); N (kN)", *(f"{x}; {N}" for x, N in columns)])
    sizes = {
        "l": round(columns[-1][0] + end, 1),
        "b": 1.8,
        "h": chance.uniform(0.6, 1),
        "b_w": "0.5 m",
        "h_f": "0.35 m",
    }
    layers = [
        clay(28, 18, 16, E=chance.uniform(2500, 6000), thickness=4),
        clay(28, 18, 16, E=chance.uniform(3000, 9000)),
    ]
    given = sizes | {"columns": table, "concrete": "B25", "sublayer": 0.7}
    return sizes["l"], columns, run("strip-footing", layers, DEPTH, **given, **inputs)


def si(part, name):
    return part["results"][name]["si"]


def on_springs(length, columns, part, step=0.1):
    """The deflection and the moment at each node of a chain, with the note's own stiffnesses."""
    size, EI, k = round(length / step) + 1, si(part, "EI") / 1000, si(part, "k_s") / 1000 * 1.8
    curvature, widths, loads = np.diff(np.eye(size), 2, axis=0) / step**2, np.full(size, step), np.zeros(size)
    widths[[0, -1]] /= 2
    for x, force in columns:
        loads[round(x / step)] += force
    deflection = np.linalg.solve(EI * step * curvature.T @ curvature + np.diag(k * widths), loads)
    return deflection, -EI * curvature @ deflection


def strip_that_sinks_at_its_ends(chance):
    """The springs' shape about the base's settlement, against a limit a little over that settlement."""
    state = chance.getstate()
    limit = 1.05 * si(strip(chance)[2], "settlement")
    chance.setstate(state)
    length, columns, part = strip(chance, settlement_limit=f"{limit} m")
    deflection, moments = on_springs(length, columns, part)
    assert [si(part, "M_min") / 1000] == pytest.approx([moments.min()], rel=0.02)
    sunk = max(deflection[round(x / 0.1)] for x, _ in columns) - deflection.mean() + si(part, "settlement")
    return verdict(part, "settlement", "settlement"), sunk / limit


def rigid_strip(chance):
    """Bars that just carry the rigid beam's moments, or the least steel's 100 kNm, under the moments on springs."""
    length, columns, part = strip(chance, model="rigid")
    moments = on_springs(length, columns, part)[1]
    carried = [max(abs(si(part, name)) / 1000, 100) for name in ("M_max", "M_min")]
    is_rigid = part["checks"].get("rigid_beam", {"passed": True})["passed"]
    is_open = any(plain(say("strip.text.not_rigid"))[:40] in each for each in part["not_checked"])
    return Verdict(1, is_rigid, is_open), max(moments.max() / carried[0], -moments.min() / carried[1])


@pytest.mark.parametrize(
    "referee",
    [
        wall_on_two_clays,
        pad_on_sand_over_clay,
        pad_that_settles,
        pad_on_a_cushion,
        strip_that_sinks_at_its_ends,
        rigid_strip,
    ],
)
def test_the_two_ways_agree(referee):
    assert objections(referee) == []


@pytest.mark.parametrize(
    ("referee", "module", "name", "instead"),
    [
        (wall_on_two_clays, layered, "lower_layers", []),
        (wall_on_two_clays, saturation, "drainage", "free"),
        (pad_on_sand_over_clay, layered, "lower_layers", []),
        (pad_on_a_cushion, replaced, "weigh", False),
        (strip_that_sinks_at_its_ends, under_columns, "check", None),
        (rigid_strip, bed, "_prove_rigid", None),
    ],
)
def test_the_referee_objects_without_the_condition(referee, module, name, instead, monkeypatch):
    monkeypatch.setattr(module, name, lambda *_, **__: instead)
    assert any(disagree(*referee(random.Random(f"{referee.__name__} {seed}"))) for seed in range(max(SEEDS, 40)))


@pytest.mark.parametrize("seed", range(SEEDS // 2))
def test_a_long_spread_footing_is_a_wall(seed):
    chance = random.Random(seed)
    layers, b = soft_layers(chance), chance.uniform(1, 2)
    layers[1] |= clay(chance.uniform(6, 20), phi=chance.choice([0, 8]), I_L=0.9)
    load = chance.uniform(80, 200) * b
    long = run("spread-footing", layers, 2.5, b=b, l=60 * b, N=load * 60 * b, stability="yes")
    wall = run("wall-footing", layers, 2.5, b=b, h=0.4, b_w="0.3 m", N=f"{load} kN/m", stability="yes")
    for state, name in (("pressures", "p_mean"), ("settlement",) * 2, ("lower_layers", "weak"), ("bearing",) * 2):
        one, other = verdict(long, state, name), verdict(wall, state, name)
        assert one.is_open == other.is_open
        assert one.utilisation == pytest.approx(other.utilisation, rel=0.06)
