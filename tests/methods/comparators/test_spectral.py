"""The eigensolver and the methods built on it, against dense algebra and peer libraries."""

from functools import partial

import igraph
import numpy as np
import pytest
from methods.networks import assert_same_span, dense, planted
from scipy.sparse import block_diag
from scipy.sparse.csgraph import laplacian
from sklearn.manifold import spectral_embedding

from nfcce.methods.adjacency import normalise, to_csr32
from nfcce.methods.comparators.pmm import PMM
from nfcce.methods.comparators.scml import SCML
from nfcce.methods.kernels.dense import product
from nfcce.methods.solvers.spectral import MAX_ROWS_DIRECT, leading_eigenpairs

both_solvers = pytest.mark.parametrize("genes", [120, MAX_ROWS_DIRECT + 100])


@pytest.mark.parametrize("components", [0, 5, 200])
def test_eigenvalues_are_found_however_often_they_repeat(components):
    (layer,), _ = planted(400, layers=1, within=0.1, between=0.01)
    # A lone edge has the eigenvalue -1 as well as 1.
    matrix = normalise(to_csr32(block_diag([layer, *[1 - np.eye(2)] * components])))
    rng = np.random.default_rng(0)
    values, vectors = leading_eigenpairs(partial(product, matrix), matrix.shape[0], 12, -1, rng)
    assert values == pytest.approx(np.linalg.eigvalsh(matrix.toarray())[-12:], abs=1e-4)
    assert matrix @ vectors == pytest.approx(vectors * values, abs=1e-3)
    assert vectors.T @ vectors == pytest.approx(np.eye(12), abs=1e-4)


def test_one_huge_eigenvalue_does_not_drown_the_rest():
    diagonal = np.append(np.linspace(-5, 5, 500), [8, 9, 10, 500]).astype(np.float32)
    rng = np.random.default_rng(0)
    values, _ = leading_eigenpairs(lambda x: diagonal[:, None] * x, 504, 4, -5, rng)
    assert values == pytest.approx([8, 9, 10, 500], rel=1e-3)


@both_solvers
def test_pmm_matches_igraphs_modularity_matrices_and_an_svd(genes):
    layers, _ = planted(genes)
    features = []
    for a in dense(layers):
        graph = igraph.Graph.Weighted_Adjacency(a, mode="undirected")
        features.append(np.linalg.eigh(graph.modularity_matrix("weight"))[1][:, -4:])
    expected = np.linalg.svd(np.hstack(features))[0][:, :3]
    assert_same_span(PMM(n_modules=4, features_per_module=4 / 3).fit(layers).embedding_, expected)


@both_solvers
def test_scml_matches_the_dense_modified_laplacian(genes):
    layers, _ = planted(genes, within=0.2)
    weights, modified = [1, 2, 3], 0
    for a, weight in zip(dense(layers), weights, strict=True):
        single = laplacian(a, normed=True)
        u = np.linalg.eigh(single)[1][:, :4]
        modified += weight * (single - 2 * u @ u.T)
    model = SCML(n_modules=4, coupling=2).fit(layers, weights=weights)
    assert_same_span(model.embedding_, np.linalg.eigh(modified)[1][:, :4], 1e-4)


def test_scml_on_one_layer_is_scikit_learns_spectral_embedding():
    (a,) = dense(planted(layers=1)[0])
    walk = spectral_embedding(a, n_components=4, drop_first=False, random_state=0)
    assert_same_span(SCML(n_modules=4).fit([a]).embedding_, walk * np.sqrt(a.sum(axis=1))[:, None])
