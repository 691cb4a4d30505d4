"""What users stored with a release opens, whole."""

import json
import pickle
from pathlib import Path

import numpy as np
import pytest
from project import ROOT, jobs, results, snakemake

import nfcce
from nfcce.analysis.comparison.record import MethodComparison, Run
from nfcce.analysis.export import export
from nfcce.analysis.modules.stability import Stability
from nfcce.analysis.record import Analysis
from nfcce.cli.main import main
from nfcce.io import outputs, store
from nfcce.io.files import read_json
from nfcce.report.page import page_data
from nfcce.study.network import LabelledNetwork
from nfcce.workflow.catalogue import Catalogue
from nfcce.workflow.config import complete, read_yaml


def holds(new, old):
    """Whether `new` has all of `old`. A mapping may gain keys, and a row cells at its end."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) >= len(old) and all(map(holds, new, old))
    return new == old


def content(path):
    """Read without the library."""
    with np.load(path) as archive:
        arrays = {name: archive[name].tolist() for name in archive if name != "header"}
        return arrays | json.loads(archive["header"].tobytes()) | {"format_version": None}


def methods_of(kind):
    return kind.load, lambda path, loaded: loaded.save(path)


@pytest.mark.parametrize(
    ("load", "save", "path"),
    [
        (store.load_multiplex, store.save_multiplex, "project/results/mine/multiplex.npz"),
        (store.load_sets, store.save_sets, "project/results/mine/annotations.npz"),
        (*methods_of(MethodComparison), "project/results/mine/scores.npz"),
        (*methods_of(Stability), "project/results/mine/multiscale/auto/stability.npz"),
        (*methods_of(LabelledNetwork), "labelled.npz"),
    ],
)
def test_each_stored_kind_loses_nothing(load, save, path, tmp_path):
    stored = list(Path(__file__).parent.glob(f"0.*/{path}"))
    assert stored
    for file in stored:
        save(tmp_path / "again.npz", load(file))
        assert holds(content(tmp_path / "again.npz"), content(file)), file


def test_a_stored_analysis_gives_the_files_that_the_release_wrote_from_it(project, tmp_path):
    folder = project / "results/mine/multiscale/auto"
    Analysis.load(folder / "explanation.npz").save(tmp_path / "migrated.npz")
    analysis = Analysis.load(tmp_path / "migrated.npz")
    names = [x for x in outputs.files("modules", "expression") if (folder / x).exists()]
    assert len(names) >= 5
    for name in set(names) - {"modules.xlsx"}:
        export(analysis, tmp_path / name)
        new, old = ((path / name).read_text().splitlines() for path in (tmp_path, folder))
        if name == "modules.graphml":  # Nodes have gained a symbol since 0.1.0.
            new, old = ([line for line in lines if "<edge" in line] for lines in (new, old))
        assert len(new) == len(old) and all(map(str.startswith, new, old)), name
    stored = content(folder / "explanation.npz")
    assert (analysis.run, analysis.refits) == (Run(**stored["run"]), stored["refits"])
    assert analysis.notes.warnings == stored["notes"]["warnings"]


def test_a_stored_query_keeps_all_that_its_page_showed():
    path = Path(__file__).parent / "0.2.0/project/results/mine/multiscale/auto/query.npz"
    page, views = page_data(Analysis.load(path)), content(path)["views"]
    assert holds(json.loads(json.dumps(page["map"])), views["map"]) and views["map"]["links"]
    (table,) = views["expression"]
    assert holds({x["id"]: x["values"][0] for x in page["modules"]}, table["modules"])
    assert {x["name"]: x["values"] for x in page["expression"][0]["traits"]} == table["traits"]
    lists = {item["id"]: item for item in page["lists"]}
    for old in views["lists"]:
        keys = ("verdict", "genes", "matched", "unmatched", "members", "candidates", "modules")
        assert holds(lists[old["name"]], {key: old[key] for key in keys}) and old["candidates"]


def test_a_released_folder_loads(project):
    for folder in ("clustered", "results/mine/multiscale/auto"):
        written = (project / folder / "modules.tsv").read_text().splitlines()[1:]
        assert nfcce.load(folder).genes.gene.tolist() == [line.split()[0] for line in written]
    assert nfcce.load(folder).scores["modules"] == len(nfcce.load(folder).modules)


def test_a_factor_and_the_records_open(released):
    path = released / "project/results/mine/layers/1-layer0/snmf/k4/factor.npz"
    (factor,), _ = store.load(path, "factor")
    assert factor.shape == (36, 4) and factor.data.tolist() == content(path)["0.data"]
    for path in released.rglob("*.json"):
        assert read_json(path) | {"format_version": 1} == json.loads(path.read_text())


def test_the_config_of_init_means_what_it_did(released):
    given = read_yaml(released / "init.yaml")
    config = complete(given, ROOT)
    assert holds(config, given) and list(Catalogue(config, ROOT).datasets) == ["example"]


def test_a_later_run_goes_on_from_the_results(project):
    """Multiscale's modules may be found anew, since 0.1.0 wrote no complexes.

    So may all of a data set with expression, since 0.2.0 did not store the table.
    """
    before = {name: x for name, x in results(project, "modules.tsv").items() if "auto" not in name}
    started = jobs(snakemake(project, "--config", "methods=[csnmf,cssnmtf,multiscale]"))
    if (project / "table.tsv").exists():
        assert before.keys() < results(project, "modules.tsv").keys()
    else:
        assert started["fit"] == 1
        assert not {"build_multiplex", "build_annotations", "fuse"} & set(started)
        assert before.items() < results(project, "modules.tsv").items()
    assert "CSsNMTF (k = 4)" in (project / "results/report.html").read_text()


def test_a_command_replaces_the_files_that_the_release_wrote(project):
    main(["cluster", "layer0.tsv", "-k", "4", "-o", "clustered"])
    left = {path.name for path in (project / "clustered").iterdir()}
    assert left == {
        "modules.tsv",
        "fit.json",
        "layers.tsv",
        "multiplex.notes.tsv",
        "provenance.json",
    }


def test_pickled_estimators_load_and_fit_again(released):
    models = pickle.loads((released / "estimators.pickle").read_bytes())
    cliques = np.kron(np.eye(4), np.ones((6, 6)))
    assert len(models) == 5
    for name, model in models.items():
        assert type(model) is getattr(nfcce, name) and name in repr(model)
        assert sorted(np.bincount(model.labels_)) == [6, 8, 10, 12] and len(model.embedding_) == 36
        assert np.bincount(model.fit_predict([cliques])).tolist() == [6] * 4
