"""Graph files, laid out as each tool writes them. All the networks are made up."""

import gzip
import json
import re
from contextlib import suppress
from pathlib import Path

import igraph
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import triu

from nfcce import InputError
from nfcce.io.gene_sets.annotations import read_annotations
from nfcce.io.networks import graph, text_graphs, xml_graphs
from nfcce.io.networks.build import build_multiplex
from nfcce.io.sources import InMemory, LayerSource, SetSource


def edges(multiplex):
    genes, found = multiplex.genes, {}
    for name, layer in multiplex.layers.items():
        upper = triu(layer).tocoo()
        ends = zip(upper.row, upper.col, upper.data, strict=True)
        found[name] = {f"{genes[a]}-{genes[b]}": weight for a, b, weight in ends}
    return found


def graphml(nodes, *edges):
    """Nodes are attributes by id. An edge is two ids and its attributes."""

    def data(values):
        return "".join(f'<data key="{key}">{value}</data>' for key, value in values.items())

    lines = [f'<node id="{node}">{data(values)}</node>' for node, values in nodes.items()]
    lines += [f'<edge source="{a}" target="{b}">{data(values)}</edge>' for a, b, values in edges]
    return "\n".join(["<graphml><graph>", *lines, "</graph></graphml>"])


CYTOSCAPE = """<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key attr.name="SUID" attr.type="long" for="node" id="SUID"/>
<key attr.name="name" attr.type="string" for="node" id="name"/>
<key attr.name="SUID" attr.type="long" for="edge" id="SUID"/>
<key attr.name="name" attr.type="string" for="edge" id="name"/>
<key attr.name="score" attr.type="double" for="edge" id="score"><default>2</default></key>
<graph edgedefault="directed" id="mine">
<node id="71"><data key="SUID">71</data><data key="name">P</data></node>
<node id="73"><data key="SUID">73</data><data key="name">Q</data></node>
<node id="75"><data key="SUID">75</data><data key="name">R</data></node>
<edge source="71" target="73"><data key="SUID">77</data><data key="name">P (pp) Q</data>
<data key="score">0.5</data></edge>
<edge source="73" target="75"><data key="SUID">79</data><data key="name">Q (pp) R</data></edge>
</graph></graphml>"""
YED = """<?xml version="1.0"?><!--Created by yEd-->
<graphml xmlns:y="http://www.yworks.com/xml/graphml">
<key for="node" id="d6" yfiles.type="nodegraphics"/><key for="edge" id="d8" attr.name="weight"/>
<graph id="G"><node id="n0" yfiles.foldertype="group">
<data key="d6"><y:GroupNode><y:NodeLabel>Group 1</y:NodeLabel></y:GroupNode></data><graph id="n0:">
<node id="n0::n0"><data key="d6"><y:ShapeNode><y:NodeLabel>P<y:LabelModel>
</y:LabelModel></y:NodeLabel></y:ShapeNode></data></node>
<node id="n0::n1"><data key="d6"><y:ShapeNode><y:NodeLabel>Q</y:NodeLabel></y:ShapeNode></data>
</node></graph></node>
<node id="n1"><data key="d6"><y:ShapeNode><y:NodeLabel>R</y:NodeLabel></y:ShapeNode></data></node>
<edge source="n0::n0" target="n0::n1"><data key="d8">0.5</data></edge>
<edge source="n0::n1" target="n1"><data key="d8"><![CDATA[2]]></data></edge>
<edge source="n0" target="n1"/></graph></graphml>"""
XGMML = """<?xml version="1.0"?>
<!DOCTYPE graph SYSTEM "xgmml.dtd">
<graph label="R & D" xmlns="http://www.cs.rpi.edu/XGMML"><att name="name" value="mine"/>
<node id="-1" label="P"><graphics><att name="name" value="drawn"/></graphics></node>
<node id="-2" label="Q"><att name="alias" type="list"><att name="label" value="Z"/></att></node>
<node id="-3" label="R"/>
<node id="-4" label="group"><att><graph><node xlink:href="#-1"/></graph></att></node>
<edge source="-1" target="-2" label="P (pp) Q"><att name="weight" value="0.5" type="real"/></edge>
<edge source="-2" target="-3" weight="2"/></graph>"""
GML = """# made up
Creator "a tool [1]" graph [ directed 1
node [ id -1 graphics [ x 1.5 label "no" ] label "P" ]  # the first
node [ id -2 LabelGraphics [ text "&#81;" ] ] node[id "-3" label "R"]
edge [ root_index -7 source -1 target -2 value 5.E-1 graphics [ width 9 ] ]
edge [ root_index -8 source -2 target -3 value 2 ] ]"""
VERTICES = '% made up\n*Network mine\n*Vertices 3\n1 "P" 0.1 0.2 ic Red\n2 Q\n 3 "R"\n'
PAJEK = VERTICES + '*Arcs :1 "only"\n1 2 0.5 c Blue l "a b" [1-3]\n*Edges\n1: 3 2 2\n'
CX = """[{"numberVerification": [{"longNumber": 281474976710655}]},
{"edgeAttributes": [{"po": [7], "n": "score", "v": "0.5", "d": "double"},
 {"po": 8, "n": "score", "v": 2}, {"po": 8, "n": "citation", "v": ["a"]}]},
{"nodes": [{"@id": 0, "n": "P", "r": "x:1"}]}, {"edges": [{"@id": 7, "s": 0, "t": 1, "i": "pp"}]},
{"nodes": [{"@id": 1, "n": "Q"}, {"@id": 2}]}, {"edges": [{"@id": 8, "s": 1, "t": 2}]},
{"nodeAttributes": [{"po": 2, "n": "name", "v": "R"}]}, {"status": [{"success": true}]}]"""
CX2 = """[{"CXVersion": "2.0", "hasFragments": false},
{"attributeDeclarations": [{"nodes": {"name": {"a": "n", "d": "string"}},
 "edges": {"score": {"a": "s", "d": "double", "v": 2}}}]},
{"nodes": [{"id": 0, "x": 1, "v": {"n": "P"}}, {"id": 1, "v": {"n": "Q"}},
 {"id": 2, "v": {"n": "R"}}]},
{"edges": [{"id": 0, "s": 0, "t": 1, "v": {"s": 0.5}}, {"id": 1, "s": 1, "t": 2}]},
{"status": [{"error": "", "success": true}]}]"""
# Each is P-Q of weight 0.5 and Q-R of weight 2: its format, and the attributes that say so.
FILES = [
    (CYTOSCAPE, "GraphML", "name", "score"),
    (YED, "GraphML", "label", "weight"),
    (XGMML, "XGMML", "label", "weight"),
    (GML, "GML", "label", "value"),
    (PAJEK, "Pajek", "label", "weight"),
    (VERTICES + "*Matrix\n0 0.5 0\n0.5 0.0 2\n0 2 0\n", "Pajek", "label", "weight"),
    (CX, "CX", "name", "score"),
    (CX2, "CX2", "name", "score"),
]
PATH = {"net": {"P-Q": 0.5, "Q-R": 2}}
SAVED = [
    str.encode,
    lambda content: gzip.compress(content.encode()),
    lambda content: content.replace("\n", "\r\n").encode("utf-16"),
    lambda content: f"\n{content}".replace("\n", "\r").encode("utf-8-sig"),
]


