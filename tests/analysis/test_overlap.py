"""Complexes, and another tool's overlapping sets, are described as they are."""

import json

import openpyxl
import pandas as pd
import pytest
from planted import planted, write_layers, write_sets

import nfcce
from nfcce.analysis.fit import Fit
from nfcce.cli.main import main


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    layers, truth = planted([10] * 12, inside=0.8, outside=0.005, layers=2)
    write_layers(tmp_path, layers)
    write_sets(tmp_path / "sets.gmt", truth)
    return tmp_path


def test_each_overlapping_set_gets_what_it_would_get_alone(folder):
    lines = (folder / "sets.gmt").read_text().splitlines()
    both = "both\tna\t" + "\t".join(lines[0].split("\t")[2:] + lines[1].split("\t")[2:])
    for name, rows in (("all", [*lines, both]), ("apart", lines), ("joined", [both, *lines[2:]])):
        (folder / f"{name}.gmt").write_text("\n".join(rows) + "\n")
        flags = "--annotations sets.gmt --reference sets.gmt --network layer0.tsv layer1.tsv"
        main(f"score {name}.gmt {flags} -o {name}".split())
    for table in ("module_summary", "enrichment", "layer_support"):
        whole, apart, joined = (
            pd.read_csv(f"{name}/{table}.tsv", sep="\t").drop(
                columns="redundancy_shuffled", errors="ignore"
            )
            for name in ("all", "apart", "joined")
        )
        expected = pd.concat([apart, joined[joined.module == "both"]])
        assert sorted(whole.to_csv(index=False).split("\n")) == sorted(
            expected.to_csv(index=False).split("\n")
        )
    summary = json.loads((folder / "all/summary.json").read_text())
    assert (summary["modules"], summary["genes_in_enriched_modules"]) == (13, 120)
    assert (
        summary["ami_sets"] == summary["precision_sets"] == 1 and summary["redundancy_excess"] > 0.3
    )
    assert (folder / "all/modules.graphml").read_text().count("<node ") == 120


def test_complexes_are_named_matched_supported_and_exported(folder):
    known = {"annotations": "sets.gmt", "references": "sets.gmt"}
    result = nfcce.find_modules(["layer0.tsv", "layer1.tsv"], **known, refits=0)
    result.write("out")
    listed, summary = result.complexes, result.complex_summary
    pd.testing.assert_frame_equal(listed, pd.read_csv("out/complexes.tsv", sep="\t"))
    assert listed.score.is_monotonic_decreasing and listed.complex.iloc[0] == 1
    assert summary.genes.tolist() == listed.groupby("complex").size().tolist()
    whole = summary[summary.reference_jaccard == 1]
    assert len(whole) == 12 and (whole.name == whole.reference_set).all()
    assert whole.supporting_layers.min() == 2 and result.scores["complexes_composite_sets"] > 2.5
    assert len((folder / "out/complexes.gmt").read_text().splitlines()) == len(summary)
    assert openpyxl.load_workbook("out/modules.xlsx")["Complex genes"].max_row == len(listed) + 1
    assert Fit.read("out").tables()["complexes.tsv"].rows == list(listed.itertuples(index=False))
