"""A spread footing that is really one metre of a continuous one."""

import pytest
from engineering import solve
from support import refusal_of


@pytest.mark.parametrize(
    ("sizes", "warns"),
    [
        ({"l": 1, "b": 1.2, "l_c": 1, "b_c": 0.22}, True),
        ({"l": 1.4, "b": 1, "l_c": 0.22, "b_c": 1}, True),
        ({"l": 1, "b": 1.8}, True),
        ({"l": 1, "b": 1}, False),
        ({"l": 1, "b": 1.2}, False),
        ({"l": 1.8, "b": 1, "l_c": 0.3, "b_c": 0.2}, False),
    ],
)
def test_a_slice_is_warned_of(sizes, warns):
    assert ("một mét dài" in solve("spread-footing", **sizes).warnings) == warns


def test_only_a_load_per_metre_points_to_the_wall():
    assert "wall-footing" in refusal_of(solve, "spread-footing", N="20 T/m")
    assert "wall-footing" in refusal_of(solve, "spread-footing", M_y="20 kNm/m")
    assert "wall-footing" not in refusal_of(solve, "spread-footing", N="200 kPa")
