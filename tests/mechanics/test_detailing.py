"""Light steel, given bars, anchorage, local compression and cracks."""

import math

import pytest
from engineering import Outcome, solve
from foundations import CONCRETE, checks, job, plain, run
from support import example, refusal_of

import calcdoc

BAR = math.pi * 0.014**2 / 4
THIN = CONCRETE | {"h": 0.45, "a": 0.05, "N": 1100}
MOMENT = 1100 / 6 * 2 * 1.3**2 / 2


def pad(**inputs):
    return solve("spread-footing", **THIN | inputs)


def test_light_steel_raises_what_is_required_and_not_what_is_needed():
    found = pad(h=0.7, N=900)
    needed = 253.5 / (0.9 * 260e3 * 0.65) * 1e4
    for_cracking = 1.3 * 1350 * 2 * 0.49 / 6 / (0.9 * 260e3 * 0.65) * 1e4
    found.assert_values({"A_s_I": needed, "A_required_I": min(1.15 * needed, for_cracking)})


@pytest.mark.parametrize(
    ("typed", "count", "spacing"),
    [("24Ø14", 24, 80), ("Ø14a150", 13, 150), ("phi 14 @ 100 mm", 20, 100), ("13d14a150", 13, 150), ("4 φ14", 4, 630)],
)
def test_given_bars_are_checked_and_not_chosen(typed, count, spacing):
    found = pad(bars_I=typed)
    found.assert_values({"A_provided_I": count * BAR * 1e4, "bar_spacing_I": spacing})
    assert found.verdicts["steel_I"] == (count * BAR >= MOMENT / (0.9 * 260e3 * 0.4))
    assert found.verdicts["widest_spacing_I"] == (spacing <= 400)


@pytest.mark.parametrize("typed", ["Ø14", "14a150", "1Ø20", "18Ø200", "Ø14a15cm", "Ø14a10", "2x18Ø20", "30Ø14a150"])
def test_bars_that_cannot_be_built_are_refused(typed):
    assert "bars_I" in refusal_of(pad, bars_I=typed)


def test_anchorage_and_the_starters():
    found = pad(bars_I="24Ø14", column_bar="25 mm", lapped="100 %")
    basic, used = 260 * 14 / (4 * 2.5 * 0.9), MOMENT / (0.9 * 260e3 * 0.4) / (24 * BAR)
    starter = 260 * 25 / 9
    found.assert_values({"L_an_I": basic * used, "L_lap_I": 2 * basic * used, "L_an_compression": 0.75 * starter})
    assert not found.verdicts["starter_anchorage"]
    assert "thép chờ" in pad().not_checked


def test_a_short_bar_turns_up_as_far_as_it_needs_and_can():
    short = {"b": 1, "l": 1, "N": 200, "bar": 22}
    found = pad(**short)  # 15d = 330 mm, against 260 mm of straight bar
    assert (found["leg_I"], found.verdicts["anchorage_I"]) == (100, True)
    assert not pad(**short, leg="0 mm").verdicts["anchorage_I"]
    assert not pad(**short | {"h": 0.15, "N": 20, "bar": 25}).verdicts["anchorage_I"]
    assert "leg" in refusal_of(pad, **short, leg="500 mm")


def test_local_compression_keeps_within_the_top_face():
    assert pad(b=0.6, N=300)["N_loc_u"] == pytest.approx(0.8 * math.sqrt(6) * 11500 * 0.12)
    assert not pad(N=2600, M_y=10).verdicts["local_compression"]
    two = Outcome(run(job("pile-group", layout="2")))
    assert two["A_b_max"] == pytest.approx(1.2 * 0.8)


def crack(moment, area, h=0.45, a=0.05, b=2):
    """φ₂·ψ_s·σ_s·L_s/E_s in mm, for B20 and ribbed bars of 14 mm."""
    ratio, h_0 = 200 / 27.5, h - a
    y = (b * h * h / 2 + ratio * area * a) / (b * h + ratio * area)
    cracking = 1.3 * 1350 * (b * h**3 / 12 + b * h * (h / 2 - y) ** 2 + ratio * area * (y - a) ** 2) / y
    k = 20 * area / (b * h_0)
    stress = moment / (area * h_0 * (1 - (math.sqrt(k * k + 2 * k) - k) / 3))
    return 0.5 * max(1 - 0.8 * cracking / moment, 0.2) * stress * min(0.007 * b * y / area, 0.4) / 200e3


def test_cracks_open_under_the_whole_and_the_lasting_moment():
    found = pad(bars_I="24Ø14", n=1.15, long_share=0.7, watertight="yes")
    whole, lasting = (crack(share * MOMENT / 1.15, 24 * BAR) for share in (1, 0.7))
    found.assert_values({"a_crc_long_I": 1.4 * lasting, "a_crc_short_I": whole + 0.4 * lasting})
    assert not pad(bars_I="24Ø14", watertight="yes").verdicts["crack_long_I"]
    assert pad(h=0.9)["a_crc_long_I"] == 0


def test_cracks_take_the_service_rows_moment_and_the_design_rows_bars():
    rows = [
        (joint, case, N, 0, 0, 0, 0)
        for joint, case, N in [(1, "S", 900), (2, "S", 700), (1, "D", 1000), (2, "D", 1100)]
    ]
    note = run(job("spread-footing", {"table": plain(rows), "service_cases": ["S"]}, **THIN | {"N": None, "bar": 14}))
    count = math.ceil(MOMENT / (0.9 * 260e3 * 0.4) / BAR)
    expected = 1.4 * crack(MOMENT * 900 / 1100, count * BAR) / 0.3
    assert checks(note)["crack_long_I"]["utilisation"] == pytest.approx(expected, abs=1e-4)


def test_a_strip_that_cracks_is_cured_by_given_bars():
    def strip(**inputs):
        return Outcome(calcdoc.run(example("strip-footing", long_share="1", **inputs)))

    assert not strip().verdicts["crack_long_bottom"]
    cured = strip(bars_bottom="6Ø28", bars_f="Ø12a100")
    cured.assert_values({"A_provided_bottom": 6 * math.pi * 1.4**2, "A_provided_f": 10 * math.pi * 0.36})
    assert cured.verdicts["crack_long_bottom"]
    assert "6Ø22" in refusal_of(strip, bars_top="Ø20a100")
    assert "hai lớp" in refusal_of(strip, bars_top="20Ø20")
