"""Pile capacity from a cone test and on rock; peat; and negative friction on its way to a cap."""

import math

import pytest
from engineering import LOAM, Outcome, borehole, solve, typed
from support import refusal_of

import calcdoc

FACTORS = {"gamma_k": 1.4, "gamma_n": 1.2}
PILE = {"pile": "square", "size": 0.3, "D_f": 1, "L_c": 11, "install": "hammer"}
BORED = {"pile": "round", "size": 0.8, "install": "bored-slurry"}
SAND = {"soil": "sand-medium", "density": "medium", "N_spt": 20} | LOAM
PEAT = {"soil": "peat", "gamma": 12, "gamma_sub": 3, "E": 500}


def run(method, layers, **inputs):
    pile = typed(PILE | FACTORS | {"plot": "no"} | inputs)
    return Outcome(calcdoc.calculate(f"pile-capacity-{method}", pile, decimal="point", ground=borehole(layers, 2)))


def by_layer(upper, lower, **inputs):
    layers = [{"soil": "clay", "thickness": 6, "q_c": f"{upper} kPa", "f_s": "30 kPa"}]
    return run("cpt", [*layers, {"soil": "sand-fine", "q_c": f"{lower} kPa", "f_s": "130 kPa"}], **inputs)


@pytest.mark.parametrize(
    ("upper", "lower", "inputs", "expected"),
    [
        (1999, 10_000, {}, {"f[1]": 15, "f[2]": 80, "q_b": 5000}),
        (2000, 10_500, {}, {"f[1]": 35, "f[2]": 70, "q_b": 4200}),
        (300, 2400, BORED, {"f[1]": 10, "f[2]": 20, "q_b": 960}),
        (300, 2400, {"q_c_min": "500 kPa"}, {"f[1]": 0, "f[2]": 30}),
        (900, 6250, {"formula": "clause-7"}, {"f[1]": 0.875 * 30, "f[2]": 0.4 * 130, "q_b": 0.6 * 6250}),
        (900, 6250, BORED | {"formula": "clause-7"}, {"f[1]": 0, "q_b": 1000, "Q_f": math.pi * 0.8 * 0.7 * 35 * 6}),
        (12_000, 25_000, BORED | {"formula": "clause-7"}, {"f[1]": 60, "f[2]": 70, "q_b": 2000}),
    ],
)
def test_the_cone_tables(upper, lower, inputs, expected):
    by_layer(upper, lower, **inputs).assert_values(expected)


def test_a_weak_layer_that_the_window_hides_gets_a_warning():
    layers = [{"soil": "sand-fine", "thickness": 12.1, "q_c": "9000 kPa"}, {"soil": "clay", "q_c": "900 kPa"}]
    found = run("cpt", layers)
    found.assert_values({"q_cp": (9000 + 0.8 * 900) / 1.8})
    assert "che khuất" in found.warnings


def sounded(folder, header, lines, **inputs):
    (folder / "cpt.csv").write_text("\n".join([header, *lines]), encoding="utf-8")
    project = folder / "project.yaml"
    given = ", ".join(f"{key}: {value}" for key, value in typed(PILE | FACTORS | inputs).items())
    project.write_text(
        "calcdoc: 1\ndecimal: point\nground: {layers: [{soil: clay, thickness: 6 m}, {soil: sand-fine}]}\n"
        f"calculations: [{{id: C, method: pile-capacity-cpt, inputs: {{{given}, cpt: {{file: cpt.csv}}}}}}]",
        encoding="utf-8",
    )
    return Outcome(calcdoc.run(project))


