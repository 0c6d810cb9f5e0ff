"""The cache makes a second run quick, and can change nothing else."""

import os
import random
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT

from calcdoc.cache import Shelf, library_stamp, source_stamp
from calcdoc.engine.derived import formula_of
from calcdoc.methods import registered_steps

SCRIPT = """
import hashlib, sys, calcdoc
note = calcdoc.run(sys.argv[1])
print(note["Q_a"].si, hashlib.sha256(note.html().encode()).hexdigest(), *sorted({"sympy", "pint"} & sys.modules.keys()))
"""


def start(cache, **environment):
    command = [sys.executable, "-c", SCRIPT, ROOT / "projects" / "pile-capacity-strength.yaml"]
    environment = os.environ | {"CALCDOC_CACHE": str(cache)} | environment
    return subprocess.Popen(
        command, env=environment, cwd=cache.parent, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )


def run(cache, **environment):
    return start(cache, **environment).communicate()[0].split()


def test_a_second_run_imports_neither_library_and_no_state_of_the_cache_changes_the_note(tmp_path):
    cache = tmp_path / "cache"
    first, rival = (each.communicate()[0].split() for each in [start(cache), start(cache)])
    assert first[2:] == ["pint", "sympy"]
    assert rival[:2] == first[:2] == run(cache)
    for path in cache.iterdir():
        data = bytearray(path.read_bytes())
        data[random.Random(path.name[:4]).randrange(64, len(data))] ^= 1
        path.write_bytes(data)
    assert run(cache) == first
    (blocked := tmp_path / "file").write_text("not a folder")
    assert run(blocked) == first


def test_a_changed_source_is_derived_again(tmp_path):
    for name in ("calcdoc", "report_templates"):
        shutil.copytree(ROOT / name, tmp_path / name)
    before = run(tmp_path / "cache")
    source = tmp_path / "calcdoc" / "formula" / "functions.py"
    source.write_text(source.read_text("utf-8").replace('("sin", "cos"', '("tan", "cos"'), "utf-8")
    after = run(tmp_path / "cache")
    assert after[2:] == ["sympy"]
    assert float(after[0]) != pytest.approx(float(before[0]))


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-3], lambda data: data.replace(b"kept", b"kelp")]
)
def test_a_shelf_forgets_what_is_stale_or_damaged(damage, tmp_path, monkeypatch):
    monkeypatch.setenv("CALCDOC_CACHE", str(tmp_path))
    monkeypatch.setattr("atexit.register", lambda _: None)
    shelf = Shelf("test", lambda: "version 1")
    shelf.put("key", "kept")
    shelf.save()
    assert Shelf("test", lambda: "version 1").find("key") == "kept"
    assert Shelf("test", lambda: "version 2").find("key") is None
    (path,) = tmp_path.iterdir()
    path.write_bytes(damage(path.read_bytes()))
    assert Shelf("test", lambda: "version 1").get("key", lambda: "derived") == "derived"


def test_every_built_in_formula_comes_from_the_cache_as_sympy_makes_it(monkeypatch):
    from calcdoc.formula.from_sympy import written_by
    from calcdoc.formula.text import unparse

    own = ("calcdoc.methods.", "calcdoc.mechanics.", "calcdoc.engine.")
    steps = [step for step in registered_steps().values() if getattr(step.body, "__module__", "").startswith(own)]
    made = [unparse(written_by(step.body, list(step.parameters))) for step in steps]
    assert [formula_of(step.body, list(step.parameters)) for step in steps] == made
    monkeypatch.setattr("calcdoc.formula.from_sympy.written_by", None)
    assert [formula_of(step.body, list(step.parameters)) for step in steps] == made


def test_a_shipped_shelf_serves_until_it_is_stale(tmp_path, monkeypatch):
    monkeypatch.setenv("CALCDOC_CACHE", str(tmp_path))
    monkeypatch.setattr("atexit.register", lambda _: None)
    monkeypatch.setattr("calcdoc.cache.SHIPPED", tmp_path)
    shelf = Shelf("test", lambda: "version 1")
    shelf.put("key", "kept")
    shelf.save()
    next(tmp_path.iterdir()).rename(tmp_path / "test.msgpack")
    assert Shelf("test", lambda: "version 1").find("key") == "kept"
    assert Shelf("test", lambda: "version 2").find("key") is None


def test_a_librarys_stamp_follows_its_version_and_not_its_place(tmp_path, monkeypatch):
    stamps = []
    for place, version in (("a", 1), ("b", 1), ("c", 2)):
        for name in ("made_up", f"made_up-{version}.dist-info"):
            (tmp_path / place / name).mkdir(parents=True)
        (tmp_path / place / "made_up" / "__init__.py").touch()
        monkeypatch.syspath_prepend(tmp_path / place)
        stamps.append(library_stamp("made_up"))
    assert stamps[0] == stamps[1] != stamps[2]


def test_sources_are_read_again_only_when_they_may_have_changed(tmp_path, monkeypatch):
    monkeypatch.setenv("CALCDOC_CACHE", str(tmp_path))
    monkeypatch.setattr("atexit.register", lambda _: None)
    monkeypatch.setattr("calcdoc.cache._PACKAGE", tmp_path)
    monkeypatch.setattr("calcdoc.cache._SOURCES", Shelf("sources", lambda: "version 1"))
    read = []
    monkeypatch.setattr("calcdoc.cache._content", lambda path: read.append(path) or Path(path).read_bytes())
    (table := tmp_path / "package" / "data" / "table.csv").parent.mkdir(parents=True)
    table.write_text("1")
    monkeypatch.setattr("calcdoc.cache._TICK", 10**12)
    first = source_stamp(["package"])
    assert (source_stamp(["package"]), len(read)) == (first, 2)  # it is too fresh for its time to tell

    monkeypatch.setattr("calcdoc.cache._TICK", -(10**12))
    assert (source_stamp(["package"]), source_stamp(["package"]), len(read)) == (first, first, 3)
    os.utime(table, (1, 1))
    assert source_stamp(["package"]) == first
    table.write_text("2")
    second = source_stamp(["package"])
    table.with_name("added.py").touch()
    assert len({first, second, source_stamp(["package"])}) == 3
