"""The language of `method: custom` beyond plain formulas. Expected values are worked by hand."""

import math
import time

import numpy as np
import pytest
from pocket_calculator import assert_lines_hold, printed_lines
from support import ONE, refusal_of

import calcdoc
from calcdoc.formula.arrays import summits
from calcdoc.formula.evaluation import summit
from calcdoc.trace.record import Figure, Paragraph
from calcdoc.trace.storage import dump_trace, load_trace
from calcdoc.wording import plain

SECTIONS = "name; W (cm3); mass (kg/m)\nA; 184; 21\nB; 289; 27.3\nC; 232; 24\n"
BEAM = {"name": "beam", "select": "sections", "where": "W >= M/f", "least": "mass"}
WIDE = "z (m); a; b\n0; 1; 2\n10; 3; 6\n"


def sheet(inputs, *steps, **more):
    calculation = {"id": "M1", "method": "custom", "inputs": inputs, "steps": list(steps), **more}
    return calcdoc.run({"decimal": "point", "language": "en", "calculations": [calculation]})


def worked(inputs, *steps, **more):
    """Runs a sheet, and holds it to the master test and to its own saved trace."""
    note = sheet(inputs, *steps, **more)
    assert_lines_hold(note.html(), 5)
    load_trace(dump_trace(note.trace))
    return note


def said(note):
    return " ".join(plain(each.text) for each in note.trace.calculations[0].entries if isinstance(each, Paragraph))


def test_a_root_and_extremes():
    note = worked(
        {"q": "10 kN/m", "L": "6 m", "P": "30 kN"},
        {"name": "x", "solve": "q*x^2/2 = P*L", "between": [0, "2*L"]},
        {"name": "M", "greatest": "q*s*(L^2 - s^2)/(6*L)", "over": "s", "between": ["0 m", "L"], "unit": "kNm"},
        {"name": "low", "least": "abs(s - L/7) + L", "over": "s", "from": 0, "to": "L"},
        {"name": "end", "least": "L - s/2", "over": "s", "between": [0, "L"]},
    )
    found = [note[f"M1.{name}"].si for name in ("x", "M", "M.s", "low", "low.s", "end.s")]
    assert found == pytest.approx([6, 360e3 / (9 * math.sqrt(3)), 6 / math.sqrt(3), 6, 6 / 7, 6], rel=1e-6)


def test_a_second_root_is_warned_of():
    note = sheet({}, {"name": "x", "solve": "(x - 1.1)*(x - 2.1)*(x - 3.1) = 0", "between": [0, 4]})
    assert "more than one root" in plain(next(note.trace.all_warnings())[1].text)


def test_extremes_on_arrays_are_those_on_floats():
    tilts = np.array([-0.01, -1e-4, 1e-4, 0.3])

    def height(x, tilt):
        return tilt * x - np.minimum(abs(x - 0.2013), abs(x - 0.7))

    found = summits(lambda x: height(x, tilts), np.asarray(0.0), np.asarray(1.0))
    assert found == pytest.approx([summit(lambda x, t=t: height(x, t), 0, 1) for t in tilts])
    assert found == pytest.approx([0.2013, 0.2013, 0.7, 0.7])


def test_the_lightest_row_that_passes_and_the_one_that_just_fails():
    note = worked({"M": "45 kNm", "f": "210 MPa", "sections": SECTIONS}, BEAM)
    assert note["M1.beam.W"].si == pytest.approx(232e-6) and note.passed
    assert "A, does not pass" in said(note) and "beam: C," in said(note)
    assert not worked({"M": "90 kNm", "f": "210 MPa", "sections": SECTIONS}, BEAM).passed
    named = sheet({"sections": SECTIONS}, {"name": "beam", "select": "sections", "row": "b"})
    assert named["M1.beam.mass"].si == 27.3


@pytest.mark.parametrize(("kind", "z", "k"), [("roof", 9, 1), ("wall", 5, 1), ("wall", 9, 2), ("wall", 12, 3)])
def test_cases_take_the_first_that_holds(kind, z, k):
    cases = [
        {"if": "z <= 5[m] or kind == roof", "formula": 1},
        {"if": "(z < 10[m] and z != 7[m]) and kind != 'roof'", "formula": 2},
        {"formula": 3},
    ]
    inputs = {"z": f"{z} m", "kind": {"value": kind, "options": ["roof", "wall"]}}
    assert worked(inputs, {"name": "k", "cases": cases}, {"name": "y", "formula": "k*z"})["M1.k"].si == k


