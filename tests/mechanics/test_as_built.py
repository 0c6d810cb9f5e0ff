"""What is checked is what is built: the bars' real depths, their spread, their ends and the piles' heads."""

import math

import numpy as np
import pytest
from engineering import Outcome, solve
from foundations import checks, job, plain, run
from support import example, refusal_of

import calcdoc
from calcdoc.trace.figures import Disc, Shape
from calcdoc.trace.record import Figure

B25 = {"concrete": "B25", "steel": "CB400-V"}
R_B, R_BT, R_S = 14_500, 1050, 350_000
PAD = {"b": 2.6, "l": 2.6, "h": 0.5, "a": 0.052, "l_c": 0.4, "b_c": 0.4, "N": 2100, **B25}
CAP = {"pile": "square", "size": 0.35, "layout": "4", "S": 2.4, "N": 2400, "h": 1.2, "a": 0.15, "l_c": 0.5, "b_c": 0.5}


def pad(**inputs):
    return solve("spread-footing", **PAD | inputs)


def cap(**inputs):
    return Outcome(run(job("pile-group", **CAP | B25 | {"capacity": None} | inputs)))


def used(outcome, name):
    return checks(outcome.note)[name]["utilisation"]


def basic_length(size):
    return R_S * size / (4 * 2.5 * R_BT)


def punching(N, side, column, h_0):
    return N * (1 - ((column + 2 * h_0) / side) ** 2) / (R_BT * 4 * (column + h_0) * h_0)


def sections(note):
    figures = (each.content for each in note.trace.calculations[0].entries if isinstance(each, Figure))
    return [each for each in figures if getattr(each, "is_for_site", False)][1:]


def test_punching_takes_the_mean_depth_of_the_two_layers():
    found = pad(bar=22)
    assert used(found, "punching") == pytest.approx(punching(2100, 2.6, 0.4, 0.448))
    assert used(found, "punching[mean]") == pytest.approx(punching(2100, 2.6, 0.4, 0.437))
    assert (found.verdicts["punching"], found.verdicts["punching[mean]"]) == (True, False)


def test_the_inner_layer_is_checked_where_it_is_drawn():
    found = pad(bars_I="14Ø22", bars_II="18Ø16")
    h_0 = 0.5 - 0.052 - 0.019
    moment = 2100 / 2.6 * 1.1**2 / 2
    area = (1 - math.sqrt(1 - 2 * moment / (R_B * 2.6 * h_0**2))) * R_B * 2.6 * h_0 / R_S
    assert used(found, "steel_II[inner]") == pytest.approx(area / (18 * math.pi * 0.016**2 / 4))
    assert found["Q_b_II[inner]"] == pytest.approx(1.5 * R_BT * 2.6 * h_0**2 / 0.55)
    assert found["a_crc_long_II[inner]"] > found["a_crc_long_II"] > 0
    cut = [mark for mark in sections(found.note)[0].marks if isinstance(mark, Disc)]
    assert [mark.centre[1] for mark in cut] == pytest.approx([0.5 - h_0] * 18)
    assert (found["bar_number[2]"], found["bar_size[2]"]) == (18, 16)


def test_chosen_bars_suffice_at_their_real_depth():
    # With no class of concrete the lever arm is 0.9h₀, so the inner layer needs 448/436 of the outer one's steel.
    found = pad(concrete=None, R_bt=1.05, bar=12)
    one = math.pi * 0.012**2 / 4
    needed = [2100 / 2.6 * 1.1**2 / 2 / (0.9 * R_S * h_0) / one for h_0 in (0.448, 0.436)]
    assert [found["bar_count_I"], found["bar_count_II"]] == list(map(math.ceil, needed)) == [31, 32]


