import gzip
import json
import random

import pytest
from goatools.obo_parser import GODag
from views import counts, sets, warnings

from nfcce import InputError
from nfcce.io.gene_sets.annotations import read_annotations
from nfcce.io.sources import SetSource, Source

GENES = ["TUB1", "NA", "ARG5,6", "ACT1"]
ONE, TWO, THREE, FOUR = (f"GO:000000{number}" for number in range(1, 5))
ONTOLOGY = f"""format-version: 1.2

[Term]
id: {ONE}
name: root
namespace: biological_process

[Term]
id: {TWO}
name: part
namespace: biological_process
alt_id: GO:0000020
relationship: part_of {ONE} ! root

[Term]
id: {THREE}
name: regulator
namespace: molecular_function
relationship: regulates {ONE} ! root

[Term]
id: GO:0000030
is_obsolete: true
replaced_by: {THREE}

[Term]
id: GO:0000040
is_obsolete: true

[Typedef]
id: part_of
name: part of
"""


def gaf(symbol, term, qualifier="", evidence="IDA", aspect="P", synonyms="", taxon="taxon:4932"):
    cells = ["DB", f"id{symbol}", symbol, qualifier, term, "PMID:1", evidence, "", aspect, "a name"]
    return "\t".join([*cells, synonyms, "protein", taxon, "20200101", "DB", "", ""]) + "\n"


@pytest.fixture
def annotate(write):
    def annotate(content, genes=GENES, ontology=None, mapping=None, file="sets.txt", **options):
        source = SetSource(write(content, file), **options)
        ontology = ontology and Source(write(ontology))
        return read_annotations(
            source, genes, ontology, [Source(write(mapping))] if mapping else []
        )

    return annotate


@pytest.mark.parametrize(
    "content",
    [
        gaf("TUB1", TWO) + gaf("NA", ONE) + gaf("ARG5,6", ONE) + gaf("X", THREE),
        f"{TWO}\tna\tTUB1\tX\n{ONE}\thttp://example.org\tNA\tARG5,6\tY\n",
        f"two ({TWO})\t\tTUB1\none ({ONE})\t\tNA\tARG5,6\n",
        json.dumps({TWO: ["TUB1", 7], ONE: ["NA", "ARG5,6"], THREE: []}),
        json.dumps({TWO: {"geneSymbols": ["TUB1"]}, ONE: {"genes": ["NA", "ARG5,6"]}}),
        json.dumps({"TUB1": [TWO], "NA": [ONE], "ARG5,6": [ONE]}),
        f"go_id\tsize\tgene_ids\tgene_symbols\n{TWO}\t1\t5\tTUB1\n{ONE}\t2\t6|7\tNA|ARG5,6\n",
        f'complex,gene_name\n{TWO},TUB1\n{ONE},NA\n{ONE},"ARG5,6"\n',
        f"TUB1\t{TWO}\nNA\t{ONE}\nARG5,6\t{ONE}\nX\t{ONE};{TWO}\n",
    ],
)
def test_every_format_gives_the_same_sets(annotate, content):
    annotations = annotate(content)
    assert sets(annotations) == {ONE: {"NA", "ARG5,6"}, TWO: {"TUB1"}}
    assert (annotations.genes, annotations.terms) == (GENES, [ONE, TWO])
    assert counts(annotations.notes)["genes matched"] == 3
    assert not annotations.notes.warnings


def test_columns_can_be_named(annotate):
    table = "k\tl\tm\tn\nc1\tfirst\tTUB1, ACT1\tNA\nc2\t\tACT1\tNA\n"
    annotations = annotate(table, header=True, gene_column="m", term_column=1, name_column="l")
    assert sets(annotations) == {"c1": {"TUB1", "ACT1"}, "c2": {"ACT1"}}
    assert annotations.names == ["first", "c2"]


def test_complexes_outrank_their_go_terms(annotate):
    table = "ComplexID\tComplexName\tOrganism\tCell line\tGO ID\tsubunits(Gene name)\n"
    annotations = annotate(table + f"1\tfirst\tYeast\t\t{ONE}\tTUB1;ACT1\n")
    assert (sets(annotations), annotations.names) == ({"1": {"TUB1", "ACT1"}}, ["first"])


