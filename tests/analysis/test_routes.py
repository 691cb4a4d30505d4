"""Python, the command line and the rules give the same bytes."""

from pathlib import Path

import numpy as np
import pytest
from planted import write_layers
from project import configure, differences, make_project, snakemake

import nfcce
from nfcce.cli.main import main
from nfcce.io import outputs

LAYERS = ["layer0.tsv", "layer1.tsv", "small/layer0.tsv"]


def files(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir() if path.is_file()}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """One layer has fewer genes than k, and few enough for the other solver."""
    folder = make_project(tmp_path_factory.mktemp("routes"))
    (folder / "small").mkdir()
    write_layers(folder / "small", [np.kron(np.eye(3), np.ones((4, 4)))])
    entry = {"layers": LAYERS, "annotations": "sets.gmt", "references": {"sets": "sets.gmt"}}
    (folder / "hits.csv").write_text("up,down\ng000,g003\ng001,G004\ng002,nope\n")
    configure(folder, catalogue={"mine": entry | {"lists": "hits.csv"}}, seed=3, refits=2)
    wanted = ("multiscale/auto", "csnmf/k25")
    exports = (f"results/mine/{partition}/modules.xlsx" for partition in wanted)
    snakemake(folder, *exports, "results/mine/multiscale/auto/lists.tsv")
    return folder


@pytest.mark.parametrize(("k", "partition"), [(None, "multiscale/auto"), (25, "csnmf/k25")])
def test_the_whole_analysis(project, k, partition, monkeypatch):
    monkeypatch.chdir(project)
    flags = "--annotations sets.gmt --reference sets.gmt --seed 3 --refits 2 -o command"
    main(["cluster", *LAYERS, *flags.split(), *(["-k", str(k)] if k else [])])
    known = {"annotations": "sets.gmt", "references": "sets.gmt"}
    nfcce.find_modules(nfcce.read_networks(LAYERS), **known, k=k, seed=3, refits=2).write("python")

    by_command = files("command")
    assert not differences(files("python"), by_command) and "report.html" in by_command
    by_rules = files("results/mine") | files(f"results/mine/{partition}")
    shared = {name: by_rules[name] for name in by_command if name in by_rules}
    assert ("complexes.gmt" in shared) == (k is None)
    assert {
        *outputs.files("modules", given={"network"}),
        "modules.tsv",
        "fit.json",
        "layers.tsv",
    } < set(shared)
    assert not differences(shared, {name: by_command[name] for name in shared})


@pytest.mark.filterwarnings("ignore:hits.csv")
def test_gene_lists(project, tmp_path, monkeypatch):
    monkeypatch.chdir(project)
    flags = ["--annotations", "sets.gmt", "--seed", "3", "--threads", "2"]
    main(["query", "hits.csv", "--network", *LAYERS, *flags, "-o", str(tmp_path / "command")])
    result = nfcce.find_modules(LAYERS, annotations="sets.gmt", seed=3, threads=1)
    result.query("hits.csv").write(tmp_path / "python")
    by_command, by_rules = files(tmp_path / "command"), files("results/mine/multiscale/auto")
    assert not differences(files(tmp_path / "python"), by_command) and "report.html" in by_command
    assert not differences(
        *({x: by[x] for x in outputs.files("lists")} for by in (by_rules, by_command))
    )


@pytest.mark.parametrize("report", [False, True])
def test_with_nothing_to_score_against(project, report, tmp_path, monkeypatch):
    monkeypatch.chdir(project)
    flags = "--weights 1,2 --columns 1,2 --option similarity=0.6" + " --report" * report
    main(["cluster", *LAYERS[:2], *flags.split(), "-o", str(tmp_path / "command")])
    network = nfcce.read_networks(LAYERS[:2], weights=[1, 2], columns=(1, 2))
    result = nfcce.find_modules(network, options={"similarity": 0.6})
    result.write(tmp_path / "python", report or None)
    assert not differences(files(tmp_path / "python"), files(tmp_path / "command"))
    assert (tmp_path / "python/report.html").exists() == report
