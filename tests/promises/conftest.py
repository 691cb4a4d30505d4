import os
import shutil
import time
from pathlib import Path

import pytest


@pytest.fixture(scope="session", params=["0.1.0", "0.2.0"])
def released(request):
    """What a release offered, and files that it wrote from simulated data. Never edit these."""
    return Path(__file__).with_name(request.param)


@pytest.fixture
def project(released, tmp_path, monkeypatch):
    """Work in a user's folder as the release left it, less the figures and the report."""
    folder = shutil.copytree(released / "project", tmp_path / "project")
    now = time.time()
    for path in folder.rglob("*"):
        os.utime(path, (now, now))  # Git keeps no dates, and Snakemake goes by them.
    monkeypatch.chdir(folder)
    return folder
