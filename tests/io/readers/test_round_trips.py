"""Random data, written as tools and people write it, must come back exactly.

No example here may be refused. What is expected comes from the data, and never from a reader.
"""

import csv
import gzip
import io
import json

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from set_files import modules
from views import edges, sets

from nfcce import InputError
from nfcce.data.notes import Notes
from nfcce.io.expression.read import read_expression
from nfcce.io.expression.samples import read_traits
from nfcce.io.gene_sets.annotations import read_annotations, read_sets
from nfcce.io.gene_sets.lists import Matcher, read_lists
from nfcce.io.sources import ExpressionSource, SetSource, Source
from nfcce.io.tables.cells import split_regular, split_rows


def seeded(examples):
    return settings(max_examples=examples, derandomize=True, database=None, deadline=None)


GENES = ["TP53", "MYC", "HLA-A", "C1orf43", "YAL001C", "SET", "Trp53", "NKX2-1", "MT-CO1", "EGFR"]
AWKWARD = ["NA", "nan", "1e5", "007"]  # Genes that other readers take for numbers or for none.
TERMS = [f"GO:{number:07}" for number in (5515, 6412, 7049, 16020, 3677)]
SAVINGS = {
    "plain": str.encode,
    "Windows": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "old Mac": lambda text: text.replace("\n", "\r").encode(),
    "UTF-16": lambda text: text.encode("utf-16"),
    "no last line feed": lambda text: text.rstrip("\n").encode(),
    "gzip": lambda text: gzip.compress(text.encode(), mtime=0),
}
savings = st.sampled_from(list(SAVINGS)).map(SAVINGS.get)
dialects = st.fixed_dictionaries(
    {
        "delimiter": st.sampled_from("\t,;"),
        "quoting": st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_NONNUMERIC, csv.QUOTE_ALL]),
    }
)
numbers = st.integers(1, 9999).map(lambda number: number / 16)  # Exact in single precision too.


def table(rows, dialect=None):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n", **dialect or {"delimiter": "\t"}).writerows(rows)
    return text.getvalue()


@st.composite
def edge_lists(draw):
    """A triangle, then any edges: repeated, reversed or loops."""
    a, b, c = draw(st.permutations(GENES))[:3]
    genes = st.sampled_from(GENES + AWKWARD)
    pairs = [(a, b), (b, c), (c, a), *draw(st.lists(st.tuples(genes, genes), max_size=8))]
    return [(*pair, draw(numbers)) for pair in pairs]


def largest_weights(rows):
    return {tuple(sorted((a, b))): w for a, b, w in sorted(rows, key=lambda x: x[2]) if a != b}


def by_networkx(generate):
    def write(rows, _):
        graph = nx.MultiDiGraph()
        graph.add_weighted_edges_from(rows)
        return "\n".join(generate(graph)) + "\n"

    return write


def matrix(rows, dialect):
    weights = largest_weights(rows)
    genes = list(dict.fromkeys(gene for row in rows for gene in row[:2]))
    body = [[a, *(weights.get(tuple(sorted((a, b))), 0) for b in genes)] for a in genes]
    return table([["", *genes], *body], dialect)


def cx2(rows, _):
    genes = sorted({gene for row in rows for gene in row[:2]})
    nodes = [{"id": at, "v": {"name": gene}} for at, gene in enumerate(genes)]
    links = [{"s": genes.index(a), "t": genes.index(b), "v": {"score": w}} for a, b, w in rows]
    return json.dumps([{"CXVersion": "2.0"}, {"nodes": nodes}, {"edges": links}], indent=1)


def under(header, arrange=lambda *row: row):
    return lambda rows, dialect: table([header, *(arrange(*row) for row in rows)], dialect)


NETWORKS = {
    "no header": table,
    "header": under(["gene_a", "gene_b", "weight"]),
    "p-values": under(["p_value", "from", "score", "to"], lambda a, b, w: [1 / w, a, w, b]),
    "Cytoscape": under(["name", "weight"], lambda a, b, w: [f"{a} (pp) {b}", w]),
    "STRING": under(
        ["protein1", "protein2", "fusion", "homology", "combined_score"],
        lambda a, b, w: [a, b, w, 1, 999],
    ),
    "decimal comma": lambda rows, _: "".join(
        f"{a};{b};{w:.4f}\n".replace(".", ",") for a, b, w in rows
    ),
    "SIF": lambda rows, _: table([a, "pp", b, w] for a, b, w in rows),
    "mpx": lambda rows, _: (
        "#TYPE multiplex\n#EDGE ATTRIBUTES\nx,weight,NUMERIC\n#EDGES\n"
        + "".join(f"{a},{b},x,{w}\n" for a, b, w in rows)
    ),
    "matrix": matrix,
    "networkx": by_networkx(nx.generate_edgelist),
    "GraphML": by_networkx(nx.generate_graphml),
    "GML": by_networkx(nx.generate_gml),
    "Pajek": by_networkx(nx.generate_pajek),
    "CX2": cx2,
}


