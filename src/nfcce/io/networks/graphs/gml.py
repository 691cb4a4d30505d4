"""GML: keys with values, where a value is a number, a quoted text or a list in brackets."""

import re
from collections.abc import Iterator
from sys import intern

from nfcce.io.networks.edges import Edges, GeneNumbers
from nfcce.io.networks.graphs import layers, text
from nfcce.io.networks.graphs.graph import Attributes, Graph
from nfcce.io.sources import LayerSource
from nfcce.io.tables.input_file import InputFile

START = re.compile(r'(?i)(?:\s|#[^\r\n]*|[a-z]\w*\s+(?:"[^"]*"|[\d.]+))*+graph\s*\[')
GAP = r"\s*+(?:#.*+\s*+)*+"
# A key with its value, the end of a list, the end of the text, or else a fault.
STEP = re.compile(rf'{GAP}(?:([^\s\[\]"]++){GAP}("[^"]*+"|\[|[^\s\[\]"]++)|(\])|(\Z)|.)')


def recognises(document: InputFile) -> bool:
    return bool(START.match(text.opening(document)))


def read(document: InputFile, source: LayerSource, genes: GeneNumbers) -> Iterator[Edges]:
    return layers.read(_graphs(document), "GML", source, genes, document.notes)


def _graphs(document: InputFile) -> Iterator[Graph]:
    graph = Graph(document.path)
    for place, values, line in _lists(document):
        if place == ["graph", "node"] and values.get("isGroup") == "1":
            graph.groups.add(values.get("id", ""))
        elif place == ["graph", "node"]:
            graph.add_node(values.pop("id", None), values, line)
        elif place == ["graph", "edge"]:
            graph.add_edge(values.pop("source", None), values.pop("target", None), values, line)
        elif place == ["graph"]:
            graph.title = values.get("name") or values.get("label", "")
            yield graph
            graph = Graph(document.path)


def _lists(document: InputFile) -> Iterator[tuple[list[str], Attributes, int]]:
    """Yield each list as it ends: the keys that lead to it, its plain values and its line."""
    content, line, counted = text.whole(document), 1, 0
    place: list[str] = []
    stack: list[tuple[Attributes, int]] = [({}, 0)]
    for step in STEP.finditer(content):
        key, value, closing, end = step.groups()
        if value == "[":
            line, counted = line + content.count("\n", counted, step.start(1)), step.start(1)
            place.append(key.lower())
            stack.append(({}, line))
            text.check_depth(len(place), document, line)
        elif value and key[0] not in "+-.0123456789":
            stack[-1][0][intern(key)] = text.unquote(value)
        elif closing and place:
            values, opened = stack.pop()
            yield place, values, opened
            if place.pop() == "labelgraphics" and "text" in values:  # As yEd draws it.
                stack[-1][0].setdefault("label", values["text"])
        elif end is None or place:
            fault = "is cut short" if end == "" else "has a stray bracket, quote or value"
            line += content.count("\n", counted, step.end() - 1)
            raise document.error(f"the GML {fault}. {text.CURE}", line)
