"""Every registered step is well formed, and its dimensions are right. None is left out."""

import ast
import inspect
from dataclasses import replace
from importlib import import_module
from pkgutil import walk_packages

import pytest
from support import ROOT

import calcdoc
from calcdoc.engine.kinds import Length
from calcdoc.engine.steps import REGISTRY, Step
from calcdoc.formula.dimensions import DimensionError
from calcdoc.quantities.units import unit

# The units of the operands whose parameters declare none. X is the unit of a property that may be of any kind.
# A step that declares no unit for its result has that stated too, as "result".
STATED = {
    "engine.interpolated": {"x": "s", "x_1": "s", "x_2": "s", "y_1": "X", "y_2": "X", "result": "X"},
    "engine.same_as": {"x": "X", "result": "X"},
    "construction.of_all": {"each": "X", "result": "X"},
    "statistics.n": {"x": "X"},
    "statistics.sum_of": {"x": "X", "result": "X"},
    "statistics.mean": {"sum_of": "X", "result": "X"},
    "statistics.deviation": {"x": "X", "mean": "X", "result": "X"},
    "statistics.square": {"deviation": "X", "result": "X2"},
    "statistics.farthest": {"deviation": "X", "result": "X"},
    "statistics.sigma_cm": {"squares": "X2", "result": "X"},
    "statistics.deviation_of_sample": {"squares": "X2", "result": "X"},
    "statistics.v": {"deviation": "X", "standard": "X"},
    "statistics.lower": {"standard": "X", "result": "X"},
    "statistics.lower_at_least_zero": {"standard": "X", "result": "X"},
    "statistics.upper": {"standard": "X", "result": "X"},
    # Sums of products of two stresses, in the fit of a shear test.
    "statistics.Delta": {"S_ss": "kPa2"},
    "statistics.intercept": {"S_ss": "kPa2", "S_st": "kPa2", "Delta": "kPa2"},
    "statistics.slope": {"S_st": "kPa2", "Delta": "kPa2"},
    "statistics.slope_through_origin": {"S_st": "kPa2", "S_ss": "kPa2"},
    "statistics.tau_deviation": {"residuals": "kPa2"},
    "statistics.c_deviation": {"S_ss": "kPa2", "Delta": "kPa2"},
    "statistics.slope_deviation": {"Delta": "kPa2"},
    "statistics.slope_deviation_origin": {"S_ss": "kPa2"},
    # Integrals over a polygon, side by side.
    "plan.area": {"cross": "m2"},
    "plane.sum_moment": {"m": "kN/m"},
    "group.centre": {"first": "m3"},
    "group.J": {"second": "m4"},
    "group.J_xy": {"product": "m4"},
    "group.J_1": {"J_x": "m4", "J_y": "m4", "J_xy": "m4"},
    "group.J_2": {"J_x": "m4", "J_y": "m4", "J_1": "m4"},
    "group.b_eq": {"J_1": "m4", "J_2": "m4"},
    "group.added": {"J_own": "m4", "J_other": "m4", "J_xy": "m4"},
}


@pytest.fixture(scope="module")
def steps():
    """The steps of every module, since some are registered by modules that no method imports."""
    for module in walk_packages(calcdoc.__path__, "calcdoc."):
        if not module.name.endswith("__main__"):
            import_module(module.name)
    return {id_: step for id_, step in REGISTRY.items() if step.body.__module__.startswith("calcdoc.")}


def check_dimensions(step, stated):
    undeclared = {name for name, label in step.parameters.items() if label is None}
    if undeclared and step.unit is None and not step.compares:
        undeclared.add("result")
    assert stated.keys() == undeclared, f"{step.id}: annotate {sorted(undeclared)}, or give just their units in STATED"
    for any_unit in ("kPa", "kg"):
        units = step.parameters | {name: label.replace("X", any_unit) for name, label in stated.items()}
        result = step.result_unit(tuple(units[name] for name in step.variables))
        if "result" in stated:
            assert unit(result).dimension == unit(units["result"]).dimension, f"{step.id} gives {result}"


def test_every_step_has_the_right_dimensions(steps):
    assert len(steps) > 800
    assert STATED.keys() <= steps.keys()
    for id_, step in steps.items():
        try:
            check_dimensions(step, STATED.get(id_, {}))
        except DimensionError as error:
            pytest.fail(f"{id_}: {error}")


def test_every_step_uses_its_parameters_and_has_its_words(steps):
    for id_, step in steps.items():
        assert set(step.variables) == set(step.parameters), id_
        assert step.title(), id_
        assert step.compares or step.spelling, id_


@pytest.mark.parametrize("result", ["m2", None])
def test_a_step_with_an_operand_of_unknown_dimension_is_not_passed(result):
    def area(side: Length, other):
        return side * other

    with pytest.raises(AssertionError, match=r"annotate .*other"):
        check_dimensions(Step("area", area, tuple, unit=result), {})


def test_a_slip_in_a_step_with_stated_units_is_caught(steps):
    no_root = replace(steps["group.b_eq"], body="area*sqrt(J_2/J_1)")
    with pytest.raises(DimensionError):
        check_dimensions(no_root, STATED["group.b_eq"] | {"area": "m2"})
    no_root = replace(steps["statistics.sigma_cm"], body="squares/n")
    with pytest.raises(AssertionError, match="gives"):
        check_dimensions(no_root, STATED["statistics.sigma_cm"] | {"n": ""})


def test_every_decision_cites_its_source():
    """A condition given as text takes `source=`. One given as a rule has the rule's own."""
    for folder in ("engine", "mechanics", "methods"):
        for path in (ROOT / "calcdoc" / folder).rglob("*.py"):
            for call in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                if isinstance(call, ast.Call) and getattr(call.func, "attr", "") == "branch":
                    is_cited = any(each.arg == "source" for each in call.keywords)
                    assert is_cited or isinstance(call.args[0], ast.Name | ast.Attribute), (path, call.lineno)


def test_every_step_takes_the_parameters_that_its_signature_declares(steps):
    for step in steps.values():
        declared = inspect.signature(step.body, eval_str=True).parameters
        units = [(name, getattr(each.annotation, "__metadata__", [None])[0]) for name, each in declared.items()]
        assert list(step.parameters.items()) == units, step.id
