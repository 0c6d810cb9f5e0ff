"""The whole town house of the examples, with its tie beams: `python benchmarks/townhouse.py`."""

import sys

from timing import BASELINE, CALCDOC, ROOT, compare, side_by_side


def main() -> bool:
    command = {"run": [*CALCDOC, "run", str(ROOT / "projects" / "townhouse.yaml")]}
    side_by_side(command, rounds=1)  # fills the cache
    found = side_by_side({"libraries": BASELINE} | command, rounds=5)
    return compare("The town house", found["run"], found["libraries"], 3)


if __name__ == "__main__":
    sys.exit(not main())
