"""The formula language: what it computes and what it refuses."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import custom, refusal_of

from calcdoc import CalcdocError
from calcdoc.formula.evaluation import evaluate
from calcdoc.formula.text import parse, unparse

seeded = settings(derandomize=True, max_examples=150, deadline=None, database=None)
INPUTS = {"L": "2 m", "a": "500 mm", "P": "2 kN", "phi": "30°", "k": "3"}


def result(formula, inputs=INPUTS, **keys):
    return custom(inputs, {"name": "x", "formula": formula, **keys})["x"]


@pytest.mark.parametrize(
    ("formula", "si"),
    [
        ("2 + 3*4", 14), ("2^3^2", 512), ("2**3", 8), ("-k^2", -9), ("k^-1", 1 / 3), ("12/k/2", 2), ("12/k*2", 8),
        ("1 - k - 1", -3), ("k² × 2 − 1", 17), ("sqrt(16)", 4), ("abs(-k)", 3), ("min(L, a)", 0.5), ("max(L; a)", 2),
        ("max(0, 9*k)", 27), ("exp(1)", math.e), ("ln(exp(k))", 3), ("log10(1000)", 3), ("floor(-2.5)", -3),
        ("ceil(2.1/0.3)", 7), ("floor(0.3/0.1)", 3), ("sin(phi)", 0.5), ("cos(60 deg)", 0.5), ("tg(45°)", 1),
        ("cotg(phi)", 3**0.5), ("asin(0.5)", math.pi / 6), ("arccos(0)", math.pi / 2), ("acot(1)", math.pi / 4),
        ("π", math.pi), ("tan(45° + phi/2)^2", 3), ("tan(pi/4 + phi/2)^2", 3), ("a/L", 0.25), ("L + 25[cm]", 2.25),
        ("cot(phi) + phi - pi/2", 3**0.5 - math.pi / 3), ("10%*L", 0.2), ("(L^3)^(1/3) + a", 2.5),
        ("L^0.1*L^0.2*L^0.7 + a", 2.5), ("2[kg/cm2] + P/L^2", 196133 + 500),
    ],
)  # fmt: skip
def test_a_formula_has_its_value(formula, si):
    assert result(formula).si == pytest.approx(si)


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("tan(45 + phi/2)^2", "45°"), ("sin(30)", "45°"), ("sin(phi*pi/180)", "bỏ pi và 180"), ("0,9*P", "(0.9)"),
        ("max(0,9*P)", "(0.9)"), ("2 L", "2*L"), ("2L", "dấu *"), ("k(L + a)", "dấu *"), ("log(k)", "log10"),
        ("sqrt(L", "đóng ngoặc"), ("L +", "bỏ dở"), ("sqrt(L, a)", "một đối số"), ("sqr(k)", "sqrt"),
        ("ceil(L)", "phụ thuộc vào đơn vị"), ("ln(L)", "[m]"), ("L^k", "số viết sẵn"), ("L <= a", "so sánh"),
        ("Phi", "“phi”"), ("sum(L)", "cột của bảng"), ("P^200", "vượt quá 12"), ("L^12*L", "vượt quá 12"),
        ("__import__('os')", "không có hàm"), ("k.real.imag.x", "không đọc được"), ("k if k else L", "không đọc được"),
    ],
)  # fmt: skip
def test_a_faulty_formula_is_refused_with_its_cause(formula, words):
    assert words in refusal_of(result, formula)


@pytest.mark.parametrize(
    ("formula", "dimensions"), [("2^L", ("[m]", "[không thứ nguyên]")), ("L + P", ("[m]", "[kN]"))]
)
def test_a_clash_names_the_step_and_both_dimensions(formula, dimensions):
    message = refusal_of(result, formula)
    assert all(words in message for words in ("M1.x", *dimensions))


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("800/(k - 3)", "chia cho 0"), ("sqrt(2 - k)", "không xác định"), ("exp(1000*k)", "lớn quá"),
        ("min(1, 10^300*10^300*k)", "lớn quá"), ("tan(k*30°)", "chia cho 0"), ("1/(0.1*k - 0.3)", "chia cho 0"),
    ],
)  # fmt: skip
def test_undefined_arithmetic_gives_no_verdict(formula, words):
    message = refusal_of(custom, INPUTS, {"name": "x", "check": f"{formula} <= 1"})
    assert all(each in message for each in ("M1.x", words, "k = 3"))


def test_an_inverse_function_gives_degrees():
    shown = custom({}, {"name": "x", "formula": "atan(1)"}).results()["calculations"][0]["results"]["x"]
    assert (shown["value"], shown["unit"]) == (pytest.approx(45), "°")


@pytest.mark.parametrize(("relation", "passed"), [("<=", True), (">=", True), ("<", False), (">", False)])
def test_equal_lengths_in_other_units_are_equal(relation, passed):
    assert custom({"a": "9 mm", "b": "0.009 m"}, {"name": "c", "check": f"a {relation} b"}).passed is passed


def test_an_empirical_formula_works_in_its_declared_units():
    value = result("0.17*sqrt(f_c)", {"f_c": "25000 kPa"}, empirical={"f_c": "MPa"}, unit="MPa")
    assert value.si == pytest.approx(0.85e6)
    assert "empirical" in refusal_of(result, "0.17*sqrt(f_c)", {"f_c": "25 MPa"}, unit="MPa")


@pytest.mark.parametrize("name", ["E", "I", "N", "S", "Q", "gamma", "beta", "lambda", "φ", "e", "m", "độ_lún"])
def test_any_name_is_an_ordinary_symbol(name):
    assert result(f"{name}*{name}", {name: "3"}).si == 9


@pytest.mark.parametrize(("power", "inverse"), [("(1/3)", "3"), ("0.25", "4"), ("0.3", "(10/3)")])
def test_a_result_with_a_fractional_unit_can_be_used_later(power, inverse):
    steps = {"name": "x", "formula": f"P^{power}"}, {"name": "y", "formula": f"x^{inverse}", "unit": "kN"}
    assert custom(INPUTS, *steps)["y"].si == pytest.approx(2000)


def grown(parts):
    pairs = st.tuples(parts, st.sampled_from(["+", "-", "*", "/", "*-"]), parts).map(" ".join)
    shapes = st.sampled_from(["({})", "(-{})", "abs({})", "({})**2", "max(a, {})"])
    return pairs | st.builds(str.format, shapes, parts)


@seeded
@given(st.recursive(st.sampled_from(["a", "b", "c", "2", "0.7"]), grown, max_leaves=8))
def test_a_formula_and_its_printed_form_agree_with_python(text):
    numbers = {"a": 1.37, "b": -2.11, "c": 5.93}
    printed = unparse(parse(text))
    assert unparse(parse(printed)) == printed
    try:
        expected = eval(text, {}, numbers)
    except ZeroDivisionError:
        assert "chia cho 0" in refusal_of(evaluate, text, numbers)
    else:
        assert evaluate(text, numbers) + evaluate(printed, numbers) == pytest.approx((expected, expected), abs=1e-9)


PIECES = [*INPUTS, *"+-*/^(),;<°%[].² 0", "2", "0.3", "99", "pi", "sqrt(", "tan(", "max(", "sum(", "[kN]", "1e30"]


@seeded
@given(st.text(max_size=15) | st.lists(st.sampled_from(PIECES), max_size=7).map("".join))
def test_any_text_gives_a_finite_value_or_a_placed_error(text):
    try:
        assert math.isfinite(result(text).si)
    except CalcdocError as error:
        assert all(problem.place.key == "formula" for problem in error.problems)
