"""Whether genes are co-expressed beyond what a search finds in noise.

A layer of nearest neighbours has triangles even in noise, so its wiring cannot tell. These tests
go back to the values. They must hold for ranks too, so that one odd sample proves nothing.
"""

import numpy as np
from scipy.special import gammaln, xlogy

from nfcce.analysis.expression.activity import aligned
from nfcce.analysis.expression.neighbours import unit_rows
from nfcce.scores.ranks import ranks
from nfcce.scores.support import LARGEST_E_VALUE

GENES_EXAMINED = 5000
STANDARD_ERRORS = 5


def e_value(values: np.ndarray, genes: int, unsigned: bool) -> float:
    """At most this many sets as coherent as these rows are expected among unrelated `genes`."""
    size = len(values)
    if size < 2:
        return LARGEST_E_VALUE
    log_p = max(_log_p(aligned(rows, unsigned)) for rows in (unit_rows(values), _ranked(values)))
    sets = gammaln(genes + 1) - gammaln(size + 1) - gammaln(genes - size + 1)
    return float(np.exp(min(log_p + sets + unsigned * size * np.log(2), np.log(LARGEST_E_VALUE))))


def _log_p(rows: np.ndarray) -> float:
    """In noise, the variance that genes share follows a beta distribution. This bounds its tail."""
    size, samples = rows.shape
    shared = np.clip(np.square(rows.mean(axis=0, dtype=np.float64)).sum(), 1 / size, 1)
    rest = xlogy(size - 1, (1 - shared) * size / (size - 1))
    return (samples - 1) / 2 * (np.log(size * shared) + rest)


def is_structured(values: np.ndarray) -> bool:
    """Whether some samples resemble each other more than they do once each gene is shuffled."""
    rows = _ranked(values[:: -(-len(values) // GENES_EXAMINED), :1000])
    found, shuffled = map(_likeness, (rows, np.random.default_rng(0).permuted(rows, axis=1)))
    error = np.sqrt((found.var() + shuffled.var()) / len(found))
    return bool(found.mean() - shuffled.mean() > STANDARD_ERRORS * error)


def _likeness(rows: np.ndarray) -> np.ndarray:
    """For each pair of samples, how far their correlation is from the usual one."""
    columns = unit_rows(rows.T)
    pairs = (columns @ columns.T)[np.triu_indices(len(columns), 1)]
    return abs(pairs - pairs.mean())


def _ranked(values: np.ndarray) -> np.ndarray:
    return unit_rows(ranks(unit_rows(values)))
