"""The methods of TCVN 10304:2014 for one pile. Expected values are worked here from the printed cells, in kN and m."""

import math

import pytest
from engineering import Outcome, borehole, typed
from support import refusal_of

import calcdoc
from calcdoc.trace.figures import Chart
from calcdoc.trace.record import Figure

DRIVEN = {"pile": "square", "size": 0.3, "D_f": 2, "L_c": 8, "install": "hammer", "gamma_k": 1.4, "plot": "no"}
BORED = {"pile": "round", "size": 1, "install": "bored-slurry"}
SECTION = {"pile": "square", "size": 0.3, "install": "hammer", "bars": 4, "bar": 16, "buckling": 0.9}
WEIGHTS = {"gamma": 18, "gamma_sub": 9}


def clay(liquidity, **more):
    return {"soil": "clay", "I_L": liquidity, **WEIGHTS, **more}


def sand(kind="medium", **more):
    return {"soil": f"sand-{kind}", **WEIGHTS, **more}


def run(method, layers, water, inputs):
    given, ground = typed(DRIVEN | inputs), borehole(layers, water)
    return Outcome(calcdoc.calculate(f"pile-capacity-{method}", given, decimal="point", ground=ground))


def tables(*layers, water=None, **inputs):
    return run("tables", layers, water, inputs)


def spt(*layers, water=None, **inputs):
    return run("spt", layers, water, {"formula": "japanese"} | inputs)


def material(**inputs):
    given = typed(SECTION | {"concrete": "B25", "steel": "CB300-V"} | inputs)
    return Outcome(calcdoc.calculate("pile-capacity-material", given, decimal="point"))


def charts(outcome):
    figures = [entry for entry in outcome.note.trace.calculations[-1].entries if isinstance(entry, Figure)]
    return [figure.content for figure in figures if isinstance(figure.content, Chart)]


def test_a_driven_pile_in_clay_is_interpolated_both_ways_in_compression_and_tension():
    found = tables(clay(0.34), L_c=6.5)
    at_03, at_04 = [35, 40, 43, 44 + 2 * 0.125], [25, 29, 32, 33 + 0.125]  # at 3, 5, 7 and 8.25 m
    friction = [0.6 * one + 0.4 * other for one, other in zip(at_03, at_04, strict=True)]
    shaft = 1.2 * (2 * sum(friction[:3]) + 0.5 * friction[3])
    tip = 0.6 * 3400 + 0.4 * 2300
    ultimate = 0.09 * tip + shaft
    assert found.series("f") == pytest.approx(friction)
    found.assert_values({"q_b": tip, "R_cu": ultimate, "R_cd": ultimate / 1.4, "Q_a": ultimate / 1.4 / 1.2})
    found.assert_values({"R_tu": 0.8 * shaft, "Q_at": 0.8 * shaft / 1.75 / 1.2})
    found.assert_prints()


def test_sublayers_start_afresh_at_each_layer_and_not_at_the_water():
    found = tables(clay(0.5, thickness=5), sand(), water=3)
    assert found.series("l") == pytest.approx([2, 1, 2, 2, 1])
    assert found.series("f") == pytest.approx([20, 23, 58, 62, 64.25])


def test_the_edges_of_the_tables_serve_what_lies_beyond_them():
    found = tables(clay(0.1, thickness=1), sand("gravelly", thickness=35), clay(-0.2), D_f=0, L_c=40)
    assert [found.series("f")[index] for index in (0, 1, -1)] == pytest.approx([35, 42, 100])
    assert found["q_b"] == pytest.approx(15000)


def test_flowing_clay_and_loose_sand_give_no_friction_and_say_so():
    found = tables(clay(1.01, thickness=4), sand(density="loose", thickness=2), clay(1, thickness=2), sand())
    assert found.series("Q_fi") == pytest.approx([0, 0, 1.2 * 6 * 2, 1.2 * 63.5 * 2])
    assert found.warnings.count("không kể ma sát") == 2