@pytest.mark.parametrize(
    ("check", "passed", "used"),
    [
        ("a <= 4 and b <= 4", True, 0.75), ("a <= 4 and b <= 2", False, 1.5), ("a <= 1 or b <= 4", True, 0.75),
        ("a <= 1 or b <= 2", False, 1.5), ("1 <= a <= 2.5 and b <= 6", True, 0.8), ("a + 1 == b", True, None),
        ("a == b", False, None),
    ],
)  # fmt: skip
def test_a_joined_check_is_that_of_the_comparison_which_decides(check, passed, used):
    (made,) = worked({"a": 2, "b": 3}, {"name": "c", "check": check}).trace.calculations[0].checks
    assert (made.passed, made.utilisation) == (passed, used)


def test_rounding():
    formulas = {
        "round(k)": 3,
        "round(-k)": -3,
        "ceil(b, 50[mm])": 0.35,
        "floor(b, 0.1[m])": 0.3,
        "round(k/3, 0.01)": 0.83,
    }
    steps = [{"name": f"y{at}", "formula": each} for at, each in enumerate(formulas)]
    note = worked({"k": 2.5, "b": "301 mm"}, *steps)
    assert [note[f"M1.y{at}"].si for at in range(5)] == pytest.approx(list(formulas.values()))


def test_functions_are_printed_once_and_keep_their_own_names():
    functions = [{"name": "f", "of": ["k"], "formula": "g(k + 1)*k"}, {"name": "g", "of": "x", "formula": "k*x^2"}]
    note = worked({"k": 10, "x": 2}, {"name": "y", "formula": "f(x)"}, functions=functions)
    assert note["M1.y"].si == 180
    assert printed_lines(note.html())[:3] == [
        "f(k) = g(k + 1)·k",
        "g(x) = k·x^2",
        "y = f(x) = 10 × (2 + 1)^2 × 2 = 180",
    ]


def test_ranges_and_neighbours():
    inputs = {
        "L": "3 m",
        "both": {"range": ["m", "n"], "from": 1, "to": [3, 2]},
        "along": {"range": "x", "from": 0, "to": "L", "step": "L/3"},
    }
    rows = [{"name": "z", "formula": "prev(z, 0) + x"}, {"name": "d", "formula": "next(d, 0) + x"}]
    note = worked(inputs, {"name": "s", "formula": "sum(m*n^2)"}, {"for_each": "along", "steps": rows})
    assert note["M1.s"].si == 30
    assert [note[f"M1.{name}[{row}]"].si for name in "zd" for row in range(1, 5)] == [0, 1, 3, 6, 6, 6, 5, 3]


def test_in_a_row_a_sum_over_another_table_takes_the_rows_cell():
    inputs = {
        "loads": "P (kN); a (m)\n20; 1\n30; 3\n",
        "along": {"range": "x", "from": "2 m", "to": "4 m", "step": "2 m"},
    }
    note = worked(inputs, {"for_each": "along", "steps": [{"name": "M", "formula": "sum(P*max(0[m], x - a))"}]})
    assert (note["M1.M[1]"].si, note["M1.M[2]"].si) == (20e3, 90e3)


def test_a_table_of_results_can_be_summed_looked_up_and_plotted():
    note = worked(
        {"P": "10 kN", "a": "2 m"},
        {"table": "t", "rows": [{"name": "A", "F": "P", "x": "0.5 m"}, {"name": "B", "F": "3*P", "x": "a"}]},
        {"name": "M", "formula": "sum(F*x)", "unit": "kNm"},
        {"name": "G", "lookup": "t", "x": "x", "y": "F", "at": "a - 0.75[m]"},
        {"plot": "F*x", "over": "x", "unit": "kNm"},
        {"table": ["M", "G"]},
    )
    chart = next(each.content for each in note.trace.calculations[0].entries if isinstance(each, Figure))
    assert (note["M1.M"].si, note["M1.G"].si) == (65e3, 20e3)
    assert (chart.x.unit, chart.y.unit, chart.curves[0].points) == ("m", "kN·m", ((0.5, 5e3), (2, 60e3)))


