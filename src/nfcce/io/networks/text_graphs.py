"""Parse GML and Pajek, and decode a graph file as a whole, since XML or JSON may be one line."""

import html
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from sys import intern

from nfcce.io.networks.graph import Attributes, Graph
from nfcce.io.tables import decoding
from nfcce.io.tables.cells import OPEN_QUOTE, Row
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.numbers import is_number

MAX_SIZE = 2**29
MAX_DEPTH = 100
EXPORT_AGAIN = "Export or download the file again."
# Unicode is detected from the bytes, whatever is declared. idna and punycode are for host names.
DECLARED_ENCODING = re.compile(
    rb"""(?i)\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf-?(?:8|16|32)|ucs|unicode|idna|puny)([\w.-]+)"""
)

GML_START = re.compile(r'(?i)(?:\s|#[^\r\n]*|[a-z]\w*\s+(?:"[^"]*"|[\d.]+))*+graph\s*\[')
SKIPPED = r"\s*+(?:#.*+\s*+)*+"
# A key with its value, the end of a list, the end of the text, or else a syntax error.
TOKEN = re.compile(rf'{SKIPPED}(?:([^\s\[\]"]++){SKIPPED}("[^"]*+"|\[|[^\s\[\]"]++)|(\])|(\Z)|.)')

PAJEK_START = re.compile(r"(?i)(?:\s|(?:[%#]|/\*|\*network\b)[^\r\n]*)*+\*vertices\s")
PAIRS, LISTS = ("*edges", "*arcs", "*links"), ("*edgeslist", "*arcslist")
# What a project file holds beside its networks.
OTHER_DATA = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
DRAWING = re.compile(r"(?i)[wcpsal]|[ahk][12]|ap|l[prca]|lphi|fos|font")


def whole_text(file: InputFile) -> str:
    """Return all the text, decoded as the user or else the XML declaration says."""
    source, start = file.source, file.start
    if not source.encoding and (declared := DECLARED_ENCODING.match(start)):
        source = replace(source, encoding=declared[1].decode())
    pieces, size = [], 0
    for piece in decoding.decode_chunks(file.chunks(), start, source, file.notes):
        decoding.check_size(size := size + len(piece), MAX_SIZE, source)
        pieces.append(piece)
    text = "".join(pieces).lstrip("\ufeff").removesuffix("\x1a")
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if not text or text.isspace():
        raise file.error("the file is empty.")
    if (at := text.find("\0")) >= 0:
        raise file.error(f"this is binary, not text. {EXPORT_AGAIN}", text.count("\n", 0, at) + 1)
    return text


def check_depth(depth: int, file: InputFile, line: int) -> None:
    if depth > MAX_DEPTH:
        cause = f"the nesting is over the limit of {MAX_DEPTH} levels. Is this the right file?"
        raise file.error(cause, line)


def _unquote(token: str) -> str:
    """Remove the quotes and HTML escapes from a value of GML or Pajek."""
    value = token.strip('"')
    if "&" not in value:
        return value
    return re.sub(r"&#?\w{1,10};", lambda found: html.unescape(found[0]), value)


def parse_gml(file: InputFile) -> Iterator[Graph]:
    """Yield each graph of GML: keys whose values are numbers, quoted text or lists in brackets."""
    graph, bare = Graph(file.path), set[str]()
    for path, values, line in _lists(file, bare):
        if path == ["graph", "node"] and values.get("isGroup") == "1":
            graph.groups.add(values.get("id", ""))
        elif path == ["graph", "node"]:
            graph.add_node(values.pop("id", None), values, line)
        elif path == ["graph", "edge"]:
            graph.add_edge(values.pop("source", None), values.pop("target", None), values, line)
        elif path == ["graph"]:
            graph.title = values.get("name") or values.get("label", "")
            graph.texts = set().union(*(edge.attributes for edge in graph.edges)) - bare
            yield graph
            graph = Graph(file.path)
            bare.clear()


def _lists(file: InputFile, bare: set[str]) -> Iterator[tuple[list[str], Attributes, int]]:
    """Yield each list as it ends: the keys that lead to it, its plain values and its line.

    Keys to which an edge gives a value with no quotes, and so a number, are added to `bare`.
    """
    content, line, counted = whole_text(file), 1, 0
    path: list[str] = []
    stack: list[tuple[Attributes, int]] = [({}, 0)]
    for token in TOKEN.finditer(content):
        key, value, closing, end = token.groups()
        if value == "[":
            line, counted = line + content.count("\n", counted, token.start(1)), token.start(1)
            path.append(key.lower())
            stack.append(({}, line))
            check_depth(len(path), file, line)
        elif value and key[0] not in "+-.0123456789":
            stack[-1][0][intern(key)] = _unquote(value)
            if value[0] != '"' and key not in bare and path[-1:] == ["edge"]:
                bare.add(key)
        elif closing and path:
            values, opened = stack.pop()
            yield path, values, opened
            if path.pop() == "labelgraphics" and "text" in values:  # As yEd draws it.
                stack[-1][0].setdefault("label", values["text"])
        elif end is None or path:
            problem = "is cut short" if end == "" else "has a stray bracket, quote or value"
            line += content.count("\n", counted, token.end() - 1)
            raise file.error(f"the GML {problem}. {EXPORT_AGAIN}", line)


