"""A PDF of 200 pages, by each engine: python benchmarks/long_pdf.py

A bay is two three-pile caps and two beams from projects/, each with its own sizes and loads. Every line is printed.
"""

import json
import sys
import tempfile
from pathlib import Path
from typing import Any

import yaml
from pypdf import PdfReader
from timing import CALCDOC, ROOT, by_each_engine, faster

BAYS = 14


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


def main() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "long.yaml")
        path.write_text(json.dumps(project(BAYS), ensure_ascii=False, indent=1), encoding="utf-8")
        measures = by_each_engine([*CALCDOC, "build", path, "-o", folder, "-f", "pdf", "--detail", "full"])
        return faster(f"{len(PdfReader(path.with_suffix('.pdf')).pages)} pages", *measures, 10)


if __name__ == "__main__":
    sys.exit(not main())