def test_a_long_sounding_is_integrated_and_stays_out_of_the_trace(tmp_path):
    def parabola(count):
        depths = [16 * number / count for number in range(count + 1)]
        lines = [f"{z:.6f};{z * z / 20:.6f};{z / 20:.6f}" for z in depths]
        return sounded(tmp_path, "Độ sâu (m);qc (MPa);fs (kG/cm2)", lines, formula="clause-7", plot="no")

    many, few = parabola(1600), parabola(50)
    means = {"q_ci[1]": 50 * (6**3 - 1) / 15, "q_cp": 50 * (13.2**3 - 11.7**3) / 4.5, "f_si[2]": 98.0665 * 9 / 20}
    many.assert_values(means, 1e-5)
    assert len(many.values) == len(few.values)
    few.assert_prints()


@pytest.mark.parametrize(
    "header",
    [
        "Depth [m];Cone resistance qc [MPa];Sleeve friction fs [kPa];Rf [%];Cao độ (m)",
        "HỐ XUYÊN X1;;;;\nĐộ sâu;Sức kháng mũi;Ma sát thành đơn vị;Tỷ số ma sát;qt\nz;qc;fs;Fr;\nm;MPa;kPa;%;MPa",
    ],
)
def test_a_sounding_is_read_as_reports_head_it_and_its_first_reading_serves_above_it(tmp_path, header):
    found = sounded(tmp_path, header, ["1.4;2;20;1;9", "6;2;20;1;8", "16;12;120;1;7"], formula="clause-7")
    found.assert_values({"q_ci[1]": 2000, "f_si[1]": 20, "f_si[2]": 50, "q_cp": 8450})


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (["0;2", "12.5;3"], "cần tới 12,9 m"),
        (["1.6;2", "20;3"], "0,5 m phía trên"),
        (["0;2", "9;3", "9;4", "20;3"], "ô A4"),
        (["0;2", "9;-1", "20;3"], "ô B3"),
        (["0;2000", "20;3000"], "150000"),
        (["0;2"], "ít nhất hai"),
    ],
)
def test_a_faulty_sounding_is_refused(tmp_path, lines, words):
    assert words in refusal_of(sounded, tmp_path, "Độ sâu (m);qc (MPa)", lines)


@pytest.mark.parametrize(
    ("lower", "inputs", "words"),
    [(4900, {}, "Bảng 15"), (6000, {"size": 1.3}, "0,6 đến 1,2"), (6000, {"L_c": 4.9}, "từ 5 m")],
)
def test_what_the_clause_on_bored_piles_does_not_cover_is_refused(lower, inputs, words):
    assert words in refusal_of(by_layer, 2000, lower, **BORED | {"formula": "clause-7"} | inputs)


@pytest.mark.parametrize(
    ("header", "cell", "taken"),
    [
        ("q_c (MPa)", "2", 2e6),
        ("q_c", "2 MPa", 2e6),
        ("q_c", "2", None),
        ("q_c (x100 kPa)", "2", None),
        ("q_c (MPa)", "2-3", None),
        ("qc (MPa)", "2", None),
        ("FS", "2", None),
    ],
)
def test_a_layers_cone_column_is_taken_only_when_it_is_plain(header, cell, taken):
    ground = {"layers": f"soil; I_L; {header}\nclay; 0.3; {cell}\n"}
    note = calcdoc.calculate("pile-capacity-tables", typed(PILE | FACTORS | {"plot": "no"}), ground=ground)
    assert getattr(note.trace.values().get("ground.q_c[1]"), "si", None) == taken


def on_rock(**inputs):
    return Outcome(calcdoc.calculate("pile-capacity-rock", typed(BORED | {"n_p": 4} | inputs), decimal="point"))


@pytest.mark.parametrize(
    ("inputs", "q_b"),
    [
        ({"R_cn": "28 MPa", "RQD": "50 %", "l_d": "0.4 m"}, 6400),
        ({"R_cn": "7 MPa", "K_s": 1, "l_d": "9 m"}, 15_000),
        ({"R_cn": "70 MPa", "RQD": "95 %"}, 20_000),
        ({"install": "jacked"}, 20_000),
    ],
)
def test_a_pile_on_rock(inputs, q_b):
    on_rock(**inputs).assert_values({"q_b": q_b, "Q_a": q_b * math.pi * 0.16 / 1.4 * 1.15 / 1.2})