@pytest.mark.parametrize(("content", "kind", "name", "weight"), FILES, ids=[x[1] for x in FILES])
def test_each_format_however_it_is_saved(read, content, kind, name, weight):
    how = f"read as {kind}: genes from the nodes' '{name}', weights from '{weight}'"
    for save in SAVED:
        multiplex = read(save(content))
        assert (multiplex.genes, edges(multiplex)) == (["P", "Q", "R"], PATH)
        assert (multiplex.notes.readings, multiplex.notes.warnings) == ([("net", how)], [])


@pytest.mark.parametrize("suffix", ["graphml", "gml", "net", None])
def test_what_igraph_writes_or_holds(tmp_path, suffix):
    rng = np.random.default_rng(0)
    network = igraph.Graph.Famous("Zachary")
    network.vs["name"] = genes = [f'é&"{node:02}" x' for node in range(34)]
    network.es["weight"] = (rng.integers(1, 99, 78) / 8).tolist()
    network.es["p_value"] = rng.random(78).tolist()
    if suffix:
        network.write(str(tmp_path / f"net.{suffix}"))
    path = tmp_path / f"net.{suffix}" if suffix else InMemory("net", network)
    multiplex = build_multiplex([LayerSource(path)])
    assert multiplex.genes == genes
    assert (
        multiplex.layers["net"].toarray().tolist() == network.get_adjacency(attribute="weight").data
    )


def test_our_own_export_splits_into_its_layers():
    path = Path(__file__).parents[2] / "promises/0.1.0/project/clustered/modules.graphml"
    peer, expected = igraph.Graph.Read_GraphML(str(path)), {}
    for edge in peer.es:
        pair = "-".join(sorted(peer.vs[edge.tuple]["id"]))
        expected.setdefault(edge["layer"], {})[pair] = edge["weight"]
    assert len(expected) > 1
    assert edges(build_multiplex([LayerSource(path)])) == expected


def test_the_cases(cases):
    found = build_multiplex(
        [LayerSource(cases / x) for x in ("creator.gml", "pajek-commented.net")]
    )
    pajek = {"GC1-GC2": 1, "GC2-GC3": 1}
    assert edges(found) == {"creator": {"GA1-GA2": 1}, "pajek-commented": pajek}


