import pytest
from samples import awkward

from nfcce.analysis.explain import explain
from nfcce.report.findings import findings, warnings
from nfcce.report.prose import methods_paragraph
from nfcce.scores.scorecard import Run, Scorecard
from nfcce.scores.stability import Stability


@pytest.fixture(scope="module")
def explanation():
    fit = {
        "method": "leiden",
        "parameters": {"resolution": 10, "n_jobs": 7},
        "layer_weights": {"stars": 1.9, "noise": 0.1},
    }
    return explain(fit, *awkward(), stability=Stability(3, [1, 0.8, 0.5, 0.2, 0.1]))


def card(explanation, *others, **rest):
    return Scorecard("set", "Set", [explanation.run, *others], **rest)


def test_sentences_follow_the_numbers(explanation):
    text = " ".join(findings(card(explanation), explanation))
    assert "30 of the 32 genes are in 5 modules" in text
    assert "24 genes are in 4 modules with an enriched term" in text
    assert "is above chance" in text
    assert "40% of the modules" in text
    assert "1 layer had less than half the mean weight: noise." in text


@pytest.mark.parametrize(("lead", "words"), [(0.1, "ahead of"), (0.005, "level"), (-0.1, "behind")])
def test_the_featured_method_is_not_flattered(explanation, lead, words):
    theirs = explanation.run.metrics["ami_complexes"] - lead
    other = Run({"method": "infomap"}, {"ami_complexes": theirs})
    assert words in " ".join(findings(card(explanation, other), explanation))


def test_the_fusion_is_ranked_among_the_layers(explanation):
    def scored(*values):
        names = ("redundancy", "redundancy_excess", "enriched_terms")
        return Run({"method": "csnmf"}, dict(zip(names, values, strict=True)))

    layers = {"a": scored(0.5, 0.01, 5), "b": scored(0.6, 0.09, 6)}
    last = findings(card(explanation, layers=layers, fused=scored(0.4, 0.05, 9)), explanation)[-1]
    assert "beats 0 on redundancy, 1 on redundancy above chance and 2 on" in last


def test_a_method_that_was_not_run_is_a_warning_and_no_comparison(explanation):
    both = card(explanation, Run({"method": "snf", "not_run": "too large."}))
    assert warnings(both, explanation) == ["SNF was not run: too large."]
    assert "SNF" not in methods_paragraph([both], [explanation], {})


def test_the_warnings_of_each_fit_are_shown(explanation):
    other = Run({"method": "mm", "warnings": ["one module holds all."]})
    assert warnings(card(explanation, other), explanation) == ["MM: one module holds all."]
