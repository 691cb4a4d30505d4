"""What every comparator must do."""

import numpy as np
import pytest
from methods.networks import planted
from scipy.sparse import block_diag, csr_array
from sklearn.metrics import adjusted_rand_score

from nfcce.errors import InputError
from nfcce.methods.registry import METHODS, create

every_comparator = pytest.mark.parametrize(
    "name", [name for name, entry in METHODS.items() if entry.family == "comparator"]
)


def fit(name, layers, k=4, weights=None, **options):
    return create(name, {"n_jobs": 1, **options}, n_modules=k).fit(layers, weights=weights)


def only(layer, genes):
    present = np.isin(np.arange(layer.shape[0]), genes)
    return csr_array(layer.toarray() * np.outer(present, present))


@every_comparator
@pytest.mark.parametrize("count", [1, 3, 44])
def test_planted_modules_are_recovered(name, count):
    layers, truth = planted(layers=count)
    model = fit(name, layers)
    assert adjusted_rand_score(truth, model.labels_) > 0.95
    assert len(model.embedding_) == len(truth)
    assert ((model.membership_ > 0) & (model.membership_ <= 1)).all()


@pytest.mark.parametrize("name", ["lmf", "graphfuse", "cgc"])
@pytest.mark.parametrize("scaling", ["normalised", "raw"])
def test_every_scaling_recovers_them(name, scaling):
    layers, truth = planted()
    assert adjusted_rand_score(truth, fit(name, layers, scaling=scaling).labels_) > 0.95


@every_comparator
def test_layers_over_different_genes_are_joined(name):
    layers, truth = planted()
    parts = [range(100), range(20, 119), [*range(50), *range(70, 119)]]
    layers = [only(layer, genes) for layer, genes in zip(layers, parts, strict=True)]
    model = fit(name, layers)
    assert adjusted_rand_score(truth[:119], model.labels_[:119]) > 0.85
    assert model.labels_[119] == -1
    assert not model.embedding_[119].any()


@every_comparator
def test_a_layer_smaller_than_k_costs_at_most_a_module(name):
    layers, truth = planted()
    one_edge = csr_array(([1], ([0], [1])), shape=(120, 120))
    assert adjusted_rand_score(truth, fit(name, [*layers, one_edge], k=5).labels_) > 0.8


@every_comparator
def test_many_small_components_give_finite_results(name):
    layers, _ = planted(layers=2)
    triangles = [np.ones((3, 3))] * 80
    model = fit(name, [block_diag([layer, *triangles]) for layer in layers], k=10)
    assert np.isfinite(model.embedding_).all()
    assert 1 < len(set(model.labels_) - {-1}) <= 10


@every_comparator
@pytest.mark.parametrize("k", [1, 6])
def test_k_may_be_one_or_every_gene(name, k):
    labels = fit(name, [block_diag([np.ones((3, 3))] * 2)] * 2, k).labels_
    assert 0 <= labels.max() < k


@every_comparator
def test_the_heavier_layers_decide(name):
    (first, one), (second, other) = planted(layers=2, seed=1), planted(layers=2, seed=2)
    for weights, truth in (([20, 20, 1, 1], one), ([1, 1, 20, 20], other)):
        assert adjusted_rand_score(truth, fit(name, first + second, 4, weights).labels_) > 0.95


@every_comparator
def test_threads_and_the_order_of_layers_change_nothing(name):
    layers, _ = planted(genes=2100, layers=2, within=0.02, between=0.001)  # Two blocks of rows.
    quick = {"max_iter": 2} if name == "snf" else {}
    alone, shared = fit(name, layers, **quick), fit(name, layers[::-1], n_jobs=3, **quick)
    assert np.array_equal(alone.embedding_, shared.embedding_)
    assert np.array_equal(alone.labels_, shared.labels_)


@pytest.mark.parametrize(
    ("name", "option", "value"),
    [
        ("lmf", "ridge", 50),
        ("graphfuse", "sparsity", 1e4),
        ("snf", "diffusion", 0),
        ("cgc", "scaling", "log"),
    ],
)
def test_a_bad_setting_is_named(name, option, value):
    with pytest.raises(InputError, match=option):
        fit(name, planted()[0], **{option: value})
