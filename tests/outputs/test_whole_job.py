"""projects/building.yaml, from the laboratory's sheet to the drawings."""

import io

import ezdxf
import pypdfium2
from pocket_calculator import assert_lines_hold
from support import pdf_of, shipped

from calcdoc.outputs.formats import rendered

BEYOND_CALCDOC = {
    "driving",
    "splices",
    "cracks",
    "hooks",
    "fixed_head",
    "frame",
    "torsion",
    "crossing",
    "detailing",
    "piling",
    "site",
}


def test_the_whole_job_passes_in_few_pages_that_a_calculator_can_follow():
    note = shipped("building")
    results = note.results()
    assert (results["passed"], results["warnings"]) == (True, [])
    left = {
        name
        for part in results["calculations"]
        for name, state in part["limit_states"].items()
        if state["status"] == "not_checked"
    }
    assert left <= BEYOND_CALCDOC
    assert_lines_hold(note.html(), 5)
    assert len(pypdfium2.PdfDocument(pdf_of(note, "typst"))) <= 80
    assert not ezdxf.read(io.StringIO(rendered(note.trace, "dxf").decode())).audit().has_errors
