"""Designs that a checker would send back do not pass. Expected values are worked here, in kN and m."""

import math

import pytest
from engineering import LOAM, Outcome, borehole, solve, typed

import calcdoc

SOFT = {"soil": "clay", "I_L": 0.8, "gamma": 17, "gamma_sub": 7.3, "phi": 9, "c": 12, "E": 5200, "thickness": 14}
SAND = {"soil": "sand-medium", "gamma_sub": 10, "phi": 31, "c": 1, "E": 26000}
STIFF = {"soil": "loam", "I_L": 0.35, "gamma": 19, "phi": 18, "c": 23, "E": 12000}
PILE = {"pile": "square", "size": 0.3, "D_f": 1.5, "L_c": 14}
CAP = PILE | {"layout": "4", "S": 1.2, "N": 1000, "k_tc": 1, "E_pile": "30000 MPa", "capacity": "=C1.Q_a"}
SLAB = {"h": 0.6, "a": 0.05, "l_c": 0.4, "b_c": 0.4, "concrete": "B20", "steel": "CB400-V"}


def job(id_, method, inputs, **more):
    return {"id": id_, "method": method, "inputs": typed(inputs), **more}


def run(*jobs, layers=(SOFT, SAND), water=2, **project):
    ground = {} if "boreholes" in project else {"ground": borehole(layers, water)}
    return calcdoc.run({"decimal": "point", **ground, "calculations": list(jobs), **project})


def pile(**inputs):
    return job("C1", "pile-capacity-tables", PILE | {"install": "jacked", "n_p": 4, "importance": "II"} | inputs)


def cap(**inputs):
    return job("M1", "pile-group", CAP | inputs)


def part(note, id_="M1"):
    return next(each for each in note.results()["calculations"] if each["id"] == id_)


def failed(note, id_="M1"):
    return [name for name, check in part(note, id_)["checks"].items() if not check["passed"]]


def used(note, check, id_="M1"):
    return part(note, id_)["checks"][check]["utilisation"]


def status(note, state, id_="M1"):
    found = part(note, id_)["limit_states"][state]
    return found["status"], *found["by"]


def rows(*cells):
    return [typed(dict(zip(("joint", "case", "N", "M_y"), (str(each[0]), *each[1:]), strict=False))) for each in cells]


@pytest.mark.parametrize(
    ("of_pile", "of_cap"),
    [
        ({"size": 0.35}, {}),
        ({"L_c": 22}, {}),
        ({"D_f": 2}, {}),
        ({"pile": "round"}, {}),
        ({}, {"install": "hammer"}),
        ({"n_p": 9}, {}),
        ({"L_c": 22}, {"capacity": "=0.5*C1.Q_a"}),
        ({}, {"capacity": "=C1.R_cu"}),
        ({}, {"capacity": "=C1.R_cu/1.1"}),
        ({}, {"capacity": "=max(C1.Q_a, C1.R_cu)"}),
        ({}, {"capacity": "=C1.Q_at", "N": 200}),
        ({}, {"capacity": "=C1.Q_a*C1.gamma_k"}),
    ],
)
def test_a_cap_takes_only_the_allowed_load_of_its_own_pile(of_pile, of_cap):
    assert failed(run(pile(**of_pile), cap(**of_cap))) == ["capacity_applies"]


@pytest.mark.parametrize("taken", ["=C1.Q_a", "=0.9*C1.Q_a", "=min(C1.Q_a, 900[kN])", "=C1.R_cu/1.9"])
def test_its_own_allowed_load_serves_through_any_formula(taken):
    assert run(pile(), cap(capacity=taken)).passed


def test_a_capacity_keeps_its_pile_through_other_calculations():
    passed_on = job("D1", "custom", {"Q": "=C1.Q_a"}, steps=[{"name": "P", "formula": "Q", "unit": "kN"}])
    assert failed(run(pile(L_c=22), passed_on, cap(capacity="=D1.P"))) == ["capacity_applies"]


