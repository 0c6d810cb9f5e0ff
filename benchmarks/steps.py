"""A sheet of 1000 steps against one of 100, read, run and printed as HTML: python benchmarks/steps.py

The sheets mix many kinds of step. Each is timed as a whole process, and within one, where start-up hides nothing.
"""

import statistics
import sys
import tempfile
import time
from pathlib import Path

import yaml
from timing import CALCDOC, Measure, compare, side_by_side

import calcdoc

MOST_TIMES = 12


def ten_steps(at: int, salt: int) -> list[dict[str, object]]:
    """`salt` changes every formula, so that no cache serves a later round."""
    last, k = f"e{at - 1}" if at else "L", f"1.{salt:03}{at:03}"
    return [
        {"name": f"a{at}", "formula": f"{k}*(L + {last})/2", "unit": "m"},
        {"name": f"M{at}", "formula": f"{k}*q*a{at}^2/8", "unit": "kNm"},
        {"name": f"x{at}", "solve": f"{k}*q*x{at}^2 = M{at}", "between": ["0 m", f"a{at}"]},
        {"name": f"k{at}", "cases": [{"if": f"x{at} < {k}[m] or q == 0", "formula": k}, {"formula": f"x{at}/L"}]},
        {"name": f"I{at}", "formula": f"I_rect(x{at}, {k}*L)"},
        {"name": f"c{at}", "lookup": "curve", "x": "z", "y": "y", "at": f"x{at}", "ends": "hold"},
        {"name": f"s{at}", "formula": f"sum({k}*c{at}/m^2)"},
        {"name": f"b{at}", "select": "curve", "where": f"z >= {k}*x{at}", "least": "y", "symbol": f"b{at}"},
        {"name": f"e{at}", "formula": f"ceil({k}*x{at}, 50[mm])", "unit": "m"},
        {"name": f"bending{at}", "check": f"M{at} <= {k}*q*L^2 and k{at}*s{at} <= 9"},
    ]


def written(folder: str, steps: int, salt: int = 0) -> Path:
    calculation = {
        "id": "A",
        "method": "custom",
        "inputs": {
            "q": "12 kN/m",
            "L": "6 m",
            "curve": "z (m); y\n0; 1\n5; 2\n9; 4\n",
            "terms": {"range": "m", "from": 1, "to": 5},
        },
        "functions": [{"name": "I_rect", "of": ["w", "t"], "formula": "w*t^3/12"}],
        "steps": [step for at in range(steps // 10) for step in ten_steps(at, salt)],
    }
    path = Path(folder, f"sheet{steps}.yaml")
    path.write_text(yaml.safe_dump({"calcdoc": 1, "calculations": [calculation]}, sort_keys=False), encoding="utf-8")
    return path


def within(path: Path) -> float:
    start = time.process_time()
    calcdoc.run(path).html()
    return time.process_time() - start


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        commands = {str(n): [*CALCDOC, "build", written(folder, n), "-f", "html", "-o", folder] for n in (100, 1000)}
        whole = side_by_side(commands, 3)
        within(written(folder, 100))
        rounds = [[within(written(folder, n, 2 * salt + (n > 100))) for n in (100, 1000)] for salt in range(1, 6)]
    short, long = (Measure(statistics.median(each), whole["1000"].megabytes) for each in zip(*rounds, strict=True))
    met = compare("1000 steps against 100, whole process", whole["1000"], whole["100"], MOST_TIMES)
    return not (compare("1000 steps against 100, within a process", long, short, MOST_TIMES) and met)


if __name__ == "__main__":
    sys.exit(main())
