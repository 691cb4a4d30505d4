"""Whole runs, as users start them."""

import gzip
import hashlib
import json
import shutil
import sys

import numpy as np
import pandas as pd
from planted import planted
from project import ROOT, jobs, make_project, run, snakemake
from scipy.io import savemat
from scipy.sparse import csc_matrix

from nfcce.report.figures.captions import CAPTIONS


def summary(folder):
    table = pd.read_csv(folder / "results/summary.tsv", sep="\t", dtype={"k": str})
    assert list(table) == ["dataset", "method", "k", "metric", "value"]
    return table.set_index(["method", "k", "metric"]).value


def test_the_example_passes_through_every_stage(tmp_path):
    screen = run(tmp_path, [sys.executable, "-m", "nfcce", "run", "--cores", "2"]).splitlines()
    assert len(screen) < 15 and "Finding modules" in screen
    assert screen[-1] == "The report is results/report.html"
    assert jobs((tmp_path / "logs/snakemake.log").read_text())["draw"] == 7
    scores = summary(tmp_path)
    assert scores["multiscale", "auto", "ami_planted"] > 0.8
    excess = scores.xs("redundancy", level=2) - scores.xs("redundancy_shuffled", level=2)
    assert len(excess) == 12 and excess.min() > 0
    assert "Example (simulated)" in (tmp_path / "results/report.html").read_text()
    assert (tmp_path / "results/figures/layers_vs_fused.pdf").read_bytes().startswith(b"%PDF")
    assert "Nothing to be done" in snakemake(tmp_path)

    (tmp_path / "results/example/multiscale/auto/hierarchy.tsv").unlink()
    planned = jobs(snakemake(tmp_path, "-n"))
    assert planned["fit_hierarchy"] == 1 and "fit" not in planned


def test_yeast_from_the_mirror(tmp_path, mirror):
    config = ["--config", "datasets=[yeast-bionic]", "methods=[multiscale,csnmf,mm]", "refits=1"]
    snakemake(tmp_path, *config, f"mirror={mirror}")
    sizes = pd.read_csv(tmp_path / "results/yeast-bionic/layers.tsv", sep="\t", index_col=0)
    assert sizes.edges.to_dict() == {"Krogan-2006": 7075, "Costanzo-2016": 33056, "Hu-2007": 14826}
    assert summary(tmp_path)["multiscale", "auto", "ami_IntAct"] > 0.62
    assert "Nothing to be done" in snakemake(tmp_path, *config)


def test_results_carry_their_config_versions_and_checksums(finished):
    record = json.loads((finished / "results/provenance.json").read_text())
    assert (record["seed"], record["config"]["k"]) == (0, [25])
    assert record["versions"]["pandas"] == pd.__version__
    names = ("layer0.tsv", "layer1.tsv", "sets.gmt")
    digests = {name: hashlib.sha256((finished / name).read_bytes()).hexdigest() for name in names}
    assert record["sha256"] == digests


def test_odd_paths_no_annotations_and_methods_that_cannot_run(tmp_path):
    odd = "données (1)/a b;$x.tsv"
    entry = {"mine": {"layers": [odd]}}
    changes = {"methods": ["snmf", "snf", "mm"], "k": [500, 5], "max_memory_mb": 1, "refits": 0}
    folder = make_project(tmp_path / "a b", catalogue=entry, layers_vs_fused={}, **changes)
    (folder / odd).parent.mkdir()
    shutil.copy(folder / "layer0.tsv", folder / odd)
    snakemake(tmp_path, "--directory", folder)
    scores = summary(folder)
    assert scores["snmf", "500", "not_run"] == scores["snf", "5", "not_run"] == 1
    assert scores["mm", "auto", "modules"] > 1
    page = (folder / "results/report.html").read_text()
    assert "500 modules were asked for" in page and "SNF needs about" in page