@pytest.mark.parametrize(("encoding", "gene"), [("Shift_JIS", "遺伝子"), ("ISO-8859-2", "Łódź")])
def test_a_declared_encoding(read, encoding, gene):
    content = CYTOSCAPE.replace("UTF-8", encoding).replace(">R<", f">{gene}<")
    assert read(content.encode(encoding)).genes == ["P", "Q", gene]


@pytest.mark.parametrize(
    ("nodes", "genes"),
    [
        ({"P": {"name": "a kinase"}, "Q": {"name": "a ligase"}}, "PQ"),
        ({"P": {"label": "kinase"}, "Q": {"label": "kinase"}}, "PQ"),
        ({"a": {"label": "P"}, "b": {"label": "Q"}}, "PQ"),
        ({"0": {"label": 0, "orf": "P"}, "1": {"label": 1, "orf": "Q"}}, "PQ"),
        ({"n0": {"name": 672}, "n1": {"name": 7157}}, ["672", "7157"]),
        ({"672": {"colour": "red"}, "7157": {"colour": "blue"}}, ["672", "7157"]),
        ({k: {"name": f"9606.E{k}", "display name": x} for k, x in ("5P", "8Q")}, "PQ"),
    ],
)
def test_the_names_of_genes(read, nodes, genes):
    multiplex = read(graphml(nodes, (*nodes, {})))
    assert (multiplex.genes, multiplex.notes.warnings) == (list(genes), [])


def test_doubtful_names_are_asked_for(read):
    nodes = {"n0": {"orf": "Y1", "short": "P"}, "n1": {"orf": "Y2", "short": "Q"}}
    content = graphml(nodes, ("n0", "n1", {"w": 3}))
    with pytest.raises(InputError, match=r"could be in .*orf.*short.*--columns"):
        read(content)
    chosen = read(content, columns=["source.short", "target.short", "w"])
    assert edges(chosen) == {"net": {"P-Q": 3}}
    with pytest.raises(InputError, match="have no 'long'"):
        read(content, columns=["source.long", "target.long"])


def test_nodes_without_names_are_reported(read):
    assert "numbered, not named" in read("*Vertices 2\n*Edges\n1 2\n").notes.warnings[0]
    multiplex = read("*Vertices 999999999999\n1 P\n2 Q\n*Edges\n1 2\n2 3\n")
    assert edges(multiplex) == {"net": {"P-Q": 1}}
    assert ("net", "edges of dropped nodes dropped", 1) in multiplex.notes.counts
    assert "have no name" in multiplex.notes.warnings[0]


@pytest.mark.parametrize(
    "key", ["pvalue", "distance", "EdgeBetweenness", "edgebetweenness", "SUID", "width", "key"]
)
def test_what_is_no_strength_is_a_weight_only_if_asked(read, key):
    content = graphml({"P": {}, "Q": {}}, ("P", "Q", {key: 4}))
    assert edges(read(content)) == {"net": {"P-Q": 1}}
    assert edges(read(content, columns=["source", "target", key])) == {"net": {"P-Q": 4}}


def test_doubtful_weights_are_asked_for_and_layers_chosen(read):
    content = graphml(
        {"P": {}, "Q": {}},
        ("P", "Q", {"kind": "x", "score_a": 2, "score_b": 3}),
        ("P", "Q", {"kind": "y", "score_a": 4}),
    )
    with pytest.raises(InputError, match=r"score_a.*score_b.*--columns"):
        read(content)
    with pytest.raises(InputError, match="line 5: the edge from P to Q has no 'score_b'"):
        read(content, columns=[1, 2, "score_b"])
    chosen = read(content, columns=[1, 2, "score_a"], layer_column="kind")
    assert edges(chosen) == {"x": {"P-Q": 2}, "y": {"P-Q": 4}}


def test_pajek_relations_lists_and_two_modes(read):
    multiplex = read(VERTICES + '*Edgeslist :1 "a b"\n1 2 3\n*Arcs :2\n2 3 4\n1: 2 3\n')
    assert edges(multiplex) == {"2": {"Q-R": 4}, "a b": {"P-Q": 1, "P-R": 1, "Q-R": 1}}
    assert ("net", "edges with no weight, given 1", 3) in multiplex.notes.counts
    two_modes = VERTICES.replace("Vertices 3", "Vertices 3 1") + "*Matrix\n5 6\n"
    assert edges(read(two_modes)) == {"net": {"P-Q": 5, "P-R": 6}}


def test_several_graphs_are_a_layer_each(read):
    first = VERTICES + "*Edges\n1 2\n*Partition kinds\n*Vertices 3\n1\n1\n2\n"
    multiplex = read(first + "*Network other\n*Vertices 2\n1 R\n2 P\n*Arcs\n1 2 3\n")
    assert edges(multiplex) == {"mine": {"P-Q": 1}, "other": {"P-R": 3}}


