"""Ranks and false discovery rates. SciPy has both, but its statistics take a second to import."""

import numpy as np


def ranks(values: np.ndarray) -> np.ndarray:
    """Rank the values along the last axis, from 1. Ties share their mean rank."""
    rows = np.atleast_2d(values)
    doubled = [
        np.searchsorted(sorted_row, row) + np.searchsorted(sorted_row, row, "right") + 1
        for row, sorted_row in zip(rows, np.sort(rows), strict=True)
    ]
    return np.reshape(doubled, values.shape) / 2


def benjamini_hochberg(p: np.ndarray, tests: int | None = None) -> np.ndarray:
    """Adjust p-values for the false discovery rate, by Benjamini and Hochberg's method.

    If there were more `tests` than p-values are given, those given must be the smallest.
    """
    order, q = np.argsort(p, kind="stable"), np.empty(len(p))
    scaled = p[order] * (tests or len(p)) / np.arange(1, len(p) + 1)
    q[order] = np.minimum.accumulate(scaled[::-1])[::-1]
    return q
