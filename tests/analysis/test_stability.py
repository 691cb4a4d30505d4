import numpy as np
import pytest
from samples import gene_sets, network, refit

from nfcce.data.multiplex import Multiplex
from nfcce.data.partition import Partition
from nfcce.scores.overlap import closest

GENES = [f"g{i:02}" for i in range(20)]
MODULES = Partition.numbered(GENES, np.arange(20) // 10)
CLIQUE = network(20, [(a, b) for a in range(20) for b in range(a)])
MULTIPLEX = Multiplex(GENES, {"one": CLIQUE, "two": CLIQUE}, [1, 3])


class Scripted:
    """A method that gives these labels in turn, and remembers what it was given."""

    def __init__(self, *answers):
        self.answers, self.layers, self.weights = iter(answers), [], []

    def fit_predict(self, layers, weights=None):
        self.layers += [layer.toarray() for layer in layers]
        self.weights.append(weights)
        return np.array(next(self.answers))


def refitted(seed):
    method = Scripted(MODULES.labels, MODULES.labels)
    refit(MODULES, MULTIPLEX, method, refits=2, seed=seed)
    return method


def test_stability_is_the_mean_over_the_refits():
    method = Scripted(MODULES.labels, [0] * 20, [0] * 4 + [-1] * 16)
    found = refit(MODULES, MULTIPLEX, method, refits=3)
    assert found.values == pytest.approx([(1 + 0.5 + 0.4) / 3, (1 + 0.5 + 0) / 3])


def test_every_refit_loses_other_edges_and_keeps_the_layers_weights():
    method = refitted(seed=0)
    assert len({layer.tobytes() for layer in method.layers}) == 4
    assert np.sum(method.layers) / (4 * CLIQUE.nnz) == pytest.approx(0.8, abs=0.05)
    assert method.weights == [[1, 3], [1, 3]]


def test_the_seed_fixes_the_edges_that_are_lost():
    first, again, other = (refitted(seed).layers for seed in (1, 1, 2))
    assert np.array_equal(first, again) and not np.array_equal(first, other)


@pytest.mark.parametrize("least", [1, 3])
def test_the_closest_set_has_the_largest_jaccard_index_and_comes_first_among_equals(least):
    rng = np.random.default_rng(0)
    labels = rng.integers(-1, 12, 60)
    sets = [set(rng.choice(60, size).tolist()) for size in rng.integers(2, 40, 15)] * 2
    expected = []
    for label in range(12):
        own = set(np.flatnonzero(labels == label).tolist())
        rows = [(label, i, len(own & s), len(own & s) / len(own | s)) for i, s in enumerate(sets)]
        if rows := [row for row in rows if row[2] >= least]:
            expected.append(max(rows, key=lambda row: row[3]))
    found = closest(labels, gene_sets(60, sets).matrix, least)
    np.testing.assert_allclose(np.transpose(found), expected)
