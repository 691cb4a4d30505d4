"""Networks as other tools export them in text."""

import networkx as nx
import pytest
from views import counts, edges, layers, warnings

from nfcce import InputError

# By case: its genes, each layer's edges, the sum of its weights, and how it is said to be read.
CASES = {
    "cytoscape-edges.csv": (5, [10], 5, "Cytoscape edge table: genes from 'name', weights from 'w"),
    "cytoscape-edges-betweenness.csv": (5, [10], 5, "weights from 'weight'"),
    "extended-sif.txt": (5, [6], 6, "extended SIF"),
    "sif-with-weight.sif": (5, [8], 5.8, "weights from column 4"),
    "muxviz.edges": (6, [5, 4], 9, "layers from column 1"),
    "biogrid.mitab.txt": (5, [3, 4], 7, "BioGRID's PSI-MITAB"),
    "matrix-no-row-names.tsv": (5, [10], 7, "a matrix: genes above the columns,"),
    "matrix-repeated-gene.csv": (3, [3], 1.4, "a matrix"),
    "networkx.edgelist": (5, [6], 3.9, "networkx"),
    "hippie.txt": (5, [8], 6.36, "HIPPIE, by Entrez id: genes from column 2 and column 4"),
    "network.mpx": (5, [4, 4], 8, "multinet"),
}
PATH = {("P", "Q"): 0.5, ("Q", "R"): 0.25}
UNWEIGHTED = dict.fromkeys(PATH, 1)


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize("renamed", [False, True])
def test_cases(read, cases, name, renamed):
    genes, sizes, weight, how = CASES[name]
    multiplex = read((cases / name).read_bytes(), "net.txt" if renamed else name)
    found = layers(multiplex).values()
    assert (len(multiplex.genes), list(map(len, found))) == (genes, sizes)
    assert sum(sum(layer.values()) for layer in found) == pytest.approx(weight)
    (reading,) = multiplex.notes.readings
    assert how in reading.how and not multiplex.notes.warnings


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("SUID,name,stringdb::fusion,stringdb::score\n7,P (pp) Q,0,.5\n8,Q (pp) R,1,.25", PATH),
        ("SUID,EdgeBetweenness,name,shared name\n7,2.5,,P (pp) Q\n8,4,,Q () R", UNWEIGHTED),
        ("SUID,shared name,interaction,source,target\n7,e1,pp,P,Q\n8,e2,pp,Q,R", UNWEIGHTED),
        ("fromNode toNode weight direction\nP Q .5 undirected\nQ R .25 undirected", PATH),
        ("P Q 0 M0039 0.5\nQ R 0 M0039 0.25", PATH),
        ("GeneA GeneB SymbolA SymbolB pW pNI pInt\nP Q p q 0 .5 .5\nQ R q r 0 .7 .25", PATH),
        ("#0:PFC\t1:FBS_max\t2:Gene1\t3:Gene2\n.5\t9\tP\tQ\n.25\t7\tQ\tR", PATH),
        ("0:ProteinA\t1:ProteinB\t2:FBS\t5:PPV\nP\tQ\t9\t.5\nQ\tR\t7\t.25", PATH),
        ("uniprot1 uniprot2 symbol1 symbol2 methods liver\nP Q p q x 1\nQ R q r x 0", UNWEIGHTED),
        ("source target is_directed is_stimulation\nP Q 1 0\nQ R 0 1", UNWEIGHTED),
        ("tf confidence target mor\nP A Q 1\nQ B R -1", UNWEIGHTED),
        ("P Q Repression 123456\nQ R Unknown 123456;234567", UNWEIGHTED),
        ("Gene_A\tGene_B\tWeight\nP\tQ\t5.0E-1\nQ\tR\t2.5E-1", PATH),
        ("SUID,name,pearson,mcl::cluster\n7,P (pp) Q,.5,1\n8,Q (pp) R,.25,1", PATH),
        ("P (pp) Q\t.5\nQ (pp) R\t.25", PATH),
        ("1\t2" + "\tNA" * 20 + "\t3\t0.5", {("1", "2"): 0.5}),
        ("P pp Q 0.5\nQ pd R 0.25\nLONE", PATH),
        ("P 0.5 Q\nQ 0.25 R", PATH),
        ("source interaction target pmid\nP pp Q 123\nQ pp R 456", UNWEIGHTED),
        ("P Q {'weight': np.float64(0.5), 'note': 'a, b'}\nQ R {'n': 3, 'weight': 0.25}", PATH),
        ("P Q {}\nQ R {}", UNWEIGHTED),
    ],
)
def test_known_exports(read, text, expected):
    assert edges(read(text)) == expected


