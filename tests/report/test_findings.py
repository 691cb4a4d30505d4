from dataclasses import replace

import pytest
from samples import awkward

from nfcce.analysis.annotate import explain
from nfcce.analysis.comparison.record import MethodComparison, Run
from nfcce.analysis.modules.stability import Stability
from nfcce.analysis.record import Description, GeneRow
from nfcce.data.table import Table
from nfcce.report.findings import findings, warnings
from nfcce.report.methods_text import methods_paragraph


@pytest.fixture(scope="module")
def explanation():
    fit = {
        "method": "leiden",
        "parameters": {"resolution": 10, "n_jobs": 7},
        "layer_weights": {"stars": 1.9, "noise": 0.1},
    }
    return explain(fit, *awkward(), stability=Stability(3, [1, 0.8, 0.5, 0.2, 0.1]))


def card(explanation, *others, **rest):
    return MethodComparison("set", "Set", [explanation.run, *others], **rest)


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


def said(explanation, **changes):
    changed = replace(explanation, **changes)
    return " ".join(findings(card(changed), changed))


def test_a_gene_in_two_modules_is_counted_once(explanation):
    again = explanation.genes[0]._replace(module="2")
    assert "30 of the 32 genes" in said(explanation, genes=[*explanation.genes, again])


def test_complexes_are_counted_with_their_shared_genes(explanation):
    homes = [("a", "1", 0.99), ("b", "1", 0.99), ("b", "2", 0.7), ("c", "2", 0.7), ("d", None, 0)]
    found = Description(explanation.modules[:2], [GeneRow(*x, 1) for x in homes], [], [], [])
    text = said(explanation, complexes=found, noise=False)
    assert "3 genes are in 2 predicted complexes, and 1 of them in more than one" in text
    assert "of the 1 that score 0.95" in text
    assert "No complex stands out" in said(explanation, complexes=Description([], [], [], [], []))


@pytest.mark.parametrize(
    ("q", "words"),
    [
        ([0.06, 0.5, 0.9], "No module's activity"),
        ([0.05, 0.01, 0.9], "2 modules goes with “age”"),
        ([0.05, 0.01, 0.01], "2 modules goes with a trait"),
    ],
)
def test_a_trait_counts_only_below_the_false_discovery_rate(explanation, q, words):
    rows = list(zip([1, 2, 2], ["age", "age", "sex"], q, strict=True))
    tables = {"traits.tsv": Table(("module", "trait", "q"), rows)}
    assert words in said(explanation, tables=tables)


def test_a_module_has_one_verdict_for_all_its_conditions(explanation):
    rows = [(1, "shared"), (2, "only in liver"), (3, "unclear"), (4, "unclear")] * 2
    table = Table(("module", "verdict", "table", "condition"), [(*x, "t", "c") for x in rows])
    text = said(explanation, tables={"conditions.tsv": table})
    assert (
        "1 module go together in every condition, and those of 1 in one only (1 in “liver”)" in text
    )
    assert "For 2 the samples cannot tell" in text


def test_lists_come_first(explanation):
    lists = [{"coherent": verdict} for verdict in (True, False, False, None)]
    assert said(explanation, views={"lists": lists}).startswith(
        "The network ties together 1 of the 4 gene lists more closely than random lists. 1 could"
    )
