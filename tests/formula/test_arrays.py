"""A formula gives on arrays what it gives on floats, and NaN where floats are refused."""

import math
from itertools import product

import numpy as np
import pytest

from calcdoc.formula import tree
from calcdoc.formula.arrays import on_arrays
from calcdoc.formula.evaluation import compiled, run
from calcdoc.formula.text import parse
from calcdoc.trace.evaluation import utilisation
from calcdoc.trace.replay import _ratings
from calcdoc.wording import RefusalError

AWKWARD = [0, 1, -1, 0.3, 2.1, -2.5, 1 + 1e-12, math.pi, math.pi / 2, 0.1 + 0.2, 1e200, 1e-200, 800]
PAIRS = list(product(AWKWARD, AWKWARD))
OF_ONE = [f"{name}(a/b)" for name in sorted(tree.FUNCTIONS) if name not in ("sum", "count", "min", "max")]


def on_floats(node, a, b):
    try:
        return run(compiled(node), {"a": float(a), "b": float(b)})
    except RefusalError:
        return math.nan


@pytest.mark.parametrize(
    "formula",
    [
        *OF_ONE,
        "a - b + 0.3 - 0.1*3",
        "a^b",
        "(1/a)^0*b",
        "1/(a*a*b)",
        "min(a/b, 1)",
        "max(a, -b, pi)",
        "a <= b",
        "0 < a/b < 7",
    ],
)
def test_the_same_numbers_and_the_same_refusals(formula):
    node = parse(formula)
    with np.errstate(all="ignore"):
        found = on_arrays(node)(dict(zip("ab", np.array(PAIRS, float).T, strict=True)))
    assert found.tolist() == pytest.approx([on_floats(node, *pair) for pair in PAIRS], rel=1e-14, abs=0, nan_ok=True)


@pytest.mark.parametrize("signs", [("<=",), (">",), ("<=", "<=")])
@pytest.mark.parametrize("scale", [None, 0.0, 4.0])
def test_the_same_utilisations(signs, scale):
    sides = list(product([-3.0, -1.0, 0.0, 2.0, 9.0], repeat=len(signs) + 1))
    with np.errstate(all="ignore"):
        ratings = _ratings(list(np.array(sides).T), signs, None if scale is None else np.asarray(scale))
    assert [None if math.isnan(each) else max(each, 0) for each in ratings] == [
        utilisation(each, signs, scale) for each in sides
    ]