@pytest.mark.parametrize("content", [CYTOSCAPE, XGMML, GML, CX, CX2], ids=len)
def test_a_file_cut_anywhere_is_refused_with_its_line(read, content):
    for end in range(130, len(content), 23):
        with pytest.raises(InputError, match=r"line \d+: the \w+ (is|has) "):
            read(content[:end])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('<!DOCTYPE graphml [<!ENTITY a "b">]><graphml>&a;</graphml>', "line 1: .* entities"),
        ('<!DOCTYPE graph SYSTEM "a.dtd"><graph><node id="&a;"/></graph>', "entities"),
        ("<graphml>\n&a;</graphml>", "line 2: .*undefined entity"),
        ("<graphml>" + "<a>" * 200, "nesting is over"),
        ("graph [\n" + "a [" * 200, "line 2: the nesting is over"),
        ('[{"nodes":' + "[" * 100_000, "nested too deeply"),
        ('<?xml version="1.0"?><gexf/>', "neither GraphML nor XGMML"),
        ("<graphml><graph><hyperedge/></graph></graphml>", "hyperedges"),
        ("<graphml/>", "no graph here"),
        (CYTOSCAPE.replace('target="75"', 'target="9"'), "line 14: an edge ends at '9'"),
        (CYTOSCAPE.replace('id="75"', 'id="73"'), "line 11: two nodes have the id '73'"),
        (CYTOSCAPE.replace(">0.5<", ">-1<"), "line 12: the weight -1 is negative"),
        (GML.replace("source -2", ""), "line 6: an edge lacks"),
        (VERTICES + "*Edges\n1 2 1\n1 3 1\n2 3 x\n", "line 10: the weight 'x' is not a number"),
        (VERTICES + "*Edges\n1 4\n", "line 8: an edge ends at '4'"),
        (VERTICES + "*Edges\n1 2\n2", "line 9: an edge lacks"),
        (VERTICES + "*Edges 2\n1 2\n", "line 7: 2 edges are announced"),
        (VERTICES + "*Matrix\n0 1 1\n1 0", "line 9: the matrix has 5 values"),
        (CX2.replace("true", "false"), "the export failed"),
        ('[{"nodes": [3]}]', "not laid out as CX"),
    ],
    ids=lambda value: value[:20],
)
def test_faults(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(("module", "limit"), [(text_graphs, "MAX_SIZE"), (graph, "MAX_ITEMS")])
def test_limits_of_size(read, monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 2)
    with pytest.raises(InputError, match="over the limit"):
        read(CYTOSCAPE)


def test_only_a_long_tag_is_too_long(read, monkeypatch):
    monkeypatch.setattr(xml_graphs, "STEP", 50)
    monkeypatch.setattr(xml_graphs, "MAX_TAG", 400)
    assert edges(read(CYTOSCAPE.replace("P (pp) Q", "é" * 2000))) == PATH
    with pytest.raises(InputError, match="line 8: a tag or comment is over the limit"):
        read(CYTOSCAPE.replace("mine", "x" * 2000))


def test_json_on_one_line_is_not_held_to_the_limit_of_a_line(read, monkeypatch):
    monkeypatch.setattr("nfcce.io.tables.decoding.MAX_LINE", 100)
    assert edges(read(json.dumps(json.loads(CX)))) == PATH


def test_a_graph_is_no_set_of_genes(write):
    with pytest.raises(InputError, match="Give it as a layer"):
        read_annotations(SetSource(write("graph [\n]")), ["P"])


PIECES = ["", "\0", "é", "nan", "1e999", "null", "[]", "{}", "\\ud800", *'<>[]{}"&#*:-0\n\t ']


@st.composite
def damaged(draw):
    tokens = re.findall(r'"\w+"|\w+|\W', draw(st.sampled_from(FILES))[0])
    for _ in range(draw(st.integers(1, 3))):
        tokens[draw(st.integers(0, len(tokens) - 1))] = draw(st.sampled_from(PIECES + tokens))
    return "".join(tokens).encode()


@settings(max_examples=120, derandomize=True, database=None, deadline=None)
@given(damaged(), st.just(b"") | st.binary(max_size=20))
def test_a_damaged_graph_raises_only_input_errors(read, content, tail):
    with suppress(InputError):
        read(content + tail)


def test_genemania_nodes_go_by_their_gene_names(read):
    nodes = "".join(
        f'<node id="{at}" label="H__sapiens__1_-{at}"><att name="gene name" value="{gene}"/></node>'
        for at, gene in [(71, "GA1"), (72, "GA2")]
    )
    content = f'<graph>{nodes}<edge source="71" target="72"/></graph>'
    assert edges(read(content, "net.xgmml")) == {"net": {"GA1-GA2": 1}}
