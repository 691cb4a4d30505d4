"""Files of sets and of lists that are easy to misread."""

import pytest

from nfcce.data.notes import Notes
from nfcce.io.gene_sets.annotations import read_annotations, read_sets
from nfcce.io.gene_sets.lists import Matcher, read_lists
from nfcce.io.gene_sets.raw import FORMATS
from nfcce.io.sources import SET_FORMATS, SetSource
from nfcce.io.tables.input_file import InputFile


def size(sets):
    return sets.matrix.shape[1], len(set(sets.matrix.nonzero()[0])), sets.matrix.nnz


def genes_of(network):
    return sorted(set(network.read_text().split()))


def lists(path, genes):
    found = read_lists(SetSource(path), Matcher(genes, (), None), Notes())
    return {x.name: (len(x.members), len(x.unmatched)) for x in found}


def test_the_registry_has_the_formats_that_can_be_chosen():
    assert {format.name for format in FORMATS} == set(SET_FORMATS)


def test_recognising_a_format_changes_nothing(write):
    file = InputFile(SetSource(write("gene\tmodule\nr1\tA\t1\nr2\tB\t2\n")), notes := Notes())
    before = repr(file.table.layout)
    for format in FORMATS:
        format.detect(file)
    assert (repr(file.table.layout), notes) == (before, Notes())


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("trinotate-sparse.xls", {}, (3, 3, 5)),
        ("go-as-python-lists.csv", {}, (3, 6, 7)),
        ("reactome-few-rows.txt", {}, (6, 4, 6)),
        ("reactome-two-organisms.txt", {"taxon": 9606}, (2, 6, 6)),
    ],
)
def test_sets(cases, name, options, expected):
    sets = read_sets(SetSource(cases / name, **options))
    assert size(sets) == expected and not sets.notes.warnings
    assert sets.names[0] in ("process 1", "first process", "Made-up pathway 0")


@pytest.mark.parametrize(
    ("name", "expected"), [("trinotate-sparse.xls", (3, 3, 5)), ("other-case.gmt", (2, 8, 8))]
)
def test_annotations(cases, name, expected):
    genes = genes_of(cases / "base-network.tsv")
    assert size(read_annotations(SetSource(cases / name), genes)) == expected


@pytest.mark.parametrize(
    "text",
    [
        "gene\tpathway\nA\t['cell cycle', \"5' capping\"]\nB\t['cell cycle']\nC\t[]\n",
        'gene\tpathway\nA\tc("cell cycle", "repair")\nB\tcell cycle\nC\t.\n',
        "gene\tgo\nA\tGO_process: GO:0000001 - x; GO_process: GO:0000002 - y\nB\tGO:0000001\n",
        "A\tR-HSA-7\tA [cytosol]\tR-HSA-1\thttps://example.org/1\tOne\tTAS\tHomo sapiens\n"
        "A\tR-HSA-7\tA [cytosol]\tR-HSA-2\thttps://example.org/2\tTwo\tTAS\tHomo sapiens\n"
        "B\tR-HSA-8\tB [cytosol]\tR-HSA-1\thttps://example.org/1\tOne\tIEA\tHomo sapiens\n",
        "Our GO terms\n\nprotein_id,GO_process\nA,GO:0000001\nA,GO:0000002\nB,GO:0000001\n",
        "map00010\tfirst path\tA\nmap00020\tsecond path\tA\nmap00010\tfirst path\tB\n",
        "A\tmap00010\thttps://example.org/1\nA\tmap00020\thttps://example.org/2\n"
        "B\tmap00010\thttps://example.org/3\n",
    ],
)
def test_other_files_of_those_kinds(write, text):
    assert size(read_sets(SetSource(write(text)))) == (2, 2, 3)


@pytest.mark.parametrize(
    ("name", "network", "expected"),
    [
        ("list-unknown-first.tsv", "base-network.tsv", [(3, 0), (1, 2)]),
        ("lists-named-by-gene.tsv", "base-network.tsv", [(4, 0), (4, 0)]),
        ("geo2r-list.tsv", "network-with-gene-T.tsv", [(3, 0), (7, 0)]),
        ("entrez-as-floats.csv", "network-entrez.tsv", [(6, 0)]),
        ("ensembl-versions.txt", "network-ensembl.tsv", [(4, 0)]),
    ],
)
def test_lists(cases, name, network, expected):
    assert list(lists(cases / name, genes_of(cases / network)).values()) == expected


@pytest.mark.parametrize(
    "text",
    [
        "SRC\nTP53\nMYC\n",
        "gene\nIDS\nTP53\nMYC\n",
        "gene_7\ngene_8\nMYC\n",
        "XYZ1\tNA\nTP53\t0.5\nMYC\t0.1\n",
        "XYZ1\tprotein\nTP53\tprotein\nMYC\tprotein\n",
        "XYZ1\tone of many genes\nTP53\ta guardian\nMYC\ta driver\n",
        "gene\tkind\nXYZ1\tprotein\nTP53\tenzyme\nMYC\tfactor\n",
        "hit\tfold\nXYZ1\t0.2\nTP53\t0.5\nMYC\t0.1\n",
        "logFC\tt\tB\nXYZ1\t1.5\t2.5\t0.1\nTP53\t1.5\t2.5\t0.1\nMYC\t1.5\t2.5\t0.1\n",
        "set\tgene\nup\tXYZ1\nup\tTP53\nup\tMYC\n",
        "cluster,symbol\nMYC,XYZ1\nMYC,TP53\nMYC,MYC\n",
    ],
)
def test_a_gene_is_no_heading_and_a_heading_no_gene(write, text):
    genes = ["B", "MYC", "SET", "T", "TP53", "gene_8"]
    assert list(lists(write(text), genes).values()) == [(2, 1)]
