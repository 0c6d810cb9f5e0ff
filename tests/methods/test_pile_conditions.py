"""A pile's formulas outside their conditions, and options that the project contradicts. Numbers are in kN and m."""

import math

import pytest
from engineering import FACTORS, Outcome, borehole, tan, typed, under_rectangle

import calcdoc

LOAM = {"soil": "loam", "I_L": 0.4, "gamma": 19, "gamma_sub": 9, "phi": 18, "c": 25, "E": 15000}
MUD = {"soil": "clay", "I_L": 1.1, "gamma": 15, "gamma_sub": 5, "phi": 4, "c": 6, "E": 1000, "K": "900 kN/m4"}
SAND = {"soil": "sand-medium", "gamma": 19, "gamma_sub": 10, "phi": 32, "c": 0, "E": 30000}
DENSE = SAND | {"soil": "sand-coarse", "density": "dense"}
UNNAMED = {"gamma": 22, "phi": 38, "c": 300}
PILE = {"pile": "square", "size": 0.3, "D_f": 2, "L_c": 14, "install": "hammer", "E_pile": "30000 MPa"}
TUBE = PILE | {"pile": "round", "size": 0.5, "wall": "0.1 m"}
BARS = {"concrete": "B25", "steel": "CB400-V", "bars": 8, "bar": 16, "a": 0.05}
RING, DISC = math.pi * (0.25**2 - 0.15**2), math.pi * 0.25**2


def job(id_, method, more=None, **inputs):
    return {"id": id_, "method": method, "pile_type": "P", "inputs": typed(inputs), **(more or {})}


def tables(**inputs):
    return job("C", "pile-capacity-tables", **{"n_p": 4, "plot": "no"} | inputs)


def cap(more=None, **inputs):
    return job("M", "pile-group", more, **{"layout": "4", "S": 1.5, "N": 1200} | FACTORS | inputs)


def run(*jobs, pile=PILE, layers=(LOAM,), water=None, index=-1, **project):
    project |= {"decimal": "point", "language": "en", "pile_types": {"P": typed(pile)}, "calculations": list(jobs)}
    return Outcome(calcdoc.run(project | ({"ground": borehole(layers, water)} if layers else {})), index)


def failed(outcome):
    return {name for name, passed in outcome.verdicts.items() if not passed}


def part(outcome):
    return outcome.note.results()["calculations"][outcome.index]


def status(outcome, state):
    return part(outcome)["limit_states"][state]["status"]


def over(upper, thickness, *lower):
    return [upper | {"thickness": thickness}, *lower]


def settle(layers, **inputs):
    return run(job("S", "pile-settlement", **{"layout": "9", "S": 1, "N": 5000} | inputs), layers=layers)


def test_a_soft_layer_in_a_stiff_mean_fails():
    found = settle(over(LOAM, 17, *over(MUD, 3, SAND | {"E": 90000})))
    assert found["G_2"] > found["G_1"] and failed(found) == {"no_soft_layer"}
    side = 2.3 + 28 * tan(4.5)
    in_mud = 0.8 * 5000 / side**2 * sum(under_rectangle(side, side, 1.05 + 0.1 * i) for i in range(30)) * 0.1 / 1000
    assert found["block_layer[2]"] == pytest.approx(100 * in_mud, rel=0.02)
    found.assert_prints()


def test_softer_soil_under_the_tips_is_not_passed_and_fails_only_with_the_block():
    light, heavy = (settle(over(LOAM, 16, LOAM | {"E": 8000}), N=N) for N in (1000, 7000))
    assert (failed(light), status(light, "settlement")) == (set(), "not_checked")
    assert failed(heavy) == {"no_soft_layer"}


@pytest.mark.parametrize(
    ("layers", "fails"),
    [
        (over(LOAM, 12, SAND), set()),
        ([LOAM | {"E": 30000}], {"in_sand"}),
        ([{"phi": 12}], {"in_sand"}),
        (over(SAND, 18, LOAM | {"E": 30000}), {"in_sand"}),
        ([SAND | {"E": 3000}], {"stiff_enough"}),
    ],
)
def test_vesic_is_for_firm_sand(layers, fails):
    found = settle(layers, formula="vesic")
    assert failed(found) == fails and ("settlement" in found.verdicts) == (not fails)


