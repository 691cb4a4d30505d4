"""The formats in which a quotation mark is only text."""

import csv
import io

import pytest
from views import counts, edges, sets

from nfcce import InputError
from nfcce.io.gene_sets.annotations import read_annotations
from nfcce.io.gene_sets.modules import read_modules
from nfcce.io.sources import SetSource

GENES = ["GA1", "GA2", "GA3", "GA4", "GA5"]
TERMS = ["GO:0003677", "GO:0003723", "GO:0003824", "GO:0005215", "GO:0005198"]
A_TERM_EACH = {term: {gene} for term, gene in zip(TERMS, GENES, strict=True)}
NOTES = ['"opens', "plain", 'closes"', '"opens again', 'closes"']


def saved_again(text, **dialect):
    saved = io.StringIO()
    csv.writer(saved, **dialect).writerows(line.split("\t") for line in text.splitlines())
    return saved.getvalue()


def test_a_gaf(cases):
    found = read_annotations(SetSource(cases / "stray-quotes.gaf"), GENES)
    assert sets(found) == A_TERM_EACH and not found.notes.warnings


@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
@pytest.mark.parametrize("delimiter", "\t,;")
def test_a_gaf_from_a_spreadsheet(cases, write, delimiter, quoting):
    text = (cases / "stray-quotes.gaf").read_text().replace("third", "one, two; three")
    path = write(saved_again(text, delimiter=delimiter, quoting=quoting))
    assert sets(read_annotations(SetSource(path), GENES)) == A_TERM_EACH


def test_a_gaf_as_a_mapping(cases, read):
    assert read("P1 P2\nP3 P4\nP4 P5\n", mapping=[cases / "stray-quotes.gaf"]).genes == GENES


def test_gene2go(write):
    rows = (f"9606\t{i}\t{TERMS[i]}\tIDA\t-\t{NOTES[i]}\t-\tFunction\n" for i in range(5))
    found = read_annotations(SetSource(write("".join(rows))), list("01234"))
    assert sets(found) == {TERMS[i]: {str(i)} for i in range(5)}
    assert dict(zip(found.terms, found.names, strict=True)) == dict(zip(TERMS, NOTES, strict=True))


def test_gmt_as_sets_and_as_modules(write):
    path = write("".join(map("{}\t{}\t{}\n".format, TERMS, NOTES, GENES)), "sets.gmt")
    assert sets(read_annotations(SetSource(path), GENES)) == A_TERM_EACH
    assert sorted(read_modules(path)[1]) == sorted(TERMS)


def test_biogrid(read):
    text = "#BioGRID Interaction ID\tAuthor\tOfficial Symbol Interactor A\t"
    text += "Official Symbol Interactor B\tExperimental System Type\t"
    text += "Organism ID Interactor A\tOrganism ID Interactor B\n"
    text += "".join(f"{i}\t{NOTES[i]}\t{GENES[i]}\tHUB\tphysical\t1\t1\n" for i in range(5))
    assert edges(read(text)) == {(gene, "HUB"): 1 for gene in GENES}


def test_mitab(read):
    row = '"db":"{}"\tdb:HUB\t-\t-\t-\t-\tpsi-mi:"MI:0018"(two hybrid)\t{}\t-\ttaxid:1\ttaxid:1\n'
    text = "".join(map(row.format, GENES, NOTES))
    for saved in (text, saved_again(text, delimiter="\t")):
        assert edges(read(saved)) == {(gene, "HUB"): 1 for gene in GENES}


@pytest.mark.parametrize("true", ["true", "TRUE"])
@pytest.mark.parametrize("columns", [36, 42])
def test_negative_rows_of_mitab_are_no_edges(cases, read, true, columns):
    lines = (cases / "mitab-negative.txt").read_text().replace("true", true).splitlines()
    lines = ["\t".join(line.split("\t")[:columns]) + "\n" for line in lines]
    multiplex = read("".join(lines))
    assert edges(multiplex) == {("GA1", gene): 1 for gene in GENES[1:]}
    assert multiplex.genes == GENES
    assert counts(multiplex.notes) == {"negative interactions dropped": 2}
    with pytest.raises(InputError, match="do not interact"):
        read("".join(lines[4:]))
