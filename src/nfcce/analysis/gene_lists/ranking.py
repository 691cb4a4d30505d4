"""Rank genes by the features that set a list's own members apart from all other genes."""

from typing import NamedTuple

import numpy as np

from nfcce.analysis.gene_lists.features import PreparedLayers, path_weights
from nfcce.analysis.gene_lists.regression import logistic

PRIOR = 0.17  # The weight of each kind of feature, until the list shows better,
PENALTY = 70.0  # and how firmly it is held.
CLOSEST, OTHERS = 500, 1000  # The regression sees the closest outsiders, and a sample of the rest.
BEST = 100  # The candidates over which the layers' shares are taken.


class Ranking(NamedTuple):
    genes: np.ndarray  # Outside the list and within two steps of it, the best first.
    scores: np.ndarray  # Theirs, in standard deviations above the mean gene.
    shares: np.ndarray  # How much each layer counted.


def rank(prepared: PreparedLayers, members: np.ndarray) -> Ranking:
    """Rank the genes outside a list. A list of one gene gets its partners by edge weight."""
    by_layer = np.sqrt([path_weights(layer, members) for layer in prepared.layers])
    combined, count = np.sqrt(path_weights(prepared.normalised, members)), len(prepared.layers)
    kinds = [by_layer[:, 0], by_layer[:, 1], prepared.degrees, combined[:1], combined[1:]]
    features = np.vstack([kind / max(np.sqrt(kind.var(axis=1).mean()), 1e-30) for kind in kinds])
    prior = PRIOR * np.repeat([1 / count, 0, 0, 1, 1], [count, count, count, 1, 1])

    near = combined.any(axis=0) if len(members) > 1 else combined[0] > 0
    near[members] = False
    if not near.any():
        return Ranking(np.zeros(0, int), np.zeros(0), np.zeros(count))
    weights = _learn(features, members, prior) if len(members) > 1 else prior
    scores = weights.astype(np.float32) @ features if len(members) > 1 else combined[0]
    genes = np.flatnonzero(near)[np.argsort(-scores[near], kind="stable")]

    parts = (weights * features[:, genes[:BEST]].mean(axis=1))[: 2 * count]
    shares = np.maximum(parts.reshape(2, count).sum(axis=0), 0)
    standard = (scores[genes] - scores.mean()) / max(scores.std(), 1e-30)
    return Ranking(genes, standard, shares / max(shares.sum(), 1e-30))


def _learn(features: np.ndarray, members: np.ndarray, prior: np.ndarray) -> np.ndarray:
    """Fit the features' weights by a logistic regression of members against other genes."""
    order = np.argsort(-(prior.astype(np.float32) @ features), kind="stable")
    outside = order[~np.isin(order, members)]
    stride = max(len(outside) // OTHERS, 1)
    cases = np.concatenate([members, outside[:CLOSEST], outside[CLOSEST::stride]])
    places = np.arange(len(cases))
    counts = np.where(places < len(members) + CLOSEST, 1.0, stride)
    return logistic(features[:, cases], places < len(members), counts, prior, PENALTY)