@pytest.mark.parametrize("format", NETWORKS)
@seeded(8)
@given(edge_lists(), dialects, savings)
def test_networks(read, format, rows, dialect, save):
    multiplex = read(save(NETWORKS[format](rows, dialect)))
    assert edges(multiplex) == largest_weights(rows)
    assert multiplex.genes == sorted({gene for row in rows for gene in row[:2]})
    (layer,) = multiplex.layers.values()
    assert layer.dtype == np.float64 and (layer != layer.T).nnz == 0 and not layer.diagonal().any()


@seeded(15)
@given(edge_lists(), dialects, savings, st.sampled_from(["high", "", "inf", "NA", -1]), st.data())
def test_a_bad_weight_is_reported_with_its_line(read, rows, dialect, save, weight, data):
    at = data.draw(st.integers(0, len(rows)))
    rows.insert(at, ("TP53", "MYC", weight))
    with pytest.raises(InputError, match=f"line {at + 2}: the weight"):
        read(save(NETWORKS["header"](rows, dialect)))


gene_sets = st.dictionaries(
    st.sampled_from(TERMS), st.sets(st.sampled_from(GENES), min_size=2).map(sorted), min_size=2
)


def pairs(members):
    return [(gene, term) for term, genes in members.items() for gene in genes]


def gaf(members, _=None):
    row = "DB\tP{0}\t{0}\t\t{1}\tPMID:1\tIDA\t\tP\t\t\tprotein\ttaxon:9606\t20200101\tDB\n"
    return "!gaf-version: 2.2\n" + "".join(row.format(*pair) for pair in pairs(members))


def memberships(members, dialect):
    rows = [[gene, *(int(gene in genes) for genes in members.values())] for gene in GENES]
    return table([["gene", *members], *rows], dialect)


SETS = {
    "GAF": gaf,
    "GMT": lambda x, _: table([term, "a description", *genes] for term, genes in x.items()),
    "JSON": lambda x, _: json.dumps(x, indent=1),
    "pairs": lambda x, dialect: table(pairs(x), dialect),
    "terms first": lambda x, dialect: table([["term", "gene"], *map(reversed, pairs(x))], dialect),
    "lists": lambda x, dialect: table(
        [["go_id", "genes"], *([term, "|".join(genes)] for term, genes in x.items())], dialect
    ),
    "membership matrix": memberships,
}


@pytest.mark.parametrize("format", SETS)
@seeded(8)
@given(gene_sets, dialects, savings)
def test_gene_sets(write, format, members, dialect, save):
    source = SetSource(write(save(SETS[format](members, dialect))))
    assert sets(read_sets(source)) == {term: set(genes) for term, genes in members.items()}
    network = next(iter(members.values()))
    expected = {term: kept for term, genes in members.items() if (kept := {*genes} & {*network})}
    assert sets(read_annotations(source, network)) == expected


@seeded(15)
@given(gene_sets, st.sets(st.permutations(TERMS).map(lambda x: tuple(sorted(x[:2])))), savings)
def test_an_ontology_adds_the_ancestors(write, members, links, save):
    graph = nx.DiGraph(list(links))  # From parent to child.
    graph.add_nodes_from(TERMS)
    stanzas = (
        f"[Term]\nid: {term}\n" + "".join(f"is_a: {x} ! a name\n" for x in graph.pred[term])
        for term in TERMS
    )
    ontology = Source(write(save("\n".join(stanzas))))
    below = {term: {term, *nx.descendants(graph, term)} for term in TERMS}
    expected = {term: {g for x in below[term] for g in members.get(x, ())} for term in TERMS}
    found = read_annotations(SetSource(write(gaf(members))), GENES, ontology)
    assert sets(found) == {term: genes for term, genes in expected.items() if genes}


@seeded(15)
@given(edge_lists(), st.data(), dialects, savings, st.booleans())
def test_a_mapping_renames_and_merges(read, write, rows, data, dialect, save, as_json):
    symbols = st.sampled_from(["ACT1", "TUB1", "RPL3"])
    # The first gene keeps its name, so that not every edge becomes a loop.
    ids = st.sampled_from([gene for gene in GENES if gene != rows[0][0]])
    new = data.draw(st.dictionaries(ids, symbols, min_size=1))
    text = json.dumps(new) if as_json else table([["id", "symbol"], *new.items()], dialect)
    found = read(NETWORKS["header"](rows, dialect), mapping=[write(save(text))])
    assert edges(found) == largest_weights([(new.get(a, a), new.get(b, b), w) for a, b, w in rows])


@pytest.mark.parametrize("header", [["gene", "module"], ["name", "cluster"], None])
@seeded(8)
@given(st.permutations(GENES), st.sampled_from([(5, 8), (6, 9), (7, 10)]), dialects, savings)
def test_modules(write, header, genes, cuts, dialect, save):
    parts = [part for part in map(list, np.split(genes, cuts)) if part]  # By falling size.
    rows = sorted((gene, number) for number, part in enumerate(parts, 1) for gene in part)
    path = write(save(table([header, *rows] if header else rows, dialect)))
    assert modules(path) == list(map(set, parts))


