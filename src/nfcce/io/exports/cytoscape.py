"""The modules as a network for Cytoscape."""

import re
from collections.abc import Iterable
from functools import cache
from xml.sax.saxutils import escape

from nfcce.io.files import StrPath, atomic

# Cytoscape knows the format by this namespace, and makes a column of each key.
HEAD = """\
<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="symbol" for="node" attr.name="symbol" attr.type="string"/>
<key id="module" for="node" attr.name="module" attr.type="string"/>
<key id="module_name" for="node" attr.name="module_name" attr.type="string"/>
<key id="membership" for="node" attr.name="membership" attr.type="double"/>
<key id="rank" for="node" attr.name="rank" attr.type="int"/>
<key id="layer" for="edge" attr.name="layer" attr.type="string"/>
<key id="weight" for="edge" attr.name="weight" attr.type="double"/>
<graph id="modules" edgedefault="undirected">
"""
NOT_IN_XML = re.compile("[\x00-\x1f\ufffe\uffff]")


def write_graphml(
    path: StrPath,
    nodes: Iterable[tuple[str, str, str, str, float, int | None]],
    edges: Iterable[tuple[str, str, str, float]],
) -> None:
    """Write GraphML. A node is a gene and an edge two, followed by their values for HEAD's keys."""
    # Cytoscape names a node by its id. That rules out igraph's writer, whose ids are numbers.
    text = cache(_text)
    with atomic(path) as scratch, scratch.open("w", encoding="utf-8", newline="\n") as out:
        out.write(HEAD)
        for gene, symbol, module, name, membership, rank in nodes:
            data = _data(symbol=text(symbol), module=text(module), module_name=text(name))
            data += _data(membership=membership, rank=rank)
            out.write(f'<node id="{text(gene)}">{data}</node>\n')
        out.writelines(
            f'<edge source="{text(a)}" target="{text(b)}"><data key="layer">{text(layer)}</data>'
            f'<data key="weight">{weight:.6g}</data></edge>\n'
            for a, b, layer, weight in edges
        )
        out.write("</graph>\n</graphml>\n")


def _data(**values: object) -> str:
    return "".join(f'<data key="{key}">{value}</data>' for key, value in values.items())


def _text(text: str) -> str:
    return escape(NOT_IN_XML.sub(lambda found: ascii(found[0])[1:-1], text), {'"': "&quot;"})
