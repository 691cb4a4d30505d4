import pytest

from nfcce.io.tables.columns import VOCABULARY, is_called, profile


@pytest.mark.parametrize(
    ("name", "meaning", "expected"),
    [
        ("GeneID", "gene", True),
        ("generation", "gene", False),
        ("Ensembl_Gene_ID", "gene_id", True),
        ("gene length", "gene_id", False),
        ("adj.P.Val", "statistic", True),
        ("neglog10pvalue", "not_weight", True),
        ("Modularity Class", "module", True),
        ("pathway genes", "set", False),
        ("pathway genes", "members", True),
        ("genes found", "members", False),
    ],
)
def test_names_have_their_meanings_however_they_are_spelt(name, meaning, expected):
    assert is_called(name, meaning) == expected


def test_a_name_that_means_nothing():
    assert not is_called("qwzx", *VOCABULARY)


def test_the_profile_of_a_table():
    rows = [["1", "A", "7157.0", "0.5"], ["2", "A", "NA", "1"], ["3", "B", "672.0"]]
    index, gene, entrez, score = profile(["", "gene", "entrez"], rows)
    assert index.is_row_index and not entrez.is_row_index
    assert entrez.is_numeric and not entrez.is_fractional and score.is_fractional
    assert gene.distinct_share == 2 / 3
    assert (gene.show(), str(score), score.cells) == ("'gene' (A, B)", "column 4", ("0.5", "1", ""))
