"""Damage tables at random and read them: python tools/fuzz_tables.py [COUNT [FIRST_SEED]]

Each must give an account or a refusal. A file that raises anything else, or takes over ten seconds, is kept.
"""

import io
import random
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import traceback
import zipfile
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
sys.path.insert(0, str(Path(__file__).parent.parent / "tests" / "reading"))

from spreadsheets import FORMS, saved
from test_exports import OBJECTS, SINGLE, STAAD, TWO_JOINTS
from test_laboratory_sheets import MERGES, TALL
from test_random_layouts import laboratory_sheet

from calcdoc import CalcdocError
from calcdoc.project.inspection import as_data, inspect_table
from calcdoc.teaching.class_tables import class_list

SECONDS = 10
JUNK = [
    "",
    "-",
    "#N/A",
    "1e999",
    "9" * 40,
    '"',
    "(",
    "°",
    "'",
    ";",
    "\n",
    "Lớp 2",
    "Max",
    "TABLE: x",
    "kN",
    "1,000",
    "=",
    "∞",
]
PRINT = (
    "Table:  Joint Reactions\n Joint  OutputCase    F1    F2    F3    M1    M2\n"
    + " " * 22
    + "KN    KN    KN  KN-m  KN-m\n"
)
PRINT += "     1          C1  1.00  2.00  3.00  4.00  5.00\n"


class TooSlowError(BaseException):
    pass


def grids():
    """Yield each sound table with its merges, and the kind that it is read as."""
    yield TALL, MERGES, "samples"
    yield TALL, MERGES, "layers"
    yield [*TWO_JOINTS, *SINGLE], (), "reactions"
    yield [line.split(",") for line in STAAD.split("\n")], (), "reactions"
    yield OBJECTS, (), "coordinates"
    yield [["name", "P (kN)"], ["a", 1.5], ["b", 2]], (), "own"
    yield [["MSSV", "Họ tên"], [2101, "SV 1"], [2102, "SV 2"]], (), "class"
    for seed, kind in enumerate(("samples", "shear", "shear")):
        yield *laboratory_sheet(random.Random(seed))[:2], kind


def damaged_bytes(data: bytes, chance: random.Random) -> bytes:
    own = bytearray(data)
    for _ in range(chance.choice([1, 1, 2, 5, 20])):
        at, other = (chance.randrange(len(own) + 1) for _ in "ab")
        changes = [
            (1, bytes([chance.randrange(256)])),
            (1, chance.choice(b"0123456789\x00\xff").to_bytes()),
            (chance.randrange(30), b""),
            (0, chance.choice(JUNK).encode()),
            (0, own[other : other + 60]),
            (len(own), b""),
        ]
        size, new = chance.choices(changes, (8, 8, 2, 3, 2, 1))[0]
        own[at : at + size] = new
    return bytes(own)


def damaged_member(data: bytes, chance: random.Random) -> bytes:
    """A change to the packed bytes is only ever a failed checksum, so change what is packed."""
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as sound, zipfile.ZipFile(file, "w") as archive:
        target = chance.choices(
            sound.namelist(), [5 if "sheet" in n or "content" in n else 1 for n in sound.namelist()]
        )[0]
        for name in sound.namelist():
            archive.writestr(name, damaged_bytes(sound.read(name), chance) if name == target else sound.read(name))
    return file.getvalue()


def damaged_cells(rows, chance: random.Random):
    rows = [list(row) for row in rows]
    for _ in range(chance.randint(1, 6)):
        row, other = chance.choice(rows), chance.choice(rows)
        at = chance.randrange(len(row) + 1)
        row[at : at + chance.randint(0, 2)] = [chance.choice([*JUNK, *other])] * chance.randint(0, 2)
        if chance.random() < 0.2:
            rows.insert(chance.randrange(len(rows)), list(other))
    return rows


def main(count: int, first: int) -> int:
    def stop(*_):
        raise TooSlowError

    signal.signal(signal.SIGALRM, stop)
    folder, outcomes, slowest, tables = Path(tempfile.mkdtemp()), Counter(), 0.0, list(grids())
    sound = [((folder / saved(folder, form, *table[:2])).read_bytes(), table[2]) for table in tables for form in FORMS]
    if shutil.which("soffice"):  # its small XLS files are laid out differently from xlwt's
        own = [folder / saved(folder, "xlsx", [*TWO_JOINTS, *SINGLE])]
        for form in ("xls", "ods"):
            subprocess.run(["soffice", "--headless", "--convert-to", form, "--outdir", folder, *own], check=True)
            sound += [((folder / f"t.{form}").read_bytes(), "reactions")] * 4
    sound += [(PRINT.encode(), "reactions")] * 4
    for seed in range(first, first + count):
        chance, path = random.Random(seed), folder / "damaged.csv"
        data, kind = chance.choice(sound)
        if chance.random() < 0.25:
            rows, _, kind = chance.choice(tables)
            data = (folder / saved(folder, chance.choice(FORMS[2:]), damaged_cells(rows, chance))).read_bytes()
        else:
            data = (damaged_member if data[:2] == b"PK" and chance.random() < 0.8 else damaged_bytes)(data, chance)
        path.write_bytes(data)
        start = time.perf_counter()
        signal.alarm(SECONDS)
        try:
            found = class_list(path.name, data) if kind == "class" else as_data(inspect_table(path, [kind], {}))
            outcomes["refused" if kind != "class" and any(each["errors"] for each in found["tables"]) else "read"] += 1
        except CalcdocError:
            outcomes["refused"] += 1
        except (Exception, TooSlowError):
            outcomes["failed"] += 1
            print(
                path.rename(folder / f"{kind}-{seed}"), *traceback.format_exc().splitlines()[-4:], sep="\n", flush=True
            )
        signal.alarm(0)
        slowest = max(slowest, time.perf_counter() - start)
    print(dict(outcomes), f"slowest {slowest:.2f} s")
    return outcomes["failed"]


if __name__ == "__main__":
    arguments = [*map(int, sys.argv[1:]), 0] if sys.argv[1:] else [100_000, 0]
    sys.exit(bool(main(*arguments[:2])))
