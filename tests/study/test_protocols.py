from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from nfcce.errors import InputError
from nfcce.io.files import write_table
from nfcce.methods.registry import create
from nfcce.study import protocols, standings
from nfcce.study.network import NO_CLASS, LabelledNetwork
from nfcce.study.plots import draw_synthetic
from nfcce.study.synthetic import SERIES, simulate
from nfcce.study.trials import plan

STUDY = yaml.safe_load((Path(__file__).parents[2] / "config/study.yaml").read_text())["study"]
EASY = simulate("synth-n", 0.02, seed=0)


def trials(**changes):
    return plan(STUDY | changes, STUDY["datasets"], seed=0)


def test_the_series_have_the_papers_levels():
    assert SERIES["synth-c"].levels == pytest.approx(np.linspace(0.05, 0.3, 11))
    assert SERIES["synth-n"].levels == pytest.approx(np.linspace(0.02, 0.2, 10))


@pytest.mark.parametrize(
    ("series", "expected"),
    [
        ("synth-c", [[0.1, 0.05, 0.2], [0.2, 0.05, 0.1]]),
        ("synth-n", [[0.3, 0.1, 0.3], [0.3, 0.02, 0.3]]),
    ],
)
def test_simulated_blocks_have_their_densities(series, expected):
    network = simulate(series, 0.1, seed=0)
    a, b = network.classes == "0", network.classes == "1"
    assert a.sum() == b.sum() == 100
    found = [[x[i][:, j].mean() for i, j in ((a, a), (a, b), (b, b))] for x in network.layers]
    assert np.array(found) == pytest.approx(np.array(expected), abs=0.015)


@pytest.mark.parametrize("method", STUDY["methods"])
def test_every_method_has_the_same_budget_and_its_default_in_its_grid(method):
    tuned = [trial for trial in trials()[method] if trial.protocol == "tuned"]
    assert len({repr(trial) for trial in tuned}) == STUDY["budget"]
    assert create(method).get_params() in [create(method, t.options).get_params() for t in tuned]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"budget": 3}, "study.grids.pmm.*12 settings, and the budget is 3"),
        ({"datasets": ["kora"]}, "study.datasets.*Did you mean 'cora'"),
        ({"methods": ["scmll"]}, "study.methods.*Did you mean 'scml'"),
        ({"grids": {"lmff": {}}}, "study.grids.*Did you mean 'lmf'"),
        ({"grids": {"lmf": {"ridges": [1]}}}, "study.grids.lmf.*Did you mean 'ridge'"),
    ],
)
def test_a_bad_study_is_refused_with_its_key(change, message):
    with pytest.raises(InputError, match=message):
        trials(**change)


def test_nodes_without_a_class_are_not_scored():
    classes = np.where(np.arange(200) < 50, NO_CLASS, EASY.classes)
    scores = protocols.score("scml", LabelledNetwork(EASY.layers, classes, 2), {}, 0)
    assert scores == (1, 1, 1, None)


def test_a_refused_fit_is_counted_and_never_the_best(tmp_path):
    planned = trials(methods=["lmf"], grids={"lmf": {"ridge": [100, 0.01]}}, budget=2)
    rows = protocols.run_labelled("lmf", {"easy": EASY}, planned["lmf"])
    write_table(tmp_path / "fits.tsv", protocols.LABELLED_COLUMNS, rows)
    published = pd.DataFrame(columns=["dataset", "method", "metric", "value"])
    row = standings.labelled_scores(standings.read([tmp_path / "fits.tsv"]), published).iloc[0]
    assert (row.default, row.tuned, row.fits_refused) == (1, 1, 1)
    assert row.tuned_options == '{"ridge": 0.01}'


def test_protocols_are_kept_apart_and_tuned_metrics_come_from_one_fit():
    fits = pd.DataFrame(
        [
            ("d", "csnmf", 3, "default", "{}", 0, 0.5, 0.9, 0.1, None),
            ("d", "csnmf", 3, "default", "{}", 1, 0.7, 0.7, 0.3, None),
            ("d", "csnmf", 3, "tuned", "first", 0, 0.9, 0.4, 0.9, None),
            ("d", "csnmf", 3, "tuned", "second", 0, 0.6, 0.5, 0.4, None),
            ("d", "mm", 3, "default", "{}", 0, None, None, None, "refused"),
            ("d", "mm", 3, "tuned", "{}", 0, None, None, None, "refused"),
        ],
        columns=protocols.LABELLED_COLUMNS,
    )
    published = pd.DataFrame([{"dataset": "d", "method": "csnmf", "metric": "nmi", "value": 0.25}])
    scores = standings.labelled_scores(fits, published)
    assert scores.tuned[:3].tolist() == [0.6, 0.5, 0.4]
    assert scores.published.dropna().to_dict() == {1: 0.25}
    assert standings.summary(scores).to_numpy().tolist() == [
        ["d", "csnmf", 3, "purity", 0.6],
        ["d", "csnmf", 3, "nmi", 0.8],
        ["d", "csnmf", 3, "ari", 0.2],
        ["d", "mm", "auto", "not_run", 1],
    ]


def test_the_simulated_series_are_summed_up_and_drawn(tmp_path):
    fits = pd.DataFrame(protocols.run_synthetic("scml", 0, 2), columns=protocols.SYNTHETIC_COLUMNS)
    scores = standings.synthetic_scores(fits)
    assert scores.series.value_counts().to_dict() == {"synth-c": 11, "synth-n": 10}
    hardest = fits.nmi[:2].to_numpy()
    assert scores.iloc[0, -3:].tolist() == pytest.approx(
        [2, hardest.mean(), hardest.std(ddof=1)], abs=1e-6
    )
    draw_synthetic(tmp_path / "figure", scores, "synth-c")
    assert (tmp_path / "figure.pdf").read_bytes().startswith(b"%PDF")
