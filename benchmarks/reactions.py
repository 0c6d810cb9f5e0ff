"""Many rows of reactions under a three-pile cap: python benchmarks/reactions.py"""

import random
import sys
import tempfile
from pathlib import Path

from timing import BASELINE, CALCDOC, ROOT, compare, side_by_side

CASES = 30
PILE = (
    *("head: fixed", "install: jacked", "pile_K: 9000 kN/m4", "gamma_c: 3", "pile_concrete: B25"),
    *("pile_steel: CB400-V", "bars: 8", "pile_bar: 16 mm", "pile_a: 45 mm", "pile_link: 6 mm", "pile_s_w: 150 mm"),
)


def project(folder: Path, joints: int, with_concrete: bool = False, with_piles: bool = False) -> str:
    """The example's cap, with its capacity check, under loads that differ widely."""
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
    concrete = ("a: 0,1 m", "l_c: 0,4 m", "b_c: 0,4 m", "concrete: B25", "steel: CB400-V")
    kept += [f"      {entry}" for entry in ("h: 0,8 m", "capacity: 900 kN", *concrete * with_concrete)]
    kept += [f"      {entry}" for entry in PILE * with_piles]
    kept.append(f"    reactions: {{table: {joints}.csv, decimal: point}}")
    (path := folder / f"{joints}-{with_concrete}-{with_piles}.yaml").write_text("\n".join(kept), encoding="utf-8")
    return str(path)


def main() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        sizes = {"small": (500, False), "concrete": (500, True), "piles": (500, False, True), "large": (5000, False)}
        commands = {name: [*CALCDOC, "run", project(Path(folder), *size)] for name, size in sizes.items()}
        side_by_side({name: commands[name] for name in ("concrete", "piles", "small")}, rounds=1)  # fills the cache
        found = side_by_side({"libraries": BASELINE} | commands, rounds=3)
    met = compare("500 joints × 30 cases", found["small"], found["libraries"], 1.5)
    met &= compare("the same with the cap's concrete", found["concrete"], found["libraries"], 3)
    met &= compare("the same with the piles' own checks, against none", found["piles"], found["small"], 2)
    return compare("5000 joints × 30 cases", found["large"], found["libraries"], 8, 400) and met


if __name__ == "__main__":
    sys.exit(not main())