def test_vesic_assumes_sand_without_a_ground_and_passes_no_row():
    assert "Assumed, since" in settle((), formula="vesic").note.html()
    assert status(settle([SAND], formula="vesic", layout="2", N=900), "settlement") == "not_checked"


@pytest.mark.parametrize(
    ("below", "applies"),
    [
        ([UNNAMED], True),
        ([UNNAMED | {"E": 300_000, "N_spt": 100}], True),
        ([UNNAMED | {"E": 30000}], False),
        ([UNNAMED | {"I_L": 0.2, "E": 60000}], False),
        ([UNNAMED | {"N_spt": 30}], False),
        ([UNNAMED | {"phi": 33, "c": 1, "E": 60000}], False),
        ([UNNAMED | {"phi": 20, "c": 30}], False),
        (over(UNNAMED | {"E": 300_000}, 0.6, LOAM), False),
    ],
)
def test_a_driven_pile_on_rock_needs_rock(below, applies):
    rock = job("R", "pile-capacity-rock", n_p=4)
    found = run(rock, cap({"parts": ["piles"]}, capacity="=R.Q_a"), layers=over(LOAM, 16, *below))
    assert found.verdicts["capacity_applies"] == applies


def test_a_pile_on_rock_keeps_the_drag_of_its_ground():
    shorter = {"id": "C", "method": "pile-capacity-tables"}
    shorter["inputs"] = typed(PILE | {"E_pile": None, "L_c": 12, "n_p": 4, "z_n": "4 m", "plot": "no"})
    layers, taking = over(LOAM, 16, UNNAMED | {"E": 300_000}), cap(capacity="=R.Q_a")
    assert failed(run(shorter, job("R", "pile-capacity-rock", n_p=4), taking, layers=layers)) == {"capacity_applies"}
    found = run(shorter, job("R", "pile-capacity-rock", n_p=4, Q_n="=C.Q_n"), taking, layers=layers)
    assert not failed(found) and status(found, "drag") == "elsewhere"
    # Table 3 gives 25 kPa at 3 m for I_L = 0.4.
    assert found["capacity"] == pytest.approx(1.15 / 1.2 * 20000 * 0.09 / 1.4 - 1.2 * 25 * 2)


@pytest.mark.parametrize("method", ["pile-group", "three-pile-cap"])
def test_the_block_does_not_spread_through_ground_that_drags(method):
    inputs = {"layout": "4"} if method == "pile-group" else {}
    found = run(tables(z_n="6 m"), job("M", method, S=1.5, N=900, **FACTORS, **inputs))
    assert found["phi_mean"] == pytest.approx(18 * 10 / 14)
    found.assert_prints()


@pytest.mark.parametrize(
    ("tip", "layers", "holds"),
    [
        ("in-rock", [LOAM], False),
        ("in-rock", over(LOAM, 5, UNNAMED), False),
        ("in-rock", over(LOAM, 4.5, UNNAMED | {"K": "90000 kN/m4"}), True),
        ("on-rock", over(LOAM, 5), True),
        ("on-rock", over(LOAM, 5, UNNAMED | {"E": 20000}), False),
    ],
)
def test_a_tip_is_held_only_by_rock(tip, layers, holds):
    lateral = job("L", "pile-lateral", H=5, head="fixed", tip=tip, gamma_c=3)
    found = run(lateral, pile=PILE | {"L_c": 3}, layers=layers)
    assert failed(found) == (set() if holds else {"tip_as_logged"}) and ("displacement" in found.verdicts) == holds


def test_a_hollow_pile_is_crushed_as_a_ring_and_serves_its_own_cap():
    material, steel = job("V", "pile-capacity-material", buckling=1), 8 * math.pi * 0.008**2
    found = run(material, cap(capacity="=V.Q_a"), pile=TUBE | BARS)
    assert found["capacity"] == pytest.approx(0.9 * 14500 * (RING - steel) + 350_000 * steel)
    assert found.verdicts["capacity_applies"]


@pytest.mark.parametrize(("layers", "water", "wet"), [([LOAM], None, 0), ([LOAM], 6, 10), ((), None, 14)])
def test_a_hollow_pile_holds_down_with_its_ring(layers, water, wet):
    found = run(cap(M_y=1500), pile=TUBE, layers=layers, water=water)
    assert found["N_t"] == pytest.approx(200 - 0.9 * (25 * RING * 14 - 10 * DISC * wet))


