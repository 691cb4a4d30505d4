"""The steps of multiscale, each against a plain dense version."""

from itertools import product

import numpy as np
import pytest
from planted import planted
from scipy.sparse import coo_array
from scipy.special import entr

from nfcce import Multiscale
from nfcce.data.partition import by_falling_size
from nfcce.methods import multiscale
from nfcce.methods.adjacency import to_csr32
from nfcce.methods.multiscale.map_equation import split_by_map_equation
from nfcce.methods.solvers import sparse_solver
from nfcce.methods.solvers.problem import Problem


def padded(layer, padding):
    degree = layer.sum(axis=1)
    degree = degree + padding * degree[degree > 0].mean()
    return layer / np.sqrt(np.outer(degree, degree))


def unit(rows):
    return rows / np.linalg.norm(rows, axis=1, keepdims=True)


def weighted(layer, rng):
    half = np.triu(layer * rng.uniform(0.1, 1, layer.shape))
    return half + half.T


@pytest.fixture
def refined(monkeypatch):
    """The graph and the factor at each scale of the fits to come."""
    seen, refine = [], sparse_solver.refine

    def record(problem, *rest):
        solution = refine(problem, *rest)
        seen.append((problem.layers[0].toarray(), solution.factor.toarray()))
        return solution

    monkeypatch.setattr(sparse_solver, "refine", record)
    return seen


def sharpened(layer, power):
    near = unit((layer > 0) + np.eye(len(layer)))
    return layer * (near @ near.T) ** power


def test_layers_are_sharpened_padded_and_added_by_their_roots(refined):
    rng = np.random.default_rng(0)
    layers = [weighted(rng.random((60, 60)) < share, rng) for share in (0.05, 0.14, 0.4)]
    layers[1][:20] = layers[1][:, :20] = 0
    layers = [layer * (1 - np.eye(60)) for layer in layers]
    low, middle, high = ((layer > 0).sum() / layer.any(axis=1).sum() for layer in layers)
    assert low < 4 < middle < 8 and high > 12
    Multiscale(learn_weights=False).fit(layers, weights=[1, 3, 2])

    powers, layer_weights = (0, np.log2(middle / 4), 1.5), (low**0.5, 3 * middle**0.5, 2 * 8**0.5)
    parts = zip(layers, powers, layer_weights, strict=True)
    roots = sum(
        np.sqrt(weight * padded(sharpened(layer, power), 2)) for layer, power, weight in parts
    )
    np.testing.assert_allclose(refined[0][0], padded(roots**2, 0.25), atol=1e-6)


def keep_largest(rows, count):
    return np.where(rows >= np.sort(rows, axis=1)[:, [-count]], rows, 0)


def test_a_profile_gives_every_scale_the_same_weight_and_leans_on_the_neighbours(refined):
    (layer,), _ = planted([15] * 10, layers=1)
    model = Multiscale().fit([weighted(layer, np.random.default_rng(0))])
    own = unit(np.hstack([unit(keep_largest(graph @ factor, 4)) for graph, factor in refined]))
    neighbours = unit(keep_largest(refined[0][0] @ own, 48))
    dissimilarity = 1 - (own * neighbours).sum(axis=1, keepdims=True)
    np.testing.assert_allclose(
        model.embedding_, unit(own + 6 * dissimilarity * neighbours), atol=1e-3
    )


def test_the_scales_run_from_5_to_160_linked_genes_a_column(refined):
    (layer,), _ = planted([20] * 32, layers=1, outside=0.002)
    Multiscale().fit([np.pad(layer, (0, 60))])
    assert [factor.shape[1] for _, factor in refined] == [128, 64, 32, 16, 8, 8]


@pytest.mark.parametrize("seed", range(3))
def test_the_majority_step(seed):
    rng = np.random.default_rng(seed)
    graph = weighted(planted([150], inside=0.02, layers=1, seed=seed)[0][0], rng)
    points, start = unit(rng.random((150, 4)) ** 3), by_falling_size(rng.integers(50, size=150))

    votes, labels = graph * (points @ points.T), start
    for _ in range(2):
        tally = votes @ np.eye(start.max() + 1)[labels]
        best = tally.argmax(axis=1)
        large = np.array([(labels == module).sum() >= 3 for module in best])
        labels = np.where(large & (tally.max(axis=1) > tally.sum(axis=1) / 2), best, labels)
    found = multiscale._majority_vote(coo_array(np.triu(votes)), start)
    assert (labels != start).sum() > 20
    np.testing.assert_array_equal(found, by_falling_size(labels))


def description_length(graph, labels):
    """The map equation as it is usually written: each codebook's entropy, times its use."""
    flow, modules = graph / graph.sum(), [labels == label for label in set(labels)]
    exits = [flow[inside][:, ~inside].sum() for inside in modules]
    books = [[out, *flow[inside].sum(axis=1)] for out, inside in zip(exits, modules, strict=True)]
    return sum(sum(book) * entr(book / sum(book)).sum() for book in map(np.array, [exits, *books]))


