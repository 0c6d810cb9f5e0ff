"""Each limit refuses in words, and real sizes stay below it."""

import zipfile

import openpyxl
import pytest
from PIL import Image
from support import ONE, custom, example, refusal_of

import calcdoc
from calcdoc import limits

TOTAL = {"name": "x", "formula": "sum(a)"}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def chain(link, count):
    return "a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{link.format(n)}]\n" for n in range(count))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("#" * 2_000_001, "lớn hơn 2 MB"),
        ("a: " + "[" * 5000 + "]" * 5000, "quá 30 cấp"),
        (chain("*a{0}", 40), "quá 30 cấp"),
        (chain("*a{0}, " * 9, 9), "200000 mục"),
        (f"a: &a {'x' * 500_000}\nb: [{'*a, ' * 100}]", "200000 mục"),
        ("a: &a [*a]", "*a"),
    ],
    ids=["size", "nesting", "nesting by aliases", "aliases", "long alias", "alias of itself"],
)
def test_an_oversized_project_is_refused(tmp_path, text, words):
    (tmp_path / "p.yaml").write_text(f"calcdoc: 1\n{text}")
    assert words in refusal_of(calcdoc.run, "p.yaml")


def test_python_data_that_holds_itself_is_refused():
    project = {}
    project["project"] = project
    assert "quá 30 cấp" in refusal_of(calcdoc.run, project)


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("1+" * 1000 + "1", "2000 ký tự"),
        ("(" * 900 + "1" + ")" * 900, "40 cấp"),
        ("-" * 1500 + "1", "40 cấp"),
        ("1" + "/2" * 900, "40 cấp"),
        ("9^9^9^9", "số mũ vượt quá 1000"),
        ("2^n", "số mũ vượt quá 1000"),
    ],
    ids=range(6),
)
def test_an_oversized_formula_is_refused(formula, words):
    assert words in refusal_of(custom, {"n": "1001"}, {"name": "x", "formula": formula})


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a\n" + "1\n" * 5001, "5000 hàng"),
        ("a\n" + "1\n" * 1_000_000, "5000 hàng"),
        ("a;" * 201 + "\n1", "200 cột"),
        ("a" + " " * 30_000 + "b\n1", "20000 ký tự"),
        (" " * 20_000_001, "20 MB"),
    ],
    ids=range(5),
)
def test_an_oversized_table_is_refused(tmp_path, text, words):
    (tmp_path / "t.csv").write_text(text)
    assert words in refusal_of(custom, {"t": "t.csv"}, TOTAL)


def test_the_longest_table_is_summed_and_blank_lines_do_not_count(tmp_path):
    (tmp_path / "t.csv").write_text("a\n" + "2\n" * 5000 + ";;\n" * 100_000)
    assert custom({"t": "t.csv"}, TOTAL)["x"].si == 10_000


def test_a_workbook_is_measured_by_its_filled_cells():
    book = openpyxl.Workbook()
    book.active["A1"], book.active["A1000000"] = "a", 7
    book.save("t.xlsx")
    assert custom({"t": "t.xlsx"}, TOTAL)["x"].si == 7


def test_a_workbook_is_measured_unpacked(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_WORKBOOK_BYTES", 1_000_000)
    with zipfile.ZipFile("t.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("sheet.xml", " " * 1_000_001)
    assert "lớn hơn 1 MB" in refusal_of(custom, {"t": "t.xlsx"}, TOTAL)


def test_too_many_computed_cells_are_refused():
    steps = [{"name": f"x{number}", "formula": "a"} for number in range(101)]
    assert "100000 giá trị" in refusal_of(custom, {"t": "a\n" + "1\n" * 1000}, {"for_each": "t", "steps": steps})


def test_too_many_sublayers_are_refused():
    assert "1000" in refusal_of(calcdoc.run, example("spread-footing", sublayer="1 cm", H_cn="11 m"))


def test_a_valid_picture_of_too_many_pixels_is_refused_by_its_limit(tmp_path):
    Image.new("1", (8000, 7000)).save("big.png")
    job = {"id": "M1", "method": "custom", "steps": [{"picture": "big.png", "caption": "a"}, ONE]}
    assert f"{limits.PICTURE_PIXELS // 10**6} triệu" in refusal_of(
        calcdoc.run, {"calculations": [job]}, allow=[tmp_path]
    )


@pytest.mark.parametrize(
    ("name", "inputs", "words"),
    [
        ("pile-capacity-tables", {"n_p": "1e12"}, "n_p"),
        ("spread-footing", {"b": "1e29 m"}, "không thể là một kích thước"),
        ("pile-handling", {"L": "1e-300 m"}, "không thể là một kích thước"),
        ("strip-footing", {"columns": "x (m); l_c (m); N (kN)\n1; 0; 500\n7; 0,3; 500"}, "hãy bỏ trống"),
    ],
)
def test_a_size_or_a_count_that_nothing_has_is_refused(name, inputs, words):
    assert words in refusal_of(calcdoc.run, example(name, **inputs))
