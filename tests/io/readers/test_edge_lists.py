import csv
import io
import random

import pytest
from views import counts, edges, layers

from nfcce import InputError
from nfcce.io.tables import decoding

GENES = ["NA", "nan", "1e5", "007", "ARG5,6", "SET", "TF", "C1orf112", "YAL001C", "Actb", "null"]
HEADERS = [None, ("Gene_A", "Gene_B", "Weight"), ("V1", "V2", "V3"), ("source", "target", "score")]


@pytest.mark.parametrize("seed", range(300))
def test_a_network_is_the_same_however_it_is_saved(read, monkeypatch, seed):
    monkeypatch.setattr(decoding, "CHUNK", 200)
    choose = (rng := random.Random(seed)).choice
    weighted, delimiter, header = choose([True, False]), choose("\t,; "), choose(HEADERS)
    pairs = sorted({tuple(sorted(rng.sample(GENES, 2))) for _ in range(choose([12, 400]))})
    truth = {pair: rng.randint(1, 99) / 100 if weighted else 1 for pair in pairs}
    mark = "." if delimiter == "," else choose(".,")
    rows = [
        [*rng.sample(pair, 2), str(weight).replace(".", mark)][: 2 + weighted]
        for pair, weight in truth.items()
        for _ in range(choose([1, 2, 15]))
    ]
    rng.shuffle(rows)
    if header:
        extra = choose([[], ["note"]])
        rows = [[*header[: 2 + weighted], *extra], *(row + ["seen"] * len(extra) for row in rows)]
    rows.insert(rng.randrange(len(rows)), [])
    text = io.StringIO()
    text.write(choose(["", "# made by hand, 2020\n", "Interactions of some genes in yeast\n\n"]))
    quoting = choose([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(text, delimiter=delimiter, quoting=quoting).writerows(rows)
    assert edges(read(text.getvalue())) == truth


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A\tB\n", "A-B"),
        ("A B\nB C\nX Y\n", "A-B B-C X-Y"),
        ("A B\nC D\n", "A-B C-D"),
        ("gene1 gene2\ngene3 gene4\n", "gene1-gene2 gene3-gene4"),
        ("TP53\tMDM2\nSET\tTF\nATM\tCHEK2\n", "ATM-CHEK2 MDM2-TP53 SET-TF"),
        ("TABLE S1\nP\tQ\nQ\tR\n", "P-Q Q-R"),
        ("P\tQ\t1\t2020\nQ\tR\t1\t2021\nR\tP\t1\t2022\n", "P-Q P-R Q-R"),
        ("A\tactivates\tB\nC\tinhibits\tD\n", "A-B C-D"),
        ("src,dst\nActb,Gapdh\n", "Actb-Gapdh"),
        ("# protein interaction network\nP Q 1\n", "P-Q"),
        ("Protein interaction network\nfrom to weight\nP Q 1\n", "P-Q"),
        ("1,2\n2,3\n", "1-2 2-3"),
        ("P 1,Q 1\nQ 1,R 1\n", "P_1-Q_1 Q_1-R_1"),
        ("P, Q\nQ, R\n", "P-Q Q-R"),
        ("1 2 1\n2 3 1\n1 3 1\n", "1-2 1-3 2-3"),
        ("A\tB\nTP53\tMDM2\n", "MDM2-TP53"),
        ("GENEA\tGENEB\nTP53\tMDM2\n", "MDM2-TP53"),
        ("Köder;Beute\nTP53;MDM2\nATM;MDM2\n", "ATM-MDM2 MDM2-TP53"),
        ("0,1\nTP53,MDM2\n", "MDM2-TP53"),
        (",from,to\n0,P,Q\n1,Q,R\n", "P-Q Q-R"),
        ('"from" "to"\n"1" "P" "Q"\n"2" "Q" "R"\n', "P-Q Q-R"),
        ("# id\tgene1\tgene2\ne1\tP\tQ\n", "P-Q"),
        ("from\tto\nP\tQ\nfrom\tto\nQ\tR\n", "P-Q Q-R"),
        ("method,prey,bait,pmid\nY2H,P,Q,1234\n", "P-Q"),
        ("sep=;\n P ; Q ;\n;;\nQ\xa0;R;\n", "P-Q Q-R"),
        ('from,to,note\nP,Q,"two\nlines"\nQ,R,\n', "P-Q Q-R"),
        ('from\tto\tnote\nP\tQ\t"open\nQ\tR\tx\n', "P-Q Q-R"),
    ],
)
def test_headers_and_columns_are_told_from_data(read, text, expected):
    assert edges(read(text)) == {
        tuple(pair.replace("_", " ").split("-")): 1 for pair in expected.split()
    }


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("P\tQ\t1\n\nQ\tR\n", "line 3: the weight is missing"),
        ("P\tQ\nQ\tR\t1\nR\tS\t2\n", "line 1: the weight is missing"),
        ("P Q NA\nQ R 1\n", "line 1: the weight is missing"),
        ("P Q high\nQ R 1\nR S 2\n", "line 1: the weight 'high' is not a number"),
        ("P Q 1\nQ R inf\n", "line 2: the weight 'inf' is infinite"),
        ("P Q 1\nQ R 1e999\n", "line 2: .* is infinite"),
        ("P Q 1\nQ R -2\n", "line 2: .*negative.*--negative.*drop.*absolute"),
        ("P,Q\n,R\n", "line 2: an edge needs two genes"),
        ('P,Q\nQ,"R\nR,S\n', "line 2: a quote"),
        ("from,to,weight\nP,Q,1\nQ,R,0,5\n", "line 3: the row has 4 cells"),
        ("P;Q;1,234\nQ;R;2,500\n", "line 1: .*decimals or thousands.*--decimal"),
        ("from,to,liver,brain\nP,Q,1,2\n", "any of 'liver', 'brain'.*--columns"),
        ("ppi P Q 1\nppi Q R 1\n", "--layer-column"),
        ("gene,s1,s2\nP,0.25,1.5\nQ,0.75,2.5\n", "expression"),
        ("P Q\t1\nQ R\t2\n", "both genes.*--delimiter"),
        ("P\nQ\nR\n", "two columns"),
        ("P\tP\n", "no edges .self-loops dropped: 1"),
    ],
)
def test_faults_name_the_line_and_the_cure(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_line_numbers_hold_deep_in_a_file(read):
    with pytest.raises(InputError, match="line 30002:"):
        read("from to weight\n" + "P Q 1\n" * 30_000 + "Q R x\n")


@pytest.mark.parametrize(
    ("weights", "decimal", "expected"),
    [
        (("1,234", "2,500"), "comma", [1.234, 2.5]),
        (("1,234", "2,500"), "point", [1234, 2500]),
        (("1,234.5", "0.5"), None, [1234.5, 0.5]),
        (("1.234,5", "0,5"), None, [1234.5, 0.5]),
        (("1 234,5", "2,5e-3"), None, [1234.5, 0.0025]),
    ],
)
def test_decimal_marks(read, weights, decimal, expected):
    found = edges(read("P;Q;{}\nQ;R;{}\n".format(*weights), decimal=decimal))
    assert [found["P", "Q"], found["Q", "R"]] == expected


def test_options_settle_the_layout(read):
    table = "from,to,liver,brain\nP,Q,1,2\n"
    assert edges(read(table, columns=["from", "to", "brain"])) == {("P", "Q"): 2}
    assert edges(read(table, columns=[1, "2"])) == {("P", "Q"): 1}
    assert edges(read("A B\nP1 Q1\n", header=False)) == {("A", "B"): 1, ("P1", "Q1"): 1}
    assert edges(read("K L\nP Q\n", header=True)) == {("P", "Q"): 1}
    assert edges(read("P;1 Q\n", delimiter="space")) == {("P;1", "Q"): 1}
    with pytest.raises(InputError, match=r"no column 'heart'.*liver, brain"):
        read(table, columns=[1, 2, "heart"])


def test_a_long_table(read):
    table = "layer,from,to,weight\nl10,P,Q,1\nl2,Q,R,2\nl10,R,S,3\n"
    multiplex = read(table, weight={"l10": 4})
    assert layers(multiplex) == {"l2": {("Q", "R"): 2}, "l10": {("P", "Q"): 1, ("R", "S"): 3}}
    assert multiplex.weights == [1, 4]
    chosen = read(table, layers=["l2"], name="mine")
    assert list(chosen.layers) == ["mine_l2"]
    assert counts(chosen.notes) == {"layers not chosen": 1}
    assert list(read("b P Q 1\na Q R 1\n", layer_column=1).layers) == ["a", "b"]
    with pytest.raises(InputError, match="names l3, but the layers here are l10, l2"):
        read(table, layers=["l3"])
