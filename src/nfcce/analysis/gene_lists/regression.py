"""A logistic regression whose weights are drawn towards a guess, for lists too short to learn."""

import numpy as np
from scipy.special import expit

ROUNDS = 30


def logistic(
    features: np.ndarray, labels: np.ndarray, counts: np.ndarray, guess: np.ndarray, penalty: float
) -> np.ndarray:
    """Newton's method. `features` has a column for each case, which stands for `counts` cases."""
    design = np.vstack([features, np.ones(len(labels))])
    penalties, centre = np.append(np.full(len(guess), penalty), 1e-6), np.append(guess, 0)

    def loss(weights: np.ndarray) -> float:
        odds = weights @ design
        misfit = counts @ (np.logaddexp(0, odds) - labels * odds)
        return float(misfit + penalties @ (weights - centre) ** 2 / 2)

    weights = np.append(np.zeros(len(guess)), np.log(counts[labels].sum() / counts[~labels].sum()))
    for _ in range(ROUNDS):
        chance = expit(weights @ design)
        slope = design @ (counts * (chance - labels)) + penalties * (weights - centre)
        curve = (design * (counts * chance * (1 - chance))) @ design.T + np.diag(penalties)
        step = np.linalg.solve(curve, slope)
        if slope @ step < 1e-4:
            break
        before = loss(weights)
        while loss(weights - step) > before:
            step /= 2
        weights -= step
    return weights[:-1]
