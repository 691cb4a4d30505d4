"""After any mishap the next run gives the undisturbed results, or names the file and the cure."""

import hashlib
import os
import random
import re
import shutil
import signal
import subprocess
import time
from itertools import cycle

import pytest
from project import command, differences, jobs, make_project, results, snakemake

FEWEST_JOBS = 11  # Of the small project's 23. With fewer, a run might end before its signal.


def start(folder):
    """In a process group of its own, so that a signal reaches this run's jobs and no others."""
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    return subprocess.Popen(
        command(),
        cwd=folder,
        text=True,
        start_new_session=True,
        # A shell makes its background jobs, and so their children, deaf to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
        **streams,
    )


def wait_for_a_job(process):
    """Return the outputs of the first job to finish, and how many jobs the run had planned."""
    outputs, latest, planned = {}, [], 0
    for line in process.stdout:
        if match := re.match(r"total\s+(\d+)", line):
            planned = planned or int(match[1])
        elif match := re.match(r"\s+output: (.*)", line):
            latest = match[1].split(", ")
        elif match := re.match(r"\s+jobid: (\d+)", line):
            outputs[match[1]] = latest
        elif match := re.match(r"Finished jobid: (\d+)", line):
            return outputs[match[1]], planned
    pytest.fail("the run ended early")


def test_a_run_that_is_killed_again_and_again_goes_on_to_the_same_results(finished, tmp_path):
    rng, dates = random.Random(0), {}
    make_project(tmp_path)
    for sent in cycle([signal.SIGKILL, signal.SIGTERM, signal.SIGINT, signal.SIGKILL]):
        with start(tmp_path) as process:
            try:
                done, planned = wait_for_a_job(process)
                assert not dates.keys() & done, "a finished job was run again"
                dates |= {path: (tmp_path / path).stat().st_mtime_ns for path in done}
                time.sleep(rng.random() / 2)
            finally:
                os.killpg(process.pid, sent)
            process.communicate(timeout=120)
        if planned <= FEWEST_JOBS:
            break
    assert jobs(snakemake(tmp_path)), "the signal left nothing to do"
    assert not differences(results(tmp_path), results(finished))
    assert dates == {path: (tmp_path / path).stat().st_mtime_ns for path in dates}


def test_a_second_run_in_the_same_folder_is_turned_away(tmp_path):
    with start(make_project(tmp_path)) as process:
        try:
            wait_for_a_job(process)
            os.killpg(process.pid, signal.SIGSTOP)
            assert "another run is at work" in snakemake(tmp_path, succeeds=False)
        finally:
            os.killpg(process.pid, signal.SIGKILL)


@pytest.fixture
def small_disk(tmp_path):
    """results/ on a file system of 96 kB, and a function that makes it larger."""
    disk = make_project(tmp_path) / "results"
    disk.mkdir()
    mount = ["mount", "-t", "tmpfs", "-o", "size=96k", "tmpfs", disk]
    if not shutil.which("mount") or subprocess.run(mount, capture_output=True).returncode:
        pytest.skip("needs the right to mount a tmpfs")
    yield lambda: subprocess.run(["mount", "-o", "remount,size=50m", disk], check=True)
    subprocess.run(["umount", disk], check=True)


def test_a_full_disk(finished, tmp_path, small_disk):
    output = snakemake(tmp_path, succeeds=False)
    assert re.search(r"error: results/\S+: No space left on device. Free some space", output)
    small_disk()
    assert "build_multiplex" not in jobs(snakemake(tmp_path))
    assert not differences(results(tmp_path), results(finished))


def damage(path):
    content = bytearray(path.read_bytes())
    content[len(content) // 3] ^= 1
    path.write_bytes(content)


def test_a_damaged_factor(finished, tmp_path):
    project = shutil.copytree(finished, tmp_path / "project")
    factor = "results/mine/layers/1-layer0/snmf/k25/factor.npz"
    damage(project / factor)
    output = snakemake(project, succeeds=False)
    assert f"{factor}: the file is damaged. Delete it and run again." in output
    (project / factor).unlink()
    assert jobs(snakemake(project))["place_layer"] == 1
    assert not differences(results(project), results(finished))


def test_a_damaged_download(finished, tmp_path):
    original = finished / "layer0.tsv"
    digest = hashlib.sha256(original.read_bytes()).hexdigest()
    layer = {"path": "layer0.tsv", "url": original.as_uri(), "sha256": digest}
    entry = {"layers": [layer, "layer1.tsv"], "annotations": "sets.gmt"}
    snakemake(make_project(tmp_path, catalogue={"mine": entry}), "fetch")
    damage(tmp_path / "resources/downloads/layer0.tsv")
    output = snakemake(tmp_path, succeeds=False)
    assert re.search("downloads/layer0.tsv: the file is damaged.*Delete it and run again", output)
    (tmp_path / "resources/downloads/layer0.tsv").unlink()
    snakemake(tmp_path, "results/summary.tsv")
    assert results(tmp_path, "summary.tsv") == results(finished, "summary.tsv")
