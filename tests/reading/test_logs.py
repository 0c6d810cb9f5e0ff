"""Borehole logs, SPT counts and soundings, as site reports and rigs write them."""

import openpyxl
import pytest
from engineering import Outcome
from spreadsheets import FORMS, saved
from support import refusal_of

import calcdoc
from calcdoc.project.inspection import inspect_table
from calcdoc.wording import plain

FOOTING = {"id": "M1", "method": "spread-footing", "parts": ["settlement"]}
FOOTING["inputs"] = {"l": "2 m", "b": "2 m", "D_f": "1 m", "p_mean": "150 kPa"}
SITE = """Hố khoan;Lớp;Từ (m);Đến (m);γ (kN/m3);E (kPa);Mực nước ngầm (m)
HK1;1;0;4;18;8000;5
;2;4;12;19;20000;
HK2;1;0;5.5;18;8000;6
;2;5.5;14;19;20000;
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*jobs, **project):
    return calcdoc.run({"decimal": "point", "calculations": list(jobs or [FOOTING]), **project})


def ground(layers, **more):
    return run(ground={"layers": layers, **more})


def bottoms(note, index=0):
    return [value.si for value in note.trace.grounds[index].values if value.name.startswith("bottom[")]


def log(header, *rows):
    return "\n".join([f"{header};γ (kN/m3);E (kPa)", *(f"{row};18;9000" for row in rows)])


@pytest.mark.parametrize(
    "table",
    [
        log("Depth from [m];Depth to [m]", "0;2.6", "2.6;25"),
        log("Độ sâu đáy lớp (m)", "2.6", "25"),
        log("Đáy lớp (m);Dày (m)", "2.6;2.6", "25;22.4"),
        log("top_m;base_m", "0;2.6", "2.6;25"),
        log("From;To", "0 m;2.6 m", "2.6 m;25 m"),
        log("Độ sâu (m)", "0.0 ÷ 2.6", "2.6 - 25.0"),
        log("Cao độ mặt lớp (m);Cao độ đáy lớp (m)", "+1.2;-1.4", "-1.4;-23.8"),
        log("Chiều dày (m);Cao độ đáy lớp (m)", "2.6;-1.4", ";-23.8"),
        log("Chiều dày (m);Chiều sâu hố khoan (m)", "2.6;25", ";25"),
        log("Depth (m bgl);Level (mOD);Thickness (m)", "2.6;-1.4;(2.60)", "25;-23.8;(22.40)"),
        log("Từ (m);Đến (m)", "0;2.6", "-;-", "2.6;25", ";"),
        log("Độ sâu đáy (m)", "2.6", "25", "-"),
        log("Chiều dày (m)", "2.6", "Không gặp", "22.4", "không gặp"),
        log("Chiều dày (m);Ghi chú", "2.6;", "22.4;", ";không gặp"),
        log("Chiều dày (m);Mực nước ngầm (m)", "2.6;không gặp", "22.4;không gặp"),
        log("Độ sâu (m);Chiều dày (m)", "0;2.6", "2.6;22.4"),
        log("Chiều dày (m);Cao độ đáy lớp (m);Độ sâu lấy mẫu (m)", "2.6;-1.4;1.5", "22.4;-23.8;9"),
        "Độ sâu (m);;γ;E\nTừ;Đến;kN/m3;kPa\n0;2.6;18;9000\n2.6;25;18;9000",
        "| depth_to_cm | gamma_kNm3 | E_MPa |\n|:-:|:--|--:|\n| 260 | 18 | 9 |\n| 2500 | 18 | 9 |",
        [{"depth_to": f"{depth} m", "gamma": "18 kN/m3", "E": "9 MPa"} for depth in (2.6, 25)],
    ],
)
def test_a_log_places_its_layers_in_any_of_its_ways(table):
    note = ground(table)
    assert bottoms(note) == pytest.approx([2.6, 25])
    assert (note["ground.gamma[2]"].si, note["ground.E[1]"].si) == pytest.approx((18e3, 9e6))
    assert not note.results()["warnings"]


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (log("Từ (m);Đến (m);Chiều dày (m)", "0;2;2", "5;25;20"), "thêm lớp bị thiếu"),
        (log("Từ (m);Đến (m)", "0;4", "3;25"), "lớp trên kéo dài đến 4 m"),
        (log("Từ (m);Đến (m)", "0.5;4", "4;25"), "từ mặt đất"),
        (log("Đến (m);Chiều dày (m)", "4;4", "25;12"), "không khớp"),
        (log("Độ sâu đáy (m)", "4", "12", "5", "14"), "hố khoan khác"),
        (log("Chiều dày (m);Cao độ (m)", "4;-2", "8;-10", "5;-11"), "cao độ"),
        (log("Vị trí;Chiều dày (m)", "BH1;4", "BH1;8", "BH2;5"), "borehole: A"),
        (log("Chiều dày (m);Trạng thái", "4;xốp", "8;dẻo cứng"), "Độ chặt"),
        (log("Chiều dày (m);Cv x10^3 (cm2/s)", "4;0.5", "8;0.4"), "c_v"),
        (SITE, "HK1, HK2"),
        (log("Ghi chú;Lớp;h (m)", "Trụ A;1;2", ";2;9", "Trụ B;1;3", ";2;9"), "borehole: A"),
        (log("h (m);e0;Cc_lab", "20;1.8;0.7"), "Cc_lab"),
        (log("h (m);e0;Cc;Pp (kPa)", "20;1.8;0.7;70"), "Pp"),
        (log("Chiều dày HK1 (m);Chiều dày HK2 (m)", "2;3", "18;17"), "thickness: A"),
        (log("Lớp;h (m);Độ sâu SPT (m);N", "1;6;2;5", "2;9;8;20", "2;9;10;22"), "spt"),
        (log("Lớp;h (m);N", "1;6;5", "2;9;20") + "\n;;22;;", "spt"),
        (log("Cao độ đáy lớp (m)", "-3"), "cao độ miệng"),
    ],
)
def test_a_column_that_contradicts_or_parts_the_layers_is_refused(table, words):
    assert words in refusal_of(ground, table)


def test_a_column_can_be_declared_to_have_no_bearing():
    table = {"table": log("Chiều dày (m);Độ sâu (m)", "4;1", "8;6"), "columns": {"unused": "B"}}
    assert bottoms(ground(table)) == [4, 12]


@pytest.mark.parametrize("form", FORMS)
def test_every_borehole_of_a_site_comes_from_one_table(form, tmp_path):
    rows = [[float(cell) if cell[:1].isdigit() else cell for cell in line.split(";")] for line in SITE.splitlines()]
    file = saved(tmp_path, form, rows)
    note = calcdoc.run(
        {"boreholes": {"table": file, "HK2": {"level": "3 m"}}, "calculations": [FOOTING | {"ground": "HK2"}]}
    )
    assert [bottoms(note, 0), bottoms(note, 1)] == [[4, 12], [5.5, 14]]
    assert [note[name].si for name in ("HK1.water_depth", "HK2.water_depth", "HK2.level")] == [5, 6, 3]
    (found,) = inspect_table(tmp_path / file, ["layers", "samples", "reactions"], {})
    assert (found.account.kind, found.contents["boreholes"], found.problems) == ("layers", ["HK1", "HK2"], [])


def test_a_single_ground_says_which_borehole_it_is():
    headed = log("Chiều dày (m)", "4", "5.5", "8.5").replace("\n4", "\nHố khoan HK1\n4").replace("\n5", "\nHK2\n5")
    for note in (
        ground(SITE, borehole="HK-02"),
        ground({"table": SITE, "borehole": "hk2"}),
        run(boreholes={"HK2": {"layers": SITE}}),
        ground(headed, borehole="HK2"),
    ):
        assert bottoms(note) == [5.5, 14]
    assert "của hố khoan khác" in plain(note.trace.grounds[0].basis[0])
    assert "HK1, HK2" in refusal_of(ground, SITE, borehole="HK3")
    assert "boreholes: {table: …}”" in refusal_of(ground, SITE)
    assert "hai giá trị water_depth" in refusal_of(ground, SITE, borehole="HK2", water_depth="9 m")


def test_the_indices_are_read_as_reports_head_them():
    for header in ("Cc;Cs;Pc (kPa);Cv (cm²/s)", "Chỉ số nén Cc;Chỉ số nở;Áp lực tiền cố kết Pc (kPa);cv_cm2_s"):
        note = ground(log(f"h (m);e₀;{header}", "20;1.8;0.7;0.1;70;0.0005"))
        read = [note[f"ground.{name}[1]"].si for name in ("C_c", "C_s", "p_c", "c_v")]
        assert read == pytest.approx([0.7, 0.1, 70e3, 5e-8])


def test_counts_are_averaged_by_layer_in_the_trace():
    counts = "HK;Độ sâu (m);N1;N2;N3;N\nHK1;1.0-1.45;1;2;2;4\nHK1;3.0-3.45;2;3;3;6\nHK1;4;5;19;19;38\nHK1;8;;;;>50\n"
    note = ground(SITE, borehole="HK1", spt=counts + "HK1;10;;;;-\nHK1;15;9;9;9;18\nHK2;2;9;9;9;18")
    assert [note[f"ground.N_spt[{number}]"].si for number in (1, 2)] == [5, 44]
    assert len(note["ground.N_spt[2]"].working.operands["counts"]) == 2
    assert "15 m nằm dưới lớp đất cuối" in note.results()["warnings"][0].replace("\xa0", " ")
    Outcome(note).assert_prints()


def ags(**groups):
    def line(*cells):
        return ",".join(f'"{cell}"' for cell in cells)

    text = []
    for name, (headings, units, *rows) in groups.items():
        types = ["2DP" if unit or "NVAL" in each else "X" for each, unit in zip(headings, units, strict=True)]
        text += [line("GROUP", name), line("HEADING", *headings), line("UNIT", *units), line("TYPE", *types)]
        text += [*(line("DATA", *row) for row in rows), ""]
    return "\r\n".join(text)


def test_an_ags_file_gives_layers_and_counts_beside_a_table_of_properties(tmp_path):
    layers = [("BH1", "0.00", "3.50", "Soft CLAY, grey", "1"), ("BH1", "3.50", "12.125", "SAND", "2")]
    text = ags(
        LOCA=[("LOCA_ID", "LOCA_FDEP"), ("", "m"), ("BH1", "12.00")],
        GEOL=[("LOCA_ID", "GEOL_TOP", "GEOL_BASE", "GEOL_DESC", "GEOL_GEOL"), ("", "m", "m", "", ""), *layers],
        ISPT=[("LOCA_ID", "ISPT_TOP", "ISPT_NVAL"), ("", "m", ""), ("BH1", "5.00", "20"), ("BH1", "7.00", "26")],
    )
    (tmp_path / "site.ags").write_text(text, newline="")
    properties = "Lớp;γ (kN/m3);E (kPa)\n2;19;20000\n1;16;3000"
    site = {"table": "site.ags", "spt": "site.ags", "properties": properties}
    note = run(boreholes=site, decimal="comma")
    assert bottoms(note) == [3.5, 12.125]
    assert (note["BH1.N_spt[2]"].si, note["BH1.E[1]"].si, note.results()["warnings"]) == (23, 3e6, [])
    assert "không có lớp “1”" in refusal_of(run, boreholes=site | {"properties": properties.replace("\n1;", "\n3;")})


DEPTHS = [step / 4 for step in range(49)]


def cone(table):
    inputs = {"pile": "square", "size": "0.3 m", "D_f": "1.5 m", "L_c": "8 m", "install": "jacked", "plot": "no"}
    pile = {"id": "C1", "method": "pile-capacity-cpt", "inputs": inputs | {"n_p": 4, "cpt": table}}
    return Outcome(run(pile, ground={"layers": [{"soil": "sand-medium", "gamma": "19 kN/m3"}]}))


def sounding(changed=(), header="Depth_m,qc_MPa"):
    return "\n".join([header, *(f"{z},{dict(changed).get(z, 4 + z / 2)}" for z in DEPTHS)])


def gef(between=" ", ending=""):
    head = ["#GEFID= 1, 1, 0", "#COLUMNINFO= 1, m, lengte, 1", "#COLUMNINFO= 2, MPa, conus, 2"]
    head += ["#COLUMNINFO= 3, MPa, corrected cone resistance, 13", "#COLUMNINFO= 4, m, diepte, 11"]
    head += ["#COLUMNVOID= 2, 99.0", f"#COLUMNSEPARATOR= {between}", f"#RECORDSEPARATOR= {ending}", "#EOH="]
    rows = ([f"{1.02 * z:.3f}", f"{4 + z / 2 if z != 5 else 99:.4e}", "9.000", f"-{z:.3f}"] for z in DEPTHS)
    return "\r\n".join([*head, *(between.join(row) + ending for row in rows)])


@pytest.mark.parametrize(
    "text",
    [
        sounding({0: -0.02, 0.25: "", 3: -999999, 7: "NaN", 9.5: "-9999.0"}),
        sounding({3: 9999, 7: 99.99}),
        "\n".join(["Depth (m);Corrected depth (m);qc (MPa)", *(f"{1.1 * z:.2f};{z};{4 + z / 2}" for z in DEPTHS)]),
        gef(),
        gef(";", "!"),
        ags(SCPT=[("LOCA_ID", "SCPT_DPTH", "SCPT_RES"), ("", "m", "MN/m2"), *(("X", z, 4 + z / 2) for z in DEPTHS)]),
    ],
    ids=["csv", "nines", "corrected", "gef", "gef with separators", "ags"],
)
def test_a_sounding_with_voids_gives_the_means_of_its_line(text, tmp_path):
    (tmp_path / "cone.txt").write_text(text, newline="")
    found = cone("cone.txt")
    found.assert_values({"q_cp": 4000 + 500 * 9.5, "q_ci[1]": 4000 + 500 * 5.5})
    assert not found.warnings
    assert [each.account.kind for each in inspect_table(tmp_path / "cone.txt", ["samples", "layers", "cpt"], {})] == [
        "cpt"
    ]


def test_voids_are_counted_and_refused_only_where_a_mean_needs_them():
    assert "3 số đọc q_c" in plain(cone(sounding({0: -0.1, 5: "", 12: -999})).note.trace.calculations[0].basis[0])
    assert "thiếu 5 số đọc" in refusal_of(cone, sounding(dict.fromkeys(DEPTHS[36:41], -999999)))
    assert "không hợp lệ" in refusal_of(cone, sounding({6: -7}))


def test_one_of_several_soundings_is_chosen():
    rows = [f"{name};{z};{start + z / 2}" for name, start in (("CPT1", 9), ("CPT2", 4)) for z in DEPTHS]
    table = "\n".join(["Hố xuyên;Độ sâu (m);qc (MPa)", *rows])
    assert "CPT1, CPT2" in refusal_of(cone, table)
    assert cone({"table": table, "borehole": "CPT2"})["q_cp"] == pytest.approx(8750)


@pytest.mark.parametrize(
    ("data", "name"),
    [
        (b'"**PROJ"\r\n"*PROJ_ID"', "AGS3"),
        (b"%PDF-1.7", "PDF"),
        (b'<?xml version="1.0"?>\n<a xmlns="http://www.broservices.nl/xsd/dscpt/1.1">', "BRO XML"),
        (b"#GEFID= 1,1,0\n#COLUMNINFO= 1, m, a, 1\n#REPORTCODE= GEF-BORE-Report,1,0,0\n#EOH=\n1", "GEF-BORE"),
        (b"#GEFID= 1,1,0\n#EOH=\n1", "COLUMNINFO"),
        (b'"GROUP","SCPT"\n"HEADING","A","B"\n"DATA","1"\n', "dòng 3"),
    ],
)
def test_a_format_that_cannot_be_read_is_named(data, name, tmp_path):
    (tmp_path / "cone.txt").write_bytes(data)
    assert name in refusal_of(cone, "cone.txt")


def warnings_of(note):
    return " ".join(note.results()["warnings"]).replace("\xa0", " ")


@pytest.mark.parametrize("form", FORMS)
def test_the_sign_of_a_range_is_no_letter_of_an_old_font(form, tmp_path):
    rows = [["Depth (m)", "gamma (kN/m3)", "E (kPa)"], ["0 ÷ 3", 18, 9000], ["3÷20", 19, 9000]]
    assert bottoms(ground(saved(tmp_path, form, rows))) == [3, 20]


def test_a_summary_of_layers_may_list_boreholes_and_ranges_of_levels():
    table = log("Lớp;h (m);Hố khoan;Cao độ đáy (m)", "1;3;HK1, HK2;-0.5 ÷ -1.2", "2;17;HK2;-17 ÷ -18")
    assert bottoms(ground(table)) == [3, 20]


def test_a_dash_for_the_last_thickness_is_endless_with_a_warning_in_a_file(tmp_path):
    (tmp_path / "log.csv").write_text(table := log("h (m)", "4", "-"), encoding="utf-8")
    assert not warnings_of(ground(table))
    note = ground("log.csv")
    assert (bottoms(note), note["ground.E[2]"].si) == ([4], 9e6)
    assert "∞" in warnings_of(note)


def test_a_power_of_ten_scales_the_coefficient_of_consolidation():
    for header in ("Cv (10⁻⁴ cm²/s)", "Cv x10^-4 (cm2/s)", "Hệ số cố kết (10-4 cm2/s)"):
        note = ground(log(f"h (m);e0;Hệ số nén Cc;Hệ số nở Cs;σ'vp (kPa);{header}", "20;1.8;0.7;0.1;70;5.5"))
        read = [note[f"ground.{name}[1]"].si for name in ("C_c", "C_s", "p_c", "c_v")]
        assert read == pytest.approx([0.7, 0.1, 70e3, 5.5e-8])


@pytest.mark.parametrize(
    "heading", ["## HK{}", "HÌNH TRỤ LỖ KHOAN HK{}", "Hố khoan HK{} (cao độ +2.5)", "Borehole No. HK{}"]
)
def test_a_heading_names_the_table_under_it(heading):
    table = "{}\n\n| h (m) | γ (kN/m3) | E (kPa) |\n|--:|--:|--:|\n| {} | 18 | 9000 |\n\n"
    text = "".join(table.format(heading.format(number), 10 * number) for number in (1, 2))
    note = ground(text, borehole="HK2")
    assert (bottoms(note), warnings_of(note)) == ([20], "")
    assert "HK1, HK2" in refusal_of(ground, text)


def test_a_file_of_one_borehole_does_not_serve_another(tmp_path):
    layers = log("h (m)", "20")
    assert "HK1" in refusal_of(ground, f"Địa tầng tại HK1, công trình A\n{layers}", borehole="HK2")
    for title in ("Borehole log", "Chiều sâu hố khoan: 20 m", "Tổng hợp từ HK1, HK3"):
        assert bottoms(ground(f"{title}\n{layers}", borehole="HK2")) == [20]
    assert "HK2" in refusal_of(ground, SITE, borehole="HK1", spt="SPT hố khoan HK2\nĐộ sâu (m);N\n2;6")
    (tmp_path / "cone.gef").write_text(gef().replace("#EOH", "#TESTID= S1\n#EOH"))
    assert "S1" in refusal_of(cone, {"file": "cone.gef", "borehole": "S2"})


def test_each_borehole_may_have_its_own_sheet(tmp_path):
    book = openpyxl.Workbook()
    for name, thickness in (("HK1", 12), ("HK2", 14)):
        sheet = book.create_sheet(name)
        sheet.append(["h (m)", "γ (kN/m3)", "E (kPa)"])
        sheet.append([thickness, 18, 9000])
    book.save(tmp_path / "site.xlsx")
    note = run(FOOTING | {"ground": "HK2"}, boreholes={"table": "site.xlsx"})
    assert [bottoms(note, 0), bottoms(note, 1), bottoms(ground("site.xlsx", borehole="HK2"))] == [[12], [14], [14]]


@pytest.mark.parametrize(
    ("counts", "words"),
    [
        ("Độ sâu (m);N\n2;6", "nhiều hố khoan"),
        ("HK;Độ sâu (m);N\nHK1;2;6\nHKI;3;2\nHK2;2;6", "HKI"),
        ("HK;Lớp;Độ sâu (m);N\nHK1;1;5;6\nHK2;1;5;6", "của lớp 1, nhưng"),
    ],
)
def test_counts_that_may_be_misplaced_are_warned_of(counts, words):
    note = run(FOOTING | {"ground": "HK1"}, boreholes={"table": SITE, "spt": counts})
    assert (len(note.results()["warnings"]), words in warnings_of(note)) == (1, True)


@pytest.mark.parametrize(
    "counts",
    [
        "Độ sâu (m);N1;N2;N3;N\n1;0;0;0;-\n2;9;4;6;10\n3;20;30;40;50",
        "Độ sâu (m);N1;N2;N3\n1;1;0;0\n2;9;4;6\n3;20;50/10;",
        "Độ sâu (m);Số búa/15cm;;;N\n1;;;;WOH\n2;9;4;6;\n3;;;;>50",
        ags(
            ISPT=[("ISPT_TOP", "ISPT_NVAL", "ISPT_REP"), ("m", "", ""), (1, 0, ""), (2, "", "N=10"), (3, "", "50/90mm")]
        ),
    ],
)
def test_a_count_comes_from_its_increments_or_its_report(counts):
    assert ground(log("h (m)", "20"), spt=counts)["ground.N_spt[1]"].si == (0 + 10 + 50) / 3


def test_a_count_that_its_increments_contradict_is_refused():
    assert "cộng lại là 22" in refusal_of(ground, log("h (m)", "20"), spt="Độ sâu (m);N1;N2;N3;N\n2;2;11;11;42")


def test_groundwater_that_is_not_read_is_warned_of(tmp_path):
    layers = log("Lớp;h (m)", "1;20")
    strata = [("GEOL_TOP", "GEOL_BASE", "GEOL_GEOL"), ("m", "m", ""), (0, 20, 1)]
    text = ags(GEOL=strata, WSTG=[("WSTG_DPTH",), ("m",), (1,)])
    (tmp_path / "site.ags").write_text(text.replace("\r\n", " \n"))
    for table in (f"Mực nước ngầm: 1 m\n{layers}", f"{layers}\nMNN;1.0;;", "site.ags"):
        note = ground(table, properties=layers)
        assert (bottoms(note), "water_depth" in warnings_of(note)) == ([20], True)
        assert not warnings_of(ground(table, properties=layers, water_depth="19 m"))
    assert not warnings_of(ground(f"Mực nước ngầm: không gặp\n{layers}"))
