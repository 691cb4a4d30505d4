"""The modules as a network for Cytoscape."""

import re
from collections.abc import Iterator
from xml.sax.saxutils import escape

from nfcce.io.files import StrPath, atomic
from nfcce.scores.explanation import Explanation

# Cytoscape knows the format by this namespace, and makes a column of each key.
HEAD = """\
<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="module" for="node" attr.name="module" attr.type="string"/>
<key id="module_name" for="node" attr.name="module_name" attr.type="string"/>
<key id="membership" for="node" attr.name="membership" attr.type="double"/>
<key id="rank" for="node" attr.name="rank" attr.type="int"/>
<key id="layer" for="edge" attr.name="layer" attr.type="string"/>
<key id="weight" for="edge" attr.name="weight" attr.type="double"/>
<graph id="modules" edgedefault="undirected">
"""
NOT_IN_XML = re.compile("[\x00-\x1f\ufffe\uffff]")


def write_graphml(path: StrPath, explanation: Explanation) -> None:
    """Only edges inside modules are written, so that any layout draws the modules apart."""
    with atomic(path) as scratch, scratch.open("w", encoding="utf-8", newline="\n") as out:
        out.writelines(_lines(explanation))


def _lines(explanation: Explanation) -> Iterator[str]:
    yield HEAD
    # Cytoscape names a node by its id. That rules out igraph's writer, whose ids are numbers.
    ids = [_text(row.gene) for row in explanation.genes]
    names = {row.module: _text(row.name or "") for row in explanation.modules}
    for gene, (_, module, membership, rank) in zip(ids, explanation.genes, strict=True):
        if module is not None:
            data = _data(
                module=_text(module), module_name=names[module], membership=membership, rank=rank
            )
            yield f'<node id="{gene}">{data}</node>\n'
    for size, matrix in zip(explanation.layers, explanation.edges, strict=False):
        layer, edges = _text(size.layer), matrix.tocoo()
        for a, b, weight in zip(edges.row, edges.col, edges.data.tolist(), strict=True):
            data = _data(layer=layer, weight=f"{weight:.6g}")
            yield f'<edge source="{ids[a]}" target="{ids[b]}">{data}</edge>\n'
    yield "</graph>\n</graphml>\n"


def _data(**values: object) -> str:
    return "".join(f'<data key="{key}">{value}</data>' for key, value in values.items())


def _text(text: str) -> str:
    return escape(NOT_IN_XML.sub(lambda found: ascii(found[0])[1:-1], text), {'"': "&quot;"})