@pytest.mark.parametrize(
    ("layer", "inputs", "tip", "shaft"),
    [
        (sand(), {"install": "jacked"}, 1.1 * 4000, 48),
        (sand("gravelly"), {"install": "jacked"}, 10500, 48),
        (sand("silty"), {"install": "jacked"}, 1.1 * 1500, 0.8 * 25),
        (clay(0.4), {"install": "jacked"}, 1.1 * 2400, 25),
        (clay(0.5), {"install": "jacked"}, 1500, 20),
        (sand("fine"), {"install": "prebored"}, 2600, 0.5 * 35),
        (sand(density="dense"), {"install": "prebored-tight"}, 4000, 0.6 * 1.3 * 48),
        (sand(density="dense"), {}, 1.6 * 4000, 1.3 * 48),
        (sand("coarse", density="dense"), {"density_by_cpt": "yes"}, 2 * 7700, 1.3 * 48),
        (sand("gravelly", density="dense"), {"density_by_cpt": "yes"}, 20000, 1.3 * 48),
        (clay(0.3, e=0.55), {}, 3500, 1.15 * 35),
        (clay(0.3, e=0.55, soil="loam"), {}, 3500, 35),
        (clay(0.3, e=0.45, soil="loam"), {}, 3500, 1.15 * 35),
        (clay(0.3), {"datum": "2 m"}, 3300 + 200 / 3, 23),
        (clay(0.8), {"q_b": "500 kPa"}, 500, 7),
    ],
)
def test_the_factors_of_driven_piles(layer, inputs, tip, shaft):
    tables(layer, **inputs).assert_values({"Q_b": 0.09 * tip, "Q_fi[1]": 1.2 * shaft * 2})


@pytest.mark.parametrize(
    ("soil", "inputs", "whole", "tip", "shaft"),
    [
        ("clay", {}, 0.8, 0.9, 0.6),
        ("loam", {"install": "bored-wet-cased", "tip_saturated": "yes"}, 1, 0.9, 0.6),
        ("loam", {"install": "bored-dry"}, 0.8, 1, 0.7),
        ("clay", {"install": "bored-dry-cased"}, 0.8, 1, 0.6),
        ("clay", {"install": "bored-dry", "gamma_cf_clay": 0.7}, 0.8, 1, 0.7),
    ],
)
def test_a_bored_pile_in_cohesive_soil(soil, inputs, whole, tip, shaft):
    ultimate = whole * (tip * 950 * math.pi / 4 + math.pi * shaft * 2 * (35 + 40 + 43 + 45))
    tables(clay(0.3, soil=soil), **BORED | inputs).assert_values({"R_cu": ultimate})


@pytest.mark.parametrize(("reading", "each", "once"), [(None, 0.9, 1), ("once", 1, 0.9)])
def test_a_bored_pile_in_sand(reading, each, once):
    found = tables(clay(0.5, thickness=4), sand(phi=30, gamma_sub=10), water=2, **BORED, L_c=9, reduction=reading)
    a1, a2, a3 = (24.4 + 34.6) / 2, (45.5 + 64) / 2, (0.70 + 0.73) / 2 - 0.4 * 0.03
    a4 = 0.265 - 0.05 * 0.2 / 3.2
    overburden = 18 * 2 + 9 * 2 + 10 * 7
    expected = once * 0.75 * each * a4 * (each * a1 * 10 + each * a2 * each * a3 * overburden)
    found.assert_values({"q_b": expected, "gamma_c": 1, "gamma_cf[2]": 0.6})
    found.assert_prints()


def test_a_bored_tip_in_sand_is_no_stronger_than_a_driven_one():
    found = tables(sand("silty", phi=39), **BORED)
    assert found["q_formula"] > found["q_b"] == pytest.approx(1500)


