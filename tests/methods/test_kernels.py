import numpy as np
import pytest
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.sparse import random_array
from sklearn.metrics import adjusted_rand_score

from nfcce.methods.adjacency import to_csr32
from nfcce.methods.kernels import dense, sparse
from nfcce.methods.kernels.parallel import threads
from nfcce.methods.multiscale.linkage import average_linkage


def signed(shape, density, rng):
    return to_csr32(random_array(shape, density=density, rng=rng, data_sampler=rng.standard_normal))


@pytest.mark.parametrize("positive", [False, True])
@pytest.mark.parametrize("seed", range(10))
def test_a_cut_product_keeps_the_strongest_entries_of_the_full_one(seed, positive):
    rng = np.random.default_rng(seed)
    rows, middle, columns = rng.integers(10, 40, 3)
    width = rng.integers(1, 6)
    left, right = signed((rows, middle), 0.2, rng), signed((middle, columns), 0.3, rng)
    plus = signed((rows, columns), 0.1, rng)

    full = left.toarray() @ right.toarray() + plus.toarray()
    full = np.maximum(full, 0) if positive else full
    rank = np.argsort(np.argsort(-abs(full), axis=1), axis=1)
    assert np.count_nonzero(full, axis=1).max() > width, "some row must be cut"
    found = sparse.product(left, right, int(width), plus, positive)
    np.testing.assert_allclose(found.toarray(), full * (rank < width), atol=1e-5)


def test_entries_to_keep_survive_the_cut():
    row, keep = to_csr32(np.array([[5, -1, 4, 3, 0]])), to_csr32(np.array([[1, 1, 0, 0, 1]]))
    found = sparse.product(to_csr32(np.eye(1)), row, 1, keep=keep)
    assert found.toarray().tolist() == [[5, -1, 4, 0, 0]] and found.nnz == 3


def test_threaded_products_agree_with_scipy():
    rng = np.random.default_rng(0)
    left, right = signed((5000, 5000), 0.006, rng), signed((5000, 9), 0.5, rng)
    tall, expected = right.toarray(), (left @ right).toarray()
    with threads(3):
        np.testing.assert_allclose(sparse.product(left, right).toarray(), expected, atol=1e-4)
        np.testing.assert_allclose(dense.product(left, tall), expected, atol=1e-4)
        np.testing.assert_allclose(dense.inner(tall, expected), tall.T @ expected, atol=1e-2)


def test_row_dots():
    rng = np.random.default_rng(0)
    matrix, (a, b) = signed((30, 20), 0.3, rng), rng.integers(30, size=(2, 200))
    full = matrix.toarray()
    np.testing.assert_allclose(sparse.row_dots(matrix, a, b), (full[a] * full[b]).sum(1), atol=1e-5)


def linked(points, graph, labels, *thresholds):
    points = points / np.linalg.norm(points, axis=1, keepdims=True)
    cosines = to_csr32(np.triu(graph * (points @ points.T))).tocoo()
    return average_linkage(to_csr32(points), cosines, labels, np.array(thresholds))


@pytest.mark.parametrize("threshold", [0.8, 0.55, 0.3])
@pytest.mark.parametrize("seed", range(4))
def test_linkage_on_a_complete_graph_is_scipys_average_linkage(seed, threshold):
    points = np.random.default_rng(seed).random((120, 12)) ** 6
    expected = fcluster(linkage(points, "average", "cosine"), 1 - threshold, "distance")
    found = linked(points, 1 - np.eye(120), np.arange(120), threshold)[0]
    assert 1 < len(set(found)) < 120
    assert adjusted_rand_score(found, expected) == 1


def test_linkage_gives_each_level_as_if_it_had_stopped_or_started_there():
    points = np.random.default_rng(0).random((120, 12)) ** 6
    graph, alone = 1 - np.eye(120), np.arange(120)
    fine, coarse = linked(points, graph, alone, 0.8, 0.5)
    assert adjusted_rand_score(fine, linked(points, graph, alone, 0.8)[0]) == 1
    assert adjusted_rand_score(coarse, linked(points, graph, fine, 0.5)[0]) == 1


def test_the_leaves_of_a_hub_join_it():
    star = np.zeros((200, 200))
    star[0, 1:] = 1
    assert not linked(np.array([[0.8, 0.6]] + [[1, 0]] * 199), star, np.arange(200), 0.5)[0].any()


def test_linkage_joins_only_clusters_that_share_an_edge():
    two_edges = np.kron(np.eye(2), 1 - np.eye(2))
    assert linked(np.ones((4, 1)), two_edges, np.arange(4), 0.5)[0].tolist() == [0, 0, 1, 1]
