"""Reaction tables as people export, paste and save them."""

import openpyxl
import pytest

from calcdoc.reading.files import Folder
from calcdoc.reading.tables.loads import find_reactions, read_loads
from calcdoc.reading.tables.source import read_source
from calcdoc.reading.values import Reader
from calcdoc.reading.yaml_tree import Scalar
from calcdoc.wording import CalcdocError, Place

UNITS = {"kN": "kN", "kN.m": "kN.m"}
HEAD = "Story,Point,Load,FX,FY,FZ,MX,MY,MZ\n"
ROWS = ["BASE,1,TH1,1,2,300,4,5,0\n", "BASE,1,TH2,6,7,800,9,10,0\n"]
UNIT_ROW = ",,,kN,kN,kN,kN-m,kN-m,kN-m\n"


def read(folder, table, reader=None):
    if isinstance(table, str):
        (folder / (name := "r.csv")).write_text(table, encoding="utf-8")
    else:
        table.save(folder / (name := "r.xlsx"))
    reader = reader or Reader(Folder(folder))
    found = read_loads(reader, find_reactions(read_source(reader, Scalar(name, Place("p.yaml", 1)))), UNITS)
    return [(row.joint, row.case, *(round(number / 1000, 6) for number in row.numbers)) for row in found.rows]


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


@pytest.mark.parametrize(
    "table",
    [
        HEAD + UNIT_ROW + ROWS[0] + HEAD + UNIT_ROW + ROWS[1],
        HEAD + "".join(ROWS) + "Ghi chú: xuất từ mô hình\n",
        HEAD + "".join(ROWS).replace("BASE,1,", "BASE,1.0,"),
        HEAD + ROWS[0] + ROWS[1].replace("BASE", "Base"),
        (HEAD + "".join(ROWS)).replace(",", "   "),
    ],
    ids=["two-exports-joined", "footnote", "label-with-decimals", "storey-in-two-cases", "spaces"],
)
def test_an_untidy_table_reads_as_the_clean_one(tmp_path, table):
    assert read(tmp_path, table) == [("1", "TH1", 1, 2, 300, 4, 5), ("1", "TH2", 6, 7, 800, 9, 10)]


def test_a_sum_is_no_joint_but_may_be_a_case(tmp_path):
    reader = Reader(Folder(tmp_path))
    table = HEAD + 'BASE,1,Tổng,1,2,300,4,5,0\nSummation,"0, 0, Base",TH1,1,2,300,4,5,0\n'
    assert read(tmp_path, table, reader) == [("1", "Tổng", 1, 2, 300, 4, 5)]
    assert [warning.place.line for warning in reader.warnings] == [3]


def test_shears_may_be_called_q(tmp_path):
    assert read(tmp_path, "Tên cột;Tổ hợp;N;Mx;My;Qx;Qy\nC1;TH1;300;1;2;3;4\n") == [("C1", "TH1", 300, 3, 4, 1, 2)]


def test_a_hidden_copy_of_the_sheet_is_passed_over(tmp_path):
    book = workbook(["Joint", "Case", "N"], [1, "TH1", 300])
    book.copy_worksheet(book.active).sheet_state = "hidden"
    assert read(tmp_path, book) == [("1", "TH1", 300, 0, 0, 0, 0)]


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("Joint  Case  StepType  F1  F2  F3  M1  M2  M3\n1  TH1            1  2  300  4  5  6\n", "dòng 2"),
        ("Joint  Case  N  H_x  M_y\n1  TH1  300       20\n", "dòng 2"),
        ("Joint;Case;N;;M_y\n1;TH1;300;25;20\n", "25"),
        (HEAD.replace("MZ", "FZ") + ROWS[0], "FZ"),
        (HEAD + ROWS[0] + ROWS[1].replace(",1,", ",#REF!,"), "ô B3: ô này là lỗi công thức #REF!"),
        (workbook(["Joint", "Case", "N", "M_y"], [1, "TH1", 300, "=C2*0.1"]), "dòng 2, cột M_y"),
    ],
    ids=["empty-step", "empty-load", "no-heading", "column-twice", "error-for-a-label", "formula-without-value"],
)
def test_a_table_that_could_be_misread_is_refused(tmp_path, table, words):
    with pytest.raises(CalcdocError) as caught:
        read(tmp_path, table)
    assert words in str(caught.value.problems[0])
