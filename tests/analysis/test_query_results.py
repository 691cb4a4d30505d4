"""A table of results as a query: its background, its flags and its report."""

import numpy as np
import pandas as pd
import pytest
from planted import planted, write_layers

import nfcce
from nfcce.cli.main import main

LAYERS, TRUTH = planted([20] * 20, outside=0.01, layers=2)
GENES = np.array([f"g{gene:03}" for gene in range(len(TRUTH))])


@pytest.fixture(scope="module")
def layers(tmp_path_factory):
    return write_layers(tmp_path_factory.mktemp("results"), LAYERS)


def results(genes, raised):
    change = np.where(raised, 3, np.linspace(-0.5, 0.5, len(genes)))
    return pd.DataFrame({"gene": genes, "logFC": change, "FDR": np.where(raised, 1e-4, 0.9)})


def test_the_background_serves_both_tests(layers):
    """Only three modules were tested, so random hits among them look tied to all other genes."""
    result, tested, rng = nfcce.find_modules(layers), GENES[TRUTH < 3], np.random.default_rng(0)
    fair, unfair = np.zeros(2), np.zeros(2)
    for _ in range(10):
        table = results(tested, rng.permutation(60) < 24)
        for passed, given in ((fair, table), (unfair, table.query("FDR < 0.05").gene)):
            found = result.query(given)
            passed += found.lists.coherent[0], found.modules.q.min() <= 0.05
    assert fair.max() <= 1 and unfair.min() >= 9


def test_the_command_reports_the_rule_and_what_rises(layers, tmp_path):
    results(GENES, TRUTH == 0).to_csv(path := tmp_path / "de.csv")
    flags = ["--list-fdr", "0.01", "--list-max-genes", "15", "-o", str(tmp_path / "out")]
    main(["query", str(path), *flags, "--network", *map(str, layers)])
    lists = pd.read_csv(tmp_path / "out/lists.tsv", sep="\t", index_col="list")
    assert lists.genes.to_dict() == {"up": 15, "down": 0} and lists.coherent["up"]
    page = (tmp_path / "out/report.html").read_text()
    assert "Modules that rise: " in page and "No module falls." in page
    assert "up and down are the genes with an adjusted p of 0.01 or less" in page
