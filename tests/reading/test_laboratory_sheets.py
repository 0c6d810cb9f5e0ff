"""Sheets shaped like a laboratory's, and the user's say over how they are read."""

import json
import math

import pytest
from spreadsheets import FORMS, saved
from support import ONE, custom, refusal_of

import calcdoc
from calcdoc.cli import invoke

G = 9.80665
TALL = [
    ["BẢNG TỔNG HỢP"],
    [],
    ["Hố khoan", "Mẫu", "Lớp", "Chỉ tiêu vật lý", "", "", "", "Độ ẩm", "", "Cắt phẳng", "", ""],
    [],
    ["", "", "", "Dung trọng", "Dung trọng khô", "Khối lượng riêng", "Hệ số rỗng",
     "Tự nhiên", "Giới hạn dẻo", "Góc ma sát", "", "Lực dính"],
    ["", "", "", "gw", "γk", "ρ", "ε₀", "W", "Wd", "φ", "", "C"],
    ["", "", "", "g/cm³", "g/cm³", "g/cm³", "—", "%", "%", "độ", "phút", "kG/cm²"],
    list(range(1, 13)),
    ["HK1", "M1", 1, 1.9, 1.51, 2.7, 0.79, 26, 21, 14, 20, 0.21],
    ["HK2", "M1", "", 1.86, 1.45, 2.72, 0.87, 28, 23, 12, 45, 0.19],
    ["", "Trung bình", "", 1.88, 1.48, 2.71, 0.83, 27, 22, 13, 32, 0.2],
    ["Người lập:", "", "", "", "Người kiểm tra:"],
]  # fmt: skip
MERGES = [(2, 0, 6, 0), (2, 1, 6, 1), (2, 2, 6, 2), (2, 3, 3, 6), (2, 7, 3, 8), (8, 2, 9, 2)]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def statistics(**tables):
    return calcdoc.calculate("soil-statistics", tables, decimal="comma")


def warnings(note):
    return " ".join(note.results()["warnings"])


@pytest.mark.parametrize("form", FORMS)
def test_a_tall_header_reads_the_same_however_it_is_saved(tmp_path, form):
    note = calcdoc.calculate("soil-statistics", {"samples": saved(tmp_path, form, TALL, MERGES)})
    expected = {"gamma": 1880 * G, "gamma_d": 1480 * G, "gamma_s": 2710 * G, "e": 0.83, "W": 0.27, "W_P": 0.22}
    assert {name: note[f"{name}_tc[1]"].si for name in expected} == pytest.approx(expected)
    assert (note["gamma_count[1]"].si, warnings(note)) == (2, "")
    assert "dòng 11 (hàng tổng hợp)" in note.html()


@pytest.mark.parametrize("form", FORMS)
def test_an_error_cell_is_refused_with_its_address(tmp_path, form):
    file = saved(tmp_path, form, [["Lớp", "γ (kN/m3)", "W (%)"], [1, 18, 20], [1, 19, "#N/A"]])
    assert "ô C3: ô này là lỗi công thức #N/A" in refusal_of(statistics, samples=file)


def test_degrees_and_minutes_make_one_angle():
    layers = "Lớp;Bề dày;Góc ma sát trong;;γd\n;m;độ;phút;kN/m3\n1;3;14;20;15\n2;4;9;-;16"
    note = custom({}, ONE, ground={"layers": layers})
    assert [math.degrees(note[f"ground.phi[{n}]"].si) for n in (1, 2)] == pytest.approx([14 + 1 / 3, 9])
    assert "ground.gamma[1]" not in note.trace.values()
    note = custom({}, ONE, ground={"layers": "Lớp;φ (°);phút\n1;18;30"})
    assert math.degrees(note["ground.phi[1]"].si) == pytest.approx(18.5)


@pytest.mark.parametrize(
    "header",
    [
        "Lớp;Sức chống cắt τ (T/m2);;\n;1 kG/cm2;2 kG/cm2;3 kG/cm2",
        "Sức chống cắt τ (T/m2)\nLớp;1 kG/cm2;2 kG/cm2;3 kG/cm2",
        "Lớp;τ (T/m2) ứng với cấp áp lực P (kG/cm2);;\n;1;2;3",
        "Lớp;Ứng suất cắt (T/m2);;\n;Cấp áp lực (kG/cm2);;\n;1,0;2,0;3,0",
        "Lớp;Thí nghiệm cắt;;\n;σ = 1 kG/cm2;σ = 2 kG/cm2;σ = 3 kG/cm2\n;T/m2;T/m2;T/m2",
    ],
    ids=range(5),
)
def test_tau_takes_its_own_unit_and_not_the_pressures(header):
    # τ = 2 T/m² + 0.1σ
    note = statistics(shear=f"{header}\n1;3;4;5")
    assert (note["c_tc[1]"].si, math.tan(note["phi_tc[1]"].si)) == pytest.approx((2000 * G, 0.1))


@pytest.mark.parametrize(("density", "name"), [("1,81", "gamma"), ("2,68", "gamma_s")])
def test_rho_alone_is_decided_by_its_size_with_a_warning(density, name):
    note = statistics(samples=f"Mẫu;ρ (g/cm3)\nM1;{density}")
    assert note[f"{name}_tc[1]"].si == pytest.approx(float(density.replace(",", ".")) * 1000 * G)
    assert f"được hiểu là {name}," in warnings(note)


