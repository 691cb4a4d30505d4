import numpy as np
import pytest
from planted import planted
from scipy.sparse import coo_matrix
from sklearn.base import clone
from sklearn.metrics import adjusted_rand_score

import nfcce
from nfcce import CSNMF, InputError
from nfcce.methods.registry import METHODS, create
from nfcce.study.example import plant_modules, simulate_layer

EIGHT = [name for name, entry in METHODS.items() if entry.module == "factorisations"]
SOLVED = [(name, {"solver": solver}) for name in EIGHT for solver in ("paper", "sparse")]
ALL = [*SOLVED, ("multiscale", {}), ("mm", {}), ("infomap", {}), ("leiden", {"resolution": 2})]
each = pytest.mark.parametrize(("name", "options"), ALL, ids=str)


@each
def test_planted_modules_are_recovered(name, options):
    layers, truth = planted([20, 25, 30, 35, 40])
    labels = create(name, options, n_modules=5).fit_predict(layers)
    assert adjusted_rand_score(labels, truth) > 0.97


@each
@pytest.mark.parametrize("inside", [0.5, 1])
def test_dense_modules_survive_the_cutting_of_rows(name, options, inside):
    layers, truth = planted([120, 120, 60], inside=inside, outside=0.005)
    labels = create(name, options, n_modules=3).fit_predict(layers)
    assert adjusted_rand_score(labels, truth) == 1


@each
def test_neither_threads_nor_the_order_or_unit_of_layers_change_a_result(name, options):
    rng = np.random.default_rng(0)
    truth = plant_modules(2500, rng)
    layers = [simulate_layer(truth, edges, rng) for edges in (5000, 9000, 30_000)]
    options = options | ({"max_iter": 4} if "solver" in options else {})
    first = create(name, options, n_modules=12, n_jobs=1).fit(layers, weights=[1, 2, 3])
    scaled = [layers[2] * 1024, layers[0], layers[1]]
    second = create(name, options, n_modules=12, n_jobs=3).fit(scaled, weights=[3, 1, 2])
    np.testing.assert_array_equal(first.labels_, second.labels_)
    np.testing.assert_array_equal(first.membership_, second.membership_)
    np.testing.assert_array_equal(first.layer_weights_, second.layer_weights_[[1, 2, 0]])


@each
def test_a_lone_gene_an_empty_layer_and_a_tiny_layer(name, options):
    layers, truth = planted([20, 20, 20], layers=2)
    tiny = np.zeros((60, 60))
    tiny[tuple(np.flatnonzero(truth == 0)[:2])] = 1
    padded = [np.pad(layer, (0, 1)) for layer in (*layers, tiny, np.zeros((60, 60)))]
    model = create(name, options, n_modules=3).fit(padded)
    assert (model.labels_[60], model.membership_[60], model.layer_weights_[3]) == (-1, 0, 0)
    assert adjusted_rand_score(model.labels_[:60], truth) > 0.9


@each
@pytest.mark.parametrize("seed", range(6))
def test_any_small_graph_gives_valid_labels(name, options, seed):
    rng = np.random.default_rng(seed)
    n = int(rng.integers(2, 14))
    layers = [rng.random((n, n)) ** 8 * (rng.random((n, n)) < 0.2) for _ in range(seed % 3 + 1)]
    layers[0][0, 1] = 1
    linked = sum(layers) * (1 - np.eye(n))
    linked = (linked + linked.T).any(axis=1)
    k = int(linked.sum()) if seed % 2 else 1
    model = create(name, options, n_modules=k).fit(layers)
    assert (model.labels_[~linked] == -1).all() and (model.labels_ >= 0).any()
    assert ((model.membership_ > 0) == (model.labels_ >= 0)).all()
    assert model.membership_.max() <= 1 + 1e-6


@each
def test_weights_choose_between_layers_that_disagree(name, options):
    (one,), first = planted([25] * 4, inside=0.7, layers=1, seed=1)
    (other,), second = planted([25] * 4, inside=0.7, layers=1, seed=2)
    for weights, truth in (([10, 1], first), ([0, 1], second)):
        labels = create(name, options, n_modules=4).fit_predict([one, other], weights=weights)
        assert adjusted_rand_score(labels, truth) > 0.9


