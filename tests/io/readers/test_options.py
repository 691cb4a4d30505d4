"""An option that is given is used or refused, and never ignored."""

import io
import zipfile

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.io import savemat
from views import edges, layers, sets

from nfcce import InputError
from nfcce.data.notes import Notes
from nfcce.io.expression.read import read_expression
from nfcce.io.expression.samples import read_traits
from nfcce.io.gene_sets.annotations import read_sets
from nfcce.io.gene_sets.lists import Matcher, read_lists
from nfcce.io.gene_sets.modules import read_modules
from nfcce.io.gene_sets.ontology import read_ontology
from nfcce.io.mapping import Renaming
from nfcce.io.networks.build import build_multiplex
from nfcce.io.sources import ExpressionSource, InMemory, LayerSource, SetSource, Source


def saved(save):
    save(content := io.BytesIO())
    return content.getvalue()


def zipped(content):
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("edges.txt", "P Q 0.5\n")


FRAME = pd.DataFrame({"from": ["P", "Q"], "to": ["Q", "R"], "weight": [0.5, 2]})
SQUARE = pd.DataFrame(np.ones((4, 4)), list("PQRS"), list("PQRS"))
BIOGRID = (
    "#BioGRID Interaction ID\tOfficial Symbol Interactor A\tOfficial Symbol Interactor B\t"
    "Experimental System Type\tOrganism ID Interactor A\tOrganism ID Interactor B\tScore\n"
    "1\tP\tQ\tphysical\t9606\t9606\t0.5\n"
)
# Any other name below is that of a file in tests/cases.
INPUTS = {
    "edges": "P Q 0.5\nQ R 2\n",
    "unweighted": "P Q\nQ R\n",
    "workbook": saved(lambda content: FRAME.to_excel(content, index=False)),
    "zip": saved(zipped),
    "mat": saved(lambda content: savemat(content, {"networks": np.ones((2, 2))})),
    "matrix": SQUARE.to_csv(),
    "string": "protein1 protein2 fusion textmining combined_score\nP Q 1 2 3\n",
    "biogrid": BIOGRID,
    "graphml": "\n".join(nx.generate_graphml(nx.Graph(["PQ", "QR"]))),
    "sif": "P pp Q R\nQ pd R\nS\n",
    "frame": InMemory("frame", FRAME),
    "square frame": InMemory("frame", SQUARE),
    "graph": InMemory("graph", nx.Graph(["PQ", "QR"])),
    "json": '{"s": ["P", "Q"], "t": ["R"]}',
    "renames": '{"P": "A"}',
    "gmt": "s\ta description\tP\tQ\nt\tanother one\tQ\tR\tS\n",
    "gene2go": "9606\t7157\tGO:0000001\tIDA\t-\ta name\t-\tProcess\n",
    "memberships": "\tone\ttwo\nP\t1\t0\nQ\t1\t1\nR\t0\t1\n",
    "pairs": "gene\tset\tname\ttaxon\nP\ts\tx\t1\nQ\ts\tx\t1\nR\tt\ty\t1\n",
    "list": "P\nQ\n",
    "named lists": "up\tP\tQ\ndown\tR\tS\n",
    "obo": "[Term]\nid: GO:0000001\n",
    "gct": "#1.2\n2\t2\nName\tDescription\ta\tb\nP\tx\t1\t2\nQ\ty\t3\t4\n",
    "values": InMemory("values", pd.DataFrame({"gene": ["P", "Q"], "a": [1, 2], "b": [3, 4]})),
    "cls": "3 2 1\n# u v\n0 1 0\n",
    "geo": '!Sample_title\t"a"\t"b"\t"c"\n!Sample_characteristics_ch1\t"t: 1"\t"t: 2"\t"t: 2"\n',
}


