"""Read Pajek: numbered vertices, then sections of edges as pairs, as lists or as a matrix."""

import re
from collections.abc import Iterator
from itertools import groupby

from nfcce.io.networks import graph as layers
from nfcce.io.networks.edges import Edges, GeneIndex
from nfcce.io.networks.graphs import text
from nfcce.io.networks.graphs.graph import Attributes, Graph
from nfcce.io.sources import LayerSource
from nfcce.io.tables.cells import OPEN_QUOTE, Row, is_number
from nfcce.io.tables.input_file import InputFile

START = re.compile(r"(?i)(?:\s|(?:[%#]|/\*|\*network\b)[^\r\n]*)*+\*vertices\s")
PAIRS, LISTS = ("*edges", "*arcs", "*links"), ("*edgeslist", "*arcslist")
# What a project file holds beside its networks.
OTHER_DATA = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
DRAWING = re.compile(r"(?i)[wcpsal]|[ahk][12]|ap|l[prca]|lphi|fos|font")


def recognises(file: InputFile) -> bool:
    return bool(START.match(text.opening(file)))


def read(file: InputFile, source: LayerSource, genes: GeneIndex) -> Iterator[Edges]:
    return layers.read(_graphs(file), "Pajek", file, source, genes)


def _graphs(file: InputFile) -> Iterator[Graph]:
    """Yield each network in the file, skipping a project's other data."""
    network, title, skipping = None, "", False
    for heading, rows in _sections(file):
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


def _sections(file: InputFile) -> Iterator[tuple[Row, Iterator[Row]]]:
    for heading, group in groupby(_rows(file), lambda pair: pair[0]):
        yield heading, (row for first, row in group if row is not first)


def _rows(file: InputFile) -> Iterator[tuple[Row, Row]]:
    """Yield each row after the heading of its section."""
    heading = None
    for line, found in enumerate(re.finditer(r".*\n?", text.whole(file)), 1):
        content = found[0].strip()
        if not content or content.startswith(("%", "#", "/*")):
            continue
        if content.count('"') % 2:
            raise file.error(OPEN_QUOTE, line)
        cells = re.findall(r'"[^"]*"|[^\s"]+', content) if '"' in content else content.split()
        row = Row(line, list(map(text.unquote, cells)))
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
            raise self.error(f"{cause}. {text.HINT}", line)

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
