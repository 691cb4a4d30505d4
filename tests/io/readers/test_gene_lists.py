"""Gene lists as people have them."""

import datetime

import pytest
import xlsxwriter

from nfcce.data.notes import Notes
from nfcce.errors import InputError
from nfcce.io.gene_sets.lists import Matcher, read_lists
from nfcce.io.sources import ListSource, SetSource, Source

GENES = sorted(["1", "2", "3", "7157", "ARG5,6", "ATM", "BRCA1", "C1orf43", "EGFR", "MYC", "TP53"])
HITS = {"hits": ["BRCA1", "MYC", "TP53"]}
TWO = {"up": ["BRCA1", "MYC", "TP53"], "down": ["ATM", "EGFR"]}


def read(path, mapping=(), annotations=None, notes=None, **options):
    match = Matcher(GENES, list(map(Source, mapping)), annotations and SetSource(annotations))
    lists = read_lists(ListSource(path, **options), match, notes or Notes())
    return {x.name: [GENES[at] for at in x.members] + [f"?{y}" for y in x.unmatched] for x in lists}


@pytest.mark.parametrize(
    "text",
    [
        "TP53\nMYC\nBRCA1\n",
        "TP53\r\n\r\n MYC \r\nBRCA1\r\nMYC",
        "# from the screen\nTP53\nMYC\nBRCA1\n",
        "gene\nTP53\nMYC\nBRCA1\n",
        "Our best hits\n\nGene symbol\nTP53\nMYC\nBRCA1\n",
        "TP53, MYC, BRCA1",
        "TP53 MYC BRCA1",
        "TP53, MYC, BRCA1.",
        "TP53/MYC/BRCA1",
        '[1] "TP53"  "MYC"\n[3] "BRCA1"\n',
        "TP53\tMYC\tBRCA1",
        "TP53; MYC;\nBRCA1\n",
        "TP53,\nMYC,\nBRCA1\n",
        "TP53 MYC\nBRCA1",
        '["TP53", "MYC", "BRCA1"]',
        "['TP53', 'MYC', 'BRCA1']",
        'c("TP53", "MYC", "BRCA1")',
        '"","x"\n"1","TP53"\n"2","MYC"\n"3","BRCA1"\n',
        "TP53\t2.5\nMYC\t-1.5\nBRCA1\t0.1\n",
        "1\tTP53\n2\tMYC\n3\tBRCA1\n",
        "rank,symbol,log2FC,note\n1,TP53,2.5,binds ATM in vitro\n2,MYC,1.5,\n3,BRCA1,0.1,no\n",
        "logFC\tpadj\nTP53\t2.5\t0.1\nMYC\t1.5\t0.1\nBRCA1\t0.1\t0.2\n",
        "gene\tdirection\nTP53\tup\nMYC\tup\nBRCA1\tdown\n",
        "gene\tsymbol\nTP53\tTP53\nMYC\tMYC\nBRCA1\tBRCA1\n",
    ],
)
def test_one_list(write, text):
    assert read(write(text, "hits.txt")) == HITS


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.gmt", "up\tna\tTP53\tMYC\tBRCA1\ndown\tna\tATM\tEGFR\n"),
        ("a.txt", "up\tna\tTP53\tMYC\tBRCA1\ndown\tna\tATM\tEGFR\n"),
        ("a.json", '{"up": ["TP53", "MYC", "BRCA1"], "down": ["ATM", "EGFR"]}'),
        ("a.csv", "up,down\nTP53,ATM\nMYC,EGFR\nBRCA1,\n"),
        ("a.csv", "list,gene\nup,TP53\nup,MYC\nup,BRCA1\ndown,ATM\ndown,EGFR\n"),
        (
            "a.csv",
            ",cluster,gene\nTP53,up,TP53\nMYC,up,MYC\nBRCA1,up,BRCA1\nATM,down,ATM\nEGFR1,down,EGFR\n",
        ),
        ("a.csv", "TP53,up\nMYC,up\nBRCA1,up\nATM,down\nEGFR,down\n"),
        ("a.tsv", "set\tgenes\nup\tTP53;MYC;BRCA1\ndown\tATM;EGFR\n"),
        ("a.tsv", "up\tTP53, MYC, BRCA1\ndown\tATM, EGFR\n"),
        ("a.tsv", "up\tTP53\tMYC\tBRCA1\ndown\tATM\tEGFR\n"),
    ],
)
def test_several_lists_keep_their_order(write, name, text):
    assert list(read(write(text, name)).items()) == list(TWO.items())


