import re
from dataclasses import replace

import pytest
from samples import annotated, awkward

from nfcce.analysis.comparison.record import Change, MethodComparison, Run
from nfcce.analysis.modules.stability import Stability
from nfcce.io import outputs
from nfcce.report.findings import findings, warnings
from nfcce.report.methods_text import methods_paragraph


@pytest.fixture(scope="module")
def analysis():
    fit = {
        "method": "leiden",
        "parameters": {"resolution": 10, "n_jobs": 7},
        "layer_weights": {"stars": 1.9, "noise": 0.1},
    }
    return annotated(fit, *awkward(), stability=Stability(3, [1, 0.8, 0.5, 0.2, 0.1]))


def compared(analysis, *others, **rest):
    return MethodComparison("set", "Set", [analysis.run, *others], **rest)


def test_sentences_follow_the_numbers(analysis):
    text = " ".join(findings(compared(analysis), analysis))
    assert "30 of the 32 genes are in 5 modules" in text
    assert "24 genes are in 4 modules with an enriched term" in text
    assert "is above chance" in text
    assert "40% of the modules" in text
    assert "1 layer had less than half the mean weight: noise." in text


@pytest.mark.parametrize(
    ("lead", "words"),
    [
        (0.1, "Leiden agrees best .* ahead of Infomap"),
        (0.005, "level with Infomap"),
        (-0.1, "Infomap agrees best .* ahead of Leiden"),
    ],
)
def test_the_featured_method_is_not_flattered(analysis, lead, words):
    theirs = analysis.run.metrics["ami_complexes"] - lead
    other = Run({"method": "infomap"}, {"ami_complexes": theirs})
    assert re.search(words, " ".join(findings(compared(analysis, other), analysis)))


def test_the_layers_that_help_and_harm_are_named(analysis):
    def said(**changes):
        rows = [Change(layer, "ami_complexes", 0.5, x) for layer, x in changes.items()]
        return " ".join(findings(replace(compared(analysis), left_out=rows), analysis))

    text = said(good=-0.15, idle=0.01, bad=0.05)
    assert "falls when the fit goes without good (-0.15)." in text and "idle" not in text
    assert "rises when the fit goes without bad (+0.05)." in text
    assert "No one layer matters" in said(idle=0.01)


def test_the_fusion_is_ranked_among_the_layers(analysis):
    def scored(*values):
        names = ("redundancy", "redundancy_excess", "enriched_terms")
        return Run({"method": "csnmf"}, dict(zip(names, values, strict=True)))

    layers = {"a": scored(0.5, 0.01, 5), "b": scored(0.6, 0.09, 6)}
    last = findings(compared(analysis, layers=layers, fused=scored(0.4, 0.05, 9)), analysis)[-1]
    assert "beats 0 on redundancy, 1 on redundancy above chance and 2 on" in last


def test_a_method_that_was_not_run_is_a_warning_and_no_comparison(analysis):
    both = compared(analysis, Run({"method": "snf", "not_run": "too large."}))
    assert warnings(both, analysis) == ["SNF was not run: too large."]
    assert "SNF" not in methods_paragraph([both], [analysis], {})


def test_the_warnings_of_each_fit_are_shown(analysis):
    other = Run({"method": "mm", "warnings": ["one module holds all."]})
    assert warnings(compared(analysis, other), analysis) == ["MM: one module holds all."]


def said(analysis, tables):
    changed = replace(analysis, tables=analysis.tables | tables, alarms=[])
    return " ".join(findings(compared(changed), changed))


def table(spec, **columns):
    """A table with these columns filled in."""
    rows = (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))
    return spec.table([row.get(name) for name in spec.columns] for row in rows)


def test_a_gene_in_two_modules_is_counted_once(analysis):
    genes = analysis.rows(outputs.GENES)
    again = outputs.GENES.table([*genes, genes[0]._replace(module="2")])
    assert "30 of the 32 genes" in said(analysis, again)


def test_complexes_are_counted_with_their_shared_genes(analysis):
    summary = table(outputs.COMPLEX_SUMMARY, complex="12", score=[0.99, 0.7])
    text = said(analysis, summary | table(outputs.COMPLEX_MEMBERS, complex="1122", gene="abbc"))
    assert "3 genes are in 2 predicted complexes, and 1 of them in more than one" in text
    assert "of the 1 that score 0.95" in text
    assert "No complex stands out" in said(analysis, outputs.COMPLEX_SUMMARY.table([]))


@pytest.mark.parametrize(
    ("q", "words"),
    [
        ([0.06, 0.5, 0.9], "No module's activity"),
        ([0.05, 0.01, 0.9], "2 modules goes with “age”"),
        ([0.05, 0.01, 0.01], "2 modules goes with a trait"),
    ],
)
def test_a_trait_counts_only_below_the_false_discovery_rate(analysis, q, words):
    traits = table(outputs.TRAITS, module="122", trait=["age", "age", "sex"], q=q)
    assert words in said(analysis, traits)


def test_a_module_has_one_verdict_for_all_its_conditions(analysis):
    verdicts = ["shared", "only in liver", "unclear", "unclear"] * 2
    text = said(analysis, table(outputs.CONDITIONS, module="12341234", verdict=verdicts))
    assert "1 module go together in every condition, and those of 1 in one only (1 in" in text
    assert "For 2 the samples cannot tell" in text


def test_lists_come_first(analysis):
    assert said(analysis, table(outputs.LISTS, coherent=[True, False, False, None])).startswith(
        "The network ties together 1 of the 4 gene lists more closely than random lists. 1 could"
    )