def test_gene2go(annotate):
    content = "#tax_id GeneID GO_ID Evidence Qualifier GO_term PubMed Category\n"
    content += f"9606 1 {ONE} IDA enables one - Function\n9606 2 {ONE} IDA NOT one - Function\n"
    content = (content + f"10090 3 {TWO} IEA - two - Process\n").replace(" ", "\t")
    annotations = annotate(content, ["1", "2", "3"], taxon=9606)
    assert (sets(annotations), annotations.names) == ({ONE: {"1"}}, ["one"])
    assert "mixes organisms" in warnings(annotate(content, ["1"]).notes)
    with pytest.raises(InputError, match="The file has 9606, 10090"):
        annotate(content, ["1"], taxon=7227)


def test_filters(annotate):
    content = (
        gaf("TUB1", ONE, "NOT|enables")
        + gaf("TUB1", TWO, evidence="ND")
        + gaf("ACT1", THREE, evidence="IEA", taxon="4932")
        + gaf("NA", FOUR, "located_in", aspect="C", taxon="taxon:4932|taxon:1")
    )
    assert annotate(content, taxon=4932).terms == [THREE, FOUR]
    assert annotate(content, evidence=["iea"]).terms == [THREE]
    assert annotate(content, namespaces=["cellular_component"]).terms == [FOUR]
    dropped = counts(annotate(content, exclude_evidence=["IEA"]).notes)
    assert [number for what, number in dropped.items() if "dropped" in what] == [1, 1, 1]
    for options in ({"evidence": ["IDA"]}, {"namespaces": ["biological_process"]}):
        with pytest.raises(InputError, match=f"--{next(iter(options))}"):
            annotate(f"TUB1\t{ONE}\n", **options)


def test_an_ambiguous_synonym_is_never_guessed(annotate):
    content = gaf("TUB1", ONE, synonyms="Y1|shared|ACT1") + gaf("ACT1", TWO, synonyms="shared|old")
    content += gaf("CDC28", THREE, synonyms="Y3")
    annotations = annotate(content, ["Y1", "shared", "ACT1", "old", "idCDC28"])
    assert sets(annotations) == {ONE: {"Y1"}, TWO: {"ACT1"}, THREE: {"idCDC28"}}
    assert counts(annotations.notes)["genes left unmatched, as their synonym is ambiguous"] == 2
    assert sets(annotate(content, ["DB:idACT1"])) == {TWO: {"DB:idACT1"}}


def test_a_mapping_serves_either_side(annotate):
    assert sets(annotate('{"c": ["Y1"]}', mapping="Y1\tACT1\n")) == {"c": {"ACT1"}}
    assert sets(annotate('{"c": ["ACT1"]}', ["Y1"], mapping="Y1\tACT1\n")) == {"c": {"Y1"}}


def test_few_or_no_matches_are_explained(annotate):
    with pytest.raises(InputError, match=r"none of .* has ACT1.* has 9.ACT1, 9.TUB1.*taxon prefix"):
        annotate(gaf("9.TUB1", ONE) + gaf("9.ACT1", ONE))
    content = json.dumps({"c": ["G0", *(f"H{i}" for i in range(1, 10))]})
    assert "only 1 of" in warnings(annotate(content, [f"G{i}" for i in range(10)]).notes)


def test_a_few_malformed_lines_are_skipped_and_many_are_an_error(annotate):
    good = "!gaf-version: 2.2\n" + gaf("TUB1", ONE) * 10
    assert "skipped 1 malformed lines. Line 12" in warnings(annotate(good + "DB\tx\n").notes)
    with pytest.raises(InputError, match=r"line 12: .*5 lines are malformed"):
        annotate(good + "DB\tx\n" * 5)


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        ("!gpa-version: 1.1\nDB\tid\tenables\tGO:0000001\tPMID:1\tECO:0000314\n", "GPAD"),
        ("!gpi-version: 1.2\nDB\tid\tTUB1\n", "GPI"),
        ("a\tb\t-\t-\t-\t-\t-\t-\t-\ttaxid:9606\ttaxid:9606\n", "PSI-MITAB"),
        (ONTOLOGY, "OBO ontology"),
    ],
)
def test_other_kinds_of_file_are_named(annotate, content, kind):
    with pytest.raises(InputError, match=f"{kind}.*not annotations"):
        annotate(content)


