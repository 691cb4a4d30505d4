"""Two ways to propose sets of genes, as the rows of a 0/1 matrix. The graph is symmetric."""

import numpy as np
from scipy.sparse import csr_array

from nfcce.methods.kernels import sparse
from nfcce.methods.kernels.jit import kernel

MAX_SIZE = 100
SIZE_POWER = 0.4  # At 0, a set would swallow its neighbours for the edges between them.


def linkage_sets(graph: csr_array) -> csr_array:
    """Every cluster of an average-linkage tree. These nest, as subcomplexes do in complexes."""
    ends, genes = _merge(*sparse.arrays(graph))
    return _as_matrix(ends, genes, graph.shape[0])


def greedy_sets(graph: csr_array, strength: np.ndarray) -> csr_array:
    """A set around each gene that is in none yet, the strongest first. These may overlap.

    The best gene joins or leaves while that raises inside / ((inside + outside) size^power).
    """
    discount = np.maximum(np.arange(MAX_SIZE + 2.0), 1) ** -SIZE_POWER
    seeds = np.argsort(-strength, kind="stable")
    ends, genes = _grow(*sparse.arrays(graph), strength, discount, seeds)
    return _as_matrix(ends, genes, graph.shape[0])


def _as_matrix(ends: np.ndarray, genes: np.ndarray, n: int) -> csr_array:
    parts = np.ones(ends[-1], np.float32), genes[: ends[-1]].copy(), ends
    return csr_array(parts, shape=(len(ends) - 1, n))


@kernel
def _merge(
    starts: np.ndarray, partners: np.ndarray, weights: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Follow a chain of nearest clusters until two are each other's nearest, and merge those."""
    n = len(starts) - 1
    # A cluster is named for its first gene, and `next_gene` leads from there through the others.
    cluster, size, next_gene = np.arange(n), np.full(n, 1), np.full(n, -1)
    chain, chain_similarity, weight_to, touched = (
        np.full(n, 0),
        np.zeros(n),
        np.zeros(n),
        np.full(n + 1, 0),
    )
    ends, genes, merges = np.zeros(n + 1, np.int32), np.empty(n * MAX_SIZE, np.int32), 0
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
            nearest, best = (
                -1,
                chain_similarity[depth] * (1 + 1e-9),
            )  # Rounding must not make a cycle.
            for other in touched[:n_touched]:
                mean, weight_to[other] = weight_to[other] / (size[tip] * size[other]), 0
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
                gene, ends[merges + 1] = tip, ends[merges] + size[tip]
                for place in range(ends[merges], ends[merges + 1]):
                    genes[place], cluster[gene] = gene, tip
                    gene = next_gene[gene]
                merges += 1
                chain[depth - 1], depth = tip, max(depth - 2, 0)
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
    n = len(strength)
    ends, genes, count = np.zeros(n + 1, np.int32), np.empty(n * MAX_SIZE, np.int32), 0
    weight_to, change = (
        np.zeros(n),
        np.full(n, 1),
    )  # A gene's weight to the set; -1 if it is a member.
    last_seed, covered, touched = np.full(n, -1), np.zeros(n, np.bool_), np.empty(n + 1, np.uint32)
    for seed in seeds:
        if covered[seed]:
            continue
        size, inside, total, best = 0, 0.0, 0.0, 0.0
        gene, touched[0], n_touched, last_seed[seed] = seed, seed, 1, seed
        while gene >= 0:
            sign, change[gene] = change[gene], -change[gene]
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
