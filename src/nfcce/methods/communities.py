"""Graph clustering by igraph, on the mean of the normalised layers."""

import random
import threading
from dataclasses import dataclass

import igraph
import numpy as np
from scipy.sparse import csr_array, triu

from nfcce.methods.adjacency import average
from nfcce.methods.base import Method

# igraph has one random number generator for the whole process.
_generator_lock = threading.Lock()

_Result = tuple[igraph.VertexClustering, float]


@dataclass(eq=False, kw_only=True)
class _GraphClustering(Method):
    """The base of the methods that pass the mean layer to igraph. A subclass writes `_cluster`."""

    def _fit(self, layers: list[csr_array], weights: np.ndarray) -> np.ndarray:
        """Cluster the mean of the normalised layers, with igraph's random numbers seeded."""
        edges = triu(average(layers, weights), format="coo")
        graph = igraph.Graph(edges.shape[0], np.column_stack(edges.coords))
        seed = None if self.random_state is None else int(self.random_state)
        with _generator_lock:
            igraph.set_random_number_generator(random.Random(seed))
            try:
                clustering, self.objective_ = self._cluster(graph, edges.data.tolist())
            finally:
                igraph.set_random_number_generator(random)
        return np.array(clustering.membership)

    def _cluster(self, graph: igraph.Graph, weights: list[float]) -> _Result:
        """Return igraph's clustering of the graph, and the value of its objective."""
        raise NotImplementedError


@dataclass(eq=False, kw_only=True)
class Leiden(_GraphClustering):
    """Modularity maximisation by the Leiden algorithm.

    The default resolution gives modules of the size of complexes and pathways.
    """

    resolution: float = 10.0
    max_iter: int = 10

    def _cluster(self, graph: igraph.Graph, weights: list[float]) -> _Result:
        clustering = graph.community_leiden(
            "modularity", weights, resolution=self.resolution, n_iterations=self.max_iter
        )
        return clustering, graph.modularity(clustering, weights, self.resolution)


@dataclass(eq=False, kw_only=True)
class Modularity(Leiden):
    """Plain modularity maximisation, the paper's MM."""

    resolution: float = 1.0


@dataclass(eq=False, kw_only=True)
class Infomap(_GraphClustering):
    """Infomap, which minimises the two-level map equation. It keeps the best of `trials` runs."""

    trials: int = 2

    def _cluster(self, graph: igraph.Graph, weights: list[float]) -> _Result:
        clustering = graph.community_infomap(weights, trials=self.trials)
        return clustering, clustering.codelength
