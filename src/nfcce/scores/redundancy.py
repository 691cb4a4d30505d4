"""GO redundancy: how far a module's annotations are concentrated in a few terms."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.sparse import csr_array

from nfcce.data.gene_sets import GeneSets
from nfcce.scores.overlap import overlaps

TERM_SIZES = (3, 100)
SHUFFLES = 20


@dataclass(frozen=True)
class Redundancy:
    """The redundancy of each module, observed and shuffled. NaN where no member has a term."""

    observed: np.ndarray  # (modules,)
    shuffles: np.ndarray  # (shuffles, modules)

    @classmethod
    def unscored(cls, modules: int) -> Self:
        return cls(np.full(modules, np.nan), np.empty((0, modules)))

    @property
    def shuffled(self) -> np.ndarray:
        return _mean_of_scored(self.shuffles, axis=0)

    def above_chance(self, sizes: np.ndarray) -> np.ndarray:
        """Mark the modules that pass their shuffled value by more than any shuffle does.

        Small sets vary more, so each meets the shuffles of modules of half its size or more.
        """
        shuffled = self.shuffled
        best = np.nan_to_num(self.shuffles - shuffled).max(axis=0, initial=0)
        return self.observed - shuffled > [best[sizes >= size / 2].max() + 1e-9 for size in sizes]

    @property
    def mean(self) -> float:
        return float(_mean_of_scored(self.observed))

    @property
    def mean_shuffled(self) -> float:
        return float(_mean_of_scored(_mean_of_scored(self.shuffles, axis=1)))


def redundancy(labels: np.ndarray, annotations: GeneSets, seed: int = 0) -> Redundancy:
    """Score each module, and modules of the same sizes with the genes shuffled.

    Only genes that are in a module are shuffled: a small layer holds the best-studied genes, and
    should be compared with those.
    """
    return redundancy_in_pool(labels, labels >= 0, scored_terms(annotations), seed)


def scored_terms(annotations: GeneSets) -> csr_array:
    """Return the genes x terms matrix of the terms of TERM_SIZES."""
    return annotations.sized(*TERM_SIZES).matrix.astype(np.float64)


def redundancy_in_pool(
    labels: np.ndarray, pool: np.ndarray, terms: csr_array, seed: int
) -> Redundancy:
    """Score as `redundancy` does, with `scored_terms`, shuffling the genes that `pool` marks."""
    labels, terms = labels[pool], terms[np.flatnonzero(pool)]
    rng = np.random.default_rng(seed)
    shuffles = [_module_redundancy(rng.permutation(labels), terms) for _ in range(SHUFFLES)]
    return Redundancy(_module_redundancy(labels, terms), np.array(shuffles))


def _module_redundancy(labels: np.ndarray, terms: csr_array) -> np.ndarray:
    """Compute each module's redundancy, 1 - H(p) / log2(terms).

    H is the entropy, and p is each term's share of the module's gene-term pairs.
    """
    counts = overlaps(labels, terms)
    scores = np.full(counts.shape[0], np.nan)
    if terms.shape[1] < 2:
        return scores
    pairs = counts.sum(axis=1)
    scored = pairs > 0
    counts.data *= np.log2(counts.data)
    entropy = np.log2(pairs[scored]) - counts.sum(axis=1)[scored] / pairs[scored]
    scores[scored] = 1 - entropy / np.log2(terms.shape[1])
    return scores


def _mean_of_scored(scores: np.ndarray, axis: int | None = None) -> np.ndarray:
    """Average as `np.nanmean` does, without its warning where nothing is scored."""
    with np.errstate(invalid="ignore"):
        return np.nansum(scores, axis) / np.isfinite(scores).sum(axis)
