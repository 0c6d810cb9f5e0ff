"""Install the packages of dist/ under Wine and use them as a user would. `.ci/windows` runs it, with a display."""

import os
import re
import shutil
import subprocess
import sys
import time
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import check_app
from wine import Wine

Found = TypeVar("Found")
ROOT = Path(__file__).resolve().parents[2]
USER = "Lê Vân Ánh"  # Wine's shortcuts lose letters outside Windows-1252, so the ZIP's folder has those
LISTING = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\calcdoc"
LONG_PATH = ";".join(rf"%USERPROFILE%\tool {number}" for number in range(100))  # longer than NSIS's strings
BEGINNINGS = {
    "html": b"<!DOCTYPE",
    "pdf": b"%PDF",
    "drawings.pdf": b"%PDF",
    "docx": b"PK",
    "xlsx": b"PK",
    "dxf": b"  0",
}


def wait_for(find: Callable[[], Found], what: str) -> Found:
    deadline = time.monotonic() + 180
    while not (found := find()):
        assert time.monotonic() < deadline, f"waited in vain for {what}"
        time.sleep(0.3)
    return found


def contents(folder: Path) -> dict[str, int]:
    return {path.relative_to(folder).as_posix(): path.stat().st_size for path in folder.rglob("*") if path.is_file()}


class Machine:
    """A Windows whose user has a Vietnamese name, wrong file types, a long PATH and another Python's settings."""

    def __init__(self, wine: Wine) -> None:
        self.wine, self.drive = wine, wine.prefix / "drive_c"
        self.home = self.drive / "users" / USER
        self.local, self.projects = self.home / "AppData/Local/calcdoc", self.home / "Documents/calcdoc"
        self.program = self.home / "AppData/Local/Programs/calcdoc"
        self.shortcut = self.home / "AppData/Roaming/Microsoft/Windows/Start Menu/Programs/calcdoc.lnk"
        self.job = self.home / "Documents" / "Đồ án nền móng"
        shutil.copytree(ROOT / "projects", self.job)
        for ending in (".js", ".css", ".svg"):
            wine.set_value(rf"HKCR\{ending}", "Content Type", "text/plain")
        wine.set_value(r"HKCU\Environment", "Path", LONG_PATH, "REG_EXPAND_SZ")
        wine.run("reg", "delete", r"HKCR\http\shell", "/f")  # its browser only notes the address
        wine.set_value(r"HKCR\http\shell\open\command", "", r"C:\windows\system32\cmd.exe /c >C:\opened.txt echo %1")
        for folder in (self.drive / "other", self.home / "AppData/Roaming/Python/Python313/site-packages"):
            folder.mkdir(parents=True)
            for name in ("click.py", "flask.py", "usercustomize.py"):
                (folder / name).write_text("import os; os._exit(77)", encoding="ascii")
        wine.environment |= {"PYTHONPATH": r"C:\other", "PYTHONHOME": r"C:\other"}

    def named(self, path: Path) -> str:
        return "C:\\" + str(path.relative_to(self.drive)).replace("/", "\\")

    def calcdoc(self, *arguments: str) -> str:
        """Run the command by its name alone, as a new console would find it."""
        path = self.user_path().partition(";")[0]
        environment = self.wine.environment | {"WINEPATH": path}
        return self.wine.run("cmd", "/c", "calcdoc", *arguments, cwd=self.job, env=environment)

    def user_path(self) -> str:
        self.wine.run("reg", "export", r"HKCU\Environment", r"C:\path.reg", "/y")
        exported = (self.drive / "path.reg").read_text(encoding="utf-16")
        found = re.search(r'"Path"=hex\(2\):((?:.*\\\n)*.*)', exported)
        assert found, "PATH is no longer a value whose variables are expanded"
        return bytes.fromhex(re.sub(r"[,\\\s]", "", found[1])).decode("utf-16-le").rstrip("\0")

    def double_click(self, path: Path) -> str:
        """Return the address that the browser was given."""
        (opened := self.drive / "opened.txt").unlink(missing_ok=True)
        self.wine.start("start", self.named(path), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL).wait()
        return wait_for(lambda: opened.exists() and opened.read_text().strip(), "the browser")

    def running(self) -> list[str]:
        """Return the names of calcdoc's programs that run. Wine 8's own `tasklist` lists nothing."""
        listing = subprocess.run(["ps", "-ww", "-eo", "args"], capture_output=True, text=True, errors="replace").stdout
        return re.findall(r"^C:.*?\\calcdoc[^\\]*\\(?:python\\)?([\w-]+\.exe)", listing, re.MULTILINE)

    def close_box(self, process: subprocess.Popen[str]) -> int:
        search = ["xdotool", "search", "--onlyvisible", "--name", "^calcdoc$"]
        box = wait_for(lambda: subprocess.run(search, capture_output=True, text=True).stdout.split(), "a message box")
        assert process.poll() is None
        press = ["xdotool", "windowfocus", box[0], "key", "Return"]
        wait_for(lambda: subprocess.run(press, capture_output=True) and process.poll() is not None, "the box to close")
        return process.returncode


