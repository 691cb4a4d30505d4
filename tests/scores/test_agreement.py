import numpy as np
import pytest
from samples import gene_sets
from sklearn.metrics import adjusted_mutual_info_score, adjusted_rand_score

from nfcce.scores.agreement import (
    adjusted_mutual_information,
    class_scores,
    disjoint_draws,
    reference_ami,
)


@pytest.mark.parametrize("seed", range(25))
def test_ami_agrees_with_scikit_learn(seed):
    rng = np.random.default_rng(seed)
    size = rng.integers(5, 200)
    first = rng.geometric(rng.uniform(0.01, 0.9), size)
    second = np.where(rng.random(size) < 0.5, first, rng.integers(0, 4, size))
    expected = adjusted_mutual_info_score(first, second)
    assert adjusted_mutual_information(first, second) == pytest.approx(expected, abs=1e-9)


def test_draws_hold_whole_sets_that_do_not_overlap():
    sets = [[0, 1, 2], [2, 3], [3, 4, 5], [6, 7], [8]]
    seen = set()
    for genes, taken in disjoint_draws(gene_sets(10, sets), seed=0):
        assert all(sorted(genes[taken == i]) == sets[i] for i in set(taken))
        seen.add(frozenset(taken.tolist()))
    assert {frozenset({0, 2, 3}), frozenset({1, 3})} <= seen


def test_a_gene_in_no_module_is_a_module_of_its_own():
    reference = gene_sets(7, [[0, 1, 2], [3, 4, 5]])
    expected = adjusted_mutual_info_score([0, 0, 0, 1, 1, 1], [0, 0, 0, 1, 2, 3])
    assert reference_ami(np.array([0, 0, 0, -1, -1, -1, 0]), reference) == pytest.approx(expected)
    assert reference_ami(np.array([1, 1, 1, 0, 0, 0, 0]), reference) == 1
    assert reference_ami(np.full(7, -1), reference) == pytest.approx(0)


def test_a_reference_with_no_pair_of_genes_gives_no_score():
    assert np.isnan(reference_ami(np.zeros(3, int), gene_sets(3, [[0], [1]])))


def test_class_scores_of_a_worked_example():
    scores = class_scores([0, 0, 1, 1, 1, 1], list("aaabbb"))
    assert scores == pytest.approx({"purity": 5 / 6, "nmi": 0.478704, "ari": 12 / 37}, abs=1e-6)


def test_leaving_out_a_class_or_every_node_is_not_rewarded():
    classes = list("aaabbb")
    assert max(class_scores([0, 0, 0, -1, -1, -1], classes).values()) < 0.75
    assert class_scores([-1] * 6, classes) == {"purity": 0, "nmi": 0, "ari": 0}


def test_the_score_is_the_mean_over_draws_that_the_seed_fixes():
    rng = np.random.default_rng(0)
    reference = gene_sets(60, [rng.choice(60, 4, replace=False) for _ in range(30)])
    labels = rng.integers(8, size=60)
    each = [adjusted_mutual_info_score(labels[g], s) for g, s in disjoint_draws(reference, 3)]
    assert len(set(each)) > 5
    assert reference_ami(labels, reference, seed=3) == pytest.approx(np.mean(each))


def test_neither_the_first_gene_nor_the_first_set_is_favoured():
    # Each of two overlapping sets wins half the draws, whether or not they share most genes.
    for sets in ([[0, 1, 2, 3], [3, 4, 5, 6]], [[0, 1, 2, 3], [0, 1, 2, 3]]):
        reference = gene_sets(7, sets)
        winners = [taken[0] for seed in range(30) for _, taken in disjoint_draws(reference, seed)]
        assert np.mean(winners) == pytest.approx(0.5, abs=0.1)


def test_partitions_that_are_the_same_agree_fully_even_if_trivial():
    for labels in (np.zeros(4, int), np.arange(4)):
        assert adjusted_mutual_information(labels, labels) == 1


def test_nodes_left_out_are_read_in_the_less_flattering_way():
    # Alone, the four would cost less than as one cluster that mixes classes.
    labels, classes = [0, 0, 1, 1, -1, -1, -1, -1], list("aabbcdef")
    scores = class_scores(labels, classes)
    assert scores["ari"] == pytest.approx(adjusted_rand_score(classes, labels))
    assert scores["nmi"] < 0.9


def test_purity_rewards_pure_modules_and_not_whole_classes():
    assert class_scores([0, 0, 1, 1, 2, 2], list("aaaabb"))["purity"] == 1
    assert class_scores([0] * 6, list("aaaabb"))["purity"] == pytest.approx(4 / 6)


def test_ami_of_clusters_so_large_that_they_must_overlap():
    first, second = np.array([0, 0, 0, 1]), np.array([0, 0, 1, 0])
    expected = adjusted_mutual_info_score(first, second)
    assert adjusted_mutual_information(first, second) == pytest.approx(expected)
