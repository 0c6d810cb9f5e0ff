"""Many rows of reactions under a three-pile cap: python benchmarks/reactions.py"""

import random
import sys
import tempfile
from pathlib import Path

from timing import BASELINE, CALCDOC, ROOT, compare, side_by_side

CASES = 30


def project(folder: Path, joints: int) -> str:
    """The example's cap, with its concrete and capacity checks, under loads that differ widely."""
    chance = random.Random(joints)
    lines = ["Joint,OutputCase,F1,F2,F3,M1,M2,M3", "Text,Text,KN,KN,KN,KN-m,KN-m,KN-m"]
    for joint in range(1, joints + 1):
        load = chance.uniform(600, 1700)
        for case in range(1, CASES + 1):
            numbers = [*(chance.uniform(-30, 30) for _ in "xy"), load * chance.uniform(0.75, 1.1)]
            numbers += [chance.uniform(-70, 70) for _ in "xyz"]
            lines.append(f"{joint},COMB{case}," + ",".join(f"{number:.3f}" for number in numbers))
    (folder / f"{joints}.csv").write_text("\n".join(lines))
    example = (ROOT / "projects" / "three-pile-cap.yaml").read_text(encoding="utf-8").splitlines()
    kept = [line for line in example if line.strip().partition(":")[0] not in ("N", "H_x", "M_y")]
    kept += [f"      {entry}" for entry in ("h: 0,8 m", "a: 0,1 m", "l_c: 0,4 m", "b_c: 0,4 m", "capacity: 900 kN")]
    kept += ["      concrete: B25", "      steel: CB400-V", f"    reactions: {{table: {joints}.csv, decimal: point}}"]
    (folder / f"{joints}.yaml").write_text("\n".join(kept), encoding="utf-8")
    return str(folder / f"{joints}.yaml")


def main() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        small, large = ([*CALCDOC, "run", project(Path(folder), joints)] for joints in (500, 5000))
        found = side_by_side({"libraries": BASELINE, "small": small}, rounds=3) | side_by_side({"large": large}, 1)
    met = compare("500 joints × 30 cases", found["small"], found["libraries"], 15, 500)
    return compare("ten times the rows", found["large"], found["small"], 12, 1000) and met


if __name__ == "__main__":
    sys.exit(not main())