@seeded(25)
@given(
    st.sets(st.sampled_from(GENES), min_size=1).map(sorted),
    st.sampled_from(["\n", " ", ", ", ",", ";", "\t", "|"]),
    st.sampled_from([None, "tab"]),
    savings,
)
def test_gene_lists(write, genes, between, delimiter, save):
    source = SetSource(write(save(between.join(genes) + "\n")), delimiter=delimiter)
    (found,) = read_lists(source, Matcher(GENES, (), None), Notes())
    assert sorted(GENES[at] for at in found.members) == genes and not found.unmatched


SAMPLES = [f"GSM{number}" for number in range(1001, 1005)]
row_of_values = st.lists(numbers | numbers | st.just(np.nan), min_size=4, max_size=4)


@pytest.mark.parametrize("layout", ["rows", "columns", "R", "GCT", "GEO"])
@seeded(8)
@given(
    st.lists(row_of_values, min_size=2, max_size=8),
    st.sampled_from(["NA", "", "NaN", "#N/A"]),
    dialects,
    savings,
)
def test_expression(write, layout, values, missing, dialect, save):
    values = [[1.5, 2.5, 3.5, 4.5], *values]  # So that no sample is empty.
    genes = GENES[: len(values)]
    cells = [[missing if np.isnan(x) else x for x in row] for row in values]
    rows = [["gene", *SAMPLES], *([gene, *row] for gene, row in zip(genes, cells, strict=True))]
    described = table([name, "Description", *rest] for name, *rest in rows)
    text = {
        "rows": table(rows, dialect),
        "columns": table(zip(["sample", *SAMPLES], *rows[1:], strict=True), dialect),
        "R": table([SAMPLES, *rows[1:]], dialect),
        "GCT": f"#1.2\n{len(genes)}\t4\n{described}",
        "GEO": f"!series_matrix_table_begin\n{table(rows)}!series_matrix_table_end\n",
    }[layout]
    found = read_expression(ExpressionSource(write(save(text))), Notes())
    assert (found.genes, found.samples) == (genes, SAMPLES)
    np.testing.assert_array_equal(found.values, np.array(values, np.float32), strict=True)


@seeded(15)
@given(
    st.permutations(SAMPLES),
    st.permutations(["WT", "WT", "knock out", "knock out"]),
    st.lists(numbers, min_size=4, max_size=4, unique=True),
    st.booleans(),
    dialects,
    savings,
)
def test_traits(write, order, groups, ages, transposed, dialect, save):
    rows = [("sample", "genotype", "age"), *zip(order, groups, ages, strict=True)]
    text = table(zip(*rows, strict=True) if transposed else rows, dialect)
    traits = read_traits(Source(write(save(text))), SAMPLES, Notes())
    assert list(traits) == ["genotype", "age"]
    assert list(zip(SAMPLES, *traits.values(), strict=True)) == sorted(rows[1:])


def test_r_s_short_header_above_empty_last_cells(read, write):
    text = "from,to,weight,note\n1,P,Q,0.5,x\n2,Q,R,2,\n3,R,P,3,\n"
    assert edges(read(text)) == {("P", "Q"): 0.5, ("Q", "R"): 2, ("P", "R"): 3}
    assert modules(write("module,note\nP,m1,x\nQ,m1,\nR,m2,\nS,m2,\n")) == [{*"PQ"}, {*"RS"}]
    traits = read_traits(Source(write("group,age\na,u,3\nb,u,\nc,v,\n")), [*"abc"], Notes())
    assert traits["group"].tolist() == ["u", "u", "v"]
    path = write("S1,S2,S3\nTP53,1.5,2,3\nMYC,4,5,\nEGFR,6,7,\n")
    found = read_expression(ExpressionSource(path, genes_in="rows"), Notes())
    assert found.samples == ["S1", "S2", "S3"] and found.values[:, 0].tolist() == [1.5, 4, 6]


def test_the_last_set_of_a_gmt_is_no_header(write):
    path = write("one\ta description\tHLA-A\tMYC\tTP53\ntwo\ta description\tSET\tTP53\n")
    assert sets(read_sets(SetSource(path)))["two"] == {"SET", "TP53"}


@seeded(60)
@given(
    st.lists(
        st.tuples(
            st.sampled_from(["P", " Q ", '"R"', "é"]),
            st.sampled_from(["P", " Q ", '"R"', "#", "", '"a b"', '"c,d"', 'e"f']),
        ),
        min_size=1,
        max_size=3,
    ),
    st.sampled_from("\t, "),
)
def test_both_ways_to_split_agree_with_the_csv_module(rows, delimiter):
    lines = [delimiter.join(row) for row in rows]
    parsed = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    expected = [[cell.strip() for cell in cells if cell.strip()] for cells in parsed]
    text = "\n".join(lines) + "\n"
    assert [row.cells for row in split_rows(text, 1, delimiter)] == expected
    if (columns := split_regular(text, delimiter, 2)) is not None:  # It may decline.
        assert [list(filter(None, row)) for row in zip(*columns, strict=True)] == expected
