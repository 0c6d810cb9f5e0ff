import io
import re
import zipfile
from collections import Counter
from functools import cache

import docx
import lxml.html
import openpyxl
import pypdfium2
import pytest
from msgspec.structs import replace
from support import ROOT, custom, pdf_of, refusal_of, shipped

import calcdoc
from calcdoc.mechanics.standards import TCVN_9362
from calcdoc.outputs.formats import built, rendered
from calcdoc.trace.bundle import Bundle
from calcdoc.wording import force_language

pytestmark = pytest.mark.xdist_group("formats")
# Whole numbers are left out where nothing follows: pages, lists and contents are counted differently in each format.
AMOUNT = re.compile(
    r"(?<![\d.,])(\d+(?:[.,]\d+)?) ?((?:kN·m|kN/m|kN|kPa|MPa|mm|cm|m|%|°)(?![^\W²³⁴])[²³⁴]?)|(\d+[.,]\d+)"
)
DECIMAL = re.compile(r"\d+[.,]\d+")
UNIT_OF_COLUMN = re.compile(r"\((?:kN|kPa|MPa|mm|cm|m)[^\s)]{0,3}\)")


def html_text(data):
    page = lxml.html.fromstring(data)
    for hidden in page.xpath(
        "//head | //details | //nav[@class='side'] | //*[@class='share']"
        " | //aside[@class='unprinted'] | //title | //figure/svg"
    ):
        hidden.drop_tree()
    return "|".join(page.itertext())


def pdf_text(data):
    with pypdfium2.PdfDocument(data) as pdf:
        return "\n".join(page.get_textpage().get_text_range() for page in pdf)


def docx_text(data):
    return "|".join(each.text or "" for each in docx.Document(io.BytesIO(data)).element.iter("{*}t"))


def xlsx_text(data):
    book = openpyxl.load_workbook(io.BytesIO(data))
    return "|".join(str(cell.value) for sheet in book for row in sheet for cell in row if cell.data_type == "s")


READERS = {"html": html_text, "pdf": pdf_text, "docx": docx_text, "xlsx": xlsx_text}


def tidied(text):
    """With plain spaces, and without the imprint, which stands once in the HTML and on every page elsewhere."""
    return re.sub(r"calcdoc \S+ · [^|\n]+", "", re.sub(r"[ \u00a0\u202f\u2009]+", " ", text))


def read(run, format_):
    return tidied(READERS[format_](rendered(run.trace, format_)))


def amounts(text):
    return [" ".join(filter(None, found)) for found in AMOUNT.findall(text)]


@cache
def example(name, language):
    with force_language(language):
        return calcdoc.run(ROOT / "projects" / f"{name}.yaml")


@pytest.mark.parametrize(("name", "language"), [("site", "vi"), ("beam", "en")])
def test_word_and_html_carry_the_same_numbers_and_units(name, language):
    run = example(name, language)
    html, word = read(run, "html"), read(run, "docx")
    assert len(amounts(html)) > 80
    assert Counter(amounts(word)) == Counter(amounts(html))
    assert UNIT_OF_COLUMN.findall(word) == UNIT_OF_COLUMN.findall(html) != []


@pytest.mark.parametrize(
    ("name", "language"), [pytest.param("spread-footing", "vi", marks=pytest.mark.sweep), ("beam", "en")]
)
def test_the_pdf_carries_them_too(name, language, engine):
    """The text of a PDF has no cell borders, so a number and the unit in the next cell are read as one amount."""
    run = example(name, language)
    data = rendered(run.trace, "html")
    html, pdf = tidied(html_text(data)), tidied(pdf_text(pdf_of(run, engine)))
    lettering = "|".join(lxml.html.fromstring(data).xpath("//figure//text()"))
    assert len(amounts(html)) > 80
    assert {each for each in amounts(html) if " " in each} <= set(amounts(pdf))
    assert set(DECIMAL.findall(pdf)) == set(DECIMAL.findall(f"{html}|{lettering}"))
    assert set(UNIT_OF_COLUMN.findall(pdf)) == set(UNIT_OF_COLUMN.findall(f"{html}|{lettering}"))


@calcdoc.check(title="Fits", source="Geometry")
def fits(a: calcdoc.Length, b: calcdoc.Length) -> calcdoc.Expr:
    return a <= b


@calcdoc.method("decisions", title="Decisions", inputs=[calcdoc.number(name, name, "m") for name in "ab"])
def decisions(sheet):
    sheet.branch("a <= b", "short", source=TCVN_9362.clause("91.1"))
    sheet.branch("a <= 2*b", "of the same clause", source=TCVN_9362.clause("91.1"))
    sheet.branch("a <= 3*b", "with many words " * 12, source=TCVN_9362.clause("91.2"))
    sheet.branch("a <= " + " + ".join(["b/3"] * 30), "of a long formula", source=TCVN_9362.clause("91.3"))
    sheet.branch("a <= 4*b", source=TCVN_9362.clause("91.4"))
    sheet.check(fits)


