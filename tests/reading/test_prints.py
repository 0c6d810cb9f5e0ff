"""Robot's and STAAD's prints, and columns of other tables that must not be set aside."""

import pytest
from foundations import job, run
from spreadsheets import saved
from support import example, refusal_of

import calcdoc
from calcdoc.cli.tables import KINDS
from calcdoc.project.inspection import inspect_table
from calcdoc.reading.files import Folder
from calcdoc.reading.tables import numbers
from calcdoc.reading.tables.dialects.joints import Joints
from calcdoc.reading.tables.loads import find_reactions, read_loads
from calcdoc.reading.tables.source import read_source
from calcdoc.reading.values import Reader
from calcdoc.reading.yaml_tree import from_data


def loads(text, folder):
    reader = Reader(Folder(folder))
    table = read_loads(reader, find_reactions(read_source(reader, from_data(text))), {})
    assert not reader.warnings
    return table


@pytest.mark.parametrize("head", ["Node/Case", "Noeud/Cas"])
def test_robot_has_the_node_and_the_case_in_one_column(head, tmp_path):
    forces = ";".join([*(f"F{axis} [kN]" for axis in "XYZ"), *(f"M{axis} [kNm]" for axis in "XYZ")])
    rows = ["7/ 1", "7/ 4 (C)", "12/ ULS+", "12/ ULS/ 3", "Sum of reac."]
    table = loads(
        "\n".join([f"{head};{forces}", *(f"{each};-11,5;0;660;0;-20;0" for each in rows), "Cas 4 (C);COMB1"]), tmp_path
    )
    assert [(row.joint, row.case, row.step, row.kind) for row in table.rows] == [
        ("7", "1", "", "load_case"),
        ("7", "4", "", "combination"),
        ("12", "ULS", "Max", "combination"),
        ("12", "ULS/3", "", "combination"),
    ]
    assert table.rows[1].numbers == (-11500, 0, 660e3, 0, -20e3)


PAGE = """
      STAAD SPACE                                              -- PAGE NO.    4
   SUPPORT REACTIONS -UNIT MTON METE    STRUCTURE TYPE = SPACE
   -----------------

 JOINT  LOAD   FORCE-X   FORCE-Y   FORCE-Z     MOM-X     MOM-Y     MOM Z

"""
OUTPUT = f"""     1. STAAD SPACE
     2. UNIT METER MTON{PAGE}      7  101      0.00     61.00      2.00      0.00      0.00      0.00{PAGE}\
         102 -10000.00-120000.50      0.00      1.00      4.00      3.00
   MEMBER END FORCES    STRUCTURE TYPE = SPACE
      1  101      9.00      9.00      9.00      9.00      9.00      9.00
"""


def test_staads_output_is_read_across_its_pages(tmp_path):
    found = [(row.joint, row.case, *(each / 9806.65 for each in row.numbers)) for row in loads(OUTPUT, tmp_path).rows]
    assert found == [
        pytest.approx(each) for each in [("7", "101", 0, 61, 2, 0, 0), ("7", "102", -1e4, -120000.5, 0, 1, 3)]
    ]
    assert loads(OUTPUT.replace("UNIT METER MTON", "SET Z UP"), tmp_path).names[-1] == "MY"
    assert "***" in refusal_of(loads, OUTPUT.replace("     61.00", "**********"), tmp_path)


def test_forces_may_be_headed_as_degrees_of_freedom(tmp_path):
    text = "Joint;OutputCase;U1;U2;U3;R1;R2;R3\nText;Text;KN;KN;KN;KN-m;KN-m;KN-m\n1;C1;1;2;300;4;5;6"
    assert loads(text, tmp_path).rows[0].numbers == (1e3, 2e3, 3e5, 4e3, 5e3)
    assert refusal_of(loads, text.replace("KN-m", "Radians").replace("KN", "m"), tmp_path)


@pytest.mark.parametrize(
    ("method", "inputs", "words"),
    [
        ("pile-group", {"layout": None, "S": None, "piles": "Đài;x_m;y_m\nM1;1;0\nM1;-1;0\nM2;0;1"}, "nhiều nhóm"),
        ("spread-footing", {"neighbours": "x (m);y (m);l (m);b (m);p_gl (kPa);Xoay (°)\n5;0;4;1;99;90"}, "unused: F"),
    ],
)
def test_a_column_that_parts_the_rows_or_turns_them_is_refused(method, inputs, words):
    assert words in refusal_of(run, job(method, **inputs))


def test_an_unknown_load_does_not_count_as_zero():
    def strip(header):
        return calcdoc.run(example("strip-footing", columns=f"x (m); N (kN); {header}\n2; 500; 40\n13; 500; 40"))

    assert "unused: C" in refusal_of(strip, "Mtt (kNm)")
    assert strip("M_y_kNm")["M_y[1]"].si == 40e3


def test_two_kinds_of_shear_test_are_not_pooled():
    rows = "".join(f"\n1;{kind};{sigma};{sigma / 3:.0f}" for kind in ("UU", "CU") for sigma in (100, 200, 300))
    entry = {"id": "TK", "method": "soil-statistics", "inputs": {"shear": f"Lớp;Sơ đồ;Áp suất σ (kPa);τ (kPa){rows}"}}
    assert "nhiều loại thí nghiệm" in refusal_of(run, entry)


def test_inspect_takes_no_sheet_of_materials_for_a_laboratorys(tmp_path):
    reactions = [["TABLE:  Joint Reactions"], ["Label", "Output Case", "FX", "FY", "FZ", "MX", "MY"]]
    reactions += [["", "", "kN", "kN", "kN", "kN-m", "kN-m"], [1, "C1", 1, 2, 300, 4, 5]]
    titled = [["TABLE:  Mat Prop - Basic"], ["Material", "Unit Weight", "E"], ["", "kN/m³", "MPa"], ["B25", 25, 30000]]
    file = saved(tmp_path, "xlsx", reactions, Titled=titled, Plain=titled[1:])
    assert [(each.account.kind, each.problems) for each in inspect_table(tmp_path / file, KINDS, {})] == [
        ("reactions", [])
    ]


@pytest.mark.parametrize("form", ["xlsx", "comma.csv"])
def test_a_table_past_the_limit_is_refused_before_its_rows_are_read(form, tmp_path, monkeypatch):
    monkeypatch.setattr(Joints, "most_rows", 100)
    monkeypatch.setattr(numbers._Parser, "_number", lambda *_: pytest.fail("a row was worked"))
    file = saved(tmp_path, form, [["joint", "N (kN)"], *([n, 500] for n in range(101))])
    assert "tối đa 100 hàng" in refusal_of(loads, file, tmp_path)


@pytest.mark.parametrize(("grade", "R_b", "R_bt"), [("B22,5", 13, 0.975), ("B27.5", 15.75, 1.1), ("B20", 11.5, 0.9)])
def test_a_class_between_those_of_the_table_is_interpolated(grade, R_b, R_bt):
    note = run(job("spread-footing", concrete=grade))
    assert (note["R_b"].si, note["R_bt"].si) == pytest.approx((R_b * 1e6, R_bt * 1e6))
    assert bool(note["R_b"].working) == (grade != "B20")
