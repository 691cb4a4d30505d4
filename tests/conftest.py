import fcntl
import os
import uuid
from pathlib import Path

import pytest
from project import make_project, snakemake


@pytest.fixture(scope="session")
def mirror():
    folder = os.environ.get("NFCCE_MIRROR", "")
    if not (folder and Path(folder).is_dir()):
        pytest.skip("needs real data: set NFCCE_MIRROR to a folder that holds the downloads")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def finished(tmp_path_factory):
    """A small project after an undisturbed run. Copy it before changing it."""
    base = tmp_path_factory.getbasetemp()
    shared = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base  # One run serves all.
    folder = shared / "finished"
    with (shared / "finished.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (folder / "results/report.html").exists():
            snakemake(make_project(folder))
    return folder


@pytest.fixture(autouse=True)
def cache(tmp_path_factory, monkeypatch):
    """An empty cache of downloads, in place of the user's."""
    folder = tmp_path_factory.getbasetemp() / "cache" / uuid.uuid4().hex
    monkeypatch.setenv("NFCCE_CACHE", str(folder))
    return folder
