import json
from xml.etree import ElementTree

import igraph
import numpy as np
import openpyxl
import pytest
from python_calamine import CalamineWorkbook
from samples import HTML_LAYER, ODD_GENES, awkward, gene_sets, read_tsv, report_modules

from nfcce.data.partition import Partition
from nfcce.io.exports import excel

NAMES = ["=turquoise", "7", "a\tb", "<b>x</b>", "e\x07"]


def write(folder, layers=True):
    modules, multiplex, terms, references = awkward()
    report_modules(folder, modules, NAMES, terms, references, multiplex if layers else None)
    return folder


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return write(tmp_path_factory.mktemp("exports"))


def test_summary_has_flat_metrics(folder):
    summary = json.loads((folder / "summary.json").read_text())
    assert (summary["format_version"], summary["modules"]) == (1, 5)
    assert summary["redundancy"] > summary["redundancy_shuffled"]


def test_tables_keep_the_modules_own_names(folder):
    rows = read_tsv(folder / "module_summary.tsv")
    assert [row["module"] for row in rows] == NAMES
    assert [float(row[f"support_{HTML_LAYER}"]) for row in rows] == [3.5, 0, 0, 0, 0]
    assert [row["module"] for row in read_tsv(folder / "enrichment.tsv")] == NAMES[:4]


def test_gmt(folder):
    lines = [line.split("\t") for line in (folder / "modules.gmt").read_text().splitlines()]
    assert [line[0] for line in lines[:3]] == ["=turquoise", "module_7", "a b"]
    assert (lines[0][1], set(lines[0][2:])) == ("process 0", set(ODD_GENES))
    assert [len(line) for line in lines] == [8] * 5


def test_graphml_is_read_by_two_other_parsers(folder):
    graph = igraph.Graph.Read_GraphML(str(folder / "modules.graphml"))
    assert (graph.vcount(), graph.is_directed()) == (30, False)
    assert graph.es["layer"] == ["stars"] * 25 + [HTML_LAYER] * 3
    assert graph.connected_components().sizes() == [6] * 5
    nodes = ElementTree.parse(folder / "modules.graphml").findall(".//{*}node")
    assert [node.get("id") for node in nodes[:6]] == ODD_GENES


def test_text_stays_text_in_the_workbook(folder):
    book = openpyxl.load_workbook(folder / "modules.xlsx")
    cells = book["Genes"]["A"][1:7]
    assert [(cell.value, cell.data_type) for cell in cells] == [(gene, "s") for gene in ODD_GENES]
    assert [(cell.value, cell.data_type) for cell in book["Modules"][2][:3]] == [
        ("=turquoise", "s"),
        ("process 0", "s"),
        (6, "n"),
    ]


def test_a_long_table_goes_on_in_the_next_sheet(tmp_path, monkeypatch):
    monkeypatch.setattr(excel, "ROWS_IN_A_SHEET", 2)
    excel.write_workbook(tmp_path / "long.xlsx", {"T": (["n"], [[1], [2], [3]])})
    sheets = {s.title: list(s.values) for s in openpyxl.load_workbook(tmp_path / "long.xlsx")}
    assert sheets == {"T": [("n",), (1,), (2,)], "T 2": [("n",), (3,)]}


def test_every_kind_of_cell_comes_back_from_the_workbook(tmp_path):
    texts = [" a ", "<r>&</r>", "bell\x07", "_x0041_", "two\nlines", "é", "x" * 40_000]
    row = [*texts, None, True, np.int64(3), 1e-300, -0.25]
    header = [f"column {number}" for number in range(len(row))]
    excel.write_workbook(
        path := tmp_path / "cells.xlsx", {"Empty": (["a"], []), "T": (header, [row])}
    )
    (_, found) = CalamineWorkbook.from_path(path).get_sheet_by_name("T").to_python()
    assert found == [*texts[:-1], "x" * 32_767, "", True, 3, 1e-300, -0.25]
    sheet = openpyxl.load_workbook(path)["T"]
    assert (sheet["A1"].font.b, sheet["A2"].font.b, sheet["A2"].number_format) == (True, False, "@")
    assert openpyxl.load_workbook(path, read_only=True)["T"].calculate_dimension() == "A1:L2"


def test_a_second_run_gives_the_same_bytes(folder, tmp_path):
    again = {path.name: path.read_bytes() for path in write(tmp_path).iterdir()}
    assert again == {path.name: path.read_bytes() for path in folder.iterdir()}


def test_without_layers_only_their_files_are_missing(folder, tmp_path):
    names = {path.name for path in write(tmp_path, layers=False).iterdir()}
    missing = {path.name for path in folder.iterdir()} - names
    assert missing == {"layer_support.tsv", "modules.graphml"}


@pytest.mark.parametrize(
    "labels", [np.full(32, -1), np.zeros(32, int), np.arange(32)], ids=["none", "one", "singles"]
)
@pytest.mark.parametrize("sets", [[], [[0]], [range(32), range(9)]], ids=["no", "tiny", "broad"])
@pytest.mark.filterwarnings("error")
def test_degenerate_input_still_gets_a_report(tmp_path, labels, sets):
    multiplex = awkward()[1]
    modules, terms = Partition.numbered(multiplex.genes, labels), gene_sets(multiplex.genes, sets)
    metrics = report_modules(tmp_path, modules, None, terms, {"sets": terms}, multiplex)
    assert (metrics["modules"], metrics["enriched_terms"]) == (labels.max() + 1, 0)
    assert "No module is enriched" in (tmp_path / "report.html").read_text(encoding="utf-8")
