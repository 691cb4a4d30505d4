"""LMF, GraphFuse and CGC-NMF, against their objectives written out densely."""

from itertools import combinations, pairwise

import numpy as np
import pytest
from methods.networks import dense, dense_normalised, planted
from scipy.optimize import approx_fprime, minimize
from scipy.sparse import block_diag

from nfcce.methods.adjacency import to_csr32
from nfcce.methods.comparators import cgc, graphfuse, lmf
from nfcce.methods.comparators.base import squared_norm

LAYERS = planted(genes=16, modules=2, within=0.8, between=0.1)[0]
WEIGHTS = np.array([0.5, 1, 1.5], np.float32)


def random_factors(count, columns=2):
    return list(np.random.default_rng(0).uniform(0.1, 1, (count, 16, columns)).astype(np.float32))


def lmf_objective(x, matrices, ridge):
    """Each M_i by a general ridge regression, with no use of the closed form."""
    p = x.reshape(16, -1).astype(float)
    design, value = np.kron(p, p), ridge / 2 * np.sum(p**2)
    for a, weight in zip(matrices, WEIGHTS, strict=True):
        m = np.linalg.solve(design.T @ design + ridge * np.eye(len(design.T)), design.T @ a.ravel())
        value += weight / 2 * (np.sum((a.ravel() - design @ m) ** 2) + ridge * m @ m)
    return value


def cgc_objective(x, coupling):
    parts = list(zip(dense(LAYERS), WEIGHTS, np.reshape(x, (3, 16, 2)).astype(float), strict=True))
    misfit = sum(w * np.sum((a - h @ h.T) ** 2) for a, w, h in parts)
    pairs = combinations(parts, 2)
    return misfit + coupling * sum(v * w * np.sum((g - h) ** 2) for (_, v, g), (_, w, h) in pairs)


def test_lmfs_loss_and_gradient_match_the_objective():
    (p,) = random_factors(1, columns=3)
    value, gradient = lmf.loss(p, LAYERS, WEIGHTS, 0.3)
    arguments = (dense(LAYERS), 0.3)
    assert value == pytest.approx(lmf_objective(p, *arguments) - lmf_objective(0 * p, *arguments))
    numerical = approx_fprime(p.ravel().astype(float), lmf_objective, 1e-6, *arguments)
    assert gradient.ravel() == pytest.approx(numerical, abs=1e-3)


def test_lmf_does_as_well_as_a_general_optimiser():
    model = lmf.LMF(n_modules=2).fit(LAYERS, weights=WEIGHTS)
    arguments = ([dense_normalised(a, 0.25) for a in dense(LAYERS)], model.ridge)
    best = minimize(lmf_objective, random_factors(1)[0].ravel().astype(float), arguments)
    assert model.converged_
    assert model.objective_ == pytest.approx(lmf_objective(model.embedding_, *arguments), rel=1e-5)
    assert model.objective_ < best.fun * 1.001


def test_cgc_descends_to_a_stationary_point_of_its_objective():
    factors, values = random_factors(3), []
    for _ in range(1000):
        cgc.update(LAYERS, WEIGHTS, factors, 2.0)
        values.append(cgc_objective(factors, 2.0))
    assert np.diff(values).max() < 1e-4

    x = np.ravel(factors).astype(float)
    gradient = approx_fprime(x, cgc_objective, 1e-7, 2.0)
    assert np.abs(x * gradient).max() < 1e-3
    assert gradient.min() > -0.02
    explained = cgc.explained(LAYERS, WEIGHTS, factors, 2.0)
    assert explained == pytest.approx(cgc_objective(0 * x, 2.0) - values[-1], rel=1e-5)


def test_graphfuse_lowers_the_objective_of_the_dense_tensor():
    tensor, terms = np.array(dense(LAYERS)), graphfuse.Decomposition(LAYERS, random_factors(1)[0])
    values = []
    for _ in range(30):
        explained = terms.improve(0.2)
        fitted = np.einsum("r,ir,jr,lr->lij", terms.strength, terms.a, terms.b, terms.c)
        entries = np.concatenate([terms.a, terms.b, terms.c])
        values.append(np.sum((tensor - fitted) ** 2) + 0.2 * entries.sum())
        assert values[-1] == pytest.approx(sum(map(squared_norm, LAYERS)) - explained, rel=1e-4)
        assert entries.min() >= 0 and entries.max() <= 1
    assert all(later < earlier + 1e-4 for earlier, later in pairwise(values))


def test_graphfuse_finds_the_terms_of_an_exact_tensor():
    block, empty = np.ones((8, 8)), np.zeros((8, 8))
    tensor = [to_csr32(block_diag(blocks)) for blocks in ([block, empty], [block, block])]
    terms = graphfuse.Decomposition(tensor, random_factors(1)[0])
    for _ in range(200):
        terms.improve(0.01)
    assert sorted((terms.a > 0).T.tolist()) == [[False] * 8 + [True] * 8, [True] * 8 + [False] * 8]
    assert sorted((terms.c > 0).T.tolist()) == [[False, True], [True, True]]
