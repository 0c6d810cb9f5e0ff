"""How soon the app's note follows a keystroke, in Chromium: python benchmarks/keystroke.py"""

import compileall
import shutil
import statistics
import subprocess
import sys
import tempfile

from playwright.sync_api import sync_playwright
from timing import BASELINE, CALCDOC, ROOT, once

MOST_MILLISECONDS = 300
# From the input event until the frame that shows the new note.
TYPE = """async (load) => {
  const input = document.getElementsByName("M1.N")[0], note = document.querySelector("#note").contentDocument;
  const watched = { childList: true, subtree: true };
  const changed = new Promise((done) => new MutationObserver(done).observe(note.body, watched));
  const start = performance.now();
  input.value = `${load} kN`;
  input.dispatchEvent(new Event("input", { bubbles: true }));
  await changed;
  await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  return performance.now() - start;
}"""


def times(name: str, folder: str) -> list[float]:
    command = [*CALCDOC, "serve", shutil.copy(ROOT / "projects" / f"{name}.yaml", folder), "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            with sync_playwright() as playwright:
                page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
                page.goto(server.stdout.readline())
                page.wait_for_selector(".overall")
                found = []
                for load in range(500, 800, 20):
                    page.wait_for_timeout(300)
                    found.append(page.evaluate(TYPE, load))
                return found
        finally:
            server.terminate()


def main() -> bool:
    compileall.compile_dir(ROOT / "calcdoc", quiet=1)
    with tempfile.TemporaryDirectory() as folder:
        measured = {name: times(name, folder) for name in ("spread-footing", "three-pile-cap", "pile-group")}
    for name, each in measured.items():
        print(f"{name}: median {statistics.median(each):.0f} ms, slowest {max(each):.0f} (at most {MOST_MILLISECONDS})")
    print(f"importing SymPy and Pint took {once(BASELINE).seconds:.2f} s")
    return all(statistics.median(each) <= MOST_MILLISECONDS for each in measured.values())


if __name__ == "__main__":
    sys.exit(not main())
