"""What holds of every method: edge cases work, units and symmetric signs do not matter, inputs have their words."""

import pytest
from engineering import DEFAULTS, LOAM, UNITS, solve
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from calcdoc.methods import BUILT_IN, find_method

SEEDED = settings(
    max_examples=8, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
G = 9.80665
SIZES = {
    "m": {"m": 1, "cm": 0.01, "mm": 0.001},
    "kN": {"kN": 1, "N": 0.001, "T": G},
    "kNm": {"kNm": 1, "Tm": G, "kG.cm": G / 1e5},
    "kPa": {"kPa": 1, "MPa": 1000, "kG/cm2": G * 10, "T/m2": G},
    "MPa": {"MPa": 1, "kPa": 0.001, "kG/cm2": G / 100},
    "kN/m3": {"kN/m3": 1, "T/m3": G, "g/cm3": G},
    "deg": {"deg": 1, "rad": 57.29577951308232},
}
EXTRAS = {
    "spread-footing": {"h": 0.6, "a": 0.05, "l_c": 0.4, "b_c": 0.3, "R_s": 260, "R_bt": 0.9},
    "three-pile-cap": {"capacity": 500},
}
ON_GROUND = ["spread-footing", "three-pile-cap", "pile-capacity-strength"]
TWO_LAYERS = [LOAM | {"thickness": 1.5, "phi": 10}, LOAM]
EDGES = {
    "phi = 0": ([LOAM | {"phi": 0}], None, {}),
    "c = 0": ([LOAM | {"c": 0}], None, {}),
    "no strength, no depth": ([LOAM | {"phi": 0, "c": 0}], None, {"D_f": 0}),
    "water at the surface": ([LOAM | {"gamma": None}], 0, {"D_f": 0}),
    "water and base on a boundary": ([TWO_LAYERS[0] | {"gamma_sub": None}, LOAM | {"gamma": None}], 1.5, {}),
}


@pytest.mark.parametrize("method", ON_GROUND)
@pytest.mark.parametrize("edge", EDGES)
def test_edge_cases_are_ordinary_input(method, edge):
    layers, water, inputs = EDGES[edge]
    solve(method, layers, water, **EXTRAS.get(method, {}), **inputs).assert_prints()


@pytest.mark.parametrize("method", ["spread-footing", "three-pile-cap"])
def test_without_moments_the_pressure_is_even(method):
    outcome = solve(method, M_x=0, M_y=0)
    outcome.assert_values(dict.fromkeys(("p_max", "p_min", "p_edge"), outcome["p_mean"]))


@pytest.mark.parametrize(
    ("method", "N"), [("spread-footing", -3000), ("three-pile-cap", -60), ("three-pile-cap", -3000)]
)
def test_a_pull_fails(method, N):
    outcome = solve(method, N=N, M_y=10, **EXTRAS[method])
    assert not outcome.verdicts["uplift"]
    outcome.assert_prints()


def tenths(low, high):
    return st.integers(round(10 * low), round(10 * high)).map(lambda number: number / 10)


layer = st.fixed_dictionaries(
    {"gamma": tenths(16, 20), "gamma_sub": tenths(6, 10), "phi": tenths(0, 35), "c": tenths(0, 40)}
    | {"E": st.sampled_from([3000, 5000, 20000]), "thickness": st.sampled_from([0.5, 1.5, 2.3, 10])}
)
grounds = st.lists(layer, min_size=1, max_size=3).map(lambda layers: [*layers, LOAM])
loads = st.fixed_dictionaries({"N": tenths(200, 1500)} | dict.fromkeys(("H_x", "H_y", "M_x", "M_y"), tenths(-90, 90)))


@pytest.mark.parametrize("method", DEFAULTS)
@SEEDED
@given(grounds, tenths(0, 12), loads, st.randoms(use_true_random=True))
def test_results_do_not_depend_on_the_units_typed(method, layers, water, loading, random):
    def retyped(inputs):
        chosen = {name: random.choice(list(SIZES[UNITS[name]].items())) for name in inputs if name in UNITS}
        return inputs | {name: f"{inputs[name] / size:.15g} {unit}" for name, (unit, size) in chosen.items()}

    def in_si(outcome):
        return {value.ref: value.si for value in outcome.note.trace.calculations[0].values}

    inputs = DEFAULTS[method] | (EXTRAS[method] | loading if method in EXTRAS else {})
    plain, other = solve(method, layers, water, **inputs), solve(method, map(retyped, layers), water, **retyped(inputs))
    assert in_si(other) == pytest.approx(in_si(plain), rel=1e-8)
    assert other.verdicts == plain.verdicts


@pytest.mark.parametrize(
    ("method", "mirrored", "compared"),
    [
        ("spread-footing", ("H_x", "M_y"), ("A_s_I", "A_s_II", "Q_I", "F_punch")),
        ("spread-footing", ("H_y", "M_x"), ("A_s_I", "A_s_II", "Q_II", "F_punch")),
        ("three-pile-cap", ("H_y", "M_x"), ("N_max", "N_min", "N_design")),
    ],
)
@SEEDED
@given(loads)
def test_results_do_not_depend_on_the_sign_of_a_symmetric_load(method, mirrored, compared, loading):
    one = solve(method, **EXTRAS[method], **loading)
    other = solve(method, **EXTRAS[method], **loading | {name: -loading[name] for name in mirrored})
    other.assert_values({name: one[name] for name in ("p_max", "p_min", "p_edge", "settlement", *compared)})
    assert other.verdicts == one.verdicts


@pytest.mark.parametrize("name", BUILT_IN)
def test_every_input_has_its_words(name):
    method = find_method(name)
    assert method.title()
    for field in method.fields:
        assert all(each.title() for each in (field, *getattr(field, "columns", ())))
