"""The app without a browser: its guards, its edits and its files."""

import codecs
import json
import re
import socket
import subprocess
import sys
from urllib.parse import urlsplit

import lxml.html
import pytest
from app_users import Client
from support import ROOT, SWEEP

import calcdoc
from calcdoc import limits
from calcdoc.app.draft import Draft
from calcdoc.app.edits import Edit, applied
from calcdoc.app.outcome import SupersededError, outcome_of
from calcdoc.methods import BUILT_IN
from calcdoc.project.starter import skeleton
from calcdoc.reading.yaml_edit import data_of

CAP = "three-pile-cap.yaml"
INPUTS = ["calculations", 0, "inputs"]


@pytest.mark.parametrize(
    ("headers", "query"),
    [
        ({}, {"token": None}),
        ({}, {"token": "sai é"}),
        ({"Host": "other.invalid"}, {}),
        ({"Origin": "http://other.invalid"}, {}),
        ({"Origin": "http://127.0.0.1:1"}, {}),
        ({"Origin": "null"}, {}),
    ],
)
def test_a_stranger_reads_and_changes_nothing(serve, headers, query):
    client = Client(serve())
    for path, body in (
        ("/", None),
        ("/result", None),
        ("/static/app.css", None),
        ("/quit", {}),
        ("/edit", {"action": "text"}),
    ):
        assert client.send(path, body, headers, **query)[0] == 403
    assert client.send("/edit", {"action": "text"}, {"Origin": ""})[0] == 403
    assert client.send("/status")[1]["revision"] == 0


def test_it_stays_within_its_folder(serve, folder, monkeypatch):
    (outside := folder.parent / "secret.yaml").write_bytes((folder / CAP).read_bytes())
    (folder.parent / "layers.csv").write_text("name;gamma (kN/m3)\nSECRET;18\n")
    (folder / "link.yaml").symlink_to(outside)
    client = Client(serve())
    for name in ("../secret.yaml", str(outside), "link.yaml", "..\\secret.yaml"):
        assert client.send("/form", file=name)[0] == 422
    assert b"link.yaml" not in client.send("/", file=None)[1]
    assert "SECRET" not in str(client.edit("table", ["ground", "layers"], "../layers.csv")) + str(
        client.send("/result")
    )
    assert client.send("/fonts/..%2Fnote.css")[0] == 404
    assert client.send("/new", {"example": "../README.md"})[0] == 422
    assert client.upload("../../a.csv", b"x", ["ground", "layers"])[0] == 200
    assert client.upload("a.csv", b"y", ["ground", "layers"])[0] == 200
    assert client.upload("a.exe", b"x", ["ground", "layers"])[0] == 422
    assert {path.name: path.read_bytes() for path in folder.parent.rglob("a*.csv")} == {"a.csv": b"x", "a-2.csv": b"y"}
    monkeypatch.setattr(limits, "UPLOAD_BYTES", 1000)
    assert Client(serve(), "article.yaml").upload("b.csv", b"x" * 2000, ["ground", "layers"])[0] == 413


def test_the_command_prints_its_address_listens_on_this_machine_only_and_quits(folder):
    command = [sys.executable, "-m", "calcdoc", "serve", folder / CAP, "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            address = urlsplit(process.stdout.readline().strip())
            assert address.hostname == "127.0.0.1"
            with pytest.raises(OSError):
                socket.create_connection(("127.0.0.2", address.port), 2)
            server = type("Printed", (), {"port": address.port, "token": re.search("token=([^&]+)", address.query)[1]})
            assert b'name="M1.N"' in Client(server).send("/")[1]
            Client(server).send("/quit", {})
            assert process.wait(20) == 0
        finally:
            process.kill()


def test_users_text_stays_text(serve):
    client, typed = Client(serve()), '"><img src=x onerror=alert(1)> {{ 7*7 }}'
    for path in (["project", "title"], ["calculations", 0, "title"], ["ground", "layers", 0, "name"]):
        client.edit("set", path, typed)
    result = client.send("/result")[1]
    pages = [client.send(path)[1].decode() for path in ("/", "/audit")] + [
        "".join(result["note"]["pieces"]),
        result["verdicts"],
        result["figures"]["M1"],
    ]
    assert not any(lxml.html.fromstring(page).xpath("//*[@onerror]") for page in pages)
    assert lxml.html.fromstring(pages[0]).xpath("//input[@name='project.title']/@value") == [typed]


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.encode(),
        lambda text: codecs.BOM_UTF8 + text.replace("\n", "\r\n").encode(),
        lambda text: text.encode("utf-16"),
    ],
)
def test_saving_changes_only_what_was_typed_though_the_box_was_emptied_on_the_way(serve, folder, saved):
    text = (folder / CAP).read_text(encoding="utf-8")
    (folder / CAP).write_bytes(saved(text))
    client = Client(serve())
    for typed in ("", "1", "1600"):
        client.edit("set", [*INPUTS, "N"], typed, unit="kN", gesture="a")
    client.send("/save", {})
    assert (folder / CAP).read_bytes() == saved(text.replace("N: 1500 kN", "N: 1600 kN"))
    assert sorted(path.name for path in folder.iterdir()) == ["article.yaml", CAP]
    assert client.edit("undo")["text"] == text