def parse_pajek(file: InputFile) -> Iterator[Graph]:
    """Yield each network of Pajek: numbered vertices, then sections of edges."""
    network, title, skipping = None, "", False
    for heading, section in groupby(_rows(file), lambda pair: pair[0]):
        rows = (row for first, row in section if row is not first)
        kind = heading.cells[0].lower()
        if kind == "*network":
            title, skipping = " ".join(heading.cells[1:]), False
        elif skipping := skipping or kind in OTHER_DATA:
            continue
        elif kind == "*vertices":
            if network:
                yield network.finish()
            network = _Network(file, title, heading, rows)
        elif network and kind in (*PAIRS, *LISTS, "*matrix"):
            network.add_section(kind, heading, rows)
        else:
            cause = f"'{kind[:40]}' is no section of Pajek's, or comes before *Vertices. Mend it."
            raise file.error(cause, heading.line)
    if network:
        yield network.finish()


def _rows(file: InputFile) -> Iterator[tuple[Row, Row]]:
    """Yield each row after the heading of its section."""
    heading = None
    for line, found in enumerate(re.finditer(r".*\n?", whole_text(file)), 1):
        content = found[0].strip()
        if not content or content.startswith(("%", "#", "/*")):
            continue
        if content.count('"') % 2:
            raise file.error(OPEN_QUOTE, line)
        cells = re.findall(r'"[^"]*"|[^\s"]+', content) if '"' in content else content.split()
        row = Row(line, list(map(_unquote, cells)))
        if heading is None or content[0] == "*":
            heading = row
        yield heading, row


class _Network:
    """Builds a graph from a *Vertices section and the sections of edges that follow it."""

    def __init__(self, file: InputFile, title: str, heading: Row, rows: Iterator[Row]) -> None:
        self.graph, self.error = Graph(file.path, title), file.error
        self.relations: Attributes = {}  # Their names, by number.
        _, size, first_mode, *_ = *heading.cells, "", "0"
        self.size = self._number(size, heading.line)
        self.first_mode = self._number(first_mode, heading.line) if first_mode.isdigit() else 0
        for line, (vertex, *rest) in rows:
            label = {"label": rest[0]} if rest else {}
            self.graph.add_node(str(self._number(vertex, line)), label, line)

    def add_section(self, kind: str, heading: Row, rows: Iterator[Row]) -> None:
        """Add the edges of one section: pairs, lists or a matrix."""
        rest, before = " ".join(heading.cells[1:]), len(self.graph.edges)
        relation = {}
        if found := re.match(r":\s*(\d+)\s*(.*)", rest):
            relation = {"layer": found[1]}
            self.relations[found[1]] = found[2] or self.relations.get(found[1], "")
        if kind == "*matrix":
            self._add_matrix(heading.line, rows, relation)
            return
        for line, cells in rows:
            own = relation
            if cells[0].endswith(":"):  # A relation for this line alone.
                own = {"layer": cells.pop(0)[:-1]}
                self.relations.setdefault(own["layer"], "")
            a, b, *more = cells + [""] * (2 - len(cells))
            if kind in PAIRS:
                self._add(a, b, _parameters(more) | own, line)
            else:
                for partner in cells[1:]:
                    self._add(a, partner.removeprefix("-"), dict(own), line)
        added = len(self.graph.edges) - before
        if kind in PAIRS and rest.isdecimal() and added < self._number(rest, heading.line):
            cause = f"{rest} edges are announced, and {added} follow. Is the file cut short?"
            raise self.error(cause, heading.line)

    def finish(self) -> Graph:
        """Return the graph, with a layer for each relation if there are several.

        Edges with no relation are of relation 0, as in Pajek.
        """
        edges = [edge.attributes for edge in self.graph.edges] if self.relations else []
        several = len({edge.get("layer") for edge in edges}) > 1
        for edge in edges:
            number = edge.pop("layer", "0")
            if several:
                edge["layer"] = self.relations.get(number) or number
        return self.graph

    def _add_matrix(self, line: int, rows: Iterator[Row], relation: Attributes) -> None:
        """Add a *Matrix. In a two-mode network, rows are of one mode and columns of the other."""
        height, width = self.first_mode or self.size, max(self.size - self.first_mode, 1)
        filled = 0
        for line, cells in rows:
            for at, cell in enumerate(cells, filled):
                if cell.strip("0.") and at < height * width:
                    a, b = at // width + 1, at % width + self.first_mode + 1
                    self._add(str(a), str(b), {"weight": cell} | relation, line)
            filled += len(cells)
        if filled != height * width:
            cause = f"the matrix has {filled:,} values, and needs {height:,} rows of {width:,}"
            raise self.error(f"{cause}. {EXPORT_AGAIN}", line)

    def _add(self, a: str, b: str, attributes: Attributes, line: int) -> None:
        self.graph.add_edge(self._vertex(a, line), self._vertex(b, line), attributes, line)

    def _vertex(self, cell: str, line: int) -> str:
        """Return a vertex's id, and add the vertex if *Vertices counted it but did not list it."""
        if cell and cell not in self.graph.nodes:
            cell = str(number := self._number(cell, line))
            if cell not in self.graph.nodes and 1 <= number <= self.size:
                self.graph.add_node(cell, {}, line)
        return cell

    def _number(self, cell: str, line: int) -> int:
        if not re.fullmatch(r"[0-9]{1,18}", cell):
            cause = f"'{cell[:40]}' stands where Pajek has a whole number. Mend the line."
            raise self.error(cause, line)
        return int(cell)


def _parameters(cells: list[str]) -> Attributes:
    """Parse what follows an edge's vertices: perhaps a weight, then named values, then times."""
    cells = [cell for cell in cells if not cell.startswith("[")]
    weighted = cells and (is_number(cells[0]) or len(cells) % 2)
    weight = {"weight": cells.pop(0)} if weighted else {}
    pairs = zip(cells[::2], cells[1::2], strict=False)
    return {key: value for key, value in pairs if not DRAWING.fullmatch(key)} | weight