@pytest.mark.parametrize(("h", "r", "k"), [(5, 1.5, 3), (10, 1.25, 3.75), (20, 9, 6), (2.5, 0, 1.5), (5, 2, 4)])
def test_look_ups_in_two_directions_with_held_ends(h, r, k):
    inputs = {"h": f"{h} m", "r": r, "wide": WIDE, "long": "u (m); v; w\n0; 1; 1\n10; 1; 3\n0; 2; 2\n10; 2; 6\n"}
    note = worked(
        inputs,
        {"name": "k", "lookup": "wide", "x": "z", "y": {"a": 1, "b": 2}, "at": ["h", "r"], "ends": "hold"},
        {"name": "j", "lookup": "long", "x": ["u", "v"], "y": "w", "at": ["h", "r"], "ends": "hold"},
        {"name": "both", "formula": "k + j"},
    )
    assert (note["M1.k"].si, note["M1.j"].si) == pytest.approx((k, k))


def test_an_optional_part_and_a_declared_state_are_listed_as_not_checked():
    step = {"if": "given(f_u)", "then": [{"name": "sag", "check": "f <= f_u"}]}
    inputs = {"f": "5 mm", "f_u": {"unit": "mm", "optional": "yes"}}
    part = sheet(inputs, ONE, step, limit_states={"sag": "Deflection"}).trace.calculations[0]
    assert [state.name for state in part.unchecked] == ["sag"]


LONG = {"t": {"range": "m", "from": 1, "to": 5000}}
DOUBLING = [{"name": f"f{n}", "of": "x", "formula": f"f{n + 1}(x) + f{n + 1}(x)" if n < 40 else "x"} for n in range(41)]


@pytest.mark.parametrize(
    ("inputs", "step", "functions", "words"),
    [
        ({}, {"solve": "y^2 = -1", "between": [0, 9]}, None, "M1.y cannot be solved"),
        ({}, {"solve": "1/(y - 1.1) = 0", "between": [0, 9]}, None, "a pole"),
        ({}, {"greatest": "1/(s - 1.1)", "over": "s", "between": [0, 9]}, None, "a pole"),
        ({}, {"solve": "y = 2[m]", "between": ["0 m", "9 kN"]}, None, "y and its bounds"),
        ({}, {"solve": "y <= 2", "between": [0, 9]}, None, "needs an equation"),
        ({}, {"formula": "f(1)"}, [{"name": "f", "of": "x", "formula": "f(x)"}], "f → f"),
        ({}, {"formula": "f0(1)"}, DOUBLING, "written out"),
        ({}, {"formula": "f(1, 2)"}, [{"name": "f", "of": "x", "formula": "x"}], "takes x"),
        ({}, {"formula": "round(2.345, 2)"}, None, "decimal places or a step"),
        ({"t": {"range": ["m", "n"], "from": 1, "to": 4000}}, {"formula": "sum(m)"}, None, "the range t"),
        ({"t": {"range": "m", "from": 1, "to": "sum(m)"}}, {"formula": "sum(m)"}, None, "t → t"),
        (LONG, {"greatest": "sum(s/m^2)", "over": "s", "between": [0, 1]}, None, "at y.s"),
        (LONG, {"formula": "prev(m)"}, None, "only inside for_each"),
        ({"z": 3}, {"cases": [{"if": "z < 1", "formula": 1}]}, None, "none of the cases of y"),
        ({"k": {"value": "a", "options": ["a", "b"]}}, {"cases": [{"if": "k == c", "formula": 1}]}, None, "“c”"),
        ({"k": {"value": "a", "options": ["a", "b"]}}, {"formula": "2*k"}, None, "k is a word"),
        ({"t": WIDE}, {"lookup": "t", "x": "z", "y": {"a": 1, "b": 2}, "at": ["5 m", 3]}, None, "outside"),
        ({"t": SECTIONS}, {"select": "t", "row": "D"}, None, "y: the table has no row “D”"),
        ({"b": {"value": "-1 m", "above": "0 m"}}, {"formula": "b"}, None, "0 m"),
    ],
)
def test_refusals_are_quick_and_name_the_step(inputs, step, functions, words):
    start = time.process_time()
    assert words in refusal_of(sheet, inputs, {"name": "y", **step}, **({"functions": functions} if functions else {}))
    assert time.process_time() - start < 2