@pytest.mark.parametrize(
    ("inputs", "compression", "tension", "gamma_0", "gamma_n"),
    [
        ({"n_p": 1}, 1.75, 1.75, 1, 1.2),
        ({"n_p": 5, "importance": "II"}, 1.75, 1.75, 1.15, 1.15),
        ({"n_p": 6, "importance": "III"}, 1.65, 1.65, 1.15, 1.1),
        ({"n_p": 10}, 1.65, 1.65, 1.15, 1.2),
        ({"n_p": 11}, 1.55, 1.55, 1.15, 1.2),
        ({"n_p": 20}, 1.55, 1.55, 1.15, 1.2),
        ({"n_p": 21}, 1.4, 1.4, 1.15, 1.2),
        ({"n_p": 4, "cap_on": "firm"}, 1.4, 1.75, 1.15, 1.2),
        ({"n_p": 1, "cap_on": "firm"}, 1.6, 1.75, 1, 1.2),
        ({"gamma_k": 2, "gamma_0": 1.1, "gamma_n": 1.15}, 2, 2, 1.1, 1.15),
    ],
)
def test_the_reliability_factors(inputs, compression, tension, gamma_0, gamma_n):
    found, shaft = tables(clay(0.3), **{"gamma_k": None} | inputs), 1.2 * 2 * (35 + 40 + 43 + 45)
    scale = gamma_0 / gamma_n
    found.assert_values({"Q_a": scale * (315 + shaft) / compression, "Q_at": scale * 0.8 * shaft / tension})


def test_a_short_pile_takes_less_tension():
    tables(clay(0.3), L_c=3).assert_values({"R_tu": 0.6 * 1.2 * (2 * 35 + 39)})


@pytest.mark.parametrize(
    ("layers", "inputs", "words"),
    [
        ([clay(0.3)], {"D_f": 5}, "datum"),
        ([clay(0.3, thickness=10.5), clay(1.2)], {}, "chưa tới ba lần"),
    ],
)
def test_doubtful_input_is_warned_of(layers, inputs, words):
    assert words in tables(*layers, **inputs).warnings


@pytest.mark.parametrize(
    ("layers", "inputs", "check"),
    [
        ([clay(0.3)], {"n_p": 4}, "gamma_k_enough"),
        ([clay(0.5, thickness=9.3), clay(0.3)], {}, "tip"),
        ([clay(0.3)], BORED | {"install": "bored-dry", "water": 3}, "dry_boring"),
    ],
)
def test_what_the_standard_forbids_fails(layers, inputs, check):
    assert [name for name, passed in tables(*layers, **inputs).verdicts.items() if not passed] == [check]


@pytest.mark.parametrize(
    ("layers", "inputs", "words"),
    [
        ([clay(0.61)], {}, "Bảng 2, là I_L từ 0 đến 0,6"),
        ([sand(density="loose")], {}, "cát xốp"),
        ([sand()], {"D_f": 0, "L_c": 2.9}, "Bảng 2, là từ 3 m đến 35 m"),
        ([clay(0.45)], BORED | {"L_c": 19}, "từ 3 m đến 20 m"),
        ([sand(phi=40)], BORED, "Bảng 6, là từ 23° đến 39°"),
        ([sand(phi=30)], BORED | {"size": 3}, "Bảng 6, là từ 4 đến 25"),
        ([clay(0.5, thickness=8.5), clay(0.2)], BORED, "ít nhất 2 m"),
        ([clay(0.3)], BORED | {"pile": "square"}, "tiết diện tròn"),
        ([{"I_L": 0.3}], {}, "thiếu soil"),
        ([{"soil": "clay"}], {"plot": "yes"}, "thiếu I_L"),
        ([clay(0.3, thickness=10)], {}, "chỉ sâu tới"),
        ([clay(0.3)], {"gamma_k": None}, "n_p"),
        ([clay(0.3)], {"n_p": 2.5}, "số nguyên"),
        ([clay(0.3)], {"n_p": 1, "gamma_0": 1.15}, "một cọc"),
        ([clay(0.3)], {"importance": "I", "gamma_n": 1.1}, "một trong hai"),
        ([clay(0.3)], {"datum": "3 m"}, "đáy đài"),
        ([clay(0.3)], {"L_c": 3, "gamma_ct": 0.7}, "không quá 0,6"),
        ([clay(0.3)], {"L_c": 12000}, "150 m"),
    ],
)
def test_what_the_tables_do_not_cover_is_refused(layers, inputs, words):
    assert words in refusal_of(tables, *layers, **inputs)


