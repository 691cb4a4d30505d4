"""Simulated layers for the comparators' tests."""

import numpy as np
from scipy.sparse import csr_array

from nfcce.methods.adjacency import as_layer


def planted(genes=120, modules=4, layers=3, within=0.4, between=0.03, seed=0):
    """Weighted layers, and the module of each gene."""
    rng = np.random.default_rng(seed)
    truth = rng.permutation(genes) % modules
    chance = np.where(truth[:, None] == truth, within, between)
    edges = np.triu(rng.random((layers, genes, genes)) < chance, 1)
    weighted = edges * rng.uniform(0.5, 1, edges.shape)
    return [as_layer(csr_array(layer), "layer") for layer in weighted], truth


def dense(layers):
    return [layer.toarray().astype(float) for layer in layers]


def dense_normalised(a, padding=0):
    degree = a.sum(axis=1)
    degree += padding * degree.mean()
    return a / np.sqrt(np.outer(degree, degree))


def assert_same_span(first, second, tolerance=2e-3):
    first, second = np.linalg.qr(first)[0], np.linalg.qr(second)[0]
    assert first.shape == second.shape
    assert np.abs(first @ first.T - second @ second.T).max() < tolerance
