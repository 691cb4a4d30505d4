"""GO semantic similarity: how specific a term the genes of a module share.

Two genes are as similar as their most similar terms are by Resnik's measure. With annotations that
are propagated, that is the information content of the most informative term that both have.
"""

import numpy as np
from scipy.sparse import csr_array

from nfcce.data.gene_sets import GeneSets

PAIRS_IN_A_MODULE = 50
RANDOM_PAIRS = 10_000


def semantic_similarity(
    labels: np.ndarray, annotations: GeneSets, seed: int = 0
) -> tuple[float, float]:
    """Return the modules' mean similarity, and that of random pairs of the same genes.

    A module's is the mean over random pairs of its annotated genes, so by chance it does not depend
    on the module's size. Both are NaN if no module has two annotated genes.
    """
    assert annotations.information is not None
    weighted = csr_array(annotations.matrix.multiply(annotations.information))
    genes = np.flatnonzero((labels >= 0) & (weighted.sum(axis=1) > 0))
    if np.bincount(labels[genes]).max(initial=0) < 2:
        return np.nan, np.nan
    rng, means = np.random.default_rng(seed), []
    for groups, count in ((labels[genes], PAIRS_IN_A_MODULE), (0 * genes, RANDOM_PAIRS)):
        a, b = _random_pairs(groups, count, rng)
        totals = np.bincount(groups[a], pair_similarity(weighted, genes[a], genes[b]))
        pairs = np.bincount(groups[a])
        means.append(float(np.mean(totals[pairs > 0] / pairs[pairs > 0])))
    return means[0], means[1]


def pair_similarity(weighted: csr_array, a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """Score pairs of genes, given genes x terms that hold each term's information content."""
    return weighted[a].minimum(weighted[b]).max(axis=1).toarray().ravel()


def _random_pairs(groups: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
    """Draw up to `count` different pairs in each group, as two rows of positions."""
    order, sizes = np.argsort(groups, kind="stable"), np.bincount(groups)
    starts, sizes = (x[sizes > 1, None] for x in (sizes.cumsum() - sizes, sizes))
    first = rng.integers(sizes, size=(len(sizes), count))
    second = (first + rng.integers(1, sizes, first.shape)) % sizes
    pairs = np.sort([order[starts + first].ravel(), order[starts + second].ravel()], axis=0)
    return np.array(np.divmod(np.unique(pairs[0] * len(groups) + pairs[1]), len(groups)))
