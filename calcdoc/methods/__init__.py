"""The methods, found by name. A method's module is imported only when it is asked for."""

from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

from calcdoc import mechanics
from calcdoc.engine.method import Method
from calcdoc.engine.steps import REGISTRY, Step
from calcdoc.wording import nearest, refusal

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

ENTRY_POINT_GROUP = "calcdoc.methods"
CUSTOM = "custom"
BUILT_IN = (
    "soil-statistics",
    "soil-name",
    "spread-footing",
    "strip-footing",
    "wall-footing",
    "pile-capacity-strength",
    "pile-capacity-tables",
    "pile-capacity-spt",
    "pile-capacity-cpt",
    "pile-capacity-rock",
    "pile-capacity-material",
    "pile-capacity-test",
    "pile-capacity-design",
    "pile-handling",
    "pile-jacking",
    "pile-section",
    "pile-settlement",
    "pile-lateral",
    "three-pile-cap",
    "pile-group",
    "flotation",
    "tie-beam",
)
_declared: dict[str, Method] = {}


@cache
def _plugins() -> dict[str, "EntryPoint"]:
    from importlib.metadata import entry_points

    return {entry.name: entry for entry in entry_points(group=ENTRY_POINT_GROUP)}


def method_names() -> list[str]:
    return list(dict.fromkeys([*BUILT_IN, *_declared, *_plugins()]))


def declare(method: Method) -> Method:
    """Make a method that this process has declared known to project files."""
    if method.name in (*BUILT_IN, CUSTOM):
        raise refusal("input.method_taken", name=method.name)
    _declared[method.name] = method
    return method


def find_method(name: str) -> Method:
    if name in BUILT_IN:
        built_in: Method = import_module(
            f"{__name__}.{name.replace('-', '_').replace('capacity_', 'capacity.')}"
        ).METHOD
        return built_in
    if name in _declared:
        return _declared[name]
    if name not in _plugins():
        raise refusal("input.unknown_method", name=name, hint=nearest(name, [*method_names(), CUSTOM]))
    try:
        loaded = _plugins()[name].load()
    except Exception as error:  # another package's code can raise anything
        raise refusal("input.broken_plugin", name=name, detail=repr(error)) from error
    if not isinstance(loaded, Method):
        raise refusal("input.broken_plugin", name=name, detail=repr(loaded))
    return loaded


@cache
def registered_steps() -> dict[str, Step]:
    """Return the registry, with every built-in step in it. A method loads some of its parts only when it runs them."""
    from pkgutil import walk_packages

    for name in BUILT_IN:
        find_method(name)
    import_module(f"{__name__}.building")
    for module in walk_packages(mechanics.__path__, f"{mechanics.__name__}."):
        import_module(module.name)
    return REGISTRY


def find_step(id_: str) -> Step:
    if id_ not in registered_steps():
        for name in _plugins():
            find_method(name)
    if id_ not in REGISTRY:
        raise refusal("input.unknown_step", name=id_, hint=nearest(id_, REGISTRY))
    return REGISTRY[id_]
