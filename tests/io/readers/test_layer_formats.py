import pytest
from views import counts, edges, layers, warnings

from nfcce import InputError

STRING = """protein1 protein2 neighborhood homology experimental textmining combined_score
9606.E1 9606.E2 0 90 700 100 750
9606.E2 9606.E1 0 90 700 100 750
9606.E2 9606.E3 0 0 0 450 450
"""
INFO = """#string_protein_id\tpreferred_name\tprotein_size\tannotation
9606.E1\tARF5\t180\t"Small GTPase; its name, and more
9606.E2\tNA\t277\tAnother protein
"""
BIOGRID_HEADER = [
    "#BioGRID Interaction ID",
    *(f"{name} Interactor {end}" for name in ("Entrez Gene", "Official Symbol") for end in "AB"),
    "Experimental System",
    "Experimental System Type",
    "Organism ID Interactor A",
    "Organism ID Interactor B",
]
BIOGRID = (
    "\t".join(BIOGRID_HEADER)
    + """
1 11 12 P Q Two-hybrid physical 9606 9606
2 12 - Q R Lethality genetic 9606 9606
3 11 99 P gag Two-hybrid physical 9606 11676
4 21 22 Y1 Y2 PCA physical 559292 559292
""".replace(" ", "\t")
)


def test_string_gives_a_layer_per_channel(read):
    multiplex = read(STRING)
    assert layers(multiplex) == {
        "experimental": {("9606.E1", "9606.E2"): 700},
        "textmining": {("9606.E1", "9606.E2"): 100, ("9606.E2", "9606.E3"): 450},
    }
    assert "'neighborhood' has no edges" in warnings(multiplex.notes)


def test_string_with_a_threshold_and_gene_names(read, write):
    multiplex = read(
        STRING, mapping=[write(INFO)], min_score=450, layers=["textmining", "combined_score"]
    )
    assert layers(multiplex) == {
        "combined_score": {("ARF5", "NA"): 750, ("9606.E3", "NA"): 450},
        "textmining": {("9606.E3", "NA"): 450},
    }
    assert counts(multiplex.notes)["weights below min_score dropped"] == 2
    assert "run to 1000" in warnings(read(STRING, min_score=0.4).notes)


def test_biogrid_gives_a_layer_per_system_type(read):
    multiplex = read(BIOGRID, taxon=9606)
    assert layers(multiplex) == {"genetic": {("Q", "R"): 1}, "physical": {("P", "Q"): 1}}
    assert counts(multiplex.notes) == {"interactions outside taxon 9606 dropped": 2}
    by_id = read(BIOGRID, taxon=9606, columns=[2, 3], layer_column="Experimental System")
    assert layers(by_id) == {"Two-hybrid": {("11", "12"): 1}}
    for taxon in (None, 10090):
        with pytest.raises(InputError, match=r"--taxon.*9606 \(2 rows\), 559292"):
            read(BIOGRID, taxon=taxon)


def test_mitab_prefers_gene_names(read):
    row = "uniprotkb:P1 uniprotkb:P2 - - psi-mi:x(short)|uniprotkb:SEC23A(gene_name) - - - - "
    row += "taxid:9606(human) taxid:9606(human) - - - -"
    assert edges(read(row.replace(" ", "\t").replace("_", " "))) == {("P2", "SEC23A"): 1}


@pytest.mark.parametrize("delimiter", [" ", "\t"])
def test_sif(read, delimiter):
    text = "LONE\nP pp Q R\nQ pd S\n".replace(" ", delimiter)
    multiplex = read(text)
    assert edges(multiplex) == {("P", "Q"): 1, ("P", "R"): 1, ("Q", "S"): 1}
    assert "LONE" in multiplex.genes
    assert list(read(text, layer_column=2).layers) == ["pd", "pp"]
    assert edges(read("P binds Q\nQ binds R\n")) == {("P", "Q"): 1, ("Q", "R"): 1}


@pytest.mark.parametrize(
    "text",
    [
        ",P,Q,NA,S\nP,0,2,0,0\nQ,2,0,3,0\nNA,0,3,0,0\nS,0,0,0,0\n",
        "gene\tP\tQ\tNA\tS\nS\t0\t0\t0\t1\nNA\t0\t3\t1\t0\nQ\t2\t1\t3\t0\nP\t1\t2\t0\t0\n",
        '"P" "Q" "NA" "S"\n"P" NA 2 0 0\n"Q" 2 NA 3 0\n"NA" 0 3 NA 0\n"S" 0 0 0 NA\n',
        "My matrix\n;P;Q;NA;S\nP;;;;\nQ;2,0;;;\nNA;0;3,0;;\nS;0;0;0;\n",
    ],
)
def test_matrix(read, text):
    multiplex = read(text)
    assert edges(multiplex) == {("P", "Q"): 2, ("NA", "Q"): 3}
    assert multiplex.genes == ["NA", "P", "Q", "S"]


def test_matrix_faults(read):
    with pytest.raises(InputError, match="line 3: the weight is missing"):
        read(",P,Q,R\nP,0,1,1\nQ,1,0,NA\nR,1,1,0\n")
    with pytest.raises(InputError, match="A matrix needs the genes"):
        read("0 1 1 0 0 1\n1 0 0 1 1 0\n" * 3)
