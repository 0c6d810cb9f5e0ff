"""Fill the cache that is shipped. It runs on the shipped Python, since the cache holds for that one alone."""

import atexit
import os
import shutil
import tempfile
from pathlib import Path

from calcdoc import cache, wording
from calcdoc.engine.steps import form_of
from calcdoc.methods import registered_steps
from calcdoc.outputs.html.page import _environment
from calcdoc.resources import bundled
from calcdoc.wording.catalogue import messages


def fill() -> None:
    for step in registered_steps().values():
        form_of(step.body)
    for language in wording.LANGUAGES:
        for path in (Path(wording.__file__).parent / language).glob("*.toml"):
            messages(language, path.stem)
    templates = _environment(())
    for path in bundled("report_templates").glob("*.*"):
        templates.get_template(path.name)


def ship(folder: str) -> None:
    cache.SHIPPED.mkdir(exist_ok=True)
    for path in Path(folder).glob("*.msgpack"):
        if (name := path.name.partition("-")[0]) != "sources":  # which holds the times of this copy's files
            shutil.copy(path, cache.SHIPPED / f"{name}.msgpack")
    shutil.rmtree(folder)


if __name__ == "__main__":
    os.environ["CALCDOC_CACHE"] = tempfile.mkdtemp()
    fill()
    atexit._run_exitfuncs()  # the cache is saved at exit
    ship(os.environ["CALCDOC_CACHE"])
