"""The markers of a few samples are supported, and noise of the same design is not."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import nfcce
from nfcce.analysis.expression import design
from nfcce.analysis.expression.design import Design, covariate_columns
from nfcce.analysis.expression.markers import MarkerTest
from nfcce.analysis.expression.significance import _rank_scores, e_value

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

SHAPE = GENES, SAMPLES = 1500, 22
DONORS, BATCHES = np.arange(SAMPLES) // 2, np.arange(SAMPLES) % 4
MARKERS = [  # Genes, samples, direction.
    (slice(0, 15), [0, 5, 10, 15], 1),
    (slice(15, 55), [1, 6, 11], -1),
    (slice(55, 255), [2, 7, 12, 17, 20], 1),
]


def find(values, **options):
    table = pd.DataFrame(values).add_prefix("g", axis=0).add_prefix("s")
    if "block" in options or "adjust" in options:
        traits = {"donor": [f"D{x}" for x in DONORS], "batch": [f"B{x}" for x in BATCHES]}
        options["samples"] = pd.DataFrame(traits, table.columns)
    return nfcce.find_modules(expression=table, refits=0, **options)


def shifts():
    planted = np.zeros(SHAPE)
    for genes, samples, direction in MARKERS:
        planted[genes, samples] = direction
    return planted


def counts(rng, log_folds=0):
    """Draw negative binomial reads at unequal depths."""
    means = np.exp(rng.normal(5, 1, (GENES, 1)) + rng.normal(0, 0.6, SAMPLES) + log_folds)
    return rng.poisson(rng.gamma(5, means / 5))


def with_design(rng, values, options):
    groups = DONORS if "block" in options else BATCHES
    return values + bool(options) * rng.normal(size=SHAPE)[:, groups]


def supported_shares(result):
    """Return the share of each set of markers that is in a supported module, then of the rest."""
    supported = result.genes.module.isin(result.support.module[result.support.supports])
    held = np.isin(np.arange(GENES), result.genes.gene[supported].str[1:].astype(int))
    return [held[genes].mean() for genes, *_ in MARKERS], held[~shifts().any(axis=1)].mean()


@pytest.mark.parametrize("kind", ["logged", "counts", "off elsewhere", "block", "adjust"])
def test_markers_are_supported(kind):
    rng, planted = np.random.default_rng(0), shifts()
    options = {"block": {"block": "donor"}, "adjust": {"adjust": "batch"}}.get(kind, {})
    if kind == "counts":
        values = counts(rng, 3 * planted)
    elif kind == "off elsewhere":
        values = counts(rng, -7 * (planted.any(axis=1, keepdims=True) & (planted == 0)))
    else:
        values = with_design(rng, rng.normal(size=SHAPE) + 6 * planted, options)
    markers, rest = supported_shares(find(values, **options))
    assert min(markers) > 0.8 and rest < 0.05


@pytest.mark.parametrize("kind", ["heavy tails", "counts", "zeros", "zeros in batches"])
def test_noise_is_not_supported(kind):
    rng = np.random.default_rng(0)
    values = rng.standard_t(3, SHAPE) if kind == "heavy tails" else counts(rng)
    if "zeros" in kind:
        values *= rng.random(SHAPE) < 0.2
    options = {"adjust": "batch"} if "batches" in kind else {}
    assert not find(values, **options).support.supports.any()


@pytest.mark.parametrize("options", [{}, {"block": "donor"}, {"adjust": "batch"}])
@pytest.mark.parametrize("kind", ["noisier", "shifted"])
def test_one_odd_sample_or_donor_proves_nothing(kind, options):
    rng = np.random.default_rng(0)
    values, odd = rng.normal(size=SHAPE), slice(2 if "block" in options else 1)
    if kind == "noisier":
        values[:, odd] *= 6
    else:
        values[: GENES // 5, odd] += 8
    assert not find(with_design(rng, values, options), **options).support.supports.any()


def marker_test(values, unsigned=False):
    return MarkerTest(*Design.independent(SAMPLES).strata(values), unsigned)


def test_any_piece_of_a_module_passes_in_any_order_of_the_samples():
    rng = np.random.default_rng(0)
    values, piece = rng.normal(size=SHAPE) + 6 * shifts(), np.arange(15, 18)
    found = marker_test(values).e_value(piece)
    assert found < 1e-6 and e_value(values[piece], GENES, False) > 1
    assert marker_test(rng.permutation(values, axis=1)).e_value(piece) == pytest.approx(
        found, abs=0
    )
    values[15:55:2] *= -1
    assert marker_test(values, unsigned=True).e_value(piece) < 1e-6


def test_markers_after_a_swap_are_those_of_a_partial_correlation():
    values, batches = np.random.default_rng(0).normal(size=SHAPE), covariate_columns(BATCHES)
    test, cutoffs = MarkerTest(*Design(batches).strata(values), False), np.array([0.3, 0.5])
    found = test._markers_after_swaps(np.arange(3), 0, -1, cutoffs)
    adjust = np.eye(SAMPLES) - batches @ np.linalg.pinv(batches)
    for other, counted in zip(range(3, SAMPLES), found.T, strict=True):
        contrast = -adjust[[1, 2, other]].sum(axis=0)
        correlations = stats.zscore(values @ adjust, axis=1) @ stats.zscore(contrast) / SAMPLES
        assert counted.tolist() == [(correlations >= cutoff).sum() for cutoff in cutoffs]


def test_rank_scores_give_spearmans_correlation_and_ties_shorten_them():
    values = np.random.default_rng(0).normal(size=(3, SAMPLES))
    none = np.empty((SAMPLES, 0))
    scores = _rank_scores(values, none)
    np.testing.assert_allclose(scores @ scores.T, stats.spearmanr(values, axis=1).statistic)
    assert (np.linalg.norm(_rank_scores(values > 1, none), axis=1) < 0.9).all()


def test_a_design_is_decomposed_once(monkeypatch):
    paired, values = Design(covariate_columns(BATCHES), DONORS), shifts()
    first = list(paired.strata(values))
    monkeypatch.delattr(design, "basis")
    assert [x.freedom for x in paired.strata(values)] == [x.freedom for x in first] == [9, 9]
