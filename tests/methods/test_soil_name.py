"""Naming soils, against the phases of one cubic metre and the standard's bounds."""

import pytest
from engineering import Outcome
from support import refusal_of

import calcdoc

LOAM = {"gamma": "19 kN/m3", "W": "25 %", "G_s": "2.7", "W_L": "34 %", "W_P": "20 %"}


def grading(*shares, sieves=(2, 0.5, 0.25, 0.1)):
    return [{"sieve": f"{size} mm", "coarser": f"{share} %"} for size, share in zip(sieves, shares, strict=True)]


def job(**inputs):
    return {"id": "TD", "method": "soil-name", "inputs": {k: v for k, v in inputs.items() if v is not None}}


def run(**inputs):
    return calcdoc.run({"decimal": "point", "calculations": [job(**inputs)]})


def classes(note):
    return note.results()["calculations"][0]["classes"]


def sand(*shares, **more):
    return {"W_L": None, "W_P": None, "grading": grading(*shares, **more)}


@pytest.mark.parametrize(("gamma", "water"), [("19 kN/m3", 10), ("1.9 g/cm3", 9.80665), ("1900 kg/m3", 9.80665)])
def test_the_phases(gamma, water):
    solids, moisture = 1.9 / 1.25 / 2.7, 1.9 - 1.9 / 1.25
    outcome = Outcome(run(**LOAM | {"gamma": gamma}))
    outcome.assert_values({"e": (1 - solids) / solids, "S_r": moisture / (1 - solids), "I_P": 14, "I_L": 5 / 14})
    outcome.assert_values({"gamma_sub": water * 1.7 * solids})


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"W_L": "27 %"}, "sandy-loam plastic"),
        ({"W_L": "37 %", "W": "20 %"}, "loam semi-hard"),
        ({"W_L": "37.1 %", "W": "19 %"}, "clay hard"),
        ({"W": "27 %"}, "loam stiff"),
        ({"W": "34 %", "gamma": "18 kN/m3"}, "loam very-soft"),
        ({"W": "35 %", "gamma": "18.225 kN/m3"}, "mud liquid"),
        ({"W": "35 %", "gamma": "18.3 kN/m3"}, "loam liquid"),
        (sand(26, 40, 60, 80), "sand-gravelly loose saturated"),
        (sand(25, 51, 60, 80) | {"W": "10 %"}, "sand-coarse medium slightly-moist"),
        (sand(0, 50, 51, 80) | {"W": "10 %", "gamma": "20 kN/m3"}, "sand-medium dense moist"),
        (sand(0, 10, 50, 75) | {"W_L": "20 %", "W_P": "20 %"}, "sand-fine loose saturated"),
        (sand(0, 10, 50, 74), "sand-silty medium saturated"),
        (sand(10, 80, sieves=(0.25, 0.1)), "sand-fine loose saturated"),
        ({"grading": grading(20, 51, sieves=(10, 2))}, "gravel saturated"),
        ({"grading": grading(20, 50, sieves=(10, 2))}, "loam stiff"),
    ],
)
def test_names_on_either_side_of_the_bounds(changes, expected):
    assert sorted(classes(run(**LOAM | changes)).values()) == sorted(expected.split())


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"gamma": "34 kN/m3"}, "phải dương"),
        ({"W_P": "35 %"}, "đổi chỗ"),
        ({"W_P": None}, "cả W_L và W_P"),
        ({"W_L": None, "W_P": None}, "grading"),
        ({"W_L": "20.5 %"}, "dưới 1 %"),
        ({"W": "40 %", "gamma": None}, "bùn"),
        (sand(10, 30, 25, 80), "cộng dồn"),
        (sand(10, 60, sieves=(2, 0.25)), "rây 0,5 mm"),
        (sand(10, 60, sieves=(2, 2)), "hai lần"),
        ({"samples": [LOAM]}, "không thuộc mẫu nào"),
    ],
)
def test_refusals(changes, said):
    assert said in refusal_of(run, **LOAM | changes)


def test_more_water_than_voids_is_warned_of():
    assert "lỗ rỗng" in Outcome(run(**LOAM | {"gamma": "21 kN/m3"})).warnings


def test_a_laboratory_sheet():
    note = run(
        samples="Hố khoan; Số hiệu mẫu; Độ ẩm W (%); Dung trọng tự nhiên (g/cm3); Khối lượng riêng (g/cm3); "
        "Giới hạn chảy (%); Giới hạn dẻo (%); Hệ số rỗng\n"
        "HK1; U1; 25; 1.9; 2.7; 34; 20; 0.776\nHK2; U1; 30; -; -; 45; 22; -\n"
    )
    assert note["TD.e[HK1-U1]"].si == pytest.approx(2.7 / 1.52 - 1)
    assert classes(note)["soil[HK2-U1]"] == "clay" and "HK2-U1 thiếu gamma, G_s" in Outcome(note).warnings


def on_layer(source, layer=None, **inputs):
    layers = [{"from": source, "gamma": "19 kN/m3", "phi": "20°", "c": "10 kPa", **(layer or {})}]
    footing = {"id": "M1", "method": "spread-footing", "inputs": {"b": "2 m", "l": "2 m", "D_f": "1 m", "N": "300 kN"}}
    ground = {"water_depth": "1 m", "layers": layers}
    return calcdoc.run({"decimal": "point", "ground": ground, "calculations": [job(**inputs), footing]})


def test_a_layer_takes_what_it_does_not_give():
    outcome = Outcome(on_layer("TD", **LOAM))
    outcome.assert_values({"m_1": 1.2, "gamma_below": 17 * 1.52 / 2.7})
    outcome.assert_prints()
    Outcome(on_layer("TD", {"I_L": "0.6"}, **LOAM)).assert_values({"m_1": 1.1})


def test_a_layer_of_loose_sand_is_known_as_such():
    samples = [{"sample": "U1", "gamma": "17 kN/m3", "W": "20 %", "G_s": "2.65", "grading": grading(0, 20, 60, 90)}]
    assert Outcome(on_layer("TD[U1]", samples=samples)).verdicts["R_applies"] is False
    assert "TD[U1]" in refusal_of(on_layer, "TD", samples=samples)


def test_a_mud_is_not_taken_for_a_clay_in_silence():
    mud = LOAM | {"W": "50 %", "gamma": "16 kN/m3"}
    assert "bùn sét pha" in refusal_of(on_layer, "TD", **mud)
    assert "bùn sét pha" in Outcome(on_layer("TD", {"soil": "loam"}, **mud)).warnings
