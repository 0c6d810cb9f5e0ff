"""The licences of the Rust crates and the fonts in Typst. Its wheel lists the crates, but has none of the texts."""

import json
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

FONTS = Path(__file__).with_name("shipped") / "typst-fonts.txt"
_CC0 = Path("/usr/share/common-licenses/CC0-1.0")  # no crate under it comes with its text
_FROM_DEBIAN = {
    "Bitstream-Vera.txt": Path("/usr/share/doc/fonts-dejavu-core/copyright"),
    "GPL-3.0.txt": Path("/usr/share/common-licenses/GPL-3"),
    "GUST-FONT-LICENSE.txt": Path("/usr/share/texmf/doc/fonts/lm/GUST-FONT-LICENSE.TXT"),
}
_HEADING = """\
The Rust crates in Typst's library for Python, by the bill of materials in its wheel.

THIRDPARTY.yml has their licence files, as conda-forge gathered them for Typst's command, which may use other versions
of them. Where it has no text for a crate, that of the same licence applies as it stands there for another crate.
CC0-1.0 has a file of its own, and NOTICE is Typst's. A crate's source is at its address.

"""


def crate_files(site: Path, work: Path) -> dict[Path, Path]:
    """Return a list of the crates and the texts of their licences, by their names in the packages."""
    (bill,) = site.glob("typst-*.dist-info/sboms/*.json")
    crates = [each for each in json.loads(bill.read_bytes())["components"] if each.get("scope") != "excluded"]
    (version,) = (each["version"] for each in crates if each["name"] == "typst")
    texts = _from_conda(version, work / "typst")
    listing = work / "CRATES.txt"
    listing.write_text(listed(crates, (texts / "THIRDPARTY.yml").read_text(encoding="utf-8")), "utf-8", newline="\r\n")
    return {Path(path.name): path for path in (listing, texts / "THIRDPARTY.yml", texts / "NOTICE", _CC0)}


def _from_conda(version: str, prefix: Path) -> Path:
    """Return the folder of licences of conda-forge's Typst, at that version or the nearest before it."""
    options = (
        "--yes",
        "--quiet",
        "--no-deps",
        "--platform",
        "linux-64",
        "--override-channels",
        "--channel",
        "conda-forge",
    )
    subprocess.run(["micromamba", "create", *options, "--prefix", prefix, f"typst<={version}"], check=True)
    (record,) = prefix.glob("conda-meta/typst-*.json")
    return Path(json.loads(record.read_bytes())["extracted_package_dir"], "info", "licenses")


def listed(crates: list[dict[str, Any]], third_party: str) -> str:
    """Return each crate with its licence, authors and address. Stop if a licence has no text in `third_party`."""
    known = {_CC0.name, *re.findall(r"^ +- license: (.+)\n +text: (?!NOT FOUND)", third_party, re.MULTILINE)}
    entries = []
    for crate in sorted(crates, key=lambda each: each["name"]):
        licence = " AND ".join(each["expression"] for each in crate.get("licenses", [])) or "unnamed"
        if lacking := {name.strip("() ") for name in re.split(" (?:AND|OR) ", licence)} - known:
            sys.exit(f"Typst's crate {crate['name']} has a licence with no text: {', '.join(lacking)}.")
        addresses = [each["url"] for each in crate.get("externalReferences", []) if each["type"] == "vcs"]
        lines = [f"{crate['name']} {crate['version']}", licence, crate.get("author", ""), *addresses]
        entries.append("\n    ".join(filter(None, lines)) + "\n")
    return _HEADING + "".join(entries)


def font_files(own_licence: Path, work: Path) -> dict[Path, Path]:
    """Return the fonts' notices and the texts of their licences. The Open Font License ends that of our own font."""
    if lacking := [str(path) for path in _FROM_DEBIAN.values() if not path.exists()]:
        sys.exit(f"Not installed: {', '.join(lacking)}. See docs/windows.md.")
    ours, open_font = own_licence.read_text(encoding="utf-8"), work / "OFL-1.1.txt"
    open_font.write_text(ours[ours.index("SIL OPEN FONT LICENSE Version 1.1") :], "utf-8", newline="\r\n")
    files = _FROM_DEBIAN | {"FONTS.txt": FONTS, open_font.name: open_font}
    return {Path(name): path for name, path in files.items()}
