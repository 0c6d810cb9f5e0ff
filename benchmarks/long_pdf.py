"""A PDF of 200 pages against one of 20: python benchmarks/long_pdf.py

A bay is two three-pile caps and two beams from projects/, each with its own sizes and loads. Whole processes are timed,
and then the PDF alone in a warm process, where start-up cannot flatter the ratio. Both must meet the limit.
"""

import io
import json
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import yaml
from pypdf import PdfReader
from timing import CALCDOC, ROOT, compare, side_by_side

import calcdoc

BAYS = {"short": 1, "long": 10}


def example(name: str) -> Any:
    return yaml.safe_load((ROOT / "projects" / f"{name}.yaml").read_text(encoding="utf-8"))


def project(bays: int) -> dict[str, Any]:
    site, beam = example("three-pile-cap"), example("beam")["calculations"][0]
    cap = site["calculations"][0]

    def varied(calculation: dict[str, Any], id_: str, **inputs: str) -> dict[str, Any]:
        return calculation | {"id": id_, "inputs": calculation["inputs"] | inputs}

    caps = [
        varied(cap, f"M{i + 1}", N=f"{1500 - 7 * i} kN", S=f"{1200 + 5 * i} mm", L_c=f"{570 + i} cm")
        for i in range(2 * bays)
    ]
    beams = [varied(beam, f"D{i + 1}", L=f"{600 - 3 * i} cm") for i in range(2 * bays)]
    return site | {"calculations": [*caps, *beams]}


def warm(bays: int) -> tuple[float, int]:
    """CPU seconds, and pages."""
    note, start = calcdoc.run(project(bays)), time.process_time()
    pdf = note.pdf()
    return time.process_time() - start, len(PdfReader(io.BytesIO(pdf)).pages)


def main() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        paths = {name: Path(folder, f"{name}.yaml") for name in BAYS}
        for name, path in paths.items():
            path.write_text(json.dumps(project(BAYS[name]), ensure_ascii=False, indent=1), encoding="utf-8")
        commands = {name: [*CALCDOC, "build", path, "-o", folder, "-f", "pdf"] for name, path in paths.items()}
        whole = side_by_side(commands, rounds=1)
    warm(1)
    (short, few), (long, many) = map(warm, BAYS.values())
    met = compare(f"{many} pages against {few}, whole process", whole["long"], whole["short"], 12)
    print(f"The PDF alone, warm, by CPU time: {long:.2f} s, {long / short:.2f} times {short:.2f} s (at most 12)")
    return met and long <= 12 * short


if __name__ == "__main__":
    sys.exit(not main())
