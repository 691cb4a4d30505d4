import numpy as np
import pytest
from planted import normalised, planted
from scipy.sparse import vstack

from nfcce.methods.adjacency import as_layer, to_csr32
from nfcce.methods.kernels.sparse import arrays
from nfcce.methods.multiscale.layer_weights import _confirmation_scores, learn_weights


def judge(layers):
    weights, unconfirmed, _ = learn_weights([as_layer(layer, "") for layer in layers])
    return weights.tolist(), np.flatnonzero(unconfirmed).tolist()


def sound(layers, seed, modules=20):
    """Layers of the same modules. Those of another seed are as if their ids were shuffled."""
    return planted([15] * modules, 0.5, 0.2 / modules, layers, seed)[0]


def test_confirmation_follows_its_dense_formula():
    layers = [normalised(layer) for layer in planted([10] * 5)[0]]
    other_weights, ends = (
        np.array([0.5, 0, 1]),
        np.random.default_rng(0).integers(50, size=(3, 400)),
    )
    others = np.tensordot(other_weights, layers, 1)
    paths = [np.where(np.eye(50), 0, x @ x + others) for x in (others + layers[1], others)]
    found = _confirmation_scores(
        arrays(to_csr32(vstack(list(map(to_csr32, layers))))), 1, other_weights, ends
    )
    np.testing.assert_allclose(found, [x[ends[0], ends[1:]] for x in paths], atol=1e-6)


def test_a_noisier_layer_gets_less_weight():
    chances = [(0.6, 0.005), (0.6, 0.005), (0.08, 0.05), (0.05, 0.05)]
    layers = [planted([20] * 10, *pair, layers=i + 1)[0][i] for i, pair in enumerate(chances)]
    (first, second, weak, noise), unconfirmed = judge(layers)
    assert first == second == 1 and weak < 1 and noise == 0 and not unconfirmed


@pytest.mark.parametrize("seed", range(3))
def test_layers_with_shuffled_ids_lose_their_weight_even_as_a_majority(seed):
    layers = sound(2, seed, 100) + [sound(1, seed + other, 100)[0] for other in (10, 20, 30)]
    assert judge(layers) == ([1, 1, 0, 0, 0], [2, 3, 4])


def test_a_layer_that_may_be_shuffled_is_kept_if_it_has_genes_of_its_own():
    layers = [np.pad(x, (0, 100)) for x in sound(2, 0)] + [np.pad(sound(1, 1)[0], (100, 0))]
    assert judge(layers) == ([1, 1, 1], [2])


def test_a_screen_of_baits_against_preys_is_kept_though_it_has_no_triangles():
    (whole, *others), _ = planted([15] * 20, inside=0.5, outside=0.01)
    is_bait = np.arange(300) % 3 == 0
    screen = whole * (is_bait[:, None] != is_bait)
    assert judge([*others, screen]) == ([1, 1, 1], [])
    apart = [np.pad(x, (0, 300)) for x in others] + [np.pad(screen, (300, 0))]
    assert judge(apart) == ([1, 1, 0.5], [])


def test_two_layers_that_disagree_are_both_kept():
    assert judge(sound(1, 0) + sound(1, 1)) == ([1, 1], [0, 1])


def test_noise_is_no_evidence_against_a_layer():
    assert judge(sound(1, 0) + planted([300], inside=0.03, layers=2, seed=1)[0]) == ([1, 0, 0], [])


def test_a_layer_on_genes_of_its_own_is_not_doubted():
    layers = [np.pad(x, (0, 300)) for x in sound(2, 0)] + [np.pad(sound(1, 1)[0], (300, 0))]
    assert judge(layers) == ([1, 1, 1], [])


def test_a_layer_too_small_to_judge_keeps_its_weight():
    small = np.pad(planted([40], inside=0.05, layers=1)[0][0], (0, 260))
    assert judge([*sound(2, 0), small]) == ([1, 1, 1], [])


def test_among_layers_of_noise_chance_seldom_picks_a_favourite():
    found = [judge(planted([120], inside=0.06, seed=seed)[0]) for seed in range(20)]
    assert found.count(([1, 1, 1], [])) >= 16


def test_among_many_layers_a_pair_that_only_confirm_each_other_is_not_doubted():
    layers = [*sound(20, 0, 100), sound(1, 10, 100)[0], *sound(2, 20, 100)]
    weights, unconfirmed = judge(layers)
    assert unconfirmed == [20] and all(weights[21:])
