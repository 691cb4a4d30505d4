import json
import os
import pty
import subprocess
import sys
import termios

import pandas as pd
import pytest
from planted import planted, write_layers, write_sets
from sklearn.metrics import adjusted_rand_score

from nfcce.cli.main import main

NUMERICAL = {"numpy", "scipy", "numba", "pandas", "matplotlib", "sklearn", "igraph", "goatools"}


def nfcce(*arguments, flags=(), **options):
    command = [sys.executable, *flags, "-m", "nfcce", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, **options)


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    layers, truth = planted([30, 20, 10])
    write_sets(tmp_path / "sets.gmt", truth)
    return [path.name for path in write_layers(tmp_path, layers)], truth


def test_help_imports_no_numerical_library():
    done = nfcce("--help", flags=["-X", "importtime"])
    imported = {line.split("|")[-1].strip().split(".")[0] for line in done.stderr.splitlines()}
    assert "cluster" in done.stdout and "argparse" in imported and not imported & NUMERICAL


def test_inspect_counts_each_edge_once(tmp_path):
    (tmp_path / "x.tsv").write_text("a\tb\t0.5\nb\ta\t0.5\nb\tNA\t1234567.25\nNA\tNA\t9\n")
    done = nfcce("inspect", tmp_path / "x.tsv")
    assert done.stdout == "layer\tgenes\tedges\ttotal_weight\nx\t3\t2\t1234567.75\n"
    assert "self-loops" in done.stderr


@pytest.mark.parametrize(
    ("flags", "method"),
    [([], "multiscale"), (["-k", "3"], "csnmf"), (["--method", "scml", "-k", "3"], "scml")],
)
def test_cluster_then_score(files, flags, method, tmp_path):
    layers, truth = files
    assert nfcce("cluster", *layers, "-o", "out", *flags).returncode == 0
    modules = pd.read_csv("out/modules.tsv", sep="\t")
    assert adjusted_rand_score(modules.module, truth) == 1
    assert modules.module.value_counts().to_dict() == {1: 30, 2: 20, 3: 10}
    assert json.loads((tmp_path / "out/fit.json").read_text())["method"] == method
    assert (tmp_path / "out/hierarchy.tsv").exists() == (method == "multiscale")

    sets = ["--annotations", "sets.gmt", "--reference", "sets.gmt", "--network", *layers]
    assert nfcce("score", "out/modules.tsv", *sets, "-o", "scored").returncode == 0
    summary = json.loads((tmp_path / "scored/summary.json").read_text())
    assert summary["redundancy"] == pytest.approx(1) and summary["redundancy_shuffled"] < 0.5
    assert summary["ami_sets"] == pytest.approx(1)
    assert "set0" in (tmp_path / "scored/report.html").read_text()


@pytest.mark.parametrize("weights", ["3,0,1", "layer0=3,layer1=0"])
def test_weights_reach_the_method(files, weights, tmp_path):
    assert nfcce("cluster", *files[0], "-o", ".", "-k", 3, "--weights", weights).returncode == 0
    found = json.loads((tmp_path / "fit.json").read_text())["layer_weights"]
    assert found == {"layer0": 1.5, "layer1": 0, "layer2": 0.5}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("cluster nowhere.tsv -o out", "nowhere.tsv"),
        ("cluster layer0.tsv -o out -k 500", "500 modules were asked for, but only 60 genes"),
        ("cluster layer0.tsv -o layer1.tsv", "the output must be a folder"),
        ("cluster layer0.tsv -o out -k 3 --alpha -1", "alpha must be"),
        ("cluster layer0.tsv -o out --option speed=9", "no parameter 'speed'"),
        ("cluster layer0.tsv -o out --weights 1,2", "2 numbers for 1 files"),
        ("cluster layer0.tsv -o out --weights ppi=2", "The layers are: layer0"),
        ("cluster empty.tsv -o out", "empty.tsv"),
        ("score other.tsv --annotations sets.gmt -o out", "g000"),
        ("cluster layers.tsv -o .", "layers.tsv: an output would overwrite this input"),
        ("score modules.gmt --annotations sets.gmt -o .", "would overwrite this input"),
        ("cluster layer0.tsv --annotations other.tsv -o out", "none of the network's 60 genes"),
        ("cluster layer0.tsv --annotations sets.gmt --ontology no.obo -o out", "no.obo"),
        ("inspect", "give either layers"),
        ("score other.tsv -o out", "Give --annotations"),
    ],
)
def test_bad_input_gets_one_message_and_no_output(files, arguments, message, tmp_path):
    (tmp_path / "empty.tsv").touch()
    (tmp_path / "other.tsv").write_text("gene\tmodule\nTP53\t1\nMDM2\t1\n")
    done = nfcce(*arguments.split())
    assert done.returncode == 1 and message in done.stderr
    assert done.stderr.count("error: ") == 1 and "Traceback" not in done.stderr
    assert not list(tmp_path.glob("out/*"))


def test_init_never_overwrites(files, tmp_path):
    main(["init"])
    assert "datasets: [example]" in (tmp_path / "config/config.yaml").read_text()
    with pytest.raises(SystemExit, match="there already"):
        main(["init"])


SLOW_WORK = """
import time
from nfcce import progress
progress.SECONDS_BETWEEN_LINES = 0
with progress.show_messages(), progress.progress("work", 2, "parts") as advance:
    time.sleep(0.7)
    advance(1)
"""


def test_progress_is_a_bar_on_a_terminal_and_lines_in_a_log():
    command = [sys.executable, "-c", SLOW_WORK]
    assert subprocess.run(command, capture_output=True).stderr == b"work: 1 of 2 parts\n"
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    subprocess.run(command, stderr=terminal, check=True)
    assert b"\rwork:  50%" in os.read(screen, 4096)
    for descriptor in (screen, terminal):
        os.close(descriptor)


def test_kernels_run_where_no_cache_can_be_written(files):
    # With only this locator, numba finds no place for the cache of an ordinary file.
    nowhere = os.environ | {"NUMBA_CACHE_LOCATOR_CLASSES": "IPythonCacheLocator"}
    done = nfcce("cluster", *files[0], "-o", "out", "-k", 3, env=nowhere)
    assert "3 modules hold 60 of 60 genes" in done.stderr
