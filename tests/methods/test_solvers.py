"""The eight factorisations against their formulas, written out in dense float64."""

import numpy as np
import pytest
from planted import normalised, planted
from scipy.sparse import csr_array
from sklearn.metrics import adjusted_rand_score

from nfcce.methods.adjacency import to_csr32
from nfcce.methods.registry import METHODS, create
from nfcce.methods.solvers import paper_solver, sparse_solver
from nfcce.methods.solvers.problem import Problem

EIGHT = [name for name, entry in METHODS.items() if entry.module == "factorisations"]
K, ALPHA, WEIGHTS = 4, 0.7, np.array([0.5, 1.0, 1.5])


def pulls(rule, layers, weights, p, h, cores):
    """G+ and G-. `p` is the whole fusion term, and `cores` keeps the S_i between rounds."""
    terms, gram = [p @ h], h.T @ h
    for i, (a, w) in enumerate(zip(layers, weights, strict=True)):
        if rule == "snmf":
            terms.append(w * a @ h)
        elif rule == "pnmf":
            terms.append(w * a @ a @ h)
        else:
            t = h.T @ a @ h
            if rule == "snmtf":
                s = cores.get(i, t)
                cores[i] = s * t / (gram @ s @ gram)
            else:
                cores[i] = np.linalg.inv(gram) @ t @ np.linalg.inv(gram)
            terms.append(w * a @ h @ cores[i])
    return sum(np.maximum(t, 0) for t in terms), sum(np.maximum(-t, 0) for t in terms)


def rounds(rule, layers, weights, p, h, count):
    cores = {}
    for _ in range(count):
        up, down = pulls(rule, layers, weights, p, h, cores)
        h = h * np.sqrt((up + h @ h.T @ down) / (down + h @ h.T @ up))
    return h


@pytest.mark.parametrize("count", [1, 2, 3, 5, 10, 25])
@pytest.mark.parametrize("name", EIGHT)
def test_the_papers_update_follows_its_formula_round_by_round(name, count, monkeypatch):
    raw, _ = planted([10] * K, inside=0.6, outside=0.2)
    start = np.random.default_rng(1).uniform(0.05, 0.3, (40, K))
    monkeypatch.setattr(paper_solver, "spectral_start", lambda *_: start.astype(np.float32))
    model = create(name, n_modules=K, alpha=ALPHA, solver="paper", max_iter=count, tol=0)
    model.fit(raw, weights=WEIGHTS)

    layers, none = [normalised(layer) for layer in raw], np.zeros((40, 40))
    if rule := METHODS[name].step_one:
        alone = [rounds(rule, [layer], [1], none, start, count) for layer in layers]
        p = sum(w * h @ h.T for w, h in zip(WEIGHTS, alone, strict=True))
        p *= ALPHA if rule == "pnmf" else ALPHA / 2
        expected = rounds(rule, layers, WEIGHTS, p, start, count)
    else:
        expected = rounds(name, [np.average(layers, 0, WEIGHTS)], [1], none, start, count)
    np.testing.assert_allclose(model.embedding_, expected, rtol=2e-3, atol=2e-5)
    assert (model.n_iter_, model.converged_) == (count, False)


@pytest.mark.parametrize("rule", ["snmf", "pnmf", "snmtf", "ssnmtf"])
def test_the_sparse_update_follows_its_formula_when_nothing_is_cut(rule):
    layers = [normalised(layer) for layer in planted([10] * K, inside=0.6, outside=0.2)[0]]
    rng = np.random.default_rng(2)
    h, prior = rng.random((40, K)) ** 4 / 2, rng.random((40, 6)) ** 4 / 2
    problem = Problem(rule, [to_csr32(a) for a in layers], WEIGHTS, to_csr32(prior))
    found = sparse_solver.refine(problem, to_csr32(h), 5, 0).factor

    cores = {}
    for _ in range(5):
        g = np.subtract(*pulls(rule, layers, WEIGHTS, prior @ prior.T, h, cores))
        t = h.T @ g
        h = np.maximum(h + (g - h @ t) / abs(t).sum(axis=1), 0)
        h /= np.linalg.norm(h, axis=0)
    np.testing.assert_allclose(found.toarray(), h, atol=2e-4)


def test_the_objective_is_the_trace_term():
    (layer,), _ = planted([15] * 3, layers=1)
    model = create("snmf", n_modules=3).fit([csr_array(layer)])
    h = model.embedding_
    assert model.objective_ == pytest.approx(np.trace(h.T @ normalised(layer) @ h), rel=1e-3)


@pytest.mark.parametrize("seed", range(3))
def test_the_sparse_solver_reaches_the_objective_of_the_papers(seed):
    layers, _ = planted(list(range(6, 36)), inside=0.35, outside=0.008, seed=seed)
    total = sum(map(normalised, layers))

    def orthonormal_trace(solver):
        h = create("csnmf", n_modules=30, solver=solver).fit(layers).embedding_
        basis = np.linalg.qr(h)[0]
        return np.trace(basis.T @ total @ basis)

    assert orthonormal_trace("sparse") >= 0.98 * orthonormal_trace("paper")


@pytest.mark.parametrize("scale", [1, 50])
def test_the_start_finds_modules_beside_large_negative_eigenvalues(scale):
    """Each module is nearly bipartite, and the network is too large for the direct solver."""
    (layer,), truth = planted([100, 110, 120, 130], inside=0.3, outside=0.002, layers=1)
    side = np.arange(len(truth)) % 2
    layer *= scale * np.where(side[:, None] == side, 0.02, 1)
    problem = Problem("snmf", [to_csr32(layer)], np.ones(1))
    start = paper_solver.spectral_start(problem, 4, np.random.default_rng(0))
    assert adjusted_rand_score(start.argmax(axis=1), truth) == 1