def test_a_capacity_from_another_borehole_warns():
    holes = {name: borehole([SOFT, SAND], 2) for name in ("HK1", "HK2")}
    note = run(pile() | {"ground": "HK1"}, cap() | {"ground": "HK2"}, boreholes=holes)
    assert note.passed
    assert "hố khoan HK1" in Outcome(note).warnings


@pytest.mark.parametrize(
    ("size", "spacing", "holds"), [(0.3, 0.9, False), (0.3, 1.3, True), (1, 2, True), (1, 1.9, False)]
)
def test_bored_piles_stand_a_metre_clear(size, spacing, holds):
    bored = {"pile": "round", "size": size, "L_c": 18}
    by_capacity = run(pile(**bored, install="bored-slurry"), cap(**bored, S=spacing))
    by_input = run(cap(**bored, S=spacing, install="bored-slurry", capacity=None))
    assert [part(note)["checks"]["spacing"]["passed"] for note in (by_capacity, by_input)] == [holds] * 2


def test_sizing_takes_the_tip_half_a_metre_into_the_sand():
    sizing = {"vary": {"L_c": {"from": "10 m", "to": "20 m", "step": "0.5 m"}}}
    assert run(pile(), cap(L_c=None) | {"sizing": sizing})["M1.L_c"].si == pytest.approx(14 + 0.5 - 1.5)


@pytest.mark.parametrize(
    ("bearing", "length", "holds"),
    [
        (SAND, 12.9, False),
        (SAND, 13, True),
        (SAND | {"soil": "sand-fine"}, 13.4, False),
        (SAND | {"soil": "sand-fine"}, 13.5, True),
        (SAND | {"density": "loose"}, 16, False),
        (SOFT | {"I_L": 1.1, "thickness": None}, 16, False),
    ],
)
def test_the_tip_enters_a_layer_that_can_bear_it(bearing, length, holds):
    assert ("tip" not in failed(run(cap(L_c=length, capacity=400), layers=(SOFT, bearing)))) == holds


def test_a_column_in_slight_tension_is_held_down_by_its_footing():
    weight = 20 * 1.6 * 3 * 4
    pulled = {"b": 3, "l": 4, "D_f": 1.6}
    outcome = solve("spread-footing", [STIFF], N=-90, n=1, **pulled)
    outcome.assert_values({"p_mean": (weight - 90) / 12})
    assert outcome.note.passed
    outcome.assert_prints()
    holds = [solve("spread-footing", [STIFF], N=share * weight, **pulled).verdicts["uplift"] for share in (-0.89, -0.9)]
    assert holds == [True, False]


def test_the_resultant_of_every_design_row_lies_within_the_base():
    table = rows((1, "TC1", 200, 50), (1, "COMB1", 230, 20), (1, "COMB2", 100, 290))
    footing = {"b": 1.8, "l": 2.4, "D_f": 1.5, "k_tc": 1} | SLAB
    note = run(
        job("M1", "spread-footing", footing, reactions={"table": table, "service_cases": ["TC*"]}),
        layers=[STIFF],
        water=None,
    )
    assert "resultant" in failed(note)
    assert used(note, "resultant") == pytest.approx(290 / (100 + 0.9 * 20 * 1.5 * 1.8 * 2.4) / 1.2)


def test_a_base_that_lifts_bends_under_the_pressure_on_what_still_bears():
    outcome = solve("spread-footing", b=2, l=3, N=300, M_y=350, **SLAB)
    held = 0.9 * 20 * 1.5
    force = 300 + held * 6
    contact = 3 * (1.5 - 350 / force)
    strips = [(i + 0.5) * 1.3 / 2000 for i in range(2000)]
    moment = sum((2 * force / (2 * contact) * (1 - x / contact) - held) * 2 * (1.3 - x) * 1.3 / 2000 for x in strips)
    outcome.assert_values({"M_I": moment}, 1e-5)
    outcome.assert_prints()


