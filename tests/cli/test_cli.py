import json
import os
import signal
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import jsonschema
import pytest
import yaml
from support import PROJECTS, ROOT, example

from calcdoc.cli import invoke, notes
from calcdoc.methods import BUILT_IN
from calcdoc.reading.files import Folder

THREE_PILES = (ROOT / "projects" / "three-pile-cap.yaml").read_text(encoding="utf-8")


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("móng.yaml").write_text(THREE_PILES, encoding="utf-8")
    return Path("móng.yaml")


def edit(path, old, new):
    path.write_text(THREE_PILES.replace(old, new), encoding="utf-8")


def outputs():
    return {path.name: path.read_bytes() for path in Path("out").iterdir() if path.is_file()}


def test_build_writes_html_pdf_and_trace(project):
    assert invoke(["build", str(project)]) == 0
    assert sorted(outputs()) == ["móng.html", "móng.pdf", "móng.trace.json"]
    assert outputs()["móng.pdf"].startswith(b"%PDF")


def test_run_prints_the_json_of_the_contract(project, capsys):
    assert invoke(["run", str(project), "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    (calculation,) = printed.pop("calculations")
    assert printed == {"calcdoc": 1, "passed": True, "verdict": "incomplete", "warnings": []}
    assert (calculation["id"], calculation["method"], calculation["passed"]) == ("M1", "three-pile-cap", True)
    assert calculation["results"]["d"] == {"value": 0.3384, "unit": "m", "si": pytest.approx(0.3384)}
    assert calculation["checks"]["spacing"] == {"passed": True, "utilisation": pytest.approx(3 * 0.3384 / 1.2)}


def test_a_failed_check_exits_with_1_and_still_writes(project, capsys):
    edit(project, "S: 1,2 m", "S: 0,9 m")
    assert invoke(["build", str(project), "-f", "html"]) == 1
    assert "M1.spacing" in capsys.readouterr().err
    assert "Không đạt" in outputs()["móng.html"].decode()
    assert invoke(["run", str(project)]) == 1
    assert "[KHÔNG ĐẠT]" in capsys.readouterr().out


def test_bad_input_exits_with_2_and_leaves_the_outputs(project, capsys):
    invoke(["build", str(project), "-f", "html"])
    before = outputs()
    edit(project, "N: 1500 kN", "N: 1500")
    assert invoke(["build", str(project), "-f", "html"]) == 2
    line = THREE_PILES[: THREE_PILES.index("N: 1500")].count("\n") + 1
    assert f"móng.yaml, dòng {line}, N: “1500” thiếu đơn vị" in capsys.readouterr().err
    assert outputs() == before


def test_an_output_that_cannot_be_replaced_leaves_the_others_whole(project, capsys, monkeypatch):
    invoke(["build", str(project), "-f", "html"])
    before, replace = outputs(), Path.replace

    def locked(source, target):
        if str(target).endswith(".json"):
            raise PermissionError(13, "in use")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    edit(project, "N: 1500 kN", "N: 1400 kN")
    assert invoke(["build", str(project), "-f", "html"]) == 2
    assert "chương trình khác" in capsys.readouterr().err
    assert outputs() == before


def test_without_pango_every_format_builds_and_only_weasyprint_says_how_to_install_it(project, tmp_path):
    (tmp_path / "stub").mkdir()
    (tmp_path / "stub" / "weasyprint.py").write_text("print('advice in English'); raise OSError('no libpango')")
    (tmp_path / "look").mkdir()
    (tmp_path / "look" / "firm.css").write_text("p { color: red }")

    def build(*words):
        command = [sys.executable, "-m", "calcdoc", "build", str(project), *words]
        environment = os.environ | {"PYTHONPATH": str(tmp_path / "stub")}
        return subprocess.run(command, env=environment, capture_output=True, encoding="utf-8", check=False)

    refused = build("--pdf-engine", "weasyprint")
    assert (refused.returncode, refused.stdout) == (2, "")
    assert not Path("out").exists()
    assert all(cure in refused.stderr for cure in ("apt install", "brew install", "pacman"))
    plain = build("-f", "html,pdf,docx")
    assert (plain.returncode, plain.stdout) == (0, "")
    assert "WeasyPrint" not in plain.stderr
    assert sorted(outputs()) == ["móng.docx", "móng.html", "móng.pdf", "móng.trace.json"]
    assert "WeasyPrint" in build("--templates", str(tmp_path / "look")).stderr


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["biuld"], "“build”"),
        (["build"], "thiếu FILE"),
        (["build", "none.yaml"], "không có tệp"),
        (["build", "."], "không có tệp"),
        (["build", "móng.yaml", "-f", "htm"], "“html”"),
        (["build", "móng.yaml", "-f", "html", "-o", "móng.yaml"], "không ghi được"),
        (["run", "móng.yaml", "--jsn"], "“--json”"),
        (["new", "three-piles"], "“three-pile-cap”"),
        (["new", "custom", "-o", "móng.yaml"], "đã có tệp"),
        ([], "Các lệnh"),
    ],
)
def test_misuse_is_explained(project, capsys, arguments, words):
    assert invoke(arguments) == 2
    assert words in capsys.readouterr().err
    assert project.read_text(encoding="utf-8") == THREE_PILES


