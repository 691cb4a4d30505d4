"""Gene lists from Python and from the command line."""

import numpy as np
import pandas as pd
import pytest
from planted import planted, write_layers, write_sets
from scipy.stats import fisher_exact

import nfcce
from nfcce.analysis.gene_lists import tables
from nfcce.cli.main import main
from nfcce.io import outputs
from nfcce.io.report_tables import LIST_NETWORKS
from nfcce.methods.base import Method

LAYERS, TRUTH = planted([15] * 14, outside=0.01, layers=2)
MODULE = [f"g{gene:03}" for gene in np.flatnonzero(TRUTH == 0)]
UNRELATED = [f"g{np.flatnonzero(module == TRUTH)[0]:03}" for module in range(14)]
LISTS = {"hits": [*MODULE[3:], "nope"], "mixed": UNRELATED, "one": MODULE[:1], "bad": ["x", "y"]}

pytestmark = pytest.mark.filterwarnings("ignore:.*in the network")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("query")
    write_layers(folder, LAYERS)
    write_sets(folder / "sets.gmt", TRUTH)
    return folder


@pytest.fixture(scope="module")
def result(folder):
    return nfcce.find_modules(sorted(folder.glob("layer?.tsv")), annotations=folder / "sets.gmt")


def test_the_tables_and_no_refit(result, monkeypatch):
    monkeypatch.delattr(Method, "_run")
    found = result.query(LISTS, top=30)
    by_list = dict(list(found.candidates.groupby("list")))
    hits, one = by_list["hits"], by_list["one"]
    assert set(hits.gene[:3]) == set(MODULE[:3]) and hits["rank"].tolist() == list(range(1, 31))
    partners = [{f"g{x:03}" for x in np.flatnonzero(row)} for row in sum(LAYERS)]
    assert set(one.gene) == partners[int(MODULE[0][1:])] and "bad" not in by_list
    for row in hits[hits.links > 0].itertuples():
        linked = partners[int(row.gene[1:])] & set(LISTS["hits"])
        assert row.links == len(linked) and set(row.members.split(", ")) <= linked

    lists = found.lists.set_index("list")
    assert lists.genes.tolist() == [13, 14, 1, 2] and lists.matched.tolist() == [12, 14, 1, 0]
    assert lists.coherent.tolist()[:2] == [True, False] and lists.coherent[2:].isna().all()
    assert lists.unmatched["bad"] == "x, y"

    best = found.modules.iloc[0]
    assert (best["name"], best.shared, best.module_size) == ("set0", 12, 15)
    p = fisher_exact([[12, 0], [3, 195]], alternative="greater").pvalue
    assert p < best.p < 1e-10 and best.q == pytest.approx(14 * best.p, rel=1e-6, abs=0)


def test_every_form_of_a_list_gives_the_same_answer(result, tmp_path):
    genes = MODULE[3:]
    (tmp_path / "list.txt").write_text(" ".join(genes))
    frame = pd.DataFrame({"fold": 1.5, "gene": genes})
    expected = result.query(genes).candidates
    forms = (set(genes), pd.Series([*genes, None]), frame, frame.set_index("gene"), {"list": genes})
    for form in (*forms, tmp_path / "list.txt"):
        assert result.query(form).candidates.equals(expected)
    assert result.query(genes[0]).lists.matched[0] == 1
    for bad, options in (([], {}), (["x"], {}), (genes, {"top": 0}), ([genes], {})):
        with pytest.raises(nfcce.InputError):
            result.query(bad, **options)


def test_with_the_modules_of_another_method(folder):
    found = nfcce.find_modules(folder / "layer0.tsv", k=14).query(MODULE[3:], top=3)
    assert set(found.candidates.gene) == set(MODULE[:3])


def test_the_page_draws_the_best_lists_with_their_own_edges(result, monkeypatch):
    monkeypatch.setattr(tables, "LISTS_DRAWN", 1)
    found = result.query(dict(reversed(LISTS.items())), top=9)
    (drawn,) = found._analysis.rows(LIST_NETWORKS)
    candidates = found.candidates.query("list == 'hits'").gene
    genes = [int(gene[1:]) for gene in [*drawn.members, *candidates]]
    for layer, edges in zip(LAYERS, drawn.edges.values(), strict=True):
        assert edges == np.argwhere(np.triu(layer[genes[:12]][:, genes])).tolist()


def test_the_tables_do_not_outlive_their_modules(folder, tmp_path):
    layer, out = str(folder / "layer0.tsv"), tmp_path / "out"
    main(["query", str(folder / "sets.gmt"), "--network", layer, "-o", str(out)])
    assert all((out / name).exists() for name in (*outputs.files("lists"), "report.html"))
    main(["cluster", layer, "-o", str(out)])
    assert not any((out / name).exists() for name in outputs.files("lists"))


def test_a_users_own_lists_tsv_is_not_overwritten(folder, tmp_path):
    (mine := tmp_path / "lists.tsv").write_text("g001\n")
    with pytest.raises(SystemExit, match="overwrite this input"):
        main(["query", str(mine), "--network", str(folder / "layer0.tsv"), "-o", str(tmp_path)])
