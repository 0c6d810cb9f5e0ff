"""Project files as people save and mistype them, and the files that a project may read."""

import unicodedata

import pytest
from support import refusal_of

import calcdoc

BEAM = """\
calcdoc: 1
project:
  title: Nhà xưởng
calculations:
  - id: D1
    method: custom
    inputs:
      q: 12 kN/m
      L: 4,5 m
    steps:
      - name: M
        formula: q*L^2/8
"""
MOMENT = 12e3 * 4.5**2 / 8


@pytest.fixture
def run(tmp_path):
    def run(content, **keywords):
        path = tmp_path / "job" / "p.yaml"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return calcdoc.run(path, **keywords)

    (tmp_path / "job").mkdir()
    return run


@pytest.mark.parametrize(
    "content",
    [
        BEAM.encode("utf-8-sig"),
        BEAM.encode("utf-16"),
        BEAM.encode("utf-16-be"),
        BEAM.replace("ở", "ơ\u0309").encode("cp1258"),
        unicodedata.normalize("NFD", BEAM),
        BEAM.replace("\n", "\r\n"),
        BEAM.replace("\n", "\r"),
        BEAM.replace(" ", "\u00a0"),
        f"---\n{BEAM}...\n",
        BEAM.replace("4,5 m", "{value: 4,5 m, title: Nhịp}"),
        BEAM.replace("4,5 m", "{value: 4,5, unit: m}"),
        BEAM.replace("4,5 m", "{<<: &span {value: 450 cm}, title: Nhịp}"),
    ],
    ids=range(12),
)
def test_an_ordinary_file_reads_like_a_clean_one(run, content):
    note = run(content)
    assert (note["M"].si, note.trace.project["title"]) == (pytest.approx(MOMENT), "Nhà xưởng")


@pytest.mark.parametrize("text", ["10.000", "010", "1:30", "no", "1.10", "2024-01-02"])
def test_yaml_converts_nothing(run, text):
    assert run(BEAM.replace("Nhà xưởng", text)).trace.project["title"] == text


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("L: 4,5 m", "L: 4,5 m\n      L: 5 m", 10, "đã có ở dòng 9"),
        ("title:", "titel:", 3, "viết “title”"),
        ("formula:", "fomula:", 12, "viết “formula”"),
        ("4,5 m", "[3,3, 2,7]", 9, "dấu nháy kép"),
        ("4,5 m", "", 9, "chưa có giá trị"),
        ("4,5 m", "-", 9, "dấu nháy kép"),
        ("L: 4,5", "L:4,5", 9, "thiếu dấu cách"),
        ("  title", "\ttitle", 3, "Tab"),
        ("Nhà xưởng", "Dự án: A", 3, "dấu nháy kép"),
        ("Nhà xưởng", "Nhà\x07", 3, "U+0007"),
        ("Nhà xưởng", "!!python/name:os.getcwd", 3, "thẻ YAML"),
        ("calcdoc: 1", "calcdoc: 2", 1, "nâng cấp"),
        ("calcdoc: 1\n", "", 1, "calcdoc: 1"),
        ("4,5 m", "=D9.L", 9, "D9"),
    ],
)
def test_a_slip_is_refused_with_its_line_and_cure(run, old, new, line, words):
    lines = refusal_of(run, BEAM.replace(old, new)).split("\n")
    assert any(each.startswith(f"p.yaml, dòng {line}") and words in each for each in lines)


def test_one_bad_byte_does_not_garble_a_utf8_file(run):
    assert "dòng 13" in refusal_of(run, BEAM.encode() + b"# \xe9\n")


@pytest.mark.parametrize(("content", "words"), [("", "tệp trống"), ("xin chào", "không phải tệp của calcdoc")])
def test_another_kind_of_file_is_refused(run, content, words):
    assert words in refusal_of(run, content)


def test_all_faults_come_in_one_go(run, tmp_path):
    (tmp_path / "job" / "t.csv").write_text("P (kN);a (m)\nx;1\n2;y\n")
    text = BEAM.replace("title", "titel").replace("kN/m", "kM/q").replace("4,5 m", "dài\n      t: t.csv")
    with pytest.raises(calcdoc.CalcdocError) as caught:
        run(text.replace("q*L", "w*L"))
    places = [(problem.place.file, problem.place.line) for problem in caught.value.problems]
    assert places == [("p.yaml", 3), ("p.yaml", 8), ("p.yaml", 9), ("p.yaml", 13), ("t.csv", 2), ("t.csv", 3)]


def with_second(span):
    second = f"  - {{id: D2, method: custom, inputs: {{s: {span}}}, steps: [{{name: L, formula: 2*s}}]}}\n"
    return BEAM.replace("4,5 m", "=D2.L") + second


def test_a_calculation_may_use_a_later_one(run):
    assert run(with_second("2.25 m"))["D1.M"].si == pytest.approx(MOMENT)


def test_a_cycle_is_shown(run):
    assert "D1 → D2 → D1" in refusal_of(run, with_second("=D1.L"))


def with_table(path):
    return BEAM.replace("L: 4,5 m", f"t: {path}").replace("L^2", "sum(L)^2")


@pytest.mark.parametrize("path", ["../t.csv", "..\\t.csv", "{outside}", "link.csv"])
def test_a_file_outside_the_folder_needs_permission(run, tmp_path, path):
    outside = tmp_path / "t.csv"
    outside.write_text("L (m)\n4,5\n")
    if path == "link.csv":
        (tmp_path / "job" / path).symlink_to(outside)
    text = with_table(path.format(outside=outside))
    assert "--allow" in refusal_of(run, text)
    assert run(text, allow=[tmp_path])["M"].si == pytest.approx(MOMENT)


@pytest.mark.parametrize(
    "text",
    [BEAM + "      - picture: ../a.png\n", BEAM.partition("    steps")[0] + "    template: ../a.yaml\n"],
    ids=["picture", "template"],
)
def test_pictures_and_templates_stay_inside_too(run, text):
    assert "--allow" in refusal_of(run, text)


def test_a_file_name_from_a_mac_or_windows_is_found(run, tmp_path):
    (tmp_path / "job" / "data").mkdir()
    (tmp_path / "job" / "data" / unicodedata.normalize("NFD", "nhịp.CSV")).write_text("L (m)\n4,5\n")
    assert run(with_table("data\\nhịp.CSV"))["M"].si == pytest.approx(MOMENT)


def test_a_missing_file_is_named(run):
    assert "lost.csv" in refusal_of(run, with_table("lost.csv"))
