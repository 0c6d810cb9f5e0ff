"""Units as engineers write them."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ONE, custom, example, refusal_of

import calcdoc
from calcdoc.quantities.reading import fitting
from calcdoc.quantities.units import UnreadableError, unit

seeded = settings(derandomize=True, max_examples=200, deadline=None, database=None)
G = 9.80665
SIZES = {"m": 1, "cm": 0.01, "mm": 0.001, "kN": 1e3, "daN": 10, "T": 1e3 * G, "kG": G, "kPa": 1e3, "MPa": 1e6, "s": 1}


@pytest.mark.parametrize(
    ("texts", "kind", "si"),
    [
        ("kN KN kn Kn", "N", 1e3),
        ("kPa KPa kpa KPA kN/m2 kN/m² kN/m^2 kN.m-2 kN/m/m", "Pa", 1e3),
        ("kNm kN.m KN-m kN*m kN·m KNM kN×m", "N.m", 1e3),
        ("kN/m3 kN/m³ KN/M3 kN/(m3)", "N/m3", 1e3),
        ("daN/cm2 DaN/cm2", "Pa", 1e5),
        ("MPa Mpa MPA N/mm2", "Pa", 1e6),
        ("T tf tonf tấn Tấn t", "N", 1e3 * G),
        ("Tm T.m T-m tf.m tonf-m tm", "N.m", 1e3 * G),
        ("kG kgf Kgf KG kg", "N", G),
        ("t/m3 T/m3 g/cm3 g/cm³", "N/m3", 1e3 * G),
        ("kg/cm2 kG/cm2 KG/CM2 kgf/cm²", "Pa", 1e4 * G),
        ("° deg độ º", "rad", math.pi / 180),
    ],
)
def test_each_spelling_has_its_size(texts, kind, si):
    sizes = {text: fitting(unit(text), unit(kind), text).factor for text in texts.split()}
    assert sizes == pytest.approx(dict.fromkeys(sizes, si))


@pytest.mark.parametrize("text", ["mN", "mPa", "kN/", "/", "kNN", "m0", "m13", "m2.3", "(kN/m)m", "m" * 50])
def test_a_doubtful_unit_is_refused(text):
    assert "không biết đơn vị" in refusal_of(custom, {"x": f"2 {text}"}, ONE)


def test_a_unit_keeps_its_authors_form():
    assert unit("kNm/m").label == "kN·m/m"


@pytest.mark.parametrize(
    ("inputs", "words"),
    [({"size": "0,35"}, "thiếu đơn vị"), ({"size": "35 kN"}, "sai thứ nguyên"), ({"FS_s": "2 m"}, "không đơn vị")],
)
def test_an_input_needs_the_right_kind_of_unit(inputs, words):
    assert words in refusal_of(calcdoc.run, example("pile-capacity-strength", **inputs))


@pytest.mark.parametrize(("name", "text", "si"), [("E", "10 kPa", 1e4), ("gamma", "1,9 kN/m³", 1900)])
def test_an_unusual_value_is_used_with_a_warning(name, text, si):
    def run(**properties):
        return custom({"a": "1"}, ONE, ground={"layers": [{"name": "Sét", **properties}]})

    note = run(**{name: text})
    assert si in [pytest.approx(value.si) for value in note.trace.values().values()]
    assert len(note.results()["warnings"]) == len(run().results()["warnings"]) + 1


@seeded
@given(st.text(max_size=10) | st.lists(st.sampled_from([*SIZES, *"°%/.()^-0159² ", "GPa12"]), max_size=9).map("".join))
def test_any_text_gives_a_unit_that_reads_back_or_a_worded_error(text):
    try:
        read = unit(text)
    except UnreadableError as error:
        assert error.key == "unknown_unit"
    else:
        again = unit(read.label)
        assert (again.factor, again.dimension) == (pytest.approx(read.factor), read.dimension)


factors = st.lists(st.tuples(st.sampled_from(list(SIZES)), st.integers(1, 4)), min_size=1, max_size=3)


@seeded
@given(factors, factors)
def test_a_compound_unit_is_the_product_of_its_parts(above, below):
    text = "/".join(".".join(f"{name}{power}" for name, power in side) for side in (above, below))
    top, bottom = (math.prod(SIZES[name] ** power for name, power in side) for side in (above, below))
    assert unit(unit(text).label).factor / (top / bottom) == pytest.approx(1)


@pytest.mark.parametrize(
    ("text", "in_pint"), [("kN/m3", "kN/m**3"), ("kN.m/m", "kN"), ("MPa^0.5", "MPa**0.5"), ("ksi", "ksi")]
)
def test_sizes_and_dimensions_multiply_as_they_do_in_pint(text, in_pint):
    import pint

    base = pint.UnitRegistry().Quantity(1, in_pint).to_base_units()
    assert unit(text).factor == pytest.approx(base.magnitude)
    assert dict(unit(text).dimension) == dict(base.dimensionality)