@pytest.mark.parametrize("inputs", [{"K_s": 1}, {"R_cn": "9 MPa"}, {"R_cn": "9 MPa", "K_s": 1, "RQD": "50 %"}])
def test_a_socket_needs_the_rocks_strength_and_one_measure_of_its_joints(inputs):
    assert "R_cn" in refusal_of(on_rock, **inputs)


IN_SOIL = {"tables": {}, "spt": {"formula": "japanese"}, "cpt": {}}
IN_SOIL["strength"] = {"FS": 2} | dict.fromkeys(("install", "plot", *FACTORS))
# As a clay, this would carry.
FIRM_PEAT = PEAT | {"I_L": 0.3, "N_spt": 9, "q_c": "900 kPa", "phi": 20, "c": 20}
CONE_SAND = SAND | {"q_c": "8000 kPa"}


@pytest.mark.parametrize("method", IN_SOIL)
def test_peat_gives_no_friction_and_bears_no_tip(method):
    for peat in (PEAT, FIRM_PEAT):
        found = run(method, [peat | {"thickness": 2}, CONE_SAND], **IN_SOIL[method])
        assert found.series("f_s" if method == "strength" else "f")[0] == 0
    assert "than bùn" in refusal_of(run, method, [FIRM_PEAT], **IN_SOIL[method])


@pytest.mark.parametrize(("method", "mean"), [("spt", {"N_p": 20 * 1.3 / 1.5}), ("cpt", {"q_cp": 8000 / 1.8})])
def test_peat_counts_for_nothing_about_the_tip(method, mean):
    run(method, [CONE_SAND | {"thickness": 12.1}, FIRM_PEAT], **IN_SOIL[method]).assert_values(mean)


def test_peat_does_not_spread_a_block_or_bear_a_cap_or_a_footing():
    solve("three-pile-cap", [PEAT | {"thickness": 5.5}, LOAM]).assert_values({"phi_mean": 20 * 0.6})
    assert not solve("three-pile-cap", [FIRM_PEAT | {"E": 20_000}]).verdicts["tip"]
    footing = solve("spread-footing", [FIRM_PEAT | {"E": 20_000}], m_1=None)
    assert (footing["m_1"], footing.verdicts["R_applies"]) == (1.1, False)


SETTLING = [SAND | {"thickness": 3, "density": "loose"}, PEAT | {"thickness": 2}, SAND]
DRAG = {"z_n": "5 m", "k_n": 0.4}
Q_N = 1.2 * (0.4 * 42 * 2 + 5 * 2)
Q_F, Q_B = 1.2 * (58 * 2 + 62 * 2 + 65 * 2 + 67.1), 0.09 * 4160


def test_the_drag_is_a_load_or_a_term_of_the_resistance():
    as_load, as_term = run("tables", SETTLING, **DRAG), run("tables", SETTLING, **DRAG, drag="resistance")
    as_load.assert_values({"Q_n": Q_N, "Q_f": Q_F, "R_tu": 0.8 * Q_F, "Q_a": (Q_B + Q_F) / 1.68 - Q_N})
    as_term.assert_values({"Q_a": (Q_B + Q_F - Q_N) / 1.68})
    as_term.assert_prints()
    assert run("tables", [SAND], z_n="1 m")["Q_a"] == pytest.approx(run("tables", [SAND])["Q_a"])


def test_the_drag_must_reach_through_the_peat():
    assert not run("tables", SETTLING, z_n="4 m").verdicts["drag_depth"]
    assert "chưa tính ma sát âm" in run("tables", SETTLING).warnings


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"z_n": "0.9 m"}, "đáy đài"),
        ({"z_n": "12 m"}, "mũi cọc"),
        ({"z_n": "11 m"}, "chiếm hết"),
        ({"k_n": 0.4}, "Hãy cho z_n"),
    ],
)
def test_a_drag_that_makes_no_sense_is_refused(inputs, words):
    assert words in refusal_of(run, "tables", [SAND], **inputs)


