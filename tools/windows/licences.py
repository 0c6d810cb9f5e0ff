"""The licences of all that the packages hold: a folder for each part, and a list. A part with none stops the build."""

import json
import re
import shutil
import sys
from collections.abc import Iterator
from importlib.metadata import PathDistribution
from pathlib import Path
from typing import NamedTuple

import inside_typst
from runtime import LAUNCHERS, SITE

_NSIS = Path("/usr/share/doc/nsis/copyright")
_LEGAL = re.compile(r"licen[cs]e|copying|copyright|notice|authors|sboms", re.IGNORECASE)


class Part(NamedTuple):
    name: str
    licence: str
    files: dict[Path, Path]  # by their names in the part's folder


def collect(conda: Path, python: Path, work: Path, target: Path) -> None:
    font = python / SITE / "calcdoc" / "bundled" / "report_templates" / "fonts" / "LICENSE"
    parts = [
        *_conda_packages(conda, python),
        *_wheels(python / SITE),
        Part("font-CalcdocSerif", "OFL-1.1", {Path("LICENSE"): font}),
        Part("typst-crates", "see CRATES.txt", inside_typst.crate_files(python / SITE, work)),
        Part("typst-fonts", "see FONTS.txt", inside_typst.font_files(font, work)),
        Part("distlib-launcher", "PSF-2.0", {Path("LICENSE.txt"): conda / LAUNCHERS / "LICENSE.txt"}),
        Part("nsis", "Zlib", {Path("copyright"): _NSIS}),
    ]
    for part in parts:
        if not any(name.parts[0] != "sboms" for name in part.files):
            sys.exit(f"{part.name} comes with no licence.")
        for name, source in part.files.items():
            (copy := target / part.name / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, copy)
    lines = sorted((f"{part.name:<36}{part.licence}\n" for part in parts), key=str.lower)
    (target / "INDEX.txt").write_text("".join(lines), encoding="utf-8", newline="\r\n")


def _files(folder: Path) -> dict[Path, Path]:
    return {path.relative_to(folder): path for path in folder.rglob("*") if path.is_file()}


def _conda_packages(conda: Path, python: Path) -> Iterator[Part]:
    """Yield those of which a program or a library is shipped."""
    shipped = {path.name for path in python.iterdir()}
    for path in (conda / "conda-meta").glob("*.json"):
        record = json.loads(path.read_bytes())
        if any(Path(name).name in shipped for name in record["files"]):
            files = _files(Path(record["extracted_package_dir"], "info", "licenses"))
            yield Part(f"{record['name']}-{record['version']}", record["license"], files)


def _wheels(site: Path) -> Iterator[Part]:
    for folder in site.glob("*.dist-info"):
        files = {
            Path(*name.parts[1:]) if name.parts[0] == "licenses" else name: path
            for name, path in _files(folder).items()
            if _LEGAL.search(str(name))
        }
        said = PathDistribution(folder).metadata
        classes = [each.rpartition(":: ")[2] for each in said.get_all("Classifier", []) if each.startswith("License")]
        licence = said.get("License-Expression") or ", ".join(classes) or said.get("License", "").partition("\n")[0]
        yield Part(folder.stem, licence or "see its folder", files)
