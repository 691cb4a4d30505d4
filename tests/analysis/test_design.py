"""Batches, repeated subjects, depth and odd samples. The tables are simulated, or real."""

import re
import shlex

import numpy as np
import pandas as pd
import pytest
from samples import expression
from scipy import stats

import nfcce
from nfcce.analysis.expression.design import Design, covariate_columns
from nfcce.analysis.expression.traits import TraitModel
from nfcce.analysis.messages import NOISE
from nfcce.cli.main import main

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

DONORS = np.repeat(np.arange(20), 2)
PAIRED = Design(np.empty((40, 0)), DONORS)


def frame(values):
    return pd.DataFrame(values).add_prefix("g", axis=0).add_prefix("s").rename_axis("gene")


def find(values, traits, /, **design):
    table = frame(values)
    samples = pd.DataFrame(traits, table.columns) if traits else None
    return nfcce.find_modules(expression=table, samples=samples, refits=0, **design)


def hits(result):
    return result.traits[result.traits.q <= 0.05].groupby("trait").size().to_dict()


def warned(result, words):
    return [warning for warning in result.notes.warnings if words in warning]


def f_test(y, tested, given):
    """Compare two least-squares fits."""
    small, large = (np.column_stack([np.ones(len(y)), *x]) for x in ([given], [given, tested]))
    rss = [np.square(y - x @ np.linalg.lstsq(x, y)[0]).sum() for x in (small, large)]
    used, left = np.diff([*map(np.linalg.matrix_rank, (small, large)), len(y)])
    return stats.f.sf((rss[0] - rss[1]) / used / (rss[1] / left), used, left)


@pytest.mark.parametrize("seed", range(3))
def test_p_values_are_those_of_least_squares_and_of_t_tests(seed):
    rng = np.random.default_rng(seed)
    y, age = rng.normal(size=(2, 40))
    batch, group = rng.choice(list("abc"), (2, 40))
    visit, arm = np.tile(["early", "late"], 20), np.repeat(["x", "y"], 20)
    given = np.hstack([covariate_columns(batch), covariate_columns(age)])

    def larger(test, values=y):
        return pytest.approx(max(test(values), test(stats.rankdata(values))))

    dummies = covariate_columns(group)
    assert TraitModel.of(group, Design(given)).test(y[None]).p == larger(
        lambda x: f_test(x, dummies, given)
    )
    paired = larger(lambda x: stats.ttest_rel(x[::2], x[1::2]).pvalue)
    assert TraitModel.of(visit, PAIRED).test(y[None]).p == paired
    means = y.reshape(20, 2).mean(axis=1)
    between = larger(lambda x: stats.ttest_ind(x[:10], x[10:]).pvalue, means)
    assert TraitModel.of(arm, PAIRED).test(y[None]).p == between


def test_donors_make_no_module_and_no_hit_once_they_are_allowed_for():
    rng = np.random.default_rng(0)
    values = 2 * rng.normal(size=(1500, 20))[:, DONORS] + rng.normal(size=(1500, 40))
    traits = {"donor": [f"D{x}" for x in DONORS], "visit": np.tile(["a", "b"], 20)}
    traits |= {f"coin{n}": rng.permutation(["h", "t"] * 10)[DONORS] for n in range(10)}
    unaware = find(values, traits)
    assert unaware.support.supports.any() and warned(unaware, "Set `block`")
    assert "donor" not in set(unaware.traits.trait)
    result = find(values, traits, block="donor", split_by="visit")
    assert not result.conditions.verdict.str.startswith("only").any()
    result = find(values, traits, block="donor")
    assert not result.support.supports.any() and NOISE in result.notes.warnings
    assert len(hits(result)) <= 2 < len(hits(unaware))


def test_a_batch_is_named_and_taken_out_and_real_modules_stay():
    rng, (values, _) = np.random.default_rng(0), expression([30] * 4, 1000, 40)
    batch = np.arange(40) % 8
    values = values + rng.normal(size=(1000, 8))[:, batch]
    traits = {"batch": batch, "site": np.array(list("AB"))[batch % 2], "age": values[:30].mean(0)}
    (warning,) = warned(find(values, traits), "'batch' looks like a batch")
    assert "--adjust batch" in warning
    result = find(values, traits, adjust="batch")
    assert result.modules.supporting_layers.sum() == 4 and hits(result) == {"age": 1}
    assert warned(result, "cannot be told apart from batch, and are not tested: site")
    assert "site" not in set(result.traits.trait)


