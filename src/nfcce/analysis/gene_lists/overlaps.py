"""Test whether a list falls into a module more than lists of similar genes do."""

import numpy as np
from scipy.special import bdtrc


def overlap_p_values(strata: np.ndarray, labels: np.ndarray, members: np.ndarray) -> np.ndarray:
    """Give each module the chance of holding as many members, were each drawn from its stratum.

    Hubs share modules, and so do the genes of one layer, so all genes are no fair background.
    The overlap is a sum of hypergeometric counts. A binomial with the same mean bounds its tail
    (Hoeffding 1956).
    """
    assigned, modules = labels >= 0, labels.max() + 1
    chances = np.bincount(strata[members], minlength=strata.max() + 1) / np.bincount(strata)
    expected = np.bincount(labels[assigned], chances[strata[assigned]], modules)
    shared = np.bincount(labels[members[assigned[members]]], minlength=modules)
    trials = np.minimum(np.bincount(labels[assigned], minlength=modules), len(members))
    return bdtrc(shared - 1, trials, np.minimum(expected / np.maximum(trials, 1), 1))
