"""Build the Windows installer and the portable ZIP into dist/, on Linux: `python tools/windows`."""

import argparse
import runpy
import shutil
import subprocess
import sys
import tempfile
import unicodedata
import zipfile
from pathlib import Path

import licences
import runtime
from wine import Wine, windows_path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
VERSION = runpy.run_path(str(ROOT / "calcdoc" / "version.py"))["__version__"]
NSIS_LANGUAGES = Path("/usr/share/nsis/Contrib/Language files")
NEEDED = ("micromamba", "makensis", "wine", "ld")
COMPILE = "-m", "compileall", "-q", "-j0", "--invalidation-mode", "unchecked-hash"  # unpacking changes files' times


def main() -> None:
    parser = argparse.ArgumentParser(prog="python tools/windows", description=__doc__)
    parser.add_argument("--work", type=Path, help="keep Python and the libraries in this folder, for the next build")
    work = parser.parse_args().work
    if missing := [name for name in NEEDED if not shutil.which(name)]:
        sys.exit(f"Not on PATH: {', '.join(missing)}. See docs/windows.md.")
    with tempfile.TemporaryDirectory() as temporary:
        build((work or Path(temporary)).resolve(), Path(temporary) / "build")


def build(kept: Path, scratch: Path) -> None:
    conda, base, package = kept / "conda", kept / "python", scratch / f"calcdoc-{VERSION}"
    runtime.fetch_python(conda)
    wheel = runtime.build_wheel(ROOT, scratch / "wheel")
    with Wine(kept / "wine", conda / "ucrtbase.dll") as wine:
        if not base.exists():
            print("Gathering Python and the libraries", flush=True)
            runtime.gather(conda, wheel, fresh := scratch / "python")
            wine.run(fresh / "python.exe", "-B", *COMPILE, "Lib", cwd=fresh)
            shutil.move(fresh, base)
        print("Adding calcdoc and its cache", flush=True)
        python = shutil.copytree(base, package / "python")
        runtime.install(python, "--no-deps", wheel)
        wine.run(python / "python.exe", "-B", "-c", runtime.PIP_CHECK, windows_path(conda / runtime.SITE))
        wine.run(python / "python.exe", "-B", *COMPILE, runtime.SITE / "calcdoc", cwd=python)
        wine.run(python / "python.exe", "-B", windows_path(HERE / "fill_cache.py"))
        wine.run(python / "python.exe", "-B", windows_path(HERE / "pictures.py"), windows_path(scratch))
    runtime.write_command(conda, package / "bin" / "calcdoc.exe")
    licences.collect(conda, python, scratch, package / "licenses")
    shutil.copy(HERE / "shipped" / "user_path.py", python)
    for name, encoding in (("DOC-TOI.txt", "utf-8-sig"), ("dong-lenh.cmd", "ascii")):
        text = (HERE / "shipped" / name).read_text(encoding="utf-8")
        (package / name).write_text(text, encoding=encoding, newline="\r\n")
    compile_script("launcher.nsi", package / "calcdoc-app.exe", package)
    print("Packing", flush=True)
    (dist := ROOT / "dist").mkdir(exist_ok=True)
    compose_accents(scratch)
    compile_script("installer.nsi", installer := dist / f"calcdoc-{VERSION}-setup.exe", package)
    pack(package, portable := dist / f"calcdoc-{VERSION}-portable.zip")
    for path in (installer, portable):
        print(f"{path}  {path.stat().st_size / 1e6:.0f} MB")


def compose_accents(folder: Path) -> None:
    """Copy NSIS's Vietnamese with each accent joined to its letter. It has them apart, which fonts draw badly."""
    for path in NSIS_LANGUAGES.glob("Vietnamese.*"):
        (folder / path.name).write_bytes(unicodedata.normalize("NFC", path.read_bytes().decode()).encode())


def compile_script(name: str, output: Path, package: Path) -> None:
    size = sum(path.stat().st_size for path in package.rglob("*") if path.is_file())
    names = {"VERSION": VERSION, "OUTPUT": output, "PACKAGE": package, "MADE": package.parent, "KB": size // 1024}
    defined = [f"-D{key}={value}" for key, value in names.items()]
    subprocess.run(["makensis", "-V2", "-WX", "-INPUTCHARSET", "UTF8", *defined, HERE / name], check=True)


def pack(package: Path, target: Path) -> None:
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for path in sorted(package.rglob("*")):
            archive.write(path, path.relative_to(package.parent))


if __name__ == "__main__":
    main()
