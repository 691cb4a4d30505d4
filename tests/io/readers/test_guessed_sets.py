"""A file of sets with no signature is read only as its content bears out."""

# ruff: noqa: E501 (a file to a line)

import pytest
from set_files import GENES, MODULES, lines, modules, rows
from views import sets

from nfcce import InputError
from nfcce.io.gene_sets.annotations import read_annotations, read_sets
from nfcce.io.gene_sets.modules import read_modules
from nfcce.io.sources import SetSource


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (rows("{g}\t{m}\t1", "gene\tleiden\tlouvain"), r"could be 'leiden' \(1, 2, 3\) or 'louvain'"),
        (rows("{g}\t{m}\t{i}", "gene\tcluster_k3\tcluster_k12"), "'cluster_k3' .* or 'cluster_k12'"),
        (rows("{g}\t0.{i}"), "no column looks like"),
        (rows("{g}\tENSG{i}"), "no column looks like"),
        (rows("{g},{m},{g}", "name,Eccentricity,shared name"), "no column looks like"),
        ("P\tQ\nP\tR\nQ\tR\nR\tS\nS\tP\n", "looks like a network"),
        ("P\tQ\t0.5\nP\tR\t0.1\nQ\tR\t0.5\nR\tS\t0.2\nS\tP\t1\n", "looks like a network"),
        ("P\tQ\t1\nP\tR\t1\nQ\tR\t1\nR\tS\t1\nS\tP\t1\n", "looks like a network"),
        ("P pp Q\nP pp R\nQ pp R\nR pp S\nS pp P\n", "looks like a network"),
        ("a b\tP\tQ\tR\nS\tT\tU\nc d\tV\nW\tX\tY\tZ\n", "name and its genes .* or only genes"),
    ],
)  # fmt: skip
def test_a_guess_that_is_not_borne_out_stops(write, content, message):
    with pytest.raises(InputError, match=f"{message}.*--module-columns"):
        read_modules(write(content))
    with pytest.raises(InputError, match=f"{message}.*term_column"):
        read_annotations(SetSource(write(content)), [*GENES, *"PQRSTUVWXYZ"])


def test_naming_the_columns_settles_it(write):
    path = write(rows("{g}\t{m}\tOLD{i};NEW{i}"))
    with pytest.raises(InputError, match=r"lists in column 3 .* or column 1 .*--module-columns"):
        modules(path)
    assert modules(SetSource(path, gene_column=1, term_column=2)) == MODULES
    path = write(rows("{g}\t1\t{m}", "gene\tleiden\tlouvain"))
    assert modules(SetSource(path, gene_column="gene", term_column="louvain")) == MODULES
    with pytest.raises(InputError, match=r"no column 'mcl'.*--module-columns"):
        modules(SetSource(path, gene_column="gene", term_column="mcl"))
    path = write(lines("HUB{n}\t{genes}", "\t"))
    assert modules(SetSource(path, gene_column=2, term_column=1)) == MODULES


def test_a_gene_and_its_kegg_orthologues(write):
    found = read_sets(SetSource(write("PF0001\tK00001\tK00002\nPF0002\tK00001\n")))
    assert sets(found) == {"K00001": {"PF0001", "PF0002"}, "K00002": {"PF0001"}}


def test_sets_in_columns_are_not_read_as_rows(write):
    with pytest.raises(InputError, match="each column seems to be a set"):
        modules(write("M1\tM2\tM3\nTP53\tMYC\tACT1\nBRCA1\tJUN\n"))


def test_sets_may_be_named_for_a_gene(write):
    content = "".join(f"{min(genes)}\t{gene}\n" for genes in MODULES for gene in sorted(genes))
    assert modules(write(content)) == MODULES


def test_a_sorted_file_is_judged_by_more_than_its_first_lines(write):
    content = "".join(f"g{i}\tyeast\t{i // 500}\n" for i in range(1, 1000))
    assert list(map(len, modules(write(content)))) == [500, 499]


@pytest.mark.parametrize(
    "content",
    [
        "DDR TP53 MDM2 ATM\nHR BRCA1 BARD1 RAD51 PALB2\n",  # Its names pass for genes.
        "TP53 MDM2 ATM\nBRCA1 MDM2 RAD51 RPL3\n",  # Its second genes, for a description.
        "TP53 MDM2 ATM\nBRCA1 BARD1 ATM\n",  # Its lines, for a table.
    ],
)
def test_a_guess_from_a_few_lines_is_doubted(write, content):
    found = read_sets(SetSource(write(content.replace(" ", "\t"))))
    assert "too short to be sure" in " ".join(found.notes.warnings)


def test_a_few_lines_are_enough_if_they_count_up_or_the_network_has_their_genes(write):
    assert not read_sets(SetSource(write(lines("M{m}\t{genes}", "\t")))).notes.warnings
    assert not read_annotations(SetSource(write(lines("{genes}", "\t"))), GENES).notes.warnings


def test_sets_of_one_size_beside_a_score_that_never_changes(write):
    content = "".join(f"{m}\t1.0\t" + "\t".join(GENES[m::4]) + "\n" for m in range(4))
    assert modules(write(content)) == [set(GENES[m::4]) for m in range(4)]