def installs(pc: Machine, installer: Path, portable: Path) -> None:
    pc.wine.run(installer, "/S")
    with zipfile.ZipFile(portable) as archive:
        packed = {each.filename.partition("/")[2]: each.file_size for each in archive.infolist() if not each.is_dir()}
    installed = contents(pc.program)
    assert installed.pop("uninstall-calcdoc.exe")
    assert installed == packed, set(installed.items()) ^ set(packed.items())
    assert pc.shortcut.is_file()
    assert pc.user_path() == rf"{pc.named(pc.program)}\bin;{LONG_PATH}"
    version = pc.calcdoc("--version").split()[1]
    assert version in installer.name
    assert version in pc.wine.run("reg", "query", LISTING, "/v", "DisplayVersion")


def holds_what_windows_needs(pc: Machine) -> None:
    """Wine has its own copy of Visual C++'s libraries, and would hide that one was not shipped."""
    binaries = [path for path in (pc.program / "python").rglob("*") if path.suffix in (".exe", ".dll", ".pyd")]
    listing = subprocess.run(["objdump", "-p", *binaries], capture_output=True, text=True, errors="replace").stdout
    shipped, imported = {path.name.lower() for path in binaries}, set(re.findall(r"dll name: (\S+)", listing.lower()))
    of_windows = {path.name for path in (pc.drive / "windows" / "system32").glob("*.dll")}
    of_windows = {name for name in of_windows if not name.startswith(("vc", "msvcp", "concrt", "zlib"))}
    assert "python313.dll" in imported
    assert not (lacking := {name for name in imported - shipped - of_windows if not name.startswith("api-ms-")}), (
        lacking
    )
    assert "_wmi.pyd" in shipped
    assert not shipped & {"bcryptprimitives.dll", "ucrtbase.dll"}
    licensed = {path.name for path in (pc.program / "licenses").iterdir() if path.is_dir() and contents(path)}
    assert {path.stem for path in pc.program.rglob("*.dist-info")} < licensed
    assert {"python", "openssl", "vc14_runtime", "font"} < {name.partition("-")[0] for name in licensed}
    assert {"typst-crates", "typst-fonts"} < licensed


def starts_warm(pc: Machine, program: Path) -> None:
    for name in ("three-pile-cap.yaml", "site.yaml", "strip-footing.yaml"):
        python = program / "python" / "python.exe"
        told = pc.wine.run(python, "-v", "-m", "calcdoc", "build", name, "-f", "html", "-o", "warm", cwd=pc.job)
        imported = set(re.findall(r"^import '(\w+)", told, re.MULTILINE))
        assert imported & {"jinja2", "sympy", "pint"} == {"jinja2"}, imported
        assert re.search(r"code object from .*calcdoc.*\.pyc", told)
        assert not (compiled := re.findall(r"code object from .*\.py'?$", told, re.MULTILINE)), compiled
    derived = [path for path in pc.local.glob("Cache/*.msgpack") if not path.name.startswith("sources-")]
    assert not derived, "the shipped cache lacked something"


def builds_every_format(pc: Machine) -> None:
    shutil.copy(pc.job / "three-pile-cap.yaml", pc.job / "đài cọc.yaml")
    told = pc.calcdoc("build", "đài cọc.yaml", "-f", "html,pdf,docx,xlsx,dxf,drawings", "-o", "kết quả")
    assert "đài cọc.docx" in told, told
    for ending, beginning in BEGINNINGS.items():
        data = (pc.job / "kết quả" / f"đài cọc.{ending}").read_bytes()
        assert data.startswith(beginning) and len(data) > 5000, ending


def marks_a_class(pc: Machine) -> None:
    """Six papers are more than one batch, so other processes print them."""
    pc.calcdoc("handout", "exam.yaml", "--count", "6", "-o", "đề thi")
    assert (pc.job / "đề thi" / "exam.worksheets.pdf").read_bytes().startswith(b"%PDF")
    told = pc.calcdoc("grade", "exam.yaml", r"đề thi\exam.answers.xlsx", "--count", "6", "--json", "-f", "html")
    assert [float(each) for each in re.findall(r'"total": *([\d.]+)', told)] == [10] * 6, told