def test_a_square_pile_with_a_wall_is_weighed_as_a_box():
    found = run(cap(M_y=1500), pile=PILE | {"wall": "0.08 m"})
    assert found["N_t"] == pytest.approx(200 - 0.9 * 25 * (0.3**2 - 0.14**2) * 14)


def test_the_bars_of_a_pulled_pile_are_listed_unless_the_cap_checks_them():
    listed = [
        "bars in tension" in run(cap(M_y=1500), pile=pile).not_checked for pile in (PILE, PILE | BARS, TUBE | BARS)
    ]
    assert listed == [True, False, True]


def shadow(ratio, cosine):
    return 1 - (1.17 + 0.36 * cosine - 0.15 * cosine**2) / ratio


@pytest.mark.parametrize(("install", "compaction"), [("hammer", 1.2), ("jacked", 1)])
def test_four_piles_shade_each_other(install, compaction):
    rear, front = (
        compaction * shadow(4, way) * shadow(4, 0) * shadow(4 * math.sqrt(2), way / math.sqrt(2)) for way in (1, -1)
    )
    pile = PILE | {"head": "fixed", "install": install}
    found, alone = (run(cap(S=1.2, H_y=-90, alpha_group=given), pile=pile) for given in (None, 1))
    found.assert_values({"pile_alpha_min": rear, "pile_M_max": alone["pile_M_max"] / rear**0.2})
    assert found["pile_u_cap"] == pytest.approx(2 * alone["pile_u_head"] / (rear**0.6 + front**0.6))
    assert part(found)["checks"]["pile_displacement"]["utilisation"] == pytest.approx(found["pile_u_cap"] / 10)
    assert "group action" in alone.warnings and not found.warnings
    found.assert_prints()


def test_only_adjacent_piles_count_and_close_ones_are_not_refused():
    row, pile = "x (m); y (m)" + "".join(f"\n{x}; 0" for x in (-1.8, -0.9, 0, 0.9, 1.8)), PILE | {"head": "fixed"}
    found = run(cap(layout=None, S=None, piles=row, H_x=50), pile=pile)
    assert found["pile_alpha_min"] == pytest.approx(1.2 * shadow(3, 0) ** 2)  # worst across the row
    assert "spacing" in failed(run(cap(layout="9", S=0.31, H_x=50), pile=pile | {"L_c": 4}))


@pytest.mark.parametrize("method", ["pile-group", "three-pile-cap"])
def test_a_pile_that_takes_a_caps_force_is_of_its_group(method):
    inputs = {"layout": "3"} if method == "pile-group" else {}
    jobs = (
        job("M", method, S=1.2, N=900, H_x=60, **FACTORS, **inputs),
        job("L", "pile-lateral", H="=M.H_pile", head="fixed"),
    )
    assert run(*jobs)["alpha_min"] == pytest.approx(1.2 * shadow(4, math.sqrt(3) / 2) ** 2)


def test_a_listed_K_without_its_divisor_passes_nothing():
    assert not run(job("L", "pile-lateral", H=5, head="fixed", gamma_c=1)).verdicts


def test_a_free_head_fails_on_a_pulled_pile_and_in_mud():
    pile = PILE | {"head": "free"}
    assert not failed(run(cap(H_x=10), pile=pile))
    assert failed(run(cap(M_y=930), pile=pile)) == {"free_head"}
    assert "pile_hinge_in_firm_soil" in failed(run(cap(gamma_c=3), pile=pile, layers=over(MUD, 6, LOAM)))


@pytest.mark.parametrize(
    ("inputs", "lateral"),
    [({"H_x": 20}, "checked"), ({"H_y": 20}, "not_checked"), ({"H_y": 20, "tie_beams": "yes"}, "checked")],
)
def test_one_row_needs_ties_and_fixes_heads_only_with_them(inputs, lateral):
    assert status(run(cap(layout="2", N=600)), "tie_beams") == "not_checked"
    assert status(run(cap(layout="2", N=600, **inputs), pile=PILE | {"head": "fixed"}), "lateral") == lateral


@pytest.mark.parametrize(("n_p", "applies"), [(4, True), (5, True), (6, False), (24, False)])
def test_the_factor_in_tension_goes_by_the_caps_own_piles(n_p, applies):
    found = run(tables(n_p=n_p, cap_on="firm"), cap(capacity="=C.Q_a", capacity_tension="=C.Q_at"))
    assert found.verdicts["capacity_applies"] == applies


