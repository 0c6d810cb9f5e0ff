"""Words as engineers type them."""

import pytest
from support import ONE, custom, example, refusal_of

import calcdoc


def material(**inputs):
    return calcdoc.run(example("pile-capacity-material", **inputs))


def option(note, name):
    return next(each.option for each in note.trace.calculations[-1].choices if each.name == name)


@pytest.mark.parametrize("typed", ["Ø18", "ø 18", "Φ18", "phi 18", "d18", "D18 mm", "Ø1,8 cm"])
def test_a_bar_is_read_by_its_diameter(typed):
    assert material(bar=typed)["C2.bar"].si == pytest.approx(0.018)


@pytest.mark.parametrize(("pile", "size"), [("vuông", "35x35 cm"), ("square", "350 × 350 mm"), ("cọc tròn", "D350")])
def test_a_section_is_read_by_its_size(pile, size):
    assert material(pile=pile, size=size)["C2.size"].si == pytest.approx(0.35)


@pytest.mark.parametrize(
    ("name", "typed", "meant"),
    [
        ("steel", "CB400", "CB400-V"),
        ("install", "ép", "jacked"),
        ("install", "Cọc đóng", "hammer"),
        ("install", "khoan nhồi", "bored-slurry"),
    ],
)
def test_an_option_is_read_by_its_usual_name(name, typed, meant):
    assert option(material(**{name: typed}), name) == meant


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"concrete": "M400"}, "Hãy chọn: B30."),
        ({"size": "30x40 cm"}, "hai cạnh khác nhau"),
        ({"size": "30x30"}, "thiếu đơn vị"),
        ({"pile": "square", "size": "Ø400"}, "pile là square"),
        ({"pile": "round", "size": "40x40 cm"}, "pile là round"),
    ],
)
def test_a_doubtful_word_is_refused_with_its_meanings(inputs, words):
    assert words in refusal_of(material, **inputs)


def test_sand_alone_is_offered_its_kinds_once():
    said = refusal_of(custom, {}, ONE, ground={"layers": "soil;thickness (m)\ncát;2\ncát;3"})
    assert said.count("sand-fine (Cát mịn)") == 1
    assert "clay" not in said


@pytest.mark.parametrize(
    ("typed", "si"),
    [
        ("2 Ton-m", 19_613.3),
        ("10 lb", 44.482216),
        ("2 kips", 8896.4432),
        ("100 psf", 4788.0259),
        ("3 ‰", 0.003),
        ("1.2e-5 1/K", 1.2e-5),
        ("Ø16", 0.016),
    ],
)
def test_units_of_other_programs_and_countries(typed, si):
    assert custom({"a": typed}, {"name": "x", "formula": "a"})["x"].si == pytest.approx(si)


def test_a_ton_beside_feet_is_refused():
    assert "không biết đơn vị" in refusal_of(custom, {"a": "1 ton/ft2"}, ONE)
