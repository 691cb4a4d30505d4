"""Support and structure must say no to noise, and yes to planted modules."""

from itertools import combinations

import numpy as np
import pytest
from planted import planted
from samples import annotated, network
from scipy.sparse import csr_array

from nfcce.data.multiplex import Multiplex
from nfcce.data.partition import Partition
from nfcce.io.outputs import MODULE_SUMMARY, SUPPORT
from nfcce.methods.registry import create
from nfcce.methods.rewiring import has_structure, rewired
from nfcce.scores.support import log_pairing_tail, support
from nfcce.study.example import plant_modules, simulate_layer


def noise(genes, edges, rng, hubs=False):
    activity = rng.pareto(1.5, genes) + 1 if hubs else np.ones(genes)
    a, b = rng.choice(genes, (2, 2 * edges), p=activity / activity.sum())
    half = csr_array((rng.random(len(a))[a < b], (a[a < b], b[a < b])), shape=(genes, genes))
    return half + half.T


def explained(layers, labels):
    genes = [f"g{i:04}" for i in range(len(labels))]
    multiplex = Multiplex(genes, {str(i): x for i, x in enumerate(layers)}, [1] * len(layers))
    return annotated({"method": "given"}, Partition.numbered(genes, labels), multiplex, None, {})


def test_edges_and_fold_agree_with_the_dense_formula():
    rng = np.random.default_rng(0)
    dense = np.triu(rng.random((40, 40)) * (rng.random((40, 40)) < 0.2), 1)
    labels, degree = rng.integers(-1, 4, 40), (dense + dense.T).sum(axis=0)
    chance = np.triu(np.outer(degree, degree), 1) / degree.sum()
    found = support(csr_array(dense + dense.T), labels)
    for label in range(4):
        block = np.ix_(labels == label, labels == label)
        assert found.edges[label] == np.count_nonzero(dense[block])
        assert found.linked[label] == (dense + dense.T)[block].any(axis=0).sum()
        assert found.fold[label] == pytest.approx(dense[block].sum() / chance[block].sum())


def test_the_tail_is_a_close_bound_on_random_pairings():
    rng = np.random.default_rng(0)
    ours = rng.permuted(np.tile(np.arange(60) < 16, (200_000, 1)), axis=1)
    inner = (ours[:, ::2] & ours[:, 1::2]).sum(axis=1)
    for least in (3, 4, 5):
        ratio = np.exp(log_pairing_tail(np.array(16), np.array(least), 30)) / np.mean(
            inner >= least
        )
        assert 0.97 < ratio < 1.15


def test_a_triangle_worked_out_on_paper():
    """Among 5 edges, its 6 ends pair with each other in 15 x 3 of the 945 pairings.

    It is drawn with a chance of 3! (2/10)^3.
    """
    layer = network(7, [(0, 1), (1, 2), (0, 2), (3, 4), (5, 6)])
    (e_value,) = support(layer, np.array([0, 0, 0, -1, -1, -1, -1])).e_value
    assert e_value == pytest.approx(45 / 945 / (6 * 0.2**3))


@pytest.mark.parametrize("method", ["multiscale", "leiden", "csnmf"])
@pytest.mark.parametrize("hubs", [False, True])
def test_no_method_finds_support_in_noise(method, hubs):
    rng = np.random.default_rng(0)
    layers = [noise(2000, 8000, rng, hubs) for _ in range(3)]
    found = explained(layers, create(method).fit_predict(layers))
    assert np.mean([row.supporting_layers > 0 for row in found.rows(MODULE_SUMMARY)]) < 0.01
    assert found.alarms


def test_planted_modules_are_supported_by_their_layers_and_not_by_a_rewired_one():
    layers = [csr_array(x) for x in planted([15] * 20, inside=0.6, outside=0.01, layers=2)[0]]
    layers.append(rewired(layers[0], np.random.default_rng(0)))
    found = explained(layers, create("multiscale", learn_weights=False).fit_predict(layers))
    assert [row.layer for row in found.rows(SUPPORT) if row.supports] == ["0", "1"] * 20
    assert not found.alarms


