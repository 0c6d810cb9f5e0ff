import gzip
import json
import math
import shutil

import pytest
from support import PROJECTS, ROOT, example, refusal_of
from sympy import sqrt

import calcdoc
from calcdoc import Expr, Force, Length
from calcdoc.cli import invoke
from calcdoc.trace.evaluation import utilisation
from calcdoc.trace.record import FORMAT_VERSION
from calcdoc.trace.storage import dump_trace, load_trace

STORED = ROOT / "tests" / "stored"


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


@pytest.mark.parametrize("path", PROJECTS, ids=lambda path: path.stem)
def test_a_saved_trace_gives_the_same_note(path):
    note = calcdoc.run(path)
    loaded = load_trace(dump_trace(note.trace))
    assert loaded == note.trace
    assert calcdoc.Note(loaded).html() == note.html()


def test_the_same_input_gives_the_same_bytes_from_any_folder(tmp_path):
    shutil.copytree(ROOT / "projects", tmp_path / "copy")
    first, second = (calcdoc.run(folder / "site.yaml") for folder in (ROOT / "projects", tmp_path / "copy"))
    assert (dump_trace(first.trace), first.html()) == (dump_trace(second.trace), second.html())
    assert first.trace.fingerprint in first.html()


def test_the_fingerprint_follows_the_inputs_and_not_their_typing():
    def fingerprint(**inputs):
        return calcdoc.run(example("three-pile-cap", **inputs)).trace.fingerprint

    assert fingerprint() == fingerprint(S="120 cm") != fingerprint(S="121 cm")


def test_stored_files_of_format_1_open():
    stored, fresh = calcdoc.run(STORED / "format-1.trace.json"), calcdoc.run(STORED / "format-1.yaml")
    assert stored["M1.G"].si == pytest.approx(454_711, rel=1e-5)
    assert "Móng đài đơn ba cọc" in stored.html()
    kept = {ref: value.si for ref, value in stored.trace.values().items()}
    assert {ref: fresh[ref].si for ref in kept} == pytest.approx(kept)


@pytest.mark.parametrize("name", ["1-site", "1-beam", "2-site"])
def test_stored_traces_open_whole(name):
    data = gzip.decompress((STORED / f"format-{name}.trace.json.gz").read_bytes())
    trace = load_trace(data)
    assert json.loads(dump_trace(trace)) == json.loads(data)
    assert trace.project["title"] in calcdoc.Note(trace).html()


def test_stored_claims_of_format_1_are_judged(capsys):
    assert invoke(["audit", str(STORED / "format-1.yaml"), str(STORED / "format-1.claims.yaml"), "--json"]) == 1
    statuses = {ref: claim["status"] for ref, claim in json.loads(capsys.readouterr().out)["claims"].items()}
    assert statuses == {"M1.d": "ok", "M1.G": "error", "M1.N_base": "carried"}


def tampered(change):
    data = json.loads((STORED / "format-1.trace.json").read_bytes())
    change(data)
    return refusal_of(load_trace, json.dumps(data).encode())


def test_a_newer_or_edited_trace_is_refused():
    def turn_verdict(data):
        next(entry for entry in data["calculations"][0]["entries"] if entry["kind"] == "check")["passed"] = False

    def change_result(data):
        next(value for value in data["calculations"][0]["values"] if value["ref"] == "M1.R")["si"] *= 2

    assert "nâng cấp" in tampered(lambda data: data.update(calcdoc_trace=FORMAT_VERSION + 1, calculations="new"))
    for change in (
        turn_verdict,
        change_result,
        lambda data: data.pop("grounds"),
        lambda data: data.update(calculations=[]),
    ):
        assert "đã bị sửa" in tampered(change)
    assert "không phải vết tính" in refusal_of(load_trace, b"{")