def copes_with_held_files(pc: Machine) -> None:
    script = shutil.copy(Path(__file__).with_name("check_held.py"), pc.drive)
    assert "all well" in pc.wine.run(pc.program / "python" / "python.exe", script, cwd=pc.job)


def runs_the_app(pc: Machine) -> None:
    address = pc.double_click(pc.shortcut)
    assert sorted(pc.running()) == ["calcdoc-app.exe", "pythonw.exe"]  # and no python.exe, which has a console
    assert pc.double_click(pc.shortcut) == address
    check_app.edit_and_save(address, pc.projects)
    check_app.leave(address)
    wait_for(lambda: not pc.running(), "the app to end")


def shows_its_failures(pc: Machine) -> None:
    assert pc.close_box(pc.wine.start(pc.program / "calcdoc-app.exe", "không có.yaml", cwd=pc.job)) == 2
    assert "không có.yaml" in (pc.local / "Logs" / "calcdoc-app.log").read_text(encoding="utf-8")
    alone = shutil.copy(pc.program / "calcdoc-app.exe", pc.job)  # as when it is opened inside the ZIP
    assert pc.close_box(pc.wine.start(alone)) == 2
    broken = (pc.program / "python/Lib/encodings").rename(pc.program / "python/Lib/stale")
    assert pc.close_box(pc.wine.start(pc.program / "calcdoc-app.exe")) == 1
    broken.rename(pc.program / "python/Lib/encodings")


def installs_over_a_running_one(pc: Machine, installer: Path, portable: Path) -> None:
    (pc.program / "python/Lib/site-packages/calcdoc/of_an_older_version.py").touch()
    pc.double_click(pc.shortcut)
    assert "pythonw.exe" in pc.running()
    installs(pc, installer, portable)
    assert not pc.running()


def uninstalls(pc: Machine) -> None:
    pc.double_click(pc.shortcut)
    before = contents(pc.home / "Documents")
    assert any(name.startswith("calcdoc/") for name in before)
    pc.wine.run(pc.program / "uninstall-calcdoc.exe", "/S", cwd=pc.home)
    wait_for(lambda: "calcdoc" not in pc.wine.run("reg", "query", LISTING.rpartition("\\")[0]), "the uninstaller")
    assert not [path for path in (pc.program, pc.shortcut, pc.local) if path.exists()]
    assert not pc.running()
    assert pc.user_path() == LONG_PATH
    assert contents(pc.home / "Documents") == before


def runs_from_the_zip(pc: Machine, portable: Path) -> None:
    shutil.unpack_archive(portable, folder := pc.drive / "Phần mềm")
    (program,) = folder.iterdir()
    starts_warm(pc, program)
    pc.wine.run(program / "bin" / "calcdoc.exe", "build", "pile-handling.yaml", "-f", "pdf", "-o", "zip", cwd=pc.job)
    assert (pc.job / "zip" / "pile-handling.pdf").read_bytes().startswith(b"%PDF")
    assert "handout" in pc.wine.run("cmd", "/c", pc.named(program / "dong-lenh.cmd"))
    check_app.leave(pc.double_click(program / "calcdoc-app.exe"))
    wait_for(lambda: not pc.running(), "the app to end")


def main(installer: Path, portable: Path, work: Path) -> None:
    shutil.rmtree(work / "checked", ignore_errors=True)
    with Wine(work / "checked", work / "conda" / "ucrtbase.dll", USER) as wine:
        pc = Machine(wine)
        for check, *arguments in (
            (installs, installer, portable),
            (holds_what_windows_needs,),
            (starts_warm, pc.program),
            (builds_every_format,),
            (marks_a_class,),
            (copes_with_held_files,),
            (runs_the_app,),
            (shows_its_failures,),
            (installs_over_a_running_one, installer, portable),
            (uninstalls,),
            (runs_from_the_zip, portable),
        ):
            began = time.monotonic()
            check(pc, *arguments)
            print(f"{check.__name__.replace('_', ' ')}: {time.monotonic() - began:.0f} s", flush=True)


if __name__ == "__main__":
    if len(sys.argv) != 4 or not os.environ.get("DISPLAY"):
        sys.exit("usage: xvfb-run python tools/windows/check.py INSTALLER ZIP WORK")
    main(*(Path(each).resolve() for each in sys.argv[1:]))