def excess_of_the_split(seed):
    """How much longer its description is than the best of all cuts, on a random nested graph."""
    rng, genes = np.random.default_rng(seed), np.arange(36)
    tree = [genes // 3, genes // 6, genes // 12]
    strength = np.full((36, 36), 10 ** rng.uniform(-3, -1.3))
    for labels, low in zip(tree[::-1], (-2.5, -1.5, 0), strict=True):
        own = 10 ** rng.uniform(low, low / 4, labels.max() + 1)
        strength = np.where(labels[:, None] == labels, own[labels], strength)
    graph = weighted(strength * (1 - np.eye(36)), rng)

    # A top cluster stays whole, or each of its halves stays whole or falls in two.
    depths = [(2, 2), *product((0, 1), repeat=2)]
    cuts = (np.repeat(np.ravel(cut), 6) for cut in product(depths, repeat=3))
    best = min(description_length(graph, 3 * np.choose(cut, tree) + cut) for cut in cuts)
    return (
        description_length(graph, split_by_map_equation(coo_array(np.triu(graph)), tree)) / best - 1
    )


def test_the_split_is_nearly_always_the_cut_of_the_tree_with_the_shortest_description():
    # It tries a few guesses of the flow between modules, so it may miss a close call.
    excess = np.array([excess_of_the_split(seed) for seed in range(12)])
    assert excess.max() < 0.01 and (abs(excess) < 1e-6).sum() >= 11


def pairs_of(graph, seed):
    h = sparse_solver.initial_factor(to_csr32(graph), np.random.default_rng(seed)).toarray()
    return {tuple(np.flatnonzero(column).tolist()) for column in h.T}


def test_the_first_columns_are_the_heaviest_edges_and_ties_fall_by_the_seed():
    path = np.diag([1, 3, 2, 1, 4], 1)
    assert pairs_of(path + path.T, 0) == {(1, 2), (4, 5)}
    assert pairs_of(1 - np.eye(12), 0) != pairs_of(1 - np.eye(12), 1)


@pytest.mark.parametrize("seed", range(10))
def test_a_merge_loses_the_least_of_the_trace(seed):
    rng = np.random.default_rng(seed)
    links = weighted(1 - np.eye(6), rng) * (rng.random() / 4) + np.diag(rng.uniform(0.4, 1, 6))
    if seed % 2:  # A weak column with no link can only be dropped.
        links[0] = links[:, 0] = 0
        links[0, 0] = 0.05
    blocks = (links[np.ix_([a, b], [a, b])] for a in range(6) for b in range(a))
    least = min(np.linalg.eigvalsh(block)[0] for block in blocks)
    merger = sparse_solver._merge_matrix(to_csr32(links), 5).toarray()
    assert np.trace(merger.T @ links @ merger) == pytest.approx(np.trace(links) - least, abs=1e-5)


def test_a_round_keeps_the_pull_on_a_genes_own_columns_however_weak(monkeypatch):
    monkeypatch.setattr(sparse_solver, "EXTRA_ENTRIES", 1)
    graph = padded(planted([10] * 4, layers=1)[0][0], 0)
    h = unit(np.random.default_rng(0).random((6, 40))).T
    problem = Problem("snmf", [to_csr32(graph)], np.ones(1))
    found, links = sparse_solver.update(problem, to_csr32(h), 6)
    t = h.T @ graph @ h
    np.testing.assert_allclose(links.toarray(), t, atol=1e-5)
    expected = np.maximum(h + (graph @ h - h @ t) / t.sum(axis=1), 0)
    np.testing.assert_allclose(found.toarray(), unit(expected.T).T, atol=1e-5)


def test_the_coarse_levels_leave_no_linked_clusters_closer_than_their_threshold():
    (layer,), _ = planted([12] * 25, inside=0.25, outside=0.01, layers=1)
    model = Multiscale(similarity=0.9).fit([layer])
    for labels, threshold in zip(model.hierarchy_.T[3:], (0.7 * 0.9, 0.4 * 0.9), strict=True):
        members = (labels[:, None] == np.arange(labels.max() + 1)).astype(float)
        means = members.T @ model.embedding_ / members.sum(axis=0)[:, None]
        linked = np.triu(members.T @ layer @ members, 1) > 0
        assert (means @ means.T)[linked].max() <= threshold + 1e-5


def test_genes_move_while_columns_merge():
    (layer,), truth = planted([20, 20], inside=0.8, layers=1)
    start = np.eye(3)[2 * truth]
    start[np.flatnonzero(truth == 0)[:8]] = [0, 1, 0]
    start[0] = 0
    problem = Problem("snmf", [to_csr32(padded(layer, 0))], np.ones(1))
    h = sparse_solver.merge_columns(problem, to_csr32(unit(start.T).T), 2).toarray()
    assert h[0].argmax() == h[truth == truth[0]].sum(axis=0).argmax() and h[0].max() > 0