def test_merged_obsolete_and_unknown_terms(annotate):
    terms = ["GO:0000020", "GO:0000030", "GO:0000040", "GO:0000050"]
    content = "".join(map(gaf, GENES, terms))
    annotations = annotate(content, ontology=gzip.compress(ONTOLOGY.encode()))
    assert sets(annotations) == {ONE: {"TUB1"}, TWO: {"TUB1"}, THREE: {"NA"}}
    assert annotations.names == ["root", "part", "regulator"]
    assert {
        "annotations moved from a merged or replaced term": 2,
        "annotations to an obsolete term dropped": 1,
        "annotations to a term not in the ontology dropped": 1,
    }.items() <= counts(annotations.notes).items()
    assert annotate(content, ontology=ONTOLOGY, namespaces=["molecular_function"]).terms == [THREE]


@pytest.mark.parametrize("seed", range(5))
def test_propagation_agrees_with_goatools(annotate, write, seed):
    rng, terms = random.Random(seed), [f"GO:{number:07}" for number in range(40)]
    ontology = "format-version: 1.2\n"
    for position, term in enumerate(terms):
        ontology += f"\n[Term]\nid: {term}\n"
        for parent in rng.sample(terms[:position], min(position, 2)):
            ontology += f"{rng.choice(['is_a:', 'relationship: part_of'])} {parent}\n"
    direct = {gene: rng.choice(terms) for gene in GENES}
    dag = GODag(str(write(ontology)), {"relationship"}, prt=None)
    found = sets(annotate("".join(map(gaf, direct, direct.values())), ontology=ontology))
    for gene, term in direct.items():
        assert {t for t in found if gene in found[t]} == {term, *dag[term].get_all_upper()}


@pytest.mark.parametrize(
    ("ontology", "message"),
    [
        ("[Term]\nid: a\nis_a: b\n[Term]\nid: b\nrelationship: part_of a\n", "cycle .a > b > a"),
        ("".join(f"[Term]\nid: {i}\nis_a: {i + 1}\n" for i in range(200)), "100 terms deep"),
        ("[Term]\nid: a\nid: b\n", "not valid OBO"),
        ("TUB1\tACT1\n", "Give an OBO file"),
    ],
    ids=range(4),
)
def test_a_bad_ontology_is_refused(annotate, ontology, message):
    with pytest.raises(InputError, match=message):
        annotate(gaf("TUB1", ONE), ontology=ontology)


STRING_TERMS = f"""#string_protein_id\tcategory\tterm\tdescription
TUB1\tBiological Process (Gene Ontology)\t{TWO}\tpart
TUB1\tLocal Network Cluster (STRING)\tCL:12\ta cluster
ACT1\tLocal Network Cluster (STRING)\tCL:12\ta cluster
ACT1\tReactome Pathways\tMAP-1\ta pathway
"""


def test_strings_own_clusters_are_left_out_unless_asked_for(annotate):
    found = annotate(STRING_TERMS)
    assert sets(found) == {TWO: {"TUB1"}, "MAP-1": {"ACT1"}}
    assert [n for what, n in counts(found.notes).items() if "STRING's own" in what] == [2]
    assert sets(annotate(STRING_TERMS, string_clusters=True))["CL:12"] == {"TUB1", "ACT1"}


def test_an_ontology_leaves_terms_of_other_kinds_alone(annotate):
    found = annotate(STRING_TERMS, ontology=ONTOLOGY)
    assert sets(found) == {ONE: {"TUB1"}, TWO: {"TUB1"}, "MAP-1": {"ACT1"}}
    assert "ontology" not in warnings(found.notes)


@pytest.mark.parametrize("genes", [["YBR009C", "YNL030W", "YFL039C"], ["YNL030W", "YFL039C"]])
def test_a_record_that_covers_two_paralogues_lends_its_symbol_to_neither(annotate, genes):
    records = gaf("HHF1", ONE, synonyms="HHF1|HHF2|YBR009C|YNL030W")
    found = annotate(records + gaf("ACT1", ONE, synonyms="ACT1|YFL039C"), genes)
    assert found.symbols == {"YFL039C": "ACT1"} and sets(found) == {ONE: set(genes)}
