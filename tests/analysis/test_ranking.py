"""The ranking and its test of coherence, on simulated networks."""

import numpy as np
import pytest
from planted import planted
from scipy.sparse import csr_array
from scipy.stats import hypergeom
from sklearn.linear_model import LogisticRegression

from nfcce.analysis.gene_lists.coherence import coherence, degree_matched_null
from nfcce.analysis.gene_lists.features import links, path_weights, prepare
from nfcce.analysis.gene_lists.overlaps import overlap_p_values
from nfcce.analysis.gene_lists.ranking import rank
from nfcce.analysis.gene_lists.regression import logistic


def ready(*layers, weights=None):
    return prepare([csr_array(x) for x in layers], weights or [1] * len(layers))


def wired(chance, rng):
    half = np.triu(rng.random(chance.shape) < chance, 1)
    return (half | half.T).astype(float)


def test_a_member_is_seen_as_from_outside_the_list():
    graph, members = ready(*planted([10] * 4)[0]).normalised, np.array([1, 5, 8, 20, 33])
    dense = graph.toarray()
    for gene, found in enumerate(path_weights(graph, members).T):
        others = members[members != gene]
        expected = [matrix[gene, others].sum() for matrix in (dense, dense @ dense)]
        assert found == pytest.approx(expected, abs=1e-6)


def test_the_regression_is_scikit_learns_when_the_guess_is_zero():
    rng = np.random.default_rng(0)
    features, counts = rng.normal(size=(4, 300)), rng.integers(1, 9, 300).astype(float)
    labels = features[0] + rng.normal(size=300) > 1.5
    peer = LogisticRegression(C=1 / 7, tol=1e-9).fit(features.T, labels, sample_weight=counts)
    assert logistic(features, labels, counts, np.zeros(4), 7) == pytest.approx(
        peer.coef_[0], abs=2e-3
    )
    guess = np.arange(4) / 10
    assert logistic(features, labels, counts, guess, 1e9) == pytest.approx(guess, abs=1e-4)


def test_hidden_members_come_first_and_their_layer_counts_most():
    (ours,), truth = planted([25] * 16, outside=0.01, layers=1)
    (other,), _ = planted([25] * 16, outside=0.01, layers=1, seed=1)
    module = np.flatnonzero(truth == 0)
    found = rank(ready(other, ours), module[5:])
    assert set(found.genes[:5]) == set(module[:5]) and not set(found.genes) & set(module[5:])
    assert found.shares[1] > 0.7 and found.shares.sum() == pytest.approx(1)
    assert rank(ready(other, ours, weights=[1, 0]), module[5:]).shares[1] == 0


def test_one_gene_gets_its_partners_and_far_genes_say_what_ties_them():
    path = np.eye(6, k=1) + np.eye(6, k=-1)
    shortcut = np.zeros((6, 6))
    shortcut[0, 5] = shortcut[5, 0] = 1
    graphs = ready(path, shortcut)
    assert set(rank(graphs, np.array([0])).genes) == {1, 5}
    assert set(rank(ready(path), np.array([0, 1])).genes) == {2, 3}
    by_member, by_layer, linked = links(graphs, np.array([5, 3]), np.array([0, 1]))
    assert (by_member > 0).tolist() == (by_layer[:, ::-1] > 0).tolist() == [[1, 0], [0, 1]]
    assert linked.tolist() == [1, 0]


def test_random_lists_have_the_size_and_the_strata_of_the_list():
    rng, strata = np.random.default_rng(0), np.arange(200) % 4
    members = np.array([0, 1, 4, 8, 11])
    drawn = degree_matched_null(strata, members, rng)
    assert (np.sort(strata[drawn]) == np.sort(strata[members])).all()
    for size in (*range(2, 200, 9), 200):  # Lists that fill their strata.
        members = np.sort(rng.choice(200, size, replace=False))
        drawn = degree_matched_null(rng.permutation(np.arange(200) // 7), members, rng)
        assert {len(set(row)) for row in drawn} == {size} == {drawn.shape[1]}


@pytest.mark.parametrize("hubs", [15, 60])
def test_noise_and_unrelated_hubs_are_not_coherent(hubs):
    rng, called = np.random.default_rng(0), np.zeros(2)
    degrees = np.where(np.arange(400) < hubs, 80.0, 5.0)
    for _ in range(40):
        graphs = ready(wired(np.outer(degrees, degrees) / degrees.sum(), rng))
        lists = (rng.choice(pool, 15, replace=False) for pool in (400, hubs))
        called += [coherence(graphs, np.sort(members), rng).coherent for members in lists]
    assert called.max() <= 2


def test_a_module_is_coherent_even_if_it_holds_all_the_hubs():
    rng, chance = np.random.default_rng(0), np.full((400, 400), 0.01)
    chance[:20, :20] = 0.9
    found = coherence(ready(wired(chance, rng)), np.arange(20), rng)
    assert found.coherent and found.recovery == 1 and found.by_chance < 0.8


def test_a_few_genes_of_a_large_module_are_coherent():
    rng, (layers, truth) = np.random.default_rng(0), planted([30] * 20, outside=0.01)
    graphs, lists = ready(*layers), (np.flatnonzero(truth == module)[:6] for module in range(20))
    assert sum(coherence(graphs, members, rng).coherent for members in lists) >= 19


def test_the_p_value_of_an_overlap_bounds_the_exact_one_within_strata():
    rng = np.random.default_rng(0)
    strata = rng.integers(2, size=200)
    labels = np.where(rng.random(200) < 0.1 + 0.3 * strata, 0, -1)
    members = np.union1d(np.flatnonzero(labels == 0)[:12], rng.choice(200, 8))
    each = [
        hypergeom.pmf(range(21), x.sum(), (labels[x] == 0).sum(), x[members].sum())
        for x in (strata == 0, strata == 1)
    ]
    exact = np.convolve(*each)[(labels[members] == 0).sum() :].sum()
    assert exact <= overlap_p_values(strata, labels, members)[0] < 10 * exact < 0.05
