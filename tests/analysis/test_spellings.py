"""Ids that differ in a version, a ".0" or letter case meet, unless that makes two genes one."""

import pandas as pd
import pytest
from samples import expression
from views import counts, warnings

import nfcce
from nfcce.cli.main import main
from nfcce.data.gene_ids import Spellings

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.mark.parametrize(
    ("known", "names", "matched"),
    [
        ("ENSG01 ENSG02.3", "ENSG01.12 ENSG02", {"ENSG01.12": "ENSG01", "ENSG02": "ENSG02.3"}),
        ("7157 672", "7157.0 672.5", {"7157.0": "7157"}),
        ("TP53 C1ORF5 MYC", "TP53 C1orf5 MYC", {"C1orf5": "C1ORF5"}),
        ("Actb Myc", "ACTB MYC", {"ACTB": "Actb", "MYC": "Myc"}),
        ("ENSG01", "ENSG01.1 ENSG01.2", {}),
        ("ENSG01", "ENSG01 ENSG01.2", {}),
        ("dl Dl", "DL", {}),
        ("dl Notch wg", "Dl Notch wg", {}),
        ("F35G12.1 AC004556.1", "F35G12.2 AC004556", {}),
    ],
)
def test_matches(known, names, matched):
    assert Spellings(known.split()).match(names.split()) == matched


def chain(genes):
    return pd.DataFrame({"gene_a": genes[:-1], "gene_b": genes[1:]})


def test_layers_meet_in_either_order():
    plain = [f"ENSG{i:011}" for i in range(30)]
    layers = {"plain": chain(plain), "versioned": chain([f"{x}.7" for x in plain[:20]])}
    for order in (layers, dict(reversed(layers.items()))):
        network = nfcce.read_networks(order)
        assert network.genes == plain and not network.notes.warnings
        assert [n for what, n in counts(network.notes).items() if "a version" in what] == [20]


def test_a_table_meets_the_networks():
    table = pd.DataFrame(expression([20] * 3, 90, 20)[0]).add_prefix("Abc", axis=0).add_prefix("s")
    network = nfcce.read_networks(chain(table.index.str.upper()), expression=table)
    assert network.genes == sorted(table.index.str.upper())
    assert "90 genes match only in another letter case" in warnings(network.notes)


def test_inspect_shows_a_table_before_any_filter(tmp_path, capsys):
    rows = "".join(
        f"G{i}\t" + "\t".join(str(i * j % 17) for j in range(8)) + "\n" for i in range(30)
    )
    (path := tmp_path / "counts.tsv").write_text("gene\ta\tb\tc\td\te\tf\tg\th\n" + rows)
    main(["inspect", "--expression", str(path)])
    assert capsys.readouterr().out == f"file\tgenes\tsamples\tscale\n{path}\t30\t8\tcounts\n"