@pytest.mark.parametrize("width", [1.2, 1.15, 1])
def test_punching_is_checked_while_its_contour_lies_on_the_base(width):
    inputs = SLAB | {"b": width, "l": 1.6, "h": 0.25, "l_c": 0.25, "b_c": 0.8, "N": 760}
    force = 760 - 760 / (width * 1.6) * min(1.2, width) * 0.65
    resisted = 900 * 2 * (0.8 + 0.25 + 2 * 0.2) * 0.2
    assert used(solve("spread-footing", **inputs).note, "punching") == pytest.approx(force / resisted)


def test_a_narrower_footing_keeps_its_failure_in_punching():
    inputs = SLAB | {"b": 1.15, "l": 1.6, "h": 0.25, "l_c": 0.25, "b_c": 0.8, "N": 760, "M_x": 76}
    force = 760 * (1 - 0.65 / 1.6) / (900 * 2.9 * 0.2)
    moment = 76 / 2 / (900 * 0.2 * 1.0 * (1.0 / 3 + 0.45))
    assert used(solve("spread-footing", **inputs).note, "punching") == pytest.approx(force + min(moment, force / 2))


@pytest.mark.parametrize(
    ("inputs", "holds"), [({"a": 0.02}, False), ({"a": 0.046}, True), ({"a": 0.046, "cover": "70 mm"}, False)]
)
def test_bars_have_their_cover(inputs, holds):
    assert solve("spread-footing", **SLAB | {"bar": 12} | inputs).verdicts["cover"] == holds


def test_steel_follows_the_true_lever_arm():
    two = PILE | {"layout": "2", "S": 6, "N": 230, "capacity": 300}
    section = {"h": 0.5, "a": 0.1, "l_c": 0.25, "b_c": 0.25, "concrete": "B15", "steel": "CB400-V"}
    outcome = Outcome(calcdoc.calculate("pile-group", typed(two | section), decimal="point"))
    moment, width = 115 * (3 - 0.125), 0.3 + 2 * 0.25
    depth = 0.4 * (1 - math.sqrt(1 - 2 * moment / (8500 * width * 0.4**2)))
    outcome.assert_values({"A_required_I": 8500 * width * depth / 350e3 * 1e4}, 1e-4)


def test_a_section_too_small_for_its_moment_fails():
    assert not solve("pile-handling", size=0.2, L=15, a=0.04, R_s=None, steel="CB400-V", concrete="B15").verdicts[
        "depth"
    ]


def test_a_three_pile_cap_adds_the_shortening_of_its_piles():
    without, added = (solve("three-pile-cap", n=1, **more) for more in ({}, {"E_pile": "30000 MPa"}))
    shortening = 300 * 10 / (30e6 * math.pi * 0.15**2)
    added.assert_values({"settlement_total": without["settlement"] + 100 * shortening})
    assert used(added.note, "settlement") == pytest.approx(added["settlement_total"] / 8)
    assert status(without.note, "shortening") == ("not_checked",)


def building(table, apart, sizing=None, inputs=None, **more):
    footing = job(
        "M1",
        "spread-footing",
        {"b": 2.2, "l": 2.2, "D_f": 1.5, "k_tc": 1, "n": 1} | (inputs or {}),
        reactions={"table": table},
    )
    plan = {"coordinates": f"joint; x (m); y (m)\n1; 0; 0\n2; {apart}; 0", **more}
    return run(footing | ({"sizing": sizing} if sizing else {}), layers=[STIFF], water=None, building=plan)


def settlement(force):
    return solve("spread-footing", [STIFF], b=2.2, l=2.2, N=force, n=1)["settlement"] / 100


def test_joints_are_compared_within_one_combination():
    swapped = building(rows((1, "A", 900), (2, "A", 400), (1, "B", 400), (2, "B", 900)), 6)
    assert used(swapped, "differential", "building") == pytest.approx((settlement(900) - settlement(400)) / 6 / 0.002)
    assert failed(swapped, "building") == ["differential"]
    together = building(rows((1, "A", 900), (2, "A", 900), (1, "B", 400), (2, "B", 400)), 6)
    assert used(together, "differential", "building") == 0