def test_unsaved_work_outlives_the_server_and_still_knows_of_a_conflict(serve, folder):
    Client(serve()).edit("set", [*INPUTS, "N"], "1234 kN")
    (folder / CAP).write_text(theirs := "# theirs\n" + (folder / CAP).read_text(encoding="utf-8"), encoding="utf-8")
    again = Client(serve())
    assert "1234 kN" in again.send("/form")[1]["text"]
    assert again.send("/save", {})[1]["conflict"]
    assert (folder / CAP).read_text(encoding="utf-8") == theirs


def test_an_edit_from_an_older_form_is_not_taken(serve):
    server = serve()
    first, second = Client(server), Client(server)
    first.edit("copy", ["calculations", 0])
    answer = second.edit("remove", ["calculations", 0])
    assert answer["behind"]
    assert [each["id"] for each in data_of(answer["text"])["calculations"]] == ["M1", "M2"]


def test_the_form_sets_the_importance_of_the_building(serve):
    client = Client(serve(CAP))
    answer = client.edit("set", ["importance"], "C3")
    assert data_of(answer["text"])["importance"] == "C3"
    assert "project.importance" in json.dumps(client.edit("set", ["importance"], "C2")) + client.send("/")[1].decode()


def test_a_newer_edit_stops_long_work(tmp_path, monkeypatch):
    draft = Draft(ROOT / "projects" / "offices.yaml", ROOT / "projects")
    monkeypatch.setattr(
        Draft,
        "progress",
        property(lambda _: "", lambda own, said: setattr(own, "revision", own.revision + ("5/" in said))),
        raising=False,
    )
    with pytest.raises(SupersededError):
        outcome_of(draft)


@pytest.mark.parametrize("project", SWEEP)
def test_every_example_opens_with_a_control_for_each_input(serve, project):
    client = Client(serve())
    client.file = client.send("/new", {"example": project.name})[1]["file"]
    form = lxml.html.fromstring(client.send("/form")[1]["form"])
    names, grids = set(form.xpath("//@name")), {tuple(json.loads(each)[1::2]) for each in form.xpath("//@data-drop")}
    for index, each in enumerate(data_of(project.read_text(encoding="utf-8"))["calculations"]):
        groups = ("cushion", "stakes")
        keys = [key for key in each["inputs"] if key not in groups]
        keys += [f"{group}.{key}" for group in groups for key in each["inputs"].get(group, ())]
        assert [key for key in keys if f"{each['id']}.{key}" not in names and (index, key) not in grids] == []
    assert not form.xpath("//details[@open]/*[@class='columns']")


def test_every_method_can_be_added_and_runs(folder):
    text = (ROOT / "projects" / "beam.yaml").read_text(encoding="utf-8").partition("  - id: D2")[0]
    for name in (BUILT_IN[-1], *BUILT_IN[:-1], "custom"):
        text = applied(Edit("add", [], name), text)
    added = [each.method for each in calcdoc.run(data_of(text)).trace.calculations[1:]]
    assert added == ["spread-footing", "spread-footing", "tie-beam", *BUILT_IN[:-1], "custom"]


