import numpy as np
import pytest
from planted import normalised, planted

from nfcce.methods.adjacency import compact
from nfcce.methods.multiscale import trust as module
from nfcce.methods.multiscale.trust import trust_in


def dense_signal(layer, weight, total, rng):
    """It draws from `rng` as the real one does, so that both meet the same rewired edges."""
    edges = np.argwhere(np.triu(layer))
    edges = edges[np.sort(rng.choice(len(edges), min(len(edges), module.SAMPLE), replace=False))]
    a, b = np.where(rng.random((len(edges), 1)) < 0.5, edges, edges[:, ::-1]).T
    support = np.sqrt(total @ total + np.maximum(total - weight * layer, 0))
    np.fill_diagonal(support, 0)
    gain, shares = support[a, b] - support[a, rng.permutation(b)], layer[a, b] / layer[a, b].sum()
    mean = np.average(gain, weights=shares)
    error = np.sqrt(np.sum(shares**2 * (gain - mean) ** 2))
    return max(mean - 2 * error, 0) / np.average(support[a, b], weights=shares)


@pytest.mark.parametrize("seed", range(3))
def test_trust_follows_its_formula(seed, monkeypatch):
    monkeypatch.setattr(module, "SAMPLE", 1000)
    chances = [(0.6, 0.005), (0.12, 0.04), (0.16, 0.06), (0.05, 0.05)]
    layers = [
        normalised(planted([20] * 10, inside, outside, layers=i + 1, seed=seed)[0][i])
        for i, (inside, outside) in enumerate(chances)
    ]
    rng, weights = np.random.default_rng(seed), np.ones(4)
    for _ in range(2):
        total = np.tensordot(weights, layers, 1)
        signal = np.array([dense_signal(layers[i], weights[i], total, rng) for i in range(4)])
        weights = np.minimum(3 * signal / signal.max(), 1)
    assert ((weights > 0.1) & (weights < 0.9)).any(), "some layer should be trusted in part"
    found = trust_in(list(map(compact, layers)), np.random.default_rng(seed))
    np.testing.assert_allclose(found, weights, atol=2e-3)


def test_among_layers_of_noise_chance_seldom_picks_a_favourite():
    noise = (planted([100], inside=0.06, seed=seed)[0] for seed in range(20))
    rng = np.random.default_rng(0)
    found = [trust_in([compact(normalised(layer)) for layer in layers], rng) for layers in noise]
    assert sum(weights.tolist() == [1, 1, 1] for weights in found) >= 16
