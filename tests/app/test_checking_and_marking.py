"""What a checker, the owner of a workbook and a lecturer are told, by requests alone."""

import io
import re
import zipfile
from urllib.parse import unquote
from urllib.request import urlopen

from app_users import Client

from calcdoc.app.edits import Edit, applied
from calcdoc.outputs.data.tables import as_xlsx
from calcdoc.project.starter import skeleton
from calcdoc.reading.yaml_edit import data_of

FOOTING = """calcdoc: 1
ground: {layers: [{name: Sét pha, gamma: 18.5 kN/m3, phi: 18°, c: 15 kPa}]}
calculations:
  - id: M1
    method: spread-footing
    parts: [pressures, design-pressure]
    inputs: {b: 1.8 m, l: 2.2 m, D_f: 1.5 m, N: 700 kN, M_y: 40 kNm, n: 1, m_1: 1.2, m_2: 1, k_tc: 1}
"""
BEAM = """calcdoc: 1
calculations:
  - id: D1
    method: custom
    inputs: {q: 12 kN/m, L: 4 m}
    steps:
      - {name: M_max, formula: q*L^2/8, unit: kNm}
      - warning: Chưa kể trọng lượng bản thân.
teaching:
  questions: [{calculation: D1, parts: [{results: M_max, marks: 10}]}]
  variants: {count: 2, vary: {D1.q: [10 kN/m]}}
"""


def opened(serve, folder, text):
    (folder / "a.yaml").write_text(text, encoding="utf-8")
    return Client(serve(), "a.yaml")


def test_an_audit_joins_errors_of_one_size_and_tells_of_a_changed_verdict(serve, folder):
    client = opened(serve, folder, FOOTING)
    # Rightly 206.8, 234.3 and 179.2 against R = 203.5: the first two are 10 low, and the last is 20 low.
    found = client.send("/claims", {"M1.p_mean": "196.8", "M1.p_max": "224.3", "M1.p_min": "159.2"})[1]
    assert "bằng độ lệch của <i>p</i><sub>tb</sub>" in found["marks"]["M1.p_max"]["remark"]
    assert not any("bằng độ lệch" in found["marks"][f"M1.{name}"]["remark"] for name in ("p_mean", "p_min"))
    assert ["thực ra KHÔNG ĐẠT" in each for each in found["flipped"]] == [True]
    assert "<b>" not in client.send("/claims", {"M1.R": "<b>"})[1]["marks"]["M1.R"]["remark"]


def test_an_english_form_quotes_a_vietnamese_notes_numbers_as_the_note_writes_them(serve, folder):
    client = opened(serve, folder, FOOTING)
    client.server.language = "en"
    # p_tb = 700/3.96 + 30 = 206.768, and p_max is 27.548 more.
    marks = client.send("/claims", {"M1.p_mean": "206,8", "M1.p_max": "250,5"})[1]["marks"]
    assert (marks["M1.p_mean"]["status"], marks["M1.p_max"]["status"]) == ("ok", "error")
    assert "234,3" in marks["M1.p_max"]["remark"] and not re.search(r"\d\.\d", marks["M1.p_max"]["remark"])
    assert marks["M1.p_max"]["word"].isascii()


def test_an_audit_names_no_row_by_its_key(serve, folder):
    page = opened(serve, folder, skeleton("spread-footing")).send("/audit")[1].decode()
    assert "lớp thép trong" in page and "inner)" not in page and "(crc)" not in page


def test_one_press_makes_an_empirical_formula_an_ordinary_one():
    bare = "formula: M/W, empirical: {M: Tm, W: m3}, formula_unit: kPa"
    text = f"calculations:\n  - steps:\n      - {{name: p, {bare}}}\n      - {{name: q, cases: [{{{bare}}}]}}\n"
    for path in ([0], [1, "cases", 0]):
        text = applied(Edit("with-units", ["calculations", 0, "steps", *path]), text)
    assert data_of(text)["calculations"][0]["steps"] == [
        {"name": "p", "formula": "M/W", "unit": "kPa"},
        {"name": "q", "cases": [{"formula": "M/W"}], "unit": "kPa"},
    ]


def test_a_sheets_warning_is_counted_in_the_verdict_and_its_template_comes_first(serve, folder):
    client = opened(serve, folder, BEAM)
    assert "Có 1 lưu ý" in client.send("/result")[1]["verdicts"]
    client.send("/sheet/template", {"path": ["calculations", 0], "title": "Xà gồ"})
    page = client.send("/", file=None)[1].decode()
    assert page.index("Xà gồ") < page.index("Móng đơn")


def test_a_class_is_told_of_twins_and_can_be_marked_after_the_project_has_changed(serve, folder):
    client = opened(serve, folder, BEAM)
    address = client.server.address.replace("/?", "/download/class/docx?file=a.yaml&")
    for _ in range(2):
        with urlopen(address) as response:
            assert "giống hệt nhau: 1 = 2" in unquote(response.headers["X-Warning"])
            files = zipfile.ZipFile(io.BytesIO(response.read()))
    assert {"a.phieu-dap-so.xlsx", "a.dap-an-ca-lop.xlsx", "a.de-bai.1.docx"} <= set(files.namelist())
    assert [path.name for path in folder.glob("*.revisions/*.yaml")] == ["Bộ đề 1.yaml"]
    code = files.read("a.dap-an-ca-lop.csv").decode().split()[-1][-14:]
    answers = as_xlsx([["MSSV", "Câu 1a: M_max (kNm)", "Mã kiểm tra đề"], ["1", 23.5, code]])
    body = b'--x\r\nContent-Disposition: form-data; name="upload"; filename="b.xlsx"\r\n\r\n%b\r\n--x--\r\n' % answers
    sent = "/grade", body, {"Content-Type": "multipart/form-data; boundary=x"}
    client.edit("set", ["calculations", 0, "inputs", "L"], "5 m")
    assert "Phiên bản" in client.send(*sent)[1]["messages"][0]
    client.send("/revisions/restore", {"name": "Bộ đề 1"})
    assert client.send(*sent)[0] == 200
    again = Client(serve(), "a.yaml")
    for language in ("vi", "en"):
        again.server.language = language
        page = again.send("/teaching")[1].decode()
        assert "<i>M</i><sub>max</sub>: Đã ghi 23,5" in page and not re.search(r"Đã ghi[^<]*\d\.\d", page)
