"""Read a layer from a Python graph or a labelled matrix. No graph library is imported."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import coo_array

from nfcce.errors import InputError
from nfcce.io.networks import graph as layers
from nfcce.io.networks.edges import Edges, GeneIndex
from nfcce.io.networks.graphs import names
from nfcce.io.networks.graphs.graph import Attributes, Graph
from nfcce.io.sources import InMemory, LayerSource
from nfcce.io.tables.dataframes import is_frame
from nfcce.io.tables.input_file import Input


def recognises(source: LayerSource) -> bool:
    """Tell whether this is a Python object other than a data frame of edges, which is a table."""
    if not isinstance(source.path, InMemory):
        return False
    if not is_frame(value := source.path.value):
        return True
    named = set(map(str, value.columns))
    square = 2 * len(named & set(map(str, value.index))) > max(value.shape)
    numbered = list(value.columns) == list(range(value.shape[1])) and value.shape[1] <= 3
    return square and not numbered and not source.columns


def read(origin: Input, source: LayerSource, genes: GeneIndex) -> Iterator[Edges]:
    given = source.path
    assert isinstance(given, InMemory)
    if is_frame(given.value):
        origin.reject_option("format", "this is a matrix", ["matrix"])
        origin.takes_options("a matrix", header=[True, False])  # `Input` has checked the header.
        yield _matrix(given, genes)
        return
    origin.reject_option("format", "this is a graph")
    yield from layers.read([_graph(given, source)], "a graph", origin, source, genes)


def _matrix(given: InMemory, genes: GeneIndex) -> Edges:
    """Return the edges of a dense or sparse data frame with genes as its index and columns."""
    frame = given.value
    rows, columns = genes(map(str, frame.index)), genes(map(str, frame.columns))
    try:
        values = coo_array(
            frame.sparse.to_coo() if hasattr(frame, "sparse") else frame.to_numpy(float)
        )
    except (TypeError, ValueError) as error:
        raise InputError(f"the matrix must hold only numbers ({error}).", given) from error
    edges = Edges(None, rows[values.row], columns[values.col], values.data.astype(float))
    edges = edges.where(edges.sources != edges.targets)
    if not np.isfinite(edges.weights).all():
        hint = "Set it to 0 for no edge, as `fillna(0)` does."
        raise InputError(f"the matrix has a missing or infinite weight. {hint}", given)
    return edges


def _graph(given: InMemory, source: LayerSource) -> Graph:
    """Convert an igraph or networkx graph to a Graph."""
    value, graph = given.value, Graph(given)
    if hasattr(value, "get_edgelist"):
        if not ({"name", "label", "id"} & set(value.vs.attributes()) or source.columns):
            raise InputError("the graph's genes have no names. Set `graph.vs['name']`.", given)
        nodes = [(f"n{node.index}", node.attributes()) for node in value.vs]
        edges = ((f"n{edge.source}", f"n{edge.target}", edge.attributes()) for edge in value.es)
    elif hasattr(value, "adj") and hasattr(value, "edges"):
        nodes, edges = [(str(node), {}) for node in value.nodes], value.edges(data=True)
        # In networkx a node is its own name, unless it was only given a number.
        if "." in str(source.columns[:1]) or names.are_node_numbers([node for node, _ in nodes]):
            nodes = [(str(node), value.nodes[node]) for node in value.nodes]
    else:
        raise InputError(
            f"a {type(value).__name__} is no layer. Give a path, a data frame of edges, a data "
            "frame with the genes as its index and columns, or a networkx or igraph graph.",
            given,
        )
    for node, attributes in nodes:
        graph.add_node(node, _as_text(attributes))
    for a, b, attributes in edges:
        graph.add_edge(str(a), str(b), _as_text(attributes))
    return graph


def _as_text(attributes: dict[object, object]) -> Attributes:
    return {str(key): str(value) for key, value in attributes.items() if value is not None}