def test_formulas_follow_a_renamed_calculation():
    text = (ROOT / "projects" / "site.yaml").read_text(encoding="utf-8")
    renamed = applied(Edit("rename", ["calculations", 1, "id"], "Coc"), text)
    assert renamed == text.replace("C1", "Coc")
    assert "from: Dat[2]" in applied(Edit("rename", ["calculations", 0, "id"], "Dat"), text)


def test_a_paste_fills_cells(folder):
    text, columns = (folder / CAP).read_text(encoding="utf-8"), [("name", ""), ("thickness", "m"), ("phi", "°")]
    filled = applied(Edit("paste", ["ground", "layers", 2, "thickness"], "4,5\t31\r\n\t32\r\n", columns=columns), text)
    layers = data_of(filled)["ground"]["layers"]
    assert (layers[2]["thickness"], layers[2]["phi"], layers[3]) == ("4,5 m", "31°", {"phi": "32°"})


def test_a_column_of_a_file_can_be_corrected(serve):
    client, path = Client(serve()), ["ground", "layers"]
    client.upload("dat.csv", b"name;phi (deg);c (kPa);E (kPa);gamma (kN/m3);X (kN/m3)\nA;20;10;9000;17;19\n", path)
    client.edit("column", [*path, "columns", "F", ""], "gamma")
    assert "γ_1 = 19" in client.send("/origin", ref="ground.gamma[1]")[1].decode()


def test_a_site_s_log_and_its_counts_come_from_files(serve):
    client = Client(serve())
    log = "HK;Đến (m);gamma (kN/m3);phi (deg);c (kPa);E (kPa)\nHK1;30;17;20;10;9000\nHK2;40;19;20;10;9000\n".encode()
    client.upload("log.csv", log, ["ground", "layers"])
    client.edit("layout", ["ground", "layers", "borehole"], "HK2")
    client.upload("spt.csv", b"Depth (m);N\n2;10\n4;14\n", ["ground", "spt"])
    assert "γ_1 = 19" in client.send("/origin", ref="ground.gamma[1]")[1].decode()
    assert "Chỉ số SPT trung bình" in client.send("/origin", ref="ground.N_spt[1]")[1].decode()
    client.upload("site.csv", log, ["boreholes", "table"])
    client.edit("set", ["boreholes", "HK1", "water_depth"], "29 m")
    form = client.edit("set", ["calculations", 0, "ground"], "HK1")
    assert 'name=\\"HK2.water_depth' in json.dumps(form) and '<option value=\\"HK2' in json.dumps(form)
    assert client.send("/origin", ref="HK1.water_depth")[0] == 200


def test_a_pasted_layer_keeps_nothing_of_the_sample():
    columns = [("name", ""), ("thickness", "m"), ("gamma", "kN/m3")]
    paste = Edit("paste", ["ground", "layers", 0, "name"], "Đất lấp\t1\t17", columns=columns)
    layers = data_of(applied(paste, skeleton("spread-footing")))["ground"]["layers"]
    assert layers[0] == {"name": "Đất lấp", "thickness": "1 m", "gamma": "17 kN/m3"}


def test_a_laboratorys_file_is_not_joined_to_the_sample_shear_tests():
    text = applied(Edit("table", [*INPUTS, "samples"], "own.csv"), skeleton("soil-statistics"))
    assert "shear" in data_of(skeleton("soil-statistics"))["calculations"][0]["inputs"]
    assert "shear" not in data_of(text)["calculations"][0]["inputs"]


def test_an_item_of_a_plain_list_is_edited_in_place():
    text = "calculations:\n  - inputs:\n      times: [1 năm, 2 năm]\n"
    assert "[1 năm, 5 năm]" in applied(Edit("set", [*INPUTS, "times", 1, "t"], "5", "năm"), text)


def test_the_audit_follows_a_slip_to_more_sublayers(serve):
    client = Client(serve(CAP))
    assert "nhánh khác" in client.send("/claims", {"M1.p_gl": "900"})[1]["marks"]["M1.p_gl"]["remark"]
    assert b'data-claim="M1.sigma_zp[11]"' in client.send("/audit")[1]
    assert client.send("/claims", {"M1.sigma_zp[11]": "1"})[1]["marks"]["M1.sigma_zp[11]"]["status"] == "error"


