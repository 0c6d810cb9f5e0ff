"""No modules import each other in a circle, not even from inside a function."""

import ast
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