@pytest.mark.parametrize("header", ["γbh", "γx", "gamma_sat", "gamma_max", "Dung trọng xốp", "Dung trọng bão hòa γ"])
def test_another_weight_is_neither_taken_for_gamma_nor_hinted_to_be_it(header):
    note = statistics(samples=f"Lớp;W (%);{header} (kN/m3)\n1;20;21")
    assert not [ref for ref in note.trace.values() if "gamma" in ref]
    assert "Có phải" not in refusal_of(statistics, samples=[{"W": "20 %", header: "21 kN/m3"}])


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("Lớp;Dung trọng khô γw (kN/m3)\n1;18", "không cho biết chắc cột B"),
        ("Địa tầng;γ (kN/m3)\nA;18\nA;18\nB;20", "layer: A"),
        ("Mẫu;γ (kN/m3)\nLớp 1;\nM1;18\nThấu kính cát;\nM2;20", "dòng 4: không rõ hàng “Thấu kính cát”"),
        ("Mẫu;γ (kN/m3)\nM1;18\nLớp 2;\nM2;20", "dòng 2: hàng này thiếu layer"),
        ("Lớp;γ;W (%)\n1;18;20\n1;19;21\n1;20;22", "thiếu đơn vị"),
        ("Lớp;γ (kN/m3);E (10^5 Pa)\n1;18;20", "E (10^5 Pa)"),
        ("Lớp;Mẫu;γ (kN/m3)\n1;M1;18\n1;M2;19\n1;TB HK1;18,5", "TB HK1"),
    ],
    ids=range(7),
)
def test_one_cause_gives_one_message(table, words):
    try:
        said = statistics(samples=table).results()["warnings"]
    except calcdoc.CalcdocError as error:
        said = list(map(str, error.problems))
    assert len(said) == 1
    assert words in said[0]


def test_an_index_is_not_a_pressure():
    table = "Lớp;τ1 (kPa);τ2 (kPa)\n1;40;60\nnt;42;62"
    assert "số thứ tự hay cấp áp lực" in refusal_of(statistics, shear=table)
    note = statistics(shear={"table": table, "columns": {"tau": {"column": "B:C", "at": ["200 kPa", "400 kPa"]}}})
    assert (note["c_tc[1]"].si, note["c_count[1]"].si) == pytest.approx((21e3, 4))


def test_a_heading_above_the_header_names_the_first_layer():
    block = "Lớp {}: sét\nMẫu;γ (kN/m3)\nM1;{}\n"
    note = statistics(samples=block.format("4a", 18) + block.format(5, 20))
    assert (note["gamma_tc[4a]"].si, note["gamma_tc[5]"].si) == (18e3, 20e3)


def test_shear_tests_with_no_layer_take_the_only_one():
    shear = "100 kPa;200 kPa;Mẫu\n30;50;M1"
    assert statistics(samples="Lớp;W (%)\n7;20", shear=shear)["c_tc[7]"].si == pytest.approx(10e3)
    assert "thuộc lớp nào" in refusal_of(statistics, samples="Lớp;W (%)\n7;20\n8;21", shear=shear)


ODD = [["Phiếu 12"], ["Tầng", "Cân nặng", "γ", "C"], ["", "", "kN/m3", "%"], ["A", 1.8, 99, 20], ["A", 1.9, 99, 22]]


@pytest.mark.parametrize(
    "layout",
    [
        {"columns": {"layer": "A", "gamma": {"column": "B", "unit": "g/cm3"}, "W": "D"}},
        {"columns": {"layer": "tầng", "gamma": {"header": "Cân nặng", "unit": "g/cm3"}, "W": {"header": "C"}}},
        {"header_row": "2-3", "columns": {"layer": "A", "gamma": {"column": "B", "unit": "g/cm3"}, "W": "D"}},
    ],
    ids=range(3),
)
def test_columns_and_header_row_stand_over_every_guess(tmp_path, layout):
    note = statistics(samples={"file": saved(tmp_path, "xlsx", ODD), **layout})
    assert (note["gamma_tc[A]"].si, note["W_tc[A]"].si) == pytest.approx((1850 * G, 0.21))


def test_a_table_may_have_no_header_at_all():
    table = {
        "table": "1;18\n1;19",
        "header_row": 0,
        "columns": {"layer": "A", "gamma": {"column": "B", "unit": "kN/m3"}},
    }
    assert statistics(samples=table)["gamma_tc[1]"].si == 18_500
    own = {"table": "Tên cột;Lực nén (kN)\na;1\nb;2", "columns": {"P": "B"}}
    assert custom({"t": own}, {"name": "x", "formula": "sum(P)"})["x"].si == 3000


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"gamma": "Z"}, "không có cột “Z”"),
        ({"gama": "B"}, "không có khóa “gama”"),
        ({"gamma": "B", "W": "B"}, "đã được chọn"),
    ],
)
def test_a_wrong_naming_is_refused(tmp_path, columns, words):
    assert words in refusal_of(statistics, samples={"file": saved(tmp_path, "xlsx", ODD), "columns": columns})


def test_inspect_accounts_for_every_row_and_column(tmp_path, capsys):
    file = saved(tmp_path, "xlsx", TALL, MERGES, Bìa=[["Báo cáo"]])
    assert invoke(["inspect", file, "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    (table,) = found["tables"]
    assert (table["kind"], table["header_rows"], found["unused_sheets"]) == ("samples", [3, 7], ["Bìa"])
    assert [column["meaning"] for column in table["columns"]] == [
        "borehole", "sample", "layer", "gamma", "gamma_d", "gamma_s", "e", "W", "W_P", None, None, None,
    ]  # fmt: skip
    assert table["rows_used"]["lines"] == [[9, 10]]
    aside = {each["reason"]: each["lines"] for each in table["rows_set_aside"]}
    assert aside == {"title": [[1, 1]], "numbering": [[8, 8]], "summary": [[11, 11]], "footnote": [[12, 12]]}
    assert invoke(["inspect", file, "--column", "gamma=E", "--lang", "en"]) == 0
    assert "set aside: overruled" in capsys.readouterr().out
    assert invoke(["inspect", "absent.csv"]) == 2
