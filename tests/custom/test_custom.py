"""A user's own calculation: each kind of step, its tables and its templates."""

import math

import pytest
from PIL import Image
from support import ONE, ROOT, custom, refusal_of

import calcdoc
from calcdoc.wording.symbols import parts

G = 9.80665
LOADS = "name; P (kN); a (m)\nBơm; 10; 1\nBồn; 20; 3"
CURVE = "z (m); k\n0; 1\n10; 0.6\n20; 0.5"
LOOKUP = {"name": "k_z", "lookup": "curve", "x": "z", "y": "k", "at": "h"}


def let(name, formula, **keys):
    return {"name": name, "formula": formula, **keys}


def checks(note):
    return note.results()["calculations"][0]["checks"]


def test_a_formula_and_its_check():
    inputs = {"q": "12 kN/m", "L": "4,5 m", "M_u": "40 kNm"}
    note = custom(inputs, let("M", "q*L^2/8", unit="kNm"), {"name": "bending", "check": "M <= M_u"})
    assert (note["M"].si, note["M"].unit) == (pytest.approx(30375), "kN·m")
    assert checks(note)["bending"]["utilisation"] == pytest.approx(30.375 / 40)


@pytest.mark.parametrize(("x", "passed"), [("0.5", False), ("1", True), ("2", True), ("3.1", False)])
def test_a_chained_check_needs_both_bounds(x, passed):
    assert custom({"x": x}, {"name": "range", "check": "1 <= x <= 3"}).passed is passed


def test_headings_paragraphs_and_warnings_reach_the_note():
    steps = {"heading": "Nội lực"}, {"text": "Nhịp $sigma_zp$ <b> là {L}."}, {"warning": "Nhịp dài {L}"}
    note = custom({"L": "4.5 m"}, *steps, ONE)
    page = note.html().replace("\u00a0", " ")
    assert all(words in page for words in ("Nội lực", "σ", "&lt;b&gt; là", "4,5 m"))
    assert "Nhịp dài 4,5" in str(note.results()["warnings"])


def test_a_name_gives_its_symbol_unless_one_is_declared():
    note = custom({"phi_tb": "1"}, let("sigma_zp", "1"), let("f", "1", symbol="tau_max"))
    symbols = [str(parts(note[name].spelling)) for name in ("phi_tb", "sigma_zp", "f")]
    assert symbols == ["φ_tb", "σ_zp", "τ_max"]


@pytest.mark.parametrize(("x", "y"), [("4", 2), ("-4", 0)])
def test_only_the_branch_that_is_taken_runs(x, y):
    fork = {"if": "x >= 0", "then": [let("y", "sqrt(x)")], "else": [let("y", "0")]}
    assert custom({"x": x}, fork, let("z", "y + 1"))["z"].si == y + 1


@pytest.mark.parametrize("curve", [CURVE, "z (m); k\n20; 0.5\n10; 0.6\n0; 1"], ids=["rising", "falling"])
@pytest.mark.parametrize(("h", "k"), [("0 m", 1), ("250 cm", 0.9), ("10 m", 0.6), ("15 m", 0.55), ("20 m", 0.5)])
def test_a_lookup_interpolates(curve, h, k):
    assert custom({"curve": curve, "h": h}, LOOKUP)["k_z"].si == pytest.approx(k)


@pytest.mark.parametrize(
    ("curve", "h", "words"),
    [
        (CURVE, "21 m", "Không ngoại suy"),
        (CURVE, "5 kN", "không cùng thứ nguyên"),
        (CURVE + "\n15; 0.4", "5 m", "tăng dần hoặc giảm dần"),
        (CURVE + "\n30; -", "5 m", "không có giá trị ở hàng"),
    ],
    ids=range(4),
)
def test_a_lookup_never_guesses(curve, h, words):
    assert words in refusal_of(custom, {"curve": curve, "h": h}, LOOKUP)


def test_a_table_is_computed_row_by_row_and_summed():
    rows = [
        let("M", "P*a"),
        {"if": "a > 2[m]", "then": [let("far", "P")], "else": [let("far", "0*P")]},
        {**LOOKUP, "at": "a"},
        {"name": "light", "check": "P <= 15[kN]"},
    ]
    totals = {"A": "sum(M)", "B": "sum(far)", "C": "max(P*a)/count(P)", "D": "M[Bơm] + min(loads.a)*P[Bồn]"}
    note = custom(
        {"loads": LOADS, "curve": CURVE}, {"for_each": "loads", "steps": rows}, *map(let, totals, totals.values())
    )
    assert [note[name].si for name in (*totals, "k_z[Bồn]")] == pytest.approx([70e3, 20e3, 30e3, 30e3, 0.88])
    assert {name: check["passed"] for name, check in checks(note).items()} == {"light[Bơm]": True, "light[Bồn]": False}