def test_claims_follow_a_renamed_calculation(serve):
    client = Client(serve(CAP))
    client.send("/claims", {"M1.G": "1"})
    client.edit("rename", ["calculations", 0, "id"], "F1")
    assert client.send("/claims", {})[1]["marks"]["F1.G"]["status"] == "error"


def test_a_worksheet_comes_in_word(serve):
    client = Client(serve())
    assert b'data-download="paper/worksheet/docx"' in client.send("/teaching")[1]
    status, content = client.send("/download/paper/worksheet/docx")
    assert (status, b"word/document.xml" in content) == (200, True)


def test_the_drawing_sheets_come_as_a_pdf(serve):
    client = Client(serve())
    assert b'data-download="drawings"' in client.send("/")[1]
    status, content = client.send("/download/drawings")
    assert (status, content[:5]) == (200, b"%PDF-")


def test_a_tile_shows_its_method_s_figure(serve):
    client = Client(serve())
    status, picture = client.send("/picture/spread-footing.svg")
    assert status == 200
    assert b"<path" in picture and b"@font-face" in picture
    assert client.send("/picture/none.svg")[0] == 404


def test_the_page_is_sent_only_the_pieces_of_the_note_that_it_lacks(serve):
    client = Client(serve())
    first = client.send("/result")[1]["note"]
    client.edit("set", ["calculations", 0, "title"], "Đài cọc số 7")
    second = client.send("/result", held=first["version"])[1]["note"]
    whole = client.send("/result", held=first["version"])[1]["note"]["pieces"]  # as another tab would ask
    assert "Đài cọc số 7" in "".join(whole)
    assert [first["pieces"][each] if isinstance(each, int) else each for each in second["pieces"]] == whole
    assert sum(isinstance(each, str) for each in second["pieces"]) < len(whole) / 10


def test_the_form_reads_a_table_again_once_it_is_saved(serve, folder):
    client, table = Client(serve()), folder / "loads.csv"
    table.write_text("joint;case;N (kN)\n1;COMBO7;600\n", encoding="utf-8")
    assert "COMBO7" in client.edit("set", ["calculations", 0, "reactions", "table"], table.name)["form"]
    table.write_text("joint;case;N (kN)\n1;COMBO88;600\n", encoding="utf-8")
    assert "COMBO88" in client.send("/form")[1]["form"]


def test_each_page_learns_of_a_saved_file_whoever_ran_it_and_though_it_was_refused(serve, folder):
    client, table, look = Client(serve()), folder / "loads.csv", folder / "look"
    look.mkdir()
    (look / "firm.css").write_text("p { color: navy }")
    table.write_text("joint;case;N (kN)\n1;C1;600\n")
    for name in ("N", "H_x", "H_y", "M_x", "M_y"):
        client.edit("set", ["calculations", 0, "inputs", name], "")
    client.edit("set", ["display", "templates"], "look")
    client.edit("set", ["calculations", 0, "reactions", "table"], table.name)
    client.edit("set", ["calculations", 0, "reactions", "lever"], "1 m")

    def is_noticed(file, text, runs=True):
        shown = client.send("/result")[1]
        assert ("note" in shown) == runs and client.send("/status")[1]["seal"] == shown["seal"]
        file.write_text(text)
        client.send("/results")  # as a download or another tab runs it first
        return client.send("/status")[1]["seal"] != shown["seal"]

    assert is_noticed(table, "joint;case;N (kN)\n1;C1;6000\n")
    assert is_noticed(table, "joint;case;N (kN)\n1;C1;six\n")
    assert is_noticed(table, "joint;case;N (kN)\n1;C1;60\n", runs=False)
    assert is_noticed(look / "note.css", "p { color: red }")


def test_figures_abreast_reach_the_page_in_one_piece(serve, folder):
    (folder / "a.yaml").write_bytes((ROOT / "projects" / "pile-group.yaml").read_bytes())
    pieces = Client(serve(), "a.yaml").send("/result")[1]["note"]["pieces"]
    assert {each.count("<figure>") for each in pieces if 'class="abreast"' in each} == {2}
