"""The Python interface, as a notebook uses it."""

import re

import igraph
import networkx
import numpy as np
import pandas as pd
import pytest
from planted import planted, write_layers, write_sets
from project import ROOT

import nfcce
from nfcce.study.example import write_example

EDGES = pd.DataFrame({"a": ["NA", "007", "007"], "b": ["007", "x y", "z"], "weight": [0.1, 2, 3]})
GENES = ["007", "NA", "x y", "z"]
MATRIX = np.array([[0, 0.1, 2, 3], [0.1, 0, 0, 0], [2, 0, 0, 0], [3, 0, 0, 0]])


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("python")
    layers, truth = planted([30, 20, 10], layers=2)
    write_layers(folder, layers)
    write_sets(folder / "sets.gmt", truth)
    return folder


@pytest.fixture(scope="module")
def result(folder):
    return nfcce.find_modules(folder.glob("layer*"), annotations=folder / "sets.gmt", refits=2)


def test_the_manuals_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_example("resources/example")
    names = {}
    tutorials = (ROOT / "docs/tutorials.md").read_text()
    for block in re.findall(r"```python\n(.*?)```", tutorials, re.S):
        exec(block, names)
    assert len(names["trusted"]) > 20 and names["again"].scores["ami_before"] > 0.8
    assert (tmp_path / "modules/report.html").exists() and (tmp_path / "module.pdf").exists()


@pytest.mark.parametrize(
    "layer",
    [
        EDGES,
        EDGES.set_axis(range(3), axis=1),
        EDGES.set_axis([7, 3, 5]),
        EDGES.set_index(["a", "b"]),
        pd.DataFrame(MATRIX, GENES, GENES),
        pd.DataFrame(np.triu(MATRIX) + np.eye(4), GENES, GENES).iloc[::-1],
        pd.DataFrame(MATRIX, GENES, GENES).astype(pd.SparseDtype(float, 0)),
        networkx.from_pandas_edgelist(EDGES, "a", "b", "weight"),
        networkx.from_pandas_edgelist(EDGES, "a", "b", "weight", networkx.MultiDiGraph),
        igraph.Graph.TupleList(EDGES.itertuples(index=False), weights=True),
    ],
)
def test_every_form_of_a_layer_is_the_same_layer(layer):
    network = nfcce.read_networks({"ppi": layer})
    assert network.genes == GENES and list(network.layers) == ["ppi"]
    np.testing.assert_array_equal(network.layers["ppi"].toarray(), MATRIX)


def test_entrez_ids_stay_whole_and_a_dict_renames_them():
    edges = pd.DataFrame({"source": [7157.0, 672.0], "target": [4193, 7157]})
    network = nfcce.read_networks([edges, edges], mapping={7157: "TP53"}, weights=[1, 2])
    assert network.genes == ["4193", "672", "TP53"] and network.weights == [1, 2]
    assert repr(network) == "<3 genes in layer_1 (2 edges), layer_2 (2 edges)>"


def test_annotations_may_be_a_frame_or_a_dict(folder, result):
    rows = [line.split("\t") for line in (folder / "sets.gmt").read_text().splitlines()]
    sets = {name: set(genes) for name, _, *genes in rows}
    frame = pd.DataFrame([(g, name) for name in sets for g in sets[name]], columns=["gene", "term"])
    for given in (sets, frame):
        found = nfcce.find_modules(
            folder.glob("layer*"), annotations=given, references=given, refits=0
        )
        pd.testing.assert_frame_equal(found.enrichment, result.enrichment)
        assert found.scores["ami_reference"] == 1


def test_the_tables_are_like_the_files(result, tmp_path):
    result.write(tmp_path)
    files = {"genes": "modules", "modules": "module_summary", "support": "layer_support"}
    for name in ("genes", "hierarchy", "modules", "enrichment", "support"):
        written = pd.read_csv(tmp_path / f"{files.get(name, name)}.tsv", sep="\t")
        pd.testing.assert_frame_equal(getattr(result, name), written, check_dtype=False, rtol=1e-5)


def test_a_result_shows_itself_and_draws_a_module(result):
    assert repr(result) == "<nfcce.Result: 3 modules hold 60 of 60 genes>"
    assert "60 of the 60 genes" in result._repr_html_() and "set0" in result._repr_html_()
    figure = result.draw(3)
    members = result.genes.gene[result.genes.module == 3]
    assert {text.get_text() for text in figure.axes[0].texts} == set(members)
    assert len(figure.axes) == 3 and figure._repr_png_().startswith(b"\x89PNG")


