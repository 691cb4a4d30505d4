"""Grow seeds into cohesive sets of genes. Sets are the rows of a 0/1 matrix."""

import numpy as np
from scipy.sparse import csr_array, vstack

from nfcce.methods.kernels.jit import kernel
from nfcce.methods.kernels.parallel import parallel_map, row_blocks

SMALLEST, LARGEST = 3, 100


def grow(graph: csr_array, strength: np.ndarray, seeds: csr_array, power: float) -> csr_array:
    """Add or drop the best gene while inside / ((inside + outside) size^power) rises."""
    edges = graph.indptr.view(np.uint32), graph.indices.view(np.uint32), graph.data
    discount = np.maximum(np.arange(LARGEST + 2.0), 1) ** -power

    def work(block: slice) -> csr_array:
        starts = seeds.indptr[block.start : block.stop + 1].astype(np.int32)
        genes, ends = np.empty(len(starts) * LARGEST, np.int32), np.zeros(len(starts), np.int32)
        _grow(
            *edges,
            strength,
            discount,
            starts,
            seeds.indices.astype(np.int32, copy=False),
            ends,
            genes,
        )
        parts = np.ones(ends[-1], np.float32), genes[: ends[-1]].copy(), ends
        return csr_array(parts, shape=(len(starts) - 1, graph.shape[0]))

    return vstack(parallel_map(work, row_blocks(seeds.shape[0])), format="csr")


@kernel
def _grow(
    starts: np.ndarray,
    partners: np.ndarray,
    weights: np.ndarray,
    strength: np.ndarray,
    discount: np.ndarray,
    seed_starts: np.ndarray,
    seed_genes: np.ndarray,
    ends: np.ndarray,
    genes: np.ndarray,
) -> None:
    n = len(strength)
    pull, sign = np.zeros(n), np.ones(n)  # A gene's weight to the set; -1 if it is a member.
    last_seed, met = np.full(n, -1, np.int32), np.empty(n + 1, np.uint32)
    for seed in range(len(ends) - 1):
        n_met, size, inside, total = 0, 0, 0.0, 0.0
        waiting = seed_starts[seed]
        while True:
            gene = -1
            if waiting < seed_starts[seed + 1]:
                gene = seed_genes[waiting]
                waiting += 1
            else:
                best = inside / (total - inside) * discount[size] * (1 + 1e-6)
                for i in range(n_met):
                    other = met[i]
                    step = sign[other]
                    after = size + int(step)
                    new_inside = inside + step * pull[other]
                    new_total = total + step * strength[other] - new_inside
                    if new_inside * discount[after] > best * new_total and 0 < after <= LARGEST:
                        gene, best = int(other), new_inside * discount[after] / new_total
                if gene < 0:
                    break
            step = sign[gene]
            sign[gene] = -step
            size += int(step)
            inside += step * pull[gene]
            total += step * strength[gene]
            met[n_met] = gene
            n_met += last_seed[gene] != seed
            last_seed[gene] = seed
            for entry in range(starts[gene], starts[gene + 1]):
                other = partners[entry]
                pull[other] += step * weights[entry]
                met[n_met] = other
                n_met += last_seed[other] != seed
                last_seed[other] = seed
        end = ends[seed]
        for i in range(n_met):
            other = met[i]
            if sign[other] < 0:
                genes[end] = other
                end += 1
            pull[other], sign[other] = 0, 1
        ends[seed + 1] = end


@kernel
def distinct(starts: np.ndarray, genes: np.ndarray, n: int, most: float) -> np.ndarray:
    """Which sets have a Jaccard index of at most `most` with every earlier one that is kept."""
    count = len(starts) - 1
    kept, shared = np.zeros(count, np.bool_), np.zeros(count, np.int32)
    # The kept sets of each gene, as a linked list through the entries.
    head, after = np.full(n, -1, np.int32), np.empty(len(genes), np.int32)
    owner, last = np.empty(len(genes), np.int32), np.full(count, -1, np.int32)
    for i in range(count):
        kept[i] = True
        for entry in range(starts[i], starts[i + 1]):
            link = head[genes[entry]]
            while link >= 0 and kept[i]:
                j = owner[link]
                shared[j] = shared[j] + 1 if last[j] == i else 1
                last[j] = i
                either = starts[i + 1] - starts[i] + starts[j + 1] - starts[j] - shared[j]
                kept[i] = shared[j] <= most * either
                link = after[link]
        if kept[i]:
            for entry in range(starts[i], starts[i + 1]):
                owner[entry], after[entry], head[genes[entry]] = i, head[genes[entry]], entry
    return kept