def test_an_infilled_frame_allows_half_the_slope():
    table = rows((1, "A", 900), (2, "A", 600))
    bare, infilled = (
        used(building(table, 6, **more), "differential", "building") for more in ({}, {"frame": "infill"})
    )
    assert infilled == pytest.approx(2 * bare)


@pytest.mark.parametrize(("apart", "holds"), [(2.1, False), (2.2, True)])
def test_footings_do_not_overlap(apart, holds):
    assert building(rows((1, "A", 600), (2, "A", 600)), apart).passed == holds


def test_sizing_sees_the_neighbours():
    sides = {"from": "1.6 m", "to": "4 m", "step": "0.2 m"}
    sizing, table = {"vary": {"b": ["2.4 m", "3.2 m", "4 m"], "l": sides}}, rows((1, "A", 1100), (2, "A", 1100))
    assert building(table, 9, sizing)["M1.l"].si > 1.8
    close = building(table, 1.8, sizing)
    assert close.passed
    assert close["M1.l"].si <= 1.8 + 1e-9
    assert not building(table, 1.5, sizing).passed

    uneven = rows((1, "A", 1100), (2, "A", 500))
    far, near = (building(uneven, apart, sizing) for apart in (30, 6))
    assert near.passed
    assert near["M1.b"].si * near["M1.l"].si > far["M1.b"].si * far["M1.l"].si


def test_a_row_that_no_pattern_takes_is_named():
    reactions = {"table": rows((1, "TC1", 900), (1, "COMB1", 1000), (1, "DD1", 2200)), "lever": "0 m"}
    note = run(cap(N=None, capacity=500) | {"reactions": reactions | {"service_cases": ["TC*"], "cases": ["COMB*"]}})
    assert "DD1" in Outcome(note).warnings


def test_two_shear_samples_are_too_few():
    table = "layer; sample; 100 kPa; 200 kPa; 300 kPa\n1; A; 54.2; 86.9; 118.4\n1; B; 56.5; 85.3; 121.0"
    outcome = Outcome(calcdoc.calculate("soil-statistics", {"shear": table}, decimal="point"))
    assert "A.4" in outcome.warnings
    # By least squares c = 22.7 kPa with a deviation of 1.706 kPa; t = 2.13 for four degrees of freedom.
    outcome.assert_values({"c_I_min[1]": 22.7 - 2.13 * 1.706}, 2e-3)


def test_a_pass_with_omissions_does_not_read_as_a_plain_pass():
    note = solve("spread-footing", [LOAM], N=500).note
    omitted = [name for name, state in part(note)["limit_states"].items() if state["status"] == "not_checked"]
    assert {"punching", "bearing"} <= set(omitted)
    assert (note.passed, note.results()["verdict"]) == (True, "incomplete")
    assert f"Đạt, còn {len(omitted)} nội dung chưa kiểm tra" in note.html()


@pytest.mark.parametrize(
    "changed",
    [
        {},
        {"N": -3000},
        {"N": 50, "M_y": 900},
        {"b": 0.5, "h": 1.2},
        {"h": None, "a": None, "l_c": None, "b_c": None, "concrete": None, "steel": None},
    ],
)
def test_no_branch_loses_a_limit_state(changed):
    usual, other = (part(solve("spread-footing", **SLAB | each).note)["limit_states"] for each in ({}, changed))
    assert list(other) == list(usual)
    assert all(state["checks"] or state["reason"] for state in other.values())


