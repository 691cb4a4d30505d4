"""Two ways to propose sets of genes, as the rows of a 0/1 matrix. The graph is symmetric."""

import numpy as np
from scipy.sparse import csr_array

from nfcce.methods.kernels import sparse
from nfcce.methods.kernels.jit import kernel

LARGEST = 100
SIZE_POWER = 0.4  # At 0, a set would swallow its neighbours for the edges between them.


def merged(graph: csr_array) -> csr_array:
    """Every cluster of an average-linkage tree. These nest, as subcomplexes do in complexes."""
    ends, genes = _merge(*sparse.arrays(graph))
    return _sets(ends, genes, graph.shape[0])


def grown(graph: csr_array, strength: np.ndarray) -> csr_array:
    """A set around each gene that is in none yet, the strongest first. These may overlap.

    The best gene joins or leaves while that raises inside / ((inside + outside) size^power).
    """
    discount = np.maximum(np.arange(LARGEST + 2.0), 1) ** -SIZE_POWER
    seeds = np.argsort(-strength, kind="stable")
    ends, genes = _grow(*sparse.arrays(graph), strength, discount, seeds)
    return _sets(ends, genes, graph.shape[0])


def _sets(ends: np.ndarray, genes: np.ndarray, n: int) -> csr_array:
    parts = np.ones(ends[-1], np.float32), genes[: ends[-1]].copy(), ends
    return csr_array(parts, shape=(len(ends) - 1, n))


@kernel
def _merge(
    starts: np.ndarray, partners: np.ndarray, weights: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Follow a chain of nearest clusters until two are each other's nearest, and merge those."""
    n = len(starts) - 1
    # A cluster is named for its first gene, and `after` leads from there through the others.
    cluster, size, after = np.arange(n), np.full(n, 1), np.full(n, -1)
    chain, closeness, pull, met = np.full(n, 0), np.zeros(n), np.zeros(n), np.full(n + 1, 0)
    ends, genes, merges = np.zeros(n + 1, np.int32), np.empty(n * LARGEST, np.int32), 0
    for first in range(n):
        chain[0], depth = first, 0
        while depth or cluster[chain[0]] == chain[0]:
            tip = gene = last = chain[depth]
            n_met = 0
            while gene >= 0:
                for entry in range(starts[gene], starts[gene + 1]):
                    other = met[n_met] = cluster[partners[entry]]
                    n_met += pull[other] == 0
                    pull[other] += weights[entry]
                last, gene = gene, after[gene]
            nearest, best = -1, closeness[depth] * (1 + 1e-9)  # Rounding must not make a cycle.
            for other in met[:n_met]:
                mean, pull[other] = pull[other] / (size[tip] * size[other]), 0
                if mean > best and other != tip and size[tip] + size[other] <= LARGEST:
                    nearest, best = other, mean
            if nearest >= 0:
                depth += 1
                chain[depth], closeness[depth] = nearest, best
            elif depth == 0:
                break
            else:
                after[last] = chain[depth - 1]
                size[tip] += size[after[last]]
                gene, ends[merges + 1] = tip, ends[merges] + size[tip]
                for place in range(ends[merges], ends[merges + 1]):
                    genes[place], cluster[gene] = gene, tip
                    gene = after[gene]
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
    ends, genes, count = np.zeros(n + 1, np.int32), np.empty(n * LARGEST, np.int32), 0
    pull, step = np.zeros(n), np.full(n, 1)  # A gene's weight to the set; -1 if it is a member.
    last_seed, taken, met = np.full(n, -1), np.zeros(n, np.bool_), np.empty(n + 1, np.uint32)
    for seed in seeds:
        if taken[seed]:
            continue
        size, inside, total, best = 0, 0.0, 0.0, 0.0
        gene, met[0], n_met, last_seed[seed] = seed, seed, 1, seed
        while gene >= 0:
            sign, step[gene] = step[gene], -step[gene]
            size += sign
            inside += sign * pull[gene]
            total += sign * strength[gene]
            for entry in range(starts[gene], starts[gene + 1]):
                other = met[n_met] = partners[entry]
                pull[other] += sign * weights[entry]
                n_met += last_seed[other] != seed
                last_seed[other] = seed
            gene, best = -1, best * (1 + 1e-9)
            for other in met[:n_met]:
                sign = step[other]
                within = inside + sign * pull[other]
                touching = total + sign * strength[other] - within
                gain = within * discount[size + sign]
                if gain > best * touching and 1 < size + sign <= LARGEST:
                    gene, best = int(other), gain / touching
        end = ends[count]
        for other in met[:n_met]:
            if step[other] < 0:
                genes[end], taken[other] = other, True
                end += 1
            pull[other], step[other] = 0, 1
        count += 1
        ends[count] = end
    return ends[: count + 1], genes