SANDS = (sand(N_spt=12, thickness=9.4), sand(N_spt=60, thickness=1.2), sand(N_spt=30))


@pytest.mark.parametrize(
    ("inputs", "tip", "blows_by_length"),
    [
        ({}, 300 * (12 * 0.6 + 50 * 0.9) / 1.5, 10 / 3 * (12 * 7.4 + 50 * 0.6)),
        (BORED, 150 * (12 * 3.4 + 50 * 1.2 + 30 * 0.4) / 5, 10 / 3 * (12 * 7.4 + 50 * 0.6)),
        ({"formula": "meyerhof"}, 40 * 2 * (60 * 0.9 + 30 * 0.6) / 1.5, 2 * (12 * 7.4 + 60 * 0.6)),
        ({"formula": "meyerhof", "embedment": "pile", "N_p": 20}, 400 * 20, 2 * (12 * 7.4 + 60 * 0.6)),
        (BORED | {"formula": "meyerhof"}, 120 * (12 * 0.4 + 60 * 1.2 + 30 * 3.4) / 5, 12 * 7.4 + 60 * 0.6),
    ],
)
def test_the_spt_formulas_in_sand(inputs, tip, blows_by_length):
    area, perimeter = (math.pi / 4, math.pi) if "size" in inputs else (0.09, 1.2)
    ultimate = tip * area + perimeter * blows_by_length
    spt(*SANDS, **inputs).assert_values({"q_b": tip, "R_cu": ultimate, "Q_a": ultimate / 1.4 / 1.2})


def test_the_japanese_formula_in_clay_reads_both_charts():
    layer, given = clay(0.4, N_spt=8), {"water": 1, "L_c": 18}
    logarithmic, straight = spt(layer, **given), spt(layer, **given, chart="straight")
    ratio = 50 / (18 + 9 * 8)  # at 9 m, the middle of sublayer 4
    adhesion = 10 ** (math.log10(0.5) * math.log10(ratio / 0.35) / math.log10(0.8 / 0.35))
    length = 10 ** (math.log10(0.7) * math.log10(60 / 50) / math.log10(120 / 50))
    logarithmic.assert_values({"f[1]": 25 * length, "f[4]": 50 * adhesion * length, "f[9]": 50 * length, "q_b": 450})
    straight.assert_values({"f[4]": 50 * (1 - 0.5 * (ratio - 0.35) / 0.45) * (1 - 0.3 * 10 / 70)})
    assert logarithmic["Q_a"] < straight["Q_a"]
    logarithmic.assert_prints()
    assert "Giả thiết biểu đồ nằm ngang" in logarithmic.note.html()


def test_a_bored_pile_in_clay_has_no_length_factor_and_prefers_a_tested_strength():
    found = spt(clay(0.4, N_spt=30, c_u="15 kPa"), **BORED | {"size": 0.4, "L_c": 30})
    found.assert_values({"q_b": 90, "Q_f": math.pi * 0.4 * 15 * 30})


@pytest.mark.parametrize(
    ("layer", "inputs", "words"),
    [
        (clay(0.4, N_spt=20), {"past_chart": "refuse"}, "Hình G.2, TCVN 10304:2014, là từ 0,35 đến 0,8"),
        (clay(0.4, N_spt=2), {"L_c": 40, "past_chart": "refuse"}, "từ 50 đến 120"),
        (clay(0.4, N_spt=2), {"formula": "meyerhof"}, "nằm trong cát"),
        (clay(0.4, N_spt=2), {"N_p": 10}, "N_p chỉ dùng"),
        (clay(1.2, N_spt=2), {}, "8.14"),
        (sand(N_spt=4, density="loose"), {}, "8.14"),
        (sand(N_spt=20), {"N_p": 51}, "không quá 50"),
        (sand(), {}, "thiếu N_spt"),
    ],
)
def test_what_the_spt_formulas_do_not_cover_is_refused(layer, inputs, words):
    assert words in refusal_of(spt, layer, **inputs)


