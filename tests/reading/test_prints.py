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
    assert "loại thí nghiệm" in refusal_of(run, entry)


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


def test_staads_rows_go_on_after_a_page_break_and_in_other_units(tmp_path):
    row = "      0.00    100.00      0.00      0.00      0.00      2.00\n"
    text = f"{PAGE}   7  101{row}   STAAD SPACE  -- PAGE NO.  5\n\n      102{row}"
    found = loads(text + PAGE.replace("MTON", "KN") + f"   7  103{row}", tmp_path).rows
    assert [each.numbers[1] for each in found] == pytest.approx([980665, 980665, 100e3])
    assert found[2].numbers[-1] == 2e3


def test_staads_echo_tells_load_cases_from_combinations(tmp_path):
    echo = "  5. LOAD 1 LOADTYPE DEAD\n  6. LOAD 2 PDELTA\n  7. REPEAT LOAD\n  9. LOAD COMB 3 TH1\n 10. LOAD LIST 4\n"
    rows = "".join(f"   7  {load}  0.0  9.0  0.0  0.0  0.0  0.0\n" for load in (1, 2, 3, 4))
    kinds = [row.kind for row in loads(echo + PAGE + rows, tmp_path).rows]
    assert kinds == ["load_case", "combination", "combination", ""]


def test_displacements_are_not_taken_for_forces():
    table = "Joint;OutputCase;U1;U2;U3;R1;R2;R3\n7;C1;0;0;0.002;0;0;0"
    entry = job("spread-footing") | {"reactions": {"table": table, "joints": [7], "units": "kN-m"}}
    assert "chuyển vị" in refusal_of(run, entry)


def test_robots_plane_frame_has_no_forces_out_of_its_plane(tmp_path):
    reader = Reader(Folder(tmp_path))
    source = read_source(reader, from_data("Node/Case;FX (kN);FZ (kN);MY (kNm)\n7/ 4 (C);-11;660;-20"))
    assert read_loads(reader, find_reactions(source), {}).rows[0].numbers == (-11e3, 0, 660e3, 0, -20e3)
    assert len(reader.warnings) == 1


def piles(header, *cells):
    rows = (f"{x};{y};{cell}" for (x, y), cell in zip([(-1, -1), (1, -1), (-1, 1), (1, 1)], cells, strict=True))
    return run(job("pile-group", layout=None, S=None, piles="\n".join([f"x_m;y_m;{header}", *rows])))


def test_piles_may_be_labelled_but_not_shifted_raked_or_mixed():
    piles("Trục", "A", "A", "B", "B")
    piles("D (mm)", 300, 300, 300, 300)
    for header in ("D (mm)", "Lệch x (mm)", "Độ xiên"):
        assert "unused: C" in refusal_of(piles, header, 3, 3, 4, 4)


def test_a_strip_may_list_its_spans_but_not_a_moment_with_no_unit():
    def strip(header):
        return calcdoc.run(example("strip-footing", columns=f"x (m); N (kN); {header}\n2; 500; 11\n13; 500; 11"))

    strip("Nhịp (m)")
    assert "unused: C" in refusal_of(strip, "Mtt")


@pytest.mark.parametrize(
    ("header", "kinds"),
    [("Ghi chú", ("", "bão hòa")), ("Điều kiện", ("TN", "BH")), ("Phương pháp cắt", ("A", "B")), ("Phụ lớp", "ab")],
)
def test_kinds_of_test_may_differ_only_between_layers(header, kinds):
    def shear(*layers):
        tests = [
            (layer, kind, sigma) for layer, kind in zip(layers, kinds, strict=True) for sigma in range(100, 700, 100)
        ]
        rows = "".join(f"\n{layer};{sigma};{20 + sigma // 3};{kind}" for layer, kind, sigma in tests)
        return run(
            {"id": "TK", "method": "soil-statistics", "inputs": {"shear": f"Lớp;σ (kPa);τ (kPa);{header}{rows}"}}
        )

    shear(1, 2)
    assert "unused: D" in refusal_of(shear, 1, 1)
