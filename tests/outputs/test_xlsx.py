import dataclasses
import io
import subprocess

import openpyxl
import pytest
from support import SWEEP, custom, shipped

from calcdoc.engine.fields import Reading
from calcdoc.outputs.formats import rendered
from calcdoc.project.load import load_project
from calcdoc.runner.run_project import run_project

pytestmark = pytest.mark.xdist_group("office")
# For each project: an input, and a factor on it that outgrows the frozen rows or branches.
LOADS = {
    "soft-ground": ("M1.N", 3),
    "load-cases": ("M1.h", 3),
    "article": ("M1.N", 0.01), "beam": ("D1.L_0", 0.3), "exam": ("M1.N", 9), "pile-capacity-strength": ("C1.L_c", 0.5),
    "pile-handling": ("C1.k_d", 1.3), "site": ("M1.N", 3), "soil-statistics": ("TK.gamma[2/5]", 1.1),
    "spread-footing": ("M1.N", 3), "three-pile-cap": ("M1.N", 3), "pile-group": ("M1.N", 3),
    "pile-capacity-tables": ("C1.L_c", 0.5), "pile-capacity-spt": ("C1.L_c", 0.5),
    "pile-capacity-material": ("C1.size", 0.2), "pile-capacity-design": ("C1.L_c", 0.5),
    "pile-capacity-test": ("T1.settlement_limit", 2),
    "pile-section": ("C1.Q", 20), "spun-pile": ("M1.M_y", 30), "earthquake": ("M1.S", 0.5),
    "pile-capacity-cpt": ("C1.L_c", 0.9),
    "strip-footing": ("MB1.a", 4), "wall-footing": ("MT1.N", 3),
    "basement": ("M1.N", 3),
    "cushion": ("M1.N", 3), "stakes": ("M1.N", 3), "soil-name": ("TD1.W", 1.3),
    "pile-lateral": ("C1.L_c", 0.2), "tie-beam": ("G1.q", 3), "pile-jacking": ("E1.buckling", 1.1),
}  # fmt: skip
SMALL = 1.001
# These take a moment from another row, or have a root, so even a small change must ask for a new build.
TIED = {"load-cases", "soft-ground", "tie-beam", "pile-capacity-cpt"}


def cells(book, trace):
    pages = {part.id: book[part.id] for part in (*trace.grounds, *trace.calculations)}
    return {f"{id_}.{row[0].value}": row[3] for id_, page in pages.items() for row in page.iter_rows(4, max_col=4)}


