import math
import os
import re
import subprocess
import sys

import pytest
from support import ROOT, refusal_of

import calcdoc

TUTORIAL = re.search(r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text(encoding="utf-8"), re.DOTALL)[1]


def test_every_public_name_exists_and_is_documented():
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    for name in set(calcdoc.__all__) - {"__version__"}:
        assert getattr(calcdoc, name) is not None
        assert re.search(rf"`@?{name}\b", page), name


def test_the_tutorial_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "tutorial"}
    exec(TUTORIAL, names)
    assert names["note"]["P_cr"].si == pytest.approx(math.pi**3 * 210e9 * 0.06**4 / 64 / 9)
    assert names["note"].passed
    assert "Lực tới hạn" in (tmp_path / "out" / "strut.html").read_text(encoding="utf-8")
    assert "Lực tới hạn" in names["note"]._repr_html_()
    assert "“P_cr”" in refusal_of(names["note"].__getitem__, "Pcr")
    assert "thiếu số liệu P" in refusal_of(calcdoc.calculate, names["strut"], {"d": "60 mm", "L": "3 m"})


def test_another_package_adds_a_method_by_an_entry_point(tmp_path):
    (tmp_path / "struts.py").write_text(TUTORIAL.partition("note =")[0], encoding="utf-8")
    (tmp_path / "struts-1.dist-info").mkdir()
    (tmp_path / "struts-1.dist-info" / "METADATA").write_text("Name: struts\nVersion: 1\n")
    (tmp_path / "struts-1.dist-info" / "entry_points.txt").write_text(
        "[calcdoc.methods]\nstrut = struts:strut\nlost = nowhere:x\n"
    )

    def command(*words):
        environment = os.environ | {"PYTHONPATH": str(tmp_path)}
        arguments = [sys.executable, "-m", "calcdoc", *words]
        return subprocess.run(arguments, cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8")

    listed = command("methods")
    assert "Thanh tròn chịu nén" in listed.stdout
    assert "không nạp được phương pháp “lost”" in listed.stderr
    command("new", "strut", "-o", "strut.yaml")
    assert "146,5" in command("run", "strut.yaml").stdout
