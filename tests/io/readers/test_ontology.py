import pytest
from views import counts

from nfcce.data.notes import Notes
from nfcce.io.gene_sets.ontology import read_ontology
from nfcce.io.sources import Source


@pytest.fixture
def ontology(write):
    return lambda text, notes=None: read_ontology(Source(write(text)), notes or Notes())


def lineage(graph, term):
    return {list(graph.names)[column] for column in graph.ancestry([term]).indices}


@pytest.mark.parametrize(
    "tail", ["", " ! why", "! why: {a=b}", ' {source="x!y", b="}"}', " {a=1} ! why", " ! C:\\"]
)
def test_comments_and_modifiers_are_no_part_of_a_value(ontology, tail):
    lines = "[Term]|id: a|name: top|namespace: n|[Term]|id: b|name: low|is_a: a|alt_id: old|"
    lines += "[Term]|id: c|relationship: part_of b|is_obsolete: false|"
    lines += "[Term]|id: d|is_obsolete: true|replaced_by: c"
    graph = ontology("".join(f"{line}{tail}\n! id: z\n" for line in lines.split("|")))
    assert (graph.names, graph.namespaces["a"]) == ({"a": "top", "b": "low", "c": ""}, "n")
    assert (lineage(graph, "d"), lineage(graph, "old")) == ({"a", "b", "c"}, {"a", "b"})


@pytest.mark.parametrize(
    ("written", "name"),
    [
        (r"stop\! now ! why", "stop! now"),
        (r"a\\! why", "a\\"),
        (r"a\Wb\tc\nd\:\"", 'a b c d:"'),
        (r"set \{a=b\}", "set {a=b}"),
        ("N-{2-[amino]ethyl}", "N-{2-[amino]ethyl}"),
        ("two \\\nlines", "two lines"),
    ],
)
def test_escapes(ontology, written, name):
    assert ontology(f"[Term]\nid: GO\\:1\nname:{written}\n").names == {"GO:1": name}


def test_every_replacement_is_kept(ontology):
    text = "[Term]\nid: a\n[Term]\nid: b\n"
    text += "[Term]\nid: c\nis_obsolete: true\nreplaced_by: a\nreplaced_by: b\nconsider: d\n"
    assert ontology(text + "[Term]\nid: d\n").current("c") == {"a", "b"}


def test_only_terms_are_read_and_their_stanzas_add_up(ontology):
    graph = ontology(
        "default-namespace: usual\n[Term]\nid: a\n[Term]\nid: b\n"
        "[Term]\nid: c\nname: child\nnamespace: own\nis_a: a\n"
        "[Typedef]\nid: part_of\nis_obsolete: true\n[Instance]\nid: i\nname: one\n"
        "[Term]\nid: c\nrelationship: BFO:0000050 b\n"
    )
    assert graph.names == {"a": "", "b": "", "c": "child"}
    assert graph.namespaces == {"a": "usual", "b": "usual", "c": "own"}
    assert lineage(graph, "c") == {"a", "b", "c"}


def test_part_of_stays_within_a_branch_of_go(ontology):
    text = "[Term]\nid: process\nnamespace: biological_process\n"
    text += "[Term]\nid: whole\nnamespace: molecular_function\n"
    text += "[Term]\nid: part\nnamespace: molecular_function\n"
    text += "relationship: part_of process\nrelationship: part_of whole\n"
    assert lineage(ontology(text, notes := Notes()), "part") == {"part", "whole"}
    assert counts(notes) == {"part_of links between branches of GO ignored": 1}
    other = ontology(text.replace("biological_", "").replace("molecular_", ""))
    assert lineage(other, "part") == {"part", "whole", "process"}
