"""What one calculation knows of a pile must not be lost on its way to another."""

import pytest
from engineering import LOAM, Outcome, borehole, typed

import calcdoc

SOIL = LOAM | {"soil": "loam", "I_L": 0.4}
ROCK = {"gamma": 23, "phi": 40, "c": 300, "E": 200_000}
SHAFT = {"pile": "square", "size": "0.3 m", "install": "jacked"}
DEPTHS = {"D_f": "1.5 m", "L_c": "15 m"}
STEEL = {"concrete": "B25", "steel": "CB400-V", "bars": 4, "bar": "16 mm"}
PILE = SHAFT | DEPTHS | STEEL | {"a": "45 mm", "head": "fixed"}
ROUND = {"pile": "round", "size": "0.5 m", "install": "bored-slurry"}
# 0.9·14.5 MPa on 0.09 m², and 350 MPa on four bars of 16 mm
N_U = 1174.5 + 281.487


def typical(id_, method, **inputs):
    return {"id": id_, "method": f"pile-{method}", "pile_type": "P", "inputs": inputs}


def apart(id_, method, inputs):
    return {"id": id_, "method": f"pile-{method}", "inputs": inputs}


def cap(**inputs):
    return typical("M", "group", **typed({"layout": "4", "S": 1.5, "N": 1600, "cap_area": "4 m2"} | inputs))


def run(*calculations, pile=PILE, layers=(SOIL,), index=-1):
    project = {"decimal": "point", "language": "en", "pile_types": {"P": pile}, "calculations": list(calculations)}
    return Outcome(calcdoc.run(project | ({"ground": borehole(layers)} if layers else {})), index)


def part(outcome):
    return outcome.note.results()["calculations"][outcome.index]


def status(outcome, state):
    return part(outcome)["limit_states"][state]["status"]


@pytest.mark.parametrize("capacity", [{}, {"capacity": "900 kN"}, {"capacity": "=C.Q_a"}])
def test_the_section_carries_the_weights_and_the_drag_whatever_the_capacity(capacity):
    found = run(typical("C", "capacity-tables", n_p=4, z_n="3.5 m", plot="no"), cap(**capacity))
    # Table 3 gives 23 kPa at 2.5 m for I_L = 0.4.
    force = 400 + 1.1 * (25 * 0.09 * 15 + 20 * 1.5 * 4 / 4) + 1.2 * 2 * 23
    assert part(found)["checks"]["pile_axial"]["utilisation"] == pytest.approx(force / N_U, rel=1e-5)


def test_a_square_pile_is_weaker_about_its_diagonal():
    straight, skew = run(cap(H_x=100)), run(cap(H_x=60, H_y=-80))
    assert skew["pile_M_d[min]"] == pytest.approx(1.4 * straight["pile_M_max"])
    assert straight["pile_M_d[min]"] == pytest.approx(straight["pile_M_max"])
    skew.assert_prints()


def test_a_lone_fixed_head_needs_tie_beams():
    assert (
        status(run(cap(layout=None, S=None, piles="x (m); y (m)\n0; 0", N=400, H_x=20)), "tie_beams") == "not_checked"
    )


@pytest.mark.parametrize("other", [{}, {"concrete": "B40"}, {"steel": "CB500-V"}, {"bars": 8}, {"bar": "25 mm"}])
def test_the_material_is_that_of_the_caps_pile(other):
    material = apart("C", "capacity-material", SHAFT | STEEL | {"buckling": 1} | other)
    assert run(material, cap(capacity="=C.Q_a", concrete="B20"), layers=()).verdicts["capacity_applies"] == (not other)


def test_a_solid_section_does_not_stand_for_a_hollow_one():
    shaft = ROUND | {"install": "jacked"}
    hollow = shaft | DEPTHS | {"wall": "0.06 m"}
    material = apart("C", "capacity-material", shaft | STEEL | {"buckling": 1})
    soil = apart("S", "capacity-tables", shaft | DEPTHS | {"n_p": 4, "plot": "no"})
    assert not run(material, cap(capacity="=C.Q_a"), pile=hollow, layers=()).verdicts["capacity_applies"]
    assert status(run(material, soil, cap(capacity="=S.Q_a"), pile=hollow), "pile_material") == "not_checked"


@pytest.mark.parametrize(
    ("rock_at", "socket", "applies"),
    [(16.5, 0, True), (17, 0, False), (14.5, 2, True), (15, 2, False), (None, 2, True), (None, 16, False)],
)
def test_a_capacity_on_rock_serves_piles_that_reach_it(rock_at, socket, applies):
    rock = typical("C", "capacity-rock", R_cn="30 MPa", K_s=1, l_d=f"{socket} m", n_p=4)
    layers = [SOIL | {"thickness": rock_at}, ROCK] if rock_at else ()
    found = run(rock, cap(capacity="=C.Q_a", m_1=1, m_2=1), pile=ROUND | DEPTHS, layers=layers)
    assert found.verdicts["capacity_applies"] == applies


def test_a_pile_above_the_ground_needs_its_effective_length():
    high, lateral = PILE | {"D_f": "0 m"}, typical("L", "lateral", H="5 kN", l_0="6 m")

    def section(**inputs):
        own = apart("S", "section", SHAFT | STEEL | {"a": "45 mm", "N": "100 kN", "M": "30 kNm", "Q": "9 kN"} | inputs)
        return status(run(lateral, own, pile=high, index=0), "pile_section")

    with pytest.raises(calcdoc.CalcdocError, match="L_0"):
        section(M="=L.M_max")
    found = [section(), section(L_0="9 m"), section(L_0="9 m", concrete="B50")]
    assert found == ["not_checked", "elsewhere", "not_checked"]


@pytest.mark.parametrize(
    ("sleeve", "missing", "warned"), [(40, (), ""), (400, (), "a tenth"), (40, (6, 8), "no reading")]
)
def test_a_doubtful_sounding_is_warned_of(sleeve, missing, warned):
    rows = "".join(f"\n{z}; 2; {'-' if z in missing else sleeve}" for z in range(0, 20, 2))
    table = f"depth (m); q_c (MPa); f_s (kPa){rows}"
    found = run(typical("C", "capacity-cpt", n_p=4, formula="clause-7", plot="no", cpt=table)).warnings
    assert warned in found and bool(found) == bool(warned)


def test_a_mean_settlement_does_not_hide_one_pile():
    piles = "x (m); y (m); N (kN)\n0; 0; 2000\n30; 0; 0"
    worst = run(typical("S", "settlement", piles=piles))["s[1]"]
    found = run(typical("S", "settlement", piles=piles, settlement_limit=f"{0.75 * worst:.2f} cm"))
    assert found.verdicts["settlement"] and "some piles" in found.warnings
