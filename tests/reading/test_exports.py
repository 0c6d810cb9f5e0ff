"""Programs' exports: case types, envelopes, axes and coordinates."""

import json
import zipfile

import pytest
from foundations import checks, job, run
from spreadsheets import saved
from support import refusal_of

from calcdoc.cli import invoke
from calcdoc.engine.foundation import LOADS

HEADER = ["Story", "Label", "Unique Name", "Output Case", "Case Type", "Step Type", "FX", "FY", "FZ", "MX", "MY", "MZ"]
ETABS = [["TABLE:  Joint Reactions"], HEADER, [""] * 6 + ["kN"] * 3 + ["kN-m"] * 3]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def row(case, kind, FZ, MY=0, step="", label=1, name=11):
    return ["Base", label, name, case, kind, step, 0, 0, FZ, 0, MY, 0]


def footing(*rows, **keys):
    table = "\n".join(";".join(map(str, each)) for each in (*ETABS, *rows))
    return run(job("spread-footing", {"table": table, **keys}))


def warnings(note):
    return " ".join(note.results()["warnings"])


SINGLE = [row("Dead", "LinStatic", 800), row("Live", "LinStatic", 500), row("Modal", "LinModEigen", -9, step="Mode")]


def test_only_combinations_are_taken_and_the_note_says_so():
    note = footing(*SINGLE, row("C1", "Combination", 900))
    assert {check["case"] for check in checks(note).values()} == {"C1"}
    assert warnings(note) == ""
    assert all(words in note.html() for words in ("riêng lẻ: Dead, Live", "dao động: Modal", "Dùng các tổ hợp: C1"))


def test_a_case_that_outweighs_every_combination_is_warned_of():
    assert "P-delta không phải tổ hợp" in warnings(
        footing(row("C1", "Combination", 500), row("P-delta", "NonStatic", 900))
    )


def test_rows_after_a_summation_or_under_other_units_are_not_lost():
    head = "Node;Load;FX(kN);FY(kN);FZ(kN);MX(kN·m);MY(kN·m)\n"
    table = f"{head}5;A;0;0;600;0;0\nSUMMATION OF REACTION FORCES PRINTOUT\n;A;0;0;600\n{head}5;B;0;0;1600;0;0"
    assert checks(run(job("spread-footing", {"table": table})))["p_mean"]["case"] == "B"
    for other in (
        table.replace(f"600\n{head}", f"600\n{head.replace('kN', 'tonf')}"),
        f"{table}\nGhi chú: đơn vị T, m",
    ):
        assert len(refusal_of(run, job("spread-footing", {"table": other})).splitlines()) == 1


def test_load_cases_alone_are_refused_unless_they_are_named():
    assert "riêng lẻ: Dead, Live" in refusal_of(footing, *SINGLE)
    note = footing(*SINGLE, cases=["*"])
    assert {check["case"] for check in checks(note).values()} <= {"Dead", "Live"}
    assert "Dead, Live là trường hợp tải riêng lẻ" in warnings(note)
    untyped = "Story,Point,Load,FX,FY,FZ,MX,MY\nBASE,1,DEAD,0,0,80,0,0\nBASE,1,LIVE,0,0,50,0,0"
    assert "DEAD, LIVE" in refusal_of(run, job("spread-footing", {"table": untyped, "units": "Ton-m"}))


def test_a_combination_that_no_pattern_takes_is_named():
    assert "EQ1 không được chọn" in warnings(
        footing(row("C1", "Combination", 300), row("EQ1", "Combination", 9), cases=["C*"])
    )


@pytest.mark.parametrize("cases", [{}, {"cases": ["EQ Max"]}])
def test_an_envelope_is_taken_at_every_corner(cases):
    note = footing(row("EQ", "Combination", 700, 400, "Max"), row("EQ", "Combination", 300, -110, "Min"), **cases)
    worst = checks(note)["p_min"]
    assert (worst["case"], worst["passed"]) == ("EQ (FZ min, MY max)", False)
    # 300/6 − 6·400/(2·3²) + 20·1.5, in kPa
    assert min(value.si for ref, value in note.trace.values().items() if ref.startswith("M1.p_min")) == pytest.approx(
        -53_333.3
    )
    assert "thiên về an toàn" in note.html()


def test_combinations_picked_by_hand_are_no_envelope():
    table = "joint;case;N (kN);M (kNm)\n1;N max;700;400\n1;N min;300;0"
    assert checks(run(job("spread-footing", {"table": table})))["p_min"]["case"] == "N max"


STAAD = "Node,L/C,Fx kN,Fy kN,Fz kN,Mx kNm,My kNm,Mz kNm\n7,101 DL+LL,-20,900,8,24,0,60\n,102 DL+W,0,100,0,0,0,0"


def test_with_y_up_the_loads_agree_with_statics():
    # A column 3 m high is pushed at its top by (20, −900, −8) kN in X, Y, Z, so by 20 and 8 kN along x and y = −Z.
    for table, keys in ((STAAD, {}), (STAAD.replace("L/C", "Case"), {"up": "y"})):
        note = run(job("spread-footing", {"table": table, "cases": ["101*"], **keys}))
        assert [note[f"M1.{name}"].si / 1000 for name in LOADS] == [900, 20, 8, 24, 60]
    assert "up: y" in warnings(run(job("spread-footing", {"table": STAAD.replace("L/C", "Case")})))
    stated = ",,Horizontal,Horizontal,Vertical,Moment,,\n" + STAAD
    assert run(job("spread-footing", {"table": stated, "cases": ["101*"]}))["M1.N"].si == 8000
    assert "trục Z là trục thẳng đứng" in refusal_of(run, job("spread-footing", {"table": stated, "up": "y"}))


