"""The graph that every graph format parses to."""

from dataclasses import dataclass, field
from sys import intern
from typing import NamedTuple

from nfcce.errors import InputError
from nfcce.io.files import StrPath

MAX_ITEMS = 10_000_000  # Nodes, and edges. All are held until the last node's name is known.

Attributes = dict[str, str]


class Edge(NamedTuple):
    """An edge between two node ids."""

    source: str
    target: str
    attributes: Attributes
    line: int  # 0 if the format has no line numbers.


@dataclass
class Graph:
    """Nodes and edges, each with its attributes as text."""

    path: StrPath
    title: str = ""
    nodes: dict[str, Attributes] = field(default_factory=dict)  # By id.
    edges: list[Edge] = field(default_factory=list)
    groups: set[str] = field(default_factory=set)  # The ids of nodes that only hold others.
    node_defaults: Attributes = field(default_factory=dict)
    edge_defaults: Attributes = field(default_factory=dict)

    def add_node(self, node: str | None, attributes: Attributes, line: int = 0) -> None:
        if not node:
            raise InputError("a node has no id. Export the network again.", self.path, line)
        if self.nodes.setdefault(node, attributes) != attributes:
            raise InputError(f"two nodes have the id '{node[:40]}'. Change one.", self.path, line)
        self._check_size(len(self.nodes), "nodes", line)

    def add_edge(
        self, source: str | None, target: str | None, attributes: Attributes, line: int = 0
    ) -> None:
        if not (source and target):
            cause = "an edge lacks its source or its target. Export the network again."
            raise InputError(cause, self.path, line)
        self.edges.append(Edge(intern(source), intern(target), attributes, line))
        self._check_size(len(self.edges), "edges", line)

    def _check_size(self, number: int, what: str, line: int) -> None:
        if number > MAX_ITEMS:
            cause = f"the graph is over the limit of {MAX_ITEMS:,} {what}. Export an edge list."
            raise InputError(cause, self.path, line)