def test_a_module_that_holds_most_of_a_layer_is_supported_at_a_low_fold():
    (layer,), truth = planted([60] + [10] * 6, inside=0.9, outside=0.005, layers=1)
    found = support(csr_array(layer), truth)
    assert found.fold[0] < 1.3 and found.supports[0]


def test_in_a_full_matrix_the_weights_decide():
    labels, rng = np.arange(200) // 20, np.random.default_rng(0)
    for lift, supported in ((0, 0), (0.4, 10)):
        half = np.triu(rng.random((200, 200)) + lift * (labels[:, None] == labels), 1)
        assert support(csr_array(half + half.T), labels).supports.sum() == supported


@pytest.mark.parametrize(("size", "supports"), [(24, True), (25, False)])
def test_a_tight_core_counts_if_it_is_a_quarter_of_the_module(size, supports):
    layer = network(300, [*combinations(range(6), 2), *((i, i + 1) for i in range(30, 299))])
    assert support(layer, np.where(np.arange(300) < size, 0, -1)).supports[0] == supports


def test_loose_members_do_not_hide_a_tight_core():
    loose = [(i, i % 8) for i in range(8, 20)]
    others = noise(300, 3000, np.random.default_rng(0)).tolil()
    others[:20, :20] = others[:8] = others[:, :8] = 0
    layer = (others.tocsr() > 0) + network(300, [*combinations(range(8), 2), *loose])
    whole, core = (np.where(np.arange(300) < size, 0, -1) for size in (20, 8))
    assert support(layer, whole).e_value == pytest.approx(support(layer, core).e_value, abs=0)


def test_rewiring_keeps_degrees_and_weights_and_little_else():
    layer = noise(300, 1500, np.random.default_rng(0), hubs=True)
    copy = rewired(layer, np.random.default_rng(1))
    assert np.diff(copy.indptr).tolist() == np.diff(layer.indptr).tolist()
    assert sorted(copy.data) == sorted(layer.data) and not copy.diagonal().any()
    assert layer.multiply(copy).nnz < layer.nnz / 3


@pytest.mark.parametrize("seed", range(5))
def test_structure_is_seen_in_faint_modules_and_in_layers_that_agree(seed):
    rng = np.random.default_rng(seed)
    truth, random = plant_modules(1000, rng), noise(1000, 2000, rng)
    assert has_structure([simulate_layer(truth, 4000, rng, noise=0.8) for _ in range(3)])
    assert has_structure([random, random + noise(1000, 2000, rng)])
    assert not has_structure([random])


def test_bad_modules_do_not_make_a_good_network_noise():
    layers, _ = planted([15] * 20, inside=0.6, outside=0.01, layers=2)
    found = explained([csr_array(x) for x in layers], np.arange(300) // 15)
    assert not (found.alarms or any(row.supports for row in found.rows(SUPPORT)))


def test_each_cut_of_the_weights_is_paid_for():
    plain = network(300, [*combinations(range(5), 2), *((i, i + 1) for i in range(30, 299))])
    heavier = plain + network(300, [(i, i + step, 2) for i in range(30, 297) for step in (2, 3)])
    labels = np.where(np.arange(300) < 5, 0, -1)
    same_edges = (heavier > 0).astype(float)
    ratio = support(heavier, labels).e_value / support(same_edges, labels).e_value
    assert ratio == pytest.approx(2)


def test_an_e_value_of_1_divides_support_from_chance():
    """A triangle on its own just passes. With two edges that leave it, it just fails."""
    for partners, supports in ((0, True), (1, False)):
        others = [(i, i + 1) for i in range(30, 299)] + [(0, 30), (1, 40)] * partners
        found = support(network(300, [(0, 1), (1, 2), (0, 2), *others]), (np.arange(300) < 3) - 1)
        assert 0.3 < found.e_value[0] < 5 and found.supports[0] == supports


def test_structure_may_lie_in_one_layers_triangles_or_in_its_weights_alone():
    assert has_structure([csr_array(planted([15] * 20, layers=1)[0][0])])
    labels = np.arange(120) // 20
    for lift in (0, 1):
        half = np.triu(
            np.random.default_rng(0).random((120, 120)) + lift * (labels[:, None] == labels), 1
        )
        assert has_structure([csr_array(half + half.T)]) == bool(lift)