def test_the_public_estimators_follow_scikit_learn():
    layers, _ = planted([15, 15])
    before = [layer.copy() for layer in layers]
    for name in ("CSNMF", "CPNMF", "CSNMTF", "CSsNMTF"):
        model = clone(getattr(nfcce, name)(n_modules=3, alpha=0.1)).set_params(n_modules=2)
        assert model.fit(layers) is model
        assert model.embedding_.shape == (30, 2) and model.embedding_.min() >= 0
        np.testing.assert_array_equal(model.labels_, model.embedding_.argmax(axis=1))
    np.testing.assert_array_equal(layers, before)


@pytest.mark.parametrize("k", [4, 25])
@pytest.mark.parametrize("name", [name for name in EIGHT if METHODS[name].step_one])
def test_step_one_is_the_same_handed_in_even_with_k_lowered_on_a_small_layer(name, k):
    layers, _ = planted([20, 20, 20], layers=2)
    layers.append(np.pad(planted([6, 6], inside=1, outside=0.2, layers=1)[0][0], (0, 48)))
    factors = [
        create(METHODS[name].step_one, n_modules=min(k, genes)).fit([layer]).factor_
        for layer, genes in zip(layers, (60, 60, 12), strict=True)
    ]
    whole = create(name, n_modules=k).fit(layers).embedding_
    handed = create(name, n_modules=k).fit(layers, step_one=factors).embedding_
    np.testing.assert_array_equal(handed, whole)
    other = create(name, n_modules=k).fit(layers, step_one=[factors[2]] * 3).embedding_
    assert not np.array_equal(other, whole)


def test_step_one_must_fit_the_layers():
    layers, _ = planted([15, 15], layers=2)
    factor = create("snmf", n_modules=2).fit(layers[:1]).factor_
    for wrong in ([factor], [factor, factor[:20]]):
        with pytest.raises(InputError, match="step_one must hold 2 factors, each with 30 rows"):
            CSNMF(n_modules=2).fit(layers, step_one=wrong)


def test_one_triangle_self_loops_and_any_matrix_type_mean_the_same_layer():
    (layer,), _ = planted([15, 15], layers=1)
    expected = CSNMF(n_modules=2).fit([layer]).embedding_
    for same in (layer, [np.triu(layer)], [layer + 5 * np.eye(30)], [coo_matrix(layer > 0)]):
        np.testing.assert_array_equal(CSNMF(n_modules=2).fit(same).embedding_, expected)


def test_an_edge_of_any_weight_counts():
    faint_and_strong = np.kron(np.diag([1e-80, 1e60]), np.ones((3, 3)))
    labels = CSNMF(n_modules=2).fit_predict([faint_and_strong])
    assert adjusted_rand_score(labels, [0, 0, 0, 1, 1, 1]) == 1 and labels.min() == 0


@pytest.mark.parametrize(
    ("parameters", "layers", "message"),
    [
        ({"n_modules": 5}, [np.ones((4, 4))], "only 4 genes have an edge"),
        ({"n_modules": 0}, [np.ones((4, 4))], "n_modules must be a whole number of 1 or more"),
        ({"n_modules": 2.5}, [np.ones((4, 4))], "not 2.5"),
        ({"alpha": -1}, [np.ones((4, 4))], "alpha must be a number of 0 or more"),
        ({"alpha": np.nan}, [np.ones((4, 4))], "not nan"),
        ({"solver": "fast"}, [np.ones((4, 4))], "solver must be"),
        ({}, [], "no layer has"),
        ({}, [np.eye(4)], "no layer has"),
        ({}, [np.ones((4, 3))], r"layers\[0\] has shape \(4, 3\)"),
        ({}, [np.ones((4, 4)), np.ones((3, 3))], "different sizes"),
        ({}, [np.ones((4, 4)), -np.ones((4, 4))], r"layers\[1\] has the negative weight -1"),
        ({}, [np.full((4, 4), np.inf)], "infinite"),
        ({}, ["a.tsv"], "not a matrix"),
    ],
)
def test_bad_input_is_named(parameters, layers, message):
    with pytest.raises(InputError, match=message):
        CSNMF(**{"n_modules": 2} | parameters).fit(layers)
