"""Tables of results as gene lists. pandas gives the expected lists."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import false_discovery_control, norm

from nfcce.data.gene_lists import GeneLists
from nfcce.data.notes import Notes
from nfcce.errors import InputError
from nfcce.io import store
from nfcce.io.gene_sets.lists import Matcher, read_lists
from nfcce.io.sources import InMemory, ListSource

NAMES = [f"G{at:03}" for at in range(399)] + ["T"]
GENES = sorted([*NAMES, "NA", "UNTESTED"])


def simulate():
    z = np.random.default_rng(0).normal(size=400) + np.repeat([6, -6, 0], [30, 20, 350])
    p = 2 * norm.sf(abs(z))
    columns = {"baseMean": 10.5, "log2FoldChange": z / 3, "stat": z, "pvalue": p}
    table = pd.DataFrame(columns | {"padj": false_discovery_control(p)}, index=NAMES)
    table.iloc[100:120, -1] = np.nan
    return table


TABLE = simulate()
TESTED, HITS = TABLE.dropna(), TABLE.query("padj <= 0.05")
NAMED = TABLE.rename_axis("gene").reset_index()


def by_sign(table):
    return {"up": set(table.query("stat > 0").index), "down": set(table.query("stat < 0").index)}


def read(given, notes=None, **options):
    path = InMemory("list", given) if isinstance(given, pd.DataFrame) else given
    return read_lists(ListSource(path, **options), Matcher(GENES, (), None), notes or Notes())


def members(lists):
    return {x.name: {GENES[at] for at in x.members} for x in lists}


def renamed(*names):
    return TABLE[["log2FoldChange", "pvalue", "padj"]].set_axis(names, axis=1)


WITH_IDS = TABLE.assign(symbol=NAMES).set_axis([f"ENSG{at:011}" for at in range(400)])
WITH_IDS.loc["ENSG99999999999"] = [1, 9, 9, 0, 0, "NA"]
SAVED = {
    "pandas": TABLE.to_csv(),
    "row numbers": NAMED.to_csv(),
    "write.table": TABLE.to_csv(sep="\t", index_label=False, na_rep="NA"),
    "write.table with spaces": TABLE.to_csv(sep=" ", index_label=False, na_rep="NA", quoting=2),
    "write.csv2": TABLE.to_csv(sep=";", decimal=",", na_rep="NA"),
    "title": "Treated against control, log2FC\n\n" + NAMED.to_csv(sep="\t", index=False),
    "symbols": WITH_IDS.to_csv(),
    "repeats": pd.concat([(-TESTED).assign(pvalue=1, padj=1), TABLE]).to_csv(),
    "edgeR": renamed("logFC", "PValue", "FDR").to_csv(),
    "limma": renamed("logFC", "P.Value", "adj.P.Val").to_csv(),
    "Seurat": renamed("avg_log2FC", "p_val", "p_val_adj").to_csv(),
    "scanpy": renamed("logfoldchanges", "pvals", "pvals_adj").to_csv(),
    "labelled": TABLE.assign(group=np.where(TABLE.padj <= 0.05, "hit", "ns")).to_csv(),
}


@pytest.mark.parametrize("form", [*SAVED, "frame", "workbook"])
def test_a_whole_table_gives_its_hits_and_its_background(write, tmp_path, form):
    given = TABLE if form == "frame" else tmp_path / "de.xlsx"
    if form == "workbook":
        TABLE.to_excel(given, engine="xlsxwriter")
    lists = read(write(SAVED[form]) if form in SAVED else given)
    assert members(lists) == by_sign(HITS)
    assert all({GENES[at] for at in x.background} == set(TESTED.index) for x in lists)


@pytest.mark.parametrize("top", ["", "# ranked by stat\n", "Name\tmetric\n", "#gene\tscore\n"])
def test_scores_alone_give_both_ends(write, top):
    lists = read(write(top + TABLE.stat.to_csv(sep="\t", header=False), "de.rnk"))
    ends = TABLE.stat.nlargest(40), TABLE.stat.nsmallest(40)
    assert members(lists) == {"up": set(ends[0].index), "down": set(ends[1].index)}
    assert len(lists[0].background) == 400


@pytest.mark.parametrize(
    ("cut", "expected"),
    [
        ("padj < 0.1", "padj < 0.1"),
        ("pvalue < 0.05 and padj == padj", "pvalue < 0.05 and padj == padj"),
        ("abs(stat) > 0.5", "padj <= 0.05"),
    ],
)
def test_a_filtered_table_is_not_its_own_background(cut, expected):
    lists = read(TABLE.query(cut))
    assert members(lists) == by_sign(TABLE.query(expected))
    assert all(x.background is None and "filtered" in x.rule for x in lists)


def test_the_options():
    assert members(read(TABLE, fdr=1e-6)) == by_sign(TABLE.query("padj <= 1e-6"))
    assert members(read(TABLE, min_change=2)) == by_sign(HITS.query("abs(log2FoldChange) >= 2"))
    strongest = HITS.query("stat > 0").nsmallest(5, "pvalue")
    assert members(read(TABLE, max_genes=5))["up"] == set(strongest.index)
    flipped = read(TABLE.assign(mine=-TABLE.stat), score_column="mine")
    assert members(flipped)["down"] == by_sign(HITS)["up"]
    assert members(read(TABLE.iloc[:-1], all_rows=True)) == {"list": set(NAMES[:-1])}


def test_raw_p_values_are_adjusted():
    assert members(read(TABLE.drop(columns="padj"))) == by_sign(
        TABLE[false_discovery_control(TABLE.pvalue) <= 0.05]
    )


def test_other_numbers_and_hits_of_one_sign_stay_one_list():
    for table in (NAMED[["gene"]].assign(score=NAMED.stat), NAMED.head(30)):
        (only,) = read(table)
        assert len(only.members) == len(table) and only.background is None and not only.rule


def test_each_cluster_gets_its_lists():
    other = NAMED.assign(cluster="B", log2FoldChange=-NAMED.log2FoldChange)
    found = members(read(pd.concat([NAMED.assign(cluster="A"), other], ignore_index=True)))
    assert list(found) == ["A up", "A down", "B up", "B down"]
    assert found["A up"] == found["B down"] == by_sign(HITS)["up"]


def test_an_empty_down_is_no_error_and_every_row_is_counted():
    notes, table = Notes(), TABLE.query("stat > -2")
    up, down = read(table, notes, max_genes=10)
    assert (up.given, down.given, notes.warnings) == (10, 0, [])
    assert sum(count.number for count in notes.counts) == len(table) - 10


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (TABLE.query("abs(stat) < 2"), {}, "no gene passes.*--list-fdr"),
        (TABLE, {"fdr": 5}, "--list-fdr.*at most 1"),
        (TABLE, {"max_genes": "many"}, "whole number"),
        (TABLE, {"fdr": 0.1, "all_rows": True}, "does not apply"),
        (TABLE, {"score_column": "nope"}, "--list-score-column"),
        (TABLE[["stat"]], {"fdr": 0.1}, "no p-values"),
        (NAMED[["gene"]], {"max_genes": 5}, "no column of scores"),
        (TABLE.assign(padj="low"), {}, "'low' under 'padj' is not a number"),
        (TABLE.assign(padj=7), {}, "no p-value"),
        (NAMED.assign(gene="NA"), {}, "no row has.*--list-all-rows"),
    ],
)
def test_bad_input_gets_a_message(table, options, message):
    with pytest.raises(InputError, match=message):
        read(table, **options)


def test_the_background_is_stored_and_older_files_open(tmp_path):
    path, lists = tmp_path / "lists.npz", read(TABLE)
    store.save_lists(path, GeneLists(lists, Notes()))
    np.testing.assert_equal(store.load_lists(path).lists, lists)
    store.save(path, "lists", lists=[("a", [1], [])], notes={"counts": [], "warnings": []})
    assert store.load_lists(path).lists[0].background is None
