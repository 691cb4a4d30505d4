"""Find the most cohesive sets of genes in one graph. Sets are the rows of a 0/1 matrix."""

import numpy as np
from scipy.sparse import csr_array, triu, vstack

from nfcce.methods.adjacency import entry_rows, normalise, to_csr32
from nfcce.methods.complexes.candidates import MAX_SIZE, greedy_sets, linkage_sets
from nfcce.methods.kernels import sparse
from nfcce.methods.kernels.jit import kernel

MIN_SIZE = 3
# Only a gene's strongest partners guide the search, so a hub costs no more than other genes.
BACKBONE_PARTNERS = 24
# This many of two genes' partners are compared. In noisy layers, few of them agree.
COMPARED_PARTNERS = 64
UNOBSERVED_WEIGHT = 2.0  # Added to each gene's degree, for edges that no screen has yet found.
MIN_NEW_SHARE = 0.2  # The share of a set's weight that better sets must leave unexplained.


def cohesive_sets(graph: csr_array) -> tuple[csr_array, np.ndarray]:
    """Return non-redundant sets of genes and their cohesion, in descending order.

    Cohesion is a member's mean weight inside the set, times the share of all its members' weight
    that stays inside. A typical edge of `graph` should weigh 1.
    """
    graph = _weight_by_shared_partners(graph)
    strength = graph.sum(axis=1).astype(np.float64) + UNOBSERVED_WEIGHT
    backbone = _backbone(graph)
    sets = vstack([linkage_sets(backbone), greedy_sets(backbone, strength)], format="csr")
    sets = to_csr32(sets[np.flatnonzero(np.diff(sets.indptr) >= MIN_SIZE)])
    inside = _internal_weights(sets.indptr, sets.indices, *sparse.arrays(graph))
    cohesion = inside / (np.diff(sets.indptr) - 1) * inside / (sets @ strength)
    order = np.argsort(-cohesion, kind="stable")
    sets = to_csr32(sets[order])
    kept = np.flatnonzero(_new_weights(sets.indptr, sets.indices, inside[order], graph.shape[0]))
    return sets[kept], cohesion[order[kept]]


def _weight_by_shared_partners(graph: csr_array) -> csr_array:
    """Multiply each edge by the cosine of its genes' partners. A gene counts as its own partner."""
    partners = normalise(graph, padding=1.0)
    self_loops = sparse.diagonal(partners.max(axis=1).toarray().ravel())
    partners = sparse.unit_rows(
        to_csr32(sparse.keep_largest(partners, COMPARED_PARTNERS) + self_loops)
    )
    upper = to_csr32(triu(graph, format="csr"))
    upper.data *= sparse.row_dots(partners, entry_rows(upper), upper.indices)
    return to_csr32(upper + upper.T)


def _backbone(graph: csr_array) -> csr_array:
    """Keep each gene's strongest edges. A hub that many genes choose keeps only its own choice."""
    chosen = sparse.keep_largest(graph, BACKBONE_PARTNERS)
    not_hub = np.bincount(chosen.indices, minlength=graph.shape[0]) <= MAX_SIZE
    accepted = sparse.scale_columns(chosen, not_hub).maximum(chosen.minimum(chosen.T))
    return to_csr32(accepted.maximum(accepted.T))


@kernel
def _internal_weights(
    set_starts: np.ndarray,
    genes: np.ndarray,
    starts: np.ndarray,
    partners: np.ndarray,
    weights: np.ndarray,
) -> np.ndarray:
    """Sum the weight inside each set, with each edge counted from both ends."""
    inside, member = np.zeros(len(set_starts) - 1), np.zeros(len(starts), np.float32)
    for i in range(len(inside)):
        members = genes[set_starts[i] : set_starts[i + 1]]
        for gene in members:
            member[gene] = 1
        total = 0.0
        for gene in members:
            for entry in range(starts[gene], starts[gene + 1]):
                total += weights[entry] * member[partners[entry]]
        for gene in members:
            member[gene] = 0
        inside[i] = total
    return inside


@kernel
def _new_weights(starts: np.ndarray, genes: np.ndarray, inside: np.ndarray, n: int) -> np.ndarray:
    """Compute each set's weight per pair that earlier sets do not explain, or 0 if it is small.

    A set explains its own new weight, spread evenly over its pairs. So a copy, a union or an
    arbitrary part of complexes adds nothing, while a denser subcomplex does.
    """
    count = len(inside)
    pair_weight, shared, last = np.zeros(count), np.full(count, 0), np.full(count, -1)
    # The kept sets of each gene, as a linked list through the entries.
    head = np.full(n, -1)
    next_entry, owner = np.empty(len(genes), np.int32), np.empty(len(genes), np.int32)
    for i in range(count):
        new, size = inside[i], starts[i + 1] - starts[i]
        for entry in range(starts[i], starts[i + 1]):
            link = head[genes[entry]]
            while link >= 0:
                better = owner[link]
                shared[better] = shared[better] + 1 if last[better] == i else 0
                new -= 2 * shared[better] * pair_weight[better]
                last[better], link = i, next_entry[link]
        if new > MIN_NEW_SHARE * inside[i]:
            pair_weight[i] = new / (size * (size - 1))
            for entry in range(starts[i], starts[i + 1]):
                owner[entry], next_entry[entry], head[genes[entry]] = i, head[genes[entry]], entry
    return pair_weight
