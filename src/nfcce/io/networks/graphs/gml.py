"""Read GML: keys with values, where a value is a number, a quoted text or a list in brackets."""

import re
from collections.abc import Iterator
from sys import intern

from nfcce.io.networks import graph as layers
from nfcce.io.networks.edges import Edges, GeneIndex
from nfcce.io.networks.graphs import text
from nfcce.io.networks.graphs.graph import Attributes, Graph
from nfcce.io.sources import LayerSource
from nfcce.io.tables.input_file import InputFile

START = re.compile(r'(?i)(?:\s|#[^\r\n]*|[a-z]\w*\s+(?:"[^"]*"|[\d.]+))*+graph\s*\[')
SKIPPED = r"\s*+(?:#.*+\s*+)*+"
# A key with its value, the end of a list, the end of the text, or else a syntax error.
TOKEN = re.compile(rf'{SKIPPED}(?:([^\s\[\]"]++){SKIPPED}("[^"]*+"|\[|[^\s\[\]"]++)|(\])|(\Z)|.)')


def recognises(file: InputFile) -> bool:
    return bool(START.match(text.opening(file)))


def read(file: InputFile, source: LayerSource, genes: GeneIndex) -> Iterator[Edges]:
    return layers.read(_graphs(file), "GML", file, source, genes)


def _graphs(file: InputFile) -> Iterator[Graph]:
    """Yield each graph in the file."""
    graph = Graph(file.path)
    for path, values, line in _lists(file):
        if path == ["graph", "node"] and values.get("isGroup") == "1":
            graph.groups.add(values.get("id", ""))
        elif path == ["graph", "node"]:
            graph.add_node(values.pop("id", None), values, line)
        elif path == ["graph", "edge"]:
            graph.add_edge(values.pop("source", None), values.pop("target", None), values, line)
        elif path == ["graph"]:
            graph.title = values.get("name") or values.get("label", "")
            yield graph
            graph = Graph(file.path)


def _lists(file: InputFile) -> Iterator[tuple[list[str], Attributes, int]]:
    """Yield each list as it ends: the keys that lead to it, its plain values and its line."""
    content, line, counted = text.whole(file), 1, 0
    path: list[str] = []
    stack: list[tuple[Attributes, int]] = [({}, 0)]
    for token in TOKEN.finditer(content):
        key, value, closing, end = token.groups()
        if value == "[":
            line, counted = line + content.count("\n", counted, token.start(1)), token.start(1)
            path.append(key.lower())
            stack.append(({}, line))
            text.check_depth(len(path), file, line)
        elif value and key[0] not in "+-.0123456789":
            stack[-1][0][intern(key)] = text.unquote(value)
        elif closing and path:
            values, opened = stack.pop()
            yield path, values, opened
            if path.pop() == "labelgraphics" and "text" in values:  # As yEd draws it.
                stack[-1][0].setdefault("label", values["text"])
        elif end is None or path:
            problem = "is cut short" if end == "" else "has a stray bracket, quote or value"
            line += content.count("\n", counted, token.end() - 1)
            raise file.error(f"the GML {problem}. {text.HINT}", line)
