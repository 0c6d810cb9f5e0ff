import shutil
import threading

import pytest
from support import ROOT

from calcdoc.app.server import Server


@pytest.fixture
def folder(tmp_path):
    (work := tmp_path / "work").mkdir()
    for name in ("three-pile-cap.yaml", "article.yaml"):
        shutil.copy(ROOT / "projects" / name, work)
    return work


@pytest.fixture
def serve(folder):
    """Starts a server of the folder, or of a file in it."""
    started = []

    def start(name=""):
        started.append(Server(folder / name))
        threading.Thread(target=started[-1].run, daemon=True).start()
        return started[-1]

    yield start
    for server in started:
        server.stop()
