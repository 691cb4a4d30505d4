"""After any mishap the next run gives the undisturbed results, or names the file and the cure."""

import hashlib
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

import pytest
from project import command, differences, jobs, make_project, results, snakemake

KILLER = Path(__file__).with_name("killer")
MODULES = "results/mine/csnmf/k25/modules.tsv"


def start(folder, words=None, env=None):
    """In a process group of its own, so that a signal reaches this run's jobs and no others."""
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    return subprocess.Popen(
        words or command(),
        cwd=folder,
        env=env,
        text=True,
        start_new_session=True,
        # A shell makes its background jobs, and so their children, deaf to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
        **streams,
    )


def wait_for_a_job(process):
    assert any(line.startswith("Finished jobid") for line in process.stdout)


@pytest.mark.system
def test_a_run_that_is_killed_inside_each_kind_of_job_goes_on_to_the_same_results(
    finished, tmp_path
):
    (make_project(tmp_path) / "killed").mkdir()
    env = os.environ | {"PYTHONPATH": str(KILLER), "PATH": f"{KILLER}:{os.environ['PATH']}"}
    kills, started = -1, Counter()
    while kills < (kills := len(list(tmp_path.glob("killed/*")))):
        with start(tmp_path, env=env) as process:
            (tmp_path / "run.pid").write_text(str(process.pid))
            started += jobs(output := process.communicate(timeout=300)[0])
    assert process.returncode == 0 and kills >= 13, output
    assert started["build_multiplex"] == 2, "a finished job was run again"
    assert not differences(results(tmp_path), results(finished))


def test_a_half_filled_folder_that_an_older_release_left_is_not_trusted(finished, tmp_path):
    project = shutil.copytree(finished, tmp_path / "project")
    batches = project / "results/mine/.batches"
    (batches / "snmf-k25-1.tar").unlink()
    (batches / "snmf-k25-1/0").mkdir(parents=True)
    shutil.rmtree(project / "results/mine/layers")
    snakemake(project, "results/mine/layers/2-layer1/snmf/k25/fit.json")
    assert (
        results(project, "*/2-*/*/*/factor.npz") == results(finished, "*/2-*/*/*/factor.npz") != {}
    )


def test_ctrl_c_is_not_blamed_on_memory(tmp_path):
    with start(make_project(tmp_path), [sys.executable, "-m", "nfcce", "run"]) as process:
        while process.poll() is None and not (tmp_path / "logs/mine/multiplex.log").exists():
            time.sleep(0.05)
        os.killpg(process.pid, signal.SIGINT)
        output = process.communicate(timeout=120)[0]
    assert process.returncode == 130 and "interrupted" in output and "memory" not in output


def test_a_dry_run_when_a_built_data_set_must_be_built_again(finished, tmp_path):
    project = shutil.copytree(finished, tmp_path / "project")
    with (project / "layer0.tsv").open("a") as layer:
        layer.write("g000\tg199\n")
    assert jobs(snakemake(project, "-n"))["fit"] == 1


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
    assert "build_multiplex" not in jobs(snakemake(tmp_path, "results/summary.tsv"))
    assert results(tmp_path, "summary.tsv") == results(finished, "summary.tsv")


def damage(path):
    content = bytearray(path.read_bytes())
    content[len(content) // 3] ^= 1
    path.write_bytes(content)


def test_a_damaged_factor(finished, tmp_path):
    project = shutil.copytree(finished, tmp_path / "project")
    factor = "results/mine/layers/1-layer0/snmf/k25/factor.npz"
    damage(project / factor)
    output = snakemake(project, MODULES, succeeds=False)
    assert f"{factor}: the file is damaged. Delete it and run again." in output
    (project / factor).unlink()
    assert jobs(snakemake(project, MODULES)) == {"place_layer": 1, "fit": 1}
    assert (project / MODULES).read_bytes() == (finished / MODULES).read_bytes()


def test_a_damaged_download(finished, tmp_path):
    original = finished / "layer0.tsv"
    digest = hashlib.sha256(original.read_bytes()).hexdigest()
    layer = {"path": "layer0.tsv", "url": original.as_uri(), "sha256": digest}
    entry = {"layers": [layer, "layer1.tsv"], "annotations": "sets.gmt"}
    snakemake(make_project(tmp_path, catalogue={"mine": entry}), "fetch")
    damage(tmp_path / "resources/downloads/layer0.tsv")
    output = snakemake(tmp_path, "results/mine/layers.tsv", succeeds=False)
    assert re.search("downloads/layer0.tsv: the file is damaged.*Delete it and run again", output)
    (tmp_path / "resources/downloads/layer0.tsv").unlink()
    snakemake(tmp_path, "results/mine/layers.tsv")
    assert results(tmp_path, "multiplex.npz") == results(finished, "multiplex.npz")
