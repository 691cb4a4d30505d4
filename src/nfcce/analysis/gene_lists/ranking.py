"""Rank genes by the ties that set a list's own members apart from all other genes."""

from typing import NamedTuple

import numpy as np

from nfcce.analysis.gene_lists.features import Graphs, steps
from nfcce.analysis.gene_lists.regression import logistic

GUESS = 0.17  # The weight of each kind of tie, until the list shows better,
PENALTY = 70.0  # and how firmly it is held.
RIVALS, OTHERS = 500, 1000  # The regression sees the closest outsiders, and a sample of the rest.
LEADERS = 100  # The candidates over which the layers' shares are taken.


class Ranking(NamedTuple):
    genes: np.ndarray  # Outside the list and within two steps of it, the best first.
    scores: np.ndarray  # Theirs, in standard deviations above the mean gene.
    shares: np.ndarray  # How much each layer counted.


def rank(graphs: Graphs, members: np.ndarray) -> Ranking:
    """There is nothing to learn from one gene, so it gets its partners by weight."""
    by_layer = np.sqrt([steps(layer, members) for layer in graphs.layers])
    fused, count = np.sqrt(steps(graphs.fused, members)), len(graphs.layers)
    kinds = [by_layer[:, 0], by_layer[:, 1], graphs.degrees, fused[:1], fused[1:]]
    features = np.vstack([kind / max(np.sqrt(kind.var(axis=1).mean()), 1e-30) for kind in kinds])
    guess = GUESS * np.repeat([1 / count, 0, 0, 1, 1], [count, count, count, 1, 1])

    near = fused.any(axis=0) if len(members) > 1 else fused[0] > 0
    near[members] = False
    if not near.any():
        return Ranking(np.zeros(0, int), np.zeros(0), np.zeros(count))
    weights = _learn(features, members, guess) if len(members) > 1 else guess
    scores = weights.astype(np.float32) @ features if len(members) > 1 else fused[0]
    genes = np.flatnonzero(near)[np.argsort(-scores[near], kind="stable")]

    parts = (weights * features[:, genes[:LEADERS]].mean(axis=1))[: 2 * count]
    shares = np.maximum(parts.reshape(2, count).sum(axis=0), 0)
    standard = (scores[genes] - scores.mean()) / max(scores.std(), 1e-30)
    return Ranking(genes, standard, shares / max(shares.sum(), 1e-30))


def _learn(features: np.ndarray, members: np.ndarray, guess: np.ndarray) -> np.ndarray:
    order = np.argsort(-(guess.astype(np.float32) @ features), kind="stable")
    outside = order[~np.isin(order, members)]
    stride = max(len(outside) // OTHERS, 1)
    cases = np.concatenate([members, outside[:RIVALS], outside[RIVALS::stride]])
    places = np.arange(len(cases))
    counts = np.where(places < len(members) + RIVALS, 1.0, stride)
    return logistic(features[:, cases], places < len(members), counts, guess, PENALTY)
