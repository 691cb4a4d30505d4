"""The levels of a fitted hierarchy, any of which can be the result."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from nfcce.data.expression import Expression
from nfcce.data.levels import LEVELS
from nfcce.data.multiplex import Multiplex
from nfcce.methods.adjacency import as_layer, average

Levels = dict[str, np.ndarray]  # Each gene's label, by level.


def levels_of(model: Any, multiplex: Multiplex, tables: Sequence[Expression]) -> Levels:
    """Return a fitted model's hierarchy, which is empty if the method has none."""
    if (hierarchy := getattr(model, "hierarchy_", None)) is None:
        return {}
    if tables and multiplex.is_all_coexpression:  # A network may be the evidence for a split.
        from nfcce.analysis.expression.pieces import join_pieces

        hierarchy = join_pieces(hierarchy, multiplex, tables)
    return dict(zip(LEVELS, hierarchy.T, strict=True))


def share_inside(labels: np.ndarray, multiplex: Multiplex, weights: Sequence[float]) -> np.ndarray:
    """Return the share of each gene's edge weight that stays inside its module."""
    from nfcce.scores.support import within_module_edges  # Most fits can spare its imports.

    layers = [as_layer(layer, name) for name, layer in multiplex.layers.items()]
    graph = average(layers, np.array(weights)).astype(np.float64)
    return within_module_edges(graph, labels).sum(axis=1) / np.maximum(graph.sum(axis=1), 1e-300)