@pytest.mark.parametrize(
    "table",
    [
        "P (kN)\n10,5\n19,5",
        "P, kN; a, m\n10,5; 1\n19,5; 2",
        LOADS + "\nGhi chú: tải trọng tính toán",
        "STT; Tên; P (kN); Ghi chú\n1; Bơm; 10; mới\n2; Bồn; 20; cũ",
        "Tải trọng mái\nThiết bị; P; note\n; kN\nBơm; 10; mới\nBồn; 20",
        "name; P\nCống; 10 kN\nCổng; 20000 N",
        [{"P": "10 kN"}, {"P": "=2*Q"}],
    ],
    ids=range(7),
)
def test_a_users_table_may_take_many_forms(table):
    assert custom({"Q": "10 kN", "loads": table}, let("R", "sum(P)"))["R"].si == pytest.approx(30e3)


@pytest.mark.parametrize(
    ("inputs", "steps", "words"),
    [
        ({"t": LOADS + "\nCộng; 30; 4"}, [let("R", "sum(P)")], "hàng tổng hợp"),
        ({"t": LOADS + "\nΣ; 30; 4"}, [let("R", "sum(P)")], "hàng tổng hợp"),
        ({"t": LOADS + "\n; 30; 4"}, [let("R", "sum(P)")], "không có nhãn"),
        ({"t": LOADS + "\nBơm; 30; 4"}, [let("R", "sum(P)")], "bị trùng"),
        ({"t": LOADS + "\nVan; 3 m; 4"}, [let("R", "sum(P)")], "sai thứ nguyên"),
        ({"t": LOADS + "\nVan; -; 4"}, [let("R", "sum(P)")], "“Van”"),
        ({"t": "a; P\n1; 5\n2; 6\n; 11"}, [let("R", "sum(P)")], "hàng tổng"),
        ({"t": "P, kN\n1,5\n2,5"}, [let("R", "sum(P)")], "P (kN)"),
        ({"t": "P; a\n1; -"}, [let("R", "sum(P)")], "không có số nào"),
        ({"t": LOADS}, [let("R", "2*P")], "cả một cột"),
        ({"t": LOADS, "u": LOADS}, [let("R", "sum(P)")], "t.P / u.P"),
        ({"t": LOADS, "u": "name; k\nBồn; 1\nBơm; 2"}, [let("R", "sum(P*k)")], "không có cùng các hàng"),
        ({"t": LOADS, "a": "5 m"}, [let("R", "sum(P*a)")], "đổi tên"),
        ({"t": LOADS, "a": "5 m"}, [{"for_each": "t", "steps": [let("M", "P*a")]}], "đổi tên"),
        ({"t": LOADS}, [{"for_each": "t", "steps": [let("s", "P/sum(P)")]}], "bước riêng"),
        ({"t": LOADS}, [{"for_each": "tt", "steps": [let("s", "1")]}], "viết “t”"),
        ({}, [let("x", "y"), let("y", "1")], "chưa có đại lượng “y”"),
        ({}, [let("pi", "3")], "không dùng được tên"),
        ({}, [{"name": "x", "formula": "1", "check": "1 < 2"}], "đúng một"),
        ({"a": "1"}, [{"name": "c", "check": "a"}], "phép so sánh"),
        ({"a": "1 m"}, [let("x", "a", unit="kN")], "sai thứ nguyên"),
        ({"a": "1"}, [{"if": "a > 2", "then": [let("x", "1")]}, let("y", "x")], "chưa có đại lượng “x”"),
        ({"a": "=b", "b": "=a"}, [let("x", "a")], "a → b → a"),
        ({}, [{"use": "bearing.k"}], "bearing.K"),
    ],
)
def test_a_doubtful_calculation_is_refused(inputs, steps, words):
    assert words in refusal_of(custom, inputs, *steps)


@pytest.mark.parametrize(("inputs", "steps"), [({"x": "1"}, [let("x", "2")]), ({}, [let("x", "1"), let("x", "2")])])
def test_a_name_defined_twice_is_refused(inputs, steps):
    message = refusal_of(custom, inputs, *steps)
    assert message.startswith("name: ")
    assert "x" in message