@pytest.mark.parametrize("method", [tables, spt])
def test_the_plot_holds_the_capacities_of_other_lengths_and_leaves_the_results_alone(method):
    layers = (sand(N_spt=12, thickness=6.5), sand(N_spt=4, density="loose", thickness=2), sand(N_spt=30))
    plotted = method(*layers, plot="yes")
    curve = charts(plotted)[0].curves[0]
    loads = {depth: load / 1000 for load, depth in curve.points}
    assert (curve.style, [depth for depth in loads if 6.5 < depth < 8.5]) == ("dots", [])
    for depth in (5, 10, 14):
        assert loads[depth] == pytest.approx(method(*layers, L_c=depth - 2)["Q_a"])
    assert plotted.values == method(*layers).values


def test_a_given_tip_resistance_rules_the_plot_out():
    assert charts(tables(clay(0.3), plot="yes"))
    assert not charts(tables(clay(0.3), plot="yes", q_b="900 kPa"))


def test_the_material_of_a_precast_pile():
    steel = math.pi * 0.016**2
    material().assert_values({"Q_a": 0.9 * (0.9 * 14500 * (0.09 - steel) + 260_000 * steel)})
    usual = material(long_term="no", concrete_area="gross", concrete=None, R_b="17 MPa")
    usual.assert_values({"Q_a": 0.9 * (17000 * 0.09 + 260_000 * steel)})


@pytest.mark.parametrize(("way", "factor"), [("dry", 1), ("dry-cased", 0.9), ("wet-cased", 0.8), ("slurry", 0.7)])
def test_the_material_of_a_bored_pile(way, factor):
    steel = 16 * math.pi * 0.01**2
    found = material(**BORED | {"install": f"bored-{way}"}, bars=16, bar=20, buckling=1)
    found.assert_values({"Q_a": 0.85 * factor * 0.9 * 14500 * (math.pi / 4 - steel) + 260_000 * steel})


@pytest.mark.parametrize(
    ("inputs", "words"),
    [({"concrete": None}, "R_b"), ({"steel": None}, "R_sc"), ({"bars": 4.5}, "số nguyên"), ({"bars": 60}, "10 %")],
)
def test_an_impossible_section_is_refused(inputs, words):
    assert words in refusal_of(material, **inputs)


def design(taken="Q_a", size=0.3, **adopt):
    rows = [{"label": "vật liệu", "capacity": "=C2.Q_a"}, {"label": "đất nền", "capacity": f"=C1.{taken}"}]
    section = SECTION | {"size": size, "concrete": "B25", "steel": "CB300-V"}
    jobs = [
        {"id": "C1", "method": "pile-capacity-tables", "inputs": typed(DRIVEN)},
        {"id": "C2", "method": "pile-capacity-material", "inputs": typed(section)},
        {"id": "TK", "method": "pile-capacity-design", "inputs": {"capacities": rows}, "adopt": adopt},
    ]
    return Outcome(calcdoc.run({"decimal": "point", "ground": borehole([clay(0.3)]), "calculations": jobs}))


def test_the_design_capacity_is_the_least_and_may_only_be_rounded_down():
    found = design()
    found.assert_values({"Q_a": (315 + 1.2 * 2 * 163) / 1.4 / 1.2})
    assert "quyết định: đất nền" in found.note.html()
    assert (design(Q_a="420 kN").verdicts, design(Q_a="425 kN").verdicts) == ({"adopted": True}, {"adopted": False})


def test_only_allowed_loads_of_one_pile_are_compared():
    assert not design("R_cu").verdicts["capacity_applies"]
    assert "không thuộc cùng một cọc" in refusal_of(design, size=0.35)