def project(capacity, others, N=900, **cap):
    pile = typed(PILE | {"n_p": 3, "plot": "no"})
    section = {key: pile[key] for key in ("pile", "size", "install")}
    material = section | {"concrete": "B15", "steel": "CB300-V", "bars": "4", "bar": "12 mm", "buckling": "0.7"}
    rows = [{"label": id_, "capacity": f"={id_}.Q_a"} for id_ in others if id_ != "D"]
    known = {
        "T": ("tables", pile | typed(DRAG)),
        "S": ("spt", pile | {"formula": "japanese"}),
        "C": ("cpt", pile),
        "R": ("rock", section | {"n_p": "3"}),
        "V": ("material", material),
        "D": ("design", {"capacities": rows}),
    }
    parts = [{"id": id_, "method": f"pile-capacity-{known[id_][0]}", "inputs": known[id_][1]} for id_ in others]
    inputs = typed(PILE | {"S": 1.5, "N": N, "capacity": capacity, "m_1": 1, "m_2": 1, "k_tc": 1})
    parts.append({"id": "M", "method": "three-pile-cap", "inputs": inputs, **cap})
    layers = [layer | {"q_c": "8000 kPa"} for layer in SETTLING]
    if "R" in others:  # the cap stands on rock, which the cone cannot enter
        parts[-1]["ground"], parts[0]["ground"] = "rock", "soil"
        rock = borehole([{"gamma": 22, "phi": 40, "c": 300, "E": 200_000}])
        return calcdoc.run(
            {"decimal": "point", "boreholes": {"soil": borehole(layers, 2), "rock": rock}, "calculations": parts}
        )
    return calcdoc.run({"decimal": "point", "ground": borehole(layers, 2), "calculations": parts})


def drag_state(note):
    return note.results()["calculations"][-1]["limit_states"]["drag"]


def test_the_least_of_several_capacities_keeps_the_drag():
    note = project("=D.Q_a", "TVSD")
    tables, material, spt, design = (Outcome(note, index) for index in range(4))
    nets = [tables["Q_a"], material["Q_a"] - Q_N, spt["Q_a"] - Q_N]
    assert (design.series("net"), design["Q_a"]) == (pytest.approx(nets), pytest.approx(min(nets)))
    assert "ma sát dương" in design.warnings
    design.assert_prints()


def test_a_cap_has_the_drag_checked_only_by_a_capacity_that_allows_for_it():
    assert drag_state(project("=T.Q_a", "T"))["status"] == "elsewhere"
    assert drag_state(project("=S.Q_a", "S"))["status"] == "not_checked"
    assert drag_state(project("500 kN", "T"))["status"] == "not_checked"
    beside = Outcome(project("=S.Q_a", "TSV", N=1250))
    assert (beside.verdicts["capacity"], beside.verdicts["capacity_drag"]) == (True, False)
    assert "material_with_drag" in beside.verdicts


def test_a_change_of_pile_does_not_lose_the_drag_of_the_ground():
    thinner = {"vary": {"size": ["0.25 m"]}}
    assert Outcome(project("=S.Q_a", "S", N=300, sizing=thinner)).verdicts["capacity_applies"]
    note = project("=S.Q_a", "TS", N=300, sizing=thinner)
    assert not Outcome(note).verdicts["capacity_applies"]
    assert "cho thấy nền này có ma sát âm" in note.html()
    assert Outcome(project("=D.Q_a", "TSD", N=300, sizing=thinner)).verdicts["capacity_applies"]


def test_the_cone_and_the_rock_follow_a_caps_sizing():
    note = project("=D.Q_a", "CRD", N=1500, sizing={"vary": {"size": ["0.25 m", "0.4 m"]}})
    assert [note[f"{id_}.size"].si for id_ in "CRM"] == pytest.approx([0.4] * 3)
    assert Outcome(note).verdicts["capacity_applies"]
