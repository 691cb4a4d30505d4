"""Agreement of a partition with known gene sets or classes."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from nfcce.data.gene_sets import GeneSets
from nfcce.scores.hypergeometric import log_pmf

DRAWS = 10


def reference_ami(labels: np.ndarray, reference: GeneSets, seed: int = 0) -> float:
    """Compute the adjusted mutual information (AMI) of a partition with reference gene sets.

    It is the mean over DRAWS random choices of non-overlapping sets. A gene in no module is a
    module of its own. The result is NaN if no reference set has two genes.
    """
    labels = _unassigned_as_singletons(np.asarray(labels))
    scores = [
        adjusted_mutual_information(labels[genes], sets)
        for genes, sets in disjoint_draws(reference, seed)
    ]
    return float(np.mean(scores)) if scores else np.nan


def disjoint_draws(reference: GeneSets, seed: int) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Yield random choices of non-overlapping sets, as their genes and the set of each gene.

    The draws depend only on the reference and the seed, so all partitions get the same ones.
    """
    by_gene = reference.sized(2).matrix.sorted_indices()
    by_set = by_gene.tocsc()
    members = [set(genes.tolist()) for genes in np.split(by_set.indices, by_set.indptr[1:-1])]
    sets_per_gene = np.diff(by_gene.indptr)
    if not sets_per_gene.any():
        return
    rng = np.random.default_rng(seed)
    for _ in range(DRAWS):
        order = rng.permutation(np.flatnonzero(sets_per_gene))
        taken: dict[int, int] = {}
        # A gene already taken needs no check of its own: all its sets overlap the one that took it.
        picks = by_gene.indices[by_gene.indptr[order] + rng.integers(sets_per_gene[order])]
        for pick in picks.tolist():
            if taken.keys().isdisjoint(members[pick]):
                taken.update(dict.fromkeys(members[pick], pick))
        yield np.array(list(taken)), np.array(list(taken.values()))


def adjusted_mutual_information(first: np.ndarray, second: np.ndarray) -> float:
    """Compute the AMI of two labellings, normalised by the arithmetic mean of their entropies.

    It equals scikit-learn's, but is quick on many clusters.
    """
    a, b, joint = (
        np.unique(labels, return_counts=True)[1]
        for labels in (first, second, first.astype(np.int64) * (second.max() + 1) + second)
    )
    if len(a) == len(b) == len(joint):
        return 1.0
    entropies = _entropy(a) + _entropy(b)
    expected = _expected_mutual_information(a, b)
    return (entropies - _entropy(joint) - expected) / (entropies / 2 - expected)


def class_scores(labels: ArrayLike, classes: ArrayLike) -> dict[str, float]:
    """Compute purity, NMI and ARI against one known class for each node.

    A node labelled -1 counts as wrong in purity. NMI and ARI take the worse of two readings, all
    such nodes in one cluster or each alone, since either can flatter a method that gives up.
    """
    # Imported here because it takes a second, and gene networks have no classes.
    from sklearn.metrics import adjusted_rand_score, cluster, normalized_mutual_info_score

    pooled = np.asarray(labels)
    variants = (pooled, _unassigned_as_singletons(pooled))
    majorities = cluster.contingency_matrix(pooled, classes).max(axis=1)
    return {
        "purity": float(majorities[np.unique(pooled) >= 0].sum() / len(pooled)),
        "nmi": float(min(normalized_mutual_info_score(classes, variant) for variant in variants)),
        "ari": float(min(adjusted_rand_score(classes, variant) for variant in variants)),
    }


def _unassigned_as_singletons(labels: np.ndarray) -> np.ndarray:
    """Give each gene that is labelled -1 a new label of its own."""
    return np.where(labels >= 0, labels, labels.max(initial=0) + 1 + np.arange(len(labels)))


def _entropy(sizes: np.ndarray) -> float:
    shares = sizes / sizes.sum()
    return float(-shares @ np.log(shares))


def _expected_mutual_information(first_sizes: np.ndarray, second_sizes: np.ndarray) -> float:
    """Compute the mean mutual information of shuffled labels with these cluster sizes.

    Clusters of the same size have the same term, which is computed once.
    """
    n = int(first_sizes.sum())
    sizes, repeats = np.unique(second_sizes, return_counts=True)
    expected = 0.0
    for a, times in zip(*np.unique(first_sizes, return_counts=True), strict=True):
        overlaps = np.arange(1, min(a, sizes[-1]) + 1)[:, None]
        row, column = np.nonzero((overlaps <= sizes) & (overlaps >= a + sizes - n))
        shared, b = row + 1, sizes[column]
        probability = np.exp(log_pmf(shared, a, b, n))
        terms = probability * shared / n * np.log(n * shared / (a * b))
        expected += times * repeats[column] @ terms
    return float(expected)