@pytest.mark.parametrize("format_", [*READERS, "typst"])
def test_a_printed_decision_cites_its_clause(format_):
    """A note does not repeat the source of the line before. The workbook lists every decision, printed or not."""
    run = calcdoc.calculate(decisions, {"a": "1 m", "b": "2 m"})
    text = pdf_text(pdf_of(run, "typst")) if format_ == "typst" else read(run, format_)
    expected = ["1", "1", "2", "3", "4"] if format_ == "xlsx" else ["1", "2", "3"]
    assert re.findall(r"9362[^|\n]*\s91\.(\d)", text) == expected


MARKUP = ["=1+1", "<b>x</b>&amp;", "</w:t><w:br/>", "{{7*7}}{%raw%}", "\"'></style><i>", "]]><!--"]


@cache
def marked_up():
    """Each piece of markup in each place, followed by the name of the place."""
    places = ("title", "firm", "client", "input", "step", "source", "check", "heading")
    typed = {place: " ".join(f"{each}{place}" for each in MARKUP) for place in places}
    run = custom(
        {"a": {"value": "2 m", "title": typed["input"]}},
        {"heading": typed["heading"].replace("{{7*7}}{%raw%}", "")},
        {"name": "b", "formula": "2*a", "title": typed["step"], "source": typed["source"]},
        {"name": "fits", "check": "a <= b", "title": typed["check"]},
        project={key: typed[key] for key in ("title", "firm", "client")},
        display={"draft": '"<&>{{1}}'},
    )
    return run, typed


@pytest.mark.parametrize("format_", [*READERS, "typst"])
def test_markup_and_template_syntax_come_out_as_typed(format_):
    run, typed = marked_up()
    text = re.sub(r"[\s|]", "", pdf_text(pdf_of(run, "typst")) if format_ == "typst" else read(run, format_)).lower()
    for place in ("title", "input", "step", "check") if format_ == "xlsx" else typed.keys() - {"heading"}:
        assert typed[place].replace(" ", "").lower() in text, place


def test_markup_adds_no_element_or_formula():
    run, _ = marked_up()
    page = lxml.html.fromstring(rendered(run.trace, "html"))
    assert page.xpath("//b[.='x']") == []
    assert page.xpath("string(//*[@class='watermark'])") == '"<&>{{1}}'
    word = docx.Document(io.BytesIO(rendered(run.trace, "docx")))
    assert word.sections[0].header._element.xpath(".//@string") == ['"<&>{{1}}']
    with zipfile.ZipFile(io.BytesIO(rendered(run.trace, "xlsx"))) as book:
        formulas = [f for name in book.namelist() for f in re.findall(rb"<f>(.*?)</f>", book.read(name))]
    assert formulas
    assert not [formula for formula in formulas if b"1+1" in formula]


def test_template_syntax_in_a_paragraph_is_refused_and_not_run():
    assert "7*7" in refusal_of(custom, {"a": "2 m"}, {"text": "{{7*7}}"}, {"name": "b", "formula": "a"})


@pytest.mark.parametrize("character", ["\x00", "\x0b", "\x1b", "\u202e", "\uffff"])
def test_a_control_character_is_refused_by_its_code_before_any_format_sees_it(character):
    step = {"name": "b", "formula": "a"}
    code = f"U+{ord(character):04X}"
    assert code in refusal_of(custom, {"a": "2 m"}, step, project={"title": f"a{character}b"})
    assert code in refusal_of(custom, {"a": "2 m"}, step | {"title": f"a{character}b"})


def test_formats_that_are_built_together_are_those_built_alone():
    trace = shipped("spread-footing").trace
    trace = replace(trace, display=trace.display.overruled(pdf_engine="typst"))
    files = built(Bundle(trace), "note", ("docx", "html", "pdf", "xlsx"))
    assert list(files) == ["note.docx", "note.html", "note.pdf", "note.xlsx", "note.trace.json"]
    for format_ in ("html", "pdf", "xlsx"):
        assert files[f"note.{format_}"] == rendered(trace, format_)
    together, alone = (zipfile.ZipFile(io.BytesIO(each)) for each in (files["note.docx"], rendered(trace, "docx")))
    assert together.namelist() == alone.namelist()
    assert all(together.read(name) == alone.read(name) for name in alone.namelist() if name.startswith("word/"))
