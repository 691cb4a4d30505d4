"""Multiscale on networks in which most genes have one partner."""

from itertools import combinations, pairwise

import igraph
import numpy as np
import pytest
from scipy.sparse import csr_array, triu
from sklearn.metrics import adjusted_rand_score

from nfcce import Multiscale
from nfcce.methods import multiscale
from nfcce.methods.multiscale.sparse_networks import is_sparse, merge_by_modularity
from nfcce.methods.rewiring import rewired
from nfcce.scores.support import support


def network(a, b, genes):
    edges = csr_array((np.not_equal(a, b).astype(float), (a, b)), shape=(genes, genes))
    return ((edges + edges.T) > 0).astype(np.float32)


@pytest.fixture(scope="module")
def screen():
    """Sixty modules, each a chain of four baits with three preys apiece, and some false edges."""
    genes = np.arange(960)
    baits, preys = genes[genes % 4 == 0], genes[genes % 4 > 0]
    linked = baits[baits % 16 > 0]
    false = np.random.default_rng(0).choice(baits, (2, 80))
    a, b = np.hstack([[preys, preys // 4 * 4], [linked, linked - 4], false])
    return network(a, b, len(genes)), genes // 16


def without_the_rule(layers):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(multiscale, "is_sparse", lambda _: False)
        return Multiscale().fit_predict(layers)


def test_partners_are_counted_once_over_all_layers():
    pairs, others = network([0, 2, 4], [1, 3, 5], 20), network([1, 3, 5], [2, 4, 0], 20)
    assert is_sparse([pairs]) and is_sparse([pairs, pairs]) and not is_sparse([pairs, others])


def test_fragments_are_merged_into_the_planted_modules(screen):
    layer, truth = screen
    merged = adjusted_rand_score(Multiscale().fit_predict([layer]), truth)
    assert merged > adjusted_rand_score(without_the_rule([layer]), truth) + 0.1


def test_no_further_merge_raises_igraphs_modularity(screen):
    layer, fragments = screen[0], np.arange(960) // 4
    graph = igraph.Graph(960, np.column_stack(triu(layer, format="coo").coords))
    labels = merge_by_modularity(layer, fragments)
    best = graph.modularity(labels, resolution=2.4)
    assert best > graph.modularity(fragments, resolution=2.4)
    assert len(set(zip(fragments, labels, strict=True))) == 240
    for a, b in combinations(set(labels[max(graph.components(), key=len)]), 2):
        assert graph.modularity(np.where(labels == a, b, labels), resolution=2.4) <= best + 1e-12


def test_the_hierarchy_is_nested_and_the_same_for_any_threads_and_order(screen):
    a, b = triu(screen[0], format="coo").coords
    layers = [network(a[i::3], b[i::3], 960) for i in range(3)]
    levels = Multiscale(n_jobs=1).fit(layers).hierarchy_
    np.testing.assert_array_equal(levels, Multiscale(n_jobs=2).fit(layers[::-1]).hierarchy_)
    for fine, coarse in pairwise(levels.T):
        parents = set(zip(fine[fine >= 0], coarse[fine >= 0], strict=True))
        assert len(parents) == fine.max() + 1 and (coarse[fine >= 0] >= 0).all()


def test_merged_noise_has_no_support(screen):
    noise = rewired(screen[0], np.random.default_rng(0))
    assert is_sparse([noise])
    assert not support(noise, Multiscale().fit_predict([noise])).supports.any()


def test_the_small_components_of_noise_are_not_merged():
    noise = network(*np.random.default_rng(0).integers(2000, size=(2, 800)), 2000)
    assert is_sparse([noise])
    np.testing.assert_array_equal(Multiscale().fit_predict([noise]), without_the_rule([noise]))
