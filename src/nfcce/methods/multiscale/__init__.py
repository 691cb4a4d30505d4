"""The multiscale method, which finds modules of any size from factorisations at several k."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array, csr_array, triu, vstack

from nfcce.data.partition import by_falling_size, indicator, without_singletons
from nfcce.methods.adjacency import has_edges, to_csr32
from nfcce.methods.base import Method
from nfcce.methods.docstrings import with_shared_docs
from nfcce.methods.kernels import sparse
from nfcce.methods.multiscale.combine import combine_layers
from nfcce.methods.multiscale.layer_weights import learn_weights
from nfcce.methods.multiscale.linkage import average_linkage
from nfcce.methods.multiscale.map_equation import split_by_map_equation
from nfcce.methods.multiscale.profiles import gene_profiles
from nfcce.methods.multiscale.sparse_networks import is_sparse, merge_by_modularity

COARSE_THRESHOLDS = np.array([0.7, 0.4])  # Of the two coarse levels, as shares of `similarity`.


@with_shared_docs
@dataclass(eq=False, kw_only=True)
class Multiscale(Method):
    """Find modules of any size, without being told their number.

    It learns a weight for each layer, combines the layers into one graph, and factorises that graph
    by NF-CCE's symmetric NMF at six values of k. Genes whose factor loadings agree across these
    scales are joined by average linkage. Where most genes have only one partner, the modules are
    then merged by modularity.

    Parameters
    ----------
    similarity : float, default 0.55
        The mean cosine down to which genes are joined, between 0 and 1. Higher gives smaller
        modules. It has little effect where most genes have only one partner.
    learn_weights : bool, default True
        Multiply each given layer weight by 1, 0.5 or 0, by how well the layer's edges are
        confirmed by shared neighbours and by the other layers. Where most genes have only one
        partner, only a layer that looks random or agrees with no other loses weight.
    $common_parameters

    Attributes
    ----------
    $labels
    membership_ : ndarray of shape (n_genes,)
        The cosine of each gene with the mean of its module, or 0 for a gene in no module.
    hierarchy_ : ndarray of shape (n_genes, 5)
        Nested labels, from fine to coarse. The middle column is `labels_`.
    factor_ : scipy.sparse.csr_array of shape (n_genes, n_columns)
        Each gene's profile: its factor loadings at all scales, as a vector of unit length.
    embedding_ : ndarray of shape (n_genes, n_columns)
        The same as a NumPy array, which is large: it has 0.4 columns for each gene.
    layer_weights_ : ndarray of shape (n_layers,)
        The given weights, scaled to a mean of 1, times the learnt ones.
    objective_, n_iter_, converged_ : None
        These apply only to the other estimators.

    $nfcce_reference

    $two_cliques
    >>> model = nfcce.Multiscale().fit(layers)
    >>> model.labels_
    array([0, 0, 0, 0, 0, 0, 1, 1, 1, 1])
    >>> model.hierarchy_.shape
    (10, 5)
    """

    similarity: float = 0.55
    learn_weights: bool = True

    @property
    def embedding_(self) -> np.ndarray:
        """The profiles in `factor_`, as a NumPy array."""
        return self.factor_.toarray()

    def _fit(self, layers: list[csr_array], weights: np.ndarray) -> np.ndarray:
        """Weigh and combine the layers, embed the genes, cluster them, and refine the clusters."""
        self._unconfirmed, self._random = np.zeros((2, len(self.layer_weights_)), bool)
        factors = np.ones(len(layers))
        if self.learn_weights:
            learnt = learn_weights(layers)
            factors = learnt.weights
            self._unconfirmed[self._order] = learnt.unconfirmed
            self._random[self._order] = learnt.random
        sparse_network = is_sparse([layers[i] for i in np.flatnonzero(factors)])
        if sparse_network:
            # Few edges can be confirmed there, so only a layer with a warning loses weight.
            factors = np.where((self._random | self._unconfirmed)[self._order], factors, 1)
        self.layer_weights_[self._order] = weights = weights * factors
        graph = self._graph = combine_layers(layers, weights)
        embedding = self.factor_ = gene_profiles(graph, np.random.default_rng(self.random_state))
        edges = triu(graph, format="coo")
        cosines = coo_array((sparse.row_dots(embedding, *edges.coords), edges.coords), edges.shape)

        thresholds = np.linspace(1, self.similarity, 10)[1:]
        singletons = np.arange(graph.shape[0])
        tree = average_linkage(embedding, cosines, singletons, thresholds)  # Labels, fine first.
        votes = coo_array((edges.data * cosines.data, edges.coords), edges.shape)
        labels = _majority_vote(votes, split_by_map_equation(votes, tree))

        # A gene may have changed module, so the finer levels are intersected with the modules.
        finer = [labels * len(labels) + tree[level] for level in (2, 5)]
        if sparse_network:
            labels = merge_by_modularity(graph, labels)
        coarser = average_linkage(embedding, cosines, labels, COARSE_THRESHOLDS * self.similarity)
        levels = [*finer, labels, *coarser]
        self.hierarchy_ = np.column_stack([without_singletons(level) for level in levels])
        self.membership_ = self._membership(labels)
        return self.hierarchy_[:, 2]

    def _membership(self, labels: np.ndarray) -> np.ndarray:
        return _cosine_to_centroid(self.factor_, labels)


def _majority_vote(edges: coo_array, labels: np.ndarray) -> np.ndarray:
    """Move each gene to the module, if any, that has most of the weight of its edges."""
    upper = to_csr32(edges)
    votes = to_csr32(upper + upper.T)
    for _ in range(2):
        best = sparse.product(votes, to_csr32(indicator(labels)), 1)
        genes = np.flatnonzero(has_edges(best))
        # Two genes must not swap for each other's label, so only modules of 3 or more attract.
        moves = (best.data > votes.sum(axis=1)[genes] / 2) & (np.bincount(labels)[best.indices] > 2)
        labels = labels.copy()
        labels[genes[moves]] = best.indices[moves]
    return by_falling_size(labels)


def _cosine_to_centroid(embedding: csr_array, labels: np.ndarray) -> np.ndarray:
    """Compute the cosine of each gene with the mean of its module."""
    centroids = sparse.unit_rows(to_csr32(indicator(labels).T) @ embedding)
    genes = np.argsort(labels, kind="stable")
    cosine = np.empty(len(labels))
    stacked = vstack([embedding, centroids])
    cosine[genes] = sparse.row_dots(stacked, len(labels) + labels[genes], genes)
    return np.minimum(cosine, 1)