def test_adjusted_noise_is_still_noise():
    values = np.random.default_rng(0).normal(size=(1500, 24))
    result = find(values, {"batch": np.repeat(list("abcdefgh"), 3)}, adjust="batch")
    assert not result.support.supports.any() and NOISE in result.notes.warnings
    assert (result.genes.module > 0).mean() < 0.2


def test_each_group_is_compared_with_the_control_and_q_is_corrected_within_a_trait(tmp_path):
    values, _ = expression([30] * 4, 200, 36)
    dose = np.repeat(["none", "low", "high"], 12)
    values[:30, dose == "high"] += 3
    traits = {"dose": dose, "twin": np.char.add(dose, "_"), "age": np.arange(36) % 7 + 0.5}
    assert warned(find(values, traits), "nearly the same")
    result = find(values, traits, control={"dose": "none"}, traits=["dose", "age"])
    assert set(result.traits.contrast.dropna()) == {"high vs none", "low vs none"}
    assert result.traits.nsmallest(1, "p").effect.item() > 0.7
    for _, rows in result.traits.groupby("trait"):
        np.testing.assert_allclose(rows.q, stats.false_discovery_control(rows.p))
    result.write(tmp_path, report=True)
    assert "dose (high)" in (tmp_path / "report.html").read_text()
    with pytest.raises(nfcce.InputError, match=r"no group of 'dose'.*high, low, none"):
        find(values, traits, control={"dose": "placebo"})


def test_the_depth_of_logged_samples_is_evened_out_unless_the_scale_is_given():
    rng, deep = np.random.default_rng(0), np.arange(30) % 2
    values = rng.normal(8, 2, (1500, 1)) + rng.normal(size=(1500, 30)) + deep
    evened = find(values, {"deep": deep})
    assert warned(evened, "were evened out") and not hits(evened)
    assert warned(find(values, {"deep": deep}, scale="logged"), "not evened out")
    assert not warned(find(values - deep, {"deep": deep}), "evened out")


def test_an_odd_sample_is_named_with_a_flag_that_drops_it(tmp_path, capsys):
    values, _ = expression([30] * 4, 200, 30)
    assert not find(values, {}).sample_qc.outlier.any()
    values[:, 7] *= 4
    frame(values).to_csv(tmp_path / "table.csv")
    command = ["cluster", "--expression", str(tmp_path / "table.csv"), "-o", str(tmp_path / "out")]
    main(command)
    assert nfcce.load(tmp_path / "out").sample_qc.query("outlier")["sample"].tolist() == ["s7"]
    main(
        [*command, *shlex.split(re.search(r"\((--drop-samples .*)\)", capsys.readouterr().err)[1])]
    )
    assert "s7" not in nfcce.load(tmp_path / "out").activity


def test_coins_thrown_for_the_donors_of_a_real_study(mirror):
    folder, rng = mirror / "tuberculosis", np.random.default_rng(0)
    samples = pd.read_csv(folder / "experiment-info.txt", sep="\t", index_col="id")
    donors = samples.individual.factorize()[0]
    coins = {f"coin{n}": rng.choice(["heads", "tails"], 25)[donors] for n in range(20)}
    given = {"expression": folder / "counts.txt", "samples": samples.assign(**coins)}
    found = hits(nfcce.find_modules(**given, block="individual"))
    assert found["treatment"] > 100 and len(found.keys() & coins.keys()) <= 3


def test_the_replicates_that_a_studys_authors_excluded(mirror):
    folder = mirror / "yeast-replicates"
    bad = pd.read_csv(folder / "samples.tsv", sep="\t", index_col="sample").bad_replicate
    quality = nfcce.find_modules(expression=folder / "counts.tsv.gz").sample_qc
    flagged = bad[quality["sample"][quality.outlier]]
    assert flagged.sum() >= 7 and (~flagged).sum() <= 2


def test_kme_is_the_correlation_with_the_modules_activity():
    values, _ = expression([30] * 3, 150, 30)
    result = find(values, {})
    activity = result.activity.set_index("module")
    expected = [
        np.corrcoef(values[int(x.gene[1:])], activity.loc[x.module])[0, 1]
        for x in result.hubs.itertuples()
    ]
    np.testing.assert_allclose(result.hubs.kme, expected, atol=2e-4)
    assert len(expected) >= 90 and result.hubs.query("module == 1").kme.is_monotonic_decreasing
