import math

import pytest
from support import example, refusal_of
from sympy import sqrt

import calcdoc
from calcdoc import Expr, Force, Length
from calcdoc.trace.evaluation import utilisation


def declared(function, unit="m"):
    return calcdoc.step(title="Thử", unit=unit, source="Thử")(function)


def run_on(action, **inputs):
    fields = [calcdoc.number(name, name, typed.partition(" ")[2]) for name, typed in inputs.items()]
    return calcdoc.calculate(calcdoc.method("trial", "Thử", fields)(action), inputs)


@pytest.mark.parametrize(
    ("function", "written"),
    [
        (lambda N, A, M, W: N / A + M / W, "N/A + M/W"),
        (lambda a, b: (a + b) / 2, "(a + b)/2"),
        (lambda P, S: 4 / sqrt(3) * P / S**2, "4/sqrt(3)*(P/S^2)"),
        (lambda a, b, c: a - (b - c), "a - (b - c)"),
        (lambda a, b, c: c * b * a - 2 * a + a, "c*b*a - 2*a + a"),
        (lambda a, b, c: -a / (b * c) - 1 / b, "-a/(b*c) - 1/b"),
        (lambda a, b: calcdoc.largest(b, a, 0), "max(b, a, 0)"),
    ],
)
def test_a_step_keeps_its_authors_form(function, written):
    assert declared(function).formula == written


def test_a_step_records_its_operands_result_and_source():
    def diagonal(a: Length, b: Length) -> Expr:
        return sqrt(a**2 + b**2)

    value = run_on(lambda sheet: sheet.run(declared(diagonal)), a="30 cm", b="400 mm")["diagonal"]
    assert value.si == pytest.approx(0.5)
    assert {name: (each.ref, each.si) for name, each in value.working.operands.items()} == {
        "a": ("M1.a", pytest.approx(0.3)),
        "b": ("M1.b", pytest.approx(0.4)),
    }
    assert value.source.document == "Thử"


def test_a_step_with_wrong_dimensions_cannot_run():
    def moment(P: Force, L: Length) -> Expr:
        return P * L**2

    def action(sheet):
        sheet.run(declared(moment, "kNm"))

    assert "M1.moment: sai thứ nguyên" in refusal_of(run_on, action, P="2 kN", L="3 m")
    assert "L phải có thứ nguyên [m]" in refusal_of(run_on, action, P="2 kN", L="3 kN")


@pytest.mark.parametrize(
    ("sides", "signs", "scale", "expected"),
    [
        ((3, 4), ["<="], None, 0.75),
        ((4, 3), [">="], None, 0.75),
        ((1, 3, 4), ["<=", "<="], None, 0.75),
        ((-4, -3), ["<="], None, 0.75),
        ((30, 0), [">="], 100, 0.7),
        ((-30, 0), [">="], 100, 1.3),
        ((5, 0), ["<="], None, None),
        ((5, -1), ["<="], None, None),
    ],
)
def test_utilisation(sides, signs, scale, expected):
    assert utilisation(sides, signs, scale) == pytest.approx(expected)


def adopting(**values):
    project = example("three-pile-cap")
    project["calculations"][0]["adopt"] = values
    return calcdoc.run(project)


def test_an_adopted_value_is_printed_beside_the_computed_one_and_used_after_it():
    note = adopting(psi="6°")
    assert note["S_star"].si == pytest.approx(1.2 + 3**0.5 * (0.3384 + 5.7 * math.tan(math.radians(6))))
    assert "= 5,9211°" in note.html()
    assert 'aria-label="Ψ = 6°"' in note.html()
    assert note.results()["warnings"] == []
    assert "lệch quá 5" in adopting(psi="6,3°").results()["warnings"][0]


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"psii": "6°"}, "“psi”"),
        ({"psi": "6"}, "thiếu đơn vị"),
        ({"G": "400 kPa"}, "sai thứ nguyên"),
        ({"G": "-400 kN"}, "trái dấu"),
        ({"S": "1 m"}, "số liệu đầu vào"),
        ({"H_cn": "3 m"}, "không chọn lại được"),
    ],
)
def test_bad_adoptions_are_refused(values, words):
    assert words in refusal_of(adopting, **values)