def test_users_text_stays_text_in_a_notebook():
    genes = ["<script>a", "b", "c", "d"]
    with pytest.warns(UserWarning):
        shown = nfcce.find_modules(pd.DataFrame(1, genes, genes), method="mm")._repr_html_()
    assert "<script>" not in shown and "&lt;script&gt;a" in shown


def test_counts_and_warnings_reach_the_caller():
    edges = pd.DataFrame({"gene_a": ["A", "A", "2-Sep"], "gene_b": ["A", "B", "B"]})
    with pytest.warns(UserWarning, match=r"look like dates.*`mapping`\.") as caught:
        network = nfcce.read_networks({"ppi": edges})
    assert caught[0].filename == __file__ and len(network.notes.warnings) == 1
    assert ("ppi", "self-loops dropped", 1) in network.notes.counts


@pytest.mark.parametrize(
    ("layers", "reading", "message"),
    [
        (
            EDGES.assign(weight=[1, -2, 3]),
            {},
            "<layer>, row 1: the weight -2 is .*Set `negative` to",
        ),
        (EDGES, {"negativ": "drop"}, "no argument `negativ`.*negative"),
        (EDGES, {"weights": [1, 2]}, "`weights` has 2 numbers"),
        (MATRIX, {}, "a ndarray is no layer. Give a path"),
        (pd.DataFrame(np.nan, GENES, GENES), {}, "fillna"),
        (igraph.Graph.Ring(3), {}, "no names"),
        (EDGES.iloc[:0], {}, "no edges"),
        ([], {}, "no network"),
    ],
)
def test_a_bad_layer_is_named_with_no_flag(layers, reading, message):
    with pytest.raises(nfcce.InputError, match=message) as caught:
        nfcce.read_networks(layers, **reading)
    assert "--" not in str(caught.value)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"k": 0}, "`k` must be a whole number of 1 or more"),
        ({"seed": None}, "`seed` must be"),
        ({"method": "louvain"}, "no method 'louvain'"),
        ({"options": {"similarity": 2}}, "similarity must be"),
        ({"annotations": "nowhere.gaf"}, "nowhere.gaf"),
        ({"annotations": {"set": {"TP53", "MDM2"}}}, "none of the network's 4 genes"),
        ({"annotations": 7}, "a int cannot be read"),
    ],
)
def test_a_bad_argument_is_refused_before_the_fit(arguments, message, monkeypatch):
    monkeypatch.setattr("nfcce.api.pipeline.fit", None)
    with pytest.raises(nfcce.InputError, match=message):
        nfcce.find_modules(EDGES, **arguments)


def test_symbols_stand_beside_the_ids(tmp_path):
    ids = [f"YAL00{i}W" for i in range(6)]
    row = "SGD\tS{0}\tRPL{0}\t\tGO:0006412\tREF\tIDA\t\tP\t\t{1}\tgene\ttaxon:1\t20200101\tSGD\n"
    (tmp_path / "a.gaf").write_text("".join(row.format(*x) for x in enumerate(ids[:5])))
    with pytest.warns(UserWarning):
        result = nfcce.find_modules(pd.DataFrame(1, ids, ids), annotations=tmp_path / "a.gaf")
        result.write(tmp_path)
    genes = pd.read_excel(tmp_path / "modules.xlsx", "Genes", engine="openpyxl")
    expected = [*(f"RPL{i}" for i in range(5)), ids[5]]
    assert (genes.gene.tolist(), genes.symbol.tolist()) == (ids, expected)
    assert igraph.Graph.Read_GraphML(str(tmp_path / "modules.graphml")).vs["symbol"] == expected
    assert list(result.genes) == ["gene", "module", "membership"]


def test_a_list_in_a_workbook_needs_no_choice_among_empty_sheets(result, tmp_path):
    with pd.ExcelWriter(tmp_path / "hits.xlsx", engine="openpyxl") as book:
        result.genes.gene[:4].to_excel(book, sheet_name="hits", index=False)
        book.book.create_sheet("Sheet2")
    assert result.query(tmp_path / "hits.xlsx").lists.matched.tolist() == [4]