def test_rows_of_reactions_give_what_each_gives_alone():
    steps = [
        {"name": "x", "solve": "x^3*1[kN/m3] = N", "between": [0, "20 m"]},
        {"name": "top", "greatest": "N*s*(x - s)/x", "over": "s", "between": [0, "x"], "unit": "kNm"},
        {"name": "k", "cases": [{"if": "N < 200[kN] or round(x/1[m]) == 9", "formula": 3}, {"formula": 1}]},
        {"name": "j", "lookup": "t", "x": "z", "y": {"a": 1, "b": 2}, "at": ["x", "k/2"], "ends": "hold"},
        {"name": "bending", "check": "k*j*top <= 20000[kNm] and N <= 5000[kN]"},
        {"plot": "N*s", "over": "s", "from": 0, "to": "x"},
    ]
    loads = [100, 150, 420, 700, 760, 1100, 1200]
    table = "joint; case; N (kN)\n" + "".join(f"{at}; C; {N}\n" for at, N in enumerate(loads))
    note = worked({"t": WIDE}, *steps, reactions={"table": table})
    alone = [sheet({"t": WIDE, "N": f"{N} kN"}, *steps).trace.calculations[0].checks[0].utilisation for N in loads]
    part = note.trace.calculations[0]
    listed = [row[3].si for row in next(each for each in part.entries[::-1] if hasattr(each, "footer")).rows]
    assert listed == pytest.approx(alone, abs=1e-3)
    assert (part.checks[0].joint, part.checks[0].utilisation) == ("4", pytest.approx(max(alone)))


def test_one_row_of_a_catalogue_serves_all_reactions():
    table = "joint; case; N (kN); M_x (kNm)\n1; C; 99; 38\n2; C; 99; 50\n3; C; 99; 10\n"
    step = BEAM | {"where": "W >= M_x/f"}
    note = worked({"f": "210 MPa", "sections": SECTIONS}, step, reactions={"table": table})
    (check,) = note.trace.calculations[0].checks
    assert "beam: B," in said(note) and (check.joint, check.utilisation) == ("2", pytest.approx(50 / 0.21 / 289))


@pytest.mark.parametrize("test", ["M <= 20[kNm] and N > 0", "0 <= N and M <= 20[kNm]"])
def test_a_joined_check_may_compare_with_a_bare_zero(test):
    note = sheet({"M": "10 kNm", "N": "100 kN"}, {"name": "c", "check": test})
    assert note.results()["calculations"][0]["checks"]["c"]["utilisation"] == pytest.approx(0.5)


@pytest.mark.parametrize("sign", [1, -1])
def test_an_extreme_is_refused_on_either_side_of_a_pole(sign):
    step = {"name": "top", "greatest": f"{sign}/(s - 1)", "over": "s", "between": [0, 3]}
    assert "pole" in refusal_of(sheet, {}, step)
    assert np.isnan(summits(lambda s: sign / (s - 1), np.array([0.0]), np.array([3.0]))).all()


LOADS = {"t": "x (m); P (kN)\n1; 10\n3; 20\n4; 30"}


def test_a_bare_zero_takes_the_unit_of_its_column():
    far = {"name": "F", "cases": [{"if": "x > 2[m]", "formula": "P"}, {"formula": 0}]}
    note = worked(
        LOADS,
        {"for_each": "t", "steps": [far, {"name": "d", "formula": "x - prev(x, 0)"}]},
        {"table": "parts", "rows": [{"name": "a", "G": 0}, {"name": "b", "G": "sum(F*d)"}]},
        {"name": "M", "formula": "sum(G)"},
    )
    assert note["M1.M"].si == pytest.approx(20e3 * 2 + 30e3)


def test_a_column_of_two_dimensions_is_refused():
    mixed = {"name": "F", "cases": [{"if": "x > 2[m]", "formula": "P"}, {"formula": "P*x"}]}
    assert "rows of F differ" in refusal_of(sheet, LOADS, {"for_each": "t", "steps": [mixed]})


@pytest.mark.parametrize(("formula", "count"), [("round(W)", 1), ("ceil(W, 0.1)", 1), ("round(W, 1%)", 0)])
def test_rounding_a_percentage_as_a_fraction_is_warned_of(formula, count):
    assert len(list(sheet({"W": "12.6 %"}, {"name": "r", "formula": formula}).trace.all_warnings())) == count


def test_a_sheet_under_reactions_says_nothing_of_bars_or_settlement():
    reactions = {"table": "joint; case; N (kN)\n1; A; 500\n1; S; 400", "service_cases": ["S"]}
    words = said(sheet({}, {"name": "c", "check": "N <= 900[kN]"}, reactions=reactions))
    assert "worst joint" in words and "bars" not in words and "settlement" not in words