def read_as(purpose, path, **options):
    """Return what is read, as plain values, and the notes."""
    notes = Notes()
    if purpose == "layer":
        found = build_multiplex([LayerSource(path, **options)])
        return layers(found), found.notes
    if purpose == "sets":
        found = read_sets(SetSource(path, **options))
        return sets(found), found.notes
    readers = {
        "modules": lambda: read_modules(SetSource(path, **options), notes),
        "lists": lambda: read_lists(
            SetSource(path, **options), Matcher([*"PQRS"], (), None), notes
        ),
        "mapping": lambda: Renaming([Source(path, **options)], notes).apply(["P", "P1"]),
        "ontology": lambda: read_ontology(Source(path, **options), notes).names,
        "expression": lambda: read_expression(ExpressionSource(path, **options), notes).genes,
        "samples": lambda: read_traits(Source(path, **options), ["a", "b", "c"], notes),
    }
    return repr(readers[purpose]()), notes


@pytest.fixture
def path_of(write, cases):
    def path_of(name):
        given = INPUTS.get(name, cases / name)
        return write(given) if isinstance(given, str | bytes) else given

    return path_of


def each_option(table):
    return [
        pytest.param(purpose, name, key, value, id=f"{purpose}-{name}-{key}")
        for purpose, name, options in table
        for key, value in options.items()
    ]


GAF = "gaf-one-blank-taxon.gaf"
COLUMNS = {"columns": [1, 2], "layer_column": 3}
NO_WEIGHTS = {"min_score": 400, "decimal": "comma"}
TEXT = {"header": True, "delimiter": "comma"}
UNUSED = [
    ("layer", "edges", {"sheet": "one", "layers": ["physical"]}),
    ("layer", "unweighted", NO_WEIGHTS),
    ("layer", "workbook", {"encoding": "cp1250", "delimiter": "comma"}),
    ("layer", "mat", {**TEXT, **COLUMNS, "encoding": "cp1250", "decimal": "comma"}),
    ("layer", "matrix", {**COLUMNS, "header": False}),
    ("layer", "string", COLUMNS),
    ("layer", "biogrid", {**NO_WEIGHTS, "columns": [2, 3, 7]}),
    ("layer", "biogrid.mitab.txt", {**COLUMNS, **NO_WEIGHTS}),
    ("layer", "graphml", {**TEXT, **NO_WEIGHTS}),
    ("layer", "creator.gml", TEXT),
    ("layer", "pajek-commented.net", TEXT),
    ("layer", "network.mpx", {"header": True, "layer_column": 1, "columns": [2, 3]}),
    ("layer", "networkx.edgelist", {**TEXT, "layer_column": 3, "columns": [1, 3]}),
    ("layer", "sif", {**COLUMNS, **NO_WEIGHTS}),
    ("layer", "frame", {"sheet": "x", "header": False, "delimiter": "comma", "encoding": "cp1250"}),
    ("layer", "square frame", {"format": "sif", "layer_column": 1, "decimal": "comma"}),
    ("layer", "graph", {**TEXT, "format": "gml", "sheet": "one"}),
    ("sets", GAF, {"header": True, "gene_column": 1, "name_column": 3, "string_clusters": True}),
    ("sets", "json", {**TEXT, "term_column": 1, "evidence": ["IDA"], "exclude_evidence": ["IEA"]}),
    ("sets", "gmt", {"gene_column": 2, "namespaces": ["biological_process"]}),
    ("sets", "gene2go", {"gene_column": 1}),
    ("sets", "memberships", {"header": False, "name_column": 2}),
    ("sets", "molti-clusters.txt", {**TEXT, "gene_column": 1}),
    ("sets", "sets-name-then-genes.txt", {"name_column": 3}),
    ("sets", "gene-then-go-columns.txt", {"name_column": 2}),
    ("sets", "pairs", {"evidence": ["IDA"], "string_clusters": True}),
    ("modules", "pairs", {"name_column": 3, "namespaces": ["biological_process"], "taxon": 2}),
    ("lists", "list", {"sheet": "one", "name_column": 1, "evidence": ["IDA"]}),
    ("lists", "named lists", {"string_clusters": True}),
    ("mapping", "renames", TEXT),
    ("mapping", "stray-quotes.gaf", {"header": True}),
    ("ontology", "obo", {**TEXT, "sheet": "one"}),
    ("expression", "gct", {"header": False, "sheet": "one"}),
    ("expression", "values", {"header": False, "delimiter": "comma"}),
    ("samples", "cls", TEXT),
    ("samples", "geo", TEXT),
]
AGREEING = [
    ("layer", "edges", {"taxon": 9606, "encoding": "cp1250", "layers": ["net"]}),
    ("layer", "unweighted", {"negative": "drop", "decimal": "point"}),
    ("layer", "zip", {"sheet": "edges.txt", "encoding": "cp1250"}),
    ("layer", "workbook", {"sheet": "Sheet1", "header": True}),
    ("layer", "matrix", {"header": True, "delimiter": "comma"}),
    ("layer", "matrix-no-row-names.tsv", {"header": True}),
    ("layer", "graphml", {"encoding": "utf-8", "header": False}),
    ("layer", "networkx.edgelist", {"delimiter": "space"}),
    ("layer", "sif", {"columns": [1, 3]}),
    ("layer", "frame", {"header": True}),
    ("sets", GAF, {"delimiter": "tab", "header": False, "gene_column": 2, "term_column": "5"}),
    ("sets", "gmt", {"taxon": 9606, "term_column": 1, "string_clusters": False}),
    ("sets", "gene2go", {"gene_column": "GeneID", "evidence": ["IDA"]}),
    ("expression", "gct", {"header": True, "delimiter": "tab"}),
    ("samples", "geo", {"delimiter": "tab"}),
]


