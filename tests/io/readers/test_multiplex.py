import gzip
import json
import subprocess
import sys

import pytest
from views import counts, edges, warnings

from nfcce import InputError
from nfcce.io.networks.build import build_multiplex
from nfcce.io.sources import LayerSource

SIGNED = "P Q 0.1\nQ P 0.3\nQ R -2\nS S 1\nP R 0\n"


def test_all_that_is_dropped_is_counted(read):
    multiplex = read(SIGNED, negative="drop")
    assert edges(multiplex) == {("P", "Q"): 0.3}
    assert multiplex.genes == ["P", "Q", "R", "S"]
    assert counts(multiplex.notes) == {
        "self-loops dropped": 1,
        "negative weights dropped": 1,
        "zero weights dropped": 1,
        "repeated or reversed pairs merged": 1,
        "pairs whose weights differed, given the largest": 1,
    }


def test_the_threshold_applies_to_absolute_values(read):
    assert edges(read(SIGNED, negative="absolute", min_score=1)) == {("Q", "R"): 2}


def test_layers_are_named_weighted_and_lined_up(write):
    multiplex = build_multiplex(
        [
            LayerSource(write(gzip.compress(b"R Q\n"), "ppi.v1.2.tsv.gz")),
            LayerSource(write("P Q\n", "ppi.v1.2.csv"), weight=2),
            LayerSource(write("from to\n", "none.tsv"), weight=3),
            LayerSource(write("P R\n"), name="coex", weight=0.5),
        ]
    )
    assert list(multiplex.layers) == ["ppi.v1.2", "ppi.v1.2_2", "coex"]
    assert multiplex.weights == [1, 2, 0.5]
    assert multiplex.layers["coex"].toarray().tolist() == [[0, 0, 1], [0, 0, 0], [1, 0, 0]]
    assert "'none' has no edges, and is left out" in warnings(multiplex.notes)


@pytest.mark.parametrize(
    "options", [{"weight": -1}, {"negative": "abs"}, {"columns": [1]}, {"columns": [1, 1]}]
)
def test_a_bad_option_is_named(options):
    with pytest.raises(InputError, match=f"--{next(iter(options))}"):
        LayerSource("net.tsv", **options)


@pytest.mark.parametrize(
    ("other", "cause"),
    [
        ("9606.TP53 9606.MDM2\n", "taxon prefix"),
        ("7157 4193\n", "Entrez ids or other numbers against symbols"),
    ],
)
def test_layers_that_barely_overlap(write, other, cause):
    files = [write("TP53 MDM2\nTP53 ATM\n"), write(other), write(other)]
    message = warnings(build_multiplex([LayerSource(file) for file in files]).notes)
    assert cause in message
    assert other.split()[0] in message
    assert "ATM" in message


def test_dates_are_pointed_out_and_real_symbols_are_not(read):
    assert "2 gene ids look like dates" in warnings(read("2-Sep 1-Mar\nTP53 1-Mar\n").notes)
    assert not read("SEPT2 MARCH1\nDEC1 oct-1\n2310009E13 sep-1\n").notes.warnings


@pytest.mark.parametrize(
    "table",
    [
        "Y1\tACT1\nY2\tTUB1\nY3\tTUB1\nY4\tX1\nY4\tX2\n",
        "symbol,size,gene_id,synonyms\nACT1,3,Y1,Y4\nTUB1,4,Y2,Y1|Y3|Y4\n",
        json.dumps({"Y1": "ACT1", "Y2": "TUB1", "Y3": ["TUB1"], "Y4": ["X1", "X2"], "Y5": None}),
        "".join(
            f"DB\tid{symbol}\t{symbol}\t\tGO:0000001\tR\tIDA\t\tP\t\t{synonyms}\tgene\ttaxon:1\n"
            for symbol, synonyms in [("ACT1", "Y1|Y4"), ("TUB1", "Y2|Y3|Y4")]
        ),
    ],
)
def test_mapping_renames_merges_and_never_guesses(read, write, table):
    multiplex = read("Y1 Y2 1\nY1 Y3 2\nY2 Y3 3\nY4 Y5 4\n", mapping=[write(table)])
    assert edges(multiplex) == {("ACT1", "TUB1"): 2, ("Y4", "Y5"): 4}
    assert counts(multiplex.notes)["genes matched"] == 3
    assert counts(multiplex.notes)["edges between ids of one gene dropped"] == 1
    assert "more than one name (Y4)" in warnings(multiplex.notes)


def test_a_mappings_row_names_are_ids_unless_they_count_the_rows(read, write):
    named = write(",symbol,accession\nb1,thrL,NC_1\nb2,thrA,NC_1\n")
    assert read("b1 b2\n", mapping=[named]).genes == ["thrA", "thrL"]
    counted = write(",symbol,entrez\n1,A2M,2\n2,A1BG,1\n")
    assert edges(read("1 7\n", mapping=[counted])) == {("7", "A1BG"): 1}


def test_mappings_apply_in_turn_and_a_useless_one_is_pointed_out(read, write):
    tables = [write("P1\t11\n"), write("11\tACT1\n"), write("db:Q1\tTUB1\n")]
    multiplex = read("P1 Q1\n", mapping=tables)
    assert multiplex.genes == ["ACT1", "Q1"]
    assert "renames no gene" in warnings(multiplex.notes)
    assert "database prefix" in warnings(multiplex.notes)


def test_only_what_is_needed_is_imported(write):
    script = """
import sys
from nfcce.io.sources import LayerSource
assert "numpy" not in sys.modules
from nfcce.io.networks.build import build_multiplex
build_multiplex([LayerSource(sys.argv[1])])
print({"pandas", "scipy.io", "goatools", "python_calamine"} & set(sys.modules))
"""
    output = subprocess.check_output([sys.executable, "-c", script, write("P Q\n")], text=True)
    assert output == "set()\n"
