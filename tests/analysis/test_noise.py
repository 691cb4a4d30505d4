"""Nothing vouches for noise, and no order of the input matters."""

import numpy as np
import pandas as pd
import pytest
from planted import planted, write_layers
from samples import expression

import nfcce

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def test_a_network_of_correlated_noise_is_doubted_first_and_gets_no_error_rate(tmp_path):
    noise = pd.DataFrame(np.random.default_rng(0).normal(size=(12, 2000))).add_prefix("g").corr()
    result = nfcce.find_modules(noise * (noise > 0.7))
    result.write(tmp_path, report=True)
    page = (tmp_path / "report.html").read_text()
    assert "supported modules are also stable" in result.notes.warnings[0]
    assert page.index("supported modules are also stable") < page.index("<header")
    assert "rewired layers yield 1" not in page and "1 minus a false discovery rate" not in page


def test_the_report_says_what_support_was_tested_against(tmp_path):
    layers = write_layers(tmp_path, planted([12] * 40, 0.7, 0.005)[0])
    result = nfcce.find_modules(layers, refits=1)
    result.write(tmp_path / "out", report=True)
    page = (tmp_path / "out/report.html").read_text()
    assert not result.notes.warnings and "rewired layers yield 1" in page
    assert "with its edges rewired" in page and "made from correlations passes" in page


@pytest.fixture(scope="module")
def yeast(mirror):
    network = nfcce.read_networks(sorted((mirror / "yeast-bionic").glob("*-20*.txt")))
    return network, nfcce.find_modules(network, refits=0)


@pytest.mark.parametrize("pool", ["Hu-2007", "hubs"])
def test_random_lists_of_one_layers_genes_or_of_hubs_fall_into_no_module(yeast, pool):
    (network, result), rng = yeast, np.random.default_rng(0)
    partners = {name: np.diff(layer.indptr) for name, layer in network.layers.items()}
    hubs = np.argsort(-sum(partners.values()))[:260]
    genes = np.array(network.genes)[hubs if pool == "hubs" else partners[pool] > 0]
    lists = {str(n): rng.choice(genes, 50, replace=False) for n in range(40)}
    overlaps = result.query(lists, top=1).modules
    assert overlaps[overlaps.q <= 0.05].list.nunique() <= 4


def test_the_order_of_the_layers_changes_nothing(tmp_path):
    layers, truth = planted([10] * 20, 0.3, 0.02)
    files, hits = write_layers(tmp_path, layers), [f"g{x:03}" for x in np.flatnonzero(truth < 1)]
    first, second = (nfcce.find_modules(x, refits=2) for x in (files, files[::-1]))
    assert first.modules.stability.nunique() > 5
    for table in ("genes", "modules", "complexes"):
        pd.testing.assert_frame_equal(
            getattr(first, table), getattr(second, table), check_like=True
        )
    pd.testing.assert_frame_equal(
        first.query(hits).lists, second.query(hits).lists, check_like=True
    )


def test_the_order_of_the_samples_changes_only_that_of_the_activitys_columns():
    values, _ = expression([30] * 6, 600, 40, loading=(0.3, 0.8))
    table = pd.DataFrame(values).add_prefix("g", axis=0).add_prefix("s")
    samples = pd.DataFrame({"kind": ["a", "b"] * 20}, table.columns)
    first, second = (
        nfcce.find_modules(expression=x, samples=samples, split_by="kind", refits=1)
        for x in (table, table.iloc[:, ::-1])
    )
    for name in ("genes", "modules", "traits", "conditions"):
        assert getattr(first, name).equals(getattr(second, name))
    assert list(second.activity)[1:] == list(table)[::-1]
    assert first.activity.equals(second.activity[first.activity.columns])


@pytest.mark.parametrize("saved", [False, True])
def test_the_row_numbers_of_a_sorted_table_are_neither_genes_nor_a_trait(saved, tmp_path):
    table = pd.DataFrame(expression([30] * 3, 100, 20)[0]).add_prefix("s")
    samples = pd.DataFrame({"sample": table.columns, "kind": ["a", "b"] * 10}).sort_values("kind")
    table.insert(0, "gene", [f"g{n}" for n in table.index])
    table = table[table.s0 > -1].sort_values("s1")
    if saved:
        table.to_csv(table := tmp_path / "table.csv")
        samples.to_csv(samples := tmp_path / "samples.csv")
    result = nfcce.find_modules(expression=table, samples=samples)
    assert result.genes.gene.str.startswith("g").all() and set(result.traits.trait) == {"kind"}


def test_no_two_layers_get_one_name():
    table = pd.DataFrame(expression([30] * 3, 100, 40)[0]).add_prefix("g", axis=0).add_prefix("s")
    edges = [pd.DataFrame({"a": table.index[:n], "b": table.index[1 : n + 1]}) for n in (50, 60)]
    network = nfcce.read_networks(
        dict(zip(["liver", "liver_network"], edges, strict=True)), expression={"liver": table}
    )
    sizes = {name: layer.nnz // 2 for name, layer in network.layers.items()}
    assert len(sizes) == 3 and (sizes["liver_network_2"], sizes["liver_network"]) == (50, 60)
    samples = pd.DataFrame({"kind": ["x_y", "y"] * 20}, table.columns)
    tables = {"t": table, "t_x": table}
    assert len(nfcce.read_networks(expression=tables, samples=samples, split_by="kind").layers) == 4


def test_a_real_sparse_data_set_is_not_taken_for_noise(mirror):
    """Of the catalogue's data sets, benchmarks/support.py gives every one's share."""
    result = nfcce.find_modules(sorted((mirror / "mouse-tissues").glob("*.csv")))
    assert not [warning for warning in result.notes.warnings if "noise" in warning]
