"""Load cases combined at many joints of a three-pile cap: python benchmarks/combinations.py"""

import random
import sys
import tempfile
from pathlib import Path

from timing import BASELINE, CALCDOC, ROOT, compare, side_by_side

from calcdoc.project.load import load_project

JOINTS = 500
# Each case's keys, and the ranges of its share of the joint's weight and of its horizontal forces.
CASES = {
    "TT": ("kind: dead", (0.6, 0.7), 5),
    "HT": ("kind: live", (0.1, 0.2), 3),
    "HM": ("kind: roof", (0.01, 0.03), 1),
    "GX": ("kind: wind, reversible: yes", (-0.05, 0.05), 15),
    "GY": ("kind: wind, reversible: yes", (-0.05, 0.05), 15),
    "VN": ("kind: partitions", (0.02, 0.05), 1),
    "DX": ("kind: seismic", (-0.1, 0.1), 30),
    "DY": ("kind: seismic", (-0.1, 0.1), 30),
}


def project(folder: Path) -> Path:
    """The example's cap, with its capacity check and its concrete."""
    chance = random.Random(JOINTS)
    lines = ["Joint,OutputCase,F1,F2,F3,M1,M2", "Text,Text,KN,KN,KN,KN-m,KN-m"]
    for joint in range(1, JOINTS + 1):
        load = chance.uniform(600, 1500)
        for name, (_, share, across) in CASES.items():
            numbers = [*(chance.uniform(-across, across) for _ in "xy"), load * chance.uniform(*share)]
            numbers += [chance.uniform(-2 * across, 2 * across) for _ in "xy"]
            lines.append(f"{joint},{name}," + ",".join(f"{number:.3f}" for number in numbers))
    (folder / "cases.csv").write_text("\n".join(lines))
    example = (ROOT / "projects" / "three-pile-cap.yaml").read_text(encoding="utf-8").splitlines()
    kept = [line for line in example if line.strip().partition(":")[0] not in ("N", "H_x", "M_y")]
    concrete = ("a: 0,1 m", "l_c: 0,4 m", "b_c: 0,4 m", "concrete: B25", "steel: CB400-V")
    kept += [f"      {entry}" for entry in ("h: 0,8 m", "capacity: 900 kN", *concrete)]
    kept += ["    reactions: {table: cases.csv, decimal: point}", "loads:", "  cases:"]
    kept += [f"    - {{name: {name}, {keys}}}" for name, (keys, _, _) in CASES.items()]
    (path := folder / "cases.yaml").write_text("\n".join(kept), encoding="utf-8")
    return path


def main() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        path = project(Path(folder))
        command = {"run": [*CALCDOC, "run", str(path)]}
        side_by_side(command, rounds=1)  # fills the cache
        found = side_by_side({"libraries": BASELINE} | command, rounds=3)
        loads = load_project(path).loads
    assert loads and len(loads.combinations) >= 300
    return compare(f"{JOINTS} joints × {len(loads.combinations)} combinations", found["run"], found["libraries"], 20)


if __name__ == "__main__":
    sys.exit(not main())
