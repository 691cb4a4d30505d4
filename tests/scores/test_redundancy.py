from itertools import permutations

import numpy as np
import pytest
from samples import gene_sets
from scipy.stats import entropy

from nfcce.scores import redundancy as module
from nfcce.scores.redundancy import Redundancy, redundancy


def dense_redundancy(labels, annotations):
    terms = annotations.matrix.toarray()
    terms = terms[:, (terms.sum(axis=0) >= 3) & (terms.sum(axis=0) <= 100)]
    counts = [terms[labels == label].sum(axis=0) for label in range(labels.max() + 1)]
    return [1 - entropy(row) / np.log(len(row)) if row.any() else np.nan for row in counts]


def test_a_worked_example():
    annotations = gene_sets(10, [[0, 1, 2], [3, 4, 5], [3, 4, 5], [6, 7, 8], [0, 9]])
    found = redundancy(np.array([0, 0, 0, 1, 1, 1, -1, -1, -1, 2]), annotations)
    np.testing.assert_allclose(found.observed, [1, 0.5, np.nan])
    assert found.mean == pytest.approx(0.75)


@pytest.mark.parametrize("seed", range(5))
def test_agrees_with_the_dense_formula(seed):
    rng = np.random.default_rng(seed)
    sets = [rng.choice(200, size, replace=False) for size in (2, 3, 5, 9, 40, 100, 101)]
    annotations, labels = gene_sets(300, sets), rng.integers(-1, 60, 300)
    expected = dense_redundancy(labels, annotations)
    np.testing.assert_allclose(redundancy(labels, annotations).observed, expected, atol=1e-6)


def test_the_shuffled_value_is_the_mean_over_arrangements_of_the_assigned_genes(monkeypatch):
    monkeypatch.setattr(module, "SHUFFLES", 300)
    annotations = gene_sets(7, [[0, 1, 2], [2, 3, 4], [0, 5, 6], [4, 5, 6]])
    labels = (0, 0, 0, 1, 1)
    every = [
        dense_redundancy(np.array([*order, -1, -1]), annotations)
        for order in set(permutations(labels))
    ]
    found = redundancy(np.array([*labels, -1, -1]), annotations)
    np.testing.assert_allclose(found.shuffled, np.mean(every, axis=0), atol=0.02)
    assert found.mean_shuffled == pytest.approx(np.mean(every), abs=0.02)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("labels", "sets"),
    [([0, 0, 1], []), ([0, 0, 1], [[0, 1, 2]]), ([-1, -1, -1], [[0, 1, 2], [0, 1, 2]])],
)
def test_no_score_without_modules_or_two_terms(labels, sets):
    found = redundancy(np.array(labels), gene_sets(3, sets))
    assert np.isnan([found.mean, found.mean_shuffled]).all()


def test_the_seed_fixes_the_shuffles():
    labels, annotations = np.arange(30) // 5, gene_sets(30, [range(i, i + 6) for i in range(20)])
    first, again, other = (redundancy(labels, annotations, seed).shuffles for seed in (1, 1, 2))
    np.testing.assert_array_equal(first, again)
    assert not np.allclose(first, other, equal_nan=True)


def test_each_shuffle_counts_once_however_many_modules_it_scores():
    found = Redundancy(np.ones(2), np.array([[1, np.nan], [0.2, 0.4]]))
    assert found.mean_shuffled == pytest.approx((1 + 0.3) / 2)
    assert found.shuffled == pytest.approx([0.6, 0.4])
