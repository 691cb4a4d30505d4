import os
import shutil
import time
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def released():
    """What nfcce 0.1.0 offered, and files that it wrote from simulated data. Never edit these."""
    return Path(__file__).with_name("0.1.0")


@pytest.fixture
def project(released, tmp_path):
    """A user's folder as 0.1.0 left it, less the figures and the report."""
    folder = shutil.copytree(released / "project", tmp_path / "project")
    now = time.time()
    for path in folder.rglob("*"):
        os.utime(path, (now, now))  # Git keeps no dates, and Snakemake goes by them.
    return folder