def test_one_line_with_a_taxon_fetches_and_names_strings_layers(tmp_path):
    mirror = tmp_path / "mirror/string"
    mirror.mkdir(parents=True)
    links = (
        "protein1 protein2 neighborhood fusion cooccurence coexpression experimental database "
        "textmining combined_score\n7130.p1 7130.p2 0 0 0 800 399 0 0 850\n"
        "7130.p2 7130.p3 0 0 0 400 900 0 0 910\n"
    )
    names = "#string_protein_id\tpreferred_name\tprotein_size\tannotation\n"
    names += "".join(f"7130.p{i}\t{name}\t9\tx\n" for i, name in enumerate(["wg", "hh", "en"], 1))
    terms = "#string_protein_id\tcategory\tterm\tdescription\n"
    for name, text in (("links.detailed", links), ("info", names), ("enrichment.terms", terms)):
        (mirror / f"7130.protein.{name}.v12.0.txt.gz").write_bytes(gzip.compress(text.encode()))
    config = ["--config", "datasets=[string-7130]"]
    assert jobs(snakemake(tmp_path, "fetch", *config, "mirror=mirror")) == {
        "download": 3,
        "fetch": 1,
    }

    shutil.rmtree(mirror)
    snakemake(tmp_path, "results/string-7130/mm/auto/modules.tsv", *config)
    sizes = pd.read_csv(tmp_path / "results/string-7130/layers.tsv", sep="\t", index_col=0)
    assert sizes.edges.to_dict() == {"coexpression": 2, "experimental": 1}
    modules = pd.read_csv(tmp_path / "results/string-7130/mm/auto/modules.tsv", sep="\t")
    assert list(modules.gene) == ["en", "hh", "wg"]


def test_the_papers_figure_stands_beside_ours(tmp_path):
    layers, truth = planted([8] * 30, layers=2)
    networks = np.array([[{"data": csc_matrix(layer)} for layer in layers]])
    go = {
        "data": csc_matrix(np.eye(30)[truth]),
        "rowlabels": np.arange(240),
        "collabels": range(30),
    }
    savemat(tmp_path / "yeast.mat", {"networks": networks, "GO": go})
    file = {"path": "simulated.mat", "url": (tmp_path / "yeast.mat").as_uri()}
    entry = {"mostafavi-yeast": {"layers": [file], "annotations": file}}
    changes = {"datasets": list(entry), "catalogue": entry, "methods": ["snmf", "mm"]}
    (tmp_path / "simulated.json").write_text(json.dumps(changes))
    configs = ["--configfile", ROOT / "config/paper.yaml", "simulated.json"]
    snakemake(tmp_path, "results/methods.tsv", *configs)
    table = pd.read_csv(tmp_path / "results/methods.tsv", sep="\t", index_col="method")
    assert table.redundancy_published.to_dict() == {"snmf": 0.374, "mm": 0.027}
    assert (table.redundancy > table.redundancy_shuffled).all()


def test_a_dry_run_of_the_paper_fetches_nothing(tmp_path):
    planned = jobs(snakemake(tmp_path, "-n", "--configfile", ROOT / "config/paper.yaml"))
    assert planned["download"] == 3 and not (tmp_path / "resources").exists()


def test_a_bad_config_or_file_gets_one_message(tmp_path):
    make_project(tmp_path)
    assert "config key 'sead'" in snakemake(tmp_path, "--config", "sead=1", succeeds=False)
    (tmp_path / "layer0.tsv").write_text("a\tb\t1\nb\tc\t2\nc\td\tstrong\n")
    output = snakemake(tmp_path, "results/mine/layers.tsv", succeeds=False)
    assert output.count("error: layer0.tsv, line 3") == 1
    assert "layer0.tsv, line 3" in (tmp_path / "logs/mine/multiplex.log").read_text()


def test_figures_have_captions_in_snakemakes_own_report(finished, tmp_path):
    snakemake(shutil.copytree(finished, tmp_path / "copy"), "--report", tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text()
    drawn = [path.stem for path in finished.glob("results/figures/*.png")]
    assert drawn and all(CAPTIONS[name].text[:30] in page for name in drawn)


def test_nfcce_run_shows_warnings_a_jobs_fault_and_dry_runs(tmp_path):
    folder = make_project(tmp_path / "a b")
    nfcce = [sys.executable, "-m", "nfcce", "run", "results/mine/annotations.npz", "-d", "a b"]
    assert jobs(run(tmp_path, [*nfcce, "-n"]))["build_multiplex"] == 1
    assert not (folder / "logs").exists()
    with (folder / "layer0.tsv").open("a") as file:
        file.write("g001\t2-Sep\n")
    (folder / "sets.gmt").write_text("")
    *_, warning, fault, log, last = run(tmp_path, nfcce, succeeds=False).splitlines()
    assert "look like dates" in warning and fault == "error: sets.gmt: the file is empty."
    assert log.endswith(" a b/logs/mine/annotations.log") and "a b/logs/snakemake.log" in last
    assert "Error in rule build_annotations" in run(tmp_path, [*nfcce, "--full-log"], False)