@pytest.mark.parametrize(
    ("layers", "inputs", "fails"),
    [
        ([LOAM], {"cap_on": "firm"}, ""),
        (over(MUD, 2, LOAM), {"cap_on": "firm"}, ""),
        (over(LOAM, 3, *over(MUD, 4, LOAM)), {"cap_on": "firm"}, "firm_under_cap"),
        (over(LOAM | {"E": 4000}, 5, LOAM), {"cap_on": "firm"}, "firm_under_cap"),
        ([LOAM], {"cap_on": "firm", "z_n": "4 m"}, "firm_under_cap"),
        (over(SAND, 16.5, LOAM | {"I_L": 0.7}), {}, "bearing_layer_is_thick"),
        (over(SAND, 17, LOAM | {"I_L": 0.7}), {}, ""),
        ([SAND | {"density": "dense", "N_spt": 20}], {}, "density_as_logged"),
        ([SAND | {"density": "dense", "N_spt": 30}], {}, ""),
        ([SAND | {"N_spt": 6}], {}, "density_as_logged"),
        ([SAND | {"density": "dense", "e": 0.6}], {}, "density_as_logged"),
        ([SAND | {"density": "dense", "e": 0.5}], {}, None),
        (over(SAND | {"e": 0.8}, 6, LOAM), {"cap_on": "firm"}, "firm_under_cap"),
        (over(LOAM | {"N_spt": 1}, 6, LOAM), {"cap_on": "firm"}, "firm_under_cap"),
        (over(LOAM, 12, *over(DENSE, 4.1, LOAM | {"I_L": 0.55})), {}, "bearing_layer_is_thick"),
        (over(LOAM, 12, *over(DENSE, 4.1, SAND | {"N_spt": 5})), {}, "bearing_layer_is_thick"),
        (
            over(LOAM, 12, *over(DENSE, 4.1, {"gamma": 15, "phi": 8, "c": 12, "C_c": 0.9, "e": 2})),
            {},
            "bearing_layer_is_thick",
        ),
        (over(LOAM, 12, *over(SAND, 4.1, LOAM | {"I_L": 0.3})), {}, None),
        (over(LOAM | {"I_L": 0.55}, 16.5, LOAM | {"I_L": 0.65}), {}, None),
        ([LOAM], {"z_n": "4 m", "k_n": 0.4}, "reduced_only_over_peat"),
    ],
)
def test_a_capacity_that_its_ground_contradicts_serves_no_cap(layers, inputs, fails):
    found = run(tables(**inputs), cap(capacity="=C.Q_a"), layers=layers)
    assert failed(Outcome(found.note, 0)) == ({fails} if fails else set())
    assert found.verdicts["capacity_applies"] == (not fails)


@pytest.mark.parametrize("taken", ["=1.2*C.Q_a", "=1.2*D.Q_a"])
@pytest.mark.parametrize(("kind", "passes"), [("wind", True), ("crane", True), ("live", False)])
def test_a_fifth_more_is_only_for_rows_with_wind_or_cranes(kind, passes, taken):
    allowed, own_weight = run(tables())["Q_a"], 1.1 * 25 * 0.09 * 14
    cases = [{"name": "D", "kind": "dead", "gamma_f": 1}, {"name": "X", "kind": kind, "gamma_f": 1}]
    loads = {"D": 4 * (0.95 * allowed - own_weight), "X": 4 * 0.2 * allowed}
    table = [{"joint": 1, "case": name, "N": f"{N:.3f} kN"} for name, N in loads.items()]
    rows = [{"label": id_, "capacity": f"={id_}.Q_a"} for id_ in "CV"]
    found = run(
        tables(),
        job("V", "pile-capacity-material", buckling=1),
        {"id": "D", "method": "pile-capacity-design", "inputs": {"capacities": rows}},
        cap({"reactions": {"table": table, "lever": "0 m"}}, N=None, capacity=taken, N_includes_cap="yes"),
        pile=PILE | BARS,
        index=3,
        loads={"cases": cases, "gamma_n": 1},
    )
    assert failed(found) == (set() if passes else {"capacity_without_wind"})
    used = part(found)["checks"]["capacity_without_wind"]["utilisation"]
    assert used == pytest.approx(0.95 if passes else 1.15, rel=1e-4)


