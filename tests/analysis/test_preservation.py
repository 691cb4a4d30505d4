"""The test of preservation: against a dense formula, on planted modules, and on noise."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest

import nfcce
from nfcce.analysis.expression import preservation
from nfcce.analysis.expression.neighbours import unit_rows

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def frame(values):
    return pd.DataFrame(values).add_prefix("g", axis=0).add_prefix("s")


def genes(rows):
    return [f"g{row}" for row in rows]


def verdicts(modules, table, **design):
    found = nfcce.find_modules(modules=modules, expression=table, **design)
    return found.preservation.set_index("module")


def dense(values):
    return abs(np.corrcoef(values))[np.triu_indices(len(values), 1)].mean()


def test_random_sets_match_all_sets_of_their_size():
    rng = np.random.default_rng(0)
    values = rng.normal(size=(12, 20)) + rng.uniform(0, 2, (12, 1)) * rng.normal(size=20)
    for size, null in preservation.random_correlations(unit_rows(values), {2, 5}, 0).items():
        every = np.array([dense(values[list(x)]) for x in combinations(range(12), size)])
        assert (null.mean(), null.std()) == pytest.approx((every.mean(), every.std()), rel=0.03)
        high = np.quantile(every, 0.9)
        assert preservation.p_value(high, null) == pytest.approx((every >= high).mean(), abs=0.01)


@pytest.mark.parametrize("kind", ["normal", "exponential"])
def test_extrapolated_p_values_are_not_too_small(kind):
    draws = getattr(np.random.default_rng(0), kind)(size=(30_000, 201))
    p = np.array([preservation.p_value(x[0], np.sort(x[1:])) for x in draws])
    assert (p <= 0.01).mean() < 0.012 and (p <= 0.001).mean() < 0.0015


def test_signed_unsigned_and_overlapping_modules_hold_and_lost_ones_do_not():
    rng = np.random.default_rng(0)
    values = rng.normal(size=(600, 40))
    values[:40] += rng.normal(size=40)
    values[40:80] += np.resize([1, -1], (40, 1)) * rng.normal(size=40)
    rows = {"signed": range(40), "unsigned": range(40, 80), "lost": range(80, 120)}
    rows |= {"inside": range(10, 30)}
    modules = {name: genes(x) for name, x in rows.items()}
    found = verdicts(modules, frame(values))
    for name, x in rows.items():
        assert found.verdict[name] == ("not preserved" if name == "lost" else "preserved")
        assert found.genes[name] == len(x)
        assert found.correlation[name] == pytest.approx(dense(values[x]), abs=1e-4)
    assert verdicts({"alone": modules["signed"]}, frame(values)).verdict.tolist() == ["preserved"]


def test_shuffled_modules_do_not_hold_if_the_file_lists_only_the_strongest_genes():
    rng = np.random.default_rng(0)
    values = rng.normal(size=(2000, 40))
    values[:400] += np.repeat(rng.normal(size=(8, 40)), 50, axis=0)
    shuffled = {f"m{n}": genes(x) for n, x in enumerate(rng.permutation(400).reshape(8, 50))}
    assert set(verdicts(shuffled, frame(values)).verdict) == {"not preserved"}


@pytest.mark.parametrize("design", ["shared", "depth", "batches", "donors"])
def test_noise(design):
    """Modules have 2 to over 1,000 genes, and the table lacks a tenth of them."""
    rng, count, options = np.random.default_rng(0), 4000, {}
    values = rng.normal(size=(count, 36)) + rng.uniform(0, 1.5, (count, 1)) * rng.normal(size=36)
    traits = {"batch": np.arange(36) % 3, "donor": np.arange(36) // 3}
    samples = pd.DataFrame(traits).astype(str).radd("x").add_prefix("s", axis=0)
    if design == "depth":
        means = np.exp(rng.normal(4, 1.5, (count, 1)) + rng.normal(0, 0.8, 36) + 0.2 * values)
        values = rng.poisson(means)
    elif design != "shared":
        key, trait = ("adjust", "batch") if design == "batches" else ("block", "donor")
        values += 2 * rng.normal(size=(count, 12))[:, traits[trait]]
        options = {"samples": samples, key: trait}
    sizes = [1200, 300, 100, *[2, 3, 5, 10, 30] * 40]
    parts = np.split(rng.permutation(count), np.cumsum(sizes))
    modules = {f"m{n}": genes(rows) for n, rows in enumerate(parts)}
    found = verdicts(modules, frame(values)[: count * 9 // 10], **options)
    # At a false discovery rate of 5%, one table of noise in twenty has a weak module.
    assert "preserved" not in set(found.verdict)
    assert 0.01 < (found.p <= 0.05).mean() < 0.1 and abs(found.z.mean()) < 0.25


def test_a_module_that_only_follows_a_batch_is_lost_by_adjusting():
    rng, batch = np.random.default_rng(0), np.arange(40) % 2
    values = rng.normal(size=(400, 40))
    values[:30] += 3 * batch
    samples = pd.DataFrame({"batch": np.array(["a", "b"])[batch]}).add_prefix("s", axis=0)
    given = {"module": genes(range(30))}, frame(values)
    assert verdicts(*given).verdict.tolist() == ["preserved"]
    assert verdicts(*given, samples=samples, adjust="batch").verdict.tolist() == ["not preserved"]


def test_the_liver_agrees_with_wgcna(mirror):
    """modulePreservation gives all but two modules a Zsummary above 10."""
    if not (liver := mirror / "mouse-liver").is_dir():
        pytest.skip("needs mouse-liver")
    found = verdicts(liver / "wgcna-female-modules.tsv", liver / "male.tsv.gz")
    assert len(found) == 18
    assert set(found.index[found.verdict != "preserved"]) == {"grey60", "lightgreen"}
