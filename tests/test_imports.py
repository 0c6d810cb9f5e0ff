"""No modules import each other in a circle, not even from inside a function, and a command imports only its own."""

import ast
import subprocess
import sys
from graphlib import CycleError, TopologicalSorter
from importlib.util import resolve_name

import pytest
from support import ROOT


def circle_in(package):
    """Return the modules of one circle of imports in a package's folder, or an empty list."""
    paths = {
        ".".join(path.relative_to(package.parent).with_suffix("").parts).removesuffix(".__init__"): path
        for path in package.rglob("*.py")
    }
    imports = {module: set() for module in paths}
    for module, path in paths.items():
        folder = ".".join(path.parent.relative_to(package.parent).parts)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                imports[module] |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                source = resolve_name("." * node.level + (node.module or ""), folder)
                names = [f"{source}.{alias.name}" for alias in node.names]
                imports[module] |= {name if name in paths else source for name in names}
    try:
        TopologicalSorter(imports).prepare()
    except CycleError as error:
        return error.args[1]
    return []


def test_calcdoc_has_no_circle():
    assert circle_in(ROOT / "calcdoc") == []


@pytest.mark.parametrize("back", ["from .one import name", "from . import one", "import sample.one"])
def test_a_circle_through_a_function_is_found(tmp_path, back):
    (package := tmp_path / "sample").mkdir()
    (package / "one.py").write_text("from .two import later")
    (package / "two.py").write_text(f"def later():\n    {back}")
    assert set(circle_in(package)) == {"sample.one", "sample.two"}


def test_no_method_imports_another():
    for path in (folder := ROOT / "calcdoc" / "methods").rglob("*.py"):
        own, package = path.relative_to(folder).parts[0], ".".join(path.parent.relative_to(ROOT).parts)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                source = resolve_name("." * node.level + (node.module or ""), package)
                for name in (f"{source}.{alias.name}".split(".") for alias in node.names):
                    depth = 4 if own == "pile_capacity" else 3
                    assert name[1] != "methods" or name[:depth] == package.split(".")[:depth], path


SCRIPT = """
import sys
from calcdoc.cli import invoke
for command in (["--version"], ["run", sys.argv[1]], ["build", sys.argv[1], "-f", "html", "-o", sys.argv[2]]):
    print("imported", invoke(command), *sys.modules)
"""
NOT_FOR_A_WEB_PAGE = {
    *("numpy", "shapely", "weasyprint", "typst", "docx", "openpyxl", "xlsxwriter", "ezdxf", "PIL", "pypdf"),
    *("statistics", "zipfile", "calcdoc.reading.yaml_edit", "calcdoc.document.sheets"),
    *(f"calcdoc.{each}" for each in ("app", "custom", "importing", "recheck", "review", "teaching", "runner.rows")),
    *("fractions", "tomllib", "importlib.metadata"),
    *(f"calcdoc.cli.{each}" for each in ("catalogue", "review", "teaching")),
    *("calcdoc.outputs.pdf", "calcdoc.runner.search", "calcdoc.reading.pictures", "calcdoc.mechanics.ties"),
    # The project gives neither the cap's concrete nor its piles' bars, so nothing is built.
    *(f"calcdoc.mechanics.concrete.{each}" for each in ("slab", "beam", "anchorage", "cracks", "cap.faces")),
    *(f"calcdoc.mechanics.{each}" for each in ("construction.schedule", "stakes", "piles.section.axial")),
}


def test_a_command_imports_only_what_it_and_its_method_need(tmp_path, monkeypatch):
    monkeypatch.setenv("CALCDOC_CACHE", str(tmp_path / "cache"))  # which no other test can replace meanwhile
    command = [sys.executable, "-c", SCRIPT, ROOT / "projects" / "three-pile-cap.yaml", tmp_path]

    def imported():
        lines = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", check=True).stdout.splitlines()
        reports = [line.split()[1:] for line in lines if line.startswith("imported ")]
        assert [code for code, *_ in reports] == ["0"] * 3
        return [set(modules) for _, *modules in reports]

    imported()  # fills the cache
    version, run, build = imported()
    assert not version & {"yaml", "calcdoc.engine", "calcdoc.document", "calcdoc.trace"}
    assert not run & {"jinja2", "calcdoc.document.compose", "calcdoc.document.figures"}
    assert not build & NOT_FOR_A_WEB_PAGE
    assert {name.split(".")[2] for name in build if name.startswith("calcdoc.methods.")} == {"three_pile_cap"}


def test_the_registry_has_the_steps_that_a_method_loads_late():
    script = "from calcdoc.methods import registered_steps; print(*registered_steps())"
    ids = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True).stdout
    assert {"cap.M_face", "cage.M_pull", "construction.of_polygon"} <= set(ids.split())


def test_a_usual_pile_type_loads_no_method_of_capacity(tmp_path):
    (path := tmp_path / "types.yaml").write_text(
        "calcdoc: 1\n"
        "pile_types: {P1: {pile: square, size: 30 cm, L_c: 14 m, install: jacked, head: fixed, bars: 4, bar: 18 mm}}\n"
        "calculations: [{id: M1, method: three-pile-cap, pile_type: P1, only: forces, inputs: {S: 1 m, N: 900 kN}}]"
    )
    script = "import sys, calcdoc.project.load as m; m.load_project(m.Path(sys.argv[1])); print(*sys.modules)"
    ran = subprocess.run([sys.executable, "-c", script, path], cwd=ROOT, capture_output=True, text=True, check=True)
    assert "calcdoc.methods.three_pile_cap" in ran.stdout and "pile_capacity" not in ran.stdout