def test_a_raise_under_typed_loads():
    load = 3.6 * run(tables())["Q_a"]
    assert failed(run(tables(), cap(N=load, capacity="=1.2*C.Q_a"))) == {"capacity_without_wind"}
    windy = run(tables(), cap(N=load, H_x=10, capacity="=1.2*C.Q_a"))
    assert not failed(windy) and "wind or cranes" in windy.warnings and status(windy, "capacity") == "not_checked"
    assert status(run(tables(), cap(N=load / 2, H_x=10, capacity="=1.2*C.Q_a")), "capacity") == "checked"
    assert failed(run(tables(), cap(N=load, M_y=0.5, capacity="=1.2*C.Q_a"))) == {"capacity_without_wind"}


def test_the_material_is_never_raised():
    material = job("V", "pile-capacity-material", buckling=0.5)
    load = 4 * run(material, pile=PILE | BARS)["Q_a"]
    found = run(material, cap(N=load, H_x=10, capacity="=1.2*V.Q_a"), pile=PILE | BARS, layers=())
    assert failed(found) == {"capacity_material"}


def test_a_typed_capacity_says_nothing_of_the_material():
    found = [status(run(cap(capacity=500), pile=pile), "pile_material") for pile in (PILE, PILE | BARS, TUBE | BARS)]
    assert found == ["not_checked", "not_applicable", "not_checked"]


@pytest.mark.parametrize(
    ("changed", "fails"),
    [
        ({"a": 0.043}, set()),
        ({"a": 0.042}, {"cover"}),
        ({"pile": "round", "size": 0.5, "install": "bored-slurry", "a": 0.047}, {"cover"}),
        ({"size": 0.4, "bars": 4, "bar": 10}, {"min_steel"}),  # 0.196 %
        ({"size": 0.4, "bars": 4, "bar": 12}, set()),  # 0.283 %
        ({"size": 0.4, "bars": 4, "bar": 12, "L_0": "6 m"}, {"min_steel"}),  # L₀/i = 52 asks for 0.35 %
    ],
)
def test_the_cover_and_least_steel_of_a_pile(changed, fails):
    pile = PILE | BARS | changed
    assert failed(run(job("S", "pile-section", N=300), pile=pile)) == fails
    assert failed(run(cap(), pile=pile)) == {f"pile_{name}" for name in fails}


def test_a_cap_knows_of_water_in_a_dry_bore_and_of_mud_that_cannot_brace():
    bored = PILE | {"pile": "round", "size": 0.5, "install": "bored-dry"}
    assert failed(run(cap(), pile=bored, water=5)) == {"dry_boring"}
    found = [status(run(cap(), pile=PILE | BARS, layers=over(MUD, end, LOAM)), "section_buckling") for end in (6, 7)]
    assert found == ["not_applicable", "not_checked"]


@pytest.mark.parametrize(("depth", "capacity"), [(0.6, "checked"), (0.4, "not_checked")])
def test_a_thin_cap_does_not_share_its_load_evenly(depth, capacity):
    found = run(cap(layout="9", capacity=500, h=depth, l_c=0.4, b_c=0.4), layers=())
    assert status(found, "capacity") == capacity


@pytest.mark.parametrize("sign", [{"e": 0.75}, {"N_spt": 8}, {"density": "medium", "N_spt": 4}])
def test_sand_that_its_tests_show_loose_gives_no_friction(sign):
    found = run(tables(), layers=over(SAND | sign, 14, LOAM))
    assert found["Q_f"] == pytest.approx(1.2 * 38 * 2) and "loose sand" in found.warnings  # Table 3 at 15 m


def test_a_tip_in_sand_that_is_loose_by_its_void_ratio_fails():
    assert failed(run(tables(), layers=over(LOAM, 5, SAND | {"e": 0.75}))) == {"tip", "density_as_logged"}


@pytest.mark.parametrize(
    ("method", "inputs", "own", "weaker"),
    [
        ("strength", {"FS": 2.5}, {}, {"phi": 12, "c": 15}),
        ("spt", {"n_p": 4, "formula": "japanese"}, {"N_spt": 30}, {"soil": "clay", "N_spt": 8}),
        ("cpt", {"n_p": 4}, {"q_c": "15 MPa"}, {"soil": "clay", "q_c": "1.5 MPa"}),
    ],
)
def test_each_method_compares_the_layers_by_its_own_data(method, inputs, own, weaker):
    for lower, fails in (({}, set()), (weaker, {"bearing_layer_is_thick"})):
        layers = over(SAND | own, 16.1, SAND | own | lower)
        found = run(job("C", f"pile-capacity-{method}", **inputs), layers=layers)
        assert failed(found) == fails
        found.assert_prints()