def test_cytoscape_s_names_and_columns(read):
    text = "interaction,name,mcl::cluster\npp,l(2)gl (old) (pp) E(spl),3\n"
    multiplex = read(text)
    assert edges(multiplex) == {("E(spl)", "l(2)gl (old)"): 1}
    assert "source,target" in warnings(multiplex.notes)
    assert [*edges(read(text, columns=["source", "target", 3])).values()] == [3]
    with pytest.raises(InputError, match="line 5: the edge's name, 'x'"):
        read(text + "pp,P (pp) Q,1\n" * 2 + "pp,x,1\n")


def test_extended_sif_under_the_released_format(read, cases):
    multiplex = read((cases / "extended-sif.txt").read_bytes(), format="sif")
    assert len(edges(multiplex)) == 6
    assert counts(multiplex.notes) == {"lines of a second table skipped": 6}


def test_further_columns_of_sif_are_a_question(read):
    text = "".join(f"G{i} pp G{i + 1} DbOne\n" for i in range(5))
    with pytest.raises(InputError, match=r"partners.*--format.*--columns"):
        read(text)
    assert (len(read(text, columns=[1, 3]).genes), len(read(text, format="sif").genes)) == (6, 7)


@pytest.mark.parametrize(
    "row", ["G{0} pp H{0} 0.5 x", "10{0} pp 20{0} 90{0}", "G{0} pp H http://x"]
)
def test_what_follows_a_partner_is_no_gene_unasked(read, row):
    with pytest.raises(InputError, match="further partners"):
        read("\n".join(map(row.format, range(4))))


def test_hippie_s_unnamed_genes_are_counted(read):
    multiplex = read("\t1\tB_HUMAN,C_HUMAN\t2\t0.5\tsources:x\nA_HUMAN\t\t\t2\t0\tsources:x\n")
    assert edges(multiplex) == {("1", "2"): 0.5}
    assert counts(multiplex.notes) == {"interactions with an unnamed gene dropped": 1}


def test_biogrid_s_mitab_is_by_symbol_and_type(read, cases):
    text = (cases / "biogrid.mitab.txt").read_text()
    newer = text.replace("MI:0794", "MI:2370").replace("MI:0254", "MI:0000").replace("genetic", "")
    for found in (layers(read(text)), layers(read(newer))):
        assert list(found) == ["genetic", "physical"]
        assert set(found["physical"]) == {("GA1", f"GA{i}") for i in range(2, 6)}


@pytest.mark.parametrize("delimiter", " \t,")
def test_what_networkx_writes(read, tmp_path, delimiter):
    graph = nx.Graph([("P", "Q", {"weight": 0.5, "kind": "a, b"}), ("Q", "R", {"weight": 0.25})])
    graph.add_edge("R", "S")
    nx.write_edgelist(graph, tmp_path / "net", delimiter=delimiter)
    text = (tmp_path / "net").read_text()
    assert edges(multiplex := read(text)) == PATH | {("R", "S"): 1}
    assert counts(multiplex.notes) == {"edges with no weight, given 1": 1}
    with pytest.raises(InputError, match=r"line 4: .*whole dict"):
        read(text + text[:12])


@pytest.mark.parametrize(
    "text",
    [
        "P a Q a 0.5\nQ a R a 0.25\nP a P b 1\nP b R b 2\n",
        "-- made up\n#TYPE\nmultilayer\n#EDGE ATTRIBUTES\nweight,numeric\n#EDGES\n"
        "P,a,Q,a,0.5\nQ,a,R,a,0.25\nP,a,P,b,1\nP,b,R,b,2\n",
        "#TYPE multiplex\n#EDGE ATTRIBUTES\na,note,STRING\nweight,NUMERIC\n#ACTORS\nP,3\n#EDGES\n"
        "P,Q,a,x,0.5\nQ,R,a,y,0.25\nP,R,b,2\n",
    ],
)
def test_multiplexes(read, text):
    multiplex = read(text)
    assert layers(multiplex) == {"a": PATH, "b": {("P", "R"): 2}}
    assert counts(multiplex.notes).get("edges between layers dropped", 0) == text.count("P b 1") + (
        "multilayer" in text
    )


