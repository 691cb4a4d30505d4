"""Preparing a table, its layer, and the statistics of modules, against plain formulas."""

from dataclasses import replace

import numpy as np
import pytest
from samples import expression
from scipy import stats

from nfcce.analysis.expression import neighbours
from nfcce.analysis.expression.conditions import _mean_correlations
from nfcce.analysis.expression.eigengenes import eigengene
from nfcce.analysis.expression.preparation import find_scale, prepare, size_factors
from nfcce.analysis.expression.significance import _log_p, e_value
from nfcce.analysis.expression.traits import TraitModel
from nfcce.data.expression import Expression
from nfcce.data.notes import Notes
from nfcce.errors import InputError
from nfcce.methods.kernels.parallel import threads
from nfcce.scores.ranks import benjamini_hochberg, ranks

RNG = np.random.default_rng(0)
LOGGED = RNG.normal(7, 2, (500, 1)) + RNG.normal(0, 1, (500, 20))


def prepared(values, genes=None, scale=None):
    genes = genes or [f"g{i:03}" for i in range(len(values))]
    table = Expression("t", genes, list(map(str, range(values.shape[1]))), np.float32(values))
    notes = Notes()
    table = prepare(table, scale, notes)
    table = replace(table, values=table.values[:, table.file_order])
    return table, {what: n for _, what, n in notes.counts}, notes.warnings


@pytest.mark.parametrize(
    ("values", "scale"),
    [
        (LOGGED, "logged"),
        (LOGGED - 7, "logged"),
        (np.log2(RNG.poisson(2 ** (LOGGED - 6)) + 1), "logged"),
        (RNG.poisson(2**LOGGED), "counts"),
        (RNG.poisson(2 ** (LOGGED - 9)), "counts"),
        (2**LOGGED, "intensities"),
        (2**LOGGED - 50, "intensities"),
        (np.round(2 ** (LOGGED + 20)), "intensities"),
        (2**LOGGED / (2**LOGGED).sum(axis=0), "intensities"),
    ],
)
def test_the_scale_is_told_from_the_values(values, scale):
    assert find_scale(values) == scale


def test_size_factors_follow_depth_and_not_a_few_huge_genes():
    depth = 2 ** np.linspace(-2, 2, 21)
    counts = RNG.poisson(2 ** RNG.normal(8, 2, (2000, 1)) * depth).astype(float)
    counts[:20, 0] *= 1000
    np.testing.assert_allclose(size_factors(counts), depth, rtol=0.03)


def test_intensities_are_logged():
    found = prepared(2**LOGGED)[0].values
    np.testing.assert_allclose(found - (found - LOGGED).mean(axis=0), LOGGED, atol=1e-4)


def test_all_that_is_dropped_is_counted():
    counts = RNG.poisson(200, (30, 20)).astype(float)
    counts[0], counts[1, :10], counts[2], counts[3, 0], counts[:, 19] = (
        0,
        np.nan,
        np.arange(20) % 3,
        np.nan,
        0,
    )
    table, counted, (warning,) = prepared(counts, [f"g{min(i, 28):02}" for i in range(30)])
    assert list(counted.values()) == [1] * 5 and table.genes[0] == "g03" and "(19)" in warning
    assert table.values[-1].mean() - table.values[-2].mean() == pytest.approx(1, abs=0.1)


def test_of_a_genes_probes_the_strongest_is_kept():
    values = LOGGED[:5] - LOGGED[:5].mean(axis=1, keepdims=True) + [[1], [5], [3], [0], [0]]
    np.testing.assert_allclose(prepared(values, list("aaabc"))[0].values[0], values[1], atol=1e-5)


def test_too_few_samples():
    with pytest.raises(InputError, match=r"5 samples.*6 are needed, and 15 or more"):
        prepared(LOGGED[:, :5])
    assert "15 or more are needed" in prepared(LOGGED[:, :8])[2][0]


