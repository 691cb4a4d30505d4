"""Two ways to propose candidate complexes in a symmetric graph, as the rows of a 0/1 matrix."""

import numpy as np
from scipy.sparse import csr_array

from nfcce.methods.kernels import sparse
from nfcce.methods.kernels.jit import kernel

MAX_SIZE = 100
SIZE_POWER = 0.4  # At 0, a set would swallow its neighbours for the edges between them.


def linkage_sets(graph: csr_array) -> csr_array:
    """Return every cluster of an average-linkage tree. They nest, as subcomplexes do."""
    ends, genes = _merge(*sparse.arrays(graph))
    return _as_matrix(ends, genes, graph.shape[0])


def greedy_sets(graph: csr_array, strength: np.ndarray) -> csr_array:
    """Grow a set greedily around each gene that is in none yet, by descending `strength`.

    The best gene joins or leaves while that raises inside / ((inside + outside) size^SIZE_POWER).
    The sets may overlap.
    """
    discount = np.maximum(np.arange(MAX_SIZE + 2.0), 1) ** -SIZE_POWER
    seeds = np.argsort(-strength, kind="stable")
    ends, genes = _grow(*sparse.arrays(graph), strength, discount, seeds)
    return _as_matrix(ends, genes, graph.shape[0])


def _as_matrix(ends: np.ndarray, genes: np.ndarray, n: int) -> csr_array:
    """Convert the sets genes[ends[i] : ends[i + 1]] to a 0/1 matrix of sets x n genes."""
    parts = np.ones(ends[-1], np.float32), genes[: ends[-1]].copy(), ends
    return csr_array(parts, shape=(len(ends) - 1, n))


@kernel
def _merge(
    starts: np.ndarray, partners: np.ndarray, weights: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Run average linkage by the nearest-neighbour chain, and return the sets for `_as_matrix`.

    It follows a chain of nearest clusters until two are each other's nearest, and merges those.
    """
    n = len(starts) - 1
    # A cluster is named for its first gene, and `next_gene` leads from there through the others.
    cluster, size, next_gene = np.arange(n), np.full(n, 1), np.full(n, -1)
    chain, chain_similarity = np.full(n, 0), np.zeros(n)
    weight_to = np.zeros(n)  # From the tip of the chain to each cluster in `touched`.
    touched = np.full(n + 1, 0)
    ends, genes = np.zeros(n + 1, np.int32), np.empty(n * MAX_SIZE, np.int32)
    merges = 0
    for first in range(n):
        chain[0], depth = first, 0
        while depth or cluster[chain[0]] == chain[0]:
            tip = gene = last = chain[depth]
            n_touched = 0
            while gene >= 0:
                for entry in range(starts[gene], starts[gene + 1]):
                    other = touched[n_touched] = cluster[partners[entry]]
                    n_touched += weight_to[other] == 0
                    weight_to[other] += weights[entry]
                last, gene = gene, next_gene[gene]
            nearest = -1
            best = chain_similarity[depth] * (1 + 1e-9)  # Rounding must not make a cycle.
            for other in touched[:n_touched]:
                mean = weight_to[other] / (size[tip] * size[other])
                weight_to[other] = 0
                if mean > best and other != tip and size[tip] + size[other] <= MAX_SIZE:
                    nearest, best = other, mean
            if nearest >= 0:
                depth += 1
                chain[depth], chain_similarity[depth] = nearest, best
            elif depth == 0:
                break
            else:
                next_gene[last] = chain[depth - 1]
                size[tip] += size[next_gene[last]]
                ends[merges + 1] = ends[merges] + size[tip]
                gene = tip
                for place in range(ends[merges], ends[merges + 1]):
                    genes[place], cluster[gene] = gene, tip
                    gene = next_gene[gene]
                merges += 1
                chain[depth - 1] = tip
                depth = max(depth - 2, 0)
    return ends[: merges + 1], genes


@kernel
def _grow(
    starts: np.ndarray,
    partners: np.ndarray,
    weights: np.ndarray,
    strength: np.ndarray,
    discount: np.ndarray,
    seeds: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """Grow the sets of `greedy_sets` from the seeds in turn, and return them for `_as_matrix`."""
    n = len(strength)
    ends, genes = np.zeros(n + 1, np.int32), np.empty(n * MAX_SIZE, np.int32)
    count = 0
    weight_to = np.zeros(n)  # From the set to each gene in `touched`.
    change = np.full(n, 1)  # 1 for a gene that could join the set, and -1 for a member.
    covered = np.zeros(n, np.bool_)
    touched, last_seed = np.empty(n + 1, np.uint32), np.full(n, -1)
    for seed in seeds:
        if covered[seed]:
            continue
        size, inside, total, best = 0, 0.0, 0.0, 0.0
        gene = touched[0] = last_seed[seed] = seed
        n_touched = 1
        while gene >= 0:
            sign = change[gene]
            change[gene] = -sign
            size += sign
            inside += sign * weight_to[gene]
            total += sign * strength[gene]
            for entry in range(starts[gene], starts[gene + 1]):
                other = touched[n_touched] = partners[entry]
                weight_to[other] += sign * weights[entry]
                n_touched += last_seed[other] != seed
                last_seed[other] = seed
            gene, best = -1, best * (1 + 1e-9)
            for other in touched[:n_touched]:
                sign = change[other]
                within = inside + sign * weight_to[other]
                touching = total + sign * strength[other] - within
                gain = within * discount[size + sign]
                if gain > best * touching and 1 < size + sign <= MAX_SIZE:
                    gene, best = int(other), gain / touching
        end = ends[count]
        for other in touched[:n_touched]:
            if change[other] < 0:
                genes[end], covered[other] = other, True
                end += 1
            weight_to[other], change[other] = 0, 1
        count += 1
        ends[count] = end
    return ends[: count + 1], genes
