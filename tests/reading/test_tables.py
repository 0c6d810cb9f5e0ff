"""Tables in every form that a spreadsheet or a laboratory gives them."""

import datetime
import math
import unicodedata

import openpyxl
import pytest
from support import ONE, custom, refusal_of

import calcdoc
from calcdoc.reading.old_fonts import converted, from_tcvn3, old_font_of

HEADER = "layer;sample;gamma (kN/m3);E (kPa)"
BODY = "Sét;A;17,3;4100\nSét;B;17,1;3800\nCát;C;18,5;\n"
CLEAN = f"{HEADER}\n{BODY}"
CELLS = [["Sét", "A", 17.3, 4100], ["Sét", "B", 17.1, 3800], ["Cát", "C", 18.5, None]]
READ = {
    "gamma[Sét/1]": 17300, "gamma[Sét/2]": 17100, "gamma[Cát/1]": 18500, "E[Sét/1]": 4.1e6, "E[Sét/2]": 3.8e6,
}  # fmt: skip


@pytest.fixture
def run(tmp_path):
    def run(content, table="samples", file="t.csv", head=""):
        if isinstance(content, openpyxl.Workbook):
            content.save(tmp_path / "t.xlsx")
            file = file.replace("t.csv", "t.xlsx")
        else:
            (tmp_path / "t.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        job = f"- id: TK\n  method: soil-statistics\n  inputs:\n    {table}: {file}\n"
        (tmp_path / "p.yaml").write_text(f"calcdoc: 1\n{head}\ncalculations:\n{job}", encoding="utf-8")
        return calcdoc.run(tmp_path / "p.yaml")

    return run


def given(note):
    return {value.name: value.si for value in note.trace.values().values() if value.origin == "given"}


def workbook(*rows, title="Mẫu"):
    book = openpyxl.Workbook()
    book.active.title = title
    for row in rows or (HEADER.split(";"), *CELLS):
        book.active.append(row)
    return book


FORMS = {
    "semicolon": CLEAN,
    "tab": CLEAN.replace(";", "\t"),
    "comma": CLEAN.replace(",", ".").replace(";", ","),
    "quoted commas": "\n".join(",".join(f'"{cell}"' for cell in line.split(";")) for line in CLEAN.splitlines()),
    "spaces": CLEAN.replace(";\n", ";-\n").replace(";", "   "),
    "markdown": f"|{HEADER}|\n|---|---|---|---|\n".replace(";", "|")
    + "".join(f"| {line.replace(';', ' | ')} |\n" for line in BODY.splitlines()),
    "utf-8 mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(";", "\t").replace("\n", "\r\n").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-le"),
    "windows-1258": f"Lơ\u0301p;Mâ\u0303u;Dung tro\u0323ng (kN/m³);E (kPa)\n{BODY}".encode("cp1258"),
    "nfd": unicodedata.normalize("NFD", f"Lớp;Mẫu;γ (kN/m3);E (kPa)\n{BODY}"),
    "title": f"sep=;\nBẢNG CHỈ TIÊU, HỐ KHOAN 1;;;\n\n{CLEAN}",
    "empty rows": CLEAN.replace("\n", "\n;;;\n\n"),
    "empty columns": "".join(f";{line};;\n" for line in CLEAN.splitlines()),
    "capitals": f"LỚP;MẪU;GAMMA (KN/M3);E (KPA)\n{BODY}",
    "small letters": f"lop;mau;gamma [kn/m3];e, kpa\n{BODY}",
    "words and symbol": f'Lớp;Số hiệu mẫu;"Dung trọng γ\n(kN/m³)";E（kPa）\n{BODY}',
    "bare units": f"Lớp;Mẫu;γ kN/m3;e kpa\n{BODY}",
    "unit row": f"Lớp;Mẫu;γ;E\n;-;(kN/m3);kPa\n{BODY}",
    "row of dashes": f"{HEADER}\n;;-;-\n{BODY}",
    "symbol row": f"Lớp;Mẫu;Dung trọng;E\n;;γ;E\n;;kN/m3;kPa\n{BODY}",
    "two tiers": f"Lớp;;Chỉ tiêu;\n;Mẫu;γ (kN/m3);E (kPa)\n{BODY}",
    "numbered columns": f"{HEADER}\n(1);(2);(3);(4)\n{BODY}",
    "bare column numbers": f"{HEADER}\n1;2;3;4\n{BODY}",
    "layer in its first row": CLEAN.replace("Sét;B", ";B"),
    "summaries": CLEAN + "Trung bình;;17,6;3950\nSét;Trung bình lớp 1:;17,2;3950\nSét;Max;17,3;4100\n;GTTB;17;4000\n",
    "signatures": CLEAN + ";;Hà Nội, ngày 3 tháng 4 năm 2020;\nNgười lập;;Người kiểm tra;\nA;;B;\n",
    "header on each page": CLEAN.replace("Cát;", f"{HEADER}\nCát;"),
    "tcvn3": "Líp;MÉu;Dung träng (kN/m3);E (kPa)\n" + BODY.replace("é", "Ð").replace("á", "¸"),
    "tcvn3 bytes": ("Líp;MÉu;Träng l\xadîng riªng (kN/m³);E (kPa)\n" + BODY.replace("é", "Ð").replace("á", "¸")).encode(
        "cp1252"
    ),
    "vni": "Lôùp;Maãu;Dung troïng töï nhieân (kN/m3);E (kPa)\n" + BODY.replace("é", "eù").replace("á", "aù"),
    "vni bytes": ("LÔÙP;Maãu;Dung troïng (kN/m3);E (kPa)\n" + BODY.replace("é", "eù").replace("á", "aù")).encode(
        "cp1252"
    ),
    "two languages": f'"Lớp\nLayer";Mẫu/Sample;"Dung trọng tự nhiên\nWet dens.\n(kN/m3)";E (kPa)\n{BODY}',
    "unit in a title": f"Bảng 2 (đơn vị: kN/m3)\nLớp;Mẫu;γ;E (kPa)\n{BODY}",
    "serial numbers": f"STT;{HEADER}\n" + "".join(f"{n};{line}\n" for n, line in enumerate(BODY.splitlines(), 1)),
    "units in cells": "layer;sample;gamma;E (kPa)\nSét;A;17,3 kN/m3;4,1 MPa\nSét;B;17100 N/m3;3800\nCát;C;18,5kN/m3",
    "thousands": CLEAN.replace("4100", "4.100").replace("3800", "3 800"),
    **{f"dash {dash}": CLEAN.replace(";\n", f";{dash}\n") for dash in "-–—"},
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_of_a_text_table_gives_the_same_numbers(run, form):
    note = run(FORMS[form])
    assert given(note) == pytest.approx(READ)
    assert "không được dùng" not in str(note.results()["warnings"])


def test_a_pasted_block_and_a_list_give_the_same_numbers():
    rows = [dict(zip(HEADER.split(";"), cells, strict=True)) for cells in CELLS]
    for table in (CLEAN.replace(";", "\t"), rows):
        assert given(calcdoc.calculate("soil-statistics", {"samples": table})) == pytest.approx(READ)


@pytest.mark.parametrize(
    ("content", "place", "words"),
    [
        (CLEAN.replace("17,1", "ướt"), "dòng 3, cột gamma", "“ướt” không phải là số"),
        (CLEAN.replace("17,1", "17,1-17,4"), "dòng 3, cột gamma", "không phải là số"),
        (CLEAN.replace(" (kPa)", ""), "dòng 2, cột E", "thiếu đơn vị"),
        (CLEAN.replace("Cát;", ";") + "Cát;D;18,6;", "dòng 4", "thiếu layer"),
        (CLEAN.replace(";", ","), "dòng 2", "dấu chấm phẩy"),
        (CLEAN.replace("gamma", "gama"), "dòng 1", "viết “gamma”"),
        (CLEAN.replace("E (kPa)", "γ (kN/m3)"), "dòng 1", "cùng một cột"),
        (f"{HEADER}\n;;T/m3;kPa\n{BODY}", "dòng 1", "hai đơn vị"),
        ("layer;sample;gamma (kN/m3)\n1;2;3\n1;4;18", "dòng 2", "đánh số các cột"),
        ("Lớp;Mẫu;γ (kN/m3)\n1;M1;18\n1;M2;19\n1;Đại diện;18,5", "dòng 4", "hàng tổng hợp"),
        ("Lớp;Mẫu;γ (kN/m3)\n1;M1;18\n1;M2;19\n1;;18,5", "dòng 4", "hàng tổng hợp"),
        ("layer;;gamma (kN/m3)\n1;18;17", "dòng 2", "không có tiêu đề"),
        ("layer  sample  gamma (kN/m3)\n1  18\n", "dòng 2", "dấu -"),
        ("layer;E (kPa)\n1;4.100\n", "dòng 2, cột E", "hai cách đọc"),
        (HEADER, "dòng 1", "không có hàng số liệu"),
    ],
    ids=range(15),
)
def test_a_doubtful_table_is_refused_at_its_place(run, content, place, words):
    lines = refusal_of(run, content).split("\n")
    assert any(line.startswith(f"t.csv, {place}") and words in line for line in lines)


def test_a_table_follows_the_projects_decimal_mark(run):
    assert given(run("layer;E (kPa)\n1;4.100\n", head="decimal: comma")) == {"E[1/1]": 4.1e6}


def test_an_unused_column_is_named_in_a_warning(run):
    note = run(f"{HEADER};Độ dẻo\n" + BODY.replace("\n", ";trung bình\n"))
    assert given(note) == pytest.approx(READ)
    assert "Độ dẻo" in str(note.results()["warnings"])


@pytest.mark.parametrize("mass", ["t/m3", "g/cm3"])
def test_a_density_column_is_taken_under_gravity(run, mass):
    assert given(run(f"Lớp;γ ({mass})\n1;1,8\n")) == pytest.approx({"gamma[1/1]": 1800 * 9.80665})


@pytest.mark.parametrize(
    "table",
    [
        "Lớp;Mẫu;σ (kPa);τ (kPa)\n1;7;100;52\n1;7;200;84\n1;7;300;113",
        "Lớp;Mẫu;100 kPa;200 kPa;300 kPa\n1;7;52;84;113",
        "Lớp;Mẫu;τ (σ = 100 kPa);τ (σ = 200 kPa);τ (σ = 300 kPa)\n1;7;52;84;113",
        "Lớp;Mẫu;τ100 (kPa);τ200 (kPa);τ300 (kPa)\n1;7;52;84;113",
        "Lớp;Mẫu;100;200;300\n;;kPa;kPa;kPa\n1;7;52;84;113",
        "STT;Lớp;Mẫu;Độ sâu;0,1 MPa (kPa);0,2 MPa (kPa);0,3 MPa (kPa);0,4 MPa\n9;1;7;3,5;52;84;113;-",
    ],
    ids=range(6),
)
def test_shear_tests_read_the_same_by_point_and_by_sample(run, table):
    assert sorted(given(run(table, "shear")).values()) == pytest.approx([52e3, 84e3, 100e3, 113e3, 200e3, 300e3])


def test_layers_take_vietnamese_headers_and_tell_e_from_its_capital():
    layers = "Lớp;Chiều dày (m);γ (kN/m3);φ°;e;E (kPa)\nSét;3;18;20;0,7;9000\nCát;∞;19;-;-;-"
    note = custom({}, ONE, ground={"layers": layers}, decimal="comma")
    assert sorted(given(note).values()) == pytest.approx([math.radians(20), 0.7, 3, 18e3, 19e3, 9e6])
    assert "không được dùng" not in str(note.results()["warnings"])


def test_a_layers_number_may_stand_beside_its_name():
    note = custom({}, ONE, ground={"layers": "Lớp;Tên đất;Lực dính c (kPa)\n1;Sét xám;12"})
    assert list(given(note).values()) == [12e3]
    assert [choice.option for choice in note.trace.grounds[0].choices] == ["Sét xám"]


def test_a_workbook_may_have_a_title_and_a_merged_layer_name(run):
    book = workbook(["BẢNG 1"], [], ["Lớp", "Mẫu", "γ", "E"], [None, None, "kN/m3", "kPa"], *CELLS)
    for span in ("A1:D1", "A3:A4", "B3:B4", "A5:A6"):
        book.active.merge_cells(span)
    assert given(run(book)) == pytest.approx(READ)


def test_a_workbooks_numbers_have_one_reading_and_its_labels_keep_their_zeros(run):
    book = workbook(["Lớp", "γ (kN/m3)", "W (%)"], [1.1, 17.125, 0.25])
    book.active["A2"].number_format, book.active["C2"].number_format = "0.00", "0%"
    assert given(run(book, head="decimal: comma")) == pytest.approx({"gamma[1.10/1]": 17125, "W[1.10/1]": 0.25})


def test_one_of_several_sheets_is_chosen_by_name(run):
    book = workbook()
    book.copy_worksheet(book.active).title = "Cũ"
    book["Cũ"]["C2"] = 20
    assert "Mẫu, Cũ" in refusal_of(run, book)
    assert "viết “Mẫu”" in refusal_of(run, book, file="t.xlsx#Mẫu1")
    assert given(run(book, file="t.xlsx#mẫu")) == pytest.approx(READ)
    assert given(run(book, file="{file: t.xlsx, sheet: Cũ}"))["gamma[Sét/1]"] == 20e3
    book["Cũ"].sheet_state = "hidden"
    assert given(run(book)) == pytest.approx(READ)


def test_a_hidden_row_counts_with_a_warning(run):
    book = workbook()
    book.active.row_dimensions[3].hidden = True
    note = run(book)
    assert given(note) == pytest.approx(READ)
    assert "đang ẩn (3)" in str(note.results()["warnings"])


@pytest.mark.parametrize(
    ("value", "words"),
    [("=C2+1", "chưa được tính"), ("#DIV/0!", "lỗi công thức #DIV/0!"), (datetime.date(2024, 1, 17), "17/01/2024")],
)
def test_a_workbook_cell_that_is_no_number_is_refused(run, value, words):
    book = workbook()
    book.active["C3"] = value
    message = refusal_of(run, book)
    assert message.startswith("t.xlsx, trang Mẫu, dòng 3, cột gamma")
    assert words in message


def test_a_merged_number_is_refused(run):
    book = workbook()
    book.active.merge_cells("C2:C3")
    assert "tách ô" in refusal_of(run, book)


def test_a_damaged_workbook_is_refused(run):
    assert "không đọc được bảng tính" in refusal_of(run, b"PK\x03\x04 cut short")


@pytest.mark.parametrize(
    "cells", [["MX (T·m)", "MY (T·m)"], ["Mx [N·m]", "My [N·m]", "Câu 1"], ["×", "×", "Bê tông"], ["µ", "d (µm)"]]
)
def test_units_and_signs_are_not_taken_for_an_old_font(cells):
    assert old_font_of(cells) is None
    assert [converted(cell, from_tcvn3) for cell in cells[:2]] == cells[:2]
