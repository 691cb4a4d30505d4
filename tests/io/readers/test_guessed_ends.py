"""A table with no signature is read as edges only if its content bears that out."""

import pytest
from views import edges

from nfcce import InputError

COLOURS = ["turquoise", "blue", "grey"]


def table(header, row, size):
    rows = ["\t".join(map(str, row(i))) for i in range(size)]
    return "\n".join(([header.replace(" ", "\t")] if header else []) + rows) + "\n"


@pytest.mark.parametrize("size", [12, 400])
@pytest.mark.parametrize(
    ("header", "row", "message"),
    [
        ("gene module", lambda i: (f"G{i}", i % 3), "as the modules"),
        ("", lambda i: (f"G{i}", i % 3), "numbers, as of modules"),
        ("", lambda i: (5000 + i, i % 3), "into groups"),
        ("", lambda i: (f"G{i}", COLOURS[i % 3]), "as the modules"),
        ("", lambda i: (f"cluster_{i % 3}", f"G{i}"), "as the modules"),
        ("", lambda i: (f"G{i}", "up" if i % 2 else "down"), "into groups"),
        ("", lambda i: (f"G{i // 2}", f"GO:000000{i % 5}"), "as the annotations"),
        ("pathway gene", lambda i: (f"W{i % 3}", f"G{i // 2}"), "as the annotations"),
        ("name degree closeness", lambda i: (f"G{i}", i % 7, i), "numbers"),
        ("SUID shared_name selected", lambda i: (i, f"G{i}", "false"), "node table"),
        ("", lambda i: (f"ENSG{i:011}", f"G{i}"), "--mapping"),
        ("probe symbol", lambda i: (f"{i}_at", f"G{i}"), "--mapping"),
        ("gene S1 S2", lambda i: (f"G{i}", i % 9, i % 7), "--expression"),
        ("S1 S2 S3", lambda i: (f"G{i}", i % 9, i % 7, 0), "--expression"),
        (" S1 S2", lambda i: (f"G{i}", i % 9, i % 7), "--expression"),
        ("gene wt ko", lambda i: (5000 + i, i % 9, i % 7), "--expression"),
        ("", lambda i: (f"G{i}", i / 7, i / 3), "--expression"),
        ("probe gene a b c d", lambda i: (f"p{i}", f"G{i // 3}", 1, 2, 3, i), "--expression"),
        ("gene sample value", lambda i: (f"G{i // 3}", f"S{i % 3}", i), "--expression"),
        ("", lambda i: (f"G{i}", f"H{i}", f"K{i}"), "two ways"),
        ("", lambda i: (f"G{i}", 500 + i, f"G{i + 1}", 501 + i), r"--columns 1,3\)"),
        (
            "study hook catch",
            lambda i: (f"E{i % 2}", f"G{i}", f"G{i + 1}"),
            "--columns 1,2.*--columns 2,3",
        ),
        (
            "ENTITYA TYPEA ENTITYB PMID SCORE",
            lambda i: (f"G{i}", "protein", f"G{i + 1}", 10**6 + i, 0.5),
            "--columns 1,3,5",
        ),
    ],
)
def test_a_table_of_another_kind_is_no_layer(read, header, row, message, size):
    with pytest.raises(InputError, match=message):
        read(table(header, row, size))


@pytest.mark.parametrize("size", [12, 400])
@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("regulator target", lambda i: (f"TF{i % 3}", f"G{i}")),
        ("target tf", lambda i: (f"G{i}", f"TF{i % 3}")),
        ("kinase substrate", lambda i: (f"KIN{i % 3}", f"G{i}")),
        ("miRNA gene", lambda i: (f"hsa-miR-{i % 3}", 5000 + i // 2)),
        ("", lambda i: (f"TF{i % 3}", f"G{i}", 0.5)),
        ("", lambda i: ("crp" if i % 2 else "fnr", f"b{i:04}")),
        ("", lambda i: (f"Abf{i % 3}p", f"YAL{i:03}C")),
        ("", lambda i: (f"G{i // 2}", f"TF{i % 3}")),
        ("", lambda i: (f"G{i}", f"H{i}")),
        ("row col weight", lambda i: (f"G{i // 2}", f"G{i + 1}", 0.5)),
        ("id entrez1 entrez2", lambda i: (f"e{i}", 5000 + i, 5001 + i)),
    ],
)
def test_bipartite_and_other_ordinary_tables_go_in(read, header, row, size):
    assert len(edges(read(table(header, row, size)))) == size


def test_a_hub_at_the_top_is_judged_with_the_whole_file(read):
    star = table("", lambda i: (f"G{i}", "C3"), 400)
    assert len(edges(read(star + "G1\tG2\n"))) == 401
    with pytest.raises(InputError, match=r"--columns. to 1,2"):
        read(star)
    assert len(edges(read(star, columns=[1, 2]))) == 400


def test_saint_names_its_preys_twice(read):
    content = table("Bait Prey PreyGene Spec SaintScore", lambda i: ("B", i, f"G{i}", 9, 0.5), 2)
    assert edges(read(content)) == {("B", "G0"): 0.5, ("B", "G1"): 0.5}


@pytest.mark.parametrize(
    "content",
    [
        "graph G {\n A -- B;\n A -- C;\n}\n",
        "digraph {\nA -> B\n}\n",
        "1 A\n2 B\n3 C\n#\n1 2\n1 3\n",
    ],
)
def test_a_drawing_is_no_table_of_edges(read, content):
    with pytest.raises(InputError, match=r"drawing.*GraphML"):
        read(content)