def test_every_row_of_reactions_is_punched_with_the_bars_that_are_built():
    rows = [(1, "A", 1500, 0, 0, 0, 0), (1, "B", 1000, 0, 0, 0, 900)]
    note = run(job("spread-footing", {"table": plain(rows)}, **PAD | {"N": None, "b": 3.2, "l": 3.2, "h": 0.4}))
    found = Outcome(note, 0)
    sizes = found["bar_size[1]"], found["bar_size[2]"]
    alone = pad(N=1500, b=3.2, l=3.2, h=0.4)
    assert sizes[0] > alone["bar_I"]
    depths = [value for name, value in found.values.items() if name.startswith("h_0[mean]")]
    assert depths == pytest.approx([0.348 - sum(sizes) / 4000] * len(depths))


def test_a_caps_corner_piles_and_shear_take_the_real_depths():
    found = cap(bar=25)
    assert found["h_0[mean]"] == pytest.approx(1.0375)
    contour = 0.35 + 0.5 + math.pi / 2 * (0.35 + 1.0375) / 2
    assert used(found, "corner_punching[mean]") == pytest.approx(1.5 * 600 / (R_BT * contour * 1.0375))
    assert used(found, "shear[inner]") == pytest.approx(1200 / (1.5 * R_BT * 3.25 * 1.025**2 / 0.775))


def pressure_under(N, M_y, M_x, side, pyramid):
    """The mean pressure under a centred rectangle, on a square base that takes no tension, by a grid."""
    x, y = np.meshgrid(*[((np.arange(480) + 0.5) / 480 - 0.5) * side] * 2)
    shapes, plane = np.stack([np.ones_like(x), x, y]), np.array([1.0, 0, 0])
    for _ in range(25):
        bears = np.tensordot(plane, shapes, 1) > 0
        plane = np.linalg.solve(np.einsum("ixy,jxy->ij", shapes * bears, shapes) * (side / 480) ** 2, [N, M_y, M_x])
    return np.tensordot(plane, shapes, 1).clip(0)[(abs(x) < pyramid / 2) & (abs(y) < pyramid / 2)].mean()


@pytest.mark.parametrize(("M_y", "M_x", "margin"), [(900, 0, 0.002), (0, -700, 0.002), (450, 300, 0.07)])
def test_punching_of_a_lifted_base_deducts_only_what_presses_under_the_pyramid(M_y, M_x, margin):
    found = pad(b=2.4, l=2.4, h=0.4, a=0.05, N=960, M_y=M_y, M_x=M_x)
    weight = 0.9 * 20 * 1.5
    force = 960 - (pressure_under(960 + weight * 2.4**2, M_y, M_x, 2.4, 1.1) - weight) * 1.1**2
    assert force * 0.998 <= found["F_punch"] <= force * (1 + margin)


@pytest.mark.parametrize(("bars", "covers"), [("10Ø25a100", False), ("13Ø25a200", False), ("15Ø25a200", True)])
def test_given_bars_must_cover_the_width(bars, covers):
    assert cap(bars_I=bars).verdicts["bars_spread_I"] == covers


@pytest.mark.parametrize(("a", "entered"), [(0.06, 0), (0.08, 0), (0.09, 0), (0.1, 50), (0.15, 100)])
def test_the_piles_heads_enter_the_cap(a, entered):
    found = cap(a=a, bar=20)
    assert (found["embedment"], found.verdicts["head_depth"]) == (pytest.approx(entered), entered > 0)


@pytest.mark.parametrize(("loads", "share"), [({}, 0.75), ({"N": -150}, 1), ({"M_y": 240}, 0.75), ({"M_x": 260}, 1)])
def test_starters_take_the_length_for_tension_where_the_column_has_it(loads, share):
    found = pad(h=0.8, bar=16, column_bar="25 mm", **loads)
    assert used(found, "starter_anchorage") == pytest.approx(share * basic_length(0.025) / 0.748)
    assert used(found, "starter_built") == pytest.approx(share * basic_length(0.025) / (0.748 - 0.024))


@pytest.mark.parametrize("steel", [{"steel": "CB240-T"}, {"steel": None, "R_s": 210}])
def test_plain_bars_have_hooks(steel):
    found = pad(N=600, bar=16, **steel)
    assert found["bar_length[1]"] == 2520 + 2 * 100
    bars = [mark for mark in sections(found.note)[0].marks if isinstance(mark, Shape) and mark.pen == "rebar"]
    assert [len(each.points) for each in bars] == [6]
    assert pad(N=600, bar=16)["bar_length[1]"] == 2520