def test_three_columns_of_numbers_that_may_start_with_a_layer(read):
    text = "1 1 2\n1 1 3\n1 2 3\n2 1 2\n2 1 4\n2 3 4\n"
    with pytest.raises(InputError, match=r"--columns 1,2,3.*--columns 2,3 --layer-column 1"):
        read(text)
    assert list(read(text, layer_column=1).layers) == ["1", "2"]


def test_numbered_genes_with_a_year_are_no_multiplex(read):
    assert len(edges(read("1 2 1 2020\n1 3 1 2021\n2 3 1 2020\n2 4 2 2019\n"))) == 4


GENES = ["HLA-A", "7157", "P", "Q"]
MATRIX = [[1, 0.5, 0, 0.25], [0.5, 1, 0.75, 0], [0, 0.75, 1, 0], [0.25, 0, 0, 1]]


@pytest.mark.parametrize(
    ("above", "before"),
    [
        (GENES, None),
        (["HLA.A", "X7157", "P", "Q"], GENES),
        (["", "HLA.A", "X7157", "P", "Q"], GENES),
        (["", *GENES], "1234"),
        (GENES, "1234"),
        (["V1", "V2", "V3", "V4"], GENES),
        (None, GENES),
    ],
)
def test_matrices_as_r_writes_them(read, above, before):
    rows = [[before[i], *row] if before else row for i, row in enumerate(MATRIX)]
    lines = [",".join(map(str, row)) + "\n" for row in ([above] if above else []) + rows]
    multiplex = read("".join(lines))
    assert edges(multiplex) == {("7157", "HLA-A"): 0.5, ("HLA-A", "Q"): 0.25, ("7157", "P"): 0.75}
    assert multiplex.genes == sorted(GENES) and not multiplex.notes.warnings


@pytest.mark.parametrize(
    "text",
    [
        "P,Q,R\nNA,0.5,0\n0.5,NA,0.25\n0,0.25,NA\n",
        ",P,Q,R\nP,1,0.5,0\nQ,NA,1,0.25\nR,NA,NA,1\n",
        "P,Q,R\nNA,NA,NA\n0.5,NA,NA\n0,0.25,NA\n",
    ],
)
def test_na_on_the_diagonal_or_in_a_whole_half(read, text):
    assert edges(read(text)) == PATH


def test_a_matrix_with_one_margin_must_be_square(read, cases):
    lines = (cases / "matrix-no-row-names.tsv").read_text().splitlines(keepends=True)
    with pytest.raises(InputError, match="fewer rows than its 5 columns"):
        read("".join(lines[:-1]))


def test_a_damaged_matrix_gives_no_fractions_as_genes(read, cases):
    text = (cases / "matrix-no-row-names.tsv").read_text()
    assert len(edges(read("My matrix\n" + text.replace("0.8", "8e-1", 1)))) == 10
    with pytest.raises(InputError, match="fractions"):
        read(text.replace("\n1\t0.8", "\n\t0.3"))


def test_r_s_suffix_for_a_repeated_gene(read):
    assert read("P Q Q.1 R\nP 1 2 3 4\nQ 2 1 0 0\nQ 3 0 1 0\nR 4 0 0 1\n").genes == ["P", "Q", "R"]


def test_mapping_files_say_how_they_were_read(read, write):
    mapping = [write("id,symbol,alias\nP,A,x\n", "ids.csv"), write('{"Q": "B"}', "more.json")]
    assert dict(read("P Q\n", mapping=mapping).notes.readings) == {
        "net": "read as an edge list: genes from column 1 and column 2, no weights",
        "ids": "read as a table of ids: 'id', 'alias' renamed to 'symbol'",
        "more": "read as a mapping in JSON: keys renamed to values",
    }


def test_genemania_edges_need_the_names_of_their_genes(read):
    header = "data type,name,normalized max weight,shared interaction,shared name"
    name = "H__sapiens__1_-71|H__sapiens__1_-72|Pathway"
    row = f"Pathway,{name},0.25,,{name}"
    with pytest.raises(InputError, match=r"only the app's own ids.*GraphML"):
        read(f"{header}\n{row}\n")
    assert edges(read(f"{header},source,target\n{row},GA1,GA2\n")) == {("GA1", "GA2"): 0.25}
