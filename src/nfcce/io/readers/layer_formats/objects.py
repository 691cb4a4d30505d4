"""Layers that Python holds as a graph or a labelled matrix. No graph library is imported."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.sparse import coo_array

from nfcce.data.notes import Notes
from nfcce.errors import InputError
from nfcce.io.readers.document import Document
from nfcce.io.readers.edges import Edges, GeneNumbers
from nfcce.io.readers.layer_formats import edge_list
from nfcce.io.readers.memory import is_frame
from nfcce.io.sources import InMemory, LayerSource


def recognises(source: LayerSource) -> bool:
    """A data frame of edges is left to the readers of tables."""
    if not isinstance(source.path, InMemory):
        return False
    if not is_frame(value := source.path.value):
        return True
    named = set(map(str, value.columns))
    square = 2 * len(named & set(map(str, value.index))) > max(value.shape)
    numbered = list(value.columns) == list(range(value.shape[1])) and value.shape[1] <= 3
    return square and not numbered and not source.columns


def read(source: LayerSource, genes: GeneNumbers, notes: Notes) -> Iterator[Edges]:
    given = source.path
    assert isinstance(given, InMemory)
    if is_frame(given.value):
        yield _matrix(given, genes)
        return
    nodes, edges = _graph(given)
    genes(nodes)
    if edges:
        import pandas as pd

        # As a table, the edges' attributes are judged like any other columns.
        table = pd.DataFrame(edges)
        if "weight" in table:
            notes.count(given.label, "edges with no weight, given 1", table.weight.isna().sum())
            table["weight"] = table.weight.fillna(1)
        source = replace(source, path=replace(given, value=table))
        yield from edge_list.read(Document(source, notes), source, genes)


def _matrix(given: InMemory, genes: GeneNumbers) -> Edges:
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
        cure = "Set it to 0 for no edge, as `fillna(0)` does."
        raise InputError(f"the matrix has a missing or infinite weight. {cure}", given)
    return edges


def _graph(given: InMemory) -> tuple[list[str], list[dict[str, Any]]]:
    """The nodes' names, and each edge's ends and attributes."""
    graph = given.value
    if hasattr(graph, "get_edgelist"):
        if "name" not in graph.vs.attributes():
            raise InputError("the graph's genes have no names. Set `graph.vs['name']`.", given)
        nodes = graph.vs["name"]
        edges = [(nodes[edge.source], nodes[edge.target], edge.attributes()) for edge in graph.es]
    elif hasattr(graph, "adj") and hasattr(graph, "edges"):
        nodes, edges = graph.nodes, graph.edges(data=True)
    else:
        raise InputError(
            f"a {type(graph).__name__} is no layer. Give a path, a data frame of edges, a data "
            "frame with the genes as its index and columns, or a networkx or igraph graph.",
            given,
        )
    rows = [
        {"source": str(a), "target": str(b)}
        | {key: x for key, x in attributes.items() if key not in ("source", "target")}
        for a, b, attributes in edges
    ]
    return list(map(str, nodes)), rows
