"""Sixty variants with their keys, as PDFs, by each engine: python benchmarks/variants.py"""

import sys
import tempfile

from timing import CALCDOC, ROOT, by_each_engine, faster


def main() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        handout = [*CALCDOC, "handout", str(ROOT / "projects" / "exam.yaml"), "-o", folder, "--count"]
        return faster("60 variants", *by_each_engine([*handout, "60"]), 8)


if __name__ == "__main__":
    sys.exit(not main())
