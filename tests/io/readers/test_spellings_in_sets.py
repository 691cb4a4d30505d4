"""Sets, modules, lists and mappings whose ids differ from the network's in their spelling."""

import pytest

from nfcce.data.notes import Notes
from nfcce.io.gene_sets.annotations import read_annotations
from nfcce.io.gene_sets.lists import Matcher, read_lists
from nfcce.io.gene_sets.modules import read_modules
from nfcce.io.mapping import Renaming
from nfcce.io.sources import SetSource, Source

PLAIN, VERSIONED = ["ENSG01", "ENSG02", "ENSG03"], ["ENSG01.4", "ENSG02.11", "ENSG03.2"]
SYMBOLS = ["ATM", "MYC", "TP53"]
spellings = pytest.mark.parametrize(
    ("ours", "theirs", "how"),
    [
        (PLAIN, VERSIONED, "a version"),
        (VERSIONED, PLAIN, "a version"),
        (["472", "4609", "7157"], ["472.0", "4609.0", "7157.0"], "a decimal point"),
        (SYMBOLS, ["Atm", "Myc", "Tp53"], "letter case"),
    ],
)


def table(header, *columns):
    return "".join("\t".join(row) + "\n" for row in [header, *zip(*columns, strict=True)])


def assert_said(notes, how):
    assert any(how in count.what and count.number == 3 for count in notes.counts)
    assert ["organism" in warning for warning in notes.warnings] == [True] * (how == "letter case")


def annotated(path, genes, mapping=()):
    sets = read_annotations(SetSource(path), genes, mapping=list(map(Source, mapping)))
    return [genes[at] for at in sorted(set(sets.matrix.nonzero()[0]))], sets.notes


def listed(path, genes, mapping=()):
    notes = Notes()
    (found,) = read_lists(SetSource(path), Matcher(genes, list(map(Source, mapping)), None), notes)
    return [genes[at] for at in found.members], found.unmatched, notes


@spellings
def test_annotations(write, ours, theirs, how):
    genes, notes = annotated(write(table(["id", "other", "set"], "xyz", theirs, "sst")), ours)
    assert genes == ours
    assert_said(notes, how)


@spellings
def test_modules(write, ours, theirs, how):
    notes = Notes()
    partition, _, _ = read_modules(write(table(["gene", "cluster"], theirs, "aab")), notes, ours)
    assert partition.genes == sorted(ours)
    assert_said(notes, how)


@spellings
def test_lists(write, ours, theirs, how):
    genes, _, notes = listed(write("\n".join(theirs)), ours)
    assert genes == ours
    assert_said(notes, how)


@spellings
def test_mappings(write, ours, theirs, how):
    mapping, new = (
        write(table(["gene id", "protein id"], theirs, ["P1", "P2", "P3"])),
        ["P1", "P2", "P3"],
    )
    notes = Notes()
    assert list(Renaming([Source(mapping)], notes).apply(ours).values()) == new
    assert_said(notes, how)
    for ids, network in (ours, new), (new, ours):
        genes, notes = annotated(write(table(["gene", "set"], ids, "sst")), network, [mapping])
        assert genes == network
        assert_said(notes, how)
    genes, _, notes = listed(write("\n".join(ours)), new, [mapping])
    assert genes == new
    assert_said(notes, how)


def test_a_mapping_to_entrez_ids_from_pandas(write):
    mapping = Source(write("symbol,entrez\nTP53,7157.0\nXYZ1,\nMYC,4609.0\n"))
    assert Renaming([mapping], Notes()).apply(["TP53", "XYZ1"]) == {"TP53": "7157", "XYZ1": "XYZ1"}


def test_a_mapping_serves_layers_with_and_without_versions(write):
    rename = Renaming([Source(write("ENSG01\tATM\nENSG02\tMYC\n"))], Notes())
    assert set(rename.apply(["ENSG01", "ENSG01.4"]).values()) == {"ATM"}
    assert "MYC" not in rename.apply(["ENSG02.1", "ENSG02.2"]).values()


def test_two_genes_never_become_one(write):
    assert annotated(write("s\tna\tDl\tw\n", "a.gmt"), ["Dl", "dl", "w"])[0] == ["Dl", "w"]
    assert annotated(write("s\tna\tDL\tw\n", "a.gmt"), ["Dl", "dl", "w"])[0] == ["w"]
    assert annotated(write("s\tna\tDl\tdl\tW\n", "a.gmt"), ["DL", "W"])[0] == ["W"]
    assert listed(write("Dl\ndl\nw\n"), ["Dl", "w"])[:2] == (["Dl", "w"], ["dl"])
    assert listed(write("DL\nw\n"), ["Dl", "dl", "w"])[:2] == (["w"], ["DL"])
    renamed = Renaming([Source(write("Dl\tFBgn1\n"))], Notes()).apply(["Dl", "dl"])
    assert renamed == {"Dl": "FBgn1", "dl": "dl"}


def test_the_column_in_the_networks_own_spelling_wins(write):
    path = write(table(["symbol", "gene", "set"], ["Atm", "Myc", "Tp53"], SYMBOLS, "sst"))
    assert not annotated(path, SYMBOLS)[1].warnings


def test_a_filler_is_not_a_gene_in_another_case(write):
    path = write("s\tna\tATM\tMYC\nt\tna\tMYC\tTP53\tATM\n", "a.gmt")
    assert not annotated(path, [*SYMBOLS, "NA"])[1].warnings
    assert listed(write("ATM\nna\nMYC\n"), [*SYMBOLS, "NA"])[0] == ["ATM", "MYC"]