@pytest.mark.parametrize(("purpose", "name", "key", "value"), each_option(UNUSED))
def test_an_option_with_no_use_is_refused_or_if_shared_noted(path_of, purpose, name, key, value):
    path = path_of(name)
    with pytest.raises(
        InputError, match=rf"`{key}` \(--.*\) does not apply, since .*\. [GLN]"
    ) as x:
        read_as(purpose, path, **{key: value})
    assert str(x.value).startswith(f"{path}: ")

    found, notes = read_as(purpose, path, **{key: value}, shared=frozenset([key]))
    expected, usual = read_as(purpose, path)
    assert found == expected and notes.warnings == usual.warnings
    (note,) = set(notes.readings) - set(usual.readings)
    assert note.how.startswith(f"read as if `{key}` were not given: it does not apply, since ")


@pytest.mark.parametrize(("purpose", "name", "key", "value"), each_option(AGREEING))
def test_an_option_that_agrees_with_the_format_is_used(path_of, purpose, name, key, value):
    path = path_of(name)
    assert read_as(purpose, path, **{key: value}) == read_as(purpose, path)


def test_a_shared_option_still_applies_where_it_can(path_of):
    options = {"min_score": 1.5, "shared": frozenset(["min_score"])}
    both = [LayerSource(path_of(name), name=name, **options) for name in ("edges", "unweighted")]
    assert layers(build_multiplex(both)) == {
        "edges": {("Q", "R"): 2},
        "unweighted": {("P", "Q"): 1, ("Q", "R"): 1},
    }


def test_only_the_options_that_are_shared_are_spared(read):
    with pytest.raises(InputError, match="`sheet`"):
        read("P Q 2\n", sheet="one", layers=["x"], shared=frozenset(["layers"]))
    assert edges(read("P Q 2\n", layers=["x"], shared=frozenset(["layers"]))) == {("P", "Q"): 2}


def test_evidence_codes_that_come_late_are_found(write):
    path = write("gene\tterm\tevidence\nP\tGO:0000001\nQ\tGO:0000001\tIDA\n")
    source = SetSource(path, evidence=["IDA"], shared=frozenset(["evidence"]))
    assert sets(read_sets(source)) == {"GO:0000001": {"Q"}}


def test_modules_are_told_of_their_own_flag(path_of):
    with pytest.raises(InputError, match=r"--module-columns\) does not apply"):
        read_modules(SetSource(path_of("json"), gene_column=1, term_column=2))
