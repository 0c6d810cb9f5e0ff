"""Sixty variants with their keys, as PDFs, against one: python benchmarks/variants.py"""

import sys
import tempfile

from timing import CALCDOC, ROOT, compare, side_by_side


def main() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        handout = [*CALCDOC, "handout", str(ROOT / "projects" / "exam.yaml"), "-o", folder, "--count"]
        one = side_by_side({"one": [*handout, "1"]}, rounds=3)["one"]
        sixty = side_by_side({"sixty": [*handout, "60"]}, rounds=1)["sixty"]
    return compare("60 variants", sixty, one, 20)


if __name__ == "__main__":
    sys.exit(not main())