def test_what_another_calculation_covers_is_not_listed_as_unchecked():
    section = {"pile": "square", "size": 0.3, "install": "jacked", "bars": 4, "bar": 16, "buckling": 0.9}
    material = job("C2", "pile-capacity-material", section | {"concrete": "B25", "steel": "CB300-V"})
    alone, whole = run(pile()), run(pile(), material, cap())
    states = ("capacity", "pile_material", "settlement")
    assert [status(alone, state, "C1") for state in states] == [("not_checked",)] * 3
    assert [status(whole, state, "C1") for state in states] == [("elsewhere", id_) for id_ in ("M1", "C2", "M1")]
    assert [status(whole, state) for state in ("pile_soil", "pile_material")] == [("elsewhere", "C1"), ("checked",)]
    other = material | {"inputs": material["inputs"] | {"size": "0.35 m"}}
    assert status(run(pile(), other, cap()), "pile_material") == ("not_checked",)


def weak_section():
    section = {"pile": "square", "size": 0.3, "install": "jacked", "bars": 4, "bar": 12, "buckling": 0.3}
    return job("C2", "pile-capacity-material", section | {"concrete": "B15", "steel": "CB240-T"})


def test_a_cap_heeds_a_lower_capacity_of_its_pile_that_it_does_not_take():
    assert failed(run(pile(), cap(), weak_section())) == ["capacity_material"]
    assert failed(run(cap(capacity=800), weak_section())) == ["capacity_material"]
    strong = weak_section() | {"inputs": weak_section()["inputs"] | {"buckling": "1", "concrete": "B30"}}
    assert failed(run(cap(capacity="=C2.Q_a", N=1800), strong, pile())) == ["capacity_soil"]
    tested = run(cap(capacity=800, N=1800), pile())
    assert tested.passed
    assert "vượt C1.Q_a" in Outcome(tested).warnings


def test_a_safety_factor_of_one_gives_no_allowed_load():
    assert failed(run(job("C1", "pile-capacity-strength", PILE | {"FS": 1}), cap())) == ["capacity_applies"]


def test_one_sand_logged_as_two_layers_is_one_bearing_stratum():
    note = run(cap(capacity=400), layers=(SOFT, SAND | {"thickness": 1.3}, SAND | {"N_spt": 4}))
    assert note["M1.socket"].si == pytest.approx(1.5)
    assert "cát xốp" in Outcome(note).warnings


def test_a_joint_with_one_kind_of_row_gets_every_check():
    def with_joint_2(case, force):
        table = rows((1, "TC1", 300), (1, "COMB1", 350), (2, case, force))
        footing = {"b": 1.5, "l": 1.5, "D_f": 1.5, "k_tc": 1} | SLAB | {"h": 0.3}
        return run(
            job("M1", "spread-footing", footing, reactions={"table": table, "service_cases": ["TC*"]}),
            layers=[STIFF],
            water=None,
        )

    assert all({"p_mean", "punching"} <= set(failed(with_joint_2(case, 1200))) for case in ("TC1", "COMB1"))


def test_a_service_row_heavier_than_every_design_row_warns():
    reactions = {"table": rows((1, "TC1", 1900), (1, "COMB1", 1000)), "lever": "0 m", "service_cases": ["TC*"]}
    assert "lớn hơn mọi tổ hợp" in Outcome(run(cap(N=None, capacity=500) | {"reactions": reactions})).warnings


def test_joints_whose_cases_differ_are_compared_at_their_extremes():
    note = building(rows((1, "A", 500), (2, "A", 500), (1, "B", 900), (2, "B 2", 300)), 6)
    assert used(note, "differential", "building") == pytest.approx((settlement(900) - settlement(300)) / 6 / 0.002)


@pytest.mark.parametrize(("apart", "expected"), [(1.6, ["overlap", "spacing"]), (2.05, ["spacing"]), (2.1, [])])
def test_neighbouring_caps_keep_their_piles_apart_whichever_table_they_come_from(apart, expected):
    caps = [
        cap(N=None, capacity=500) | {"id": f"M{joint}", "reactions": {"table": rows((joint, "A", 900)), "lever": "0 m"}}
        for joint in (1, 2)
    ]
    assert (
        failed(run(*caps, building={"coordinates": f"joint; x (m); y (m)\n1; 0; 0\n2; {apart}; 0"}), "building")
        == expected
    )