def test_every_command_has_help(capsys):
    from calcdoc.cli.program import COMMANDS

    for name in COMMANDS:
        assert invoke([name, "--help"]) == 0
        assert f"Cách dùng: calcdoc {name}" in capsys.readouterr().out


@pytest.mark.parametrize("method", [*BUILT_IN, "custom"])
def test_a_new_file_runs_passes_and_has_no_warning(project, capsys, method):
    assert invoke(["methods"]) == 0
    assert f"{method} " in capsys.readouterr().out
    assert invoke(["new", method, "-o", "new.yaml"]) == 0
    assert invoke(["run", "new.yaml", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["warnings"] == []


def test_the_schema_takes_the_examples_and_refuses_a_misspelt_input(capsys):
    invoke(["schema"])
    validator = jsonschema.Draft7Validator(json.loads(capsys.readouterr().out))
    validator.check_schema(validator.schema)
    for path in PROJECTS:
        validator.validate(yaml.safe_load(path.read_text(encoding="utf-8")))
    assert not validator.is_valid(yaml.safe_load(THREE_PILES.replace("sublayer:", "sublayr:")))


@pytest.mark.skipif(os.name == "nt", reason="stops the watch with a signal")
def test_watch_rebuilds_and_survives_a_broken_file(project):
    starter = (
        "import signal, calcdoc.cli as c; signal.signal(2, signal.default_int_handler); signal.alarm(90); c.main()"
    )
    command = [sys.executable, "-c", starter, "build", str(project), "-f", "html", "--watch"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, encoding="utf-8") as watch:

        def until_waiting():
            return "".join(iter(lambda: "" if "Đang chờ" in (line := watch.stderr.readline()) else line, ""))

        try:
            assert "Đã ghi" in until_waiting()
            edit(project, "N: 1500 kN", "N: [")
            assert "Lỗi" in until_waiting()
            edit(project, "N: 1500 kN", "N: 1234 kN")
            assert "Đã ghi" in until_waiting()
            assert ">1234<" in outputs()["móng.html"].decode()
        finally:
            watch.send_signal(signal.SIGINT)
    assert watch.returncode == 0


def test_watch_sees_a_table_that_is_saved_during_the_first_build(tmp_path, monkeypatch):
    table, read = tmp_path / "loads.csv", []
    table.write_bytes(b"600")

    def once(opened, keeping):
        read.append(Folder(tmp_path, read=opened).load(table.name, 100)[1])
        if len(read) == 1:
            table.write_bytes(b"6000")

    def sleep(seconds):
        if seconds == notes._POLL_SECONDS:
            raise KeyboardInterrupt

    monkeypatch.setattr(notes, "time", SimpleNamespace(sleep=sleep))
    notes._watch(tmp_path / "job.yaml", once)
    assert read == [b"600", b"6000"]


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such locale")
def test_a_vietnamese_file_name_works_in_an_ascii_locale(project):
    environment = os.environ | {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    subprocess.run([sys.executable, "-m", "calcdoc", "build", str(project), "-f", "html"], env=environment, check=True)
    assert "móng.yaml" in outputs()["móng.trace.json"].decode()


def test_own_formulas_run_without_loading_sympy(tmp_path):
    assert invoke(["new", "custom", "-o", str(tmp_path / "own.yaml")]) == 0
    script = "import sys, calcdoc; calcdoc.run(sys.argv[1]).html(); sys.exit('sympy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script, tmp_path / "own.yaml"], check=False).returncode == 0


@pytest.mark.parametrize("is_terminal", [True, False])
@pytest.mark.needs("pango")
def test_long_work_shows_progress_on_a_terminal_only(is_terminal, project, monkeypatch, capsys):
    monkeypatch.setattr("calcdoc.cli.terminal.PATIENCE", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    sized = example("spread-footing", b=None, l=None, **dict.fromkeys(("N", "H_x", "H_y", "M_x", "M_y")))
    sides = {"from": "2 m", "to": "3 m", "step": "25 cm"}
    rows = "joint;case;N (kN)\n" + "".join(f"{joint};C{case};400\n" for joint in range(4) for case in range(3))
    sized["calculations"][0] |= {"sizing": {"vary": {"b": sides, "l": sides}}, "reactions": {"table": rows}}
    Path("sized.yaml").write_text(yaml.safe_dump(sized), encoding="utf-8")
    assert invoke(["run", "sized.yaml", "--json"]) == 0
    assert invoke(["build", str(project), "-f", "pdf", "--detail", "brief"]) == 0
    out, err = capsys.readouterr()
    assert json.loads(out)["passed"]
    for shown in ("25/25", "Đang xếp các phương án", "Đang dàn trang PDF"):
        assert (shown in err) == is_terminal