def strip(*columns, **inputs):
    sizes = {"l": "8.4 m", "b": "1.4 m", "D_f": "1.5 m", "h": "0.8 m", "b_w": "0.5 m", "h_f": "0.35 m", "k_tc": 1}
    table = [dict(zip(("x", "l_c", "b_c", "N", "M_y"), each.split(";"), strict=True)) for each in columns]
    entry = {
        "id": "M1",
        "method": "strip-footing",
        "inputs": sizes | B25 | {"m_1": 1, "m_2": 1, "columns": table} | inputs,
    }
    return Outcome(run(entry))


AT_THE_ENDS = (
    "0.2 m;0.4 m;0.4 m;380 kN;400 kNm",
    "4.2 m;0.4 m;0.4 m;640 kN;0 kNm",
    "8.2 m;0.4 m;0.4 m;380 kN;-400 kNm",
)


def test_a_ribs_bars_are_anchored_past_the_end_columns():
    given = {"bars_bottom": "4Ø25", "model": "rigid"}
    straight, turned = strip(*AT_THE_ENDS, **given), strip(*AT_THE_ENDS, **given, rib_leg="300 mm")
    moment = 400 - 380 * 0.2 + 1400 / 8.4 * 0.4**2 / 2
    needed = basic_length(0.025) * moment / (0.9 * R_S * 0.73) / (math.pi * 0.025**2)
    for end in "AB":
        assert used(straight, f"end_anchorage_bottom[{end}]") == pytest.approx(needed / 0.36)
        assert used(turned, f"end_anchorage_bottom[{end}]") == pytest.approx(needed / 0.66)
    assert turned["bar_length[1]"] == straight["bar_length[1]"] + 600
    assert "rib_leg" in refusal_of(strip, *AT_THE_ENDS, rib_leg="700 mm")


def test_only_the_part_of_a_column_that_stands_on_the_rib_bears():
    found = strip("1.5 m;0.3 m;0.8 m;900 kN;0 kNm", "6.9 m;0.3 m;0.8 m;900 kN;0 kNm")
    assert found["N_loc_u[1]"] == pytest.approx(0.8 * math.sqrt(3) * R_B * 0.3 * 0.5)
    assert "rộng hơn sườn" in found.not_checked


def test_given_bars_count_in_the_summary():
    handled = solve("pile-handling", bars=4, bar=16, concrete="B25").note.trace.calculations[0]
    moment = 1.5 * 25 * 0.09 * 100 / 8 * (0.586 / 0.793) ** 2
    assert handled.governing.name == "steel"
    assert handled.governing.utilisation == pytest.approx(moment / (0.9 * 280e3 * 0.25) / (2 * math.pi * 0.008**2))
    given = calcdoc.run(example("strip-footing", bars_bottom="5Ø25", bars_f="Ø12a150")).trace.calculations[0]
    assert {each.name for each in given.checks if each.rated} & {"steel_bottom", "steel_top", "steel_f"} == {
        "steel_bottom",
        "steel_f",
    }


@pytest.mark.parametrize("slip", [1e6, 1e12])
def test_bars_that_cannot_fit_end_the_design(slip):
    for found in (cap(M_y=90 * slip), pad(M_y=90 * slip, N=500 * slip, H_cn=2)):
        assert not found.verdicts["steel_I"]
        assert "bar_count_I" not in found.values and "steel_total" not in found.values
        assert "không đặt vừa" in found.not_checked
    assert not pad(bars_I="900Ø20").verdicts["bars_fit_I"]


def test_a_given_cover_is_no_thinner_than_the_bar():
    thin, enough = (pad(N=900, a=a, bar=20, cover="10 mm") for a in (0.025, 0.03))
    assert (thin.verdicts["cover"], thin.verdicts["cover_of_bar"], enough.verdicts["cover_of_bar"]) == (
        True,
        False,
        True,
    )
