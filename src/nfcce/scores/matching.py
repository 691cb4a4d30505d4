"""Score how well overlapping sets match known complexes (Nepusz, Yu and Paccanaro 2012)."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, eye_array, hstack
from scipy.sparse.csgraph import min_weight_full_bipartite_matching

MATCH_THRESHOLD = 0.25  # The overlap, |A and B|^2 / (|A| |B|), above which two sets match.
PAIRING_THRESHOLD = 0.2  # The overlap above which they may be paired one to one.


class Match(NamedTuple):
    """The scores of predicted complexes against reference complexes."""

    fraction_matched: float  # The share of references that match a prediction.
    accuracy: float  # The geometric mean of sensitivity and positive predictive value.
    matching_ratio: float  # The mean overlap of a reference with a prediction of its own.
    composite: float  # The sum of those three. Predicting more tends to raise it.
    precision: float  # The share of predictions that match a reference.


def match(predicted: csr_array, reference: csr_array) -> Match:
    """Compare two 0/1 matrices of genes x sets. Every set counts, whatever its size."""
    predicted, reference = (csr_array(sets, dtype=np.float64) for sets in (predicted, reference))
    shared = (reference.T @ predicted).tocoo()
    if not shared.nnz:
        return Match(0.0, 0.0, 0.0, 0.0, 0.0)
    known, found = shared.coords
    sizes = reference.sum(axis=0)
    overlap = shared.data**2 / (sizes[known] * predicted.sum(axis=0)[found])

    fraction = len(np.unique(known[overlap > MATCH_THRESHOLD])) / reference.shape[1]
    precision = len(np.unique(found[overlap > MATCH_THRESHOLD])) / predicted.shape[1]
    sensitivity = shared.max(axis=1).sum() / sizes.sum()
    accuracy = float(np.sqrt(sensitivity * shared.max(axis=0).sum() / shared.sum()))
    close = overlap > PAIRING_THRESHOLD
    pairs = csr_array((overlap[close], (known[close], found[close])), shape=shared.shape)
    ratio = _max_weight_matching(pairs) / reference.shape[1]
    return Match(fraction, accuracy, ratio, fraction + accuracy + ratio, precision)


def _max_weight_matching(pairs: csr_array) -> float:
    """Return the total weight of the heaviest one-to-one matching of rows with columns.

    SciPy must match every row, so each gets a spare column, and every weight gains 1.
    """
    raised = csr_array((pairs.data + 1, pairs.indices, pairs.indptr), shape=pairs.shape)
    padded = hstack([raised, eye_array(pairs.shape[0])], format="csr")
    padded.indices, padded.indptr = (x.astype(np.int32) for x in (padded.indices, padded.indptr))
    rows, columns = min_weight_full_bipartite_matching(padded, maximize=True)
    return float((padded[rows, columns] - 1).sum())
