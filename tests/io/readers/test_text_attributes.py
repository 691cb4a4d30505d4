"""An attribute that a graph file declares as text is no weight, unless the user names it."""

import json

import pytest
from views import edges, warnings

from nfcce import InputError
from nfcce.io.networks.formats import FORMATS
from nfcce.io.sources import LAYER_FORMATS


def graphml(name, text):
    return (
        f'<graphml><key id="k" for="edge" attr.name="{name}" '
        f'attr.type="{"string" if text else "int"}"/><graph><node id="P"/><node id="Q"/>'
        '<edge source="P" target="Q"><data key="k">9606</data></edge></graph></graphml>'
    )


def xgmml(name, text):
    return (
        '<graph><node id="P"/><node id="Q"/><edge source="P" target="Q">'
        f'<att name="{name}" type="{"string" if text else "real"}" value="9606"/></edge></graph>'
    )


def gml(name, text):
    nodes = f'node [ id 1 label "P" {name} 3 ] node [ id 2 label "Q" ]'
    value = '"9606"' if text else 9606
    return f"graph [ {nodes} edge [ source 1 target 2 {name} {value} ] ]"


def cx(name, text, **attribute):
    attribute = attribute or {"v": "9606", "d": "string" if text else "integer"}
    nodes = {"nodes": [{"@id": 1, "n": "P"}, {"@id": 2, "n": "Q"}]}
    attributes = {"edgeAttributes": [{"po": 3, "n": name, **attribute}]}
    return json.dumps([nodes, {"edges": [{"@id": 3, "s": 1, "t": 2}]}, attributes])


def cx2(name, text):
    declared = {"edges": {name: {"d": "string" if text else "integer", "a": "x1"}}}
    nodes = {"nodes": [{"id": 1, "v": {"name": "P"}}, {"id": 2, "v": {"name": "Q"}}]}
    edge = {"id": 3, "s": 1, "t": 2, "v": {"x1": "9606" if text else 9606}}
    return json.dumps([{"attributeDeclarations": [declared]}, nodes, {"edges": [edge]}])


def mpx(name, text):
    kind = "STRING" if text else "NUMERIC"
    return f"#TYPE multiplex\n#EDGE ATTRIBUTES\n{name},{kind}\n#EDGES\nP,Q,ppi,9606\n"


@pytest.mark.parametrize("name", ["Species", "weight"])
@pytest.mark.parametrize("format", [graphml, xgmml, gml, cx, cx2, mpx])
def test_text_is_a_weight_only_on_request(read, format, name):
    multiplex = read(format(name, text=True))
    assert edges(multiplex) == {("P", "Q"): 1}
    assert f"(--columns) to source,target,{name}." in warnings(multiplex.notes)
    named = read(format(name, text=True), columns=["source", "target", name])
    assert edges(named) == edges(read(format(name, text=False))) == {("P", "Q"): 9606}


@pytest.mark.parametrize(
    ("name", "value", "weight"), [("Species", "9606", 1), ("overlap", 7, 7), ("score", "7", 7)]
)
def test_cx_with_no_type(read, name, value, weight):
    assert edges(read(cx(name, None, v=value))) == {("P", "Q"): weight}


def test_cx_keeps_the_errors_of_decoding(read):
    with pytest.raises(InputError, match="binary"):
        read(cx("Species", True).encode("utf-16"), encoding="cp1250")


def test_species_in_graphml(read, cases):
    assert list(edges(read((cases / "text-attribute.graphml").read_bytes())).values()) == [1] * 4


def test_each_choice_of_format_has_its_reader():
    assert [format.name for format in FORMATS if format.name != "xml"] == list(LAYER_FORMATS)
