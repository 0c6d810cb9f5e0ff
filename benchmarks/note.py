"""Building the three-pile note, against the time that its libraries take to load: python benchmarks/note.py"""

import sys
import tempfile

from timing import BASELINE, CALCDOC, ROOT, compare, side_by_side


def main() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        build = [*CALCDOC, "build", str(ROOT / "projects" / "three-pile-cap.yaml"), "-o", folder, "-f"]
        commands = {
            "libraries": BASELINE,
            "html": [*build, "html"],
            "with weasyprint": [*BASELINE[:2], f"import weasyprint; {BASELINE[2]}"],
            "pdf": [*build, "pdf"],
        }
        found = side_by_side(commands, rounds=5)
    html = compare("HTML", found["html"], found["libraries"], 1.5, 300)
    return compare("PDF", found["pdf"], found["with weasyprint"], 3, 300) and html


if __name__ == "__main__":
    sys.exit(not main())
