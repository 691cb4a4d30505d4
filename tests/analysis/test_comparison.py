from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from samples import awkward, gene_sets, network, read_tsv

from nfcce.analysis.comparison import tables
from nfcce.analysis.comparison.record import MethodComparison
from nfcce.analysis.comparison.scoring import score_fit
from nfcce.analysis.fit import Fit
from nfcce.data.loaded import Data
from nfcce.data.multiplex import Multiplex
from nfcce.data.partition import Partition
from nfcce.errors import InputError
from nfcce.io.files import write_json, write_table
from nfcce.scores.metrics import score_partition


def test_the_metrics_and_their_names():
    modules, _, terms, references = awkward()
    found = score_partition(modules, terms, references).metrics
    excess = found.pop("redundancy_excess")
    assert excess == pytest.approx(found["redundancy"] - found.pop("redundancy_shuffled"))
    assert excess > 0.2
    assert 0.5 < found.pop("ami_complexes") < 1
    assert found == pytest.approx(
        {
            "modules": 5,
            "share_in_modules_3_to_100": 30 / 32,
            "share_in_modules_3_or_more": 30 / 32,
            "redundancy": (4 * (1 - 1 / np.log2(5)) + 1) / 5,
            "modules_unscored": 0,
            "enriched_terms": 4,
            "enriched_modules": 4,
            "genes_in_enriched_modules": 24,
        }
    )


def test_shares_leave_out_tiny_and_giant_modules():
    labels = np.repeat([0, 1, 2, 3, -1], [101, 100, 3, 2, 44])
    found = score_partition(
        Partition.numbered([str(i) for i in range(250)], labels), None, {}
    ).metrics
    assert found["share_in_modules_3_to_100"] == 103 / 250
    assert found["share_in_modules_3_or_more"] == 204 / 250
    assert found["redundancy"] is found["enriched_terms"] is None


def test_annotations_for_other_genes_are_refused():
    with pytest.raises(InputError, match="modules' genes"):
        score_partition(awkward()[0], gene_sets(32, [[0, 1, 2]]), {})


@pytest.fixture
def comparison(tmp_path):
    modules, multiplex, terms, references = awkward()

    def scored(method, k=None, **rest):
        folder = tmp_path / f"{method}{k}"
        write_table(folder / "modules.tsv", *modules.table())
        write_json(folder / "fit.json", {"method": method, "parameters": {"n_modules": k}, **rest})
        return score_fit(
            folder, Data(multiplex, annotations=terms, references=references), 0, folder
        )

    methods = [scored("snf", 100, not_run="too large"), scored("mm")]
    methods += [scored("csnmf", 100), scored("csnmf", 300)]
    published = {"csnmf": 0.3, "mm": 0.1, "snf": 0.2}
    layers = {"NA": scored("snmf", 300)}
    return MethodComparison("set", "A set", methods, layers, methods[-1], published)


def test_each_module_gets_its_redundancy_and_shuffled_value(comparison, tmp_path):
    rows = read_tsv(tmp_path / "csnmf100" / "redundancy.tsv")
    assert [(row["module"], row["genes"]) for row in rows] == [(n, "6") for n in "12345"]
    for metric in ("redundancy", "redundancy_shuffled"):
        mean = np.mean([float(row[metric]) for row in rows])
        assert mean == pytest.approx(comparison.methods[2].metrics[metric], abs=1e-5)
    assert read_tsv(tmp_path / "snf100" / "redundancy.tsv") == []


def test_a_comparison_survives_its_file(comparison, tmp_path):
    for saved in (comparison, replace(comparison, layers={}, fused=None)):
        saved.save(tmp_path / "scores.npz")
        assert MethodComparison.load(tmp_path / "scores.npz") == saved


def test_tables(comparison, tmp_path):
    path = tmp_path / "table.tsv"
    tables.write_summary(path, [comparison])
    assert path.read_text().splitlines()[:3] == [
        "dataset\tmethod\tk\tmetric\tvalue",
        "set\tsnf\t100\tnot_run\t1",
        "set\tmm\tauto\tmodules\t5",
    ]
    tables.write_methods(path, [comparison])
    assert [(row["redundancy_published"], row["not_run"]) for row in read_tsv(path)] == [
        ("0.2", "too large"),
        ("0.1", ""),
        ("0.3", ""),
        ("", ""),
    ]
    tables.write_layers(path, [comparison])
    assert [(row["kind"], row["layer"], row["enriched_terms"]) for row in read_tsv(path)] == [
        ("layer", "NA", "4"),
        ("fused", "", "4"),
    ]


@pytest.mark.parametrize("name", ["fit.json", "modules.tsv"])
def test_a_damaged_file_is_named(comparison, tmp_path, name):
    path = tmp_path / "csnmf100" / name
    path.write_bytes(path.read_bytes()[:30])
    with pytest.raises(InputError, match=f"{name}: the file is damaged"):
        Fit.read(path.parent)


def test_a_layers_modules_are_tested_against_its_own_genes(tmp_path):
    """The layer holds just the genes of one term, so any module of them has only that term."""
    terms = gene_sets(400, [range(40), range(400)])
    layers = {name: network(400, pairwise(range(n))) for name, n in (("few", 40), ("all", 400))}
    labels = np.where(np.arange(400) < 40, np.arange(400) % 4, -1)
    for name in layers:
        write_table(
            tmp_path / name / "modules.tsv", *Partition.numbered(terms.genes, labels).table()
        )
        write_json(tmp_path / name / "fit.json", {"method": "snmf", "layer_weights": {name: 1}})
    data = Data(Multiplex(terms.genes, layers, [1, 1]), annotations=terms)
    runs = [score_fit(tmp_path / name, data, 0, tmp_path) for name in layers]
    assert [run.metrics["enriched_modules"] for run in runs] == [0, 4]