def test_an_input_may_name_one_further_down():
    assert custom({"a": "=2*b", "b": "=3*c", "c": "1 m"}, let("x", "a"))["x"].si == 6


def test_a_registered_step_is_used_by_its_name():
    note = custom({"f": "45°"}, {"use": "bearing.K", "name": "K_1", "with": {"phi": "f"}})
    assert note["K_1"].si == pytest.approx(1 - math.pi / 4)


def test_a_mass_is_a_weight_only_where_the_formulas_need_one():
    inputs = {"gamma": "1.8 t/m3", "h": "2 m"}
    weighed = custom(inputs, let("p", "gamma*h", unit="kg/cm2"))
    assert weighed["p"].si == pytest.approx(3600 * G)
    assert "trọng lượng" in str(weighed.results()["warnings"])
    assert custom(inputs, let("m", "gamma*h^3", unit="kg"))["m"].si == pytest.approx(14400)


def test_the_display_units_and_digits_change_only_the_print():
    note = custom({"P": "100 kN"}, let("Q", "P/3", unit="kN"), display={"units": "T-m", "digits": "3"})
    assert note["Q"].si == pytest.approx(1e5 / 3)
    assert note.results()["calculations"][0]["results"]["Q"]["value"] == pytest.approx(100 / 3 / G, rel=1e-3)


def test_a_picture_is_embedded(tmp_path):
    Image.new("RGB", (4, 4)).save(tmp_path / "a.png")
    steps = [{"picture": str(tmp_path / "a.png"), "caption": "Sơ đồ tính", "width": "5 cm"}, ONE]
    page = calcdoc.run({"calculations": [{"id": "M1", "method": "custom", "steps": steps}]}, allow=[tmp_path]).html()
    assert "data:image/png;base64" in page
    assert "Sơ đồ tính" in page


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.png", "not a picture", "không phải ảnh"),
        ("a.svg", "<svg", "không phải ảnh"),
        ("a.svg", '<svg xmlns="http://www.w3.org/2000/svg"><script/></svg>', "SVG thuần"),
        ("a.svg", '<svg xmlns="http://www.w3.org/2000/svg"><image href="b.png"/></svg>', "SVG thuần"),
    ],
)
def test_a_picture_must_stand_alone(tmp_path, monkeypatch, name, content, words):
    monkeypatch.chdir(tmp_path)
    (tmp_path / name).write_text(content)
    assert words in refusal_of(custom, {}, {"picture": name})


TEMPLATE = """\
calcdoc: 1
decimal: point
title: Mô men
inputs:
  L: {unit: m, title: Nhịp}
  n: 1.125
  loads: {title: Các lực}
steps:
  - {name: M, formula: n*sum(P)*L/4, unit: kNm}
"""


@pytest.fixture
def from_template(tmp_path, monkeypatch):
    def run(text=TEMPLATE, **inputs):
        (tmp_path / "t.yaml").write_text(text, encoding="utf-8")
        job = {"id": "M1", "method": "custom", "template": "t.yaml", "inputs": {"loads": LOADS, **inputs}}
        return calcdoc.run({"decimal": "comma", "calculations": [job]})

    monkeypatch.chdir(tmp_path)
    return run


def test_a_template_keeps_its_own_decimal_mark_and_its_defaults_yield(from_template):
    assert from_template(L="4.000 mm")["M"].si == pytest.approx(1.125 * 30e3)
    assert from_template(L="8 m", n="1,250")["M"].si == pytest.approx(2.5 * 30e3)


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({}, "thiếu số liệu L"),
        ({"L": "4"}, "thiếu đơn vị"),
        ({"L": "4 m", "n": "2 m"}, "không đơn vị"),
        ({"L": "4 m", "N": "2"}, "viết “n”"),
    ],
)
def test_a_template_checks_its_inputs(from_template, inputs, words):
    assert words in refusal_of(from_template, **inputs)


def test_a_fault_in_a_template_is_placed_there(from_template):
    assert refusal_of(from_template, TEMPLATE.replace("n*", "m*"), L="4 m").startswith("t.yaml, dòng 9")


def test_the_shipped_beam():
    note = calcdoc.run(ROOT / "projects" / "beam.yaml")
    moment = 4.2 * 36 / 8 + (18 * 1.5 + 26 * 3 + 9 * 1.2) / 2
    stability = 0.86 - 0.24 * (300 / 3.35 - 80) / 40
    assert note["D1.sigma"].si == pytest.approx(moment * 1e3 / (stability * 557e-6))
    assert note["D2.V_c"].si == pytest.approx(0.75 * 0.85 * 200 * 360)