@pytest.mark.parametrize("samples", [40, 400])
def test_the_layer_follows_the_dense_recipe(samples, monkeypatch):
    monkeypatch.setattr(neighbours, "_chance_closeness", lambda *_: 0)
    values = expression([100] * 3, 300, samples)[0]
    u, s, _ = np.linalg.svd(stats.zscore(values, axis=1), full_matrices=False)
    damped = u * s / (s + 2 * s.mean())
    damped /= np.linalg.norm(damped, axis=1, keepdims=True)
    ranks = stats.rankdata(2 * np.eye(300) - damped @ damped.T, axis=1)
    chosen = (ranks <= 30) / np.sqrt(ranks) * (np.corrcoef(values) > 1.5 / np.sqrt(samples))
    expected = np.sqrt(chosen * chosen.T) + 0.15 * (chosen + chosen.T)
    found = neighbours.coexpression_layer(values).toarray()
    assert np.mean(abs(found - expected) > 1e-4) < 0.001  # Near ties fall either way in float32.


def test_threads_change_nothing():
    values, found = expression([50] * 4, 700, 30)[0], []
    for count in (1, 3):
        with threads(count):
            found.append(neighbours.coexpression_layer(values))
    assert (found[0] != found[1]).nnz == 0


def test_opposite_genes_are_linked_only_if_unsigned():
    values = expression([40], 200, 40)[0] * np.where(np.arange(200) < 20, -1, 1)[:, None]
    signed, unsigned = (neighbours.coexpression_layer(values, x)[:20, 20:40] for x in (False, True))
    assert signed.nnz == 0 and unsigned.nnz > 200
    assert e_value(values[:40], 200, True) < 1e-50 and e_value(values[:40], 200, False) > 1


@pytest.mark.parametrize("genes", [10, 60])
def test_the_eigengene_is_the_first_component_and_follows_its_genes(genes):
    values = expression([genes], genes, 30)[0]
    component = np.linalg.svd(stats.zscore(values, axis=1))[2][0]
    for sign in (1, -1):
        found = eigengene(sign * values)
        assert abs(np.corrcoef(found, component)[0, 1]) == pytest.approx(1)
        assert found @ (sign * values).mean(axis=0) > 0 and found.std(ddof=1) == pytest.approx(1)


def test_associations_agree_with_scipy():
    trait, groups = RNG.normal(size=30), np.array(["b", "a", "c", ""] * 7 + ["a", "a"])
    activity = np.array([trait + RNG.normal(size=30), RNG.normal(size=30) + 2 * (groups == "c")])
    trait[:3] = np.nan
    numeric, several = (TraitModel.of(x).test(activity) for x in (trait, groups))
    pearson, spearman = (f(activity[0, 3:], trait[3:]) for f in (stats.pearsonr, stats.spearmanr))
    assert (numeric.effect[0], numeric.samples) == (pytest.approx(pearson[0]), 27)
    assert numeric.p[0] == pytest.approx(max(pearson[1], spearman[1]))
    row, known = activity[1, groups != ""], groups[groups != ""]
    anovas = [
        stats.f_oneway(*(x[known == g] for g in "abc"))[1] for x in (row, stats.rankdata(row))
    ]
    assert several.p[1] == pytest.approx(max(anovas)) and several.highest[1] == "c"
    assert TraitModel.of(np.ones(30)) is None


def test_ranks_and_false_discovery_rates_are_scipys():
    tied, p = RNG.integers(5, size=(4, 12)), RNG.random(30) ** 3
    np.testing.assert_array_equal(ranks(tied), stats.rankdata(tied, axis=1))
    np.testing.assert_allclose(benjamini_hochberg(p), stats.false_discovery_control(p))


def test_one_outlier_makes_no_association():
    activity, trait = np.arange(30.0)[None] % 3, np.arange(30.0) // 3 / 3
    activity[0, 0] = trait[0] = 50
    found = TraitModel.of(trait).test(activity)
    assert found.effect[0] > 0.9 and found.p[0] > 0.01


def test_the_bound_on_coherence_holds_in_noise():
    p = np.exp([_log_p(neighbours.unit_rows(RNG.normal(size=(6, 15))), 14) for _ in range(3000)])
    assert 0 < np.mean(p < 0.05) <= 0.05


def test_mean_correlations_are_those_of_each_group():
    values, members = np.float32(RNG.normal(size=(5, 20))), RNG.random((3, 20)) < 0.6
    expected = [np.corrcoef(values[:, x])[np.triu_indices(5, 1)].mean() for x in members]
    np.testing.assert_allclose(_mean_correlations(values, members), expected, atol=1e-5)
