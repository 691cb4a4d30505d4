"""Options that an error about a network recommends give the reading that it promises."""

import pytest
from views import edges

from nfcce import InputError

CHAIN = [("P", "Q"), ("Q", "R"), ("R", "S"), ("S", "T")]


def sif(further):
    return "".join(f"{a}\tpp\t{b}\t{further}\n" for a, b in CHAIN) + "LONE\n"


@pytest.mark.parametrize("further", ["PMID:1", "http://example.org/1", "7\t0.5", "yeast\t0.5"])
def test_sif_with_lone_genes_and_facts(read, further):
    with pytest.raises(InputError, match=r"--columns\) to 1,3"):
        read(sif(further))
    multiplex = read(sif(further), columns=[1, 3])
    assert edges(multiplex) == dict.fromkeys(CHAIN, 1)
    assert set(multiplex.genes) == {*"PQRST", "LONE"}


@pytest.mark.parametrize(("further", "weight"), [("yeast\t0.5", 5), ("0.5\t7", 4), ("0.5", 4)])
def test_sif_with_lone_genes_and_chosen_weights(read, further, weight):
    assert edges(read(sif(further), columns=[1, 3, weight])) == dict.fromkeys(CHAIN, 0.5)
    assert edges(read(sif(further), columns=[1, 3])) == dict.fromkeys(CHAIN, 1)


def test_a_column_of_genes_is_not_offered_as_layers(read):
    with pytest.raises(InputError, match=r"\(--columns 2,3\)"):
        read("".join(f"G{i}\tG{i + 1}\tG{i + 7}\n" for i in range(1200)))


def test_a_matrix_is_not_told_to_choose_columns(read):
    with pytest.raises(InputError, match=r"line 3: the weight is missing.*Write 0"):
        read(",P,Q,R\nP,0,1,2\nQ,1,0,NA\nR,2,3,0\n")


def test_edges_to_the_gene_na_are_no_matrix(read):
    assert len(edges(read("from,to,weight\nP,Q,0.5\nQ,NA,0.5\nP,nan,0.5\n"))) == 3


def test_genes_and_their_transcripts_are_no_network(read):
    with pytest.raises(InputError, match="--mapping"):
        read("".join(f"G{i // 2}\tG{i // 2}_i{i % 2}\n" for i in range(12)))


def test_blank_last_cells_and_flags(read, cases):
    found = edges(read((cases / "edges-blank-last-cell.csv").read_bytes()))
    assert (len(found), sum(found.values())) == (21, pytest.approx(13.23))
    flags = read((cases / "edges-with-flags.tsv").read_bytes(), columns=[1, 2])
    assert (len(flags.genes), len(edges(flags))) == (4, 4)
