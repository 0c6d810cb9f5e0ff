"""The manual's foundation under two columns, which uses the public API alone."""

import re

import pytest
from foundations import GROUND, checks, job, plain
from support import ROOT, refusal_of

import calcdoc
from calcdoc import methods
from calcdoc.app.form import sections
from calcdoc.reading.files import Folder
from calcdoc.trace.figures import Shape
from calcdoc.trace.record import Figure

PAGE = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
SOURCE = re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)[1]
ROWS = [(1, "A", 600, 0, 0, 0, 0), (2, "A", 700, 0, 0, 0, 0), (1, "B", 400, 0, 0, 0, 50), (2, "B", 800, 0, 0, 0, 0)]
INPUTS = {"l": "5 m", "b": "2 m", "D_f": "1.5 m", "p_gh": "200 kPa", "k_s": "8000 kN/m3"}
COLUMNS = "joint;x (m)\n1;-1.5\n2;1.5"
TWIN = {
    "id": "MD",
    "method": "twin-footing",
    "inputs": INPUTS | {"columns": COLUMNS},
    "reactions": {"table": plain(ROWS)},
}


@pytest.fixture(autouse=True)
def plug_in(monkeypatch):
    monkeypatch.setattr(methods, "_declared", {})
    exec(SOURCE, names := {"__name__": "twin"})
    return names


def run(*jobs, **project):
    return calcdoc.run({"decimal": "point", "ground": GROUND, "calculations": list(jobs), **project})


def beside_a_pad(y, **building):
    pad = job("spread-footing", {"table": plain([(3, "A", 500, 0, 0, 0, 0)])}, b=2, l=2, D_f=1.5)
    return run(TWIN, pad, building={"coordinates": f"joint;x (m);y (m)\n1;0;0\n2;3;0\n3;1.5;{y}", **building})


def test_it_takes_typed_loads():
    note = calcdoc.calculate("twin-footing", INPUTS | {"columns": "x (m);N (kN)\n-1.5;600\n1.5;700"}, decimal="point")
    assert note["p_m"].si == pytest.approx(130e3 + 6 * 150e3 / 50)


def test_it_takes_both_joints_of_a_case_at_once():
    note = run(TWIN)
    worst = checks(note)["edge"]
    assert (worst["case"], worst["utilisation"]) == ("B", pytest.approx((120 + 6 * 650 / 50) / 200))
    assert note["MD.p_m", worst["joint"], "B"].si == pytest.approx(198e3)


def test_it_is_sized():
    inputs = {name: each for name, each in TWIN["inputs"].items() if name != "b"} | {"p_gh": "150 kPa"}
    note = run(TWIN | {"inputs": inputs, "sizing": {"vary": {"b": {"from": "1 m", "to": "4 m", "step": "0.1 m"}}}})
    assert note["MD.b"].si == pytest.approx(2.7)  # 396 kN/m over 150 kPa is 2.64 m


def test_it_stands_in_the_plan_and_the_checks_of_the_building():
    note = beside_a_pad(2.5)
    assert checks(note, 2)["overlap"]["utilisation"] == pytest.approx(2 / 2.5)
    slope = max(abs(note["M1.settlement"].si - p / 8000) for p in (130, 120)) / (1.5**2 + 2.5**2) ** 0.5
    assert note["building.differential"].si == pytest.approx(slope)
    plan = next(each.content for each in note.trace.calculations[-1].entries if isinstance(each, Figure))
    outlines = [sorted(mark.points) for mark in plan.marks if isinstance(mark, Shape)]
    assert [(-1, -1), (-1, 1), (4, -1), (4, 1)] in outlines
    assert not checks(beside_a_pad(1.9), 2)["overlap"]["passed"]


def test_its_neighbours_feel_it_and_the_note_says_that_it_does_not_feel_them():
    note = beside_a_pad(2.5, neighbours="yes")
    assert note["M1.near_p_gl[n1]"].si == pytest.approx(130e3)
    assert note["M1.settlement"].si > beside_a_pad(2.5)["M1.settlement"].si
    assert any("MD" in warning for warning in note.results()["warnings"])


def test_a_step_of_any_name_is_found():
    exec(
        SOURCE.replace("p_tb", "q").replace("def s(", "def w(").replace("=s,", "=w,").replace(", s)", ", w)"),
        {"__name__": "twin"},
    )
    assert beside_a_pad(2.5, neighbours="yes")["M1.near_p_gl[n1]"].si == pytest.approx(130e3)


def test_it_has_a_card_in_the_app(tmp_path):
    card = next(each for each in sections({"calculations": [TWIN]}, Folder(tmp_path)) if each.id == "MD")
    assert card.reactions and card.ranges
    assert {"MD.l", "MD.k_s"} <= {control.name for control in card.controls}


def test_a_wrong_declaration_is_refused_at_import(plug_in):
    def declared(**parts):
        foundation = calcdoc.foundation(outline=plug_in["outline"], **parts)
        return refusal_of(calcdoc.method("other", "Other", plug_in["INPUTS"], foundation=foundation), print)

    assert "kPa" in declared(pressure=plug_in["s"], depth=plug_in["INPUTS"][2])
    assert "depth" in declared(pressure=plug_in["p_tb"])
    assert "z_0" in declared(depth=calcdoc.number("z_0", "Depth", "m"))


@pytest.mark.parametrize(("x", "is_clear"), [(3.2, True), (1.9, False)])
def test_a_pad_in_the_notch_of_an_l_does_not_overlap_it(plug_in, x, is_clear):
    corners = [(-2.5, -1), (2.5, -1), (2.5, 1), (-0.5, 1), (-0.5, 4), (-2.5, 4)]
    shape = calcdoc.foundation(outline=lambda _: corners, columns="x (m); N (kN)\n0; 1")
    calcdoc.method("twin-footing", "L", plug_in["INPUTS"], foundation=shape)(plug_in["twin"].calculate)
    pad = job("spread-footing", {"table": plain([(3, "A", 500, 0, 0, 0, 0)])}, b=2, l=2, D_f=1.5)
    note = run(TWIN, pad, building={"coordinates": f"joint;x (m);y (m)\n1;0;0\n2;3;0\n3;{x - 1};2.1"})
    assert note.results()["calculations"][2]["passed"] == is_clear
