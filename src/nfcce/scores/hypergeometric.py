"""The hypergeometric distribution of the overlap of two random sets of genes.

SciPy's is too slow for a million pairs.
"""

import numpy as np
from scipy.special import gammaln


def log_pmf(shared: np.ndarray, a: np.ndarray, b: np.ndarray, n_genes: int) -> np.ndarray:
    """Compute the log probability that sets of `a` and `b` genes share exactly `shared`."""
    log_factorial = gammaln(np.arange(n_genes + 1) + 1)

    def log_choose(total: np.ndarray | int, chosen: np.ndarray) -> np.ndarray:
        return log_factorial[total] - log_factorial[chosen] - log_factorial[total - chosen]

    return log_choose(b, shared) + log_choose(n_genes - b, a - shared) - log_choose(n_genes, a)


def log_p_value(shared: np.ndarray, a: np.ndarray, b: np.ndarray, n_genes: int) -> np.ndarray:
    """Compute the log p-value of Fisher's one-sided test: an overlap of `shared` or more.

    `shared` must be above the mean overlap.
    """
    term, total = np.ones(len(shared)), np.ones(len(shared))
    k = shared.astype(float)
    while (term > 1e-15).any():
        term *= (a - k) * (b - k) / ((k + 1) * (n_genes - a - b + k + 1))
        total += term
        k += 1
    return log_pmf(shared, a, b, n_genes) + np.log(total)