@pytest.mark.parametrize(
    ("soft", "fails"), [((20, 35), {"firm_under_cap"}), ((162, 175), {"bearing_layer_is_thick"}), ((163, 164), set())]
)
def test_a_soft_seam_that_only_the_sounding_shows(soft, fails):
    pile = job("C", "pile-capacity-cpt", n_p=4, cap_on="firm", plot="no")
    pile["inputs"]["cpt"] = [
        {"depth": f"{dm / 10} m", "q_c": "300 kPa" if dm in range(*soft) else "9000 kPa"} for dm in range(200)
    ]
    assert failed(run(pile, layers=[SAND])) == fails


@pytest.mark.parametrize(("top", "gamma_k", "applies"), [(MUD, 1.4, False), (MUD, 1.75, True), (LOAM, 1.4, True)])
def test_a_typed_reliability_factor_is_held_to_the_cap_and_its_ground(top, gamma_k, applies):
    found = run(tables(n_p=None, gamma_k=gamma_k), cap(capacity="=C.Q_a"), layers=over(top, 6, LOAM))
    assert found.verdicts["capacity_applies"] == applies


def test_a_token_drag_does_not_stand_for_the_drag_of_the_ground():
    other = {"id": "D", "method": "pile-capacity-tables"}
    other["inputs"] = typed(PILE | {"E_pile": None, "L_c": 12, "n_p": 4, "z_n": "6 m", "plot": "no"})
    for z_n, applies in (("2.1 m", False), ("5.5 m", True)):
        assert run(other, tables(z_n=z_n), cap(capacity="=C.Q_a")).verdicts["capacity_applies"] == applies
    rock, layers = job("R", "pile-capacity-rock", n_p=4, Q_n="5 kN"), over(LOAM, 16, UNNAMED | {"E": 300_000})
    assert not run(other, rock, cap(capacity="=R.Q_a"), layers=layers).verdicts["capacity_applies"]


def test_the_block_prefers_a_compression_test_to_the_modulus():
    def over_tested(**tests):
        return settle(over(LOAM, 17, *over(LOAM | tests, 3, SAND | {"E": 90000})))

    found, side = over_tested(C_c=0.6, e=1.2), 2.3 + 28 * tan(4.5)
    added = 5000 / side**2 * sum(under_rectangle(side, side, 1.05 + 0.1 * i) for i in range(30)) / 30
    assert found["block_layer[2]"] == pytest.approx(300 * 0.6 / 2.2 * math.log10(1 + added / (19 * 18.5)), rel=0.02)
    assert failed(found) == {"no_soft_layer"}
    found.assert_prints()
    assert not failed(over_tested(C_c=0.6, C_s=0.05, OCR=2, e=1.2))
    curved = over_tested(compression="p (kPa);e\n100;1.4\n300;1.2\n800;0.8")
    assert curved["block_layer[2]"] == pytest.approx(300 * 0.4 / 2.2 * added / 500, rel=0.02)


def test_moduli_that_hardly_differ_are_of_one_soil():
    assert status(settle(over(SAND, 12, SAND | {"E": 28000}), N=2000), "settlement") == "checked"


def test_mud_with_no_name_takes_no_hinge():
    mud = {"gamma": 15, "phi": 8, "c": 12, "c_u": "8 kPa", "K": "900 kN/m4"}
    found = run(cap({"parts": ["piles"]}, gamma_c=3, H_x=10, head="free"), layers=over(mud, 6, LOAM))
    assert "pile_hinge_in_firm_soil" in failed(found)


@pytest.mark.parametrize(
    ("a", "fails", "state"), [(0.03, {"cover"}, "checked"), (0.04, set(), "not_checked"), (0.045, set(), "checked")]
)
def test_a_handled_pile_has_its_cover(a, fails, state):
    found = run(job("H", "pile-handling", L=8), pile={"pile": "square", "size": 0.3} | BARS | {"a": a}, layers=())
    assert (failed(found), status(found, "section_cover")) == (fails, state)
