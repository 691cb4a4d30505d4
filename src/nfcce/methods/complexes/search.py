"""The most cohesive sets of genes in one graph. Sets are the rows of a 0/1 matrix."""

import numpy as np
from scipy.sparse import csr_array, triu, vstack

from nfcce.methods.adjacency import compact, entry_rows, normalise
from nfcce.methods.complexes.candidates import LARGEST, grown, merged
from nfcce.methods.kernels import sparse
from nfcce.methods.kernels.jit import kernel

SMALLEST = 3
PARTNERS = 24  # Only a gene's strongest guide the search, so a hub costs no more than others.
COMPARED = 64  # As many of two genes' partners are compared. In noisy layers, few of them agree.
UNSEEN = 2.0  # Each gene is taken to have this much more weight, which no screen has yet found.
LEAST_NEW = 0.2  # The share of a set's weight that better sets must leave unexplained.


def cohesive_sets(graph: csr_array) -> tuple[csr_array, np.ndarray]:
    """Distinct sets and their cohesion, which falls. A typical edge of `graph` should weigh 1.

    Cohesion is a member's mean weight inside the set, times the share of all its members' weight
    that stays inside.
    """
    graph = _by_shared_partners(graph)
    strength = graph.sum(axis=1).astype(np.float64) + UNSEEN
    backbone = _backbone(graph)
    sets = vstack([merged(backbone), grown(backbone, strength)], format="csr")
    sets = compact(sets[np.flatnonzero(np.diff(sets.indptr) >= SMALLEST)])
    inside = _inside(sets.indptr, sets.indices, *sparse.arrays(graph))
    cohesion = inside / (np.diff(sets.indptr) - 1) * inside / (sets @ strength)
    order = np.argsort(-cohesion, kind="stable")
    sets = compact(sets[order])
    kept = np.flatnonzero(_new_weights(sets.indptr, sets.indices, inside[order], graph.shape[0]))
    return sets[kept], cohesion[order[kept]]


def _by_shared_partners(graph: csr_array) -> csr_array:
    """Multiply each edge by the cosine of its genes' partners, each gene among its own."""
    partners = normalise(graph, padding=1.0)
    selves = sparse.diagonal(partners.max(axis=1).toarray().ravel())
    partners = sparse.unit_rows(compact(sparse.strongest(partners, COMPARED) + selves))
    half = compact(triu(graph, format="csr"))
    half.data *= sparse.row_dots(partners, entry_rows(half), half.indices)
    return compact(half + half.T)


def _backbone(graph: csr_array) -> csr_array:
    """Each gene's strongest edges. A hub that many genes choose keeps only its own choice."""
    chosen = sparse.strongest(graph, PARTNERS)
    modest = np.bincount(chosen.indices, minlength=graph.shape[0]) <= LARGEST
    accepted = sparse.scale_columns(chosen, modest).maximum(chosen.minimum(chosen.T))
    return compact(accepted.maximum(accepted.T))


@kernel
def _inside(
    set_starts: np.ndarray,
    genes: np.ndarray,
    starts: np.ndarray,
    partners: np.ndarray,
    weights: np.ndarray,
) -> np.ndarray:
    """The weight inside each set, with each edge counted from both ends."""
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
    """Each set's weight for a pair beyond what earlier sets explain, or 0 if it is too little.

    A set explains its own new weight, spread evenly over its pairs. So a copy, a union or an
    arbitrary part of complexes adds nothing, while a denser subcomplex does.
    """
    count = len(inside)
    explains, shared, last = np.zeros(count), np.full(count, 0), np.full(count, -1)
    # The kept sets of each gene, as a linked list through the entries.
    head = np.full(n, -1)
    after, owner = np.empty(len(genes), np.int32), np.empty(len(genes), np.int32)
    for i in range(count):
        new, size = inside[i], starts[i + 1] - starts[i]
        for entry in range(starts[i], starts[i + 1]):
            link = head[genes[entry]]
            while link >= 0:
                better = owner[link]
                shared[better] = shared[better] + 1 if last[better] == i else 0
                new -= 2 * shared[better] * explains[better]
                last[better], link = i, after[link]
        if new > LEAST_NEW * inside[i]:
            explains[i] = new / (size * (size - 1))
            for entry in range(starts[i], starts[i + 1]):
                owner[entry], after[entry], head[genes[entry]] = i, head[genes[entry]], entry
    return explains