def test_a_print_is_read_by_its_alignment_and_midas_without_its_totals():
    printed = """Table:  Joint Displacements
   Joint  OutputCase        U1
       1       COMB1     0.001
Table:  Joint Reactions
   Joint  OutputCase    CaseType  StepType      F1      F2       F3      M1      M2
                                                KN      KN       KN    KN-m    KN-m
       1       COMB1 Combination             0.000   0.000  640.500   0.000   0.000
Table:  Base Reactions
   OutputCase  GlobalFZ
        COMB1    9999.0
"""
    midas = "Node,Load,FX(kN),FY(kN),FZ(kN),MX(kN·m),MY(kN·m)\n5,LCB1,0,0,640.5,0,0\n"
    midas += "SUMMATION OF REACTION FORCES PRINTOUT\n,Load,FX(kN)\n,LCB1,0,0,9999"
    for table in (printed, midas):
        note = run(job("spread-footing", {"table": table}))
        assert (note["M1.N"].si, warnings(note)) == (640_500, "")


def test_a_whole_model_export_gives_its_reactions_in_its_own_units(tmp_path):
    def sheet(title, load):
        return [[f"TABLE:  {title}"], ["Joint", "OutputCase", "F1", "F2", "F3", "M1", "M2"], [1, "C", 0, 0, load, 0, 0]]

    control = [["TABLE:  Program Control"], ["ProgramName", "CurrUnits"], ["Text", "Text"], ["SAP2000", "Tonf, m, C"]]
    sheets = {
        "Joint Reactions": [*sheet("Joint Reactions", 50), ["", "", "", "", "", "", "", "", 0.94]],
        "Program Control": control,
    }
    note = run(
        job("spread-footing", {"table": saved(tmp_path, "xlsx", sheet("Element Joint Forces - Frames", 7), **sheets)})
    )
    assert note["M1.N"].si == pytest.approx(50 * 9806.65)
    assert "Các ô I4 nằm ngoài" in warnings(note)


TWO_JOINTS = [*ETABS, row("C", "Combination", 300, name=2), row("C", "Combination", 900, label=2, name=3)]
OBJECTS = [
    ["TABLE:  Objects and Elements - Joints"],
    ["Story", "Element Name", "Object Type", "Object Label", "Object Name", "Global X", "Global Y", "Global Z"],
    [*[""] * 5, "mm", "mm", "mm"],
    ["Story1", 1, "Joint", 2, 1, 9000, 0, 3000],
    ["Story1", "~7", "Shell", "F1", 3, 50_000, 0, 3000],
    ["Base", 2, "Joint", 1, 2, 0, 0, 0],
    ["Base", 3, "Joint", 2, 3, 4000, 0, 0],
]
BAYS = [["TABLE:  Point Bays"], ["Label", "X", "Y"], ["", "m", "m"], [1, 0, 0], [2, 4, 0], [3, 18, 0]]
UNIQUE = [
    ["TABLE:  Point Object Connectivity"],
    ["UniqueName", "X", "Y"],
    ["", "m", "m"],
    [1, 18, 0],
    [2, 0, 0],
    [3, 4, 0],
]


@pytest.mark.parametrize("sheets", [{"A": OBJECTS}, {"A": BAYS}, {"A": UNIQUE}, {"A": BAYS, "B": OBJECTS, "C": UNIQUE}])
def test_coordinates_are_joined_on_the_right_key(tmp_path, sheets):
    file = saved(tmp_path, "xlsx", TWO_JOINTS, **sheets)
    assert run(job("spread-footing", {"table": file}), building={"coordinates": file})["building.distance"].si == 4


def test_a_label_is_never_joined_to_a_unique_name(tmp_path):
    file = saved(tmp_path, "xlsx", [each[:2] + each[3:] for each in TWO_JOINTS], A=UNIQUE)
    assert "không ghép được" in refusal_of(run, job("spread-footing", {"table": file}), building={"coordinates": file})


def test_inspect_shows_each_table_of_a_workbook(tmp_path, capsys):
    assert invoke(["inspect", saved(tmp_path, "xls", [*TWO_JOINTS, *SINGLE], A=OBJECTS), "--json"]) == 0
    reactions, coordinates = json.loads(capsys.readouterr().out)["tables"]
    assert (reactions["program"], reactions["joints"], reactions["cases"]) == ("ETABS", ["1", "2"], ["C"])
    assert {each["reason"]: each["count"] for each in reactions["rows_set_aside"]} == {
        "title": 1,
        "load_case": 2,
        "mode": 1,
    }
    assert (coordinates["sheet"], coordinates["rows_used"]["count"]) == ("A", 3)


def test_formatted_and_merged_emptiness_is_passed_over(tmp_path):
    with (
        zipfile.ZipFile(saved(tmp_path, "xlsx", TWO_JOINTS[:4])) as book,
        zipfile.ZipFile("big.xlsx", "w", zipfile.ZIP_DEFLATED) as big,
    ):
        empty = "".join(f'<row r="{n}" s="0"><c r="A{n}" s="0"/></row>' for n in range(5, 200_000))
        last = '<row r="200000"><c r="P200000"><v>1</v></c></row></sheetData>'
        last += '<mergeCells><mergeCell ref="R1:Z1048576"/></mergeCells>'
        for name in book.namelist():
            big.writestr(name, book.read(name).replace(b"</sheetData>", (empty + last).encode()))
    note = run(job("spread-footing", {"table": "big.xlsx"}))
    assert note["M1.N"].si == 300e3
    assert "P200000" in warnings(note)
