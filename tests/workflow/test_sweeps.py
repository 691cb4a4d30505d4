"""Sweeps over k, alpha and seeds, and the fits without each layer."""

import json
import shutil

import numpy as np
import pandas as pd
from planted import planted, write_layers
from project import ROOT, configure, jobs, make_project, snakemake

import nfcce
from nfcce.cli.main import main
from nfcce.workflow.config import complete
from nfcce.workflow.sweep import Sweep, without_alpha

SWEEP = {"alpha": [0.5, 0.01], "seeds": [0, 1], "methods": ["csnmf", "leiden"]}


def test_every_folders_name_gives_its_setting_back():
    given = {"k": [5, 50], "alpha": ["0.5", 0, 1e-5, 2, 1e20], "seeds": [3, 0], "seed": 7}
    sweep = Sweep(complete(given, ROOT))
    names = [name for first in sweep.names("csnmf") for name in sweep.with_seeds(first)]
    expected = [(k, a, s) for k in (5, 50) for a in (0.5, 0, 1e-5, 2, 1e20) for s in (3, 0)]
    assert list(map(sweep.setting, names)) == expected and names[0] == "k5"
    assert set(map(without_alpha, names)) == {"k5", "k5-seed0", "k50", "k50-seed0"}
    assert (sweep.names("snmf"), sweep.names("leiden")) == (["k5", "k50"], ["auto"])


def test_a_sweep_runs_only_what_is_new_and_gives_each_fit_a_row(finished, tmp_path):
    project = shutil.copytree(finished, tmp_path / "project")
    configure(project, alpha=[0.5, 0.01])
    planned = jobs(snakemake(project, "-n"))
    assert planned["fit"] == 1 and not planned.keys() & {"factorise_layer", "fuse", "stability"}

    configure(project, **SWEEP)
    snakemake(project, "results/methods.tsv", "results/figures/scores_by_alpha.png")
    table = pd.read_csv(project / "results/methods.tsv", sep="\t").fillna({"alpha": -1})
    assert table[["method", "alpha", "seed"]].values.tolist() == [
        [method, alpha, seed]
        for method, alpha in (("csnmf", 0.5), ("csnmf", 0.01), ("leiden", -1))
        for seed in (0, 1)
    ]
    assert (table.similarity > table.similarity_shuffled + 1).all()
    summary = pd.read_csv(project / "results/summary.tsv", sep="\t")
    assert not summary.drop(columns="value").duplicated().any()
    layers = [project / "layer0.tsv", project / "layer1.tsv"]
    nfcce.find_modules(layers, k=25, alpha=0.01, seed=1).write(tmp_path / "python")
    by_rules = project / "results/mine/csnmf/k25-alpha0.01-seed1/fit.json"
    assert json.loads(by_rules.read_text()) == json.loads(
        (tmp_path / "python/fit.json").read_text()
    )


def test_leaving_out_the_only_layer_that_knows_the_modules_costs_most(tmp_path):
    entry = {"layers": ["layer0.tsv", "layer1.tsv"], "references": {"known": "sets.gmt"}}
    make_project(tmp_path, catalogue={"mine": entry}, leave_one_out=True)
    (good,), _ = planted([8] * 25, layers=1)
    order = np.random.default_rng(0).permutation(200)
    noise = good[order][:, order] * np.outer(*[np.arange(200) < 160] * 2)
    write_layers(tmp_path, [good, noise])
    snakemake(tmp_path, "results/leave_one_out.tsv")
    table = pd.read_csv(tmp_path / "results/leave_one_out.tsv", sep="\t")
    assert list(table) == ["dataset", "layer", "method", "k", "metric", "value", "change"]
    change = table.set_index(["metric", "layer"]).change
    assert change["ami_known", "layer0"] < -0.1 and change["ami_known", "layer1"] > 0
    assert change["genes"].to_dict() == {"layer0": -40, "layer1": 0}


def test_a_first_config_has_few_methods_and_unused_data_sets_are_named(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    main(["init"])
    text = (path := tmp_path / "config/config.yaml").read_text()
    assert "\nmethods: [multiscale, csnmf, leiden]\n" in text
    path.write_text(text.replace("catalogue: {}", "catalogue: {mine: {layers: a.tsv}}"))
    assert "set datasets: [mine]" in snakemake(tmp_path, "-n")


def test_the_papers_missing_files_lead_to_the_three_species(tmp_path):
    file = {"path": "mostafavi/yeast_and_go.mat", "url": (tmp_path / "absent").as_uri()}
    make_project(tmp_path, catalogue={"mine": {"layers": [file]}})
    printed = snakemake(tmp_path, "fetch", succeeds=False)
    advice = printed.split("nfcce run --configfile ")[1].split()[0]
    assert "leave_one_out.tsv" in snakemake(tmp_path, "-n", "--configfile", advice)
