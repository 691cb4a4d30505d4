from itertools import pairwise

import numpy as np
import pytest
from planted import planted
from sklearn.metrics import adjusted_rand_score

from nfcce import Multiscale


@pytest.mark.parametrize(
    "sizes", [[6] * 50, [100, 100], [300] * 3, [5, 6, 8, 8, 10, 12, 15, 20, 30, 45, 60]], ids=len
)
def test_modules_of_any_size_are_found_without_k(sizes):
    layers, truth = planted(sizes, inside=0.6, outside=0.005)
    assert adjusted_rand_score(Multiscale().fit_predict(layers), truth) > 0.95


def test_the_hierarchy_is_nested_around_the_modules():
    model = Multiscale().fit(planted([12] * 30, inside=0.25, outside=0.01)[0])
    levels = model.hierarchy_.T
    np.testing.assert_array_equal(levels[2], model.labels_)
    assert levels[0].max() > levels[2].max() > levels[4].max()
    for fine, coarse in pairwise(levels):
        for label in range(fine.max() + 1):
            (parent,) = set(coarse[fine == label])
            assert parent >= 0


@pytest.mark.parametrize("seed", range(3))
def test_noise_loses_its_weight_and_a_layer_that_differs_keeps_it(seed):
    real, truth = planted([20] * 20, inside=0.3, outside=0.005, layers=2, seed=seed)
    # Two genes in three are in another module there.
    moved = np.where(np.arange(400) % 3, np.random.default_rng(seed).permutation(truth), truth)
    different = [np.triu(moved[:, None] == moved) * planted([400], 0.4, layers=1)[0][0]]
    noise, _ = planted([400], inside=0.03, layers=2, seed=seed + 20)
    weights = Multiscale(random_state=seed).fit(real + different + noise).layer_weights_
    assert weights[:3].tolist() == [1, 1, 1] and weights[3:].max() < 0.1


def test_learning_can_be_turned_off():
    layers = planted([20] * 10, layers=1)[0] + planted([200], inside=0.05, layers=1)[0]
    model = Multiscale(learn_weights=False).fit(layers, weights=[1, 3])
    assert model.layer_weights_.tolist() == [0.5, 1.5]


def test_membership_is_the_cosine_with_the_modules_mean():
    model = Multiscale().fit(planted([15] * 8, inside=0.3)[0])
    members = model.labels_ == 0
    centre = model.embedding_[members].mean(axis=0)
    expected = model.embedding_[members] @ centre / np.linalg.norm(centre)
    np.testing.assert_allclose(model.membership_[members], expected, atol=1e-5)


def test_a_layer_that_barely_measured_a_gene_does_not_decide_its_module():
    truth = np.arange(120) // 12
    full = (truth[:, None] == truth).astype(float)
    thin = full.copy()
    thin[[0, 12]] = thin[:, [0, 12]] = 0
    stray = thin.copy()
    stray[0, 12] = 1
    labels = Multiscale().fit_predict([full, thin, stray])
    assert adjusted_rand_score(labels, truth) == 1


@pytest.fixture(scope="module")
def blurred():
    """So few edges that the modules are in doubt, and every step has work to do."""
    return planted([12] * 50, inside=0.25, outside=0.003, layers=1)[0]


def test_a_gene_between_modules_joins_one_only_if_most_of_its_edges_lead_there():
    truth = np.arange(96) // 12
    layer = np.pad(truth[:, None] == truth, (0, 2))
    layer[96, [0, 1, 2, 3, 12, 13, 24, 25]] = True
    layer[97, [36, 37, 38, 48, 49, 50, 60, 61, 62]] = True
    labels = Multiscale(similarity=0.9).fit_predict([layer])
    assert labels[96] == labels[0] >= 0 and labels[97] == -1


def test_a_gene_that_changes_module_leaves_its_finer_clusters_too():
    layers, _ = planted([12] * 25, inside=0.25, outside=0.005, layers=1)
    for fine, coarse in pairwise(Multiscale(similarity=0.1).fit(layers).hierarchy_.T):
        assert all(len(set(coarse[fine == label])) == 1 for label in range(fine.max() + 1))


def test_each_level_is_coarser_than_the_last_and_has_no_module_of_one_gene(blurred):
    levels = Multiscale().fit(blurred).hierarchy_.T
    for level in levels:
        sizes = np.bincount(level[level >= 0])
        assert sizes.min() >= 2 and (np.diff(sizes) <= 0).all()
    assert (np.bincount(levels[0] + 1) == 2).any(), "a pair is a module"
    for fine, coarse in pairwise(levels):
        parents = set(zip(fine[fine >= 0], coarse[fine >= 0], strict=True))
        assert len(parents) == fine.max() + 1
        assert len(set(coarse[fine >= 0])) < len(parents)


def test_a_higher_similarity_gives_smaller_modules(blurred):
    found = [Multiscale(similarity=s).fit_predict(blurred) for s in (0.55, 0.75, 0.9)]
    low, middle, high = (np.bincount(labels[labels >= 0]).mean() for labels in found)
    assert low > middle > high


def test_the_seed_settles_what_is_in_doubt(blurred):
    first, again, other = (Multiscale(random_state=s).fit_predict(blurred) for s in (1, 1, 2))
    assert (first == again).all() and (first != other).any()
