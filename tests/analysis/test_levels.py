"""Large modules, the levels of the hierarchy, and programmes. The tables are simulated."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from samples import expression
from sklearn.metrics import adjusted_mutual_info_score as ami

import nfcce
from nfcce.analysis.modules.resampling import resample
from nfcce.cli.main import main
from nfcce.data.levels import LEVELS

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

LARGE = [400, 300, 200, 100, 50]
TRAITS = {"group": np.repeat(["a", "b"], 20), "age": np.arange(40) % 7 + 0.5}


def frame(values):
    table = pd.DataFrame(values, [f"g{row:04}" for row in range(len(values))])
    return table.add_prefix("s").rename_axis("gene")


@pytest.fixture(scope="module")
def study():
    values, _ = expression([200, 100, 30, 30], 500, 40)
    values[:200, 20:] += 1
    table = frame(values)
    return table, pd.DataFrame(TRAITS, table.columns).rename_axis("sample")


@pytest.fixture(scope="module")
def result(study):
    return nfcce.find_modules(expression=study[0], samples=study[1], refits=2)


@pytest.mark.parametrize("unsigned", [False, True])
def test_large_modules_are_not_cut_into_pieces(unsigned):
    values, truth = expression(LARGE, 2000, 60)
    values[::2] *= -1 if unsigned else 1
    found = nfcce.find_modules(expression=frame(values), unsigned=unsigned).genes.module
    assert ami(truth[truth >= 0], found[truth >= 0]) >= 0.85


def test_modules_that_correlate_stay_apart_where_the_samples_can_tell():
    rng = np.random.default_rng(0)
    factors = rng.normal(size=(6, 100)) + rng.normal(size=100)  # They correlate at 0.5.
    values = np.repeat(factors, 40, axis=0) + rng.normal(size=(240, 100))
    found = nfcce.find_modules(expression=frame(values)).genes.module
    assert ami(np.arange(240) // 40, found) > 0.95


def test_the_levels_nest(result):
    for finer, coarser in pairwise(LEVELS):
        rows = result.hierarchy[result.hierarchy[finer] > 0]
        assert rows[coarser].min() > 0 and rows.groupby(finer)[coarser].nunique().max() == 1


@pytest.mark.parametrize("level", LEVELS)
def test_any_level_can_be_the_result_with_no_refit(result, level, monkeypatch):
    assert result.modules.stability.notna().all()
    monkeypatch.setattr(nfcce.Multiscale, "_fit", None)
    chosen, labels = result.at(level), result.hierarchy[level]
    assert chosen.genes.module.tolist() == labels.tolist()
    assert chosen.modules.genes.tolist() == np.bincount(labels)[1:].tolist()
    assert chosen.modules.stability.between(0, 1).all() and len(chosen.activity) == labels.max()
    assert chosen.at("module").genes.equals(result.genes)


def test_at_another_level_the_membership_is_the_share_of_edges_inside():
    edges = [(f"{x}{a}", f"{x}{b}") for x in "AB" for a in range(6) for b in range(a)]
    found = nfcce.find_modules(pd.DataFrame([*edges, ("A0", "B0")])).at("coarser").genes
    across = 1 / 6 / (1 / 6 + 5 / np.sqrt(6 * 5))  # Each weight is over the root of its degrees.
    assert found.membership.tolist() == pytest.approx(([1 - across] + [1] * 5) * 2, abs=1e-4)


def test_a_level_needs_a_hierarchy(result, study):
    with pytest.raises(nfcce.InputError, match="needs a hierarchy"):
        nfcce.find_modules(expression=study[0], k=3, level="finer")
    with pytest.raises(nfcce.InputError, match="one of finest, finer"):
        result.at("top")


def test_programmes_are_the_coarsest_level_and_go_with_their_modules(study, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    study[0].to_csv("table.csv")
    study[1].to_csv("samples.csv")
    command = "cluster --expression table.csv --samples samples.csv --refits 1 -o"
    main(f"{command} all --report".split())
    main(f"{command} coarsest --report --level coarsest".split())
    for name in ("modules.tsv", "module_summary.tsv", "activity.tsv", "traits.tsv"):
        own, asked = tmp_path / "all/programmes" / name, tmp_path / "coarsest" / name
        assert own.read_bytes() == asked.read_bytes()
    assert not list(tmp_path.glob("all/complex*"))
    main(f"{command} all".split())
    assert nfcce.load("all/programmes").traits.q.min() < 0.05
    main(f"{command} all -k 4".split())
    assert not (tmp_path / "all/programmes").exists()


def test_refits_draw_whole_subjects(study):
    samples = study[1].assign(donor=[f"d{n // 2}" for n in range(40)])
    data = nfcce.read_networks(expression=study[0], samples=samples, block="donor").data
    _, (part,) = resample(data.multiplex, data.expression, data.samples, np.random.default_rng(0))
    assert samples.donor[part.samples].value_counts().tolist() == [2] * 16


def test_real_modules_are_stable_and_those_of_noise_are_not(result):
    noise = nfcce.find_modules(expression=frame(np.random.default_rng(0).normal(size=(2000, 30))))
    assert result.modules.stability[:4].min() > 0.75
    assert noise.modules.query("genes >= 3").stability.mean() < 0.35
    assert "more stable" not in noise._repr_html_()


def test_a_level_that_is_much_the_more_stable_is_named(result):
    finest = result.at("finest")
    assert finest.modules.stability.mean() < 0.6 and "is much more stable" in finest._repr_html_()


def test_each_genes_own_effect_is_its_correlation_with_the_trait(result, study):
    hubs = result.hubs.set_index("gene")
    for trait, values in (("age", TRAITS["age"]), ("group", TRAITS["group"] == "b")):
        expected = [np.corrcoef(study[0].loc[gene], values)[0, 1] for gene in hubs.index]
        np.testing.assert_allclose(hubs[f"effect_{trait}"], expected, atol=1e-3)