@pytest.mark.parametrize(
    ("text", "genes"),
    [
        ("TP53", ["TP53"]),
        ("ARG5,6\nMYC\nATM\n", ["ARG5,6", "ATM", "MYC"]),
        ("XYZ1\nTP53\nMYC\n", ["MYC", "TP53", "?XYZ1"]),
        ("XYZ1, TP53, MYC\n", ["MYC", "TP53", "?XYZ1"]),
        ("XYZ1\tTP53\tMYC\n", ["MYC", "TP53", "?XYZ1"]),
        ("XYZ1,0.5\nTP53,0.1\nMYC,0.3\n", ["MYC", "TP53", "?XYZ1"]),
        ("XYZ1, TP53\nXYZ2, MYC\nATM, XYZ3\n", ["ATM", "MYC", "TP53", "?XYZ1", "?XYZ2", "?XYZ3"]),
        ("entrez\n7157\n99\n", ["7157", "?99"]),
        ("1\n2\n3\n", ["1", "2", "3"]),
    ],
)
def test_no_gene_is_lost(write, text, genes):
    assert read(write(text, "hits.txt")) == {"hits": genes}


def test_columns_can_be_chosen(write):
    path = write("a,b,way\nTP53,ATM,up\nMYC,EGFR,down\n", "hits.csv")
    assert read(path, gene_column="b") == {"hits": ["ATM", "EGFR"]}
    assert read(path, gene_column="b", term_column="way") == {"up": ["ATM"], "down": ["EGFR"]}
    with pytest.raises(InputError, match="--list-gene-column"):
        read(path, gene_column="c")


def test_a_workbook_with_a_date_gets_its_hint(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "hits.xlsx", {"default_date_format": "d-mmm"}) as book:
        book.add_worksheet().write_column(0, 0, ["Gene", "TP53", datetime.date(2020, 9, 2), "MYC"])
    notes = Notes()
    assert read(tmp_path / "hits.xlsx", notes=notes) == {"hits": ["MYC", "TP53", "?2-Sep"]}
    assert "spreadsheet (2-Sep)" in notes.warnings[-1]


@pytest.mark.parametrize("delimiter", [None, "tab", "comma"])
def test_a_title_with_nothing_below_is_refused(write, delimiter):
    with pytest.raises(InputError, match=r"no gene lists|none of the genes"):
        read(write("Results from Tuesday\n"), delimiter=delimiter)


def test_case_synonyms_and_mapping(write):
    row = (
        "DB\tP1\tMYC\t\tGO:0000001\tPMID:1\tIDA\t\tP\t\tBHLHE39|MRTL\tprotein\ttaxon:9606\t1\tDB\n"
    )
    gaf, notes = write(f"!gaf-version: 2.2\n{row}", "a.gaf"), Notes()
    path = write("C1ORF43\ntp53\nBHLHE39\nE672\n", "hits.txt")
    found = read(path, [write("id\tsymbol\nE672\tBRCA1\n")], gaf, notes)
    assert found == {"hits": ["BRCA1", "C1orf43", "MYC", "TP53"]}
    assert (
        len(notes.warnings) == 1
        and "2 genes match only in another letter case" in notes.warnings[0]
    )


def test_bad_lists_stop_no_other(write):
    text, notes = "a\tna\tXYZ1\nb\tna\nc\tna\tMYC\tATM\n", Notes()
    assert read(write(text, "x.gmt"), notes=notes) == {"a": ["?XYZ1"], "b": [], "c": ["ATM", "MYC"]}
    assert "2 of 3 lists" in notes.warnings[-1]


def test_no_match_at_all_is_an_error_with_its_cause(write):
    with pytest.raises(InputError, match=r"ENSG00000141510.*Ensembl gene ids"):
        read(write("ENSG00000141510\nENSG00000136997\n"))