def recalculated(books, folder):
    """openpyxl saves no results, so LibreOffice has only the formulas to go by."""
    for name, book in books.items():
        book.save(folder / f"{name}.xlsx")
    options = [f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless", "--convert-to", "xlsx"]
    subprocess.run(
        ["soffice", *options, "--outdir", folder / "done", *folder.glob("*.xlsx")], check=True, capture_output=True
    )
    done = {name: io.BytesIO((folder / "done" / f"{name}.xlsx").read_bytes()) for name in books}
    return {
        name: openpyxl.load_workbook(file, data_only=True, read_only=name.endswith("-large"))
        for name, file in done.items()
    }


def with_input(trace, ref, factor):
    book = openpyxl.load_workbook(io.BytesIO(rendered(trace, "xlsx")))
    cells(book, trace)[ref].value *= factor
    return book


def run_with(path, ref, factor):
    project, (id_, name) = load_project(path), ref.split(".")
    given = project.jobs[id_].given
    if isinstance(given.get(name), Reading):
        given[name] = dataclasses.replace(given[name], si=given[name].si * factor)
    else:
        row = given["samples"].rows[4].cells
        row["gamma"] = dataclasses.replace(row["gamma"], si=row["gamma"].si * factor)
    return run_project(project)


def assert_agrees(book, trace):
    found = {ref: cell.value for ref, cell in cells(book, trace).items()}
    notation = trace.display.notation
    expected = {ref: v.si / notation.unit(v.unit).factor for ref, v in trace.values().items()}
    assert found == pytest.approx(expected, rel=1e-8, abs=1e-9)
    summary = book.worksheets[0]
    assert "còn đúng" in summary["A3"].value
    used = {row[0]: row[4] for row in summary.iter_rows(min_row=5, values_only=True) if isinstance(row[4], int | float)}
    rated = {f"{p.id}.{c.name}": c.utilisation for p in trace.calculations for c in p.checks}
    assert used == pytest.approx({name: rated[name] for name in used})
    assert all(name in used for name in rated if name.endswith(("p_min", "p_mean")))
    verdicts = {row[0]: row[3] for row in summary.iter_rows(min_row=5, values_only=True) if row[3]}
    assert verdicts == {
        f"{p.id}.{c.name}": "Đạt" if c.passed else "Không đạt" for p in trace.calculations for c in p.checks
    }


@pytest.fixture(scope="module")
def books(tmp_path_factory, request):
    made, tests = {}, (each for each in request.session.items if "books" in each.fixturenames)
    for path in {each.callspec.params["path"] for each in tests}:
        trace, (ref, large) = shipped(path.stem).trace, LOADS[path.stem]
        made |= {
            f"{path.stem}-{case}": with_input(trace, ref, f)
            for case, f in (
                ("small", 1 if path.stem in TIED else SMALL),
                ("large", SMALL if path.stem in TIED else large),
            )
        }
    return recalculated(made, tmp_path_factory.mktemp("books"))


@pytest.mark.needs("libreoffice")
@pytest.mark.parametrize("path", SWEEP)
def test_the_workbook_recalculates_to_the_trace_and_knows_when_it_cannot(books, path):
    expected = shipped(path.stem).trace if path.stem in TIED else run_with(path, LOADS[path.stem][0], SMALL)
    assert_agrees(books[f"{path.stem}-small"], expected)
    summary = books[f"{path.stem}-large"].worksheets[0]
    assert summary["A3"].value.startswith("CẦN DỰNG LẠI")
    assert "Đạt" not in [cell for (cell,) in summary.iter_rows(min_col=4, max_col=4, values_only=True)]


@pytest.mark.needs("libreoffice")
def test_signs_powers_functions_long_sums_and_verdicts_carry_over(tmp_path):
    formulas = [
        "-k^2",
        "2^k^2",
        "k - (k - 1)",
        "ceil(2.1/0.3)",
        "floor(-k)",
        "acot(-k)",
        "cot(t)*L",
        "ln(k) + log10(k)",
        "sum(P*k)",
        "max(P)",
        "m/L^3",
    ]
    steps = [{"name": f"y{i}", "formula": text} for i, text in enumerate(formulas)] + [
        {"name": "c", "check": "0 < L <= 0.009[m]"}
    ]

    def trace(length):
        inputs = {"k": "1.5", "t": "20°", "L": length, "m": "2 kg", "loads": [{"P": f"{n} T"} for n in range(300)]}
        return custom(inputs, *steps, display={"units": "kG-cm"}).trace

    done = recalculated(
        {"as": with_input(trace("9 mm"), "M1.L", 1), "twice": with_input(trace("9 mm"), "M1.L", 2)}, tmp_path
    )
    assert_agrees(done["as"], trace("9 mm"))
    assert_agrees(done["twice"], trace("18 mm"))
    assert (done["as"].worksheets[0]["D5"].value, done["twice"].worksheets[0]["D5"].value) == ("Đạt", "Không đạt")


@pytest.mark.needs("libreoffice")
@pytest.mark.sweep
def test_long_sums_stay_within_excels_limits_and_utilisations_are_the_traces(tmp_path):
    term = " + ".join(f"sqrt(P^2 + {n}*P*P)" for n in range(1, 13))
    inputs = {"short": [{"P": f"{n + 1} T"} for n in range(30)], "long": [{"Q": f"{n} kN"} for n in range(300)]}
    sums = {"name": "S", "formula": f"sum({term})"}, {"name": "T", "formula": "max(2*Q) + sum(2*Q)"}
    trace = custom(inputs | {"a": "-2 kN", "b": "-5 kN"}, *sums, {"name": "c", "check": "a >= b"}).trace
    book = with_input(trace, "M1.a", 1)
    formulas = [cell.value for page in book for row in page.iter_rows() for cell in row if cell.data_type == "f"]
    assert max(map(len, formulas)) <= 8192
    assert max(each.count(",") for each in formulas) < 255
    done = recalculated({"sums": book}, tmp_path)["sums"]
    assert_agrees(done, trace)
    assert pytest.approx(trace.calculations[0].checks[0].utilisation) in [cell.value for cell in done.worksheets[0][5]]


@pytest.mark.parametrize("text", ["=1+1", "+SUM(A1)", "-2+3", "@x", "http://example.invalid"])
def test_users_text_stays_text_and_inputs_are_marked(text):
    note = custom(
        {"x": {"value": "2 m", "title": text}}, {"name": "y", "formula": "3*x", "source": text}, project={"title": text}
    )
    book = openpyxl.load_workbook(io.BytesIO(rendered(note.trace, "xlsx")))
    page = book["M1"]
    assert [
        (cell.value, cell.data_type, cell.hyperlink) for cell in (book.worksheets[0]["A1"], page["C4"], page["F5"])
    ] == [(text, "s", None)] * 3
    assert (page["D4"].value, page["D4"].fill.fill_type, page["D5"].value, page["D5"].fill.fill_type) == (
        2,
        "solid",
        "=3*D4",
        None,
    )
